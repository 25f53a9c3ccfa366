#include "engine/formats/trees/treebank.h"

#include "engine/core/text/nesting.h"
#include "engine/core/text/unicode.h"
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

    /// Without weights, and with each root as a start.
    std::shared_ptr<const Grammar> plainGrammar() && {
        for (McfgRule& rule : rules_) {
            rule.weight = {};
            grammar_->addRule(std::move(rule));
        }
        for (const SymbolId root : roots_ | std::views::keys) {
            grammar_->addStart(root);
        }
        return simplest();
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
        return simplest();
    }

private:
    std::shared_ptr<const Grammar> simplest() const {
        if (auto cfg = grammar_->contextFreeEquivalent({})) {
            return cfg;
        }
        return grammar_;
    }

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

/// Calls `visit` with each tree, whose words have positions. Gives the fault that has ended this, if any.
std::vector<Diagnostic> forEachTree(std::string_view text,
                                    const std::function<void(Tree, SourceRange)>& visit) {
    Scanner scanner(text);
    skipToTree(scanner);
    SourceRange source;
    try {
        do {
            source.begin = scanner.position();
            const Tree tree = takeBrackets(scanner);
            source.end = scanner.position();
            requireDepth(tree, source.begin);
            visit(withPositions(tree), source);
            // disco-dop puts a comment after a tab.
            if (Scanner ahead = scanner; ahead.take("\t") && !trimmed(ahead.takeLine()).starts_with('(')) {
                scanner = ahead;
            }
            skipToTree(scanner);
        } while (!scanner.atEnd());
    } catch (const SyntaxError& error) {
        return {error.diagnostic()};
    } catch (const Error& error) {
        return {{Severity::error, source, error.what()}};
    }
    return {};
}

void dropBlankRoot(Tree& tree) {
    if (tree.nodes[0].label.empty() && tree.nodes[0].children.size() == 1 && !tree.nodes[1].isWord) {
        tree.nodes.erase(tree.nodes.begin());
        for (Tree::Node& node : tree.nodes) {
            std::ranges::for_each(node.children, [](std::uint32_t& child) { --child; });
        }
    }
}

/// A roof of qtree, or a group or an option of forest.
bool looksLikeLatex(const Tree::Node& node) {
    const std::string& label = node.label;
    return label.starts_with("\\qroof") ||
           (label.size() > 1 && (label[0] == '{' || (!node.isWord && label.ends_with(','))));
}

/// Like forEachTree, for trees as linguists write them: also `[S [NP she] ...]`, where `[she]` is a word, and
/// `[.S ...]`. A root without a label is dropped.
std::vector<Diagnostic> forEachGivenTree(std::string_view written,
                                         const std::function<void(Tree, SourceRange)>& visit) {
    Scanner scanner(written);
    skipToTree(scanner);
    const bool isSquare = scanner.peek() == '[';
    // Swapping the two kinds keeps the columns, and a second swap gives the labels back.
    const auto swapped = [isSquare](std::string text) {
        for (char& c : text) {
            const std::size_t at = std::string_view("()[]").find(c);
            c = isSquare && at < 4 ? "[]()"[at] : c;
        }
        return text;
    };
    auto faults = forEachTree(swapped(std::string(written)), [&](Tree tree, SourceRange source) {
        dropBlankRoot(tree);
        bool hasNewWords = false;
        for (Tree::Node& node : tree.nodes) {
            const bool hasDot = isSquare && !node.isWord && node.label.size() > 1 && node.label[0] == '.';
            node.label = joined(splitAtSpaces(swapped(node.label.substr(hasDot ? 1 : 0))), "_");
            if (isSquare && !node.isWord && node.children.empty() && &node != tree.nodes.data()) {
                node.isWord = hasNewWords = true;
            }
            if (isSquare && looksLikeLatex(node)) {
                throw Error("'" + node.label + "' looks like LaTeX, which is not read; write plain labels");
            }
            if (node.label.empty() && node.isWord) {
                throw Error("a word of this tree is blank");
            }
        }
        if (hasNewWords) {
            std::ranges::for_each(tree.nodes, [](Tree::Node& node) { node.position.reset(); });
            numberWords(tree);
        }
        visit(std::move(tree), source);
    });
    for (Diagnostic& fault : faults) {
        fault.message = swapped(fault.message);
    }
    return faults;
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
    auto faults = forEachTree(text, std::bind_front(&RuleCounter::count, &counter));
    return {faults.empty() ? std::move(counter).grammar() : nullptr, std::move(faults)};
}

GrammarReading readGivenTrees(std::string_view text) {
    RuleCounter counter({});
    std::map<std::string, std::size_t> times;
    auto faults = forEachGivenTree(text, [&](Tree tree, SourceRange source) {
        const auto positions = positionsUnder(tree);
        for (std::size_t index = 0; index < tree.nodes.size(); ++index) {
            // By its words, so that a node keeps its name when others are added.
            std::string& label = tree.nodes[index].label;
            const auto& words = positions[index];
            if (!tree.nodes[index].isWord) {
                label =
                    (label.empty() ? "TOP" : label) + "^<" +
                    (words.empty() ? ""
                                   : std::to_string(words.front()) + "-" + std::to_string(words.back() + 1));
                const std::size_t earlier = times[label]++;
                label += (earlier == 0 ? "" : "." + std::to_string(earlier)) + ">";
            }
        }
        counter.count(std::move(tree), source);
    });
    return {faults.empty() ? std::move(counter).plainGrammar() : nullptr, std::move(faults)};
}

std::vector<std::string> sentencesOfTrees(std::string_view text) {
    std::vector<std::string> sentences;
    forEachGivenTree(text, [&](const Tree& tree, SourceRange) {
        auto words = filtered(tree.nodes, [](const Tree::Node& node) { return node.isWord; });
        std::ranges::sort(words, {}, &Tree::Node::position);
        sentences.push_back(joined(words, " ", &Tree::Node::label));
    });
    return sentences;
}

bool looksLikeGivenTrees(std::string_view text) {
    return looksLikeTreebank(text) || trimmed(text).starts_with('[');
}

PickedTree nthTree(std::string_view text, std::size_t index) {
    std::size_t count = 0;
    Tree wanted;
    const auto faults = forEachGivenTree(text, [&](Tree tree, SourceRange) {
        if (count++ == index) {
            wanted = std::move(tree);
        }
    });
    if (!faults.empty()) {
        throw SyntaxError(faults.front().where, faults.front().message);
    }
    if (index >= count) {
        throw Error("it has " + counted(count, "tree"));
    }
    escapeBrackets(wanted, Escapes::backslash);
    return {wanted.bracketed(), count};
}

} // namespace chartwright
