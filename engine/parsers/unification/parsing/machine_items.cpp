// How a Machine stores what it derives: each item once, unless it is redundant, and no spiral without end.
#include "engine/parsers/unification/parsing/machine.h"

namespace chartwright::unification {
namespace {

/// The items of a spiral differ only in their structures.
Item familyOf(Item item) {
    item.own = item.working = none<DagId>;
    item.context = none<ItemId>;
    return item;
}

} // namespace

std::size_t Machine::ItemHash::operator()(const Item& item) const {
    std::uint64_t hash = 0;
    for (const std::uint64_t part :
         {pairKey(item.what, item.dot), pairKey(item.start, item.end),
          pairKey(indexOf(item.own), indexOf(item.working)),
          pairKey(indexOf(item.context), static_cast<std::uint32_t>(item.role) << 8U | item.faults)}) {
        hash = (hash ^ part) * 0x9E3779B97F4A7C15ULL;
        hash ^= hash >> 32U;
    }
    return hash;
}

ItemId Machine::discover(const Item& item) {
    items_.add(item);
    lineages_.add(
        {.ordinal = table_.traces() && item.role == Role::constituent ? ++ordinals_[familyOf(item)] : 0});
    return table_.add();
}

void Machine::addArc(ItemId head, std::span<const ItemId> tails, double logWeight, RuleId rule) {
    table_.addArc(noteNextArc(head), tails, logWeight, rule);
}

/// The next arc leads to this item, which counts as new if that is its first.
Outcome Machine::noteNextArc(ItemId head) {
    ArcId& first = lineages_[head].arc;
    const bool isFirst = first == none<ArcId>;
    first = isFirst ? idAt<ArcId>(graph().arcCount()) : first;
    return {head, isFirst};
}

ItemId Machine::derive(const Item& item, const Way& way) {
    std::array<ItemId, 2> both{way.left, way.right};
    const std::span tails(both.begin(), std::ranges::remove(both, none<ItemId>).begin());
    const auto settle = [&](ItemId head, Event::Fate fate, bool addsArc) {
        event_.fate = fate;
        event_.result = head;
        if (addsArc && (!tails.empty() || isFirstSeed(head, way))) {
            addArc(head, tails, way.logWeight, way.rule);
        }
        return head;
    };
    if (const auto variant = known_.find(item); variant != known_.end()) {
        return settle(variant->second, Event::Fate::variant, true);
    }
    if (std::vector<ItemId>* rivals = rivalsOf(item)) {
        for (const ItemId rival : *rivals) {
            if (subsumes(items_[rival], item)) {
                event_.detail = static_cast<std::uint32_t>(subsumed_.size());
                if (table_.traces()) {
                    subsumed_.push_back(item);
                }
                // If only the prediction differs, the rival goes on to build the same trees.
                const bool keepsTrees =
                    item.role == Role::call ||
                    (item.role == Role::active && item.own != none<DagId> && item.own == items_[rival].own);
                dropped_ += keepsTrees ? 0 : 1;
                return settle(rival, Event::Fate::subsumed, keepsTrees);
            }
        }
        rivals->push_back(idAt<ItemId>(items_.size()));
    }
    const ItemId fresh = discover(item);
    known_.emplace(item, fresh);
    Lineage& lineage = lineages_[fresh];
    lineage.caller =
        way.caller != none<ItemId> || way.left == none<ItemId> ? way.caller : lineages_[way.left].caller;
    for (const ItemId tail : tails) {
        lineage.parent =
            items_[tail].start == item.start && items_[tail].end == item.end ? tail : lineage.parent;
    }
    settle(fresh, Event::Fate::fresh, true);
    enqueue(fresh);
    watchForSpiral(fresh);
    return fresh;
}

bool Machine::isFirstSeed(ItemId item, const Way& way) {
    return way.rule == none<RuleId> ? lineages_[item].arc == none<ArcId>
                                    : emptySeeds_.insert(pairKey(indexOf(item), indexOf(way.rule))).second;
}

std::vector<ItemId>* Machine::rivalsOf(const Item& item) {
    const bool isPredicted =
        item.role == Role::call || (item.role == Role::active && item.own != none<DagId>);
    if (task_->redundancy == Redundancy::variance || item.working == none<DagId> ||
        (task_->redundancy == Redundancy::predictions && !isPredicted)) {
        return nullptr;
    }
    Item key = item;
    key.working = none<DagId>;
    key.own = task_->redundancy == Redundancy::predictions ? item.own : none<DagId>;
    return &rivals_[key];
}

bool Machine::subsumes(const Item& general, const Item& specific) const {
    budget().tick();
    const auto holds = [this](DagId a, DagId b) {
        return a == b || unification::subsumes(dags_[a], dags_[b], signature().types.get());
    };
    return holds(general.working, specific.working) &&
           ((general.own == general.working && specific.own == specific.working) ||
            holds(general.own, specific.own));
}

// Answers grow from premises over the same words, and predictions from their callers.
void Machine::watchForSpiral(ItemId item) {
    const Item& own = items_[item];
    const bool isPrediction = own.role == Role::active && own.start == own.end;
    if (own.working == none<DagId> || (!isPrediction && own.role != Role::constituent)) {
        return;
    }
    const auto elderOf = [&](ItemId at) {
        do {
            at = isPrediction ? lineages_[at].caller : lineages_[at].parent;
        } while (at != none<ItemId> && items_[at].start == own.start &&
                 familyOf(items_[at]) != familyOf(own));
        return at != none<ItemId> && items_[at].start == own.start ? at : none<ItemId>;
    };
    const ItemId elder = elderOf(item);
    if (elder == none<ItemId> || !dags_.outgrows(own.working, items_[elder].working) ||
        ++growth_[familyOf(own)] <= task_->mostGrowth) {
        return;
    }
    for (ItemId at = item; at != none<ItemId>; at = elderOf(at)) {
        spiral_.push_back(at);
    }
    std::ranges::reverse(spiral_);
}

void Machine::stopAtSpiral() const {
    const auto first =
        vectorOf(spiral_ | std::views::take(3), [&](ItemId item) { return labelOf(item).text(); });
    const bool areAnswers = items_[spiral_.front()].role == Role::constituent;
    throw LimitReached("stopped at a spiral of more than " +
                       counted(task_->mostGrowth, areAnswers ? "growing answer" : "growing prediction") +
                       ": " + joined(first, "; ") + "; …; " +
                       (areAnswers ? "" : "cut it with --restriction or --redundancy, or ") +
                       "raise the limit with --max-growth");
}

DagId Machine::restricted(ItemId caller, DagId call, std::span<const DagId> earlier) {
    const auto isOutgrown = [&](DagId other) { return dags_.outgrows(call, other); };
    if (task_->restriction == Restriction::off ||
        (task_->restriction == Restriction::growing && std::ranges::none_of(earlier, isOutgrown))) {
        return call;
    }
    const DagId cut = dags_.part(call, 0, dags_[call].rootCount(), {.depth = task_->restrictionDepth});
    if (cut != call) {
        restricted_.insert(caller);
    }
    return cut;
}

} // namespace chartwright::unification
