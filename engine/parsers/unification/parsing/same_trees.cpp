#include "engine/parsers/unification/parsing/same_trees.h"

#include "engine/forest/forest.h"
#include "engine/parsers/unification/structures/evaluation.h"

#include <algorithm>

namespace chartwright::unification {
namespace {

class SameTreeMender {
public:
    SameTreeMender(const UnificationRun& run, const Budget& budget)
        : run_(run), graph_(run.graph()), forest_(graph_, budget), budget_(budget) {}

    /// Each item is mended on its own, on the assumption that its premises are. Only arcs that end in the
    /// same child can overlap, and there is seldom more than one of those.
    Mending mend() && {
        std::vector<ArcId> arcs;
        for (const ItemId item : forest_.components().nodes()) {
            if (const Role role = run_.item(item).role; role != Role::active && role != Role::constituent) {
                continue;
            }
            arcs.assign(forest_.arcsInto(item).begin(), forest_.arcsInto(item).end());
            std::ranges::sort(arcs, {}, [this](ArcId arc) { return std::pair(lastChildOf(arc), arc); });
            for (auto first = arcs.begin(); first != arcs.end();) {
                const auto last = std::find_if(
                    first, arcs.end(), [&](ArcId arc) { return lastChildOf(arc) != lastChildOf(*first); });
                if (last - first > 1) {
                    mendRivals({first, last});
                }
                first = last;
            }
        }
        return std::move(mending_);
    }

private:
    using Children = std::vector<ItemId>;

    bool isChild(ItemId item) const { return run_.item(item).role != Role::active; }

    ItemId lastChildOf(ArcId arc) const {
        const auto tails = graph_.tails(arc);
        return !tails.empty() && isChild(tails.back()) ? tails.back() : none<ItemId>;
    }

    /// Each is from right to left.
    std::set<Children> sequencesOf(ArcId top) const {
        std::set<Children> sequences;
        for (std::vector<std::pair<ArcId, Children>> open{{top, {}}}; !open.empty();) {
            budget_.tick(4 * (sequences.size() + open.size()), 0);
            auto [arc, children] = takeLast(open);
            const auto tails = graph_.tails(arc);
            if (const ItemId child = lastChildOf(arc); child != none<ItemId>) {
                children.push_back(child);
            }
            if (tails.empty() || isChild(tails.front())) {
                sequences.insert(std::move(children));
                continue;
            }
            for (const ArcId before : forest_.arcsInto(tails.front())) {
                open.emplace_back(before, children);
            }
        }
        return sequences;
    }

    /// The rule as it is written, with the values that the children give its variables.
    Dag instanceOf(RuleId rule, const Children& children) const {
        const Dag& pattern = run_.task().patterns->patternOf(rule).dag;
        Unifier heap(run_.signature().types.get());
        heap.load(pattern);
        const Address twin = heap.load(pattern);
        const std::vector<Address> roots = rootsOf(pattern);
        auto pairs = vectorOf(roots, [](Address root) { return std::pair(root, root); });
        for (const Address at : counterparts(pattern, pattern, std::move(pairs))) {
            if (at != nowhere && pattern.kindAt(at) == Kind::variable) {
                heap.forward(at, twin + at);
            }
        }
        auto child = children.rbegin();
        std::uint32_t root = 0;
        for (const SymbolId symbol : run_.task().backbone.rule(rule).rhs) {
            if (const DagId label = run_.item(*child++).own; run_.task().hasStructure(symbol)) {
                heap.unify(Heap::rootOf(twin, ++root), Heap::rootOf(heap.load(run_.dag(label))));
            }
        }
        for (const Address each : roots) {
            evaluate(heap, each, run_.signature());
        }
        return heap.extract(roots);
    }

    /// The rules of an LFG are only the ways through the user's.
    bool areAlike(RuleId a, RuleId b, const Children& children) const {
        return a == b || run_.signature().notation() == Notation::lfg ||
               instanceOf(a, children) == instanceOf(b, children);
    }

    void mendRivals(std::span<const ArcId> rivals) {
        std::map<Children, std::vector<RuleId>> seen;
        for (const ArcId arc : rivals) {
            const RuleId rule = graph_.rule(arc);
            std::set<Children> own = sequencesOf(arc);
            const auto isRepeated = [&](const Children& children) {
                return std::ranges::any_of(seen[children],
                                           [&](RuleId other) { return areAlike(rule, other, children); });
            };
            const bool repeats = std::erase_if(own, isRepeated) > 0;
            mending_.retracted.insert(mending_.retracted.end(), repeats ? 1 : 0, arc);
            for (const Children& children : own) {
                seen[children].push_back(rule);
                if (repeats) {
                    mending_.added.push_back({graph_.head(arc), {children.rbegin(), children.rend()}, rule});
                }
            }
        }
    }

    const UnificationRun& run_;
    const Hypergraph& graph_;
    Forest forest_;
    const Budget& budget_;
    Mending mending_;
};

} // namespace

Mending mendSameTrees(const UnificationRun& run, const Budget& budget) {
    return run.graph().goals().empty() ? Mending() : SameTreeMender(run, budget).mend();
}

} // namespace chartwright::unification
