#include "engine/parsers/dense/dense_run.h"

#include "engine/core/semiring.h"
#include "engine/forest/nbest.h"
#include "engine/parsers/dense/dense_passes.h"

#include <algorithm>

namespace chartwright {
namespace {

auto placeOfReading(const Reading& word) {
    return std::tuple(word.word, word.from, word.to);
}

template <class Chart>
Chart fitting(std::optional<Chart> chart) {
    if (!chart) {
        throw LimitReached("the chart is too large for --algorithm auto; try --algorithm knuth");
    }
    return std::move(*chart);
}

} // namespace

std::shared_ptr<const DenseSetup> DenseSetup::make(const CfgTask& task) {
    const Cfg& cfg = *task.grammar;
    std::vector<FactoredRules::Rule> rules;
    rules.reserve(cfg.ruleCount());
    for (const RuleId id : cfg.rules()) {
        rules.push_back({cfg.rule(id).lhs, cfg.rule(id).rhs, task.ruleWeight(id)});
        if (rules.back().rhs.empty() || !suitsDenseChart(rules.back().logWeight)) {
            return nullptr;
        }
    }
    auto setup = std::make_shared<DenseSetup>(DenseSetup{task, {cfg.symbolCount(), rules}});
    setup->innerNodes =
        setup->rules.nodeCount() - static_cast<std::size_t>(std::ranges::count_if(
                                       cfg.symbols(), [&](SymbolId symbol) { return cfg.isWord(symbol); }));
    setup->hasOnlyNormalWeights =
        std::ranges::all_of(rules, [](const FactoredRules::Rule& rule) { return rule.logWeight > -700; });
    return setup;
}

bool DenseSetup::takes(const Lattice& lattice) const {
    const bool hasWildcard = std::ranges::count(lattice.arcs(), Lattice::anyWord, &Lattice::Arc::word) > 0;
    const std::size_t nodes = hasWildcard ? rules.nodeCount() : innerNodes + lattice.words().size();
    return suitsDenseChart(lattice) && ExactChart::surelyFits(nodes, lattice.vertexCount() - 1);
}

/// Walks down from the roots, and writes the items and the ways that it keeps into the run.
template <class Chart>
class DenseRun::Extraction {
public:
    /// One way to an item, and its score in the chart.
    struct Way {
        const FactoredRules::Way* rule;
        Vertex split;
        double logScore;
    };

    Extraction(DenseRun& run, const Chart& inside) : run_(run), inside_(inside) {}

    /// `choose(edge, ways)` removes the ways that are not wanted. Gives up, and returns false, once there are
    /// too many arcs.
    template <class Choose>
    bool extract(std::size_t mostArcs, Choose choose) {
        for (const Reading& root : run_.roots_) {
            if (inside_.at(root.word, root.from, root.to) != Chart::nothing) {
                graph_.addGoal({itemFor(root.word, root.from, root.to), root.logWeight});
            }
        }
        for (std::size_t next = 0; next < found_.size() && graph_.arcCount() <= mostArcs; ++next) {
            run_.budget().tick(graph_.itemCount(), graph_.arcCount());
            const auto item = idAt<ItemId>(next);
            const Reading edge = found_[item];
            for (const Reading& word :
                 std::ranges::equal_range(run_.words_, placeOfReading(edge), {}, placeOfReading)) {
                graph_.addArc(item, {}, word.logWeight);
            }
            listWays(edge);
            choose(edge, ways_);
            for (const Way& way : ways_) {
                const bool isUnary = way.rule->right == none<SymbolId>;
                const std::array tails{itemFor(way.rule->left, edge.from, way.split),
                                       isUnary ? none<ItemId> : itemFor(way.rule->right, way.split, edge.to)};
                graph_.addArc(item, std::span(tails).first(isUnary ? 1 : 2), way.rule->logWeight,
                              way.rule->rule);
            }
        }
        return graph_.arcCount() <= mostArcs;
    }

    const Hypergraph& graph() const { return graph_; }

    void keep() && {
        for (const Reading& edge : found_) {
            run_.addEdge({run_.setup_->rules.isPrefix(edge.word) ? active(edge.word) : passive(edge.word),
                          edge.from, edge.to});
        }
        run_.record().graph = std::move(graph_);
    }

private:
    ItemId itemFor(SymbolId node, Vertex from, Vertex to) {
        const auto [entry, isNew] =
            items_.try_emplace(pairKey(indexOf(node), from * (inside_.length() + 1) + to));
        if (isNew) {
            entry->second = graph_.addItem();
            found_.add({node, from, to});
        }
        return entry->second;
    }

    void listWays(const Reading& edge) {
        ways_.clear();
        const Vertex length = edge.to - edge.from;
        for (const FactoredRules::Way& rule : run_.setup_->rules.waysTo(edge.word)) {
            const auto consider = [&](Vertex split, double right) {
                if (const double logScore = inside_.at(rule.left, edge.from, split) + right;
                    logScore > -infinity) {
                    ways_.push_back({&rule, split, logScore + rule.logWeight});
                }
            };
            if (rule.right == none<SymbolId>) {
                consider(edge.to, 0);
                continue;
            }
            const Splits splits(inside_[rule.left], inside_[rule.right], length);
            for (std::uint32_t k = splits.first; k <= splits.last; ++k) {
                consider(edge.from + k, inside_.at(rule.right, edge.from + k, edge.to));
            }
        }
    }

    DenseRun& run_;
    const Chart& inside_;
    Hypergraph graph_;
    IdVector<ItemId, Reading> found_;
    boost::unordered_flat_map<std::uint64_t, ItemId> items_;
    std::vector<Way> ways_;
};

DenseRun::DenseRun(std::shared_ptr<const DenseSetup> setup, Lattice lattice, const Request& request)
    : EdgeRun(*setup, std::move(lattice)), setup_(std::move(setup)), request_(request) {}

bool DenseRun::advance(std::size_t steps) {
    if (steps > 0 && std::exchange(record().steps, 1) == 0) {
        parse();
    }
    return stepCount() == 0;
}

void DenseRun::parse() {
    words_ = readings();
    std::ranges::stable_sort(words_, {}, placeOfReading);
    const BestChart inside =
        fitting(bestInside(setup_->rules, words_, lattice().vertexCount() - 1, budget()));
    double best = -infinity;
    for (const Lattice::Final& final : lattice().finals()) {
        roots_.push_back(
            {setup_->goal, Lattice::start, final.vertex, latticeWeightOf(final.logWeight, scoring())});
        best =
            std::max(best, inside.at(setup_->goal, Lattice::start, final.vertex) + roots_.back().logWeight);
    }
    if (best == -infinity) {
        return;
    }
    if (request_.count || (request_.inside && !sumUp(best))) {
        Extraction all(*this, inside);
        all.extract(SIZE_MAX, [](const Reading&, auto&) {});
        std::move(all).keep();
    } else if (request_.nbest > 1) {
        findSeveral(inside, best);
    } else {
        findBest(inside, best);
    }
}

// The scale makes the best parse weigh about 1.
bool DenseRun::sumUp(double bestLogScore) {
    const Vertex length = lattice().vertexCount() - 1;
    const double logScale = -bestLogScore / length;
    const auto sums = setup_->hasOnlyNormalWeights
                          ? sumInside(setup_->rules, words_, length, logScale, budget())
                          : std::nullopt;
    if (!sums) {
        return false;
    }
    double total = -infinity;
    for (const Reading& root : roots_) {
        total = logPlus(total, std::log(sums->at(root.word, root.from, root.to)) - logScale * root.to +
                                   root.logWeight);
    }
    ownTotals().insideLogWeight = total;
    return true;
}

// Whatever is within rounding of an item's score might be its best way. Ties can be so many that keeping them
// all would cost more than the chart. Then one will do, chosen where rounding is too small to matter.
void DenseRun::findBest(const BestChart& inside, double bestLogScore) {
    const auto extract = [&](const auto& chart, bool keepsTies, std::size_t mostArcs) {
        const double rounding = chart.roundingOf(bestLogScore);
        Extraction extraction(*this, chart);
        const bool isDone = extraction.extract(mostArcs, [&](const Reading& edge, auto& ways) {
            const double least = chart.at(edge.word, edge.from, edge.to) - rounding;
            std::erase_if(ways, [&](const auto& way) { return way.logScore < least; });
            // Binary ways come first. Unary ones may lead round a cycle, so none of them can stand for the
            // rest.
            if (!keepsTies && !ways.empty() && ways.front().rule->right != none<SymbolId>) {
                ways.resize(1);
            }
        });
        if (isDone) {
            std::move(extraction).keep();
        }
        return isDone;
    };
    if (bestLogScore == 0) {
        extract(inside, false, SIZE_MAX);
    } else if (!extract(inside, true, 200 * std::size_t{inside.length()})) {
        extract(fitting(exactInside(setup_->rules, words_, inside.length(), budget())), false, SIZE_MAX);
    }
}

// A derivation above a floor has only ways whose best parse is above it. The floor sinks until enough are.
void DenseRun::findSeveral(const BestChart& inside, double bestLogScore) {
    const BestChart outside = bestOutside(setup_->rules, inside, roots_, budget());
    for (double floor = bestLogScore - 1;;) {
        const double least = floor - inside.roundingOf(floor);
        double bestLeftOut = -infinity;
        Extraction extraction(*this, inside);
        extraction.extract(SIZE_MAX, [&](const Reading& edge, auto& ways) {
            const double context = outside.at(edge.word, edge.from, edge.to);
            std::erase_if(ways, [&](const auto& way) {
                bestLeftOut = std::max(bestLeftOut,
                                       context + way.logScore < least ? context + way.logScore : -infinity);
                return context + way.logScore < least;
            });
        });
        const Forest forest(extraction.graph(), budget());
        const Best best(forest, budget());
        const auto last =
            forest.empty() ? std::nullopt : NBest(forest, best).at(request_.nbest - 1, budget());
        if (bestLeftOut == -infinity || (last && last->logScore >= floor)) {
            std::move(extraction).keep();
            return;
        }
        floor = last ? last->logScore : std::min(bestLeftOut, 1.5 * floor - 0.5 * bestLogScore);
    }
}

} // namespace chartwright
