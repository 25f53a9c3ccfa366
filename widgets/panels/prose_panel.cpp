#include "widgets/panels/prose_panel.h"

#include "widgets/panels/controls.h"

#include <QBoxLayout>
#include <QEvent>
#include <QLabel>
#include <QPushButton>
#include <QToolButton>

namespace chartwright {

ProsePanel::ProsePanel(const QString& name)
    : title_(plainLabel(name)), prose_(new Prose), controls_(new QWidget) {
    prose_->setAccessibleName(name);
    setFocusProxy(prose_);
    title_->setWordWrap(true);
    QWidget* close =
        makeButton(this, tr("Close the %1").arg(name.toLower()), "close", [this] { emit closeRequested(); });
    stack(this, {row(new QWidget, {8, 2, 2, 2}, 0, {{title_, 1}, close}), {prose_, 1}, controls_});
    (new QVBoxLayout(controls_))->setSpacing(4);
    controls_->layout()->setContentsMargins(6, 4, 6, 4);
    deriveFonts();
    hide();
}

void ProsePanel::setTitle(const QString& title) {
    title_->setText(title);
}

void ProsePanel::addField(QWidget* field) {
    controls_->layout()->addWidget(field);
    endRow();
}

QPushButton* ProsePanel::addButton(const QString& text, std::function<void()> slot) {
    if (row_ == nullptr) {
        row_ = new QHBoxLayout;
        static_cast<QBoxLayout*>(controls_->layout())->addLayout(row_);
    }
    auto* button = new QPushButton(text);
    button->setObjectName(text);
    button->setFocusPolicy(Qt::TabFocus);
    connect(button, &QPushButton::clicked, this, std::move(slot));
    row_->addWidget(button);
    return button;
}

void ProsePanel::changeEvent(QEvent* event) {
    QWidget::changeEvent(event);
    if (event->type() == QEvent::FontChange) {
        deriveFonts();
    }
}

void ProsePanel::deriveFonts() {
    prose_->setFont(restyled(font(), enlargement));
    title_->setFont(restyled(font(), 1, true));
}

} // namespace chartwright
