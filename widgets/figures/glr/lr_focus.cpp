#include "widgets/figures/glr/lr_focus.h"

namespace chartwright {

LrFocus::LrFocus(const Figure& figure, StepNo step) {
    const auto& run = figure.runAs<GlrRun>();
    const GlrRun::Activity activity = run.activityIn(step);
    const Stack& stack = run.stack();
    const auto cellOf = [&](const Stack::Link& link) {
        return Cell(stack[link.lower].state, symbolOf(run.edge(link.item).label));
    };
    rule = activity.rule;
    if (!activity.heads.empty()) {
        acting = stack[activity.heads.front()].state;
    }
    for (const StackNodeId head : activity.heads) {
        states[stack[head].state] = Accent::premise;
        for (const SymbolId word : run.nextWords(stack[head].vertex) | std::views::take(100)) {
            if (rule != none<RuleId> &&
                (!run.lookahead() || run.lookahead()->follows(word, run.cfg().rule(rule).lhs))) {
                cells[{stack[head].state, word}] = Accent::premise;
            }
        }
    }
    for (const Stack::Link& link : activity.path) {
        popped.insert(cellOf(link));
    }
    for (const Stack::Link& link : activity.pushed) {
        states[stack[link.upper].state] = Accent::current;
        cells[cellOf(link)] = Accent::current;
    }
    if (step > run.trace().length() && !run.graph().goals().empty() && !figure.isPrinted()) {
        const LrState accepting = run.automaton().target(LrAutomaton::start, run.task().goal);
        states[accepting] = Accent::current;
        cells[{accepting, Lookahead::endOfInput}] = Accent::current;
    }
}

std::optional<LrFocus::Cell> LrFocus::taken() const {
    const auto found = std::ranges::find(cells, Accent::current, &std::pair<const Cell, Accent>::second);
    return found == cells.end() ? std::nullopt : std::optional(found->first);
}

Phrase describeLookahead(const Cfg& grammar, SymbolId word) {
    return word == Lookahead::endOfInput ? "$" : grammar.describe(word);
}

} // namespace chartwright
