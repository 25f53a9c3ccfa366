#include "widgets/panels/coach_panel.h"

#include "widgets/panels/controls.h"

#include <QBoxLayout>
#include <QEvent>
#include <QLabel>
#include <QPushButton>
#include <QToolButton>

namespace chartwright {

CoachPanel::CoachPanel(const QString& name, QWidget* parent)
    : QWidget(parent), title_(plainLabel(name)), prose_(new Prose), controls_(new QWidget) {
    prose_->setAccessibleName(name);
    setFocusProxy(prose_);
    title_->setWordWrap(true);
    auto* header = new QHBoxLayout;
    header->setContentsMargins(8, 2, 2, 2);
    header->addWidget(title_, 1);
    header->addWidget(
        makeButton(this, tr("Close the %1").arg(name.toLower()), "close", [this] { emit closeRequested(); }));
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addLayout(header);
    layout->addWidget(prose_, 1);
    layout->addWidget(controls_);
    (new QVBoxLayout(controls_))->setSpacing(4);
    controls_->layout()->setContentsMargins(6, 4, 6, 4);
    deriveFonts();
    hide();
}

void CoachPanel::setTitle(const QString& title) {
    title_->setText(title);
}

void CoachPanel::addField(QWidget* field) {
    controls_->layout()->addWidget(field);
    endRow();
}

QPushButton* CoachPanel::addButton(const QString& text, std::function<void()> slot) {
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

void CoachPanel::changeEvent(QEvent* event) {
    QWidget::changeEvent(event);
    if (event->type() == QEvent::FontChange) {
        deriveFonts();
    }
}

void CoachPanel::deriveFonts() {
    QFont derived = font();
    derived.setPointSizeF(derived.pointSizeF() * 1.15);
    prose_->setFont(derived);
    derived = font();
    derived.setBold(true);
    title_->setFont(derived);
}

} // namespace chartwright
