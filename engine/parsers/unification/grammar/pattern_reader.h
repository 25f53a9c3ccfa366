// What the readers of structures have in common.
#pragma once

#include "engine/core/text/nesting.h"
#include "engine/grammar/grammar_reading.h"
#include "engine/parsers/unification/grammar/unification_grammar.h"

namespace chartwright::unification {

/// Includes `_`, and all beyond ASCII but spaces, quotes, arrows and mathematical signs.
bool isLetterOrDigit(char32_t c);

/// Builds the structures of one rule at a time in a heap. All its errors are SyntaxErrors.
class PatternReader {
public:
    PatternReader(std::string_view text, Signature& signature)
        : scanner(text), signature(signature), heap(signature.types.get()) {}
    virtual ~PatternReader() = default;

    /// Moves past what the notation allows between two tokens.
    virtual void skip() = 0;
    /// Skips first, also where `text` does not come next.
    bool take(std::string_view text) {
        skip();
        return scanner.take(text);
    }
    /// The same, where anything else is an error that asks for `what`.
    void expect(std::string_view text, const char* what) {
        if (!take(text)) {
            expected(what);
        }
    }
    /// Letters, digits and hyphens, up to an arrow. It may be empty.
    std::string_view hyphenatedName();

    /// Forgets the structures and variables so far.
    void beginRule();
    /// The rule's variable of this name.
    Address variable(std::string_view name);
    Pattern patternOf(std::span<const Address> roots) {
        return unification::patternOf(heap, roots, variables_);
    }

    /// Past the next full stop that ends a rule.
    void skipRule();

    /// Says what was expected, and what stands here instead.
    [[noreturn]] void expected(const std::string& what) const;
    bool atQuote() const;
    /// Within one line. With `escapes`, a backslash works as in Python and Prolog.
    std::string quoted(bool escapes);
    /// Without its plus sign and leading zeros.
    Cell integer(bool isNegative, std::string_view digits);

    Nesting nest() { return {depth_, scanner.position()}; }

    Scanner scanner;
    Signature& signature;
    Unifier heap;

private:
    std::vector<NamedVariable> variables_;
    StringMap<Address> named_;
    std::size_t depth_ = 0;
};

/// Gathers a file's diagnostics, and gives its reading.
class Complaints {
public:
    /// Calls `read`, and notes the error that it throws, if any. False then.
    bool attempt(const Scanner& scanner, const std::function<void()>& read);
    /// Calls `read` at each rule of a text whose rules end with a full stop, and goes on after a faulty one.
    void readRules(PatternReader& reader, const std::function<void()>& read);
    void warn(SourceRange where, std::string message);
    bool hasErrors() const { return errors_ > 0; }
    bool isFull() const { return errors_ >= 100; }

    /// Adds the rule unless the grammar has it already, which is worth a warning if `warns`.
    void addOnce(UnificationGrammar& grammar, CfgRule rule, Pattern pattern, bool warns = true);
    /// `example` is a rule to suggest for a file without any.
    GrammarReading reading(std::shared_ptr<const UnificationGrammar> grammar, const std::string& example) &&;

private:
    std::vector<Diagnostic> diagnostics_;
    std::size_t errors_ = 0;
    boost::unordered_flat_map<std::size_t, RuleId> rulesByHash_;
};

} // namespace chartwright::unification
