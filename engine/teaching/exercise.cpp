#include "engine/teaching/exercise.h"

#include "engine/core/text/unicode.h"
#include "engine/deduction/results/item_names.h"
#include "engine/parsers/chart/cky/cky.h"
#include "engine/parsers/chart/knuth/knuth.h"
#include "engine/parsers/registry.h"

namespace chartwright {
namespace {

std::vector<std::string> entriesIn(const std::string& text) {
    std::vector<std::string> entries(1);
    int depth = 0;
    for (const char character : text) {
        depth += (character == '[' ? 1 : 0) - (character == ']' ? 1 : 0);
        const bool isQuoted = entries.back().ends_with(" '");
        if (character == '\n' || (character == ';' && depth <= 0 && !isQuoted)) {
            entries.emplace_back();
        } else {
            entries.back() += character;
        }
    }
    std::erase_if(entries, [](const std::string& entry) { return trimmed(entry).empty(); });
    return entries;
}

/// One that has not been found yet, if several are spelt alike.
std::optional<std::size_t> answerFor(const Question& question, const std::set<std::size_t>& found,
                                     const std::string& entry) {
    if (question.accepts) {
        return question.accepts(entry) ? std::optional<std::size_t>(0) : std::nullopt;
    }
    // NLTK writes the dot as a star, but a star may also be a word.
    std::vector readings{spellingOf(entry)};
    for (std::size_t at = readings[0].find('*'); at != std::string::npos;
         at = readings[0].find('*', at + 1)) {
        readings.push_back(std::string(readings[0]).replace(at, 1, "."));
    }
    std::optional<std::size_t> match;
    for (const std::string& reading : readings) {
        for (std::size_t index = 0; index < question.answers.size(); ++index) {
            if (std::ranges::count(question.answers[index].spellings, reading) > 0 &&
                (!match || found.contains(*match))) {
                match = index;
            }
        }
    }
    return match;
}

/// A comma separates words, unless it is part of an answer.
std::vector<std::string> wordsIn(const Question& question, const std::string& text) {
    std::vector<std::string> words;
    for (const std::string& entry : entriesIn(text)) {
        for (const std::string& word : splitAtSpaces(entry)) {
            const auto parts = answerFor(question, {}, word) ? std::vector{word} : splitItemList(word);
            words.insert(words.end(), parts.begin(), parts.end());
        }
    }
    return words;
}

bool meansNothing(const std::string& entry) {
    constexpr std::array words{"none", "None", "nothing", "empty", "error", "-", "{}", "∅"};
    return std::ranges::count(words, spellingOf(entry)) > 0;
}

} // namespace

std::span<const ExerciseKind> exerciseKinds() {
    static const std::vector<ExerciseKind> all = [] {
        std::vector<ExerciseKind> kinds{{"next-item",
                                         "Predict the next item",
                                         "Name an item that the parser can derive next.",
                                         {"knuth", Options().set(ruleEncodingOption, RuleEncoding::list)},
                                         "",
                                         false,
                                         nextItemExercise}};
        for (const Algorithm& algorithm : algorithms()) {
            for (const AlgorithmExercise& own : algorithm.exercises) {
                kinds.push_back({own.name,
                                 own.title,
                                 own.instruction,
                                 {algorithm.name, own.options},
                                 own.view,
                                 true,
                                 own.make});
            }
        }
        kinds.push_back({"score",
                         "Compute a Viterbi score",
                         "Compute the score of the best derivation of each constituent.",
                         {"cky", Options().set(ckyFormOption, CkyForm::table)},
                         "table",
                         false,
                         scoreExercise});
        return kinds;
    }();
    return all;
}

const ExerciseKind& exerciseKindNamed(const std::string& name) {
    for (const ExerciseKind& kind : exerciseKinds()) {
        if (kind.name == name) {
            return kind;
        }
    }
    throw Error("there is no exercise '" + name + "'; choose one of " +
                joined(exerciseKinds(), ", ", &ExerciseKind::name));
}

OptionSpec exerciseOption() {
    OptionSpec spec{"exercise", "Exercise", "The kind of exercise"};
    spec.choices = vectorOf(exerciseKinds(), &ExerciseKind::name);
    return spec;
}

bool ExerciseKind::takes(const Grammar& grammar) const {
    return !needsSetting || grammar.formalism() == Formalism::contextFree;
}

Setting ExerciseKind::settingFor(const Grammar& grammar, const Setting& current) const {
    if (!takes(grammar)) {
        throw Error("the exercise '" + name + "' needs a context-free grammar");
    }
    const bool keeps = !needsSetting && !current.name.empty() && current.name != setting.name;
    if (keeps || grammar.formalism() != Formalism::contextFree) {
        return current;
    }
    Setting result{setting.name, current.options};
    result.options.update(setting.options);
    result.options = result.options.restrictedTo(algorithmNamed(result.name, grammar).options);
    return result;
}

void Attempt::enter(const Question& question, const std::string& text, const Budget& budget) {
    constexpr std::size_t mostObjections = 5;
    remarks.clear();
    std::size_t wrong = 0;
    bool saysNothing = false;
    for (const std::string& entry :
         question.wants == Question::Wants::words ? wordsIn(question, text) : entriesIn(text)) {
        if (const auto index = answerFor(question, found, entry)) {
            const Answer& answer = question.answers[*index];
            const bool isNew = found.insert(*index).second;
            remarks.push_back(
                {true, answer.text + (isNew ? ": " + answer.reason : Phrase(": you have that."))});
        } else if (meansNothing(entry) && question.answers.empty()) {
            saysNothing = true;
            remarks.push_back({true, "There is nothing."});
        } else if (++wrong <= mostObjections) {
            remarks.push_back({false, meansNothing(entry)
                                          ? "There is something to be found."
                                          : question.objection(std::string(trimmed(entry)), budget)});
        }
    }
    const std::size_t wanted = question.wants == Question::Wants::one ? 1 : question.answers.size();
    isSolved = wrong == 0 && !remarks.empty() && (wanted == 0 ? saysNothing : found.size() >= wanted);
}

} // namespace chartwright
