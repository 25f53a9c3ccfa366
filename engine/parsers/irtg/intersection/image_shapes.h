// The images of the rules as the top-down algorithms need them: the terms to run the decomposition automaton
// on, and an index that leads from the partners of the children to the rules.
#pragma once

#include "engine/parsers/irtg/intersection/irtg_run.h"

namespace chartwright {

enum class ShapeId : std::uint32_t {};

/// A *shape* is a subterm with its variables made nameless. If the automaton is condensed, equal shapes are
/// one, whichever labels they come from; if not, each label has its own.
class ImageShapes {
public:
    static constexpr ShapeId variable{0};

    struct Shape {
        /// None for a variable, and for an image that is only a variable or a constant: that is its one
        /// child.
        OperationId operation = none<OperationId>;
        std::array<ShapeId, 2> children{none<ShapeId>, none<ShapeId>};
        /// The child to try first: one that can fail, because it has a constant, before one that cannot.
        std::uint32_t firstSide = 0;
        bool isRoot = false;
        /// One of the places where it occurs.
        TransitionId transition = none<TransitionId>;
        std::uint32_t node = 0;
        /// For a root, the number of labels that have it as their image.
        std::uint32_t labels = 0;

        bool isConstant() const { return operation != none<OperationId> && children[0] == none<ShapeId>; }
    };

    /// With the slots of a shape's children, `left` and `right`, the shape is the slot `result`.
    struct Match {
        ShapeId shape;
        SlotId left;
        SlotId right;
        SlotId result;
        /// These three are for a root.
        TransitionId completed;
        RuleId rule = none<RuleId>;
        double logWeight = 0;
    };

    /// `addSlot(transition, node)` makes the slot of a subterm in the log.
    ImageShapes(const IrtgPass& pass, bool isCondensed, IrtgLog& log,
                const std::function<SlotId(TransitionId, std::uint32_t)>& addSlot);

    const Shape& operator[](ShapeId shape) const { return shapes_[shape]; }
    auto ids() const { return shapes_.ids(); }
    /// Those with the same operation stand together, and those without one last.
    std::span<const ShapeId> roots() const { return roots_; }

    std::span<const Match> matches(ShapeId shape, SlotId left) const {
        const auto found = keys_.find(pairKey(indexOf(shape), indexOf(left)));
        return found == keys_.end() ? std::span<const Match>() : matches_[found->second];
    }

    template <class Visit>
    void forEachMatch(Visit visit) const {
        for (const KeyId key : idRange<KeyId>(0, keys_.size())) {
            std::ranges::for_each(matches_[key], visit);
        }
    }

private:
    enum class KeyId : std::uint32_t {};

    void index(std::span<const Match> matches);

    IdVector<ShapeId, Shape> shapes_;
    std::vector<ShapeId> roots_;
    boost::unordered_flat_map<std::uint64_t, KeyId> keys_; ///< by shape and left slot
    Groups<KeyId, Match> matches_;
};

} // namespace chartwright
