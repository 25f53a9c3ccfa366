// Workspaces: all that is needed to show a colleague what was on screen.
#pragma once

#include "engine/diagnosis/breakpoints.h"
#include "engine/workspace/saved_figure.h"

#include <filesystem>

namespace chartwright {

struct Workspace {
    std::string grammarName;
    std::string grammarText;
    std::optional<Input> input;
    /// The sentences that were typed before.
    std::vector<std::string> history;
    std::string suite;

    std::string algorithm;
    Options options;
    StepNo step = 0;
    /// An item's name.
    std::string selection;
    Breakpoints breakpoints;
    std::vector<Constraint> constraints;
    /// The window's own: its tabs, sizes, zooms and the views' options.
    std::map<std::string, std::string> layout;
    std::vector<SavedFigure> figures;
};

/// A line "Chartwright workspace VERSION LENGTH CRC32", then a Boost.Serialization text archive of that
/// length. Without figures it has version 1, which release 1.0 opens.
std::string writeWorkspace(const Workspace& workspace);
/// Throws Error if the bytes are no workspace, are damaged, or are of a later version.
Workspace readWorkspace(std::string_view bytes);

bool isWorkspaceFileName(const std::filesystem::path& path);
/// Throws Error, naming the file.
Workspace readWorkspaceFile(const std::filesystem::path& path);

} // namespace chartwright
