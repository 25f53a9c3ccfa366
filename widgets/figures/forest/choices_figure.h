// The forest in the style `choices`: one tree, with a switch at each node that has rivals.
#pragma once

#include "widgets/figures/figure.h"

namespace chartwright {

std::unique_ptr<Figure> makeChoicesFigure(Subject subject);

} // namespace chartwright
