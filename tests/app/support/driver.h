// Drives the real window and the real program, as a user does.
#pragma once

#include "app/window/main_window.h"
#include "tests/widgets/support/drawing.h"

#include <QMessageBox>
#include <QTemporaryDir>

class QMenu;
class QTextBrowser;

namespace chartwright {

/// These throw Error if what they need is not there.
class Driver {
public:
    explicit Driver(const Opening& opening = {});

    MainWindow& window() { return window_; }
    /// Waits until all runs and drawings are done and painted.
    void settle();

    template <class Widget>
    Widget& find(const QString& name = {}) {
        auto* widget = window_.findChild<Widget*>(name);
        if (widget == nullptr) {
            throw Error("the window has no " + std::string(Widget::staticMetaObject.className()) + " " +
                        name.toStdString());
        }
        return *widget;
    }

    const Diagram& diagram(Place place) const;
    QString verdict();

    // Each of these settles afterwards.
    /// To whichever widget has the focus.
    void press(Qt::Key key, Qt::KeyboardModifiers modifiers = {});
    void type(const QString& text);
    void enterSentence(const QString& sentence);
    /// The first node whose text begins so.
    void click(Place place, const std::string& text);
    /// Opens its pane first, if that is closed.
    void clickTab(const std::string& view);
    /// Right-clicks the first node whose text begins so, and gives the menu.
    QMenu& menuOf(Place place, const std::string& text);
    /// The first link with this text.
    void clickLink(QTextBrowser& browser, const QString& text);
    /// A menu entry, by its text without the ampersand.
    void choose(const QString& entry);

    /// Calls `answer` with the next modal dialog, once it is open.
    void onNextDialog(std::function<void(QWidget&)> answer);
    void answerNextQuestion(QMessageBox::StandardButton button);
    void answerNextFileDialog(const QString& path);

private:
    MainWindow window_;
};

class ScratchFolder : public QTemporaryDir {
public:
    /// Returns the file's path.
    QString write(const QString& name, std::string_view bytes) const {
        writeFileAtomically(filePath(name).toStdString(), bytes);
        return filePath(name);
    }
};

struct ProgramRun {
    int status;
    QString out;
    QString err;
};

/// Runs a program to its end; `chartwright` means ours, which is given no display.
ProgramRun runProgram(const QString& program, const QStringList& arguments, const QByteArray& input = {},
                      const QString& folder = {});

} // namespace chartwright
