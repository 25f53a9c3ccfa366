// Every rule that the Bar-Hillel construction makes, under the rule that it is a copy of.
#include "widgets/figures/rule_listing.h"
#include "widgets/figures/snapshot.h"
#include "widgets/figures/view.h"

#include <algorithm>

namespace chartwright {
namespace {

class IntersectionFigure final : public Figure {
public:
    explicit IntersectionFigure(Subject subject) : Figure(std::move(subject)) {
        for (const ArcId arc : graph().arcs()) {
            budget().tick();
            if (graph().rule(arc) == none<RuleId>) {
                continue;
            }
            if (groups_.empty() || graph().rule(groups_.back().first) != graph().rule(arc)) {
                groups_.push_back({arc});
            }
            ++groups_.back().count;
            if (isUseful(arc)) {
                groups_.back().useful.push_back(arc);
            }
        }
    }

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        const auto added =
            snapshot.isUnderWay() ? trace().arcsAddedIn(snapshot.step()) : idRange<ArcId>(0, 0);
        const ArcId current = added.empty() ? none<ArcId> : added.front();
        const auto at = static_cast<std::size_t>(std::ranges::count_if(
            groups_, [&](const Group& group) { return !added.empty() && group.first <= current; }));
        const std::size_t first = (std::max<std::size_t>(at, 1) - 1) / pageSize * pageSize;
        LineColumns columns(rows);
        bool isFolded = groups_.size() > pageSize;
        for (const Group& group : groups_ | std::views::drop(first) | std::views::take(pageSize)) {
            isFolded = drawGroup(group, current, snapshot, columns) || isFolded;
        }
        Diagram diagram = std::move(columns).finish();
        diagram.isFolded = isFolded;
        diagram.notice =
            snapshot.step() >= trace().length() && recording().ending() == Recording::Ending::complete
                ? recording().narrate(trace().length()).sentence.text()
                : "A copy is faded until all its symbols are known to derive words.";
        return diagram;
    }

private:
    static constexpr std::size_t pageSize = 24;
    static constexpr std::size_t rows = 14;

    /// The copies of one rule, which are made one after the other.
    struct Group {
        ArcId first;
        std::size_t count = 0;
        std::vector<ArcId> useful;
    };

    bool isUseful(ArcId arc) const {
        const Forest& forest = recording().forest();
        return forest.isUseful(graph().head(arc)) &&
               std::ranges::binary_search(forest.arcsInto(graph().head(arc)), arc);
    }

    Node nodeOf(ArcId arc, ArcId current, const Snapshot& snapshot) const {
        const ItemId head = graph().head(arc);
        const Phrase line = indexedRule(*this, head, graph().tails(arc));
        const bool isProductive = std::ranges::all_of(
            graph().tails(arc), [&](ItemId tail) { return trace().finishedAt(tail) <= snapshot.step(); });
        const bool isReduced = snapshot.step() >= trace().length();
        const bool proves =
            trace().finishedAt(head) == snapshot.step() && trace().scoreAt(head, snapshot.step())->arc == arc;
        Node node = snapshot.node(head, line, {QPointF(), type().boxFor(line, true)});
        node.name = nodeName(arc);
        node.shape = Shape::text;
        node.look = {.tone = isProductive ? Tone::plain : Tone::ghost,
                     .accent = arc == current || proves ? Accent::current : Accent::none,
                     .faded = isReduced && isProductive && !isUseful(arc),
                     .best = isReduced && isUseful(arc),
                     .selected = node.look.selected};
        return node;
    }

    /// Returns whether copies are left out.
    bool drawGroup(const Group& group, ArcId current, const Snapshot& snapshot, LineColumns& columns) const {
        const std::string key = "copies-" + std::to_string(indexOf(group.first));
        const std::size_t room = 2 * rows * (1 + 2 * snapshot.timesOpened(key)) - 1;
        const auto all = idRange<ArcId>(indexOf(group.first), indexOf(group.first) + group.count);
        const std::size_t kept = group.count <= room ? group.count : room - rows - 2;
        std::set<ArcId> shown(group.useful.begin(),
                              group.useful.begin() +
                                  static_cast<std::ptrdiff_t>(std::min(kept, group.useful.size())));
        for (auto arc = all.begin(); shown.size() < kept; ++arc) {
            shown.insert(*arc);
        }
        const Phrase title = run().grammar().describe(graph().rule(group.first)) +
                             Phrase("  " + counted(group.count, "copy", "copies"), Face::note);
        columns.keepTogether(std::min(rows, kept + 1));
        columns.add({key, {QPointF(), type().boxFor(title)}, Shape::box, {Tone::finished}, {title}});
        for (const ArcId arc : shown) {
            columns.add(nodeOf(arc, current, snapshot), snapshot.isKnown(arc));
        }
        if (kept == group.count) {
            return false;
        }
        // The copy of this step has a line of its own, as wide as the last copy's.
        const bool isGuest = current >= group.first && current <= all.back() && !shown.contains(current);
        Node guest = nodeOf(isGuest ? current : all.back(), current, snapshot);
        guest.box.setWidth(std::max(guest.box.width(), nodeOf(all.back(), current, snapshot).box.width()));
        columns.add(std::move(guest), isGuest);
        columns.add(stub(type(), key, "+" + counted(group.count - kept, "more copy", "more copies")));
        return true;
    }

    std::vector<Group> groups_;
};

} // namespace

View intersectionView() {
    return {"New rules",
            "Every rule that the construction makes, useless or not",
            Place::work,
            {},
            makeFigure<IntersectionFigure>};
}

} // namespace chartwright
