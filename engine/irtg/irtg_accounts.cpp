// How the steps of an IrtgRun are told.
#include "engine/irtg/findings.h"

#include <set>

namespace chartwright {
namespace {

constexpr std::size_t mostTermsInAccount = 24;

} // namespace

StepAccount IrtgRun::account(StepNo step) const {
    const IrtgStage& stage = log_.stages[stageAt(step)];
    const std::string input =
        log_.stages.size() > 1 ? "the input on '" + stage.interpretation->name + "'" : "the input";
    switch (kindOfStep(step)) {
    case IrtgStep::filter: {
        if (stage.algebra().isFilter()) {
            return {.inference = "filter",
                    .sentence = "Now the values on '" + stage.interpretation->name +
                                "' are built from the bottom up. A derivation without one is removed."};
        }
        const std::size_t all = stage.left->transitions.size();
        return {.inference = "filter",
                .sentence = stage.kept.size() == all
                                ? "No rule has a constant that " + input + " lacks, so the parser keeps " +
                                      (all == 1 ? "the one rule." : "all " + counted(all, "rule") + ".")
                                : "The parser keeps " + groupDigits(stage.kept.size()) + " of " +
                                      counted(all, "rule") + ". The others have a constant that " + input +
                                      " lacks."};
    }
    case IrtgStep::constants: {
        StepAccount account{.inference = "constants"};
        const auto items = trace().itemsDiscoveredIn(step);
        for (const ItemId item : items | std::views::take(mostTermsInAccount)) {
            account.conclusions.push_back({item});
        }
        account.sentence = stage.algebra().isFilter()
                               ? "The labels without children give " + counted(items.size(), "value") + "."
                               : "The constants are found in " + input +
                                     ": the decomposition automaton has " + counted(items.size(), "rule") +
                                     " without children.";
        return account;
    }
    case IrtgStep::pop:
        return accountOfPop(step);
    case IrtgStep::lookup:
        return accountOfLookup(step);
    case IrtgStep::enter:
        return accountOfEntering(step);
    case IrtgStep::join:
    case IrtgStep::revisit:
        return accountOfJoin(step);
    case IrtgStep::call:
    case IrtgStep::leave:
        return accountOfCall(step);
    case IrtgStep::trail: {
        StepAccount account = accountOfArcs(step, "empty arcs");
        account.sentence = "Empty arcs lead from the end of a parse to a final state of the input.";
        return account;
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

StepAccount IrtgRun::accountOfArcs(StepNo step, const std::string& inference) const {
    const auto arcs = trace().arcsAddedIn(step);
    StepAccount account = arcs.size() == 1 ? accountOfArc(arcs.front(), step) : StepAccount();
    account.inference = inference;
    std::set<ItemId> premises;
    std::set<ItemId> conclusions;
    for (const ArcId arc : arcs | std::views::take(arcs.size() == 1 ? 0 : mostTermsInAccount)) {
        for (const ItemId tail : graph().tails(arc)) {
            if (premises.insert(tail).second) {
                account.premises.push_back({tail});
            }
        }
        if (conclusions.insert(graph().head(arc)).second) {
            account.conclusions.push_back({graph().head(arc)});
        }
        for (const RuleId rule : rulesOf(arc)) {
            if (std::ranges::find(account.rules, rule) == account.rules.end()) {
                account.rules.push_back(rule);
            }
        }
    }
    return account;
}

Phrase IrtgRun::describeResults(StepNo step) const {
    const auto fresh = trace().itemsDiscoveredIn(step);
    std::vector<Phrase> names;
    for (const ItemId item : fresh | std::views::take(3)) {
        names.push_back(kindOf(item) == ItemKind::partial ? describe(stageOf(item), partOf(item))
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

StepAccount IrtgRun::accountOfPop(StepNo step) const {
    const ItemId item = trace().step(step).item;
    const ScoreChange score = *trace().scoreAt(item, step);
    StepAccount account = accountOfArc(score.arc, step);
    account.inference = "pop";
    account.sentence = nameOf(item) + (setup_->isBestFirst && isWeighted()
                                           ? " has the best score on the agenda, " +
                                                 formatScore(score.logScore, scoring()) + ", and leaves it."
                                           : " is first on the agenda, and leaves it.");
    if (kindOf(item) == ItemKind::partial) {
        account.sentence += " It now passes upwards.";
    } else if (const std::uint32_t uses = eventAt(step).count; uses == 0) {
        account.sentence += " No rule has " + labelOf(item) + " as a child.";
    } else {
        account.sentence +=
            " The rules have " + labelOf(item) + " as a child in " + counted(uses, "place") + ".";
    }
    return account;
}

StepAccount IrtgRun::accountOfLookup(StepNo step) const {
    const IrtgLog::Event& event = eventAt(step);
    const IrtgStage& stage = log_.stages[stageAt(step)];
    const TreeAutomaton::Transition& transition = stage[event.transition];
    StepAccount account = accountOfArcs(step, "lookup");
    account.rules = {transition.rule};
    const bool failed = account.conclusions.empty();
    std::vector<Phrase> children;
    for (const ItemId child : std::span(log_.tuples).subspan(event.node, transition.children.size())) {
        children.emplace_back(describe(stage, partOf(child)));
        if (failed) {
            account.premises.push_back({child});
        }
    }
    account.sentence = "Does the inverse homomorphism have a rule " +
                       describeRule("X", irtg().labels().name(transition.label), children) + "? ";
    if (failed) {
        account.conclusions.push_back({.text = "no rule"});
    }
    account.sentence +=
        failed ? "No: the lookup is wasted." : "Yes, and that gives " + describeResults(step) + ".";
    return account;
}

StepAccount IrtgRun::accountOfEntering(StepNo step) const {
    const IrtgLog::Event& event = eventAt(step);
    const ItemId item = trace().step(step).item;
    const IrtgStage& stage = stageOf(item);
    const Term& image = stage.imageOf(event.transition);
    const std::string self = "h(" + irtg().labels().name(stage[event.transition].label) + ")";
    StepAccount account =
        accountOfArcs(step, kindOf(item) == ItemKind::partial ? "pass upwards" : "sibling lookup");
    account.rules = {stage[event.transition].rule};
    const bool failed = account.conclusions.empty();
    const Phrase state = kindOf(item) == ItemKind::partial ? describe(stage, partOf(item)) : nameOf(item);
    const std::uint32_t parent = image[event.node].parent;
    if (parent == Term::noParent) {
        account.inference = "complete";
        account.sentence = state + " is all of " + self + ", which gives " + describeResults(step) + ".";
        return account;
    }

    const OperationId operation = image[parent].operation;
    const Phrase place = stage.algebra().describe(operation) + " in " + self;
    const Phrase outcome =
        describeResults(step) +
        (parent == image.root() || trace().itemsDiscoveredIn(step).empty() ? "." : ", to be passed upwards.");
    const std::uint32_t side = image.sideOf(event.node);
    const Bins bins =
        image[parent].children == 2 ? stage.decomposition->binsOf(operation, side, partOf(item)) : Bins();
    if (failed) {
        account.premises.push_back({item});
        account.conclusions.push_back({.text = bins.empty() ? "no rule" : "no sibling"});
    }
    account.sentence = state;
    if (bins.empty()) {
        account.sentence +=
            " reaches " + place + ", which " + (failed ? "gives nothing new." : "gives " + outcome);
        return account;
    }
    std::vector<Phrase> keys;
    for (const Bin bin : bins) {
        keys.emplace_back(stage.decomposition->describe(operation, bin));
    }
    account.sentence += (side == 0 ? " enters the left of " : " enters the right of ") + place +
                        (bins.size() == 1 ? ", in bin " : ", in bins ") + listOf(keys, 3) + ". The same " +
                        (bins.size() == 1 ? "bin" : "bins") +
                        (side == 0 ? " on the right " : " on the left ");
    if (event.count == 0) {
        account.sentence += bins.size() == 1 ? "is empty." : "are empty.";
    } else {
        account.sentence += (bins.size() == 1 ? "holds " : "hold ") + counted(event.count, "sibling");
        account.sentence += failed ? ", but nothing new comes of that." : ", which gives " + outcome;
    }
    return account;
}

StepAccount IrtgRun::accountOfJoin(StepNo step) const {
    const IrtgLog::Event& event = eventAt(step);
    const bool isRevisit = kindOfStep(step) == IrtgStep::revisit;
    StepAccount account = accountOfArcs(step, isRevisit ? "late partner" : "partners");
    const bool failed = account.conclusions.empty();
    if (isRevisit) {
        const ItemId item = trace().step(step).item;
        account.sentence = nameOf(item) + " came too late for " + counted(event.count, "rule") +
                           " on a cycle. The lookup is repeated with it, and gives " +
                           (failed ? "nothing" : describeResults(step)) + ".";
        account.premises.resize(std::max<std::size_t>(account.premises.size(), 1), {item});
    } else {
        const Phrase rule = describeJoin(*this, step);
        const bool isRoot = event.node == log_.stages[stageAt(step)].imageOf(event.transition).root();
        account.premises.push_back({.text = rule});
        account.sentence =
            (isRoot ? "The inverse homomorphism has " : "Inside an image, the input decomposes as ") + rule +
            ". ";
        account.sentence += failed ? "No rule of the grammar fits the partners of its children."
                                   : "With the grammar's rules, that gives " + describeResults(step) + ".";
    }
    if (failed) {
        account.conclusions.push_back({.text = "no partner"});
    }
    return account;
}

StepAccount IrtgRun::accountOfCall(StepNo step) const {
    const IrtgLog::Event& event = eventAt(step);
    const IrtgStage& stage = log_.stages[stageAt(step)];
    const std::string state = describe(stage, event.parent);
    if (kindOfStep(step) == IrtgStep::call) {
        const std::uint32_t caller = log_.calls[event.call].caller;
        return {.inference = "expand",
                .conclusions = {{.text = "expand(" + state + ")"}},
                .sentence =
                    state + (caller == IrtgLog::noCall
                                 ? " is a final state, so the parser expands it."
                                 : " is a child in a rule for " + describe(stage, log_.calls[caller].part) +
                                       " and has not been visited, so the parser expands it.")};
    }
    StepAccount account{.inference = "return", .premises = {{.text = "expand(" + state + ")"}}};
    std::vector<Phrase> partners;
    for (const ItemId item : std::span(log_.tuples).subspan(event.node, event.count)) {
        partners.push_back(partners.size() < mostTermsInAccount ? labelOf(item) : Phrase());
        if (account.conclusions.size() < mostTermsInAccount) {
            account.conclusions.push_back({item});
        }
    }
    if (partners.empty()) {
        account.conclusions.push_back({.text = "no partner"});
    }
    account.sentence = "All rules for " + state + " have been tried. It has " +
                       (partners.size() > 1 ? "the partners " : "the partner ") + listOf(partners, 5) + ".";
    if (partners.empty()) {
        account.sentence = "All rules for " + state + " have been tried, and it has no partner.";
    }
    return account;
}

} // namespace chartwright
