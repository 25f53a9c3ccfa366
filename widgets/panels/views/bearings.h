// What helps to find one's way in a diagram that is larger than its pane.
#pragma once

#include "widgets/diagram/theme.h"

class QPainter;

namespace chartwright {

/// A strip along the top or the bottom of `visible`, with the words that lie beyond that edge, in the
/// diagram's units. It is empty if they are in sight.
Diagram pinnedWords(const Diagram& diagram, const QRectF& visible);

/// Where the small map of a scene stands in a viewport, in pixels.
QRectF mapFrame(const QRectF& scene, QSizeF viewport);
void paintMap(QPainter& painter, const Diagram& diagram, const Theme& theme, const QRectF& scene,
              const QRectF& visible, const QRectF& frame);

} // namespace chartwright
