#include "engine/parsers/irtg/algebras/graph/graph_splitter.h"

#include <bit>

namespace chartwright {

GraphSplitter::GraphSplitter(const Subgraphs& subgraphs, Draft parent)
    : subgraphs_(&subgraphs), parent_(std::move(parent)) {
    const auto requireRoom = [](std::size_t count) {
        if (count == 62) {
            throw LimitReached("a subgraph can be split in too many ways for a top-down algorithm; "
                               "use irtg-sibling");
        }
    };
    for (std::uint32_t name = 0; name < subgraphs.nameCount(); ++name) {
        if (parent_[name] != Subgraphs::noNode) {
            names_.push_back(name);
            if (jointAt(parent_[name]) == 0) {
                requireRoom(joints_.size());
                joints_.push_back(parent_[name]);
            }
        }
    }
    std::vector<bool> seen(subgraphs.atomCount());
    for (std::uint32_t atom = 0; atom < subgraphs.atomCount(); ++atom) {
        if (!seen[atom] && subgraphs.has(Subgraphs::viewOf(parent_), atom)) {
            requireRoom(pieces_.size());
            pieces_.push_back(pieceFrom(atom, seen));
        }
    }
}

GraphSplitter::Mask GraphSplitter::jointAt(std::uint64_t node) const {
    const auto found = std::ranges::find(joints_, node);
    return found == joints_.end() ? 0 : Mask{1} << static_cast<unsigned>(found - joints_.begin());
}

GraphSplitter::Piece GraphSplitter::pieceFrom(std::uint32_t atom, std::vector<bool>& seen) const {
    Piece piece{subgraphs_->nothing()};
    seen[atom] = true;
    for (std::vector<std::uint32_t> open{atom}; !open.empty();) {
        const auto [from, to] = subgraphs_->endsOf(open.back());
        subgraphs_->add(piece.atoms, open.back());
        open.pop_back();
        for (const std::uint32_t node : {from, to}) {
            if (const Mask joint = jointAt(node); joint != 0) {
                piece.joints |= joint;
                continue;
            }
            for (const std::uint32_t next : subgraphs_->atomsAt(node)) {
                if (!seen[next]) {
                    seen[next] = true;
                    open.push_back(next);
                }
            }
        }
    }
    return piece;
}

std::optional<GraphSplitter::Side> GraphSplitter::sideOf(Mask pieces) const {
    Side side{subgraphs_->nothing()};
    for (Mask before = 0; pieces != 0;) {
        if (std::exchange(before, pieces) == pieces) {
            return std::nullopt;
        }
        for (Mask rest = pieces; rest != 0; rest &= rest - 1) {
            const auto index = static_cast<unsigned>(std::countr_zero(rest));
            if (const Piece& piece = pieces_[index]; side.joints == 0 || (side.joints & piece.joints) != 0) {
                pieces ^= Mask{1} << index;
                side.joints |= piece.joints;
                for (std::size_t word = subgraphs_->nameCount(); word < side.draft.size(); ++word) {
                    side.draft[word] |= piece.atoms[word];
                }
            }
        }
    }
    return side;
}

void GraphSplitter::forEachSplit(bool withBareNodes, const Budget& budget, const Sink& take) const {
    const Mask all = (Mask{1} << pieces_.size()) - 1;
    for (Mask pieces = 0; pieces <= all && !names_.empty(); ++pieces) {
        budget.tick();
        auto left = sideOf(pieces);
        auto right = left ? sideOf(all & ~pieces) : std::nullopt;
        if (!right) {
            continue;
        }
        if (pieces != 0 && pieces != all) {
            dealNames(std::move(*left), std::move(*right), budget, take);
            continue;
        }
        for (std::size_t joint = 0; withBareNodes && joint < joints_.size(); ++joint) {
            const Mask bare = Mask{1} << joint;
            dealNames({left->draft, pieces == 0 ? bare : left->joints},
                      {right->draft, pieces == all ? bare : right->joints}, budget, take);
        }
    }
}

// A name on a node that only one side touches stays there. The others go left, right or both ways, so that
// each node that both sides touch has a name on both.
void GraphSplitter::dealNames(Side left, Side right, const Budget& budget, const Sink& take) const {
    enum Deal : std::uint8_t { both, leftOnly, rightOnly };
    const Mask shared = left.joints & right.joints;
    std::vector<std::pair<std::uint32_t, Deal>> free;
    for (const std::uint32_t name : names_) {
        if (const Mask joint = jointAt(parent_[name]); (joint & shared) != 0) {
            free.emplace_back(name, both);
        } else {
            ((joint & left.joints) != 0 ? left : right).draft[name] = parent_[name];
        }
    }
    for (bool more = !free.empty(); more;) {
        budget.tick();
        Mask fused = 0;
        for (const auto& [name, deal] : free) {
            left.draft[name] = deal == rightOnly ? Subgraphs::noNode : parent_[name];
            right.draft[name] = deal == leftOnly ? Subgraphs::noNode : parent_[name];
            fused |= deal == both ? jointAt(parent_[name]) : 0;
        }
        if (fused == shared) {
            take(left.draft, right.draft);
        }
        more = std::ranges::any_of(free, [](auto& entry) {
            entry.second = static_cast<Deal>((entry.second + 1) % 3);
            return entry.second != both;
        });
    }
}

} // namespace chartwright
