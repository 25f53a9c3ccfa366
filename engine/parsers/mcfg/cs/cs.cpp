// The algorithm cs. Its pipeline is in cs_run.h.
#include "engine/parsers/mcfg/cs/cs_run.h"

namespace chartwright {
namespace {

Pseudocode csCode(const Options& /*options*/) {
    return {{0, "read the words", {&mcfg::wordIntroduction}},
            {0, "keep the rules that these words can use", {&cs::usefulRules}},
            {0, "intersect their bracket automaton with the input", {&cs::intersect}},
            {0, "find the best Dyck word of each component over each span", {&cs::dyckWord}},
            {0, "while more parses are wanted:"},
            {1, "take the next best Dyck word of the whole input", {&cs::extractCandidate}},
            {1, "keep it if the components of each constituent use one rule", {&cs::checkConsistency}},
            {0,
             "if there are too many, search the rest over tuples of spans",
             {&cs::exactSearch, &mcfg::finish, &mcfg::compose, &mcfg::widen}},
            {0, "if none is consistent, mend the best on request", {&cs::fallback}}};
}

} // namespace

Algorithm csAlgorithm() {
    return {
        .name = "cs",
        .title = "Chomsky-Schützenberger",
        .summary =
            "Ruprecht and Denkinger's n-best parser: list Dyck words by weight, and keep the consistent ones",
        .formalisms = {Formalism::mcfg, Formalism::contextFree},
        .options = {beamOption, candidatesOption, fallbackOption, scoreOption, startOption},
        .views = {"brackets", "chart", "table", "forest", "tree", "lattice", "step", "inspector"},
        .inferences =
            {{&mcfg::wordIntroduction, {}, "w[i,j]", "the input has w from i to j"},
             {&cs::usefulRules, {"G", "w"}, "G′", "the rules of G′ can be part of a parse of w"},
             {&cs::intersect, {"G′", "w"}, "automaton", "it reads the bracket words whose words are w"},
             {&cs::dyckWord, {"B¹[i,j]", "C²[j,k]"}, "A¹[i,k]", "a rule of A has the component x₁ y₂"},
             {&cs::extractCandidate, {"S¹[0,n]"}, "candidate", "it is the next best"},
             {&cs::checkConsistency, {"candidate"}, "S[0,n]", "each cluster has one rule"},
             {&cs::fallback, {"candidate 1"}, "S[0,n]", "no candidate is consistent"}},
        .pseudocode = csCode,
        .makeParser = [](const std::shared_ptr<const Grammar>& grammar, const Options& options) {
            return std::make_shared<McfgParser<CsSetup, CsRun>>(std::make_shared<CsSetup>(grammar, options));
        }};
}

} // namespace chartwright
