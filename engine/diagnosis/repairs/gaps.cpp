#include "engine/diagnosis/repairs/gaps.h"

#include <queue>

namespace chartwright {
namespace {

/// Calls `visit(before, after)` for each two matches round the same position of the same rule.
template <class Visit>
void forEachFrame(std::span<const PieceChart::Match> beginnings, std::span<const PieceChart::Match> endings,
                  Visit visit) {
    const auto keyOf = [](const PieceChart::Match& match) {
        return pairKey(indexOf(match.rule), match.position);
    };
    auto first = endings.begin();
    for (const PieceChart::Match& before : beginnings) {
        while (first != endings.end() && keyOf(*first) < keyOf(before)) {
            ++first;
        }
        for (auto after = first; after != endings.end() && keyOf(*after) == keyOf(before); ++after) {
            if (before.vertex <= after->vertex) {
                visit(before, *after);
            }
        }
    }
}

} // namespace

std::vector<Gap> findGaps(PieceChart& chart, SymbolId root, Span span, const Budget& budget) {
    constexpr std::size_t mostGaps = 30'000;
    const Cfg& grammar = chart.grammar();
    std::vector<Gap> offered{{root, span, 0, none<RuleId>}};
    boost::unordered_flat_map<std::uint64_t, std::size_t> indices;
    std::priority_queue<std::pair<double, std::size_t>> agenda;
    const auto keyOf = [&](const Gap& gap) {
        return (std::uint64_t{indexOf(gap.category)} * (chart.length() + 1) + gap.span.start) *
                   (chart.length() + 1) +
               gap.span.end;
    };
    indices[keyOf(offered[0])] = 0;
    agenda.emplace(0, 0);

    std::vector<Gap> gaps;
    while (!agenda.empty() && gaps.size() < mostGaps) {
        budget.tick();
        const auto [score, index] = agenda.top();
        agenda.pop();
        const Gap gap = offered[index];
        if (score < gap.logOutside) {
            continue;
        }
        gaps.push_back(gap);
        const auto beginnings = chart.beginnings(gap.category, gap.span.start);
        forEachFrame(beginnings, chart.endings(gap.category, gap.span.end),
                     [&](const auto& before, const auto& after) {
                         const CfgRule& rule = grammar.rule(before.rule);
                         const Gap lower{rule.rhs[before.position],
                                         {before.vertex, after.vertex},
                                         gap.logOutside + rule.weight.log + before.logScore + after.logScore,
                                         before.rule};
                         if (grammar.isWord(lower.category) && lower.span.end > lower.span.start + 1) {
                             return;
                         }
                         const auto [entry, isNew] = indices.try_emplace(keyOf(lower), offered.size());
                         if (isNew || lower.logOutside > offered[entry->second].logOutside) {
                             (isNew ? offered.emplace_back() : offered[entry->second]) = lower;
                             agenda.emplace(lower.logOutside, entry->second);
                         }
                     });
    }
    return gaps;
}

} // namespace chartwright
