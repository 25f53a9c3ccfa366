// The Viterbi score of each constituent that is part of a parse.
#include "engine/core/text/unicode.h"
#include "engine/teaching/exercise.h"

#include <charconv>
#include <cmath>
#include <numeric>

namespace chartwright {
namespace {

/// A way to a constituent in terms of the user's rule: its parts, each at its best.
struct ScoredWay {
    std::vector<ItemId> parts;
    /// Those of the parts, and then that of the rule.
    std::vector<double> factors;
    double logScore = 0;
};

ScoredWay wayOf(const Recording& recording, ArcId arc) {
    const Hypergraph& graph = recording.graph();
    ScoredWay way;
    double rest = graph.logWeight(arc);
    const auto tails = graph.tails(arc);
    for (std::vector<ItemId> open(tails.rbegin(), tails.rend()); !open.empty();) {
        const ItemId item = takeLast(open);
        if (recording.run().kindOf(item) == ItemKind::partial) {
            const auto below = graph.tails(recording.best().arc(item));
            rest += graph.logWeight(recording.best().arc(item));
            open.insert(open.end(), below.rbegin(), below.rend());
        } else if (recording.run().kindOf(item) == ItemKind::constituent ||
                   recording.best().logScore(item) != 0) {
            way.parts.push_back(item);
            way.factors.push_back(recording.best().logScore(item));
        }
    }
    way.factors.push_back(rest);
    way.logScore = std::accumulate(way.factors.begin(), way.factors.end(), 0.0);
    return way;
}

/// The value of "0.25", "0,25", "1/4", "0.5 * 0.5" or "2 + 3".
std::optional<double> valueOfTyped(const std::string& text) {
    std::string plain = spellingOf(text);
    std::ranges::replace(plain, ',', '.');
    for (std::size_t at = plain.find("×"); at != std::string::npos; at = plain.find("×")) {
        plain.replace(at, std::string_view("×").size(), "*");
    }
    double sum = 0;
    double product = 1;
    char sign = '*';
    const char* const end = plain.data() + plain.size();
    for (const char* at = plain.data(); at != end;) {
        double number = 0;
        const auto [after, error] = std::from_chars(at, end, number);
        if (error != std::errc() || std::string_view("*x/+").find(sign) == std::string_view::npos) {
            return std::nullopt;
        }
        sum += sign == '+' ? std::exchange(product, 1) : 0;
        product = sign == '/' ? product / number : product * number;
        if (after == end) {
            return sum + product;
        }
        sign = *after;
        at = after + 1;
    }
    return std::nullopt;
}

/// Within 1%, or rounded to two digits; a cost must be right to three.
bool meansScore(double value, double logScore, Scoring scoring) {
    if (scoring != Scoring::probability) {
        return std::abs(value + logScore) <= 0.005 * std::abs(logScore) + 1e-9;
    }
    return std::abs(std::log(value) - logScore) < 0.01 ||
           value == valueOfTyped(formatScore(logScore, scoring, 2));
}

Question scoreQuestion(const std::shared_ptr<const Recording>& recording, ItemId item) {
    constexpr std::size_t mostWays = 200;
    const Run& run = recording->run();
    const Scoring scoring = run.scoring();
    const double best = recording->best().logScore(item);
    const auto namesOf = [&run](const ScoredWay& way) {
        const auto names = vectorOf(way.parts, [&](ItemId part) { return run.nameOf(part); });
        return names.empty() ? Phrase("its rule alone") : listOf(names, 5);
    };
    const ScoredWay winner = wayOf(*recording, recording->best().arc(item));
    const auto ways = vectorOf(recording->forest().arcsInto(item) | std::views::take(mostWays),
                               [&](ArcId arc) { return wayOf(*recording, arc); });
    const auto last = run.trace().scoreAt(item, never);
    Question question{
        .prompt = "What is the " + nameOf(scoring) + " of the best " + run.nameOf(item) + "?",
        .example = scoring == Scoring::probability ? "0.125, or 0.5 * 0.25" : "5, or 2 + 3",
        .wants = Question::Wants::one,
        .answers = {{formatScore(best, scoring),
                     {},
                     "from " + namesOf(winner) + ", " + formatProduct(winner.factors, scoring) + "."}},
        .hints = {Phrase(scoring == Scoring::probability ? "Multiply" : "Add") +
                      " the scores of the parts and the weight of the rule. Of several ways, keep the best.",
                  "The best way is from " + namesOf(winner) + "."},
        .askedAt = run.trace().discoveredAt(item) - 1,
        .solvedAt = last ? last->step : recording->end()};
    for (std::size_t part = 0; part < winner.parts.size(); ++part) {
        // A best-first parser may find the item before the parts of its best way.
        if (const auto known = run.trace().scoreAt(winner.parts[part], never);
            known && known->step < question.solvedAt) {
            question.askedAt = std::max(question.askedAt, known->step);
        }
        question.hints.push_back(run.nameOf(winner.parts[part]) + " has " +
                                 formatScore(winner.factors[part], scoring) + ".");
    }
    question.accepts = [best, scoring](const std::string& entry) {
        const auto value = valueOfTyped(entry);
        return value && meansScore(*value, best, scoring);
    };
    question.objection = [recording, namesOf, ways, winner, best, scoring](const std::string& entry,
                                                                           const Budget&) -> Phrase {
        const auto value = valueOfTyped(entry);
        if (!value || !std::isfinite(*value)) {
            return "“" + entry + "” is no number.";
        }
        double total = 0;
        for (const ScoredWay& way : ways) {
            if (meansScore(*value, way.logScore, scoring)) {
                return "That is the way from " + namesOf(way) + ". There is a better one.";
            }
            total += std::exp(way.logScore);
        }
        if (scoring == Scoring::probability && meansScore(*value, std::log(total), scoring)) {
            return "That is the sum over the ways. The Viterbi score is the best of them.";
        }
        if (meansScore(*value, best - winner.factors.back(), scoring)) {
            return "That leaves out the weight of the rule.";
        }
        const double right = scoring == Scoring::probability ? std::exp(best) : -best;
        return entry + (*value > right ? " is too high." : " is too low.");
    };
    return question;
}

} // namespace

Exercise scoreExercise(std::shared_ptr<const Recording> recording, const Budget& budget) {
    const Run& run = recording->run();
    if (!run.isWeighted()) {
        throw Error("this exercise needs a grammar with weights");
    }
    if (recording->forest().empty() || !recording->best().isDefined()) {
        throw Error("this exercise needs an input with a best parse");
    }
    std::vector<ItemId> items;
    for (const ItemId item : run.graph().items()) {
        budget.tick();
        if (recording->forest().isUseful(item) && run.kindOf(item) == ItemKind::constituent &&
            (item == recording->bestGoal()->item ||
             !wayOf(*recording, recording->best().arc(item)).parts.empty())) {
            items.push_back(item);
        }
    }
    return {items.size(), [recording = std::move(recording), items](std::size_t index, const Budget&) {
                return scoreQuestion(recording, items[index]);
            }};
}

} // namespace chartwright
