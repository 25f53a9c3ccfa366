// The SVG elements of a sheet, for the SVG and HTML writers.
#pragma once

#include "widgets/export/sheet.h"

namespace chartwright {

/// An svg element with all frames in it. A part that is not in every frame lists its own in `data-frames`.
std::string svgElement(const Sheet& sheet, Typesetter& type);

} // namespace chartwright
