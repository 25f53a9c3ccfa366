#include "engine/parsers/mcfg/tuple_grammar.h"

#include "engine/parsers/mcfg/shares.h"

#include <algorithm>
#include <map>
#include <numeric>

namespace chartwright {
namespace {

/// Neighbouring slots of a rule. Slots are numbered through all components, with a number left out between
/// two components.
struct SlotRun {
    std::uint32_t first;
    std::uint32_t last;
};
using SlotRuns = std::vector<SlotRun>;

std::vector<SlotRuns> runsOfChildren(const TupleRule& rule) {
    std::vector<SlotRuns> runs(rule.children.size());
    std::uint32_t number = 0;
    for (const auto& component : rule.components) {
        for (const TupleSlot slot : component) {
            runs[slot.child].push_back({number, number});
            ++number;
        }
        ++number;
    }
    return runs;
}

/// The runs that two children make together, and how they are composed of the two.
SlotRuns joinRuns(const SlotRuns& left, const SlotRuns& right,
                  std::vector<std::vector<TupleSlot>>& components) {
    SlotRuns joined;
    components.clear();
    for (std::uint32_t l = 0, r = 0; l < left.size() || r < right.size();) {
        const bool takesLeft = r == right.size() || (l < left.size() && left[l].first < right[r].first);
        const SlotRun next = takesLeft ? left[l] : right[r];
        if (joined.empty() || joined.back().last + 1 != next.first) {
            joined.push_back(next);
            components.emplace_back();
        }
        joined.back().last = next.last;
        components.back().push_back(takesLeft ? TupleSlot{0, l++} : TupleSlot{1, r++});
    }
    return joined;
}

/// Puts the children in an order in which the partial items have few spans: of the next few, always the one
/// that leaves the fewest.
void sortChildren(TupleRule& rule) {
    constexpr std::size_t lookahead = 6;
    const std::vector<SlotRuns> runs = runsOfChildren(rule);
    std::vector<std::uint32_t> order(runs.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](std::uint32_t child) { return runs[child][0].first; });
    SlotRuns found = runs[order[0]];
    std::vector<std::vector<TupleSlot>> unused;
    for (auto next = order.begin() + 1; order.end() - next > 1; ++next) {
        const auto best = std::ranges::min_element(
            next, next + std::min<std::ptrdiff_t>(lookahead, order.end() - next), {},
            [&](std::uint32_t child) { return joinRuns(found, runs[child], unused).size(); });
        std::rotate(next, best, best + 1);
        found = joinRuns(found, runs[*next], unused);
    }
    std::vector<std::uint32_t> placeOf(order.size());
    const auto children = rule.children;
    const auto originals = rule.originalChildren;
    for (std::uint32_t place = 0; place < order.size(); ++place) {
        placeOf[order[place]] = place;
        rule.children[place] = children[order[place]];
        rule.originalChildren[place] = originals[order[place]];
    }
    for (TupleSlot& slot : rule.components | std::views::join) {
        slot.child = placeOf[slot.child];
    }
}

} // namespace

/// Makes the symbols that the start symbols need, and their rules.
class TupleGrammar::Orderer {
public:
    explicit Orderer(TupleGrammar& grammar)
        : grammar_(grammar), mcfg_(*grammar.mcfg_), variants_(mcfg_.categories().size()),
          next_(grammar.symbols_.size()) {}

    SymbolId symbolFor(SymbolId category, const std::vector<std::uint32_t>& components) {
        const auto [entry, isNew] = variants_[category].try_emplace(components);
        if (isNew) {
            const auto fanOut = static_cast<std::uint32_t>(std::max<std::size_t>(components.size(), 1));
            entry->second = grammar_.symbols_.add({ItemKind::constituent, fanOut, category, components});
        }
        return entry->second;
    }

    /// Categories that no start symbol needs get a symbol too, so that a failed parse shows its pieces.
    void addAll() {
        addNeededRules();
        for (const SymbolId category : mcfg_.categories().ids()) {
            if (variants_[category].empty()) {
                std::vector<std::uint32_t> all(mcfg_.fanOut(category));
                std::iota(all.begin(), all.end(), 0);
                symbolFor(category, all);
                addNeededRules();
            }
        }
    }

private:
    void addNeededRules() {
        for (; next_ < grammar_.symbols_.size(); ++next_) {
            for (const RuleId rule : mcfg_.rulesOf(grammar_[idAt<SymbolId>(next_)].category)) {
                addRule(idAt<SymbolId>(next_), rule);
            }
            if (grammar_.ordered_.size() > 4 * mcfg_.ruleCount() + 200'000) {
                throw Error("the rules take the components of " +
                            mcfg_.categories().name(grammar_[idAt<SymbolId>(next_)].category) +
                            " and other categories in too many different orders");
            }
        }
    }

    void addRule(SymbolId lhs, RuleId id) {
        const McfgRule& original = mcfg_.rule(id);
        TupleRule rule{lhs, original.children, {}, logWeightOf(original.weight, grammar_.scoring_), id};
        rule.originalChildren.resize(rule.children.size());
        std::iota(rule.originalChildren.begin(), rule.originalChildren.end(), 0);
        const auto terminalSlot = [&](SymbolId terminal) {
            rule.children.push_back(terminal);
            rule.originalChildren.push_back(TupleRule::terminal);
            return TupleSlot{static_cast<std::uint32_t>(rule.children.size() - 1), 0};
        };

        std::vector<std::vector<std::uint32_t>> taken(original.children.size());
        rule.components.resize(grammar_[lhs].fanOut);
        for (std::size_t i = 0; i < grammar_[lhs].originalComponents.size(); ++i) {
            for (const McfgRule::Token token : original.components[grammar_[lhs].originalComponents[i]]) {
                if (token.isWord()) {
                    rule.components[i].push_back(terminalSlot(token.word));
                } else {
                    rule.components[i].push_back(
                        {token.child, static_cast<std::uint32_t>(taken[token.child].size())});
                    taken[token.child].push_back(token.component);
                }
            }
        }
        for (std::uint32_t child = 0; child < taken.size(); ++child) {
            rule.children[child] = symbolFor(original.children[child], taken[child]);
            if (taken[child].empty()) {
                rule.components[0].push_back({child, 0});
            }
        }
        for (auto& component : rule.components) {
            if (component.empty()) {
                component.push_back(terminalSlot(grammar_.emptySymbol()));
                grammar_.hasEmptyComponents_ = true;
            }
        }
        sortChildren(rule);
        grammar_.hasGain_ = grammar_.hasGain_ || rule.logWeight > 0;
        grammar_.ordered_.add(std::move(rule));
    }

    TupleGrammar& grammar_;
    const Mcfg& mcfg_;
    IdVector<SymbolId, std::map<std::vector<std::uint32_t>, SymbolId>> variants_;
    std::size_t next_;
};

TupleGrammar::TupleGrammar(std::shared_ptr<const Mcfg> grammar, const std::string& start, Scoring scoring)
    : mcfg_(std::move(grammar)), scoring_(scoring), symbols_(mcfg_->words().size(), {ItemKind::word}) {
    symbols_.add({ItemKind::empty});
    Orderer orderer(*this);
    starts_ =
        vectorOf(mcfg_->startsNamed(start), [&](SymbolId each) { return orderer.symbolFor(each, {0}); });
    orderer.addAll();
    for (const RuleId rule : ordered_.ids()) {
        binarize(rule);
    }
    for (TupleRules* rules : {&ordered_, &binary_}) {
        for (TupleRule& rule : *rules) {
            rule.shares.assign(rule.components.size(),
                               rule.logWeight / static_cast<double>(rule.components.size()));
        }
    }
    tightenShares(binary_);
}

void TupleGrammar::binarize(RuleId ordered) {
    TupleRule& rule = ordered_[ordered];
    rule.firstStep = idAt<RuleId>(binary_.size());
    if (rule.children.size() <= 2) {
        binary_.add({rule.lhs, rule.children, rule.components, rule.logWeight, rule.origin});
        return;
    }
    const std::vector<SlotRuns> runs = runsOfChildren(rule);
    SlotRuns found = runs[0];
    SymbolId left = rule.children[0];
    for (std::uint32_t child = 1; child < rule.children.size(); ++child) {
        TupleRule step{rule.lhs, {left, rule.children[child]}, {}, rule.logWeight, rule.origin};
        found = joinRuns(found, runs[child], step.components);
        if (child + 1 < rule.children.size()) {
            left = symbols_.add({.kind = ItemKind::partial,
                                 .fanOut = static_cast<std::uint32_t>(found.size()),
                                 .rule = ordered,
                                 .childrenFound = child + 1});
            step.lhs = left;
            step.logWeight = 0;
        }
        binary_.add(std::move(step));
    }
}

McfgRule::Token TupleGrammar::tokenOf(const TupleRule& rule, TupleSlot slot) const {
    const SymbolId child = rule.children[slot.child];
    return isTerminal(child) ? McfgRule::Token{child}
                             : McfgRule::Token{none<SymbolId>, rule.originalChildren[slot.child],
                                               symbols_[child].originalComponents[slot.component]};
}

Phrase TupleGrammar::describe(SymbolId symbol) const {
    const TupleSymbol& meaning = symbols_[symbol];
    if (isTerminal(symbol)) {
        return symbol == emptySymbol() ? Phrase("ε") : Phrase(mcfg_->words().name(symbol), Face::word);
    }
    if (meaning.kind == ItemKind::constituent) {
        return mcfg_->categories().name(meaning.category);
    }
    const TupleRule& rule = ordered_[meaning.rule];
    const bool isDotted = mcfg_->rule(rule.origin).isContextFree();
    const auto describeSlot = [&](TupleSlot slot) -> Phrase {
        const SymbolId child = rule.children[slot.child];
        if (isDotted) {
            return (slot.child == meaning.childrenFound ? "• " : "") + describe(child);
        }
        if (slot.child >= meaning.childrenFound) {
            return "·";
        }
        return symbols_[child].originalComponents.empty() ? describe(child)
                                                          : mcfg_->describe(tokenOf(rule, slot));
    };
    const Phrase components =
        joined(rule.components, ", ", [&](const auto& slots) { return joined(slots, " ", describeSlot); });
    return describe(rule.lhs) + (isDotted ? " → " + components : " → [" + components + "]");
}

} // namespace chartwright
