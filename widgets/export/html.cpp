#include "engine/core/errors.h"
#include "widgets/diagram/painting/rich_text.h"
#include "widgets/export/export.h"
#include "widgets/export/svg.h"

#include <QFile>

namespace chartwright {

std::string writeHtml(const Sheet& sheet, Typesetter& type) {
    QFile page(":/resources/steps.html");
    if (!page.open(QIODevice::ReadOnly)) {
        throw Error("the program was built without its resources");
    }
    std::string captions;
    for (const Frame& frame : sheet.frames) {
        captions +=
            "<p hidden data-step=\"" + std::to_string(frame.step) + "\">" + asHtml(frame.caption) + "</p>\n";
    }
    // All at once, so that a %1 in the user's text stays as it is.
    return QString::fromUtf8(page.readAll())
        .arg(QString::fromStdString(xmlEscaped(sheet.title)), QString::fromStdString(svgElement(sheet, type)),
             QString::fromStdString(captions))
        .toStdString();
}

} // namespace chartwright
