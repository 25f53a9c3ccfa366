// Everything that a bottom-up parser finds in a sentence, and how far each rule gets with it.
#pragma once

#include "engine/deduction/algorithm.h"
#include "engine/grammar/cfg.h"

namespace chartwright {

class PieceChart {
public:
    /// A word or constituent. A word that the grammar lacks has no symbol.
    struct Piece {
        SymbolId symbol;
        Span span;
        double logScore;
    };

    /// The symbols of a rule on one side of the one at `position` are there, and reach to `vertex`.
    struct Match {
        RuleId rule;
        std::uint32_t position;
        Vertex vertex;
        double logScore;
    };

    /// `parser` must work bottom-up on `grammar`, which must outlive the chart.
    PieceChart(const Cfg& grammar, const Parser& parser, std::vector<std::string> words,
               const Budget& budget);

    const Cfg& grammar() const { return *grammar_; }
    const Run& run() const { return *run_; }
    const std::vector<std::string>& words() const { return words_; }
    Vertex length() const { return static_cast<Vertex>(words_.size()); }

    std::span<const Piece> startingAt(Vertex vertex) const { return startingAt_[vertex]; }
    bool has(SymbolId symbol, Span span) const;

    /// For the rules of a category that starts at a vertex: the symbols before each position, also before the
    /// end. In the order of rules and positions.
    std::span<const Match> beginnings(SymbolId category, Vertex start) {
        return matches(category, start, true);
    }
    /// Likewise the symbols after each position, for a category that ends at a vertex.
    std::span<const Match> endings(SymbolId category, Vertex end) { return matches(category, end, false); }

private:
    std::span<const Match> matches(SymbolId category, Vertex vertex, bool forwards);

    const Cfg* grammar_;
    std::vector<std::string> words_;
    std::unique_ptr<Run> run_;
    std::vector<std::vector<Piece>> startingAt_;
    /// Backwards and forwards: by symbol and the vertex at which a piece is entered.
    std::array<boost::unordered_flat_map<std::uint64_t, std::vector<Piece>>, 2> pieces_;
    std::array<boost::unordered_flat_map<std::uint64_t, std::vector<Match>>, 2> matches_;
};

} // namespace chartwright
