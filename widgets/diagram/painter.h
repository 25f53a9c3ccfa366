// Draws a diagram: the one routine behind the screen, PNG, SVG and PDF.
#pragma once

#include "widgets/diagram/theme.h"
#include "widgets/diagram/typesetter.h"

class QPainter;

namespace chartwright {

/// Only what touches `visible` is drawn. Far below reading size, lettering and fine strokes are left out.
void paintDiagram(QPainter& painter, const Diagram& diagram, const Theme& theme, Typesetter& type,
                  const QRectF& visible, double zoom = 1);

/// Links in the order of drawing: those that matter most come last, and lie on top.
std::vector<const Link*> linksBackToFront(const Diagram& diagram);

} // namespace chartwright
