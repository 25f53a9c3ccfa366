// How the steps of an IrtgRun are told.
#include "engine/parsers/irtg/intersection/findings.h"

#include <set>

namespace chartwright {
namespace {

constexpr std::size_t mostTermsTold = 24;

} // namespace

Narration IrtgRun::narrate(StepNo step) const {
    const IrtgPass& pass = log_.passes[passAt(step)];
    const std::string input =
        log_.passes.size() > 1 ? "the input on '" + pass.interpretation->name + "'" : "the input";
    switch (kindOfStep(step)) {
    case IrtgStep::filter: {
        if (pass.algebra().isFilter()) {
            return {.inference = "filter",
                    .sentence = "Now the values on '" + pass.interpretation->name +
                                "' are built from the bottom up. A derivation without one is removed."};
        }
        const std::size_t all = pass.left->transitions.size();
        return {.inference = "filter",
                .sentence = pass.kept.size() == all
                                ? "No rule has a constant that " + input + " lacks, so the parser keeps " +
                                      (all == 1 ? "the one rule." : "all " + counted(all, "rule") + ".")
                                : "The parser keeps " + groupDigits(pass.kept.size()) + " of " +
                                      counted(all, "rule") + ". The others have a constant that " + input +
                                      " lacks."};
    }
    case IrtgStep::constants: {
        Narration narration{.inference = "constants"};
        const auto items = trace().itemsDiscoveredIn(step);
        for (const ItemId item : items | std::views::take(mostTermsTold)) {
            narration.conclusions.push_back({item});
        }
        narration.sentence = pass.algebra().isFilter()
                                 ? "The labels without children give " + counted(items.size(), "value") + "."
                                 : "The constants are found in " + input +
                                       ": the decomposition automaton has " + counted(items.size(), "rule") +
                                       " without children.";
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
    case IrtgStep::trail: {
        Narration narration = narrateArcs(step, "empty arcs");
        narration.sentence = "Empty arcs lead from the end of a parse to a final state of the input.";
        return narration;
    }
    case IrtgStep::handOver:
        return {.inference = "next input",
                .sentence = "The chart for " + input + " is done. It has " +
                            counted(eventAt(step).count, "rule") +
                            " in some parse, and takes the grammar's place for the next input."};
    case IrtgStep::rescore:
        break;
    }
    return {.inference = "best scores",
            .sentence =
                "The chart is done. Some items found a better derivation after they had been used, so the "
                "best scores are now read off it, which improves " +
                counted(eventAt(step).count, "item") + "."};
}

Narration IrtgRun::narrateArcs(StepNo step, const std::string& inference) const {
    const auto arcs = trace().arcsAddedIn(step);
    Narration narration = arcs.size() == 1 ? narrateArc(arcs.front(), step) : Narration();
    narration.inference = inference;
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
        for (const RuleId rule : rulesOf(arc)) {
            if (std::ranges::find(narration.rules, rule) == narration.rules.end()) {
                narration.rules.push_back(rule);
            }
        }
    }
    return narration;
}

Phrase IrtgRun::describeResults(StepNo step) const {
    const auto fresh = trace().itemsDiscoveredIn(step);
    std::vector<Phrase> names;
    for (const ItemId item : fresh | std::views::take(3)) {
        names.push_back(kindOf(item) == ItemKind::partial ? describe(passOf(item), partOf(item))
                                                          : nameOf(item));
    }
    names.resize(fresh.size());
    const auto arcs = trace().arcsAddedIn(step);
    if (fresh.empty()) {
        return arcs.size() == 1 ? "another way to " + nameOf(graph().head(arcs.front()))
                                : counted(arcs.size(), "more way") + " to what is known already";
    }
    return listOf(names, 2);
}

Narration IrtgRun::narratePop(StepNo step) const {
    const ItemId item = trace().step(step).item;
    const ScoreChange score = *trace().scoreAt(item, step);
    Narration narration = narrateArc(score.arc, step);
    narration.inference = "pop";
    narration.sentence = nameOf(item) + (setup_->isBestFirst && isWeighted()
                                             ? " has the best score on the agenda, " +
                                                   formatScore(score.logScore, scoring()) + ", and leaves it."
                                             : " is first on the agenda, and leaves it.");
    if (kindOf(item) == ItemKind::partial) {
        narration.sentence += " It now passes upwards.";
    } else if (const std::uint32_t uses = eventAt(step).count; uses == 0) {
        narration.sentence += " No rule has " + labelOf(item) + " as a child.";
    } else {
        narration.sentence +=
            " The rules have " + labelOf(item) + " as a child in " + counted(uses, "place") + ".";
    }
    return narration;
}

Narration IrtgRun::narrateLookup(StepNo step) const {
    const IrtgLog::Event& event = eventAt(step);
    const IrtgPass& pass = log_.passes[passAt(step)];
    const TreeAutomaton::Transition& transition = pass[event.transition];
    Narration narration = narrateArcs(step, "lookup");
    narration.rules = {transition.rule};
    const bool failed = narration.conclusions.empty();
    std::vector<Phrase> children;
    for (const ItemId child : std::span(log_.tuples).subspan(event.node, transition.children.size())) {
        children.emplace_back(describe(pass, partOf(child)));
        if (failed) {
            narration.premises.push_back({child});
        }
    }
    narration.sentence = "Does the inverse homomorphism have a rule " +
                         describeRule("X", irtg().labels().name(transition.label), children) + "? ";
    if (failed) {
        narration.conclusions.push_back({.text = "no rule"});
    }
    narration.sentence +=
        failed ? "No: the lookup is wasted." : "Yes, and that gives " + describeResults(step) + ".";
    return narration;
}

Narration IrtgRun::narrateEntering(StepNo step) const {
    const IrtgLog::Event& event = eventAt(step);
    const ItemId item = trace().step(step).item;
    const IrtgPass& pass = passOf(item);
    const Term& image = pass.imageOf(event.transition);
    const std::string self = "h(" + irtg().labels().name(pass[event.transition].label) + ")";
    Narration narration =
        narrateArcs(step, kindOf(item) == ItemKind::partial ? "pass upwards" : "sibling lookup");
    narration.rules = {pass[event.transition].rule};
    const bool failed = narration.conclusions.empty();
    const Phrase state = kindOf(item) == ItemKind::partial ? describe(pass, partOf(item)) : nameOf(item);
    const std::uint32_t parent = image[event.node].parent;
    if (parent == Term::noParent) {
        narration.inference = "complete";
        narration.sentence = state + " is all of " + self + ", which gives " + describeResults(step) + ".";
        return narration;
    }

    const OperationId operation = image[parent].operation;
    const Phrase place = pass.algebra().describe(operation) + " in " + self;
    const Phrase outcome =
        describeResults(step) +
        (parent == image.root() || trace().itemsDiscoveredIn(step).empty() ? "." : ", to be passed upwards.");
    const std::uint32_t side = image.sideOf(event.node);
    const Bins bins =
        image[parent].children == 2 ? pass.decomposition->binsOf(operation, side, partOf(item)) : Bins();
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
    std::vector<Phrase> keys;
    for (const Bin bin : bins) {
        keys.emplace_back(pass.decomposition->describe(operation, bin));
    }
    narration.sentence += (side == 0 ? " enters the left of " : " enters the right of ") + place +
                          (bins.size() == 1 ? ", in bin " : ", in bins ") + listOf(keys, 3) + ". The same " +
                          (bins.size() == 1 ? "bin" : "bins") +
                          (side == 0 ? " on the right " : " on the left ");
    if (event.count == 0) {
        narration.sentence += bins.size() == 1 ? "is empty." : "are empty.";
    } else {
        narration.sentence += (bins.size() == 1 ? "holds " : "hold ") + counted(event.count, "sibling");
        narration.sentence += failed ? ", but nothing new comes of that." : ", which gives " + outcome;
    }
    return narration;
}

Narration IrtgRun::narrateJoin(StepNo step) const {
    const IrtgLog::Event& event = eventAt(step);
    const bool isRevisit = kindOfStep(step) == IrtgStep::revisit;
    Narration narration = narrateArcs(step, isRevisit ? "late partner" : "partners");
    const bool failed = narration.conclusions.empty();
    if (isRevisit) {
        const ItemId item = trace().step(step).item;
        narration.sentence = nameOf(item) + " came too late for " + counted(event.count, "rule") +
                             " on a cycle. The lookup is repeated with it, and gives " +
                             (failed ? "nothing" : describeResults(step)) + ".";
        narration.premises.resize(std::max<std::size_t>(narration.premises.size(), 1), {item});
    } else {
        const Phrase rule = describeJoin(*this, step);
        const bool isRoot = event.node == log_.passes[passAt(step)].imageOf(event.transition).root();
        narration.premises.push_back({.text = rule});
        narration.sentence =
            (isRoot ? "The inverse homomorphism has " : "Inside an image, the input decomposes as ") + rule +
            ". ";
        narration.sentence += failed ? "No rule of the grammar fits the partners of its children."
                                     : "With the grammar's rules, that gives " + describeResults(step) + ".";
    }
    if (failed) {
        narration.conclusions.push_back({.text = "no partner"});
    }
    return narration;
}

Narration IrtgRun::narrateCall(StepNo step) const {
    const IrtgLog::Event& event = eventAt(step);
    const IrtgPass& pass = log_.passes[passAt(step)];
    const std::string state = describe(pass, event.parent);
    if (kindOfStep(step) == IrtgStep::call) {
        const std::uint32_t caller = log_.calls[event.call].caller;
        return {.inference = "expand",
                .conclusions = {{.text = "expand(" + state + ")"}},
                .sentence =
                    state + (caller == IrtgLog::noCall
                                 ? " is a final state, so the parser expands it."
                                 : " is a child in a rule for " + describe(pass, log_.calls[caller].part) +
                                       " and has not been visited, so the parser expands it.")};
    }
    Narration narration{.inference = "return", .premises = {{.text = "expand(" + state + ")"}}};
    std::vector<Phrase> partners;
    for (const ItemId item : std::span(log_.tuples).subspan(event.node, event.count)) {
        partners.push_back(partners.size() < mostTermsTold ? labelOf(item) : Phrase());
        if (narration.conclusions.size() < mostTermsTold) {
            narration.conclusions.push_back({item});
        }
    }
    if (partners.empty()) {
        narration.conclusions.push_back({.text = "no partner"});
    }
    narration.sentence = "All rules for " + state + " have been tried. It has " +
                         (partners.size() > 1 ? "the partners " : "the partner ") + listOf(partners, 5) + ".";
    if (partners.empty()) {
        narration.sentence = "All rules for " + state + " have been tried, and it has no partner.";
    }
    return narration;
}

} // namespace chartwright
