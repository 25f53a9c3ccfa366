// The structures of one run, each stored once, and the operations that parsers apply to them. Items over
// different spans often have the same structures, so results are remembered.
#pragma once

#include "engine/parsers/unification/parsing/task.h"

#include <deque>

namespace chartwright::unification {

/// The first ids are those of the rules' patterns.
enum class DagId : std::uint32_t {};

class DagTable {
public:
    struct Combined {
        /// none if there are more clashes than the task tolerates.
        DagId dag = none<DagId>;
        std::uint32_t clashes = 0;
    };

    /// Both must outlive the table.
    DagTable(const Task& task, const Signature& signature);

    const Dag& operator[](DagId id) const {
        return indexOf(id) < rules_ ? task_->patterns->patternOf(RuleId{indexOf(id)}).dag
                                    : dags_[indexOf(id) - rules_];
    }
    static DagId ofRule(RuleId rule) { return DagId{indexOf(rule)}; }
    /// Variants get the same id, unless one of them is a rule's pattern.
    DagId intern(Dag dag);
    std::size_t cellCount() const { return cells_; }

    /// Of the second root, or else of the only one. For a rule's pattern it is that of the first daughter,
    /// and so says nothing if that is a word.
    const Probe& probeOf(DagId id) const {
        return indexOf(id) < rules_ ? task_->probes[RuleId{indexOf(id)}][1] : probes_[indexOf(id) - rules_];
    }
    /// The quick check for advance().
    bool mayAdvance(DagId rule, DagId found) const {
        return probeOf(rule).mismatches(probeOf(found)) <= task_->tolerance;
    }
    /// Unifies the second root of `rule`, its next daughter, with `found`, and then leaves that root out. If
    /// only the mother is left, it is evaluated.
    Combined advance(DagId rule, DagId found, bool isLenient = false) {
        return mayAdvance(rule, found) ? unifyNext(rule, found, isLenient) : Combined();
    }
    /// The rule, with its mother unified with the call; none if they clash.
    DagId predict(RuleId rule, DagId call);
    /// Some of the roots, from `first` on.
    DagId part(DagId id, std::uint32_t first, std::uint32_t count, const Cut& cut = {});
    /// The category that a rule stands for once it has no daughters with structures left.
    DagId labelOf(DagId rule);
    /// True if none of its measures is less than the other's, and one is greater.
    bool outgrows(DagId id, DagId other);

    /// For other operations.
    Unifier& freshHeap() {
        heap_.clear();
        return heap_;
    }

private:
    Combined unifyNext(DagId rule, DagId found, bool isLenient);

    const Task* task_;
    const Signature* signature_;
    std::size_t rules_;
    std::deque<Dag> dags_;
    std::vector<Probe> probes_;
    std::size_t cells_ = 0;
    boost::unordered_flat_map<std::size_t, DagId> byHash_;
    std::array<boost::unordered_flat_map<std::uint64_t, Combined>, 2> advanced_; ///< strictly, and leniently
    boost::unordered_flat_map<std::uint64_t, DagId> predicted_;
    boost::unordered_flat_map<DagId, std::vector<double>> measures_;
    Unifier heap_;
    std::vector<Address> roots_;
};

} // namespace chartwright::unification
