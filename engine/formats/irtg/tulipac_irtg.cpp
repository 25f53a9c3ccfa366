// The encoding of Koller and Kuhlmann 2012, with the names that Alto uses. The state C_S substitutes at
// category C, and C_A adjoins there. A rule has one child for each node that takes either.
#include "engine/formats/irtg/tulipac.h"
#include "engine/parsers/irtg/irtg.h"

#include <algorithm>
#include <set>

namespace chartwright::tulipac {
namespace {

constexpr const char* noAdjunction = "[foot: #1, root: #1]";

std::string textOf(const Features& features) {
    const auto entryText = [](const auto& entry) { return entry.first + ": " + entry.second; };
    return "[" + joined(features, ", ", entryText) + "]";
}

bool hasChild(const Node& node) {
    return node.kind == Node::Kind::substitution || (node.kind != Node::Kind::foot && node.takesAdjunction);
}

/// For each node, its child in the rule. The nodes without one are numbered after those.
std::vector<std::uint32_t> numbersOf(const ElementaryTree& tree) {
    std::uint32_t withChild = 0;
    auto without = static_cast<std::uint32_t>(std::ranges::count_if(tree, hasChild));
    std::vector<std::uint32_t> numbers;
    for (const Node& node : tree) {
        numbers.push_back(hasChild(node) ? withChild++ : without);
        without += hasChild(node) || node.kind == Node::Kind::foot ? 0 : 1;
    }
    return numbers;
}

/// Writes a term in post-order.
class TermWriter {
public:
    TermWriter(Interpretation& interpretation, SymbolId label)
        : algebra_(interpretation.algebra.get()), term_(&interpretation.images[label]) {}

    void variable(std::uint32_t child) { term_->addVariable(child); }
    void operation(const std::string& symbol, std::uint32_t arity = 0) {
        term_->addOperation(algebra_->operation(symbol, arity), arity);
    }

private:
    Algebra* algebra_;
    Term* term_;
};

/// One elementary tree with its word.
class Images {
public:
    Images(const ElementaryTree& tree, const Entry& entry)
        : tree_(tree), entry_(entry), numbers_(numbersOf(tree)) {
        std::vector<std::size_t> open;
        for (std::size_t index = 0; index < tree.size(); ++index) {
            children_.emplace_back(open.end() - tree[index].children, open.end());
            open.resize(open.size() - tree[index].children);
            open.push_back(index);
        }
    }

    /// True if the node's string is a pair, around the foot.
    bool writeString(std::size_t index, TermWriter& out) const {
        const Node& node = tree_[index];
        if (hasChild(node)) {
            out.variable(numbers_[index]);
        }
        if (node.kind == Node::Kind::substitution) {
            return false;
        }
        auto arePairs =
            vectorOf(children_[index], [&](std::size_t child) { return writeString(child, out); });
        if (arePairs.empty()) {
            const char* const nothing = node.kind == Node::Kind::foot ? "*EE*" : "*E*";
            out.operation(node.kind == Node::Kind::anchor ? entry_.word.text : nothing);
            arePairs.push_back(node.kind == Node::Kind::foot);
        }
        bool isPair = arePairs.back();
        for (arePairs.pop_back(); !arePairs.empty(); arePairs.pop_back()) {
            out.operation(std::string("*CONC") + (arePairs.back() ? "2" : "1") + (isPair ? "2*" : "1*"), 2);
            isPair = isPair || arePairs.back();
        }
        if (hasChild(node)) {
            out.operation(isPair ? "*WRAP22*" : "*WRAP21*", 2);
        }
        return isPair;
    }

    void writeTree(std::size_t index, TermWriter& out) const {
        const Node& node = tree_[index];
        if (hasChild(node)) {
            out.variable(numbers_[index]);
        }
        if (node.kind == Node::Kind::substitution) {
            return;
        }
        for (const std::size_t child : children_[index]) {
            writeTree(child, out);
        }
        if (node.kind == Node::Kind::anchor) {
            out.operation(entry_.word.text == "*" || entry_.word.text == "@" ? entry_.word.text + "_0"
                                                                             : entry_.word.text);
        }
        const std::uint32_t arity = node.kind == Node::Kind::anchor ? 1 : node.children;
        out.operation(node.kind == Node::Kind::foot ? "*" : node.label.text + "_" + std::to_string(arity),
                      arity);
        if (hasChild(node)) {
            out.operation("@", 2);
        }
    }

    /// One structure for the whole tree, unified with what each child and the word bring.
    void writeFeatures(TermWriter& out) const {
        out.operation(ownStructure());
        for (std::size_t index = 0; index < tree_.size(); ++index) {
            const Node& node = tree_[index];
            const std::string name = nameOf(index);
            if (node.kind == Node::Kind::anchor && !entry_.features.empty()) {
                out.operation("[" + name + "b: " + textOf(entry_.features) + "]");
                out.operation("unify", 2);
            }
            if (node.kind == Node::Kind::substitution) {
                out.variable(numbers_[index]);
                out.operation("proj_root", 1);
                out.operation("emb_" + name, 1);
                out.operation("unify", 2);
            } else if (hasChild(node) || (node.kind != Node::Kind::foot && meetsItself(node))) {
                hasChild(node) ? out.variable(numbers_[index]) : out.operation(noAdjunction);
                out.operation(std::string("emba_").append(name).append("t_").append(name).append("b"), 1);
                out.operation("unify", 2);
            }
        }
    }

private:
    std::string nameOf(std::size_t index) const { return "n" + std::to_string(numbers_[index] + 1); }

    /// Where nothing may adjoin, top and bottom must unify. That only shows if the bottom has features.
    bool meetsItself(const Node& node) const {
        return !node.bottom.empty() || (node.kind == Node::Kind::anchor && !entry_.features.empty());
    }

    std::string ownStructure() const {
        // No variable of the file has a hyphen.
        const std::string rootTag = "#the-root";
        Features parts{{"root", rootTag}};
        for (std::size_t index = 0; index < tree_.size(); ++index) {
            const Node& node = tree_[index];
            const std::string tag = index + 1 == tree_.size() ? rootTag + " " : "";
            if (node.kind == Node::Kind::substitution || node.kind == Node::Kind::foot) {
                Features both = node.top;
                merge(both, node.bottom, node.label.where);
                parts[node.kind == Node::Kind::foot ? "foot" : nameOf(index)] = tag + textOf(both);
            } else {
                parts[nameOf(index) + "t"] = tag + textOf(node.top);
                parts[nameOf(index) + "b"] = textOf(node.bottom);
            }
        }
        return textOf(parts);
    }

    const ElementaryTree& tree_;
    const Entry& entry_;
    std::vector<std::uint32_t> numbers_;
    std::vector<std::vector<std::size_t>> children_;
};

class Builder {
public:
    explicit Builder(File& file) : file_(file) {
        grammar_->addInterpretation("string", algebraNamed("TagStringAlgebra"));
        grammar_->addInterpretation("tree", algebraNamed("TagTreeAlgebra"));
        grammar_->addInterpretation("ft", algebraNamed("FeatureStructureAlgebra"));
    }

    std::shared_ptr<const Irtg> build() && {
        for (const Entry& entry : file_.entries) {
            const auto family = file_.families.find(entry.anchors.text);
            if (entry.namesFamily && family == file_.families.end()) {
                throw SyntaxError(entry.anchors.where, "there is no family '" + entry.anchors.text + "'");
            }
            for (const Name& tree : entry.namesFamily ? family->second : std::vector{entry.anchors}) {
                addRule(entry, tree);
            }
        }
        if (file_.entries.empty()) {
            throw SyntaxError({{1, 1}, {1, 1}},
                              "no word has a tree; write a line like word 'sleeps': intransitive");
        }
        for (const auto& [state, where] : adjoinable_) {
            const SymbolId label = grammar_->label("*NOP*_" + state);
            grammar_->addRule({grammar_->state(state), label, {}, {}, where});
            for (std::size_t side = 0; const char* nothing : {"*EE*", "*", noAdjunction}) {
                TermWriter(grammar_->interpretations()[side++], label).operation(nothing);
            }
        }
        if (grammar_->states().find("S_S") == none<SymbolId>) {
            file_.warnings.push_back({Severity::warning, file_.entries.front().word.where,
                                      "no initial tree has the root S, so nothing is accepted"});
        }
        grammar_->makeFinal(grammar_->state("S_S"));
        return grammar_;
    }

private:
    void addRule(const Entry& entry, const Name& treeName) {
        const auto found = file_.trees.find(treeName.text);
        if (found == file_.trees.end()) {
            throw SyntaxError(treeName.where, "there is no tree '" + treeName.text + "'");
        }
        const ElementaryTree& tree = found->second;
        const SourceRange source{entry.word.where.begin,
                                 std::max(entry.word.where.end, entry.anchors.where.end)};
        if (!known_.emplace(treeName.text, entry.word.text, entry.features).second) {
            file_.warnings.push_back(
                {Severity::warning, source, "the word has this tree already; it counts once"});
            return;
        }
        std::string features = textOf(entry.features);
        std::ranges::replace_if(
            features, [](char c) { return std::string_view("[]:, #'\"").find(c) != std::string_view::npos; },
            '_');
        std::string label = treeName.text + "-" + entry.word.text + features;
        while (grammar_->labels().find(label) != none<SymbolId>) {
            label += '_';
        }
        const bool isAuxiliary = std::ranges::count(tree, Node::Kind::foot, &Node::kind) > 0;
        IrtgRule rule{grammar_->state(tree.back().label.text + (isAuxiliary ? "_A" : "_S")),
                      grammar_->label(label),
                      {},
                      {},
                      source};
        for (const Node& node : tree | std::views::filter(hasChild)) {
            const std::string state = node.label.text + (node.kind == Node::Kind::substitution ? "_S" : "_A");
            rule.children.push_back(grammar_->state(state));
            if (node.kind != Node::Kind::substitution) {
                adjoinable_.emplace(state, node.label.where);
            }
        }
        try {
            writeImages(Images(tree, entry), tree.size() - 1, rule.label);
        } catch (const SyntaxError&) {
            throw;
        } catch (const Error& error) {
            throw SyntaxError(source, error.what());
        }
        grammar_->addRule(std::move(rule));
    }

    void writeImages(const Images& images, std::size_t root, SymbolId label) {
        TermWriter string(grammar_->interpretations()[0], label);
        TermWriter tree(grammar_->interpretations()[1], label);
        TermWriter features(grammar_->interpretations()[2], label);
        images.writeString(root, string);
        images.writeTree(root, tree);
        images.writeFeatures(features);
    }

    File& file_;
    std::shared_ptr<Irtg> grammar_ = std::make_shared<Irtg>();
    std::map<std::string, SourceRange> adjoinable_;
    std::set<std::tuple<std::string, std::string, Features>> known_;
};

} // namespace

GrammarReading irtgOf(File file) {
    return {Builder(file).build(), std::move(file.warnings)};
}

} // namespace chartwright::tulipac
