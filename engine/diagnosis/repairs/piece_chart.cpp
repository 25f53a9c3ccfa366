#include "engine/diagnosis/repairs/piece_chart.h"

#include <algorithm>

namespace chartwright {
namespace {

/// Adds the match, or improves an equal one at or after `from`.
void offerMatch(std::vector<PieceChart::Match>& all, std::size_t from, const PieceChart::Match& match) {
    for (PieceChart::Match& known : std::span(all).subspan(from)) {
        if (known.position == match.position && known.vertex == match.vertex) {
            known.logScore = std::max(known.logScore, match.logScore);
            return;
        }
    }
    all.push_back(match);
}

} // namespace

PieceChart::PieceChart(const Cfg& grammar, const Parser& parser, std::vector<std::string> words,
                       const Budget& budget)
    : grammar_(&grammar), words_(std::move(words)), run_(parser.start({joined(words_, " ")}, Keep::trace)),
      startingAt_(words_.size() + 1) {
    run_->complete(budget);
    for (const ItemId item : run_->graph().items()) {
        const ItemKind kind = run_->kindOf(item);
        if (kind == ItemKind::word || kind == ItemKind::constituent) {
            const std::string name = run_->labelOf(item).bareText();
            const Piece piece{kind == ItemKind::word ? grammar.findWord(name) : grammar.findCategory(name),
                              run_->spansOf(item).front(), run_->trace().scoreAt(item, never)->logScore};
            startingAt_[piece.span.start].push_back(piece);
            pieces_[0][pairKey(indexOf(piece.symbol), piece.span.end)].push_back(piece);
            pieces_[1][pairKey(indexOf(piece.symbol), piece.span.start)].push_back(piece);
        }
    }
    for (Vertex at = 0; at < length(); ++at) {
        if (grammar.findWord(words_[at]) == none<SymbolId>) {
            startingAt_[at].push_back({none<SymbolId>, {at, at + 1}, 0});
        }
    }
}

bool PieceChart::has(SymbolId symbol, Span span) const {
    const auto found = pieces_[1].find(pairKey(indexOf(symbol), span.start));
    return found != pieces_[1].end() && std::ranges::count(found->second, span, &Piece::span) > 0;
}

std::span<const PieceChart::Match> PieceChart::matches(SymbolId category, Vertex vertex, bool forwards) {
    const std::size_t side = forwards ? 1 : 0;
    const auto [entry, isNew] = matches_.at(side).try_emplace(pairKey(indexOf(category), vertex));
    std::vector<Match>& all = entry->second;
    for (const RuleId rule : isNew ? grammar_->rulesOf(category) : std::span<const RuleId>()) {
        const auto& rhs = grammar_->rule(rule).rhs;
        if (rhs.empty() && !forwards) {
            continue;
        }
        const std::size_t first = all.size();
        all.push_back({rule, forwards ? 0 : static_cast<std::uint32_t>(rhs.size() - 1), vertex, 0});
        // The matches of one position lie together, so each is final before the next position reads it.
        for (std::size_t from = first; from < all.size() && all[from].position != (forwards ? rhs.size() : 0);
             ++from) {
            const Match match = all[from];
            const auto found = pieces_.at(side).find(pairKey(indexOf(rhs[match.position]), match.vertex));
            for (const Piece& piece :
                 found == pieces_.at(side).end() ? std::span<const Piece>() : found->second) {
                const Match longer{rule, forwards ? match.position + 1 : match.position - 1,
                                   forwards ? piece.span.end : piece.span.start,
                                   match.logScore + piece.logScore};
                offerMatch(all, from, longer);
            }
        }
        if (!forwards) {
            std::reverse(all.begin() + static_cast<std::ptrdiff_t>(first), all.end());
        }
    }
    return all;
}

} // namespace chartwright
