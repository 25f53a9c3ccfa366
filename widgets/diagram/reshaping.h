// Changes to a diagram that has been laid out.
#pragma once

#include "widgets/diagram/diagram.h"
#include "widgets/diagram/room.h"
#include "widgets/diagram/typesetter.h"

namespace chartwright {

/// Gives the lines of a drawing the nodes at which they end, so that they can follow those.
void findEnds(Diagram& diagram);
/// Its lines follow, and so do a triangle and its words.
void moveNode(Diagram& diagram, std::size_t node, QPointF offset);
/// Its middle moves, and its ends stay.
void bendLink(Diagram& diagram, std::size_t link, QPointF offset);

/// In the nearest place that is free, and by preference within the room. It is not added yet.
Node noteBeside(const Diagram& diagram, std::size_t subject, const std::string& text, Typesetter& type,
                const Room& room);
void addPointer(Diagram& diagram, std::size_t note, std::size_t subject);

} // namespace chartwright
