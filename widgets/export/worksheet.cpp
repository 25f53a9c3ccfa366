#include "widgets/export/worksheet.h"

#include "engine/core/text/unicode.h"
#include "engine/grammar/cfg.h"

namespace chartwright {
namespace {

constexpr std::size_t mostRulesOnSheet = 80;
constexpr std::size_t mostTableWords = 8;

std::vector<Phrase> rulesForSheet(const Grammar& grammar, std::string_view text) {
    if (grammar.ruleCount() > mostRulesOnSheet) {
        return {"It has " + counted(grammar.ruleCount(), "rule") + ", too many to print here."};
    }
    std::vector<Phrase> lines;
    if (const auto* cfg = dynamic_cast<const Cfg*>(&grammar)) {
        for (const RuleId rule : cfg->rules()) {
            const std::string weight = "  [" + formatNumber(cfg->rule(rule).weight.value, 6) + "]";
            lines.push_back(cfg->describe(rule) + (cfg->isWeighted() ? weight : ""));
        }
        return lines;
    }
    const std::vector<std::string> source = splitAt(text, '\n');
    std::uint32_t done = 0;
    for (const RuleId rule : idRange<RuleId>(0, grammar.ruleCount())) {
        const SourceRange range = grammar.sourceOf(rule);
        std::vector<std::string> words;
        for (done = std::max(done + 1, range.begin.line);
             done <= std::min<std::size_t>(range.end.line, source.size()); ++done) {
            std::ranges::copy(splitAtSpaces(source[done - 1]), std::back_inserter(words));
        }
        --done;
        if (!words.empty()) {
            lines.emplace_back(joined(words, " "));
        }
    }
    return lines;
}

} // namespace

std::vector<Phrase> Worksheet::solutionOf(const Question& question) const {
    constexpr std::size_t mostAlternatives = 6;
    if (!showsSolution) {
        return {};
    }
    std::vector<Phrase> lines;
    const bool wantsOne = question.wants == Question::Wants::one;
    for (const Answer& answer :
         question.answers | std::views::take(wantsOne ? mostAlternatives : SIZE_MAX / 2)) {
        const Phrase reason = tableWords.empty() ? "  –  " + answer.reason : Phrase();
        lines.push_back((wantsOne && !lines.empty() ? "or " : "") + answer.text + reason);
    }
    return lines.empty() ? std::vector<Phrase>{tableWords.empty() ? "none" : "–"} : lines;
}

std::size_t Worksheet::roomFor(const Question& question) {
    if (question.wants != Question::Wants::all || !question.choices.empty()) {
        return 2;
    }
    return std::min<std::size_t>((question.answers.size() / 4 + 1) * 4, 24);
}

Worksheet makeWorksheet(const ExerciseKind& kind, const std::shared_ptr<const Recording>& recording,
                        std::string_view grammarText, std::size_t most, const Budget& budget) {
    if (recording->ending() == Recording::Ending::limited) {
        throw LimitReached(recording->limitMessage());
    }
    const Exercise exercise = kind.make(recording, budget);
    if (exercise.count == 0 || most == 0) {
        throw Error("this input gives no question of that kind");
    }
    const Lattice& lattice = recording->run().lattice();
    Worksheet sheet{kind.title, kind.instruction, rulesForSheet(recording->run().grammar(), grammarText)};
    if (kind.name == "next-item") {
        sheet.instruction += " The parser is " + settingOf(*recording).text() + ".";
    }
    if (lattice.isSentence() && !lattice.arcs().empty()) {
        for (const Lattice::Arc& arc : lattice.arcs()) {
            sheet.tableWords.emplace_back(lattice.wordOf(arc), Face::word);
            sheet.input += Phrase(std::to_string(arc.from), Face::note) + " " + sheet.tableWords.back() + " ";
        }
        sheet.input += Phrase(std::to_string(lattice.arcs().size()), Face::note);
    } else {
        sheet.input = recording->input().text;
    }
    const std::size_t words = sheet.tableWords.size();
    // With empty rules there are cells on the diagonal too, and the questions are listed.
    if (kind.name != "cell" || words > mostTableWords || exercise.count != words * (words + 1) / 2) {
        sheet.tableWords.clear();
    }
    const std::size_t count = sheet.tableWords.empty() ? std::min(most, exercise.count) : exercise.count;
    for (std::size_t i = 1; i <= count; ++i) {
        sheet.questions.push_back(exercise.question(i * exercise.count / count - 1, budget));
    }
    return sheet;
}

Exported writeWorksheet(const Worksheet& worksheet, const std::string& fileName) {
    const QString name = QString::fromStdString(fileName).toLower();
    if (!name.endsWith(".pdf") && !name.endsWith(".tex")) {
        throw Error(fileName + ": the name of a worksheet must end in .pdf or .tex");
    }
    return name.endsWith(".pdf") ? Exported{writePdf(worksheet)} : writeLatex(worksheet);
}

} // namespace chartwright
