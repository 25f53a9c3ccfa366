#include "engine/parsers/irtg/algebras/word_algebra.h"

#include <numeric>

namespace chartwright {

Phrase WordAlgebra::describe(OperationId operation) const {
    const std::string* word = wordOf(operation);
    return word != nullptr ? Phrase(*word, Face::word) : Algebra::describe(operation);
}

WordDecomposition::WordDecomposition(const WordAlgebra& algebra, const Input& input)
    : algebra_(&algebra), lattice_(input.toLattice()), inOrder_(lattice_.vertexCount()),
      peers_(lattice_.vertexCount()), mayLoop_(lattice_.vertexCount()) {
    const SymbolTable& words = algebra.words();
    const auto allWords = [&] {
        return filtered(words.ids(), [&](SymbolId id) { return !words.name(id).empty(); });
    };
    const auto readings =
        readingsOf(lattice_, {[&](std::string_view word) { return words.find(word); }, allWords});
    readingsOfWord_ = Groups<SymbolId, Reading>(words.size(), [&](auto add) {
        for (const Reading& reading : readings) {
            add(reading.word, reading);
        }
    });
    finalEmptyArcs_ = finalEmptyArcsOf(lattice_);
    const auto ranks = lattice_.leftToRightRanks();
    const auto rankOf = [&](Vertex vertex) { return ranks[vertex]; };
    std::iota(inOrder_.begin(), inOrder_.end(), 0);
    std::ranges::stable_sort(inOrder_, {}, rankOf);
    for (const Vertex vertex : inOrder_) {
        const auto peers = std::ranges::equal_range(inOrder_, ranks[vertex], {}, rankOf);
        peers_[vertex] = {peers.begin() - inOrder_.begin(), peers.end() - inOrder_.begin()};
    }
    for (const Lattice::Arc& arc : lattice_.arcs()) {
        mayLoop_[arc.from] = mayLoop_[arc.from] || ranks[arc.from] == ranks[arc.to];
    }
}

void WordDecomposition::wordLeaves(OperationId constant, const LeafSink& take) const {
    if (const SymbolId word = algebra_->wordIdOf(constant); word != none<SymbolId>) {
        for (const Reading& reading : readingsOfWord_[word]) {
            take({partOf({reading.from, reading.to}), reading.logWeight,
                  reading.via ? partOf({*reading.via, reading.to}) : noPart});
        }
    }
}

std::span<const Vertex> WordDecomposition::between(Vertex from, Vertex to) const {
    const std::uint32_t first = peers_[from].first;
    return {inOrder_.data() + first, inOrder_.data() + std::max(first, peers_[to].second)};
}

void WordDecomposition::finals(Sort /*sort*/, const std::function<void(Part)>& take) {
    std::vector<bool> isFinal(lattice_.vertexCount());
    for (const Lattice::Final& final : lattice_.finals()) {
        isFinal[final.vertex] = true;
    }
    for (Vertex vertex = 0; vertex < lattice_.vertexCount(); ++vertex) {
        if (isFinal[vertex] || !finalEmptyArcs_[VertexId{vertex}].empty()) {
            take(partOf({Lattice::start, vertex}));
        }
    }
}

std::vector<double> WordDecomposition::finalWeights(Part part) const {
    std::vector<double> logWeights;
    if (const Spans spans = spansOf(part); spans.size() == 1 && spans[0].start == Lattice::start) {
        for (const Lattice::Final& final : lattice_.finals()) {
            if (final.vertex == spans[0].end) {
                logWeights.push_back(final.logWeight);
            }
        }
    }
    return logWeights;
}

std::vector<std::string> WordDecomposition::unknownWords() const {
    return unknownWordsOf(lattice_, [this](const std::string& word) { return algebra_->words().find(word); });
}

std::string WordDecomposition::describe(Part part) const {
    return nameOfSpans(lattice_, spansOf(part));
}

Value WordDecomposition::input() const {
    if (lattice_.isSentence()) {
        const auto nodeOf = [this](const Lattice::Arc& arc) { return Value::Node{lattice_.wordOf(arc)}; };
        return {.nodes = vectorOf(lattice_.arcs(), nodeOf)};
    }
    Value value{.shape = Value::Shape::graph};
    for (Vertex vertex = 0; vertex < lattice_.vertexCount(); ++vertex) {
        value.nodes.push_back({lattice_.nameOf(vertex)});
    }
    for (const Lattice::Arc& arc : lattice_.arcs()) {
        value.edges.push_back({arc.from, arc.to, lattice_.wordOf(arc)});
    }
    return value;
}

Cover WordDecomposition::coverOf(Part part) const {
    const bool isSentence = lattice_.isSentence();
    Cover cover;
    for (const Span span : spansOf(part)) {
        for (Vertex word = span.start; isSentence && word < span.end; ++word) {
            cover.nodes.push_back(word);
        }
        if (!isSentence) {
            cover.nodes.insert(cover.nodes.end(), {span.start, span.end});
        }
    }
    return cover;
}

} // namespace chartwright
