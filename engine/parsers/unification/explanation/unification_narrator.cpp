// The steps of a UnificationRun, told for people.
#include "engine/parsers/unification/explanation/encounter.h"
#include "engine/parsers/unification/explanation/replay.h"

namespace chartwright::unification {
namespace {

/// " With ?n = sg and ?p = 3."
Phrase tellBindings(const UnificationRun& run, const Attempt& attempt) {
    const auto operands = run.operandsOf(attempt);
    if (!operands) {
        return {};
    }
    const auto told = vectorOf(Encounter(run, attempt, operands->first, operands->second).bindings(24),
                               [](const auto& each) { return Phrase(each.variable) + " = " + each.value; });
    return told.empty() ? Phrase() : ", with " + listOf(told, 3);
}

Phrase tellClash(const UnificationRun& run, const Attempt& attempt) {
    const auto conflict = Replay::conflictOf(run, attempt);
    return conflict ? ", but unification fails: " + conflict->text() + "."
                    : Phrase(", but unification fails.");
}

class UnificationNarrator final : public Narrator {
public:
    explicit UnificationNarrator(const UnificationRun& run) : Narrator(run), run_(run) {}

    void sortAgenda(std::vector<ItemId>& items, StepNo /*stepNo*/, std::size_t needed) const override {
        std::ranges::partial_sort(
            items, items.begin() + static_cast<std::ptrdiff_t>(std::min(needed, items.size())),
            [this](ItemId a, ItemId b) {
                const bool hasLateWord = run_.goesLeftwards() &&
                                         (run_.item(a).role == Role::word || run_.item(b).role == Role::word);
                return run_.task().isDepthFirst || hasLateWord ? b < a : a < b;
            });
    }

    Narration narrate(StepNo step) const override {
        const Event& event = run_.eventAt(step);
        const ItemId about = event.attempt.left;
        const char* const ofOrder = run_.task().isDepthFirst ? " is the newest item" : " has waited longest";
        Narration narration{.inference = inferenceOf(event.attempt.action)};
        switch (event.attempt.action) {
        case Action::words:
            narration = narrateDiscoveries(narration.inference, step);
            narration.sentence =
                "The input has " + counted(narration.conclusions.size(), "word") + " that the grammar knows.";
            return narration;
        case Action::finalEmptyArcs:
            return narrateFinalEmptyArcs(step);
        case Action::take:
            narration.conclusions.push_back({about});
            narration.rules = run_.rulesOf(run_.lineage(about).arc);
            narration.sentence = nameOf(about) +
                                 (run_.goesLeftwards() && run_.item(about).role == Role::word
                                      ? " is the last word that is left"
                                      : ofOrder) +
                                 ", and leaves the agenda.";
            return narration;
        case Action::sameTrees:
            narration.conclusions.push_back({about});
            narration.sentence =
                nameOf(about) + " was built more than once from the same children. That is one tree, so " +
                counted(graph().retracted().size(), "repeated arc") + " in all will not be counted.";
            return narration;
        case Action::accept:
            return narrateAccepting(step);
        default:
            return narrateAttempt(step);
        }
    }

private:
    Narration narrateAttempt(StepNo step) const {
        const Event& event = run_.eventAt(step);
        const Attempt& attempt = event.attempt;
        const auto arcs = trace().arcsAddedIn(step);
        Narration narration{
            .inference = inferenceOf(attempt.action),
            .arithmetic =
                arcs.empty() ? "" : narrateArc(inferenceOf(attempt.action), arcs.front(), step).arithmetic};
        narration.premises = termsOf(filtered(std::array{attempt.left, attempt.right},
                                              [](ItemId item) { return item != none<ItemId>; }));
        if (attempt.rule != none<RuleId>) {
            narration.rules = {attempt.rule};
        } else if (attempt.left != none<ItemId>) {
            narration.rules = {run_.item(attempt.left).rule()};
        }
        narration.sentence = tellAttempt(attempt);
        if (event.fate == Event::Fate::none) {
            narration.sentence += ", but the run stops here.";
            return narration;
        }
        if (event.fate == Event::Fate::clash) {
            narration.conclusions.push_back({.text = "✗"});
            narration.sentence += tellClash(run_, attempt);
            return narration;
        }
        narration.conclusions.push_back({event.result});
        if (event.fate == Event::Fate::subsumed) {
            narration.conclusions.push_back({.text = "⊑ " + run_.describe(run_.subsumedIn(event))});
        }
        narration.sentence += tellBindings(run_, attempt) + "." + tellFate(event, !arcs.empty());
        return narration;
    }

    Phrase tellAttempt(const Attempt& attempt) const {
        const Cfg& backbone = run_.task().backbone;
        const Phrase rule = attempt.rule == none<RuleId> ? Phrase() : run_.grammar().describe(attempt.rule);
        const Phrase found = attempt.right == none<ItemId> ? Phrase() : nameOf(attempt.right);
        const SymbolId wanted =
            attempt.left == none<ItemId> ? run_.task().start.symbol : run_.wantedBy(run_.item(attempt.left));
        switch (attempt.action) {
        case Action::pred: {
            const Operand asked = run_.operandsOf(attempt)->first;
            const Address root = asked.dag->root();
            const std::string name = (run_.isLfg() ? "" : "any ") + backbone.name(wanted);
            const std::string call = run_.isLfg() || asked.dag->kindAt(root) == Kind::variable
                                         ? name
                                         : writerOf(run_, asked).briefly(root, 34);
            return (run_.isRestricted(attempt.left) ? "The call is restricted to " + call
                                                    : call + " is wanted") +
                   " at " + lattice().nameOf(attempt.at) + ", so " + rule + " is tried";
        }
        case Action::scan:
            return "The dot moves over the word " + found;
        case Action::complete:
            return found + " is tried as the " + backbone.describe(wanted) + " after the dot";
        case Action::corner:
            return found + " is tried as the first daughter of " + rule;
        case Action::empty:
            return rule + " applies at " + lattice().nameOf(attempt.at) + " without any words";
        case Action::call:
            return (attempt.left == none<ItemId> ? "The automaton begins with a call for "
                                                 : "PUSH: the rule calls for ") +
                   backbone.describe(wanted) +
                   (run_.isRestricted(attempt.left) ? ", in a restricted form" : "") +
                   (run_.task().modulation == Modulation::bottomUp
                        ? ", though a bottom-up call does not say so"
                        : "");
        case Action::select:
            return "SWAP: the call selects " + rule;
        case Action::publish:
            return Phrase("SWAP: the rule is complete, and gives way to its return");
        default:
            return "POP: " + found + " returns to its caller, and the dot moves on";
        }
    }

    Phrase tellFate(const Event& event, bool addsArc) const {
        if (event.fate == Event::Fate::fresh) {
            return {};
        }
        if (event.fate == Event::Fate::subsumed) {
            return " The result is an instance of " + nameOf(event.result) + ", so it is not kept.";
        }
        return Phrase(run_.task().patterns ? " Up to renaming, the" : " The") + " result is known already" +
               (addsArc ? "; the forest keeps this way to it." : ".");
    }

    Narration narrateAccepting(StepNo step) const {
        const Event& event = run_.eventAt(step);
        const ItemId whole = event.attempt.right;
        Narration narration{.inference = inferenceOf(Action::accept),
                            .premises = {{whole}},
                            .rules = run_.rulesOf(run_.lineage(whole).arc)};
        narration.sentence = nameOf(whole) + " covers the input";
        if (event.fate == Event::Fate::none) {
            narration.sentence += ", but the run stops here.";
        } else if (event.fate == Event::Fate::clash) {
            narration.conclusions.push_back({.text = "✗"});
            narration.sentence += " and is held against the start category" + tellClash(run_, event.attempt);
        } else if (event.fate == Event::Fate::defective) {
            narration.conclusions.push_back({.text = "✗"});
            narration.sentence +=
                ", but " + run_.rejections()[event.detail].solutions.defects.front().told(run_.signature()) +
                ".";
        } else {
            narration.conclusions = termsOf(trace().itemsDiscoveredIn(step));
            const std::size_t ways = narration.conclusions.size();
            if (ways == 0) {
                narration.conclusions.push_back({.text = "✓"});
            }
            narration.sentence +=
                ways == 0 ? "" : ". Its uncertain equations can be solved in " + counted(ways, "way");
            narration.sentence +=
                run_.isLfg() ? ", and its f-structure is complete and coherent." : ", and is a parse.";
        }
        return narration;
    }

    const UnificationRun& run_;
};

} // namespace

std::unique_ptr<Narrator> UnificationRun::narrator() const {
    return std::make_unique<UnificationNarrator>(*this);
}

} // namespace chartwright::unification
