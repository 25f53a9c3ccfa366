// The options that several views offer, or that the window and the export read.
#pragma once

#include "engine/core/options.h"

namespace chartwright {

// Figure and Snapshot obey these five.
inline const FlagOption weightsOption{"weights", "Scores", "Show the items' scores", true};
inline const FlagOption spansOption{"spans", "Spans", "Show spans as subscripts", true};
inline const FlagOption marksOption{"marks", "Whole labels",
                                    "Show the marks of binarisation and of parents, and all features"};
inline const FlagOption boxesOption{"boxes", "Boxes",
                                    "Draw a box round each item; in a file only if asked for", true};
inline const ListOption highlightOption{"highlight", "Highlight", "Items to accent, such as 'NP[2,4] PP'"};

inline const FlagOption dottedOption{"dotted", "Dotted items", "Show active edges too", true};
inline const WholeOption rankOption{"rank", "Parse", "Which parse to show; 1 is the best", 1};
inline const WholeOption againstOption{"against", "Parse on the left", "The parse to compare it with", 1};
inline const TextOption versusOption{
    "versus", "Versus",
    "What to compare with: an algorithm, options or both, such as 'earley lookahead=on' or "
    "'strategy=top-down'"};

// These narrow a large forest.
inline const ListOption rootOption{
    "root", "Only under", "Show only what lies under this item or span, such as 'VP[1,5]' or '[1,5]'"};
inline const ListOption collapseOption{"collapse", "Collapse",
                                       "Items to draw as triangles, such as 'NP[2,4] PP'"};
inline const WholeOption bestOption{"best", "Only the best", "Show only what is in the N best parses"};
inline const NumberOption posteriorOption{
    "posterior", "Posterior at least",
    "Leave out constituents that are less likely than this, given the input"};
inline const FlagOption usefulOption{"useful", "Only what is in a parse",
                                     "Leave out the items that are part of no parse"};

} // namespace chartwright
