#include "engine/deduction/algorithm.h"

#include <algorithm>

namespace chartwright {

std::shared_ptr<const Parser> parserOf(std::function<std::unique_ptr<Run>(const Input&, Keep)> start) {
    struct Starter final : Parser {
        std::unique_ptr<Run> start(const Input& input, Keep keep) const override {
            return startRun(input, keep);
        }
        std::function<std::unique_ptr<Run>(const Input&, Keep)> startRun;
    };
    const auto parser = std::make_shared<Starter>();
    parser->startRun = std::move(start);
    return parser;
}

Pseudocode Algorithm::pseudocodeFor(const Options& resolved, const Lattice& input) const {
    Pseudocode code = pseudocode ? pseudocode(resolved) : Pseudocode();
    if (!code.empty() && input.hasEmptyArcs()) {
        code.push_back({0, "follow the empty arcs after the last word", {&finalEmptyArcsInference}});
    }
    return code;
}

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
