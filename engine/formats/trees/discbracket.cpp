#include "engine/formats/trees/discbracket.h"

#include "engine/core/errors.h"
#include "engine/formats/trees/brackets.h"

#include <algorithm>
#include <charconv>
#include <map>

namespace chartwright {
namespace {

void sortByFirstWord(Tree& tree) {
    std::vector<std::uint32_t> first(tree.nodes.size(), UINT32_MAX);
    for (std::size_t index = tree.nodes.size(); index-- > 0;) {
        Tree::Node& node = tree.nodes[index];
        const auto hasWords = [&](std::uint32_t child) { return first[child] != UINT32_MAX; };
        if (std::ranges::all_of(node.children, hasWords)) {
            std::ranges::sort(node.children, {}, [&](std::uint32_t child) { return first[child]; });
        }
        first[index] = node.position.value_or(UINT32_MAX);
        for (const std::uint32_t child : node.children) {
            first[index] = std::min(first[index], first[child]);
        }
    }
}

} // namespace

void numberWords(Tree& tree) {
    std::uint32_t next = 0;
    for (std::vector<std::uint32_t> stack(tree.nodes.empty() ? 0 : 1); !stack.empty();) {
        Tree::Node& node = tree.nodes[takeLast(stack)];
        stack.insert(stack.end(), node.children.rbegin(), node.children.rend());
        if (node.isWord) {
            node.position = node.position.value_or(next++);
        }
    }
}

Tree debinarized(const Tree& tree, const Marks& marks) {
    Tree plain;
    for (std::vector<std::pair<std::uint32_t, std::uint32_t>> stack{{0, Tree::noParent}}; !stack.empty();) {
        auto [index, parent] = takeLast(stack);
        const Tree::Node& node = tree.nodes[index];
        if (index == 0 || node.isWord || !marks.isHelper(node.label)) {
            Tree::Node copy = node;
            copy.children.clear();
            copy.label = node.isWord ? node.label : marks.plainNameOf(node.label);
            parent = plain.add(parent, std::move(copy));
        }
        for (const std::uint32_t child : node.children | std::views::reverse) {
            stack.emplace_back(child, parent);
        }
    }
    sortByFirstWord(plain);
    return plain;
}

Tree readDiscbracket(std::string_view text) {
    return withPositions(readBrackets(text));
}

Tree withPositions(const Tree& written) {
    Tree tree = written;
    std::vector<std::uint32_t> positions;
    for (Tree::Node& node : tree.nodes) {
        if (!node.isWord) {
            continue;
        }
        std::uint32_t position = 0;
        const auto [end, error] =
            std::from_chars(node.label.data(), node.label.data() + node.label.size(), position);
        if (error != std::errc() || *end != '=') {
            tree = written;
            numberWords(tree);
            return tree;
        }
        node.label = std::string(end + 1);
        node.label = node.label == "#LRB#" ? "(" : node.label;
        node.label = node.label == "#RRB#" ? ")" : node.label;
        node.position = position;
        positions.push_back(position);
    }
    std::ranges::sort(positions);
    for (std::uint32_t expected = 0; expected < positions.size(); ++expected) {
        if (positions[expected] != expected) {
            throw Error(positions[expected] < expected
                            ? "the tree has two words at position " + std::to_string(positions[expected])
                            : "the tree has no word at position " + std::to_string(expected));
        }
    }
    sortByFirstWord(tree);
    return tree;
}

std::vector<std::vector<std::uint32_t>> positionsUnder(const Tree& tree) {
    std::vector<std::vector<std::uint32_t>> positions(tree.nodes.size());
    for (std::size_t index = tree.nodes.size(); index-- > 0;) {
        const Tree::Node& node = tree.nodes[index];
        if (node.isWord && node.position) {
            positions[index] = {*node.position};
        }
        for (const std::uint32_t child : node.children) {
            positions[index].insert(positions[index].end(), positions[child].begin(), positions[child].end());
        }
        std::ranges::sort(positions[index]);
    }
    return positions;
}

McfgRule ruleOfNode(const Tree& tree, std::span<const std::vector<std::uint32_t>> positions, std::size_t node,
                    Mcfg& grammar) {
    McfgRule rule{grammar.category(tree.nodes[node].label)};
    struct Run {
        std::uint32_t end;
        McfgRule::Token token;
    };
    std::multimap<std::uint32_t, Run> runs; // by their starts
    std::uint32_t previousEnd = positions[node].empty() ? 0 : positions[node].front();
    for (const std::uint32_t child : tree.nodes[node].children) {
        McfgRule::Token token{.child = static_cast<std::uint32_t>(rule.children.size())};
        if (tree.nodes[child].isWord) {
            token = {grammar.word(tree.nodes[child].label)};
        } else {
            rule.children.push_back(grammar.category(tree.nodes[child].label));
        }
        const std::vector<std::uint32_t>& own = positions[child];
        if (own.empty()) {
            runs.emplace(previousEnd, Run{previousEnd, token});
        }
        for (std::size_t first = 0, last = 0; first < own.size(); first = ++last, ++token.component) {
            while (last + 1 < own.size() && own[last + 1] == own[last] + 1) {
                ++last;
            }
            runs.emplace(own[first], Run{own[last] + 1, token});
            previousEnd = first == 0 ? own[last] + 1 : previousEnd;
        }
    }
    rule.components.emplace_back();
    std::uint32_t reached = runs.empty() ? 0 : runs.begin()->first;
    for (const auto& [start, run] : runs) {
        if (start > reached) {
            rule.components.emplace_back();
        }
        rule.components.back().push_back(run.token);
        reached = std::max(reached, run.end);
    }
    return rule;
}

} // namespace chartwright
