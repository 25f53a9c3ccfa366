// The B-graph that every parser fills (Klein and Manning 2001, section 2.1).
#pragma once

#include "engine/core/ids.h"

#include <array>

namespace chartwright {

/// An item that stands for whole parses. The weight is, say, that of a lattice's final state.
struct Goal {
    ItemId item;
    double logWeight = 0;
};

/// Items are bare numbers here; the parser knows what they mean. An arc derives its head from its tails,
/// which stand in the order of the children in a tree. An arc without tails leaves the paper's source node.
/// The graph may have cycles.
class Hypergraph {
public:
    ItemId addItem() { return idAt<ItemId>(itemCount_++); }

    /// `rule` is the user's rule that the arc completes, if any.
    ArcId addArc(ItemId head, std::span<const ItemId> tails, double logWeight, RuleId rule = none<RuleId>) {
        Arc arc{logWeight, head, rule, {none<ItemId>, none<ItemId>}};
        if (tails.size() <= arc.tails.size()) {
            for (std::size_t i = 0; i < tails.size(); ++i) {
                arc.tails[i] = tails[i];
            }
        } else {
            arc.tails = {idAt<ItemId>(manyTails_.size()), idAt<ItemId>(manyFlag | tails.size())};
            manyTails_.insert(manyTails_.end(), tails.begin(), tails.end());
        }
        return arcs_.add(arc);
    }

    /// For an arc that turns out to repeat derivations of others: no forest has it.
    void retract(ArcId arc) { retracted_.push_back(arc); }
    std::span<const ArcId> retracted() const { return retracted_; }

    void addGoal(Goal goal) { goals_.push_back(goal); }

    std::size_t itemCount() const { return itemCount_; }
    std::size_t arcCount() const { return arcs_.size(); }
    auto items() const { return idRange<ItemId>(0, itemCount_); }
    auto arcs() const { return arcs_.ids(); }
    std::span<const Goal> goals() const { return goals_; }

    ItemId head(ArcId arc) const { return arcs_[arc].head; }
    double logWeight(ArcId arc) const { return arcs_[arc].logWeight; }
    RuleId rule(ArcId arc) const { return arcs_[arc].rule; }

    /// Valid until the next arc is added.
    std::span<const ItemId> tails(ArcId arc) const {
        const auto& tails = arcs_[arc].tails;
        if (tails[1] == none<ItemId>) {
            return {tails.data(), tails[0] == none<ItemId> ? 0U : 1U};
        }
        if ((indexOf(tails[1]) & manyFlag) == 0) {
            return tails;
        }
        return {manyTails_.data() + indexOf(tails[0]), indexOf(tails[1]) & ~manyFlag};
    }

private:
    static constexpr std::uint32_t manyFlag = 1U << 31U;

    struct Arc {
        double logWeight;
        ItemId head;
        RuleId rule;
        /// Up to two tails; for more, their offset in manyTails_ and their number with manyFlag set.
        std::array<ItemId, 2> tails;
    };

    std::size_t itemCount_ = 0;
    IdVector<ArcId, Arc> arcs_;
    std::vector<ItemId> manyTails_;
    std::vector<Goal> goals_;
    std::vector<ArcId> retracted_;
};

} // namespace chartwright
