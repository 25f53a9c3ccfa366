#include "widgets/figures/forest/parse_picture.h"

#include <algorithm>
#include <cmath>

namespace chartwright {
namespace {

void copySubtree(const Tree& from, std::uint32_t top, Tree& to, std::uint32_t under) {
    for (std::vector<std::pair<std::uint32_t, std::uint32_t>> stack{{top, under}}; !stack.empty();) {
        const auto [index, parent] = takeLast(stack);
        const Tree::Node& node = from.nodes[index];
        const std::uint32_t added = to.add(parent, {node.label, node.isWord, node.item, {}, node.position});
        for (const auto child : node.children | std::views::reverse) {
            stack.emplace_back(child, added);
        }
    }
}

/// The words of a node that none of its children has.
Phrase anchorsOf(const Figure& figure, const Tree& tree, const Tree::Node& node) {
    constexpr std::size_t mostAnchors = 4;
    std::map<Vertex, Vertex> covered;
    for (const auto child : node.children) {
        for (const Span span : figure.run().spansOf(tree.nodes[child].item)) {
            covered[span.start] = std::max(covered[span.start], span.end);
        }
    }
    Phrase anchors;
    std::size_t count = 0;
    for (const Span span : figure.run().spansOf(node.item)) {
        for (Vertex at = span.start; at < span.end; at = std::max(at + 1, valueOr(covered, at, 0))) {
            if (valueOr(covered, at, 0) <= at && count++ <= mostAnchors) {
                anchors += " " + (count > mostAnchors ? "…" : figure.wordAt(at));
            }
        }
    }
    return anchors;
}

} // namespace

bool lacksWords(const Figure& figure, const Tree& tree) {
    return figure.run().grammar().formalism() == Formalism::irtg && figure.run().lattice().isSentence() &&
           !figure.run().lattice().arcs().empty() && std::ranges::none_of(tree.nodes, &Tree::Node::isWord);
}

Tree subtreeOf(const Tree& tree, std::uint32_t top) {
    Tree part;
    copySubtree(tree, top, part, Tree::noParent);
    return part;
}

Tree sideBySide(const std::vector<Tree>& trees) {
    Tree all{{Tree::Node()}};
    for (const Tree& tree : trees) {
        copySubtree(tree, 0, all, 0);
    }
    return all;
}

void addLooseWords(const Figure& figure, Tree& pieces) {
    const Run& run = figure.run();
    std::vector<bool> isCovered(run.lattice().isSentence() ? run.lattice().arcs().size() : 0);
    std::map<std::uint32_t, Vertex> starts;
    for (const auto piece : pieces.nodes[0].children) {
        const Spans spans = run.spansOf(pieces.nodes[piece].item);
        if (spans.empty() || isCovered.empty()) {
            return;
        }
        starts[piece] = spans[0].start;
        for (const Span span : spans) {
            std::fill(isCovered.begin() + span.start, isCovered.begin() + span.end, true);
        }
    }
    const bool hasPositions =
        std::ranges::any_of(pieces.nodes, [](const Tree::Node& node) { return node.position.has_value(); });
    for (Vertex at = 0; at < isCovered.size(); ++at) {
        if (!isCovered[at]) {
            starts[pieces.add(0, {.label = figure.wordAt(at).bareText(),
                                  .isWord = true,
                                  .position = hasPositions ? std::optional(at) : std::nullopt})] = at;
        }
    }
    std::ranges::stable_sort(pieces.nodes[0].children, {},
                             [&](std::uint32_t child) { return starts[child]; });
}

ParsePicture::ParsePicture(const Figure& figure, Tree tree, FittedTree::Request request)
    : tree_(std::move(tree)) {
    const auto collapsed = itemsNamed(figure.run(), figure.options()[collapseOption]);
    const bool showsSpans = figure.options().has(spansOption) && figure.options()[spansOption] &&
                            (request.highest < Rung::abbreviated || figure.isAsked(spansOption));
    const bool showsAnchors = lacksWords(figure, tree_);
    request.prefersHeight = std::isinf(figure.room().height);
    request.keepsIndices = request.keepsIndices || figure.isAsked(spansOption);
    request.details.resize(tree_.nodes.size());
    for (std::uint32_t i = 0; i < request.details.size(); ++i) {
        figure.budget().tick();
        const Tree::Node& node = tree_.nodes[i];
        if (node.isWord || node.item == none<ItemId>) {
            continue;
        }
        request.details[i].isCollapsed = request.details[i].isCollapsed || collapsed.contains(node.item);
        if (const Phrase name = showsSpans ? figure.nameWithSpans(node.item) : Phrase();
            !name.empty() && name.pieces().back().face == Face::index) {
            request.details[i].index =
                Phrase(name.pieces().back().text, Face::index) + request.details[i].index;
        }
        if (showsAnchors) {
            request.details[i].index += anchorsOf(figure, tree_, node);
        }
        if (node.children.empty() && figure.run().grammar().formalism() != Formalism::irtg) {
            tree_.add(i, {.label = "ε", .position = node.position});
        }
    }
    request.details.resize(tree_.nodes.size());
    fitted_.emplace(figure.type(), tree_, request, figure.budget());

    nodeOf_.resize(tree_.nodes.size(), noNode);
    for (std::size_t node = 0; node < fitted_->diagram().nodes.size(); ++node) {
        for (const std::uint32_t source : fitted_->sourcesOf(node)) {
            nodeOf_[source] = node;
        }
    }
    std::vector<std::size_t> places = nodeOf_;
    for (std::size_t i = 0; i < places.size(); ++i) {
        for (const auto child : tree_.nodes[i].children) {
            places[child] =
                places[child] != noNode ? places[child] : places[i] + (nodeOf_[i] == noNode ? 0 : 2);
        }
        if (tree_.nodes[i].item != none<ItemId>) {
            placeOf_.emplace(tree_.nodes[i].item, places[i]);
        }
    }
}

Diagram ParsePicture::draw(const Snapshot& snapshot) const {
    std::map<std::size_t, Look> lit;
    for (const ItemId item : snapshot.spotlight()) {
        if (has(item)) {
            Look& look = lit[placeOf_.at(item)];
            look.accent = std::max(look.accent, snapshot.lookOf(item).accent);
            look.selected = look.selected || item == snapshot.selected();
        }
    }
    std::size_t index = 0;
    return fitted_->dressed([&](Node& node, FittedTree::Sources) {
        if (node.item != none<ItemId>) {
            node.look = snapshot.lookOf(node.item);
            node.look.faded = false;
        }
        if (const auto found = lit.find(index++); found != lit.end()) {
            node.look.accent = std::max(node.look.accent, found->second.accent);
            node.look.selected = found->second.selected;
        }
    });
}

} // namespace chartwright
