// The readers of the three lattice formats, and what they share.
#pragma once

#include "engine/core/text/scanner.h"
#include "engine/formats/lattice/lattice_file.h"

namespace chartwright {

/// A stretch of a file's text.
struct LatticeField {
    std::string_view text;
    SourceRange where;

    [[noreturn]] void fail(const std::string& message) const { throw SyntaxError(where, message); }
    /// In any locale, and also with a decimal comma. Infinity is a number; NaN is not.
    std::optional<double> number() const;
    std::optional<std::uint64_t> whole() const;
    /// These throw SyntaxError, saying that the field is no good as `what`.
    double finiteNumber(const std::string& what) const;
    std::uint64_t whole(const std::string& what) const;
};

/// Collects a lattice whose states have arbitrary numbers.
class LatticeBuilder {
public:
    /// Arcs with one of the words of --skip are made empty.
    explicit LatticeBuilder(const Options& options);

    /// With no word, the arc is empty.
    void addArc(std::uint64_t from, std::uint64_t to, std::optional<std::string_view> word, double logWeight);
    void addFinal(std::uint64_t state, double logWeight);
    Lattice build(std::uint64_t start) const;

private:
    struct Arc {
        std::uint64_t from;
        std::uint64_t to;
        std::optional<std::string> word;
        double logWeight;
    };

    std::vector<std::string> skipped_;
    std::vector<Arc> arcs_;
    std::vector<std::pair<std::uint64_t, double>> finals_;
};

// Their inputs have no name yet, or just ":" and the line. They throw SyntaxError.
LatticeReading readOpenFst(std::string_view text, const Options& options);
LatticeReading readSlf(std::string_view text, const Options& options);
LatticeReading readPlf(std::string_view text, const Options& options);

} // namespace chartwright
