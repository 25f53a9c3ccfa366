#include "engine/diagnosis/breakpoints.h"

#include "engine/deduction/results/item_names.h"

namespace chartwright {

std::vector<StepNo> hitsOf(const Recording& recording, const Breakpoints& breakpoints, const Budget& budget) {
    const Run& run = recording.run();
    const Trace& trace = recording.trace();
    auto hits = vectorOf(itemsNamed(run, breakpoints.items, Unmatched::ignore),
                         [&](ItemId item) { return trace.discoveredAt(item); });
    const auto isMarked = [&](RuleId rule) {
        const SourceRange source = run.grammar().sourceOf(rule);
        return std::ranges::any_of(breakpoints.lines, [&](std::uint32_t line) {
            return source.begin.line <= line && line <= source.end.line;
        });
    };
    for (const ArcId arc : idRange<ArcId>(0, breakpoints.lines.empty() ? 0 : run.graph().arcCount())) {
        budget.tick();
        if (run.kindOf(run.graph().head(arc)) == ItemKind::constituent &&
            std::ranges::any_of(run.rulesOf(arc), isMarked)) {
            hits.push_back(trace.addedAt(arc));
        }
    }
    for (const ItemId item : idRange<ItemId>(0, breakpoints.improvements ? run.graph().itemCount() : 0)) {
        budget.tick();
        const auto history = trace.scoreHistory(item, never);
        for (const ScoreChange& change : history | std::views::drop(1)) {
            hits.push_back(change.step);
        }
    }
    sortDistinct(hits);
    return hits;
}

} // namespace chartwright
