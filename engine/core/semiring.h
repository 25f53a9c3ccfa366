// Weights. Adding joins rival derivations and multiplying joins the parts of one.
//
// Laws: + is associative and commutative with identity zero(); * is associative with identity one(),
// distributes over +, and zero() annihilates. An Ordered semiring also has a + b equal to the better of the
// two. Probabilities are held as logarithms, so they never underflow.
#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstdint>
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

/// What a best-first search needs. Hypergraphs store every score as a log weight, where higher is better;
/// fromLog and log convert.
template <class W>
concept OrderedSemiring = Semiring<W> && requires(const W a, const W b, double logWeight) {
    { a.betterThan(b) } -> std::same_as<bool>;
    { W::fromLog(logWeight) } -> std::same_as<W>;
    { a.log() } -> std::same_as<double>;
};

/// The probability of the best derivation (Viterbi).
struct BestProbability {
    double logValue;

    static constexpr BestProbability zero() { return {-infinity}; }
    static constexpr BestProbability one() { return {0}; }
    static constexpr BestProbability fromLog(double logWeight) { return {logWeight}; }
    constexpr double log() const { return logValue; }
    constexpr bool betterThan(BestProbability other) const { return logValue > other.logValue; }
    constexpr BestProbability operator+(BestProbability other) const {
        return other.betterThan(*this) ? other : *this;
    }
    constexpr BestProbability operator*(BestProbability other) const { return {logValue + other.logValue}; }
    constexpr bool operator==(const BestProbability&) const = default;
};

/// The least sum of costs (tropical).
template <class Number>
struct Least {
    static constexpr Number unreachable = std::numeric_limits<Number>::has_infinity
                                              ? std::numeric_limits<Number>::infinity()
                                              : std::numeric_limits<Number>::max() / 2;
    Number cost;

    static constexpr Least zero() { return {unreachable}; }
    static constexpr Least one() { return {0}; }
    static constexpr Least fromLog(double logWeight) {
        return logWeight == -infinity ? zero() : Least{static_cast<Number>(-logWeight)};
    }
    constexpr double log() const { return cost == unreachable ? -infinity : 0 - static_cast<double>(cost); }
    constexpr bool betterThan(Least other) const { return cost < other.cost; }
    constexpr Least operator+(Least other) const { return other.betterThan(*this) ? other : *this; }
    constexpr Least operator*(Least other) const {
        return {std::min<Number>(cost + other.cost, unreachable)};
    }
    constexpr bool operator==(const Least&) const = default;
};

using LeastCost = Least<double>;
using FewestNodes = Least<std::int64_t>;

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
