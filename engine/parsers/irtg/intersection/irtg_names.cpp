// What the items, states and terms of an IrtgRun are called.
#include "engine/parsers/irtg/intersection/irtg_run.h"

namespace chartwright {

std::string IrtgRun::describe(const IrtgPass& pass, Part part) {
    return "[" + pass.decomposition->describe(part) + "]";
}

Phrase IrtgRun::describe(const IrtgPass& pass, SymbolId state) const {
    return pass.left->items.empty() ? irtg().states().name(state) : nameOf(pass.left->items[state]);
}

Phrase IrtgRun::describe(const IrtgPass& pass, TransitionId transition) const {
    if (isContextFree()) {
        return grammar().describe(pass[transition].rule);
    }
    const auto children =
        vectorOf(pass[transition].children, [&](SymbolId child) { return describe(pass, child); });
    return describeRule(describe(pass, pass[transition].parent), irtg().labels().name(pass[transition].label),
                        children);
}

Phrase IrtgRun::describe(const IrtgPass& pass, TransitionId transition, std::uint32_t node,
                         bool withVariables) const {
    constexpr std::size_t deepest = 3;
    const Term& image = pass.imageOf(transition);
    const auto isHelper = [&](std::uint32_t at) {
        return !image[at].isVariable() &&
               pass.algebra()[image[at].operation].upTo < pass.algebra()[image[at].operation].arity;
    };
    const auto describeAt = [&](const auto& self, std::uint32_t at, std::size_t depth) -> Phrase {
        if (image[at].isVariable()) {
            return withVariables ? "?" + std::to_string(image[at].variable + 1)
                                 : describe(pass, pass[transition].children[image[at].variable]);
        }
        Phrase phrase = pass.algebra().describe(image[at].operation);
        if (image[at].isConstant() || depth == deepest) {
            return image[at].isConstant() ? phrase : "…";
        }
        std::vector<std::uint32_t> arguments{at}; // from right to left
        for (bool more = true; more; more = isHelper(arguments.back())) {
            const auto children = image.childrenOf(takeLast(arguments));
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
    const IrtgPass& pass = log_.passes[slot.pass];
    const TransitionId transition{slot.index};
    const Term& image = pass.imageOf(transition);
    Phrase phrase = (slot.isShared ? "…" : describe(pass, pass[transition].parent)) + " →";
    for (std::uint32_t node = 0; node < image.size(); ++node) {
        if (image[node].children == 0) {
            phrase += " " + describe(pass, transition, node, false);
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
    const IrtgPass& pass = passOf(item);
    if (slot.kind == Slot::Kind::state || slot.kind == Slot::Kind::extendedParse) {
        return describe(pass, SymbolId{slot.index}) + (slot.kind == Slot::Kind::extendedParse ? " ε" : "");
    }
    if (slot.kind == Slot::Kind::constant) {
        return pass.algebra().describe(OperationId{slot.index});
    }
    if (isContextFree()) {
        return describeDotted(slot);
    }
    const TransitionId transition{slot.index};
    const Phrase subterm = describe(pass, transition, slot.node, false);
    return slot.isShared ? subterm : irtg().labels().name(pass[transition].label) + ": " + subterm;
}

Phrase IrtgRun::nameOf(ItemId item) const {
    std::string index;
    for (ItemId at = item; at != none<ItemId>; at = earlierOf(at)) {
        index.insert(0, passOf(at).decomposition->describe(partOf(at)) + (at == item ? "" : " ‖ "));
    }
    return labelOf(item) + Phrase(index, Face::index);
}

} // namespace chartwright
