#include "engine/diagnosis/ambiguity.h"

#include "engine/deduction/results/alternatives.h"
#include "engine/deduction/results/item_names.h"
#include "engine/forest/inside_outside.h"

namespace chartwright {
namespace {

/// Inside and outside under one weighing.
struct Shares {
    Shares(const Forest& forest, Weighing how, const Budget& budget)
        : weighing(how), in(inside(forest, budget, how)), out(outside(forest, in, budget, how)),
          total(totalWeight(forest, in, how)) {}

    std::optional<double> of(ItemId head, const Alternative& alternative) const {
        TotalWeight weight =
            out[head] * TotalWeight{weighing == Weighing::allOne ? 0 : alternative.logWeight};
        for (const ItemId child : alternative.children) {
            weight = weight * in[child];
        }
        return std::isfinite(total.log()) ? std::optional(std::exp(weight.log() - total.log()))
                                          : std::nullopt;
    }

    Weighing weighing;
    ItemWeights in;
    ItemWeights out;
    TotalWeight total;
};

/// Its features may be left out, if only one such constituent is in a parse.
ItemId constituentNamed(const Recording& recording, const std::string& name) {
    const Run& run = recording.run();
    for (const ItemId item : run.graph().items()) {
        if (run.kindOf(item) != ItemKind::partial && run.nameOf(item).text() == name) {
            return item;
        }
    }
    std::set<ItemId> alike =
        name.ends_with(']') ? itemsNamed(run, name, Unmatched::ignore) : std::set<ItemId>();
    if (alike.empty() || name.starts_with('[')) {
        throw Error("there is no item " + name + "; name one like NP[0,2]");
    }
    const ItemId any = *alike.begin();
    std::erase_if(alike, [&](ItemId item) { return !recording.forest().isUseful(item); });
    if (alike.size() > 1) {
        throw Error(name + " is in the parses with several sets of features; name one, such as " +
                    run.nameOf(*alike.begin()).text());
    }
    return alike.empty() ? any : *alike.begin();
}

using ArcSet = IdVector<ArcId, bool>;

IdVector<ItemId, bool> itemsAbove(const Recording& recording, const Forest& forest, const ArcSet& allowed,
                                  ItemId bottom) {
    IdVector<ItemId, bool> above(forest.graph().itemCount(), false);
    above[bottom] = forest.isUseful(bottom);
    for (std::vector<ItemId> open(above[bottom] ? 1 : 0, bottom); !open.empty();) {
        const ItemId item = takeLast(open);
        for (const ArcId arc : recording.arcsFrom(item)) {
            const ItemId head = forest.graph().head(arc);
            if (allowed[arc] && !above[head] && forest.isUseful(head) &&
                std::ranges::binary_search(forest.arcsInto(head), arc)) {
                above[head] = true;
                open.push_back(head);
            }
        }
    }
    return above;
}

/// From the goals down, an item either must have the required one under it, or is free because that is
/// elsewhere.
ArcSet requiring(const Recording& recording, const Forest& forest, const ArcSet& allowed, ItemId required,
                 const Budget& budget) {
    const Hypergraph& graph = forest.graph();
    const auto above = itemsAbove(recording, forest, allowed, required);
    ArcSet kept(graph.arcCount(), false);
    std::array seen{IdVector<ItemId, bool>(graph.itemCount(), false),
                    IdVector<ItemId, bool>(graph.itemCount(), false)};
    std::vector<std::pair<ItemId, bool>> open;
    const auto reach = [&](ItemId item, bool isBound) {
        isBound = isBound && item != required;
        if (auto& marks = seen.at(isBound ? 1 : 0); !marks[item]) {
            marks[item] = true;
            open.emplace_back(item, isBound);
        }
    };
    for (const Goal& goal : forest.goals()) {
        if (above[goal.item]) {
            reach(goal.item, true);
        }
    }
    while (!open.empty()) {
        const auto [item, isBound] = takeLast(open);
        for (const ArcId arc : forest.arcsInto(item)) {
            budget.tick();
            const auto tails = graph.tails(arc);
            const auto carriers =
                std::ranges::count_if(tails, [&](ItemId tail) -> bool { return above[tail]; });
            if (isBound && carriers == 0) {
                continue;
            }
            kept[arc] = true;
            for (const ItemId tail : tails) {
                reach(tail, isBound && carriers == 1 && above[tail]);
            }
        }
    }
    return kept;
}

/// Leaves the item, and the partial items under it, only the arcs of the alternative with these children.
void keepOnly(const Recording& recording, ItemId item, const std::vector<std::string>& children,
              ArcSet& allowed, const Budget& budget) {
    const Run& run = recording.run();
    const Forest& forest = recording.forest();
    const auto alternatives = forest.isUseful(item)
                                  ? alternativesOf(run, forest, recording.best(), item, 100'000, budget)
                                  : std::vector<Alternative>();
    std::vector<ArcId> chosen;
    for (const Alternative& alternative : alternatives) {
        if (std::ranges::equal(alternative.children, children, {},
                               [&](ItemId child) { return run.nameOf(child).text(); })) {
            chosen.insert(chosen.end(), alternative.arcs.begin(), alternative.arcs.end());
        }
    }
    if (chosen.empty()) {
        throw Error(run.nameOf(item).text() + " cannot be built from " + joined(children, " "));
    }
    for (const ArcId arc : chosen) {
        for (const ArcId rival : forest.arcsInto(run.graph().head(arc))) {
            allowed[rival] = allowed[rival] && std::ranges::count(chosen, rival) > 0;
        }
    }
}

} // namespace

std::vector<ChoicePoint> choicePoints(const Recording& recording, std::size_t most, const Budget& budget) {
    constexpr std::size_t mostRivals = 8;
    const Run& run = recording.run();
    const Forest& forest = recording.forest();
    // Where items have no spans, the forest's own order is from small to large.
    std::vector<std::pair<Vertex, ItemId>> bySize;
    for (const ItemId item : forest.components().nodes()) {
        if (run.kindOf(item) == ItemKind::constituent) {
            Vertex& size = bySize.emplace_back(0, item).first;
            for (const Span span : run.spansOf(item)) {
                size += std::max(span.start, span.end) - span.start;
            }
        }
    }
    std::ranges::stable_sort(bySize, {}, &std::pair<Vertex, ItemId>::first);

    const Shares parses(forest, Weighing::allOne, budget);
    const Shares weights(forest, Weighing::asGiven, budget);
    const bool hasProbabilities = run.isWeighted() && run.scoring() == Scoring::probability;
    std::vector<ChoicePoint> points;
    for (auto entry = bySize.begin(); entry != bySize.end() && points.size() < most; ++entry) {
        const ItemId item = entry->second;
        const auto alternatives = alternativesOf(run, forest, recording.best(), item, mostRivals, budget);
        if (alternatives.size() < 2) {
            continue;
        }
        ChoicePoint& point = points.emplace_back(ChoicePoint{
            item, {}, countAlternatives(run, forest, item) - static_cast<double>(alternatives.size())});
        for (const Alternative& alternative : alternatives) {
            const auto rules = run.rulesOf(alternative.arcs.front());
            point.rivals.push_back({alternative.children, rules.empty() ? none<RuleId> : rules.front(),
                                    parses.of(item, alternative),
                                    hasProbabilities ? weights.of(item, alternative) : std::nullopt});
        }
    }
    return points;
}

Phrase describeChoice(const Run& run, const ChoicePoint& point) {
    return run.nameOf(point.item) + " can be built in " +
           formatNumber(static_cast<double>(point.rivals.size()) + point.unlisted, 6) + " ways:";
}

Phrase describeRival(const Run& run, const ChoicePoint& point, const Rival& rival) {
    // In a context-free rule the children's labels are the right side.
    const bool namesRule = rival.rule != none<RuleId> &&
                           (rival.children.empty() || run.grammar().formalism() != Formalism::contextFree);
    Phrase text = namesRule ? run.grammar().describe(rival.rule) + (rival.children.empty() ? "" : " from")
                            : run.labelOf(point.item) + " →";
    for (const ItemId child : rival.children) {
        text += " " + run.nameOf(child);
    }
    const auto percent = [](double share) { return formatNumber(100 * share, share < 0.1 ? 2 : 3) + "%"; };
    std::vector<std::string> shares;
    if (rival.shareOfParses) {
        shares.push_back(percent(*rival.shareOfParses) + " of the parses");
    }
    if (rival.shareOfWeight) {
        shares.push_back(percent(*rival.shareOfWeight) + " of the probability");
    }
    return text + Phrase(shares.empty() ? "" : ": " + joined(shares, ", "), Face::note);
}

Constraint choosing(const Run& run, const ChoicePoint& point, const Rival& rival) {
    const auto nameOf = [&](ItemId item) { return run.nameOf(item).text(); };
    return {Constraint::choose, nameOf(point.item), vectorOf(rival.children, nameOf)};
}

Forest::ArcFilter allowedArcs(const Recording& recording, const std::vector<Constraint>& constraints,
                              const Budget& budget) {
    const Hypergraph& graph = recording.graph();
    ArcSet allowed(graph.arcCount(), true);
    for (const Constraint& constraint : constraints) {
        const ItemId item = constituentNamed(recording, constraint.item);
        if (constraint.kind == Constraint::ban) {
            for (const ArcId arc : recording.forest().arcsInto(item)) {
                allowed[arc] = false;
            }
            continue;
        }
        if (constraint.kind == Constraint::choose) {
            keepOnly(recording, item, constraint.children, allowed, budget);
        }
        const Forest forest(graph, graph.goals(), [&](ArcId arc) -> bool { return allowed[arc]; }, budget);
        allowed = requiring(recording, forest, allowed, item, budget);
    }
    return [kept = std::move(allowed)](ArcId arc) -> bool { return kept[arc]; };
}

} // namespace chartwright
