#include "engine/parsers/irtg/notation/tree_notation.h"

#include "engine/core/text/scanner.h"

#include <algorithm>

namespace chartwright {
namespace {

/// Takes more bare labels than Alto does: all that cannot be mistaken.
std::string readTreeLabel(Scanner& scanner) {
    const SourcePosition begin = scanner.position();
    if (const char32_t quote = scanner.peek(); quote == '\'' || quote == '"') {
        scanner.next();
        const std::string_view label = scanner.takeWhile([&](char32_t c) { return c != quote; });
        if (scanner.atEnd()) {
            scanner.fail(begin, "this quote is never closed");
        }
        scanner.next();
        return std::string(label);
    }
    const std::string_view label =
        scanner.takeWhile([](char32_t c) { return c != '(' && c != ')' && c != ',' && !isSpace(c); });
    if (label.empty()) {
        scanner.fail(begin, "a label should come here; a tree is written like f(a, g(b))");
    }
    return std::string(label);
}

std::string writeTreeLabel(const std::string& label) {
    constexpr std::string_view bare = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ*+_0123456789-";
    const bool isBare = !label.empty() && label.find_first_not_of(bare) == std::string::npos &&
                        bare.find(label[0]) < bare.find('0') && label != "interpretation" &&
                        label != "feature";
    return isBare ? label : altoQuoted(label);
}

} // namespace

Value readTree(std::string_view written) {
    const std::string text = composed(written);
    Value tree{.shape = Value::Shape::tree, .text = text};
    Scanner scanner(text);
    const auto take = [&](std::string_view mark) {
        scanner.takeWhile(isSpace);
        return scanner.take(mark);
    };
    std::vector<std::uint32_t> open;
    for (bool more = true; more;) {
        scanner.takeWhile(isSpace);
        const auto node = static_cast<std::uint32_t>(tree.nodes.size());
        tree.nodes.push_back({readTreeLabel(scanner)});
        if (!open.empty()) {
            tree.edges.push_back({open.back(), node});
        }
        if (take("(")) {
            open.push_back(node);
            continue;
        }
        while (!open.empty() && take(")")) {
            open.pop_back();
        }
        more = !open.empty();
        if (more && !take(",")) {
            scanner.fail(scanner.position(), "a ',' or ')' should come here");
        }
    }
    scanner.takeWhile(isSpace);
    if (!scanner.atEnd()) {
        scanner.fail(scanner.position(),
                     "there is more text after the tree; a tree is written like f(a, g(b))");
    }
    return tree;
}

std::string writeTree(const Value& tree) {
    std::string text = writeTreeLabel(tree.nodes[0].label);
    std::vector<std::uint32_t> open;
    for (const Value::Edge& edge : tree.edges) {
        if (edge.to == edge.from + 1) {
            open.push_back(edge.from);
            text += '(';
        } else {
            for (; open.back() != edge.from; open.pop_back()) {
                text += ')';
            }
            text += ',';
        }
        text += writeTreeLabel(tree.nodes[edge.to].label);
    }
    return text.append(open.size(), ')');
}

std::string altoQuoted(const std::string& text) {
    const char quote = text.find('\'') == std::string::npos ? '\'' : '"';
    return quote + text + quote;
}

} // namespace chartwright
