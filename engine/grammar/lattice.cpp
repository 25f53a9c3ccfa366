#include "engine/grammar/lattice.h"

#include "engine/core/components.h"

namespace chartwright {

Lattice Lattice::sentence(std::span<const std::string> words) {
    Lattice lattice;
    Vertex at = 0;
    for (const std::string& word : words) {
        lattice.addArc(at, at + 1, word);
        ++at;
    }
    lattice.addFinal(at);
    return lattice;
}

void Lattice::addArc(Vertex from, Vertex to, std::string_view word, double logWeight) {
    arcs_.push_back({from, to, words_.intern(word), logWeight});
    vertexCount_ = std::max({vertexCount_, from + 1, to + 1});
}

void Lattice::addFinal(Vertex vertex, double logWeight) {
    finals_.push_back({vertex, logWeight});
    vertexCount_ = std::max(vertexCount_, vertex + 1);
}

bool Lattice::isSentence() const {
    Vertex at = 0;
    for (const Arc& arc : arcs_) {
        if (arc.from != at || arc.to != at + 1) {
            return false;
        }
        ++at;
    }
    return finals_.size() == 1 && finals_[0].vertex == at;
}

std::vector<std::uint32_t> Lattice::leftToRightRanks() const {
    enum class Node : std::uint32_t {};
    const Groups<Node, Node> before(vertexCount_, [&](auto add) {
        for (const Arc& arc : arcs_) {
            add(Node{arc.to}, Node{arc.from});
        }
    });
    const Components<Node> components(vertexCount_, idRange<Node>(0, vertexCount_),
                                      [&](Node node, std::vector<Node>& out) {
                                          out.insert(out.end(), before[node].begin(), before[node].end());
                                      });
    std::vector<std::uint32_t> ranks(vertexCount_);
    for (Vertex vertex = 0; vertex < vertexCount_; ++vertex) {
        ranks[vertex] = components.componentOf(Node{vertex});
    }
    return ranks;
}

} // namespace chartwright
