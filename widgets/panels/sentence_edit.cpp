#include "widgets/panels/sentence_edit.h"

#include "engine/core/unicode.h"
#include "widgets/diagram/theme.h"

#include <QKeyEvent>
#include <QMimeData>

namespace chartwright {

SentenceEdit::SentenceEdit(QWidget* parent) : QPlainTextEdit(parent) {
    setSubject({});
    setLineWrapMode(NoWrap);
    setTabChangesFocus(true);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    QFont large = font();
    large.setPointSizeF(large.pointSizeF() * 1.25);
    setFont(large);
}

void SentenceEdit::setSubject(const QString& name) {
    setAccessibleName(name.isEmpty() ? tr("Sentence") : name);
    setPlaceholderText(name.isEmpty() ? tr("Type a sentence and press Enter")
                                      : tr("Type the input for “%1” and press Enter").arg(name));
}

QSize SentenceEdit::sizeHint() const {
    return {400,
            fontMetrics().height() + 2 * (static_cast<int>(document()->documentMargin()) + frameWidth()) + 2};
}

void SentenceEdit::mark(const Spans& spans, bool isSelection, const std::vector<std::string>& unknownWords) {
    const QString line = text();
    std::vector<std::pair<int, int>> words;
    for (int at = 0; at < line.size(); ++at) {
        if (!isSpace(line[at].unicode())) {
            if (words.empty() || words.back().second != at) {
                words.emplace_back(at, at);
            }
            ++words.back().second;
        }
    }
    QList<QTextEdit::ExtraSelection> marks;
    const auto add = [&](int from, int to, const QTextCharFormat& format) {
        QTextCursor cursor(document());
        cursor.setPosition(from);
        cursor.setPosition(to, QTextCursor::KeepAnchor);
        marks.append({cursor, format});
    };
    const Theme& theme = Theme::matching(palette());
    QTextCharFormat lit;
    lit.setBackground(isSelection ? theme.selectionFill : theme.currentFill);
    for (const Span span : spans) {
        if (span.start < span.end && span.end <= words.size()) {
            add(words[span.start].first, words[span.end - 1].second, lit);
        }
    }
    QTextCharFormat unknown;
    unknown.setUnderlineStyle(QTextCharFormat::WaveUnderline);
    unknown.setUnderlineColor(theme.error);
    for (const auto& [from, to] : words | std::views::take(unknownWords.empty() ? 0 : 500)) {
        if (std::ranges::find(unknownWords, line.mid(from, to - from).toStdString()) != unknownWords.end()) {
            add(from, to, unknown);
        }
    }
    setExtraSelections(marks);
}

void SentenceEdit::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter) {
        emit submitted();
    } else {
        QPlainTextEdit::keyPressEvent(event);
    }
}

void SentenceEdit::insertFromMimeData(const QMimeData* source) {
    insertPlainText(source->text().remove('\r').replace('\n', ' '));
}

bool SentenceEdit::canInsertFromMimeData(const QMimeData* source) const {
    return source->hasText() && !source->hasUrls();
}

} // namespace chartwright
