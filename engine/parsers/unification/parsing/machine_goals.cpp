// How a Machine accepts whole parses, and what it does to them once the agenda is empty.
#include "engine/parsers/unification/parsing/machine.h"
#include "engine/parsers/unification/parsing/same_trees.h"

namespace chartwright::unification {

void Machine::planAccepting(ItemId item) {
    const Item& own = items_[item];
    if (own.symbol() == task_->start.symbol && own.start == Lattice::start && ends_.mayEndAt(own.end)) {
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
            table_.finish(whole);
        }
        addGoals(whole);
    }
}

void Machine::addGoals(ItemId item) {
    accepted_.insert(item);
    for (const double logWeight : ends_.weightsAt(items_[item].end)) {
        table_.goal({item, logWeight});
    }
}

bool Machine::conclude() {
    return followFinalEmptyArcs() || (!std::exchange(treesMerged_, true) && mergeSameTrees());
}

// An extended parse has the parse that it began with as its context.
bool Machine::followFinalEmptyArcs() {
    const auto endOf = [this](ItemId item) {
        return accepted_.contains(item) ? std::optional(items_[item].end) : std::nullopt;
    };
    const auto extend = [this](ItemId tail, Vertex end) {
        Item extended = items_[tail];
        extended.context = extended.role == Role::extendedParse ? extended.context : tail;
        extended.role = Role::extendedParse;
        extended.end = end;
        const auto [entry, isNew] = known_.try_emplace(extended, idAt<ItemId>(items_.size()));
        if (isNew) {
            addGoals(discover(extended));
        }
        return noteNextArc(entry->second);
    };
    return ends_.followEmptyArcs(table_, budget(), endOf, [this] { open({Action::finalEmptyArcs}); }, extend);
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
