// OpenFst's text format, which is also AT&T's. A weight is a cost: the negative logarithm of a probability.
#include "engine/core/semiring.h"
#include "engine/formats/lattice/lattice_syntax.h"
#include "engine/formats/text/text_file.h"

#include <algorithm>

namespace chartwright {
namespace {

using FstLine = std::vector<LatticeField>;

/// The fields of the lines that have any.
std::vector<FstLine> fstLinesOf(std::string_view text, bool hasComments) {
    std::vector<FstLine> lines;
    for (Scanner scanner(text); !scanner.atEnd(); scanner.next()) {
        FstLine line = scanner.takeFields<LatticeField>();
        if (!line.empty() && !(hasComments && line[0].text.starts_with('#'))) {
            lines.push_back(std::move(line));
        }
    }
    return lines;
}

std::map<std::uint64_t, std::string> readFstSymbols(const std::string& path, const std::string& encoding) {
    std::map<std::uint64_t, std::string> names;
    const std::string text = composed(readTextFile(path, encoding).text);
    try {
        for (const FstLine& line : fstLinesOf(text, false)) {
            if (line.size() != 2) {
                line.back().fail("a line of a symbol table has a name and a number");
            }
            names[line[1].whole("a label")] = line[0].text;
        }
    } catch (const SyntaxError& error) {
        throw Error(error.diagnostic().format(path));
    }
    return names;
}

class OpenFstReader {
public:
    OpenFstReader(std::string_view text, const Options& options)
        : lines_(fstLinesOf(text, true)), builder_(options) {
        if (lines_.empty()) {
            throw SyntaxError({{1, 1}, {1, 1}}, "the file is empty");
        }
        if (options.has(symbolsOption)) {
            symbols_ = readFstSymbols(options[symbolsOption], options[encodingOption]);
        }
        const FstLabels labels = options[fstLabelsOption];
        const bool isTransducer =
            labels == FstLabels::guessed ? looksLikeTransducer() : labels != FstLabels::acceptor;
        weightField_ = isTransducer ? 4 : 3;
        wordField_ = labels == FstLabels::input ? 2 : weightField_ - 1;
        hasIntegerLabels_ = std::ranges::all_of(lines_, [&](const FstLine& line) {
            return line.size() <= wordField_ || line[wordField_].whole();
        });
    }

    LatticeReading read() && {
        // A later line for a state overrides an earlier one.
        std::map<std::uint64_t, double> finals;
        for (const FstLine& line : lines_) {
            const std::uint64_t from = line[0].whole("a state");
            if (line.size() <= 2) {
                finals[from] = logWeightIn(line, 1);
            } else {
                readArc(from, line);
            }
        }
        std::erase_if(finals, [](const auto& final) { return final.second == -infinity; });
        for (const auto& [state, logWeight] : finals) {
            builder_.addFinal(state, logWeight);
        }
        if (finals.empty()) {
            warn(lines_.back()[0], "no state is final; a line with only a state's number makes it so");
        }
        reading_.inputs.push_back({{}, builder_.build(*lines_[0][0].whole())});
        return std::move(reading_);
    }

private:
    void warn(const LatticeField& field, const std::string& message) {
        reading_.warnings.push_back({Severity::warning, field.where, message});
    }

    /// The file does not say. Three fields prove an acceptor and five a transducer; four may be either.
    bool looksLikeTransducer() {
        const FstLine* doubtful = nullptr;
        bool allWhole = true;
        bool allTwice = true;
        bool allWeighted = true;
        for (const FstLine& line : lines_) {
            if (line.size() == 3 || line.size() == 5) {
                return line.size() == 5;
            }
            if (line.size() == 4) {
                doubtful = doubtful ? doubtful : &line;
                allWhole = allWhole && line[2].whole() && line[3].whole();
                allTwice = allTwice && line[2].text == line[3].text;
                allWeighted = allWeighted && line[3].number();
            }
        }
        if (allWhole && !allTwice) {
            warn((*doubtful)[3],
                 "the fourth field is taken as a transducer's output label; if it is a weight, "
                 "give --fst-labels acceptor");
        }
        return allWhole || allTwice || !allWeighted;
    }

    static double logWeightIn(const FstLine& line, std::size_t field) {
        if (field >= line.size()) {
            return 0;
        }
        return line[field].number() == infinity ? -infinity : -line[field].finiteNumber("a weight");
    }

    void readArc(std::uint64_t from, const FstLine& line) {
        if (line.size() < weightField_ || line.size() > weightField_ + 1) {
            line.back().fail(weightField_ == 3 ? "an arc of an acceptor is: from to word [weight]"
                                               : "an arc of a transducer is: from to input output [weight]");
        }
        const std::uint64_t to = line[1].whole("a state");
        if (const double logWeight = logWeightIn(line, weightField_); logWeight != -infinity) {
            builder_.addArc(from, to, wordOf(line[wordField_]), logWeight);
        }
    }

    std::optional<std::string_view> wordOf(const LatticeField& label) const {
        std::string_view word = label.text;
        if (hasIntegerLabels_ && label.whole() == 0) {
            return std::nullopt;
        }
        if (hasIntegerLabels_ && symbols_) {
            const auto named = symbols_->find(*label.whole());
            if (named == symbols_->end()) {
                label.fail("the symbol table has no label " + std::string(word));
            }
            word = named->second;
        }
        const bool isEmpty = word == "<eps>" || word == "<epsilon>" || word == "ε" || word == "@0@";
        return isEmpty ? std::nullopt : std::optional(word);
    }

    std::vector<FstLine> lines_;
    LatticeBuilder builder_;
    std::optional<std::map<std::uint64_t, std::string>> symbols_;
    std::size_t wordField_ = 2;
    std::size_t weightField_ = 3;
    bool hasIntegerLabels_ = false;
    LatticeReading reading_;
};

} // namespace

LatticeReading readOpenFst(std::string_view text, const Options& options) {
    return OpenFstReader(text, options).read();
}

} // namespace chartwright
