// A derivation tree with its term and value under each interpretation, after Fig. 2 of Groschwitz, Koller and
// Johnson 2016. Every part belongs to the item whose rule brought it in.
#include "widgets/diagram/layout/tree_layout.h"
#include "widgets/figures/forest/chosen_parse.h"
#include "widgets/figures/irtg/value_picture.h"
#include "widgets/figures/view.h"

#include <numeric>

namespace chartwright {
namespace {

const FlagOption termsOption{"terms", "Terms", "Show the terms that the values come from", true};
const ListOption onlyOption{"only", "Only", "The interpretations to show (default: all)"};

class InterpretationsFigure final : public Figure {
public:
    explicit InterpretationsFigure(Subject subject) : Figure(std::move(subject)), run_(runAs<IrtgRun>()) {
        sides_.resize(run_.irtg().interpretations().size());
        std::iota(sides_.begin(), sides_.end(), 0);
        sides_ = options().has(onlyOption) ? run_.irtg().interpretationsNamed(options()[onlyOption]) : sides_;
        if (const auto chosen = chosenParse(*this)) {
            parse_ = plateOf(run_.derivationTree(chosen->derivation));
            parse_.notice = chosen->title + chosen->score;
        } else {
            parse_ = plateOf({});
            parse_.notice = "No parse was found. Select an item to see what it stands for.";
        }
    }

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        const ItemId selected = viewState.selected;
        if (!snapshot.isKnown(selected) || run_.kindOf(selected) != ItemKind::constituent ||
            std::ranges::count(parse_.tree.nodes, selected, &Tree::Node::item) > 0) {
            return drawPlate(parse_, snapshot);
        }
        const Derivation derivation = recording().derivationAt(selected, snapshot.step());
        if (!std::ranges::equal(derivation.nodes, asideOf_.nodes, {}, &Derivation::Node::arc,
                                &Derivation::Node::arc)) {
            aside_ = plateOf(run_.derivationTree(derivation));
            aside_.notice = "The best derivation so far of the selected item, which is not in this parse.";
            asideOf_ = derivation;
        }
        return drawPlate(aside_, snapshot);
    }

private:
    static constexpr std::size_t mostNodes = 2000;
    static constexpr std::uint32_t noOwner = UINT32_MAX;
    static constexpr double widestLabel = 130;
    static constexpr double widestRemark = 220;
    static constexpr double leastValueRoom = 360;

    /// A tree that is laid out, and for each of its nodes the node of the derivation tree that owns it.
    struct OwnedTree {
        Diagram diagram;
        std::vector<std::uint32_t> owners;
    };

    struct Side {
        std::string name;
        std::optional<OwnedTree> term;
        /// The value or, for an interpretation that was given one, the input.
        std::optional<ValuePicture> value;
        const InputPicture* input = nullptr;
        bool isString = false;
        std::vector<std::uint32_t> nodeOwners;
        std::vector<std::uint32_t> edgeOwners;
        std::string whyNone;
    };

    /// All that is shown of one derivation.
    struct Plate {
        Tree tree;
        OwnedTree derivation;
        std::vector<Side> sides;
        std::string notice;
    };

    OwnedTree laidOut(const Tree& tree, const std::function<Phrase(std::uint32_t)>& labelOf) const {
        if (tree.nodes.size() > mostNodes) {
            return {Diagram(tooLargeRemark(type(), tree.nodes.size()))};
        }
        std::vector<Node> nodes;
        OwnedTree owned;
        for (std::uint32_t index = 0; index < tree.nodes.size(); ++index) {
            nodes.push_back(wrapped(type(), {.name = "n" + std::to_string(index), .lines = {labelOf(index)}},
                                    widestLabel));
            owned.owners.push_back(index);
        }
        owned.diagram = layOutTree(tree, std::move(nodes));
        return owned;
    }

    // The term has parents last, and the layout wants them first.
    OwnedTree laidOut(const Image& image, const Algebra& algebra) const {
        const std::uint32_t root = image.term.root();
        Tree tree;
        tree.nodes.resize(image.term.size());
        for (std::uint32_t node = 0; node < root; ++node) {
            tree.nodes[root - image.term[node].parent].children.push_back(root - node);
        }
        OwnedTree term = laidOut(
            tree, [&](std::uint32_t node) { return algebra.describe(image.term[root - node].operation); });
        for (std::uint32_t& owner : term.owners) {
            owner = image.origins[root - owner];
        }
        return term;
    }

    /// A part of the input belongs to the lowest item that covers it.
    void showInput(Side& side, std::size_t pass, const Tree& tree, double room) {
        const Decomposition& decomposition = *run_.log().passes[pass].decomposition;
        const Value input = decomposition.input();
        side.input = &inputs_.try_emplace(pass, *this, pass, room).first->second;
        side.value = side.input->plain();
        side.isString = input.shape == Value::Shape::string;
        side.nodeOwners.assign(input.nodes.size(), noOwner);
        side.edgeOwners.assign(input.edges.size(), noOwner);
        for (std::uint32_t node = 0; side.value->isDrawn() && node < std::min(tree.nodes.size(), mostNodes);
             ++node) {
            const Part part = run_.partIn(pass, tree.nodes[node].item);
            const Cover cover = part == noPart ? Cover() : decomposition.coverOf(part);
            std::ranges::for_each(cover.nodes, [&](std::uint32_t own) { side.nodeOwners[own] = node; });
            std::ranges::for_each(cover.edges, [&](std::uint32_t own) { side.edgeOwners[own] = node; });
        }
    }

    Side sideOf(std::size_t index, const Tree& tree) {
        const Interpretation& interpretation = run_.irtg().interpretations()[index];
        const auto& passes = run_.log().passes;
        const auto given = std::ranges::find(passes, &interpretation, &IrtgPass::interpretation);
        // Over a lattice, the words of the derivation say more than the lattice does.
        const Lattice* const lattice = given == passes.end() ? nullptr : given->decomposition->lattice();
        const auto pass = static_cast<std::size_t>(given - passes.begin());
        const bool showsInput = given != passes.end() &&
                                (tree.nodes.empty() || ((lattice == nullptr || lattice->isSentence()) &&
                                                        run_.partIn(pass, tree.nodes[0].item) != noPart));
        Side side{interpretation.name};
        double room = leastValueRoom;
        try {
            const Image image = tree.nodes.empty() ? Image() : imageOf(tree, run_.irtg(), index);
            if (!tree.nodes.empty() && options()[termsOption]) {
                side.term = laidOut(image, *interpretation.algebra);
                room = std::max(room, side.term->diagram.bounds.width());
            }
            if (!tree.nodes.empty() && !showsInput) {
                const Value value = interpretation.algebra->evaluate(image.term);
                side.value.emplace(value, *this, false, room);
                side.isString = value.shape == Value::Shape::string;
                const auto ownerOf = [&](const auto& part) { return image.origins[part.origin]; };
                side.nodeOwners = vectorOf(value.nodes, ownerOf);
                side.edgeOwners = vectorOf(value.edges, ownerOf);
            }
        } catch (const Cancelled&) {
            throw;
        } catch (const Error& error) {
            side.whyNone = std::string("no value: ") + error.what();
        }
        if (showsInput) {
            showInput(side, pass, tree, room);
        }
        return side;
    }

    Plate plateOf(Tree tree) {
        Plate plate{std::move(tree)};
        if (!plate.tree.nodes.empty()) {
            plate.derivation =
                laidOut(plate.tree, [&](std::uint32_t node) { return plate.tree.nodes[node].label; });
        }
        plate.sides = vectorOf(sides_, [&](std::size_t side) { return sideOf(side, plate.tree); });
        return plate;
    }

    /// The selected item's own parts are selected, and those of the items below it are premises.
    static std::vector<Look> looksOf(const Tree& tree, const Snapshot& snapshot) {
        std::vector<Look> looks(tree.nodes.size());
        std::vector<bool> isBelow(tree.nodes.size());
        const bool hasSelection = std::ranges::any_of(
            tree.nodes, [&](const Tree::Node& node) { return snapshot.lookOf(node.item).selected; });
        for (std::size_t node = 0; node < tree.nodes.size(); ++node) {
            const Look own = snapshot.lookOf(tree.nodes[node].item);
            const Accent ofSelection = isBelow[node] ? Accent::premise : Accent::none;
            looks[node] = {.tone = own.tone == Tone::ghost ? Tone::ghost : Tone::plain,
                           .accent = hasSelection ? ofSelection : own.accent,
                           .selected = own.selected};
            for (const std::uint32_t child : tree.nodes[node].children) {
                isBelow[child] = isBelow[node] || own.selected;
            }
        }
        return looks;
    }

    static Diagram coloured(const OwnedTree& owned, const Tree& tree, const std::vector<Look>& looks) {
        Diagram diagram = owned.diagram;
        for (std::size_t node = 0; node < owned.owners.size(); ++node) {
            diagram.nodes[node].look = looks[owned.owners[node]];
            diagram.nodes[node].item = tree.nodes[owned.owners[node]].item;
        }
        for (Link& link : diagram.links) {
            link.look.tone = diagram.nodes[link.from].look.tone;
        }
        return diagram;
    }

    Diagram valueOf(const Side& side, const Tree& tree, const std::vector<Look>& looks,
                    const Snapshot& snapshot) const {
        if (!side.value) {
            return Diagram(wrapped(type(), {.look = {Tone::warning}, .lines = {side.whyNone}}, widestRemark));
        }
        ValuePicture picture = *side.value;
        const auto lookOf = [&](std::uint32_t owner) {
            if (owner == noOwner || (side.input != nullptr && snapshot.isKnown(snapshot.selected()))) {
                return Look();
            }
            return side.input != nullptr ? Look{.accent = looks[owner].accent} : looks[owner];
        };
        const auto itemOf = [&](std::uint32_t owner) {
            return owner != noOwner && snapshot.isKnown(tree.nodes[owner].item) ? tree.nodes[owner].item
                                                                                : none<ItemId>;
        };
        for (std::uint32_t node = 0; node < side.nodeOwners.size(); ++node) {
            picture.setNode(node, lookOf(side.nodeOwners[node]), itemOf(side.nodeOwners[node]));
        }
        for (std::uint32_t edge = 0; edge < side.edgeOwners.size(); ++edge) {
            picture.setEdge(edge, lookOf(side.edgeOwners[edge]), itemOf(side.edgeOwners[edge]));
        }
        if (side.input != nullptr && snapshot.isKnown(snapshot.selected())) {
            side.input->light(picture, snapshot);
        }
        return picture.diagram();
    }

    /// A column for the derivation and one for each interpretation. A string stands under its term, and any
    /// other value beside it.
    Diagram drawPlate(const Plate& plate, const Snapshot& snapshot) const {
        constexpr double top = 32;
        constexpr double columnGap = 22;
        constexpr QPointF arrowDown{0, 20};  // from a term to its string
        constexpr QPointF arrowRight{26, 0}; // to any other value
        constexpr QPointF arrowStart{2, 12}; // of that one, from the top right corner of the term
        constexpr double valueGap = 6;
        const std::vector<Look> looks = looksOf(plate.tree, snapshot);
        Diagram diagram(Structure::graph);
        double left = 0;
        const auto put = [&](const Diagram& part, QPointF corner, const std::string& name) {
            diagram.include(part, corner - part.bounds.topLeft(), name + "-");
            return QRectF(corner, part.bounds.size());
        };
        const auto endColumn = [&](const Phrase& title) {
            diagram.add(captionAt(type(), {left, 0}, title, Tone::heading));
            diagram.add(headingRule(left, diagram.bounds.right(), 0));
            left = diagram.bounds.right() + columnGap;
        };
        if (!plate.tree.nodes.empty()) {
            put(coloured(plate.derivation, plate.tree, looks), {0, top}, "derivation");
            endColumn("Derivation");
        }
        for (const Side& side : plate.sides) {
            const std::string number = std::to_string(&side - plate.sides.data());
            QPointF corner(left, top);
            const Diagram value =
                side.value || !side.whyNone.empty() ? valueOf(side, plate.tree, looks, snapshot) : Diagram();
            if (side.term) {
                const double indent =
                    side.isString
                        ? std::max(0.0, value.bounds.width() - side.term->diagram.bounds.width()) / 2
                        : 0;
                const QRectF term = put(coloured(*side.term, plate.tree, looks), corner + QPointF(indent, 0),
                                        "term" + number);
                const QPointF from = side.isString ? bottomOf(term) + QPointF(0, spacing::boxGap)
                                                   : term.topRight() + arrowStart;
                const QPointF to = from + (side.isString ? arrowDown : arrowRight);
                diagram.add(Link{straight(from, to), {Tone::plain}, true});
                corner = side.isString ? to + QPointF(-value.bounds.width() / 2, spacing::boxGap)
                                       : QPointF(to.x() + valueGap, top);
            }
            if (!value.nodes.empty()) {
                put(value, corner, "value" + number);
                endColumn(side.name + Phrase(side.input != nullptr ? "  input" : "", Face::note));
            }
        }
        diagram.notice = plate.notice;
        return diagram;
    }

    const IrtgRun& run_;
    std::vector<std::size_t> sides_;
    std::map<std::size_t, InputPicture> inputs_;
    Plate parse_;
    /// For a selected item that is not in the parse.
    Plate aside_;
    Derivation asideOf_;
};

} // namespace

View interpretationsView() {
    return {"Interpretations",
            "A derivation tree with its term and its value under each interpretation",
            Place::result,
            {rankOption, termsOption, onlyOption, highlightOption},
            makeFigure<InterpretationsFigure>};
}

} // namespace chartwright
