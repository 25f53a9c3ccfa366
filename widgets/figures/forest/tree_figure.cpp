// One parse tree, by its rank. What the parser has not found yet is a ghost.
#include "engine/deduction/results/fragments.h"
#include "engine/formats/trees/discbracket.h"
#include "widgets/figures/forest/chosen_parse.h"
#include "widgets/figures/forest/forest_selection.h"
#include "widgets/figures/forest/parse_picture.h"
#include "widgets/figures/paging.h"
#include "widgets/figures/step/step_frame.h"
#include "widgets/figures/view.h"

#include <algorithm>

namespace chartwright {
namespace {

const FlagOption baselineOption{"baseline", "Words on one line", "Put all the words on one baseline"};
const FlagOption debinarizeOption{"debinarize", "Without binarisation",
                                  "Take out the nodes and marks of a binarised treebank grammar"};

class TreeFigure final : public Figure {
public:
    explicit TreeFigure(Subject subject) : Figure(std::move(subject)) {
        setMarksBest(false);
        std::vector<ItemId> roots = namedRoots(*this);
        std::vector<Tree> trees;
        const bool showsPieces = roots.empty() && recording().forest().empty();
        if (const auto parse = chosenParse(*this)) {
            const Tree whole = shown(parse->derivation);
            notice_ = parse->title + parse->score;
            if (!run().approximation().empty()) {
                notice_ += ". Approximate: " + run().approximation() + ".";
            }
            if (roots.empty()) {
                trees.push_back(whole);
            }
            std::erase_if(roots, [&](ItemId root) {
                const auto found = std::ranges::find(whole.nodes, root, &Tree::Node::item);
                if (found != whole.nodes.end()) {
                    trees.push_back(
                        subtreeOf(whole, static_cast<std::uint32_t>(found - whole.nodes.begin())));
                }
                return found != whole.nodes.end();
            });
        } else if (roots.empty()) {
            roots = fewestFragments(run());
            notice_ = describePieces(roots);
        }
        for (const ItemId root : roots) {
            trees.push_back(shown(recording().derivationAt(root, never)));
        }
        if (!trees.empty()) {
            tree_ = trees.size() == 1 && !showsPieces ? std::move(trees[0]) : sideBySide(trees);
            if (showsPieces) {
                addLooseWords(*this, tree_);
            }
            if (lacksWords(*this, tree_)) {
                frame_.emplace(*this);
            }
            setRung(picture_.emplace(pictureOf(tree_, {})).fitted().rung());
        }
    }

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        const ItemId selected = viewState.selected;
        if (snapshot.isKnown(selected) && run().kindOf(selected) == ItemKind::constituent &&
            !(picture_ && picture_->has(selected))) {
            Diagram diagram = pictureOf(shown(recording().derivationAt(selected, snapshot.step())), viewState)
                                  .draw(snapshot);
            diagram.notice = "The best tree so far of the selected item, which is not in this parse.";
            return framed(std::move(diagram), snapshot);
        }
        if (picture_ && std::exchange(opened_, viewState.opened) != viewState.opened) {
            picture_.emplace(pictureOf(tree_, viewState));
        }
        Diagram diagram = picture_ ? picture_->draw(snapshot) : Diagram(Structure::graph);
        diagram.notice = notice_;
        return framed(std::move(diagram), snapshot);
    }

private:
    Diagram framed(Diagram diagram, const Snapshot& snapshot) const {
        if (!frame_ || std::isinf(room().height)) {
            return diagram;
        }
        diagram.structure = Structure::drawing;
        return frame_->withWords(std::move(diagram), snapshot);
    }

    Tree shown(const Derivation& derivation) const {
        const Tree tree = treeOf(derivation);
        return options()[debinarizeOption] ? debinarized(tree, Marks(run().grammar())) : tree;
    }

    ParsePicture pictureOf(const Tree& tree, const ViewState& viewState) const {
        return {*this,
                tree,
                {.room = onPage(frame_ ? frame_->room() : room()),
                 .opened = viewState.opened,
                 .wordsOnBaseline = options()[baselineOption]}};
    }

    Tree tree_;
    /// For a tree that lacks the words.
    std::optional<StepFrame> frame_;
    std::map<std::string, std::size_t> opened_;
    std::optional<ParsePicture> picture_;
    std::string notice_;
};

} // namespace

View treeView() {
    return {"Trees",
            "The parse trees, best first",
            Place::result,
            {rankOption, withDefault(spansOption, false), baselineOption, marksOption, debinarizeOption,
             rootOption, collapseOption, highlightOption},
            makeFigure<TreeFigure>};
}

} // namespace chartwright
