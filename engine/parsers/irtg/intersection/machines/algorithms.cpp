#include "engine/parsers/irtg/intersection/machines/algorithms.h"

#include "engine/core/text/unicode.h"
#include "engine/parsers/irtg/algebras/feature_algebra.h"
#include "engine/parsers/irtg/algebras/string_algebra.h"
#include "engine/parsers/irtg/intersection/machines/condensed_sibling_machine.h"
#include "engine/parsers/irtg/intersection/machines/intersection_run.h"
#include "engine/parsers/irtg/intersection/machines/naive_machine.h"
#include "engine/parsers/irtg/intersection/machines/sibling_machine.h"
#include "engine/parsers/irtg/intersection/machines/top_down_machine.h"
#include "engine/parsers/irtg/transforms/from_cfg.h"

namespace chartwright {
namespace {

class IrtgParser final : public Parser {
public:
    using Start = std::unique_ptr<Run> (*)(const std::shared_ptr<const IrtgSetup>&, const Input&, Keep);

    IrtgParser(const std::shared_ptr<const Grammar>& grammar, const Options& options, Start start,
               bool isCondensed)
        : start_(start) {
        const auto irtg = grammar->formalism() == Formalism::irtg
                              ? std::static_pointer_cast<const Irtg>(grammar)
                              : irtgForParsing(static_cast<const Cfg&>(*grammar));
        IrtgSetup setup{.grammar = grammar,
                        .irtg = irtg,
                        .automaton = automatonOf(*irtg, options[scoreOption], options.text("start")),
                        .scoring = options[scoreOption],
                        .isBestFirst = options.text("agenda") == "best-first",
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
        setup_ = std::make_shared<IrtgSetup>(std::move(setup));
    }

    std::unique_ptr<Run> start(const Input& input, Keep keep) const override {
        return start_(setup_, input, keep);
    }

private:
    Start start_;
    std::shared_ptr<const IrtgSetup> setup_;
};

/// Adds what they all have in common.
Algorithm completedIrtgAlgorithm(Algorithm algorithm, IrtgParser::Start start, bool isCondensed = false) {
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
    algorithm.inferences.insert(algorithm.inferences.begin(),
                                {"constants", {}, "c[X]", "the decomposition automaton has X → c"});
    algorithm.makeParser = [start, isCondensed](const std::shared_ptr<const Grammar>& grammar,
                                                const Options& options) {
        return std::make_shared<IrtgParser>(grammar, options, start, isCondensed);
    };
    return algorithm;
}

std::vector<Inference> topDownInferences(const std::string& rule) {
    return {
        {"expand", {"expand(X)"}, "expand(Xi)", rule + ", and Xi has not been visited"},
        {"partners", {"T1 ∈ prt(X1)", "…", "Tk ∈ prt(Xk)"}, "T ∈ prt(X)", rule + ", and T → r(T1, …, Tk)"}};
}

} // namespace

Algorithm irtgSiblingAlgorithm() {
    return completedIrtgAlgorithm(
        {.name = "irtg-sibling",
         .title = "IRTG: sibling-finders",
         .summary = "Bottom-up intersection of tree automata, with an index at each operation of each rule",
         .options = {{"agenda",
                      "Agenda",
                      "Take items in the order in which they were found, or the best one first",
                      OptionType::choice,
                      "queue",
                      {"queue", "best-first"}}},
         .views = {"siblings"},
         .inferences =
             {{"sibling lookup",
               {"t1[X1]", "t2[X2]"},
               "f(t1, t2)[X]",
               "X1 and X2 share a bin, and X → f(X1, X2)"},
              {"pass upwards",
               {"t1[X1]", "t2[X2]"},
               "f(t1, t2)[X]",
               "as before, where t1 or t2 is a new result"},
              {"complete", {"h(r)[X]"}, "T[X]", "T → r(T1, …, Tk), with each Ti for its variable"}}},
        startIntersection<SiblingMachine>);
}

Algorithm irtgNaiveAlgorithm() {
    return completedIrtgAlgorithm(
        {.name = "irtg-naive",
         .title = "IRTG: naive bottom-up",
         .summary = "Bottom-up intersection of tree automata that tries each item with all the others",
         .inferences =
             {{"lookup", {"T1[X1]", "…", "Tk[Xk]"}, "T[X]", "T → r(T1, …, Tk) and X → r(X1, …, Xk)"}}},
        startIntersection<NaiveMachine>);
}

Algorithm irtgTopDownAlgorithm() {
    return completedIrtgAlgorithm(
        {.name = "irtg-top-down",
         .title = "IRTG: top-down",
         .summary = "Intersection of tree automata that takes the input apart from the top, label by label",
         .views = {"calls"},
         .inferences = topDownInferences("X → r(X1, …, Xk)")},
        startIntersection<TopDownMachine>);
}

Algorithm irtgCondensedAlgorithm() {
    return completedIrtgAlgorithm(
        {.name = "irtg-condensed",
         .title = "IRTG: condensed top-down",
         .summary =
             "Top-down intersection of tree automata that treats all labels with the same image at once",
         .views = {"calls"},
         .inferences = topDownInferences("X → ρ(X1, …, Xk) with r ∈ ρ")},
        startIntersection<TopDownMachine>, true);
}

Algorithm irtgCondensedSiblingAlgorithm() {
    return completedIrtgAlgorithm(
        {.name = "irtg-condensed-sibling",
         .title = "IRTG: condensed sibling-finders",
         .summary = "Bottom-up intersection of tree automata, with one sibling-finder for each operation, "
                    "and equal parts of images built once",
         .inferences = {{"partners",
                         {"t1[X1]", "t2[X2]"},
                         "f(t1, t2)[X]",
                         "X1 and X2 share a bin, X → f(X1, X2), and an image has f(t1, t2)"}}},
        startIntersection<CondensedSiblingMachine>, true);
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
    if (given.has("agenda")) {
        return "irtg-sibling";
    }
    return isLikeTreebank ? "irtg-condensed" : "irtg-condensed-sibling";
}

std::vector<std::size_t> inputSides(const Irtg& grammar, const Options& options) {
    std::vector<std::size_t> sides;
    for (const std::string& name : options.has("on") ? splitAt(options.text("on"), ',')
                                                     : std::vector{grammar.interpretations().front().name}) {
        sides.push_back(grammar.interpretationNamed(std::string(trimmed(name))));
        if (const std::string obstacle = grammar.obstacleToParsing(sides.back()); !obstacle.empty()) {
            throw Error(obstacle);
        }
    }
    return sides;
}

} // namespace chartwright
