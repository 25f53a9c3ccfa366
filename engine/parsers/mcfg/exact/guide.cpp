#include "engine/parsers/mcfg/exact/guide.h"

#include "engine/core/semiring.h"
#include "engine/deduction/parts/lattice_input.h"
#include "engine/parsers/dense/dense_passes.h"

#include <algorithm>

namespace chartwright {

Guide::Guide(const Approximation& approximation, BestChart outside, double ceiling)
    : approximation_(&approximation), outside_(std::move(outside)), roundsUp_(1 - outside_.roundingOf(-1)),
      ceiling_(ceiling * roundsUp_) {}

bool Guide::suits(const TupleGrammar& grammar) {
    return !grammar.hasEmptyComponents() && std::ranges::all_of(grammar.binary(), [](const TupleRule& rule) {
        return suitsDenseChart(rule.logWeight);
    });
}

std::optional<Guide> Guide::make(const TupleGrammar& grammar, const Approximation& approximation,
                                 const Lattice& lattice, std::span<const Reading> words,
                                 const Budget& budget) {
    const auto inside = suitsDenseChart(lattice)
                            ? bestInside(approximation.rules(), words, lattice.vertexCount() - 1, budget)
                            : std::nullopt;
    if (!inside) {
        return std::nullopt;
    }
    std::vector<Reading> roots;
    double ceiling = -infinity;
    for (const Lattice::Final& final : lattice.finals()) {
        for (const SymbolId start : grammar.starts()) {
            const Reading& root =
                roots.emplace_back(Reading{approximation.nodeOf(start, 0), Lattice::start, final.vertex,
                                           latticeWeightOf(final.logWeight, grammar.scoring())});
            ceiling = std::max(ceiling, inside->at(root.word, root.from, root.to) + root.logWeight);
        }
    }
    return Guide(approximation, bestOutside(approximation.rules(), *inside, roots, budget), ceiling);
}

} // namespace chartwright
