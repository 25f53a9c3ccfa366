// Readings of a traced run: the rules of the three automata in the paper's Fig. 3 as they are found, the bins
// of the sibling-finders, and the call stack.
#pragma once

#include "engine/parsers/irtg/intersection/irtg_run.h"

namespace chartwright {

struct FoundRule {
    Phrase text;
    /// `never` for a rule that the run does not come to.
    StepNo step;
    /// Its parent, where that is an item.
    ItemId item = none<ItemId>;
};

/// The newest rules of a pass at a step, oldest first.
struct FoundRules {
    std::vector<FoundRule> rules;
    bool hasOlder = false;
};

FoundRules decompositionRules(const IrtgRun& run, std::size_t pass, StepNo stepNo, std::size_t most);
FoundRules inverseRules(const IrtgRun& run, const Forest& forest, std::size_t pass, StepNo stepNo,
                        std::size_t most);
FoundRules chartRules(const IrtgRun& run, const Forest& forest, std::size_t pass, StepNo stepNo,
                      std::size_t most);

/// All rules of the decomposition automaton for the operations of the rules that were kept, whether the run
/// asks for them or not. Nothing if there are more than `most`.
std::optional<std::vector<FoundRule>> wholeDecomposition(const IrtgRun& run, std::size_t pass,
                                                         std::size_t most, const Budget& budget = {});

/// The rule at which a top-down algorithm is in a step of the kind IrtgStep::join.
Phrase describeJoin(const IrtgRun& run, StepNo step);

/// What has entered one side of a sibling-finder under one key.
struct FinderBin {
    struct Entry {
        ItemId item;
        StepNo step;
    };

    Bin key;
    std::vector<Entry> entries;
};

/// For each node of a transition's image, the bins above it that its states have entered up to a step, in
/// the order of their keys. A node that is no argument of a binary operation has all in one bin.
std::vector<std::vector<FinderBin>> finderBins(const IrtgRun& run, std::size_t pass, TransitionId transition,
                                               StepNo stepNo);

/// The states that a top-down algorithm is expanding at a step, the outermost first.
std::vector<Part> callStack(const IrtgRun& run, StepNo stepNo);

} // namespace chartwright
