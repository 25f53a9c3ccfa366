#include "engine/parsers/unification/explanation/failure.h"

#include "engine/forest/nbest.h"
#include "engine/parsers/unification/parsing/chart_machine.h"

#include <algorithm>

namespace chartwright::unification {
namespace {

/// Empty if no parse has so few clashes.
std::vector<Failure> forgiving(const Task& exact, unsigned tolerance, const Input& input,
                               const Budget& budget) {
    constexpr std::size_t mostParses = 30;
    auto task = std::make_shared<Task>(exact);
    task->tolerance = tolerance;
    task->redundancy = Redundancy::variance;
    task->isDepthFirst = false;
    task->modulation.reset();
    const std::shared_ptr<UnificationRun> run = startBottomUp(task, input, Keep::forest);
    run->complete(budget);
    const Forest forest(run->graph(), budget);
    const Best best(forest, budget);
    if (forest.empty() || !best.isDefined()) {
        return {};
    }
    std::vector<std::vector<Conflict>> parses;
    NBest nbest(forest, best);
    for (auto derivation = nbest.at(0, budget); derivation && parses.size() < mostParses;
         derivation = nbest.at(parses.size(), budget)) {
        Replay replay(*run);
        const Address root = replay.add(*derivation).front();
        replay.accept(derivation->nodes.front().item, root);
        parses.push_back(replay.conflicts());
    }
    // Two words that disagree are a likelier cause than a word that does not suit one rule among many.
    std::ranges::stable_sort(parses, {}, [](const std::vector<Conflict>& conflicts) {
        int fromRules = 0;
        for (const Conflict& conflict : conflicts) {
            fromRules += (conflict.wanted.isFromWord ? 0 : 1) + (conflict.offered.isFromWord ? 0 : 1);
        }
        return std::pair(conflicts.size(), fromRules);
    });
    std::vector<Failure> failures;
    std::set<std::string> told;
    for (std::vector<Conflict>& conflicts : parses) {
        std::ranges::stable_sort(conflicts, {},
                                 [&](const Conflict& conflict) { return spanOf(*run, conflict.attempt); });
        for (const Conflict& conflict : conflicts) {
            if (told.insert(conflict.text().text()).second) {
                failures.push_back({run, conflict, conflicts.size()});
            }
        }
    }
    return failures;
}

std::vector<Failure> furthest(const std::shared_ptr<const UnificationRun>& run, const Budget& budget) {
    const Attempt* best = nullptr;
    const auto reachOf = [&](const Attempt& attempt) {
        const Span span = spanOf(*run, attempt);
        return std::pair(span.end, span.end - span.start);
    };
    for (StepNo step = 1; step <= run->trace().length(); ++step) {
        budget.tick();
        const Event& event = run->eventAt(step);
        if (event.fate == Event::Fate::clash &&
            (best == nullptr || reachOf(event.attempt) > reachOf(*best))) {
            best = &event.attempt;
        }
    }
    const auto conflict = best == nullptr ? std::nullopt : Replay::conflictOf(*run, *best);
    return conflict ? std::vector<Failure>{{run, *conflict}} : std::vector<Failure>();
}

} // namespace

Span spanOf(const UnificationRun& run, const Attempt& attempt) {
    const ItemId first = attempt.left == none<ItemId> ? attempt.right : attempt.left;
    const ItemId last = attempt.right == none<ItemId> ? attempt.left : attempt.right;
    return first == none<ItemId> ? Span{attempt.at, attempt.at}
                                 : Span{run.item(first).start, run.item(last).end};
}

std::vector<Failure> findFailures(const std::shared_ptr<const UnificationRun>& run, const Input& input,
                                  const Budget& budget) {
    constexpr unsigned mostForgiven = 4;
    constexpr Limits room{.maxItems = 1'000'000, .maxArcs = 4'000'000};
    try {
        for (unsigned tolerance = 1; tolerance <= mostForgiven; ++tolerance) {
            if (auto failures = forgiving(run->task(), tolerance, input, budget.within(room));
                !failures.empty()) {
                return failures;
            }
        }
    } catch (const LimitReached&) {
        budget.check();
    }
    return furthest(run, budget);
}

} // namespace chartwright::unification
