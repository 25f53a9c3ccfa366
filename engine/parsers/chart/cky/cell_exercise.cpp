// The categories of each cell of the CKY table.
#include "engine/deduction/results/question.h"
#include "engine/parsers/chart/cky/cky.h"
#include "engine/parsers/chart/cky/cky_run.h"

#include <set>

namespace chartwright {
namespace {

Question cellQuestion(const std::shared_ptr<const Recording>& recording, StepNo step) {
    const auto& run = static_cast<const CkyRun&>(recording->run());
    const Trace& trace = run.trace();
    const Span cell = recording->narrate(step).cells.front();
    const Phrase words = wordsOf(run.lattice(), cell);
    const StepNo last = trace.nextMajor(step) - 1;
    Question question{.prompt = "Which categories belong in cell [" + nameOfSpans(run.lattice(), {cell}) +
                                "]" + (words.empty() ? "?" : ", over " + words + "?"),
                      .example = "A B, or none",
                      .wants = Question::Wants::words,
                      .askedAt = cell.start == cell.end ? step - 1 : step,
                      .solvedAt = last,
                      .cell = cell};
    std::set<std::string> labels;
    std::vector<Phrase> sources;
    for (const ItemId item : idRange<ItemId>(trace.itemCountAt(step - 1), trace.itemCountAt(last))) {
        if (run.kindOf(item) != ItemKind::constituent || !labels.insert(run.labelOf(item).text()).second) {
            continue;
        }
        const ArcId arc = trace.scoreAt(item, last)->arc;
        const Phrase premises = premisesOf(run, arc);
        Answer answer{run.labelOf(item), spellingsOf(run, item),
                      "by " + run.cfg().describe(run.graph().rule(arc)) +
                          (premises.empty() ? "." : " from " + premises + ".")};
        answer.spellings.push_back(spellingOf(answer.text.bareText()));
        question.answers.push_back(std::move(answer));
        sources.push_back(premises.empty() ? "an empty rule" : premises);
    }
    question.hints = {
        "Try each split point: is there a rule for something on its left with something on its right? "
        "Then try the rules with one symbol.",
        "The cell has " + counted(labels.size(), "category", "categories") + "."};
    for (const Phrase& source : sources) {
        question.hints.push_back("Look at " + source + ".");
    }
    question.objection = [recording, &run](const std::string& entry, const Budget&) -> Phrase {
        const SymbolId category = run.cfg().findCategory(entry);
        if (category == none<SymbolId>) {
            return "The grammar has no category “" + entry + "”.";
        }
        const auto rules =
            vectorOf(run.cfg().rulesOf(category), [&](RuleId rule) { return run.cfg().describe(rule); });
        return "Not " + entry + ": " +
               (rules.empty() ? Phrase("it has no rule.")
                              : "these words cannot be divided to fit " + listOf(rules, 3) + ".");
    };
    return question;
}

} // namespace

Exercise cellExercise(std::shared_ptr<const Recording> recording, const Budget& budget) {
    requireRun<CkyRun>(*recording, "cky");
    std::vector<StepNo> steps;
    for (StepNo step = 1; step < recording->end(); ++step) {
        budget.tick();
        if (recording->trace().step(step).kind == static_cast<std::uint16_t>(CkyStep::cell)) {
            steps.push_back(step);
        }
    }
    return {steps.size(), [recording = std::move(recording), steps](std::size_t index, const Budget&) {
                return cellQuestion(recording, steps[index]);
            }};
}

} // namespace chartwright
