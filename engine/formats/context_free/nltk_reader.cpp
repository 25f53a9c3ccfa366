// The syntax of NLTK's .cfg and .pcfg files, with the liberties that docs/grammars.md lists.
#include "engine/core/text/scanner.h"
#include "engine/core/text/typography.h"
#include "engine/formats/context_free/context_free_formats.h"
#include "engine/formats/context_free/textbook_habits.h"
#include "engine/formats/context_free/written_cfg.h"
#include "engine/formats/text/weight_reader.h"

#include <boost/unordered/unordered_flat_set.hpp>

#include <algorithm>

namespace chartwright {
namespace {

bool takeArrow(Scanner& scanner) {
    return scanner.take("->") || scanner.take("-->") || scanner.take("→") || scanner.take("⟶");
}

bool atArrow(Scanner scanner) {
    return takeArrow(scanner);
}

bool isNameCharacter(char32_t c) {
    return !isSpace(c) && c != '|' && c != '[' && c != U'→' && c != U'⟶' && closingQuote(c) == 0;
}

/// `1.`, `1)` or `(1)` before a left side.
void skipNumbering(Scanner& scanner) {
    Scanner ahead = scanner;
    ahead.take("(");
    if (!ahead.takeWhile(isDigit).empty() && (ahead.take(".") || ahead.take(")")) && isSpace(ahead.peek())) {
        if (ahead.skipBlanks(); !atArrow(ahead) && !ahead.atLineEnd()) {
            scanner = ahead;
        }
    }
}

/// A left side may hold primes, and even an arrow if another follows, as in NLTK's `X/<-> -> Y`.
std::string_view takeLeftSide(Scanner& scanner) {
    const auto belongs = [](char32_t c) { return isNameCharacter(c) || c == '\''; };
    Scanner whole = scanner;
    const std::string_view token = whole.takeWhile(belongs);
    Scanner after = whole;
    after.skipBlanksAndContinuations();
    if (atArrow(after)) {
        scanner = whole;
        return token;
    }
    const Scanner start = scanner;
    while (!scanner.atEnd() && belongs(scanner.peek()) && !atArrow(scanner)) {
        scanner.next();
    }
    return scanner.since(start);
}

class NltkScanner {
public:
    explicit NltkScanner(std::string_view text) : scanner_(text), text_(text) {}

    WrittenCfg scan() && {
        for (; !scanner_.atEnd() && !file_.hasEnoughErrors(); scanner_.next()) {
            try {
                readLine();
            } catch (const SyntaxError& error) {
                file_.errors.push_back(error.diagnostic());
            }
            scanner_.takeLine();
        }
        return std::move(file_);
    }

private:
    bool atRuleEnd() const { return scanner_.atLineEnd() || scanner_.peek() == '#'; }

    [[noreturn]] void failAtToken(const std::string& message) {
        const SourcePosition begin = scanner_.position();
        scanner_.takeWord();
        scanner_.fail(begin, message);
    }

    void readLine() {
        scanner_.skipBlanksAndContinuations();
        if (atRuleEnd()) {
            return;
        }
        SourcePosition begin = scanner_.position();
        if (scanner_.take("%")) {
            readDirective(begin);
            return;
        }
        if (scanner_.peek() != '|') {
            readHead();
        } else if (lhs_.empty()) {
            failAtToken("'|' continues a rule, but no rule comes before it");
        } else {
            scanner_.next();
            scanner_.skipBlanksAndContinuations();
            begin = scanner_.position();
        }
        readAlternative(begin);
        while (scanner_.take("|")) {
            scanner_.skipBlanksAndContinuations();
            readAlternative(scanner_.position());
        }
    }

    void readDirective(SourcePosition begin) {
        const auto takeWord = [this] {
            scanner_.skipBlanksAndContinuations();
            return atRuleEnd() ? std::string_view() : scanner_.takeWord();
        };
        if (const std::string_view name = takeWord(); name != "start") {
            scanner_.fail(begin, "unknown directive '%" + std::string(name) + "'; the only one is %start");
        }
        file_.start = takeWord();
        file_.startSource = {begin, scanner_.position()};
        if (file_.start.empty() || !takeWord().empty()) {
            scanner_.fail(begin, "%start takes one category");
        }
    }

    void readHead() {
        skipNumbering(scanner_);
        if (closingQuote(scanner_.peek()) != 0) {
            failAtToken("the left side of a rule must be a category, without quotes");
        }
        const std::string_view lhs = takeLeftSide(scanner_);
        if (lhs.empty()) {
            failAtToken("a rule must begin with a category");
        }
        lhs_ = lhs;
        if (scanner_.peek() == '[') {
            failAtToken("expected '->' after '" + std::string(lhs) +
                        "'; a context-free category has no features in brackets");
        }
        scanner_.skipBlanksAndContinuations();
        if (!takeArrow(scanner_)) {
            failAtToken("expected '->' after '" + std::string(lhs) + "'");
        }
    }

    void readAlternative(SourcePosition begin) {
        WrittenCfg::Alternative alternative{lhs_, file_.symbols.size(), 0, {}, {begin, scanner_.position()}};
        for (scanner_.skipBlanksAndContinuations(); !atRuleEnd() && scanner_.peek() != '|';
             scanner_.skipBlanksAndContinuations()) {
            if (atArrow(scanner_)) {
                failAtToken("a second arrow: give each rule a line of its own, or put the word in quotes");
            }
            if (scanner_.peek() == '[') {
                readBracket(alternative);
            } else {
                file_.symbols.push_back(closingQuote(scanner_.peek()) != 0 ? readQuoted() : readName());
            }
            alternative.source.end = scanner_.position();
        }
        alternative.symbolCount = file_.symbols.size() - alternative.firstSymbol;
        file_.alternatives.push_back(alternative);
    }

    /// A weight, or in a textbook grammar a lone bracket.
    void readBracket(WrittenCfg::Alternative& alternative) {
        const Scanner start = scanner_;
        scanner_.next();
        const Scanner afterBracket = scanner_;
        const std::string_view inside = scanner_.takeWhile([](char32_t c) { return c != ']' && c != '\n'; });
        const bool closed = scanner_.take("]");
        if (const auto weight = readWeight(inside); weight && closed) {
            if (alternative.weight) {
                scanner_.fail(start.position(), "this alternative has a weight already; is a '|' missing?");
            }
            alternative.weight = weight;
            return;
        }
        const std::string_view content = trimmed(inside);
        const bool looksNumeric = content.find_first_of("0123456789") < 2;
        if (!looksNumeric && (afterBracket.atEnd() || isSpace(afterBracket.peek()))) {
            scanner_ = afterBracket;
            file_.symbols.push_back({scanner_.since(start), false});
            return;
        }
        if (!closed) {
            scanner_.fail(start.position(), "the weight has no closing ']'");
        }
        scanner_.fail(start.position(),
                      looksNumeric && content.starts_with('-')
                          ? "a weight cannot be negative"
                          : "'" + std::string(content) +
                                "' is not a weight; write one like [0.25], [2.5e-1] or [1/4]");
    }

    WrittenCfg::Symbol readQuoted() {
        const SourcePosition begin = scanner_.position();
        const char32_t close = closingQuote(scanner_.peek());
        scanner_.next();
        const std::string_view word = scanner_.takeWhile([&](char32_t c) { return c != close && c != '\n'; });
        if (scanner_.atLineEnd()) {
            scanner_.fail(begin, "the quoted word has no closing quote");
        }
        scanner_.next();
        return {word, true};
    }

    /// After a name an apostrophe opens a word, as in NLTK's `A'b'`. But it is part of the name if that makes
    /// a category with rules, as in `N'`, or if it could not be closed, as in `don't`.
    WrittenCfg::Symbol readName() {
        const Scanner start = scanner_;
        const auto takeNameCharacters = [this] {
            while (!scanner_.atEnd() && isNameCharacter(scanner_.peek())) {
                if (Scanner ahead = scanner_; ahead.takeContinuation()) {
                    return;
                }
                scanner_.next();
            }
        };
        takeNameCharacters();
        if (scanner_.peek() == '\'' && scanner_.since(start) != "*") {
            const Scanner bare = scanner_;
            while (scanner_.take("'")) {
                takeNameCharacters();
            }
            if (!isLeftSide(scanner_.since(start)) && opensWord(bare)) {
                scanner_ = bare;
            }
        }
        return {scanner_.since(start), false};
    }

    /// True if the apostrophe here is closed before the next white space.
    static bool opensWord(Scanner scanner) {
        scanner.next();
        scanner.takeWhile([](char32_t c) { return c != '\'' && !isSpace(c); });
        return scanner.peek() == '\'';
    }

    bool isLeftSide(std::string_view name) {
        if (!leftSides_) {
            leftSides_.emplace();
            for (Scanner scanner(text_); !scanner.atEnd(); scanner.next()) {
                scanner.skipBlanks();
                skipNumbering(scanner);
                leftSides_->insert(takeLeftSide(scanner));
                scanner.takeLine();
            }
        }
        return leftSides_->contains(name);
    }

    Scanner scanner_;
    std::string_view text_;
    std::string_view lhs_;
    std::optional<boost::unordered_flat_set<std::string_view, std::hash<std::string_view>>> leftSides_;
    WrittenCfg file_;
};

} // namespace

GrammarReading readNltkCfg(std::string_view text) {
    WrittenCfg file = NltkScanner(text).scan();
    file.marksHeads = true;
    file.undefinedAreWords = std::ranges::none_of(file.symbols, &WrittenCfg::Symbol::isWord);
    if (file.undefinedAreWords) {
        readAsInTextbooks(file);
    }
    return buildCfg(std::move(file), "S -> NP VP");
}

} // namespace chartwright
