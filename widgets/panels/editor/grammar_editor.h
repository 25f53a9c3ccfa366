// The grammar's text, with line numbers, colours, problems in place and the rules in use lit.
#pragma once

#include "engine/core/errors.h"

#include <QPlainTextEdit>

namespace chartwright {

class GrammarEditor : public QPlainTextEdit {
    Q_OBJECT

public:
    GrammarEditor();

    /// Replaces the text, and goes past its opening comments to the first rule.
    void load(const QString& text);
    void setPointSize(double size);
    /// With which lines of so many characters are whole.
    int widthFor(int characters) const;
    /// Exactly as it was loaded or typed; toPlainText() would replace no-break spaces.
    std::string text() const;
    void setDiagnostics(const std::vector<Diagnostic>& diagnostics);
    /// Scrolls to the first, unless the user is at work in the editor.
    void light(const std::vector<SourceRange>& rules, bool isSelection);
    /// Asks to be shown first.
    void takeFocus();
    void goTo(SourcePosition position);
    /// The text of the rules that are lit.
    QStringList litText() const;

    /// These can be undone.
    void appendRule(QString rule);
    void replaceText(const QString& text);

    /// Breakpoints move with their lines.
    std::vector<std::uint32_t> breakLines() const;
    void setBreakLines(const std::vector<std::uint32_t>& lines);
    void toggleBreakpoint(const QTextBlock& line);
    QWidget* margin() const { return margin_; }

signals:
    void breakLinesChanged();
    /// It is about to take the focus, and must be in sight.
    void wanted();

protected:
    void resizeEvent(QResizeEvent* event) override;
    void changeEvent(QEvent* event) override;
    bool viewportEvent(QEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;
    /// Dropped files are for the window to open.
    bool canInsertFromMimeData(const QMimeData* source) const override;

private:
    int offsetOf(SourcePosition position) const;
    QTextCursor cursorOver(SourceRange range) const;
    QTextBlock firstRule() const;
    void colourVisibleLines();
    void layOutMargin();
    void paintMargin();
    void applyMarks();

    QWidget* margin_;
    QList<QTextCursor> breakpoints_;
    QList<QTextEdit::ExtraSelection> problems_;
    QList<QTextEdit::ExtraSelection> lit_;
};

} // namespace chartwright
