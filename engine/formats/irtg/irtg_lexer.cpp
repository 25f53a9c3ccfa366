#include "engine/formats/irtg/irtg_lexer.h"

#include <algorithm>

namespace chartwright {
namespace {

/// Unlike Alto, we take letters beyond ASCII without quotes.
bool startsIrtgName(char32_t c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || isOneOf(c, U"_*$@+") ||
           (c >= 0x80 && !isOneOf(c, U"°→‘’“”–") && !isSpace(c));
}

bool continuesIrtgName(char32_t c) {
    return startsIrtgName(c) || isDigit(c) || isOneOf(c, U"<>/.-");
}

} // namespace

IrtgToken readIrtgToken(Scanner& scanner) {
    using Kind = IrtgToken::Kind;
    scanner.skipComments("//");
    const Scanner start = scanner;
    const auto token = [&](Kind kind, std::string_view text) {
        return IrtgToken{kind, text, {start.position(), scanner.position()}};
    };
    const char32_t first = scanner.peek();
    if (scanner.atEnd()) {
        return token(Kind::end, {});
    }
    if (startsIrtgName(first)) {
        return token(Kind::name, scanner.takeWhile(continuesIrtgName));
    }
    if (scanner.take("->") || scanner.take("→")) {
        return token(Kind::mark, "->");
    }
    scanner.next();
    if (first == '\'' || first == '"') {
        if (scanner.rest().find(static_cast<char>(first)) == std::string_view::npos) {
            scanner.fail(start.position(), "this quote is never closed");
        }
        const std::string_view text = scanner.takeWhile([&](char32_t c) { return c != first; });
        scanner.next();
        const bool isVariable = text.size() > 1 && text[0] == '?' &&
                                text.find_first_not_of("0123456789", 1) == std::string_view::npos;
        return isVariable ? token(Kind::variable, text.substr(1)) : token(Kind::quoted, text);
    }
    if (first == '?' && isDigit(scanner.peek())) {
        return token(Kind::variable, scanner.takeWhile(isDigit));
    }
    if (isDigit(first) || first == '.' || first == '-') {
        scanner.takeWhile(continuesIrtgName);
        return token(Kind::number, scanner.since(start));
    }
    return token(Kind::mark, first == U'°' ? "!" : scanner.since(start));
}

bool isBareIrtgName(std::string_view text) {
    const auto isAllowed = [](char c) { return c > 0 && continuesIrtgName(static_cast<char32_t>(c)); };
    return !text.empty() && std::ranges::all_of(text, isAllowed) &&
           startsIrtgName(static_cast<char32_t>(text[0])) && text != "interpretation" && text != "feature";
}

} // namespace chartwright
