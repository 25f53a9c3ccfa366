#include "engine/formats/grammar_import.h"

#include "engine/formats/disco_dop.h"
#include "engine/formats/gzip.h"
#include "engine/formats/nltk_writer.h"
#include "engine/formats/rustomata.h"
#include "engine/formats/text_file.h"

#include <algorithm>

namespace chartwright {
namespace {

struct UnpackedFile {
    /// Without `.gz`.
    std::filesystem::path path;
    std::string text;
    bool wasPacked;
};

UnpackedFile unpack(const std::filesystem::path& path) {
    const std::string bytes = readFile(path);
    try {
        if (!isGzip(bytes)) {
            return {path, decodeText(bytes).text, false};
        }
        const bool hasSuffix = path.extension() == ".gz" || path.extension() == ".GZ";
        return {hasSuffix ? path.parent_path() / path.stem() : path, decodeText(gunzip(bytes)).text, true};
    } catch (const Error& error) {
        throw Error(path.string() + ": cannot read it: " + error.what());
    }
}

bool needsLexicon(const UnpackedFile& file) {
    return file.path.extension() == ".rules"
               ? !looksLikeRustomata(file.text) && file.text.find("->") == std::string::npos
               : looksLikeDiscoDop(file.text);
}

std::filesystem::path lexiconBeside(const std::filesystem::path& rules) {
    for (auto stem = rules; stem.has_extension() || stem == rules; stem.replace_extension()) {
        for (const char* ending : {".lex", ".lex.gz", ".lexicon", ".lexicon.gz", ".LEX", ".lex.txt"}) {
            std::error_code ignored;
            const auto lexicon = std::filesystem::path(stem).replace_extension(ending);
            if (lexicon != rules && std::filesystem::exists(lexicon, ignored)) {
                return lexicon;
            }
        }
        if (!stem.has_extension()) {
            break;
        }
    }
    throw Error(rules.string() + ": these rules need their lexicon, but there is no " +
                std::filesystem::path(rules).replace_extension(".lex").filename().string() + " beside them");
}

GrammarReading readWithLexicon(const UnpackedFile& rules) {
    const std::filesystem::path lexicon = lexiconBeside(rules.path);
    try {
        return readDiscoDop(rules.text, unpack(lexicon).text);
    } catch (const SyntaxError& error) {
        throw Error(error.diagnostic().format(lexicon.string()));
    }
}

} // namespace

GrammarReading readGrammarFile(const std::filesystem::path& path) {
    const UnpackedFile file = unpack(path);
    return needsLexicon(file) ? readWithLexicon(file) : readGrammar(file.text, file.path.string());
}

std::optional<ImportedGrammar> importGrammar(const std::filesystem::path& path) {
    UnpackedFile file = unpack(path);
    if (!needsLexicon(file)) {
        return file.wasPacked ? std::optional(ImportedGrammar{file.path.filename(), std::move(file.text)})
                              : std::nullopt;
    }
    const GrammarReading reading = readWithLexicon(file);
    if (!reading.grammar) {
        throw Error(std::ranges::find(reading.diagnostics, Severity::error, &Diagnostic::severity)
                        ->format(path.string()));
    }
    if (const auto* cfg = dynamic_cast<const Cfg*>(reading.grammar.get())) {
        return ImportedGrammar{file.path.stem().string() + ".pcfg", writeNltkCfg(*cfg)};
    }
    return ImportedGrammar{file.path.stem().string() + ".pmcfg", writePmcfg(*asMcfg(reading.grammar))};
}

} // namespace chartwright
