#include "widgets/figures/labels.h"

#include "engine/formats/trees/discbracket.h"

#include <regex>

namespace chartwright {

Labels::Labels(const Recording& recording, bool showsMarks)
    : recording_(recording), showsMarks_(showsMarks) {}

Phrase Labels::of(ItemId item) const {
    const Run& run = recording_.run();
    const bool hasFeatures =
        run.grammar().formalism() == Formalism::unification && run.labelOf(item).text().size() > 60;
    return shortened(hasFeatures ? Phrase(run.categoryOf(item)) : run.labelOf(item));
}

Phrase Labels::shortened(const Phrase& text) const {
    static const std::regex helper("[|/]<[^ ]*>");
    static const std::regex parent("\\^<[^ ]*>");
    Phrase result;
    for (const Piece& piece : text.pieces()) {
        const bool stays =
            showsMarks_ || piece.face != Face::plain || piece.text.find('<') == std::string::npos;
        result += Phrase(stays ? piece.text
                               : std::regex_replace(std::regex_replace(piece.text, helper, "′"), parent, ""),
                         piece.face);
    }
    return result;
}

bool Labels::isHelper(ItemId item) const {
    if (showsMarks_ || recording_.run().kindOf(item) != ItemKind::constituent) {
        return false;
    }
    const std::string category = recording_.run().categoryOf(item);
    return category.find("|<") != std::string::npos || category.find("/<") != std::string::npos;
}

Tree Labels::treeOf(const Derivation& derivation) const {
    const Tree whole = recording_.run().treeOf(derivation);
    Tree tree;
    for (std::vector<std::pair<std::uint32_t, std::uint32_t>> stack{{0, Tree::noParent}}; !stack.empty();) {
        auto [index, parent] = takeLast(stack);
        Tree::Node node = whole.nodes[index];
        const bool isItem = !node.isWord && node.item != none<ItemId>;
        node.children.clear();
        if (isItem && node.label == recording_.run().labelOf(node.item).bareText()) {
            node.label = of(node.item).bareText();
        }
        if (index == 0 || !isItem || !isHelper(node.item)) {
            parent = tree.add(parent, std::move(node));
        }
        for (const std::uint32_t child : whole.nodes[index].children | std::views::reverse) {
            stack.emplace_back(child, parent);
        }
    }
    return tree;
}

} // namespace chartwright
