#include "widgets/panels/why_panel.h"

#include "widgets/diagram/rich_text.h"
#include "widgets/diagram/theme.h"
#include "widgets/panels/controls.h"

#include <QBoxLayout>
#include <QLineEdit>
#include <QTextBrowser>

namespace chartwright {

WhyPanel::WhyPanel(QWidget* parent) : QWidget(parent), question_(new QLineEdit), browser_(new QTextBrowser) {
    setWindowTitle(tr("Why?"));
    question_->setPlaceholderText(tr("Why not…  NP[2,5]  or  (S (NP …"));
    question_->setToolTip(asToolTip(
        tr("Name a category for the words that are selected in the sentence, or a category with its span, "
           "or paste the tree that you expected. Then press Enter.")));
    question_->setAccessibleName(tr("Why not this"));
    question_->setClearButtonEnabled(true);
    question_->setMaxLength(1'000'000);
    browser_->setAccessibleName(tr("Findings"));
    browser_->setFrameShape(QFrame::NoFrame);
    browser_->setOpenLinks(false);
    browser_->document()->setDocumentMargin(8);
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
    // Queued, because an action may replace the text that was clicked.
    connect(browser_, &QTextBrowser::anchorClicked, this, [this](const QUrl& link) {
        QMetaObject::invokeMethod(this, actions_.at(link.path().toUInt()), Qt::QueuedConnection);
    });
}

void WhyPanel::setEntries(std::vector<Entry> entries) {
    const Theme& theme = Theme::matching(palette());
    const std::array<QString, 4> styles{"margin:8px 0 2px 0; font-weight:bold", "margin:6px 0 0 0",
                                        "margin:3px 0 0 14px",
                                        "margin:6px 0 0 0; color:" + theme.error.name()};
    entries_ = std::move(entries);
    actions_.clear();
    QString html;
    for (const Entry& entry : entries_) {
        html += "<p style='" + styles.at(entry.kind) + "'>" + QString::fromStdString(asHtml(entry.phrase));
        for (const Action& action : entry.actions) {
            html += QString(" &nbsp;<a href='%1' style='font-weight:normal'>%2</a>")
                        .arg(QString::number(actions_.size()),
                             action.text.toHtmlEscaped().replace(' ', "&nbsp;"));
            actions_.push_back(action.run);
        }
        html += "</p>";
    }
    browser_->setHtml(html);
}

void WhyPanel::showEvent(QShowEvent* /*event*/) {
    emit shown();
}

} // namespace chartwright
