// Weights. Adding joins rival derivations and multiplying joins the parts of one.
//
// Laws: + is associative and commutative with identity zero(); * is associative with identity one(),
// distributes over +, and zero() annihilates. Probabilities are held as logarithms, so they never
// underflow. Best derivations need no type of their own: every scoring is a log weight (see scoring.h).
#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <limits>

namespace chartwright {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// The logarithm of a product. Zero times infinity is zero: no derivation is left to sum over.
constexpr double logTimes(double a, double b) {
    return a == -infinity || b == -infinity ? -infinity : a + b;
}

/// The logarithm of a sum.
inline double logPlus(double a, double b) {
    const double high = std::max(a, b);
    const double low = std::min(a, b);
    return low == -infinity || high == infinity ? high : high + std::log1p(std::exp(low - high));
}

template <class W>
concept Semiring = requires(const W a, const W b) {
    { W::zero() } -> std::same_as<W>;
    { W::one() } -> std::same_as<W>;
    { a + b } -> std::same_as<W>;
    { a * b } -> std::same_as<W>;
    { a == b } -> std::same_as<bool>;
};

/// The sum of the weights of all derivations. It may be infinite.
struct TotalWeight {
    double logValue;

    static constexpr TotalWeight zero() { return {-infinity}; }
    static constexpr TotalWeight one() { return {0}; }
    static constexpr TotalWeight fromLog(double logWeight) { return {logWeight}; }
    constexpr double log() const { return logValue; }
    TotalWeight operator+(TotalWeight other) const { return {logPlus(logValue, other.logValue)}; }
    constexpr TotalWeight operator*(TotalWeight other) const { return {logTimes(logValue, other.logValue)}; }
    constexpr bool operator==(const TotalWeight&) const = default;
};

} // namespace chartwright
