// The algorithm mcfg-knuth. Its search is in tuple_search.h.
#include "engine/parsers/mcfg/exact/mcfg_run.h"

namespace chartwright {
namespace {

Pseudocode mcfgKnuthCode(const Options& /*options*/) {
    return {{0, "put the words on the agenda", {&mcfg::wordIntroduction}},
            {0, "while the agenda has items:"},
            {1, "finish the best one", {&mcfg::finish}},
            {1, "for each rule, with it and a finished partner:"},
            {2, "if the spans to be joined are neighbours, discover the result", {&mcfg::compose}}};
}

} // namespace

Algorithm mcfgKnuthAlgorithm() {
    return {
        .name = "mcfg-knuth",
        .title = "Best-first MCFG (Knuth)",
        .summary = "Exact, best-first deduction over tuples of spans",
        .formalisms = {Formalism::mcfg, Formalism::contextFree},
        .options = {outsideGuideOption, scoreOption, startOption},
        .views = {"chart", "table", "hypergraph", "forest", "tree", "lattice", "step", "agenda", "inspector"},
        .inferences = {{&mcfg::wordIntroduction, {}, "w[i,j]", "the input has w from i to j"},
                       {&mcfg::finish, {"X[s₁; …]"}, "X[s₁; …]", "it is the best on the agenda"},
                       {&mcfg::compose,
                        {"B[s₁; …]", "C[t₁; …]"},
                        "A[f(s₁, …, t₁, …)]",
                        "A → f(B, C), and the spans that f joins are neighbours"}},
        .pseudocode = mcfgKnuthCode,
        .makeParser = [](const std::shared_ptr<const Grammar>& grammar, const Options& options) {
            return std::make_shared<McfgParser<McfgSetup, McfgRun>>(
                std::make_shared<McfgSetup>(grammar, options, options[outsideGuideOption]));
        }};
}

} // namespace chartwright
