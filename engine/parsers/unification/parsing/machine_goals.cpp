// How a Machine accepts whole parses, and what it does to them once the agenda is empty.
#include "engine/parsers/unification/parsing/machine.h"
#include "engine/parsers/unification/parsing/same_trees.h"

namespace chartwright::unification {

void Machine::planAccepting(ItemId item) {
    const Item& own = items_[item];
    if (own.symbol() == task_->start.symbol && own.start == Lattice::start &&
        (!finals_[VertexId{own.end}].empty() || !trails_[VertexId{own.end}].empty())) {
        plan({.action = Action::accept, .right = item});
    }
}

void Machine::accept(ItemId item) {
    const Item own = items_[item];
    if (own.own != none<DagId>) {
        Unifier& heap = dags_.freshHeap();
        const Address wanted = Heap::rootOf(heap.load(task_->start.pattern.dag));
        if (!heap.unify(wanted, Heap::rootOf(heap.load(dags_[own.own])),
                        {.tolerated = task_->tolerance - own.faults})) {
            return;
        }
    }
    event_.fate = Event::Fate::fresh;
    if (!isLfg() || task_->tolerance > 0) {
        addGoals(item);
        return;
    }
    Solutions solutions = solve(dags_[own.own], signature(), budget());
    if (solutions.accepted.empty()) {
        event_.fate = Event::Fate::defective;
        event_.detail = static_cast<std::uint32_t>(rejections_.size());
        rejections_.push_back({item, std::move(solutions)});
        return;
    }
    const DagId unchanged = dags_.part(own.own, 0, 1, {.dropsChecks = true});
    for (Dag& dag : solutions.accepted) {
        Item solution = own;
        solution.role = Role::solution;
        solution.own = solution.working = dags_.intern(std::move(dag));
        const ItemId whole = solution.own == unchanged ? item : discover(solution);
        if (whole != item) {
            addArc(whole, std::span(&item, 1), 0, none<RuleId>);
            report([&](auto observer) { observer.finish(whole); });
        }
        addGoals(whole);
    }
}

void Machine::addGoals(ItemId item) {
    accepted_.push_back(item);
    for (const double logWeight : finals_[VertexId{items_[item].end}]) {
        record().graph.addGoal({item, logWeight});
    }
}

bool Machine::conclude() {
    return (!std::exchange(trailsFollowed_, true) && followTrails()) ||
           (!std::exchange(treesMerged_, true) && mergeSameTrees());
}

// A trail has the parse that it began with as its context.
bool Machine::followTrails() {
    std::erase_if(accepted_, [this](ItemId item) { return trails_[VertexId{items_[item].end}].empty(); });
    if (accepted_.empty()) {
        return false;
    }
    open({Action::trails});
    for (std::size_t next = 0; next < accepted_.size();) {
        const ItemId tail = accepted_[next++];
        Item trail = items_[tail];
        trail.context = trail.role == Role::trail ? trail.context : tail;
        trail.role = Role::trail;
        for (const Lattice::Arc& empty : trails_[VertexId{items_[tail].end}]) {
            budget().tick(items_.size(), graph().arcCount());
            trail.end = empty.to;
            const auto [entry, isNew] = known_.try_emplace(trail, idAt<ItemId>(items_.size()));
            const ItemId head = entry->second;
            if (isNew) {
                addGoals(discover(trail));
                report([&](auto observer) { observer.finish(head); });
            }
            addArc(head, std::span(&tail, 1), latticeWeightOf(empty.logWeight, scoring()), none<RuleId>);
        }
    }
    return true;
}

// A push-down automaton counts proofs, and finds each once.
bool Machine::mergeSameTrees() {
    if (task_->modulation || task_->tolerance > 0) {
        return false;
    }
    const Mending mending = mendSameTrees(*this, budget());
    if (mending.retracted.empty()) {
        return false;
    }
    open({Action::sameTrees, graph().head(mending.retracted.front())});
    for (const ArcId arc : mending.retracted) {
        record().graph.retract(arc);
    }
    for (const Mending::Flat& flat : mending.added) {
        addArc(flat.head, flat.children, 0, flat.rule);
    }
    return true;
}

} // namespace chartwright::unification
