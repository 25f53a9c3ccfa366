#include "engine/deduction/algorithm.h"

#include <algorithm>

namespace chartwright {

bool Algorithm::takes(const Grammar& grammar) const {
    return std::ranges::find(formalisms, grammar.formalism()) != formalisms.end() &&
           (!suits || suits(grammar));
}

std::shared_ptr<const Parser> Algorithm::prepare(std::shared_ptr<const Grammar> grammar,
                                                 const Options& given) const {
    const std::string self = "the " + name + " algorithm";
    if (!takes(*grammar)) {
        const std::string kind = nameOf(grammar->formalism());
        const bool takesOthers = std::ranges::count(formalisms, grammar->formalism()) > 0;
        throw Error(self + " does not take " +
                    (takesOthers ? "this kind of " + kind + " grammar" : kind + " grammars"));
    }
    Options resolved = given.resolved(options, self);
    // It is new, so nothing shares it yet.
    const auto parser = std::const_pointer_cast<Parser>(makeParser(std::move(grammar), resolved));
    parser->algorithmName_ = name;
    parser->givenOptions_ = std::move(resolved);
    return parser;
}

} // namespace chartwright
