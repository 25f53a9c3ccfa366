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

#include "engine/parsers/chart/knuth/edge_index.h"
#include "engine/parsers/chart/knuth/finishing_agenda.h"
#include "engine/parsers/chart/knuth/knuth_run.h"

#include <boost/unordered/unordered_flat_map.hpp>
#include <boost/unordered/unordered_flat_set.hpp>

#include <deque>

namespace chartwright {

template <OrderedSemiring W, class Observer>
class KnuthMachine final : public KnuthRun {
public:
    KnuthMachine(std::shared_ptr<const KnuthSetup> setup, Lattice input)
        : KnuthRun(std::move(setup), std::move(input)), observer_(record()),
          vertices_(lattice().vertexCount()),
          index_(lattice(), automaton().symbolCount(), automaton().stateCount()) {
        queueWords();
        for (const Lattice::Final& final : lattice().finals()) {
            vertices_[final.vertex].finalLogWeights.push_back(this->setup().latticeWeight(final.logWeight));
        }
    }

    bool advance(std::size_t steps) override {
        return takeSteps(steps, [this] { return stepOnce(); });
    }

private:
    struct Status {
        W score;
        /// The tails of the best traversal so far.
        ItemId active;
        ItemId passive;
    };

    struct Traversal {
        Edge result;
        ItemId active;
        ItemId passive;
        RuleId rule;
        W weight;
        W score;
    };

    /// The finished edges that can meet at one vertex over one symbol, each with its far end.
    struct Junction {
        struct Wanting {
            ItemId item;
            Vertex start;
            W score;
            KnuthResults::Range results;
        };
        struct Offering {
            ItemId item;
            Vertex end;
            W score;
            KnuthResults::Terminals followedBy;
        };
        std::vector<Wanting> wanting;
        std::vector<Offering> offering;
    };

    struct VertexIndex {

        boost::unordered_flat_map<SymbolId, Junction> junctions;
        /// Categories that are wanted here or, under left-corner, are left corners of such.
        boost::unordered_flat_set<SymbolId> wanted;
        std::vector<SymbolId> terminalsStartingHere;
        KnuthResults::Terminals terminals = KnuthResults::anywhere; ///< the same, as bits
        std::vector<double> finalLogWeights;
    };

    struct Word {
        std::uint32_t round; ///< the words of one round are introduced together
        Reading reading;
    };

    bool stepOnce() {
        if (nextTraversal_ < exploration_.size()) {
            bringWantedTraversalForward();
            exploreTraversal(exploration_[nextTraversal_++]);
            return true;
        }
        const auto* const best = finishing_.best([this](ItemId item) { return finished_[item]; });
        if (stepCount() == 0 || (best == nullptr && nextWord_ < words_.size())) {
            introduceWords();
            return true;
        }
        if (best == nullptr || (!Observer::keepsForest && bestParseIsCertain(best->score))) {
            conclude();
            return followTrails(observer_);
        }
        const ItemId wanted = observer_.wantedItem();
        finishEdge(wanted == none<ItemId> ? best->item : wanted);
        return true;
    }

    void bringWantedTraversalForward() {
        if (const Move* move = observer_.wantedMove()) {
            bringForward(std::span(exploration_).subspan(nextTraversal_),
                         [&](const Traversal& each) { return move->joins(each.active, each.passive); });
        }
    }

    //  ---------  the input has w from i to j; ε is at every vertex
    //   w[i,j]
    void introduceWords() {
        const bool isFirst = stepCount() == 0;
        observer_.step(KnuthStep::introduce, true);
        const std::uint32_t round = nextWord_ < words_.size() ? words_[nextWord_].round : 0;
        for (; nextWord_ < words_.size() && words_[nextWord_].round == round; ++nextWord_) {
            const Reading& word = words_[nextWord_].reading;
            const ItemId item = discoverEdge({passive(word.word), word.from, word.to}).first;
            const W weight = W::fromLog(word.logWeight);
            if (word.via) {
                const ItemId rest = discoverEdge({passive(word.word), *word.via, word.to}).first;
                relaxEdge(item, observer_.derive(item, {rest}, word.logWeight),
                          {weight * status_[indexOf(rest)].score, none<ItemId>, none<ItemId>});
            } else {
                relaxEdge(item, observer_.derive(item, {}, word.logWeight),
                          {weight, none<ItemId>, none<ItemId>});
            }
        }
        if (isFirst && setup().strategy != KnuthStrategy::bottomUp) {
            want(setup().goal, Lattice::start);
        }
    }

    void exploreTraversal(const Traversal& traversal) {
        observer_.step(KnuthStep::explore, false);
        const ItemId item = discoverEdge(traversal.result).first;
        observer_.stepIsAbout(item);
        const ArcId arc = observer_.derive(item, {traversal.active, traversal.passive},
                                           traversal.weight.log(), traversal.rule);
        relaxEdge(item, arc, {traversal.score, traversal.active, traversal.passive});
    }

    /// The edge's item, and whether it was undiscovered. A new item gets its status from relaxEdge.
    std::pair<ItemId, bool> discoverEdge(const Edge& wanted) {
        ItemId& item = index_[wanted].item;
        const bool isNew = item == none<ItemId>;
        if (isNew) {
            item = observer_.discover();
            addEdge(wanted);
            finished_.add(false);
            if (wanted.label == passive(setup().goal) && wanted.start == Lattice::start) {
                for (const double logWeight : vertices_[wanted.end].finalLogWeights) {
                    goals_.push_back({item, logWeight});
                    if constexpr (Observer::keepsForest) {
                        observer_.goal(goals_.back());
                    }
                }
            }
        }
        return {item, isNew};
    }

    void relaxEdge(ItemId item, ArcId arc, const Status& offer) {
        if (indexOf(item) == status_.size()) {
            status_.push_back(offer);
        } else if (!finished_[item] && offer.score.betterThan(status_[indexOf(item)].score)) {
            status_[indexOf(item)] = offer;
        } else {
            return;
        }
        finishing_.push(item, offer.score);
        observer_.score(item, arc, offer.score.log());
    }

    void finishEdge(ItemId item) {
        finished_[item] = true;
        exploration_.clear();
        nextTraversal_ = 0;
        const Edge finished = edge(item);
        doFundamentalRule(item, finished);
        observer_.step(KnuthStep::finish, true, item, static_cast<std::uint32_t>(exploration_.size()));
        observer_.finish(item);
        doRuleIntroduction(finished);
        if constexpr (!Observer::keepsForest) {
            if (finished.label == passive(setup().goal) && finished.start == Lattice::start) {
                noteFinishedGoal(item);
            }
        }
    }

    //  A → α • X β[i,j]   X[j,k]        A → α • X[i,j]   X[j,k]
    //  -------------------------        -----------------------
    //      A → α X • β[i,k]                     A[i,k]
    void doFundamentalRule(ItemId item, const Edge& finished) {
        const W score = status_[indexOf(item)].score;
        if (!isActive(finished.label)) {
            Junction& junction = vertices_[finished.start].junctions[symbolOf(finished.label)];
            junction.offering.push_back({item, finished.end, score, vertices_[finished.end].terminals});
            for (const auto& wanting : junction.wanting) {
                queueTraversals(wanting, junction.offering.back());
            }
            return;
        }
        VertexIndex& vertex = vertices_[finished.end];
        const auto await = [&](const KnuthResults::Way& way) {
            if ((way.beginsWith & vertex.terminals) == 0) {
                return;
            }
            Junction& junction = vertex.junctions[way.symbol];
            junction.wanting.push_back({item, finished.start, score, way.results});
            for (const auto& offering : junction.offering) {
                queueTraversals(junction.wanting.back(), offering);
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

    void queueTraversals(const Junction::Wanting& left, const Junction::Offering& right) {
        for (const KnuthResults::Result& result : setup().results[left.results]) {
            if (!Observer::keepsForest && (result.needs & right.followedBy) == 0) {
                continue;
            }
            const Edge edge{result.label, left.start, right.end};
            const W weight = W::fromLog(result.logWeight);
            const W score = weight * left.score * right.score;
            if constexpr (!Observer::keepsForest) {
                EdgeIndex::Cell& cell = index_[edge];
                if (score.log() < cell.bar) {
                    continue;
                }
                cell.raiseBar(score.log());
            }
            exploration_.push_back({edge, left.item, right.item, result.rule, weight, score});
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
        if (const auto [item, isNew] = discoverEdge({active(state), at, at}); isNew) {
            const double logWeight = automaton()[state].entryLogWeight;
            relaxEdge(item, observer_.derive(item, {}, logWeight),
                      {W::fromLog(logWeight), none<ItemId>, none<ItemId>});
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
            auto& terminals = vertices_[at].terminalsStartingHere;
            sortDistinct(terminals);
        }
        std::ranges::stable_sort(words_, {}, &Word::round);
    }

    W scoreOf(const Goal& goal) const {
        return status_[indexOf(goal.item)].score * W::fromLog(goal.logWeight);
    }

    void noteFinishedGoal(ItemId item) {
        for (const Goal& goal : goals_) {
            if (goal.item == item && (!bestGoal_ || scoreOf(goal).betterThan(scoreOf(*bestGoal_)))) {
                bestGoal_ = goal;
            }
        }
    }

    /// A better parse would have a part on the agenda that is at least as good (Theorem 3).
    bool bestParseIsCertain(W bestWaiting) const {
        return bestGoal_ && (lattice().finals().size() == 1 ||
                             (nextWord_ == words_.size() && !bestWaiting.betterThan(scoreOf(*bestGoal_))));
    }

    /// Frees the indices and, if no forest was kept, writes the best derivation into the hypergraph.
    void conclude() {
        vertices_ = std::vector<VertexIndex>();
        index_ = {};
        finishing_ = {};
        nextWord_ = words_.size();
        if (bestGoal_) {
            observer_.goal(*bestGoal_);
            boost::unordered_flat_set<ItemId> written;
            for (std::vector<ItemId> stack{bestGoal_->item}; !stack.empty();) {
                const ItemId item = stack.back();
                stack.pop_back();
                if (!written.insert(item).second) {
                    continue;
                }
                const Status& status = status_[indexOf(item)];
                const std::array both{status.active, status.passive};
                const std::span tails(both.data(), status.active == none<ItemId> ? 0 : 2);
                // The arcs' own weights are gone, so the root's arc carries the whole score.
                observer_.graph().addArc(item, tails, item == bestGoal_->item ? status.score.log() : 0);
                stack.insert(stack.end(), tails.begin(), tails.end());
            }
            bestGoal_.reset();
        }
        status_ = std::deque<Status>();
    }

    Observer observer_;
    std::vector<VertexIndex> vertices_;
    EdgeIndex index_;
    std::deque<Status> status_; ///< by item; a deque never needs room for two copies
    IdVector<ItemId, bool> finished_;

    FinishingAgenda<W> finishing_;
    std::vector<Traversal> exploration_;
    std::size_t nextTraversal_ = 0;
    std::vector<Word> words_;
    std::size_t nextWord_ = 0;

    std::vector<Goal> goals_;
    std::optional<Goal> bestGoal_;
};

} // namespace chartwright
