// Asks how large a run may grow.
#pragma once

#include "engine/core/limits.h"

#include <optional>

class QWidget;

namespace chartwright {

/// Nothing if the user cancels.
std::optional<Limits> askForLimits(QWidget* parent, const Limits& present);

} // namespace chartwright
