// One answer to a "why" question.
#pragma once

#include "engine/deduction/run.h"

namespace chartwright {

struct Finding {
    /// typing, unknown-word, start-symbol, missing, repair, prefix, fragments, rule-needed, exists, ...
    std::string kind;
    Phrase text;
    /// The constituent that it is about, as far as there is one.
    std::string category;
    std::optional<Span> span;
    /// The rule of the grammar to look at.
    RuleId rule = none<RuleId>;
    /// A rule that the grammar lacks, in the syntax of its file.
    std::string neededRule;
    /// An input that does parse.
    std::optional<std::string> repairedInput;
};

/// The words of a span, with its positions: `the old man`[0,3]. Of many words, the first and last few.
Phrase describeWords(std::span<const std::string> words, Span span);

} // namespace chartwright
