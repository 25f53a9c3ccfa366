// Interpreted regular tree grammars (Koller and Kuhlmann 2011): a weighted tree automaton for the derivation
// trees and, for each interpretation, a tree homomorphism into an algebra.
#pragma once

#include "engine/parsers/irtg/algebra.h"

namespace chartwright {

/// parent → label(children)
struct IrtgRule {
    SymbolId parent;
    SymbolId label;
    std::vector<SymbolId> children;
    Weight weight;
    SourceRange source;
};

struct Interpretation {
    std::string name;
    const AlgebraKind* kind;
    std::unique_ptr<Algebra> algebra;
    /// The homomorphism, by label. An image may repeat and leave out variables.
    IdVector<SymbolId, Term> images;
};

/// States and labels are numbered apart. A label may be on several rules, always with the same rank.
class Irtg final : public Grammar {
public:
    /// These add the name if it is new.
    SymbolId state(std::string_view name) { return states_.intern(name); }
    SymbolId label(std::string_view name);
    /// Interpretations come before labels.
    Algebra& addInterpretation(std::string name, const AlgebraKind& kind,
                               std::unique_ptr<Algebra> algebra = {});
    RuleId addRule(IrtgRule rule) { return rules_.add(std::move(rule)); }
    void makeFinal(SymbolId state);
    void setWeighted(bool weighted) { weighted_ = weighted; }

    const SymbolTable& states() const { return states_; }
    const SymbolTable& labels() const { return labels_; }
    bool isFinal(SymbolId state) const { return indexOf(state) < final_.size() && final_[state]; }
    const IrtgRule& rule(RuleId rule) const { return rules_[rule]; }
    auto rules() const { return rules_.ids(); }

    std::span<const Interpretation> interpretations() const { return interpretations_; }
    std::span<Interpretation> interpretations() { return interpretations_; }
    /// Its index. Throws Error, listing the names, if there is none.
    std::size_t interpretationNamed(const std::string& name) const;
    /// The same for names with commas between them. With no names, it is the first interpretation.
    std::vector<std::size_t> interpretationsNamed(const std::string& names) const;
    /// Why the interpretation cannot take an input: a rule copies or deletes on it. Empty if it can.
    std::string obstacleToParsing(std::size_t interpretation) const;

    Formalism formalism() const override { return Formalism::irtg; }
    bool isWeighted() const override { return weighted_; }
    std::size_t ruleCount() const override { return rules_.size(); }
    Phrase describe(RuleId rule) const override;
    SourceRange sourceOf(RuleId rule) const override { return rules_[rule].source; }
    std::vector<std::string> categoryNames() const override;
    std::vector<std::string> vocabulary(const std::string& sides) const override;
    /// There is one if the input is on one interpretation, and that only concatenates.
    std::shared_ptr<const Cfg> contextFreeEquivalent(const std::string& sides) const override;
    std::shared_ptr<const Cfg> contextFreeBackbone() const override;

private:
    SymbolTable states_;
    SymbolTable labels_;
    IdVector<SymbolId, bool> final_;
    IdVector<RuleId, IrtgRule> rules_;
    std::vector<Interpretation> interpretations_;
    bool weighted_ = false;
};

/// The homomorphic image of a derivation tree.
struct Image {
    Term term;
    /// For each node of the term, the node of the tree whose label brought it in.
    std::vector<std::uint32_t> origins;
};

/// The tree's nodes bear the grammar's labels. Throws Error if copying makes the image too large.
Image imageOf(const Tree& derivation, const Irtg& grammar, std::size_t interpretation);

/// `parent → label(a, b)`
Phrase describeRule(const Phrase& parent, const Phrase& label, const std::vector<Phrase>& children);

} // namespace chartwright
