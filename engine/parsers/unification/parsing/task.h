// What all runs with one grammar and one choice of options share.
#pragma once

#include "engine/core/options.h"
#include "engine/parsers/unification/grammar/unification_grammar.h"

#include <array>

namespace chartwright::unification {

/// The quick check of Kiefer et al. (1999): a byte for each feature of a category, or 0 if its value is open.
/// Two categories that differ in a byte cannot unify, which settles most attempts without copying anything.
class Probe {
public:
    Probe() = default;
    Probe(const Dag& dag, std::uint32_t root);

    /// At least so many clashes will be found.
    unsigned mismatches(const Probe& other) const {
        std::uint8_t count = 0;
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            const std::uint8_t a = bytes_[lane];
            const std::uint8_t b = other.bytes_[lane];
            // In this form the compiler does sixteen lanes at once.
            const std::uint8_t known = std::min(a, b);
            const std::uint8_t differs = std::min<std::uint8_t>(a ^ b, 1);
            count += std::min(known, differs);
        }
        return count;
    }

private:
    static constexpr std::size_t lanes = 80;
    std::array<std::uint8_t, lanes> bytes_{};
};

/// When a new item is left out because of an old one.
enum class Redundancy {
    variance,
    /// It is an instance, but only in what was predicted of it. No tree is lost then.
    predictions,
    subsumption,
};

/// When Φ generalises a call.
enum class Restriction { growing, always, off };

/// What a push-down automaton says in a call and in a return.
enum class Modulation { earley, topDown, bottomUp };

/// What an item keeps of the stack under its top: the next symbol, only the call, or nothing.
enum class ItemShape { two, onePlusEpsilon, one };

inline const FlagOption lookaheadOption{
    "lookahead", "Look at the next word",
    "Predict a rule that begins with a word only if that word comes next"};

struct Task {
    Task(const std::shared_ptr<const Grammar>& grammar, const Options& options);

    /// The options of all parsers, and those of the ones that predict.
    static std::vector<OptionSpec> options(bool predicts);

    bool hasStructure(SymbolId symbol) const { return patterns != nullptr && patterns->hasStructure(symbol); }
    SymbolId anyWord() const { return patterns == nullptr ? none<SymbolId> : patterns->anyWord(); }

    std::shared_ptr<const Grammar> grammar;
    /// Null for a context-free grammar.
    const UnificationGrammar* patterns;
    const Cfg& backbone;
    StartCategory start;

    Scoring scoring;
    Redundancy redundancy;
    Restriction restriction;
    std::uint32_t restrictionDepth;
    std::size_t mostGrowth;
    bool isDepthFirst;
    bool looksAhead;
    /// For diagnosis: how many clashes one item may have in it.
    unsigned tolerance = 0;

    /// For the push-down automaton.
    std::optional<Modulation> modulation;
    ItemShape components = ItemShape::two;

    /// For each rule: its mother's, and then one for each daughter. A word's is empty.
    Groups<RuleId, Probe> probes;
    Groups<SymbolId, RuleId> rulesBeginningWith;
    std::vector<RuleId> emptyRules;
};

} // namespace chartwright::unification
