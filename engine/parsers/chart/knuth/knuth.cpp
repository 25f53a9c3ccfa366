#include "engine/parsers/chart/knuth/knuth.h"

#include "engine/parsers/chart/knuth/knuth_machine.h"

namespace chartwright {
namespace {

RuleEncoding encodingOf(const Options& options) {
    if (options.text("rules") == "list") {
        return RuleEncoding::list;
    }
    return options.text("rules") == "dfa" ? RuleEncoding::dfa : RuleEncoding::trie;
}

KnuthStrategy strategyOf(const Options& options) {
    if (options.text("strategy") == "top-down") {
        return KnuthStrategy::topDown;
    }
    return options.text("strategy") == "left-corner" ? KnuthStrategy::leftCorner : KnuthStrategy::bottomUp;
}

class KnuthParser final : public Parser {
public:
    KnuthParser(const CfgTask& task, const Options& options)
        : setup_(std::make_shared<KnuthSetup>(
              KnuthSetup{task, RuleAutomaton(*task.grammar, encodingOf(options), task.scoring),
                         strategyOf(options), options.text("words") == "left-to-right"})) {}

    std::unique_ptr<Run> start(const Input& input, Keep keep) const override {
        Lattice lattice = input.toLattice();
        // With a gain the agenda's order proves nothing, and the best parse must be read off the forest.
        // So must one that may end in empty arcs.
        if (keep == Keep::best && (setup_->hasGain(lattice) || lattice.hasEmptyArcs())) {
            keep = Keep::forest;
        }
        return withObserver(keep, [&]<class Observer>(std::type_identity<Observer>) -> std::unique_ptr<Run> {
            switch (setup_->scoring) {
            case Scoring::cost:
                return std::make_unique<KnuthMachine<LeastCost, Observer>>(setup_, std::move(lattice));
            case Scoring::nodes:
                return std::make_unique<KnuthMachine<FewestNodes, Observer>>(setup_, std::move(lattice));
            case Scoring::probability:
                break;
            }
            return std::make_unique<KnuthMachine<BestProbability, Observer>>(setup_, std::move(lattice));
        });
    }

private:
    std::shared_ptr<const KnuthSetup> setup_;
};

} // namespace

Algorithm knuthAlgorithm() {
    return {.name = "knuth",
            .title = "Best-first chart (Knuth)",
            .summary =
                "Klein and Manning's agenda-based Viterbi parser: Dijkstra's algorithm on the hypergraph",
            .formalisms = {Formalism::contextFree},
            .options = {{"strategy",
                         "Rule introduction",
                         "When a rule enters the chart: once its first symbol is found, once its category is "
                         "wanted, or once both hold",
                         OptionType::choice,
                         "bottom-up",
                         {"bottom-up", "top-down", "left-corner"}},
                        {"rules",
                         "Rule encoding",
                         "Rules as separate lists, as tries that share prefixes, or as minimised automata",
                         OptionType::choice,
                         "trie",
                         {"list", "trie", "dfa"}},
                        {"words",
                         "Word introduction",
                         "All words at the start, or the next word whenever the agendas run empty",
                         OptionType::choice,
                         "at-once",
                         {"at-once", "left-to-right"}},
                        scoreOption,
                        startOption},
            .views = {"chart", "table", "hypergraph", "forest", "tree", "forest-grammar", "lattice", "step",
                      "agenda", "inspector"},
            .inferences = {{"word introduction", {}, "w[i,j]", "the input has w from i to j"},
                           {"bottom-up introduction", {"X[i,j]"}, "A → • X β[i,i]", ""},
                           {"top-down introduction", {"A → α • B β[i,j]"}, "B → • γ[j,j]", ""},
                           {"left-corner introduction",
                            {"X[i,j]"},
                            "A → • X β[i,i]",
                            "A is a left corner of a category that is wanted at i"},
                           {"fundamental rule", {"A → α • X β[i,j]", "X[j,k]"}, "A → α X • β[i,k]", ""},
                           {"fundamental rule", {"A → α • X[i,j]", "X[j,k]"}, "A[i,k]", ""}},
            .makeParser = [](const std::shared_ptr<const Grammar>& grammar, const Options& options) {
                return std::make_shared<KnuthParser>(cfgTaskOf(grammar, options), options);
            }};
}

} // namespace chartwright
