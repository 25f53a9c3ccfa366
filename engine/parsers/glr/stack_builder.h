// Pushes items on the graph-structured stack, and remembers which of them a node has missed by coming late.
#pragma once

#include "engine/parsers/chart/edge_run.h"
#include "engine/parsers/glr/stack.h"

#include <deque>

namespace chartwright {

class StackBuilder {
public:
    /// All three must outlive it.
    StackBuilder(const EdgeRun& run, Stack& stack, LrAutomaton& automaton, std::size_t trieStates)
        : run_(&run), stack_(&stack), automaton_(&automaton), pushedAt_(run.lattice().vertexCount()),
          lastPushOfTrieState_(trieStates) {}

    /// True if the node is new.
    bool addNode(LrState state, Vertex at) {
        if (!stack_->addNode({state, at, now()}).second) {
            return false;
        }
        missed_.insert(missed_.end(), pushedAt_[at].begin(), pushedAt_[at].end());
        pushedAt_[at].clear();
        return true;
    }

    /// Pushes the item on the nodes at its start, from the `firstNode` on. It calls `onNewNode` with the
    /// state of each node that this makes, and `onLink` once with each trie state in the kernels above the
    /// item.
    template <class OnNewNode, class OnLink>
    void push(ItemId item, std::uint32_t firstNode, OnNewNode onNewNode, OnLink onLink) {
        const Edge pushed = run_->edge(item);
        const auto nodes = stack_->nodesAt(pushed.start);
        const Stack::Push record{item, firstNode, static_cast<std::uint32_t>(nodes.size()), now()};
        const std::size_t number = stack_->pushes().size() + 1;
        std::size_t links = 0;
        targets_.clear();
        for (const StackNodeId lower : nodes.subspan(firstNode)) {
            if (const LrState target = targetOf(lower, pushed); target != none<LrState>) {
                ++links;
                lastPushOfLrState_.resize(automaton_->stateCount());
                if (std::exchange(lastPushOfLrState_[target], number) != number) {
                    targets_.push_back(target);
                }
            }
        }
        stack_->addPush(record, links);
        pushedAt_[pushed.start].push_back(record);
        for (const LrState target : targets_) {
            if (addNode(target, pushed.end)) {
                onNewNode(target);
            }
            for (const StateId state : automaton_->kernel(target)) {
                if (std::exchange(lastPushOfTrieState_[state], number) != number) {
                    onLink(state);
                }
            }
        }
    }

    /// An earlier push whose item one of the nodes since, from its `last` on, can take. It must be pushed
    /// again.
    std::optional<Stack::Push> takeMissedPush() {
        while (!missed_.empty()) {
            Stack::Push earlier = missed_.front();
            missed_.pop_front();
            const Edge pushed = run_->edge(earlier.item);
            const auto nodes = stack_->nodesAt(pushed.start);
            if (std::ranges::any_of(nodes.subspan(earlier.last), [&](StackNodeId node) {
                    return targetOf(node, pushed) != none<LrState>;
                })) {
                return earlier;
            }
            earlier.last = static_cast<std::uint32_t>(nodes.size());
            pushedAt_[pushed.start].push_back(earlier);
        }
        return std::nullopt;
    }

    /// Frees what it remembers. Nothing may be pushed afterwards.
    void clear() { pushedAt_ = decltype(pushedAt_)(); }

private:
    StepNo now() const { return static_cast<StepNo>(run_->stepCount()); }
    LrState targetOf(StackNodeId node, const Edge& pushed) {
        return automaton_->go((*stack_)[node].state, symbolOf(pushed.label));
    }

    const EdgeRun* run_;
    Stack* stack_;
    LrAutomaton* automaton_;
    /// By vertex, the pushes that all its nodes so far have had, and that a new one must get too.
    std::vector<std::vector<Stack::Push>> pushedAt_;
    std::deque<Stack::Push> missed_;
    // With these, one push meets each state only once.
    std::vector<LrState> targets_;
    IdVector<LrState, std::size_t> lastPushOfLrState_;
    IdVector<StateId, std::size_t> lastPushOfTrieState_;
};

} // namespace chartwright
