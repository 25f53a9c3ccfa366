#include "engine/grammar/transforms/dotted_rules.h"

#include "engine/core/text/unicode.h"

#include <algorithm>

namespace chartwright {
namespace {

/// The category itself (NP → NP PP), or one with its initial (NP → Det N), or a word, or the last symbol.
std::size_t guessHead(const Cfg& grammar, const CfgRule& rule) {
    const auto initialOf = [&](SymbolId symbol) {
        return grammar.name(symbol).empty() ? U'\0' : firstCodePoint(grammar.name(symbol)).value;
    };
    const auto likelihood = [&](SymbolId symbol) {
        const bool isAlike = initialOf(symbol) == initialOf(rule.lhs);
        return std::tuple(symbol == rule.lhs, isAlike, grammar.isWord(symbol));
    };
    const auto best = std::ranges::max_element(rule.rhs, {}, likelihood);
    return likelihood(*best) == std::tuple(false, false, false)
               ? rule.rhs.size() - 1
               : static_cast<std::size_t>(best - rule.rhs.begin());
}

std::size_t placeOfAnchor(const Cfg& grammar, const CfgRule& rule, Anchor anchor) {
    if (anchor == Anchor::leftCorner || rule.rhs.empty()) {
        return 0;
    }
    if (rule.head) {
        return *rule.head;
    }
    if (anchor == Anchor::guessedHead) {
        return guessHead(grammar, rule);
    }
    return anchor == Anchor::lastAsHead ? rule.rhs.size() - 1 : 0;
}

} // namespace

DottedRules::DottedRules(const Cfg& grammar, Anchor anchor)
    : grammar_(&grammar), hasTwoDots_(anchor != Anchor::leftCorner) {
    for (const RuleId id : grammar.rules()) {
        const auto& rhs = grammar.rule(id).rhs;
        const std::size_t place = placeOfAnchor(grammar, grammar.rule(id), anchor);
        anchors_.add(place);
        begins_.add(idAt<DottedId>(dotted_.size()));
        for (std::size_t right = place; right < rhs.size(); ++right) {
            dotted_.add({id, rhs[right], false});
        }
        for (std::size_t left = place; left-- > 0;) {
            dotted_.add({id, rhs[left], true});
        }
        dotted_.add({id, none<SymbolId>, false});
        if (rhs.empty()) {
            emptyRules_.push_back(id);
        }
    }
    anchored_ = Groups<SymbolId, RuleId>(grammar.symbolCount(), [&](auto add) {
        for (const RuleId rule : grammar.rules()) {
            if (anchorOf(rule) != none<SymbolId>) {
                add(anchorOf(rule), rule);
            }
        }
    });
    emptyRulesOf_ = Groups<SymbolId, RuleId>(grammar.symbolCount(), [&](auto add) {
        for (const RuleId rule : emptyRules_) {
            add(grammar.rule(rule).lhs, rule);
        }
    });
    corners_ = Groups<SymbolId, SymbolId>(grammar.symbolCount(), [&](auto add) {
        IdVector<SymbolId, SymbolId> lastCornerOf(grammar.symbolCount(), none<SymbolId>);
        for (const SymbolId category : grammar.symbols()) {
            for (const RuleId rule : grammar.rulesOf(category)) {
                const SymbolId corner = anchorOf(rule);
                if (corner != none<SymbolId> && !grammar.isWord(corner) &&
                    std::exchange(lastCornerOf[corner], category) != category) {
                    add(category, corner);
                }
            }
        }
    });
}

Phrase DottedRules::describe(DottedId dotted) const {
    const RuleId rule = dotted_[dotted].rule;
    const std::size_t found = indexOf(dotted) - indexOf(begin(rule));
    const std::size_t right = std::min(anchors_[rule] + found, grammar_->rule(rule).rhs.size());
    return hasTwoDots_ ? describeWithDots(*grammar_, rule, {right - found, right})
                       : describeWithDots(*grammar_, rule, {right});
}

Phrase describeWithDots(const Cfg& grammar, RuleId rule, std::initializer_list<std::size_t> dots) {
    const auto& rhs = grammar.rule(rule).rhs;
    Phrase phrase = grammar.describe(grammar.rule(rule).lhs) + " →";
    const auto* dot = dots.begin();
    for (std::size_t place = 0; place <= rhs.size(); ++place) {
        for (; dot != dots.end() && *dot == place; ++dot) {
            phrase += " •";
        }
        if (place < rhs.size()) {
            phrase += " " + grammar.describe(rhs[place]);
        }
    }
    return phrase;
}

} // namespace chartwright
