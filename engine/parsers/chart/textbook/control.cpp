#include "engine/parsers/chart/textbook/control.h"

#include <array>

namespace chartwright {
namespace {

/// The finaliser of SplitMix64 (Steele, Lea and Flood 2014).
std::uint64_t scrambled(std::uint64_t bits) {
    bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9ULL;
    bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBULL;
    return bits ^ (bits >> 31U);
}

} // namespace

Control::Control(const Options& options)
    : order_(options[controlOption]), seed_(scrambled(options[controlSeedOption] + 1)) {}

double Control::keyOf(ItemId item, std::uint32_t endRank, double logScore) const {
    switch (order_) {
    case Order::leftToRight:
        return endRank;
    case Order::stack:
        return -static_cast<double>(indexOf(item));
    case Order::bestFirst:
        return -logScore;
    case Order::random:
        return static_cast<double>(scrambled(seed_ + indexOf(item)) >> 11U);
    case Order::queue:
        break;
    }
    return 0;
}

std::string Control::reason() const {
    constexpr std::array reasons{"is the oldest of the items that end first", "is on top of the stack",
                                 "is first in the queue", "has the best score on the agenda",
                                 "is drawn by lot"};
    return reasons.at(static_cast<std::size_t>(order_));
}

} // namespace chartwright
