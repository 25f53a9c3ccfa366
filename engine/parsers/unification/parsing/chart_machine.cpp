// Earley's parser and a bottom-up one, as in "Charts revisited for Unification Grammars" (de la Clergerie
// 2014). Unlike there, a complete rule is stored as its mother alone, and a daughter is dropped once it is
// found.
#include "engine/parsers/unification/parsing/chart_machine.h"

#include "engine/deduction/algorithm.h"
#include "engine/parsers/unification/parsing/machine.h"

namespace chartwright::unification {
namespace {

class ChartMachine final : public Machine {
public:
    ChartMachine(std::shared_ptr<const Task> task, const Input& input, Keep keep, bool predicts)
        : Machine(std::move(task), input, keep), predicts_(predicts) {
        goesLeftwards_ = !predicts && task_->looksAhead && lattice().isSentence();
    }

private:
    /// For one category at one position.
    static constexpr std::size_t mostCalls = 5;

    void begin() override {
        if (predicts_) {
            finishWords();
            call(none<ItemId>, task_->start.symbol, dags_.intern(task_->start.pattern.dag), 0,
                 Lattice::start);
            return;
        }
        if (goesLeftwards_) {
            unvisited_ = lattice().vertexCount();
            return;
        }
        for (const ItemId word : graph().items()) {
            enqueue(word);
        }
        for (Vertex at = 0; at < lattice().vertexCount(); ++at) {
            planEmptyRules(at);
        }
    }

    void planEmptyRules(Vertex at) {
        for (const RuleId rule : task_->emptyRules) {
            plan({.action = Action::empty, .rule = rule, .at = at});
        }
    }

    bool resume() override {
        if (unvisited_ == 0) {
            return false;
        }
        for (const ItemId word : wordsFrom(--unvisited_)) {
            enqueue(word);
        }
        planEmptyRules(unvisited_);
        return true;
    }

    // Going leftwards, all that begins further right is known.
    bool isPromising(const Attempt& attempt) override {
        const Vertex at = items_[attempt.right].end;
        if (!goesLeftwards_ || at == unvisited_) {
            return true;
        }
        const bool isCorner = attempt.action == Action::corner;
        const RuleId rule = isCorner ? attempt.rule : items_[attempt.left].rule();
        const std::uint32_t dot = isCorner ? 1 : items_[attempt.left].dot + 1;
        const auto& rhs = task_->backbone.rule(rule).rhs;
        if (dot == rhs.size() || task_->backbone.isWord(rhs[dot])) {
            return dot == rhs.size() || isWordAt(rhs[dot], at);
        }
        const Probe& wanted = task_->probes[rule][1 + dot];
        return std::ranges::any_of(offeredAt(at, rhs[dot]), [&](ItemId next) {
            return wanted.mismatches(dags_.probeOf(items_[next].own)) <= task_->tolerance;
        });
    }

    void take(ItemId id) override {
        const Item item = items_[id];
        if (item.role == Role::word) {
            planCorners(id, item.symbol());
            planCorners(id, item.symbol() == task_->anyWord() ? none<SymbolId> : task_->anyWord());
        } else if (item.role == Role::constituent) {
            planAccepting(id);
            offer(id, item.start, item.symbol(), Action::complete);
            planCorners(id, predicts_ ? none<SymbolId> : item.symbol());
        } else if (const SymbolId next = wantedBy(item); task_->backbone.isWord(next)) {
            planScans(id, next);
        } else {
            if (predicts_) {
                call(id, next, item.working, 1, item.end);
            }
            wait(id, item.end, next, Action::complete);
        }
    }

    void planCorners(ItemId found, SymbolId symbol) {
        if (indexOf(symbol) < task_->backbone.symbolCount()) {
            for (const RuleId rule : task_->rulesBeginningWith[symbol]) {
                plan({.action = Action::corner, .right = found, .rule = rule}, DagTable::ofRule(rule),
                     task_->hasStructure(symbol) ? items_[found].own : none<DagId>);
            }
        }
    }

    /// A call that was made here before, up to renaming, predicts nothing new.
    void call(ItemId caller, SymbolId category, DagId dag, std::uint32_t root, Vertex at) {
        std::vector<DagId> earlier;
        for (ItemId above = caller; task_->restriction == Restriction::growing && above != none<ItemId> &&
                                    items_[above].start == at;) {
            above = lineages_[above].caller;
            if ((above == none<ItemId> ? task_->start.symbol : wantedBy(items_[above])) == category) {
                earlier.push_back(callOf(above));
            }
        }
        auto& made = made_[pairKey(at, indexOf(category))];
        DagId wanted = restricted(
            caller, dags_.part(dag, root, 1, {.forPrediction = true, .dropsChecks = true}), earlier);
        // The features of a wide-coverage grammar combine into more calls than they save items. A DCG is
        // spared this, since it may count on its calls to end.
        if (task_->restriction == Restriction::growing && made.size() >= mostCalls &&
            !made.contains(wanted) && signature().notation() != Notation::prolog) {
            Heap& heap = dags_.freshHeap();
            wanted = dags_.intern(heap.extract(heap.addVariable()));
            restricted_.insert(caller);
        }
        calls_[caller] = wanted;
        if (!made.insert(wanted).second) {
            return;
        }
        for (const RuleId rule : task_->backbone.rulesOf(category)) {
            if (mayBegin(rule, at)) {
                plan({.action = Action::pred, .left = caller, .rule = rule, .at = at});
            }
        }
    }

    static Item begun(RuleId rule, Vertex at, DagId working) {
        return {.what = indexOf(rule),
                .dot = 0,
                .start = at,
                .end = at,
                .own = DagTable::ofRule(rule),
                .working = working,
                .role = Role::active};
    }

    void perform(const Attempt& attempt) override {
        switch (attempt.action) {
        case Action::pred:
            predict(attempt);
            break;
        case Action::empty:
            deriveDotted(begun(attempt.rule, attempt.at, DagTable::ofRule(attempt.rule)), {});
            break;
        case Action::corner:
            //      B[i,j]
            //  ------------------  A → C β is a rule, and σ = mgu(B, C)
            //  (A → C • β)σ[i,j]
            moveDot(begun(attempt.rule, items_[attempt.right].start, DagTable::ofRule(attempt.rule)),
                    attempt);
            break;
        default:
            moveDot(items_[attempt.left], attempt);
        }
    }

    //  A → α • B β[i,j]
    //  ----------------  C → γ is a rule, and σ = mgu(ΦB, C)
    //  (C → • γ)σ[j,j]
    void predict(const Attempt& attempt) {
        if (const DagId predicted = dags_.predict(attempt.rule, callOf(attempt.left));
            predicted != none<DagId>) {
            deriveDotted(begun(attempt.rule, attempt.at, predicted), {.caller = attempt.left});
        }
    }

    //  A → α • B β[i,j]   C[j,k]
    //  -------------------------  σ = mgu(B, C)
    //    (A → α B • β)σ[i,k]
    void moveDot(Item item, const Attempt& attempt) {
        const Item& found = items_[attempt.right];
        unsigned faults = item.faults + found.faults;
        if (found.role == Role::constituent || wantedBy(item) == task_->anyWord()) {
            const bool isPredicted = item.working != item.own;
            const DagId working = isPredicted ? dags_.advance(item.working, found.own, true).dag : item.own;
            const auto [own, clashes] =
                working == none<DagId> ? DagTable::Combined() : dags_.advance(item.own, found.own);
            faults += clashes;
            if (own == none<DagId>) {
                return;
            }
            item.own = own;
            item.working = isPredicted ? working : own;
        }
        if (faults <= task_->tolerance) {
            ++item.dot;
            item.end = found.end;
            item.faults = static_cast<std::uint8_t>(faults);
            deriveDotted(item, {attempt.left, attempt.right});
        }
    }

    /// A complete rule gives its mother.
    void deriveDotted(Item item, Way way) {
        if (const CfgRule& rule = task_->backbone.rule(item.rule()); item.dot == rule.rhs.size()) {
            way.rule = item.rule();
            item.role = Role::constituent;
            item.what = indexOf(rule.lhs);
            item.dot = Item::noDot;
            item.own = item.working = dags_.labelOf(item.own);
        }
        derive(item, way);
    }

    bool predicts_;
    /// Going leftwards: the vertices before this one have not been visited.
    Vertex unvisited_ = 0;
    /// By vertex and category.
    boost::unordered_flat_map<std::uint64_t, boost::unordered_flat_set<DagId>> made_;
};

Pseudocode chartCode(bool predicts) {
    const Pseudocode dots{
        {1, "Scan: move a dot over the next word", {inferenceOf(Action::scan)}},
        {1,
         "Complete: unify what is wanted with what is found; unless they clash, move the dot",
         {inferenceOf(Action::complete)}}};
    if (predicts) {
        return machineCode(
            {}, Pseudocode{{1,
                            "Pred: begin each rule whose mother unifies with what is wanted, cut down by Φ",
                            {inferenceOf(Action::pred)}}} +
                    dots);
    }
    return machineCode({{0, "Empty: enter the empty rules everywhere", {inferenceOf(Action::empty)}}},
                       Pseudocode{{1,
                                   "Corner: begin each rule whose first daughter unifies with what is found",
                                   {inferenceOf(Action::corner)}}} +
                           dots);
}

/// Adds what the two have in common.
Algorithm completedChartAlgorithm(Algorithm algorithm, bool predicts) {
    algorithm.formalisms = {Formalism::unification};
    algorithm.options = Task::options(predicts);
    algorithm.views = {"features", "chart",   "table", "hypergraph", "feature-tree", "forest",
                       "tree",     "lattice", "step",  "agenda",     "inspector"};
    algorithm.inferences.insert(
        algorithm.inferences.end(),
        {{inferenceOf(Action::scan), {"A → α • a β[i,j]", "a[j,k]"}, "A → α a • β[i,k]", ""},
         {inferenceOf(Action::complete),
          {"A → α • B β[i,j]", "C[j,k]"},
          "(A → α B • β)σ[i,k]",
          "σ = mgu(B, C)"},
         {inferenceOf(Action::accept),
          {"C[0,n]"},
          "Sσ",
          "σ = mgu(S, C); an f-structure must be well-formed"}});
    algorithm.pseudocode = [predicts](const Options&) { return chartCode(predicts); };
    algorithm.makeParser = [predicts](const std::shared_ptr<const Grammar>& grammar, const Options& options) {
        return parserOf(
            [predicts, task = std::make_shared<const Task>(grammar, options)](const Input& input, Keep keep) {
                return std::make_unique<ChartMachine>(task, input, keep, predicts);
            });
    };
    return algorithm;
}

} // namespace

std::unique_ptr<UnificationRun> startBottomUp(std::shared_ptr<const Task> task, const Input& input,
                                              Keep keep) {
    return std::make_unique<ChartMachine>(std::move(task), input, keep, false);
}

std::string fastestChartAlgorithm(const Grammar& grammar, const Options& given) {
    const auto notation = dynamic_cast<const UnificationGrammar&>(grammar).signature().notation();
    const bool suitsBottomUp = given.restrictedTo(Task::options(false)) == given;
    return notation != Notation::prolog && suitsBottomUp ? "bottom-up" : "earley";
}

} // namespace chartwright::unification

namespace chartwright {

Algorithm unificationEarleyAlgorithm() {
    using unification::Action;
    return unification::completedChartAlgorithm(
        {.name = "earley",
         .title = "Earley with unification",
         .summary = "Earley's parser for unification grammars, with restricted predictions",
         .inferences = {{inferenceOf(Action::pred),
                         {"A → α • B β[i,j]"},
                         "(C → • γ)σ[j,j]",
                         "C → γ is a rule, σ = mgu(ΦB, C)"}}},
        true);
}

Algorithm unificationBottomUpAlgorithm() {
    using unification::Action;
    return unification::completedChartAlgorithm(
        {.name = "bottom-up",
         .title = "Bottom-up with unification",
         .summary = "A chart parser for unification grammars that begins each rule from its first daughter",
         .inferences = {{inferenceOf(Action::empty), {}, "A[i,i]", "A → ε is a rule"},
                        {inferenceOf(Action::corner),
                         {"C[i,j]"},
                         "(A → B • β)σ[i,j]",
                         "A → B β is a rule, σ = mgu(B, C)"}}},
        false);
}

} // namespace chartwright
