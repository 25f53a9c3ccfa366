#include "engine/grammar/input/readings.h"

#include "engine/core/components.h"
#include "engine/core/errors.h"
#include "engine/core/scoring.h"

#include <boost/unordered/unordered_flat_set.hpp>

#include <queue>

namespace chartwright {
namespace {

constexpr std::size_t mostReadings = 20'000'000;

Groups<VertexId, Lattice::Arc> emptyArcsInto(const Lattice& lattice) {
    return {lattice.vertexCount(), [&](auto add) {
                for (const Lattice::Arc& arc : lattice.arcs()) {
                    if (arc.word == Lattice::noWord) {
                        add(VertexId{arc.to}, arc);
                    }
                }
            }};
}

void addReading(std::vector<Reading>& readings, const Reading& reading) {
    if (readings.size() == mostReadings) {
        throw LimitReached("the input's wildcards and empty arcs stand for more than " +
                           counted(mostReadings, "word"));
    }
    readings.push_back(reading);
}

/// For each word and end, Dijkstra's algorithm backwards along the empty arcs.
void addEmptyArcsBeforeWords(const Lattice& lattice, std::vector<Reading>& readings) {
    const auto into = emptyArcsInto(lattice);
    const auto keyOf = [](const Reading& reading) { return pairKey(reading.to, indexOf(reading.word)); };
    std::vector<Reading> direct = readings;
    std::ranges::stable_sort(direct, {}, keyOf);
    for (auto next = direct.begin(); next != direct.end();) {
        const Reading first = *next;
        std::priority_queue<std::pair<double, Vertex>> waiting;
        for (; next != direct.end() && keyOf(*next) == keyOf(first); ++next) {
            waiting.emplace(next->logWeight, next->from);
        }
        for (boost::unordered_flat_set<Vertex> done; !waiting.empty();) {
            const auto [logScore, via] = waiting.top();
            waiting.pop();
            if (!done.insert(via).second) {
                continue;
            }
            for (const Lattice::Arc& arc : into[VertexId{via}]) {
                addReading(readings, {first.word, arc.from, first.to, arc.logWeight, via});
                waiting.emplace(logScore + arc.logWeight, arc.from);
            }
        }
    }
}

} // namespace

std::vector<Reading> readingsOf(const Lattice& lattice, const Vocabulary& vocabulary) {
    std::vector<Reading> readings;
    std::optional<std::vector<SymbolId>> all;
    for (const Lattice::Arc& arc : lattice.arcs()) {
        if (arc.word == Lattice::anyWord) {
            if (!all) {
                all = vocabulary.all();
            }
            for (const SymbolId word : *all) {
                addReading(readings, {word, arc.from, arc.to, arc.logWeight});
            }
        } else if (arc.word != Lattice::noWord) {
            if (const SymbolId word = vocabulary.find(lattice.wordOf(arc)); word != none<SymbolId>) {
                addReading(readings, {word, arc.from, arc.to, arc.logWeight});
            }
        }
    }
    if (lattice.hasEmptyArcs()) {
        addEmptyArcsBeforeWords(lattice, readings);
    }
    return readings;
}

std::vector<std::string> unknownWordsOf(const Lattice& lattice,
                                        const std::function<SymbolId(const std::string&)>& find) {
    const SymbolTable& words = lattice.words();
    const auto isUnknown = [&](SymbolId word) { return find(words.name(word)) == none<SymbolId>; };
    return vectorOf(filtered(words.ids(), isUnknown), [&](SymbolId word) { return words.name(word); });
}

Groups<VertexId, Lattice::Arc> finalEmptyArcsOf(const Lattice& lattice) {
    const auto into = emptyArcsInto(lattice);
    const auto finals =
        vectorOf(lattice.finals(), [&](const Lattice::Final& final) { return VertexId{final.vertex}; });
    const Components<VertexId> ending(lattice.vertexCount(), finals,
                                      [&](VertexId vertex, std::vector<VertexId>& out) {
                                          for (const Lattice::Arc& arc : into[vertex]) {
                                              out.push_back(VertexId{arc.from});
                                          }
                                      });
    return {lattice.vertexCount(), [&](auto add) {
                for (const Lattice::Arc& arc : lattice.arcs()) {
                    if (arc.word == Lattice::noWord && ending.reaches(VertexId{arc.to})) {
                        add(VertexId{arc.from}, arc);
                    }
                }
            }};
}

} // namespace chartwright
