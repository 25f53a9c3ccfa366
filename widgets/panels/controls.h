// Icons, actions, buttons and labels, made the same way everywhere.
#pragma once

#include <QIcon>

#include <functional>

class QAction;
class QLabel;
class QToolButton;

namespace chartwright {

/// Sharp at any size, and follows the palette.
QIcon iconNamed(const QString& name);

/// Its tooltip names the first shortcut.
QAction* makeAction(QObject* parent, const QString& text, const QString& icon = {},
                    const QList<QKeySequence>& shortcuts = {});
QToolButton* buttonFor(QAction* action);
/// For a new action of `owner`, which calls the slot.
QToolButton* makeButton(QObject* owner, const QString& text, const QString& icon, std::function<void()> slot,
                        const QList<QKeySequence>& shortcuts = {});

/// A label that never takes its text for markup.
QLabel* plainLabel(const QString& text = {});
/// For tooltips, which always guess whether a text is markup.
QString asToolTip(const QString& text);

/// Asks a question, whose text is taken as it is. True for yes.
bool confirm(QWidget* parent, const QString& question);

} // namespace chartwright
