#include "engine/parsers/unification/explanation/replay.h"

#include "engine/parsers/unification/explanation/encounter.h"
#include "engine/parsers/unification/structures/evaluation.h"

#include <algorithm>

namespace chartwright::unification {
namespace {

std::string textOfValue(const Cells& cells, const Signature& signature, Address at, Clash::Cause cause) {
    at = cells.resolve(at);
    if (cause == Clash::Cause::gap) {
        at = cells.find(at, slashFeature);
        if (at == nowhere) {
            return "none";
        }
    }
    Writer writer(cells, signature, at);
    if (cells.isBoolean(at)) {
        return writer.textOf(at) == "True" ? "+" : "-";
    }
    return signature.types && cells.kindAt(at) == Kind::matrix && !writer.headOf(at).empty()
               ? writer.headOf(at)
               : writer.briefly(at, 40);
}

Conflict conflictIn(const Cells& cells, const Signature& signature, const Clash& clash,
                    const Attempt& attempt) {
    std::vector<Clash::Hop> path = clash.path;
    if (clash.cause == Clash::Cause::gap) {
        path.push_back({slashFeature});
    }
    return {clash.cause,
            clash.path,
            path.empty() ? "the category" : Writer(cells, signature).textOf(path),
            {textOfValue(cells, signature, clash.left, clash.cause)},
            {textOfValue(cells, signature, clash.right, clash.cause)},
            attempt};
}

} // namespace

Phrase Conflict::text() const {
    const auto told = [](const Side& side) {
        return side.origin.empty() ? Phrase(side.value) : side.value + " (from " + side.origin + ")";
    };
    if (cause == Clash::Cause::occurs) {
        return pathText + " would have to contain itself: " + told(wanted) + " against " + told(offered);
    }
    if (wanted.value == offered.value && wanted.value.starts_with('\'')) {
        return pathText + " is given twice, as " + told(wanted) + " and as " + told(offered);
    }
    return pathText + " is " + told(wanted) + " but " + told(offered);
}

Address Replay::load(const Dag& dag, RuleId rule, ItemId word) {
    segments_.push_back({heap_.load(dag), rule, word});
    return segments_.back().base;
}

Replay::Progress Replay::moveDot(const Derivation& derivation, std::size_t node,
                                 std::span<const std::uint32_t> children, std::span<const Progress> uses) {
    const UnificationGrammar& grammar = *run_->task().patterns;
    const Item& item = run_->item(derivation.nodes[node].item);
    Progress use;
    const ItemId first = children.empty() ? none<ItemId> : derivation.nodes[children[0]].item;
    const bool goesOn = first != none<ItemId> && run_->item(first).role == Role::active;
    if (goesOn) {
        use = uses[children[0]];
    } else {
        use.rule = item.role == Role::active ? item.rule() : run_->graph().rule(derivation.nodes[node].arc);
        use.base = load(grammar.patternOf(use.rule).dag, use.rule);
    }
    for (const std::uint32_t child :
         children.subspan(goesOn || item.dot == 0 ? std::min<std::size_t>(1, children.size()) : 0)) {
        if (grammar.hasStructure(grammar.backbone().rule(use.rule).rhs[use.dot++])) {
            unify(Heap::rootOf(use.base, use.nextRoot++), Heap::rootOf(uses[child].base),
                  {goesOn ? Action::complete : Action::corner, goesOn ? first : none<ItemId>,
                   derivation.nodes[child].item, use.rule});
        }
    }
    if (item.role == Role::constituent) {
        segments_.push_back({static_cast<Address>(heap_.size()), use.rule, none<ItemId>});
        evaluate(heap_, Heap::rootOf(use.base), run_->signature());
    }
    return use;
}

std::vector<Replay::Progress> Replay::replay(const Derivation& derivation) {
    std::vector<Progress> uses(derivation.nodes.size());
    std::vector<std::vector<std::uint32_t>> below(derivation.nodes.size());
    for (std::uint32_t node = 1; node < derivation.nodes.size(); ++node) {
        below[derivation.nodes[node].parent].push_back(node);
    }
    for (std::size_t node = uses.size(); node-- > 0;) {
        const ItemId id = derivation.nodes[node].item;
        const Item& item = run_->item(id);
        Progress& use = uses[node];
        if (item.role == Role::word && item.own != none<DagId>) {
            use.base = load(run_->dag(item.own), none<RuleId>, id);
        } else if (item.role > Role::constituent) {
            use = uses[node + 1];
        }
        if (item.role == Role::active || item.role == Role::constituent) {
            use = moveDot(derivation, node, below[node], uses);
        }
    }
    return uses;
}

std::vector<Address> Replay::add(const Derivation& derivation) {
    return vectorOf(replay(derivation), [](const Progress& use) {
        return use.base == nowhere ? nowhere : Heap::rootOf(use.base);
    });
}

void Replay::accept(ItemId item, Address root) {
    unify(Heap::rootOf(load(run_->task().start.pattern.dag, none<RuleId>)), root,
          {.action = Action::accept, .right = item});
}

Address Replay::wantedBy(ItemId item) {
    constexpr std::size_t mostCallers = 50;
    if (item != none<ItemId> && run_->item(item).role == Role::call) {
        item = run_->lineage(item).caller;
    }
    const bool predicts = run_->callOf(none<ItemId>) != none<DagId> ||
                          run_->task().modulation.value_or(Modulation::bottomUp) != Modulation::bottomUp;
    Address wanted = nowhere;
    Address mother = nowhere;
    for (std::size_t callers = 0; callers < mostCallers; ++callers, item = run_->lineage(item).caller) {
        Progress use{.nextRoot = 0};
        if (item == none<ItemId>) {
            use.base = load(run_->task().start.pattern.dag, none<RuleId>);
        } else if (const auto uses = replay(run_->firstDerivationOf(item)); !uses.empty()) {
            use = uses.front();
        } else {
            break;
        }
        const Address next = Heap::rootOf(use.base, use.nextRoot);
        wanted = callers == 0 ? next : wanted;
        if (callers > 0) {
            heap_.unify(next, mother, {.isLenient = true, .tolerated = SIZE_MAX});
        }
        mother = Heap::rootOf(use.base);
        if (item == none<ItemId> || !predicts) {
            break;
        }
    }
    return wanted;
}

void Replay::unify(Address wanted, Address offered, const Attempt& attempt) {
    heap_.unify(wanted, offered, {attempt.action == Action::pred, SIZE_MAX, true});
    for (const Clash& clash : heap_.clashes() | std::views::take(100)) {
        Conflict& conflict = conflicts_.emplace_back(conflictIn(heap_, run_->signature(), clash, attempt));
        traceOrigin(conflict.wanted, clash.left, clash.cause);
        traceOrigin(conflict.offered, clash.right, clash.cause);
    }
}

void Replay::traceOrigin(Conflict::Side& side, Address at, Clash::Cause cause) const {
    if (const Address gap = heap_.find(heap_.resolve(at), slashFeature);
        cause == Clash::Cause::gap && gap != nowhere) {
        at = gap;
    }
    const Segment& segment =
        *std::prev(std::ranges::upper_bound(segments_, heap_.originOf(at), {}, &Segment::base));
    side.rule = segment.rule;
    if (segment.rule == none<RuleId>) {
        side.isFromWord = segment.word != none<ItemId>;
        side.origin = side.isFromWord ? run_->labelOf(segment.word) : "the start category";
        return;
    }
    const Cfg& backbone = run_->task().backbone;
    const CfgRule& rule = backbone.rule(segment.rule);
    side.isFromWord = !rule.rhs.empty() && std::ranges::none_of(rule.rhs, [&](SymbolId symbol) {
        return run_->task().hasStructure(symbol);
    });
    const bool isTerse = run_->signature().notation() == Notation::prolog;
    const Phrase whole = isTerse ? run_->grammar().describe(segment.rule) : backbone.describe(segment.rule);
    side.origin = (side.isFromWord ? backbone.describe(rule.rhs) : whole) + ", line " +
                  std::to_string(rule.source.begin.line);
}

std::optional<Conflict> Replay::conflictOf(const UnificationRun& run, const Attempt& attempt) {
    auto operands = run.operandsOf(attempt);
    const auto encounter =
        operands ? std::optional(Encounter(run, attempt, operands->first, operands->second)) : std::nullopt;
    if (!encounter || !encounter->clash()) {
        return std::nullopt;
    }
    Replay replay(run);
    const auto ofRule = [&](std::uint32_t root) {
        return Heap::rootOf(replay.load(run.task().patterns->patternOf(attempt.rule).dag, attempt.rule),
                            root);
    };
    try {
        const Address wanted = attempt.action == Action::corner ? ofRule(1) : replay.wantedBy(attempt.left);
        const auto offered = attempt.right == none<ItemId> ? std::vector{ofRule(0)}
                                                           : replay.add(run.firstDerivationOf(attempt.right));
        if (wanted != nowhere && !offered.empty()) {
            replay.conflicts_.clear();
            replay.unify(wanted, offered.front(), attempt);
        }
    } catch (const LimitReached&) {
        replay.conflicts_.clear();
    }
    const auto same = std::ranges::find(replay.conflicts_, encounter->clash()->path, &Conflict::path);
    return same != replay.conflicts_.end()
               ? *same
               : conflictIn(encounter->after().cells(), run.signature(), *encounter->clash(), attempt);
}

} // namespace chartwright::unification
