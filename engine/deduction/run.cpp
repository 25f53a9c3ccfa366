#include "engine/deduction/run.h"

#include "engine/core/semiring.h"

#include <algorithm>

namespace chartwright {
namespace {

bool hasWeights(const Lattice& lattice) {
    const auto weighs = [](const auto& part) { return part.logWeight != 0; };
    return std::ranges::any_of(lattice.arcs(), weighs) || std::ranges::any_of(lattice.finals(), weighs);
}

double logScoreAt(const Trace& trace, ItemId item, StepNo stepNo) {
    const auto change = trace.scoreAt(item, stepNo);
    return change ? change->logScore : -infinity;
}

} // namespace

Run::Run(std::shared_ptr<const Grammar> grammar, Lattice lattice, Scoring scoring)
    : grammar_(std::move(grammar)), lattice_(std::move(lattice)), scoring_(scoring),
      weighted_(grammar_->isWeighted() || scoring != Scoring::probability || hasWeights(lattice_)) {}

void Run::complete(const Budget& budget) {
    setBudget(budget);
    for (bool more = true; more;) {
        more = advance(1024);
        budget.check(graph().itemCount(), graph().arcCount());
    }
}

Phrase Run::nameOf(ItemId item) const {
    std::string index;
    for (const Span span : spansOf(item)) {
        index += index.empty() ? "" : "; ";
        index += lattice_.nameOf(span.start) + "," + lattice_.nameOf(span.end);
    }
    return labelOf(item) + Phrase(index, Face::index);
}

std::vector<RuleId> Run::rulesOf(ArcId arc) const {
    const RuleId rule = graph().rule(arc);
    return rule == none<RuleId> ? std::vector<RuleId>() : std::vector{rule};
}

Tree Run::treeOf(const Derivation& derivation) const {
    constexpr std::uint32_t dropped = Tree::noParent - 1;
    Tree tree;
    // For each node of the derivation, the tree node that gets its children.
    std::vector<std::uint32_t> adopter;
    for (const Derivation::Node& node : derivation.nodes) {
        const bool isRoot = node.parent == Derivation::noParent;
        const std::uint32_t parent = isRoot ? Tree::noParent : adopter[node.parent];
        const ItemKind kind = kindOf(node.item);
        if (parent == dropped || (kind == ItemKind::empty && !isRoot)) {
            adopter.push_back(dropped);
        } else if (kind == ItemKind::partial && !isRoot) {
            adopter.push_back(parent);
        } else {
            const bool isWord = kind == ItemKind::word;
            const std::uint32_t added = tree.add(parent, {labelOf(node.item).bareText(), isWord, node.item});
            adopter.push_back(isWord ? dropped : added);
        }
    }
    return tree;
}

void Run::sortAgenda(std::vector<ItemId>& items, StepNo stepNo, std::size_t needed) const {
    sortByKey(items, needed, [&](ItemId item) { return -logScoreAt(trace(), item, stepNo); });
}

void Run::sortByKey(std::vector<ItemId>& items, std::size_t needed,
                    const std::function<double(ItemId)>& keyOf) {
    std::vector<std::pair<double, ItemId>> order;
    order.reserve(items.size());
    for (const ItemId item : items) {
        order.emplace_back(keyOf(item), item);
    }
    std::ranges::partial_sort(order,
                              order.begin() + static_cast<std::ptrdiff_t>(std::min(needed, order.size())));
    std::ranges::transform(order, items.begin(), &std::pair<double, ItemId>::second);
}

std::optional<std::vector<ArcId>> Run::waitingArcs(StepNo /*stepNo*/) const {
    return std::nullopt;
}

Narration Run::narrateArc(ArcId arc, StepNo stepNo) const {
    Narration narration;
    std::vector<double> factors;
    for (const ItemId tail : graph().tails(arc)) {
        narration.premises.push_back({tail});
        factors.push_back(logScoreAt(trace(), tail, stepNo));
    }
    if (graph().logWeight(arc) != 0 || factors.empty()) {
        factors.push_back(graph().logWeight(arc));
    }
    narration.conclusions.push_back({graph().head(arc)});
    narration.rules = rulesOf(arc);
    if (isWeighted()) {
        narration.arithmetic = formatProduct(factors, scoring_);
    }
    return narration;
}

Narration Run::narrateDiscoveries(std::string inference, StepNo step) const {
    Narration narration{.inference = std::move(inference)};
    for (const ItemId item : trace().itemsDiscoveredIn(step)) {
        narration.conclusions.push_back({item});
    }
    return narration;
}

Narration Run::narrateTrails(StepNo step) const {
    Narration narration = narrateDiscoveries("empty arcs", step);
    narration.sentence = "After the last word, empty arcs of the input lead on to a final state.";
    return narration;
}

std::string Run::tellOfFinishing(double logScore, bool hasGain) const {
    if (!isWeighted()) {
        return " is first on the agenda, so it enters the chart.";
    }
    return " has the best score on the agenda, " + formatScore(logScore, scoring_) +
           (hasGain ? ", and enters the chart. (Weights above 1 may yet beat it.)"
                    : ", so that score is final.");
}

} // namespace chartwright
