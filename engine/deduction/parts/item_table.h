// The items that a parser has discovered, each once, with the score of the best way to it so far.
#pragma once

#include "engine/core/semiring.h"
#include "engine/deduction/observer.h"

#include <array>
#include <variant>

namespace chartwright {

/// What has become of an item that was looked up or derived.
struct Outcome {
    ItemId item = none<ItemId>;
    bool isNew = false;
    /// True if it got its first score, or a better one.
    bool isScored = false;
};

/// Up to two tails of an arc. Those that are none are left out.
class Tails {
public:
    Tails(ItemId left = none<ItemId>, ItemId right = none<ItemId>)
        : items_{left == none<ItemId> ? right : left, left == none<ItemId> ? left : right} {}

    operator std::span<const ItemId>() const {
        const std::size_t most = items_[1] == none<ItemId> ? 1 : 2;
        return {items_.data(), items_[0] == none<ItemId> ? 0 : most};
    }

private:
    std::array<ItemId, 2> items_;
};

/// An observer that also keeps scores. The parser brings the index that finds an item by its content, since
/// the fastest one depends on the items. It may keep `Data` of its own beside each score.
template <class Observer, class Data = std::monostate, template <class...> class Storage = std::vector>
class ItemTable : public Observer {
public:
    using Observer::Observer;

    std::size_t size() const { return entries_.size(); }
    double logScore(ItemId item) const { return entries_[indexOf(item)].logScore; }
    Data& operator[](ItemId item) { return entries_[indexOf(item)].data; }
    const Data& operator[](ItemId item) const { return entries_[indexOf(item)].data; }

    /// A new item, which has no score yet.
    ItemId add(const Data& data = {}) {
        entries_.push_back({-infinity, data});
        return Observer::discover();
    }
    /// The item that a hash map has for the key. If there is none, it is added.
    template <class Index>
    Outcome intern(Index& index, const Index::key_type& key) {
        const auto [entry, isNew] = index.try_emplace(key);
        if (isNew) {
            entry->second = add();
        }
        return {entry->second, isNew};
    }

    /// The score that an arc offers its head.
    double offerOf(std::span<const ItemId> tails, double logWeight) const {
        for (const ItemId tail : tails) {
            logWeight += logScore(tail);
        }
        return logWeight;
    }
    void setScore(ItemId item, ArcId arc, double logScore) {
        entries_[indexOf(item)].logScore = logScore;
        Observer::score(item, arc, logScore);
    }
    /// The head takes the arc's offer if that is its first, or beats its score.
    Outcome relax(Outcome head, ArcId arc, double offer) {
        head.isScored = head.isNew || offer > logScore(head.item);
        if (head.isScored) {
            setScore(head.item, arc, offer);
        }
        return head;
    }
    /// One more way to the head.
    Outcome addArc(Outcome head, std::span<const ItemId> tails, double logWeight,
                   RuleId rule = none<RuleId>) {
        return relax(head, Observer::derive(head.item, tails, logWeight, rule), offerOf(tails, logWeight));
    }

    /// For the ids of items that another table of the same run has made.
    void skipTo(std::size_t size) { entries_.resize(size); }
    /// Frees the scores.
    void clear() { entries_ = Storage<Entry>(); }

private:
    using Observer::discover;

    struct Entry {
        double logScore;
        [[no_unique_address]] Data data;
    };

    Storage<Entry> entries_;
};

/// What a parser remembers of an item's best arc when it keeps no forest.
struct BestArc {
    double logWeight = 0;
    Tails tails;
    RuleId rule = none<RuleId>;
};

/// Writes the best derivation of each goal into the hypergraph.
template <class BestArcOf>
void writeBestDerivations(Hypergraph& graph, std::span<const Goal> goals, BestArcOf bestArcOf) {
    auto open = vectorOf(goals, &Goal::item);
    for (IdVector<ItemId, bool> isWritten(graph.itemCount(), false); !open.empty();) {
        const ItemId item = takeLast(open);
        if (!isWritten[item]) {
            isWritten[item] = true;
            const BestArc arc = bestArcOf(item);
            const std::span<const ItemId> tails = arc.tails;
            graph.addArc(item, tails, arc.logWeight, arc.rule);
            open.insert(open.end(), tails.begin(), tails.end());
        }
    }
}

} // namespace chartwright
