// Reading lattices, whatever their format.
#pragma once

#include "engine/core/errors.h"
#include "engine/core/options.h"
#include "engine/formats/text/encoding.h"
#include "engine/grammar/input/input.h"

#include <filesystem>

namespace chartwright {

struct LatticeReading {
    /// At least one. Each is named after the file and, if there are several, its line.
    std::vector<Input> inputs;
    /// What had to be guessed.
    std::vector<Diagnostic> warnings;
};

// What the formats leave open.
enum class FstLabels { guessed, acceptor, input, output };
enum class PlfScores { guessed, probabilities, logarithms };

inline const ListOption skipOption{"skip", "Words to skip", "Read arcs with these words as empty"};
inline const FlagOption keepMarkersOption{
    "keep-markers", "Keep markers",
    "SLF: read <s>, </s>, <sil>, !ENTER, [NOISE] and the like as words, not as empty arcs"};
inline const TextOption symbolsOption{"symbols", "Symbol table",
                                      "OpenFst: the file that names the integer labels"};
inline const ChoiceOption<FstLabels> fstLabelsOption{
    "fst-labels",
    "Labels",
    "OpenFst: whether the file is an acceptor, or else which side of the transducer has the words",
    {{"auto", FstLabels::guessed},
     {"acceptor", FstLabels::acceptor},
     {"input", FstLabels::input},
     {"output", FstLabels::output}}};
inline const ChoiceOption<PlfScores> plfScoresOption{
    "plf-scores",
    "Scores",
    "PLF: whether the scores are probabilities or their natural logarithms",
    {{"auto", PlfScores::guessed},
     {"probability", PlfScores::probabilities},
     {"log", PlfScores::logarithms}}};

/// The text is decoded already, and its beginning tells the format. Throws SyntaxError, or Error for a bad
/// symbol table.
LatticeReading readLattices(std::string_view written, const std::string& name, const Options& options = {});

/// Heeds encodingOption, too. Throws Error, with the file, line and column in the message.
LatticeReading readLatticeFile(const std::filesystem::path& path, const Options& options = {});

/// True for .att, .fst.txt, .slf, .plf and the like.
bool isLatticeFileName(const std::filesystem::path& path);

} // namespace chartwright
