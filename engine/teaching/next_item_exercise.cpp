// The item that the parser can derive next.
#include "engine/teaching/exercise.h"

namespace chartwright {
namespace {

/// Helpers whose names nobody could guess are not asked for.
bool canBeNamed(const Run& run, ItemId item) {
    return run.kindOf(item) == ItemKind::constituent ||
           (run.kindOf(item) == ItemKind::partial && run.grammar().formalism() == Formalism::contextFree &&
            run.labelOf(item).bareText().find("•") != std::string::npos);
}

Phrase objectionToItem(const Recording& recording, StepNo stepNo, const std::string& entry,
                       const Budget& budget) {
    const Run& run = recording.run();
    const std::string spelling = spellingOf(entry);
    for (const ItemId item : run.graph().items()) {
        budget.tick();
        if (std::ranges::count(spellingsOf(run, item), spelling) == 0) {
            continue;
        }
        if (run.trace().discoveredAt(item) <= stepNo) {
            return run.nameOf(item) + " has been found already.";
        }
        for (const ArcId arc : recording.forest().arcsInto(item)) {
            for (const ItemId tail : run.graph().tails(arc)) {
                if (run.trace().finishedAt(tail) > stepNo) {
                    return run.nameOf(item) + " comes later: " + run.nameOf(tail) +
                           " is not in the chart yet.";
                }
            }
        }
        return run.nameOf(item) + " comes later: nothing calls for it yet.";
    }
    return "The parser never builds “" + entry + "”. Check the rule, the dot and the span.";
}

std::vector<Listing> chartAt(const Run& run, StepNo stepNo, const std::vector<Narration::Term>& needed) {
    constexpr std::size_t mostListed = 40;
    const std::size_t known = run.trace().itemCountAt(stepNo);
    const std::string among = known > mostListed ? ", among others" : "";
    std::vector<Listing> lists{{"In the chart" + among}, {"Found, but waiting" + among}};
    for (const ItemId item : idRange<ItemId>(0, known)) {
        if (indexOf(item) + mostListed >= known ||
            std::ranges::count(needed, item, &Narration::Term::item) > 0) {
            lists.at(run.trace().finishedAt(item) <= stepNo ? 0 : 1).entries.push_back(run.nameOf(item));
        }
    }
    std::erase_if(lists, [](const Listing& list) { return list.entries.empty(); });
    return lists;
}

/// What this parser makes before it takes the next item, and whatever else two items of the chart give.
Question nextItemQuestion(const std::shared_ptr<const Recording>& recording, StepNo step,
                          const Budget& budget) {
    const Run& run = recording->run();
    const Trace& trace = run.trace();
    Question question{.prompt = "Which new item can be derived now?",
                      .wants = Question::Wants::one,
                      .askedAt = step - 1,
                      .solvedAt = step};
    const std::size_t known = trace.itemCountAt(step - 1);
    const auto isReady = [&](ArcId arc) {
        const auto tails = run.graph().tails(arc);
        return tails.size() > 1 &&
               std::ranges::all_of(tails, [&](ItemId tail) { return trace.finishedAt(tail) < step; });
    };
    const std::size_t due = trace.itemCountAt(trace.nextMajor(step) - 1);
    for (const ItemId item : idRange<ItemId>(known, run.graph().itemCount())) {
        budget.tick();
        const auto arcs = recording->forest().arcsInto(item);
        const auto ready = std::ranges::find_if(arcs, isReady);
        const auto isThere = [&](const Narration::Term& term) {
            return term.item == none<ItemId> || trace.finishedAt(term.item) <= step;
        };
        if (ready != arcs.end()) {
            question.answers.push_back(
                {run.nameOf(item), spellingsOf(run, item), "from " + premisesOf(run, *ready) + "."});
        } else if (trace.discoveredAt(item) == step ||
                   (indexOf(item) < due &&
                    std::ranges::all_of(recording->narrate(trace.discoveredAt(item)).premises, isThere))) {
            question.answers.push_back(
                {run.nameOf(item), spellingsOf(run, item), originOf(*recording, item)});
        }
    }
    const Narration narration = recording->narrate(step);
    const auto next = idAt<ItemId>(known);
    question.given = chartAt(run, step - 1, narration.premises);
    question.example = run.kindOf(next) == ItemKind::partial ? "A -> B . C [0,1]" : "A[0,2]";
    question.hints = {"The parser's own next step is: " + narration.inference->name + ".",
                      "It is by " + originOf(*recording, next)};
    question.objection = [recording, step](const std::string& entry, const Budget& own) {
        return objectionToItem(*recording, step - 1, entry, own);
    };
    return question;
}

} // namespace

Exercise nextItemExercise(std::shared_ptr<const Recording> recording, const Budget& budget) {
    const Run& run = recording->run();
    std::vector<StepNo> steps;
    for (const ItemId item : run.graph().items()) {
        budget.tick();
        const StepNo step = run.trace().discoveredAt(item);
        const bool isFirstOfStep =
            indexOf(item) == 0 || run.trace().discoveredAt(ItemId{indexOf(item) - 1}) < step;
        // What a step makes of the item that it takes from the agenda cannot be foreseen.
        const ItemId about = step > 1 ? run.trace().step(step).item : none<ItemId>;
        const bool followsPick =
            about != none<ItemId> && about < item && run.trace().finishedAt(about) == step;
        if (step > 1 && isFirstOfStep && !followsPick && canBeNamed(run, item)) {
            steps.push_back(step);
        }
    }
    return {steps.size(), [recording = std::move(recording), steps](std::size_t index, const Budget& own) {
                return nextItemQuestion(recording, steps[index], own);
            }};
}

} // namespace chartwright
