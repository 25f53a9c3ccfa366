// A traced run that has stopped, with the readings of it that views need.
#pragma once

#include "engine/deduction/algorithm.h"
#include "engine/deduction/results/result.h"
#include "engine/forest/inside_outside.h"
#include "engine/forest/nbest.h"

#include <mutex>

namespace chartwright {

/// Never changes once it is made, so threads may share it. Parsers are deterministic: a longer recording of
/// the same job has the same ids and steps as a shorter one, as far as that goes.
class Recording {
public:
    enum class Ending {
        complete,
        paused,  ///< the caller asked it to stop
        limited, ///< see limitMessage()
    };

    /// Limits that keep a recording within about 1 GB.
    static constexpr Limits limits{.maxItems = 4'000'000, .maxArcs = 12'000'000};

    /// Told how many steps there are so far. Returns false to pause the run there.
    using Progress = std::function<bool(std::uint64_t steps)>;

    /// Throws Cancelled, or Error if the input is malformed.
    Recording(const Parser& parser, const Input& input, const Budget& budget = {},
              const Progress& progress = {}, std::vector<Move> moves = {});

    /// The same run, with only those parses whose arcs are all allowed.
    Recording(const Recording& whole, const Forest::ArcFilter& allowed, const Budget& budget);

    const Parser& parser() const { return *parser_; }
    const Input& input() const { return input_; }
    const Run& run() const { return *run_; }
    const Hypergraph& graph() const { return run_->graph(); }
    const Trace& trace() const { return run_->trace(); }
    const Narrator& narrator() const { return *narrator_; }
    /// The number after the last step, at which nothing is current any more. A cursor goes from 0 to here.
    StepNo end() const { return trace().length() + 1; }
    /// For any step, also 0 and end().
    Narration narrate(StepNo stepNo) const;
    Ending ending() const { return ending_; }
    const std::string& limitMessage() const { return limitMessage_; }

    const Forest& forest() const { return *forest_; }
    const Best& best() const { return *best_; }
    /// Decimal digits, or "inf".
    const std::string& derivationCount() const { return count_; }
    bool isInBestParse(ItemId item) const { return inBestParse_[item]; }
    bool isInBestParse(ArcId arc) const {
        return isInBestParse(graph().head(arc)) && best_->arc(graph().head(arc)) == arc;
    }
    /// The root of the best parse, or of any parse if none is best.
    const std::optional<Goal>& bestGoal() const { return bestGoal_; }
    /// The step at which a goal was first finished, or `never`.
    StepNo firstParseAt() const { return firstParseAt_; }

    /// Worked out when they are first asked for.
    const Posteriors& posteriors(const Budget& budget = {}) const;

    /// The arcs that have the item as a tail, oldest first.
    std::span<const ArcId> arcsFrom(ItemId item) const { return outgoing_[item]; }

    /// The derivation of this rank, counted from 0, if there is one.
    std::optional<Derivation> derivation(std::size_t rank, const Budget& budget = {}) const;
    /// The derivation that gives a discovered item its score at a step. The item need not be useful.
    Derivation derivationAt(ItemId item, StepNo stepNo) const;

    /// "2 parses", "no parse: unknown word 'x'" and the like.
    std::string verdict() const;

private:
    void record(const Budget& budget, const Progress& progress);

    void read(const Forest::ArcFilter& allowed, const Budget& budget);

    std::shared_ptr<const Parser> parser_;
    Input input_;
    std::shared_ptr<Run> run_;
    std::unique_ptr<Narrator> narrator_ = run_->narrator();
    Ending ending_ = Ending::complete;
    std::string limitMessage_;
    std::optional<Forest> forest_;
    std::optional<Best> best_;
    std::string count_;
    IdVector<ItemId, bool> inBestParse_;
    std::optional<Goal> bestGoal_;
    StepNo firstParseAt_ = never;
    Groups<ItemId, ArcId> outgoing_;

    mutable std::mutex nbestMutex_;
    mutable std::optional<NBest> nbest_;
    mutable std::mutex posteriorsMutex_;
    mutable std::optional<Posteriors> posteriors_;
};

/// "unknown word 'x'", or "unknown words 'x' and 'y'".
std::string describeUnknownWords(const std::vector<std::string>& words);
/// "1 parse", "2,085 parses", "about 1.29e116 parses", "infinitely many parses".
std::string describeCount(const std::string& digits);

} // namespace chartwright
