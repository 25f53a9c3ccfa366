// What all runs with one MCFG and one choice of options share.
#pragma once

#include "engine/core/options.h"
#include "engine/deduction/inference.h"
#include "engine/parsers/mcfg/approximation.h"

namespace chartwright {

enum class McfgStep : std::uint16_t {
    words,
    // The exact search.
    finish,
    apply,
    widen, ///< the guided search lets worse items in
    finalEmptyArcs,
    // Chomsky-Schützenberger parsing.
    usefulRules,
    automaton,
    extract,   ///< a Dyck word between two states
    candidate, ///< `detail` numbers it, here and in the next two
    reject,
    accept,
    close, ///< the exact search takes over
    fallback,
};

namespace mcfg {
inline const Inference wordIntroduction{"word introduction"};
inline const Inference finish{"finish"};
inline const Inference compose{"compose"};
inline const Inference widen{"widen"};
} // namespace mcfg

inline const ChoiceOption<bool> outsideGuideOption{
    "guide",
    "Guide",
    "Take items by their own score, or by what the outside scores of the context-free approximation promise "
    "(A*), leaving out those in no parse",
    {{"none", false}, {"outside", true}}};

/// Finds the partners of an item in the binary rules. A *boundary* is the start (2c) or end (2c + 1) of a
/// component c. An *anchor* is a boundary of a symbol, under which the finished items of that symbol are
/// filed.
class JoinIndex {
public:
    /// For a rule whose children never touch.
    static constexpr std::uint32_t noBoundary = UINT32_MAX;

    struct Join {
        const TupleRule* rule;
        std::uint32_t child;
        /// Where the item touches its partner, if it has one.
        std::uint32_t boundary;
        std::uint32_t partnerAnchor;
        /// A component of the item that is a whole component of the rule, and which.
        std::optional<std::pair<std::uint32_t, std::uint32_t>> alone;
    };

    struct Anchor {
        std::uint32_t id;
        std::uint32_t boundary;
    };

    /// The grammar must outlive this.
    explicit JoinIndex(const TupleGrammar& grammar);

    std::span<const Join> joinsOf(SymbolId symbol) const { return joins_[symbol]; }
    std::span<const Anchor> anchorsOf(SymbolId symbol) const { return anchors_[symbol]; }
    std::size_t anchorCount() const { return anchorCount_; }

private:
    std::uint32_t anchorFor(SymbolId symbol, std::uint32_t boundary);

    IdVector<SymbolId, std::vector<Join>> joins_;
    IdVector<SymbolId, std::vector<Anchor>> anchors_;
    std::uint32_t anchorCount_ = 0;
};

struct McfgSetup {
    /// Reads the options `start` and `score`.
    McfgSetup(const std::shared_ptr<const Grammar>& original, const Options& options, bool guided);
    McfgSetup(const McfgSetup&) = delete;
    McfgSetup& operator=(const McfgSetup&) = delete;
    ~McfgSetup() = default;

    /// An MCFG, or a context-free grammar.
    std::shared_ptr<const Grammar> original;
    TupleGrammar grammar;
    JoinIndex joins;
    /// Of the binary rules, if the search is to be guided and the grammar allows it.
    std::optional<Approximation> guide;
};

} // namespace chartwright
