// The edges that a parser has discovered, each once, with the score of the best way to it so far.
#pragma once

#include "engine/core/semiring.h"
#include "engine/deduction/algorithm.h"
#include "engine/parsers/chart/edge_run.h"

#include <boost/unordered/unordered_flat_map.hpp>

namespace chartwright {

/// It reports items, arcs, scores and goals to the observer. Steps and finishing are the parser's to report.
template <class Observer>
class EdgeTable {
    static_assert(Observer::keepsForest, "the best parse is read from the forest");

public:
    struct Outcome {
        ItemId item;
        bool isNew;
        /// True if this is the item's first score, or a better one.
        bool isScored;
    };

    explicit EdgeTable(EdgeRun& run)
        : run_(&run), observer_(run.record()), endingAt_(run.lattice().vertexCount()),
          finals_(finalWeightsOf(run.lattice(), run.scoring())) {}

    Observer& observer() { return observer_; }
    double logScore(ItemId item) const { return scores_[item]; }

    /// The edge's item, and whether it was undiscovered.
    std::pair<ItemId, bool> discover(const Edge& edge) {
        const auto [entry, isNew] = endingAt_[edge.end].try_emplace(pairKey(edge.start, indexOf(edge.label)));
        if (isNew) {
            entry->second = observer_.discover();
            run_->addEdge(edge);
            scores_.add(-infinity);
            if (edge.label == passive(run_->task().goal) && edge.start == Lattice::start) {
                for (const double logWeight : finals_[VertexId{edge.end}]) {
                    observer_.goal({entry->second, logWeight});
                }
            }
        }
        return {entry->second, isNew};
    }

    /// One more way to the edge. It has up to two tails; those that it lacks are none<ItemId>.
    Outcome derive(const Edge& edge, ItemId left, ItemId right, double logWeight,
                   RuleId rule = none<RuleId>) {
        std::array<ItemId, 2> tails{};
        std::size_t count = 0;
        double offer = logWeight;
        for (const ItemId tail : {left, right}) {
            if (tail != none<ItemId>) {
                tails[count++] = tail;
                offer += scores_[tail];
            }
        }
        const auto [item, isNew] = discover(edge);
        const ArcId arc = observer_.derive(item, std::span(tails.data(), count), logWeight, rule);
        const bool isScored = isNew || offer > scores_[item];
        if (isScored) {
            scores_[item] = offer;
            observer_.score(item, arc, offer);
        }
        return {item, isNew, isScored};
    }

    //  ---------  the input has w from i to j          w[j,k]
    //   w[i,j]                                        --------  an empty arc leads from i to j
    //                                                  w[i,k]
    Outcome read(const Reading& word) {
        const ItemId rest =
            word.via ? discover({passive(word.word), *word.via, word.to}).first : none<ItemId>;
        return derive({passive(word.word), word.from, word.to}, rest, none<ItemId>, word.logWeight);
    }

    /// To be called when nothing else is left to do. Frees the index, and says whether it took one more step.
    bool conclude() {
        endingAt_ = decltype(endingAt_)();
        return run_->followTrails(observer_);
    }

private:
    EdgeRun* run_;
    Observer observer_;
    std::vector<boost::unordered_flat_map<std::uint64_t, ItemId>> endingAt_; ///< by start and label
    Groups<VertexId, double> finals_;
    IdVector<ItemId, double> scores_;
};

/// Starts a `Machine<Observer>` from the setup and the lattice. It keeps the forest even if only the best
/// parse is wanted.
template <template <class> class Machine, class Setup>
class MachineParser final : public Parser {
public:
    explicit MachineParser(std::shared_ptr<const Setup> setup) : setup_(std::move(setup)) {}

    std::unique_ptr<Run> start(const Input& input, Keep keep) const override {
        if (keep == Keep::trace) {
            return std::make_unique<Machine<Observer<Keep::trace>>>(setup_, input.toLattice());
        }
        return std::make_unique<Machine<Observer<Keep::forest>>>(setup_, input.toLattice());
    }

private:
    std::shared_ptr<const Setup> setup_;
};

template <template <class> class Machine, class Setup>
std::shared_ptr<const Parser> makeMachineParser(std::shared_ptr<Setup> setup) {
    return std::make_shared<MachineParser<Machine, Setup>>(std::move(setup));
}

} // namespace chartwright
