#include "engine/core/options.h"

#include "engine/core/errors.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <optional>

namespace chartwright {
namespace {

std::optional<double> readNumber(const std::string& text) {
    double value = 0;
    const char* const last = text.data() + text.size();
    const auto [end, error] = std::from_chars(text.data(), last, value);
    const bool good = error == std::errc() && end == last && value >= 0 && value <= 1e15;
    return good ? std::optional(value) : std::nullopt;
}

std::string allowedValues(const OptionSpec& spec) {
    switch (spec.type) {
    case OptionType::choice:
        return "one of " + joined(spec.choices, ", ");
    case OptionType::flag:
        return "on or off";
    case OptionType::whole:
        return "a whole number, 0 or more";
    default:
        return "a number, 0 or more";
    }
}

} // namespace

bool OptionSpec::allows(const std::string& value) const {
    if (value == defaultValue) {
        return true;
    }
    switch (type) {
    case OptionType::choice:
        return std::ranges::find(choices, value) != choices.end();
    case OptionType::flag:
        return value == "on" || value == "off";
    case OptionType::whole:
    case OptionType::number: {
        const auto number = readNumber(value);
        return number && (type == OptionType::number || *number == std::floor(*number));
    }
    case OptionType::text:
    case OptionType::list:
        break;
    }
    return true;
}

void OptionSpec::validate(const std::string& value) const {
    if (!allows(value)) {
        throw Error("--" + name + " must be " + allowedValues(*this) + ", not '" + value + "'");
    }
}

FlagOption::FlagOption(std::string name, std::string title, std::string help, bool isOn)
    : OptionSpec{std::move(name), std::move(title), std::move(help), OptionType::flag, write(isOn)} {}

template <class Number>
NumericOption<Number>::NumericOption(std::string name, std::string title, std::string help,
                                     std::optional<Number> usual)
    : OptionSpec{std::move(name), std::move(title), std::move(help),
                 std::is_integral_v<Number> ? OptionType::whole : OptionType::number,
                 usual ? write(*usual) : ""} {}

template <class Number>
Number NumericOption<Number>::read(const std::string& text) {
    return static_cast<Number>(readNumber(text).value_or(0));
}

template <class Number>
std::string NumericOption<Number>::write(Number value) {
    std::array<char, 32> digits{};
    return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr};
}

template struct NumericOption<std::size_t>;
template struct NumericOption<double>;

void Options::update(const Options& other) {
    for (const auto& [name, value] : other.values_) {
        setNamed(name, value);
    }
}

const std::string& Options::text(const OptionSpec& spec) const {
    static const std::string notGiven;
    const auto found = values_.find(spec.name);
    return found == values_.end() ? notGiven : found->second;
}

Options Options::resolved(std::span<const OptionSpec> specs, const std::string& owner) const {
    Options result;
    for (const OptionSpec& spec : specs) {
        result.setNamed(spec.name, spec.defaultValue);
    }
    for (const auto& [name, value] : values_) {
        const auto spec = std::ranges::find(specs, name, &OptionSpec::name);
        if (spec == specs.end()) {
            throw Error(std::string(owner).append(" has no option --").append(name));
        }
        spec->validate(value);
        result.setNamed(name, value);
    }
    return result;
}

Options Options::restrictedTo(std::span<const OptionSpec> specs) const {
    Options result;
    for (const OptionSpec& spec : specs) {
        if (values_.contains(spec.name) && spec.allows(text(spec))) {
            result.setNamed(spec.name, text(spec));
        }
    }
    return result;
}

std::vector<OptionSpec> Options::effective(std::span<const OptionSpec> specs) const {
    const Options values = restrictedTo(specs).resolved(specs, {});
    std::vector<OptionSpec> result;
    for (const OptionSpec& spec : specs) {
        const auto& [other, wanted] = spec.condition;
        if (other.empty() || (std::ranges::count(result, other, &OptionSpec::name) > 0 &&
                              std::ranges::count(wanted, values.values_.at(other)) > 0)) {
            result.push_back(spec);
        }
    }
    return result;
}

std::string joined(std::span<const std::string> texts, const std::string& separator) {
    std::string result;
    for (const std::string& text : texts) {
        if (&text != texts.data()) {
            result += separator;
        }
        result += text;
    }
    return result;
}

} // namespace chartwright
