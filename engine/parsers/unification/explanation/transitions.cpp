#include "engine/parsers/unification/explanation/transitions.h"

#include "engine/grammar/transforms/dotted_rules.h"

namespace chartwright::unification {
namespace {

/// The rule's own structures for the mother and the daughters after the dot.
Dag patternFrom(const UnificationGrammar& grammar, RuleId rule, std::uint32_t dot) {
    const Dag& whole = grammar.patternOf(rule).dag;
    std::vector<Address> roots = rootsOf(whole);
    roots.erase(roots.begin() + 1, roots.end() - (grammar.rootsLeft(rule, dot) - 1));
    Heap heap;
    heap.load(whole);
    return heap.extract(roots);
}

/// The mother, or else the daughter after the dot.
Phrase symbolIn(const Task& task, RuleId rule, std::optional<std::uint32_t> dot) {
    const CfgRule& bare = task.backbone.rule(rule);
    const SymbolId symbol = dot ? bare.rhs[*dot] : bare.lhs;
    if (!task.hasStructure(symbol)) {
        return task.backbone.describe(symbol);
    }
    const Dag& pattern = task.patterns->patternOf(rule).dag;
    const std::uint32_t root = dot ? pattern.rootCount() - task.patterns->rootsLeft(rule, *dot) + 1 : 0;
    Writer writer(pattern, task.patterns->signature());
    task.patterns->nameVariables(rule, writer, {{root, pattern.root(root)}});
    return writer.briefly(pattern.root(root), 28);
}

} // namespace

std::string Transition::kind() const {
    if (action == Action::call || action == Action::giveBack) {
        return action == Action::call ? "PUSH" : "POP";
    }
    return "SWAP";
}

std::vector<Transition> transitionsOf(const Task& task, RuleId rule) {
    std::vector<Transition> all{{Action::select, rule, 0}};
    std::uint32_t dot = 0;
    for (const SymbolId symbol : task.backbone.rule(rule).rhs) {
        if (!task.backbone.isWord(symbol)) {
            all.push_back({Action::call, rule, dot});
        }
        all.push_back({task.backbone.isWord(symbol) ? Action::scan : Action::giveBack, rule, dot++});
    }
    all.push_back({Action::publish, rule, dot});
    return all;
}

std::optional<Transition> transitionOf(const UnificationRun& run, const Attempt& attempt) {
    if (attempt.action == Action::select) {
        return Transition{attempt.action, attempt.rule, 0};
    }
    if (attempt.left == none<ItemId> || attempt.action <= Action::take || attempt.action >= Action::accept) {
        return std::nullopt;
    }
    return Transition{attempt.action, run.item(attempt.left).rule(), run.item(attempt.left).dot};
}

StackChange changeOf(const Task& task, const Transition& transition) {
    const RuleId rule = transition.rule;
    const std::uint32_t dot = transition.dot;
    const auto dotted = [&](std::uint32_t at) {
        return task.patterns ? task.patterns->describe(rule, at, patternFrom(*task.patterns, rule, at))
                             : describeWithDots(task.backbone, rule, {at});
    };
    const auto call = [&](std::optional<std::uint32_t> at) {
        return "call " + (task.modulation == Modulation::bottomUp ? "⊥" : symbolIn(task, rule, at));
    };
    const auto answer = [&](std::optional<std::uint32_t> at) {
        return "return " + (task.modulation == Modulation::topDown ? "⊥" : symbolIn(task, rule, at));
    };
    switch (transition.action) {
    case Action::select:
        return {{call(std::nullopt)}, {dotted(0)}};
    case Action::call:
        return {{dotted(dot)}, {dotted(dot), call(dot)}};
    case Action::giveBack:
        return {{dotted(dot), answer(dot)}, {dotted(dot + 1)}};
    case Action::scan:
        return {{dotted(dot)}, {dotted(dot + 1)}, symbolIn(task, rule, dot)};
    default:
        return {{dotted(dot)}, {answer(std::nullopt)}};
    }
}

} // namespace chartwright::unification
