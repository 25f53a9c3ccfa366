#include "app/window/actions.h"

#include "app/session/lesson_file.h"
#include "app/session/sample_groups.h"
#include "app/window/appearance.h"
#include "app/window/files/grammar_document.h"
#include "widgets/panels/controls.h"

#include <QActionGroup>
#include <QFileInfo>
#include <QLayout>
#include <QSettings>
#include <QToolButton>

namespace chartwright {

Actions::Actions(QMenuBar* bar, const Session& session, bool remembers) : bar(bar) {
    runMenu->addSeparator();
    recentMenu->setObjectName("recent");
    connect(fileMenu, &QMenu::aboutToShow, this, [this] {
        recentMenu->clear();
        for (const QString& path : GrammarDocument::recentFiles()) {
            addChoice(recentMenu, path.toStdString(), [this, path] { emit fileChosen(path); });
        }
        recentMenu->setEnabled(!recentMenu->isEmpty());
    });
    for (const SampleGroup& group : sampleGroups()) {
        QMenu* menu = samplesMenu->addMenu(QString::fromStdString(group.title));
        menu->setToolTipsVisible(true);
        for (const Sample* sample : group.members) {
            QAction* action = addChoice(menu, sample->notes.title + "\t" + sample->fileName,
                                        [this, sample] { emit sampleChosen(*sample); });
            action->setObjectName(QString::fromStdString(sample->fileName));
            action->setToolTip(asToolTip(QString::fromStdString(sample->notes.teaches)));
        }
    }
    auto* arrangements = new QActionGroup(viewMenu);
    QWidget* corner = row(new QWidget(bar), {0, 0, 8, 0}, 0, {});
    for (QAction* action : {arrangeForStep, arrangeForDebug, arrangeForFigure}) {
        QToolButton* button = buttonFor(arrangements->addAction(action));
        button->setFocusPolicy(Qt::NoFocus);
        button->setFixedHeight(bar->fontMetrics().height() + 4);
        corner->layout()->addWidget(button);
    }
    bar->setCornerWidget(corner);
    for (const ShippedLesson& lesson : shippedLessons()) {
        QAction* action =
            addChoice(lessonsMenu, lesson.title, [this, &lesson] { emit fileChosen(lesson.path); });
        action->setObjectName(QFileInfo(lesson.path).fileName());
    }
    for (const ExerciseKind& kind : exerciseKinds()) {
        QAction* exercise =
            addChoice(exercisesMenu, kind.title, [this, &kind] { emit exerciseChosen(kind); });
        QAction* sheet =
            addChoice(worksheetsMenu, kind.title + "…", [this, &kind] { emit worksheetChosen(kind); });
        sheet->setObjectName(QString::fromStdString("Worksheet: " + kind.title));
        connect(teachMenu, &QMenu::aboutToShow, this, [&session, &kind, exercise, sheet] {
            exercise->setEnabled(session.reading().grammar && kind.takes(*session.reading().grammar));
            sheet->setEnabled(exercise->isEnabled());
        });
    }
    auto* schemes = new QActionGroup(coloursMenu);
    for (const std::string& scheme : colourSchemeOption().choices) {
        QAction* action = schemes->addAction(addChoice(coloursMenu, scheme, [scheme, remembers] {
            applyColourScheme(scheme);
            if (remembers) {
                rememberColourScheme();
            }
        }));
        action->setCheckable(true);
        action->setChecked(scheme == colourScheme());
    }
    static constexpr const char* transitionsKey = "window/transitions";
    transitions->setChecked(!remembers || QSettings().value(transitionsKey, true).toBool());
    if (remembers) {
        connect(transitions, &QAction::triggered, this,
                [](bool on) { QSettings().setValue(transitionsKey, on); });
    }
}

QAction* Actions::add(QMenu* menu, const QString& text, const QKeySequence& key) {
    QAction* action = makeAction(menu, text, {}, key.isEmpty() ? QList<QKeySequence>() : QList{key});
    menu->addAction(action);
    return action;
}

QAction* Actions::addToggle(QMenu* menu, const QString& text, const QKeySequence& key) {
    QAction* action = add(menu, text, key);
    action->setCheckable(true);
    return action;
}

QMenu* Actions::apart(QMenu* menu) {
    menu->addSeparator();
    return menu;
}

QAction* Actions::addChoice(QMenu* menu, const std::string& text, std::function<void()> slot) {
    QAction* action = add(menu, QString::fromStdString(text).replace('&', "&&"));
    connect(action, &QAction::triggered, this, std::move(slot));
    return action;
}

} // namespace chartwright
