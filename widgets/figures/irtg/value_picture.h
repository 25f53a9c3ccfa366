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
    /// `isInput` numbers the positions in a string. A string is broken into lines of about `room`.
    ValuePicture(const Value& value, const Figure& figure, bool isInput, double room);

    /// Its top left corner is the origin.
    const Diagram& diagram() const { return diagram_; }
    /// False if the value is too large, and only a remark is drawn.
    bool isDrawn() const { return isDrawn_; }

    /// These change a node or an edge of the value, if it is drawn. A click on it selects `item`.
    void setNode(std::uint32_t node, Look look, ItemId item);
    void setEdge(std::uint32_t edge, Look look, ItemId item);
    /// Gives a part a look, and writes its source names on their nodes.
    void light(const Cover& cover, Look look);

private:
    void layOutString(const Value& value, bool isInput, double room);
    void layOutTreeValue(const Value& value);
    void layOutGraphValue(const Value& value, bool isInput, const Budget& budget);

    Typesetter* type_;
    /// The value's nodes come first among the diagram's, and likewise its edges among the links.
    Diagram diagram_;
    bool isDrawn_ = true;
};

/// The input of one pass of a run.
class InputPicture {
public:
    InputPicture(const Figure& figure, std::size_t pass, double room);

    const ValuePicture& plain() const { return picture_; }
    /// With the part of the selected item lit, or else those of the step's items and `part`.
    ValuePicture lit(const Snapshot& snapshot, Part part = noPart) const;
    /// The same, on a copy of plain() that has been changed.
    void light(ValuePicture& picture, const Snapshot& snapshot, Part part = noPart) const;

private:
    const IrtgRun* run_;
    std::size_t pass_;
    ValuePicture picture_;
};

/// "12 lookups tried, 7 found something", in a box that is wide enough for every step.
Node lookupCounter(const Figure& figure, StepNo step, QPointF corner);

} // namespace chartwright
