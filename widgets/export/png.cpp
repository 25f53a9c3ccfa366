#include "engine/core/errors.h"
#include "widgets/diagram/painting/painter.h"
#include "widgets/export/export.h"

#include <QBuffer>
#include <QPainter>

namespace chartwright {

QImage renderImage(const Sheet& sheet, Typesetter& type, double dotsPerInch) {
    const QSizeF size = sheet.size() * dotsPerInch / 72;
    if (size.width() * size.height() > 2e8 || std::max(size.width(), size.height()) > 32'000 ||
        size.width() < 1 || size.height() < 1) {
        throw Error("the picture would have " + decimal(std::round(size.width())) + " × " +
                    decimal(std::round(size.height())) + " pixels; choose another --dpi or --width");
    }
    QImage image(size.toSize(), QImage::Format_RGB32);
    if (image.isNull()) {
        throw std::bad_alloc();
    }
    image.fill(sheet.theme->paper);
    {
        QPainter painter(&image);
        const double zoom = size.width() / sheet.area.width();
        painter.scale(zoom, zoom);
        painter.translate(-sheet.area.topLeft());
        paintDiagram(painter, sheet.diagram(), *sheet.theme, type, sheet.area);
    }
    image.setDotsPerMeterX(qRound(dotsPerInch / 0.0254));
    image.setDotsPerMeterY(image.dotsPerMeterX());
    return image;
}

std::string writePng(const Sheet& sheet, Typesetter& type) {
    QBuffer buffer;
    renderImage(sheet, type, static_cast<double>(sheet.options[dpiOption])).save(&buffer, "PNG");
    return buffer.data().toStdString();
}

} // namespace chartwright
