#include "engine/parsers/chart/cky/cky.h"

#include "engine/parsers/chart/cky/cky_table.h"
#include "engine/parsers/chart/textbook/deduction.h"

#include <boost/unordered/unordered_flat_set.hpp>

namespace chartwright {
namespace {

//                             B[i,j]                               B[i,j]
//  ------------  Seed     --------------  FilteredSeed        --------------  GreedySeed
//  A → • α[i,i]           A → • B α[i,i]                      A → B • α[i,j]
//
// Nothing can trigger an empty rule, so under all three it comes in by Seed.
class SeedSchema final : public Schema {
public:
    explicit SeedSchema(ChartStep kind) : kind_(kind) {}

    bool selectsWords() const override { return kind_ != ChartStep::seed; }

    bool start(Chart& chart) override {
        const auto seed = [&](RuleId rule) { chart.seed(ChartStep::seed, rule, nextVertex_, none<ItemId>); };
        if (kind_ == ChartStep::seed) {
            std::ranges::for_each(chart.run().cfg().rules(), seed);
        } else {
            std::ranges::for_each(chart.rules().emptyRules(), seed);
        }
        return ++nextVertex_ < chart.run().lattice().vertexCount();
    }

    void found(Chart& chart, ItemId item) override {
        const Edge& edge = chart.run().edge(item);
        const auto rules = chart.rules().anchoredBy(symbolOf(edge.label));
        if (kind_ == ChartStep::greedySeed) {
            for (const RuleId rule : rules) {
                chart.seedFrom(kind_, rule, item, none<ItemId>);
            }
        } else if (kind_ == ChartStep::filteredSeed &&
                   seeded_.insert(pairKey(edge.start, indexOf(edge.label))).second) {
            for (const RuleId rule : rules) {
                chart.seed(kind_, rule, edge.start, item);
            }
        }
    }

private:
    ChartStep kind_;
    Vertex nextVertex_ = 0;
    boost::unordered_flat_set<std::uint64_t> seeded_;
};

std::shared_ptr<const Parser> makeCkyParser(const std::shared_ptr<const Grammar>& grammar,
                                            const Options& options) {
    const std::string& form = options.text("form");
    if (form == "table") {
        return makeCkyTableParser(grammar, options);
    }
    ChartStep kind = form == "seed" ? ChartStep::seed : ChartStep::filteredSeed;
    if (form == "greedy-seed") {
        kind = ChartStep::greedySeed;
    }
    return makeDeductionParser(grammar, options, Anchor::leftCorner,
                               [kind](const DeductionRun&) { return std::make_unique<SeedSchema>(kind); });
}

std::vector<OptionSpec> ckyOptions() {
    std::vector<OptionSpec> specs =
        deductionOptions({{"form",
                           "Form",
                           "CKY as the table, filled cell by cell; or as a deductive system with an agenda, "
                           "which --control orders, and one of three ways to seed rules",
                           OptionType::choice,
                           "table",
                           {"table", "seed", "filtered-seed", "greedy-seed"}}},
                         "queue");
    std::ranges::find(specs, "control", &OptionSpec::name)->condition = {
        "form", {"seed", "filtered-seed", "greedy-seed"}};
    return specs;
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
        .inferences = withScanAndComplete({{"Combine", {"B[i,k]", "C[k,j]"}, "A[i,j]", "A → B C is a rule"},
                                           {"Unary", {"X[i,j]"}, "A[i,j]", "A → X is a rule"},
                                           {"Seed", {}, "A → • α[i,i]", ""},
                                           {"FilteredSeed", {"B → β •[i,j]"}, "A → • B α[i,i]", ""},
                                           {"GreedySeed", {"B → β •[i,j]"}, "A → B • α[i,j]", ""}}),
        .makeParser = makeCkyParser};
}

} // namespace chartwright
