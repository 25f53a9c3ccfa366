#include "engine/formats/grammar_import.h"

#include "engine/core/text/unicode.h"
#include "engine/formats/context_free/nltk_writer.h"
#include "engine/formats/mcfg/disco_dop.h"
#include "engine/formats/mcfg/rustomata.h"
#include "engine/formats/text/gzip.h"
#include "engine/formats/text/text_file.h"

namespace chartwright {
namespace {

GrammarSource unpack(const std::filesystem::path& path, const std::string& legacyEncoding) {
    const std::string bytes = readFile(path);
    return namingFile(path, [&]() -> GrammarSource {
        if (!isGzip(bytes)) {
            return {path, decodeText(bytes, legacyEncoding)};
        }
        return {lowerCased(path.extension().string()) == ".gz" ? path.parent_path() / path.stem() : path,
                decodeText(gunzip(bytes), legacyEncoding), true};
    });
}

bool needsLexicon(const GrammarSource& file) {
    const std::string& text = file.decoded.text;
    return hasEnding(file.path.string(), {".rules"})
               ? !looksLikeRustomata(text) && text.find("->") == std::string::npos
               : looksLikeDiscoDop(text);
}

/// For `a.rules` or `a.gram` that is `a.lex` or the like, and for `grammar` it is `lexicon`.
std::filesystem::path lexiconBeside(const std::filesystem::path& rules) {
    std::vector<std::filesystem::path> stems{rules};
    while (stems.back().has_extension()) {
        stems.push_back(std::filesystem::path(stems.back()).replace_extension());
    }
    std::vector<std::string> names;
    for (const std::filesystem::path& stem : stems) {
        for (const char* ending : {".lex", ".lexicon", ".LEX"}) {
            names.push_back(stem.string() + ending);
        }
    }
    names.push_back(rules.parent_path() / "lexicon");
    for (const std::string& name : names) {
        for (const char* suffix : {"", ".gz", ".txt"}) {
            if (std::error_code ignored;
                name + suffix != rules && std::filesystem::exists(name + suffix, ignored)) {
                return name + suffix;
            }
        }
    }
    throw Error(rules.string() + ": these rules need their lexicon, but there is no " +
                std::filesystem::path(rules).replace_extension(".lex").filename().string() + " beside them");
}

} // namespace

GrammarReading GrammarSource::read() const {
    GrammarReading reading =
        lexiconPath.empty() ? readGrammar(decoded.text, path.string()) : namingFile(lexiconPath, [&] {
            return readDiscoDop(composed(decoded.text), composed(lexicon));
        });
    reading.format = lexiconPath.empty() ? reading.format : "disco-dop";
    if (decoded.style.isGuessed) {
        reading.diagnostics.insert(reading.diagnostics.begin(),
                                   {Severity::warning, {{1, 1}, {1, 1}}, decoded.style.caveat()});
    }
    return reading;
}

GrammarSource GrammarSource::asOneText() const {
    if (lexiconPath.empty()) {
        return {path, decoded};
    }
    const auto grammar = read().grammarOrThrow(path.string());
    const auto* cfg = dynamic_cast<const Cfg*>(grammar.get());
    return {std::filesystem::path(path).replace_extension(cfg ? ".pcfg" : ".pmcfg"),
            {cfg ? writeNltkCfg(*cfg) : writePmcfg(*asMcfg(grammar)), decoded.style}};
}

GrammarSource openGrammarFile(const std::filesystem::path& path, const std::string& legacyEncoding) {
    GrammarSource source = unpack(path, legacyEncoding);
    if (needsLexicon(source)) {
        source.lexiconPath = lexiconBeside(source.path);
        DecodedText lexicon = unpack(source.lexiconPath, legacyEncoding).decoded;
        source.lexicon = std::move(lexicon.text);
        // The words are in the lexicon, so its encoding is the one to show.
        source.decoded.style = lexicon.style.encoding == "UTF-8" ? source.decoded.style : lexicon.style;
    }
    return source;
}

} // namespace chartwright
