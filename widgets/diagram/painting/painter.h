// Draws a diagram in pixels.
#pragma once

#include "widgets/diagram/theme.h"
#include "widgets/diagram/typesetter.h"

class QPainter;

namespace chartwright {

/// Only what touches `visible` is drawn. Far below reading size, lettering and fine strokes are left out.
void paintDiagram(QPainter& painter, const Diagram& diagram, const Theme& theme, Typesetter& type,
                  const QRectF& visible, double zoom = 1);

} // namespace chartwright
