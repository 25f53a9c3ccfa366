#include "tests/engine/support/helpers.h"

#include "engine/formats/grammar_file.h"
#include "engine/formats/text/text_file.h"
#include "engine/parsers/registry.h"

#include <algorithm>
#include <cmath>

namespace chartwright {

std::shared_ptr<const Grammar> grammarOf(std::string_view text, std::string_view fileName) {
    const GrammarReading reading = readGrammar(text, fileName);
    if (!reading.grammar) {
        throw Error(reading.diagnostics.front().format("grammar"));
    }
    return reading.grammar;
}

std::shared_ptr<const Cfg> cfgOf(std::string_view text) {
    return std::dynamic_pointer_cast<const Cfg>(grammarOf(text));
}

std::vector<std::filesystem::path> samplePaths() {
    std::vector<std::filesystem::path> paths;
    for (const auto& entry : std::filesystem::directory_iterator(SOURCE_DIR "/sample_grammars")) {
        if (entry.is_regular_file()) {
            paths.push_back(entry.path());
        }
    }
    std::ranges::sort(paths);
    return paths;
}

std::string sampleText(const std::string& fileName) {
    return readTextFile(SOURCE_DIR "/sample_grammars/" + fileName).text;
}

Result parseText(std::string_view grammar, const std::string& sentence, const Request& request,
                 const Options& options, const std::string& algorithm) {
    return parse(*algorithmNamed(algorithm).prepare(grammarOf(grammar), options), {sentence}, request);
}

std::shared_ptr<const Recording> recordText(std::string_view grammar, const std::string& sentence,
                                            const Options& options, const std::string& algorithm) {
    return std::make_shared<Recording>(*algorithmNamed(algorithm).prepare(grammarOf(grammar), options),
                                       Input{sentence});
}

ItemId itemNamed(const Run& run, const std::string& name) {
    for (const ItemId item : run.graph().items()) {
        if (run.nameOf(item).text() == name) {
            return item;
        }
    }
    throw Error("there is no item " + name);
}

bool near(double a, double b, double tolerance) {
    return a == b || (std::isfinite(a) && std::abs(a - b) <= tolerance * std::max(1.0, std::abs(a)));
}

std::string repeated(const std::string& words, std::size_t times) {
    return joined(std::vector(times, words), " ");
}

std::vector<Options> allChoices(const Algorithm& algorithm) {
    std::vector<Options> combinations(1);
    for (const OptionSpec& spec : algorithm.options) {
        if (spec.type != OptionType::choice || spec.name == "score") {
            continue;
        }
        std::vector<Options> extended;
        for (Options options : combinations) {
            for (const std::string& choice : spec.choices) {
                options.setNamed(spec.name, choice);
                extended.push_back(options);
            }
        }
        combinations = std::move(extended);
    }
    // The one combination that is refused, because it is not sound.
    std::erase_if(combinations, [](const Options& options) {
        return valueOr(options.values(), "strategy", "") == "top-down" &&
               valueOr(options.values(), "components", "") == "1";
    });
    return combinations;
}

std::string describe(const Options& options) {
    std::string text;
    for (const auto& [name, value] : options.values()) {
        text.append(" --").append(name).append(" ").append(value);
    }
    return text;
}

} // namespace chartwright
