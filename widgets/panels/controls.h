// Icons, actions, buttons, labels, layouts and small dialogs, made the same way everywhere.
#pragma once

#include <QIcon>
#include <QMessageBox>

#include <functional>

class QComboBox;
class QMenu;
class QToolButton;

namespace chartwright {

class Grammar;

/// Sharp at any size, and follows the palette.
QIcon iconNamed(const QString& name);

/// Its tooltip names the first shortcut.
QAction* makeAction(QObject* parent, const QString& text, const QString& icon = {},
                    const QList<QKeySequence>& shortcuts = {});
/// Adds such an action to the menu.
QAction* addEntry(QMenu& menu, const QString& text, std::function<void()> slot);
QToolButton* buttonFor(QAction* action);
/// For a new action of `owner`, which calls the slot.
QToolButton* makeButton(QObject* owner, const QString& text, const QString& icon, std::function<void()> slot,
                        const QList<QKeySequence>& shortcuts = {});

/// A label that never takes its text for markup.
QLabel* plainLabel(const QString& text = {});
/// For tooltips, which always guess whether a text is markup.
QString asToolTip(const QString& text);

/// It is as wide as its entries.
QComboBox* makeList(const QString& objectName, const QString& accessibleName);
/// Fills the list with the algorithms that take the grammar. Each entry's data is its name.
void listAlgorithms(QComboBox& list, const Grammar& grammar, const std::string& current);

/// A widget with its stretch factor. Without one it keeps its own size.
struct Share {
    Share(QWidget* widget, int stretch = 0) : widget(widget), stretch(stretch) {}
    QWidget* widget;
    int stretch;
};
using Shares = std::initializer_list<Share>;

/// Gives `parent` a layout that has the parts one under another, with no margins or gaps. Returns `parent`.
QWidget* stack(QWidget* parent, Shares parts);
/// The same from left to right. A spacing of -1 is the style's.
QWidget* row(QWidget* parent, QMargins margins, int spacing, Shares parts);

/// Makes Tab go on from `last` through the widget's controls, as they are read.
void chainTabs(QWidget* widget, QWidget*& last);

/// The font, so many times as large, and bold if asked.
QFont restyled(QFont font, double factor, bool isBold = false);

// Message boxes, which never take their text for markup.
int askWithButtons(QWidget* parent, const QString& question, QMessageBox::StandardButtons buttons,
                   QMessageBox::StandardButton usual);
/// True for yes.
bool confirm(QWidget* parent, const QString& question);
void complain(QWidget* parent, const QString& message);
/// If the work throws Error, it complains and returns false.
bool tryOrComplain(QWidget* parent, const std::function<void()>& work);

/// Each filter ends in a pattern like `*.pdf`, whose ending is added to a name without one. Empty if the user
/// cancels.
QString chooseFileToSave(QWidget* parent, const QString& title, const QString& proposal,
                         const QString& filters);

} // namespace chartwright
