// Control strategies: the order in which a chart parser takes items from its agenda. The forest is the same
// under each.
#pragma once

#include "engine/core/ids.h"
#include "engine/core/options.h"

namespace chartwright {

class Control {
public:
    enum class Order { leftToRight, stack, queue, bestFirst, random };

    explicit Control(const Options& options);

    Order order() const { return order_; }
    /// The item with the least key goes first, and of equals the oldest. `endRank` is that of the item's end,
    /// from left to right.
    double keyOf(ItemId item, std::uint32_t endRank, double logScore) const;
    /// Why an item is next: "is on top of the stack".
    std::string reason() const;

private:
    Order order_;
    std::uint64_t seed_;
};

inline const ChoiceOption<Control::Order> controlOption{
    "control",
    "Control strategy",
    "Which item leaves the agenda next: the one that ends first, the newest, the oldest, the best, or any",
    {{"left-to-right", Control::Order::leftToRight},
     {"stack", Control::Order::stack},
     {"queue", Control::Order::queue},
     {"best-first", Control::Order::bestFirst},
     {"random", Control::Order::random}}};
inline const WholeOption controlSeedOption{"seed", "Random seed", "The seed of --control random", 1};

} // namespace chartwright
