// Algorithm 1 of Groschwitz, Koller and Johnson 2016, for rules of any rank: each item that leaves the agenda
// is tried with all that have left it before. A lookup (line 9) runs the decomposition automaton bottom-up on
// the image (footnote 2).
//
// Where we depart from the paper: P is kept by the grammar's states, which spares lines 6 to 8 the pairs that
// no rule has. The lookups are the same.
#pragma once

#include "engine/parsers/irtg/intersection/machines/irtg_chart.h"

namespace chartwright {

template <class Observer>
class NaiveMachine {
public:
    static constexpr bool passesOnImprovements = false;
    static constexpr bool isSteerable = true;

    NaiveMachine(IrtgChart<Observer>& chart, bool /*stopsAtBest*/)
        : chart_(&chart), pass_(&chart.pass()), usesOf_(pass_->usesOfStates()),
          popped_(pass_->left->stateCount) {}

    bool step() {
        while (nextInitial_ < pass_->kept.size()) {
            if (const TransitionId transition = pass_->kept[nextInitial_++];
                (*pass_)[transition].children.empty()) {
                lookUp(transition, true);
                return true;
            }
        }
        for (; !uses_.empty(); uses_ = uses_.subspan(1)) {
            if (nextTuple(uses_.front())) {
                lookUp(uses_.front().transition, false);
                return true;
            }
        }
        if (agenda_.peek() == nullptr) {
            return false;
        }
        pop();
        return true;
    }

private:
    /// A run of the decomposition automaton on a subterm.
    struct Reading {
        Part part;
        ItemId leaf;
        std::array<std::uint32_t, 2> below;
    };
    static constexpr std::uint32_t noReading = UINT32_MAX;

    void pop() {
        current_ = agenda_.take(chart_->observer().wantedMove());
        const SymbolId state{chart_->slotOf(current_).index};
        popped_[state].push_back(current_);
        uses_ = usesOf_[state];
        chart_->step(IrtgStep::pop, true, current_, {.count = static_cast<std::uint32_t>(uses_.size())});
        chart_->observer().finish(current_);
    }

    /// Counts through the tuples in which the use is the first place that has the current item.
    bool nextTuple(const IrtgPass::Use& use) {
        const auto& states = (*pass_)[use.transition].children;
        const std::uint32_t fixed = pass_->imageOf(use.transition)[use.node].variable;
        const auto choicesAt = [&](std::size_t child) -> std::span<const ItemId> {
            const std::span<const ItemId> all = popped_[states[child]];
            if (child == fixed) {
                return all.last(1);
            }
            return child < fixed && states[child] == states[fixed] ? all.first(all.size() - 1) : all;
        };
        bool exists = choices_.empty();
        choices_.resize(states.size());
        for (std::size_t child = states.size(); !exists && child-- > 0;) {
            choices_[child] = (choices_[child] + 1) % choicesAt(child).size();
            exists = choices_[child] != 0;
        }
        tuple_.clear();
        for (std::size_t child = 0; exists && child < states.size(); ++child) {
            exists = !choicesAt(child).empty();
            tuple_.push_back(exists ? choicesAt(child)[choices_[child]] : none<ItemId>);
        }
        if (!exists) {
            choices_.clear();
        }
        return exists;
    }

    //  T1 X1 ... Tk Xk
    //  ---------------  T → r(T1, ..., Tk) in the grammar, X → r(X1, ..., Xk) in the inverse homomorphism
    //        T X
    void lookUp(TransitionId transition, bool major) {
        std::vector<ItemId>& tuples = chart_->log().tuples;
        chart_->step(IrtgStep::lookup, major, current_,
                     {transition, static_cast<std::uint32_t>(tuples.size())});
        if constexpr (Observer::keepsTrace) {
            tuples.insert(tuples.end(), tuple_.begin(), tuple_.end());
        }
        const Term& image = pass_->imageOf(transition);
        readings_.clear();
        starts_.assign(1, 0);
        bool matches = true;
        for (std::uint32_t node = 0; matches && node < image.size(); ++node) {
            read(image, node);
            matches = readings_.size() > starts_.back();
            starts_.push_back(static_cast<std::uint32_t>(readings_.size()));
        }
        chart_->countLookups(1, matches ? 1 : 0);
        for (const std::uint32_t reading : matches ? readingsOf(image.root()) : Range(0, 0)) {
            const auto outcome = chart_->complete(transition, readings_[reading].part, leavesOf(reading));
            if (outcome.isNew) {
                agenda_.push(outcome.item);
            }
            chart_->observer().stepIsAbout(outcome.item);
        }
    }

    using Range = std::ranges::iota_view<std::uint32_t, std::uint32_t>;
    Range readingsOf(std::uint32_t node) const { return Range(starts_[node], starts_[node + 1]); }

    void read(const Term& image, std::uint32_t node) {
        const Term::Node& own = image[node];
        if (own.children == 0) {
            for (const ItemId leaf : own.isVariable()
                                         ? std::span<const ItemId>(&tuple_[own.variable], 1)
                                         : std::span<const ItemId>(pass_->constants[own.operation])) {
                readings_.push_back({chart_->partOf(leaf), leaf, {noReading, noReading}});
            }
            return;
        }
        const bool isUnary = own.children == 1;
        boost::unordered_flat_set<Part> seen;
        for (const std::uint32_t left : readingsOf(isUnary ? node - 1 : image.first(node - 1) - 1)) {
            for (const std::uint32_t right : isUnary ? Range(0, 1) : readingsOf(node - 1)) {
                chart_->budget().tick(readings_.size(), 0);
                const Part second = isUnary ? noPart : readings_[right].part;
                const Part part = chart_->decomposition().apply(own.operation, readings_[left].part, second);
                if (part != noPart && (!chart_->decomposition().isAmbiguous() || seen.insert(part).second)) {
                    chart_->noteRule(own.operation, part, readings_[left].part, second);
                    readings_.push_back({part, none<ItemId>, {left, isUnary ? noReading : right}});
                }
            }
        }
    }

    std::vector<ItemId> leavesOf(std::uint32_t reading) const {
        std::vector<ItemId> leaves;
        for (std::vector<std::uint32_t> open{reading}; !open.empty();) {
            const std::uint32_t next = open.back();
            open.pop_back();
            if (next != noReading && readings_[next].leaf != none<ItemId>) {
                leaves.push_back(readings_[next].leaf);
            } else if (next != noReading) {
                open.insert(open.end(), readings_[next].below.rbegin(), readings_[next].below.rend());
            }
        }
        return leaves;
    }

    IrtgChart<Observer>* chart_;
    const IrtgPass* pass_;
    Groups<SymbolId, IrtgPass::Use> usesOf_;
    std::size_t nextInitial_ = 0;
    Agenda<ByArrival> agenda_;
    IdVector<SymbolId, std::vector<ItemId>> popped_; ///< the paper's P

    ItemId current_ = none<ItemId>;
    std::span<const IrtgPass::Use> uses_; ///< those of the current item that are left
    std::vector<std::size_t> choices_;
    std::vector<ItemId> tuple_;
    std::vector<Reading> readings_;
    std::vector<std::uint32_t> starts_; ///< where the readings of each node begin
};

} // namespace chartwright
