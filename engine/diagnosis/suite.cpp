#include "engine/diagnosis/suite.h"

#include "engine/core/text/unicode.h"
#include "engine/deduction/results/recording.h"
#include "engine/forest/counting.h"

namespace chartwright {

std::vector<SuiteCase> readSuite(std::string_view text, bool charactersAreWords) {
    std::vector<SuiteCase> cases;
    std::uint32_t number = 0;
    for (const std::string& whole : splitAt(text, '\n')) {
        ++number;
        const std::string_view line = trimmed(whole);
        if (line.empty() || line.find_first_of("#%;") == 0) {
            continue;
        }
        const std::size_t colon = line.find(':');
        std::string head(colon == std::string_view::npos ? "" : trimmed(line.substr(0, colon)));
        const bool isCount =
            head == "inf" || (!head.empty() && head.find_first_not_of("0123456789") == std::string::npos);
        if (isCount || head == "True" || head == "False" || head == "true" || head == "false") {
            head.erase(0, isCount ? std::min(head.find_first_not_of('0'), head.size() - 1) : 0);
            const std::string truth = head[0] == 'F' || head[0] == 'f' ? "0" : "";
            cases.push_back({number, std::string(trimmed(line.substr(colon + 1))), isCount ? head : truth});
        } else if (line.starts_with('*')) {
            cases.push_back({number, std::string(trimmed(line.substr(1))), "0"});
        } else {
            cases.push_back({number, std::string(line), ""});
        }
        if (charactersAreWords) {
            cases.back().input = spacedOut(cases.back().input);
        }
    }
    return cases;
}

SuiteRunner::SuiteRunner(const Grammar& grammar, std::shared_ptr<const Parser> parser)
    : parser_(std::move(parser)), used_(grammar.ruleCount(), false) {}

CaseOutcome SuiteRunner::run(const SuiteCase& testCase, const Budget& budget) {
    try {
        const auto run = parser_->start({testCase.input}, Keep::forest);
        run->complete(budget);
        const Forest forest(run->graph(), budget);
        for (const ItemId item : forest.components().nodes()) {
            for (const ArcId arc : run->kindOf(item) == ItemKind::constituent ? forest.arcsInto(item)
                                                                              : std::span<const ArcId>()) {
                for (const RuleId rule : run->rulesOf(arc)) {
                    used_[rule] = true;
                }
            }
        }
        CaseOutcome outcome{false, "no parse", countDerivations(forest, budget)};
        outcome.passed =
            testCase.expected.empty() ? !forest.empty() : outcome.derivations == testCase.expected;
        if (!forest.empty()) {
            outcome.remark = describeCount(outcome.derivations);
        }
        if (!outcome.passed && !testCase.expected.empty()) {
            outcome.remark +=
                testCase.expected == "0" ? ", but it must fail" : ", not " + describeCount(testCase.expected);
        }
        if (const auto unknown = run->unknownWords(); forest.empty() && !unknown.empty()) {
            outcome.remark += ": " + describeUnknownWords(unknown);
        }
        return outcome;
    } catch (const Cancelled&) {
        throw;
    } catch (const Error& error) {
        return {false, error.what(), "", dynamic_cast<const LimitReached*>(&error) != nullptr};
    }
}

std::vector<RuleId> SuiteRunner::unusedRules() const {
    return filtered(used_.ids(), [this](RuleId rule) { return !used_[rule]; });
}

} // namespace chartwright
