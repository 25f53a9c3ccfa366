#include "engine/parsers/irtg/intersection/image_shapes.h"

namespace chartwright {

ImageShapes::ImageShapes(const IrtgPass& pass, bool isCondensed, IrtgLog& log,
                         const std::function<SlotId(TransitionId, std::uint32_t)>& addSlot) {
    struct Found {
        ShapeId shape = none<ShapeId>;
        SlotId slot = none<SlotId>;
    };
    std::vector<Match> matches;
    boost::unordered_flat_map<std::array<std::uint32_t, 5>, ShapeId> shapeIds;
    boost::unordered_flat_map<std::array<std::uint32_t, 3>, SlotId> slotIds;
    IdVector<SymbolId, bool> isCounted(pass.images->size(), false);
    const auto intern = [&](const Shape& shape) {
        const bool isShared = isCondensed || shape.isConstant();
        const std::array key{indexOf(shape.operation), indexOf(shape.children[0]), indexOf(shape.children[1]),
                             shape.isRoot ? 1U : 0U, isShared ? 0 : indexOf(pass[shape.transition].label)};
        const auto [entry, isNew] = shapeIds.try_emplace(key, idAt<ShapeId>(shapes_.size()));
        if (isNew) {
            shapes_.add(shape);
        }
        return entry->second;
    };
    const auto join = [&](Shape shape, Found left, Found right) -> Found {
        const TreeAutomaton::Transition& transition = pass[shape.transition];
        shape.children = {left.shape, right.shape};
        const ShapeId id = intern(shape);
        if (shape.isRoot) {
            shapes_[id].labels += isCounted[transition.label] ? 0 : 1;
            isCounted[transition.label] = true;
            matches.push_back({id, left.slot, right.slot, pass.slotOf(transition.parent), shape.transition,
                               transition.rule, transition.logWeight});
            return {};
        }
        const auto [entry, isNew] =
            slotIds.try_emplace({indexOf(id), indexOf(left.slot), indexOf(right.slot)});
        if (isNew) {
            entry->second = addSlot(shape.transition, shape.node);
            matches.push_back({id, left.slot, right.slot, entry->second, none<TransitionId>});
        }
        log.slotTable[entry->second].isShared = !isNew;
        return {id, entry->second};
    };

    shapes_.add({});
    std::vector<Found> found;
    for (const TransitionId transition : pass.kept) {
        const Term& image = pass.imageOf(transition);
        found.resize(image.size());
        for (std::uint32_t node = 0; node < image.size(); ++node) {
            const Term::Node& own = image[node];
            Shape shape{.operation = own.operation, .transition = transition, .node = node};
            if (own.isVariable()) {
                found[node] = {variable, pass.slotOf(pass[transition].children[own.variable])};
            } else if (own.isConstant()) {
                found[node] = {intern(shape), pass.slotOf(own.operation)};
            } else {
                const auto children = image.childrenOf(node);
                const Term::Node& last = image[children.back()];
                shape.isRoot = node == image.root();
                shape.firstSide = own.children == 2 && last.constants > 0 &&
                                          (image[children[0]].constants == 0 || last.isConstant())
                                      ? 1
                                      : 0;
                found[node] =
                    join(shape, found[children[0]], own.children == 2 ? found[children[1]] : Found());
            }
        }
        if (image.size() == 1) {
            join({.isRoot = true, .transition = transition}, found[0], {});
        }
    }
    index(matches);
}

void ImageShapes::index(std::span<const Match> matches) {
    roots_ = filtered(ids(), [&](ShapeId shape) { return shapes_[shape].isRoot; });
    // An image that is only a variable leads from a state to itself, so it waits for all other partners.
    std::ranges::stable_sort(roots_, {}, [&](ShapeId id) {
        const Shape& shape = shapes_[id];
        return std::pair(shape.operation,
                         shape.operation == none<OperationId> && shape.children[0] == variable);
    });
    const auto keyOf = [](const Match& match) { return pairKey(indexOf(match.shape), indexOf(match.left)); };
    for (const Match& match : matches) {
        keys_.try_emplace(keyOf(match), idAt<KeyId>(keys_.size()));
    }
    matches_ = Groups<KeyId, Match>(keys_.size(), [&](auto add) {
        for (const Match& match : matches) {
            add(keys_.find(keyOf(match))->second, match);
        }
    });
}

} // namespace chartwright
