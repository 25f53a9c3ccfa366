#include "engine/deduction/results/result.h"

#include "engine/forest/counting.h"
#include "engine/forest/inside_outside.h"
#include "engine/forest/nbest.h"

namespace chartwright {
namespace {

void readForest(const Run& run, const Request& request, const Budget& budget, Result& result) {
    const Forest forest(run.graph(), budget);
    result.accepted = !forest.empty();
    result.approximation = run.approximation();
    result.answers = run.answersOf(forest, budget);
    const Totals& totals = run.totals();
    if (request.count) {
        result.derivations = totals.derivations ? *totals.derivations : countDerivations(forest, budget);
    }
    if (forest.empty()) {
        return;
    }
    if (request.inside) {
        result.insideLogWeight = totals.insideLogWeight ? *totals.insideLogWeight
                                                        : totalWeight(forest, inside(forest, budget)).log();
    }
    const Best best(forest, budget);
    if (!best.isDefined()) {
        result.noBestBecause = describeGainingCycle(run, best.gainingCycle());
        return;
    }
    NBest nbest(forest, best);
    for (std::size_t rank = 0; rank < std::max<std::size_t>(request.nbest, 1); ++rank) {
        const auto derivation = nbest.at(rank, budget);
        if (!derivation) {
            break;
        }
        ScoredTree scored{derivation->logScore, run.treeOf(*derivation)};
        scored.values = run.valuesOf(scored.tree);
        result.interpreted = result.interpreted || !scored.values.empty();
        if (rank == 0) {
            result.best = scored;
        }
        if (rank < request.nbest) {
            result.nbest.push_back(std::move(scored));
        }
    }
}

} // namespace

Result parse(const Parser& parser, const Input& input, const Request& request, const Budget& budget) {
    Result result;
    std::unique_ptr<Run> run;
    try {
        run = parser.startFor(input, request);
        result.scoring = run->scoring();
        result.weighted = run->isWeighted();
        result.interpreted = run->grammar().formalism() == Formalism::irtg;
        result.unknownWords = run->unknownWords();
        // A lattice may have other paths, but a sentence with an unknown word is not worth parsing.
        if (result.unknownWords.empty() || !run->lattice().isSentence()) {
            run->complete(budget);
        }
        readForest(*run, request, budget, result);
    } catch (const Cancelled&) {
        throw;
    } catch (const LimitReached& error) {
        result.error = error.what();
        result.limitReached = true;
    } catch (const Error& error) {
        result.error = error.what();
    } catch (const std::bad_alloc&) {
        result.error = outOfMemoryMessage();
        result.limitReached = true;
    }
    if (run) {
        result.items = run->graph().itemCount();
        result.steps = run->stepCount();
        result.counters = run->counters(never);
    }
    result.seconds = budget.seconds();
    return result;
}

std::string describeGainingCycle(const Run& run, std::span<const ItemId> cycle) {
    const auto shown =
        filtered(cycle, [&](ItemId item) { return run.kindOf(item) == ItemKind::constituent; });
    auto names = vectorOf(shown.empty() ? cycle.first(1) : shown,
                          [&](ItemId item) { return run.nameOf(item).text(); });
    names.push_back(names.front());
    return "there is no best parse: each trip round the cycle " + joined(names, " → ") + " raises the weight";
}

} // namespace chartwright
