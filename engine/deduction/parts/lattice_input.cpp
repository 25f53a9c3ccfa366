#include "engine/deduction/parts/lattice_input.h"

#include "engine/grammar/cfg.h"

#include <algorithm>

namespace chartwright {

bool latticeHasGain(const Lattice& lattice, Scoring scoring) {
    const auto gains = [scoring](const auto& part) { return latticeWeightOf(part.logWeight, scoring) > 0; };
    return std::ranges::any_of(lattice.arcs(), gains) || std::ranges::any_of(lattice.finals(), gains);
}

Groups<VertexId, double> finalWeightsOf(const Lattice& lattice, Scoring scoring) {
    const auto list = [&](auto add) {
        for (const Lattice::Final& final : lattice.finals()) {
            add(VertexId{final.vertex}, latticeWeightOf(final.logWeight, scoring));
        }
    };
    return {lattice.vertexCount(), list};
}

std::vector<Reading> scoredReadingsOf(const Lattice& lattice, const Vocabulary& vocabulary, Scoring scoring) {
    std::vector<Reading> readings = readingsOf(lattice, vocabulary);
    for (Reading& reading : readings) {
        reading.logWeight = latticeWeightOf(reading.logWeight, scoring);
    }
    return readings;
}

Vocabulary cfgVocabularyOf(const Cfg& grammar) {
    const auto allWords = [&grammar] {
        return filtered(grammar.symbols(), [&](SymbolId symbol) { return grammar.isWord(symbol); });
    };
    return {[&grammar](std::string_view word) { return grammar.findWord(word); }, allWords};
}

} // namespace chartwright
