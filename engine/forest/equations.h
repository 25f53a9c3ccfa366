// The infinite sums of a cycle, as a system of equations.
#pragma once

#include "engine/core/ids.h"
#include "engine/core/limits.h"

namespace chartwright {

enum class VariableId : std::uint32_t {};

/// One summand of the equation for `variable`: a coefficient times some variables.
struct Monomial {
    VariableId variable;
    double logCoefficient;
    std::vector<VariableId> factors;
};

/// The logarithms of the least solution of x = f(x), where f is the sum of the monomials. A sum that diverges
/// is +infinity. Linear systems are solved at once, others by Newton's method, which rises to the least
/// solution from below (Etessami and Yannakakis 2009).
IdVector<VariableId, double> leastSolution(std::size_t variableCount, const std::vector<Monomial>& monomials,
                                           const Budget& budget = {});

} // namespace chartwright
