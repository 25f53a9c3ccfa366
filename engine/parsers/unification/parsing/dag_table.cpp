#include "engine/parsers/unification/parsing/dag_table.h"

#include "engine/parsers/unification/structures/evaluation.h"

namespace chartwright::unification {

DagTable::DagTable(const Task& task, const Signature& signature)
    : task_(&task), signature_(&signature), rules_(task.backbone.ruleCount()), heap_(signature.types.get()) {}

DagId DagTable::intern(Dag dag) {
    const auto bytes = std::as_bytes(dag.cells());
    for (std::size_t hash = StringHash()({reinterpret_cast<const char*>(bytes.data()), bytes.size()});;
         ++hash) {
        const auto [entry, isNew] = byHash_.try_emplace(hash, idAt<DagId>(rules_ + dags_.size()));
        if (isNew) {
            cells_ += dag.size();
            probes_.emplace_back(dag, dag.rootCount() > 1 ? 1 : 0);
            dags_.push_back(std::move(dag));
            return entry->second;
        }
        if ((*this)[entry->second] == dag) {
            return entry->second;
        }
    }
}

DagTable::Combined DagTable::unifyNext(DagId rule, DagId found, bool isLenient) {
    auto& memory = advanced_.at(isLenient && signature_->hasOpaqueValues ? 1 : 0);
    const std::uint64_t key = pairKey(indexOf(rule), indexOf(found));
    if (const auto known = memory.find(key); known != memory.end()) {
        return known->second;
    }
    const Address left = freshHeap().load((*this)[rule]);
    const Address right = heap_.load((*this)[found]);
    if (!heap_.unify(Heap::rootOf(left, 1), Heap::rootOf(right), {isLenient, task_->tolerance})) {
        return memory[key] = {};
    }
    roots_.assign(1, Heap::rootOf(left));
    for (std::uint32_t index = 2; index < (*this)[rule].rootCount(); ++index) {
        roots_.push_back(Heap::rootOf(left, index));
    }
    if (roots_.size() == 1) {
        evaluate(heap_, roots_[0], *signature_);
    }
    return memory[key] = {intern(heap_.extract(roots_)), static_cast<std::uint32_t>(heap_.clashCount())};
}

DagId DagTable::predict(RuleId rule, DagId call) {
    if (task_->probes[rule][0].mismatches(probeOf(call)) > 0) {
        return none<DagId>;
    }
    const auto [entry, isNew] = predicted_.try_emplace(pairKey(indexOf(rule), indexOf(call)), none<DagId>);
    if (isNew) {
        const Dag& pattern = (*this)[ofRule(rule)];
        freshHeap().load(pattern);
        if (heap_.unify(Heap::rootOf(heap_.load((*this)[call])), pattern.root(), {.isLenient = true})) {
            Dag predicted = heap_.extract(rootsOf(pattern));
            entry->second = predicted == pattern ? ofRule(rule) : intern(std::move(predicted));
        }
    }
    return entry->second;
}

DagId DagTable::part(DagId id, std::uint32_t first, std::uint32_t count, const Cut& cut) {
    const Address base = freshHeap().load((*this)[id]);
    roots_.clear();
    for (std::uint32_t index = first; index < first + count; ++index) {
        roots_.push_back(Heap::rootOf(base, index));
    }
    return intern(heap_.extract(roots_, cut));
}

DagId DagTable::labelOf(DagId rule) {
    if (indexOf(rule) >= rules_) {
        return rule;
    }
    const Address mother = Heap::rootOf(freshHeap().load((*this)[rule]));
    evaluate(heap_, mother, *signature_);
    return intern(heap_.extract(mother));
}

bool DagTable::outgrows(DagId id, DagId other) {
    for (const DagId each : {id, other}) {
        if (!measures_.contains(each)) {
            measures_[each] = measuresOf((*this)[each]);
        }
    }
    const std::vector<double>& ours = measures_[id];
    const std::vector<double>& theirs = measures_[other];
    return ours != theirs && std::ranges::equal(ours, theirs, std::greater_equal());
}

} // namespace chartwright::unification
