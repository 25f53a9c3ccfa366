#include "engine/deduction/results/recording.h"

#include "engine/forest/counting.h"

namespace chartwright {

Recording::Recording(const Parser& parser, const Input& input, const Budget& budget, const Progress& progress,
                     std::vector<Move> moves)
    : parser_(parser.shared_from_this()), input_(input), run_(parser.start(input, Keep::trace)) {
    run_->steer(std::move(moves));
    record(budget, progress);
    // After a time-out, what was found is still worth reading.
    read({}, budget.untimed());
}

Recording::Recording(const Recording& whole, const Forest::ArcFilter& allowed, const Budget& budget)
    : parser_(whole.parser_), input_(whole.input_), run_(whole.run_), ending_(whole.ending_),
      limitMessage_(whole.limitMessage_) {
    read(allowed, budget);
}

void Recording::read(const Forest::ArcFilter& allowed, const Budget& budget) {
    forest_.emplace(graph(), graph().goals(), allowed, budget);
    best_.emplace(*forest_, budget);
    count_ = countDerivations(*forest_, budget);
    outgoing_ = Groups<ItemId, ArcId>(graph().itemCount(), [&](auto add) {
        for (const ArcId arc : graph().arcs()) {
            budget.tick();
            const auto tails = graph().tails(arc);
            for (auto tail = tails.begin(); tail != tails.end(); ++tail) {
                if (std::find(tails.begin(), tail, *tail) == tail) {
                    add(*tail, arc);
                }
            }
        }
    });

    inBestParse_.resize(graph().itemCount(), false);
    if (forest_->empty()) {
        return;
    }
    const Goal* winner = forest_->goals().data();
    const auto scoreOf = [&](const Goal& goal) { return goal.logWeight + best_->logScore(goal.item); };
    for (const Goal& goal : forest_->goals()) {
        const StepNo finished = trace().finishedAt(goal.item);
        firstParseAt_ =
            std::min(firstParseAt_, finished == never ? trace().discoveredAt(goal.item) : finished);
        winner = scoreOf(goal) > scoreOf(*winner) ? &goal : winner;
    }
    bestGoal_ = *winner;
    if (!best_->isDefined()) {
        return;
    }
    nbest_.emplace(*forest_, *best_);
    for (std::vector<ItemId> stack{winner->item}; !stack.empty();) {
        const ItemId item = takeLast(stack);
        if (!inBestParse_[item]) {
            inBestParse_[item] = true;
            const auto tails = graph().tails(best_->arc(item));
            stack.insert(stack.end(), tails.begin(), tails.end());
        }
    }
}

void Recording::record(const Budget& budget, const Progress& progress) {
    run_->setBudget(budget);
    try {
        while (run_->advance(1024)) {
            budget.check(graph().itemCount(), graph().arcCount());
            if (progress && !progress(run_->stepCount())) {
                ending_ = Ending::paused;
                return;
            }
        }
    } catch (const LimitReached& error) {
        ending_ = Ending::limited;
        limitMessage_ = error.what();
    }
}

std::optional<Derivation> Recording::derivation(std::size_t rank, const Budget& budget) const {
    const std::scoped_lock lock(nbestMutex_);
    return nbest_ ? nbest_->at(rank, budget) : std::nullopt;
}

const Posteriors& Recording::posteriors(const Budget& budget) const {
    const std::scoped_lock lock(posteriorsMutex_);
    return posteriors_ ? *posteriors_ : posteriors_.emplace(*forest_, budget);
}

Derivation Recording::derivationAt(ItemId item, StepNo stepNo) const {
    struct Task {
        ItemId item;
        StepNo stepNo;
        std::uint32_t parent;
    };
    Derivation derivation;
    // Each tail is taken as it was when its arc was added, so the arcs get older on the way down.
    for (std::vector<Task> tasks{{item, stepNo, Derivation::noParent}}; !tasks.empty();) {
        const Task task = takeLast(tasks);
        const auto change = trace().scoreAt(task.item, task.stepNo);
        const auto node = static_cast<std::uint32_t>(derivation.nodes.size());
        if (node == Derivation::maxNodes) {
            throw LimitReached("the tree has more than " + counted(Derivation::maxNodes, "node"));
        }
        derivation.nodes.push_back({task.item, change ? change->arc : none<ArcId>, task.parent});
        if (!change || change->arc == none<ArcId>) {
            continue;
        }
        if (node == 0) {
            derivation.logScore = change->logScore;
        }
        for (const ItemId tail : graph().tails(change->arc) | std::views::reverse) {
            const auto own = trace().scoreAt(tail, change->step);
            const bool isOlder = own && own->arc < change->arc;
            tasks.push_back({tail, isOlder ? change->step : change->step - 1, node});
        }
    }
    return derivation;
}

Narration Recording::narrate(StepNo stepNo) const {
    if (stepNo == 0) {
        return {.inference = &startOfRun, .sentence = "Nothing has happened yet. Step forwards to begin."};
    }
    if (stepNo < end()) {
        Narration narration = narrator_->narrate(stepNo);
        if (const Move* move = run_->moveAt(stepNo); move != nullptr && move->partner == none<ItemId>) {
            narration.sentence =
                run_->nameOf(move->item) + " is not next on the agenda, but you take it off.";
        }
        return narration;
    }
    Narration narration{.inference = &endOfRun};
    const std::string found = counted(graph().itemCount(), "item") + ", " + verdict() + ".";
    if (ending_ == Ending::complete) {
        narration.sentence = "Nothing is left to do: " + found;
    } else {
        // This goes into figures, so it leaves the advice about flags to the message itself.
        const std::size_t flag = limitMessage_.rfind(" --");
        const std::string stop =
            limitMessage_.substr(0, flag == std::string::npos ? flag : limitMessage_.rfind("; ", flag));
        narration.sentence = "The run " + (ending_ == Ending::limited ? stop : "has not gone further");
        narration.sentence += ". It has " + found;
    }
    if (!best_->isDefined()) {
        narration.sentence += " But " + describeGainingCycle(*run_, best_->gainingCycle()) + ".";
    } else if (bestGoal_ && run_->isWeighted()) {
        narration.arithmetic =
            "best " + nameOf(run_->scoring()) + ": " +
            formatScore(bestGoal_->logWeight + best_->logScore(bestGoal_->item), run_->scoring());
    }
    if (bestGoal_) {
        narration.conclusions.push_back({bestGoal_->item});
    }
    return narration;
}

std::string Recording::verdict() const {
    if (ending_ != Ending::complete) {
        return forest_->empty() ? "no parse so far" : describeCount(count_) + " so far";
    }
    const std::string caveat = run_->approximation().empty() ? "" : " (approximate)";
    if (!forest_->empty()) {
        return describeCount(count_) + caveat;
    }
    const auto unknown = run_->unknownWords();
    return unknown.empty() ? "no parse" + caveat : "no parse: " + describeUnknownWords(unknown);
}

std::string describeUnknownWords(const std::vector<std::string>& words) {
    const auto phrases = vectorOf(words, [&](const std::string& word) { return Phrase(word, Face::word); });
    return (words.size() == 1 ? "unknown word " : "unknown words ") + listOf(phrases, 4).text();
}

std::string describeCount(const std::string& digits) {
    if (digits == "inf") {
        return "infinitely many parses";
    }
    if (digits.size() > 15) {
        return "about " + digits.substr(0, 1) + "." + digits.substr(1, 2) + "e" +
               std::to_string(digits.size() - 1) + " parses";
    }
    return groupDigits(digits) + (digits == "1" ? " parse" : " parses");
}

} // namespace chartwright
