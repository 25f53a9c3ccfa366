// Find and replace, as a bar under the editor; going to a symbol's definition and uses; and completion.
#pragma once

#include <QRegularExpression>
#include <QWidget>

class QCheckBox;
class QCompleter;
class QLabel;
class QLineEdit;
class QPlainTextEdit;
class QStringListModel;

namespace chartwright {

/// It works on the text alone, so it serves every format, and a grammar that has errors.
class EditorTools : public QWidget {
    Q_OBJECT

public:
    explicit EditorTools(QPlainTextEdit* editor);

    /// The names to complete, in order.
    void setSymbols(const QStringList& symbols);

    void openFind(bool withReplace);
    /// To the next rule of the symbol at the cursor.
    void goToDefinition();
    void findUses();
    void complete();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    /// The symbol that the cursor is in or just after; or only the part of it before the cursor.
    QString symbolAtCursor(bool onlyBefore) const;
    QRegularExpression pattern() const;
    /// Selects the first match from `from` on, or the last one before it, and goes round at the ends.
    bool select(const QRegularExpression& wanted, int from, bool backwards = false);
    void findNext(bool backwards);
    void replace(bool all);
    void refreshCompletions();

    QPlainTextEdit* editor_;
    QLineEdit* find_;
    QLineEdit* replacement_;
    QWidget* replaceRow_;
    QCheckBox* wholeSymbols_;
    QLabel* status_;
    QStringListModel* symbols_;
    QCompleter* completer_;
};

} // namespace chartwright
