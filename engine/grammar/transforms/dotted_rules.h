// Rules on their way to being recognised, one symbol at a time.
#pragma once

#include "engine/grammar/cfg.h"

namespace chartwright {

enum class DottedId : std::uint32_t {};

/// The symbol with which the recognition of a rule begins.
enum class Anchor {
    leftCorner, ///< the first, and there is one dot
    // Its head, and there are two dots. Where no head is marked, it is:
    guessedHead,
    firstAsHead,
    lastAsHead,
};

/// From its anchor a rule grows to its right end, and only then to the left. With one fixed order, no tree is
/// derived twice.
class DottedRules {
public:
    struct Dotted {
        RuleId rule;
        /// What is wanted next; none<SymbolId> if the rule is complete.
        SymbolId next;
        bool growsLeft;
    };

    /// The grammar must outlive this.
    DottedRules(const Cfg& grammar, Anchor anchor);

    bool hasTwoDots() const { return hasTwoDots_; }
    /// The rule with nothing recognised yet.
    DottedId begin(RuleId rule) const { return begins_[rule]; }
    static DottedId advanced(DottedId dotted) { return DottedId{indexOf(dotted) + 1}; }
    const Dotted& operator[](DottedId dotted) const { return dotted_[dotted]; }

    /// none<SymbolId> for an empty rule.
    SymbolId anchorOf(RuleId rule) const { return dotted_[begin(rule)].next; }
    std::span<const RuleId> anchoredBy(SymbolId symbol) const { return anchored_[symbol]; }
    std::span<const RuleId> emptyRules() const { return emptyRules_; }
    std::span<const RuleId> emptyRulesOf(SymbolId category) const { return emptyRulesOf_[category]; }
    /// The categories that anchor a rule of this one, each once: its direct left corners, or head corners.
    std::span<const SymbolId> cornersOf(SymbolId category) const { return corners_[category]; }

    /// `VP → V • NP`, or with two dots `NP → Det • N • PP`.
    Phrase describe(DottedId dotted) const;

private:
    const Cfg* grammar_;
    bool hasTwoDots_;
    IdVector<RuleId, DottedId> begins_;
    IdVector<RuleId, std::size_t> anchors_;
    IdVector<DottedId, Dotted> dotted_;
    Groups<SymbolId, RuleId> anchored_;
    std::vector<RuleId> emptyRules_;
    Groups<SymbolId, RuleId> emptyRulesOf_;
    Groups<SymbolId, SymbolId> corners_;
};

/// The rule with a dot before each of the given places of its right side, which must be in order.
Phrase describeWithDots(const Cfg& grammar, RuleId rule, std::initializer_list<std::size_t> dots);

} // namespace chartwright
