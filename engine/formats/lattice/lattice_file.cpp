#include "engine/formats/lattice/lattice_file.h"

#include "engine/core/text/typography.h"
#include "engine/formats/lattice/lattice_syntax.h"
#include "engine/formats/text/text_file.h"

namespace chartwright {

LatticeReading readLattices(std::string_view written, const std::string& name, const Options& options) {
    const std::string text = composed(written);
    Scanner scanner(text);
    for (scanner.takeWhile(isSpace); scanner.peek() == '#'; scanner.takeWhile(isSpace)) {
        scanner.takeLine();
    }
    const SourcePosition begin = scanner.position();
    const std::string_view first = scanner.takeWord();
    auto* read = &readOpenFst;
    if (first.starts_with('(')) {
        read = readPlf;
    } else if (first.find('=') != std::string_view::npos) {
        read = readSlf;
    } else if (!LatticeField{first}.number()) {
        scanner.fail(begin,
                     std::string(first.empty() ? "the file is empty" : "this is not a lattice") +
                         "; expected OpenFst text (0 1 word), HTK SLF (N=2 L=1) or PLF (((('word',1,1),),))");
    }
    LatticeReading reading;
    try {
        reading = read(text, options);
    } catch (const SyntaxError&) {
        if (withPlainSigns(text) == text) {
            throw;
        }
        reading = read(withPlainSigns(text), options);
    }
    for (Input& input : reading.inputs) {
        input.text = reading.inputs.size() == 1 ? name : name + input.text;
    }
    return reading;
}

LatticeReading readLatticeFile(const std::filesystem::path& path, const Options& options) {
    const DecodedText decoded = readTextFile(path, options[encodingOption]);
    LatticeReading reading =
        namingFile(path, [&] { return readLattices(decoded.text, path.filename().string(), options); });
    if (decoded.style.isGuessed) {
        reading.warnings.push_back({Severity::warning, {}, decoded.style.caveat()});
    }
    return reading;
}

bool isLatticeFileName(const std::filesystem::path& path) {
    return hasEnding(path.string(), {".att", ".fst", ".fsa", ".slf", ".lat", ".plf"});
}

} // namespace chartwright
