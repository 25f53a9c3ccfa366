#include "tests/app/support/driver.h"

#include "app/window/appearance.h"
#include "widgets/panels/views/canvas.h"
#include "widgets/panels/views/view_pane.h"

#include <QAbstractButton>
#include <QElapsedTimer>
#include <QLabel>
#include <QLineEdit>
#include <QMenu>
#include <QProcess>
#include <QTabBar>
#include <QTemporaryDir>
#include <QTextBlock>
#include <QTextBrowser>

#include <cstdarg>

#ifdef __SANITIZE_THREAD__
// QProcess clones with shared memory, after which ThreadSanitizer's own clone takes the parent for the child.
extern "C" int __clone(int (*)(void*), void*, int, void*, ...);
extern "C" int clone(int (*child)(void*), void* stack, int flags, void* argument, ...) noexcept {
    va_list more;
    va_start(more, argument);
    int* const descriptor = va_arg(more, int*);
    va_end(more);
    return __clone(child, stack, flags, argument, descriptor);
}
#endif

namespace chartwright {

Driver::Driver(const Opening& opening) : window_(opening) {
    applyColourScheme("light");

    window_.show();
    window_.activateWindow();
    if (!QTest::qWaitForWindowActive(&window_)) {
        throw Error("the window does not open");
    }
    settle();
}

void Driver::settle() {
    QElapsedTimer clock;
    clock.start();
    for (int quietRounds = 0; quietRounds < 2; quietRounds = window_.isBusy() ? 0 : quietRounds + 1) {
        QApplication::processEvents(window_.isBusy() ? QEventLoop::WaitForMoreEvents : QEventLoop::AllEvents);
        if (clock.hasExpired(120'000)) {
            throw Error("the window stays busy");
        }
    }
}

const Diagram& Driver::diagram(Place place) const {
    return window_.pane(place)->canvas()->diagram();
}

QString Driver::verdict() {
    return find<QLabel>("verdict").text();
}

void Driver::press(Qt::Key key, Qt::KeyboardModifiers modifiers) {
    // With no window manager, nothing hands the focus back when a dialog closes.
    if (QApplication::activeWindow() == nullptr) {
        window_.activateWindow();
        std::ignore = QTest::qWaitForWindowActive(&window_);
    }
    QTest::keyClick(QApplication::focusWidget() ? QApplication::focusWidget() : &window_, key, modifiers);
    settle();
}

void Driver::type(const QString& text) {
    QTest::keyClicks(window_.focusWidget(), text);
    settle();
}

void Driver::enterSentence(const QString& sentence) {
    press(Qt::Key_L, Qt::ControlModifier);
    type(sentence);
    press(Qt::Key_Return);
}

void Driver::click(Place place, const std::string& text) {
    const Node* node = nodeWithText(diagram(place), text);
    if (node == nullptr) {
        throw Error("nothing shows " + text);
    }
    Canvas& canvas = *window_.pane(place)->canvas();
    canvas.setFocus();
    QTest::mouseClick(canvas.viewport(), Qt::LeftButton, {}, canvas.toViewport(node->box.center()));
    settle();
}

QMenu& Driver::menuOf(Place place, const std::string& text) {
    const Canvas& canvas = *window_.pane(place)->canvas();
    if (const Node* node = nodeWithText(diagram(place), text)) {
        const QPoint at = canvas.toViewport(node->box.center());
        QContextMenuEvent event(QContextMenuEvent::Mouse, at, canvas.viewport()->mapToGlobal(at));
        QApplication::sendEvent(canvas.viewport(), &event);
    }
    auto* menu = qobject_cast<QMenu*>(QApplication::activePopupWidget());
    if (menu == nullptr) {
        throw Error("there is no menu for " + text);
    }
    return *menu;
}

void Driver::clickTab(const std::string& view) {
    constexpr std::array panels{"work", "result", "step", "detail"};
    if (const Place place = viewNamed(view).place; !window_.pane(place)->isVisible()) {
        choose(QString("Panel: ") + panels.at(static_cast<std::size_t>(place)));
    }
    auto* tabs = window_.pane(viewNamed(view).place)->findChild<QTabBar*>();
    for (int tab = 0; tab < tabs->count(); ++tab) {
        if (tabs->tabText(tab).toStdString() == viewNamed(view).title) {
            QTest::mouseClick(tabs, Qt::LeftButton, {}, tabs->tabRect(tab).center());
            settle();
            return;
        }
    }
    throw Error("there is no tab for " + view);
}

void Driver::clickLink(QTextBrowser& browser, const QString& text) {
    for (QTextBlock block = browser.document()->begin(); block.isValid(); block = block.next()) {
        for (auto part = block.begin(); !part.atEnd(); ++part) {
            if (part.fragment().charFormat().isAnchor() &&
                part.fragment().text().replace(QChar::Nbsp, ' ') == text) {
                QTextCursor inside(browser.document());
                inside.setPosition(part.fragment().position() + 1);
                browser.setTextCursor(inside);
                QTest::mouseClick(browser.viewport(), Qt::LeftButton, {},
                                  browser.cursorRect(inside).center());
                settle();
                return;
            }
        }
    }
    throw Error("there is no link " + text.toStdString() + " in: " + browser.toPlainText().toStdString());
}

void Driver::choose(const QString& entry) {
    find<QAction>(entry).trigger();
    settle();
}

void Driver::onNextDialog(std::function<void(QWidget&)> answer) {
    auto* poll = new QTimer(&window_);
    QObject::connect(poll, &QTimer::timeout, poll, [poll, answer = std::move(answer)] {
        if (QWidget* dialog = QApplication::activeModalWidget()) {
            poll->stop();
            answer(*dialog);
        }
    });
    poll->start(5);
}

void Driver::answerNextQuestion(QMessageBox::StandardButton button) {
    onNextDialog([button](QWidget& dialog) { qobject_cast<QMessageBox*>(&dialog)->button(button)->click(); });
}

void Driver::answerNextFileDialog(const QString& path) {
    onNextDialog([path](QWidget& dialog) {
        auto* name = dialog.findChild<QLineEdit*>("fileNameEdit");
        name->setText(path);
        QTest::keyClick(name, Qt::Key_Return);
    });
}

ProgramRun runProgram(const QString& program, const QStringList& arguments, const QByteArray& input,
                      const QString& folder) {
    QProcess process;
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    for (const char* name : {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"}) {
        environment.remove(name);
    }
    static const QTemporaryDir settings;
    environment.insert("XDG_CONFIG_HOME", settings.path());
    process.setProcessEnvironment(environment);
    process.setWorkingDirectory(folder.isEmpty() ? SOURCE_DIR : folder);
    process.start(program == "chartwright" ? QCoreApplication::applicationDirPath() + "/chartwright"
                                           : program,
                  arguments);
    process.write(input);
    process.closeWriteChannel();
    const bool ended = process.waitForFinished(300'000) && process.exitStatus() == QProcess::NormalExit;
    return {ended ? process.exitCode() : -1, process.readAllStandardOutput(), process.readAllStandardError()};
}

} // namespace chartwright
