#include "widgets/panels/prose.h"

#include "widgets/diagram/direction.h"
#include "widgets/diagram/painting/rich_text.h"
#include "widgets/diagram/theme.h"
#include "widgets/panels/wording.h"

#include <QEvent>

namespace chartwright {

Prose::Prose() {
    setFrameShape(QFrame::NoFrame);
    setOpenLinks(false);
    document()->setDocumentMargin(8);
    // Queued, because an action may replace the text that was clicked.
    connect(this, &QTextBrowser::anchorClicked, this, [this](const QUrl& link) {
        if (const std::size_t index = link.path().toUInt(); index < actions_.size()) {
            QMetaObject::invokeMethod(this, actions_[index], Qt::QueuedConnection);
        }
    });
}

void Prose::setEntries(std::vector<Entry> entries) {
    entries_ = std::move(entries);
    for (Entry& entry : entries_) {
        if (entry.phrase.pieces().size() == 1 &&
            (entry.kind == Entry::trouble || entry.kind == Entry::caution)) {
            entry.phrase = inWindowTerms(QString::fromStdString(entry.phrase.text())).toStdString();
        }
    }
    typeset();
}

void Prose::changeEvent(QEvent* event) {
    QTextBrowser::changeEvent(event);
    if (event->type() == QEvent::PaletteChange && !entries_.empty()) {
        typeset();
    }
}

void Prose::typeset() {
    const Theme& theme = Theme::matching(palette());
    const QString plain = "margin:6px 0 0 0";
    const auto tinted = [&](const QColor& colour) { return plain + "; color:" + colour.name(); };
    const std::array<QString, 8> styles{"margin:8px 0 2px 0; font-weight:bold",
                                        plain,
                                        "margin:3px 0 0 14px",
                                        tinted(theme.error),
                                        tinted(theme.word),
                                        tinted(theme.warning),
                                        tinted(theme.muted),
                                        tinted(theme.muted)};
    actions_.clear();
    QString html;
    for (const Entry& entry : entries_) {
        const bool isItem = entry.kind == Entry::item;
        QStringList links;
        for (const Action& action : entry.actions) {
            const QString text = action.text.toHtmlEscaped();
            links += QString("<a href='%1' style='color:%2; %3'>%4</a>")
                         .arg(QString::number(actions_.size()), theme.premise.name(),
                              isItem ? "text-decoration:none; font-weight:bold" : "font-weight:normal",
                              isItem ? text : QString(text).replace(' ', "&nbsp;"));
            actions_.push_back(action.run);
        }
        const bool isMirrored = readsRightToLeft(entry.phrase);
        const QString text =
            QString::fromStdString(asHtml(isMirrored ? entry.phrase : withDirectionMarks(entry.phrase)))
                .replace("<sub ", "<sub style='white-space:nowrap' ");
        html += (isMirrored ? "<p dir='rtl' style='" : "<p dir='ltr' style='") + styles.at(entry.kind) +
                "'>" +
                (isItem ? links.join(' ') + (text.isEmpty() ? "" : "<br>") + text
                        : (QStringList{text} + links).join(" &nbsp;")) +
                "</p>";
    }
    setHtml(html);
}

} // namespace chartwright
