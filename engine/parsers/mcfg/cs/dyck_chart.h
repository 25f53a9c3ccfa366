// The best Dyck word between two states of the bracket automaton intersected with the input: Algorithm 3 of
// Ruprecht and Denkinger 2019, in the CKY-like order of their third refinement and with the beam of their
// sixth.
//
// A state of the intersection is a state of the automaton at a vertex of the input. The Dyck words from A² at
// i to the barred A² at j are the derivations of A²[i,j] in the context-free approximation (Observation 9),
// so the intersection is never written out.
#pragma once

#include "engine/parsers/mcfg/approximation.h"
#include "engine/parsers/mcfg/tuple_chart.h"

#include <deque>
#include <map>

namespace chartwright {

class DyckChart {
public:
    /// A rule of the approximation, or a step towards one, with its one or two children.
    struct Way {
        ItemId left = none<ItemId>;
        ItemId right = none<ItemId>;
        RuleId rule = none<RuleId>;
        double logWeight = 0;
    };

    struct Item {
        SymbolId node;
        Span span;
        double logScore;
        Way best;
    };

    /// The items that `words` has so far become the first ones, with the same ids. The approximation is that
    /// of the ordered rules. A beam of 0 is none. The references must outlive this.
    DyckChart(const Approximation& approximation, const TupleChart& words, IdVector<RuleId, bool> usefulRules,
              std::size_t beam, const Budget& budget);

    /// Finishes one more item, which may be a word: shorter spans first, and within a span the best first.
    std::optional<ItemId> next();

    const Approximation& approximation() const { return *approximation_; }
    const Item& operator[](ItemId item) const { return items_[item]; }
    std::size_t size() const { return items_.size(); }
    bool isUseful(RuleId ordered) const { return useful_[ordered]; }
    /// How many spans had more items than the beam lets through.
    std::size_t spansCut() const { return spansCut_; }

    // Once all items are finished:

    std::vector<Goal> goals() const;
    std::vector<Way> waysTo(ItemId item) const;

private:
    struct Entry {
        SymbolId node;
        ItemId item;
        double logScore;
    };

    struct Cell {
        Span span;
        std::vector<ItemId> words;
        std::vector<Entry> finished;
        boost::unordered_flat_map<SymbolId, ItemId> byNode;
        std::size_t components = 0;
        bool isScheduled = false;
    };

    struct Offer {
        double logScore;
        Cell* cell;
        SymbolId node;
        Way way;
        ItemId word = none<ItemId>;
    };

    Cell& cellAt(Span span);
    const Cell* findCell(Span span) const;
    void schedule(Cell& cell);
    void open(Cell& cell);
    void combineWithinRound(const Entry& entry, Cell& cell);
    void offer(const Offer& offer);
    bool isBeyondBeam(const Offer& offer);
    bool mayApply(RuleId rule) const { return rule == none<RuleId> || usefulParts_[rule] != 0; }

    const Approximation* approximation_;
    const FactoredRules* rules_;
    const TupleChart* words_;
    const Budget* budget_;
    IdVector<RuleId, bool> useful_;
    IdVector<RuleId, char> usefulParts_;
    std::size_t beam_;
    std::size_t spansCut_ = 0;
    std::vector<std::uint32_t> ranks_;
    /// For each vertex, the best weight of stopping there; nothing if one cannot.
    std::vector<std::optional<double>> endings_;

    IdVector<ItemId, Item> items_;
    std::deque<Cell> cells_;
    boost::unordered_flat_map<std::uint64_t, Cell*> cellsBySpan_;
    /// Only cells that have an item.
    std::vector<std::vector<const Cell*>> startingAt_;
    std::vector<std::vector<const Cell*>> endingAt_;
    /// A round takes the cells whose ends have the same ranks. In a sentence that is one cell.
    std::map<std::pair<std::uint32_t, std::uint32_t>, std::vector<Cell*>> rounds_;
    std::vector<Offer> offers_; ///< a heap
    bool roundIsOneCell_ = false;

    // By node; for the cell that is being opened.
    IdVector<SymbolId, const Entry*> rightEntries_;
    IdVector<SymbolId, std::uint32_t> offerPlaces_;
    /// By node, the cell that was last offered it and the best score offered there.
    IdVector<SymbolId, std::pair<const Cell*, double>> lastOffers_;
};

} // namespace chartwright
