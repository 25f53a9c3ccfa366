#include "engine/parsers/chart/cky/cky.h"

#include "engine/parsers/chart/cky/cky_run.h"
#include "engine/parsers/chart/textbook/deduction.h"

#include <boost/unordered/unordered_flat_set.hpp>

namespace chartwright {
namespace {

//                             B[i,j]                               B[i,j]
//  ------------  Seed     --------------  FilteredSeed        --------------  GreedySeed
//  A → • α[i,i]           A → • B α[i,i]                      A → B • α[i,j]
//
// Nothing can trigger an empty rule, so under all three it comes in by Seed.
const Introduction plainSeed{"Seed", Introduction::Kind::bulk, [](const Introduced& step) -> Phrase {
                                 return "Anything may start anywhere: " + counted(step.rules.size(), "rule") +
                                        " at " + step.at + ".";
                             }};
const Introduction filteredSeed{"FilteredSeed", Introduction::Kind::bulk, [](const Introduced& step) {
                                    return step.run.nameOf(step.reason) + " is found, which seeds " +
                                           counted(step.rules.size(), "rule") + " beginning with it at " +
                                           step.at + ".";
                                }};
const Introduction greedySeed{"GreedySeed", Introduction::Kind::single, [](const Introduced& step) {
                                  return "A rule begins with " + step.run.nameOf(step.anchor) + ".";
                              }};

class SeedSchema final : public Schema {
public:
    explicit SeedSchema(CkyForm form) : form_(form) {}

    bool selectsWords() const override { return form_ != CkyForm::seed; }

    bool start(Chart& chart) override {
        const auto seed = [&](RuleId rule) { chart.seed(plainSeed, rule, nextVertex_, none<ItemId>); };
        if (form_ == CkyForm::seed) {
            std::ranges::for_each(chart.run().cfg().rules(), seed);
        } else {
            std::ranges::for_each(chart.rules().emptyRules(), seed);
        }
        return ++nextVertex_ < chart.run().lattice().vertexCount();
    }

    void found(Chart& chart, ItemId item) override {
        const Edge& edge = chart.run().edge(item);
        const auto rules = chart.rules().anchoredBy(symbolOf(edge.label));
        if (form_ == CkyForm::greedySeed) {
            for (const RuleId rule : rules) {
                chart.seedFrom(greedySeed, rule, item, none<ItemId>);
            }
        } else if (form_ == CkyForm::filteredSeed &&
                   seeded_.insert(pairKey(edge.start, indexOf(edge.label))).second) {
            for (const RuleId rule : rules) {
                chart.seed(filteredSeed, rule, edge.start, item);
            }
        }
    }

private:
    CkyForm form_;
    Vertex nextVertex_ = 0;
    boost::unordered_flat_set<std::uint64_t> seeded_;
};

std::shared_ptr<const Parser> makeCkyParser(const std::shared_ptr<const Grammar>& grammar,
                                            const Options& options) {
    const CkyForm form = options[ckyFormOption];
    if (form == CkyForm::table) {
        return makeCkyTableParser(grammar, options);
    }
    return makeDeductionParser(grammar, options, Anchor::leftCorner,
                               [form](const DeductionRun&) { return std::make_unique<SeedSchema>(form); });
}

std::vector<OptionSpec> ckyOptions() {
    std::vector<OptionSpec> specs = deductionOptions({ckyFormOption}, Control::Order::queue);
    OptionSpec& control = *std::ranges::find(specs, controlOption.name, &OptionSpec::name);
    control = onlyIf(control, ckyFormOption, {CkyForm::seed, CkyForm::filteredSeed, CkyForm::greedySeed});
    return specs;
}

Pseudocode ckyCode(const Options& options) {
    const CkyForm form = options[ckyFormOption];
    if (form == CkyForm::table) {
        return {{0, "for each cell [i,j], narrow ones first:", {&cky::cell}},
                {1, "enter its word, if it has one"},
                {1, "for each split point k:", {&cky::split}},
                {2, "for each rule A → B C with B[i,k] and C[k,j]:"},
                {3, "enter A[i,j], keeping its best score", {&cky::combine}},
                {1, "for each rule A → X with X[i,j]:"},
                {2, "enter A[i,j], keeping its best score", {&cky::unary}}};
    }
    if (form == CkyForm::seed) {
        return deductionCode({{0, "Seed: begin every rule everywhere", {&plainSeed}}}, {});
    }
    return deductionCode(
        {{0, "Seed: enter the empty rules everywhere", {&plainSeed}}},
        {form == CkyForm::greedySeed
             ? CodeLine{1, "GreedySeed: for a found B, make each A → B • α", {&greedySeed}}
             : CodeLine{1, "FilteredSeed: for a found B, make each A → • B α", {&filteredSeed}}});
}

} // namespace

Algorithm ckyAlgorithm() {
    return {
        .name = "cky",
        .title = "CKY",
        .summary =
            "Cocke, Kasami and Younger's bottom-up parser, for any grammar: a table or a deductive system",
        .formalisms = {Formalism::contextFree},
        .options = ckyOptions(),
        .views = {"table", "chart", "hypergraph", "forest", "tree", "forest-grammar", "lattice", "step",
                  "agenda", "inspector"},
        .inferences =
            withScanAndComplete({{&cky::combine, {"B[i,k]", "C[k,j]"}, "A[i,j]", "A → B C is a rule"},
                                 {&cky::unary, {"X[i,j]"}, "A[i,j]", "A → X is a rule"},
                                 {&plainSeed, {}, "A → • α[i,i]", ""},
                                 {&filteredSeed, {"B → β •[i,j]"}, "A → • B α[i,i]", ""},
                                 {&greedySeed, {"B → β •[i,j]"}, "A → B • α[i,j]", ""}}),
        .pseudocode = ckyCode,
        .exercises = {{"cell", "Fill in a CKY cell",
                       "Enter in each cell all the categories that derive its words.",
                       Options().set(ckyFormOption, CkyForm::table), "table", cellExercise}},
        .makeParser = makeCkyParser};
}

} // namespace chartwright
