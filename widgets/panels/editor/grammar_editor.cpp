#include "widgets/panels/editor/grammar_editor.h"

#include "engine/formats/mcfg/rustomata.h"
#include "widgets/panels/controls.h"
#include "widgets/panels/editor/syntax_colours.h"
#include "widgets/panels/wording.h"

#include <QApplication>
#include <QFontDatabase>
#include <QHelpEvent>
#include <QMimeData>
#include <QPainter>
#include <QRegularExpression>
#include <QScrollBar>
#include <QTextBlock>
#include <QToolTip>

#include <set>

namespace chartwright {

GrammarEditor::GrammarEditor() : margin_(new QWidget(this)) {
    setAccessibleName(tr("Grammar"));
    setFrameShape(QFrame::NoFrame);
    setTabChangesFocus(true);
    setPlaceholderText(tr("Write rules like\nS -> NP VP [1.0]\nNP -> 'she' | Det N"));
    setLineWrapMode(NoWrap);
    setCenterOnScroll(true); // so that even a short text can be scrolled past its comments
    setPointSize(font().pointSizeF());
    margin_->installEventFilter(this);
    margin_->setCursor(Qt::PointingHandCursor);
    margin_->setToolTip(tr("Click to set a breakpoint on the rules of a line"));
    connect(this, &QPlainTextEdit::blockCountChanged, this, &GrammarEditor::layOutMargin);
    connect(this, &QPlainTextEdit::updateRequest, margin_, qOverload<>(&QWidget::update));
    connect(this, &QPlainTextEdit::updateRequest, this, &GrammarEditor::colourVisibleLines);
}

void GrammarEditor::load(const QString& text) {
    setPlainText(text);
    setTextCursor(QTextCursor(firstRule()));
    verticalScrollBar()->setValue(textCursor().blockNumber());
}

QTextBlock GrammarEditor::firstRule() const {
    static const QRegularExpression comment(
        R"(^\s*(#|//|%(?!\s*start\b|type\s|functions\s|token\b|[%{])|$))");
    bool isInComment = false;
    for (QTextBlock block = document()->begin(); block.isValid(); block = block.next()) {
        const QString line = block.text().trimmed();
        if (isInComment || line.startsWith("/*")) {
            isInComment = !line.contains("*/");
        } else if (!line.contains(comment)) {
            return block;
        }
    }
    return document()->begin();
}

void GrammarEditor::setPointSize(double size) {
    QFont fixed = QFontDatabase::systemFont(QFontDatabase::FixedFont);
    fixed.setPointSizeF(size);
    setFont(fixed);
    layOutMargin();
}

int GrammarEditor::widthFor(int characters) const {
    return fontMetrics().horizontalAdvance(QString(characters, '0')) + viewportMargins().left() +
           verticalScrollBar()->sizeHint().width() + qRound(2 * document()->documentMargin());
}

std::string GrammarEditor::text() const {
    return document()
        ->toRawText()
        .replace(QChar::ParagraphSeparator, '\n')
        .replace(QChar::LineSeparator, '\n')
        .toStdString();
}

int GrammarEditor::offsetOf(SourcePosition position) const {
    const QTextBlock block = document()->findBlockByNumber(std::max(static_cast<int>(position.line), 1) - 1);
    if (!block.isValid()) {
        return document()->characterCount() - 1;
    }
    const QString line = block.text();
    int offset = 0;
    for (std::uint32_t column = 1; column < position.column && offset < line.size(); ++column) {
        offset += line[offset].isHighSurrogate() ? 2 : 1;
    }
    return block.position() + offset;
}

QTextCursor GrammarEditor::cursorOver(SourceRange range) const {
    QTextCursor cursor(document());
    cursor.setPosition(offsetOf(range.begin));
    cursor.setPosition(offsetOf(range.end), QTextCursor::KeepAnchor);
    if (!cursor.hasSelection() && !cursor.atBlockStart()) {
        cursor.movePosition(QTextCursor::PreviousCharacter, QTextCursor::KeepAnchor);
    }
    return cursor;
}

void GrammarEditor::setDiagnostics(const std::vector<Diagnostic>& diagnostics) {
    const Theme& theme = Theme::matching(palette());
    problems_.clear();
    for (const Diagnostic& diagnostic : diagnostics | std::views::take(200)) {
        QTextCharFormat format;
        format.setUnderlineStyle(QTextCharFormat::WaveUnderline);
        format.setUnderlineColor(diagnostic.severity == Severity::error ? theme.error : theme.warning);
        format.setToolTip(inWindowTerms(QString::fromStdString(diagnostic.message)));
        problems_.append({cursorOver(diagnostic.where), format});
    }
    applyMarks();
}

void GrammarEditor::light(const std::vector<SourceRange>& rules, bool isSelection) {
    if (rules.empty() && lit_.isEmpty()) {
        return;
    }
    const Theme& theme = Theme::matching(palette());
    QTextCharFormat format;
    format.setBackground(isSelection ? theme.selectionFill : theme.currentFill);
    lit_.clear();
    for (const SourceRange& rule : rules | std::views::take(30)) {
        lit_.append({cursorOver(rule), format});
    }
    applyMarks();
    if (!lit_.isEmpty() && !hasFocus()) {
        QTextCursor start = lit_.front().cursor;
        start.setPosition(start.selectionStart());
        const int line = start.block().firstLineNumber();
        QScrollBar& bar = *verticalScrollBar();
        if (line < bar.value() || line >= bar.value() + bar.pageStep() - 1) {
            bar.setValue(std::max(line - bar.pageStep() / 3, std::min(line, firstRule().blockNumber())));
        }
        // The line stays at its beginning unless the rule is further along than that shows.
        const int x = cursorRect(start).left() + horizontalScrollBar()->value();
        horizontalScrollBar()->setValue(x < viewport()->width() * 3 / 4 ? 0 : x - viewport()->width() / 3);
    }
}

QStringList GrammarEditor::litText() const {
    QStringList texts;
    for (const QTextEdit::ExtraSelection& mark : lit_) {
        texts += mark.cursor.selectedText();
    }
    return texts;
}

void GrammarEditor::applyMarks() {
    setExtraSelections(lit_ + problems_);
    margin_->update();
}

void GrammarEditor::takeFocus() {
    emit wanted();
    if (QApplication::activeWindow() != window()) {
        activateWindow(); // its panel may float, or another may
    }
    setFocus();
}

void GrammarEditor::goTo(SourcePosition position) {
    QTextCursor cursor(document());
    cursor.setPosition(offsetOf(position));
    setTextCursor(cursor);
    takeFocus();
    centerCursor();
}

void GrammarEditor::appendRule(QString rule) {
    // One word in quotes would turn all the words of a textbook grammar into categories.
    static const QRegularExpression quoted("^[^#\n]*[\\s|>→]['\"‘“]", QRegularExpression::MultilineOption);
    static const QRegularExpression word("(?<= )(['\"])(\\S+)\\1(?= |$)");
    if (looksLikeRustomata(text())) {
        rule = rule.section(' ', 1, 1) == "->"
                   ? QString::fromStdString(translateToRustomata(rule.toStdString()))
                   : rule;
    } else if (!toPlainText().contains(quoted)) {
        rule.replace(word, "\\2");
    }
    moveCursor(QTextCursor::End);
    insertPlainText((textCursor().atBlockStart() ? "" : "\n") + rule);
    takeFocus();
    centerCursor();
}

void GrammarEditor::replaceText(const QString& text) {
    const auto lines = breakLines();
    const int position = textCursor().position();
    const int scrolled = verticalScrollBar()->value();
    QTextCursor cursor(document());
    cursor.select(QTextCursor::Document);
    cursor.insertText(text);
    cursor.setPosition(std::min(position, cursor.position()));
    setTextCursor(cursor);
    verticalScrollBar()->setValue(scrolled);
    setBreakLines(lines);
}

std::vector<std::uint32_t> GrammarEditor::breakLines() const {
    std::set<std::uint32_t> lines;
    for (const QTextCursor& breakpoint : breakpoints_) {
        lines.insert(static_cast<std::uint32_t>(breakpoint.blockNumber()) + 1);
    }
    return {lines.begin(), lines.end()};
}

void GrammarEditor::setBreakLines(const std::vector<std::uint32_t>& lines) {
    breakpoints_.clear();
    for (const std::uint32_t line : lines) {
        if (const QTextBlock block = document()->findBlockByNumber(static_cast<int>(line - 1));
            block.isValid()) {
            breakpoints_.append(QTextCursor(block));
        }
    }
    margin_->update();
}

void GrammarEditor::toggleBreakpoint(const QTextBlock& line) {
    if (breakpoints_.removeIf([&](const QTextCursor& breakpoint) { return breakpoint.block() == line; }) ==
        0) {
        breakpoints_.append(QTextCursor(line));
    }
    margin_->update();
    emit breakLinesChanged();
}

// A block's user state is a hash of what it was coloured for.
void GrammarEditor::colourVisibleLines() {
    const Theme& theme = Theme::matching(palette());
    int lines = viewport()->height() / std::max(fontMetrics().height(), 1) + 2;
    for (QTextBlock block = firstVisibleBlock(); block.isValid() && lines > 0;
         block = block.next(), --lines) {
        const auto state = static_cast<int>(qHash(block.text(), theme.paper.rgb()) & 0x7FFFFFFFU);
        if (block.userState() != state) {
            block.setUserState(state);
            block.layout()->setFormats(colourLine(block.text(), theme));
            block.layout()->clearLayout();
            viewport()->update();
        }
    }
}

void GrammarEditor::layOutMargin() {
    const int width = fontMetrics().horizontalAdvance(QString::number(std::max(blockCount(), 10))) + 18;
    setViewportMargins(width, 0, 0, 0);
    margin_->setGeometry(0, 0, width, height());
}

void GrammarEditor::paintMargin() {
    const Theme& theme = Theme::matching(palette());
    QPainter painter(margin_);
    painter.fillRect(margin_->rect(), theme.paper);
    for (QTextBlock block = firstVisibleBlock(); block.isValid(); block = block.next()) {
        const double top = blockBoundingGeometry(block).translated(contentOffset()).top();
        if (top > height()) {
            break;
        }
        const auto problem =
            std::ranges::find(problems_, block, [](const auto& mark) { return mark.cursor.block(); });
        const QRectF line(0, top, margin_->width() - 4, fontMetrics().height());
        if (problem != problems_.end()) {
            painter.fillRect(line, problem->format.underlineColor());
        }
        if (std::ranges::count(breakpoints_, block, &QTextCursor::block) > 0) {
            painter.setRenderHint(QPainter::Antialiasing);
            painter.setPen(theme.paper);
            painter.setBrush(theme.error);
            painter.drawEllipse(QPointF(6, line.center().y()), 5, 5);
        }
        painter.setPen(problem == problems_.end() ? theme.faint : theme.paper);
        painter.drawText(line.adjusted(0, 0, -2, 0), Qt::AlignRight,
                         QString::number(block.blockNumber() + 1));
    }
}

void GrammarEditor::resizeEvent(QResizeEvent* event) {
    QPlainTextEdit::resizeEvent(event);
    layOutMargin();
    colourVisibleLines();
}

void GrammarEditor::changeEvent(QEvent* event) {
    QPlainTextEdit::changeEvent(event);
    if (event->type() == QEvent::PaletteChange) {
        colourVisibleLines();
    }
}

bool GrammarEditor::viewportEvent(QEvent* event) {
    if (event->type() != QEvent::ToolTip) {
        return QPlainTextEdit::viewportEvent(event);
    }
    const auto* help = static_cast<QHelpEvent*>(event);
    QStringList messages;
    for (const QTextEdit::ExtraSelection& problem : std::as_const(problems_)) {
        if (problem.cursor.block() == cursorForPosition(help->pos()).block()) {
            messages += problem.format.toolTip();
        }
    }
    QToolTip::showText(help->globalPos(), asToolTip(messages.join('\n')), viewport());
    return true;
}

bool GrammarEditor::eventFilter(QObject* watched, QEvent* event) {
    if (watched == margin_ && event->type() == QEvent::Paint) {
        paintMargin();
        return true;
    }
    if (watched == margin_ && event->type() == QEvent::MouseButtonPress) {
        toggleBreakpoint(cursorForPosition({0, static_cast<QMouseEvent*>(event)->pos().y()}).block());
        return true;
    }
    return QPlainTextEdit::eventFilter(watched, event);
}

bool GrammarEditor::canInsertFromMimeData(const QMimeData* source) const {
    return !source->hasUrls() && QPlainTextEdit::canInsertFromMimeData(source);
}

} // namespace chartwright
