#include "engine/diagnosis/repairs/rule_model.h"

#include "engine/core/semiring.h"

namespace chartwright {

RuleModel::RuleModel(const GrammarFacts& facts)
    : facts_(&facts),
      logWordCount_(std::log(1.0 + static_cast<double>(facts.grammar->vocabulary({}).size()))),
      logBonus_(std::log(100.0 * static_cast<double>(facts.grammar->ruleCount()))) {
    for (const RuleId id : facts.grammar->rules()) {
        const CfgRule& rule = facts.grammar->rule(id);
        Token previous = boundary;
        for (std::size_t i = 0; i <= rule.rhs.size(); ++i) {
            const Token next = i < rule.rhs.size() ? tokenOf(rule.rhs[i]) : boundary;
            for (const Token category : {anything, indexOf(rule.lhs)}) {
                for (const Token before : {anything, previous}) {
                    Context& context = contexts_[pairKey(category, before)];
                    ++context.total;
                    ++context.counts[next];
                }
            }
            previous = next;
        }
    }
}

RuleModel::Token RuleModel::tokenOf(SymbolId symbol) const {
    return symbol == none<SymbolId> || facts_->grammar->isWord(symbol) ? anyWord : indexOf(symbol);
}

const RuleModel::Context* RuleModel::contextOf(Token category, Token previous) const {
    const auto found = contexts_.find(pairKey(category, previous));
    return found == contexts_.end() ? nullptr : &found->second;
}

RuleModel::Chain RuleModel::chainOf(Token category, Token previous) const {
    return {contextOf(anything, anything), contextOf(anything, previous), contextOf(category, anything),
            contextOf(category, previous)};
}

double RuleModel::logProbability(const Chain& chain, Token next) const {
    double probability = 1.0 / static_cast<double>(facts_->grammar->symbolCount() + 2);
    for (const Context* context : chain) {
        if (context != nullptr) {
            const auto kinds = static_cast<double>(context->counts.size());
            probability =
                (valueOr(context->counts, next, 0) + kinds * probability) / (context->total + kinds);
        }
    }
    return std::log(probability);
}

double RuleModel::logValueOf(const PieceChart::Piece& piece, bool isAlone) const {
    if (piece.symbol == none<SymbolId>) {
        return 0;
    }
    if (facts_->grammar->isWord(piece.symbol)) {
        // It has a place in the grammar already. A second one is unlikely, and more so amid other symbols.
        return (isAlone ? -1.5 : -2.5) * logWordCount_;
    }
    const bool isOrphan = facts_->uses[piece.symbol].empty() && piece.symbol != facts_->start;
    return trust * piece.logScore + (isOrphan ? logBonus_ : 0);
}

// A category that has many rules is the likelier to need one more.
double RuleModel::logOpenness(SymbolId category) const {
    return std::log(std::min(30.0, 1.0 + static_cast<double>(facts_->grammar->rulesOf(category).size())));
}

double RuleModel::logScoreOfUnary(SymbolId category, SymbolId child) const {
    const Token token = tokenOf(child);
    return logProbability(chainOf(indexOf(category), boundary), token) +
           logProbability(chainOf(indexOf(category), token), boundary) + logOpenness(category) / trust +
           (facts_->isProductive(category) ? 0 : logBonus_);
}

// A beam search over the ways to tile the gap with pieces.
std::optional<Guess> RuleModel::fill(const PieceChart& chart, const Gap& gap, std::size_t& work) const {
    constexpr std::size_t beam = 3;
    struct Tiling {
        double logScore;
        const PieceChart::Piece* last;
        const Tiling* before;
    };
    const Token category = indexOf(gap.category);
    std::vector<std::vector<Tiling>> endingAt(gap.span.end - gap.span.start + 1);
    endingAt[0].push_back({0, nullptr, nullptr});
    for (Vertex at = gap.span.start; at < gap.span.end; ++at) {
        auto& tilings = endingAt[at - gap.span.start];
        std::ranges::stable_sort(tilings, std::greater(), &Tiling::logScore);
        for (const Tiling& tiling : tilings | std::views::take(beam)) {
            const Chain chain = chainOf(category, tiling.last ? tokenOf(tiling.last->symbol) : boundary);
            for (const PieceChart::Piece& piece : chart.startingAt(at)) {
                if (piece.span.end > at && piece.span.end <= gap.span.end) {
                    ++work;
                    endingAt[piece.span.end - gap.span.start].push_back(
                        {tiling.logScore + logValueOf(piece, piece.span == gap.span) +
                             logProbability(chain, tokenOf(piece.symbol)),
                         &piece, &tiling});
                }
            }
        }
    }
    std::optional<Guess> best;
    for (const Tiling& tiling : endingAt.back()) {
        // That all rules end says nothing for an empty one; only the beginnings of rules do.
        const Chain chain = tiling.last ? chainOf(category, tokenOf(tiling.last->symbol))
                                        : Chain{contextOf(anything, boundary), contextOf(category, boundary)};
        // Where there are no words, it is as likely that the sentence lacks them as that a rule is missing.
        const double closing = tiling.last ? logProbability(chain, boundary)
                                           : logPlus(logProbability(chain, boundary), -logWordCount_);
        if (const double score = gap.logOutside + tiling.logScore + closing;
            !best || score > best->logScore) {
            best = {gap, {}, score};
            for (const Tiling* part = &tiling; part->last != nullptr; part = part->before) {
                best->pieces.insert(best->pieces.begin(), *part->last);
            }
        }
    }
    return best;
}

std::vector<Guess> RuleModel::guess(const PieceChart& chart, const std::vector<Gap>& gaps,
                                    const Budget& budget) const {
    // The gaps are tried in the order of an estimate that ignores their category and the order of the pieces.
    const Chain anyRule{contextOf(anything, anything)};
    std::map<Vertex, std::vector<double>> estimates;
    std::vector<std::pair<double, Gap>> order;
    for (Gap gap : gaps) {
        if (facts_->grammar->isWord(gap.category)) {
            continue;
        }
        const auto [entry, isNew] = estimates.try_emplace(gap.span.start, chart.length() + 1, -infinity);
        std::vector<double>& to = entry->second;
        to[gap.span.start] = 0;
        for (Vertex at = gap.span.start; isNew && at < chart.length(); ++at) {
            for (const PieceChart::Piece& piece : chart.startingAt(at)) {
                if (piece.span.end > at) {
                    to[piece.span.end] =
                        std::max(to[piece.span.end], to[at] + logValueOf(piece, true) +
                                                         logProbability(anyRule, tokenOf(piece.symbol)));
                }
            }
        }
        gap.logOutside = trust * gap.logOutside + logOpenness(gap.category);
        if (!facts_->isProductive(gap.category)) {
            gap.logOutside += facts_->grammar->rulesOf(gap.category).empty() ? logBonus_ : logBonus_ / 2;
        }
        order.emplace_back(gap.logOutside + to[gap.span.end], gap);
    }
    std::ranges::stable_sort(order, std::greater(), &std::pair<double, Gap>::first);

    constexpr std::size_t mostWork = 250'000;
    std::vector<Guess> guesses;
    for (std::size_t work = 0; const auto& entry : order) {
        budget.check();
        if (auto guess = fill(chart, entry.second, work)) {
            guesses.push_back(std::move(*guess));
        }
        if (++work > mostWork) {
            break;
        }
    }
    std::ranges::stable_sort(guesses, std::greater(), &Guess::logScore);
    return guesses;
}

} // namespace chartwright
