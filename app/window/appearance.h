// The widgets' style and colours.
#pragma once

#include "engine/core/options.h"

namespace chartwright {

const OptionSpec& colourSchemeOption();

/// "light", "dark", or "system" for whichever the desktop had at the start. Needs a QApplication.
void applyColourScheme(const std::string& scheme);
std::string colourScheme();

/// For the next time that the program starts.
void rememberColourScheme();
std::string rememberedColourScheme();

} // namespace chartwright
