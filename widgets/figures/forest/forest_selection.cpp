#include "widgets/figures/forest/forest_selection.h"

#include "engine/deduction/results/fragments.h"
#include "engine/forest/inside_outside.h"
#include "widgets/figures/forest/chosen_parse.h"

#include <algorithm>

namespace chartwright {

std::vector<ItemId> namedRoots(const Figure& figure) {
    const Forest& forest = figure.recording().forest();
    const auto named = itemsNamed(figure.run(), figure.options()[rootOption]);
    const bool anyIsUseful = std::ranges::any_of(named, [&](ItemId item) { return forest.isUseful(item); });
    std::map<Spans, ItemId> tops;
    for (const ItemId item : named) {
        if (!anyIsUseful || forest.isUseful(item)) {
            tops[figure.run().spansOf(item)] = item;
        }
    }
    return vectorOf(tops | std::views::values, std::identity());
}

ForestSelection::ForestSelection(const Figure& figure, ItemId root)
    : figure_(&figure), collapsed_(itemsNamed(figure.run(), figure.options()[collapseOption])) {
    const Forest& whole = figure.recording().forest();
    std::vector<ItemId> items = root == none<ItemId> ? namedRoots(figure) : std::vector{root};
    if (root != none<ItemId>) {
        notice_ =
            "Under the selected item" + std::string(whole.isUseful(root) ? "." : ", which is in no parse.");
    } else if (items.empty() && whole.empty()) {
        items = fewestFragments(figure.run());
        notice_ = describePieces(items);
        showsPieces_ = true;
    } else if (items.empty()) {
        roots_.assign(whole.goals().begin(), whole.goals().end());
        hasRivalRoots_ = true;
    }
    for (const ItemId item : items) {
        roots_.push_back({item});
    }
    if (!std::ranges::all_of(items, [&](ItemId item) { return whole.isUseful(item); })) {
        ownForest_.emplace(figure.graph(), roots_, Forest::ArcFilter(), figure.budget());
        ownBest_.emplace(*ownForest_, figure.budget());
    }
    if (figure.options()[bestOption] > 0 || figure.options()[posteriorOption] > 0) {
        narrow();
    }
}

void ForestSelection::narrow() {
    const Run& run = figure_->run();
    const Budget& budget = figure_->budget();
    const Forest wide(run.graph(), roots_, {}, budget);
    if (!best().isDefined()) {
        throw Error(describeGainingCycle(run, best().gainingCycle()));
    }
    // The best parse always stays, so that there is something to draw.
    const std::size_t count = figure_->options()[bestOption];
    std::set<ArcId> inBestParses;
    NBest nbest(wide, best());
    for (std::size_t rank = 0; rank < std::max<std::size_t>(count, 1); ++rank) {
        const auto derivation = nbest.at(rank, budget);
        if (!derivation) {
            break;
        }
        ParseWays parse{derivation->nodes[0].item, {}, derivation->logScore};
        std::vector<Alternative*> owners;
        for (const Derivation::Node& node : derivation->nodes) {
            Alternative* owner = owners.empty() ? nullptr : owners[node.parent];
            if (owner == nullptr ||
                (run.kindOf(node.item) != ItemKind::partial && !figure_->isHelper(node.item))) {
                if (owner != nullptr) {
                    owner->children.push_back(node.item);
                }
                owner = &parse.ways.emplace(node.item, Alternative())->second;
            }
            owners.emplace_back(owner)->arcs.push_back(node.arc);
            inBestParses.insert(node.arc);
        }
        if (count > 0) {
            for (const Alternative& way : parses_.emplace_back(std::move(parse)).ways | std::views::values) {
                wanted_.insert(way.arcs);
            }
        }
    }

    const double threshold = figure_->options()[posteriorOption];
    const auto posteriors = threshold > 0 ? std::optional(Posteriors(wide, budget)) : std::nullopt;
    if (posteriors && !posteriors->isDefined()) {
        throw Error("the weights of the parses have no finite sum, so there are no posteriors");
    }
    ownForest_.emplace(
        run.graph(), roots_,
        [&](ArcId arc) {
            const ItemId head = run.graph().head(arc);
            if (count > 0 && !inBestParses.contains(arc)) {
                return false;
            }
            return threshold == 0 || run.kindOf(head) != ItemKind::constituent ||
                   figure_->recording().isInBestParse(head) || posteriors->of(head) >= threshold * (1 - 1e-9);
        },
        budget);
    ownBest_.emplace(*ownForest_, budget);
    roots_.assign(ownForest_->goals().begin(), ownForest_->goals().end());
}

ShownItem ForestSelection::expand(ItemId item, std::size_t most) const {
    const Run& run = figure_->run();
    const ItemKind kind = run.kindOf(item);
    ShownItem shown{item};
    shown.isCollapsed = kind == ItemKind::constituent && collapsed_.contains(item);
    if (kind == ItemKind::word || kind == ItemKind::empty || shown.isCollapsed) {
        return shown;
    }
    double count = 0;
    if (figure_->options()[dottedOption]) {
        std::vector<ArcId> arcs(forest().arcsInto(item).begin(), forest().arcsInto(item).end());
        std::ranges::stable_partition(arcs, [&](ArcId arc) { return arc == best().arc(item); });
        count = static_cast<double>(arcs.size());
        for (const ArcId arc : arcs | std::views::take(most)) {
            const auto tails = run.graph().tails(arc);
            shown.alternatives.push_back({{tails.begin(), tails.end()}, {arc}, run.graph().logWeight(arc)});
        }
    } else if (!wanted_.empty()) {
        shown.alternatives =
            alternativesOf(run, forest(), best(), item, 100'000, figure_->budget(), helpers());
        std::erase_if(shown.alternatives,
                      [&](const Alternative& each) { return !wanted_.contains(each.arcs); });
        count = static_cast<double>(shown.alternatives.size());
        shown.alternatives.resize(std::min(most, shown.alternatives.size()));
    } else {
        shown.alternatives = alternativesOf(run, forest(), best(), item, most, figure_->budget(), helpers());
        count = shown.alternatives.size() < most ? static_cast<double>(shown.alternatives.size())
                                                 : countAlternatives(run, forest(), item, helpers());
    }
    shown.hidden = count - static_cast<double>(shown.alternatives.size());
    return shown;
}

std::optional<std::vector<ShownItem>>
ForestSelection::gather(std::size_t room, const std::function<std::size_t(ItemId)>& waysOf) const {
    std::vector<ShownItem> shown;
    std::vector<ItemId> queue;
    std::set<ItemId> seen;
    const auto reach = [&](ItemId item) {
        if (seen.insert(item).second) {
            queue.push_back(item);
        }
    };
    for (const Goal& root : roots_) {
        reach(root.item);
    }
    for (std::size_t next = 0, size = 0; next < queue.size(); ++next) {
        figure_->budget().tick();
        shown.push_back(expand(queue[next], waysOf(queue[next])));
        const auto& alternatives = shown.back().alternatives;
        size += 1 + (alternatives.size() > 1 ? alternatives.size() : 0);
        if (size > room) {
            return std::nullopt;
        }
        for (const Alternative& alternative : alternatives) {
            std::ranges::for_each(alternative.children, reach);
        }
    }
    return shown;
}

std::optional<std::vector<ShownItem>> ForestSelection::selectAll() const {
    const std::size_t most = figure_->options()[mostNodesOption];
    return gather(most, [&](ItemId) { return most + 1; });
}

std::vector<ShownItem> ForestSelection::select(const ViewState& viewState) const {
    if (auto whole = selectAll()) {
        return std::move(*whole);
    }
    return *gather(SIZE_MAX, [&](ItemId item) { return 1 + viewState.timesOpened(nodeName(item)); });
}

} // namespace chartwright
