// What all parsers take from their lattice, with the weights that the scoring asks for.
#pragma once

#include "engine/core/scoring.h"
#include "engine/grammar/input/readings.h"

namespace chartwright {

class Cfg;

/// A lattice's weights are of no account when nodes are counted.
constexpr double latticeWeightOf(double logWeight, Scoring scoring) {
    return scoring == Scoring::nodes ? 0 : logWeight;
}

/// True if an arc or a final vertex has a weight above 1.
bool latticeHasGain(const Lattice& lattice, Scoring scoring);

/// The log weights of ending at each vertex; none if it is not final.
Groups<VertexId, double> finalWeightsOf(const Lattice& lattice, Scoring scoring);

std::vector<Reading> scoredReadingsOf(const Lattice& lattice, const Vocabulary& vocabulary, Scoring scoring);

/// The grammar must outlive it.
Vocabulary cfgVocabularyOf(const Cfg& grammar);

} // namespace chartwright
