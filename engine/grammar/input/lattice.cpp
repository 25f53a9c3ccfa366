#include "engine/grammar/input/lattice.h"

#include "engine/core/components.h"
#include "engine/core/errors.h"

#include <array>
#include <map>

namespace chartwright {
namespace {

constexpr std::string_view oneWordWildcard = "<?>";
constexpr std::string_view manyWordsWildcard = "<*>";

/// The components that the roots reach, going along the arcs or against them.
template <class Roots>
Components<VertexId> componentsOfLattice(const Lattice& lattice, const Roots& roots, bool forwards) {
    const Groups<VertexId, VertexId> next(lattice.vertexCount(), [&](auto add) {
        // The search takes the last successor first.
        for (const Lattice::Arc& arc : lattice.arcs() | std::views::reverse) {
            add(VertexId{forwards ? arc.from : arc.to}, VertexId{forwards ? arc.to : arc.from});
        }
    });
    return {lattice.vertexCount(), roots, [&](VertexId vertex, std::vector<VertexId>& out) {
                out.insert(out.end(), next[vertex].begin(), next[vertex].end());
            }};
}

} // namespace

Lattice Lattice::sentence(std::span<const std::string> words) {
    Lattice lattice;
    Vertex at = 0;
    for (const std::string& word : words) {
        if (word != manyWordsWildcard) {
            lattice.addArc(at, at + 1, word);
            ++at;
        } else if (lattice.arcs_.empty() || lattice.arcs_.back().from != at) {
            lattice.addArc(at, at, oneWordWildcard);
        }
    }
    lattice.addFinal(at);
    return lattice;
}

// The trie of the sentences has no cycles, so one pass from its leaves finds the equivalent states.
Lattice Lattice::merged(std::span<const std::vector<std::string>> sentences) {
    using State = std::pair<bool, std::map<std::string_view, Vertex>>; // whether it is final; its arcs
    std::vector<State> trie(1);
    for (const auto& words : sentences) {
        Vertex at = 0;
        for (const std::string& word : words) {
            if (word == manyWordsWildcard) {
                throw Error("sentences with <*> cannot be merged");
            }
            at = trie[at].second.try_emplace(word, static_cast<Vertex>(trie.size())).first->second;
            if (at == trie.size()) {
                trie.emplace_back();
            }
        }
        trie[at].first = true;
    }
    std::map<State, Vertex> classes;
    std::vector<Vertex> classOf(trie.size());
    for (std::size_t i = trie.size(); i-- > 0;) {
        for (auto& [word, target] : trie[i].second) {
            target = classOf[target];
        }
        classOf[i] =
            classes.try_emplace(std::move(trie[i]), static_cast<Vertex>(classes.size())).first->second;
    }
    // The root's class was made last, and every class after those that it leads to.
    const Vertex last = classOf[0];
    Lattice lattice;
    for (const auto& [state, number] : classes) {
        for (const auto& [word, target] : state.second) {
            lattice.addArc(last - number, last - target, word);
        }
        if (state.first) {
            lattice.addFinal(last - number);
        }
    }
    return lattice.inOrderFrom(start);
}

void Lattice::add(const Arc& arc) {
    arcs_.push_back(arc);
    vertexCount_ = std::max({vertexCount_, arc.from + 1, arc.to + 1});
}

void Lattice::addArc(Vertex from, Vertex to, std::string_view word, double logWeight) {
    add({from, to, word == oneWordWildcard ? anyWord : words_.intern(word), logWeight});
}

void Lattice::addEmptyArc(Vertex from, Vertex to, double logWeight) {
    add({from, to, noWord, logWeight});
}

void Lattice::addFinal(Vertex vertex, double logWeight) {
    finals_.push_back({vertex, logWeight});
    vertexCount_ = std::max(vertexCount_, vertex + 1);
}

Lattice Lattice::inOrderFrom(Vertex first, std::span<const std::string> names) const {
    Lattice result;
    if (first >= vertexCount_) {
        return result;
    }
    const auto reached = componentsOfLattice(*this, std::array{VertexId{first}}, true);
    const auto ranks = leftToRightRanks();
    std::vector<VertexId> order(reached.nodes().begin(), reached.nodes().end());
    std::ranges::sort(order, {}, [&](VertexId vertex) {
        return std::tuple(indexOf(vertex) != first, ranks[indexOf(vertex)], vertex);
    });
    std::vector<Vertex> numbers(vertexCount_);
    for (Vertex number = 0; number < order.size(); ++number) {
        numbers[indexOf(order[number])] = number;
        if (!names.empty()) {
            result.names_.push_back(names[indexOf(order[number])]);
        }
    }
    for (const Arc& arc : arcs_) {
        if (reached.reaches(VertexId{arc.from})) {
            const bool isSpecial = arc.word == noWord || arc.word == anyWord;
            result.add({numbers[arc.from], numbers[arc.to],
                        isSpecial ? arc.word : result.words_.intern(wordOf(arc)), arc.logWeight});
        }
    }
    std::ranges::stable_sort(result.arcs_, {}, &Arc::from);
    for (const Final& final : finals_) {
        if (reached.reaches(VertexId{final.vertex})) {
            result.addFinal(numbers[final.vertex], final.logWeight);
        }
    }
    return result;
}

const std::string& Lattice::wordOf(const Arc& arc) const {
    static const std::string empty = "ε";
    static const std::string wildcard(oneWordWildcard);
    if (arc.word == noWord) {
        return empty;
    }
    return arc.word == anyWord ? wildcard : words_.name(arc.word);
}

std::string Lattice::nameOf(Vertex vertex) const {
    return vertex < names_.size() ? names_[vertex] : std::to_string(vertex);
}

bool Lattice::isSentence() const {
    Vertex at = 0;
    for (const Arc& arc : arcs_) {
        if (arc.from != at || arc.to != at + 1 || arc.word == noWord || arc.word == anyWord) {
            return false;
        }
        ++at;
    }
    return finals_.size() == 1 && finals_[0].vertex == at;
}

bool Lattice::hasEmptyArcs() const {
    return std::ranges::find(arcs_, noWord, &Arc::word) != arcs_.end();
}

std::vector<std::uint32_t> Lattice::leftToRightRanks() const {
    const auto components = componentsOfLattice(*this, idRange<VertexId>(0, vertexCount_), false);
    return vectorOf(idRange<VertexId>(0, vertexCount_),
                    [&](VertexId at) { return components.componentOf(at); });
}

} // namespace chartwright
