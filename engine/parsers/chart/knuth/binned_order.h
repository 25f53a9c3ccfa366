// The order BestFirst, for hundreds of thousands of items.
#pragma once

#include "engine/deduction/parts/agenda.h"

#include <algorithm>
#include <bit>

namespace chartwright {

/// Only the entries that are due soon are kept in order. The others wait in bins of nearly equal scores, and
/// those whose item is finished by the time their bin is due are dropped without ever being sorted.
class BinnedOrder {
public:
    void push(const AgendaEntry& entry) {
        const std::size_t bin = binOf(entry.logScore);
        if (bin < nextBin_) {
            due_.push(entry);
            return;
        }
        if (bin >= bins_.size()) {
            bins_.resize(bin + 1);
        }
        bins_[bin].push_back(entry);
    }
    void pop() { due_.pop(); }

    template <class IsWaiting>
    const AgendaEntry* first(IsWaiting isWaiting) {
        while (due_.first(isWaiting) == nullptr && nextBin_ < bins_.size()) {
            for (const AgendaEntry& entry : std::exchange(bins_[nextBin_++], {})) {
                if (isWaiting(entry.item)) {
                    due_.push(entry);
                }
            }
        }
        return due_.first(isWaiting);
    }

private:
    /// Each doubling of the cost, from 4 up, has 256 bins.
    static std::size_t binOf(double logScore) {
        const auto leadingBits = [](double cost) { return std::bit_cast<std::uint64_t>(cost) >> 44U; };
        return leadingBits(std::clamp(-logScore, 4.0, 65536.0)) - leadingBits(4);
    }

    BestFirst due_;
    std::vector<std::vector<AgendaEntry>> bins_;
    std::size_t nextBin_ = 1;
};

} // namespace chartwright
