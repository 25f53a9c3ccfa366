#include "app/cli/inputs.h"

#include "app/cli/file_options.h"
#include "app/cli/line_reader.h"
#include "engine/core/scoring.h"
#include "engine/core/text/unicode.h"
#include "engine/formats/lattice/lattice_file.h"
#include "engine/formats/text/text_file.h"

#include <iostream>

namespace chartwright {
namespace {

constexpr const char* inputGroup = "Inputs and lattices";

Input mergedInput(const Arguments& arguments) {
    std::vector<std::vector<std::string>> sentences;
    const auto readFile = [&](const std::string& path) {
        LineReader lines(path, encodingOf(arguments));
        while (const auto line = lines.next()) {
            sentences.push_back(typedInput(*line, arguments).words());
        }
    };
    for (const std::string& operand : arguments.operands | std::views::drop(1)) {
        std::error_code ignored;
        if (arguments.operands.size() == 2 && (operand == "-" || std::filesystem::exists(operand, ignored))) {
            readFile(operand);
        } else if (arguments.operands.size() == 2 && splitAtSpaces(operand).size() == 1) {
            throw Error("there is no file " + operand + " of sentences to merge");
        } else {
            sentences.push_back(typedInput(operand, arguments).words());
        }
    }
    if (arguments.own().has("input-file")) {
        readFile(arguments.own().text("input-file"));
    }
    if (sentences.empty()) {
        throw Error("nothing to merge: give a file with one sentence a line, or several sentences");
    }
    return {counted(sentences.size(), "merged sentence"), Lattice::merged(sentences)};
}

/// With several --on, so many operands make one input.
std::size_t inputSideCount(const Arguments& arguments) {
    for (const auto& [title, given] : arguments.groups) {
        if (given.has("on")) {
            return splitAt(given.text("on"), ',').size();
        }
    }
    return 1;
}

} // namespace

OptionSpec charactersOption() {
    return {"characters", "", "Each character is a word, so that aabb is a a b b", OptionType::flag};
}

bool takesCharacters(const Arguments& arguments) {
    return arguments.given(inputGroup).flag("characters");
}

Input typedInput(std::string_view bytes, const Arguments& arguments) {
    const std::string text = decodeText(bytes, encodingOf(arguments)).text;
    return {takesCharacters(arguments) ? spacedOut(text) : text};
}

OptionGroup inputOptions() {
    OptionGroup group{
        inputGroup,
        {charactersOption(),
         {"lattice", "", "Parse the automata in this file: OpenFst text, HTK SLF or PLF", OptionType::text},
         {"pick", "", "Only the N-th lattice of the file", OptionType::whole},
         {"merge", "",
          "Parse the sentences as one minimal automaton. Give a file with one a line, or several sentences",
          OptionType::flag}}};
    std::ranges::copy(latticeFileOptions(), std::back_inserter(group.options));
    return group;
}

bool mergesInputs(const Arguments& arguments) {
    return arguments.given(inputGroup).flag("merge");
}

std::vector<Input> inputsOf(const Arguments& arguments) {
    const Options& given = arguments.given(inputGroup);
    if (mergesInputs(arguments)) {
        if (given.has("lattice")) {
            throw Error("--merge makes an automaton of sentences, and cannot be used with --lattice");
        }
        return {mergedInput(arguments)};
    }
    std::vector<Input> inputs;
    const std::size_t sides = inputSideCount(arguments);
    for (const std::string& operand : arguments.operands | std::views::drop(1)) {
        if (sides > 1 && !inputs.empty() && splitAt(inputs.back().text, '\t').size() < sides) {
            inputs.back().text += '\t' + typedInput(operand, arguments).text;
        } else {
            inputs.push_back(typedInput(operand, arguments));
        }
    }
    if (!given.has("lattice")) {
        return inputs;
    }
    const std::string& path = given.text("lattice");
    Options options = given;
    options.set("encoding", encodingOf(arguments));
    LatticeReading reading = readLatticeFile(path, options);
    for (const Diagnostic& warning : reading.warnings) {
        std::cerr << warning.format(path) << '\n';
    }
    if (!given.has("pick")) {
        std::ranges::move(reading.inputs, std::back_inserter(inputs));
    } else if (const std::size_t pick = given.whole("pick"); pick >= 1 && pick <= reading.inputs.size()) {
        inputs.push_back(std::move(reading.inputs[pick - 1]));
    } else {
        throw Error("--pick counts from 1, and " + path + " has " +
                    counted(reading.inputs.size(), "lattice"));
    }
    return inputs;
}

} // namespace chartwright
