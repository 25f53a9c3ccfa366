#include "engine/deduction/results/best_path.h"

#include <algorithm>

namespace chartwright {

std::vector<std::size_t> pathOf(const Run& run, const Derivation& derivation) {
    const Lattice& lattice = run.lattice();
    const Groups<VertexId, std::size_t> leaving(lattice.vertexCount(), [&](auto add) {
        for (std::size_t arc = 0; arc < lattice.arcs().size(); ++arc) {
            add(VertexId{lattice.arcs()[arc].from}, arc);
        }
    });
    const auto take = [&](Span span, const std::optional<std::string>& word, std::vector<std::size_t>& path) {
        std::optional<std::size_t> best;
        for (const std::size_t index : leaving[VertexId{span.start}]) {
            const Lattice::Arc& arc = lattice.arcs()[index];
            const bool reads = arc.word == Lattice::noWord
                                   ? !word
                                   : word && (arc.word == Lattice::anyWord || lattice.wordOf(arc) == *word);
            if (arc.to == span.end && reads && (!best || arc.logWeight > lattice.arcs()[*best].logWeight)) {
                best = index;
            }
        }
        if (best) {
            path.push_back(*best);
        }
    };

    // An empty arc is a unary arc of the hypergraph: above a word, or above the root (see readings.h).
    std::vector<std::size_t> path;
    std::vector<std::size_t> finalEmptyArcs;
    bool isAboveRoot = true;
    for (const Derivation::Node& node : derivation.nodes) {
        const Spans spans = run.spansOf(node.item);
        const auto tails = run.graph().tails(node.arc);
        const Spans below = tails.size() == 1 ? run.spansOf(tails[0]) : Spans();
        isAboveRoot =
            isAboveRoot && run.kindOf(node.item) == ItemKind::partial && !spans.empty() && !below.empty();
        if (isAboveRoot) {
            take({below.back().end, spans.back().end}, std::nullopt, finalEmptyArcs);
        } else if (run.kindOf(node.item) == ItemKind::word && !spans.empty()) {
            const bool isEmptyArc = !below.empty();
            take({spans[0].start, isEmptyArc ? below[0].start : spans[0].end},
                 isEmptyArc ? std::nullopt : std::optional(run.labelOf(node.item).bareText()), path);
        }
    }
    path.insert(path.end(), finalEmptyArcs.rbegin(), finalEmptyArcs.rend());
    return path;
}

} // namespace chartwright
