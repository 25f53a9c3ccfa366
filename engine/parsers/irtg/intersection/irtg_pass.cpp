#include "engine/parsers/irtg/intersection/irtg_pass.h"

namespace chartwright {

void IrtgPass::filter(const Budget& budget) {
    enum class Status : std::uint8_t { unasked, asked, needed };
    IdVector<OperationId, Status> status(algebra().operationCount(), Status::unasked);
    leaves.resize(status.size());
    constants.resize(status.size());
    std::size_t leafCount = 0;
    const auto canMatch = [&](const Term::Node& node) {
        if (!node.isConstant()) {
            return node.isVariable() || algebra()[node.operation].isDefined;
        }
        if (status[node.operation] == Status::unasked) {
            status[node.operation] = Status::asked;
            decomposition->leaves(node.operation, budget, [&](const Decomposition::Leaf& leaf) {
                budget.tick(++leafCount, 0);
                leaves[node.operation].push_back(leaf);
            });
        }
        return !leaves[node.operation].empty();
    };
    for (const TransitionId transition : left->transitions.ids()) {
        budget.tick();
        if (std::ranges::all_of(imageOf(transition), canMatch)) {
            kept.push_back(transition);
            for (const Term::Node& node : imageOf(transition)) {
                if (node.isConstant()) {
                    status[node.operation] = Status::needed;
                }
            }
        }
    }
    for (const OperationId operation : status.ids()) {
        if (status[operation] != Status::needed) {
            leaves[operation] = {};
        }
    }
}

Groups<SymbolId, IrtgPass::Use> IrtgPass::usesOfStates() const {
    return {left->stateCount, [&](auto add) {
                for (const TransitionId transition : kept) {
                    const Term& image = imageOf(transition);
                    for (std::uint32_t node = 0; node < image.size(); ++node) {
                        if (image[node].isVariable()) {
                            add((*this)[transition].children[image[node].variable], Use{transition, node});
                        }
                    }
                }
            }};
}

} // namespace chartwright
