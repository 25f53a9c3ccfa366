#include "engine/parsers/unification/parsing/unification_run.h"

#include "engine/forest/forest.h"
#include "engine/grammar/input/readings.h"

#include <algorithm>

namespace chartwright::unification {
namespace {

std::shared_ptr<const Signature> signatureFor(const Task& task, const Lattice& lattice) {
    if (task.patterns == nullptr) {
        static const auto empty = std::make_shared<const Signature>(Notation::prolog);
        return empty;
    }
    if (task.anyWord() == none<SymbolId>) {
        return {task.grammar, &task.patterns->signature()};
    }
    auto widened = std::make_shared<Signature>(task.patterns->signature());
    for (const SymbolId word : lattice.words().ids()) {
        widened->string(lattice.words().name(word));
    }
    for (const SymbolId symbol : task.backbone.symbols()) {
        widened->string(task.backbone.name(symbol));
    }
    return widened;
}

/// The number of derivations of each useful item, if there are finitely many.
IdVector<ItemId, double> derivationCounts(const Forest& forest, const Budget& budget) {
    IdVector<ItemId, double> counts(forest.graph().itemCount(), 0);
    for (const ItemId item : forest.components().nodes()) {
        for (const ArcId arc : forest.arcsInto(item)) {
            budget.tick();
            double product = 1;
            for (const ItemId tail : forest.graph().tails(arc)) {
                product *= counts[tail];
            }
            counts[item] += product;
        }
    }
    return counts;
}

} // namespace

InferenceId inferenceOf(Action action) {
    static const std::array all{Inference("Words"),    Inference("Take"),     Inference("Pred"),
                                Inference("Scan"),     Inference("Complete"), Inference("Corner"),
                                Inference("Empty"),    Inference("Call"),     Inference("Select"),
                                Inference("Publish"),  Inference("Return"),   Inference("Accept"),
                                Inference("Same tree")};
    return action == Action::finalEmptyArcs ? &finalEmptyArcsInference
                                            : &all.at(static_cast<std::size_t>(action));
}

UnificationRun::UnificationRun(std::shared_ptr<const Task> task, Lattice lattice)
    : Run(task->grammar, std::move(lattice), task->scoring), task_(std::move(task)),
      signature_(signatureFor(*task_, this->lattice())), dags_(*task_, *signature_) {
    setSteering(Steering::anyOrder);
}

SymbolId UnificationRun::symbolOfWord(std::string_view word) const {
    const SymbolId known = task_->backbone.findWord(word);
    if (known != none<SymbolId> || task_->anyWord() == none<SymbolId>) {
        return known;
    }
    return idAt<SymbolId>(task_->backbone.symbolCount() + indexOf(lattice().words().find(word)));
}

const std::string& UnificationRun::textOfWord(SymbolId word) const {
    const std::size_t known = task_->backbone.symbolCount();
    return indexOf(word) < known ? task_->backbone.name(word)
                                 : lattice().words().name(idAt<SymbolId>(indexOf(word) - known));
}

std::vector<std::string> UnificationRun::unknownWords() const {
    return unknownWordsOf(lattice(), [this](const std::string& word) { return symbolOfWord(word); });
}

SymbolId UnificationRun::wantedBy(const Item& item) const {
    if (item.dot == Item::noDot) {
        return item.role == Role::call ? item.symbol() : none<SymbolId>;
    }
    const auto& rhs = task_->backbone.rule(item.rule()).rhs;
    return item.dot < rhs.size() ? rhs[item.dot] : none<SymbolId>;
}

DagId UnificationRun::callOf(ItemId item) const {
    return valueOr(calls_, item, none<DagId>);
}

ItemKind UnificationRun::kindOf(ItemId item) const {
    const Item& own = items_[item];
    if (own.role == Role::word) {
        return ItemKind::word;
    }
    const bool isShown = own.role == Role::constituent &&
                         (task_->patterns == nullptr || !task_->patterns->isHelper(own.symbol()));
    return isShown ? ItemKind::constituent : ItemKind::partial;
}

std::vector<RuleId> UnificationRun::rulesOf(ArcId arc) const {
    const Item& head = items_[graph().head(arc)];
    return head.role == Role::active ? std::vector{head.rule()} : Run::rulesOf(arc);
}

ItemId UnificationRun::unextended(ItemId item) const {
    return items_[item].role == Role::extendedParse ? items_[item].context : item;
}

Derivation UnificationRun::firstDerivationOf(ItemId item) const {
    constexpr std::size_t mostNodes = 20'000;
    Derivation derivation;
    for (std::vector<Derivation::Node> open{{item, {}, Derivation::noParent}}; !open.empty();) {
        if (derivation.nodes.size() == mostNodes) {
            return {};
        }
        Derivation::Node& node = derivation.nodes.emplace_back(takeLast(open));
        node.arc = lineages_[node.item].arc;
        for (const ItemId tail : graph().tails(node.arc) | std::views::reverse) {
            open.push_back({tail, {}, static_cast<std::uint32_t>(derivation.nodes.size() - 1)});
        }
    }
    return derivation;
}

std::optional<Operand> UnificationRun::motherOf(ItemId item) const {
    const Item& own = items_[item];
    const DagId dag = own.role == Role::active || own.role == Role::call ? own.working : own.own;
    if (dag == none<DagId>) {
        return std::nullopt;
    }
    if (own.role == Role::call) {
        const ItemId caller = lineages_[item].caller;
        Operand called = caller == none<ItemId> ? Operand{} : daughterOf(caller);
        called.dag = &dags_[dag];
        called.root = own.dot == Item::noDot ? 0 : 1;
        called.category = wantedBy(own);
        called.item = item;
        return called;
    }
    if (own.role == Role::active) {
        return Operand{&dags_[dag], 0, task_->backbone.rule(own.rule()).lhs, own.rule(), 0, item};
    }
    return Operand{&dags_[dag],
                   0,
                   own.role == Role::word ? task_->anyWord() : own.symbol(),
                   graph().rule(lineages_[item].arc),
                   0,
                   item};
}

Operand UnificationRun::daughterOf(ItemId item) const {
    const Item& own = items_[item];
    const UnificationGrammar& patterns = *task_->patterns;
    const std::uint32_t found =
        patterns.patternOf(own.rule()).dag.rootCount() - patterns.rootsLeft(own.rule(), own.dot);
    return {&dags_[own.working], 1, wantedBy(own), own.rule(), found + 1, item};
}

std::optional<std::pair<Operand, Operand>> UnificationRun::operandsOf(const Attempt& attempt) const {
    if (task_->patterns == nullptr) {
        return std::nullopt;
    }
    const auto ofRule = [&](std::uint32_t root, SymbolId category) {
        return Operand{&task_->patterns->patternOf(attempt.rule).dag, root, category, attempt.rule, root};
    };
    const Operand start{&task_->start.pattern.dag, 0, task_->start.symbol};
    switch (attempt.action) {
    case Action::pred: {
        Operand call = attempt.left == none<ItemId> ? start : daughterOf(attempt.left);
        call.dag = &dags_[callOf(attempt.left)];
        call.root = 0;
        return std::pair(call, ofRule(0, call.category));
    }
    case Action::select:
        if (task_->modulation == Modulation::bottomUp) {
            return std::nullopt;
        }
        return std::pair(*motherOf(attempt.left), ofRule(0, wantedBy(items_[attempt.left])));
    case Action::scan:
    case Action::complete:
    case Action::giveBack:
        if (!task_->hasStructure(wantedBy(items_[attempt.left]))) {
            return std::nullopt;
        }
        return std::pair(daughterOf(attempt.left), *motherOf(attempt.right));
    case Action::corner:
        if (const SymbolId first = task_->backbone.rule(attempt.rule).rhs.front();
            task_->hasStructure(first)) {
            return std::pair(ofRule(1, first), *motherOf(attempt.right));
        }
        return std::nullopt;
    case Action::accept:
        return isLfg() ? std::nullopt : std::optional(std::pair(start, *motherOf(attempt.right)));
    default:
        return std::nullopt;
    }
}

std::vector<NamedValue> UnificationRun::valuesOf(const Tree& tree) const {
    if (!isLfg()) {
        return {};
    }
    return {{"f-structure", textOf(dags_[items_[tree.nodes.front().item].own], *signature_)}};
}

std::optional<Answers> UnificationRun::answersOf(const Forest& forest, const Budget& budget) const {
    constexpr double mostMeanings = 10'000;
    if (task_->patterns == nullptr) {
        return std::nullopt;
    }
    const auto upper = signature_->findFeature("SEM");
    const auto lower = signature_->findFeature("sem");
    Answers answers;
    IdVector<ItemId, double> counts;
    if (!isLfg() && (upper || lower)) {
        answers.meanings.emplace();
        counts = derivationCounts(forest, budget);
        double total = 0;
        for (const Goal& goal : forest.goals()) {
            total += counts[goal.item];
        }
        answers.meaningsAreMerged = forest.isCyclic() || total > mostMeanings;
    }
    for (const Goal& goal : forest.goals()) {
        budget.check();
        const Dag& label = dags_[items_[unextended(goal.item)].own];
        const Dag answer = unified(task_->start.pattern.dag, label, signature_->types.get()).value_or(label);
        const auto written = [&](Address at) {
            Writer writer(answer, *signature_, at);
            if (signature_->notation() == Notation::prolog) {
                writer.hideVariables();
            }
            return writer.textOf(at);
        };
        answers.categories.push_back(written(answer.root()));
        const Address meaning = std::min(upper ? answer.find(answer.root(), *upper) : nowhere,
                                         lower ? answer.find(answer.root(), *lower) : nowhere);
        if (answers.meanings && meaning != nowhere) {
            answers.meanings->insert(answers.meanings->end(),
                                     answers.meaningsAreMerged ? 1
                                                               : static_cast<std::size_t>(counts[goal.item]),
                                     written(meaning));
        }
    }
    const auto putInOrder = [](std::vector<std::string>& texts, bool eachOnce) {
        std::ranges::sort(texts);
        texts.erase(eachOnce ? std::ranges::unique(texts).begin() : texts.end(), texts.end());
    };
    putInOrder(answers.categories, true);
    if (answers.meanings) {
        putInOrder(*answers.meanings, answers.meaningsAreMerged);
    }
    return answers;
}

std::vector<Counter> UnificationRun::counters(StepNo stepNo) const {
    if (task_->patterns == nullptr) {
        return {};
    }
    const auto soFar =
        static_cast<std::uint64_t>(std::ranges::upper_bound(clashSteps_, stepNo) - clashSteps_.begin());
    return {{"clashes", "failed unifications", stepNo == never ? clashes_ : soFar}};
}

std::string UnificationRun::approximation() const {
    if (graph().goals().empty()) {
        return {};
    }
    if (dropped_ > 0) {
        return "subsumption left out " + counted(dropped_, "item") + ", whose trees are not counted";
    }
    if (task_->patterns != nullptr && task_->modulation == Modulation::earley &&
        task_->components == ItemShape::one) {
        return "one-component items forget their calls, so instances of a parse may count as further parses";
    }
    return {};
}

} // namespace chartwright::unification
