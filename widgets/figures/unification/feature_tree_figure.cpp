// A parse tree with an attribute-value matrix in each node. For LFG: the c-structure beside its f-structure.
#include "engine/deduction/results/fragments.h"
#include "engine/parsers/unification/explanation/encounter.h"
#include "engine/parsers/unification/explanation/replay.h"
#include "widgets/diagram/layout/tree_layout.h"
#include "widgets/figures/forest/chosen_parse.h"
#include "widgets/figures/snapshot.h"
#include "widgets/figures/unification/matrix_picture.h"
#include "widgets/figures/view.h"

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
    }

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        Diagram diagram;
        for (const Parse& parse : parses_) {
            const std::string prefix = "t" + std::to_string(&parse - parses_.data());
            const Diagram part =
                parse.functions ? drawLinked(parse, prefix, snapshot) : drawTree(parse, prefix, snapshot);
            diagram.include(part,
                            QPointF(diagram.nodes.empty() ? 0 : diagram.bounds.right() + treeGap, 0) -
                                part.bounds.topLeft(),
                            prefix);
        }
        diagram.notice = notice_ + (parses_.empty() ? "" : " Click a bracket to fold it.");
        return diagram;
    }

private:
    /// Trees with more cells in their structures than this start folded.
    static constexpr std::size_t mostOpenCells = 450;
    static constexpr double treeGap = 16;
    static constexpr double termRoom = 240;
    static constexpr double longestTerm = 600; ///< before it is broken into lines
    static constexpr double longestSelectedTerm = 4000;
    static constexpr double arrowLane = 14; ///< to the left of the f-structure
    static constexpr double arrowRadius = 10;

    struct Parse {
        Tree tree;
        /// For LFG: the f-structure, with a further root for each item of the tree, which φ maps it to.
        std::optional<Dag> functions;
        std::map<ItemId, Address> phi;
    };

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

    Node labelOf(const Tree::Node& each, const Phrase& text, const Snapshot& snapshot) const {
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
            return Diagram(wrapped(type(), labelOf(each, term, snapshot), termRoom));
        }
        Writer writer = writerOf(run_, mother);
        const bool isLarge = cells_ > mostOpenCells && options()[unfoldOption] == Unfold::smallTrees;
        const MatrixStyle style{.key = key,
                                .tone = snapshot.isKnown(each.item) ? Tone::plain : Tone::ghost,
                                .head = labelOf(each, run_.categoryOf(each.item), snapshot),
                                .isFolded = (isLarge || options()[unfoldOption] == Unfold::noTrees) &&
                                            snapshot.selected() != each.item};
        return drawMatrix(type(), writer, mother.dag->root(), style, snapshot.viewState());
    }

    Diagram drawTree(const Parse& parse, const std::string& prefix, const Snapshot& snapshot) const {
        std::vector<Diagram> pictures;
        std::vector<Node> frames;
        for (const Tree::Node& each : parse.tree.nodes) {
            budget().check();
            Diagram& picture = pictures.emplace_back();
            if (each.isWord) {
                picture.add(labelOf(each, {each.label, Face::word}, snapshot));
            } else {
                picture = pictureOf(each, prefix + "-" + std::to_string(frames.size()), snapshot);
            }
            frames.push_back({.box = picture.bounds.adjusted(0, 0, 2 * spacing::boxGap, 0),
                              .look = {snapshot.isKnown(each.item) ? Tone::plain : Tone::ghost}});
        }
        const Diagram laidOut = layOutTree(parse.tree, std::move(frames));
        Diagram diagram;
        for (const Link& link : laidOut.links) {
            diagram.add(Link{link.curve, link.look});
        }
        for (std::size_t node = 0; node < pictures.size(); ++node) {
            diagram.include(pictures[node], laidOut.nodes[node].box.topLeft() + QPointF(spacing::boxGap, 0),
                            "n" + std::to_string(node));
        }
        return diagram;
    }

    /// Nodes and f-structures that φ links have one number. An arrow leads from the selected node, or the
    /// root.
    Diagram drawLinked(const Parse& parse, const std::string& prefix, const Snapshot& snapshot) const {
        const Address lit = valueOr(parse.phi, snapshot.selected(), nowhere);
        MatrixStyle style{.key = prefix,
                          .tone = snapshot.isKnown(parse.tree.nodes[0].item) ? Tone::plain : Tone::ghost};
        std::vector<Node> nodes;
        std::size_t source = 0;
        for (const Tree::Node& each : parse.tree.nodes) {
            budget().tick();
            if (each.isWord) {
                nodes.push_back(labelOf(each, {each.label, Face::word}, snapshot));
                continue;
            }
            const Address image = parse.phi.at(each.item);
            const Phrase name("f" + std::to_string(style.labels.size() + 1), Face::note);
            Node& label =
                style.labels
                    .try_emplace(image,
                                 Node{.box = {{}, type().boxFor(name)}, .lines = {name}, .item = each.item})
                    .first->second;
            source = each.item == snapshot.selected() ? nodes.size() : source;
            nodes.push_back(
                labelOf(each, each.label + Phrase(label.lines[0].bareText(), Face::index), snapshot));
            nodes.back().name = "n" + std::to_string(nodes.size());
            if (lit != nowhere) {
                label.look.accent = nodes.back().look.accent = image == lit ? Accent::premise : Accent::none;
            }
        }
        Diagram diagram = atOrigin(layOutTree(parse.tree, std::move(nodes)));
        Writer writer(*parse.functions, run_.signature(), parse.functions->root());
        const Diagram matrix =
            drawMatrix(type(), writer, parse.functions->root(), style, snapshot.viewState());
        const QPointF corner(diagram.bounds.right() + spacing::columnGap, 0);
        const QRectF from = diagram.nodes[source].box;
        diagram.include(matrix, corner, "f");
        const ItemId owner = style.labels.at(parse.phi.at(parse.tree.nodes[source].item)).item;
        if (const auto target = std::ranges::find(matrix.nodes, owner, &Node::item);
            target != matrix.nodes.end()) {
            const Look look{style.tone, lit == nowhere ? Accent::none : Accent::premise};
            const QRectF to = target->box.translated(corner);
            const double lane = corner.x() - arrowLane;
            diagram.add(
                Link{rounded({rightOf(from), {lane, from.center().y()}, {lane, to.center().y()}, leftOf(to)},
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
            {rankOption, unification::unfoldOption, highlightOption},
            makeFigure<unification::FeatureTreeFigure>};
}

} // namespace chartwright
