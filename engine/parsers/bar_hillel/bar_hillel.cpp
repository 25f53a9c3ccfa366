// The intersection of a grammar with an automaton as Bar-Hillel, Perles and Shamir construct it.
// As in de la Clergerie's slides: each rule is copied for each sequence of states, in any order, except that
// a word must lie on an arc. A traced run then reduces the grammar; for any other, reading the forest does
// that.
#include "engine/forest/forest.h"
#include "engine/parsers/bar_hillel/bar_hillel_run.h"
#include "engine/parsers/chart/edge_table.h"

#include <numeric>
#include <queue>

namespace chartwright {
namespace {

/// For each word, the distinct pairs of vertices that it lies between, in order.
using WordSpans = IdVector<SymbolId, std::vector<Span>>;

/// The number of copies, without making them. It is exact up to 2^53.
double countCopies(const Cfg& grammar, const WordSpans& spans, Vertex vertices, double enough) {
    double copies = 0;
    for (const RuleId rule : grammar.rules()) {
        // The sequences so far that end in each vertex: `each` of them, or else as listed.
        double each = 1;
        boost::unordered_flat_map<Vertex, double> listed;
        const auto total = [&] {
            return std::accumulate(listed.begin(), listed.end(), each * vertices,
                                   [](double sum, const auto& entry) { return sum + entry.second; });
        };
        for (const SymbolId symbol : grammar.rule(rule).rhs) {
            boost::unordered_flat_map<Vertex, double> next;
            for (const Span span : spans[symbol]) {
                next[span.end] += valueOr(listed, span.start, each);
            }
            each = grammar.isWord(symbol) ? 0 : std::min(total(), enough);
            listed = std::move(next);
        }
        copies += total();
    }
    return copies;
}

const WholeOption maxRulesOption{
    "max-rules", "Most rules", "bar-hillel refuses an input for which it would make more rules", 10'000'000};

struct BarHillelSetup : CfgTask {
    std::size_t mostRules;
};

template <class Observer>
class BarHillelMachine final : public BarHillelRun {
public:
    BarHillelMachine(const std::shared_ptr<const BarHillelSetup>& setup, Lattice input)
        : BarHillelRun(*setup, std::move(input)), table_(*this), words_(readings()),
          spans_(cfg().symbolCount()) {
        for (const Reading& word : words_) {
            spans_[word.word].push_back({word.from, word.to});
        }
        for (std::vector<Span>& spans : spans_) {
            sortDistinct(spans);
        }
        const double copies = countCopies(cfg(), spans_, lattice().vertexCount(), 1e200);
        if (copies > static_cast<double>(setup->mostRules)) {
            const std::string size =
                copies < 1e15 ? groupDigits(formatNumber(copies, 16))
                              : "over " + formatNumber(std::pow(10, std::floor(std::log10(copies))), 1);
            throw LimitReached("the Bar-Hillel construction would make " + size + " rules over " +
                               counted(lattice().vertexCount(), "state") + ", and the limit is " +
                               groupDigits(setup->mostRules) + "; raise it with --max-rules, or use glr");
        }
    }

    bool advance(std::size_t steps) override {
        return takeSteps(steps, [this] { return stepOnce(); });
    }

private:
    bool stepOnce() {
        if (stepCount() == 0) {
            readWords();
            return true;
        }
        for (; rule_ < cfg().ruleCount(); ++rule_) {
            const bool isFirst = states_.empty();
            if (isFirst ? firstSequence() : nextSequence()) {
                instantiate(isFirst);
                return true;
            }
            states_.clear();
        }
        if constexpr (Observer::keepsTrace) {
            if (markProductive()) {
                return true;
            }
        }
        if (table_.conclude()) {
            return true;
        }
        if (!Observer::keepsTrace || std::exchange(isReduced_, true)) {
            return false;
        }
        reduce();
        return true;
    }

    void readWords() {
        table_.step(BarHillelStep::words, true);
        for (const Reading& word : std::exchange(words_, {})) {
            table_.read(word);
        }
        for (const ItemId word : graph().items()) {
            table_.finish(word);
        }
        wordCount_ = graph().itemCount();
        firstCopy_ = graph().arcCount();
    }

    const CfgRule& rule() const { return cfg().rule(idAt<RuleId>(rule_)); }

    /// For each place in the rule, the states there from which the rest of it can be laid out.
    bool firstSequence() {
        const auto& rhs = rule().rhs;
        viable_.assign(rhs.size() + 1, std::nullopt);
        for (std::size_t place = rhs.size(); place-- > 0;) {
            if (cfg().isWord(rhs[place])) {
                std::vector<Vertex>& starts = viable_[place].emplace();
                for (const Span span : spans_[rhs[place]]) {
                    if (firstViable(place + 1, span.end) == span.end) {
                        starts.push_back(span.start);
                    }
                }
                if (starts.empty()) {
                    return false;
                }
            }
        }
        states_.resize(rhs.size() + 1);
        return fillFrom(0, 0);
    }

    std::optional<Vertex> firstViable(std::size_t place, Vertex least) const {
        if (!viable_[place]) {
            return least < lattice().vertexCount() ? std::optional(least) : std::nullopt;
        }
        const auto found = std::ranges::lower_bound(*viable_[place], least);
        return found == viable_[place]->end() ? std::nullopt : std::optional(*found);
    }

    /// The least state at the place, from `least` on, that fits the state before it.
    std::optional<Vertex> firstFitting(std::size_t place, Vertex least) const {
        if (place == 0 || !cfg().isWord(rule().rhs[place - 1])) {
            return firstViable(place, least);
        }
        const std::vector<Span>& spans = spans_[rule().rhs[place - 1]];
        for (auto span = std::ranges::lower_bound(spans, Span{states_[place - 1], least});
             span != spans.end() && span->start == states_[place - 1]; ++span) {
            if (firstViable(place, span->end) == span->end) {
                return span->end;
            }
        }
        return std::nullopt;
    }

    /// Only the first place can fail, for every viable state has a way on.
    bool fillFrom(std::size_t place, Vertex least) {
        for (; place < states_.size(); ++place, least = 0) {
            const auto state = firstFitting(place, least);
            if (!state) {
                return false;
            }
            states_[place] = *state;
        }
        return true;
    }

    bool nextSequence() {
        for (std::size_t place = states_.size(); place-- > 0;) {
            if (fillFrom(place, states_[place] + 1)) {
                return true;
            }
        }
        return false;
    }

    //  A → X₁ … Xₙ
    //  ----------------------------------------  for any states q₀ … qₙ
    //  A[q₀,qₙ] → X₁[q₀,q₁] … Xₙ[qₙ₋₁,qₙ]
    void instantiate(bool isFirstOfRule) {
        table_.step(BarHillelStep::instantiate, isFirstOfRule);
        const ItemId head = table_.discoverEdge({passive(rule().lhs), states_.front(), states_.back()}).item;
        table_.stepIsAbout(head);
        tails_.clear();
        for (std::size_t place = 0; place < rule().rhs.size(); ++place) {
            tails_.push_back(
                table_.discoverEdge({passive(rule().rhs[place]), states_[place], states_[place + 1]}).item);
        }
        table_.derive(head, tails_, task().ruleWeight(idAt<RuleId>(rule_)), idAt<RuleId>(rule_));
    }

    /// Knuth 1977: the best symbol that has a rule with only productive symbols is productive. Takes a step,
    /// and says so, unless none is left.
    bool markProductive() {
        if (!uses_) {
            indexCopies();
        }
        while (!ready_.empty() && trace().finishedAt(graph().head(ready_.top().second)) != never) {
            ready_.pop();
        }
        if (ready_.empty()) {
            return false;
        }
        const auto [logScore, arc] = ready_.top();
        const ItemId item = graph().head(arc);
        table_.step(BarHillelStep::productive, true, item);
        table_.setScore(item, arc, logScore);
        table_.finish(item);
        for (const ArcId use : (*uses_)[item]) {
            if (--missing_[use] == 0) {
                noteProductive(use);
            }
        }
        return true;
    }

    void indexCopies() {
        const auto copies = idRange<ArcId>(firstCopy_, graph().arcCount());
        const auto isCategory = [this](ItemId item) { return indexOf(item) >= wordCount_; };
        uses_.emplace(graph().itemCount(), [&](auto add) {
            for (const ArcId arc : copies) {
                budget().tick();
                for (const ItemId tail : graph().tails(arc)) {
                    add(tail, arc);
                }
            }
        });
        missing_.resize(graph().arcCount());
        for (const ArcId arc : copies) {
            missing_[arc] = static_cast<std::uint32_t>(std::ranges::count_if(graph().tails(arc), isCategory));
            if (missing_[arc] == 0) {
                noteProductive(arc);
            }
        }
    }

    void noteProductive(ArcId arc) {
        ready_.emplace(table_.offerOf(graph().tails(arc), graph().logWeight(arc)), arc);
        ++productiveCount_;
    }

    void reduce() {
        table_.step(BarHillelStep::reduce, true);
        const Forest forest(graph(), budget());
        Tally tally{missing_.size() - firstCopy_, productiveCount_};
        for (const ItemId item : forest.components().nodes()) {
            tally.useful += kindOf(item) == ItemKind::constituent ? forest.arcsInto(item).size() : 0;
        }
        setTally(tally);
    }

    EdgeTable<Observer> table_;
    std::vector<Reading> words_;
    WordSpans spans_;
    std::size_t wordCount_ = 0;
    std::size_t firstCopy_ = 0;

    std::size_t rule_ = 0;
    std::vector<std::optional<std::vector<Vertex>>> viable_; ///< nothing where all states are
    std::vector<Vertex> states_;
    std::vector<ItemId> tails_;

    std::optional<Groups<ItemId, ArcId>> uses_;
    IdVector<ArcId, std::uint32_t> missing_;
    std::priority_queue<std::pair<double, ArcId>> ready_;
    std::size_t productiveCount_ = 0;
    bool isReduced_ = false;
};

Pseudocode barHillelCode(const Options& /*options*/) {
    return {{0, "make a symbol for each arc of the input", {&bar_hillel::words}},
            {0, "for each rule A → X Y and all states p, q, r:"},
            {1, "make A[p,r] → X[p,q] Y[q,r]", {&bar_hillel::instantiate}},
            {0, "mark the symbols that derive words", {&bar_hillel::productive}},
            {0, "keep the rules that the start reaches", {&bar_hillel::reduce}}};
}

} // namespace

Algorithm barHillelAlgorithm() {
    return {.name = "bar-hillel",
            .title = "Bar-Hillel construction",
            .summary =
                "The naive intersection: every rule for every sequence of states, useless ones included",
            .formalisms = {Formalism::contextFree},
            .options = {maxRulesOption, scoreOption, startOption},
            .views = {"intersection", "table", "hypergraph", "forest", "tree", "forest-grammar", "lattice",
                      "step", "inspector"},
            .inferences = {{&bar_hillel::instantiate,
                            {},
                            "A[p,r] → X[p,q] Y[q,r]",
                            "A → X Y is a rule, and p, q, r are any states"},
                           {&bar_hillel::productive,
                            {"X[p,q]", "Y[q,r]"},
                            "A[p,r]",
                            "A[p,r] → X[p,q] Y[q,r] is a new rule"}},
            .pseudocode = barHillelCode,
            .makeParser = [](const std::shared_ptr<const Grammar>& grammar, const Options& options) {
                return makeMachineParser<BarHillelMachine>(std::make_shared<BarHillelSetup>(
                    BarHillelSetup{cfgTaskOf(grammar, options), options[maxRulesOption]}));
            }};
}

} // namespace chartwright
