#include "engine/formats/trees/brackets.h"

namespace chartwright {
namespace {

bool endsLabel(char32_t character) {
    return character == '(' || character == ')' || isSpace(character);
}

std::string escapedLabel(std::string_view label, bool inPennStyle) {
    std::string escaped;
    for (Scanner scanner(label); !scanner.atEnd();) {
        const char32_t character = scanner.peek();
        const std::string_view bytes = scanner.takeCharacter();
        if (inPennStyle && endsLabel(character)) {
            const char* const bracket = character == '(' ? "-LRB-" : "-RRB-";
            escaped += isSpace(character) ? "_" : bracket;
        } else {
            escaped += !inPennStyle && (endsLabel(character) || character == '\\') ? "\\" : "";
            escaped += bytes;
        }
    }
    return escaped;
}

/// A backslash before anything else is itself, so that a category like S\NP may be typed as it is.
std::string takeLabel(Scanner& scanner) {
    std::string label;
    while (!scanner.atEnd() && !endsLabel(scanner.peek())) {
        if (Scanner ahead = scanner; ahead.take("\\") && (endsLabel(ahead.peek()) || ahead.peek() == '\\')) {
            scanner = ahead;
        }
        label += scanner.takeCharacter();
    }
    return label;
}

} // namespace

void escapeBrackets(Tree& tree, Escapes escapes) {
    if (escapes != Escapes::verbatim) {
        for (Tree::Node& node : tree.nodes) {
            node.label = escapedLabel(node.label, escapes == Escapes::penn);
        }
    }
}

Tree takeBrackets(Scanner& scanner) {
    scanner.takeWhile(isSpace);
    if (const SourcePosition begin = scanner.position(); scanner.peek() != '(') {
        scanner.fail(begin, scanner.takeWord().empty() ? "there is no tree" : "a tree must begin with '('");
    }
    Tree tree;
    std::vector<std::pair<std::uint32_t, SourcePosition>> open;
    do {
        if (scanner.takeWhile(isSpace); scanner.atEnd()) {
            scanner.fail(open.back().second, "this '(' is never closed");
        }
        const SourcePosition begin = scanner.position();
        const std::uint32_t parent = open.empty() ? Tree::noParent : open.back().first;
        if (scanner.take("(")) {
            scanner.takeWhile(isSpace);
            open.emplace_back(tree.add(parent, {takeLabel(scanner)}), begin);
        } else if (scanner.take(")")) {
            open.pop_back();
        } else {
            tree.add(parent, {takeLabel(scanner), true});
        }
    } while (!open.empty());
    return tree;
}

Tree readBrackets(std::string_view text) {
    Scanner scanner(text);
    Tree tree = takeBrackets(scanner);
    scanner.takeWhile(isSpace);
    if (const SourcePosition begin = scanner.position(); !scanner.atEnd()) {
        scanner.next();
        scanner.fail(begin, "there is more text after the tree");
    }
    return tree;
}

} // namespace chartwright
