// The Python lattice format of Moses, cdec and Joshua: one lattice a line, as nested tuples.
#include "engine/formats/lattice/lattice_syntax.h"

#include <algorithm>
#include <cmath>

namespace chartwright {
namespace {

struct PlfArc {
    std::uint64_t from;
    std::uint64_t to;
    std::string word;
    std::vector<LatticeField> scores;
    LatticeField distance;
};

struct PlfLattice {
    std::uint32_t line;
    std::uint64_t nodes = 0;
    std::vector<PlfArc> arcs;
};

class PlfScanner {
public:
    explicit PlfScanner(std::string_view text) : scanner_(text) {}

    /// A blank line between two lattices is an empty one, which keeps a corpus aligned.
    std::vector<PlfLattice> scan() {
        std::vector<PlfLattice> lattices;
        std::size_t written = 0;
        for (; !scanner_.atEnd(); scanner_.next()) {
            scanner_.skipBlanks();
            if (scanner_.peek() == '#' || (scanner_.atLineEnd() && lattices.empty())) {
                scanner_.takeLine();
                continue;
            }
            lattices.push_back({scanner_.position().line});
            if (!scanner_.atLineEnd()) {
                readLattice(lattices.back());
                written = lattices.size();
            }
        }
        lattices.resize(written);
        return lattices;
    }

private:
    bool take(std::string_view text) {
        scanner_.skipBlanks();
        return scanner_.take(text);
    }

    [[noreturn]] void failHere(const std::string& expected) {
        const SourcePosition begin = scanner_.position();
        if (scanner_.atLineEnd()) {
            scanner_.fail(begin, "expected " + expected + " before the end of the line");
        }
        scanner_.next();
        scanner_.fail(begin, "expected " + expected);
    }

    /// The elements up to the closing bracket. Commas may be left out, and one may trail.
    template <class ReadElement>
    void readUntil(std::string_view close, ReadElement readElement) {
        while (!take(close)) {
            if (scanner_.atLineEnd()) {
                failHere("'" + std::string(close) + "'");
            }
            readElement();
            take(",");
        }
    }

    void expect(std::string_view text, const char* what) {
        if (!take(text)) {
            failHere(what);
        }
    }

    void readLattice(PlfLattice& lattice) {
        expect("(", "'(' to begin a lattice");
        readUntil(")", [&] {
            expect("(", "'(' to begin a node");
            readUntil(")", [&] { lattice.arcs.push_back(readArc(lattice.nodes)); });
            ++lattice.nodes;
        });
        scanner_.skipBlanks();
        if (!scanner_.atLineEnd()) {
            failHere("the end of the line after the lattice");
        }
        for (const PlfArc& arc : lattice.arcs) {
            if (arc.to == arc.from || arc.to > lattice.nodes) {
                arc.distance.fail("the distance must be from 1 to " +
                                  std::to_string(lattice.nodes - arc.from) +
                                  ", which leads to the last node");
            }
        }
    }

    PlfArc readArc(std::uint64_t from) {
        expect("(", "'(' to begin an arc");
        PlfArc arc{from, from, readQuoted()};
        take(",");
        readUntil(")", [&] {
            if (!take("{")) {
                arc.scores.push_back(readNumber());
                return;
            }
            readUntil("}", [&] {
                readQuoted();
                expect(":", "':' after the name of a score");
                arc.scores.push_back(readNumber());
            });
        });
        if (arc.scores.empty()) {
            scanner_.fail(scanner_.position(), "the arc has no distance; write ('word', score, distance)");
        }
        arc.distance = takeLast(arc.scores);
        arc.to += arc.distance.whole("the distance");
        return arc;
    }

    LatticeField readNumber() {
        scanner_.skipBlanks();
        const SourcePosition begin = scanner_.position();
        const std::string_view text =
            scanner_.takeWhile([](char32_t c) { return !isSpace(c) && c != ',' && c != ')' && c != '}'; });
        const LatticeField field{text, {begin, scanner_.position()}};
        field.finiteNumber("a score or distance");
        return field;
    }

    std::string readQuoted() {
        scanner_.skipBlanks();
        const SourcePosition begin = scanner_.position();
        const char32_t quote = scanner_.peek();
        if (quote != '\'' && quote != '"') {
            failHere("a word in quotes");
        }
        std::string word;
        for (scanner_.next(); scanner_.peek() != quote;) {
            scanner_.take("\\");
            if (scanner_.atLineEnd()) {
                scanner_.fail(begin, "the quoted word has no closing quote");
            }
            word += scanner_.takeCharacter();
        }
        scanner_.next();
        return word;
    }

    Scanner scanner_;
};

/// Nobody writes an arc of probability 0, so a score of 0 or less means logarithms.
bool guessPlfLogs(const std::vector<PlfLattice>& lattices, std::vector<Diagnostic>& warnings) {
    const LatticeField* doubtful = nullptr;
    for (const PlfLattice& lattice : lattices) {
        for (const PlfArc& arc : lattice.arcs) {
            for (const LatticeField& score : arc.scores) {
                if (*score.number() <= 0) {
                    return true;
                }
                doubtful = !doubtful && *score.number() != 1 ? &score : doubtful;
            }
        }
    }
    if (doubtful) {
        warnings.push_back({Severity::warning, doubtful->where,
                            "the scores are taken as probabilities; --plf-scores says what they are"});
    }
    return false;
}

} // namespace

LatticeReading readPlf(std::string_view text, const Options& options) {
    const std::vector<PlfLattice> lattices = PlfScanner(text).scan();
    LatticeReading reading;
    const PlfScores scores = options[plfScoresOption];
    const bool areLogs = scores == PlfScores::guessed ? guessPlfLogs(lattices, reading.warnings)
                                                      : scores == PlfScores::logarithms;
    for (const PlfLattice& lattice : lattices) {
        LatticeBuilder builder(options);
        for (const PlfArc& arc : lattice.arcs) {
            double logWeight = 0;
            for (const LatticeField& score : arc.scores) {
                if (!areLogs && *score.number() < 0) {
                    score.fail("a probability cannot be negative; try --plf-scores log");
                }
                logWeight += areLogs ? *score.number() : std::log(*score.number());
            }
            if (std::isfinite(logWeight)) {
                builder.addArc(arc.from, arc.to,
                               arc.word == "*EPS*" ? std::nullopt : std::optional<std::string_view>(arc.word),
                               logWeight);
            }
        }
        builder.addFinal(lattice.nodes, 0);
        reading.inputs.push_back({":" + std::to_string(lattice.line), builder.build(0)});
    }
    return reading;
}

} // namespace chartwright
