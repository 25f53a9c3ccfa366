// The engine's messages and help texts name flags of the command line. The window names its controls.
#pragma once

#include "engine/core/options.h"

#include <QString>

namespace chartwright {

/// An option of an algorithm, of a view or of `others` goes by its title. Advice to use a flag that is no
/// such option gives way to what can be done in the window. Anything else, such as a word of the user's,
/// stays.
QString inWindowTerms(QString message, std::span<const OptionSpec> others = {});

} // namespace chartwright
