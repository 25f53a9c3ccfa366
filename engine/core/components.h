// Strongly connected components (Tarjan 1972), without recursion.
#pragma once

#include "engine/core/ids.h"

#include <algorithm>

namespace chartwright {

/// The nodes that the roots reach, grouped so that each component comes after all those that it leads to.
template <Identifier Id>
class Components {
public:
    Components() = default;

    /// `successors(node, out)` appends the nodes that `node` leads to.
    template <class Roots, class Successors>
    Components(std::size_t nodeCount, const Roots& roots, Successors successors)
        : componentOf_(nodeCount, unreached) {
        struct Frame {
            Id node;
            std::size_t firstSuccessor;
            std::uint32_t low;
            bool loops;
        };
        IdVector<Id, std::uint32_t> depth(nodeCount, unreached); // place in `open`
        std::vector<Id> open;
        std::vector<Id> pending;
        std::vector<Frame> frames;
        const auto enter = [&](Id node) {
            depth[node] = static_cast<std::uint32_t>(open.size());
            open.push_back(node);
            frames.push_back({node, pending.size(), depth[node], false});
            successors(node, pending);
        };
        for (const Id root : roots) {
            if (depth[root] == unreached) {
                enter(root);
            }
            while (!frames.empty()) {
                Frame& frame = frames.back();
                if (pending.size() > frame.firstSuccessor) {
                    const Id next = takeLast(pending);
                    if (depth[next] == unreached) {
                        enter(next);
                    } else if (componentOf_[next] == unreached) {
                        frame.low = std::min(frame.low, depth[next]);
                        frame.loops = true;
                    }
                    continue;
                }
                const Frame done = frame;
                frames.pop_back();
                if (done.low == depth[done.node]) {
                    close(open, done.low, done.loops);
                } else {
                    frames.back().low = std::min(frames.back().low, done.low);
                }
            }
        }
    }

    std::size_t size() const { return cyclic_.size(); }
    std::span<const Id> operator[](std::size_t component) const {
        return {nodes_.data() + starts_[component], nodes_.data() + starts_[component + 1]};
    }
    /// True if it has several nodes, or one that leads to itself.
    bool isCyclic(std::size_t component) const { return cyclic_[component]; }
    bool anyCyclic() const { return std::ranges::find(cyclic_, true) != cyclic_.end(); }

    bool reaches(Id node) const { return componentOf_[node] != unreached; }
    std::uint32_t componentOf(Id node) const { return componentOf_[node]; }
    /// All reached nodes, component by component.
    std::span<const Id> nodes() const { return nodes_; }

private:
    static constexpr std::uint32_t unreached = UINT32_MAX;

    void close(std::vector<Id>& open, std::size_t first, bool loops) {
        for (std::size_t i = open.size(); i-- > first;) {
            componentOf_[open[i]] = static_cast<std::uint32_t>(size());
            nodes_.push_back(open[i]);
        }
        cyclic_.push_back(loops || open.size() - first > 1);
        starts_.push_back(static_cast<std::uint32_t>(nodes_.size()));
        open.resize(first);
    }

    IdVector<Id, std::uint32_t> componentOf_;
    std::vector<Id> nodes_;
    std::vector<std::uint32_t> starts_{0};
    std::vector<bool> cyclic_;
};

} // namespace chartwright
