// The GLR(0) automaton, built over rule tries (Hanneforth 2011, section 3.1).
#pragma once

#include "engine/core/limits.h"
#include "engine/grammar/transforms/rule_automaton.h"

#include <boost/container_hash/hash.hpp>

namespace chartwright {

enum class LrState : std::uint32_t {};

/// A state is its kernel, a set of trie states, and the categories that its closure adds. States are made as
/// they are asked for, or all at once.
class LrAutomaton {
public:
    /// A textbook item. The rule none<RuleId> is S′ → S.
    struct Item {
        RuleId rule;
        std::uint32_t dot;
    };

    struct Transition {
        SymbolId symbol;
        LrState target;
    };

    static constexpr LrState start{0};

    /// The tries must outlive this.
    LrAutomaton(const RuleAutomaton& tries, SymbolId goal);

    /// The paper's δ. It makes the state if need be, and gives none<LrState> if there is no transition.
    LrState go(LrState state, SymbolId symbol) {
        const auto found = targets_.find(pairKey(indexOf(state), indexOf(symbol)));
        return found == targets_.end() ? explore(state, symbol) : found->second;
    }
    /// Makes all states, breadth first. Gives up, and returns false, once there are too many.
    bool makeWhole(std::size_t mostStates = SIZE_MAX, std::size_t mostTransitions = SIZE_MAX,
                   const Budget& budget = {});
    bool isWhole() const { return isWhole_; }

    const RuleAutomaton& tries() const { return *tries_; }
    SymbolId goal() const { return goal_; }
    std::size_t stateCount() const { return states_.size(); }
    std::size_t transitionCount() const { return transitionCount_; }
    auto states() const { return states_.ids(); }

    // These only know of what has been made.
    LrState target(LrState state, SymbolId symbol) const;
    std::span<const Transition> transitions(LrState state) const { return states_[state].transitions; }

    /// True if the state has a transition on the symbol, made or not.
    bool reads(LrState state, SymbolId symbol) const { return !kernelAfter(state, symbol).empty(); }
    /// In order, and without S′ → S •.
    std::span<const StateId> kernel(LrState state) const {
        return std::span(states_[state].kernel)
            .first(states_[state].kernel.size() - (accepts(state) ? 1 : 0));
    }
    bool accepts(LrState state) const { return state != start && states_[state].kernel.back() == accepting; }
    /// The categories in the state's closure that have an empty rule.
    std::span<const SymbolId> emptyCategories(LrState state) const { return closureOf(state).empty; }
    /// The paper's τ: the rules that are complete in the state.
    std::vector<RuleId> reductions(LrState state) const;

    /// The items of the kernel, and those that the closure adds.
    std::vector<Item> kernelItems(LrState state) const;
    std::vector<Item> closureItems(LrState state) const;
    Phrase describe(Item item) const;

private:
    /// In a kernel, for S′ → S •.
    static constexpr StateId accepting = none<StateId>;

    struct Closure {
        std::vector<SymbolId> categories;
        IdVector<SymbolId, bool> has;
        std::vector<SymbolId> empty;
    };

    struct State {
        std::vector<StateId> kernel;
        std::uint32_t closure;
        std::vector<Transition> transitions;
    };

    template <class Id, class Value>
    using SetMap = boost::unordered_flat_map<std::vector<Id>, Value, boost::hash<std::vector<Id>>>;

    const Closure& closureOf(LrState state) const { return closures_[states_[state].closure]; }
    std::uint32_t close(std::vector<SymbolId> wanted);
    std::vector<StateId> kernelAfter(LrState state, SymbolId symbol) const;
    LrState explore(LrState state, SymbolId symbol);
    LrState connect(LrState state, SymbolId symbol, std::vector<StateId>& kernel);

    const RuleAutomaton* tries_;
    SymbolId goal_;
    IdVector<LrState, State> states_;
    SetMap<StateId, LrState> byKernel_;
    /// Many states want the same categories, and share their closure.
    std::vector<Closure> closures_;
    SetMap<SymbolId, std::uint32_t> closureByWanted_;
    boost::unordered_flat_map<std::uint64_t, LrState> targets_;
    std::size_t transitionCount_ = 0;
    bool isWhole_ = false;
};

} // namespace chartwright
