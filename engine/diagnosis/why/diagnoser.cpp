#include "engine/diagnosis/why/diagnoser.h"

#include "engine/parsers/registry.h"

namespace chartwright {

Diagnoser::Diagnoser(std::shared_ptr<const Grammar> grammar, const Options& options)
    : grammar_(std::move(grammar)), vocabulary_(grammar_->vocabulary(options[sidesOption])) {
    for (const OptionSpec& spec : std::vector<OptionSpec>{startOption, scoreOption, sidesOption}) {
        if (options.has(spec)) {
            options_.setNamed(spec.name, options.text(spec));
        }
    }
    if (const auto cfg = grammar_->contextFreeEquivalent(options[sidesOption])) {
        facts_.emplace(cfg, cfg->startNamed(options[startOption]));
        probabilities_ = facts_->asProbabilities();
        model_.emplace(*facts_);
        bottomUp_ = algorithmNamed("knuth").prepare(probabilities_);
        leftCorner_ = leftCornerParser(probabilities_);
        typicalWords_ = facts_->typicalWords();
    }
}

const Algorithm& Diagnoser::exhaustiveAlgorithm(const Grammar& grammar) {
    return grammar.formalism() == Formalism::mcfg ? algorithmNamed("mcfg-knuth") : stepwiseAlgorithm(grammar);
}

std::shared_ptr<const Recording> Diagnoser::record(const Input& input, const Budget& budget) const {
    const auto grammar = facts_ ? facts_->grammar : grammar_;
    const Algorithm& algorithm = exhaustiveAlgorithm(*grammar);
    auto recording = std::make_shared<Recording>(
        *algorithm.prepare(grammar, options_.restrictedTo(algorithm.options)), input, budget);
    if (recording->ending() == Recording::Ending::limited) {
        throw LimitReached(recording->limitMessage());
    }
    return recording;
}

std::string Diagnoser::ruleText(SymbolId lhs, const std::vector<Phrase>& rhs) const {
    return facts_->grammar->name(lhs) + (rhs.empty() ? " ->" : " -> ") + joined(rhs, " ", &Phrase::text);
}

Finding Diagnoser::findingOf(const Guess& guess, const PieceChart& chart) const {
    const Cfg& cfg = *facts_->grammar;
    const Gap& gap = guess.gap;
    const Phrase category = cfg.describe(gap.category);
    Finding finding{.kind = "missing",
                    .category = cfg.name(gap.category),
                    .span = gap.span,
                    .rule = ownRule(gap.wantedBy)};
    finding.text = finding.rule == none<RuleId> ? "There is no " + category
                                                : cfg.describe(gap.wantedBy) + " lacks only " + category;
    if (gap.span.start == gap.span.end) {
        finding.text += gap.span.end == chart.length()
                            ? Phrase(" at the end")
                            : " before " + describeWords(chart.words(), {gap.span.end, gap.span.end + 1});
        finding.text += ". Words are missing there, or " + category + " should be allowed to be empty.";
    } else {
        finding.text += " over " + describeWords(chart.words(), gap.span) + ". The rule " + category + " →";
    }
    std::vector<Phrase> rhs;
    for (const PieceChart::Piece& piece : guess.pieces) {
        rhs.push_back(piece.symbol == none<SymbolId> ? Phrase(chart.words()[piece.span.start], Face::word)
                                                     : cfg.describe(piece.symbol));
        finding.text += " " + rhs.back();
    }
    finding.text += rhs.empty() ? "" : " would build it.";
    finding.neededRule = ruleText(gap.category, rhs);
    if (finding.rule == none<RuleId> && !cfg.rulesOf(gap.category).empty()) {
        finding.rule = ownRule(cfg.rulesOf(gap.category).front());
    }
    return finding;
}

} // namespace chartwright
