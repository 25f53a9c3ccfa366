#include "engine/core/scoring.h"

#include "engine/core/semiring.h"

#include <array>
#include <charconv>
#include <numbers>

namespace chartwright {

Weight Weight::of(double value) {
    return {value, std::log(value)};
}

Weight Weight::fromLog(double log) {
    return {std::exp(log), log};
}

double logWeightOf(Weight weight, Scoring scoring) {
    switch (scoring) {
    case Scoring::cost:
        return 0 - weight.value;
    case Scoring::nodes:
        return -1;
    case Scoring::probability:
        break;
    }
    return weight.log;
}

std::string formatNumber(double value, int digits) {
    std::array<char, 64> buffer{};
    char* const last = buffer.data() + buffer.size();
    const auto written = digits == 0
                             ? std::to_chars(buffer.data(), last, value)
                             : std::to_chars(buffer.data(), last, value, std::chars_format::general, digits);
    return {buffer.data(), written.ptr};
}

std::string formatScore(double logWeight, Scoring scoring, int digits) {
    if (scoring != Scoring::probability) {
        return formatNumber(0 - logWeight, std::max(digits, 6));
    }
    const double decimalLog = logWeight / std::numbers::ln10;
    if (!std::isfinite(logWeight) || (decimalLog > -4 && decimalLog < digits - 0.01)) {
        return formatNumber(std::exp(logWeight), digits);
    }
    double exponent = std::floor(decimalLog);
    std::string mantissa = formatNumber(std::pow(10, decimalLog - exponent), digits);
    if (mantissa == "10" || mantissa == "1e+01") {
        mantissa = "1";
        ++exponent;
    }
    return mantissa + "e" + formatNumber(exponent, 15);
}

std::string formatProduct(std::span<const double> logWeights, Scoring scoring) {
    std::string text;
    double product = 0;
    for (const double factor : logWeights) {
        if (!text.empty()) {
            text += scoring == Scoring::probability ? " × " : " + ";
        }
        text += formatScore(factor, scoring);
        product = logTimes(product, factor);
    }
    return logWeights.size() > 1 ? text + " = " + formatScore(product, scoring) : text;
}

std::string nameOf(Scoring scoring) {
    constexpr std::array names{"probability", "cost", "nodes"};
    return names.at(static_cast<std::size_t>(scoring));
}

std::string groupDigits(std::string digits) {
    for (std::size_t end = digits.size(); end > 3; end -= 3) {
        digits.insert(end - 3, ",");
    }
    return digits;
}

std::string counted(std::size_t count, const std::string& singular, const std::string& plural) {
    const std::string many = plural.empty() ? singular + "s" : plural;
    return groupDigits(count) + " " + (count == 1 ? singular : many);
}

} // namespace chartwright
