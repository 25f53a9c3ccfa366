// The counting semiring.
#pragma once

#include <boost/multiprecision/cpp_int.hpp>

#include <string>
#include <utility>

namespace chartwright {

/// A natural number of any size, or infinity.
class Count {
public:
    using Integer = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                                  boost::multiprecision::et_off>;

    explicit Count(Integer value) : value_(std::move(value)) {}
    static Count zero() { return Count(0); }
    static Count one() { return Count(1); }
    static Count infinite() { return Count(-1); }

    bool isInfinite() const { return value_ < 0; }
    /// Decimal digits, or "inf".
    std::string text() const { return isInfinite() ? "inf" : value_.str(); }

    Count operator+(const Count& other) const {
        return isInfinite() || other.isInfinite() ? infinite() : Count(value_ + other.value_);
    }
    Count operator*(const Count& other) const {
        if (value_ == 0 || other.value_ == 0) {
            return zero();
        }
        return isInfinite() || other.isInfinite() ? infinite() : Count(value_ * other.value_);
    }
    bool operator==(const Count&) const = default;

private:
    Integer value_; ///< -1 stands for infinity
};

} // namespace chartwright
