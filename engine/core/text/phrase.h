// Text with a little typesetting. Users' text stays text: nothing in a piece is ever markup.
#pragma once

#include <functional>
#include <ranges>
#include <string>
#include <utility>
#include <vector>

namespace chartwright {

enum class Face {
    plain,
    word,  ///< a word of the input: italic, or in quotes where there is no italic
    index, ///< a span or state: a subscript, or in square brackets
    note,  ///< a score or remark: small and quiet
};

struct Piece {
    std::string text;
    Face face = Face::plain;
    bool operator==(const Piece&) const = default;
};

class Phrase {
public:
    Phrase() = default;
    Phrase(const char* text) : Phrase(std::string(text)) {}
    Phrase(std::string text, Face face = Face::plain);

    Phrase& operator+=(const Phrase& more);
    friend Phrase operator+(Phrase left, const Phrase& right) { return left += right; }
    bool operator==(const Phrase&) const = default;

    const std::vector<Piece>& pieces() const { return pieces_; }
    bool empty() const { return pieces_.empty(); }

    /// For a terminal: `PP → 'with' • NP[3,4]` has the pieces "PP → ", "with", " • NP" and "3,4".
    std::string text() const;
    /// The pieces run together, with no quotes or brackets added.
    std::string bareText() const;

private:
    std::vector<Piece> pieces_;
};

/// What `make` gives for each element, a string or a Phrase, with the separator between them.
template <std::ranges::range Range, class Make>
auto joined(Range&& elements, const char* separator, Make make) {
    std::decay_t<std::invoke_result_t<Make&, std::ranges::range_reference_t<Range>>> text;
    for (const char* before = ""; const auto& element : elements) {
        text += std::exchange(before, separator);
        text += std::invoke(make, element);
    }
    return text;
}

/// "a, b and c". Past `most` phrases: "a, b and 5 more".
Phrase listOf(const std::vector<Phrase>& phrases, std::size_t most);

} // namespace chartwright
