#include "engine/diagnosis/checks/sorts.h"

#include <algorithm>

namespace chartwright {
namespace {

/// A set of sorts, as bits. It is empty for what has no value.
using Sorts = unsigned;
constexpr Sorts stringSort = 1;
constexpr Sorts pairSort = 2;

struct SortedImage {
    Sorts sorts = 0;
    std::string complaint;
};

/// The digits in the name of a TAG operation, as in *WRAP21*, are the sorts of its arguments.
SortedImage sortsOfImage(const Interpretation& side, const IrtgRule& rule,
                         const IdVector<SymbolId, Sorts>& states) {
    const Term& image = side.images[rule.label];
    std::vector<Sorts> sorts(image.size());
    for (std::uint32_t node = 0; node < image.size(); ++node) {
        if (image[node].isVariable()) {
            sorts[node] = states[rule.children[image[node].variable]];
            continue;
        }
        const Operation& operation = (*side.algebra)[image[node].operation];
        if (!operation.isDefined || image[node].isConstant()) {
            sorts[node] = operation.symbol == "*EE*" ? pairSort : stringSort;
            continue;
        }
        const auto children = image.childrenOf(node);
        for (std::size_t i = 0; i < 2; ++i) {
            const Sorts wanted = operation.symbol.at(5 + i) == '1' ? stringSort : pairSort;
            if (sorts[children[i]] == 0) {
                return {};
            }
            if ((sorts[children[i]] & wanted) == 0) {
                return {0, operation.symbol + " needs " + (wanted == stringSort ? "a string" : "a pair") +
                               " as its " + (i == 0 ? "first" : "second") + " argument, but gets " +
                               (wanted == stringSort ? "a pair" : "a string")};
            }
        }
        sorts[node] =
            operation.symbol == "*CONC11*" || operation.symbol == "*WRAP21*" ? stringSort : pairSort;
    }
    return {sorts.back()};
}

} // namespace

std::vector<Diagnostic> checkSorts(const Irtg& grammar) {
    std::vector<Diagnostic> problems;
    for (const Interpretation& side : grammar.interpretations()) {
        if (side.kind->make != makeTagStringAlgebra) {
            continue;
        }
        IdVector<SymbolId, Sorts> states(grammar.states().size(), 0);
        for (bool changed = true; changed;) {
            changed = false;
            for (const RuleId id : grammar.rules()) {
                Sorts& parent = states[grammar.rule(id).parent];
                const Sorts grown = parent | sortsOfImage(side, grammar.rule(id), states).sorts;
                changed = std::exchange(parent, grown) != grown || changed;
            }
        }
        for (const RuleId id : grammar.rules()) {
            const IrtgRule& rule = grammar.rule(id);
            if (const std::string complaint = sortsOfImage(side, rule, states).complaint;
                !complaint.empty()) {
                problems.push_back({Severity::error, rule.source, "under '" + side.name + "', " + complaint});
            } else if (grammar.isFinal(rule.parent) && states[rule.parent] == pairSort) {
                problems.push_back({Severity::warning, rule.source,
                                    "under '" + side.name +
                                        "', this final state only gives pairs, and an input is a string"});
            }
        }
    }
    return problems;
}

} // namespace chartwright
