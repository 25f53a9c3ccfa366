// The dotted rules of each Earley set.
#include "engine/deduction/results/question.h"
#include "engine/parsers/chart/textbook/deduction_run.h"
#include "engine/parsers/chart/textbook/earley.h"

#include <map>

namespace chartwright {
namespace {

Question earleySetQuestion(const std::shared_ptr<const Recording>& recording, Vertex at,
                           const Budget& budget) {
    const auto& run = static_cast<const DeductionRun&>(recording->run());
    const Lattice& lattice = run.lattice();
    const Phrase word = at == 0 ? Phrase() : wordsOf(lattice, {at - 1, at});
    Question question{.prompt = "Which dotted rules belong in set " + lattice.nameOf(at) +
                                (word.empty() ? "?" : ", after " + word + "?"),
                      .example = "A -> B . C, 0; …",
                      .askedAt = never,
                      .solvedAt = 1};
    std::map<std::string, std::size_t> kinds;
    std::vector<Phrase> origins;
    // The parser scans into this set while it still adds to the earlier ones.
    StepNo earlierSetsDoneAt = 0;
    for (const ItemId item : run.graph().items()) {
        budget.tick();
        const Edge& edge = run.edge(item);
        const StepNo step = run.trace().discoveredAt(item);
        if (!isDotted(edge.label)) {
            continue;
        }
        if (run.rankOf(edge.end) < run.rankOf(at)) {
            earlierSetsDoneAt = step;
        }
        if (edge.end != at) {
            continue;
        }
        Answer answer{run.labelOf(item) + ", " + lattice.nameOf(edge.start), spellingsOf(run, item),
                      originOf(*recording, item)};
        std::ranges::copy(spellingsOf(run.labelOf(item), lattice.nameOf(edge.start)),
                          std::back_inserter(answer.spellings));
        if (origins.empty() || origins.back() != answer.reason) {
            origins.push_back(answer.reason);
        }
        question.answers.push_back(std::move(answer));
        question.askedAt = std::min(question.askedAt, step - 1);
        question.solvedAt = step;
        ++kinds[run.inferenceOf(step)->name];
    }
    question.askedAt = std::max(earlierSetsDoneAt, question.answers.empty() ? 0 : question.askedAt);
    question.solvedAt = std::max(question.solvedAt, question.askedAt);
    const auto counts = vectorOf(
        kinds, [](const auto& kind) { return Phrase(std::to_string(kind.second) + " by " + kind.first); });
    question.hints = {
        at == 0 ? "Predict the rules of the start symbol, and then those of whatever follows a dot."
                : "Scan the word; complete what that finishes; predict what follows a dot.",
        counts.empty() ? Phrase("Does any rule want this word?") : "There are " + listOf(counts, 3) + "."};
    for (const Phrase& origin : origins) {
        question.hints.push_back("Use " + origin);
    }
    question.objection = [recording, &run, at](const std::string& entry, const Budget& own) -> Phrase {
        const std::string spelling = spellingOf(entry);
        for (const ItemId item : run.graph().items()) {
            own.tick();
            if (run.edge(item).end != at || !isDotted(run.edge(item).label)) {
                continue;
            }
            const std::string label = spellingOf(run.labelOf(item).bareText());
            if (spelling.starts_with(label) &&
                spelling.find_first_not_of("0123456789,[]()@", label.size()) == std::string::npos) {
                return run.labelOf(item) + " is right, but " +
                       (spelling == label ? "add a comma and the position where it began."
                                          : "it began elsewhere.");
            }
        }
        return spelling.find("→") == std::string::npos || spelling.find_first_of(".*") == std::string::npos
                   ? "“" + entry + "” is no dotted rule. Write it like A -> B . C, 0."
                   : "Neither Pred, Scan nor Complete puts “" + entry + "” into this set.";
    };
    return question;
}

} // namespace

Exercise earleySetExercise(std::shared_ptr<const Recording> recording, const Budget& /*budget*/) {
    requireRun<DeductionRun>(*recording, "earley");
    const std::size_t count = recording->run().lattice().vertexCount();
    return {count, [recording = std::move(recording)](std::size_t index, const Budget& own) {
                return earleySetQuestion(recording, static_cast<Vertex>(index), own);
            }};
}

} // namespace chartwright
