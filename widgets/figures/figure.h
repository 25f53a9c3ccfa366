// A figure turns a recorded run and a view state into a diagram.
#pragma once

#include "engine/deduction/results/item_names.h"
#include "engine/deduction/results/recording.h"
#include "widgets/diagram/diagram.h"
#include "widgets/diagram/layout/page.h"
#include "widgets/diagram/room.h"
#include "widgets/diagram/spacing.h"
#include "widgets/diagram/typesetter.h"
#include "widgets/figures/view_options.h"

#include <set>

namespace chartwright {

class Labels;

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

    /// The name of the node under the pointer, if it is hoverable.
    std::string hovered;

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
    Room room;
    /// For a file, where nothing can be clicked or hovered.
    bool isPrinted = false;
    /// The author's own labels.
    std::map<ItemId, std::string> renamed;
    /// The options as the user gave them. View::figureOf sets it.
    Options asked;
};

/// A figure is made once for a run and a room, lays out what the run will reach, and then draws any step
/// quickly. It lives on one thread, which in the window is not the GUI's. It may throw Error, whose message
/// is shown.
class Figure {
public:
    explicit Figure(Subject subject);
    Figure(const Figure&) = delete;
    Figure& operator=(const Figure&) = delete;
    virtual ~Figure();

    virtual Diagram draw(const ViewState& viewState) = 0;

    const Recording& recording() const { return *subject_.recording; }
    const Run& run() const { return recording().run(); }
    const Hypergraph& graph() const { return recording().graph(); }
    const Trace& trace() const { return recording().trace(); }
    const Options& options() const { return subject_.options; }
    Typesetter& type() const { return *subject_.type; }
    const Budget& budget() const { return subject_.budget; }

    const Subject& subject() const { return subject_; }
    const Room& room() const { return subject_.room; }
    Rung rung() const { return rung_; }
    bool isPrinted() const { return subject_.isPrinted; }
    /// False if the view offers `boxes`, and they are off. Unless they are asked for, they are off in print.
    bool hasBoxes() const;
    /// True if the user has set the option, which then stays as it is on every rung.
    bool isAsked(const OptionSpec& option) const { return subject_.asked.has(option); }
    /// The value of an option for something that Rung::abbreviated leaves out.
    bool shows(const FlagOption& option) const {
        return options()[option] && (rung_ < Rung::abbreviated || isAsked(option));
    }
    /// What has been left out in this way, such as "scores".
    std::vector<std::string> omissions() const;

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
    QSizeF boxFor(ItemId item, const Phrase& label) const { return boxFor(label, becomesBold(item)); }
    /// With the padding of the present rung.
    QSizeF boxFor(const Phrase& label, bool bold = false) const;

    /// The word of a sentence that begins at this position.
    Phrase wordAt(Vertex position) const;
    /// The item's label without marks, and with only the features that matter, unless `marks` is on.
    Phrase labelOf(ItemId item) const;
    /// The same for any text that names categories, such as a rule.
    Phrase shortened(const Phrase& text) const;
    /// True for a constituent that only binarisation has made, unless `marks` is on. Trees leave it out.
    bool isHelper(ItemId item) const;
    /// With those labels, and without the helpers.
    Tree treeOf(const Derivation& derivation) const;
    /// The label with the item's spans.
    Phrase nameWithSpans(ItemId item) const;
    /// The name, or only the label if spans are not shown.
    Phrase titleOf(ItemId item) const;
    /// A space and the score as a note. Empty if the run has no weights, or scores are not shown.
    Phrase scoreNote(double logScore) const;
    /// The same for the score of an item at a step.
    Phrase scoreNote(ItemId item, StepNo step) const;
    /// The widest of the notes that the item will have.
    Phrase widestScoreNote(ItemId item) const;

protected:
    /// Throws Error for an input, such as a graph, that has no positions.
    void requireSpans() const;
    void setMarksBest(bool marks) { marksBest_ = marks; }
    /// Calls `layOut` on each of the rungs in turn, until the size that it returns fits the room. It leaves
    /// Rung::natural also if that would fit only with small lettering. Returns false if no rung fits.
    bool descend(std::initializer_list<Rung> rungs, const std::function<QSizeF()>& layOut);
    void setRung(Rung rung) { rung_ = rung; }

private:
    Subject subject_;
    std::unique_ptr<Labels> labels_;
    Rung rung_ = Rung::natural;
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
