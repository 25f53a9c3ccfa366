// Two parses side by side. What only one of them has is accented, and so is what they build differently.
#include "widgets/diagram/layout/tree_layout.h"
#include "widgets/figures/view.h"

namespace chartwright {
namespace {

const WholeOption rightRankOption{"rank", "Parse on the right", "Which parse to show; 1 is the best", 2};
const FlagOption wholeTreesOption{"whole", "Whole trees",
                                  "Also for large trees, which are otherwise cut down to where they differ"};

class DifferenceFigure final : public Figure {
public:
    explicit DifferenceFigure(Subject subject) : Figure(std::move(subject)) {
        for (const WholeOption* option : {&againstOption, &rightRankOption}) {
            const std::size_t rank = std::max<std::size_t>(options()[*option], 1);
            const auto derivation = recording().derivation(rank - 1, budget());
            Parse& parse = parses_.emplace_back();
            parse.title = "parse " + groupDigits(rank);
            if (!derivation) {
                absence_ = "There is no " + parse.title + " to compare: " + recording().verdict() + ".";
                return;
            }
            parse.title += scoreNote(derivation->logScore);
            parse.tree = run().treeOf(*derivation);
            for (const Tree::Node& node : parse.tree.nodes) {
                parse.items.insert(node.item);
                parse.expansions.insert(expansionOf(parse.tree, node));
            }
        }
        if (!options()[wholeTreesOption] && parses_[0].tree.nodes.size() > mostNodes) {
            closeIn();
        }
    }

    Diagram draw(const ViewState& viewState) override {
        Diagram diagram(Structure::graph);
        if (!absence_.empty()) {
            diagram.add(labelled(type(), "none", absence_, {Tone::quiet}));
            return diagram;
        }
        for (std::size_t side = 0; side < 2; ++side) {
            Diagram part = drawParse(parses_[side], parses_[1 - side], viewState.selected);
            part.add(captionAround(type(), "title", topOf(part.nodes[0].box) - QPointF(0, titleRise),
                                   parses_[side].title, Tone::heading));
            diagram.include(part,
                            {(side == 0 ? 0 : diagram.bounds.right() + treeGap) - part.bounds.left(), 0},
                            side == 0 ? "l" : "r");
        }
        diagram.notice = std::string(isPart_ ? "Only where they differ. " : "") +
                         "Thick: only in this parse. Thin: in both, but built differently.";
        return diagram;
    }

private:
    static constexpr std::size_t mostNodes = 30;
    static constexpr double titleRise = 18; ///< from the top of the root to the middle of the title
    static constexpr double treeGap = 40;

    struct Parse {
        Phrase title;
        Tree tree;
        std::set<ItemId> items;
        std::set<std::pair<std::string, std::vector<ItemId>>> expansions;
    };

    static std::pair<std::string, std::vector<ItemId>> expansionOf(const Tree& tree, const Tree::Node& node) {
        std::vector<ItemId> items{node.item};
        for (const auto child : node.children) {
            items.push_back(tree.nodes[child].item);
        }
        return {node.label, items};
    }

    /// The nodes lie in pre-order, so a subtree is a range of them.
    static Tree subtreeOf(const Tree& tree, std::uint32_t top) {
        std::uint32_t last = top;
        while (!tree.nodes[last].children.empty()) {
            last = tree.nodes[last].children.back();
        }
        Tree part{{tree.nodes.begin() + top, tree.nodes.begin() + last + 1}};
        for (Tree::Node& node : part.nodes) {
            std::ranges::for_each(node.children, [top](std::uint32_t& child) { child -= top; });
        }
        return part;
    }

    /// Goes down to the smallest constituent that holds all the differences.
    void closeIn() {
        Tree& left = parses_[0].tree;
        Tree& right = parses_[1].tree;
        while (expansionOf(left, left.nodes[0]) == expansionOf(right, right.nodes[0])) {
            budget().check();
            std::vector<std::pair<Tree, Tree>> differing;
            for (std::size_t i = 0; i < left.nodes[0].children.size(); ++i) {
                std::pair both{subtreeOf(left, left.nodes[0].children[i]),
                               subtreeOf(right, right.nodes[0].children[i])};
                if (both.first.bracketed() != both.second.bracketed()) {
                    differing.push_back(std::move(both));
                }
            }
            if (differing.size() != 1) {
                return;
            }
            std::tie(left, right) = std::move(differing.front());
            isPart_ = true;
        }
    }

    Diagram drawParse(const Parse& parse, const Parse& other, ItemId selected) const {
        std::vector<Node> nodes;
        for (const Tree::Node& each : parse.tree.nodes) {
            const Phrase label(each.label, each.isWord ? Face::word : Face::plain);
            const Accent ifShared =
                other.expansions.contains(expansionOf(parse.tree, each)) ? Accent::none : Accent::premise;
            const Look look{.accent = other.items.contains(each.item) ? ifShared : Accent::current,
                            .selected = each.item == selected && selected != none<ItemId>};
            nodes.push_back(labelled(type(), "n" + std::to_string(nodes.size()), label, look));
            nodes.back().item = each.item;
        }
        return layOutTree(parse.tree, std::move(nodes));
    }

    std::vector<Parse> parses_;
    Phrase absence_;
    bool isPart_ = false;
};

} // namespace

View differenceView() {
    return {"Difference",
            "Two parses side by side, with their difference lit",
            Place::result,
            {rightRankOption, againstOption, wholeTreesOption, weightsOption},
            makeFigure<DifferenceFigure>};
}

} // namespace chartwright
