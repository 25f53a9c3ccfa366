#include "app/window/help_sheets.h"

#include "app/window/manual.h"
#include "widgets/figures/legend.h"
#include "widgets/panels/views/canvas.h"

#include <QBoxLayout>
#include <QDialog>
#include <QMainWindow>
#include <QMenuBar>
#include <QScreen>
#include <QTextBrowser>

namespace chartwright {
namespace {

using KeyRows = QList<std::pair<QString, QString>>;

void showSheet(QMainWindow& window, const QString& title, QWidget* content, QSize size) {
    delete window.findChild<QDialog*>(title);
    auto* sheet = new QDialog(&window);
    sheet->setObjectName(title);
    sheet->setWindowTitle(title);
    sheet->setAttribute(Qt::WA_DeleteOnClose);
    content->setAccessibleName(title);
    (new QVBoxLayout(sheet))->addWidget(content);
    sheet->layout()->setContentsMargins({});
    sheet->resize(size.boundedTo(window.screen()->availableSize() * 0.92));
    sheet->show();
}

void collectKeys(const QMenu& menu, KeyRows& rows) {
    for (const QAction* action : menu.actions()) {
        if (action->menu() != nullptr) {
            collectKeys(*action->menu(), rows);
        } else if (!action->shortcut().isEmpty()) {
            rows.emplace_back(action->shortcut().toString(QKeySequence::NativeText), action->iconText());
        }
    }
}

QString keyTable(const QString& title, const KeyRows& rows) {
    QString html =
        "<p style='margin:10px 0 2px 0'><b>" + title.toHtmlEscaped() + "</b></p><table cellpadding='1'>";
    for (const auto& [keys, meaning] : rows) {
        html += "<tr><td style='white-space:nowrap; padding-right:12px'>" + keys.toHtmlEscaped() +
                "</td><td>" + meaning.toHtmlEscaped() + "</td></tr>";
    }
    return rows.isEmpty() ? QString() : html + "</table>";
}

} // namespace

void showManual(QMainWindow& window) {
    showSheet(window, QObject::tr("Manual"), new Manual, {1020, 760});
}

void showLegend(QMainWindow& window) {
    auto* canvas = new Canvas(false);
    Typesetter type;
    canvas->setDiagram(drawLegend(type));
    showSheet(window, QObject::tr("Legend"), canvas,
              (canvas->diagram().bounds.size() + QSizeF(24, 24)).toSize());
}

void showShortcuts(QMainWindow& window) {
    const auto tr = [](const char* text) { return QObject::tr(text); };
    std::array<QString, 3> columns;
    columns[0] =
        keyTable(tr("While you are not typing"), {{tr("Right, Left"), tr("One step")},
                                                  {tr("Shift+Right, Left"), tr("One agenda item")},
                                                  {tr("Home, End"), tr("To the start, to the end")},
                                                  {tr("Space"), tr("Play and pause")},
                                                  {tr("Esc"), tr("Cancel, or clear the selection")}}) +
        keyTable(tr("In a view"), {{tr("Up, Down"), tr("From node to node")},
                                   {tr("Enter"), tr("Click the node")},
                                   {tr("Menu key"), tr("What to do with the node")},
                                   {tr("+, −, 0"), tr("Zoom in, zoom out, fit")},
                                   {tr("Ctrl+arrow"), tr("Pan")}}) +
        keyTable(tr("In a presentation"),
                 {{tr("1, 2"), tr("One view, two views")}, {tr("Esc"), tr("Leave it")}});
    const QList<QAction*> menus = window.menuBar()->actions();
    for (const QAction* menu : menus) {
        KeyRows rows;
        collectKeys(*menu->menu(), rows);
        *std::ranges::min_element(columns, {}, [](const QString& html) { return html.count("<tr>"); }) +=
            keyTable(menu->iconText(), rows);
    }
    auto* browser = new QTextBrowser;
    browser->setFrameShape(QFrame::NoFrame);
    browser->setHtml("<table width='100%' cellpadding='6'><tr><td width='35%'>" + columns[0] +
                     "</td><td width='33%'>" + columns[1] + "</td><td>" + columns[2] + "</td></tr></table>");
    showSheet(window, tr("Keys"), browser, {980, 580});
}

} // namespace chartwright
