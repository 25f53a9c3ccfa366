// Control strategies: the order in which a chart parser takes items from its agenda. The forest is the same
// under each.
#pragma once

#include "engine/core/options.h"
#include "engine/parsers/chart/edge_run.h"

namespace chartwright {

class Control {
public:
    enum class Order { leftToRight, stack, queue, bestFirst, random };

    /// --control and --seed.
    static std::vector<OptionSpec> options(const std::string& defaultOrder);
    explicit Control(const Options& options);

    Order order() const { return order_; }
    /// The item with the least key goes first, and of equals the oldest. `endRank` is that of the item's end,
    /// from left to right.
    double keyOf(ItemId item, std::uint32_t endRank, double logScore) const;
    /// Why an item is next: "is on top of the stack".
    std::string reason() const;

private:
    Order order_ = Order::leftToRight;
    std::uint64_t seed_;
};

} // namespace chartwright
