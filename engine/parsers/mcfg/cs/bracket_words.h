// The brackets of the Chomsky-Schützenberger representation, and the automaton over them (Ruprecht and
// Denkinger 2019, Definition 6).
#pragma once

#include "engine/parsers/mcfg/cs/cow.h"

namespace chartwright {

struct Bracket {
    enum class Kind {
        open,
        close,
        word, ///< a word's own two brackets, which the paper writes as the word with a tilde
    };

    Kind kind;
    /// ⟦² with the index `VP#3` begins the second component of that rule, and with `VP#3,1` the second
    /// component of its first child.
    Phrase text;
    /// In the word of a cow: the node that the pair encloses, or stands for.
    std::uint32_t node = 0;
    bool isOfVariable = false;
};

/// `VP#3` for the third rule of VP, or `VP` if it has only one.
std::string ruleName(const Mcfg& grammar, RuleId rule);
Phrase describe(std::span<const Bracket> brackets);

std::vector<Bracket> bracketWordOf(const Cow& cow, const TupleGrammar& grammar);

/// A component that is about to be read, or, barred, that has been.
struct BracketState {
    SymbolId symbol;
    std::uint32_t component;
    bool isBarred;
    auto operator<=>(const BracketState&) const = default;
};

struct BracketTransition {
    BracketState from;
    std::vector<Bracket> brackets;
    BracketState to;
};

/// The transitions for one component of an ordered rule: one more than it has variables.
std::vector<BracketTransition> transitionsOf(const TupleGrammar& grammar, RuleId id, std::uint32_t component);

} // namespace chartwright
