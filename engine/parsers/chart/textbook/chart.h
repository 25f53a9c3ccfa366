// The finished items of a textbook chart parser, and the deductions that they have made possible.
#pragma once

#include "engine/deduction/parts/junction.h"
#include "engine/parsers/chart/textbook/deduction_run.h"

#include <boost/unordered/unordered_flat_map.hpp>

namespace chartwright {

class Chart;

/// A parsing strategy. All have Scan and Complete; they differ in when a rule enters the chart. A schema must
/// introduce a rule at one place only once.
class Schema {
public:
    virtual ~Schema() = default;

    /// True if words go through the agenda. Otherwise they are in the chart before the start.
    virtual bool selectsWords() const { return false; }
    /// Queues what needs no premise. It is called again, before any item is selected, until it returns false.
    virtual bool start(Chart& chart) = 0;
    /// An item in the chart wants the category to start at this vertex or, if `onLeft`, to end there.
    virtual void wanted(Chart& /*chart*/, SymbolId /*category*/, Vertex /*at*/, bool /*onLeft*/,
                        ItemId /*by*/) {}
    /// A constituent, or a selected word, has entered the chart.
    virtual void found(Chart& /*chart*/, ItemId /*item*/) {}
};

class Chart {
public:
    struct Deduction {
        ChartStep kind;
        /// True if it is taken in one step with the deduction before it.
        bool joins;
        Edge result;
        ItemId left;
        ItemId right;
        ItemId reason;
        double logWeight;
    };

    explicit Chart(DeductionRun& run) : run_(&run), vertices_(run.lattice().vertexCount()) {}

    const DeductionRun& run() const { return *run_; }
    const DottedRules& rules() const { return run_->rules(); }

    /// A word that is in the input, whether or not it has entered the chart yet.
    void announceWord(ItemId word);
    bool hasWordAt(SymbolId word, Vertex at) const {
        return vertices_[at].junctions.contains(keyOf(word, false));
    }
    /// These queue the Scan and Complete steps that the item takes part in.
    void addPassive(ItemId item);
    void addActive(ItemId item);
    /// The words and constituents in the chart that start at a vertex.
    std::span<const ItemId> foundAt(Vertex vertex) const { return vertices_[vertex].found; }

    /// Queues A → • α[at,at]. The reason is the item that calls for it, or none.
    void seed(const Introduction& how, RuleId rule, Vertex at, ItemId reason);
    /// Queues the rule with its anchor recognised.
    void seedFrom(const Introduction& how, RuleId rule, ItemId anchor, ItemId reason);

    InferenceQueue<Deduction>& due() { return due_; }
    void clear();

private:
    struct VertexIndex {
        boost::unordered_flat_map<std::uint64_t, Junction<>> junctions;
        std::vector<ItemId> found;
    };

    static std::uint64_t keyOf(SymbolId symbol, bool onLeft) {
        return pairKey(onLeft ? 1 : 0, indexOf(symbol));
    }
    void combine(ItemId wanting, ItemId offering, bool onLeft);

    DeductionRun* run_;
    std::vector<VertexIndex> vertices_;
    InferenceQueue<Deduction> due_;
};

} // namespace chartwright
