// A figure as its author has set it up and tidied it.
#pragma once

#include "engine/diagnosis/ambiguity.h"

namespace chartwright {

/// One change by hand. It names what it changes, and never a place, so it outlives the layout.
struct Edit {
    enum Kind { collapse, hide, accent, rename, move, bend, note, parse };
    Kind kind = accent;
    /// The name of an item, as in `NP[2,4]`, or else of a node or line. For `parse`, only a title.
    std::string target;
    /// The label or the note. For `parse`, a line for each branch: the parent's name, a tab, the child's.
    std::string text;
    /// For `move` and `bend`: how far from where the layout puts it, in the diagram's units.
    double right = 0;
    double down = 0;
    bool operator==(const Edit&) const = default;
};

/// With the workspace's grammar, it decides the file.
struct SavedFigure {
    /// Without one it only holds the edits of its view.
    std::string name;
    std::string view;
    std::vector<Edit> edits;

    std::optional<Input> input;
    std::string algorithm;
    Options options;
    std::vector<Constraint> constraints;
    Options viewOptions;
    /// A file's extension, without the dot.
    std::string format;
    Options exportOptions;
};

/// The figure's name as that of a file in the present folder, whatever it has in it.
std::string fileNameOf(const SavedFigure& figure);

} // namespace chartwright
