// A derivation's unifications, done again in one heap without copying. Each value then still lies in the rule
// that brought it in, so a clash can be traced to its words, and each node of a tree to its part of the
// whole.
#pragma once

#include "engine/parsers/unification/parsing/unification_run.h"

namespace chartwright::unification {

/// A clash, told for people.
struct Conflict {
    struct Side {
        std::string value;
        /// "'this', line 12"; empty if it is not known.
        Phrase origin;
        RuleId rule = none<RuleId>;
        bool isFromWord = false;
    };

    Clash::Cause cause;
    std::vector<Clash::Hop> path;
    std::string pathText;
    Side wanted;
    Side offered;
    /// The inference that fails.
    Attempt attempt;

    /// "NUM is sg (from 'this', line 12) but pl (from 'dogs', line 20)"
    Phrase text() const;
};

class Replay {
public:
    explicit Replay(const UnificationRun& run) : run_(&run), heap_(run.signature().types.get()) {}

    /// The derivation of a constituent or a whole parse. Goes on past clashes. Returns the category of each
    /// node that has one, and `nowhere` for the others.
    std::vector<Address> add(const Derivation& derivation);
    /// Unifies the root of a whole parse with the start category.
    void accept(ItemId item, Address root);

    Unifier& heap() { return heap_; }
    const std::vector<Conflict>& conflicts() const { return conflicts_; }

    /// Why an attempt fails. Nothing if it does not.
    static std::optional<Conflict> conflictOf(const UnificationRun& run, const Attempt& attempt);

private:
    /// One use of a rule.
    struct Progress {
        RuleId rule = none<RuleId>;
        Address base = nowhere;
        std::uint32_t dot = 0;
        std::uint32_t nextRoot = 1;
    };

    /// From this address on, the heap holds what a rule, a word or the start category brought in.
    struct Segment {
        Address base;
        RuleId rule;
        ItemId word;
    };

    Address load(const Dag& dag, RuleId rule, ItemId word = none<ItemId>);
    /// Begins or continues the rule of a node, whose children are done.
    Progress moveDot(const Derivation& derivation, std::size_t node, std::span<const std::uint32_t> children,
                     std::span<const Progress> uses);
    std::vector<Progress> replay(const Derivation& derivation);
    /// What an item waits for, with all that its daughters and callers say of it. `nowhere` if that is too
    /// much.
    Address wantedBy(ItemId item);
    void unify(Address wanted, Address offered, const Attempt& attempt);
    void traceOrigin(Conflict::Side& side, Address at, Clash::Cause cause) const;

    const UnificationRun* run_;
    Unifier heap_;
    std::vector<Segment> segments_;
    std::vector<Conflict> conflicts_;
};

} // namespace chartwright::unification
