#include "engine/formats/unification/unification_formats.h"

#include "engine/parsers/unification/grammar/pattern_reader.h"

namespace chartwright {
namespace {

/// `[NUM=` or `[+AUX`, just after a name.
bool opensFeatures(Scanner ahead) {
    ahead.skipBlanks();
    const bool hasSign = ahead.take("+") || ahead.take("-");
    const char32_t first = ahead.peek();
    ahead.takeWhile(unification::isLetterOrDigit);
    ahead.skipBlanks();
    return unification::isLetterOrDigit(first) && !isDigit(first) && (hasSign || ahead.take("="));
}

} // namespace

std::string_view unificationFormatOf(std::string_view text) {
    bool hasTerms = false;
    bool hasClauseEnds = false;
    bool hasPrologArrows = false;
    char32_t before = '\n';
    for (Scanner scanner(text.substr(0, 100'000)); !scanner.atEnd();) {
        const char32_t c = scanner.peek();
        if (before == '\n' && scanner.take("%type ")) {
            return "fcfg";
        }
        if (scanner.take("(^ ") || scanner.take("(↑")) {
            return "lfg";
        }
        hasPrologArrows = hasPrologArrows || scanner.take("-->") || scanner.take(":-");
        scanner.next();
        const bool followsName = unification::isLetterOrDigit(before);
        if ((c == '#' || c == '%') && isSpace(before)) {
            scanner.takeLine();
        } else if ((c == '\'' || c == '"') && !followsName) {
            scanner.takeWhile([c](char32_t other) { return other != c && other != '\n'; });
            scanner.next();
        } else if (c == '[' && followsName && opensFeatures(scanner)) {
            return "fcfg";
        }
        hasTerms = hasTerms || (c == '(' && followsName) || (c == '[' && scanner.peek() >= 'a');
        hasClauseEnds = hasClauseEnds || (c == '.' && (before == ']' || before == ')'));
        before = c;
    }
    return hasPrologArrows && hasTerms && hasClauseEnds ? "dcg" : "";
}

} // namespace chartwright
