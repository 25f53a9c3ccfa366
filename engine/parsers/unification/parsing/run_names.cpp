// How the items of a UnificationRun are written.
#include "engine/grammar/transforms/dotted_rules.h"
#include "engine/parsers/unification/parsing/unification_run.h"

namespace chartwright::unification {
namespace {

constexpr std::size_t longestLabel = 34;

} // namespace

std::string UnificationRun::textOfCategory(SymbolId symbol, DagId dag, std::uint32_t root, RuleId rule,
                                           std::size_t longest) const {
    if (dag == none<DagId> || isLfg()) {
        return task_->backbone.name(symbol);
    }
    const Address at = dags_[dag].root(root);
    Writer writer(dags_[dag], *signature_, at);
    if (rule != none<RuleId>) {
        task_->patterns->nameVariables(rule, writer, {{0, at}});
    }
    return writer.briefly(at, longest);
}

Phrase UnificationRun::describeDotted(RuleId rule, std::uint32_t dot, DagId dag,
                                      std::uint32_t firstRoot) const {
    if (dag != none<DagId>) {
        Heap heap;
        heap.load(dags_[dag]);
        const std::vector<Address> roots = rootsOf(dags_[dag]);
        return task_->patterns->describe(
            rule, dot, firstRoot == 0 ? dags_[dag] : heap.extract(std::span(roots).subspan(firstRoot)));
    }
    return describeWithDots(task_->backbone, rule, {dot});
}

Phrase UnificationRun::topOf(const Item& item) const {
    if (item.role == Role::active) {
        return describeDotted(item.rule(), item.dot, item.working);
    }
    if (task_->modulation == (item.role == Role::call ? Modulation::bottomUp : Modulation::topDown)) {
        return item.role == Role::call ? "call ⊥" : "return ⊥";
    }
    if (item.role == Role::call) {
        return "call " + textOfCategory(wantedBy(item), item.working, item.dot == Item::noDot ? 0 : 1,
                                        none<RuleId>, longestLabel);
    }
    return "return " + textOfCategory(item.symbol(), item.own, 0, none<RuleId>, longestLabel);
}

// The roots of what lies under the top come last, and are as instantiated as the top has made them.
Phrase UnificationRun::underTopOf(const Item& item) const {
    if (task_->components == ItemShape::one) {
        return {};
    }
    const Item& call = item.role == Role::call ? item : items_[item.context];
    const std::uint32_t first =
        call.working == none<DagId> ? 0 : dags_[item.working].rootCount() - dags_[call.working].rootCount();
    if (call.dot != Item::noDot) {
        return describeDotted(call.rule(), call.dot, item.working, first);
    }
    if (task_->components == ItemShape::two) {
        return "$";
    }
    return task_->modulation == Modulation::bottomUp
               ? "call ⊥"
               : "call " + textOfCategory(call.symbol(), item.working, first, none<RuleId>, longestLabel);
}

Phrase UnificationRun::describe(const Item& item) const {
    switch (item.role) {
    case Role::word:
        return {textOfWord(item.symbol()), Face::word};
    case Role::constituent:
        return textOfCategory(item.symbol(), item.own, 0, none<RuleId>, longestLabel);
    case Role::solution:
        return task_->backbone.describe(item.symbol()) + " ✓";
    case Role::extendedParse:
        return task_->backbone.describe(item.symbol()) + " ε";
    default:
        break;
    }
    const bool isPair = task_->modulation && task_->components != ItemShape::one &&
                        (item.role != Role::call || task_->components == ItemShape::two);
    return isPair ? "⟨" + underTopOf(item) + ", " + topOf(item) + "⟩" : topOf(item);
}

// Where a label does not say everything, a number tells it from the others.
Phrase UnificationRun::labelOf(ItemId item) const {
    const Item& own = items_[item];
    if (own.role != Role::constituent) {
        return describe(own);
    }
    const Lineage& lineage = lineages_[item];
    const std::string text =
        textOfCategory(own.symbol(), own.own, 0, graph().rule(lineage.arc), longestLabel);
    const bool saysAll = !isLfg() && !task_->modulation && text.find("…") == std::string::npos;
    return saysAll || lineage.ordinal < 2 ? text : text + "#" + std::to_string(lineage.ordinal);
}

std::string UnificationRun::categoryOf(ItemId item) const {
    const Item& own = items_[item];
    if (own.role != Role::constituent) {
        return labelOf(item).bareText();
    }
    return signature_->types ? signature_->types->name(dags_[own.own].labelOf(dags_[own.own].root()))
                             : task_->backbone.name(own.symbol());
}

Tree UnificationRun::treeOf(const Derivation& derivation) const {
    // Extended parses and a solution are a chain above the true root.
    Derivation rest = derivation;
    rest.dropChain([this](ItemId item) { return items_[item].role > Role::constituent; });
    Tree tree = Run::treeOf(rest);
    for (Tree::Node& node : tree.nodes) {
        if (const Item& own = items_[node.item]; own.role == Role::constituent) {
            node.label = textOfCategory(own.symbol(), own.own, 0, graph().rule(lineages_[node.item].arc),
                                        Writer::longestText / 100);
        }
    }
    if (rest.nodes.size() < derivation.nodes.size()) {
        tree.nodes.front().item = unextended(derivation.nodes.front().item);
    }
    return tree;
}

} // namespace chartwright::unification
