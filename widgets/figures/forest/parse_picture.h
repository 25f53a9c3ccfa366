// A tree of a run's items, laid out for a room and drawn at any step.
#pragma once

#include "widgets/diagram/layout/fitted_tree.h"
#include "widgets/figures/snapshot.h"

namespace chartwright {

/// Obeys the options `spans` and `collapse`.
class ParsePicture {
public:
    /// The figure must outlive it. What is empty gets an ε. In a tree that lacksWords, each node is followed
    /// by the words that it brings in itself.
    ParsePicture(const Figure& figure, Tree tree, FittedTree::Request request);

    const FittedTree& fitted() const { return *fitted_; }
    QSizeF size() const { return fitted_->diagram().bounds.size(); }
    /// True if the item is in the tree, even if it is folded away.
    bool has(ItemId item) const { return placeOf_.contains(item); }
    /// The diagram's node for a node of the tree, or noNode if that is folded away.
    std::size_t nodeOf(std::uint32_t source) const { return nodeOf_[source]; }

    /// Where an item of the step is folded away, the words that hide it have its accent.
    Diagram draw(const Snapshot& snapshot) const;

private:
    Tree tree_;
    std::optional<FittedTree> fitted_;
    std::vector<std::size_t> nodeOf_;
    /// The diagram's node that shows or hides the item.
    std::map<ItemId, std::size_t> placeOf_;
};

/// True for the derivation tree of a sentence under an IRTG, whose leaves are rules.
bool lacksWords(const Figure& figure, const Tree& tree);
/// Under a root without a label.
Tree sideBySide(const std::vector<Tree>& trees);
/// Puts the words of the sentence that none of those trees covers between them.
void addLooseWords(const Figure& figure, Tree& pieces);
Tree subtreeOf(const Tree& tree, std::uint32_t top);

} // namespace chartwright
