#include "engine/parsers/chart/knuth/knuth.h"

#include "engine/parsers/chart/knuth/knuth_machine.h"

namespace chartwright {
namespace {

const ChoiceOption<bool> wordByWordOption{
    "words",
    "Word introduction",
    "All words at the start, or the next word whenever the agendas run empty",
    {{"at-once", false}, {"left-to-right", true}}};

std::shared_ptr<const Parser> makeKnuthParser(const std::shared_ptr<const Grammar>& grammar,
                                              const Options& options) {
    const CfgTask task = cfgTaskOf(grammar, options);
    const auto setup = std::make_shared<const KnuthSetup>(
        KnuthSetup{task, RuleAutomaton(*task.grammar, options[ruleEncodingOption], task.scoring),
                   options[knuthStrategyOption], options[wordByWordOption]});
    return parserOf([setup](const Input& input, Keep keep) -> std::unique_ptr<Run> {
        Lattice lattice = input.toLattice();
        if (keep == Keep::trace) {
            return std::make_unique<KnuthMachine<Observer<Keep::trace>>>(setup, std::move(lattice));
        }
        // With a gain the agenda's order proves nothing, and the best parse must be read off the forest.
        // So must one that may end in empty arcs.
        if (keep == Keep::forest || setup->hasGain(lattice) || lattice.hasEmptyArcs()) {
            return std::make_unique<KnuthMachine<Observer<Keep::forest>>>(setup, std::move(lattice));
        }
        return std::make_unique<KnuthMachine<Observer<Keep::best>>>(setup, std::move(lattice));
    });
}

Pseudocode knuthCode(const Options& options) {
    const KnuthStrategy strategy = options[knuthStrategyOption];
    const InferenceId introduction = knuth::ruleIntroduction(strategy);
    constexpr std::array rules{"if it is X, discover each A → • X β", "if it wants B, discover each B → • γ",
                               "discover each A → • X β whose X is found and whose A can be of use there"};
    return {{0,
             options[wordByWordOption] ? "whenever both agendas are empty, discover the next word"
                                       : "discover all the words",
             {&knuth::wordIntroduction}},
            {0, "while anything waits:"},
            {1, "for each traversal that waits:"},
            {2, "join its two edges; discover the result, or raise its score", {&knuth::fundamentalRule}},
            {1, "finish the best edge that waits", {&knuth::finish, introduction}},
            {2, "queue a traversal with each finished edge that fits it"},
            {2, rules.at(static_cast<std::size_t>(strategy)), {introduction}}};
}

} // namespace

Algorithm knuthAlgorithm() {
    return {.name = "knuth",
            .title = "Best-first chart (Knuth)",
            .summary =
                "Klein and Manning's agenda-based Viterbi parser: Dijkstra's algorithm on the hypergraph",
            .formalisms = {Formalism::contextFree},
            .options = {knuthStrategyOption, ruleEncodingOption, wordByWordOption, scoreOption, startOption},
            .views = {"chart", "table", "hypergraph", "forest", "tree", "forest-grammar", "lattice", "step",
                      "agenda", "inspector"},
            .inferences = {{&knuth::wordIntroduction, {}, "w[i,j]", "the input has w from i to j"},
                           {&knuth::bottomUp, {"X[i,j]"}, "A → • X β[i,i]", ""},
                           {&knuth::topDown, {"A → α • B β[i,j]"}, "B → • γ[j,j]", ""},
                           {&knuth::leftCorner,
                            {"X[i,j]"},
                            "A → • X β[i,i]",
                            "A is a left corner of a category that is wanted at i"},
                           {&knuth::fundamentalRule, {"A → α • X β[i,j]", "X[j,k]"}, "A → α X • β[i,k]", ""},
                           {&knuth::fundamentalRule, {"A → α • X[i,j]", "X[j,k]"}, "A[i,k]", ""}},
            .pseudocode = knuthCode,
            .makeParser = makeKnuthParser};
}

} // namespace chartwright
