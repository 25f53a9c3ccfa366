#include "engine/formats/trees/treebank.h"

#include "engine/core/text/nesting.h"
#include "engine/formats/text/weight_reader.h"
#include "engine/formats/trees/brackets.h"
#include "engine/formats/trees/discbracket.h"

#include <algorithm>
#include <map>

namespace chartwright {
namespace {

/// NP from NP-SBJ=2. A label that begins with a dash, like -LRB-, is whole.
std::string withoutFunctions(const std::string& label) {
    return label.starts_with('-') ? label : label.substr(0, label.find_first_of("-=", 1));
}

/// Without empty elements, and without the nodes that have nothing else.
Tree withPlainLabels(const Tree& tree) {
    std::vector<bool> isKept(tree.nodes.size());
    for (std::size_t index = tree.nodes.size(); index-- > 0;) {
        const Tree::Node& node = tree.nodes[index];
        isKept[index] =
            index == 0 || node.isWord ||
            (node.label != "-NONE-" &&
             std::ranges::any_of(node.children, [&](std::uint32_t child) { return isKept[child]; }));
    }
    Tree plain;
    for (std::vector<std::pair<std::uint32_t, std::uint32_t>> stack{{0, Tree::noParent}}; !stack.empty();) {
        const auto [index, parent] = takeLast(stack);
        const Tree::Node& node = tree.nodes[index];
        const std::uint32_t copy =
            plain.add(parent, {.label = node.isWord ? node.label : withoutFunctions(node.label),
                               .isWord = node.isWord,
                               .position = node.position});
        for (const std::uint32_t child : node.children | std::views::reverse) {
            if (isKept[child]) {
                stack.emplace_back(child, copy);
            }
        }
    }
    return plain;
}

/// Closes the gaps that dropped words have left.
void renumber(Tree& tree) {
    std::map<std::uint32_t, Tree::Node*> words;
    for (Tree::Node& node : tree.nodes) {
        if (node.position) {
            words[*node.position] = &node;
        }
    }
    std::uint32_t next = 0;
    for (Tree::Node* word : words | std::views::values) {
        word->position = next++;
    }
}

/// Each node lists the positions under it, which takes room for the words times the depth.
void requireDepth(const Tree& tree, SourcePosition where) {
    std::vector<std::size_t> depths(tree.nodes.size());
    for (std::size_t index = 0; index < tree.nodes.size(); ++index) {
        for (const std::uint32_t child : tree.nodes[index].children) {
            const Nesting nesting(depths[index], where);
            depths[child] = depths[index];
        }
    }
}

std::size_t runsIn(const std::vector<std::uint32_t>& positions) {
    std::size_t runs = 1;
    for (std::size_t i = 1; i < positions.size(); ++i) {
        runs += positions[i] == positions[i - 1] + 1 ? 0 : 1;
    }
    return runs;
}

class RuleCounter {
public:
    explicit RuleCounter(const Options& options)
        : wantsPlainLabels_(options[plainLabelsOption]), wantsTags_(options[tagsOption]) {}

    void count(Tree tree, SourceRange source) {
        if (wantsPlainLabels_) {
            tree = withPlainLabels(tree);
            renumber(tree);
        }
        const auto positions = positionsUnder(tree);
        for (std::size_t index = 0; index < tree.nodes.size(); ++index) {
            Tree::Node& node = tree.nodes[index];
            node.label = node.label.empty() && !node.isWord ? "TOP" : node.label;
            // One name cannot have two numbers of components.
            const std::string mark = "_" + std::to_string(runsIn(positions[index]));
            node.label += node.isWord || mark == "_1" || node.label.ends_with(mark) ? "" : mark;
            if (wantsTags_ && node.children.size() == 1 && tree.nodes[node.children[0]].isWord) {
                tree.nodes[node.children[0]].label = node.label;
            }
        }
        for (std::size_t index = 0; index < tree.nodes.size(); ++index) {
            if (!tree.nodes[index].isWord) {
                McfgRule rule = ruleOfNode(tree, positions, index, *grammar_);
                rule.source = source;
                add(std::move(rule), 1);
            }
        }
        ++roots_[grammar_->category(tree.nodes[0].label)];
    }

    std::shared_ptr<const Grammar> grammar() && {
        SymbolId start = roots_.begin()->first;
        if (roots_.size() > 1) {
            std::string name = "TOP";
            while (grammar_->categories().find(name) != none<SymbolId>) {
                name += '_';
            }
            start = grammar_->category(name);
            for (const auto& [root, times] : roots_) {
                add({start, {{McfgRule::Token()}}, {root}, {}, {{1, 1}, {1, 1}}}, times);
            }
        }
        for (McfgRule& rule : rules_) {
            rule.weight = shareOf(Weight::of(rule.weight.value), Weight::of(heads_[rule.lhs].total));
            grammar_->addRule(std::move(rule));
        }
        grammar_->addStart(start);
        grammar_->setWeighted(true);
        if (auto cfg = grammar_->contextFreeEquivalent({})) {
            return cfg;
        }
        return grammar_;
    }

private:
    struct Head {
        double total = 0;
        std::size_t fanOut = 0;
    };

    /// Until the end, the value of a rule's weight is its count.
    void add(McfgRule rule, double times) {
        heads_.resize(grammar_->categories().size());
        Head& head = heads_[rule.lhs];
        if (std::exchange(head.fanOut, rule.components.size()) != head.fanOut && head.total > 0) {
            throw Error("the label " + grammar_->categories().name(rule.lhs) +
                        " ends in a number of parts, but has " + "different numbers of them");
        }
        head.total += times;
        const auto [entry, isNew] =
            known_.try_emplace({rule.lhs, rule.children, rule.components}, rules_.size());
        if (isNew) {
            rule.weight.value = 0;
            rules_.push_back(std::move(rule));
        }
        rules_[entry->second].weight.value += times;
    }

    bool wantsPlainLabels_;
    bool wantsTags_;
    std::shared_ptr<Mcfg> grammar_ = std::make_shared<Mcfg>();
    std::vector<McfgRule> rules_;
    std::map<std::tuple<SymbolId, std::vector<SymbolId>, std::vector<McfgRule::Component>>, std::size_t>
        known_;
    IdVector<SymbolId, Head> heads_;
    std::map<SymbolId, double> roots_;
};

/// White space, and lines of comments: `#`, `%%`, `;;`, or `*x*` as in the Penn Treebank's own files.
void skipToTree(Scanner& scanner) {
    for (scanner.takeWhile(isSpace); isOneOf(scanner.peek(), U"#%;*"); scanner.takeWhile(isSpace)) {
        scanner.takeLine();
    }
}

} // namespace

bool looksLikeTreebank(std::string_view text) {
    Scanner scanner(text);
    skipToTree(scanner);
    const std::string_view line = Scanner(scanner).takeLine();
    return line.starts_with('(') && !line.starts_with("(*") && line.find("->") == std::string_view::npos &&
           line.find("→") == std::string_view::npos;
}

GrammarReading readTreebank(std::string_view text, const Options& options) {
    RuleCounter counter(options);
    Scanner scanner(text);
    skipToTree(scanner);
    SourceRange source;
    try {
        do {
            source.begin = scanner.position();
            const Tree tree = takeBrackets(scanner);
            source.end = scanner.position();
            requireDepth(tree, source.begin);
            counter.count(withPositions(tree), source);
            // disco-dop puts a comment after a tab.
            if (Scanner ahead = scanner; ahead.take("\t") && !trimmed(ahead.takeLine()).starts_with('(')) {
                scanner = ahead;
            }
            skipToTree(scanner);
        } while (!scanner.atEnd());
    } catch (const SyntaxError& error) {
        return {nullptr, {error.diagnostic()}};
    } catch (const Error& error) {
        return {nullptr, {{Severity::error, source, error.what()}}};
    }
    return {std::move(counter).grammar()};
}

} // namespace chartwright
