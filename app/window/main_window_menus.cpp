#include "app/window/appearance.h"
#include "app/window/input_bar.h"
#include "app/window/main_window.h"
#include "app/window/samples.h"
#include "widgets/panels/canvas.h"
#include "widgets/panels/controls.h"
#include "widgets/panels/grammar_editor.h"
#include "widgets/panels/item_finder.h"
#include "widgets/panels/sentence_edit.h"
#include "widgets/panels/transport.h"
#include "widgets/panels/view_pane.h"

#include <QActionGroup>
#include <QMenuBar>
#include <QMessageBox>
#include <QSplitter>

namespace chartwright {
namespace {

template <class Slot>
QAction* addEntry(QMenu* menu, const QString& text, const QList<QKeySequence>& keys, Slot slot) {
    QAction* action = makeAction(menu, text, {}, keys);
    QObject::connect(action, &QAction::triggered, menu, slot);
    menu->addAction(action);
    return action;
}

QString asMenuText(QString text) {
    return text.replace('&', "&&");
}

} // namespace

void MainWindow::addFileMenu() {
    QMenu* file = menuBar()->addMenu(tr("&File"));
    addEntry(file, tr("&New"), {QKeySequence::New}, [this] {
        if (document_.openText("untitled.cfg", "")) {
            editor_->setFocus();
        }
    });
    addEntry(file, tr("&Open…"), {QKeySequence::Open}, [this] { document_.openChosen(); });
    QMenu* recent = file->addMenu(tr("Open &recent"));
    recent->setObjectName("recent");
    connect(file, &QMenu::aboutToShow, this, [this, recent] {
        recent->clear();
        for (const QString& path : GrammarDocument::recentFiles()) {
            addEntry(recent, asMenuText(path), {}, [this, path] { document_.open(path); });
        }
        recent->setEnabled(!recent->isEmpty());
    });
    addEntry(file, tr("&Save"), {QKeySequence::Save}, [this] { document_.save(); });
    addEntry(file, tr("Save &as…"), {Qt::CTRL | Qt::SHIFT | Qt::Key_S}, [this] { document_.saveAs(); });
    file->addSeparator();
    addEntry(file, tr("Open a &lattice…"), {Qt::CTRL | Qt::SHIFT | Qt::Key_O},
             [this] { lattices_.openChosen(); });
    addEntry(file, tr("&Merge a file of sentences…"), {}, [this] { lattices_.mergeChosen(); });
    addEntry(file, tr("Save the &forest as a grammar…"), {},
             [this] { lattices_.saveForest(cursor_.recording()); });
    file->addSeparator();
    addEntry(file, tr("&Export the view…"), {Qt::CTRL | Qt::Key_E}, [this] { exportView(*activePane()); });
    file->addSeparator();
    addEntry(file, tr("&Quit"), {Qt::CTRL | Qt::Key_Q}, [this] { close(); });

    QMenu* menu = menuBar()->addMenu(tr("&Samples"));
    menu->setToolTipsVisible(true);
    for (const Sample& sample : samples()) {
        const QString text = asMenuText(QString::fromStdString(sample.notes.title + "\t" + sample.fileName));
        QAction* action = addEntry(menu, text, {}, [this, &sample] { openSample(sample); });
        action->setObjectName(QString::fromStdString(sample.fileName));
        action->setToolTip(asToolTip(QString::fromStdString(sample.notes.teaches)));
    }
}

void MainWindow::addOtherMenus() {
    QMenu* run = menuBar()->addMenu(tr("&Run"));
    addEntry(run, tr("Type a sen&tence"), {Qt::CTRL | Qt::Key_L}, [this] {
        inputBar_->sentence()->setFocus();
        inputBar_->sentence()->selectAll();
    });
    addEntry(run, tr("Edit the &grammar"), {Qt::CTRL | Qt::Key_G}, [this] { editor_->setFocus(); });
    run->addSeparator();
    run->addActions(transport_->actions());

    QMenu* view = menuBar()->addMenu(tr("&View"));
    addEntry(view, tr("&Find an item…"), {QKeySequence::Find}, [this] { finder_->open(); });
    addEntry(view, tr("Zoom &in"), {QKeySequence::ZoomIn}, [this] { activePane()->canvas()->zoomBy(1.25); });
    addEntry(view, tr("Zoom &out"), {QKeySequence::ZoomOut}, [this] { activePane()->canvas()->zoomBy(0.8); });
    addEntry(view, tr("Fit the &whole picture"), {Qt::CTRL | Qt::Key_0},
             [this] { activePane()->canvas()->fit(); });
    view->addSeparator();
    addEntry(view, tr("Views &side by side"), {}, [this](bool on) {
        viewSplitter_->setOrientation(on ? Qt::Horizontal : Qt::Vertical);
    })->setCheckable(true);
    QMenu* colours = view->addMenu(tr("&Colours"));
    auto* schemes = new QActionGroup(colours);
    for (const std::string& scheme : colourSchemeOption().choices) {
        QAction* action =
            addEntry(colours, QString::fromStdString(scheme), {}, [scheme] { applyColourScheme(scheme); });
        action->setCheckable(true);
        action->setChecked(scheme == colourScheme());
        schemes->addAction(action);
    }

    QMenu* help = menuBar()->addMenu(tr("&Help"));
    addEntry(help, tr("&About"), {}, [this] {
        QMessageBox::about(this, tr("About Chartwright"),
                           tr("Chartwright %1, a debugger for parsing.").arg(CHARTWRIGHT_VERSION));
    });
}

} // namespace chartwright
