#include "engine/deduction/results/fragments.h"

#include <algorithm>
#include <map>

namespace chartwright {

std::vector<ItemId> fewestFragments(const Run& run) {
    const Vertex vertices = run.lattice().vertexCount();
    std::vector<std::map<Vertex, ItemId>> endingAt(vertices);
    for (const ItemId item : run.graph().items()) {
        const ItemKind kind = run.kindOf(item);
        if (kind != ItemKind::constituent && kind != ItemKind::word) {
            continue;
        }
        // A parser may name an item that derives nothing.
        if (run.trace().length() > 0 && !run.trace().scoreAt(item, never)) {
            continue;
        }
        if (const Spans spans = run.spansOf(item); spans.size() == 1 && spans[0].start < spans[0].end) {
            endingAt[spans[0].end][spans[0].start] = item;
        }
    }

    struct Way {
        std::size_t cost;
        Vertex from;
        ItemId item;
    };
    std::vector<Way> ways{{0, 0, none<ItemId>}};
    for (Vertex end = 1; end < vertices; ++end) {
        Way best{ways.back().cost + 2, end - 1, none<ItemId>};
        for (const auto& [start, item] : endingAt[end]) {
            if (ways[start].cost + 1 < best.cost) {
                best = {ways[start].cost + 1, start, item};
            }
        }
        ways.push_back(best);
    }
    std::vector<ItemId> fragments;
    for (Vertex at = vertices - 1; at > 0; at = ways[at].from) {
        if (ways[at].item != none<ItemId>) {
            fragments.push_back(ways[at].item);
        }
    }
    std::ranges::reverse(fragments);
    return fragments;
}

} // namespace chartwright
