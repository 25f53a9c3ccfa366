#include "tests/engine/support/mutation.h"

#include "engine/diagnosis/why/diagnoser.h"
#include "engine/parsers/registry.h"

namespace chartwright {
namespace {

/// As if the line were deleted from the file: a word that only this rule has goes too.
std::shared_ptr<const Cfg> withoutRule(const Cfg& grammar, RuleId deleted) {
    auto copy = std::make_shared<Cfg>();
    const auto copied = [&](SymbolId symbol) {
        return grammar.isWord(symbol) ? copy->word(grammar.name(symbol))
                                      : copy->category(grammar.name(symbol));
    };
    copy->setStart(copied(grammar.start()));
    copy->setWeighted(grammar.isWeighted());
    for (const RuleId id : grammar.rules()) {
        if (CfgRule rule = grammar.rule(id); id != deleted) {
            rule.lhs = copied(rule.lhs);
            std::ranges::transform(rule.rhs, rule.rhs.begin(), copied);
            copy->addRule(std::move(rule));
        }
    }
    return copy;
}

} // namespace

void mutate(const std::shared_ptr<const Cfg>& grammar, const std::string& sentence, std::size_t most,
            Dice& dice, MutationTally& tally) {
    const Recording original(*algorithmNamed("knuth").prepare(grammar), {sentence});
    const auto derivation = original.derivation(0);
    if (!derivation) {
        return;
    }
    const Hypergraph& graph = original.graph();
    std::map<RuleId, std::vector<Span>> uses;
    for (const Derivation::Node& node : derivation->nodes) {
        if (graph.rule(node.arc) != none<RuleId>) {
            uses[graph.rule(node.arc)].push_back(original.run().spansOf(node.item)[0]);
        }
    }
    std::vector<RuleId> needed;
    for (const auto& use : uses) {
        if (Forest(graph, graph.goals(), [&](ArcId arc) { return graph.rule(arc) != use.first; }).empty()) {
            needed.push_back(use.first);
        }
    }
    for (; most > 0 && !needed.empty(); --most) {
        std::swap(needed[dice.roll(needed.size())], needed.back());
        const RuleId rule = needed.back();
        needed.pop_back();
        const Diagnoser diagnoser(withoutRule(*grammar, rule), {});
        const std::string category = grammar->name(grammar->rule(rule).lhs);
        const auto& rhs = grammar->rule(rule).rhs;
        const std::string text = category + " ->" + (rhs.empty() ? "" : " " + grammar->describe(rhs).text());
        ++tally.trials;
        tally.named +=
            diagnoser.whyNot({sentence}, original.run().treeOf(*derivation)).front().neededRule == text ? 1
                                                                                                        : 0;

        const auto findings = diagnoser.whyNoParse({sentence});
        const auto place = std::ranges::find_if(findings, [&](const Finding& finding) {
            return finding.kind != "fragments" && finding.category == category && finding.span &&
                   std::ranges::count(uses[rule], *finding.span) > 0;
        });
        tally.first += place == findings.begin() ? 1 : 0;
        if (place != findings.end() && place - findings.begin() < 3) {
            ++tally.amongThree;
        } else {
            tally.misses.push_back(joined(std::array{text, sentence, findings.front().text.text()}, "  |  "));
        }
    }
}

} // namespace chartwright
