#include "engine/formats/grammar_file.h"

#include "engine/core/text/scanner.h"
#include "engine/core/text/typography.h"
#include "engine/formats/context_free/alto_rules.h"
#include "engine/formats/context_free/context_free_formats.h"
#include "engine/formats/irtg/irtg_format.h"
#include "engine/formats/mcfg/rustomata.h"
#include "engine/formats/text/text_file.h"
#include "engine/formats/trees/treebank.h"
#include "engine/formats/unification/unification_formats.h"

#include <algorithm>
#include <array>

namespace chartwright {
namespace {

/// The formats with the surest marks come first.
std::string_view formatShownBy(std::string_view text) {
    using Test = bool (*)(std::string_view);
    static constexpr std::array<std::pair<Test, std::string_view>, 9> tests{{
        {looksLikeIrtg, "irtg"},
        {looksLikeTulipac, "tulipac"},
        {looksLikeRustomata, "rustomata"},
        {looksLikeTreebank, "treebank"},
        {looksLikeJohnson, "johnson"},
        {looksLikeBnf, "bnf"},
        {looksLikeBison, "bison"},
        {looksLikeScfg, "scfg"},
        {beginsLikeAltoRules, "alto-cfg"},
    }};
    for (const auto& [looksLike, name] : tests) {
        try {
            if (looksLike(text)) {
                return name;
            }
        } catch (const SyntaxError&) {
            continue; // not even its comments are of this format
        }
    }
    const std::string_view name = unificationFormatOf(text);
    return name.empty() ? "nltk" : name;
}

/// If no format fits, the complaints are those of the likeliest.
GrammarReading readAnyFormat(std::string_view text, std::string_view fileName) {
    const auto readAs = [text](const GrammarFormat& format) {
        GrammarReading reading = format.read(text);
        reading.format = format.name;
        return reading;
    };
    const auto formats = grammarFormats();
    const auto named = std::ranges::find_if(formats, [&](const GrammarFormat& format) {
        return std::ranges::any_of(format.endings,
                                   [&](auto ending) { return hasEnding(fileName, {ending}); });
    });
    GrammarReading byName = named == formats.end() ? GrammarReading() : readAs(*named);
    if (byName.grammar || byName.format == "trees") {
        return byName;
    }
    // Nearly any rules pass for these two, which would hide the faults of a file in the named format.
    const auto shown = std::ranges::find(formats, formatShownBy(text), &GrammarFormat::name);
    if (named != formats.end() &&
        (shown->name == named->name || shown->name == "nltk" || shown->name == "alto-cfg")) {
        return byName;
    }
    GrammarReading byText = readAs(*shown);
    return byText.grammar || named == formats.end() ? byText : byName;
}

} // namespace

std::span<const GrammarFormat> grammarFormats() {
    static const std::vector<GrammarFormat> all{
        {"nltk", readNltkCfg},
        {"alto-cfg", readAltoCfg},
        {"johnson", readJohnson},
        {"bnf", readBnf, {".bnf"}},
        {"bnf", readEbnf, {".ebnf"}},
        {"bison", readBison, {".y", ".yy", ".ypp"}},
        {"treebank", [](std::string_view text) { return readTreebank(text, {}); }, {".mrg", ".discbracket"}},
        {"trees", readGivenTrees, {givenTreesEnding}},
        {"irtg", readIrtg, {".irtg"}},
        {"tulipac", readTulipac, {".tag"}},
        {"scfg", readScfg, {".scfg"}},
        {"rustomata", readRustomata, {".pmcfg"}},
        {"fcfg", readFcfg, {".fcfg", ".tfs"}},
        {"dcg", readDcg, {".dcg", ".pl"}},
        {"lfg", readLfg, {".lfg"}},
    };
    return all;
}

GrammarReading readGrammar(std::string_view text, std::string_view fileName) {
    const std::string normal = composed(text);
    GrammarReading reading = readAnyFormat(normal, fileName);
    // Curly quotes and dashes may be words, so they are only straightened if the text fails as it is.
    if (const std::string plain = reading.grammar ? "" : withPlainSigns(normal);
        !plain.empty() && plain != normal) {
        GrammarReading second = readAnyFormat(plain, fileName);
        if (second.grammar || second.diagnostics.size() < reading.diagnostics.size()) {
            reading = std::move(second);
        }
    }
    std::ranges::stable_sort(reading.diagnostics, {},
                             [](const Diagnostic& diagnostic) { return diagnostic.where.begin; });
    return reading;
}

GrammarNotes readNotes(std::string_view text, std::string_view fileName) {
    GrammarNotes notes;
    if (hasEnding(fileName, {givenTreesEnding})) {
        constexpr std::size_t quicklyRead = 200'000;
        notes.inputs = sentencesOfTrees(text.substr(0, quicklyRead));
    }
    for (Scanner scanner(text); !scanner.atEnd(); scanner.next()) {
        scanner.skipBlanks();
        if (!scanner.atLineEnd() && !scanner.take("#") && !scanner.take("//") && !scanner.take("%")) {
            break;
        }
        const std::string_view line = scanner.takeLine();
        const std::size_t colon = std::min(line.find(':'), line.size());
        const std::string_view key = trimmed(line.substr(0, colon));
        const std::string_view value = trimmed(line.substr(std::min(colon + 1, line.size())));
        if (key == "Title") {
            notes.title = value;
        } else if (key == "Teaches") {
            notes.teaches = value;
        } else if (key == "Try") {
            notes.inputs.emplace_back(value);
        } else if (key == "Lattice") {
            notes.lattice = value;
        } else if (key == "Options") {
            for (const std::string& setting : splitAtSpaces(value)) {
                const auto sides = splitAt(setting, '=');
                if (sides.size() == 2 && sides[0] == "algorithm") {
                    notes.algorithm = sides[1];
                } else if (sides.size() == 2) {
                    notes.options.setNamed(sides[0], sides[1]);
                }
            }
        }
    }
    return notes;
}

} // namespace chartwright
