#include "engine/parsers/registry.h"

#include "engine/parsers/chart/knuth/knuth.h"
#include "engine/parsers/dense/dense_parser.h"
#include "engine/parsers/irtg/intersection/irtg_parser.h"
#include "engine/parsers/mcfg/cs/cs_run.h"
#include "engine/parsers/unification/parsing/chart_machine.h"

#include <algorithm>

namespace chartwright {

#define ALGORITHM(function) Algorithm function();
#include "engine/parsers/algorithms.def"
#undef ALGORITHM

std::span<const Algorithm> algorithms() {
    static const std::vector<Algorithm> all{
#define ALGORITHM(function) function(),
#include "engine/parsers/algorithms.def"
#undef ALGORITHM
    };
    return all;
}

const Algorithm& algorithmNamed(const std::string& name) {
    std::vector<std::string> names{"auto"};
    for (const Algorithm& algorithm : algorithms()) {
        if (algorithm.name == name) {
            return algorithm;
        }
        if (std::ranges::count(names, algorithm.name) == 0) {
            names.push_back(algorithm.name);
        }
    }
    throw Error("there is no algorithm '" + name + "'; choose one of " + joined(names, ", "));
}

const Algorithm& algorithmNamed(const std::string& name, const Grammar& grammar) {
    for (const Algorithm& algorithm : algorithms()) {
        if (algorithm.name == name && algorithm.takes(grammar)) {
            return algorithm;
        }
    }
    return algorithmNamed(name);
}

const Algorithm& stepwiseAlgorithm(const Grammar& grammar) {
    return *std::ranges::find_if(algorithms(), [&](const Algorithm& each) { return each.takes(grammar); });
}

Choice fastestAlgorithm(const Grammar& grammar, const Options& given) {
    if (const auto* irtg = dynamic_cast<const Irtg*>(&grammar)) {
        return {&algorithmNamed(fastestIrtgAlgorithm(*irtg, given)), given};
    }
    if (grammar.formalism() == Formalism::unification) {
        Options options = Options().set(unification::lookaheadOption, true);
        options.update(given);
        return {&algorithmNamed(unification::fastestChartAlgorithm(grammar, given), grammar), options};
    }
    if (given.has(beamOption) || given.has(candidatesOption) || given[fallbackOption]) {
        return {&algorithmNamed("cs"), given};
    }
    if (grammar.formalism() == Formalism::mcfg) {
        Options options = Options().set(outsideGuideOption, true);
        options.update(given);
        return {&algorithmNamed("mcfg-knuth"), options};
    }
    if (denseAlgorithm().takes(grammar) && given.restrictedTo(denseAlgorithm().options) == given) {
        return {&denseAlgorithm(), given};
    }
    const Algorithm& algorithm = stepwiseAlgorithm(grammar);
    Options options =
        Options().set(knuthStrategyOption, KnuthStrategy::leftCorner).restrictedTo(algorithm.options);
    options.update(given);
    return {&algorithm, options};
}

} // namespace chartwright
