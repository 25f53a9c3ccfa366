// Chomsky-Schützenberger n-best parsing: the lower pipeline in Figure 2 of Ruprecht and Denkinger 2019.
//
// Where we depart from the paper:
// - Any MCFG without copying is taken, not only the ε-free and simple ones.
// - Candidates can be infinitely many, with no parse among them. So unless --candidates limits them, only so
//   many are listed, and the exact search then finds the parses among the rest. That makes the parser end
//   on every input, and lets it count.
#pragma once

#include "engine/parsers/mcfg/cs/candidates.h"
#include "engine/parsers/mcfg/exact/mcfg_run.h"

namespace chartwright {

namespace cs {
inline const Inference usefulRules{"useful rules"};
inline const Inference intersect{"intersect"};
inline const Inference dyckWord{"Dyck word"};
inline const Inference extractCandidate{"extract candidate"};
inline const Inference checkConsistency{"check consistency"};
inline const Inference exactSearch{"exact search"};
inline const Inference fallback{"fallback"};
} // namespace cs

inline const WholeOption beamOption{"beam", "Beam width",
                                    "Keep only so many components over each span; approximate"};
inline const WholeOption candidatesOption{"candidates", "Candidates",
                                          "Check only so many candidates; approximate"};
inline const FlagOption fallbackOption{"fallback", "Fallback",
                                       "If no candidate is consistent, make a tree of the best; approximate"};

struct CsSetup : McfgSetup {
    CsSetup(const std::shared_ptr<const Grammar>& grammar, const Options& options);

    Approximation approximation;
    /// 0 for no limit.
    std::size_t beam;
    std::size_t mostCandidates;
    bool fallsBack;
};

/// In a trace, the items of the Dyck chart are items of the hypergraph, each with its best arc. Consistent
/// candidates add the items and arcs of their derivations, which are those of the exact search.
class CsRun final : public McfgRun {
public:
    struct Candidate {
        Cow cow;
        std::optional<Clash> clash;
        /// When it was extracted. It is checked in the next step.
        StepNo step;
    };

    CsRun(const std::shared_ptr<const CsSetup>& setup, Lattice lattice, Keep keep, std::size_t wanted);

    // These need Keep::trace.
    std::span<const Candidate> candidates() const { return traced_; }
    /// The ordered rules that are useful for the input; none before the second step.
    std::vector<RuleId> usefulRules() const;
    /// The node of the approximation, for an item of the Dyck chart that is not a word.
    std::optional<SymbolId> nodeOf(ItemId item) const;
    /// The component of an ordered rule that gives an item of the Dyck chart its score, if there is one.
    std::optional<Approximation::Part<RuleId>> partOf(ItemId item) const;
    /// The step at which the first candidate was made into a derivation, or `never`.
    StepNo fallbackStep() const { return fallbackStep_; }
    /// "the components of B use different rules: …"
    Phrase describeClash(const Candidate& candidate) const;

    ItemKind kindOf(ItemId item) const override;
    Phrase labelOf(ItemId item) const override;
    std::vector<RuleId> rulesOf(ArcId arc) const override;
    std::vector<Counter> counters(StepNo stepNo) const override;
    std::string approximation() const override;
    std::unique_ptr<Narrator> narrator() const override;

private:
    enum class Phase { usefulRules, automaton, extraction, listing, checking, search, ending, ended };

    bool stepOnce() override;
    bool extractDyckWord();
    bool listCandidate();
    void checkCandidate();
    void addDerivation();
    void fallBack();

    const CsSetup* setup_;
    Phase phase_ = Phase::usefulRules;
    std::optional<DyckChart> dyck_;
    std::optional<Candidates> candidates_;
    Cow cow_;
    Cow firstCow_;
    CowConverter converter_;
    std::size_t listed_ = 0;
    std::size_t nodesListed_ = 0;
    std::size_t consistent_ = 0;
    bool isCutShort_ = false;
    StepNo fallbackStep_ = never;
    std::vector<Cluster> fallback_;
    std::vector<Candidate> traced_;
};

} // namespace chartwright
