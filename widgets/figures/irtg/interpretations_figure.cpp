// The values of a derivation under each interpretation and, as room allows, the derivation tree and the
// terms, after Fig. 2 of Groschwitz, Koller and Johnson 2016. Every part belongs to the item whose rule
// brought it in.
#include "widgets/diagram/layout/fitted_tree.h"
#include "widgets/diagram/layout/tree_layout.h"
#include "widgets/figures/forest/chosen_parse.h"
#include "widgets/figures/irtg/shelf.h"
#include "widgets/figures/irtg/value_picture.h"
#include "widgets/figures/paging.h"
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
            parse_ = plateOf(run_.derivationTree(chosen->derivation), chosen->title + chosen->score);
        } else {
            parse_ = plateOf({}, "No parse was found. Select an item to see what it stands for.");
        }
    }

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        if (const bool isOpened = viewState.timesOpened(ValuePicture::wholeKey) > 0; isOpened != isOpened_) {
            isOpened_ = isOpened;
            parse_ = plateOf(parse_.tree, parse_.notice);
            asideOf_ = {};
        }
        const ItemId selected = viewState.selected;
        if (!snapshot.isKnown(selected) || run_.kindOf(selected) != ItemKind::constituent ||
            std::ranges::count(parse_.tree.nodes, selected, &Tree::Node::item) > 0) {
            return drawPlate(parse_, snapshot);
        }
        const Derivation derivation = recording().derivationAt(selected, snapshot.step());
        if (!std::ranges::equal(derivation.nodes, asideOf_.nodes, {}, &Derivation::Node::arc,
                                &Derivation::Node::arc)) {
            aside_ = plateOf(run_.derivationTree(derivation),
                             "The best derivation so far of the selected item, which is not in this parse.");
            asideOf_ = derivation;
        }
        return drawPlate(aside_, snapshot);
    }

private:
    static constexpr std::size_t mostNodes = 2000;
    static constexpr std::uint32_t noOwner = UINT32_MAX;
    static constexpr double widestLabel = 130;
    static constexpr double widestRemark = 220;
    static constexpr double usualLine = 520;
    static constexpr double headingRoom = 30;

    /// A tree that is laid out, and for each of its nodes the node of the derivation tree that owns it.
    struct OwnedTree {
        std::string name;
        Phrase title;
        Diagram diagram;
        std::vector<std::uint32_t> owners;
        QRectF area; ///< with the title
    };

    struct Side {
        Phrase title;
        Image image;
        /// The value or, for an interpretation that was given one, the input.
        std::optional<Value> value;
        std::optional<std::size_t> pass;
        std::string whyNone;
        std::optional<ValuePicture> picture;
        std::optional<InputPicture> input;
        std::vector<std::uint32_t> nodeOwners;
        std::vector<std::uint32_t> edgeOwners;
        QRectF area; ///< with the title

        bool isFlat() const { return !value || value->shape == Value::Shape::string; }
    };

    /// All that is shown of one derivation.
    struct Plate {
        Tree tree;
        std::string notice;
        std::vector<Side> sides;
        /// The derivation and the terms that there is room for.
        std::vector<OwnedTree> trees;
        std::vector<Phrase> leftOut;
        std::optional<Node> more;
    };

    Room plateRoom() const { return isOpened_ ? Room() : room(); }
    bool isUpright() const { return plateRoom().width < 1.3 * plateRoom().height; }
    QSizeF withTitle(QSizeF size, const Phrase& title) const {
        return {std::max(size.width(), type().boxFor(title, true).width()), size.height() + headingRoom};
    }

    OwnedTree laidOut(const Tree& tree, bool isTight,
                      const std::function<Phrase(std::uint32_t)>& labelOf) const {
        if (tree.nodes.size() > mostNodes) {
            return {.diagram = Diagram(tooLargeRemark(type(), tree.nodes.size()))};
        }
        std::vector<Node> nodes;
        OwnedTree owned;
        for (std::uint32_t index = 0; index < tree.nodes.size(); ++index) {
            nodes.push_back(wrapped(type(), {.name = "n" + std::to_string(index), .lines = {labelOf(index)}},
                                    widestLabel));
            nodes.back().box.setSize(nodes.back().box.size() -
                                     (isTight ? spacing::tightening : QSizeF(0, 0)));
            owned.owners.push_back(index);
        }
        // Where the height is free, the branches may as well be steep.
        TreeStyle style{.isTight = isTight, .height = std::isinf(plateRoom().height) ? infinity : 0};
        owned.diagram = layOutTree(tree, nodes, style);
        if (isTight && owned.diagram.bounds.width() > plateRoom().width) {
            style.isDense = true;
            owned.diagram = layOutTree(tree, std::move(nodes), style);
        }
        return owned;
    }

    // The term has parents last, and the layout wants them first.
    OwnedTree termOf(const Plate& plate, std::size_t side, bool isTight) const {
        const Interpretation& interpretation = run_.irtg().interpretations()[sides_[side]];
        const Image& image = plate.sides[side].image;
        const std::uint32_t root = image.term.root();
        Tree tree;
        tree.nodes.resize(image.term.size());
        for (std::uint32_t node = 0; node < root; ++node) {
            tree.nodes[root - image.term[node].parent].children.push_back(root - node);
        }
        OwnedTree term = laidOut(tree, isTight, [&](std::uint32_t node) {
            return interpretation.algebra->describe(image.term[root - node].operation);
        });
        for (std::uint32_t& owner : term.owners) {
            owner = image.origins[root - owner];
        }
        term.name = "term" + std::to_string(side);
        term.title = interpretation.name + Phrase(" term", Face::note);
        return term;
    }

    /// A part of the input belongs to the lowest item that covers it.
    void findOwnersInInput(Side& side, const Tree& tree) const {
        const Decomposition& decomposition = *run_.log().passes[*side.pass].decomposition;
        side.nodeOwners.assign(side.value->nodes.size(), noOwner);
        side.edgeOwners.assign(side.value->edges.size(), noOwner);
        for (std::uint32_t node = 0; side.picture->isDrawn() && node < std::min(tree.nodes.size(), mostNodes);
             ++node) {
            const Part part = run_.partIn(*side.pass, tree.nodes[node].item);
            const Cover cover = part == noPart ? Cover() : decomposition.coverOf(part);
            std::ranges::for_each(cover.nodes, [&](std::uint32_t own) { side.nodeOwners[own] = node; });
            std::ranges::for_each(cover.edges, [&](std::uint32_t own) { side.edgeOwners[own] = node; });
        }
    }

    Side sideOf(std::size_t index, const Tree& tree) const {
        const Interpretation& interpretation = run_.irtg().interpretations()[index];
        const auto& passes = run_.log().passes;
        const auto given = std::ranges::find(passes, &interpretation, &IrtgPass::interpretation);
        // Over a lattice, the words of the derivation say more than the lattice does.
        const Lattice* const lattice = given == passes.end() ? nullptr : given->decomposition->lattice();
        const auto pass = static_cast<std::size_t>(given - passes.begin());
        const bool showsInput = given != passes.end() &&
                                (tree.nodes.empty() || ((lattice == nullptr || lattice->isSentence()) &&
                                                        run_.partIn(pass, tree.nodes[0].item) != noPart));
        Side side{interpretation.name + Phrase(showsInput ? "  input" : "", Face::note)};
        try {
            side.image = tree.nodes.empty() ? Image() : imageOf(tree, run_.irtg(), index);
            if (!tree.nodes.empty() && !showsInput) {
                side.value = interpretation.algebra->evaluate(side.image.term);
                const auto ownerOf = [&](const auto& part) { return side.image.origins[part.origin]; };
                side.nodeOwners = vectorOf(side.value->nodes, ownerOf);
                side.edgeOwners = vectorOf(side.value->edges, ownerOf);
            }
        } catch (const Cancelled&) {
            throw;
        } catch (const Error& error) {
            side.whyNone = std::string("no value: ") + error.what();
        }
        if (showsInput) {
            side.pass = pass;
            side.value = given->decomposition->input();
        }
        return side;
    }

    Node remarkOn(const Side& side) const {
        return wrapped(type(), {.look = {Tone::warning}, .lines = {side.whyNone}}, widestRemark);
    }

    void placeValue(Side& side, const Tree& tree, QPointF corner, Room room, Shelf& shelf) const {
        room = room.less(0, headingRoom);
        if (side.pass) {
            side.picture = side.input.emplace(*this, *side.pass, room, true).plain();
            findOwnersInInput(side, tree);
        } else if (side.value) {
            side.picture.emplace(*side.value, *this, false, room, true);
        }
        QSizeF size = remarkOn(side).box.size();
        if (side.picture) {
            size = side.isFlat() ? side.picture->shownSize() : side.picture->diagram().bounds.size();
        }
        side.area = {corner, withTitle(size, side.title)};
        shelf.take(side.area);
    }

    /// The strings stand one under another. The other values share the width beside them or, in an upright
    /// room, the height under them.
    void placeValues(Plate& plate, Shelf& shelf) const {
        std::vector<Side*> flat;
        std::vector<Side*> others;
        for (Side& side : plate.sides) {
            if (side.value || !side.whyNone.empty()) {
                (side.isFlat() ? flat : others).push_back(&side);
            }
        }
        const Room all = plateRoom();

        const double shares = isUpright() ? 1 : 1 + 1.5 * static_cast<double>(others.size());
        const double flatHeight = all.height / (isUpright() || others.empty() ? 2 : 1);
        QPointF corner;
        for (Side* side : flat) {
            const Room own{std::isinf(all.width) ? usualLine : all.width / shares,
                           flatHeight / static_cast<double>(flat.size()) - Shelf::gap.height()};
            placeValue(*side, plate.tree, corner, own, shelf);
            corner.setY(side->area.bottom() + Shelf::gap.height());
        }
        for (std::size_t index = 0; index < others.size(); ++index) {
            const QRectF used = shelf.bounds();
            if (!used.isNull()) {
                corner = isUpright() ? QPointF(0, used.bottom() + Shelf::gap.height())
                                     : QPointF(used.right() + Shelf::gap.width(), 0);
            }
            Room own = all.less(corner.x(), corner.y());
            double& shared = isUpright() ? own.height : own.width;
            shared = std::max(shared / static_cast<double>(others.size() - index), 3 * headingRoom);
            placeValue(*others[index], plate.tree, corner, own, shelf);
        }
    }

    /// In the largest gap, if that is worth it.
    std::optional<OwnedTree> foldedDerivation(const Tree& tree, const Shelf& shelf) const {
        const auto [corner, gap] = shelf.largestGap();
        if (!gap.holds({150, 130}) || tree.nodes.size() > mostNodes) {
            return std::nullopt;
        }
        const FittedTree fitted(type(), tree, {.room = gap.less(0, headingRoom)}, budget());
        OwnedTree owned{"derivation", "Derivation", fitted.diagram()};
        for (std::size_t index = 0; index < owned.diagram.nodes.size(); ++index) {
            std::string& opens = owned.diagram.nodes[index].opens;
            opens = opens.empty() ? "" : ValuePicture::wholeKey;
            owned.owners.push_back(fitted.sourcesOf(index).empty() ? noOwner
                                                                   : fitted.sourcesOf(index).front());
        }
        owned.area = {corner, withTitle(owned.diagram.bounds.size(), owned.title)};
        return gap.holds(owned.area.size()) ? std::optional(owned) : std::nullopt;
    }

    /// The derivation may be folded. A term is whole or left out, unless the user has asked for the terms.
    Shelf placeTrees(Plate& plate, Shelf shelf, bool isTight, bool triesTerms = true) const {
        plate.trees.clear();
        plate.leftOut.clear();
        const auto add = [&](OwnedTree owned, bool stays) {
            const QSizeF size = withTitle(owned.diagram.bounds.size(), owned.title);
            const auto corner = shelf.placeFor(size);
            if (corner || stays) {
                const QPointF beyond = isUpright() ? QPointF(0, shelf.bounds().bottom() + Shelf::gap.height())
                                                   : QPointF(shelf.bounds().right() + Shelf::gap.width(), 0);
                owned.area = {corner.value_or(beyond), size};
                shelf.take(plate.trees.emplace_back(std::move(owned)).area);
            }
            return corner || stays;
        };
        OwnedTree derivation =
            laidOut(plate.tree, isTight, [&](std::uint32_t node) { return plate.tree.nodes[node].label; });
        derivation.name = "derivation";
        derivation.title = "Derivation";
        if (!add(std::move(derivation), false)) {
            if (auto folded = isTight ? foldedDerivation(plate.tree, shelf) : std::nullopt) {
                shelf.take(plate.trees.emplace_back(std::move(*folded)).area);
            } else {
                plate.leftOut.emplace_back("the derivation");
            }
        }
        for (std::size_t side = 0; options()[termsOption] && side < plate.sides.size(); ++side) {
            if (!plate.sides[side].image.origins.empty() &&
                !(triesTerms && add(termOf(plate, side, isTight), isTight && isAsked(termsOption)))) {
                plate.leftOut.emplace_back("the " + run_.irtg().interpretations()[sides_[side]].name +
                                           " term");
            }
        }
        return shelf;
    }

    Plate plateOf(Tree tree, std::string notice) const {
        Plate plate{std::move(tree), std::move(notice)};
        plate.sides = vectorOf(sides_, [&](std::size_t side) { return sideOf(side, plate.tree); });
        Shelf values(plateRoom());
        placeValues(plate, values);
        if (plate.tree.nodes.empty() ||
            (onPage(plateRoom()).isAmpleFor(placeTrees(plate, values, false).bounds().size()) &&
             plate.leftOut.empty())) {
            return plate;
        }
        Shelf shelf = placeTrees(plate, values, true);
        if (std::isinf(plateRoom().height) && shelf.bounds().height() > onPage(plateRoom()).height &&
            !isAsked(termsOption)) {
            shelf = placeTrees(plate, values, true, false);
        }
        Node more = stub(type(), ValuePicture::wholeKey, "+" + counted(plate.leftOut.size(), "tree"));
        if (const auto corner = shelf.placeFor(more.box.size());
            corner && !plate.leftOut.empty() && !isPrinted()) {
            more.box.moveTopLeft(*corner);
            more.hint = "Show " + listOf(plate.leftOut, 4).text();
            plate.more = std::move(more);
        }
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
            if (const std::uint32_t owner = owned.owners[node]; owner != noOwner) {
                diagram.nodes[node].look = looks[owner];
                diagram.nodes[node].item = tree.nodes[owner].item;
            }
        }
        for (Link& link : diagram.links) {
            link.look.tone = diagram.nodes[link.from].look.tone;
        }
        return diagram;
    }

    Diagram valueOf(const Side& side, const Tree& tree, const std::vector<Look>& looks,
                    const Snapshot& snapshot) const {
        if (!side.picture) {
            return Diagram(remarkOn(side));
        }
        ValuePicture picture = *side.picture;
        const auto lookOf = [&](std::uint32_t owner) {
            if (owner == noOwner || (side.input && snapshot.isKnown(snapshot.selected()))) {
                return Look();
            }
            return side.input ? Look{.accent = looks[owner].accent} : looks[owner];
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
        if (side.input && snapshot.isKnown(snapshot.selected())) {
            side.input->light(picture, snapshot);
        }
        return picture.isString() ? picture.shown() : picture.diagram();
    }

    Diagram drawPlate(const Plate& plate, const Snapshot& snapshot) const {
        const std::vector<Look> looks = looksOf(plate.tree, snapshot);
        Diagram diagram(Structure::graph);
        const auto put = [&](const Phrase& title, const Diagram& part, const QRectF& area,
                             const std::string& name) {
            diagram.add(captionAt(type(), area.topLeft(), title, Tone::heading));
            diagram.add(headingRule(area.left(), area.right(), area.top()));
            diagram.include(part, area.topLeft() + QPointF(0, headingRoom) - part.bounds.topLeft(),
                            name + "-");
        };
        for (const Side& side : plate.sides) {
            if (!side.area.isNull()) {
                put(side.title, valueOf(side, plate.tree, looks, snapshot), side.area,
                    "value" + std::to_string(&side - plate.sides.data()));
            }
        }
        for (const OwnedTree& owned : plate.trees) {
            put(owned.title, coloured(owned, plate.tree, looks), owned.area, owned.name);
        }
        if (plate.more) {
            diagram.add(*plate.more);
        }
        diagram.notice = plate.notice;
        if (!plate.leftOut.empty()) {
            diagram.isFolded = true;
            diagram.notice += (plate.notice.ends_with('.') ? "" : ".") +
                              (" No room for " + listOf(plate.leftOut, 3).text()) + ".";
        }
        return diagram;
    }

    const IrtgRun& run_;
    std::vector<std::size_t> sides_;
    /// The user has asked for all of it, whatever the room.
    bool isOpened_ = false;
    Plate parse_;
    /// For a selected item that is not in the parse.
    Plate aside_;
    Derivation asideOf_;
};

} // namespace

View interpretationsView() {
    return {"Interpretations",
            "The value of a parse under each interpretation, with its derivation and terms",
            Place::result,
            {rankOption, termsOption, onlyOption, highlightOption},
            makeFigure<InterpretationsFigure>};
}

} // namespace chartwright
