// A parse tree with an attribute-value matrix in each node. For LFG: the c-structure beside its f-structure.
// Where the room is too small for that, the nodes have short labels, and one matrix stands beside the tree.
#include "engine/deduction/results/fragments.h"
#include "engine/parsers/unification/explanation/encounter.h"
#include "engine/parsers/unification/explanation/replay.h"
#include "widgets/diagram/layout/fitted_tree.h"
#include "widgets/diagram/layout/tree_layout.h"
#include "widgets/figures/forest/chosen_parse.h"
#include "widgets/figures/snapshot.h"
#include "widgets/figures/unification/matrix_picture.h"
#include "widgets/figures/view.h"

#include <algorithm>

namespace chartwright {
namespace unification {
namespace {

enum class Unfold { smallTrees, allTrees, noTrees };
const ChoiceOption<Unfold> unfoldOption{
    "unfold",
    "Unfold",
    "The matrices of a small tree, those of any tree, or none",
    {{"small", Unfold::smallTrees}, {"all", Unfold::allTrees}, {"none", Unfold::noTrees}}};

class FeatureTreeFigure final : public Figure {
public:
    explicit FeatureTreeFigure(Subject subject) : Figure(std::move(subject)), run_(runAs<UnificationRun>()) {
        setMarksBest(false);
        if (const auto chosen = chosenParse(*this)) {
            notice_ = chosen->title + ".";
            add(chosen->derivation);
        } else if (!run_.rejections().empty()) {
            notice_ = "No parse was found. This c-structure has no well-formed f-structure.";
            add(recording().derivationAt(run_.rejections().front().item, never));
        } else {
            const std::vector<ItemId> pieces = fewestFragments(run_);
            notice_ = describePieces(pieces);
            for (const ItemId piece : pieces) {
                add(recording().derivationAt(piece, never));
            }
        }
        chooseRung();
    }

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        Diagram diagram;
        for (Parse& parse : parses_) {
            const std::string prefix = "t" + std::to_string(&parse - parses_.data());
            const Diagram part = drawParse(parse, prefix, snapshot);
            diagram.include(part,
                            QPointF(diagram.nodes.empty() ? 0 : diagram.bounds.right() + treeGap, 0) -
                                part.bounds.topLeft(),
                            prefix);
        }
        diagram.notice = notice_;
        if (rung() == Rung::abbreviated) {
            diagram.isFolded = true;
            diagram.notice += " The matrices are left out. Click a node to see its own.";
        } else if (!parses_.empty()) {
            diagram.notice += " Click a bracket to fold it.";
        }
        return diagram;
    }

private:
    /// Trees with more cells in their structures than this start folded.
    static constexpr std::size_t mostOpenCells = 450;
    static constexpr double treeGap = 16;
    static constexpr double termRoom = 240;
    static constexpr double narrowValueRoom = 130;
    static constexpr double longestTerm = 600; ///< before it is broken into lines
    static constexpr double longestSelectedTerm = 4000;
    static constexpr double arrowLane = 14; ///< to the left of the f-structure
    static constexpr double arrowRadius = 10;
    static constexpr double narrowestPair = 560; ///< of a tree and a matrix side by side

    struct Parse {
        Tree tree;
        /// For LFG: the f-structure, with a further root for each item of the tree, which φ maps it to.
        std::optional<Dag> functions;
        std::map<ItemId, Address> phi;
        /// Its part of the room.
        Room room;
        /// The tree with labels in place of matrices, and the stubs that had been clicked when it was made.
        std::optional<FittedTree> fitted;
        std::map<std::string, std::size_t> opened;
    };

    bool isLarge() const { return cells_ > mostOpenCells && options()[unfoldOption] == Unfold::smallTrees; }

    /// In a narrow room of any height, the matrix stands under the tree.
    bool isColumn() const { return std::isinf(room().height) && room().width < narrowestPair; }

    void chooseRung() {
        const auto wordsOf = [](const Parse& parse) {
            return static_cast<double>(std::ranges::count(parse.tree.nodes, true, &Tree::Node::isWord));
        };
        double words = 0;
        for (const Parse& parse : parses_) {
            words += wordsOf(parse);
        }
        const double width = room().width - treeGap * (static_cast<double>(parses_.size()) - 1);
        for (Parse& parse : parses_) {
            parse.room = {width * wordsOf(parse) / words, room().height};
        }
        if (!room().isLimited() || run_.isLfg()) {
            return;
        }
        const auto size = [&] { return draw({never}).bounds.size(); };
        if (isLarge() || (!descend({Rung::natural, Rung::tight, Rung::rearranged}, size) &&
                          options()[unfoldOption] != Unfold::allTrees)) {
            setRung(Rung::abbreviated);
        }
    }

    void add(const Derivation& derivation) {
        Parse& parse = parses_.emplace_back(Parse{run_.treeOf(derivation)});
        for (const Tree::Node& node : parse.tree.nodes) {
            cells_ += node.isWord ? 0 : run_.motherOf(node.item)->dag->size();
        }
        for (auto node = static_cast<std::uint32_t>(parse.tree.nodes.size()); node-- > 0;) {
            if (!parse.tree.nodes[node].isWord && parse.tree.nodes[node].children.empty()) {
                parse.tree.add(node, {"ε", true, parse.tree.nodes[node].item});
            }
        }
        if (run_.signature().notation() != Notation::lfg || parse.tree.nodes[0].isWord) {
            return;
        }
        Replay replay(run_);
        const std::vector<Address> categories = replay.add(derivation);
        std::vector<Address> roots{categories[0]};
        std::vector<ItemId> items{parse.tree.nodes[0].item};
        for (std::size_t node = 0; node < categories.size(); ++node) {
            if (run_.kindOf(derivation.nodes[node].item) == ItemKind::constituent) {
                roots.push_back(categories[node]);
                items.push_back(derivation.nodes[node].item);
            }
        }
        parse.functions = replay.heap().extract(roots);
        const Dag wanted = firstRootOf(*run_.motherOf(items[0])->dag);
        if (run_.item(items[0]).role == Role::solution) {
            for (Dag& solution : solve(*parse.functions, run_.signature(), budget()).accepted) {
                parse.functions = firstRootOf(solution) == wanted ? std::move(solution) : parse.functions;
            }
        }
        for (std::uint32_t index = 0; index < items.size(); ++index) {
            parse.phi[items[index]] = parse.functions->root(index);
        }
    }

    static Dag firstRootOf(const Dag& dag) {
        Heap heap;
        heap.load(dag);
        return heap.extract(dag.root());
    }

    Node nodeOf(const Tree::Node& each, const Phrase& text, const Snapshot& snapshot) const {
        Node node = snapshot.node(each.item, text, {{}, type().boxFor(text)});
        node.shape = Shape::text;
        node.look.faded = false;
        return node;
    }

    Diagram pictureOf(const Tree::Node& each, const std::string& key, const Snapshot& snapshot) const {
        const Operand mother = *run_.motherOf(each.item);
        if (run_.signature().notation() == Notation::prolog) {
            const bool isOpen = snapshot.selected() == each.item;
            const Phrase term = type().elided(each.label, isOpen ? longestSelectedTerm : longestTerm);
            return Diagram(wrapped(type(), nodeOf(each, term, snapshot),
                                   rung() < Rung::rearranged ? termRoom : narrowValueRoom));
        }
        Writer writer = writerOf(run_, mother);
        MatrixStyle style{.key = key,
                          .tone = snapshot.isKnown(each.item) ? Tone::plain : Tone::ghost,
                          .head = nodeOf(each, run_.categoryOf(each.item), snapshot),
                          .isHeadAbove = rung() >= Rung::rearranged && room().height > room().width,
                          .isFolded = (isLarge() || options()[unfoldOption] == Unfold::noTrees) &&
                                      snapshot.selected() != each.item};
        style.size.valueRoom = rung() < Rung::rearranged ? style.size.valueRoom : narrowValueRoom;
        return drawMatrix(type(), writer, mother.dag->root(), style, snapshot.viewState());
    }

    Diagram drawParse(Parse& parse, const std::string& prefix, const Snapshot& snapshot) const {
        if (parse.functions) {
            return drawLinked(parse, prefix, snapshot);
        }
        return rung() < Rung::abbreviated ? drawTree(parse, prefix, snapshot)
                                          : drawLabelled(parse, prefix, snapshot);
    }

    Diagram drawTree(const Parse& parse, const std::string& prefix, const Snapshot& snapshot) const {
        std::vector<Diagram> pictures;
        std::vector<Node> frames;
        const double margin = rung() < Rung::rearranged ? spacing::boxGap : 0;
        for (const Tree::Node& each : parse.tree.nodes) {
            budget().check();
            Diagram& picture = pictures.emplace_back();
            if (each.isWord) {
                picture.add(nodeOf(each, {each.label, Face::word}, snapshot));
            } else {
                picture = pictureOf(each, prefix + "-" + std::to_string(frames.size()), snapshot);
            }
            frames.push_back({.box = picture.bounds.adjusted(0, 0, 2 * margin, 0),
                              .look = {snapshot.isKnown(each.item) ? Tone::plain : Tone::ghost}});
        }
        const Diagram laidOut =
            layOutTree(parse.tree, std::move(frames),
                       {.isTight = rung() >= Rung::tight, .isDense = rung() >= Rung::rearranged});
        Diagram diagram;
        for (const Link& link : laidOut.links) {
            diagram.add(Link{link.curve, link.look});
        }
        for (std::size_t node = 0; node < pictures.size(); ++node) {
            diagram.include(pictures[node], laidOut.nodes[node].box.topLeft() + QPointF(margin, 0),
                            "n" + std::to_string(node));
        }
        return diagram;
    }

    /// The tree in what a matrix of this width leaves of its room. `split` gives a node's label and what
    /// follows it.
    Diagram drawFitted(Parse& parse, double aside, const Snapshot& snapshot,
                       const std::function<std::pair<std::string, Phrase>(const Tree::Node&)>& split) const {
        if (!parse.fitted || parse.opened != snapshot.viewState().opened) {
            parse.opened = snapshot.viewState().opened;
            FittedTree::Request request{.room =
                                            parse.room.less(aside > 0 ? aside + spacing::columnGap : 0, 0),
                                        .opened = parse.opened,
                                        .keepsIndices = parse.functions.has_value()};
            Tree tree = parse.tree;
            for (Tree::Node& node : tree.nodes) {
                FittedTree::Detail& detail = request.details.emplace_back();
                if (!node.isWord) {
                    std::tie(node.label, detail.index) = split(node);
                }
            }
            parse.fitted.emplace(type(), tree, request, budget());
        }
        return atOrigin(parse.fitted->dressed([&](Node& node, FittedTree::Sources sources) {
            if (sources.empty()) {
                node.look.tone = snapshot.isKnown(parse.tree.nodes[0].item) ? Tone::plain : Tone::ghost;
            } else {
                node.look = snapshot.lookOf(node.item);
                node.look.faded = false;
            }
        }));
    }

    Diagram drawAside(const Dag& dag, const std::function<Writer()>& writerFor, MatrixStyle style,
                      const Room& room, const ViewState& viewState) const {
        return drawnToFit(room, viewState, [&](const MatrixSize& size, const ViewState& state) {
            Writer writer = writerFor();
            style.size = size;
            return drawMatrix(type(), writer, dag.root(), style, state);
        });
    }

    /// The root's matrix has its place kept. That of a selected node takes it, or else what the tree leaves.
    Diagram drawLabelled(Parse& parse, const std::string& prefix, const Snapshot& snapshot) const {
        const auto matrixOf = [&](ItemId item, double width, const ViewState& viewState) {
            const Operand mother = *run_.motherOf(item);
            const MatrixStyle style{.key = prefix,
                                    .tone = snapshot.isKnown(item) ? Tone::plain : Tone::ghost};
            return drawAside(
                *mother.dag, [&] { return writerOf(run_, mother); }, style, {width, parse.room.height},
                viewState);
        };
        const Tree::Node& root = parse.tree.nodes[0];
        const auto mother = root.isWord || parses_.size() > 1 ? std::nullopt : run_.motherOf(root.item);
        const bool showsRoot = mother && !isBare(*mother->dag, mother->dag->root());
        const double kept =
            showsRoot && !isColumn() ? matrixOf(root.item, parse.room.width / 3, {}).bounds.width() : 0;
        Diagram diagram = drawFitted(parse, kept, snapshot, [&](const Tree::Node& node) {
            const std::string label = labelOf(node.item).bareText();
            const std::size_t name = std::min(label.find_first_of("[(", 1), label.size());
            return std::pair(label.substr(0, name), Phrase(label.substr(name)));
        });
        const bool isSelected = std::ranges::any_of(parse.tree.nodes, [&](const Tree::Node& node) {
            return !node.isWord && node.item == snapshot.selected();
        });
        if (isSelected || showsRoot) {
            const QPointF corner = isColumn() ? QPointF(0, diagram.bounds.bottom() + treeGap)
                                              : QPointF(diagram.bounds.right() + spacing::columnGap, 0);
            diagram.include(matrixOf(isSelected ? snapshot.selected() : root.item,
                                     std::max(parse.room.width - corner.x(), narrowValueRoom * 2),
                                     snapshot.viewState()),
                            corner, "f");
        }
        return diagram;
    }

    /// Nodes and f-structures that φ links have one number. An arrow leads from the selected node, or the
    /// root.
    Diagram drawLinked(Parse& parse, const std::string& prefix, const Snapshot& snapshot) const {
        const Address lit = valueOr(parse.phi, snapshot.selected(), nowhere);
        MatrixStyle style{.key = prefix,
                          .tone = snapshot.isKnown(parse.tree.nodes[0].item) ? Tone::plain : Tone::ghost};
        for (const Tree::Node& each : parse.tree.nodes) {
            budget().tick();
            if (!each.isWord) {
                const Address image = parse.phi.at(each.item);
                const Phrase name("f" + std::to_string(style.labels.size() + 1), Face::note);
                style.labels.try_emplace(
                    image, Node{.box = {{}, type().boxFor(name)},
                                .look = {.accent = image == lit ? Accent::premise : Accent::none},
                                .lines = {name},
                                .item = each.item});
            }
        }
        const auto matrixIn = [&](double width, const ViewState& viewState) {
            return drawAside(
                *parse.functions,
                [&] { return Writer(*parse.functions, run_.signature(), parse.functions->root()); }, style,
                {width, parse.room.height}, viewState);
        };
        const Diagram beside = matrixIn(0.55 * parse.room.width, {});
        // Where the height is free, the f-structure stands under the tree before either is folded.
        const bool isUnder =
            isColumn() || (std::isinf(room().height) && std::isfinite(room().width) && beside.isFolded);
        const Diagram matrix =
            isUnder || !snapshot.viewState().opened.empty()
                ? matrixIn(isUnder ? parse.room.width - spacing::columnGap : 0.55 * parse.room.width,
                           snapshot.viewState())
                : beside;
        const double kept = isUnder ? spacing::hairline : beside.bounds.width();
        Diagram diagram = drawFitted(parse, kept, snapshot, [&](const Tree::Node& node) {
            return std::pair(node.label, Phrase(style.labels.at(parse.phi.at(node.item)).lines[0].bareText(),
                                                Face::index));
        });
        const Node* source = diagram.nodes.data();
        for (Node& node : diagram.nodes) {
            if (lit != nowhere && parse.phi.contains(node.item) && !node.isPinned) {
                node.look.accent = parse.phi.at(node.item) == lit ? Accent::premise : Accent::none;
                source = node.item == snapshot.selected() ? &node : source;
            }
        }
        const QPointF corner = isUnder ? QPointF(0, diagram.bounds.bottom() + treeGap)
                                       : QPointF(diagram.bounds.right() + spacing::columnGap, 0);
        const QRectF from = source->box;
        const Address image = parse.phi.at(source->item);
        diagram.include(matrix, corner, "f");
        const ItemId owner = style.labels.at(image).item;
        if (const auto target = std::ranges::find(matrix.nodes, owner, &Node::item);
            target != matrix.nodes.end()) {
            const Look look{style.tone, lit == nowhere ? Accent::none : Accent::premise};
            const QRectF to = target->box.translated(corner);
            const double lane = corner.x() - arrowLane;
            diagram.add(Link{rounded({isUnder ? leftOf(from) : rightOf(from),
                                      {lane, from.center().y()},
                                      {lane, to.center().y()},
                                      leftOf(to)},
                                     arrowRadius),
                             look, true});
        }
        return diagram;
    }

    const UnificationRun& run_;
    std::vector<Parse> parses_;
    std::size_t cells_ = 0;
    std::string notice_;
};

} // namespace
} // namespace unification

View featureTreeView() {
    return {"Feature tree",
            "A parse tree with the features of each node; for LFG, the c-structure beside its f-structure",
            Place::result,
            {rankOption, unification::unfoldOption, marksOption, highlightOption},
            makeFigure<unification::FeatureTreeFigure>};
}

} // namespace chartwright
