// One unification, done again so that it can be shown: the two structures, the result and the bindings.
#pragma once

#include "engine/parsers/unification/parsing/unification_run.h"

namespace chartwright::unification {

/// A writer for an operand's structure, with its tags found and its variables named as in their rule.
Writer writerOf(const UnificationRun& run, const Operand& operand);

class Encounter {
public:
    struct Binding {
        std::string variable;
        std::string value;
    };

    Encounter(const UnificationRun& run, const Attempt& attempt, const Operand& wanted,
              const Operand& offered);

    /// These hold in both heaps.
    Address wanted() const { return wanted_; }
    Address offered() const { return offered_; }
    /// For the structures as they were, and as they are once unified. Where both sides have a variable of one
    /// name, the offered one has a prime.
    Writer before() const { return writerFor(before_); }
    Writer after() const { return writerFor(after_); }

    const std::optional<Clash>& clash() const { return clash_; }
    /// None if there is a clash.
    std::vector<Binding> bindings(std::size_t longestValue) const;

private:
    Writer writerFor(const Heap& heap) const;

    const Signature* signature_;
    Heap before_;
    Unifier after_;
    Address wanted_;
    Address offered_;
    std::vector<NamedVariable> variables_;
    std::optional<Clash> clash_;
};

} // namespace chartwright::unification
