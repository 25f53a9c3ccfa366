#include "engine/parsers/irtg/intersection/findings.h"

#include "engine/core/options.h"

#include <map>
#include <set>

namespace chartwright {
namespace {

Phrase describeDecompositionRule(const Algebra& algebra, const Decomposition& automaton,
                                 const IrtgLog::Rule& rule) {
    const auto state = [&](Part part) { return Phrase("[" + automaton.describe(part) + "]"); };
    std::vector<Phrase> children;
    for (const Part child : {rule.left, rule.right}) {
        if (child != noPart) {
            children.push_back(state(child));
        }
    }
    if (algebra[rule.operation].upTo < algebra[rule.operation].arity) {
        children.emplace_back("…");
    }
    return describeRule(state(rule.parent), algebra.describe(rule.operation), children);
}

/// The last step of a pass up to a step.
StepNo lastStepOfPass(const IrtgRun& run, std::size_t pass, StepNo stepNo) {
    const auto& passes = run.log().passes;
    return std::min(
        {stepNo, run.trace().length(), pass + 1 < passes.size() ? passes[pass + 1].firstStep - 1 : never});
}

/// Takes rules from the newest to the oldest, and keeps the oldest finding of each.
class RuleCollector {
public:
    explicit RuleCollector(std::size_t most) : most_(most) {}

    /// False once there are enough.
    bool add(FoundRule rule) {
        const auto [entry, isNew] = places_.emplace(rule.text.text(), found_.rules.size());
        if (!isNew) {
            found_.rules[entry->second].step = std::min(found_.rules[entry->second].step, rule.step);
        } else if (found_.rules.size() < most_) {
            found_.rules.push_back(std::move(rule));
        }
        found_.hasOlder = places_.size() > most_ || ++offered_ > 64 * most_;
        return wantsMore();
    }
    bool wantsMore() const { return !found_.hasOlder; }

    FoundRules result() {
        std::ranges::reverse(found_.rules);
        std::ranges::stable_sort(found_.rules, {}, &FoundRule::step);
        return std::move(found_);
    }

private:
    std::size_t most_;
    std::size_t offered_ = 0;
    std::map<std::string, std::size_t> places_;
    FoundRules found_;
};

template <class Describe>
FoundRules unpackedRules(const IrtgRun& run, const Forest& forest, std::size_t pass, StepNo stepNo,
                         std::size_t most, Describe describe) {
    const StepNo first = run.log().passes[pass].firstStep;
    const std::size_t arcCount = run.trace().arcCountAt(lastStepOfPass(run, pass, stepNo));
    RuleCollector collector(most);
    for (std::size_t next = arcCount; next > 0 && collector.wantsMore();) {
        const auto arc = idAt<ArcId>(--next);
        if (run.trace().addedAt(arc) < first) {
            break;
        }
        if (const RuleId rule = run.graph().rule(arc); rule != none<RuleId>) {
            const ItemId head = run.graph().head(arc);
            run.unpack(arc, forest, arcCount, [&](const IrtgRun::ChartRule& unpacked) {
                const auto children = vectorOf(unpacked.children, describe);
                const std::string& label = run.irtg().labels().name(run.irtg().rule(rule).label);
                return collector.add({describeRule(describe(head), label, children),
                                      run.trace().addedAt(unpacked.newestArc), head});
            });
        }
    }
    return collector.result();
}

/// The label, or for a condensed rule the set of them.
Phrase labelsOfJoin(const IrtgRun& run, const IrtgPass& pass, const IrtgLog::Event& event) {
    constexpr std::size_t mostNamed = 3;
    const Term& image = pass.imageOf(event.transition);
    std::vector<std::string> names{run.irtg().labels().name(pass[event.transition].label)};
    auto other = std::ranges::upper_bound(pass.kept, event.transition);
    for (; other != pass.kept.end() && names.size() < std::min<std::size_t>(event.count, mostNamed);
         ++other) {
        const std::string& name = run.irtg().labels().name(pass[*other].label);
        if (std::ranges::equal(pass.imageOf(*other), image, {}, &Term::Node::operation,
                               &Term::Node::operation) &&
            std::ranges::find(names, name) == names.end()) {
            names.push_back(name);
        }
    }
    if (names.size() < event.count) {
        names.push_back("+" + std::to_string(event.count - names.size()));
    }
    return event.count > 1 ? "{" + joined(names, ", ") + "}" : names.front();
}

/// Spells out the rules of the inverse homomorphism that a join at the root of an image stands for, until
/// `take` returns false.
void unpackJoin(const IrtgRun& run, StepNo step, const std::function<bool(const Phrase&)>& take) {
    struct Task {
        std::uint32_t node;
        Part part;
        StepNo join; ///< the one to follow, if the node is an operation
    };
    struct Draft {
        std::vector<Phrase> children;
        std::vector<Task> tasks;
    };
    const IrtgPass& pass = run.log().passes[run.passAt(step)];
    const IrtgLog::Event& root = run.eventAt(step);
    const Term& image = pass.imageOf(root.transition);
    std::vector<Draft> drafts{
        {std::vector<Phrase>(pass[root.transition].children.size()), {{image.root(), root.parent, step}}}};
    while (!drafts.empty()) {
        Draft& draft = drafts.back();
        if (draft.tasks.empty()) {
            if (!take(describeRule(IrtgRun::describe(pass, root.parent), labelsOfJoin(run, pass, root),
                                   draft.children))) {
                return;
            }
            drafts.pop_back();
            continue;
        }
        const Task task = draft.tasks.back();
        if (image[task.node].children == 0) {
            draft.tasks.pop_back();
            if (image[task.node].isVariable()) {
                draft.children[image[task.node].variable] = IrtgRun::describe(pass, task.part);
            }
            continue;
        }
        if (task.join == 0) {
            drafts.pop_back();
            continue;
        }
        const IrtgLog::Links links = valueOr(run.log().links, task.join, {});
        const auto children = image.childrenOf(task.node);
        Draft next = draft;
        draft.tasks.back().join = links.earlier;
        next.tasks.back() = {children[0], run.eventAt(task.join).left, links.below[0]};
        if (children.size() == 2) {
            next.tasks.push_back({children[1], run.eventAt(task.join).right, links.below[1]});
        }
        drafts.push_back(std::move(next));
    }
}

bool isRootJoin(const IrtgRun& run, const IrtgPass& pass, StepNo step) {
    const IrtgLog::Event& event = run.eventAt(step);
    return run.kindOfStep(step) == IrtgStep::join && event.node == pass.imageOf(event.transition).root();
}

} // namespace

FoundRules decompositionRules(const IrtgRun& run, std::size_t pass, StepNo stepNo, std::size_t most) {
    const IrtgPass& own = run.log().passes[pass];
    const auto& all = run.log().rules;
    const auto first = std::ranges::lower_bound(all, own.firstStep, {}, &IrtgLog::Rule::step);
    const auto last = std::ranges::upper_bound(first, all.end(), lastStepOfPass(run, pass, stepNo), {},
                                               &IrtgLog::Rule::step);
    FoundRules found{.hasOlder = std::cmp_greater(last - first, most)};
    for (auto rule = found.hasOlder ? last - static_cast<std::ptrdiff_t>(most) : first; rule != last;
         ++rule) {
        found.rules.push_back(
            {describeDecompositionRule(own.algebra(), *own.decomposition, *rule), rule->step});
    }
    return found;
}

FoundRules inverseRules(const IrtgRun& run, const Forest& forest, std::size_t pass, StepNo stepNo,
                        std::size_t most) {
    const IrtgPass& own = run.log().passes[pass];
    if (run.log().calls.empty()) {
        return unpackedRules(run, forest, pass, stepNo, most,
                             [&](ItemId item) { return Phrase(IrtgRun::describe(own, run.partOf(item))); });
    }
    RuleCollector collector(most);
    for (StepNo step = lastStepOfPass(run, pass, stepNo); step > own.firstStep && collector.wantsMore();
         --step) {
        if (isRootJoin(run, own, step)) {
            unpackJoin(run, step, [&](const Phrase& rule) { return collector.add({rule, step}); });
        }
    }
    return collector.result();
}

FoundRules chartRules(const IrtgRun& run, const Forest& forest, std::size_t pass, StepNo stepNo,
                      std::size_t most) {
    return unpackedRules(run, forest, pass, stepNo, most, [&](ItemId item) { return run.nameOf(item); });
}

std::optional<std::vector<FoundRule>> wholeDecomposition(const IrtgRun& run, std::size_t pass,
                                                         std::size_t most, const Budget& budget) {
    const IrtgPass& own = run.log().passes[pass];
    const FoundRules met = decompositionRules(run, pass, never, most);
    if (met.hasOlder || run.trace().length() <= own.firstStep || run.inputOf(pass).text.size() > 64 * most) {
        return std::nullopt;
    }
    std::set<OperationId> operations;
    for (const TransitionId transition : own.kept) {
        for (const Term::Node& node : own.imageOf(transition)) {
            operations.insert(node.operation);
        }
    }
    operations.erase(none<OperationId>);

    // Asking may add states to an automaton, and the run's own must not change.
    const auto automaton = own.algebra().decompose(run.inputOf(pass));
    std::vector<FoundRule> rules;
    std::vector<Part> states;
    const auto add = [&](const IrtgLog::Rule& rule) {
        if (rule.parent == noPart || rules.size() > most) {
            return;
        }
        const Phrase text = describeDecompositionRule(own.algebra(), *automaton, rule);
        const auto found = std::ranges::find(met.rules, text, &FoundRule::text);
        if (std::ranges::find(rules, text, &FoundRule::text) == rules.end()) {
            rules.push_back({text, found == met.rules.end() ? never : found->step});
        }
        if (std::ranges::find(states, rule.parent) == states.end()) {
            states.push_back(rule.parent);
        }
    };
    const auto withArity = [&](std::uint32_t arity) {
        return operations | std::views::filter([&own, arity](OperationId operation) {
                   return std::min(own.algebra()[operation].arity, 2U) == arity;
               });
    };
    for (const OperationId constant : withArity(0)) {
        automaton->leaves(constant, budget, [&](const Decomposition::Leaf& leaf) {
            add({leaf.part, noPart, noPart, constant});
        });
    }
    const auto apply = [&](std::uint32_t arity, Part left, Part right) {
        for (const OperationId operation : withArity(arity)) {
            add({automaton->apply(operation, left, right), left, right, operation});
        }
    };
    for (std::size_t next = 0; next < states.size() && rules.size() <= most; ++next) {
        apply(1, states[next], noPart);
        for (std::size_t other = 0; other <= next; ++other) {
            apply(2, states[other], states[next]);
            apply(2, states[next], states[other]);
        }
    }
    std::ranges::stable_sort(rules, {}, &FoundRule::step);
    return rules.size() > most ? std::nullopt : std::optional(rules);
}

Phrase describeJoin(const IrtgRun& run, StepNo step) {
    const IrtgPass& pass = run.log().passes[run.passAt(step)];
    const IrtgLog::Event& event = run.eventAt(step);
    std::vector<Phrase> rules;
    if (isRootJoin(run, pass, step)) {
        unpackJoin(run, step, [&](const Phrase& rule) {
            rules.push_back(rule);
            return rules.size() < 2;
        });
    }
    if (!rules.empty()) {
        return rules.front() + (rules.size() > 1 ? " and the like" : "");
    }
    const OperationId operation = pass.imageOf(event.transition)[event.node].operation;
    return describeDecompositionRule(pass.algebra(), *pass.decomposition,
                                     {event.parent, event.left, event.right, operation});
}

std::vector<std::vector<FinderBin>> finderBins(const IrtgRun& run, std::size_t pass, TransitionId transition,
                                               StepNo stepNo) {
    const IrtgPass& own = run.log().passes[pass];
    const Term& image = own.imageOf(transition);
    std::vector<std::map<Bin, std::vector<FinderBin::Entry>>> byKey(image.size());
    const auto entries =
        run.log().entries.find(pairKey(static_cast<std::uint32_t>(pass), indexOf(transition)));
    for (const StepNo step :
         entries == run.log().entries.end() ? std::span<const StepNo>() : entries->second) {
        if (step > stepNo) {
            break;
        }
        const std::uint32_t node = run.eventAt(step).node;
        const std::uint32_t above = image[node].parent;
        const ItemId item = run.trace().step(step).item;
        const bool isIndexed = above != Term::noParent && image[above].children == 2;
        for (const Bin bin : isIndexed ? own.decomposition->binsOf(image[above].operation, image.sideOf(node),
                                                                   run.partOf(item))
                                       : Bins{Bin{}}) {
            byKey[node][bin].push_back({item, step});
        }
    }
    std::vector<std::vector<FinderBin>> bins(image.size());
    for (std::uint32_t node = 0; node < image.size(); ++node) {
        for (auto& [key, filed] : byKey[node]) {
            bins[node].push_back({key, std::move(filed)});
        }
    }
    return bins;
}

std::vector<Part> callStack(const IrtgRun& run, StepNo stepNo) {
    std::vector<Part> stack;
    const bool isRunning = stepNo > 0 && stepNo <= run.trace().length();
    for (std::uint32_t call = isRunning ? run.eventAt(stepNo).call : IrtgLog::noCall; call != IrtgLog::noCall;
         call = run.log().calls[call].caller) {
        stack.push_back(run.log().calls[call].part);
    }
    std::ranges::reverse(stack);
    return stack;
}

} // namespace chartwright
