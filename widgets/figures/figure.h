// A figure turns a recorded run and a view state into a diagram.
#pragma once

#include "engine/deduction/results/item_names.h"
#include "engine/deduction/results/recording.h"
#include "widgets/diagram/diagram.h"
#include "widgets/diagram/layout/page.h"
#include "widgets/diagram/spacing.h"
#include "widgets/diagram/typesetter.h"
#include "widgets/figures/view_options.h"

#include <set>

namespace chartwright {

/// What changes from one drawing of a figure to the next.
struct ViewState {
    StepNo step = 0;
    ItemId selected = none<ItemId>;
    /// How often each stub has been clicked, by Node::opens.
    std::map<std::string, std::size_t> opened;
    /// The room that a panel has.
    double width = 340;
    /// The items that get a badge; may be null.
    std::shared_ptr<const IdVector<ItemId, bool>> marked;

    std::size_t timesOpened(const std::string& stub) const { return valueOr(opened, stub, 0); }
};

/// What a figure is made from.
struct Subject {
    std::shared_ptr<const Recording> recording;
    /// Resolved against the view's options.
    Options options;
    /// Outlives the figure.
    Typesetter* type;
    Budget budget;
};

/// A figure is made once for a run, lays out what the run will reach, and then draws any step quickly. It
/// lives on one thread, which in the window is not the GUI's. It may throw Error, whose message is shown.
class Figure {
public:
    explicit Figure(Subject subject);
    Figure(const Figure&) = delete;
    Figure& operator=(const Figure&) = delete;
    virtual ~Figure() = default;

    virtual Diagram draw(const ViewState& viewState) = 0;

    const Recording& recording() const { return *subject_.recording; }
    const Run& run() const { return recording().run(); }
    const Hypergraph& graph() const { return recording().graph(); }
    const Trace& trace() const { return recording().trace(); }
    const Options& options() const { return subject_.options; }
    Typesetter& type() const { return *subject_.type; }
    const Budget& budget() const { return subject_.budget; }

    /// For a view that belongs to one kind of run. Throws Error if this is another.
    template <class SomeRun>
    const SomeRun& runAs() const {
        const auto* own = dynamic_cast<const SomeRun*>(&run());
        if (own == nullptr) {
            throw Error("this algorithm does not have this view");
        }
        return *own;
    }

    /// True if the item ends up bold, as part of a best parse that is more than an arbitrary pick.
    bool becomesBold(ItemId item) const { return marksBest_ && recording().isInBestParse(item); }
    /// True if the option `highlight` names the item.
    bool isHighlighted(ItemId item) const { return highlighted_.contains(item); }
    /// The box for an item's label, wide enough at every step.
    QSizeF boxFor(ItemId item, const Phrase& label) const { return type().boxFor(label, becomesBold(item)); }

    /// The word of a sentence that begins at this position.
    Phrase wordAt(Vertex position) const;
    /// The item's name, without its spans if the option `spans` is off.
    Phrase titleOf(ItemId item) const;
    /// A space and the score as a note. Empty if the run has no weights, or the option `weights` is off.
    Phrase scoreNote(double logScore) const;
    /// The same for the score of an item at a step.
    Phrase scoreNote(ItemId item, StepNo step) const;
    /// The widest of the notes that the item will have.
    Phrase widestScoreNote(ItemId item) const;

protected:
    /// Throws Error for an input, such as a graph, that has no positions.
    void requireSpans() const;
    void setMarksBest(bool marks) { marksBest_ = marks; }

private:
    Subject subject_;
    bool marksBest_;
    std::set<ItemId> highlighted_;
};

/// For Node::name.
std::string nodeName(ItemId item);
std::string nodeName(ArcId arc);

/// One line, with its top left corner at a point.
Node captionAt(Typesetter& type, QPointF corner, const Phrase& text, Tone tone = Tone::plain);

/// One line in a box of its size, with no place yet.
Node labelled(Typesetter& type, std::string name, const Phrase& text, Look look = {},
              Shape shape = Shape::text);
/// The same with its middle at a point.
Node captionAround(Typesetter& type, std::string name, QPointF centre, const Phrase& text,
                   Tone tone = Tone::plain);
/// The box of a line without the padding above and below it.
QSizeF flatBoxFor(Typesetter& type, const Phrase& text);
/// The line under the heading of a column.
Link headingRule(double left, double right, double top);

/// "+37" or "+12k", for where there is little room.
std::string briefSurplus(std::size_t count);

/// "+37 more"; a click counts up ViewState::opened[key].
Node stub(Typesetter& type, const std::string& key, const std::string& text, QPointF corner = {});

} // namespace chartwright
