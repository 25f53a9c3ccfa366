#include "engine/formats/context_free/bnf_lexer.h"

#include "engine/core/text/scanner.h"
#include "engine/core/text/typography.h"
#include "engine/formats/context_free/context_free_formats.h"

#include <algorithm>
#include <optional>
#include <set>

namespace chartwright {
namespace {

using BnfKind = BnfToken::Kind;

/// In plain BNF `(*`, `/*` and `#` may be words, so there a comment must begin its line.
void skipBnfComments(Scanner& scanner, bool isPlain) {
    for (bool beginsLine = scanner.position().column == 1;;) {
        beginsLine = scanner.takeWhile(isSpace).find('\n') != std::string_view::npos || beginsLine;
        if (isPlain && !beginsLine) {
            return;
        }
        if (!scanner.rest().starts_with("#x") && (scanner.take("//") || scanner.take("#"))) {
            scanner.takeLine();
        } else if (!scanner.takeComment("(*", "*)") && !scanner.takeComment("/*", "*/")) {
            return;
        }
    }
}

/// `<noun phrase>`, but not the `<` of `a < b`.
std::optional<std::string_view> takeAngled(Scanner& scanner) {
    Scanner ahead = scanner;
    if (!ahead.take("<") && !ahead.take("⟨")) {
        return std::nullopt;
    }
    const bool beginsWell = isInIdentifier(ahead.peek());
    const std::string_view name = ahead.takeWhile([](char32_t c) { return !isOneOf(c, U"<>⟨⟩|\n"); });
    if (!beginsWell || (!ahead.take(">") && !ahead.take("⟩"))) {
        return std::nullopt;
    }
    scanner = ahead;
    return trimmed(name);
}

/// A hyphen between letters belongs to it, and so do primes before a space.
std::string_view takeBareName(Scanner& scanner) {
    const Scanner start = scanner;
    for (Scanner ahead = scanner; !ahead.takeWhile(isInIdentifier).empty(); ahead.take("-")) {
        scanner = ahead;
    }
    Scanner ahead = scanner;
    ahead.takeWhile([](char32_t c) { return c == '\''; });
    if (!scanner.since(start).empty() && (ahead.atEnd() || isSpace(ahead.peek()))) {
        scanner = ahead;
    }
    return scanner.since(start);
}

/// The W3C's reports number their rules, as in `[12a]`.
void skipRuleNumber(Scanner& scanner) {
    Scanner ahead = scanner;
    if (ahead.take("[") && isDigit(ahead.peek()) && !ahead.takeWhile(isInIdentifier).empty() &&
        ahead.take("]")) {
        ahead.skipBlanks();
        scanner = ahead;
    }
}

/// ISO 14977 lets a name have several words. An arrow needs a name in angle brackets.
std::optional<BnfToken> takeBnfHead(Scanner& scanner, bool allowsSpaces = false) {
    Scanner ahead = scanner;
    if (scanner.position().column == 1) {
        skipRuleNumber(ahead);
    }
    const Scanner start = ahead;
    const auto angled = takeAngled(ahead);
    std::string_view name = angled ? *angled : takeBareName(ahead);
    const SourcePosition end = ahead.position();
    for (ahead.skipBlanks(); allowsSpaces && !angled && !takeBareName(ahead).empty(); ahead.skipBlanks()) {
        name = ahead.since(start);
    }
    ahead.takeWhile(isSpace);
    const bool hasArrow = angled && (ahead.take("->") || ahead.take("→"));
    if (name.empty() ||
        (!hasArrow && (ahead.rest().starts_with("=>") ||
                       (!ahead.take("::=") && !ahead.take(":=") && !ahead.take("=") && !ahead.take("⩴"))))) {
        return std::nullopt;
    }
    const BnfToken head{BnfKind::head, name, {scanner.position(), end}, angled.has_value()};
    scanner = ahead;
    return head;
}

std::optional<std::string_view> takeQuoted(Scanner& scanner) {
    const char32_t close = scanner.peek() == '`' ? '`' : closingQuote(scanner.peek());
    if (close == 0) {
        return std::nullopt;
    }
    Scanner ahead = scanner;
    ahead.next();
    const std::string_view word = ahead.takeWhile([&](char32_t c) { return c != close && c != '\n'; });
    if (ahead.atLineEnd()) {
        return std::nullopt;
    }
    ahead.next();
    scanner = ahead;
    return word;
}

bool hasRange(std::string_view set) {
    const auto has = [set](std::string_view part) { return set.find(part) != std::string_view::npos; };
    return set.starts_with('^') || has("#x") || has("0-9") || has("1-9") || has("a-z") || has("A-Z") ||
           (set.size() == 3 && set[1] == '-' && set[0] < set[2]);
}

/// What is between square brackets that hold no space.
std::optional<std::string_view> takeTightBrackets(Scanner& scanner) {
    Scanner ahead = scanner;
    const bool opens = ahead.take("[");
    const std::string_view inside =
        opens ? ahead.takeWhile([](char32_t c) { return c != ']' && c != '[' && !isSpace(c); }) : "";
    if (inside.empty() || !ahead.take("]")) {
        return std::nullopt;
    }
    scanner = ahead;
    return inside;
}

enum class BnfDialect {
    /// Only `|` is an operator.
    plain,
    /// Also braces, square brackets, and round ones with a bar in them. Words have no quotes.
    braces,
    /// Words are in quotes, and all signs are operators.
    quoted,
};

class BnfLexer {
public:
    /// `heads` is from a scan as plain BNF.
    BnfLexer(std::string_view text, BnfDialect dialect, std::set<std::string_view> heads = {})
        : scanner_(text), dialect_(dialect), heads_(std::move(heads)),
          sign_(text.find("::=") == std::string_view::npos ? "" : "::=") {}

    std::vector<BnfToken> scan() && {
        const bool isQuoted = dialect_ == BnfDialect::quoted;
        for (skipBnfComments(scanner_, !isQuoted); !scanner_.atEnd(); skipBnfComments(scanner_, !isQuoted)) {
            const SourcePosition begin = scanner_.position();
            const bool followsEnd =
                tokens_.empty() || tokens_.back().isMark(";") || tokens_.back().isMark(".");
            if (const auto head =
                    isQuoted || mayBeginPlainRule() ? takeBnfHead(scanner_, followsEnd) : std::nullopt) {
                tokens_.push_back(*head);
            } else {
                tokens_.push_back(isQuoted ? takeQuotedToken() : takePlainToken());
                tokens_.back().where = {begin, scanner_.position()};
            }
        }
        tokens_.push_back(
            {BnfKind::end, {}, tokens_.empty() ? SourceRange{{1, 1}, {1, 1}} : tokens_.back().where});
        if (dialect_ == BnfDialect::braces) {
            markGroups();
        }
        return std::move(tokens_);
    }

private:
    /// Without quotes `=` and `:=` may be words. So a rule begins a line, and has the sign that the file
    /// uses.
    bool mayBeginPlainRule() const {
        Scanner ahead = scanner_;
        return tokens_.empty() || (tokens_.back().where.end.line < scanner_.position().line &&
                                   takeBnfHead(ahead) && ahead.since(scanner_).ends_with(sign_));
    }

    BnfToken takePlainToken() {
        const std::u32string_view singles = dialect_ == BnfDialect::braces ? U"|{}[]()" : U"|";
        const auto isSingle = [&](char32_t c) { return isOneOf(c, singles); };
        if (const auto name = takeAngled(scanner_)) {
            return {BnfKind::name, *name, {}, true};
        }
        const Scanner start = scanner_;
        if (const char32_t first = scanner_.peek(); !scanner_.take("||") && isSingle(first)) {
            scanner_.next();
            return {first == '(' || first == ')' ? BnfKind::name : BnfKind::mark, scanner_.since(start)};
        }
        for (Scanner ahead = scanner_;
             !ahead.atEnd() && !isSpace(ahead.peek()) && !isSingle(ahead.peek()) && !takeAngled(ahead);) {
            ahead.next();
            scanner_ = ahead;
        }
        return {BnfKind::name, scanner_.since(start)};
    }

    /// `(+ | -)` is a group, but the brackets of `( <sum> )` are words.
    void markGroups() {
        std::vector<std::pair<BnfToken*, bool>> open;
        for (BnfToken& token : tokens_) {
            if (token.kind == BnfKind::head) {
                open.clear();
            } else if (token.text == "(") {
                open.emplace_back(&token, false);
            } else if (!open.empty() && token.isMark("|")) {
                open.back().second = true;
            } else if (!open.empty() && token.text == ")") {
                token.kind = open.back().first->kind = open.back().second ? BnfKind::mark : BnfKind::name;
                open.pop_back();
            }
        }
    }

    /// `[else-part]` is an option if that is defined. Otherwise a range makes a set, and in the W3C's manner,
    /// with `::=` and bare names, so does anything.
    bool isSet(std::string_view inside) const {
        Scanner scanner(inside);
        const bool isW3c = !sign_.empty() && !tokens_.empty() && !tokens_.front().isInAngles;
        return !heads_.contains(takeBareName(scanner)) && !takeAngled(scanner) &&
               (inside.size() <= 2 || !takeQuoted(scanner)) && (isW3c || hasRange(inside));
    }

    BnfToken takeQuotedToken() {
        const Scanner start = scanner_;
        if (const auto name = takeAngled(scanner_)) {
            return {BnfKind::name, *name, {}, true};
        }
        if (const auto word = takeQuoted(scanner_)) {
            return {BnfKind::word, *word};
        }
        if (const auto inside = takeTightBrackets(scanner_); inside && isSet(*inside)) {
            return {BnfKind::set, *inside};
        }
        scanner_ = start;
        if (scanner_.take("#x")) {
            scanner_.takeWhile(isInIdentifier);
            return {BnfKind::set, scanner_.since(start)};
        }
        if (const std::string_view name = takeBareName(scanner_); !name.empty()) {
            return {BnfKind::name, name};
        }
        if (scanner_.take("...") || scanner_.take("..") || scanner_.take("…")) {
            return {BnfKind::mark, ".."};
        }
        scanner_.next();
        return {BnfKind::mark, scanner_.since(start)};
    }

    Scanner scanner_;
    BnfDialect dialect_;
    std::set<std::string_view> heads_;
    std::string_view sign_;
    std::vector<BnfToken> tokens_;
};

BnfDialect dialectOf(const std::vector<BnfToken>& plain, const std::set<std::string_view>& heads,
                     bool isEbnf) {
    BnfDialect dialect = isEbnf ? BnfDialect::braces : BnfDialect::plain;
    for (const BnfToken& token : plain) {
        if (token.kind != BnfKind::name || token.isInAngles) {
            continue;
        }
        Scanner word(token.text.substr(std::min(token.text.find_first_not_of("([{"), token.text.size())));
        Scanner set(token.text);
        Scanner name = word;
        const std::string_view bare = takeBareName(name);
        // `a,` and `a*` show that a name of the grammar has operators around it.
        const bool hasOperator = heads.contains(bare) && !plain.front().isInAngles &&
                                 name.rest().size() == 1 && name.rest().find_first_of(",*?") == 0;
        if (!takeQuoted(word).value_or("").empty() || hasRange(takeTightBrackets(set).value_or("")) ||
            hasOperator) {
            return BnfDialect::quoted;
        }
        if (token.text.size() > 1 && token.text.find_first_of("{[") == 0 && token.text != "{}" &&
            token.text != "[]") {
            dialect = BnfDialect::braces;
        }
    }
    return dialect;
}

} // namespace

std::vector<BnfToken> bnfTokensOf(std::string_view text, bool isEbnf) {
    const std::vector<BnfToken> plain = BnfLexer(text, BnfDialect::plain).scan();
    std::set<std::string_view> heads;
    for (const BnfToken& token : plain) {
        if (token.kind == BnfKind::head) {
            heads.insert(token.text);
        }
    }
    const BnfDialect dialect = dialectOf(plain, heads, isEbnf);
    return dialect == BnfDialect::plain ? plain : BnfLexer(text, dialect, std::move(heads)).scan();
}

bool looksLikeBnf(std::string_view text) {
    Scanner scanner(text);
    skipBnfComments(scanner, true);
    const Scanner start = scanner;
    const auto head = takeBnfHead(scanner, true);
    if (!head || scanner.since(start).ends_with("::=")) {
        return head.has_value();
    }
    // With an arrow and weights it is a textbook grammar, and so it is with `start = S` above such rules.
    const bool hasArrow = !scanner.since(start).ends_with("=");
    for (; !scanner.atEnd(); scanner.next()) {
        const std::vector<std::string> words = splitAtSpaces(scanner.takeLine());
        if (words.size() > 1 && (hasArrow ? words.back().starts_with("[0.") || words.back().starts_with("[1")
                                          : words[1] == "->" || words[1] == "→")) {
            return false;
        }
    }
    return true;
}

} // namespace chartwright
