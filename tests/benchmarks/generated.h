// Seeded stand-ins for the benchmarks' grammars and inputs, of about the same size and shape.
#pragma once

#include <optional>
#include <string>

namespace chartwright {

/// The content of a file of the data folder, by its name there. Nothing if there is no stand-in for it.
std::optional<std::string> generatedFile(const std::string& name);

} // namespace chartwright
