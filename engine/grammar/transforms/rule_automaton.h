// The right sides of a grammar as weighted deterministic automata (Klein and Manning 2001, section 3.1).
#pragma once

#include "engine/grammar/cfg.h"

namespace chartwright {

enum class StateId : std::uint32_t {};

enum class RuleEncoding {
    list, ///< one chain for each rule; a state is a dotted rule
    trie, ///< the rules of a category share their prefixes
    dfa,  ///< they also share their suffixes: the trie, with weights pushed to the front, minimised
};

/// A rule's weight is the product of the weights for entering, for each transition and for accepting. None of
/// these is above 1 unless a rule's weight is. An empty rule reads the one symbol emptySymbol().
class RuleAutomaton {
public:
    struct Transition {
        SymbolId symbol;
        StateId target;
        double logWeight;
    };

    struct Acceptance {
        double logWeight;
        /// none<RuleId> where several rules end in one state.
        RuleId rule;
    };

    struct State {
        SymbolId lhs;
        /// The first rule that leads here, and how many of its symbols have been read by then.
        RuleId rule;
        std::uint32_t dot;
        /// True if other prefixes lead here too.
        bool merged = false;
        double entryLogWeight = 0;
        /// Those on categories first, then those on words; each part in the order of the symbols.
        std::vector<Transition> transitions;
        std::uint32_t categoryTransitions = 0;
        std::vector<Acceptance> acceptances;
    };

    /// The grammar must outlive the automaton.
    RuleAutomaton(const Cfg& grammar, RuleEncoding encoding, Scoring scoring);

    const Cfg& grammar() const { return *grammar_; }
    /// The grammar's symbols and ε.
    std::size_t symbolCount() const { return grammar_->symbolCount() + 1; }
    SymbolId emptySymbol() const { return idAt<SymbolId>(grammar_->symbolCount()); }
    /// True for words and for ε.
    bool isTerminal(SymbolId symbol) const { return symbol == emptySymbol() || grammar_->isWord(symbol); }
    bool hasEmptyRules() const { return !startingWith(emptySymbol()).empty(); }
    /// True if a weight is above 1, against the paper's "no score gain" condition.
    bool hasGain() const { return hasGain_; }

    std::size_t stateCount() const { return states_.size(); }
    const State& operator[](StateId state) const { return states_[state]; }
    /// The transition on a word or on ε, if there is one.
    const Transition* findTerminal(StateId state, SymbolId terminal) const;
    /// The same for any symbol.
    const Transition* find(StateId state, SymbolId symbol) const;
    std::span<const Transition> categoryTransitions(StateId state) const {
        return std::span(states_[state].transitions).first(states_[state].categoryTransitions);
    }

    std::span<const StateId> initialStates(SymbolId category) const { return initial_[category]; }
    /// The initial states that have a transition on this symbol.
    std::span<const StateId> startingWith(SymbolId symbol) const { return startingWith_[symbol]; }

    /// A dotted rule. Where rules part ways after the dot: `VP → V • NP | PP`, or `VP → V • NP | …`.
    Phrase describe(StateId id) const;
    /// The same with only the way on over `next`: `VP → V • PP | …`. If `isLast`, that way ends there.
    Phrase describe(StateId id, SymbolId next, bool isLast) const;
    /// The rules that lead through a state.
    std::vector<RuleId> rulesThrough(StateId wanted) const;

private:
    void addRules(SymbolId category, bool sharePrefixes, Scoring scoring);
    void pushWeights();
    void mergeEquivalentStates();
    bool precedes(SymbolId a, SymbolId b) const;
    Phrase describeUpToDot(const State& state) const;
    Phrase describeWayOn(const Transition& first, bool isLast) const;

    const Cfg* grammar_;
    RuleEncoding encoding_;
    bool hasGain_ = false;
    IdVector<StateId, State> states_;
    Groups<SymbolId, StateId> initial_;
    Groups<SymbolId, StateId> startingWith_;
};

} // namespace chartwright
