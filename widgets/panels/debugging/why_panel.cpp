#include "widgets/panels/debugging/why_panel.h"

#include "widgets/panels/controls.h"

#include <QBoxLayout>
#include <QLineEdit>

namespace chartwright {

WhyPanel::WhyPanel(QWidget* parent) : QWidget(parent), question_(new QLineEdit), browser_(new Prose) {
    setWindowTitle(tr("Why?"));
    question_->setPlaceholderText(tr("Why not…  NP[2,5]  or  (S (NP …"));
    question_->setToolTip(asToolTip(
        tr("Name a category for the words that are selected in the sentence, or a category with its span, "
           "or paste the tree that you expected. Then press Enter.")));
    question_->setAccessibleName(tr("Why not this"));
    question_->setClearButtonEnabled(true);
    question_->setMaxLength(1'000'000);
    browser_->setAccessibleName(tr("Findings"));
    QFont larger = font();
    larger.setPointSizeF(larger.pointSizeF() * 1.1);
    browser_->setFont(larger);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addWidget(question_);
    layout->addWidget(browser_, 1);

    connect(question_, &QLineEdit::returnPressed, this, [this] { emit asked(question_->text()); });
    connect(question_, &QLineEdit::textEdited, this, [this](const QString& text) {
        if (text.isEmpty()) {
            emit asked(text);
        }
    });
}

void WhyPanel::showEvent(QShowEvent* /*event*/) {
    emit shown();
}

} // namespace chartwright
