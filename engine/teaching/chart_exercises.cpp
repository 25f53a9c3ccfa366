// The exercises whose answers are items: the next one, those of a CKY cell, and those of an Earley set.
#include "engine/core/text/unicode.h"
#include "engine/parsers/chart/cky/cky_run.h"
#include "engine/parsers/chart/textbook/deduction_run.h"
#include "engine/teaching/exercise.h"

namespace chartwright {
namespace {

using SharedRecording = std::shared_ptr<const Recording>;

/// `NP[0,2]`, `NP(0,2)`, `NP 0 2` and `[NP, 0, 2]`, for the label NP and the index "0,2".
std::vector<std::string> spellingsOf(const Phrase& label, const std::string& index) {
    const std::string bare = spellingOf(label.bareText());
    const std::string at = spellingOf(index);
    return {
        bare + "[" + at + "]", bare + "(" + at + ")",      bare + at, bare + "," + at, bare + ",[" + at + "]",
        bare + "@" + at,       "[" + bare + "," + at + "]"};
}

std::vector<std::string> spellingsOf(const Run& run, ItemId item) {
    const Phrase name = run.nameOf(item);
    const bool hasIndex = !name.empty() && name.pieces().back().face == Face::index;
    auto spellings = spellingsOf(run.labelOf(item), hasIndex ? name.pieces().back().text : "");
    spellings.push_back(spellingOf(name.text()));
    return spellings;
}

/// How the item was first derived, in a few words.
Phrase originOf(const Recording& recording, ItemId item) {
    const Narration narration = recording.narrate(recording.trace().discoveredAt(item));
    std::vector<Phrase> premises;
    premises.reserve(narration.premises.size());
    for (const Narration::Term& term : narration.premises) {
        premises.push_back(term.item == none<ItemId> ? term.text : recording.run().nameOf(term.item));
    }
    return narration.inference + (premises.empty() ? Phrase() : " from " + listOf(premises, 4)) + ".";
}

Phrase premisesOf(const Run& run, ArcId arc) {
    std::vector<Phrase> names;
    for (const ItemId tail : run.graph().tails(arc)) {
        names.push_back(run.nameOf(tail));
    }
    return listOf(names, 4);
}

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
Question nextItemQuestion(const SharedRecording& recording, StepNo step, const Budget& budget) {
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
    question.hints = {"The parser's own next step is: " + narration.inference + ".",
                      "It is by " + originOf(*recording, next)};
    question.objection = [recording, step](const std::string& entry, const Budget& own) {
        return objectionToItem(*recording, step - 1, entry, own);
    };
    return question;
}

Phrase wordsOf(const Lattice& lattice, Span span) {
    Phrase words;
    for (Vertex at = span.start; lattice.isSentence() && at < span.end; ++at) {
        words += (words.empty() ? "" : " ") + Phrase(lattice.wordOf(lattice.arcs()[at]), Face::word);
    }
    return words;
}

Question cellQuestion(const SharedRecording& recording, StepNo step) {
    const auto& run = static_cast<const CkyRun&>(recording->run());
    const Trace& trace = run.trace();
    const Span cell = recording->narrate(step).cells.front();
    const Phrase words = wordsOf(run.lattice(), cell);
    const StepNo last = trace.nextMajor(step) - 1;
    Question question{.prompt = "Which categories belong in cell [" + run.lattice().nameOf(cell.start) + "," +
                                run.lattice().nameOf(cell.end) + "]" +
                                (words.empty() ? "?" : ", over " + words + "?"),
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
        std::vector<Phrase> rules;
        for (const RuleId rule : run.cfg().rulesOf(category)) {
            rules.push_back(run.cfg().describe(rule));
        }
        return "Not " + entry + ": " +
               (rules.empty() ? Phrase("it has no rule.")
                              : "these words cannot be divided to fit " + listOf(rules, 3) + ".");
    };
    return question;
}

bool isDottedRule(const Edge& edge) {
    return isActive(edge.label) && edge.label != EdgeRun::trail;
}

Question earleySetQuestion(const SharedRecording& recording, Vertex at, const Budget& budget) {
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
        if (!isDottedRule(edge)) {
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
        ++kinds[nameOf(run.kindOfStep(step))];
    }
    question.askedAt = std::max(earlierSetsDoneAt, question.answers.empty() ? 0 : question.askedAt);
    question.solvedAt = std::max(question.solvedAt, question.askedAt);
    std::vector<Phrase> counts;
    counts.reserve(kinds.size());
    for (const auto& [kind, count] : kinds) {
        counts.emplace_back(std::to_string(count) + " by " + kind);
    }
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
            if (run.edge(item).end != at || !isDottedRule(run.edge(item))) {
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

template <class SomeRun>
void requireRun(const Recording& recording, const std::string& algorithm) {
    if (dynamic_cast<const SomeRun*>(&recording.run()) == nullptr ||
        recording.parser().algorithmName() != algorithm) {
        throw Error("this exercise needs the " + algorithm + " algorithm as it is by default");
    }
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

Exercise earleySetExercise(std::shared_ptr<const Recording> recording, const Budget& /*budget*/) {
    requireRun<DeductionRun>(*recording, "earley");
    const std::size_t count = recording->run().lattice().vertexCount();
    return {count, [recording = std::move(recording)](std::size_t index, const Budget& own) {
                return earleySetQuestion(recording, static_cast<Vertex>(index), own);
            }};
}

} // namespace chartwright
