#include "engine/grammar/transforms/rule_automaton.h"

#include "engine/core/semiring.h"

#include <bit>
#include <map>

namespace chartwright {
namespace {

/// Pushed weights that differ only by rounding count as equal.
std::uint64_t rounded(double logWeight) {
    return std::bit_cast<std::uint64_t>(std::round(logWeight * 1e12) + 0.0);
}

} // namespace

RuleAutomaton::RuleAutomaton(const Cfg& grammar, RuleEncoding encoding, Scoring scoring)
    : grammar_(&grammar), encoding_(encoding) {
    for (const SymbolId symbol : grammar.symbols()) {
        addRules(symbol, encoding != RuleEncoding::list, scoring);
    }
    for (State& state : states_) {
        std::ranges::sort(
            state.transitions, [this](SymbolId a, SymbolId b) { return precedes(a, b); },
            &Transition::symbol);
        state.categoryTransitions = static_cast<std::uint32_t>(
            std::ranges::count_if(state.transitions, [this](const Transition& transition) {
                return !isTerminal(transition.symbol);
            }));
    }
    if (encoding == RuleEncoding::dfa) {
        pushWeights();
        mergeEquivalentStates();
    }
    auto initialStates =
        states_.ids() | std::views::filter([this](StateId id) { return states_[id].dot == 0; });
    initial_ = Groups<SymbolId, StateId>(symbolCount(), [&](auto add) {
        for (const StateId id : initialStates) {
            add(states_[id].lhs, id);
        }
    });
    startingWith_ = Groups<SymbolId, StateId>(symbolCount(), [&](auto add) {
        for (const StateId id : initialStates) {
            for (const Transition& transition : states_[id].transitions) {
                add(transition.symbol, id);
            }
        }
    });
}

bool RuleAutomaton::precedes(SymbolId a, SymbolId b) const {
    return std::pair(isTerminal(a), a) < std::pair(isTerminal(b), b);
}

// A state is always added after the one that leads to it.
void RuleAutomaton::addRules(SymbolId category, bool sharePrefixes, Scoring scoring) {
    const SymbolId empty = emptySymbol();
    boost::unordered_flat_map<std::uint64_t, StateId> targets;
    StateId initial = none<StateId>;
    for (const RuleId id : grammar_->rulesOf(category)) {
        const CfgRule& rule = grammar_->rule(id);
        if (initial == none<StateId> || !sharePrefixes) {
            initial = states_.add({category, id, 0});
        }
        StateId state = initial;
        for (const SymbolId symbol : rule.rhs.empty() ? std::span(&empty, 1) : std::span(rule.rhs)) {
            const auto [target, isNew] = targets.try_emplace(pairKey(indexOf(state), indexOf(symbol)));
            if (isNew) {
                target->second = states_.add({category, id, states_[state].dot + 1});
                states_[state].transitions.push_back({symbol, target->second, 0});
            }
            state = target->second;
        }
        const double logWeight = logWeightOf(rule.weight, scoring);
        states_[state].acceptances.push_back({logWeight, id});
        hasGain_ = hasGain_ || logWeight > 0;
    }
}

// Mohri 1997: afterwards the best way on from every state weighs 1.
void RuleAutomaton::pushWeights() {
    IdVector<StateId, double> bestWayOn(states_.size(), -infinity);
    for (const StateId id : states_.ids() | std::views::reverse) {
        State& state = states_[id];
        double& best = bestWayOn[id];
        best = largestOf(state.acceptances, best, &Acceptance::logWeight);
        best = largestOf(state.transitions, best,
                         [&](const Transition& each) { return bestWayOn[each.target]; });
        const double pushed = best == -infinity ? 0 : best;
        for (Acceptance& acceptance : state.acceptances) {
            acceptance.logWeight -= pushed;
        }
        for (Transition& transition : state.transitions) {
            transition.logWeight = bestWayOn[transition.target] - pushed;
        }
        state.entryLogWeight = state.dot == 0 ? pushed : 0;
    }
}

// The trie has no cycles, so one pass from its leaves finds the equivalent states (Revuz 1992).
void RuleAutomaton::mergeEquivalentStates() {
    std::map<std::vector<std::uint64_t>, StateId> classes;
    IdVector<StateId, StateId> classOf(states_.size());
    IdVector<StateId, State> merged;
    for (const StateId id : states_.ids() | std::views::reverse) {
        State& state = states_[id];
        std::vector<std::uint64_t> signature{indexOf(state.lhs), state.acceptances.size()};
        for (const Acceptance& acceptance : state.acceptances) {
            signature.push_back(rounded(acceptance.logWeight));
        }
        for (Transition& transition : state.transitions) {
            transition.target = classOf[transition.target];
            signature.push_back(pairKey(indexOf(transition.symbol), indexOf(transition.target)));
            signature.push_back(rounded(transition.logWeight));
        }
        const auto [known, isNew] = classes.try_emplace(std::move(signature), idAt<StateId>(merged.size()));
        classOf[id] = known->second;
        if (isNew) {
            merged.add(std::move(state));
            continue;
        }
        // The states after this one were merged already, for they are equivalent too.
        State& twin = merged[known->second];
        twin.merged = true;
        for (Acceptance& acceptance : twin.acceptances) {
            acceptance.rule = none<RuleId>;
        }
    }
    states_ = std::move(merged);
}

const RuleAutomaton::Transition* RuleAutomaton::findTerminal(StateId state, SymbolId terminal) const {
    const auto onTerminals =
        std::span(states_[state].transitions).subspan(states_[state].categoryTransitions);
    const auto found = std::ranges::lower_bound(onTerminals, terminal, {}, &Transition::symbol);
    return found != onTerminals.end() && found->symbol == terminal ? &*found : nullptr;
}

const RuleAutomaton::Transition* RuleAutomaton::find(StateId state, SymbolId symbol) const {
    if (isTerminal(symbol)) {
        return findTerminal(state, symbol);
    }
    const auto onCategories = categoryTransitions(state);
    const auto found = std::ranges::lower_bound(onCategories, symbol, {}, &Transition::symbol);
    return found != onCategories.end() && found->symbol == symbol ? &*found : nullptr;
}

Phrase RuleAutomaton::describeUpToDot(const State& state) const {
    const std::span<const SymbolId> rhs = grammar_->rule(state.rule).rhs;
    Phrase phrase = grammar_->describe(state.lhs) + " → ";
    if (state.merged) {
        phrase += "… ";
    } else if (state.dot > 0) {
        phrase += grammar_->describe(rhs.first(std::min<std::size_t>(state.dot, rhs.size()))) + " ";
    }
    return phrase + "•";
}

// It is spelled out as far as it does not branch.
Phrase RuleAutomaton::describeWayOn(const Transition& first, bool isLast) const {
    Phrase phrase;
    for (const Transition* transition = &first; transition != nullptr;) {
        phrase += " ";
        phrase += transition->symbol == emptySymbol() ? "ε" : grammar_->describe(transition->symbol);
        const State& next = states_[transition->target];
        const bool goesStraightOn = next.transitions.size() == 1 && next.acceptances.empty();
        if (!goesStraightOn && !next.transitions.empty() && !isLast) {
            phrase += " …";
        }
        transition = goesStraightOn ? next.transitions.data() : nullptr;
    }
    return phrase;
}

Phrase RuleAutomaton::describe(StateId id) const {
    constexpr std::size_t mostWays = 2;
    const State& state = states_[id];
    Phrase phrase = describeUpToDot(state);
    const std::size_t shown = state.transitions.size() > mostWays ? 1 : state.transitions.size();
    for (std::size_t i = 0; i < shown; ++i) {
        phrase += (i == 0 ? "" : " |") + describeWayOn(state.transitions[i], false);
    }
    return shown < state.transitions.size() ? phrase + " | …" : phrase;
}

Phrase RuleAutomaton::describe(StateId id, SymbolId next, bool isLast) const {
    const Transition* const taken = find(id, next);
    if (taken == nullptr) {
        return describe(id);
    }
    return describeUpToDot(states_[id]) + describeWayOn(*taken, isLast) +
           (states_[id].transitions.size() > 1 ? " | …" : "");
}

std::vector<RuleId> RuleAutomaton::rulesThrough(StateId wanted) const {
    const State& state = states_[wanted];
    if (encoding_ == RuleEncoding::list) {
        return {state.rule};
    }
    std::vector<RuleId> rules;
    for (const RuleId rule : grammar_->rulesOf(state.lhs)) {
        StateId at = initialStates(state.lhs).front();
        const auto& rhs = grammar_->rule(rule).rhs;
        for (auto symbol = rhs.begin(); symbol != rhs.end() && at != wanted; ++symbol) {
            at = find(at, *symbol)->target;
        }
        if (at == wanted) {
            rules.push_back(rule);
        }
    }
    return rules;
}

} // namespace chartwright
