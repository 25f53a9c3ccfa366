// What an author should know about a figure, with advice that has been tried.
#pragma once

#include "app/session/export/export_job.h"

namespace chartwright {

/// "; --no-spans gives 7.5 pt", or nothing. It names the options that make the figure whole, or its lettering
/// large enough. If none does that for the lettering, it names the one that gains most, if that is a point or
/// more. `now` is null if the figure is too large to print.
std::string adviceOn(const ExportJob& job, const Proof* now, const Budget& budget);

std::vector<std::string> warningsAbout(const ExportJob& job, const Proof& proof, const Budget& budget = {});

} // namespace chartwright
