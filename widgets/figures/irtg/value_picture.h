// Strings, trees and graphs as pictures in which a part can be lit.
#pragma once

#include "engine/parsers/irtg/intersection/irtg_run.h"
#include "widgets/figures/snapshot.h"

namespace chartwright {

inline Node tooLargeRemark(Typesetter& type, std::size_t nodes) {
    return captionAt(type, {}, counted(nodes, "node") + ": too large to draw", Tone::quiet);
}

class ValuePicture {
public:
    /// A click on a triangle opens this stub.
    static constexpr const char* wholeKey = "whole";

    /// `isInput` numbers the positions in a string. For its room a string is broken into lines, a tree is
    /// folded, and a graph is turned, and with `foldsGraph` cut down to the nodes near its root. What is
    /// still too large is left to shown().
    ValuePicture(const Value& value, const Figure& figure, bool isInput, Room room, bool foldsGraph = false);

    /// Its top left corner is the origin.
    const Diagram& diagram() const { return diagram_; }
    /// As much of that as the room holds, around what is lit. A string of up to 25 words is always whole.
    Diagram shown() const;
    QSizeF shownSize() const { return window_; }
    bool isString() const { return isString_; }
    /// False if the value is too large, and only a remark is drawn.
    bool isDrawn() const { return isDrawn_; }

    /// These change a node or an edge of the value, if it is drawn. A click on it selects `item`.
    void setNode(std::uint32_t node, Look look, ItemId item);
    void setEdge(std::uint32_t edge, Look look, ItemId item);
    /// Gives a part a look, and writes its source names on their nodes.
    void light(const Cover& cover, Look look);

private:
    static constexpr double lineHeight = 28;

    void layOutString(const Value& value, bool isInput, double width, bool isTight);
    void layOutTreeValue(const Value& value, Room room, const Budget& budget);
    void foldGraph(const Value& value, bool isInput, Room room, const Budget& budget);
    /// The nodes that are not shown become one stub.
    void layOutGraphValue(const Value& value, std::span<const std::uint32_t> shown, bool isInput, Room room,
                          const Budget& budget);

    Typesetter* type_;
    Diagram diagram_;
    /// For each node of the value, the diagram's node that shows it or has it folded under it.
    std::vector<std::size_t> places_;
    std::vector<bool> isHidden_;
    /// For each edge, its link or noNode.
    std::vector<std::size_t> edgePlaces_;
    QSizeF window_;
    bool isString_;
    bool isDrawn_ = true;
};

/// The input of one pass of a run.
class InputPicture {
public:
    InputPicture(const Figure& figure, std::size_t pass, Room room, bool foldsGraph = false);

    const ValuePicture& plain() const { return picture_; }
    /// What is shown of it, with the part of the selected item lit, or else those of the step's items and
    /// `part`.
    Diagram lit(const Snapshot& snapshot, Part part = noPart) const;
    /// Lights the same on a copy of plain() that has been changed.
    void light(ValuePicture& picture, const Snapshot& snapshot, Part part = noPart) const;

private:
    const IrtgRun* run_;
    std::size_t pass_;
    ValuePicture picture_;
};

/// False if an input is a lattice, a tree or a graph.
bool readsStrings(const IrtgRun& run);

/// The input of each pass for a view of this size. Strings stand over the rest of it, and a tree or a graph
/// at its side, unless the room is narrow.
struct InputPictures {
    InputPictures(const Figure& figure, Room room);

    std::vector<InputPicture> passes;
    bool standAbove = true;
    /// Holds each of them.
    QSizeF size{0, 0};
};

/// "12 lookups tried, 7 found something", in a box that is wide enough for every step.
Node lookupCounter(const Figure& figure, StepNo step, QPointF corner);

} // namespace chartwright
