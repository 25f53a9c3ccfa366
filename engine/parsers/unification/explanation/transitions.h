// The transitions that a rule compiles to. Each dotted rule is a stack symbol, and has one transition that
// leads on from it, or for a category a call and a return. So the parser finds them by the rule and the dot.
#pragma once

#include "engine/parsers/unification/parsing/unification_run.h"

namespace chartwright::unification {

struct Transition {
    /// select, call, giveBack, scan or publish
    Action action;
    RuleId rule;
    std::uint32_t dot;

    /// PUSH, SWAP or POP
    std::string kind() const;
    bool operator==(const Transition&) const = default;
};

/// The top of the stack before and after a transition, from the bottom up.
struct StackChange {
    std::vector<Phrase> before;
    std::vector<Phrase> after;
    /// The word that it reads, if any.
    Phrase reads;
};

/// In the order in which they are used.
std::vector<Transition> transitionsOf(const Task& task, RuleId rule);
/// Nothing for a step that applies none.
std::optional<Transition> transitionOf(const UnificationRun& run, const Attempt& attempt);
/// Under the task's modulation.
StackChange changeOf(const Task& task, const Transition& transition);

} // namespace chartwright::unification
