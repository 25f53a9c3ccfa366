#include "engine/parsers/chart/knuth/knuth_run.h"

#include <algorithm>

namespace chartwright {

KnuthRun::KnuthRun(std::shared_ptr<const KnuthSetup> setup, Lattice lattice)
    : EdgeRun(*setup, std::move(lattice)), setup_(std::move(setup)) {
    setSteering(Steering::bestFirst);
}

std::vector<RuleId> KnuthRun::rulesOfOwn(ArcId arc) const {
    const Label label = edge(graph().head(arc)).label;
    if (isActive(label)) {
        return automaton().rulesThrough(stateOf<StateId>(label));
    }
    if (graph().rule(arc) != none<RuleId> || graph().tails(arc).empty() || trace().length() == 0) {
        return EdgeRun::rulesOfOwn(arc);
    }
    // In a minimised automaton rules end in a common state. The best way to that state tells them apart.
    std::vector<SymbolId> rhs;
    for (auto tails = graph().tails(arc); tails.size() == 2;
         tails = graph().tails(trace().scoreAt(tails[0], trace().finishedAt(tails[0]))->arc)) {
        if (kindOf(tails[1]) != ItemKind::empty) {
            rhs.push_back(symbolOf(edge(tails[1]).label));
        }
    }
    std::ranges::reverse(rhs);
    return filtered(setup_->grammar->rulesOf(symbolOf(label)),
                    [&](RuleId rule) { return setup_->grammar->rule(rule).rhs == rhs; });
}

} // namespace chartwright
