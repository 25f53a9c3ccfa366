#include "engine/formats/context_free/alto_rules.h"

#include "engine/core/text/scanner.h"

namespace chartwright {
namespace {

bool isAltoArrow(std::string_view word) {
    return word == "->" || word == "→";
}

/// As in Alto, a comment begins only where a symbol could.
bool takeAltoArrow(Scanner& scanner) {
    scanner.skipComments("//");
    Scanner ahead = scanner;
    if (!isAltoArrow(ahead.takeWord())) {
        return false;
    }
    scanner = ahead;
    return true;
}

AltoRules::Symbol takeAltoSymbol(Scanner& scanner) {
    scanner.skipComments("//");
    const SourcePosition begin = scanner.position();
    std::string_view name = scanner.peek() == '[' ? "" : scanner.takeWord();
    if (name.empty() || isAltoArrow(name)) {
        scanner.fail(begin, "expected a symbol; in Alto's format no rule is empty");
    }
    const std::size_t open = name.rfind('[');
    if (open != std::string_view::npos && name.ends_with(']') && name.size() > open + 2 &&
        name.find_first_not_of("0123456789", open + 1) == name.size() - 1) {
        return {
            name.substr(0, open), name.substr(open + 1, name.size() - open - 2), {begin, scanner.position()}};
    }
    AltoRules::Symbol symbol{name, {}, {begin, scanner.position()}};
    scanner.skipComments("//");
    if (const SourcePosition bracket = scanner.position(); scanner.take("[")) {
        symbol.bracket = scanner.takeWhile([](char32_t c) { return c != ']' && c != '\n'; });
        if (!scanner.take("]") || symbol.bracket.empty()) {
            scanner.fail(bracket, "expected a number and ']'");
        }
        symbol.where.end = scanner.position();
    }
    return symbol;
}

} // namespace

bool beginsLikeAltoRules(std::string_view text) {
    Scanner scanner(text);
    const std::string_view start = takeAltoSymbol(scanner).name;
    const std::string_view lhs = takeAltoSymbol(scanner).name;
    // A title above a grammar of another format is no left side.
    return start.find_first_of("#%") != 0 && takeAltoArrow(scanner) &&
           (start == lhs || scanner.rest().find(std::string(start) + " ->") != std::string_view::npos);
}

AltoRules scanAltoRules(std::string_view text) {
    Scanner scanner(text);
    AltoRules file{takeAltoSymbol(scanner)};
    for (scanner.skipComments("//"); !scanner.atEnd(); scanner.skipComments("//")) {
        if (file.rules.empty() && takeAltoArrow(scanner)) {
            throw SyntaxError(file.start.where, "the start symbol must stand alone before the first rule");
        }
        const AltoRules::Symbol symbol = takeAltoSymbol(scanner);
        if (!takeAltoArrow(scanner)) {
            if (file.rules.empty()) {
                throw SyntaxError(symbol.where, "expected '->' after '" + std::string(symbol.name) + "'");
            }
            file.rules.back().rhs.push_back(symbol);
        } else if (file.rules.empty() || !file.rules.back().rhs.empty()) {
            file.rules.push_back({symbol});
        } else {
            break;
        }
    }
    if (file.rules.empty() || file.rules.back().rhs.empty()) {
        throw SyntaxError(file.rules.empty() ? file.start.where : file.rules.back().lhs.where,
                          file.rules.empty() ? "there are no rules; write one like S -> NP VP"
                                             : "in Alto's format no rule is empty");
    }
    return file;
}

} // namespace chartwright
