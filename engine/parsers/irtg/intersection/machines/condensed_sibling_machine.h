// Sibling-finders over condensed rules: the combination that Groschwitz, Koller and Johnson 2016 leave open.
//
// As in the condensed top-down algorithm, equal subterms of all images are one slot (see ImageShapes), so
// each is built once. A sibling-finder belongs to an operation instead of a rule: an item is filed once on
// each side of it, under its own slot, and each rule looks under the slot that it needs.
#pragma once

#include "engine/parsers/irtg/intersection/machines/irtg_chart.h"

namespace chartwright {

template <class Observer>
class CondensedSiblingMachine {
public:
    static constexpr bool passesOnImprovements = false;
    static constexpr bool isSteerable = false;

    CondensedSiblingMachine(IrtgChart<Observer>& chart, bool /*stopsAtBest*/)
        : chart_(&chart), shapes_(chart.pass(), true, chart.log(),
                                  [&](TransitionId transition, std::uint32_t node) {
                                      return chart.addSlot(Slot::Kind::subterm, indexOf(transition), node);
                                  }),
          uses_(chart.log().slotTable.size()) {
        shapes_.forEachMatch([this](const ImageShapes::Match& match) {
            uses_[match.left].push_back({shapes_[match.shape].operation, 0, &match});
            if (match.right != none<SlotId>) {
                uses_[match.right].push_back({shapes_[match.shape].operation, 1, &match});
            }
        });
        for (std::vector<Use>& uses : uses_) {
            std::ranges::stable_sort(uses, {}, &Use::finder);
        }
    }

    bool step() {
        if (!joins_.empty()) {
            join(joins_.take());
            return true;
        }
        // The agenda is the items in the order of their ids. Those of other passes, and extended parses, are
        // not on it.
        const auto& items = chart_->log().items;
        for (; nextItem_ < items.size(); ++nextItem_) {
            if (const SlotId slot = items[ItemId{nextItem_}].slot;
                slot >= chart_->pass().firstSlot && indexOf(slot) < uses_.size()) {
                pop(ItemId{nextItem_++});
                return true;
            }
        }
        return false;
    }

private:
    struct Use {
        OperationId operation;
        std::uint32_t side;
        const ImageShapes::Match* match;

        std::uint32_t finder() const { return 2 * indexOf(operation) + side; }
    };

    struct Join {
        const ImageShapes::Match* match;
        Part parent;
        std::array<ItemId, 2> children;
    };

    void pop(ItemId item) {
        const IrtgItem own = chart_->log().items[item];
        const std::vector<Use>& uses = uses_[own.slot];
        chart_->step(IrtgStep::pop, true, item, {.count = static_cast<std::uint32_t>(uses.size())});
        if (chart_->slotOf(item).kind != Slot::Kind::constant) {
            chart_->observer().finish(item);
        }

        Decomposition& decomposition = chart_->decomposition();
        std::optional<std::uint32_t> filedIn;
        Bins bins;
        for (const Use& use : uses) {
            if (use.match->right == none<SlotId>) {
                const Part parent = use.operation == none<OperationId>
                                        ? own.part
                                        : decomposition.apply(use.operation, own.part, noPart);
                if (parent != noPart) {
                    joins_.push({use.match, parent, {item, none<ItemId>}});
                }
                continue;
            }
            if (std::exchange(filedIn, use.finder()) != use.finder()) {
                bins = decomposition.binsOf(use.operation, use.side, own.part);
                for (const Bin bin : bins) {
                    filed_[{bin, own.slot, use.finder()}].push_back(item);
                }
            }
            findSiblings(use, item, bins);
        }
        chart_->countLookups(std::max(uses.size(), joins_.size()), joins_.size());
    }

    void findSiblings(const Use& use, ItemId item, const Bins& bins) {
        Decomposition& decomposition = chart_->decomposition();
        for (const Bin bin : bins) {
            const auto siblings =
                filed_.find({bin, use.side == 0 ? use.match->right : use.match->left, use.finder() ^ 1U});
            for (const ItemId sibling :
                 siblings == filed_.end() ? std::span<const ItemId>() : siblings->second) {
                chart_->budget().tick(0, joins_.size());
                const auto children = use.side == 0 ? std::array{item, sibling} : std::array{sibling, item};
                const Part left = chart_->partOf(children[0]);
                const Part right = chart_->partOf(children[1]);
                const Part parent = decomposition.apply(use.operation, left, right);
                if (parent != noPart &&
                    (bins.size() == 1 || decomposition.belongsTo(bin, use.operation, left, right))) {
                    joins_.push({use.match, parent, children});
                }
            }
        }
    }

    //  t1[X1]   t2[X2]
    //  ---------------  X → f(X1, X2), and some image has f(t1, t2)
    //   f(t1, t2)[X]
    void join(const Join& found) {
        const ImageShapes::Shape& shape = shapes_[found.match->shape];
        const auto [left, right] = found.children;
        const Part rightPart = right == none<ItemId> ? noPart : chart_->partOf(right);
        chart_->step(IrtgStep::join, false, none<ItemId>,
                     {shape.transition, shape.node, shape.labels, IrtgLog::noCall, found.parent,
                      chart_->partOf(left), rightPart});
        if (shape.operation != none<OperationId>) {
            chart_->noteRule(shape.operation, found.parent, chart_->partOf(left), rightPart);
        }
        chart_->combine(found.match->result, found.match->completed, found.parent, left, right);
    }

    IrtgChart<Observer>* chart_;
    ImageShapes shapes_;
    IdVector<SlotId, std::vector<Use>> uses_;
    boost::unordered_flat_map<WideKey, std::vector<ItemId>> filed_; ///< by bin, slot and finder
    std::uint32_t nextItem_ = 0;
    InferenceQueue<Join> joins_;
};

} // namespace chartwright
