// The one routine behind the screen, PNG, SVG and PDF: it turns a diagram into paths and lines of text.
#pragma once

#include "widgets/diagram/theme.h"
#include "widgets/diagram/typesetter.h"

#include <QPainterPath>

namespace chartwright {

/// A line of a label.
struct Lettering {
    const Phrase& phrase;
    QPointF left; ///< the left end of the line's middle
    double width;
    Align align;
    bool bold;
};

class Surface {
public:
    virtual ~Surface() = default;

    /// What follows, up to the next call, is one node or link. Layers come in rising order.
    virtual void beginPart(int /*layer*/) {}
    /// Filled and then stroked; a transparent colour means not at all.
    virtual void drawPath(const QPainterPath& path, const Ink& ink) = 0;
    virtual void drawText(const Lettering& line, const Ink& ink) = 0;
};

/// Draws those parts that touch `visible`.
void drawOn(Surface& surface, const Diagram& diagram, const Theme& theme, Typesetter& type,
            const QRectF& visible);

/// Cells lie at the back, then links, with those that matter most on top, then the other nodes.
int layerOf(const Node& node);
int layerOf(const Link& link);

/// The lengths of dash and gap; empty for a solid line.
std::vector<double> dashesOf(const Ink& ink);

} // namespace chartwright
