#include "engine/formats/context_free/bnf_lexer.h"

#include "engine/formats/text/scanner.h"
#include "engine/formats/text/typography.h"

#include <algorithm>
#include <optional>

namespace chartwright {
namespace {

using BnfKind = BnfToken::Kind;

bool isInBnfName(char32_t c) {
    return isLetter(c) || (c >= '0' && c <= '9') || c == '_';
}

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
    const bool beginsWell = isInBnfName(ahead.peek());
    const std::string_view name = ahead.takeWhile(
        [](char32_t c) { return std::u32string_view(U"<>⟨⟩|\n").find(c) == std::u32string_view::npos; });
    if (!beginsWell || (!ahead.take(">") && !ahead.take("⟩"))) {
        return std::nullopt;
    }
    scanner = ahead;
    return trimmed(name);
}

/// A hyphen between letters belongs to it, and so do primes before a space.
std::string_view takeBareName(Scanner& scanner) {
    const Scanner start = scanner;
    for (Scanner ahead = scanner; !ahead.takeWhile(isInBnfName).empty(); ahead.take("-")) {
        scanner = ahead;
    }
    Scanner ahead = scanner;
    ahead.takeWhile([](char32_t c) { return c == '\''; });
    if (!scanner.since(start).empty() && (ahead.atEnd() || isSpace(ahead.peek()))) {
        scanner = ahead;
    }
    return scanner.since(start);
}

/// ISO 14977 lets a name have several words.
std::optional<BnfToken> takeBnfHead(Scanner& scanner, bool allowsSpaces = false) {
    Scanner ahead = scanner;
    const auto angled = takeAngled(ahead);
    std::string_view name = angled ? *angled : takeBareName(ahead);
    const SourcePosition end = ahead.position();
    for (ahead.skipBlanks(); allowsSpaces && !angled && !takeBareName(ahead).empty(); ahead.skipBlanks()) {
        name = ahead.since(scanner);
    }
    ahead.takeWhile(isSpace);
    if (name.empty() || ahead.rest().starts_with("=>") ||
        (!ahead.take("::=") && !ahead.take(":=") && !ahead.take("=") && !ahead.take("⩴"))) {
        return std::nullopt;
    }
    const BnfToken head{BnfKind::head, name, {scanner.position(), end}, angled.has_value()};
    scanner = ahead;
    return head;
}

std::optional<std::string_view> takeQuoted(Scanner& scanner) {
    const char32_t close = closingQuote(scanner.peek());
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

/// `[a-z_]` is a set of characters, but `[else-part]` is an option.
std::optional<std::string_view> takeCharacterSet(Scanner& scanner) {
    Scanner ahead = scanner;
    if (!ahead.take("[")) {
        return std::nullopt;
    }
    const std::string_view set =
        ahead.takeWhile([](char32_t c) { return c != ']' && c != '[' && !isSpace(c); });
    const auto has = [set](std::string_view part) { return set.find(part) != std::string_view::npos; };
    const bool isSet = set.starts_with('^') || has("#x") || has("0-9") || has("a-z") || has("A-Z") ||
                       (set.size() == 3 && set[1] == '-' && set[0] < set[2]);
    if (!isSet || !ahead.take("]")) {
        return std::nullopt;
    }
    scanner = ahead;
    return set;
}

BnfToken takePlainToken(Scanner& scanner) {
    if (const auto name = takeAngled(scanner)) {
        return {BnfKind::name, *name, {}, true};
    }
    if (!scanner.rest().starts_with("||") && scanner.take("|")) {
        return {BnfKind::mark, "|"};
    }
    const Scanner start = scanner;
    scanner.take("||");
    for (Scanner ahead = scanner;
         !ahead.atEnd() && !isSpace(ahead.peek()) && ahead.peek() != '|' && !takeAngled(ahead);) {
        ahead.next();
        scanner = ahead;
    }
    return {BnfKind::name, scanner.since(start)};
}

BnfToken takeExtendedToken(Scanner& scanner) {
    const Scanner start = scanner;
    if (const auto name = takeAngled(scanner)) {
        return {BnfKind::name, *name, {}, true};
    }
    if (const auto word = takeQuoted(scanner)) {
        return {BnfKind::word, *word};
    }
    if (const auto set = takeCharacterSet(scanner)) {
        return {BnfKind::set, *set};
    }
    if (scanner.take("#x")) {
        scanner.takeWhile(isInBnfName);
        return {BnfKind::set, scanner.since(start)};
    }
    if (const std::string_view name = takeBareName(scanner); !name.empty()) {
        return {BnfKind::name, name};
    }
    if (scanner.take("...") || scanner.take("..") || scanner.take("…")) {
        return {BnfKind::mark, ".."};
    }
    scanner.next();
    return {BnfKind::mark, scanner.since(start)};
}

/// In plain BNF `=` and `:=` may be words. So a rule begins a line, and has the sign that the file uses.
bool mayBeginPlainRule(const Scanner& scanner, const std::vector<BnfToken>& before, std::string_view sign) {
    if (Scanner ahead = scanner; !before.empty()) {
        return before.back().where.end.line < scanner.position().line && takeBnfHead(ahead) &&
               ahead.since(scanner).ends_with(sign);
    }
    return true;
}

std::vector<BnfToken> scanBnf(std::string_view text, bool isPlain) {
    const std::string_view sign = text.find("::=") == std::string_view::npos ? "" : "::=";
    std::vector<BnfToken> tokens;
    Scanner scanner(text);
    for (skipBnfComments(scanner, isPlain); !scanner.atEnd(); skipBnfComments(scanner, isPlain)) {
        const SourcePosition begin = scanner.position();
        const bool followsEnd = tokens.empty() || tokens.back().isMark(";") || tokens.back().isMark(".");
        if (const auto head = !isPlain || mayBeginPlainRule(scanner, tokens, sign)
                                  ? takeBnfHead(scanner, followsEnd && !isPlain)
                                  : std::nullopt) {
            tokens.push_back(*head);
        } else {
            tokens.push_back(isPlain ? takePlainToken(scanner) : takeExtendedToken(scanner));
            tokens.back().where = {begin, scanner.position()};
        }
    }
    tokens.push_back({BnfKind::end, {}, tokens.empty() ? SourceRange{{1, 1}, {1, 1}} : tokens.back().where});
    return tokens;
}

} // namespace

std::vector<BnfToken> bnfTokensOf(std::string_view text) {
    std::vector<BnfToken> tokens = scanBnf(text, true);
    const bool hasQuotedWord = std::ranges::any_of(tokens, [](const BnfToken& token) {
        Scanner scanner(token.text.substr(std::min(token.text.find_first_not_of("([{"), token.text.size())));
        return token.kind == BnfKind::name && !takeQuoted(scanner).value_or("").empty();
    });
    return hasQuotedWord ? scanBnf(text, false) : tokens;
}

bool beginsWithBnfHead(std::string_view text) {
    Scanner scanner(text);
    skipBnfComments(scanner, true);
    return takeBnfHead(scanner, true).has_value();
}

} // namespace chartwright
