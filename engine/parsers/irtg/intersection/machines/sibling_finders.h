// The sibling-finders of one pass (Groschwitz, Koller and Johnson 2016, sections 3.2 and 4): one for each
// operation in the image of each rule. The algebra says in which bins a state is filed.
#pragma once

#include "engine/parsers/irtg/intersection/machines/irtg_chart.h"

#include <deque>

namespace chartwright {

template <class Observer>
class SiblingFinders {
public:
    /// The sibling-finder of one operation in an image. Its results are items in its slot.
    struct Finder {
        OperationId operation;
        SlotId slot;
        bool isUnary;
    };

    explicit SiblingFinders(IrtgChart<Observer>& chart)
        : chart_(&chart), firstSlots_(chart.pass().left->transitions.size(), none<SlotId>) {}

    /// A rule gets its sibling-finders when the first state reaches it.
    Finder at(TransitionId transition, std::uint32_t node) {
        const Term& image = chart_->pass().imageOf(transition);
        if (firstSlots_[transition] == none<SlotId>) {
            firstSlots_[transition] = idAt<SlotId>(chart_->log().slotTable.size());
            for (std::uint32_t each = 0; each < image.size(); ++each) {
                chart_->addSlot(Slot::Kind::subterm, indexOf(transition), each);
            }
        }
        return {image[node].operation, SlotId{indexOf(firstSlots_[transition]) + node},
                image[node].children == 1};
    }

    /// BU(S, i, X): files the item's state on its side, and tries it with what the other side has in the same
    /// bins. Calls `take(X, left, right)` for each rule X → f(X1, X2) that it finds, with the items of X1 and
    /// X2.
    template <class Take>
    void bottomUp(const Finder& finder, std::uint32_t side, ItemId item, Take take) {
        const Entry entering{chart_->partOf(item), item};
        if (finder.isUnary) {
            chart_->countLookups(1, apply(finder, entering, {noPart, none<ItemId>}, nullptr, take) ? 1 : 0);
            return;
        }
        const Bins bins = chart_->decomposition().binsOf(finder.operation, side, entering.part);
        std::size_t siblings = 0;
        std::size_t found = 0;
        for (const Bin& bin : bins) {
            chart_->budget().tick(entries_.size() / 4, 0);
            auto& heads = bins_.try_emplace({bin, finder.slot}, std::array{noEntry, noEntry}).first->second;
            entries_.push_back({entering.part, item, heads[side]});
            heads[side] = static_cast<std::uint32_t>(entries_.size() - 1);
            const Bin* const oneOfSeveral = bins.size() > 1 ? &bin : nullptr;
            for (std::uint32_t at = heads[1 - side]; at != noEntry; at = entries_[at].next) {
                ++siblings;
                const Entry& sibling = entries_[at];
                found += apply(finder, side == 0 ? entering : sibling, side == 0 ? sibling : entering,
                               oneOfSeveral, take);
            }
        }
        chart_->noteCount(siblings);
        chart_->countLookups(std::max<std::size_t>(siblings, 1), found);
    }

private:
    static constexpr std::uint32_t noEntry = UINT32_MAX;

    /// A bin is a list of these.
    struct Entry {
        Part part;
        ItemId item;
        std::uint32_t next = noEntry;
    };

    /// A pair that shares several bins counts in only one of them.
    template <class Take>
    bool apply(const Finder& finder, const Entry& left, const Entry& right, const Bin* bin, Take& take) {
        Decomposition& decomposition = chart_->decomposition();
        const Part part = decomposition.apply(finder.operation, left.part, right.part);
        if (part == noPart ||
            (bin != nullptr && !decomposition.belongsTo(*bin, finder.operation, left.part, right.part))) {
            return false;
        }
        chart_->noteRule(finder.operation, part, left.part, right.part);
        take(part, left.item, right.item);
        return true;
    }

    IrtgChart<Observer>* chart_;
    IdVector<TransitionId, SlotId> firstSlots_;
    /// The newest entry on each side of each bin of each sibling-finder.
    boost::unordered_flat_map<WideKey, std::array<std::uint32_t, 2>> bins_;
    std::deque<Entry> entries_; ///< there are millions, which a vector would copy as it grows
};

} // namespace chartwright
