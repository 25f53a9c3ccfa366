#include "engine/parsers/glr/glr_run.h"

#include "engine/parsers/chart/edge_narrator.h"

#include <algorithm>

namespace chartwright {
namespace {

std::vector<StackNodeId> endsOfLinks(std::span<const Stack::Link> links, StackNodeId Stack::Link::* end) {
    auto nodes = vectorOf(links, end);
    sortDistinct(nodes);
    return nodes;
}

} // namespace

GlrSetup::GlrSetup(const CfgTask& task, bool isSlr)
    : CfgTask(task), tries(*grammar, RuleEncoding::trie, scoring),
      parents(tries.stateCount(), none<StateId>) {
    for (const StateId state : parents.ids()) {
        for (const auto& transition : tries[state].transitions) {
            parents[transition.target] = state;
        }
    }
    if (isSlr) {
        lookahead.emplace(*grammar, goal);
    }
}

GlrRun::GlrRun(std::shared_ptr<const GlrSetup> setup, Lattice lattice, bool wantsWholeAutomaton)
    : EdgeRun(*setup, std::move(lattice)), setup_(std::move(setup)), automaton_(setup_->tries, setup_->goal),
      stack_(this->lattice().vertexCount()), nextWords_(this->lattice().vertexCount()) {
    constexpr std::size_t mostStates = 500;
    constexpr std::size_t mostTransitions = 20'000;
    if (wantsWholeAutomaton && !automaton_.makeWhole(mostStates, mostTransitions)) {
        automaton_ = LrAutomaton(setup_->tries, setup_->goal);
    }
}

void GlrRun::noteNextWords(std::span<const Reading> words) {
    for (const Reading& word : words) {
        nextWords_[word.from].push_back(word.word);
    }
    const InputEnds ends(lattice(), scoring());
    for (Vertex vertex = 0; vertex < lattice().vertexCount(); ++vertex) {
        if (ends.mayEndAt(vertex)) {
            nextWords_[vertex].push_back(Lookahead::endOfInput);
        }
        sortDistinct(nextWords_[vertex]);
    }
}

bool GlrRun::mayReduce(SymbolId category, Vertex at) const {
    return lookahead() == nullptr || std::ranges::any_of(nextWords_[at], [&](SymbolId word) {
               return lookahead()->follows(word, category);
           });
}

std::vector<Stack::Link> GlrRun::linksOf(const Stack::Push& push) const {
    const Edge& pushed = edge(push.item);
    std::vector<Stack::Link> links;
    for (const StackNodeId lower : stack_.nodesAt(pushed.start).subspan(push.first, push.last - push.first)) {
        if (const LrState state = automaton_.target(stack_[lower].state, symbolOf(pushed.label));
            state != none<LrState>) {
            links.push_back({stack_.nodeAt(pushed.end, state), lower, push.item, push.step});
        }
    }
    return links;
}

std::vector<ArcId> GlrRun::arcsOfReduction(ArcId arc) const {
    std::vector<ArcId> arcs{arc};
    // A rest is one symbol shorter than the one built on it, so this ends.
    while (graph().tails(arcs.back()).size() == 2) {
        const ItemId rest = graph().tails(arcs.back())[1];
        arcs.push_back(trace().scoreAt(rest, trace().addedAt(arcs.back()))->arc);
    }
    return arcs;
}

std::vector<RuleId> GlrRun::rulesOfOwn(ArcId arc) const {
    const RuleId rule = graph().rule(trace().length() > 0 ? arcsOfReduction(arc).back() : arc);
    return rule == none<RuleId> ? std::vector<RuleId>() : std::vector{rule};
}

void GlrRun::traceReduction(ArcId arc, StepNo step, Activity& activity) const {
    const std::vector<ArcId> arcs = arcsOfReduction(arc);
    activity.rule = graph().rule(arcs.back());
    const SymbolId category = cfg().rule(activity.rule).lhs;
    if (graph().tails(arc).empty()) {
        std::ranges::copy_if(stack_.nodesAt(edge(graph().head(arc)).start),
                             std::back_inserter(activity.heads), [&](StackNodeId node) {
                                 const auto empty = automaton_.emptyCategories(stack_[node].state);
                                 return stack_[node].step < step && std::ranges::count(empty, category) > 0;
                             });
        return;
    }
    for (const ArcId popping : arcs | std::views::reverse) {
        const ItemId item = graph().tails(popping)[0];
        const Label result = edge(graph().head(popping)).label;
        const StateId below =
            isActive(result) ? stateOf<StateId>(result) : tries().initialStates(category)[0];
        const StateId above = tries().find(below, symbolOf(edge(item).label))->target;
        // Pushes are in the order of their steps, and an item is first pushed when it is finished.
        const auto pushes = stack_.pushes();
        for (auto push = std::ranges::lower_bound(pushes, trace().finishedAt(item), {}, &Stack::Push::step);
             push != pushes.end() && push->step < step; ++push) {
            if (push->item == item) {
                std::ranges::copy_if(
                    linksOf(*push), std::back_inserter(activity.path), [&](const Stack::Link& link) {
                        return std::ranges::binary_search(automaton_.kernel(stack_[link.upper].state), above);
                    });
            }
        }
        if (popping == arcs.back()) {
            activity.heads = endsOfLinks(activity.path, &Stack::Link::upper);
        }
    }
}

GlrRun::Activity GlrRun::activityIn(StepNo step) const {
    Activity activity;
    if (step == 0 || step > trace().length()) {
        return activity;
    }
    for (const Stack::Push& push : std::ranges::equal_range(stack_.pushes(), step, {}, &Stack::Push::step)) {
        activity.pushed = linksOf(push);
    }
    const auto kind = static_cast<GlrStep>(trace().step(step).kind);
    if (kind == GlrStep::start) {
        activity.heads = {StackNodeId{0}};
    } else if (kind == GlrStep::pop || kind == GlrStep::reduce) {
        traceReduction(trace().arcsAddedIn(step).front(), step, activity);
    } else {
        activity.heads = endsOfLinks(activity.pushed, &Stack::Link::lower);
    }
    return activity;
}

std::vector<Counter> GlrRun::counters(StepNo stepNo) const {
    return {{"stack_nodes", "stack nodes", stack_.nodeCountAt(stepNo)},
            {"stack_links", "stack links", stack_.linkCountAt(stepNo)}};
}

namespace {

class GlrNarrator final : public EdgeNarrator {
public:
    explicit GlrNarrator(const GlrRun& run) : EdgeNarrator(run), run_(run) {}

private:
    Phrase describeStates(std::span<const StackNodeId> nodes) const {
        const auto numbers = vectorOf(nodes, [&](StackNodeId node) {
            return Phrase(std::to_string(indexOf(run_.stack()[node].state)));
        });
        return (nodes.size() == 1 ? "state " : "states ") + listOf(numbers, 4);
    }

    Phrase tellOfPush(const GlrRun::Activity& activity, StepNo step) const {
        const ItemId item = trace().step(step).item;
        if (activity.pushed.empty()) {
            return "No stack can take " + nameOf(item) + ".";
        }
        const auto lower = endsOfLinks(activity.pushed, &Stack::Link::lower);
        const auto upper = endsOfLinks(activity.pushed, &Stack::Link::upper);
        Phrase phrase =
            nameOf(item) + " leads from " + describeStates(lower) + " to " + describeStates(upper) + ".";
        if (upper.size() < lower.size() ||
            std::ranges::any_of(upper, [&](StackNodeId node) { return run_.stack()[node].step < step; })) {
            phrase += " Stacks merge there.";
        }
        if (std::ranges::count(graph().goals(), item, &Goal::item) > 0) {
            phrase += " The input may end here, so it is accepted.";
        }
        return phrase;
    }

    Narration narrateOwn(StepNo step) const override {
        const auto kind = static_cast<GlrStep>(trace().step(step).kind);
        if (kind == GlrStep::start) {
            Narration narration = narrateWords(&glr::start, step);
            narration.sentence = "The stack starts with state 0. " + narration.sentence;
            return narration;
        }
        const ItemId item = trace().step(step).item;
        const GlrRun::Activity activity = run_.activityIn(step);
        if (kind == GlrStep::shift || kind == GlrStep::go) {
            Narration narration{.inference = kind == GlrStep::shift ? &glr::shift : &glr::go,
                                .conclusions = {{item}},
                                .sentence = tellOfPush(activity, step)};
            if (!activity.heads.empty()) {
                narration.premises.push_back({.text = describeStates(activity.heads)});
            }
            return narration;
        }
        const ArcId arc = trace().arcsAddedIn(step).front();
        Narration narration = narrateArc(kind == GlrStep::pop ? &glr::pop : &glr::reduce, arc, step);
        narration.sentence = "Reducing by " + cfg().describe(activity.rule) + " in " +
                             describeStates(activity.heads) + " pops " +
                             (graph().tails(arc).empty() ? "nothing" : nameOf(graph().tails(arc)[0]));
        const auto rival = tellOfRival(item, step);
        if (kind == GlrStep::pop) {
            narration.sentence +=
                rival ? ", and joins a path that is followed already." : ", and has further to go.";
        } else {
            narration.sentence += ". " + (rival ? *rival : tellOfPush(activity, step));
        }
        return narration;
    }

    const GlrRun& run_;
};

} // namespace

std::unique_ptr<Narrator> GlrRun::narrator() const {
    return std::make_unique<GlrNarrator>(*this);
}

} // namespace chartwright
