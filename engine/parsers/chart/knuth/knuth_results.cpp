#include "engine/parsers/chart/knuth/knuth_results.h"

namespace chartwright {

// ε is read like a word, so a category that may begin with an empty one begins with ε.
void KnuthResults::findBeginnings(const RuleAutomaton& automaton) {
    beginnings_.resize(automaton.symbolCount());
    std::vector<SymbolId> changed;
    for (const SymbolId symbol : beginnings_.ids()) {
        if (automaton.isTerminal(symbol)) {
            beginnings_[symbol] = Terminals{1} << (changed.size() % 63);
            changed.push_back(symbol);
        }
    }
    for (std::size_t next = 0; next < changed.size(); ++next) {
        const SymbolId symbol = changed[next];
        for (const StateId state : automaton.startingWith(symbol)) {
            Terminals& above = beginnings_[automaton[state].lhs];
            if ((beginnings_[symbol] & ~above) != 0) {
                above |= beginnings_[symbol];
                changed.push_back(automaton[state].lhs);
            }
        }
    }
}

KnuthResults::KnuthResults(const RuleAutomaton& automaton) {
    findBeginnings(automaton);
    IdVector<StateId, Terminals> needs(automaton.stateCount());
    for (const StateId state : needs.ids()) {
        for (const RuleAutomaton::Transition& transition : automaton[state].transitions) {
            needs[state] |= beginnings_[transition.symbol];
        }
    }
    const auto sizeOf = [](const auto& list) { return static_cast<std::uint32_t>(list.size()); };
    for (const StateId id : idRange<StateId>(0, automaton.stateCount())) {
        const RuleAutomaton::State& state = automaton[id];
        Place place{sizeOf(ways_), sizeOf(ways_) + state.categoryTransitions,
                    sizeOf(ways_) + sizeOf(state.transitions), 0};
        for (const RuleAutomaton::Transition& transition : state.transitions) {
            const RuleAutomaton::State& target = automaton[transition.target];
            const std::uint32_t first = sizeOf(results_);
            for (const RuleAutomaton::Acceptance& acceptance : target.acceptances) {
                results_.push_back({passive(target.lhs), acceptance.rule,
                                    transition.logWeight + acceptance.logWeight, anywhere});
            }
            if (!target.transitions.empty()) {
                results_.push_back({active(transition.target), none<RuleId>, transition.logWeight,
                                    needs[transition.target]});
            }
            ways_.push_back(
                {transition.symbol, {first, sizeOf(results_) - first}, beginnings_[transition.symbol]});
            place.terminalBits |= automaton.isTerminal(transition.symbol) ? bitOf(transition.symbol) : 0;
        }
        places_.add(place);
    }
}

} // namespace chartwright
