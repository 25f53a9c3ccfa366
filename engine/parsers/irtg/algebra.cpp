#include "engine/parsers/irtg/algebra.h"

#include "engine/core/options.h"

namespace chartwright {

OperationId Algebra::operation(std::string_view symbol, std::uint32_t arity) {
    OperationId id = find(symbol);
    if (id != none<OperationId>) {
        if (operations_[id].arity != arity) {
            throw Error("'" + std::string(symbol) + "' has " + counted(arity, "argument") + " here, but " +
                        std::to_string(operations_[id].arity) + " earlier in this interpretation");
        }
        return id;
    }
    for (std::uint32_t upTo = std::min(arity, 2U); upTo <= arity; ++upTo) {
        Operation added{std::string(symbol), arity, upTo};
        added.isDefined = declare(added);
        id = operations_.add(std::move(added));
    }
    named_.emplace(symbol, id);
    return id;
}

OperationId Algebra::find(std::string_view symbol) const {
    return valueOr(named_, symbol, none<OperationId>);
}

const AlgebraKind& algebraNamed(std::string_view className) {
    static const std::string package = "de.up.ling.irtg.algebra.";
    static const std::vector<AlgebraKind> kinds{
        {package + "StringAlgebra", "string", makeStringAlgebra},
        {package + "WideStringAlgebra", "wide string", makeWideStringAlgebra},
        {package + "TagStringAlgebra", "TAG string", makeTagStringAlgebra},
        {package + "TreeAlgebra", "tree", makeTreeAlgebra},
        {package + "TreeWithAritiesAlgebra", "tree with arities", makeTreeWithAritiesAlgebra},
        {package + "TagTreeAlgebra", "TAG tree", makeTagTreeAlgebra},
        {package + "graph.GraphAlgebra", "s-graph", makeGraphAlgebra},
        {package + "FeatureStructureAlgebra", "feature structure", makeFeatureAlgebra},
    };
    std::vector<std::string> known;
    for (const AlgebraKind& kind : kinds) {
        if (kind.className == className || kind.className.ends_with("." + std::string(className))) {
            return kind;
        }
        known.push_back(kind.className.substr(package.size()));
    }
    throw Error("there is no algebra '" + std::string(className) + "'; the known ones are " +
                joined(known, ", ") + ", each with or without '" + package + "' in front");
}

} // namespace chartwright
