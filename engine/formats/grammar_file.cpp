#include "engine/formats/grammar_file.h"

#include "engine/formats/irtg_format.h"
#include "engine/formats/nltk_cfg.h"
#include "engine/formats/rustomata.h"
#include "engine/formats/scanner.h"
#include "engine/formats/unification_formats.h"

#include <algorithm>

namespace chartwright {
namespace {

GrammarReading readAnyFormat(std::string_view text, std::string_view fileName) {
    if (auto reading = readUnificationGrammar(text, fileName)) {
        return std::move(*reading);
    }
    if (fileName.ends_with(".irtg") || looksLikeIrtg(text)) {
        return readIrtg(text);
    }
    if (fileName.ends_with(".pmcfg") || looksLikeRustomata(text)) {
        return readRustomata(text);
    }
    return readNltkCfg(text);
}

} // namespace

GrammarReading readGrammar(std::string_view text, std::string_view fileName) {
    GrammarReading reading = readAnyFormat(text, fileName);
    std::ranges::stable_sort(reading.diagnostics, {},
                             [](const Diagnostic& diagnostic) { return diagnostic.where.begin; });
    return reading;
}

GrammarNotes readNotes(std::string_view text) {
    GrammarNotes notes;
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
                    notes.options.set(sides[0], sides[1]);
                }
            }
        }
    }
    return notes;
}

} // namespace chartwright
