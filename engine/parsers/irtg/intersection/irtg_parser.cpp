#include "engine/parsers/irtg/intersection/irtg_parser.h"

#include "engine/core/text/unicode.h"
#include "engine/parsers/irtg/algebras/feature_algebra.h"
#include "engine/parsers/irtg/algebras/string_algebra.h"
#include "engine/parsers/irtg/transforms/from_cfg.h"

namespace chartwright {
namespace {

IrtgSetup irtgSetupFor(const std::shared_ptr<const Grammar>& grammar, const Options& options,
                       bool isCondensed) {
    const auto irtg = grammar->formalism() == Formalism::irtg
                          ? std::static_pointer_cast<const Irtg>(grammar)
                          : irtgForParsing(static_cast<const Cfg&>(*grammar));
    IrtgSetup setup{.grammar = grammar,
                    .irtg = irtg,
                    .automaton = automatonOf(*irtg, options[scoreOption], options[startOption]),
                    .scoring = options[scoreOption],
                    .isBestFirst = options[bestFirstAgendaOption],
                    .isCondensed = isCondensed};
    std::vector<std::size_t> sides = inputSides(*irtg, options);
    setup.inputCount = sides.size();
    for (std::size_t side = 0; side < irtg->interpretations().size(); ++side) {
        if (irtg->interpretations()[side].algebra->isFilter() && std::ranges::count(sides, side) == 0) {
            sides.push_back(side);
        }
    }
    for (const std::size_t side : sides) {
        const std::shared_ptr<const Interpretation> own(irtg, &irtg->interpretations()[side]);
        setup.sides.push_back({own->algebra->isFilter() ? filterOf(*irtg, side) : own});
        for (const Term& image : setup.sides.back().interpretation->images) {
            setup.sides.back().images.add(image.binaryForm());
        }
    }
    setup.hasGain = std::ranges::any_of(setup.automaton.transitions,
                                        [](const auto& transition) { return transition.logWeight > 0; });
    return setup;
}

Pseudocode intersectionCode(const Pseudocode& own) {
    Pseudocode code =
        Pseudocode{{0, "drop the rules whose constants the input lacks", {&intersection::filter}},
                   {0, "find the constants in the input", {&intersection::constants}}} +
        own;
    // Every algorithm applies a filter with sibling-finders.
    CodeLine filter{0, "apply the feature structures, if any, with sibling-finders"};
    for (const InferenceId inference : {&intersection::pop, &intersection::siblingLookup,
                                        &intersection::passUpwards, &intersection::complete}) {
        if (std::ranges::none_of(own, [&](const CodeLine& line) {
                return std::ranges::count(line.inferences, inference) > 0;
            })) {
            filter.inferences.push_back(inference);
        }
    }
    if (!filter.inferences.empty()) {
        code.push_back(filter);
    }
    code.push_back({0, "read the best scores off the chart", {&intersection::bestScores}});
    code.push_back(
        {0, "for a further input, begin again with the chart as the grammar", {&intersection::nextInput}});
    return code;
}

} // namespace

Algorithm intersectionAlgorithm(Algorithm algorithm, const Pseudocode& own, StartIntersection start,
                                bool isCondensed) {
    algorithm.formalisms = {Formalism::irtg, Formalism::contextFree};
    algorithm.options.insert(algorithm.options.begin(), sidesOption);
    algorithm.options.insert(algorithm.options.end(), {scoreOption, startOption});
    algorithm.views.insert(algorithm.views.end(), {"automata", "chart", "table", "hypergraph",
                                                   "interpretations", "forest", "tree", "lattice"});
    algorithm.views.emplace_back("step");
    if (algorithm.views.front() != "calls") {
        algorithm.views.emplace_back("agenda");
    }
    algorithm.views.emplace_back("inspector");
    algorithm.inferences.insert(
        algorithm.inferences.begin(),
        {&intersection::constants, {}, "c[X]", "the decomposition automaton has X → c"});
    algorithm.pseudocode = [own](const Options&) { return intersectionCode(own); };
    algorithm.makeParser = [start, isCondensed](const std::shared_ptr<const Grammar>& grammar,
                                                const Options& options) {
        const auto setup = std::make_shared<const IrtgSetup>(irtgSetupFor(grammar, options, isCondensed));
        return parserOf([start, setup](const Input& input, Keep keep) { return start(setup, input, keep); });
    };
    return algorithm;
}

// Going top-down wins on plain strings where many rules with children share few images, as in a treebank's
// grammar. Top-down algorithms visit every state, which is too many for TAGs and graphs.
std::string fastestIrtgAlgorithm(const Irtg& grammar, const Options& given) {
    const std::vector<std::size_t> sides = inputSides(grammar, given);
    const Interpretation& side = grammar.interpretations()[sides.front()];
    const auto hasNoWord = [&](RuleId rule) {
        const Term& image = side.images[grammar.rule(rule).label];
        return image[image.root()].constants == 0;
    };
    const bool isLikeTreebank = sides.size() == 1 &&
                                dynamic_cast<const StringAlgebra*>(side.algebra.get()) != nullptr &&
                                std::ranges::count_if(grammar.rules(), hasNoWord) >= 50;
    if (given.has(bestFirstAgendaOption)) {
        return "irtg-sibling";
    }
    return isLikeTreebank ? "irtg-condensed" : "irtg-condensed-sibling";
}

std::vector<std::size_t> inputSides(const Irtg& grammar, const Options& options) {
    std::vector<std::size_t> sides;
    for (const std::string& name : options.has(sidesOption)
                                       ? splitAt(options[sidesOption], ',')
                                       : std::vector{grammar.interpretations().front().name}) {
        sides.push_back(grammar.interpretationNamed(std::string(trimmed(name))));
        if (const std::string obstacle = grammar.obstacleToParsing(sides.back()); !obstacle.empty()) {
            throw Error(obstacle);
        }
    }
    return sides;
}

} // namespace chartwright
