#include "engine/diagnosis/repairs/repairs.h"

#include "engine/core/text/unicode.h"
#include "engine/deduction/results/result.h"

#include <set>

namespace chartwright {
namespace {

/// So heavy that fewer edits always win, and the grammar's weights only break ties.
constexpr double editLogWeight = -10'000;

struct Edit {
    enum Kind { insertion, deletion, replacement };
    Kind kind;
    Vertex at;
    std::string word;
};

using Barred = std::set<std::pair<Edit::Kind, Vertex>>;

/// Deletions are arcs that skip words before the one that they read: empty arcs would multiply the others.
Lattice editLattice(const std::vector<std::string>& words, std::span<const std::string> vocabulary,
                    const Barred& barred) {
    constexpr Vertex longestDeletion = 3;
    const auto length = static_cast<Vertex>(words.size());
    Lattice lattice;
    for (Vertex at = 0; at <= length; ++at) {
        for (Vertex skipped = 0; skipped <= std::min(at, longestDeletion); ++skipped) {
            if (skipped > 0 && barred.contains({Edit::deletion, at - skipped})) {
                break;
            }
            at < length ? lattice.addArc(at - skipped, at + 1, words[at], skipped * editLogWeight)
                        : lattice.addFinal(at - skipped, skipped * editLogWeight);
        }
        const bool inserts = !barred.contains({Edit::insertion, at});
        const bool replaces = at < length && !barred.contains({Edit::replacement, at});
        for (const std::string& word : vocabulary) {
            if (inserts) {
                lattice.addArc(at, at, word, editLogWeight);
            }
            if (replaces && word != words[at]) {
                lattice.addArc(at, at + 1, word, editLogWeight);
            }
        }
    }
    return lattice;
}

std::vector<Edit> editsBetween(const std::vector<std::string>& from, const std::vector<std::string>& to) {
    std::vector cost(from.size() + 1, std::vector<std::size_t>(to.size() + 1));
    for (std::size_t i = 0; i <= from.size(); ++i) {
        for (std::size_t j = 0; j <= to.size(); ++j) {
            cost[i][j] = i == 0 || j == 0
                             ? i + j
                             : std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1,
                                         cost[i - 1][j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1)});
        }
    }
    std::vector<Edit> edits;
    for (std::size_t i = from.size(), j = to.size(); cost[i][j] > 0;) {
        if (j > 0 && cost[i][j] == cost[i][j - 1] + 1) {
            edits.push_back({Edit::insertion, static_cast<Vertex>(i), to[--j]});
        } else if (i > 0 && cost[i][j] == cost[i - 1][j] + 1) {
            edits.push_back({Edit::deletion, static_cast<Vertex>(--i), ""});
        } else if (from[--i] != to[--j]) {
            edits.push_back({Edit::replacement, static_cast<Vertex>(i), to[j]});
        }
    }
    std::ranges::reverse(edits);
    return edits;
}

Phrase describeEdit(const Edit& edit, const std::vector<std::string>& words) {
    const Phrase word(edit.word, Face::word);
    if (edit.at == words.size()) {
        return "add " + word + " at the end";
    }
    const Phrase old = describeWords(words, {edit.at, edit.at + 1});
    if (edit.kind == Edit::insertion) {
        return "insert " + word + " before " + old;
    }
    return edit.kind == Edit::deletion ? "delete " + old : "replace " + old + " by " + word;
}

std::vector<std::string> sentenceOf(const ScoredTree& parse, const std::string& side) {
    for (const NamedValue& value : parse.values) {
        if (value.name == side || side.empty()) {
            return splitAtSpaces(value.text.value_or(""));
        }
    }
    std::vector<std::string> words(
        static_cast<std::size_t>(std::ranges::count(parse.tree.nodes, true, &Tree::Node::isWord)));
    std::uint32_t next = 0;
    for (const Tree::Node& node : parse.tree.nodes) {
        if (node.isWord) {
            words[node.position.value_or(next++)] = node.label;
        }
    }
    return words;
}

} // namespace

std::vector<Repair> findRepairs(const Parser& parser, const std::vector<std::string>& words,
                                std::span<const std::string> vocabulary, const std::string& side,
                                std::size_t mostItems, const Budget& budget) {
    std::vector<Repair> repairs;
    Barred barred;
    // No search starts that needs more than is left, judging by the one before it.
    for (std::size_t needed = 6 * words.size() * vocabulary.size();
         needed < mostItems && repairs.size() < 3;) {
        const Result result = parse(parser, {"", editLattice(words, vocabulary, barred)}, {},
                                    budget.within({mostItems, 8 * mostItems}));
        const auto repaired = result.best ? sentenceOf(*result.best, side) : words;
        const auto edits = editsBetween(words, repaired);
        if (edits.empty() || (!repairs.empty() && edits.size() > repairs.front().edits) ||
            !barred.emplace(edits[0].kind, edits[0].at).second) {
            break;
        }
        const auto texts = vectorOf(edits, [&](const Edit& edit) { return describeEdit(edit, words); });
        const Span span{edits.front().at, edits.back().at + (edits.back().kind == Edit::insertion ? 0 : 1)};
        repairs.push_back({{.kind = "repair",
                            .text = "It parses if you " + listOf(texts, 4) + ".",
                            .span = span,
                            .repairedInput = joined(repaired, " ")},
                           edits.size(),
                           result.best->logScore - editLogWeight * static_cast<double>(edits.size())});
        needed = result.items;
        mostItems -= std::min(needed, mostItems);
    }
    return repairs;
}

} // namespace chartwright
