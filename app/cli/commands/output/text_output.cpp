#include "app/cli/commands/output/text_output.h"

#include "engine/deduction/results/recording.h"

namespace chartwright {
namespace {

std::string scoreAsText(double logScore, Scoring scoring) {
    const std::string score = formatScore(logScore, scoring, 6);
    return scoring == Scoring::probability ? score + " (log " + formatNumber(logScore + 0.0, 6) + ")" : score;
}

std::string valuesAsText(const ScoredTree& entry, const std::string& indent) {
    std::string text;
    for (const NamedValue& value : entry.values) {
        text += indent + "[" + value.name + "] " + value.text.value_or("no value: " + value.whyNone) + "\n";
    }
    return text;
}

/// One answer says no more than the root of its tree does.
std::string answersAsText(const Answers& answers) {
    std::string text;
    for (const std::string& category : answers.categories) {
        text += answers.categories.size() > 1 ? "answer: " + category + "\n" : "";
    }
    for (const std::string& meaning : answers.meanings.value_or(std::vector<std::string>())) {
        text += "sem: " + meaning + "\n";
    }
    return text;
}

} // namespace

std::string resultAsText(const Result& result) {
    if (!result.error.empty()) {
        return "no answer: " + result.error + "\n";
    }
    const std::string caveat =
        result.approximation.empty() ? "" : "approximate: " + result.approximation + "\n";
    if (!result.accepted) {
        return "no parse" +
               (result.unknownWords.empty() ? "" : ": " + describeUnknownWords(result.unknownWords)) + "\n" +
               caveat;
    }
    std::string text;
    if (!result.best) {
        text += result.noBestBecause + "\n";
    } else if (result.nbest.empty()) {
        text += result.best->tree.bracketed() + "\n" + valuesAsText(*result.best, "");
        if (result.weighted) {
            text += nameOf(result.scoring) + ": " + scoreAsText(result.best->logScore, result.scoring) + "\n";
        }
    }
    for (std::size_t rank = 0; rank < result.nbest.size(); ++rank) {
        const ScoredTree& entry = result.nbest[rank];
        text += std::to_string(rank + 1) + ".\t";
        text += result.weighted ? formatScore(entry.logScore, result.scoring, 6) + "\t" : "";
        text += entry.tree.bracketed() + "\n" + valuesAsText(entry, "\t");
    }
    if (result.answers) {
        text += answersAsText(*result.answers);
    }
    if (result.derivations) {
        text +=
            "derivations: " + (*result.derivations == "inf" ? "infinitely many" : *result.derivations) + "\n";
    }
    if (result.insideLogWeight) {
        text += "inside: " + scoreAsText(*result.insideLogWeight, Scoring::probability) + "\n";
    }
    return text + caveat;
}

} // namespace chartwright
