#include "engine/forest/inside_outside.h"

#include "engine/forest/equations.h"
#include "engine/forest/sum.h"

#include <boost/unordered/unordered_flat_map.hpp>

namespace chartwright {
namespace {

/// The equations of one cyclic component, with its items as the variables.
class CycleEquations {
public:
    explicit CycleEquations(std::span<const ItemId> items)
        : items_(items), constants_(items.size(), -infinity) {
        for (const ItemId item : items) {
            variables_.emplace(item, idAt<VariableId>(variables_.size()));
        }
    }

    bool contains(ItemId item) const { return variables_.contains(item); }

    void add(ItemId item, TotalWeight coefficient, std::span<const ItemId> factors) {
        const VariableId variable = variables_.at(item);
        if (factors.empty()) {
            constants_[variable] = logPlus(constants_[variable], coefficient.log());
            return;
        }
        const auto variableOf = [this](ItemId factor) { return variables_.at(factor); };
        monomials_.push_back({variable, coefficient.log(), vectorOf(factors, variableOf)});
    }

    void solveInto(ItemWeights& values, const Budget& budget) {
        for (const VariableId variable : constants_.ids()) {
            monomials_.push_back({variable, constants_[variable], {}});
        }
        const auto solution = leastSolution(items_.size(), monomials_, budget);
        for (const ItemId item : items_) {
            values[item] = {solution[variables_.at(item)]};
        }
    }

private:
    std::span<const ItemId> items_;
    boost::unordered_flat_map<ItemId, VariableId> variables_;
    IdVector<VariableId, double> constants_;
    std::vector<Monomial> monomials_;
};

TotalWeight weighed(double logWeight, Weighing weighing) {
    return {weighing == Weighing::allOne ? 0 : logWeight};
}

/// Calls `visit(tail, weight)` for each tail of each arc into `head`, with the weight of the rest of the arc.
template <class Visit>
void forEachContext(const Forest& forest, ItemId head, const ItemWeights& inside, Weighing weighing,
                    Visit visit) {
    for (const ArcId arc : forest.arcsInto(head)) {
        const auto tails = forest.graph().tails(arc);
        for (std::size_t hole = 0; hole < tails.size(); ++hole) {
            TotalWeight rest = weighed(forest.graph().logWeight(arc), weighing);
            for (std::size_t i = 0; i < tails.size(); ++i) {
                rest = i == hole ? rest : rest * inside[tails[i]];
            }
            visit(tails[hole], rest);
        }
    }
}

} // namespace

ItemWeights inside(const Forest& forest, const Budget& budget, Weighing weighing) {
    const Hypergraph& graph = forest.graph();
    const auto weightOf = [&](ArcId arc) { return weighed(graph.logWeight(arc), weighing); };
    const auto solveCycle = [&](std::size_t component, ItemWeights& values) {
        CycleEquations equations(forest.components()[component]);
        std::vector<ItemId> unknowns;
        for (const ItemId item : forest.components()[component]) {
            for (const ArcId arc : forest.arcsInto(item)) {
                budget.tick();
                TotalWeight known = weightOf(arc);
                unknowns.clear();
                for (const ItemId tail : graph.tails(arc)) {
                    if (forest.components().componentOf(tail) == component) {
                        unknowns.push_back(tail);
                    } else {
                        known = known * values[tail];
                    }
                }
                equations.add(item, known, unknowns);
            }
        }
        equations.solveInto(values, budget);
    };
    return sumDerivations<TotalWeight>(forest, weightOf, solveCycle, budget);
}

TotalWeight totalWeight(const Forest& forest, const ItemWeights& inside, Weighing weighing) {
    TotalWeight total = TotalWeight::zero();
    for (const Goal& goal : forest.goals()) {
        total = total + weighed(goal.logWeight, weighing) * inside[goal.item];
    }
    return total;
}

ItemWeights outside(const Forest& forest, const ItemWeights& inside, const Budget& budget,
                    Weighing weighing) {
    const auto& components = forest.components();
    ItemWeights values(forest.graph().itemCount(), TotalWeight::zero());
    for (const Goal& goal : forest.goals()) {
        values[goal.item] = values[goal.item] + weighed(goal.logWeight, weighing);
    }
    for (std::size_t c = components.size(); c-- > 0;) {
        if (components.isCyclic(c)) {
            CycleEquations equations(components[c]);
            for (const ItemId head : components[c]) {
                equations.add(head, values[head], {});
                forEachContext(forest, head, inside, weighing, [&](ItemId tail, TotalWeight rest) {
                    if (equations.contains(tail)) {
                        equations.add(tail, rest, std::span(&head, 1));
                    }
                });
            }
            equations.solveInto(values, budget);
        }
        for (const ItemId head : components[c]) {
            budget.tick();
            forEachContext(forest, head, inside, weighing, [&](ItemId tail, TotalWeight rest) {
                if (components.componentOf(tail) != c) {
                    values[tail] = values[tail] + values[head] * rest;
                }
            });
        }
    }
    return values;
}

Posteriors::Posteriors(const Forest& forest, const Budget& budget)
    : inside_(inside(forest, budget)), logTotal_(totalWeight(forest, inside_).log()),
      outside_(isDefined() ? outside(forest, inside_, budget) : ItemWeights()) {}

} // namespace chartwright
