#include "engine/formats/lattice_file.h"

#include "engine/formats/lattice_syntax.h"
#include "engine/formats/text_file.h"

#include <algorithm>
#include <array>

namespace chartwright {

std::vector<OptionSpec> latticeFileOptions() {
    return {{"skip", "Words to skip", "Read arcs with these words as empty", OptionType::list},
            {"keep-markers", "Keep markers",
             "SLF: read <s>, </s>, <sil>, !ENTER, [NOISE] and the like as words, not as empty arcs",
             OptionType::flag},
            {"symbols", "Symbol table", "OpenFst: the file that names the integer labels", OptionType::text},
            {"fst-labels",
             "Labels",
             "OpenFst: whether the file is an acceptor, or else which side of the transducer has the words",
             OptionType::choice,
             "auto",
             {"auto", "acceptor", "input", "output"}},
            {"plf-scores",
             "Scores",
             "PLF: whether the scores are probabilities or their natural logarithms",
             OptionType::choice,
             "auto",
             {"auto", "probability", "log"}}};
}

LatticeReading readLattices(std::string_view text, const std::string& name, const Options& options) {
    Scanner scanner(text);
    for (scanner.takeWhile(isSpace); scanner.peek() == '#'; scanner.takeWhile(isSpace)) {
        scanner.takeLine();
    }
    const SourcePosition begin = scanner.position();
    const std::string_view first = scanner.takeWhile([](char32_t c) { return !isSpace(c); });
    LatticeReading reading;
    if (first.starts_with('(')) {
        reading = readPlf(text, options);
    } else if (first.find('=') != std::string_view::npos) {
        reading = readSlf(text, options);
    } else if (LatticeField{first}.number()) {
        reading = readOpenFst(text, options);
    } else {
        scanner.fail(begin,
                     std::string(first.empty() ? "the file is empty" : "this is not a lattice") +
                         "; expected OpenFst text (0 1 word), HTK SLF (N=2 L=1) or PLF (((('word',1,1),),))");
    }
    for (Input& input : reading.inputs) {
        input.text = reading.inputs.size() == 1 ? name : name + input.text;
    }
    return reading;
}

LatticeReading readLatticeFile(const std::filesystem::path& path, const Options& options) {
    try {
        return readLattices(readTextFile(path).text, path.filename().string(), options);
    } catch (const SyntaxError& error) {
        throw Error(error.diagnostic().format(path.string()));
    }
}

bool isLatticeFileName(const std::filesystem::path& path) {
    constexpr std::array endings{".att", ".fst.txt", ".fsa.txt", ".fst", ".fsa", ".slf", ".lat", ".plf"};
    return std::ranges::any_of(endings, [&](const char* ending) { return path.string().ends_with(ending); });
}

} // namespace chartwright
