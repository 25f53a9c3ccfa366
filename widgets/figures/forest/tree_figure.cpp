// One parse tree, by its rank. What the parser has not found yet is a ghost.
#include "engine/deduction/results/fragments.h"
#include "engine/formats/trees/discbracket.h"
#include "widgets/diagram/layout/crossing_layout.h"
#include "widgets/diagram/layout/tree_layout.h"
#include "widgets/figures/forest/chosen_parse.h"
#include "widgets/figures/forest/forest_selection.h"
#include "widgets/figures/snapshot.h"
#include "widgets/figures/view.h"

#include <algorithm>

namespace chartwright {
namespace {

const FlagOption baselineOption{"baseline", "Words on one line", "Put all the words on one baseline"};
const FlagOption debinarizeOption{"debinarize", "Without binarisation",
                                  "Take out the nodes and marks of a binarised treebank grammar"};

class TreeFigure final : public Figure {
public:
    explicit TreeFigure(Subject subject)
        : Figure(std::move(subject)), collapsed_(itemsNamed(run(), options()[collapseOption])) {
        setMarksBest(false);
        std::vector<ItemId> roots = namedRoots(*this);
        if (const auto parse = chosenParse(*this)) {
            Tree whole = run().treeOf(parse->derivation);
            if (options()[debinarizeOption]) {
                whole = debinarized(whole, Marks(run().grammar()));
            }
            notice_ = parse->title + parse->score;
            if (!run().approximation().empty()) {
                notice_ += ". Approximate: " + run().approximation() + ".";
            }
            if (roots.empty()) {
                add(whole, 0);
            }
            std::erase_if(roots, [&](ItemId root) { return addSubtree(whole, root); });
        } else if (roots.empty()) {
            roots = fewestFragments(run());
            notice_ = describePieces(roots);
        }
        for (const ItemId root : roots) {
            add(run().treeOf(recording().derivationAt(root, never)), 0);
        }
    }

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        const ItemId selected = viewState.selected;
        if (snapshot.isKnown(selected) && run().kindOf(selected) == ItemKind::constituent &&
            !items_.contains(selected)) {
            Diagram diagram = drawTree(
                shape(run().treeOf(recording().derivationAt(selected, snapshot.step())), 0), snapshot);
            diagram.notice = "The best tree so far of the selected item, which is not in this parse.";
            return diagram;
        }
        Diagram diagram(Structure::graph);
        for (const Tree& tree : trees_) {
            const Diagram part = drawTree(tree, snapshot);
            diagram.structure = trees_.size() == 1 ? part.structure : diagram.structure;
            const double left = diagram.nodes.empty() ? 0 : diagram.bounds.right() + treeGap;
            const std::string prefix = trees_.size() == 1 ? "" : "t" + std::to_string(&tree - trees_.data());
            diagram.include(part, {left - part.bounds.left(), -part.bounds.bottom()}, prefix);
        }
        diagram.notice = notice_;
        return diagram;
    }

private:
    static constexpr double treeGap = 14;

    /// No item: the roof over the words of a collapsed constituent.
    static bool isRoof(const Tree::Node& node) {
        return !node.isWord && node.label.empty() && node.item == none<ItemId>;
    }

    /// The words as one leaf. Nothing if there are none, or if they have a gap.
    static std::optional<Tree::Node> yieldOf(const Tree& tree, std::uint32_t top) {
        std::map<std::uint32_t, std::string> words;
        Tree::Node leaf{.isWord = true};
        for (const std::uint32_t index : leavesOf(tree, top)) {
            if (const Tree::Node& node = tree.nodes[index]; node.isWord) {
                leaf.position = node.position;
                words.emplace(node.position.value_or(words.size()), node.label);
            }
        }
        if (words.empty() || words.rbegin()->first - words.begin()->first >= words.size()) {
            return std::nullopt;
        }
        for (const auto& [position, word] : words) {
            leaf.label += (leaf.label.empty() ? "" : " ") + word;
        }
        return leaf;
    }

    /// The subtree as it is drawn: with roofs, and with ε under what is empty.
    Tree shape(const Tree& whole, std::uint32_t top) const {
        Tree tree;
        for (std::vector<std::pair<std::uint32_t, std::uint32_t>> stack{{top, Tree::noParent}};
             !stack.empty();) {
            const auto [index, parent] = takeLast(stack);
            const Tree::Node& node = whole.nodes[index];
            const std::uint32_t added = tree.add(parent, {node.label, node.isWord, node.item});
            tree.nodes[added].position = node.position;
            if (auto words =
                    !node.isWord && collapsed_.contains(node.item) ? yieldOf(whole, index) : std::nullopt) {
                tree.add(tree.add(added, {}), std::move(*words));
                continue;
            }
            if (node.children.empty() && !node.isWord && run().grammar().formalism() != Formalism::irtg) {
                tree.add(added, {.label = "ε", .position = node.position});
            }
            for (const auto child : node.children | std::views::reverse) {
                stack.emplace_back(child, added);
            }
        }
        return tree;
    }

    void add(const Tree& whole, std::uint32_t top) {
        trees_.push_back(shape(whole, top));
        for (const Tree::Node& node : whole.nodes) {
            items_.insert(node.item);
        }
    }

    bool addSubtree(const Tree& whole, ItemId root) {
        const auto found = std::ranges::find(whole.nodes, root, &Tree::Node::item);
        if (found != whole.nodes.end()) {
            add(whole, static_cast<std::uint32_t>(found - whole.nodes.begin()));
        }
        return found != whole.nodes.end();
    }

    Diagram drawTree(const Tree& tree, const Snapshot& snapshot) const {
        std::vector<Node> nodes;
        for (const Tree::Node& each : tree.nodes) {
            budget().tick();
            Phrase label(each.label, each.isWord ? Face::word : Face::plain);
            Node node;
            if (each.item != none<ItemId>) {
                node = snapshot.node(each.item, {});
                node.look.faded = false;
                if (run().grammar().formalism() == Formalism::unification && each.label.size() > 60) {
                    label = run().labelOf(each.item);
                }
                const Phrase name = titleOf(each.item);
                if (!each.isWord && !name.empty() && name.pieces().back().face == Face::index) {
                    label += Phrase(name.pieces().back().text, Face::index);
                }
            }
            node.name = "n" + std::to_string(nodes.size());
            node.shape = isRoof(each) ? Shape::triangle : Shape::text;
            node.lines = isRoof(each) ? std::vector<Phrase>() : std::vector{label};
            node.box.setSize(type().boxFor(node.lines));
            nodes.push_back(std::move(node));
        }
        return layOutTree(tree, std::move(nodes), {options()[baselineOption]});
    }

    std::set<ItemId> collapsed_;
    std::vector<Tree> trees_;
    std::set<ItemId> items_;
    std::string notice_;
};

} // namespace

View treeView() {
    return {"Trees",
            "The parse trees, best first",
            Place::result,
            {rankOption, withDefault(spansOption, false), baselineOption, debinarizeOption, rootOption,
             collapseOption, highlightOption},
            makeFigure<TreeFigure>};
}

} // namespace chartwright
