// Exact, best-first deduction over tuples of spans (Knuth 1977; Nederhof 2003).
//
// With a guide it is A*: an item's priority is the guide's bound on the parses that contain it, and what no
// parse contains is never discovered. That bound belongs to a derivation rather than to its item, so a
// finished item may yet improve; it then goes back on the agenda. If only the best parses are wanted, items
// below a floor are not discovered either, and the floor sinks until those parses lie above it.
#pragma once

#include "engine/deduction/parts/agenda.h"
#include "engine/parsers/mcfg/exact/guide.h"
#include "engine/parsers/mcfg/exact/mcfg_setup.h"
#include "engine/parsers/mcfg/tuple_chart.h"

namespace chartwright {

class TupleSearch {
public:
    /// Goes on from the items that the chart has. It finds the `wanted` best parses, or all for 0. The
    /// arguments must outlive it.
    TupleSearch(const McfgSetup& setup, TupleChart& chart, std::size_t wanted, const Budget& budget);

    /// Returns false if there was nothing left to do.
    bool step();
    bool isGuided() const { return guide_.has_value(); }

private:
    struct Application {
        const TupleRule* rule;
        std::array<ItemId, 2> children;

        std::span<const ItemId> tails() const { return {children.data(), rule->children.size()}; }
    };

    struct Status {
        double context = 0; ///< no parse has a better context for the item
        bool isFiled = false;
    };

    void enqueue(ItemId item, double bound);
    void finish(ItemId item);
    void consider(const Application& application);
    void apply(const Application& application);
    double boundOf(const Application& application) const;
    bool isHopeless(const JoinIndex::Join& join, ItemId item);
    bool isTurnedAway(double bound);
    void measureParses();
    bool widen();

    const JoinIndex* joins_;
    TupleChart* chart_;
    const Budget* budget_;
    std::size_t wanted_;
    std::optional<Guide> guide_;

    Agenda<BestFirst> agenda_;
    IdVector<ItemId, Status> status_;
    boost::unordered_flat_map<std::uint64_t, std::vector<ItemId>> filed_; ///< by anchor and vertex
    std::vector<char> isAnchorUsed_;
    InferenceQueue<Application> applications_;
    Spans spans_;

    /// The score of the last of the wanted parses, once there are so many.
    std::optional<double> enough_;
    std::size_t arcsMeasured_ = 0;
    double floor_ = -infinity;
    double bestBelowFloor_ = -infinity;
};

} // namespace chartwright
