// The item table of the context-free parsers that keep the whole forest. It finds an edge by hashing.
#pragma once

#include "engine/deduction/algorithm.h"
#include "engine/parsers/chart/edge_run.h"

namespace chartwright {

/// It reports items, arcs, scores and goals. Steps and finishing are the parser's to report.
template <class Observer>
class EdgeTable : public ItemTable<Observer> {
    static_assert(Observer::keepsForest, "the best parse is read from the forest");

public:
    explicit EdgeTable(EdgeRun& run)
        : ItemTable<Observer>(run.record()), run_(&run), endingAt_(run.lattice().vertexCount()),
          ends_(run.lattice(), run.scoring()) {}

    Outcome discoverEdge(const Edge& edge) {
        const Outcome outcome = this->intern(endingAt_[edge.end], pairKey(edge.start, indexOf(edge.label)));
        if (outcome.isNew) {
            run_->addEdge(edge);
            if (run_->task().isParse(edge)) {
                for (const double logWeight : ends_.weightsAt(edge.end)) {
                    this->goal({outcome.item, logWeight});
                }
            }
        }
        return outcome;
    }

    /// One more way to the edge.
    Outcome deriveEdge(const Edge& edge, Tails tails, double logWeight, RuleId rule = none<RuleId>) {
        return this->addArc(discoverEdge(edge), tails, logWeight, rule);
    }

    //  ---------  the input has w from i to j          w[j,k]
    //   w[i,j]                                        --------  an empty arc leads from i to j
    //                                                  w[i,k]
    Outcome read(const Reading& word) {
        const ItemId rest =
            word.via ? discoverEdge({passive(word.word), *word.via, word.to}).item : none<ItemId>;
        return deriveEdge({passive(word.word), word.from, word.to}, rest, word.logWeight);
    }

    /// To be called when nothing else is left to do. Frees the index, and says whether it took one more step.
    bool conclude() {
        endingAt_ = decltype(endingAt_)();
        return run_->followFinalEmptyArcs(ends_, *this);
    }

private:
    EdgeRun* run_;
    std::vector<boost::unordered_flat_map<std::uint64_t, ItemId>> endingAt_; ///< by start and label
    InputEnds ends_;
};

/// Starts a `Machine<Observer>` from the setup and the lattice. It keeps the forest even if only the best
/// parse is wanted.
template <template <class> class Machine, class Setup>
std::shared_ptr<const Parser> makeMachineParser(const std::shared_ptr<Setup>& setup) {
    return parserOf([setup](const Input& input, Keep keep) -> std::unique_ptr<Run> {
        if (keep == Keep::trace) {
            return std::make_unique<Machine<Observer<Keep::trace>>>(setup, input.toLattice());
        }
        return std::make_unique<Machine<Observer<Keep::forest>>>(setup, input.toLattice());
    });
}

} // namespace chartwright
