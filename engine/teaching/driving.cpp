#include "engine/teaching/driving.h"

namespace chartwright {
namespace {

constexpr double scoreTolerance = 1e-9;

/// What the parser made of the best parse, if that is less than it has.
std::optional<Phrase> tellOfLoss(const Recording& recording) {
    const auto& goal = recording.bestGoal();
    if (!goal || !recording.best().isDefined() || recording.run().moves().empty()) {
        return std::nullopt;
    }
    const auto got = recording.trace().scoreAt(goal->item, never);
    const double best = recording.best().logScore(goal->item);
    if (!got || got->logScore >= best - scoreTolerance) {
        return std::nullopt;
    }
    const Scoring scoring = recording.run().scoring();
    return recording.run().nameOf(goal->item) + " ends with " + formatScore(got->logScore, scoring) +
           ", though its best parse has " + formatScore(best, scoring) + ".";
}

} // namespace

Driving::Driving(std::shared_ptr<const Recording> recording, StepNo stepNo, bool combines, Budget budget)
    : recording_(std::move(recording)), stepNo_(std::min(stepNo, recording_->end())),
      combines_(combines || !run().isSteerable()), budget_(std::move(budget)) {}

bool Driving::isPick(StepNo step) const {
    const Step& taken = trace().step(step);
    return run().isSteerable() && taken.major && taken.item != none<ItemId> &&
           trace().finishedAt(taken.item) == step && trace().discoveredAt(taken.item) < step;
}

bool Driving::isCombination(StepNo step) const {
    return std::ranges::any_of(trace().arcsAddedIn(step), [&](ArcId arc) {
        const auto tails = run().graph().tails(arc);
        return tails.size() == 2 && trace().finishedAt(tails[0]) < step &&
               trace().finishedAt(tails[1]) < step;
    });
}

StepNo Driving::nextChoice() const {
    for (StepNo step = stepNo_ + 1; step < recording_->end(); ++step) {
        budget_.tick();
        if (isPick(step) || (combines_ && isCombination(step))) {
            return step - 1;
        }
    }
    return recording_->end();
}

Phrase Driving::request() const {
    const StepNo choice = nextChoice();
    if (choice == recording_->end()) {
        return "Nothing is left to choose: " + recording_->verdict() + ". " +
               tellOfLoss(*recording_).value_or(Phrase());
    }
    return isPick(choice + 1) ? "Click an item that waits on the agenda."
                              : "Click two items of the chart that combine.";
}

bool Driving::wouldCombine(ItemId item) const {
    const StepNo choice = nextChoice();
    return combines_ &&
           (trace().finishedAt(item) <= stepNo_ || choice == recording_->end() || !isPick(choice + 1));
}

std::shared_ptr<const Recording> Driving::steeredBy(const std::vector<Move>& more) const {
    // Moves that lie ahead were taken back by going back.
    std::vector<Move> moves = run().moves();
    if (std::erase_if(moves, [this](const Move& move) { return move.step > stepNo_; }) == 0 && more.empty()) {
        return recording_;
    }
    moves.insert(moves.end(), more.begin(), more.end());
    return std::make_shared<Recording>(recording_->parser(), recording_->input(),
                                       budget_.within(Recording::limits), Recording::Progress(),
                                       std::move(moves));
}

Turn Driving::after(std::shared_ptr<const Recording> recording, StepNo step, Phrase explanation,
                    Turn::Verdict verdict) const {
    const StepNo stepNo = Driving(recording, step, combines_, budget_).nextChoice();
    return {std::move(recording), stepNo, verdict, std::move(explanation)};
}

Turn Driving::refusal(Phrase explanation) const {
    return {recording_, stepNo_, Turn::Verdict::refused, std::move(explanation)};
}

Turn Driving::yield() const {
    const auto own = steeredBy({});
    const StepNo step = std::min(Driving(own, stepNo_, combines_, budget_).nextChoice() + 1, own->end());
    return after(own, step, own->narrate(step).sentence);
}

Turn Driving::pick(ItemId item) const {
    if (const auto own = steeredBy({}); own != recording_) {
        return Driving(own, stepNo_, combines_, budget_).pick(item);
    }
    const Phrase name = run().nameOf(item);
    if (trace().finishedAt(item) <= stepNo_) {
        return refusal(name + " is in the chart already. The items that wait have a dashed outline.");
    }
    StepNo step = stepNo_ + 1;
    while (step < recording_->end() && !isPick(step) && trace().finishedAt(item) != step) {
        ++step;
    }
    if (!run().isSteerable() || step >= recording_->end()) {
        return refusal("This parser does not take " + name + " from an agenda that you could choose from.");
    }
    if (trace().finishedAt(item) == step) {
        return after(recording_, step, recording_->narrate(step).sentence);
    }

    const auto steered = steeredBy({{step, item}});
    if (step >= steered->end() || steered->trace().finishedAt(item) != step) {
        return refusal(name + " cannot be taken yet.");
    }
    const ItemId best = trace().step(step).item;
    if (!run().isBestFirst() || !run().isWeighted()) {
        return after(steered, step,
                     "The parser would have taken " + run().nameOf(best) + ", but " + name +
                         " will do: the chart comes out the same in any order.");
    }
    if (trace().scoreAt(item, step - 1)->logScore >=
        trace().scoreAt(best, step - 1)->logScore - scoreTolerance) {
        return after(steered, step,
                     "Nothing on the agenda is better than " + name + ", so its score is final.");
    }
    return after(steered, step, tellOfHaste(*steered, step, best), Turn::Verdict::unwise);
}

Phrase Driving::tellOfHaste(const Recording& steered, StepNo step, ItemId best) const {
    const ItemId item = steered.trace().step(step).item;
    const auto scoreOf = [&](ItemId each) { return trace().scoreAt(each, step - 1)->logScore; };
    const auto shown = [this](double logScore) { return formatScore(logScore, run().scoring()); };
    Phrase phrase = "Too early: " + run().nameOf(item) + " has " + shown(scoreOf(item)) + ", and " +
                    run().nameOf(best) + " waits with " + shown(scoreOf(best)) + ". ";
    const std::array goal{Goal{item}};
    const Forest below(steered.graph(), goal, {}, budget_);
    const Best truth(below, budget_);
    if (!truth.isDefined() || truth.logScore(item) <= scoreOf(item) + scoreTolerance) {
        return phrase + "You are lucky: no better way to it will turn up.";
    }
    phrase += "A way to it with " + shown(truth.logScore(item)) +
              " will turn up too late, and what is built on it inherits the wrong score. ";
    return phrase + tellOfLoss(steered).value_or(Phrase());
}

std::vector<ItemId> Driving::sensesOf(ItemId item) const {
    std::vector<ItemId> senses{item};
    for (const ArcId arc : recording_->arcsFrom(item)) {
        if (run().kindOf(item) == ItemKind::partial && run().graph().tails(arc).size() == 1 &&
            run().kindOf(run().graph().head(arc)) == ItemKind::constituent) {
            senses.push_back(run().graph().head(arc));
        }
    }
    return senses;
}

std::vector<ArcId> Driving::arcsJoining(ItemId first, ItemId second) const {
    std::vector<ArcId> arcs;
    for (const ItemId other : sensesOf(second)) {
        for (const ItemId one : sensesOf(first)) {
            std::ranges::copy_if(recording_->arcsFrom(one), std::back_inserter(arcs), [&](ArcId arc) {
                const auto tails = run().graph().tails(arc);
                return tails.size() == 2 && Move{0, one, other}.joins(tails[0], tails[1]);
            });
        }
    }
    std::ranges::sort(arcs);
    return arcs;
}

Phrase Driving::whyNotJoined(ItemId first, ItemId second) const {
    const Spans firstSpans = run().spansOf(first);
    const Spans secondSpans = run().spansOf(second);
    const bool hasPlainSpans = firstSpans.size() == 1 && secondSpans.size() == 1 &&
                               run().grammar().formalism() != Formalism::mcfg &&
                               run().grammar().formalism() != Formalism::irtg;
    if (!hasPlainSpans) {
        return "No rule puts " + run().nameOf(first) + " and " + run().nameOf(second) + " together.";
    }
    const auto [left, right] =
        firstSpans[0] <= secondSpans[0] ? std::pair(first, second) : std::pair(second, first);
    const Vertex end = run().spansOf(left)[0].end;
    const Vertex start = run().spansOf(right)[0].start;
    if (end != start) {
        return "They do not meet: " + run().nameOf(left) + " ends at " + run().lattice().nameOf(end) +
               ", and " + run().nameOf(right) + " starts at " + run().lattice().nameOf(start) + ".";
    }
    const auto isOpen = [this](ItemId item) {
        return run().kindOf(item) == ItemKind::partial && sensesOf(item).size() == 1;
    };
    if (isOpen(left) && isOpen(right)) {
        return "Both are unfinished rules. A dot only moves over something that is complete.";
    }
    if (isOpen(left) || isOpen(right)) {
        return "They meet, but " + run().nameOf(isOpen(left) ? left : right) + " cannot go on with " +
               run().labelOf(sensesOf(isOpen(left) ? right : left).back()) + " on that side.";
    }
    return run().isSteerable()
               ? Phrase("Both are complete. One of the two must be a rule whose dot can move over the other.")
               : "They meet, but the parser has no rule that puts " + run().labelOf(left) + " before " +
                     run().labelOf(right) + " here.";
}

Turn Driving::combine(ItemId first, ItemId second) const {
    if (const auto own = steeredBy({}); own != recording_) {
        return Driving(own, stepNo_, combines_, budget_).combine(first, second);
    }
    std::vector<ArcId> arcs = arcsJoining(first, second);
    if (arcs.empty()) {
        return refusal(whyNotJoined(first, second));
    }
    for (const ItemId item : {first, second}) {
        if (trace().finishedAt(item) > stepNo_) {
            return refusal(run().nameOf(item) + " still waits. It can be combined once it is in the chart.");
        }
    }
    const Phrase result = run().nameOf(run().graph().head(arcs.back()));
    std::erase_if(arcs, [this](ArcId arc) { return trace().addedAt(arc) <= stepNo_; });
    if (arcs.empty()) {
        return refusal("These two have been combined already, into " + result + ".");
    }
    const StepNo due = Driving(recording_, stepNo_, true, budget_).nextChoice() + 1;
    if (!run().isSteerable() && trace().addedAt(arcs.front()) > trace().nextMajor(due)) {
        return refusal("They do combine, into " + result + ", but this parser has other work to do first.");
    }

    std::vector<Move> moves;
    for (const ArcId arc : arcs) {
        const auto tails = run().graph().tails(arc);
        if (const StepNo step = due + static_cast<StepNo>(moves.size());
            run().isSteerable() && trace().addedAt(arc) < trace().nextMajor(due)) {
            moves.push_back({step, tails[0], tails[1]});
        }
    }
    const bool isInOrder = moves.empty() || trace().addedAt(arcs[moves.size() - 1]) == moves.back().step;
    const Driving next(isInOrder ? recording_ : steeredBy(moves), stepNo_, combines_, budget_);
    // A parser that keeps its own order of deductions gets there a little later.
    arcs = next.arcsJoining(first, second);
    std::erase_if(arcs, [&](ArcId arc) { return next.trace().addedAt(arc) <= stepNo_; });
    if (arcs.empty()) {
        return refusal("The run was stopped before it combined them.");
    }
    const StepNo step = next.trace().addedAt(arcs.front());
    StepNo last = step;
    for (const ArcId arc : arcs) {
        last = next.trace().addedAt(arc) == last + 1 ? last + 1 : last;
    }
    return after(next.recording_, last, next.recording_->narrate(step).sentence);
}

} // namespace chartwright
