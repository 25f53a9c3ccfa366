// Random clicks, keys, edits and switches of algorithm, mostly while a run or a drawing is under way.
// MONKEY_SEED and MONKEY_MOVES choose the run; MONKEY_LOG prints each move.
#include "tests/app/support/driver.h"
#include "tests/engine/support/random_cfg.h"
#include "widgets/panels/editor/grammar_editor.h"
#include "widgets/panels/editor/sentence_edit.h"
#include "widgets/panels/views/canvas.h"

#include <QAbstractButton>
#include <QAction>
#include <QComboBox>
#include <QMenu>
#include <QMenuBar>
#include <QPointer>
#include <QTimer>

#include <array>
#include <atomic>
#include <chrono>
#include <thread>

using namespace chartwright;

namespace {

class Monkey {
public:
    Monkey(Driver& driver, unsigned seed)
        : driver_(driver), window_(driver.window()), dice_(seed), answers_(seed + 1) {
        QObject::connect(&usher_, &QTimer::timeout, &usher_, [this] { dismiss(); });
        usher_.start(10);
    }

    void move() {
        using Move = void (Monkey::*)();
        constexpr std::array<Move, 16> moves{
            &Monkey::clickWidget,  &Monkey::clickWidget,  &Monkey::clickWidget, &Monkey::clickNode,
            &Monkey::clickNode,    &Monkey::clickNode,    &Monkey::pressKey,    &Monkey::pressKey,
            &Monkey::pressKey,     &Monkey::chooseEntry,  &Monkey::chooseEntry, &Monkey::chooseEntry,
            &Monkey::switchChoice, &Monkey::switchChoice, &Monkey::edit,        &Monkey::enterSentence};
        movesDuringWork_ += window_.isBusy() ? 1 : 0;
        movesOnARun_ += window_.cursor().recording() ? 1 : 0;
        (this->*any(moves))();
        // Now and then things come to rest, so that the next moves meet a finished picture.
        if (dice_.roll(6) == 0) {
            std::ignore = QTest::qWaitFor([this] { return !window_.isBusy(); }, 40);
        }
        QApplication::processEvents();
        QApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
    }

    int movesDuringWork() const { return movesDuringWork_; }
    int movesOnARun() const { return movesOnARun_; }

private:
    template <class Range>
    std::ranges::range_value_t<Range> any(const Range& range) {
        return *std::next(range.begin(), dice_.roll(static_cast<std::size_t>(range.size())));
    }

    template <class Widget>
    QList<Widget*> visible() {
        QList<Widget*> widgets = window_.findChildren<Widget*>();
        widgets.removeIf([](const Widget* widget) {
            return !widget->isVisible() || !widget->isEnabled() || widget->size().isEmpty();
        });
        return widgets;
    }

    QPoint anyPointOf(const QWidget& widget) {
        return {static_cast<int>(dice_.roll(static_cast<std::size_t>(widget.width()))),
                static_cast<int>(dice_.roll(static_cast<std::size_t>(widget.height())))};
    }

    static void log(const QString& move) {
        if (qEnvironmentVariableIsSet("MONKEY_LOG")) {
            qInfo().noquote() << move;
        }
    }

    /// Nothing is ever saved. A dialog stays open for a moment, while the window's own work goes on.
    void dismiss() {
        if (QWidget* popup = QApplication::activePopupWidget()) {
            popup->close();
        } else if (auto* box = qobject_cast<QMessageBox*>(QApplication::activeModalWidget())) {
            QAbstractButton* discard = box->button(QMessageBox::Discard);
            discard != nullptr&& answers_.roll(5) > 0 ? discard->click() : box->reject();
        } else if (auto* dialog = qobject_cast<QDialog*>(QApplication::activeModalWidget())) {
            dialog->reject();
        }
    }

    void clickWidget() {
        QList<QWidget*> widgets = visible<QWidget>();
        widgets.removeIf([](const QWidget* widget) {
            return widget->layout() != nullptr || widget->inherits("QMenuBar");
        });
        const QPointer<QWidget> widget = any(widgets);
        log(QString("click %1 %2").arg(widget->metaObject()->className(), widget->accessibleName()));
        QTest::mousePress(widget, Qt::LeftButton, {}, anyPointOf(*widget));
        if (!widget.isNull() && !widget->size().isEmpty()) {
            const QPoint to = anyPointOf(*widget);
            QTest::mouseMove(widget, to);
            QTest::mouseRelease(widget, Qt::LeftButton, {}, to);
        }
    }

    void clickNode() {
        const QList<Canvas*> canvases = visible<Canvas>();
        if (Canvas* canvas = canvases.isEmpty() ? nullptr : any(canvases);
            canvas && !canvas->diagram().nodes.empty()) {
            const Node node = any(canvas->diagram().nodes);
            log("click " + canvas->accessibleName() + " " + QString::fromStdString(textOf(node)));
            canvas->setFocus();
            if (dice_.roll(4) > 0) {
                emit canvas->activated(node);
                return;
            }
            emit canvas->menuRequested(node, {});
            if (auto* menu = qobject_cast<QMenu*>(QApplication::activePopupWidget())) {
                QAction* entry = any(menu->actions());
                log("choose " + entry->objectName());
                menu->close();
                entry->trigger();
            }
        }
    }

    void pressKey() {
        constexpr std::array keys{Qt::Key_Right,  Qt::Key_Right,  Qt::Key_Left,     Qt::Key_Up,
                                  Qt::Key_Down,   Qt::Key_Return, Qt::Key_Tab,      Qt::Key_Escape,
                                  Qt::Key_Home,   Qt::Key_End,    Qt::Key_PageDown, Qt::Key_PageDown,
                                  Qt::Key_PageUp, Qt::Key_Space,  Qt::Key_Plus,     Qt::Key_Minus,
                                  Qt::Key_0,      Qt::Key_1,      Qt::Key_2,        Qt::Key_S};
        constexpr std::array modifiers{Qt::NoModifier, Qt::NoModifier, Qt::NoModifier, Qt::ShiftModifier,
                                       Qt::ControlModifier};
        const Qt::Key key = any(keys);
        const Qt::KeyboardModifier modifier = any(modifiers);
        log("press " + QKeySequence(modifier | key).toString());
        if (QApplication::activeWindow() != &window_) {
            window_.activateWindow();
        }
        QTest::keyClick(window_.focusWidget() ? window_.focusWidget() : &window_, key, modifier);
    }

    /// Each entry of a menu is as likely as a whole submenu.
    void chooseEntry() {
        QAction* action = any(window_.menuBar()->actions());
        while (action->menu() != nullptr && !action->menu()->isEmpty()) {
            emit action->menu()->aboutToShow();
            action = any(action->menu()->actions());
        }
        // Dialogs are slow to open, and saving would write files.
        const bool isRare = action->text().endsWith(u'…') || action->objectName() == "New";
        if (!action->isSeparator() && action->objectName() != "Quit" && action->objectName() != "Save" &&
            (!isRare || dice_.roll(5) == 0)) {
            log("choose " + action->objectName());
            action->trigger();
        }
    }

    /// The algorithm, the rival, a lesson's stop, or an option of any of these or of a view.
    void switchChoice() {
        QList<QComboBox*> lists = window_.findChildren<QComboBox*>();
        lists.removeIf(
            [](const QComboBox* list) { return list->count() == 0 || list->objectName().isEmpty(); });
        QComboBox* list = dice_.roll(2) == 0 ? &driver_.find<QComboBox>("algorithm") : any(lists);
        if (list->count() > 0 && (list->isVisible() || list->window() != &window_)) {
            const auto index = static_cast<int>(dice_.roll(static_cast<std::size_t>(list->count())));
            log("switch " + list->objectName() + " to " + list->itemText(index));
            list->setCurrentIndex(index);
            emit list->activated(index);
        }
    }

    void edit() {
        constexpr std::array insertions{"",    "",  " | ",          "\n",       " -> ", "'", " [0.5]",
                                        " S ", "(", "\nS -> S S\n", "\nS ->\n", "שלום", "猫"};
        auto& editor = driver_.find<GrammarEditor>();
        if (editor.document()->isUndoAvailable() && dice_.roll(3) > 0) {
            log("undo");
            editor.undo();
            return;
        }
        QTextCursor cursor(editor.document());
        cursor.setPosition(
            static_cast<int>(dice_.roll(static_cast<std::size_t>(editor.document()->characterCount()))));
        cursor.movePosition(QTextCursor::NextCharacter, QTextCursor::KeepAnchor,
                            static_cast<int>(dice_.roll(4)));
        const QString text = any(insertions);
        log(QString("edit at %1: %2").arg(cursor.position()).arg(text));
        cursor.insertText(text);
    }

    /// The present one with a word dropped or added, or several times over, which takes a while.
    void enterSentence() {
        auto& field = driver_.find<SentenceEdit>();
        QStringList words = field.toPlainText().split(' ').mid(0, 12);
        const auto place = static_cast<qsizetype>(dice_.roll(static_cast<std::size_t>(words.size())));
        const unsigned kind = dice_.roll(5);
        if (kind == 0) {
            words.removeAt(place);
        } else if (kind == 1) {
            words.insert(place, any(std::array{"<?>", "<*>", "<b>x", "猫"}));
        } else if (kind == 2) {
            words = QStringList(dice_.roll(25), "<?>");
        }
        log("enter " + words.join(' '));
        field.setPlainText(words.join(' '));
        QTest::keyClick(&field, Qt::Key_Return);
    }

    Driver& driver_;
    MainWindow& window_;
    Dice dice_;
    Dice answers_;
    QTimer usher_;
    int movesDuringWork_ = 0;
    int movesOnARun_ = 0;
};

} // namespace

class MonkeyTest : public QObject {
    Q_OBJECT

private slots:
    void theWindowSurvivesAMonkey() {
        const int wanted = qEnvironmentVariableIntValue("MONKEY_MOVES");
        const int moves = wanted > 0 ? wanted : 1000;
        std::atomic<int> made = 0;
        const std::jthread watchdog([&made](const std::stop_token& stop) {
            using namespace std::chrono_literals;
            for (int seen = 0, ticks = 0; !stop.stop_requested(); std::this_thread::sleep_for(100ms)) {
                ticks = std::exchange(seen, made) == made ? ticks + 1 : 0;
                if (ticks > 1500) {
                    qFatal("the window hangs in move %d", seen + 1);
                }
            }
        });

        Driver driver({.limits = {.maxItems = 100'000, .maxArcs = 300'000}, .size = {1280, 720}});
        Monkey monkey(driver, static_cast<unsigned>(qEnvironmentVariableIntValue("MONKEY_SEED")));
        for (; made < moves; ++made) {
            monkey.move();
        }
        qInfo("%d moves: %d during work, %d on a run", moves, monkey.movesDuringWork(), monkey.movesOnARun());
        QVERIFY(monkey.movesDuringWork() > moves / 20 && monkey.movesOnARun() > moves / 10);

        // It still works.
        driver.find<GrammarEditor>().document()->setModified(false);
        driver.find<QAction>("cycle.pcfg").trigger();
        while (driver.window().document().isModified()) {
            driver.find<QAction>("cycle.pcfg").trigger();
        }
        driver.settle();
        QCOMPARE(driver.verdict(), "infinitely many parses");
    }
};

int main(int argc, char** argv) {
    // The watchdog tells a hang from a long run.
    qputenv("QTEST_FUNCTION_TIMEOUT", "86400000");
    return runGraphicalTest<MonkeyTest>(argc, argv);
}
#include "monkey_test.moc"
