// Of a Bison file only the rules matter, with %start and the aliases of tokens. Its code is skipped.
#include "engine/core/symbols.h"
#include "engine/core/text/scanner.h"
#include "engine/formats/context_free/context_free_formats.h"
#include "engine/formats/context_free/written_cfg.h"

#include <algorithm>

namespace chartwright {
namespace {

bool isInBisonName(char32_t c) {
    return isInIdentifier(c) || c == '.' || c == '-';
}

/// Where the first line that is just `%%` begins.
std::size_t findRulesMark(std::string_view text) {
    for (std::size_t at = text.find("%%"); at != std::string_view::npos; at = text.find("%%", at + 1)) {
        if (at == 0 || text[at - 1] == '\n') {
            const std::string_view rest = trimmed(Scanner(text.substr(at + 2)).takeLine());
            if (rest.empty() || rest.starts_with("/*") || rest.starts_with("//")) {
                return at;
            }
        }
    }
    return std::string_view::npos;
}

/// `[left]` after a symbol names it for the code.
void skipBisonLabel(Scanner& scanner) {
    scanner.skipComments("//");
    if (scanner.take("[")) {
        scanner.takeWhile([](char32_t c) { return c != ']' && c != '\n'; });
        scanner.take("]");
        scanner.skipComments("//");
    }
}

/// Moves past `name:` if it comes next, and gives the name.
std::string_view takeBisonHead(Scanner& scanner) {
    Scanner ahead = scanner;
    const std::string_view name = ahead.takeWhile(isInBisonName);
    if (!name.empty()) {
        skipBisonLabel(ahead);
    }
    if (name.empty() || !ahead.take(":") || ahead.peek() == '-' || ahead.peek() == '=' ||
        ahead.peek() == ':') {
        return {};
    }
    scanner = ahead;
    return name;
}

class BisonReader {
public:
    explicit BisonReader(std::string_view text) : scanner_(text) {}

    GrammarReading read() && {
        try {
            if (findRulesMark(scanner_.rest()) != std::string_view::npos) {
                readDeclarations();
            }
            readRules();
        } catch (const SyntaxError& error) {
            file_.errors.push_back(error.diagnostic());
        }
        for (WrittenCfg::Symbol& symbol : file_.symbols) {
            if (const auto alias = aliases_.find(symbol.name); !symbol.isWord && alias != aliases_.end()) {
                symbol = {alias->second, true};
            } else if (const auto token = tokens_.find(symbol.name);
                       symbol.isWord && token != tokens_.end()) {
                symbol.name = token->second;
            }
        }
        return buildCfg(std::move(file_), "sum: sum '+' NUMBER | NUMBER ;");
    }

private:
    bool atQuote() const { return scanner_.peek() == '\'' || scanner_.peek() == '"'; }

    /// An escape stays as it is written, since a word cannot hold a line end; \' and \\ lose their backslash.
    std::string_view takeLiteral() {
        const SourcePosition begin = scanner_.position();
        const char32_t quote = scanner_.peek();
        scanner_.next();
        const Scanner start = scanner_;
        for (; scanner_.peek() != quote; scanner_.next()) {
            if (!scanner_.take("\\") && scanner_.atLineEnd()) {
                scanner_.fail(begin, "this quote is never closed");
            }
        }
        const std::string_view text = scanner_.since(start);
        scanner_.next();
        return text == "\\'" || text == "\\\"" || text == "\\\\" ? text.substr(1) : text;
    }

    void skipCode() {
        const SourcePosition begin = scanner_.position();
        std::size_t depth = 0;
        do {
            if (scanner_.skipComments("//"); scanner_.atEnd()) {
                throw SyntaxError({begin, begin}, "this '{' is never closed");
            }
            if (atQuote()) {
                takeLiteral();
                continue;
            }
            depth += scanner_.peek() == '{' ? 1 : 0;
            depth -= scanner_.peek() == '}' ? 1 : 0;
            // The apostrophe in 1'000 opens nothing.
            const bool isNumber = isDigit(scanner_.peek());
            isNumber ? void(scanner_.takeWhile([](char32_t c) { return c == '\'' || isInBisonName(c); }))
                     : scanner_.next();
        } while (depth > 0);
    }

    /// `<int>`, or `<std::vector<int>>`.
    void skipType() {
        std::size_t depth = 0;
        do {
            depth += scanner_.peek() == '<' ? 1 : 0;
            depth -= scanner_.peek() == '>' ? 1 : 0;
            scanner_.next();
        } while (depth > 0 && !scanner_.atLineEnd());
    }

    void readDeclarations() {
        for (scanner_.skipComments("//"); !scanner_.atEnd() && !scanner_.take("%%");
             scanner_.skipComments("//")) {
            if (!scanner_.takeComment("%{", "%}")) {
                readDeclaration();
            }
        }
    }

    /// Up to the next `%`, or past a semicolon.
    void readDeclaration() {
        const SourcePosition begin = scanner_.position();
        scanner_.take("%");
        const std::string_view directive = scanner_.takeWhile(isInBisonName);
        if ((directive == "left" || directive == "right" || directive == "nonassoc" ||
             directive == "precedence") &&
            file_.warnings.empty()) {
            file_.warnings.push_back(
                {Severity::warning,
                 {begin, scanner_.position()},
                 "precedence is ignored, so an input has all the parses that the rules allow"});
        }
        std::string_view name;
        for (scanner_.skipComments("//"); !scanner_.atEnd() && scanner_.peek() != '%' && !scanner_.take(";");
             scanner_.skipComments("//")) {
            if (scanner_.peek() == '{' || scanner_.peek() == '<') {
                scanner_.peek() == '{' ? skipCode() : skipType();
            } else if (atQuote()) {
                const bool isAlias = directive == "token" && scanner_.peek() == '"';
                noteAlias(isAlias ? std::exchange(name, {}) : "", takeLiteral());
            } else if (const std::string_view word = scanner_.takeWhile(isInBisonName); word.empty()) {
                scanner_.next();
            } else if (word != "_" && (word[0] < '0' || word[0] > '9')) {
                name = word;
            }
            if (directive == "start" && file_.start.empty()) {
                file_.start = name;
                file_.startSource = {begin, scanner_.position()};
            }
        }
    }

    /// A token goes by its alias, unless that could not be typed as one word.
    void noteAlias(std::string_view token, std::string_view alias) {
        if (!token.empty() && splitAtSpaces(alias).size() == 1) {
            aliases_.emplace(token, alias);
        } else if (!token.empty()) {
            tokens_.emplace(alias, token);
        }
    }

    void readRules() {
        std::string_view lhs;
        for (scanner_.skipComments("//"); !scanner_.atEnd() && !scanner_.take("%%");
             scanner_.skipComments("//")) {
            const SourcePosition begin = scanner_.position();
            if (const std::string_view head = takeBisonHead(scanner_); !head.empty()) {
                lhs = head;
                readAlternative(lhs, begin);
            } else if (!lhs.empty() && scanner_.take("|")) {
                scanner_.skipComments("//");
                readAlternative(lhs, scanner_.position());
            } else if (scanner_.peek() == '%') {
                readDeclaration();
            } else if (!scanner_.take(";")) {
                const std::string found(scanner_.takeWord());
                scanner_.fail(begin, "expected a category and ':', but found '" + found + "'");
            }
        }
    }

    bool atAlternativeEnd() const {
        Scanner ahead = scanner_;
        return ahead.atEnd() || ahead.take("|") || ahead.take(";") || ahead.take("%%") ||
               !takeBisonHead(ahead).empty();
    }

    void readAlternative(std::string_view lhs, SourcePosition begin) {
        std::vector<WrittenCfg::Symbol> rhs;
        SourcePosition end = scanner_.position();
        for (scanner_.skipComments("//"); !atAlternativeEnd(); skipBisonLabel(scanner_)) {
            const SourcePosition at = scanner_.position();
            if (scanner_.peek() == '{' || scanner_.peek() == '<') {
                scanner_.peek() == '{' ? skipCode() : skipType();
                continue;
            }
            if (scanner_.take("%")) {
                skipMark();
            } else if (atQuote()) {
                rhs.push_back({takeLiteral(), true});
            } else if (const std::string_view name = scanner_.takeWhile(isInBisonName); !name.empty()) {
                rhs.push_back({name, false});
            } else {
                const std::string found(scanner_.takeWord());
                scanner_.fail(at, "expected a symbol, an action, '|' or ';', but found '" + found + "'");
            }
            end = scanner_.position();
        }
        file_.add(lhs, rhs, {}, {begin, end});
    }

    /// %empty, %merge and %? stand alone, or before what is skipped anyway. The others have an argument.
    void skipMark() {
        const std::string_view mark = scanner_.takeWhile(isInBisonName);
        if (!scanner_.take("?") && mark != "empty" && mark != "merge") {
            scanner_.skipComments("//");
            atQuote() ? takeLiteral() : scanner_.takeWhile(isInBisonName);
        }
    }

    Scanner scanner_;
    WrittenCfg file_;
    StringMap<std::string_view> aliases_;
    StringMap<std::string_view> tokens_;
};

} // namespace

bool looksLikeBison(std::string_view text) {
    const std::size_t mark = findRulesMark(text);
    Scanner scanner(mark == std::string_view::npos ? text : text.substr(mark + 2));
    for (scanner.skipComments("//"); mark != std::string_view::npos && scanner.take("%");
         scanner.skipComments("//")) {
        scanner.takeLine(); // declarations may stand among the rules
    }
    // Without the mark, `Title: ...` must not pass for a rule.
    return !takeBisonHead(scanner).empty() &&
           (mark != std::string_view::npos ||
            (text.find(';') != std::string_view::npos && text.find("->") == std::string_view::npos));
}

GrammarReading readBison(std::string_view text) {
    return BisonReader(text).read();
}

} // namespace chartwright
