#include "engine/parsers/irtg/intersection/irtg_run.h"

#include "engine/core/options.h"
#include "engine/core/semiring.h"
#include "engine/core/text/unicode.h"

namespace chartwright {
namespace {

/// The number of passes if there is none.
std::size_t lastPassWithWords(std::span<const IrtgPass> passes) {
    for (std::size_t pass = passes.size(); pass-- > 0;) {
        if (passes[pass].decomposition->lattice() != nullptr) {
            return pass;
        }
    }
    return passes.size();
}

Lattice latticeOfPasses(std::span<const IrtgPass> passes) {
    const std::size_t pass = lastPassWithWords(passes);
    return pass < passes.size() ? *passes[pass].decomposition->lattice() : Lattice();
}

} // namespace

IrtgRun::Inputs::Inputs(const IrtgSetup& setup, const Input& input) : given{input} {
    if (setup.inputCount > 1) {
        const auto names = vectorOf(setup.sides | std::views::take(setup.inputCount),
                                    [&](const IrtgSetup::Side& side) { return side.interpretation->name; });
        const auto texts = splitAt(input.text, '\t');
        if (input.lattice || texts.size() != names.size()) {
            throw Error("there must be " + counted(names.size(), "input") + " (" + joined(names, ", ") +
                        "), as separate arguments or with tabs between them, but there " +
                        (input.lattice || texts.size() < 2 ? "is 1" : "are " + std::to_string(texts.size())));
        }
        given = vectorOf(texts, [](const std::string& text) { return Input{text}; });
    }
    given.resize(setup.sides.size());
    for (const IrtgSetup::Side& side : setup.sides) {
        const Interpretation& interpretation = *side.interpretation;
        const std::string self = "the " + interpretation.kind->title + " for '" + interpretation.name + "'";
        if (given[passes.size()].lattice && !interpretation.algebra->takesLattices()) {
            throw Error("a lattice cannot be " + self);
        }
        try {
            passes.push_back(
                {&interpretation, &side.images, interpretation.algebra->decompose(given[passes.size()])});
        } catch (const SyntaxError& error) {
            const SourcePosition at = error.diagnostic().where.begin;
            throw Error("in " + (at.line > 1 ? "line " + std::to_string(at.line) + ", " : "") + "column " +
                        std::to_string(at.column) + " of " + self + ": " + error.what());
        }
    }
}

IrtgRun::IrtgRun(std::shared_ptr<const IrtgSetup> setup, Inputs inputs)
    : Run(setup->grammar, latticeOfPasses(inputs.passes), setup->scoring), setup_(std::move(setup)),
      inputs_(std::move(inputs.given)), log_{.passes = std::move(inputs.passes)},
      spanPass_(lastPassWithWords(log_.passes)) {
    log_.passes.front().left = {setup_, &setup_->automaton};
}

std::size_t IrtgRun::passAt(StepNo stepNo) const {
    std::size_t pass = 0;
    while (pass + 1 < log_.passes.size() && log_.passes[pass + 1].firstStep <= stepNo) {
        ++pass;
    }
    return pass;
}

ItemId IrtgRun::earlierOf(ItemId item) const {
    const Slot& slot = slotOf(item);
    return slot.kind == Slot::Kind::state && slot.pass > 0 ? passOf(item).left->items[SymbolId{slot.index}]
                                                           : none<ItemId>;
}

Part IrtgRun::partIn(std::size_t pass, ItemId item) const {
    while (item != none<ItemId> && slotOf(item).pass != pass) {
        item = earlierOf(item);
    }
    return item == none<ItemId> ? noPart : partOf(item);
}

std::vector<std::string> IrtgRun::unknownWords() const {
    std::vector<std::string> unknown = log_.passes.front().decomposition->unknownWords();
    for (const IrtgPass& pass : log_.passes | std::views::drop(1)) {
        for (std::string& word : pass.decomposition->unknownWords()) {
            if (std::ranges::find(unknown, word) == unknown.end()) {
                unknown.push_back(std::move(word));
            }
        }
    }
    return unknown;
}

ItemKind IrtgRun::kindOf(ItemId item) const {
    const Slot& slot = slotOf(item);
    if (slot.kind == Slot::Kind::constant) {
        return passOf(item).algebra().isEmpty(OperationId{slot.index}) ? ItemKind::empty : ItemKind::word;
    }
    return slot.kind == Slot::Kind::state ? ItemKind::constituent : ItemKind::partial;
}

Spans IrtgRun::spansOf(ItemId item) const {
    const Part part = partIn(spanPass_, item);
    return part == noPart ? Spans() : log_.passes[spanPass_].decomposition->spansOf(part);
}

std::vector<RuleId> IrtgRun::rulesOf(ArcId arc) const {
    const ItemId head = graph().head(arc);
    if (const Slot& slot = slotOf(head); slot.kind == Slot::Kind::subterm && !slot.isShared) {
        return {passOf(head)[TransitionId{slot.index}].rule};
    }
    return Run::rulesOf(arc);
}

template <class T>
std::vector<T> IrtgRun::inRuleOrder(const std::vector<T>& children, ArcId arc) const {
    std::vector<T> ordered(children.size());
    auto child = children.begin();
    for (const Term::Node& node : (*passOf(graph().head(arc)).images)[irtg().rule(graph().rule(arc)).label]) {
        if (node.isVariable()) {
            ordered[node.variable] = *child++;
        }
    }
    return ordered;
}

void IrtgRun::unpack(ArcId arc, const Forest& forest, std::size_t arcCount,
                     const std::function<bool(const ChartRule&)>& take) const {
    // For each partial item or constant in the order in which they are met, the arcs that are left to try.
    std::vector<std::span<const ArcId>> choices;
    std::vector<ItemId> open;
    for (bool more = true; more; more = !choices.empty()) {
        ChartRule rule{{}, 0, arc};
        const auto follow = [&](ArcId chosen) {
            rule.logWeight = logTimes(rule.logWeight, graph().logWeight(chosen));
            rule.newestArc = std::max(rule.newestArc, chosen);
            open.insert(open.end(), graph().tails(chosen).rbegin(), graph().tails(chosen).rend());
        };
        follow(arc);
        bool isDerivable = true;
        for (std::size_t met = 0; isDerivable && !open.empty();) {
            const ItemId item = takeLast(open);
            if (slotOf(item).kind == Slot::Kind::state) {
                rule.children.push_back(item);
                continue;
            }
            if (met == choices.size()) {
                const auto arcs = forest.arcsInto(item);
                choices.emplace_back(arcs.begin(), std::ranges::lower_bound(arcs, idAt<ArcId>(arcCount)));
            }
            // A narrowed forest may have no arc into it.
            isDerivable = !choices[met].empty();
            isDerivable ? follow(choices[met++].front()) : choices.pop_back();
        }
        open.clear();
        if (isDerivable) {
            rule.children = inRuleOrder(rule.children, arc);
            if (!take(rule)) {
                return;
            }
        }
        while (!choices.empty() && (choices.back() = choices.back().subspan(1)).empty()) {
            choices.pop_back();
        }
    }
}

std::vector<Goal> IrtgRun::unextendedParses(const Forest& forest) const {
    const Components<ItemId>& components = forest.components();
    std::vector<Goal> parses;
    for (std::vector<Goal> open(forest.goals().rbegin(), forest.goals().rend()); !open.empty();) {
        const Goal goal = takeLast(open);
        if (slotOf(goal.item).kind != Slot::Kind::extendedParse) {
            parses.push_back(goal);
            continue;
        }
        if (components.isCyclic(components.componentOf(goal.item))) {
            throw LimitReached("stopped at a cycle of empty arcs after the last word, which cannot be "
                               "combined with feature structures");
        }
        for (const ArcId arc : forest.arcsInto(goal.item)) {
            budget().tick(parses.size() + open.size(), 0);
            open.push_back({graph().tails(arc).front(), logTimes(goal.logWeight, graph().logWeight(arc))});
        }
    }
    return parses;
}

TreeAutomaton IrtgRun::chartAsAutomaton(const IrtgPass& pass) const {
    const Forest forest(graph(), pass.goals, {}, budget());
    TreeAutomaton chart;
    IdVector<ItemId, SymbolId> states(graph().itemCount());
    for (const ItemId item : graph().items()) {
        if (forest.isUseful(item) && slotOf(item).kind == Slot::Kind::state) {
            states[item] = chart.items.add(item);
        }
    }
    chart.stateCount = chart.items.size();
    for (const Goal& parse : unextendedParses(forest)) {
        chart.finals.push_back({states[parse.item], parse.logWeight});
    }
    for (const ItemId item : chart.items) {
        for (const ArcId arc : forest.arcsInto(item)) {
            const RuleId rule = graph().rule(arc);
            unpack(arc, forest, graph().arcCount(), [&](const ChartRule& unpacked) {
                // A transition and its sibling-finders take the room of several items.
                budget().tick(8 * chart.transitions.size(), 0);
                TreeAutomaton::Transition transition{
                    states[item], irtg().rule(rule).label, {}, unpacked.logWeight, rule};
                for (const ItemId child : unpacked.children) {
                    transition.children.push_back(states[child]);
                }
                chart.transitions.add(std::move(transition));
                return true;
            });
        }
    }
    return chart;
}

Derivation IrtgRun::withoutFinalEmptyArcs(Derivation derivation) const {
    derivation.dropChain([this](ItemId item) { return slotOf(item).kind == Slot::Kind::extendedParse; });
    return derivation;
}

Tree IrtgRun::derivationTree(const Derivation& whole) const {
    const Derivation derivation = withoutFinalEmptyArcs(whole);
    // For each node of the derivation, the nearest constituent at or above it, and the constituents below it.
    std::vector<std::uint32_t> owners(derivation.nodes.size());
    std::vector<std::vector<std::uint32_t>> below(derivation.nodes.size());
    for (std::uint32_t node = 1; node < derivation.nodes.size(); ++node) {
        owners[node] = owners[derivation.nodes[node].parent];
        if (slotOf(derivation.nodes[node].item).kind == Slot::Kind::state) {
            below[std::exchange(owners[node], node)].push_back(node);
        }
    }
    Tree tree;
    for (std::vector<std::pair<std::uint32_t, std::uint32_t>> stack{{0, Tree::noParent}}; !stack.empty();) {
        const auto [node, parent] = takeLast(stack);
        const ItemId item = derivation.nodes[node].item;
        const ArcId arc = derivation.nodes[node].arc;
        const bool hasRule = arc != none<ArcId> && graph().rule(arc) != none<RuleId>;
        const std::string label =
            hasRule ? irtg().labels().name(irtg().rule(graph().rule(arc)).label) : labelOf(item).bareText();
        const std::uint32_t added = tree.add(parent, {label, false, item});
        const std::vector<std::uint32_t> children = hasRule ? inRuleOrder(below[node], arc) : below[node];
        for (const std::uint32_t child : children | std::views::reverse) {
            stack.emplace_back(child, added);
        }
    }
    return tree;
}

Tree IrtgRun::treeOf(const Derivation& derivation) const {
    return isContextFree() ? Run::treeOf(withoutFinalEmptyArcs(derivation)) : derivationTree(derivation);
}

std::vector<NamedValue> IrtgRun::valuesOf(const Tree& tree) const {
    std::vector<NamedValue> values;
    for (std::size_t index = 0; !isContextFree() && index < irtg().interpretations().size(); ++index) {
        const Interpretation& interpretation = irtg().interpretations()[index];
        NamedValue& value = values.emplace_back(NamedValue{interpretation.name});
        try {
            value.text = interpretation.algebra->evaluate(imageOf(tree, irtg(), index).term).text;
        } catch (const Error& error) {
            value.whyNone = error.what();
        }
    }
    return values;
}

std::vector<Counter> IrtgRun::counters(StepNo stepNo) const {
    const IrtgLog::Event event =
        stepNo > 0 && stepNo < log_.events.size() ? eventAt(stepNo) : IrtgLog::Event();
    const bool isOver = stepNo > 0 && stepNo >= log_.events.size();
    return {{"lookups", "lookups tried", isOver ? log_.tried : event.tried},
            {"lookups_found", "found something", isOver ? log_.found : event.found}};
}

} // namespace chartwright
