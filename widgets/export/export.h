// A diagram as a file. No exporter knows about parsing.
#pragma once

#include "widgets/diagram/diagram.h"

#include <QByteArray>

#include <filesystem>

namespace chartwright {

/// SVG or PNG, by the file's extension. Throws Error, and then leaves an existing file as it was.
void exportDiagram(const Diagram& diagram, const std::filesystem::path& path);

} // namespace chartwright
