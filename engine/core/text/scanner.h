// A cursor over a text that knows its line and column. Readers are built on it.
#pragma once

#include "engine/core/errors.h"
#include "engine/core/text/unicode.h"

#include <charconv>
#include <optional>

namespace chartwright {

/// A stretch of a text.
struct Field {
    std::string_view text;
    SourceRange where;
};

/// Copying a scanner is the way to look ahead.
class Scanner {
public:
    explicit Scanner(std::string_view text) : rest_(text) {}

    bool atEnd() const { return rest_.empty(); }
    bool atLineEnd() const { return rest_.empty() || rest_[0] == '\n'; }
    std::string_view rest() const { return rest_; }
    SourcePosition position() const { return position_; }

    /// The next character; 0 at the end.
    char32_t peek() const {
        if (rest_.empty()) {
            return 0;
        }
        const auto byte = static_cast<unsigned char>(rest_[0]);
        return byte < 0x80 ? byte : firstCodePoint(rest_).value;
    }

    /// Moves past one character, unless at the end.
    void next() {
        if (rest_.empty()) {
            return;
        }
        const auto byte = static_cast<unsigned char>(rest_[0]);
        position_ = byte == '\n' ? SourcePosition{position_.line + 1, 1}
                                 : SourcePosition{position_.line, position_.column + 1};
        rest_.remove_prefix(byte < 0x80 ? 1 : firstCodePoint(rest_).bytes);
    }

    /// The same, and gives the character's bytes.
    std::string_view takeCharacter() {
        const Scanner before = *this;
        next();
        return since(before);
    }

    /// Moves past `text` if it comes next.
    bool take(std::string_view text) {
        // Most calls fail at the first byte, which spares them a call of memcmp.
        if ((!text.empty() && !rest_.starts_with(text[0])) || !rest_.starts_with(text)) {
            return false;
        }
        for (const std::size_t left = rest_.size() - text.size(); rest_.size() > left;) {
            next();
        }
        return true;
    }

    template <class Predicate>
    std::string_view takeWhile(Predicate accepts) {
        const Scanner start = *this;
        while (!atEnd() && accepts(peek())) {
            next();
        }
        return since(start);
    }

    /// Stops before the line end.
    std::string_view takeLine() {
        return takeWhile([](char32_t c) { return c != '\n'; });
    }
    /// Up to the next white space.
    std::string_view takeWord() {
        return takeWhile([](char32_t c) { return !isSpace(c); });
    }

    /// The words up to the end of the line, as Field or a type with the same members.
    template <class SomeField = Field>
    std::vector<SomeField> takeFields() {
        std::vector<SomeField> fields;
        for (skipBlanks(); !atLineEnd(); skipBlanks()) {
            const SourcePosition begin = position_;
            fields.push_back({takeWord(), {begin, position_}});
        }
        return fields;
    }

    /// White space within the line.
    void skipBlanks() {
        takeWhile([](char32_t c) { return c != '\n' && isSpace(c); });
    }

    /// Moves past a backslash at the end of a line, and the line end.
    bool takeContinuation() {
        Scanner ahead = *this;
        if (!ahead.take("\\") || (ahead.skipBlanks(), !ahead.atLineEnd())) {
            return false;
        }
        ahead.next();
        *this = ahead;
        return true;
    }

    /// White space within a line that backslashes may continue.
    void skipBlanksAndContinuations() {
        do {
            skipBlanks();
        } while (takeContinuation());
    }

    /// White space, /* comments */, and comments from `lineMark` to the end of the line.
    void skipComments(std::string_view lineMark) {
        for (takeWhile(isSpace); true; takeWhile(isSpace)) {
            if (take(lineMark)) {
                takeLine();
            } else if (!takeComment("/*", "*/")) {
                return;
            }
        }
    }

    /// Moves past a comment if one comes next. Throws SyntaxError if it has no end.
    bool takeComment(std::string_view open, std::string_view close) {
        const SourcePosition begin = position_;
        if (!take(open)) {
            return false;
        }
        for (const SourcePosition opened = position_; !take(close); next()) {
            if (atEnd()) {
                throw SyntaxError({begin, opened}, "this comment is never closed");
            }
        }
        return true;
    }

    /// The text between an earlier copy of this scanner and here.
    std::string_view since(const Scanner& earlier) const {
        return earlier.rest_.substr(0, earlier.rest_.size() - rest_.size());
    }

    /// Throws SyntaxError for the text from `begin` to here.
    [[noreturn]] void fail(SourcePosition begin, const std::string& message) const {
        throw SyntaxError({begin, position_}, message);
    }

private:
    std::string_view rest_;
    SourcePosition position_{1, 1};
};

/// Nothing unless all of the text is a number that fits. `format` is as for std::from_chars.
template <class Number, class... Format>
std::optional<Number> numberIn(std::string_view text, Format... format) {
    Number value{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value, format...);
    return error == std::errc() && end == text.data() + text.size() ? std::optional(value) : std::nullopt;
}

} // namespace chartwright
