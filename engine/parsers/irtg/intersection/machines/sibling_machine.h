// Algorithms 2 and 3 of Groschwitz, Koller and Johnson 2016. Each binary operation in the image of each rule
// has a sibling-finder, and one step is one call of BU on one of them.
//
// Where we depart from the paper:
// - Sibling-finders belong to rules and not to labels, so a label may be on several rules.
// - The rules that the sibling-finders hold are the chart, in packed form. They are not traversed top-down to
//   spell out the rules of the inverse homomorphism, whose number grows with the rank.
// - The agenda may be best first (Knuth 1977). Then results inside an image wait on it, too.
#pragma once

#include "engine/deduction/parts/agenda.h"
#include "engine/parsers/irtg/intersection/machines/irtg_chart.h"

#include <deque>

namespace chartwright {

template <class Observer>
class SiblingMachine {
public:
    static constexpr bool passesOnImprovements = false;
    static constexpr bool isSteerable = true;

    SiblingMachine(IrtgChart<Observer>& chart, bool stopsAtBest)
        : chart_(&chart), pass_(&chart.pass()), isBestFirst_(chart.setup().isBestFirst),
          stopsAtBest_(stopsAtBest && isBestFirst_), usesOf_(pass_->usesOfStates()),
          firstSlots_(pass_->left->transitions.size(), none<SlotId>) {}

    bool step() {
        if (!rising_.empty()) {
            const ItemId item = rising_.back();
            rising_.pop_back();
            passUpwards(item, TransitionId{chart_->slotOf(item).index}, chart_->slotOf(item).node, false);
            return true;
        }
        if (!uses_.empty()) {
            const IrtgPass::Use use = uses_.front();
            uses_ = uses_.subspan(1);
            passUpwards(current_, use.transition, use.node, false);
            return true;
        }
        return initialise() || pop();
    }

private:
    static constexpr std::uint32_t noEntry = UINT32_MAX;

    /// A bin is a list of these.
    struct Entry {
        Part part;
        ItemId item;
        std::uint32_t next;
    };

    /// Passes the next state of the next constant upwards. False once all have been.
    bool initialise() {
        for (; initial_.transition < pass_->kept.size(); initial_ = {initial_.transition + 1}) {
            const TransitionId transition = pass_->kept[initial_.transition];
            const Term& image = pass_->imageOf(transition);
            for (; initial_.node < image.size(); ++initial_.node, initial_.state = 0) {
                const Term::Node& node = image[initial_.node];
                if (node.isConstant() && initial_.state < pass_->constants[node.operation].size()) {
                    passUpwards(pass_->constants[node.operation][initial_.state++], transition, initial_.node,
                                std::exchange(initial_.isFirst, false));
                    return true;
                }
            }
        }
        return false;
    }

    bool pop() {
        while (!bestFirst_.empty() && finished_[bestFirst_.top().item]) {
            bestFirst_.pop();
        }
        if (isBestFirst_ ? bestFirst_.empty() || bestParseIsCertain() : queue_.empty()) {
            return false;
        }
        const ItemId wanted = chart_->observer().wantedItem();
        if (isBestFirst_) {
            // The item's entry is dropped when it is next on top.
            current_ = wanted == none<ItemId> ? bestFirst_.top().item : wanted;
            finished_[current_] = true;
        } else {
            if (wanted != none<ItemId>) {
                bringForward(queue_, [&](ItemId item) { return item == wanted; });
            }
            current_ = queue_.front();
            queue_.pop_front();
        }
        if (const Slot& slot = chart_->slotOf(current_); slot.kind == Slot::Kind::state) {
            uses_ = usesOf_[SymbolId{slot.index}];
        } else {
            rising_.push_back(current_);
        }
        chart_->step(IrtgStep::pop, true, current_, {.count = static_cast<std::uint32_t>(uses_.size())});
        chart_->observer().finish(current_);
        return true;
    }

    /// A better parse would have a part on the agenda that is better still.
    bool bestParseIsCertain() const {
        return stopsAtBest_ && std::ranges::any_of(pass_->goals, [&](const Goal& goal) {
                   return logTimes(chart_->scoreOf(goal.item), goal.logWeight) >=
                          bestFirst_.top().score.log();
               });
    }

    //  t1[X1]   t2[X2]                                 t1[X1]   t2[X2]
    //  ---------------  X → f(X1, X2)                  ---------------  X → f(X1, X2), T → r(...),
    //   f(t1, t2)[X]                                        T[X]        h(r) = f(t1, t2)
    //
    /// The item, which is a state of the node, enters the operation above the node.
    void passUpwards(ItemId item, TransitionId transition, std::uint32_t node, bool major) {
        chart_->step(IrtgStep::enter, major, item, {transition, node});
        if constexpr (Observer::keepsTrace) {
            chart_->log().entries[pairKey(chart_->passIndex(), indexOf(transition))].push_back(chart_->now());
            if (!isBestFirst_ && chart_->slotOf(item).kind == Slot::Kind::subterm) {
                chart_->observer().finish(item);
            }
        }
        const Term& image = pass_->imageOf(transition);
        const Part part = chart_->partOf(item);
        const std::uint32_t above = image[node].parent;
        if (above == Term::noParent) {
            chart_->countLookups(1, 1);
            schedule(chart_->complete(transition, part, std::span(&item, 1)), true);
            return;
        }
        const Site site{image[above].operation, slotOf(transition, above),
                        above == image.root() ? transition : none<TransitionId>};
        const std::size_t waiting = rising_.size();
        if (image[above].children == 1) {
            chart_->countLookups(1, apply(site, {part, item}, {noPart, none<ItemId>}, nullptr) ? 1 : 0);
        } else {
            findSiblings(site, image.sideOf(node), {part, item});
        }
        std::reverse(rising_.begin() + static_cast<std::ptrdiff_t>(waiting), rising_.end());
    }

    /// An operation in an image.
    struct Site {
        OperationId operation;
        SlotId slot;
        TransitionId completed;
    };

    /// BU(S, i, X): files the state on its side, and tries it with what the other side has in the same bins.
    void findSiblings(const Site& site, std::uint32_t side, const Entry& entering) {
        const Bins bins = chart_->decomposition().binsOf(site.operation, side, entering.part);
        std::size_t siblings = 0;
        std::size_t found = 0;
        for (const Bin& bin : bins) {
            chart_->budget().tick(entries_.size() / 4, 0);
            auto& heads = bins_.try_emplace({bin, site.slot}, std::array{noEntry, noEntry}).first->second;
            entries_.push_back({entering.part, entering.item, heads[side]});
            heads[side] = static_cast<std::uint32_t>(entries_.size() - 1);
            const Bin* const oneOfSeveral = bins.size() > 1 ? &bin : nullptr;
            for (std::uint32_t at = heads[1 - side]; at != noEntry; at = entries_[at].next) {
                ++siblings;
                const Entry& sibling = entries_[at];
                found +=
                    apply(site, side == 0 ? entering : sibling, side == 0 ? sibling : entering, oneOfSeveral);
            }
        }
        chart_->noteCount(siblings);
        chart_->countLookups(std::max<std::size_t>(siblings, 1), found);
    }

    bool apply(const Site& site, const Entry& left, const Entry& right, const Bin* bin) {
        Decomposition& decomposition = chart_->decomposition();
        const Part part = decomposition.apply(site.operation, left.part, right.part);
        if (part == noPart ||
            (bin != nullptr && !decomposition.belongsTo(*bin, site.operation, left.part, right.part))) {
            return false;
        }
        chart_->noteRule(site.operation, part, left.part, right.part);
        schedule(chart_->combine(site.slot, site.completed, part, left.item, right.item),
                 site.completed != none<TransitionId>);
        return true;
    }

    void schedule(const IrtgChart<Observer>::Outcome& outcome, bool isConstituent) {
        if (isBestFirst_ && outcome.isBetter) {
            finished_.resize(chart_->log().items.size(), false);
            bestFirst_.push(outcome.item, {chart_->scoreOf(outcome.item)});
        } else if (outcome.isNew && isConstituent) {
            queue_.push_back(outcome.item);
        } else if (outcome.isNew) {
            rising_.push_back(outcome.item);
        }
    }

    /// A rule gets its sibling-finders when the first state reaches it.
    SlotId slotOf(TransitionId transition, std::uint32_t node) {
        if (firstSlots_[transition] == none<SlotId>) {
            firstSlots_[transition] = idAt<SlotId>(chart_->log().slotTable.size());
            for (std::uint32_t each = 0; each < pass_->imageOf(transition).size(); ++each) {
                chart_->addSlot(Slot::Kind::subterm, indexOf(transition), each);
            }
        }
        return SlotId{indexOf(firstSlots_[transition]) + node};
    }

    IrtgChart<Observer>* chart_;
    const IrtgPass* pass_;
    bool isBestFirst_;
    bool stopsAtBest_;
    Groups<SymbolId, IrtgPass::Use> usesOf_;
    IdVector<TransitionId, SlotId> firstSlots_;
    /// The newest entry on each side of each bin of each sibling-finder.
    boost::unordered_flat_map<WideKey, std::array<std::uint32_t, 2>> bins_;
    std::vector<Entry> entries_;

    /// How far the constants have been passed upwards.
    struct Initialisation {
        std::size_t transition = 0;
        std::uint32_t node = 0;
        std::size_t state = 0;
        bool isFirst = true;
    } initial_;

    std::deque<ItemId> queue_;
    BestFirstAgenda<BestProbability> bestFirst_;
    IdVector<ItemId, bool> finished_;
    ItemId current_ = none<ItemId>;
    std::span<const IrtgPass::Use> uses_; ///< those of the current item that are left
    std::vector<ItemId> rising_;          ///< the stack of passUpwards
};

} // namespace chartwright
