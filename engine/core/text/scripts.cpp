#include "engine/core/text/scripts.h"

#include <array>

namespace chartwright {
namespace {

std::string inDigits(std::size_t number, const std::array<const char*, 10>& digits) {
    std::string text;
    for (const char digit : std::to_string(number)) {
        text += digits.at(static_cast<std::size_t>(digit - '0'));
    }
    return text;
}

} // namespace

std::string subscript(std::size_t number) {
    return inDigits(number, {"₀", "₁", "₂", "₃", "₄", "₅", "₆", "₇", "₈", "₉"});
}

std::string superscript(std::size_t number) {
    return inDigits(number, {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"});
}

} // namespace chartwright
