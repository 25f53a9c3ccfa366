// Algorithm 2 of Hanneforth 2011 as a state machine.
//
// Where we depart from the paper:
// - A constituent is indexed by both its states. With the end state alone, the result grammar over-generates.
// - Reductions go down the stack one link at a time, and what they have popped is remembered as an item (the
//   memoisation of Kipps 1991). Paths that reach the same state of a rule trie at the same vertex go on as
//   one, whichever nodes they came through, so the time is cubic however long the rules are.
// - A new link takes up all the reductions that have ever reached its upper end. Putting only that node back
//   on the queue would miss those that began further up, as they do with empty rules and with cycles in the
//   input.
// - The input may be nondeterministic and weighted, and it is read from left to right: at each vertex all
//   reductions, the shortest first, and then the shifts. On a sentence that is Tomita's algorithm.
#include "engine/parsers/glr/glr.h"

#include "engine/parsers/chart/edge_table.h"
#include "engine/parsers/glr/glr_run.h"

#include <boost/unordered/unordered_flat_set.hpp>

#include <deque>
#include <queue>

namespace chartwright {
namespace {

template <class Observer>
class GlrMachine final : public GlrRun {
public:
    GlrMachine(std::shared_ptr<const GlrSetup> setup, Lattice input)
        : GlrRun(std::move(setup), std::move(input), Observer::keepsTrace), table_(*this), words_(readings()),
          ranks_(lattice().leftToRightRanks()), vertices_(lattice().vertexCount()),
          lastPushOfTrieState_(tries().stateCount()) {
        noteNextWords(words_);
    }

    bool advance(std::size_t steps) override {
        return takeSteps(steps, [this] { return stepOnce(); });
    }

private:
    /// A reduction is to go down the links of `item`, having popped `rest` or nothing.
    struct Pop {
        std::uint64_t span; ///< the rank of the end, and then that of the start from the right
        double logScore;
        std::uint32_t number;
        Edge result;
        ItemId item;
        ItemId rest;
        RuleId rule;

        /// True if this one comes later.
        bool operator<(const Pop& other) const {
            return std::tuple(other.span, logScore, other.number) < std::tuple(span, other.logScore, number);
        }
    };

    /// At the nodes of one vertex whose kernel has one trie state: the items on their links down, and the
    /// reductions that have arrived from above.
    struct Junction {
        std::vector<ItemId> items;
        std::vector<ItemId> rests;
    };

    struct VertexIndex {
        boost::unordered_flat_map<StateId, Junction> junctions;
        /// The items from here that have been pushed on the nodes so far, and that a new node must get too.
        std::vector<Stack::Push> pushed;
        boost::unordered_flat_set<SymbolId> emptied;
    };

    bool stepOnce() {
        if (stepCount() == 0) {
            start();
            return true;
        }
        while (!late_.empty()) {
            const Stack::Push earlier = late_.front();
            late_.pop_front();
            if (pushAgain(earlier)) {
                return true;
            }
        }
        const bool hasShift = nextShift_ < shifts_.size();
        if (!pops_.empty() &&
            (!hasShift || ranks_[pops_.top().result.end] <= ranks_[edge(shifts_[nextShift_]).start])) {
            const Pop next = pops_.top();
            pops_.pop();
            pop(next);
        } else if (hasShift) {
            const ItemId word = shifts_[nextShift_++];
            table_.observer().step(GlrStep::shift, true, word);
            table_.observer().finish(word);
            push(word, 0);
        } else {
            vertices_ = std::vector<VertexIndex>();
            return table_.conclude();
        }
        return true;
    }

    void start() {
        table_.observer().step(GlrStep::start, true);
        for (const Reading& word : std::exchange(words_, {})) {
            if (const auto outcome = table_.read(word); outcome.isNew) {
                shifts_.push_back(outcome.item);
            }
        }
        // The words within a cycle come before those that leave it.
        std::ranges::stable_sort(shifts_, {}, [this](ItemId word) {
            return pairKey(ranks_[edge(word).start], ranks_[edge(word).end]);
        });
        addNode(LrAutomaton::start, Lattice::start);
    }

    void addNode(LrState state, Vertex at) {
        if (!growingStack().addNode({state, at, static_cast<StepNo>(stepCount())}).second) {
            return;
        }
        VertexIndex& vertex = vertices_[at];
        late_.insert(late_.end(), vertex.pushed.begin(), vertex.pushed.end());
        vertex.pushed.clear();
        for (const SymbolId category : automaton().emptyCategories(state)) {
            if (vertex.emptied.insert(category).second && mayReduce(category, at)) {
                const StateId end =
                    tries().find(tries().initialStates(category)[0], tries().emptySymbol())->target;
                for (const auto& acceptance : tries()[end].acceptances) {
                    queue({passive(category), at, at}, none<ItemId>, none<ItemId>, acceptance.rule);
                }
            }
        }
    }

    //  ⟨p,i⟩   X[i,j]
    //  --------------------  shift, or goto after a reduction
    //  ⟨p,i⟩ ← ⟨δ(p,X),j⟩
    void push(ItemId item, std::uint32_t firstNode) {
        const Edge pushed = edge(item);
        const auto nodes = stack().nodesAt(pushed.start);
        const Stack::Push record{item, firstNode, static_cast<std::uint32_t>(nodes.size()),
                                 static_cast<StepNo>(stepCount())};
        const std::size_t number = stack().pushes().size() + 1;
        std::size_t links = 0;
        targets_.clear();
        for (const StackNodeId lower : nodes.subspan(firstNode)) {
            const LrState target = growingAutomaton().go(stack()[lower].state, symbolOf(pushed.label));
            if (target != none<LrState>) {
                ++links;
                lastPushOfLrState_.resize(automaton().stateCount());
                if (std::exchange(lastPushOfLrState_[target], number) != number) {
                    targets_.push_back(target);
                }
            }
        }
        growingStack().addPush(record, links);
        vertices_[pushed.start].pushed.push_back(record);
        for (const LrState target : targets_) {
            addNode(target, pushed.end);
            for (const StateId state : automaton().kernel(target)) {
                if (std::exchange(lastPushOfTrieState_[state], number) != number) {
                    addLink(state, item, firstNode > 0);
                }
            }
        }
    }

    /// Takes a step, and says so, if one of the nodes that came after the earlier push can take its item.
    bool pushAgain(Stack::Push earlier) {
        const Edge pushed = edge(earlier.item);
        const auto nodes = stack().nodesAt(pushed.start);
        const bool isTaken = std::ranges::any_of(nodes.subspan(earlier.last), [&](StackNodeId node) {
            return growingAutomaton().go(stack()[node].state, symbolOf(pushed.label)) != none<LrState>;
        });
        if (isTaken) {
            table_.observer().step(cfg().isWord(symbolOf(pushed.label)) ? GlrStep::shift : GlrStep::go, true,
                                   earlier.item);
            push(earlier.item, earlier.last);
        } else {
            earlier.last = static_cast<std::uint32_t>(nodes.size());
            vertices_[pushed.start].pushed.push_back(earlier);
        }
        return isTaken;
    }

    /// The item now lies below a node with this trie state: reductions may begin there, or pass through.
    void addLink(StateId state, ItemId item, bool mayBeKnown) {
        const Vertex at = edge(item).end;
        Junction& junction = vertices_[at].junctions[state];
        if (mayBeKnown && std::ranges::find(junction.items, item) != junction.items.end()) {
            return;
        }
        junction.items.push_back(item);
        if (!tries()[state].acceptances.empty() && mayReduce(tries()[state].lhs, at)) {
            for (const auto& acceptance : tries()[state].acceptances) {
                queue({labelBelow(state), edge(item).start, at}, item, none<ItemId>, acceptance.rule);
            }
        }
        for (const ItemId rest : junction.rests) {
            queue({labelBelow(state), edge(item).start, edge(rest).end}, item, rest, none<RuleId>);
        }
    }

    /// What a reduction has once it pops the symbol that led to the state.
    Label labelBelow(StateId state) const {
        return tries()[state].dot == 1 ? passive(tries()[state].lhs) : active(parentOf(state));
    }

    double weightOf(RuleId rule) const { return rule == none<RuleId> ? 0 : task().ruleWeight(rule); }

    void queue(const Edge& result, ItemId item, ItemId rest, RuleId rule) {
        const auto scoreOf = [this](ItemId tail) { return tail == none<ItemId> ? 0 : table_.logScore(tail); };
        pops_.push({pairKey(ranks_[result.end], ~ranks_[result.start]),
                    weightOf(rule) + scoreOf(item) + scoreOf(rest), popCount_++, result, item, rest, rule});
    }

    //  X[i,j]   A → α X • β •[j,k]              X[i,j]   A → X • β •[j,k]
    //  ---------------------------  pop         -------------------------  reduce
    //      A → α • X β •[i,k]                             A[i,k]
    void pop(const Pop& next) {
        const bool isLast = !isActive(next.result.label);
        table_.observer().step(isLast ? GlrStep::reduce : GlrStep::pop, isLast);
        const auto outcome = table_.derive(next.result, next.item, next.rest, weightOf(next.rule), next.rule);
        table_.observer().stepIsAbout(outcome.item);
        if (!outcome.isNew) {
            return;
        }
        table_.observer().finish(outcome.item);
        if (isLast) {
            push(outcome.item, 0);
            return;
        }
        const auto state = stateOf<StateId>(next.result.label);
        Junction& junction = vertices_[next.result.start].junctions[state];
        junction.rests.push_back(outcome.item);
        for (const ItemId item : junction.items) {
            queue({labelBelow(state), edge(item).start, next.result.end}, item, outcome.item, none<RuleId>);
        }
    }

    EdgeTable<Observer> table_;
    std::vector<Reading> words_;
    std::vector<std::uint32_t> ranks_;
    std::vector<VertexIndex> vertices_;

    std::vector<ItemId> shifts_;
    std::size_t nextShift_ = 0;
    std::priority_queue<Pop> pops_;
    std::uint32_t popCount_ = 0;
    /// Pushes that have missed a node.
    std::deque<Stack::Push> late_;

    // With these, one push meets each state only once.
    std::vector<LrState> targets_;
    IdVector<LrState, std::size_t> lastPushOfLrState_;
    IdVector<StateId, std::size_t> lastPushOfTrieState_;
};

} // namespace

Algorithm glrAlgorithm() {
    return {.name = "glr",
            .title = "Generalised LR",
            .summary = "Tomita's parser with a graph-structured stack, as Hanneforth extends it to automata",
            .formalisms = {Formalism::contextFree},
            .options =
                {{"table",
                  "Table",
                  "LR(0) reduces whatever comes next; SLR(1) only before a word that can follow the category",
                  OptionType::choice,
                  "lr0",
                  {"lr0", "slr1"}},
                 scoreOption,
                 startOption},
            .views = {"gss", "lr-automaton", "chart", "table", "hypergraph", "forest", "lr-table", "tree",
                      "forest-grammar", "lattice", "step", "inspector"},
            .inferences =
                {{"shift", {"node ⟨p,i⟩", "a[i,j]"}, "link from ⟨δ(p,a),j⟩ to ⟨p,i⟩", ""},
                 {"pop", {"X[i,j]"}, "A → α • X •[i,j]", "a node on X[i,j] reduces by A → α X"},
                 {"pop",
                  {"X[i,j]", "A → α X • β •[j,k]"},
                  "A → α • X β •[i,k]",
                  "X[i,j] is on the next link down"},
                 {"reduce", {"X[i,j]", "A → X • β •[j,k]"}, "A[i,k]", "X[i,j] is on the next link down"},
                 {"goto", {"node ⟨p,i⟩", "A[i,j]"}, "link from ⟨δ(p,A),j⟩ to ⟨p,i⟩", ""}},
            .makeParser = [](const std::shared_ptr<const Grammar>& grammar, const Options& options) {
                return makeMachineParser<GlrMachine>(
                    std::make_shared<GlrSetup>(cfgTaskOf(grammar, options), options.text("table") == "slr1"));
            }};
}

} // namespace chartwright
