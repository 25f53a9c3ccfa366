#include "engine/parsers/chart/textbook/deduction_run.h"

#include <array>

namespace chartwright {

SymbolId Introduced::wanted() const {
    return reason == none<ItemId> ? run.task().goal
                                  : run.rules()[stateOf<DottedId>(run.edge(reason).label)].next;
}

Phrase Introduced::tellWish() const {
    return (reason == none<ItemId> ? "The goal is " : run.nameOf(reason) + " wants ") +
           run.cfg().describe(wanted());
}

DeductionRun::DeductionRun(std::shared_ptr<const DeductionSetup> setup, Lattice lattice)
    : EdgeRun(*setup, std::move(lattice)), setup_(std::move(setup)),
      ranks_(this->lattice().leftToRightRanks()) {
    setSteering(control().order() == Control::Order::bestFirst ? Steering::bestFirst : Steering::anyOrder);
}

std::vector<RuleId> DeductionRun::rulesOfOwn(ArcId arc) const {
    const Label label = edge(graph().head(arc)).label;
    return {isActive(label) ? rules()[stateOf<DottedId>(label)].rule : graph().rule(arc)};
}

ChartStep DeductionRun::stepKindOf(const Introduction& introduction) {
    const auto place = std::ranges::find(introductions_, &introduction) - introductions_.begin();
    if (place == std::ssize(introductions_)) {
        introductions_.push_back(&introduction);
    }
    return static_cast<ChartStep>(static_cast<int>(ChartStep::firstIntroduction) + place);
}

const Introduction* DeductionRun::introductionIn(StepNo step) const {
    const int place = trace().step(step).kind - static_cast<int>(ChartStep::firstIntroduction);
    return place >= 0 && place < std::ssize(introductions_) ? introductions_.begin()[place] : nullptr;
}

Introduced DeductionRun::introducedIn(StepNo step) const {
    const ArcId first = trace().arcsAddedIn(step).front();
    Introduced introduced{*this,
                          {},
                          lattice().nameOf(edge(graph().head(first)).start),
                          ItemId{trace().step(step).detail},
                          graph().tails(first).empty() ? none<ItemId> : graph().tails(first).front()};
    introduced.rules = vectorOf(trace().arcsAddedIn(step), [&](ArcId arc) { return rulesOf(arc).front(); });
    return introduced;
}

InferenceId DeductionRun::inferenceOf(StepNo step) const {
    const InferenceId own = introductionIn(step);
    return own ? own
               : std::array{&textbook::words, &textbook::select, &textbook::scan, &textbook::complete}.at(
                     trace().step(step).kind);
}

std::optional<DeductionRun::CornerUse> DeductionRun::cornerUsedIn(StepNo step) const {
    if (const Introduction* own = introductionIn(step); !own || own->kind != Introduction::Kind::corner) {
        return std::nullopt;
    }
    const Introduced introduced = introducedIn(step);
    return CornerUse{introduced.wanted(), introduced.rules.front()};
}

} // namespace chartwright
