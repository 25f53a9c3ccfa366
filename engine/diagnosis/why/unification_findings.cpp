#include "engine/diagnosis/why/unification_findings.h"

#include "engine/core/text/unicode.h"
#include "engine/diagnosis/why/diagnoser.h"
#include "engine/parsers/irtg/algebras/feature_algebra.h"
#include "engine/parsers/irtg/intersection/irtg_run.h"
#include "engine/parsers/registry.h"
#include "engine/parsers/unification/explanation/failure.h"

namespace chartwright {
namespace {

constexpr std::size_t mostUnificationFindings = 4;

Finding findingOfFailure(const unification::Failure& failure) {
    const unification::UnificationRun& run = *failure.run;
    const unification::Conflict& conflict = failure.conflict;
    const unification::Attempt& attempt = conflict.attempt;
    Finding finding{
        .kind = "clash", .text = conflict.text() + ".", .span = spanOf(run, attempt), .rule = attempt.rule};
    if (finding.rule == none<RuleId> && attempt.left != none<ItemId>) {
        finding.rule = run.item(attempt.left).rule();
    }
    const Cfg& backbone = run.task().backbone;
    finding.category = backbone.name(finding.rule == none<RuleId> ? run.task().start.symbol
                                                                  : backbone.rule(finding.rule).lhs);
    if (finding.rule != none<RuleId>) {
        finding.text += " They meet in " + run.grammar().describe(finding.rule) + ".";
    }
    if (failure.clashes > 1) {
        finding.text += " It is one of " + counted(failure.clashes, "clash", "clashes") + " in its tree.";
    }
    return finding;
}

std::vector<Finding> findingsOfDefects(const unification::UnificationRun& run) {
    auto rejections =
        vectorOf(run.rejections(), [&](const unification::Rejection& rejection) { return &rejection; });
    std::ranges::stable_sort(rejections, {}, [](const auto* each) { return each->solutions.defects.size(); });
    std::vector<Finding> findings;
    for (const unification::Rejection* rejection : rejections) {
        for (const unification::Defect& defect : rejection->solutions.defects) {
            const std::string text = capitalised(defect.told(run.signature())) + ".";
            if (findings.size() < mostUnificationFindings &&
                std::ranges::count(findings, Phrase(text), &Finding::text) == 0) {
                findings.push_back(
                    {defect.kind, text, run.categoryOf(rejection->item), run.spansOf(rejection->item)[0]});
            }
        }
    }
    return findings;
}

std::vector<Finding> findingsOfBackbone(const std::shared_ptr<const Cfg>& backbone, const Options& options,
                                        const Parser& parser, const Input& input, const Budget& budget) {
    std::vector<Finding> findings = Diagnoser(backbone, options).whyNoParse(input, budget);
    // The backbone knows nothing of agreement, so its repairs need not parse.
    std::erase_if(findings, [&](const Finding& finding) {
        return finding.kind == "repair" && finding.repairedInput &&
               !parse(parser, {*finding.repairedInput}, {}, budget.within({200'000, 1'000'000})).accepted;
    });
    return findings;
}

} // namespace

std::vector<Finding> whyNoUnification(const std::shared_ptr<const Grammar>& grammar, const Options& options,
                                      const Input& input, const Budget& budget) {
    const Choice choice = fastestAlgorithm(*grammar, Options().set(startOption, options[startOption]));
    const auto parser = choice.algorithm->prepare(grammar, choice.options);
    const auto recording = std::make_shared<const Recording>(*parser, input, budget);
    if (recording->ending() == Recording::Ending::limited) {
        throw LimitReached(recording->limitMessage());
    }
    const auto& run = dynamic_cast<const unification::UnificationRun&>(recording->run());
    std::vector<Finding> findings = findingsOfDefects(run);
    if (!findings.empty()) {
        return findings;
    }
    const std::shared_ptr<const Cfg> backbone = grammar->contextFreeBackbone();
    const Options start = Options().set(startOption, backbone->name(run.task().start.symbol));
    if (run.task().anyWord() == none<SymbolId> &&
        !parse(*algorithmNamed("knuth").prepare(backbone, start), input, {}, budget).accepted) {
        return findingsOfBackbone(backbone, start, *parser, input, budget);
    }
    const auto failures = unification::findFailures({recording, &run}, input, budget);
    findings = vectorOf(failures | std::views::take(mostUnificationFindings), findingOfFailure);
    if (findings.empty()) {
        findings.push_back({"nothing", "No unification fails, but no rule covers all of the input."});
    }
    return findings;
}

std::vector<Finding> whyNoConstituent(const std::shared_ptr<const Grammar>& grammar, const Input& input,
                                      const std::string& category, Span span, const Budget& budget) {
    const std::vector<std::string> words = input.words();
    const Input part{joined(std::span(words).subspan(span.start, span.end - span.start), " ")};
    const Options start = Options().set(startOption, category);
    const Choice choice = fastestAlgorithm(*grammar, start);
    if (parse(*choice.algorithm->prepare(grammar, choice.options), part, {}, budget).accepted) {
        return {{"unused", "These words can be " + category + ", but no rule asks for that here.", category,
                 span}};
    }
    std::vector<Finding> findings = whyNoUnification(grammar, start, part, budget);
    std::erase_if(findings, [](const Finding& finding) { return finding.kind != "clash"; });
    for (Finding& finding : findings) {
        finding.span = {finding.span->start + span.start, finding.span->end + span.start};
    }
    return findings;
}

std::vector<Finding> whyNoValue(const Recording& recording) {
    const auto* run = dynamic_cast<const IrtgRun*>(&recording.run());
    std::vector<Finding> findings;
    for (std::size_t pass = 1; run != nullptr && pass < run->log().passes.size(); ++pass) {
        const IrtgPass& filter = run->log().passes[pass];
        const Forest before(run->graph(), run->log().passes[pass - 1].goals, {});
        const Best best(before);
        if (!filter.algebra().isFilter() || !filter.goals.empty() || before.empty() || !best.isDefined()) {
            continue;
        }
        const Irtg& irtg = run->irtg();
        const std::size_t side = irtg.interpretationNamed(filter.interpretation->name);
        const auto& algebra = dynamic_cast<const FeatureAlgebra&>(*irtg.interpretations()[side].algebra);
        NBest nbest(before, best);
        for (std::size_t rank = 0; rank < mostUnificationFindings && nbest.at(rank); ++rank) {
            const Tree tree = run->derivationTree(*nbest.at(rank));
            const Image image = imageOf(tree, irtg, side);
            const auto sourceOf = [&](std::uint32_t node) {
                const std::string& label = tree.nodes[image.origins[node]].label;
                const auto rules = irtg.rules();
                const RuleId rule = *std::ranges::find(rules, irtg.labels().find(label),
                                                       [&](RuleId each) { return irtg.rule(each).label; });
                return label + ", line " + std::to_string(irtg.sourceOf(rule).begin.line);
            };
            if (const std::string why = algebra.whyNone(image.term, sourceOf); !why.empty()) {
                findings.push_back({"clash", why + ", so " + Phrase(tree.bracketed()) + " has no value on '" +
                                                 filter.interpretation->name + "'."});
            }
        }
    }
    return findings;
}

} // namespace chartwright
