#include "widgets/diagram/painting/painter.h"

#include "widgets/diagram/painting/surface.h"

#include <QPainter>

namespace chartwright {
namespace {

class PixelSurface final : public Surface {
public:
    PixelSurface(QPainter& painter, Typesetter& type, bool isSketch)
        : painter_(painter), type_(type), isSketch_(isSketch) {}

    void drawPath(const QPainterPath& path, const Ink& ink) override {
        QPen pen(ink.stroke, isSketch_ ? 0 : ink.width, ink.stroke.alpha() == 0 ? Qt::NoPen : Qt::SolidLine,
                 Qt::FlatCap, Qt::BevelJoin);
        if (const auto dashes = dashesOf(ink); !dashes.empty() && !isSketch_) {
            pen.setDashPattern({dashes[0] / ink.width, dashes[1] / ink.width});
        }
        painter_.setPen(pen);
        painter_.setBrush(ink.fill.alpha() == 0 ? QBrush() : QBrush(ink.fill));
        painter_.drawPath(path);
    }

    void drawText(const Lettering& line, const Ink& ink) override {
        if (isSketch_) {
            QColor grey = ink.text;
            grey.setAlpha(90);
            painter_.fillRect(QRectF(line.left - QPointF(0, 3), QSizeF(line.width, 7)), grey);
            return;
        }
        type_.set(line.left, line.phrase, line.bold,
                  [&](const Piece& piece, const QString& text, QPointF start) {
                      painter_.setPen(piece.face == Face::note ? ink.note : ink.text);
                      type_.draw(painter_, start, text, piece.face, line.bold);
                  });
    }

private:
    QPainter& painter_;
    Typesetter& type_;
    bool isSketch_;
};

} // namespace

void paintDiagram(QPainter& painter, const Diagram& diagram, const Theme& theme, Typesetter& type,
                  const QRectF& visible, double zoom) {
    const bool isSketch = zoom < 0.28;
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing, !isSketch);
    PixelSurface surface(painter, type, isSketch);
    drawOn(surface, diagram, theme, type, visible);
    painter.restore();
}

} // namespace chartwright
