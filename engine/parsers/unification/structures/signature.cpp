#include "engine/parsers/unification/structures/signature.h"

#include <algorithm>
#include <array>

namespace chartwright::unification {

const Operator* Operator::named(std::string_view name) {
    static constexpr std::array<Operator, 7> all{{{"^", 1, true},
                                                  {":", 1, true},
                                                  {"/", 2, false},
                                                  {"*", 2, false},
                                                  {"-", 3, false},
                                                  {"+", 3, false},
                                                  {"=", 4, false}}};
    const auto* const found = std::ranges::find(all, name, &Operator::name);
    return found == all.end() ? nullptr : found;
}

Signature::Signature(Notation notation) : notation_(notation) {
    for (const char* name : {"the name", "the gap", "the checks"}) {
        feature(name);
    }
    literal("[|]");
    literal("[]");
    for (const char* stem : {"z", "F", "e0"}) {
        literal(stem);
    }
}

SymbolId Signature::literal(std::string_view text) {
    return atoms_.intern(literalMark + std::string(text));
}

std::optional<Feature> Signature::findFeature(std::string_view name) const {
    const SymbolId found = features_.find(name);
    return found == none<SymbolId> ? std::nullopt : std::optional(indexOf(found));
}

std::string_view Signature::textOf(SymbolId atom) const {
    return std::string_view(atoms_.name(atom)).substr(isLiteral(atom) ? 1 : 0);
}

} // namespace chartwright::unification
