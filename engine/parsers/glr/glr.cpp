// Algorithm 2 of Hanneforth 2011 as a state machine; the line numbers are the paper's.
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

#include "engine/deduction/parts/junction.h"
#include "engine/parsers/chart/edge_table.h"
#include "engine/parsers/glr/glr_agenda.h"
#include "engine/parsers/glr/glr_run.h"
#include "engine/parsers/glr/stack_builder.h"

#include <boost/unordered/unordered_flat_set.hpp>

namespace chartwright {
namespace {

template <class Observer>
class GlrMachine final : public GlrRun {
public:
    GlrMachine(std::shared_ptr<const GlrSetup> setup, Lattice input)
        : GlrRun(std::move(setup), std::move(input), Observer::keepsTrace), table_(*this), words_(readings()),
          agenda_(*this), builder_(*this, growingStack(), growingAutomaton(), tries().stateCount()),
          vertices_(lattice().vertexCount()) {
        noteNextWords(words_);
    }

    bool advance(std::size_t steps) override {
        return takeSteps(steps, [this] { return stepOnce(); });
    }

private:
    struct VertexIndex {
        /// By a trie state in the kernel of some node here. The reductions that have arrived from above want
        /// the items on those nodes' links down.
        boost::unordered_flat_map<StateId, Junction<>> junctions;
        /// The categories whose empty rules have been reduced by.
        boost::unordered_flat_set<SymbolId> emptied;
    };

    /// The loop of lines 5 and 6. Lines 7 and 8, which accept, are the table's.
    bool stepOnce() {
        if (stepCount() == 0) {
            start();
        } else if (const std::optional<Stack::Push> missed = builder_.takeMissedPush()) {
            table_.step(cfg().isWord(symbolOf(edge(missed->item).label)) ? GlrStep::shift : GlrStep::go, true,
                        missed->item);
            push(missed->item, missed->last);
        } else if (agenda_.isPopNext()) {
            pop(agenda_.takePop());
        } else if (agenda_.hasShift()) {
            shift(agenda_.takeShift());
        } else {
            vertices_ = std::vector<VertexIndex>();
            builder_.clear();
            return table_.conclude();
        }
        return true;
    }

    /// Lines 1 to 4.
    void start() {
        table_.step(GlrStep::start, true);
        for (const Reading& word : std::exchange(words_, {})) {
            table_.read(word);
        }
        const auto words = graph().items();
        agenda_.setShifts({words.begin(), words.end()});
        builder_.addNode(LrAutomaton::start, Lattice::start);
        reduceByEmptyRules(LrAutomaton::start, Lattice::start);
    }

    /// Lines 32 to 39.
    void shift(ItemId word) {
        table_.step(GlrStep::shift, true, word);
        table_.finish(word);
        push(word);
    }

    //  ⟨p,i⟩   X[i,j]
    //  --------------------  shift, or goto after a reduction (lines 17 to 28)
    //  ⟨p,i⟩ ← ⟨δ(p,X),j⟩
    void push(ItemId item, std::uint32_t firstNode = 0) {
        builder_.push(
            item, firstNode, [&](LrState state) { reduceByEmptyRules(state, edge(item).end); },
            [&](StateId state) { reduceThrough(state, item, firstNode > 0); });
    }

    /// Line 11, for the rules that pop nothing.
    void reduceByEmptyRules(LrState state, Vertex at) {
        for (const SymbolId category : automaton().emptyCategories(state)) {
            if (vertices_[at].emptied.insert(category).second && mayReduce(category, at)) {
                const StateId end =
                    tries().find(tries().initialStates(category)[0], tries().emptySymbol())->target;
                for (const auto& acceptance : tries()[end].acceptances) {
                    queue({{passive(category), at, at}, none<ItemId>, none<ItemId>, acceptance.rule});
                }
            }
        }
    }

    /// Line 11. The item now lies below a node with this trie state: reductions may begin there, or pass
    /// through.
    void reduceThrough(StateId state, ItemId item, bool mayBeKnown) {
        const Vertex at = edge(item).end;
        Junction<>& junction = vertices_[at].junctions[state];
        if (mayBeKnown && std::ranges::find(junction.offering, item) != junction.offering.end()) {
            return;
        }
        if (!tries()[state].acceptances.empty() && mayReduce(tries()[state].lhs, at)) {
            for (const auto& acceptance : tries()[state].acceptances) {
                queue({{labelBelow(state), edge(item).start, at}, item, none<ItemId>, acceptance.rule});
            }
        }
        junction.offer(item, goOnFrom(state));
    }

    //  X[i,j]   A → α X • β •[j,k]              X[i,j]   A → X • β •[j,k]
    //  ---------------------------  pop         -------------------------  reduce
    //      A → α • X β •[i,k]                             A[i,k]
    //
    /// Lines 12 to 16, one link of the path at a time.
    void pop(const GlrPop& next) {
        const bool isLast = !isActive(next.result.label);
        table_.step(isLast ? GlrStep::reduce : GlrStep::pop, isLast);
        const Outcome outcome =
            table_.deriveEdge(next.result, {next.item, next.rest}, weightOf(next), next.rule);
        table_.stepIsAbout(outcome.item);
        if (!outcome.isNew) {
            return;
        }
        table_.finish(outcome.item);
        if (isLast) {
            push(outcome.item);
        } else {
            const auto state = stateOf<StateId>(next.result.label);
            vertices_[next.result.start].junctions[state].want(outcome.item, goOnFrom(state));
        }
    }

    /// What happens when a reduction that has come down to the state meets a link below it.
    auto goOnFrom(StateId state) {
        return [this, state](ItemId rest, ItemId item) {
            queue({{labelBelow(state), edge(item).start, edge(rest).end}, item, rest, none<RuleId>});
        };
    }
    /// What a reduction has once it pops the symbol that led to the state.
    Label labelBelow(StateId state) const {
        return tries()[state].dot == 1 ? passive(tries()[state].lhs) : active(parentOf(state));
    }
    double weightOf(const GlrPop& pop) const {
        return pop.rule == none<RuleId> ? 0 : task().ruleWeight(pop.rule);
    }
    void queue(const GlrPop& pop) {
        agenda_.addPop(pop, table_.offerOf(Tails(pop.item, pop.rest), weightOf(pop)));
    }

    EdgeTable<Observer> table_;
    std::vector<Reading> words_;
    GlrAgenda agenda_;
    StackBuilder builder_;
    std::vector<VertexIndex> vertices_;
};

Pseudocode glrCode(const Options& /*options*/) {
    return {{0, "start the stack with state 0", {&glr::start}},
            {0, "for each position, from left to right:"},
            {1, "while a top can reduce by some A → α:"},
            {2, "go down each path of the stack that spells α", {&glr::pop}},
            {2, "at its end, make A and push it", {&glr::reduce}},
            {2, "push what is known on nodes that came late", {&glr::go}},
            {1, "push the next word on each top that takes it", {&glr::shift}},
            {0, "tops with the same state are one node"}};
}

} // namespace

Algorithm glrAlgorithm() {
    return {.name = "glr",
            .title = "Generalised LR",
            .summary = "Tomita's parser with a graph-structured stack, as Hanneforth extends it to automata",
            .formalisms = {Formalism::contextFree},
            .options = {slrTableOption, scoreOption, startOption},
            .views = {"gss", "lr-automaton", "chart", "table", "hypergraph", "forest", "lr-table", "tree",
                      "forest-grammar", "lattice", "step", "inspector"},
            .inferences =
                {{&glr::shift, {"node ⟨p,i⟩", "a[i,j]"}, "link from ⟨δ(p,a),j⟩ to ⟨p,i⟩", ""},
                 {&glr::pop, {"X[i,j]"}, "A → α • X •[i,j]", "a node on X[i,j] reduces by A → α X"},
                 {&glr::pop,
                  {"X[i,j]", "A → α X • β •[j,k]"},
                  "A → α • X β •[i,k]",
                  "X[i,j] is on the next link down"},
                 {&glr::reduce, {"X[i,j]", "A → X • β •[j,k]"}, "A[i,k]", "X[i,j] is on the next link down"},
                 {&glr::go, {"node ⟨p,i⟩", "A[i,j]"}, "link from ⟨δ(p,A),j⟩ to ⟨p,i⟩", ""}},
            .pseudocode = glrCode,
            .exercises = {{"lr-actions",
                           "Choose the LR actions",
                           "Give all the actions that the parser takes: shift, reduce or accept.",
                           {},
                           "gss",
                           lrExercise}},
            .makeParser = [](const std::shared_ptr<const Grammar>& grammar, const Options& options) {
                return makeMachineParser<GlrMachine>(
                    std::make_shared<GlrSetup>(cfgTaskOf(grammar, options), options[slrTableOption]));
            }};
}

} // namespace chartwright
