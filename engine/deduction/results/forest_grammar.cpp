#include "engine/deduction/results/forest_grammar.h"

#include "engine/core/semiring.h"
#include "engine/deduction/results/alternatives.h"

#include <set>

namespace chartwright {
namespace {

/// How many rules there are once the partial items are taken out.
double countFlatRules(const Run& run, const Forest& forest, const Budget& budget) {
    // Without constituents to lead through, the partial items form a cycle only over final empty arcs.
    const auto isPartial = [&](ItemId item) { return run.kindOf(item) == ItemKind::partial; };
    const Components<ItemId> order(
        run.graph().itemCount(), forest.components().nodes(), [&](ItemId item, std::vector<ItemId>& out) {
            for (const ArcId arc : forest.arcsInto(item)) {
                budget.tick();
                std::ranges::copy_if(run.graph().tails(arc), std::back_inserter(out), isPartial);
            }
        });
    IdVector<ItemId, double> counts(run.graph().itemCount(), 0);
    double total = order.anyCyclic() ? infinity : 0;
    for (const ItemId item : order.nodes()) {
        for (const ArcId arc : forest.arcsInto(item)) {
            double product = 1;
            for (const ItemId tail : run.graph().tails(arc)) {
                product *= isPartial(tail) ? std::max(1.0, counts[tail]) : 1;
            }
            counts[item] += product;
        }
        total += isPartial(item) ? 0 : counts[item];
    }
    for (const Goal& goal : forest.goals()) {
        total += isPartial(goal.item) ? counts[goal.item] : 0;
    }
    return total;
}

/// Two paths of a lattice may spell the same words. Only a weighted grammar keeps their rules apart.
bool hasEqualRules(const Cfg& grammar) {
    return std::ranges::any_of(grammar.symbols(), [&](SymbolId category) {
        std::set<std::vector<SymbolId>> seen;
        return !std::ranges::all_of(grammar.rulesOf(category),
                                    [&](RuleId rule) { return seen.insert(grammar.rule(rule).rhs).second; });
    });
}

class ForestGrammarBuilder {
public:
    ForestGrammarBuilder(const Run& run, const Forest& forest, const Budget& budget)
        : run_(run), forest_(forest), budget_(budget), symbols_(run.graph().itemCount(), none<SymbolId>) {}

    Cfg build(bool flatten) && {
        const auto goals = forest_.goals();
        if (goals.size() == 1 && goals[0].logWeight == 0) {
            grammar_.setStart(categoryOf(goals[0].item));
        } else {
            grammar_.setStart(grammar_.category("START"));
            for (const Goal& goal : goals) {
                addRule(grammar_.start(), std::span(&goal.item, 1), goal.logWeight);
            }
        }
        // A grammar file must have a rule, even if its language is empty.
        if (goals.empty()) {
            grammar_.addRule({grammar_.start(), {grammar_.start()}});
        }
        const auto best = flatten ? std::optional(Best(forest_, budget_)) : std::nullopt;
        // NOLINTNEXTLINE(modernize-loop-convert): adding rules adds to the list
        for (std::size_t next = 0; next < items_.size(); ++next) {
            addRulesOf(items_[next], best);
        }
        grammar_.setWeighted(run_.isWeighted() || hasEqualRules(grammar_));
        return std::move(grammar_);
    }

private:
    void addRulesOf(ItemId item, const std::optional<Best>& best) {
        const Hypergraph& graph = run_.graph();
        if (best && run_.kindOf(item) != ItemKind::word) {
            for (const Alternative& way : alternativesOf(run_, forest_, *best, item, SIZE_MAX, budget_)) {
                addRule(symbols_[item], way.children, way.logWeight);
            }
            return;
        }
        for (const ArcId arc : forest_.arcsInto(item)) {
            if (run_.kindOf(item) == ItemKind::word && graph.tails(arc).empty()) {
                grammar_.addRule({symbols_[item], {wordOf(item)}, weightOf(graph.logWeight(arc))});
            } else {
                addRule(symbols_[item], graph.tails(arc), graph.logWeight(arc));
            }
        }
    }

    void addRule(SymbolId lhs, std::span<const ItemId> children, double logWeight) {
        budget_.tick();
        CfgRule rule{lhs};
        for (const ItemId child : children) {
            if (run_.kindOf(child) == ItemKind::empty) {
                continue;
            }
            // A word with one way to it needs no category: its rule takes its weight.
            double wordWeight = 0;
            ItemId word = child;
            while (run_.kindOf(word) == ItemKind::word && forest_.arcsInto(word).size() == 1) {
                const ArcId arc = forest_.arcsInto(word)[0];
                wordWeight += run_.graph().logWeight(arc);
                if (run_.graph().tails(arc).empty()) {
                    break;
                }
                word = run_.graph().tails(arc)[0];
            }
            logWeight += wordWeight;
            const bool isPlain = run_.kindOf(word) == ItemKind::word && forest_.arcsInto(word).size() == 1;
            rule.rhs.push_back(isPlain ? wordOf(word) : categoryOf(word));
        }
        rule.weight = weightOf(logWeight);
        grammar_.addRule(std::move(rule));
    }

    Weight weightOf(double logWeight) const {
        if (run_.scoring() == Scoring::probability) {
            return Weight::fromLog(logWeight);
        }
        if (logWeight > 0) {
            throw Error("the lattice has a negative cost, which a grammar file cannot hold");
        }
        return Weight::of(0 - logWeight);
    }

    SymbolId wordOf(ItemId item) { return grammar_.word(run_.labelOf(item).bareText()); }

    SymbolId categoryOf(ItemId item) {
        if (symbols_[item] != none<SymbolId>) {
            return symbols_[item];
        }
        std::string name = run_.labelOf(item).bareText();
        if (run_.kindOf(item) == ItemKind::partial) {
            const auto [number, isNew] = partials_.try_emplace(name, partials_.size() + 1);
            name = name.substr(0, name.find(' ')) + "^" + std::to_string(number->second);
        }
        for (const Span span : run_.spansOf(item)) {
            name += "_" + run_.lattice().nameOf(span.start) + "_" + run_.lattice().nameOf(span.end);
        }
        items_.push_back(item);
        return symbols_[item] = grammar_.freshCategory(name);
    }

    const Run& run_;
    const Forest& forest_;
    const Budget& budget_;
    Cfg grammar_;
    IdVector<ItemId, SymbolId> symbols_;
    std::vector<ItemId> items_; ///< those that have a category, from the start down
    StringMap<std::size_t> partials_;
};

} // namespace

ForestGrammar forestAsGrammar(const Run& run, const Forest& forest, std::size_t mostRules,
                              const Budget& budget) {
    const bool flatten = countFlatRules(run, forest, budget) <= static_cast<double>(mostRules);
    return {ForestGrammarBuilder(run, forest, budget).build(flatten), !flatten};
}

} // namespace chartwright
