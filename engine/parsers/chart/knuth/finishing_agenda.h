// The order of a BestFirstAgenda, for hundreds of thousands of items.
#pragma once

#include "engine/deduction/parts/agenda.h"

#include <algorithm>
#include <bit>

namespace chartwright {

/// Only the entries that are due soon are kept in order. The others wait in bins of nearly equal scores, and
/// those whose item is finished by the time their bin is due are dropped without ever being sorted.
template <OrderedSemiring W>
class FinishingAgenda {
public:
    using Entry = BestFirstAgenda<W>::Entry;

    void push(ItemId item, W score) {
        const std::size_t bin = binOf(score.log());
        if (bin < nextBin_) {
            due_.push(item, score);
            return;
        }
        if (bin >= bins_.size()) {
            bins_.resize(bin + 1);
        }
        bins_[bin].push_back({score, item});
    }

    /// The best entry whose item is not finished; null if there is none. Valid until the next push.
    template <class IsFinished>
    const Entry* best(IsFinished isFinished) {
        while (true) {
            while (!due_.empty() && isFinished(due_.top().item)) {
                due_.pop();
            }
            if (!due_.empty() || nextBin_ >= bins_.size()) {
                return due_.empty() ? nullptr : &due_.top();
            }
            for (const Entry& entry : std::exchange(bins_[nextBin_++], {})) {
                if (!isFinished(entry.item)) {
                    due_.push(entry.item, entry.score);
                }
            }
        }
    }

private:
    /// Each doubling of the cost, from 4 up, has 256 bins.
    static std::size_t binOf(double logScore) {
        const auto leadingBits = [](double cost) { return std::bit_cast<std::uint64_t>(cost) >> 44U; };
        return leadingBits(std::clamp(-logScore, 4.0, 65536.0)) - leadingBits(4);
    }

    BestFirstAgenda<W> due_;
    std::vector<std::vector<Entry>> bins_;
    std::size_t nextBin_ = 1;
};

} // namespace chartwright
