// Bounds for the exact search, from the outside scores of the context-free approximation.
//
// Take a parse that contains a derivation d of an item. Read as a derivation of the approximation, the parse
// has each component of d under a context, and no context weighs more than that component's outside score.
// So the parse weighs at most
//
//     min over the components c of d:  outside(c) × the weight of d / the shares of its other components.
#pragma once

#include "engine/parsers/dense/dense_chart.h"
#include "engine/parsers/mcfg/approximation.h"

namespace chartwright {

class Guide {
public:
    /// The approximation is that of the binary rules, and must outlive the guide. Nothing if the input does
    /// not suit a dense chart.
    static std::optional<Guide> make(const TupleGrammar& grammar, const Approximation& approximation,
                                     const Lattice& lattice, std::span<const Reading> words,
                                     const Budget& budget);
    /// False if there are empty components, or weights that a dense chart does not take.
    static bool suits(const TupleGrammar& grammar);

    /// No parse has a higher log weight. Minus infinity if the approximation rejects the input.
    double ceiling() const { return ceiling_; }
    /// Rounded up, so that it is a true bound.
    double outside(SymbolId symbol, std::uint32_t component, Span span) const {
        return outside_.at(approximation_->nodeOf(symbol, component), span.start, span.end) * roundsUp_;
    }

private:
    Guide(const Approximation& approximation, BestChart outside, double ceiling);

    const Approximation* approximation_;
    BestChart outside_;
    double roundsUp_;
    double ceiling_;
};

} // namespace chartwright
