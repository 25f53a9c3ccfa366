#include "engine/formats/text/weight_reader.h"

#include "engine/core/semiring.h"
#include "engine/core/text/scanner.h"
#include "engine/core/text/unicode.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace chartwright {
namespace {

template <class Number>
std::optional<Number> readWhole(std::string_view text) {
    return numberIn<Number>(text.substr(text.starts_with('+') ? 1 : 0));
}

std::optional<Weight> readDecimal(std::string_view written) {
    std::string text(trimmed(written));
    std::ranges::replace(text, ',', '.');
    if (text.empty() || text[0] == '-' || text.find_first_not_of("0123456789.eE+-") != std::string::npos) {
        return std::nullopt;
    }
    if (const auto value = readWhole<double>(text); value && (*value == 0 || std::isnormal(*value))) {
        return Weight::of(std::abs(*value));
    }
    // Too large or too small for a double, but not for its logarithm.
    const std::size_t e = text.find_first_of("eE");
    if (e == std::string::npos) {
        return std::nullopt;
    }
    const auto mantissa = readWhole<double>(std::string_view(text).substr(0, e));
    const auto exponent = readWhole<int>(std::string_view(text).substr(e + 1));
    if (!mantissa || !exponent || *mantissa < 0) {
        return std::nullopt;
    }
    return Weight::fromLog(std::log(*mantissa) + *exponent * std::numbers::ln10);
}

} // namespace

std::optional<Weight> readWeight(std::string_view text) {
    const std::size_t slash = text.find('/');
    if (slash == std::string_view::npos) {
        return readDecimal(text);
    }
    const auto above = readDecimal(text.substr(0, slash));
    const auto below = readDecimal(text.substr(slash + 1));
    if (!above || !below || !std::isfinite(below->log)) {
        return std::nullopt;
    }
    return shareOf(*above, *below);
}

Weight sumOf(Weight a, Weight b) {
    return {a.value + b.value, logPlus(a.log, b.log)};
}

Weight shareOf(Weight part, Weight total) {
    const double share = part.value / total.value;
    if (std::isnormal(share)) {
        return Weight::of(share);
    }
    return total.log == -infinity ? total : Weight::fromLog(part.log - total.log);
}

} // namespace chartwright
