// What can go wrong, in terms that users can act on.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace chartwright {

/// Lines and columns start at 1, and columns count code points. Line 0 means "nowhere in particular".
struct SourcePosition {
    std::uint32_t line = 0;
    std::uint32_t column = 0;
    auto operator<=>(const SourcePosition&) const = default;
};

/// `end` is just past the last character.
struct SourceRange {
    SourcePosition begin;
    SourcePosition end;
};

enum class Severity { error, warning };

struct Diagnostic {
    Severity severity = Severity::error;
    SourceRange where;
    std::string message;
    /// True if it only matters when the weights are probabilities.
    bool aboutProbabilities = false;

    /// "file:line:column: error: message"
    std::string format(const std::string& file) const;
};

/// A wrong call or unreadable input. The message is complete and meant for the user.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// An Error at a place in a text.
class SyntaxError : public Error {
public:
    SyntaxError(SourceRange where, const std::string& message) : Error(message), where_(where) {}
    Diagnostic diagnostic() const { return {Severity::error, where_, what()}; }

private:
    SourceRange where_;
};

/// The message names the limit and the option that raises it.
class LimitReached : public Error {
public:
    using Error::Error;
};

/// The result is no longer wanted.
class Cancelled : public Error {
public:
    Cancelled() : Error("cancelled") {}
};

} // namespace chartwright
