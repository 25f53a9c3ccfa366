// Figure 6 of Klein and Manning 2001 as a state machine; the functions have the paper's names.
//
// Where we depart from the paper:
// - The finishing agenda is a binary heap, not a Fibonacci heap. Only a traversal that improves a score pays
//   the logarithm.
// - Left-corner introduction, which the paper only names, is bottom-up introduction of those categories that
//   are left corners of something wanted at the same vertex.
// - When only the best parse is wanted, the parser stops as soon as that is certain, and a traversal that
//   cannot improve its edge, or whose edge the next word cannot continue, is not queued.
#pragma once

#include "engine/deduction/parts/junction.h"
#include "engine/parsers/chart/knuth/binned_order.h"
#include "engine/parsers/chart/knuth/edge_index.h"
#include "engine/parsers/chart/knuth/knuth_run.h"

#include <boost/unordered/unordered_flat_map.hpp>
#include <boost/unordered/unordered_flat_set.hpp>

#include <deque>

namespace chartwright {

template <class Observer>
class KnuthMachine final : public KnuthRun {
public:
    KnuthMachine(std::shared_ptr<const KnuthSetup> setup, Lattice input)
        : KnuthRun(std::move(setup), std::move(input)), table_(record()), ends_(lattice(), scoring()),
          vertices_(lattice().vertexCount()),
          index_(lattice(), automaton().symbolCount(), automaton().stateCount()) {
        queueWords();
    }

    bool advance(std::size_t steps) override {
        return takeSteps(steps, [this] { return stepOnce(); });
    }

private:
    struct Traversal {
        Edge result;
        ItemId left;  ///< the active edge
        ItemId right; ///< the passive one
        RuleId rule;
        double logWeight;
        double logScore;
    };

    // A finished edge in a junction, with its far end and all else that the inner loop needs of it.
    struct Wanting {
        ItemId item;
        Vertex start;
        double logScore;
        KnuthResults::Range results;
    };
    struct Offering {
        ItemId item;
        Vertex end;
        double logScore;
        KnuthResults::Terminals followedBy;
    };

    struct VertexIndex {

        boost::unordered_flat_map<SymbolId, Junction<Wanting, Offering>> junctions;
        /// Categories that are wanted here or, under left-corner, are left corners of such.
        boost::unordered_flat_set<SymbolId> wanted;
        std::vector<SymbolId> terminalsStartingHere;
        KnuthResults::Terminals terminals = KnuthResults::anywhere; ///< the same, as bits
    };

    struct Word {
        std::uint32_t round; ///< the words of one round are introduced together
        Reading reading;
    };

    bool stepOnce() {
        if (!exploration_.empty()) {
            exploration_.steer(table_.wantedMove());
            exploreTraversal(exploration_.take());
            return true;
        }
        const AgendaEntry* const best = finishing_.peek();
        if (stepCount() == 0 || (best == nullptr && nextWord_ < words_.size())) {
            introduceWords();
            return true;
        }
        if (best == nullptr || (!Observer::keepsForest && bestParseIsCertain(best->logScore))) {
            return conclude();
        }
        finishEdge(finishing_.take(table_.wantedMove()));
        return true;
    }

    //  ---------  the input has w from i to j; ε is at every vertex
    //   w[i,j]
    void introduceWords() {
        const bool isFirst = stepCount() == 0;
        table_.step(KnuthStep::introduce, true);
        const std::uint32_t round = nextWord_ < words_.size() ? words_[nextWord_].round : 0;
        for (; nextWord_ < words_.size() && words_[nextWord_].round == round; ++nextWord_) {
            const Reading& word = words_[nextWord_].reading;
            const Outcome edge = discoverEdge({passive(word.word), word.from, word.to});
            const Tails rest =
                word.via ? discoverEdge({passive(word.word), *word.via, word.to}).item : none<ItemId>;
            relaxEdge(edge, table_.derive(edge.item, rest, word.logWeight),
                      table_.offerOf(rest, word.logWeight));
        }
        if (isFirst && setup().strategy != KnuthStrategy::bottomUp) {
            want(setup().goal, Lattice::start);
        }
    }

    void exploreTraversal(const Traversal& traversal) {
        table_.step(KnuthStep::explore, false);
        const Outcome edge = discoverEdge(traversal.result);
        table_.stepIsAbout(edge.item);
        const ArcId arc =
            table_.derive(edge.item, {traversal.left, traversal.right}, traversal.logWeight, traversal.rule);
        relaxEdge(edge, arc, traversal.logScore, {traversal.left, traversal.right});
    }

    /// A new edge gets its score from relaxEdge.
    Outcome discoverEdge(const Edge& wanted) {
        ItemId& item = index_[wanted].item;
        const bool isNew = item == none<ItemId>;
        if (isNew) {
            item = table_.add();
            addEdge(wanted);
            if (Observer::keepsForest && task().isParse(wanted)) {
                for (const double logWeight : ends_.weightsAt(wanted.end)) {
                    table_.goal({item, logWeight});
                }
            }
        }
        return {item, isNew};
    }

    void relaxEdge(Outcome edge, ArcId arc, double logScore, Tails tails = {}) {
        if ((edge.isNew || finishing_.isWaiting(edge.item)) && table_.relax(edge, arc, logScore).isScored) {
            table_[edge.item] = tails;
            finishing_.push(edge.item, logScore);
        }
    }

    void finishEdge(ItemId item) {
        const Edge finished = edge(item);
        doFundamentalRule(item, finished);
        table_.step(KnuthStep::finish, true, item, static_cast<std::uint32_t>(exploration_.size()));
        table_.finish(item);
        doRuleIntroduction(finished);
        if (!Observer::keepsForest && task().isParse(finished)) {
            noteFinishedParse(item);
        }
    }

    //  A → α • X β[i,j]   X[j,k]        A → α • X[i,j]   X[j,k]
    //  -------------------------        -----------------------
    //      A → α X • β[i,k]                     A[i,k]
    void doFundamentalRule(ItemId item, const Edge& finished) {
        const double logScore = table_.logScore(item);
        const auto meet = [this](const Wanting& left, const Offering& right) {
            queueTraversals(left, right);
        };
        if (!isActive(finished.label)) {
            vertices_[finished.start].junctions[symbolOf(finished.label)].offer(
                {item, finished.end, logScore, vertices_[finished.end].terminals}, meet);
            return;
        }
        VertexIndex& vertex = vertices_[finished.end];
        const auto await = [&](const KnuthResults::Way& way) {
            if ((way.beginsWith & vertex.terminals) != 0) {
                vertex.junctions[way.symbol].want({item, finished.start, logScore, way.results}, meet);
            }
        };
        const auto state = stateOf<StateId>(finished.label);
        std::ranges::for_each(setup().results.waysOnCategories(state), await);
        // A state may have a whole lexicon of transitions; only those on words of the input can be taken.
        for (const SymbolId terminal : vertex.terminalsStartingHere) {
            if (const auto* way = setup().results.findWayOnTerminal(state, terminal)) {
                await(*way);
            }
        }
    }

    void queueTraversals(const Wanting& left, const Offering& right) {
        for (const KnuthResults::Result& result : setup().results[left.results]) {
            if (!Observer::keepsForest && (result.needs & right.followedBy) == 0) {
                continue;
            }
            const Edge edge{result.label, left.start, right.end};
            const double logScore = result.logWeight + left.logScore + right.logScore;
            if constexpr (!Observer::keepsForest) {
                EdgeIndex::Cell& cell = index_[edge];
                if (logScore < cell.bar) {
                    continue;
                }
                cell.raiseBar(logScore);
            }
            exploration_.push({edge, left.item, right.item, result.rule, result.logWeight, logScore});
        }
    }

    //      X[i,j]                       A → α • B β[i,j]
    //  --------------  bottom-up        ----------------  top-down
    //  A → • X β[i,i]                     B → • γ[j,j]
    void doRuleIntroduction(const Edge& finished) {
        const KnuthStrategy strategy = setup().strategy;
        if (isActive(finished.label) && strategy != KnuthStrategy::bottomUp) {
            for (const auto& transition : automaton().categoryTransitions(stateOf<StateId>(finished.label))) {
                want(transition.symbol, finished.end);
            }
        }
        if (!isActive(finished.label) && strategy != KnuthStrategy::topDown) {
            VertexIndex& vertex = vertices_[finished.start];
            if (vertex.junctions[symbolOf(finished.label)].offering.size() > 1) {
                return; // the first edge of this category from here did it all
            }
            for (const StateId state : automaton().startingWith(symbolOf(finished.label))) {
                if (strategy == KnuthStrategy::bottomUp || vertex.wanted.contains(automaton()[state].lhs)) {
                    introduceRule(state, finished.start);
                }
            }
        }
    }

    /// Top-down introduces the category's rules. Left-corner admits the category and its left corners, and
    /// catches up on the rules whose first symbol is in the chart already.
    void want(SymbolId category, Vertex at) {
        VertexIndex& vertex = vertices_[at];
        if (!vertex.wanted.insert(category).second) {
            return;
        }
        const auto isFound = [&](SymbolId symbol) {
            const auto junction = vertex.junctions.find(symbol);
            return junction != vertex.junctions.end() && !junction->second.offering.empty();
        };
        for (std::vector<SymbolId> corners{category}; !corners.empty();) {
            const SymbolId corner = corners.back();
            corners.pop_back();
            for (const StateId state : automaton().initialStates(corner)) {
                if (setup().strategy == KnuthStrategy::topDown) {
                    introduceRule(state, at);
                    continue;
                }
                bool begun = std::ranges::any_of(vertex.terminalsStartingHere, [&](SymbolId terminal) {
                    return automaton().findTerminal(state, terminal) != nullptr && isFound(terminal);
                });
                for (const auto& transition : automaton().categoryTransitions(state)) {
                    begun = begun || isFound(transition.symbol);
                    if (vertex.wanted.insert(transition.symbol).second) {
                        corners.push_back(transition.symbol);
                    }
                }
                if (begun) {
                    introduceRule(state, at);
                }
            }
        }
    }

    void introduceRule(StateId state, Vertex at) {
        if (const Outcome edge = discoverEdge({active(state), at, at}); edge.isNew) {
            const double logWeight = automaton()[state].entryLogWeight;
            relaxEdge(edge, table_.derive(edge.item, {}, logWeight), logWeight);
        }
    }

    /// From left to right, a word waits until all that may lie before its end is there: "no internal
    /// insertion" (Definition 6).
    void queueWords() {
        const auto ranks = setup().leftToRight ? lattice().leftToRightRanks()
                                               : std::vector<std::uint32_t>(lattice().vertexCount());
        const auto queue = [&](const Reading& reading) {
            words_.push_back({ranks[reading.to], reading});
            vertices_[reading.from].terminalsStartingHere.push_back(reading.word);
            vertices_[reading.from].terminals |= setup().results.bitOf(reading.word);
        };
        std::ranges::for_each(readings(), queue);
        for (Vertex at = 0; at < lattice().vertexCount(); ++at) {
            if (automaton().hasEmptyRules()) {
                queue({automaton().emptySymbol(), at, at, 0});
            }
            sortDistinct(vertices_[at].terminalsStartingHere);
        }
        std::ranges::stable_sort(words_, {}, &Word::round);
    }

    double logScoreOf(const Goal& goal) const { return table_.logScore(goal.item) + goal.logWeight; }

    void noteFinishedParse(ItemId item) {
        for (const double logWeight : ends_.weightsAt(edge(item).end)) {
            if (!bestGoal_ || logScoreOf({item, logWeight}) > logScoreOf(*bestGoal_)) {
                bestGoal_ = {item, logWeight};
            }
        }
    }

    /// A better parse would have a part on the agenda that is at least as good (Theorem 3).
    bool bestParseIsCertain(double bestWaiting) const {
        return bestGoal_ && (lattice().finals().size() == 1 ||
                             (nextWord_ == words_.size() && bestWaiting <= logScoreOf(*bestGoal_)));
    }

    /// Frees the indices and, if no forest was kept, writes the best derivation into the hypergraph. Says
    /// whether it took one more step.
    bool conclude() {
        vertices_ = std::vector<VertexIndex>();
        index_ = {};
        finishing_ = Agenda<BinnedOrder>();
        nextWord_ = words_.size();
        if (const std::optional<Goal> goal = std::exchange(bestGoal_, std::nullopt)) {
            table_.goal(*goal);
            // The arcs' own weights are gone, so the root's arc carries the whole score.
            writeBestDerivations(table_.graph(), graph().goals(), [&](ItemId item) {
                return BestArc{item == goal->item ? table_.logScore(item) : 0, table_[item]};
            });
        }
        const bool tookStep = followFinalEmptyArcs(ends_, table_);
        table_.clear();
        return tookStep;
    }

    /// With the tails of each edge's best traversal so far. A deque never needs room for two copies.
    ItemTable<Observer, Tails, std::deque> table_;
    InputEnds ends_;
    std::vector<VertexIndex> vertices_;
    EdgeIndex index_;
    Agenda<BinnedOrder> finishing_;
    InferenceQueue<Traversal> exploration_;
    std::vector<Word> words_;
    std::size_t nextWord_ = 0;

    std::optional<Goal> bestGoal_;
};

} // namespace chartwright
