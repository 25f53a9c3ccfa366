// Algorithms 2 and 3 of Groschwitz, Koller and Johnson 2016. Each binary operation in the image of each rule
// has a sibling-finder, and one step is one call of BU on one of them.
//
// Where we depart from the paper:
// - Sibling-finders belong to rules and not to labels, so a label may be on several rules.
// - The rules that the sibling-finders hold are the chart, in packed form. They are not traversed top-down to
//   spell out the rules of the inverse homomorphism, whose number grows with the rank.
// - The agenda may be best first (Knuth 1977). Then results inside an image wait on it, too.
#pragma once

#include "engine/parsers/irtg/intersection/machines/sibling_finders.h"

namespace chartwright {

template <class Observer>
class SiblingMachine {
public:
    static constexpr bool passesOnImprovements = false;
    static constexpr bool isSteerable = true;

    SiblingMachine(IrtgChart<Observer>& chart, bool stopsAtBest)
        : chart_(&chart), pass_(&chart.pass()), isBestFirst_(chart.setup().isBestFirst),
          stopsAtBest_(stopsAtBest && isBestFirst_), usesOf_(pass_->usesOfStates()), finders_(chart) {}

    /// The loop of Algorithm 2.
    bool step() {
        while (due_.empty() && rising_.empty() && nextRule_ < pass_->kept.size()) {
            queueConstantsOf(pass_->kept[nextRule_++]);
        }
        if (!rising_.empty()) {
            const ItemId item = rising_.back();
            rising_.pop_back();
            passUpwards({item, TransitionId{chart_->slotOf(item).index}, chart_->slotOf(item).node});
        } else if (!due_.empty()) {
            passUpwards(due_.take());
        } else if (agenda_.peek() != nullptr && !bestParseIsCertain()) {
            pop(agenda_.take(chart_->observer().wantedMove()));
        } else {
            return false;
        }
        return true;
    }

private:
    /// An item is a state of this node in the image of this rule.
    struct Arrival {
        ItemId item;
        TransitionId transition;
        std::uint32_t node;
        bool isMajorStep = false;
    };

    /// At the start, the states of each constant are passed upwards.
    void queueConstantsOf(TransitionId transition) {
        const Term& image = pass_->imageOf(transition);
        for (std::uint32_t node = 0; node < image.size(); ++node) {
            if (image[node].isConstant()) {
                for (const ItemId item : pass_->constants[image[node].operation]) {
                    due_.push({item, transition, node, due_.empty()});
                }
            }
        }
    }

    /// T[X] leaves the agenda, and X is passed upwards from each place where a rule has the child T.
    void pop(ItemId item) {
        if (const Slot& slot = chart_->slotOf(item); slot.kind == Slot::Kind::state) {
            for (const IrtgPass::Use& use : usesOf_[SymbolId{slot.index}]) {
                due_.push({item, use.transition, use.node});
            }
        } else {
            rising_.push_back(item);
        }
        chart_->step(IrtgStep::pop, true, item, {.count = static_cast<std::uint32_t>(due_.size())});
        chart_->observer().finish(item);
    }

    //  t1[X1]   t2[X2]                                 t1[X1]   t2[X2]
    //  ---------------  X → f(X1, X2)                  ---------------  X → f(X1, X2), T → r(...),
    //   f(t1, t2)[X]                                        T[X]        h(r) = f(t1, t2)
    //
    /// Algorithm 3. The item enters the sibling-finder above its node. The recursion is the stack rising_.
    void passUpwards(const Arrival& arrival) {
        const auto [item, transition, node, isMajorStep] = arrival;
        chart_->stepIntoFinder(item, transition, node, isMajorStep);
        const Term& image = pass_->imageOf(transition);
        const std::uint32_t above = image[node].parent;
        if (above == Term::noParent) {
            chart_->countLookups(1, 1);
            schedule(chart_->complete(transition, chart_->partOf(item), Tails(item)), true);
            return;
        }
        const auto finder = finders_.at(transition, above);
        const TransitionId completed = above == image.root() ? transition : none<TransitionId>;
        const std::ptrdiff_t older = std::ssize(rising_);
        finders_.bottomUp(finder, image.sideOf(node), item, [&](Part parent, ItemId left, ItemId right) {
            schedule(chart_->combine(finder.slot, completed, parent, left, right),
                     completed != none<TransitionId>);
        });
        std::reverse(rising_.begin() + older, rising_.end());
    }

    /// Where all have the same score, the agenda is a queue.
    void schedule(const Outcome& result, bool isConstituent) {
        if (isBestFirst_ && result.isScored) {
            agenda_.offer(result.item, result.isNew, chart_->scoreOf(result.item));
        } else if (result.isNew) {
            isConstituent ? agenda_.push(result.item) : rising_.push_back(result.item);
        }
    }

    /// A better parse would have a part on the agenda that is better still.
    bool bestParseIsCertain() {
        return stopsAtBest_ && std::ranges::any_of(pass_->goals, [this](const Goal& goal) {
                   return logTimes(chart_->scoreOf(goal.item), goal.logWeight) >= agenda_.peek()->logScore;
               });
    }

    IrtgChart<Observer>* chart_;
    const IrtgPass* pass_;
    bool isBestFirst_;
    bool stopsAtBest_;
    Groups<SymbolId, IrtgPass::Use> usesOf_;
    SiblingFinders<Observer> finders_;
    std::size_t nextRule_ = 0; ///< the first whose constants have not been queued
    Agenda<BestFirst> agenda_;
    InferenceQueue<Arrival> due_;
    std::vector<ItemId> rising_;
};

} // namespace chartwright
