#include "widgets/panels/editor/sentence_edit.h"

#include "engine/core/text/unicode.h"
#include "widgets/diagram/theme.h"
#include "widgets/panels/controls.h"

#include <QKeyEvent>
#include <QMimeData>

namespace chartwright {
namespace {

std::vector<std::pair<int, int>> wordRanges(const QString& line) {
    std::vector<std::pair<int, int>> words;
    for (int at = 0; at < line.size(); ++at) {
        if (!isSpace(line[at].unicode())) {
            if (words.empty() || words.back().second != at) {
                words.emplace_back(at, at);
            }
            ++words.back().second;
        }
    }
    return words;
}

} // namespace

SentenceEdit::SentenceEdit() {
    setSubject({});
    setLineWrapMode(NoWrap);
    setTabChangesFocus(true);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    setFont(restyled(font(), 1.25));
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
    const auto words = wordRanges(line);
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
        if (std::ranges::find(unknownWords, composed(line.mid(from, to - from).toStdString())) !=
            unknownWords.end()) {
            add(from, to, unknown);
        }
    }
    setExtraSelections(marks);
}

Span SentenceEdit::selectedSpan() const {
    const auto words = wordRanges(text());
    const QTextCursor cursor = textCursor();
    const auto count = [&](auto isBefore) {
        return static_cast<Vertex>(std::ranges::count_if(words, isBefore));
    };
    if (!cursor.hasSelection()) {
        return {0, static_cast<Vertex>(words.size())};
    }
    return {count([&](const auto& word) { return word.second <= cursor.selectionStart(); }),
            count([&](const auto& word) { return word.first < cursor.selectionEnd(); })};
}

void SentenceEdit::selectSpan(Span span) {
    if (const auto words = wordRanges(text()); span.start < span.end && span.end <= words.size()) {
        QTextCursor cursor(document());
        cursor.setPosition(words[span.start].first);
        cursor.setPosition(words[span.end - 1].second, QTextCursor::KeepAnchor);
        setTextCursor(cursor);
    }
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
