// An author's edits, applied to whatever layout a figure has now.
#pragma once

#include "engine/workspace/saved_figure.h"
#include "widgets/figures/figure.h"

namespace chartwright {

/// What edits call the parts of a diagram: an item by its name, another node by its label, a line by its
/// ends. The second of the same name has " #2" after it.
struct PartNames {
    std::vector<std::string> nodes;
    std::vector<std::string> links;
};

class Tidying {
public:
    /// The recording must outlive it.
    Tidying(const Recording& recording, std::vector<Edit> edits);

    /// Adds what the layout has to make room for: the labels, and the triangles if the view can draw them.
    void prepare(Subject& subject, bool canCollapse);
    /// Does the rest. It also gives each line the nodes at its ends.
    PartNames apply(Diagram& diagram, Typesetter& type);
    /// The edits that have found nothing to change so far.
    std::vector<Edit> unused() const;

private:
    void accentParse(Diagram& diagram, std::size_t edit);

    const Recording& recording_;
    std::vector<Edit> edits_;
    std::vector<bool> isUsed_;
    Room room_;
};

Edit accentOfParse(const Recording& recording, const Derivation& parse, std::string title);
/// What PartNames calls the note on a node begins so.
inline const std::string noteNamePrefix = "the note on ";
/// "move NP[2,4]"
std::string describe(const Edit& edit);

} // namespace chartwright
