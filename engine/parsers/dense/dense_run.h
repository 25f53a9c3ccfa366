// Parsing with a dense chart, in one step. The chart only says where to look: the answers are read from a
// forest with the grammar's own weights, which holds every derivation that could be among those wanted.
#pragma once

#include "engine/deduction/algorithm.h"
#include "engine/parsers/chart/edge_run.h"
#include "engine/parsers/dense/dense_chart.h"

namespace chartwright {

struct DenseSetup : CfgTask {
    /// Null if the grammar has an empty rule, or a weight that does not suit a dense chart.
    static std::shared_ptr<const DenseSetup> make(const CfgTask& task);

    /// False if the input does not suit a dense chart, or might make it too large.
    bool takes(const Lattice& lattice) const;

    FactoredRules rules;
    /// The nodes that are not words.
    std::size_t innerNodes = 0;
    /// False if a weight is too small for a double.
    bool hasOnlyNormalWeights = true;
};

/// An active edge is labelled with a prefix of the factored rules.
class DenseRun final : public EdgeRun {
public:
    DenseRun(std::shared_ptr<const DenseSetup> setup, Lattice lattice, const Request& request);

    bool advance(std::size_t steps) override;
    std::unique_ptr<Narrator> narrator() const override {
        throw Error("the dense chart keeps no trace; choose a stepwise algorithm");
    }

private:
    template <class Chart>
    class Extraction;

    void parse();
    /// Returns false if the sums do not fit in a double.
    bool sumUp(double bestLogScore);
    void findBest(const BestChart& inside, double bestLogScore);
    void findSeveral(const BestChart& inside, double bestLogScore);

    Phrase describeActive(Label /*label*/) const override { return "…"; }

    std::shared_ptr<const DenseSetup> setup_;
    Request request_;
    std::vector<Reading> words_;
    /// The start symbol from the first vertex to each final one, with the final weight.
    std::vector<Reading> roots_;
};

} // namespace chartwright
