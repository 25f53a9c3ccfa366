#include "engine/parsers/mcfg/cs/mcfg_algorithms.h"

#include "engine/parsers/mcfg/cs/cs_run.h"

namespace chartwright {
namespace {

template <class Setup, class SomeRun>
class McfgParser final : public Parser {
public:
    explicit McfgParser(std::shared_ptr<const Setup> setup) : setup_(std::move(setup)) {}

    std::unique_ptr<Run> start(const Input& input, Keep keep) const override {
        return std::make_unique<SomeRun>(setup_, input.toLattice(), keep, keep == Keep::best ? 1 : 0);
    }

    std::unique_ptr<Run> startFor(const Input& input, const Request& request) const override {
        if (request.nbest > 1 && !request.count && !request.inside) {
            return std::make_unique<SomeRun>(setup_, input.toLattice(), Keep::forest, request.nbest);
        }
        return Parser::startFor(input, request);
    }

private:
    std::shared_ptr<const Setup> setup_;
};

} // namespace

Algorithm csAlgorithm() {
    return {
        .name = "cs",
        .title = "Chomsky-Schützenberger",
        .summary =
            "Ruprecht and Denkinger's n-best parser: list Dyck words by weight, and keep the consistent ones",
        .formalisms = {Formalism::mcfg, Formalism::contextFree},
        .options = {{"beam", "Beam width", "Keep only so many components over each span; approximate",
                     OptionType::whole},
                    {"candidates", "Candidates", "Check only so many candidates; approximate",
                     OptionType::whole},
                    {"fallback", "Fallback",
                     "If no candidate is consistent, make a tree of the best; approximate", OptionType::flag,
                     "off"},
                    scoreOption,
                    startOption},
        .views = {"brackets", "chart", "table", "forest", "tree", "lattice", "step", "inspector"},
        .inferences =
            {{"word introduction", {}, "w[i,j]", "the input has w from i to j"},
             {"useful rules", {"G", "w"}, "G′", "the rules of G′ can be part of a parse of w"},
             {"intersect", {"G′", "w"}, "automaton", "it reads the bracket words whose words are w"},
             {"Dyck word", {"B¹[i,j]", "C²[j,k]"}, "A¹[i,k]", "a rule of A has the component x₁ y₂"},
             {"extract candidate", {"S¹[0,n]"}, "candidate", "it is the next best"},
             {"check consistency", {"candidate"}, "S[0,n]", "each cluster has one rule"},
             {"fallback", {"candidate 1"}, "S[0,n]", "no candidate is consistent"}},
        .makeParser = [](const std::shared_ptr<const Grammar>& grammar, const Options& options) {
            return std::make_shared<McfgParser<CsSetup, CsRun>>(std::make_shared<CsSetup>(grammar, options));
        }};
}

Algorithm mcfgKnuthAlgorithm() {
    return {
        .name = "mcfg-knuth",
        .title = "Best-first MCFG (Knuth)",
        .summary = "Exact, best-first deduction over tuples of spans",
        .formalisms = {Formalism::mcfg, Formalism::contextFree},
        .options = {{"guide",
                     "Guide",
                     "Take items by their own score, or by what the outside scores of the context-free "
                     "approximation promise (A*), leaving out those in no parse",
                     OptionType::choice,
                     "none",
                     {"none", "outside"}},
                    scoreOption,
                    startOption},
        .views = {"chart", "table", "hypergraph", "forest", "tree", "lattice", "step", "agenda", "inspector"},
        .inferences = {{"word introduction", {}, "w[i,j]", "the input has w from i to j"},
                       {"finish", {"X[s₁; …]"}, "X[s₁; …]", "it is the best on the agenda"},
                       {"compose",
                        {"B[s₁; …]", "C[t₁; …]"},
                        "A[f(s₁, …, t₁, …)]",
                        "A → f(B, C), and the spans that f joins are neighbours"}},
        .makeParser = [](const std::shared_ptr<const Grammar>& grammar, const Options& options) {
            return std::make_shared<McfgParser<McfgSetup, McfgRun>>(
                std::make_shared<McfgSetup>(grammar, options, options.text("guide") == "outside"));
        }};
}

} // namespace chartwright
