#include "widgets/panels/editor/editor_tools.h"

#include "widgets/panels/controls.h"

#include <QAbstractItemView>
#include <QBoxLayout>
#include <QCheckBox>
#include <QCompleter>
#include <QLabel>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QStringListModel>
#include <QTextBlock>
#include <QToolButton>

#include <ranges>

namespace chartwright {
namespace {

constexpr QStringView symbolBreaks = u"|[]()\",!→";

/// A pattern for the name where it stands as a symbol of its own, and not in quotes.
QString asWholeSymbol(const QString& name) {
    return R"((?:(?<![^\s|\](),→])|(?<=->)))" + QRegularExpression::escape(name) +
           R"((?=[\s|\[(),!→]|--?>|$))";
}

/// Offsets in it are positions in the document.
QString textOf(const QPlainTextEdit& editor) {
    return editor.document()->toRawText().replace(QChar::ParagraphSeparator, '\n');
}

} // namespace

EditorTools::EditorTools(QPlainTextEdit* editor)
    : editor_(editor), find_(new QLineEdit), replacement_(new QLineEdit), replaceRow_(new QWidget),
      wholeSymbols_(new QCheckBox(tr("Whole symbols"))), status_(plainLabel()),
      symbols_(new QStringListModel(this)), completer_(new QCompleter(symbols_, this)) {
    find_->setObjectName("findText");
    find_->setPlaceholderText(tr("Find"));
    replacement_->setObjectName("replacement");
    replacement_->setPlaceholderText(tr("Replace with"));
    status_->setObjectName("findStatus");
    QWidget* back = makeButton(this, tr("Previous (Shift+Enter)"), "back", [this] { findNext(true); });
    QWidget* next = makeButton(this, tr("Next (Enter)"), "next", [this] { findNext(false); });
    QWidget* close = makeButton(this, tr("Close the search"), "close", [this] { hide(); });
    QWidget* one = makeButton(this, tr("Replace"), {}, [this] { replace(false); });
    QWidget* all = makeButton(this, tr("All"), {}, [this] { replace(true); });
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(4, 3, 4, 3);
    layout->setSpacing(2);
    layout->addWidget(row(new QWidget, {}, 2, {{find_, 1}, back, next, close}));
    layout->addWidget(row(replaceRow_, {}, -1, {{replacement_, 1}, one, all}));
    layout->addWidget(row(new QWidget, {}, 2, {{wholeSymbols_, 1}, status_}));
    hide();

    const auto searchAgain = [this] { select(pattern(), editor_->textCursor().selectionStart()); };
    connect(find_, &QLineEdit::textEdited, this, searchAgain);
    connect(wholeSymbols_, &QCheckBox::clicked, this, searchAgain);

    completer_->setWidget(editor_);
    completer_->setModelSorting(QCompleter::CaseSensitivelySortedModel);
    connect(
        completer_, qOverload<const QString&>(&QCompleter::activated), this,
        [this](const QString& symbol) { editor_->insertPlainText(symbol.mid(symbolAtCursor(true).size())); });
    connect(editor_, &QPlainTextEdit::cursorPositionChanged, this, [this] {
        if (completer_->popup()->isVisible()) {
            refreshCompletions();
        }
    });
    completer_->popup()->installEventFilter(this);
    editor_->viewport()->installEventFilter(this);
}

void EditorTools::setSymbols(const QStringList& symbols) {
    if (symbols != symbols_->stringList()) {
        symbols_->setStringList(symbols);
    }
}

QString EditorTools::symbolAtCursor(bool onlyBefore) const {
    const QTextCursor cursor = editor_->textCursor();
    const QString line = cursor.block().text().replace("-->", "   ").replace("->", "  ");
    const auto belongs = [&](qsizetype at) {
        return at >= 0 && at < line.size() && !line[at].isSpace() && !symbolBreaks.contains(line[at]);
    };
    qsizetype first = cursor.positionInBlock();
    qsizetype last = first;
    while (belongs(first - 1)) {
        --first;
    }
    while (!onlyBefore && belongs(last)) {
        ++last;
    }
    return line.mid(first, last - first);
}

QRegularExpression EditorTools::pattern() const {
    return QRegularExpression(wholeSymbols_->isChecked() ? asWholeSymbol(find_->text())
                                                         : QRegularExpression::escape(find_->text()));
}

bool EditorTools::select(const QRegularExpression& wanted, int from, bool backwards) {
    std::vector<std::pair<int, int>> matches;
    for (auto all = wanted.globalMatch(textOf(*editor_)); all.hasNext();) {
        const QRegularExpressionMatch match = all.next();
        if (match.capturedLength() == 0) {
            break;
        }
        matches.emplace_back(match.capturedStart(), match.capturedEnd());
    }
    if (matches.empty()) {
        status_->setText(tr("not found"));
        return false;
    }
    const auto next =
        std::ranges::lower_bound(matches, from, {}, &std::pair<int, int>::first) - matches.begin();
    const auto index =
        static_cast<std::size_t>(next + (backwards ? std::ssize(matches) - 1 : 0)) % matches.size();
    QTextCursor cursor = editor_->textCursor();
    cursor.setPosition(matches[index].first);
    cursor.setPosition(matches[index].second, QTextCursor::KeepAnchor);
    editor_->setTextCursor(cursor);
    editor_->centerCursor();
    status_->setText(tr("%L1 of %L2").arg(index + 1).arg(matches.size()));
    return true;
}

void EditorTools::findNext(bool backwards) {
    const QTextCursor cursor = editor_->textCursor();
    select(pattern(), backwards ? cursor.selectionStart() : cursor.selectionEnd(), backwards);
}

void EditorTools::replace(bool all) {
    if (find_->text().isEmpty()) {
        return;
    }
    QTextCursor cursor = editor_->textCursor();
    if (!all) {
        if (cursor.selectedText() == find_->text()) {
            editor_->insertPlainText(replacement_->text());
        }
        findNext(false);
        return;
    }
    std::vector<int> starts;
    for (auto matches = pattern().globalMatch(textOf(*editor_)); matches.hasNext();) {
        starts.push_back(static_cast<int>(matches.next().capturedStart()));
    }
    cursor.beginEditBlock();
    for (const int start : starts | std::views::reverse) {
        cursor.setPosition(start);
        cursor.setPosition(start + static_cast<int>(find_->text().size()), QTextCursor::KeepAnchor);
        cursor.insertText(replacement_->text());
    }
    cursor.endEditBlock();
    status_->setText(tr("%L1 replaced").arg(starts.size()));
}

void EditorTools::openFind(bool withReplace) {
    const QString selected = editor_->textCursor().selectedText();
    if (!selected.isEmpty() && !selected.contains(QChar::ParagraphSeparator)) {
        find_->setText(selected);
    }
    replaceRow_->setVisible(withReplace);
    status_->clear();
    show();
    find_->setFocus();
    find_->selectAll();
}

void EditorTools::goToDefinition() {
    const QString symbol = symbolAtCursor(false);
    const QRegularExpression definition(R"(^[ \t]*\K)" + QRegularExpression::escape(symbol) +
                                            R"((?=\s*!?\s*(?:--?>|→|⟶)))",
                                        QRegularExpression::MultilineOption);
    if (!symbol.isEmpty() && !select(definition, editor_->textCursor().selectionEnd())) {
        find_->setText(symbol);
        status_->setText(tr("it has no rules"));
        replaceRow_->hide();
        show();
    }
}

void EditorTools::findUses() {
    const QString symbol = symbolAtCursor(false);
    openFind(false);
    find_->setText(symbol);
    wholeSymbols_->setChecked(true);
    findNext(false);
}

void EditorTools::complete() {
    completer_->setCompletionPrefix(symbolAtCursor(true));
    if (completer_->completionCount() == 1) {
        editor_->insertPlainText(completer_->currentCompletion().mid(completer_->completionPrefix().size()));
    } else {
        refreshCompletions();
    }
}

void EditorTools::refreshCompletions() {
    completer_->setCompletionPrefix(symbolAtCursor(true));
    QRect place = editor_->cursorRect().translated(editor_->viewport()->pos());
    place.setWidth(260);
    completer_->complete(place);
    completer_->popup()->setCurrentIndex(completer_->completionModel()->index(0, 0));
}

bool EditorTools::eventFilter(QObject* watched, QEvent* event) {
    if (watched == editor_->viewport() && event->type() == QEvent::MouseButtonRelease &&
        static_cast<QMouseEvent*>(event)->modifiers().testFlag(Qt::ControlModifier)) {
        goToDefinition();
    }
    // The completer would offer these keys to the editor first, which takes them for text.
    if (watched == completer_->popup() && event->type() == QEvent::KeyPress) {
        if (const int key = static_cast<QKeyEvent*>(event)->key();
            key == Qt::Key_Return || key == Qt::Key_Enter || key == Qt::Key_Tab) {
            const QString symbol = completer_->popup()->currentIndex().data().toString();
            completer_->popup()->hide();
            editor_->insertPlainText(symbol.mid(symbolAtCursor(true).size()));
            return true;
        }
    }
    return false;
}

void EditorTools::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Escape) {
        hide();
        editor_->setFocus();
    } else if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter) {
        replacement_->hasFocus() ? replace(false) : findNext(event->modifiers().testFlag(Qt::ShiftModifier));
    }
}

} // namespace chartwright
