// Test suites: sentences with the outcomes that are expected of them.
#pragma once

#include "engine/deduction/algorithm.h"

namespace chartwright {

struct SuiteCase {
    std::uint32_t line;
    std::string input;
    /// A count, "inf", or empty for "any number but 0".
    std::string expected;
};

/// One a line: `words` must parse, `* words` must not, and `2 : words` must have that many parses. As in
/// NLTK, True and False may stand for the count, and lines that begin with #, % or ; are comments.
std::vector<SuiteCase> readSuite(std::string_view text, bool charactersAreWords = false);

struct CaseOutcome {
    bool passed;
    /// Such as "2 parses, not 1".
    std::string remark;
    std::string derivations;
    bool limitReached = false;
};

/// Runs cases, and notes which rules their parses use.
class SuiteRunner {
public:
    SuiteRunner(const Grammar& grammar, std::shared_ptr<const Parser> parser);

    /// Throws only Cancelled.
    CaseOutcome run(const SuiteCase& testCase, const Budget& budget = {});
    /// Those that are in no parse of any case so far.
    std::vector<RuleId> unusedRules() const;

private:
    std::shared_ptr<const Parser> parser_;
    IdVector<RuleId, bool> used_;
};

} // namespace chartwright
