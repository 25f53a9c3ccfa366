// The frame round each intersection algorithm: for one input after the other, filter the rules, find the
// constants and let the algorithm work.
#pragma once

#include "engine/forest/best.h"
#include "engine/parsers/irtg/intersection/machines/sibling_machine.h"

namespace chartwright {

/// A Machine is made from an IrtgChart and from whether it may stop at the best parse. Its step() returns
/// false, without having opened a step, whenever it has nothing left to do.
template <template <class> class Machine, class Observer>
class IntersectionRun final : public IrtgRun {
public:
    IntersectionRun(const std::shared_ptr<const IrtgSetup>& setup, const Input& input, bool wantsOnlyBest)
        : IrtgRun(setup, Inputs(*setup, input)), wantsOnlyBest_(wantsOnlyBest) {
        if (Machine<Observer>::isSteerable) {
            setSteering(setup->isBestFirst ? Steering::bestFirst : Steering::anyOrder);
        }
    }

    bool advance(std::size_t steps) override {
        return takeSteps(steps, [this] {
            if (machine_) {
                return machine_->step() || conclude();
            }
            return filter_ ? filter_->step() || conclude() : prepare();
        });
    }

private:
    bool prepare() {
        if (pass_ == log().passes.size()) {
            return false;
        }
        IrtgPass& pass = writableLog().passes[pass_];
        if (!chart_) {
            chart_.emplace(setup(), writableLog(), pass_, record(), budget());
            chart_->step(IrtgStep::filter, true);
            pass.firstStep = chart_->now();
            pass.filter(budget());
            return true;
        }
        chart_->step(IrtgStep::constants, true);
        chart_->introduceConstants();
        const bool mayStopEarly =
            wantsOnlyBest_ && pass_ + 1 == log().passes.size() && !lattice().hasEmptyArcs();
        if constexpr (Observer::keepsForest) {
            if (pass.algebra().isFilter()) {
                filter_.emplace(*chart_, false);
                return true;
            }
        }
        machine_.emplace(*chart_, mayStopEarly && !hasGain(pass));
        return true;
    }

    bool conclude() {
        if (chart_->followFinalEmptyArcs()) {
            return true;
        }
        machine_.reset();
        filter_.reset();
        if constexpr (!Observer::keepsForest) {
            chart_->writeBestDerivations();
        }
        bool tookStep = true;
        if (++pass_ < log().passes.size()) {
            chart_->step(IrtgStep::handOver, true);
            auto left = std::make_shared<TreeAutomaton>(chartAsAutomaton(chart_->pass()));
            chart_->noteCount(left->transitions.size());
            writableLog().passes[pass_].left = std::move(left);
        } else {
            tookStep = Observer::keepsTrace && isWeighted() && rescore();
        }
        chart_.reset();
        return tookStep;
    }

    /// With a weight above 1, the order of a best-first agenda proves nothing.
    bool hasGain(const IrtgPass& pass) const {
        const auto gains = [](const auto& part) { return part.logWeight > 0; };
        const auto arcGains = [&](ArcId arc) { return graph().logWeight(arc) > 0; };
        const Lattice* const lattice = pass.decomposition->lattice();
        return std::ranges::any_of(pass.left->transitions, gains) ||
               std::ranges::any_of(pass.left->finals, gains) ||
               std::ranges::any_of(graph().arcs(), arcGains) ||
               (lattice != nullptr && std::ranges::any_of(lattice->finals(), gains));
    }

    /// Unless the agenda is best first, an item's score may improve after it has gone into other scores.
    bool rescore() {
        const Forest forest(graph(), budget());
        const Best best(forest, budget());
        std::size_t improved = 0;
        for (const ItemId item : best.isDefined() ? forest.components().nodes() : std::span<const ItemId>()) {
            if (best.logScore(item) > chart_->scoreOf(item) + 1e-9) {
                if (improved == 0) {
                    chart_->step(IrtgStep::rescore, true);
                }
                chart_->observer().score(item, best.arc(item), best.logScore(item));
                chart_->noteCount(++improved);
            }
        }
        return improved > 0;
    }

    bool wantsOnlyBest_;
    std::uint32_t pass_ = 0;
    std::optional<IrtgChart<Observer>> chart_;
    std::optional<Machine<Observer>> machine_;
    /// Values can only be built from the bottom up, whatever the algorithm.
    std::optional<SiblingMachine<
        std::conditional_t<Observer::keepsForest, Observer, chartwright::Observer<Keep::forest>>>>
        filter_;
};

/// Where only the best parse is wanted, a machine that can do so keeps just the best arc of each item. That
/// needs scores that only fall on the way up, and no later use for the chart. Otherwise the parse is read off
/// the chart.
template <template <class> class Machine>
std::unique_ptr<Run> startIntersection(const std::shared_ptr<const IrtgSetup>& setup, const Input& input,
                                       Keep keep) {
    if (keep == Keep::trace) {
        return std::make_unique<IntersectionRun<Machine, Observer<Keep::trace>>>(setup, input, false);
    }
    if constexpr (Machine<Observer<Keep::forest>>::passesOnImprovements) {
        if (keep == Keep::best && !setup->hasGain && setup->sides.size() == 1 && !input.lattice &&
            !setup->sides[0].interpretation->algebra->isFilter()) {
            return std::make_unique<IntersectionRun<Machine, Observer<Keep::best>>>(setup, input, true);
        }
    }
    return std::make_unique<IntersectionRun<Machine, Observer<Keep::forest>>>(setup, input,
                                                                              keep == Keep::best);
}

} // namespace chartwright
