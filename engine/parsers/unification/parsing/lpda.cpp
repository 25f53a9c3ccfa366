// Logical push-down automata, evaluated by dynamic programming (de la Clergerie 2014, "Push-Down Automata").
//
// An item stands for the derivations that begin with one PUSH and never look under the symbol that it pushed
// on. It keeps the top of the stack and, as far as the task says, the symbol under it, as instantiated as the
// derivation has made it. It also names its PUSH, so that a return goes back only to the callers that made
// that call, and each parse is counted once. The transitions are those of transitions.h.
#include "engine/deduction/algorithm.h"
#include "engine/parsers/unification/parsing/machine.h"

namespace chartwright::unification {
namespace {

class LpdaMachine final : public Machine {
public:
    LpdaMachine(std::shared_ptr<const Task> task, const Input& input, Keep keep)
        : Machine(std::move(task), input, keep), isBottomUp_(task_->modulation == Modulation::bottomUp) {}

private:
    void begin() override {
        finishWords();
        plan({Action::call});
    }

    /// Where callers and returns meet.
    std::uint32_t placeOf(ItemId call, Vertex at) const {
        return task_->components == ItemShape::one ? at : indexOf(call);
    }

    void take(ItemId id) override {
        const Item item = items_[id];
        const SymbolId next = wantedBy(item);
        if (item.role == Role::call) {
            const auto choose = [&](RuleId rule) {
                if (mayBegin(rule, item.end)) {
                    plan({.action = Action::select, .left = id, .rule = rule});
                }
            };
            isBottomUp_ ? void(std::ranges::for_each(task_->backbone.rules(), choose))
                        : void(std::ranges::for_each(task_->backbone.rulesOf(next), choose));
        } else if (item.role == Role::constituent) {
            if (item.context == firstCall_ || task_->components == ItemShape::one) {
                planAccepting(id);
            }
            offer(id, placeOf(item.context, item.start), item.symbol(), Action::giveBack);
        } else if (next == none<SymbolId>) {
            plan({Action::publish, id});
        } else if (task_->backbone.isWord(next)) {
            planScans(id, next);
        } else {
            plan({Action::call, id});
        }
    }

    void perform(const Attempt& attempt) override {
        switch (attempt.action) {
        case Action::call:
            attempt.left == none<ItemId> ? callStart() : call(attempt.left);
            break;
        case Action::select:
            select(attempt.left, attempt.rule);
            break;
        case Action::publish:
            publish(attempt.left);
            break;
        default:
            moveDot(attempt);
        }
    }

    void callStart() {
        Item first{.what = indexOf(isBottomUp_ ? none<SymbolId> : task_->start.symbol), .role = Role::call};
        if (task_->patterns != nullptr && !isBottomUp_) {
            first.working = dags_.intern(task_->start.pattern.dag);
        }
        firstCall_ = derive(first, {});
    }

    //  (X, A → α • B β)
    //  -------------------------  PUSH
    //  (A → α • B β, call B)
    void call(ItemId caller) {
        const Item& top = items_[caller];
        const SymbolId category = wantedBy(top);
        const bool keepsCaller = task_->components == ItemShape::two;
        Item pushed{.what = keepsCaller ? top.what : indexOf(isBottomUp_ ? none<SymbolId> : category),
                    .dot = keepsCaller ? top.dot : Item::noDot,
                    .start = top.end,
                    .end = top.end,
                    .role = Role::call};
        if (task_->patterns != nullptr && (keepsCaller || !isBottomUp_)) {
            std::vector<DagId> earlier;
            for (ItemId above = caller; above != none<ItemId> && items_[above].start == pushed.start;) {
                above = lineages_[above].caller;
                const ItemId made = above == none<ItemId> ? firstCall_ : callsMade_[above];
                if (items_[made].what == pushed.what && items_[made].dot == pushed.dot) {
                    earlier.push_back(items_[made].working);
                }
            }
            const DagId whole =
                keepsCaller ? dags_.part(top.working, 0, task_->patterns->rootsLeft(top.rule(), top.dot))
                            : dags_.part(top.working, 1, 1);
            pushed.working = restricted(caller, whole, earlier);
        }
        const ItemId made = callsMade_[caller] = derive(pushed, {.caller = caller});
        wait(caller, placeOf(made, pushed.end), category, Action::giveBack);
    }

    //  (X, call B)
    //  ----------------  SWAP, for a rule C → γ with σ = mgu(B, C)
    //  (X, C → • γ)σ
    void select(ItemId callId, RuleId rule) {
        const Item& call = items_[callId];
        const bool keepsContext = task_->components != ItemShape::one;
        Item begun{.what = indexOf(rule),
                   .dot = 0,
                   .start = call.end,
                   .end = call.end,
                   .context = keepsContext ? callId : none<ItemId>,
                   .role = Role::active};
        if (task_->patterns != nullptr) {
            Unifier& heap = dags_.freshHeap();
            const Dag& pattern = task_->patterns->patternOf(rule).dag;
            heap.load(pattern);
            std::vector<Address> roots = rootsOf(pattern);
            if (call.working != none<DagId>) {
                const Address under = heap.load(dags_[call.working]);
                if (!isBottomUp_ &&
                    !heap.unify(Heap::rootOf(under, call.dot == Item::noDot ? 0 : 1), roots[0])) {
                    return;
                }
                for (std::uint32_t index = 0; keepsContext && index < dags_[call.working].rootCount();
                     ++index) {
                    roots.push_back(Heap::rootOf(under, index));
                }
            }
            begun.working = dags_.intern(heap.extract(roots));
        }
        derive(begun, {.left = keepsContext ? callId : none<ItemId>,
                       .logWeight = logWeightOf(task_->backbone.rule(rule).weight, scoring()),
                       .caller = lineages_[callId].caller});
    }

    //  (X, A → γ •)
    //  --------------  SWAP
    //  (X, return A)
    void publish(ItemId id) {
        Item item = items_[id];
        const RuleId rule = item.rule();
        item.role = Role::constituent;
        item.what = indexOf(task_->backbone.rule(rule).lhs);
        item.dot = Item::noDot;
        item.own = item.working == none<DagId> ? item.working : dags_.part(item.working, 0, 1);
        derive(item, {.left = id, .rule = rule});
    }

    //  (X, A → α • B β)   (A → α • B β, return C)             (X, A → α • a β)   a
    //  ------------------------------------------  POP        --------------------  SWAP
    //              (X, A → α B • β)σ                            (X, A → α a • β)
    void moveDot(const Attempt& attempt) {
        Item item = items_[attempt.left];
        const Item& found = items_[attempt.right];
        if (task_->hasStructure(wantedBy(item))) {
            Unifier& heap = dags_.freshHeap();
            heap.load(dags_[item.working]);
            std::vector<Address> roots = rootsOf(dags_[item.working]);
            const Dag& returned = dags_[found.role == Role::word ? found.own : found.working];
            const Address base = heap.load(returned);
            // The two items are glued where they overlap. A return ⊥ says nothing more than that.
            const std::uint32_t firstGlued = task_->components == ItemShape::two ? 0 : 1;
            for (std::uint32_t index = 1; index < returned.rootCount(); ++index) {
                if (!heap.unify(roots[firstGlued + index - 1], Heap::rootOf(base, index))) {
                    return;
                }
            }
            if ((found.role == Role::word || task_->modulation != Modulation::topDown) &&
                !heap.unify(roots[1], Heap::rootOf(base))) {
                return;
            }
            roots.erase(roots.begin() + 1);
            item.working = dags_.intern(heap.extract(roots));
        }
        ++item.dot;
        item.end = found.end;
        derive(item, {attempt.left, attempt.right});
    }

    bool isBottomUp_;
    ItemId firstCall_ = none<ItemId>;
    boost::unordered_flat_map<ItemId, ItemId> callsMade_;
};

const ChoiceOption<Modulation> modulationOption{
    "strategy",
    "Strategy",
    "What calls and returns say: both the category, only the call, or only the return",
    {{"earley", Modulation::earley}, {"top-down", Modulation::topDown}, {"bottom-up", Modulation::bottomUp}}};
const ChoiceOption<ItemShape> componentsOption{
    "components",
    "Item components",
    "What an item keeps of the stack: its top two symbols, the top and the call, or only the top",
    {{"2", ItemShape::two}, {"1+e", ItemShape::onePlusEpsilon}, {"1", ItemShape::one}}};

std::shared_ptr<const Parser> makeLpdaParser(const std::shared_ptr<const Grammar>& grammar,
                                             const Options& options) {
    const auto task = std::make_shared<Task>(grammar, options);
    task->modulation = options[modulationOption];
    task->components = options[componentsOption];
    if (task->modulation == Modulation::topDown && task->components == ItemShape::one) {
        throw Error(
            "one-component items are not sound for the top-down strategy, whose returns do not say what "
            "was found; choose 2 or 1+e components");
    }
    return parserOf(
        [task](const Input& input, Keep keep) { return std::make_unique<LpdaMachine>(task, input, keep); });
}

Pseudocode lpdaCode(const Options& /*options*/) {
    return machineCode(
        {}, {{1, "Call: at a category, push a call for it", {inferenceOf(Action::call)}},
             {1, "Select: swap a call for a rule that answers it", {inferenceOf(Action::select)}},
             {1, "Scan: at a word, read it", {inferenceOf(Action::scan)}},
             {1, "Publish: swap a complete rule for a return", {inferenceOf(Action::publish)}},
             {1, "Return: pop a return off each stack that called for it", {inferenceOf(Action::giveBack)}}});
}

Algorithm lpdaAlgorithm(Formalism formalism) {
    const bool isPlain = formalism == Formalism::contextFree;
    Algorithm algorithm{
        .name = "lpda",
        .title = "Push-down automaton",
        .summary =
            "A logical push-down automaton, compiled from a CFG or DCG and evaluated by dynamic programming",
        .formalisms = {formalism},
        .options = {modulationOption, componentsOption},
        .views = {"stacks", "transitions", "chart", "hypergraph", "forest", "tree", "lattice", "step",
                  "agenda", "inspector"},
        .inferences = {{inferenceOf(Action::call), {"⟨X, A → α • B β⟩"}, "⟨A → α • B β, call B⟩", "PUSH"},
                       {inferenceOf(Action::select), {"⟨X, call B⟩"}, "⟨X, C → • γ⟩σ", "SWAP; σ = mgu(B, C)"},
                       {inferenceOf(Action::scan), {"⟨X, A → α • a β⟩", "a"}, "⟨X, A → α a • β⟩", "SWAP"},
                       {inferenceOf(Action::publish), {"⟨X, A → γ •⟩"}, "⟨X, return A⟩", "SWAP"},
                       {inferenceOf(Action::giveBack),
                        {"⟨X, A → α • B β⟩", "⟨A → α • B β, return C⟩"},
                        "⟨X, A → α B • β⟩σ",
                        "POP; σ = mgu(B, C)"},
                       {inferenceOf(Action::accept), {"⟨$, return S⟩"}, "a parse", "all the input is read"}},
        .pseudocode = lpdaCode,
        .makeParser = makeLpdaParser,
        .suits = [](const Grammar& grammar) {
            const auto* own = dynamic_cast<const UnificationGrammar*>(&grammar);
            return own == nullptr || own->signature().notation() == Notation::prolog;
        }};
    for (const OptionSpec& option : Task::options(true)) {
        if (!isPlain || option.name == lookaheadOption.name || option.name == startOption.name) {
            algorithm.options.push_back(option);
        }
    }
    if (isPlain) {
        algorithm.options.push_back(scoreOption);
    } else {
        algorithm.views.insert(algorithm.views.begin() + 2, {"features", "feature-tree"});
    }
    return algorithm;
}

} // namespace
} // namespace chartwright::unification

namespace chartwright {

Algorithm contextFreeLpdaAlgorithm() {
    return unification::lpdaAlgorithm(Formalism::contextFree);
}

Algorithm dcgLpdaAlgorithm() {
    return unification::lpdaAlgorithm(Formalism::unification);
}

} // namespace chartwright
