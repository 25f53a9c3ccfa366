#include "widgets/export/export.h"

#include "engine/core/errors.h"
#include "engine/formats/text_file.h"
#include "widgets/diagram/painter.h"

#include <QBuffer>
#include <QImage>
#include <QPainter>
#include <QSvgGenerator>

namespace chartwright {

void exportDiagram(const Diagram& diagram, const std::filesystem::path& path) {
    const QRectF area = grown(diagram.bounds, 6);
    const auto paintOn = [&](QPaintDevice& device, double scale) {
        Typesetter type;
        QPainter painter(&device);
        painter.scale(scale, scale);
        painter.translate(-area.topLeft());
        paintDiagram(painter, diagram, Theme::light(), type, area);
    };
    QBuffer buffer;
    if (path.extension() == ".svg") {
        QSvgGenerator svg;
        svg.setOutputDevice(&buffer);
        svg.setViewBox(QRectF(QPointF(), area.size()));
        paintOn(svg, 1);
    } else if (path.extension() == ".png") {
        const double scale = std::min(2.0, 12'000 / std::max(area.width(), area.height()));
        QImage image((area.size() * scale).toSize(), QImage::Format_RGB32);
        image.fill(Qt::white);
        paintOn(image, scale);
        image.save(&buffer, "PNG");
    } else {
        throw Error(path.string() + ": the name must end in .svg or .png");
    }
    writeFileAtomically(path, buffer.data().toStdString());
}

} // namespace chartwright
