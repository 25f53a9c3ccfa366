#include "engine/parsers/mcfg/exact/mcfg_run.h"

#include <algorithm>

namespace chartwright {
namespace {

Tree inPreOrder(const Tree& tree) {
    Tree ordered;
    for (std::vector<std::pair<std::uint32_t, std::uint32_t>> stack{{0, Tree::noParent}}; !stack.empty();) {
        const auto [index, parent] = takeLast(stack);
        const Tree::Node& node = tree.nodes[index];
        const std::uint32_t added = ordered.add(
            parent,
            {node.label, node.isWord, node.item, {}, node.children.empty() ? node.position : std::nullopt});
        for (const std::uint32_t child : node.children | std::views::reverse) {
            stack.emplace_back(child, added);
        }
    }
    return ordered;
}

} // namespace

McfgRun::McfgRun(std::shared_ptr<const McfgSetup> setup, Lattice input, Keep keep, std::size_t wanted)
    : Run(setup->original, std::move(input), setup->grammar.scoring()), setup_(std::move(setup)),
      chart_(setup_->grammar, lattice(), record(), keep), wanted_(wanted) {}

bool McfgRun::advance(std::size_t steps) {
    return takeSteps(steps, [this] {
        if (stepCount() > 0) {
            return stepOnce();
        }
        chart_.step(McfgStep::words, true);
        chart_.addWords();
        return true;
    });
}

bool McfgRun::search() {
    if (!isSearched_ && !search_) {
        isGuided_ = search_.emplace(*setup_, chart_, wanted_, budget()).isGuided();
    }
    if (!isSearched_ && search_->step()) {
        return true;
    }
    isSearched_ = true;
    search_.reset();
    return followFinalEmptyArcs();
}

std::vector<std::string> McfgRun::unknownWords() const {
    return unknownWordsOf(lattice(),
                          [this](const std::string& word) { return tuples().mcfg().words().find(word); });
}

ItemKind McfgRun::kindOf(ItemId item) const {
    return isTuple(item) ? tuples()[chart_.symbolOf(item)].kind : ItemKind::partial;
}

Phrase McfgRun::labelOf(ItemId item) const {
    return isTuple(item) ? tuples().describe(chart_.symbolOf(item))
                         : tuples().describe(tuples().starts()[0]) + " ε";
}

Spans McfgRun::spansOf(ItemId item) const {
    const auto spans = chart_.spansOf(item);
    Spans sorted(spans.begin(), spans.end());
    if (sorted.size() > 1 && lattice().isSentence()) {
        std::ranges::sort(sorted); // those of a fallback may be in any order
    }
    return sorted;
}

Phrase McfgRun::nameOf(ItemId item) const {
    const auto spans = chart_.spansOf(item);
    const TupleSymbol* const symbol = isTuple(item) ? &tuples()[chart_.symbolOf(item)] : nullptr;
    if (symbol == nullptr || symbol->kind != ItemKind::constituent || symbol->fanOut != spans.size()) {
        return Run::nameOf(item);
    }
    if (symbol->originalComponents.empty()) {
        return labelOf(item) + Phrase("unused at " + lattice().nameOf(spans[0].start), Face::index);
    }
    std::vector<std::string> texts(tuples().mcfg().fanOut(symbol->category), "–");
    for (std::size_t i = 0; i < spans.size(); ++i) {
        texts[symbol->originalComponents[i]] = nameOfSpans(lattice(), {spans[i]});
    }
    return labelOf(item) + Phrase(joined(texts, "; "), Face::index);
}

std::vector<RuleId> McfgRun::rulesOf(ArcId arc) const {
    const TupleRule* const rule = chart_.ruleOf(arc);
    return rule == nullptr || rule->origin == none<RuleId> ? std::vector<RuleId>()
                                                           : std::vector{rule->origin};
}

// Reads the yield from left to right. A node enters the tree when the first of its components is reached.
Tree McfgRun::treeOf(const Derivation& whole) const {
    Derivation derivation = whole;
    derivation.dropChain([this](ItemId item) { return chart_.symbolOf(item) == TupleChart::extendedParse; });
    const ItemId root = derivation.nodes.front().item;
    if (!isTuple(root)) {
        return Run::treeOf(derivation);
    }
    enum class NodeId : std::uint32_t {};
    const Groups<NodeId, std::uint32_t> children(derivation.nodes.size(), [&](auto add) {
        for (std::uint32_t node = 1; node < derivation.nodes.size(); ++node) {
            add(NodeId{derivation.nodes[node].parent}, node);
        }
    });
    std::vector<std::pair<std::uint32_t, std::uint32_t>> stack;
    for (auto component = chart_.spansOf(root).size(); component-- > 0;) {
        stack.emplace_back(0, component);
    }
    constexpr std::uint32_t unseen = Tree::noParent - 1;
    std::vector<std::uint32_t> adopter(derivation.nodes.size(), unseen);
    const bool isSentence = lattice().isSentence();
    Tree tree;
    for (std::uint32_t words = 0; !stack.empty();) {
        const auto [index, component] = takeLast(stack);
        const Derivation::Node& node = derivation.nodes[index];
        const ItemKind kind = kindOf(node.item);
        if (adopter[index] == unseen) {
            const std::uint32_t parent = index == 0 ? Tree::noParent : adopter[node.parent];
            const bool isShown = index == 0 || kind == ItemKind::word || kind == ItemKind::constituent;
            adopter[index] =
                isShown ? tree.add(parent, {labelOf(node.item).bareText(), kind == ItemKind::word, node.item})
                        : parent;
        }
        if (tuples().isTerminal(chart_.symbolOf(node.item)) && tuples().mcfg().isDiscontinuous()) {
            // A constituent of no words gets the position of its first ε, so that it can be drawn in its
            // place.
            std::optional<std::uint32_t>& position = tree.nodes[adopter[index]].position;
            position = position.value_or(isSentence ? chart_.spansOf(node.item)[0].start : words);
            words += kind == ItemKind::word ? 1 : 0;
        } else if (const TupleRule* const rule = chart_.ruleOf(node.arc)) {
            for (const TupleSlot slot : rule->components[component] | std::views::reverse) {
                stack.emplace_back(children[NodeId{index}][slot.child], slot.component);
            }
        }
    }
    return inPreOrder(tree);
}

} // namespace chartwright
