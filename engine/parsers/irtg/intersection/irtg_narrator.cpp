// How the steps of an IrtgRun are told.
#include "engine/parsers/irtg/intersection/findings.h"

#include <set>

namespace chartwright {
namespace {

constexpr std::size_t mostTermsTold = 24;

class IrtgNarrator final : public Narrator {
public:
    explicit IrtgNarrator(const IrtgRun& run) : Narrator(run), run_(run) {}

    // Results on their way upwards come first, the newest of them first. The others wait in a queue.
    void sortAgenda(std::vector<ItemId>& items, StepNo stepNo, std::size_t needed) const override {
        if (run_.setup().isBestFirst) {
            Narrator::sortAgenda(items, stepNo, needed);
            return;
        }
        sortByKey(items, needed, [this](ItemId item) { return trace().finishedAt(item); });
    }

    Narration narrate(StepNo step) const override {
        const IrtgPass& pass = run_.log().passes[run_.passAt(step)];
        const std::string input =
            run_.log().passes.size() > 1 ? "the input on '" + pass.interpretation->name + "'" : "the input";
        switch (run_.kindOfStep(step)) {
        case IrtgStep::filter: {
            if (pass.algebra().isFilter()) {
                return {.inference = &intersection::filter,
                        .sentence = "Now the values on '" + pass.interpretation->name +
                                    "' are built from the bottom up. A derivation without one is removed."};
            }
            const std::size_t all = pass.left->transitions.size();
            return {.inference = &intersection::filter,
                    .sentence = pass.kept.size() == all
                                    ? "No rule has a constant that " + input +
                                          " lacks, so the parser keeps " +
                                          (all == 1 ? "the one rule." : "all " + counted(all, "rule") + ".")
                                    : "The parser keeps " + groupDigits(pass.kept.size()) + " of " +
                                          counted(all, "rule") + ". The others have a constant that " +
                                          input + " lacks."};
        }
        case IrtgStep::constants: {
            Narration narration{.inference = &intersection::constants};
            const auto items = trace().itemsDiscoveredIn(step);
            narration.conclusions = termsOf(items | std::views::take(mostTermsTold));
            narration.sentence =
                pass.algebra().isFilter()
                    ? "The labels without children give " + counted(items.size(), "value") + "."
                    : "The constants are found in " + input + ": the decomposition automaton has " +
                          counted(items.size(), "rule") + " without children.";
            return narration;
        }
        case IrtgStep::pop:
            return narratePop(step);
        case IrtgStep::lookup:
            return narrateLookup(step);
        case IrtgStep::enter:
            return narrateEntering(step);
        case IrtgStep::join:
        case IrtgStep::revisit:
            return narrateJoin(step);
        case IrtgStep::call:
        case IrtgStep::leave:
            return narrateCall(step);
        case IrtgStep::finalEmptyArcs:
            return narrateFinalEmptyArcs(step);
        case IrtgStep::handOver:
            return {.inference = &intersection::nextInput,
                    .sentence = "The chart for " + input + " is done. It has " +
                                counted(run_.eventAt(step).count, "rule") +
                                " in some parse, and takes the grammar's place for the next input."};
        case IrtgStep::rescore:
            break;
        }
        return {
            .inference = &intersection::bestScores,
            .sentence =
                "The chart is done. Some items found a better derivation after they had been used, so the "
                "best scores are now read off it, which improves " +
                counted(run_.eventAt(step).count, "item") + "."};
    }

private:
    Narration narrateArcs(StepNo step, InferenceId inference) const {
        const auto arcs = trace().arcsAddedIn(step);
        Narration narration =
            arcs.size() == 1 ? narrateArc(inference, arcs.front(), step) : Narration{inference};
        std::set<ItemId> premises;
        std::set<ItemId> conclusions;
        for (const ArcId arc : arcs | std::views::take(arcs.size() == 1 ? 0 : mostTermsTold)) {
            for (const ItemId tail : graph().tails(arc)) {
                if (premises.insert(tail).second) {
                    narration.premises.push_back({tail});
                }
            }
            if (conclusions.insert(graph().head(arc)).second) {
                narration.conclusions.push_back({graph().head(arc)});
            }
            for (const RuleId rule : run_.rulesOf(arc)) {
                if (std::ranges::find(narration.rules, rule) == narration.rules.end()) {
                    narration.rules.push_back(rule);
                }
            }
        }
        return narration;
    }

    Phrase describeResults(StepNo step) const {
        const auto fresh = trace().itemsDiscoveredIn(step);
        auto names = vectorOf(fresh | std::views::take(3), [&](ItemId item) {
            return run_.kindOf(item) == ItemKind::partial
                       ? IrtgRun::describe(run_.passOf(item), run_.partOf(item))
                       : nameOf(item);
        });
        names.resize(fresh.size());
        const auto arcs = trace().arcsAddedIn(step);
        if (fresh.empty()) {
            return arcs.size() == 1 ? "another way to " + nameOf(graph().head(arcs.front()))
                                    : counted(arcs.size(), "more way") + " to what is known already";
        }
        return listOf(names, 2);
    }

    Narration narratePop(StepNo step) const {
        const ItemId item = trace().step(step).item;
        const ScoreChange score = *trace().scoreAt(item, step);
        Narration narration = narrateArc(&intersection::pop, score.arc, step);
        narration.sentence = nameOf(item) + (run_.setup().isBestFirst && run_.isWeighted()
                                                 ? " has the best score on the agenda, " +
                                                       textOfScore(score.logScore) + ", and leaves it."
                                                 : " is first on the agenda, and leaves it.");
        if (run_.kindOf(item) == ItemKind::partial) {
            narration.sentence += " It now passes upwards.";
        } else if (const std::uint32_t uses = run_.eventAt(step).count; uses == 0) {
            narration.sentence += " No rule has " + run_.labelOf(item) + " as a child.";
        } else {
            narration.sentence +=
                " The rules have " + run_.labelOf(item) + " as a child in " + counted(uses, "place") + ".";
        }
        return narration;
    }

    Narration narrateLookup(StepNo step) const {
        const IrtgLog::Event& event = run_.eventAt(step);
        const IrtgPass& pass = run_.log().passes[run_.passAt(step)];
        const TreeAutomaton::Transition& transition = pass[event.transition];
        Narration narration = narrateArcs(step, &intersection::lookup);
        narration.rules = {transition.rule};
        const bool failed = narration.conclusions.empty();
        const auto tuple = std::span(run_.log().tuples).subspan(event.node, transition.children.size());
        const auto children = vectorOf(
            tuple, [&](ItemId child) { return Phrase(IrtgRun::describe(pass, run_.partOf(child))); });
        narration.sentence = "Does the inverse homomorphism have a rule " +
                             describeRule("X", run_.irtg().labels().name(transition.label), children) + "? ";
        if (failed) {
            narration.premises = termsOf(tuple);
            narration.conclusions.push_back({.text = "no rule"});
        }
        narration.sentence +=
            failed ? "No: the lookup is wasted." : "Yes, and that gives " + describeResults(step) + ".";
        return narration;
    }

    Narration narrateEntering(StepNo step) const {
        const IrtgLog::Event& event = run_.eventAt(step);
        const ItemId item = trace().step(step).item;
        const IrtgPass& pass = run_.passOf(item);
        const Term& image = pass.imageOf(event.transition);
        const std::string self = "h(" + run_.irtg().labels().name(pass[event.transition].label) + ")";
        Narration narration =
            narrateArcs(step, run_.kindOf(item) == ItemKind::partial ? &intersection::passUpwards
                                                                     : &intersection::siblingLookup);
        narration.rules = {pass[event.transition].rule};
        const bool failed = narration.conclusions.empty();
        const Phrase state = run_.kindOf(item) == ItemKind::partial
                                 ? IrtgRun::describe(pass, run_.partOf(item))
                                 : nameOf(item);
        const std::uint32_t parent = image[event.node].parent;
        if (parent == Term::noParent) {
            narration.inference = &intersection::complete;
            narration.sentence =
                state + " is all of " + self + ", which gives " + describeResults(step) + ".";
            return narration;
        }

        const OperationId operation = image[parent].operation;
        const Phrase place = pass.algebra().describe(operation) + " in " + self;
        const Phrase outcome =
            describeResults(step) + (parent == image.root() || trace().itemsDiscoveredIn(step).empty()
                                         ? "."
                                         : ", to be passed upwards.");
        const std::uint32_t side = image.sideOf(event.node);
        const Bins bins = image[parent].children == 2
                              ? pass.decomposition->binsOf(operation, side, run_.partOf(item))
                              : Bins();
        if (failed) {
            narration.premises.push_back({item});
            narration.conclusions.push_back({.text = bins.empty() ? "no rule" : "no sibling"});
        }
        narration.sentence = state;
        if (bins.empty()) {
            narration.sentence +=
                " reaches " + place + ", which " + (failed ? "gives nothing new." : "gives " + outcome);
            return narration;
        }
        const auto keys =
            vectorOf(bins, [&](Bin bin) { return Phrase(pass.decomposition->describe(operation, bin)); });
        narration.sentence += (side == 0 ? " enters the left of " : " enters the right of ") + place +
                              (bins.size() == 1 ? ", in bin " : ", in bins ") + listOf(keys, 3) +
                              ". The same " + (bins.size() == 1 ? "bin" : "bins") +
                              (side == 0 ? " on the right " : " on the left ");
        if (event.count == 0) {
            narration.sentence += bins.size() == 1 ? "is empty." : "are empty.";
        } else {
            narration.sentence += (bins.size() == 1 ? "holds " : "hold ") + counted(event.count, "sibling");
            narration.sentence += failed ? ", but nothing new comes of that." : ", which gives " + outcome;
        }
        return narration;
    }

    Narration narrateJoin(StepNo step) const {
        const IrtgLog::Event& event = run_.eventAt(step);
        const bool isRevisit = run_.kindOfStep(step) == IrtgStep::revisit;
        Narration narration =
            narrateArcs(step, isRevisit ? &intersection::latePartner : &intersection::partners);
        const bool failed = narration.conclusions.empty();
        if (isRevisit) {
            const ItemId item = trace().step(step).item;
            narration.sentence = nameOf(item) + " came too late for " + counted(event.count, "rule") +
                                 " on a cycle. The lookup is repeated with it, and gives " +
                                 (failed ? "nothing" : describeResults(step)) + ".";
            narration.premises.resize(std::max<std::size_t>(narration.premises.size(), 1), {item});
        } else {
            const Phrase rule = describeJoin(run_, step);
            const bool isRoot =
                event.node == run_.log().passes[run_.passAt(step)].imageOf(event.transition).root();
            narration.premises.push_back({.text = rule});
            narration.sentence =
                (isRoot ? "The inverse homomorphism has " : "Inside an image, the input decomposes as ") +
                rule + ". ";
            narration.sentence += failed
                                      ? "No rule of the grammar fits the partners of its children."
                                      : "With the grammar's rules, that gives " + describeResults(step) + ".";
        }
        if (failed) {
            narration.conclusions.push_back({.text = "no partner"});
        }
        return narration;
    }

    Narration narrateCall(StepNo step) const {
        const IrtgLog::Event& event = run_.eventAt(step);
        const IrtgPass& pass = run_.log().passes[run_.passAt(step)];
        const std::string state = IrtgRun::describe(pass, event.parent);
        if (run_.kindOfStep(step) == IrtgStep::call) {
            const std::uint32_t caller = run_.log().calls[event.call].caller;
            return {.inference = &intersection::expand,
                    .conclusions = {{.text = "expand(" + state + ")"}},
                    .sentence = state + (caller == IrtgLog::noCall
                                             ? " is a final state, so the parser expands it."
                                             : " is a child in a rule for " +
                                                   IrtgRun::describe(pass, run_.log().calls[caller].part) +
                                                   " and has not been visited, so the parser expands it.")};
        }
        Narration narration{.inference = &intersection::leave,
                            .premises = {{.text = "expand(" + state + ")"}}};
        const auto found = std::span(run_.log().tuples).subspan(event.node, event.count);
        if (found.empty()) {
            narration.conclusions.push_back({.text = "no partner"});
            narration.sentence = "All rules for " + state + " have been tried, and it has no partner.";
            return narration;
        }
        const auto told = found | std::views::take(mostTermsTold);
        auto partners = vectorOf(told, [&](ItemId item) { return run_.labelOf(item); });
        partners.resize(found.size());
        narration.conclusions = termsOf(told);
        narration.sentence = "All rules for " + state + " have been tried. It has " +
                             (partners.size() > 1 ? "the partners " : "the partner ") + listOf(partners, 5) +
                             ".";
        return narration;
    }

    const IrtgRun& run_;
};

} // namespace

std::unique_ptr<Narrator> IrtgRun::narrator() const {
    return std::make_unique<IrtgNarrator>(*this);
}

} // namespace chartwright
