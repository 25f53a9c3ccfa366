// A stack that is too large for its room: the positions and words, with the links that matter at a step.
#pragma once

#include "widgets/figures/glr/stack_sketch.h"
#include "widgets/figures/snapshot.h"

namespace chartwright {

/// A state's number, in a circle that is wide enough for any.
QSizeF stateSizeIn(const Figure& figure, QSizeF least);
/// An item as a link shows it: a word of a sentence has no span.
Phrase linkLabelOf(const Figure& figure, ItemId item);

/// The columns hold still. Under way they hold the stack that the step works on, and then other stacks that
/// end at its position. At the end they hold the links of the best parse, from the root down.
/// What one step shares with the step drawn before it keeps its place.
class FoldedStack {
public:
    /// The figure must outlive it. `range` has the first and the last position to show.
    FoldedStack(const Figure& figure, Span range);

    /// Adds the columns and words to the diagram, and returns what is to be drawn in them.
    StackPicture draw(const Snapshot& snapshot, const GlrRun::Activity& activity, Diagram& diagram);

private:
    void findBestLinks();
    /// Dense lanes suit long links, which have their labels on their lines.
    void layOutColumns(Vertex first, bool hasDenseLanes);
    void layOutWords();
    void drawColumns(const Snapshot& snapshot, const StackSketch& sketch, Diagram& diagram) const;

    std::span<const StackNodeId> nodesKnown(Vertex at, StepNo step) const;
    /// The link by which a node came to be.
    Stack::Link firstLinkOf(StackNodeId node) const;
    /// The link that carries an item down to a node. Its step is `never` if there is none.
    Stack::Link linkOver(StackNodeId lower, ItemId item) const;

    bool place(const Stack::Link& link, StackSketch::Label need, StackSketch& sketch) const;
    /// Places the links under a node, as far down as the stack is not placed yet.
    bool placeUnder(StackNodeId node, StackSketch& sketch) const;
    /// The link with a stack under it, or nothing.
    bool placeWithStack(const Stack::Link& link, StackSketch& sketch) const;
    /// Returns how many links of the step itself have found no room.
    std::size_t placeActivity(const GlrRun::Activity& activity, StepNo step, StackSketch& sketch) const;
    void placeOthers(Vertex at, StepNo step, std::size_t most, StackSketch& sketch) const;
    void placeBestParse(StackSketch& sketch) const;

    const Figure& figure_;
    const GlrRun& glr_;
    const Stack& stack_;
    Span range_;
    Vertex vertices_; ///< in the range
    QSizeF frame_;
    Vertex pageSize_;
    Tree best_;
    std::vector<Stack::Link> bestLinks_; ///< by the nodes of the tree
    StackSketch::Grid grid_;
    /// Above the grid's area.
    std::vector<Node> words_;
    double top_ = 0;
    /// What a column has at least.
    double pitch_ = 0;
    /// The row under the positions; 0 if there is no room for it.
    double stubRoom_ = 0;

    struct Drawn {
        StepNo step;
        /// The first column, and the clicks on stubs. Where these differ, it is another picture.
        std::pair<Vertex, std::size_t> page;
        StackSketch sketch;
    };
    /// The last two steps under way. Drawing the last again gives the same picture.
    std::optional<Drawn> last_;
    std::optional<Drawn> before_;
};

} // namespace chartwright
