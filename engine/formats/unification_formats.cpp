#include "engine/formats/unification_formats.h"

#include "engine/formats/pattern_reader.h"

#include <algorithm>

namespace chartwright {
namespace {

/// `[NUM=` or `[+AUX`, just after a name.
bool opensFeatures(Scanner ahead) {
    ahead.skipBlanks();
    const bool hasSign = ahead.take("+") || ahead.take("-");
    const char32_t first = ahead.peek();
    ahead.takeWhile(unification::isLetterOrDigit);
    ahead.skipBlanks();
    return unification::isLetterOrDigit(first) && !unification::isDigit(first) &&
           (hasSign || ahead.take("="));
}

/// The ending that the file would have.
std::string_view guessEnding(std::string_view text) {
    bool hasTerms = false;
    bool hasClauseEnds = false;
    bool hasPrologArrows = false;
    char32_t before = '\n';
    for (Scanner scanner(text.substr(0, 100'000)); !scanner.atEnd();) {
        const char32_t c = scanner.peek();
        if (before == '\n' && (scanner.take("%type ") || scanner.take("interpretation "))) {
            return c == '%' ? ".tfs" : ".irtg";
        }
        if (scanner.take("(^ ") || scanner.take("(↑")) {
            return ".lfg";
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
            return ".fcfg";
        }
        hasTerms = hasTerms || (c == '(' && followsName) || (c == '[' && scanner.peek() >= 'a');
        hasClauseEnds = hasClauseEnds || (c == '.' && (before == ']' || before == ')'));
        before = c;
    }
    return hasPrologArrows && hasTerms && hasClauseEnds ? ".dcg" : "";
}

} // namespace

std::optional<GrammarReading> readUnificationGrammar(std::string_view text, std::string_view fileName) {
    std::string ending(fileName.substr(std::min(fileName.rfind('.'), fileName.size())));
    for (char& character : ending) {
        character =
            character >= 'A' && character <= 'Z' ? static_cast<char>(character - 'A' + 'a') : character;
    }
    if (ending.empty() || ending == ".txt" || ending == ".cfg") {
        ending = guessEnding(text);
    }
    if (ending == ".fcfg" || ending == ".tfs") {
        return readFcfg(text);
    }
    if (ending == ".dcg" || ending == ".pl") {
        return readDcg(text);
    }
    return ending == ".lfg" ? std::optional(readLfg(text)) : std::nullopt;
}

} // namespace chartwright
