#include "engine/parsers/glr/lr_automaton.h"

#include "engine/grammar/transforms/dotted_rules.h"

#include <algorithm>

namespace chartwright {

LrAutomaton::LrAutomaton(const RuleAutomaton& tries, SymbolId goal) : tries_(&tries), goal_(goal) {
    states_.add({{}, close({goal})});
}

std::uint32_t LrAutomaton::close(std::vector<SymbolId> wanted) {
    sortDistinct(wanted);
    const auto [known, isNew] =
        closureByWanted_.try_emplace(wanted, static_cast<std::uint32_t>(closures_.size()));
    if (!isNew) {
        return known->second;
    }
    Closure closure{std::move(wanted), IdVector<SymbolId, bool>(tries_->symbolCount())};
    for (const SymbolId category : closure.categories) {
        closure.has[category] = true;
    }
    for (std::size_t next = 0; next < closure.categories.size(); ++next) {
        for (const StateId root : tries_->initialStates(closure.categories[next])) {
            if (tries_->findTerminal(root, tries_->emptySymbol())) {
                closure.empty.push_back(closure.categories[next]);
            }
            for (const auto& transition : tries_->categoryTransitions(root)) {
                if (!closure.has[transition.symbol]) {
                    closure.has[transition.symbol] = true;
                    closure.categories.push_back(transition.symbol);
                }
            }
        }
    }
    closures_.push_back(std::move(closure));
    return known->second;
}

std::vector<StateId> LrAutomaton::kernelAfter(LrState state, SymbolId symbol) const {
    std::vector<StateId> next;
    for (const StateId from : kernel(state)) {
        if (const auto* transition = tries_->find(from, symbol)) {
            next.push_back(transition->target);
        }
    }
    for (const StateId root : tries_->startingWith(symbol)) {
        if (closureOf(state).has[(*tries_)[root].lhs]) {
            next.push_back(tries_->find(root, symbol)->target);
        }
    }
    if (state == start && symbol == goal_) {
        next.push_back(accepting);
    }
    return next;
}

LrState LrAutomaton::explore(LrState state, SymbolId symbol) {
    if (isWhole_) {
        return none<LrState>;
    }
    std::vector<StateId> next = kernelAfter(state, symbol);
    if (next.empty()) {
        targets_.emplace(pairKey(indexOf(state), indexOf(symbol)), none<LrState>);
        return none<LrState>;
    }
    return connect(state, symbol, next);
}

LrState LrAutomaton::connect(LrState state, SymbolId symbol, std::vector<StateId>& kernel) {
    std::ranges::sort(kernel);
    const auto [known, isNew] = byKernel_.try_emplace(kernel, idAt<LrState>(states_.size()));
    const LrState target = known->second;
    if (isNew) {
        std::vector<SymbolId> wanted;
        for (const StateId member : kernel) {
            if (member != accepting) {
                std::ranges::transform(tries_->categoryTransitions(member), std::back_inserter(wanted),
                                       &RuleAutomaton::Transition::symbol);
            }
        }
        states_.add({kernel, close(std::move(wanted))});
    }
    if (targets_.emplace(pairKey(indexOf(state), indexOf(symbol)), target).second) {
        states_[state].transitions.push_back({symbol, target});
        ++transitionCount_;
    }
    return target;
}

bool LrAutomaton::makeWhole(std::size_t mostStates, std::size_t mostTransitions, const Budget& budget) {
    IdVector<SymbolId, std::vector<StateId>> kernels(tries_->symbolCount());
    std::vector<SymbolId> symbols; // in the order of the items, as the textbooks number states
    const auto add = [&](SymbolId symbol, StateId target) {
        if (kernels[symbol].empty()) {
            symbols.push_back(symbol);
        }
        kernels[symbol].push_back(target);
    };
    const auto addAllFrom = [&](StateId from) {
        for (const auto& transition : (*tries_)[from].transitions) {
            if (transition.symbol != tries_->emptySymbol()) {
                add(transition.symbol, transition.target);
            }
        }
    };
    add(goal_, accepting);
    for (LrState state = start; indexOf(state) < stateCount(); state = LrState{indexOf(state) + 1}) {
        std::ranges::for_each(kernel(state), addAllFrom);
        for (const SymbolId category : closureOf(state).categories) {
            std::ranges::for_each(tries_->initialStates(category), addAllFrom);
        }
        for (const SymbolId symbol : std::exchange(symbols, {})) {
            budget.tick();
            connect(state, symbol, kernels[symbol]);
            kernels[symbol].clear();
            if (stateCount() > mostStates || transitionCount_ > mostTransitions) {
                return false;
            }
        }
    }
    isWhole_ = true;
    return true;
}

LrState LrAutomaton::target(LrState state, SymbolId symbol) const {
    return valueOr(targets_, pairKey(indexOf(state), indexOf(symbol)), none<LrState>);
}

std::vector<RuleId> LrAutomaton::reductions(LrState state) const {
    std::vector<RuleId> rules;
    const auto addRulesEndingIn = [&](StateId end) {
        std::ranges::transform((*tries_)[end].acceptances, std::back_inserter(rules),
                               &RuleAutomaton::Acceptance::rule);
    };
    std::ranges::for_each(kernel(state), addRulesEndingIn);
    for (const SymbolId category : emptyCategories(state)) {
        addRulesEndingIn(
            tries_->findTerminal(tries_->initialStates(category)[0], tries_->emptySymbol())->target);
    }
    std::ranges::sort(rules);
    return rules;
}

std::vector<LrAutomaton::Item> LrAutomaton::kernelItems(LrState state) const {
    std::vector<Item> items;
    for (const StateId member : kernel(state)) {
        for (std::vector<StateId> below{member}; !below.empty();) {
            const RuleAutomaton::State& next = (*tries_)[takeLast(below)];
            for (const auto& acceptance : next.acceptances) {
                items.push_back({acceptance.rule, (*tries_)[member].dot});
            }
            std::ranges::transform(next.transitions, std::back_inserter(below),
                                   &RuleAutomaton::Transition::target);
        }
    }
    std::ranges::sort(items, {}, [](Item item) { return std::pair(~item.dot, item.rule); });
    if (state == start || accepts(state)) {
        items.insert(items.begin(), {none<RuleId>, state == start ? 0U : 1U});
    }
    return items;
}

std::vector<LrAutomaton::Item> LrAutomaton::closureItems(LrState state) const {
    std::vector<Item> items;
    for (const SymbolId category : closureOf(state).categories) {
        for (const RuleId rule : tries_->grammar().rulesOf(category)) {
            items.push_back({rule, 0});
        }
    }
    return items;
}

Phrase LrAutomaton::describe(Item item) const {
    if (item.rule != none<RuleId>) {
        return describeWithDots(tries_->grammar(), item.rule, {item.dot});
    }
    const Phrase goal = tries_->grammar().describe(goal_);
    return goal + "′ → " + (item.dot == 0 ? "• " + goal : goal + " •");
}

} // namespace chartwright
