#include "tests/engine/support/oracle.h"

#include "engine/core/text/unicode.h"
#include "tests/engine/support/helpers.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace chartwright {
namespace {

constexpr double tooMany = 1e15;

struct Tally {
    double count = 0;
    double weight = 0;
    std::vector<double> best;

    static Tally single(double logWeight) { return {1, std::exp(logWeight), {logWeight}}; }

    void addProduct(const Tally& a, const Tally& b) {
        if (a.count == 0 || b.count == 0) {
            return;
        }
        count = std::min(tooMany, count + a.count * b.count);
        weight += a.weight * b.weight;
        for (const double x : a.best) {
            for (const double y : b.best) {
                best.push_back(x + y);
            }
        }
        std::ranges::sort(best, std::greater());
        best.resize(std::min(best.size(), everything.nbest));
    }
};

using Matrix = std::vector<std::vector<Tally>>;

Matrix zeros(std::size_t size) {
    return Matrix(size, std::vector<Tally>(size));
}

Matrix diagonal(std::size_t size, double logWeight) {
    Matrix matrix = zeros(size);
    for (std::size_t i = 0; i < size; ++i) {
        matrix[i][i] = Tally::single(logWeight);
    }
    return matrix;
}

void addProduct(Matrix& sum, const Matrix& a, const Matrix& b) {
    for (std::size_t i = 0; i < a.size(); ++i) {
        for (std::size_t j = 0; j < a.size(); ++j) {
            for (std::size_t k = 0; k < a.size(); ++k) {
                sum[i][k].addProduct(a[i][j], b[j][k]);
            }
        }
    }
}

/// The sum of all powers of the matrix of the empty arcs.
Matrix emptyPaths(const Lattice& lattice) {
    const std::size_t size = lattice.vertexCount();
    Matrix arcs = zeros(size);
    for (const Lattice::Arc& arc : lattice.arcs()) {
        if (arc.word == Lattice::noWord) {
            arcs[arc.from][arc.to].addProduct(Tally::single(arc.logWeight), Tally::single(0));
        }
    }
    Matrix paths = diagonal(size, 0);
    Matrix shortPaths = paths;
    for (std::size_t length = 1; lattice.hasEmptyArcs() && length <= 250; ++length) {
        Matrix longer = diagonal(size, 0);
        addProduct(longer, paths, arcs);
        paths = std::move(longer);
        shortPaths = length <= size ? paths : shortPaths;
    }
    for (std::size_t i = 0; i < size; ++i) {
        for (std::size_t j = 0; j < size; ++j) {
            paths[i][j].count = paths[i][j].count > shortPaths[i][j].count ? tooMany : paths[i][j].count;
        }
    }
    return paths;
}

/// From the trees up to one height, those up to the next.
IdVector<SymbolId, Matrix> grow(const Cfg& grammar, const IdVector<SymbolId, Matrix>& words,
                                const IdVector<SymbolId, Matrix>& trees) {
    const std::size_t size = words[grammar.start()].size();
    auto taller = words;
    for (const RuleId id : grammar.rules()) {
        const CfgRule& rule = grammar.rule(id);
        Matrix product = diagonal(size, 0);
        for (const SymbolId symbol : rule.rhs) {
            Matrix longer = zeros(size);
            addProduct(longer, product, trees[symbol]);
            product = std::move(longer);
        }
        addProduct(taller[rule.lhs], product, diagonal(size, rule.weight.log));
    }
    return taller;
}

/// The log weight of a tree by the grammar's rules; NaN if it uses a rule that is not there.
double weigh(const Tree& tree, const Cfg& grammar) {
    const auto symbolOf = [&](const Tree::Node& node) {
        return node.isWord ? grammar.findWord(node.label) : grammar.findCategory(node.label);
    };
    double sum = 0;
    for (const Tree::Node& node : tree.nodes) {
        std::vector<SymbolId> rhs;
        rhs.reserve(node.children.size());
        for (const auto child : node.children) {
            rhs.push_back(symbolOf(tree.nodes[child]));
        }
        double logWeight = node.isWord ? 0 : NAN;
        for (const RuleId id : grammar.rules()) {
            if (grammar.rule(id).lhs == symbolOf(node) && grammar.rule(id).rhs == rhs) {
                logWeight = grammar.rule(id).weight.log;
            }
        }
        sum += logWeight;
    }
    return sum;
}

std::string faultInTrees(const Result& result, const Cfg& grammar, const std::string& sentence) {
    std::set<std::string> seen;
    for (const ScoredTree& entry : result.nbest) {
        std::vector<std::string> words;
        for (const Tree::Node& node : entry.tree.nodes) {
            if (node.isWord) {
                words.push_back(node.label);
            }
        }
        if (words != splitAtSpaces(sentence) || !near(weigh(entry.tree, grammar), entry.logScore) ||
            !seen.insert(entry.tree.bracketed()).second) {
            return "a wrong or repeated tree: " + entry.tree.bracketed();
        }
    }
    return {};
}

} // namespace

Truth bruteForce(const Cfg& grammar, const Lattice& lattice) {
    const std::size_t size = lattice.vertexCount();
    IdVector<SymbolId, Matrix> words(grammar.symbolCount(), zeros(size));
    // The parsers take empty arcs as a part of the word after them; here they go with the word before.
    const Matrix empty = emptyPaths(lattice);
    for (const Lattice::Arc& arc : lattice.arcs()) {
        for (const SymbolId word : grammar.symbols()) {
            const bool matches = arc.word == Lattice::anyWord ||
                                 (arc.word != Lattice::noWord && grammar.name(word) == lattice.wordOf(arc));
            for (std::size_t to = 0; matches && grammar.isWord(word) && to < size; ++to) {
                words[word][arc.from][to].addProduct(Tally::single(arc.logWeight), empty[arc.to][to]);
            }
        }
    }
    // A tree taller than the number of edges repeats one. If there is such a tree, there is one at most twice
    // as tall, and so there are infinitely many just if the count still grows between these two heights.
    const std::size_t edges = 3 * size * size + 1;
    auto trees = words;
    Tally total;
    double countOfShortTrees = 0;
    for (std::size_t height = 1; height <= 2 * edges + 60; ++height) {
        trees = grow(grammar, words, trees);
        total = {};
        Matrix parses = zeros(size);
        addProduct(parses, empty, trees[grammar.start()]);
        for (const Lattice::Final& final : lattice.finals()) {
            total.addProduct(parses[Lattice::start][final.vertex], Tally::single(final.logWeight));
        }
        countOfShortTrees = height <= edges ? total.count : countOfShortTrees;
    }
    const bool infinite = total.count == tooMany || total.count > countOfShortTrees;
    return {infinite ? "inf" : std::to_string(static_cast<std::uint64_t>(total.count)), total.weight,
            total.best};
}

std::string disagreement(const Truth& truth, const Result& result, const Cfg& grammar, const Input& input) {
    if (!result.error.empty()) {
        return result.error;
    }
    if (result.derivations != truth.derivations || result.accepted != !truth.best.empty()) {
        return result.derivations.value_or("no") + " derivations, not " + truth.derivations;
    }
    if (result.accepted && !near(*result.insideLogWeight, std::log(truth.inside), 1e-7)) {
        return "inside " + formatNumber(std::exp(*result.insideLogWeight)) + ", not " +
               formatNumber(truth.inside);
    }
    if (!std::ranges::equal(
            result.nbest, truth.best, [](double a, double b) { return near(a, b); }, &ScoredTree::logScore)) {
        return "wrong n-best scores";
    }
    return input.lattice ? "" : faultInTrees(result, grammar, input.text);
}

} // namespace chartwright
