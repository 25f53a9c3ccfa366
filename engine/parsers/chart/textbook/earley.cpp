#include "engine/parsers/chart/textbook/earley.h"

#include "engine/parsers/chart/textbook/deduction.h"

#include <boost/unordered/unordered_flat_set.hpp>

namespace chartwright {
namespace {

const FlagOption earleyLookaheadOption{"lookahead", "Look at the next word",
                                       "Predict a rule that begins with a word only if that word comes next"};

//  A → α • B β[i,j]
//  ----------------  Pred
//    B → • γ[j,j]
const Introduction pred{"Pred", Introduction::Kind::bulk, [](const Introduced& step) {
                            return step.tellWish() + ", which predicts " +
                                   counted(step.rules.size(), "rule") + " at " + step.at + ".";
                        }};

class EarleySchema final : public Schema {
public:
    explicit EarleySchema(bool looksAhead) : looksAhead_(looksAhead) {}

    bool start(Chart& chart) override {
        wanted(chart, chart.run().task().goal, Lattice::start, false, none<ItemId>);
        return false;
    }

    void wanted(Chart& chart, SymbolId category, Vertex at, bool /*onLeft*/, ItemId by) override {
        if (!predicted_.insert(pairKey(at, indexOf(category))).second) {
            return;
        }
        const Cfg& grammar = chart.run().cfg();
        for (const RuleId rule : grammar.rulesOf(category)) {
            const SymbolId first = chart.rules().anchorOf(rule);
            if (!looksAhead_ || first == none<SymbolId> || !grammar.isWord(first) ||
                chart.hasWordAt(first, at)) {
                chart.seed(pred, rule, at, by);
            }
        }
    }

private:
    bool looksAhead_;
    boost::unordered_flat_set<std::uint64_t> predicted_;
};

} // namespace

Algorithm earleyAlgorithm() {
    return {.name = "earley",
            .title = "Earley",
            .summary = "Earley's chart parser: top-down prediction, scanning and completion",
            .formalisms = {Formalism::contextFree},
            .options = deductionOptions({earleyLookaheadOption}, Control::Order::leftToRight),
            .views = {"item-sets", "chart", "table", "hypergraph", "forest", "tree", "forest-grammar",
                      "lattice", "step", "agenda", "inspector"},
            .inferences = withScanAndComplete({{&pred, {"A → α • B β[i,j]"}, "B → • γ[j,j]", ""}}),
            .pseudocode =
                [](const Options&) {
                    return deductionCode({}, {{1, "Pred: for a wanted B, make each B → • γ", {&pred}}});
                },
            .exercises = {{"earley-set", "Fill in an Earley set",
                           "List the dotted rules of each set, each with the position where it began.",
                           Options().set(controlOption, Control::Order::leftToRight), "item-sets",
                           earleySetExercise}},
            .makeParser =
                [](const std::shared_ptr<const Grammar>& grammar, const Options& options) {
                    return makeDeductionParser(
                        grammar, options, Anchor::leftCorner,
                        [looksAhead = options[earleyLookaheadOption]](const DeductionRun&) {
                            return std::make_unique<EarleySchema>(looksAhead);
                        });
                }};
}

} // namespace chartwright
