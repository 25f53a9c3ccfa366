// What the subcommands that draw have in common.
#pragma once

#include "app/cli/arguments/command.h"

#include <memory>

class QApplication;

namespace chartwright {

bool hasDisplay();

/// Qt needs this before any text is measured. Without `onScreen` it needs no display.
std::unique_ptr<QApplication> startGraphics(bool onScreen);

/// The options of all views.
OptionGroup viewOptions();
Options givenViewOptions(const Arguments& arguments);

} // namespace chartwright
