#include "app/cli/arguments/inputs.h"

#include "app/cli/arguments/file_options.h"
#include "app/cli/arguments/line_reader.h"
#include "engine/core/scoring.h"
#include "engine/core/text/unicode.h"
#include "engine/deduction/algorithm.h"
#include "engine/formats/grammar_file.h"
#include "engine/formats/lattice/lattice_file.h"
#include "engine/formats/text/text_file.h"
#include "engine/workspace/workspace.h"

#include <iostream>

namespace chartwright {
namespace {

const TextOption latticeOption{"lattice", "",
                               "Parse the automata in this file: OpenFst text, HTK SLF or PLF"};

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
    if (arguments.options.has(inputFileOption)) {
        readFile(arguments.options[inputFileOption]);
    }
    if (sentences.empty()) {
        throw Error("nothing to merge: give a file with one sentence a line, or several sentences");
    }
    return {counted(sentences.size(), "merged sentence"), Lattice::merged(sentences)};
}

} // namespace

Input typedInput(std::string_view bytes, const Arguments& arguments) {
    const std::string text = decodeText(bytes, encodingOf(arguments)).text;
    return {arguments.options[charactersOption] ? spacedOut(text) : text};
}

OptionGroup inputOptions() {
    return {"Inputs and lattices",
            {charactersOption, latticeOption, pickOption, mergeOption, skipOption, keepMarkersOption,
             symbolsOption, fstLabelsOption, plfScoresOption}};
}

std::vector<Input> inputsOf(const Arguments& arguments) {
    const Options& given = arguments.options;
    if (given[mergeOption]) {
        if (given.has(latticeOption)) {
            throw Error("--merge makes an automaton of sentences, and cannot be used with --lattice");
        }
        return {mergedInput(arguments)};
    }
    std::vector<Input> inputs;
    // With several --on, so many operands make one input.
    const std::size_t sides = splitAt(given[sidesOption], ',').size();
    for (const std::string& operand : arguments.operands | std::views::drop(1)) {
        if (sides > 1 && !inputs.empty() && splitAt(inputs.back().text, '\t').size() < sides) {
            inputs.back().text += '\t' + typedInput(operand, arguments).text;
        } else {
            inputs.push_back(typedInput(operand, arguments));
        }
    }
    if (!given.has(latticeOption)) {
        if (inputs.empty() && !given.has(inputFileOption) && arguments.workspace &&
            arguments.workspace->input) {
            inputs.push_back(*arguments.workspace->input);
        }
        return inputs;
    }
    const std::string path = given[latticeOption];
    LatticeReading reading = readLatticeFile(path, given);
    for (const Diagnostic& warning : reading.warnings) {
        std::cerr << warning.format(path) << '\n';
    }
    if (!given.has(pickOption)) {
        std::ranges::move(reading.inputs, std::back_inserter(inputs));
    } else if (const std::size_t pick = given[pickOption]; pick >= 1 && pick <= reading.inputs.size()) {
        inputs.push_back(std::move(reading.inputs[pick - 1]));
    } else {
        throw Error("--pick counts from 1, and " + path + " has " +
                    counted(reading.inputs.size(), "lattice"));
    }
    return inputs;
}

} // namespace chartwright
