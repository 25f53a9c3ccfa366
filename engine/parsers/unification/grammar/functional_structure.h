// What LFG asks of the f-structure of a whole parse (Kaplan and Bresnan 1982), and functional uncertainty
// (Kaplan and Zaenen 1989).
#pragma once

#include "engine/core/limits.h"
#include "engine/parsers/unification/structures/signature.h"
#include "engine/parsers/unification/structures/unifier.h"

namespace chartwright::unification {

Address baseOf(Heap& heap, const Condition::Designator& designator, Address up, Address down);
/// The value at the path, which is added if it is missing. `nowhere` if an atom is in the way.
Address definePath(Unifier& heap, Address from, std::span<const Feature> path);
/// Makes an equation or a membership hold. False if it cannot, or if a side is `nowhere`.
bool relate(Unifier& heap, Condition::Relation relation, Address left, Address right);

/// Why an f-structure is not well-formed.
struct Defect {
    /// constraint, uncertainty, incomplete or incoherent
    std::string kind;
    std::string text;
    /// The f-structure in question, from the root; as far as it can be reached by features.
    std::vector<Clash::Hop> path;
    /// The line of the condition; 0 if it is not about one.
    std::uint32_t line = 0;

    /// "the f-structure at COMP is incomplete: 'see<SUBJ,OBJ>' needs OBJ, and there is none"
    std::string told(const Signature& signature) const;
};

struct Solutions {
    /// Distinct and well-formed, with the roots of what was solved, and without checks.
    std::vector<Dag> accepted;
    /// If none is accepted: what is wrong with the candidate that has the fewest defects, and that candidate.
    std::vector<Defect> defects;
    Dag closest;
};

/// Resolves the uncertain equations in every way, and keeps the results that meet their constraints and are
/// complete and coherent. A repeated feature only leads through what is there; any other may be added.
Solutions solve(const Dag& structure, const Signature& signature, const Budget& budget = {});

} // namespace chartwright::unification
