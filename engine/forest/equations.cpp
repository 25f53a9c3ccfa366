#include "engine/forest/equations.h"

#include "engine/core/components.h"
#include "engine/core/semiring.h"

#include <Eigen/SparseLU>

namespace chartwright {
namespace {

using Values = IdVector<VariableId, double>;

double logValueOf(const Monomial& monomial, const Values& values) {
    double product = monomial.logCoefficient;
    for (const VariableId factor : monomial.factors) {
        product = logTimes(product, values[factor]);
    }
    return product;
}

class Solver {
public:
    Solver(std::size_t variableCount, const std::vector<Monomial>& monomials, const Budget& budget)
        : values_(variableCount, -infinity), row_(variableCount, 0), budget_(budget) {
        findLowerBounds(monomials);
        // Without the summands that are zero, the system may fall apart, and only a part of it diverge.
        equations_ = Groups<VariableId, const Monomial*>(variableCount, [&](auto add) {
            for (const Monomial& monomial : monomials) {
                if (logValueOf(monomial, values_) != -infinity) {
                    add(monomial.variable, &monomial);
                }
            }
        });
        components_ = Components<VariableId>(
            variableCount, values_.ids(), [&](VariableId variable, std::vector<VariableId>& out) {
                for (const Monomial* monomial : equations_[variable]) {
                    out.insert(out.end(), monomial->factors.begin(), monomial->factors.end());
                }
            });
    }

    Values solve() && {
        for (std::size_t c = 0; c < components_.size(); ++c) {
            const bool finite = substitute(c) && substitute(c);
            if (components_.isCyclic(c) && !(finite && newton(c))) {
                for (const VariableId variable : components_[c]) {
                    values_[variable] = infinity;
                }
            }
        }
        return std::move(values_);
    }

private:
    /// Gives each variable that is not zero the value of one of its derivations.
    void findLowerBounds(const std::vector<Monomial>& monomials) {
        for (bool changed = true; changed;) {
            changed = false;
            for (const Monomial& monomial : monomials) {
                budget_.tick();
                if (values_[monomial.variable] == -infinity) {
                    values_[monomial.variable] = logValueOf(monomial, values_);
                    changed = changed || values_[monomial.variable] != -infinity;
                }
            }
        }
    }

    double logRightSide(VariableId variable) const {
        double sum = -infinity;
        for (const Monomial* monomial : equations_[variable]) {
            sum = logPlus(sum, logValueOf(*monomial, values_));
        }
        return sum;
    }

    /// One round of x := f(x). Returns whether all values are finite.
    bool substitute(std::size_t component) {
        bool finite = true;
        for (const VariableId variable : components_[component]) {
            budget_.tick();
            values_[variable] = logRightSide(variable);
            finite = finite && values_[variable] != infinity;
        }
        return finite;
    }

    /// Each variable is measured in units of its present value, so nothing underflows. Returns false if the
    /// sums diverge.
    bool newton(std::size_t component) {
        const auto variables = components_[component];
        const auto size = static_cast<Eigen::Index>(variables.size());
        for (Eigen::Index i = 0; i < size; ++i) {
            row_[variables[static_cast<std::size_t>(i)]] = static_cast<int>(i);
        }
        // The scales must be of the right order before the matrix means anything.
        Eigen::VectorXd residual(size);
        Eigen::SparseMatrix<double> matrix(size, size);
        linearise(component, residual, matrix);
        for (std::size_t round = 0; round <= variables.size() && residual.maxCoeff() > 1e3; ++round) {
            substitute(component);
            linearise(component, residual, matrix);
        }
        for (int round = 0; round < 200; ++round) {
            budget_.check();
            const bool isLinear = linearise(component, residual, matrix);
            const double magnitude =
                largestOf(variables, 1, [&](VariableId each) { return std::abs(values_[each]); });
            if (!isLinear && residual.cwiseAbs().maxCoeff() < 2e-15 * magnitude) {
                return true;
            }
            const Eigen::SparseLU<Eigen::SparseMatrix<double>> factors(matrix);
            if (factors.info() != Eigen::Success) {
                return false;
            }
            const Eigen::VectorXd growth = factors.solve(residual);
            // Past the least solution, or with none, the series behind the inverse does not converge and the
            // step points down. A cycle whose weight is 1 but for rounding gives a huge step instead.
            if (!growth.allFinite() || growth.minCoeff() < -1e-6 || growth.minCoeff() > 1e12 / magnitude) {
                return false;
            }
            for (const VariableId variable : variables) {
                values_[variable] += std::log1p(growth[row_[variable]]);
            }
            if (isLinear) {
                return true;
            }
        }
        return false;
    }

    /// Sets `residual` to f(x) - x and `matrix` to I - f'(x). Returns whether f is linear in the component.
    bool linearise(std::size_t component, Eigen::VectorXd& residual, Eigen::SparseMatrix<double>& matrix) {
        bool isLinear = true;
        std::vector<Eigen::Triplet<double>> entries;
        for (const VariableId variable : components_[component]) {
            const int row = row_[variable];
            entries.emplace_back(row, row, 1);
            residual[row] = -1;
            for (const Monomial* monomial : equations_[variable]) {
                const double share = std::exp(logValueOf(*monomial, values_) - values_[variable]);
                residual[row] += share;
                int degree = 0;
                for (const VariableId factor : monomial->factors) {
                    if (components_.componentOf(factor) == component) {
                        entries.emplace_back(row, row_[factor], -share);
                        ++degree;
                    }
                }
                isLinear = isLinear && degree <= 1;
            }
        }
        matrix.setFromTriplets(entries.begin(), entries.end());
        return isLinear;
    }

    Values values_;
    IdVector<VariableId, int> row_;
    const Budget& budget_;
    Groups<VariableId, const Monomial*> equations_;
    Components<VariableId> components_;
};

} // namespace

Values leastSolution(std::size_t variableCount, const std::vector<Monomial>& monomials,
                     const Budget& budget) {
    return Solver(variableCount, monomials, budget).solve();
}

} // namespace chartwright
