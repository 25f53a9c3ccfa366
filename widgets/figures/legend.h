// What the looks mean, drawn as the views draw them.
#pragma once

#include "widgets/diagram/diagram.h"
#include "widgets/diagram/typesetter.h"

namespace chartwright {

Diagram drawLegend(Typesetter& type);

} // namespace chartwright
