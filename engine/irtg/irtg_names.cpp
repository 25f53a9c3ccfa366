// What the items, states and terms of an IrtgRun are called.
#include "engine/irtg/irtg_run.h"

namespace chartwright {

std::string IrtgRun::describe(const IrtgStage& stage, Part part) {
    return "[" + stage.decomposition->describe(part) + "]";
}

Phrase IrtgRun::describe(const IrtgStage& stage, SymbolId state) const {
    return stage.left->items.empty() ? irtg().states().name(state) : nameOf(stage.left->items[state]);
}

Phrase IrtgRun::describe(const IrtgStage& stage, TransitionId transition) const {
    if (isContextFree()) {
        return grammar().describe(stage[transition].rule);
    }
    std::vector<Phrase> children;
    for (const SymbolId child : stage[transition].children) {
        children.push_back(describe(stage, child));
    }
    return describeRule(describe(stage, stage[transition].parent),
                        irtg().labels().name(stage[transition].label), children);
}

Phrase IrtgRun::describe(const IrtgStage& stage, TransitionId transition, std::uint32_t node,
                         bool withVariables) const {
    constexpr std::size_t deepest = 3;
    const Term& image = stage.imageOf(transition);
    const auto isHelper = [&](std::uint32_t at) {
        return !image[at].isVariable() &&
               stage.algebra()[image[at].operation].upTo < stage.algebra()[image[at].operation].arity;
    };
    const auto describeAt = [&](const auto& self, std::uint32_t at, std::size_t depth) -> Phrase {
        if (image[at].isVariable()) {
            return withVariables ? "?" + std::to_string(image[at].variable + 1)
                                 : describe(stage, stage[transition].children[image[at].variable]);
        }
        Phrase phrase = stage.algebra().describe(image[at].operation);
        if (image[at].isConstant() || depth == deepest) {
            return image[at].isConstant() ? phrase : "…";
        }
        std::vector<std::uint32_t> arguments{at}; // from right to left
        for (bool more = true; more; more = isHelper(arguments.back())) {
            const auto children = image.childrenOf(arguments.back());
            arguments.pop_back();
            arguments.insert(arguments.end(), children.rbegin(), children.rend());
        }
        for (const std::uint32_t argument : arguments | std::views::reverse) {
            phrase += argument == arguments.back() ? "(" : ", ";
            phrase += self(self, argument, depth + 1);
        }
        return phrase + (isHelper(at) ? ", …)" : ")");
    };
    return describeAt(describeAt, node, 0);
}

// The image of a context-free rule is bracketed from the left, so a subterm is the start of its right side.
Phrase IrtgRun::describeDotted(const Slot& slot) const {
    const IrtgStage& stage = log_.stages[slot.stage];
    const TransitionId transition{slot.index};
    const Term& image = stage.imageOf(transition);
    Phrase phrase = (slot.isShared ? "…" : describe(stage, stage[transition].parent)) + " →";
    for (std::uint32_t node = 0; node < image.size(); ++node) {
        if (image[node].children == 0) {
            phrase += " " + describe(stage, transition, node, false);
        }
        if (node == slot.node && slot.isShared) {
            return phrase + " • …";
        }
        phrase += node == slot.node ? " •" : "";
    }
    return phrase;
}

Phrase IrtgRun::labelOf(ItemId item) const {
    while (earlierOf(item) != none<ItemId>) {
        item = earlierOf(item);
    }
    const Slot& slot = slotOf(item);
    const IrtgStage& stage = stageOf(item);
    if (slot.kind == Slot::Kind::state || slot.kind == Slot::Kind::trail) {
        return describe(stage, SymbolId{slot.index}) + (slot.kind == Slot::Kind::trail ? " ε" : "");
    }
    if (slot.kind == Slot::Kind::constant) {
        return stage.algebra().describe(OperationId{slot.index});
    }
    if (isContextFree()) {
        return describeDotted(slot);
    }
    const TransitionId transition{slot.index};
    const Phrase subterm = describe(stage, transition, slot.node, false);
    return slot.isShared ? subterm : irtg().labels().name(stage[transition].label) + ": " + subterm;
}

Phrase IrtgRun::nameOf(ItemId item) const {
    std::string index;
    for (ItemId at = item; at != none<ItemId>; at = earlierOf(at)) {
        index.insert(0, stageOf(at).decomposition->describe(partOf(at)) + (at == item ? "" : " ‖ "));
    }
    return labelOf(item) + Phrase(index, Face::index);
}

} // namespace chartwright
