// Grammars whose categories are structures: feature grammars with or without types, DCGs and LFGs.
#pragma once

#include "engine/grammar/cfg.h"
#include "engine/parsers/unification/structures/writer.h"

#include <functional>

namespace chartwright::unification {

struct NamedVariable {
    std::string name;
    Address at;
};

/// Structures as a grammar writes them.
struct Pattern {
    Dag dag;
    std::vector<NamedVariable> variables;

    /// Gives variables the names that they have here. Each pair is the index of one of the roots, and a
    /// structure of the writer's that is an instance of it.
    void nameVariables(Writer& writer, std::vector<std::pair<Address, Address>> instances) const;
};

/// Copies the roots out of a reader's heap, and keeps the names of the variables that are among their parts.
Pattern patternOf(Heap& heap, std::span<const Address> roots, std::span<const NamedVariable> variables);

/// What a parse must be.
struct StartCategory {
    SymbolId symbol;
    Pattern pattern;
};

/// The rules are those of a context-free backbone, each with a pattern. Its roots are the mother and then the
/// daughters that have a structure. Only structures of one backbone symbol can unify.
class UnificationGrammar final : public Grammar {
public:
    /// Reads a category in the grammar's notation, or throws Error. It may add to the signature.
    using CategoryReader =
        std::function<StartCategory(std::string_view text, Signature&, const Cfg& backbone)>;

    explicit UnificationGrammar(Notation notation) : signature_(notation) {}

    // Building.
    Signature& signature() { return signature_; }
    Cfg& backbone() { return *backbone_; }
    RuleId addRule(CfgRule rule, Pattern pattern);
    void setStart(StartCategory start, CategoryReader reader);
    /// The symbol of a DCG's `[Word]`. It matches every word, and its structure is the word as an atom.
    SymbolId addAnyWord();
    /// A category that stands for part of a rule, and is not shown in trees.
    SymbolId addHelper(const std::string& name);

    const Signature& signature() const { return signature_; }
    const Cfg& backbone() const { return *backbone_; }
    const Pattern& patternOf(RuleId rule) const { return patterns_[rule]; }
    /// The grammar's own if the text is empty. Throws Error if there is no such category.
    StartCategory startNamed(const std::string& text) const;
    /// none<SymbolId> if the grammar has none.
    SymbolId anyWord() const { return anyWord_; }
    bool hasStructure(SymbolId symbol) const { return !backbone_->isWord(symbol) || symbol == anyWord_; }
    bool isHelper(SymbolId symbol) const { return helpers_.contains(symbol); }

    /// `NP[NUM=?n] → Det • N[NUM=?n]`, for structures that are left of a rule once `dot` daughters are found.
    Phrase describe(RuleId rule, std::optional<std::uint32_t> dot, const Dag& dag) const;
    /// Readies a writer for such structures, and returns their roots.
    std::vector<Address> prepare(Writer& writer, RuleId rule, std::uint32_t dot, const Dag& dag) const;
    /// As the rule's pattern does.
    void nameVariables(RuleId rule, Writer& writer,
                       std::vector<std::pair<Address, Address>> instances) const {
        patterns_[rule].nameVariables(writer, std::move(instances));
    }
    /// How many roots such structures have.
    std::uint32_t rootsLeft(RuleId rule, std::uint32_t dot) const;

    Formalism formalism() const override { return Formalism::unification; }
    bool isWeighted() const override { return false; }
    std::size_t ruleCount() const override { return patterns_.size(); }
    Phrase describe(RuleId rule) const override { return describe(rule, std::nullopt, patterns_[rule].dag); }
    SourceRange sourceOf(RuleId rule) const override { return backbone_->sourceOf(rule); }
    /// Those that have rules or, in a typed grammar, all types.
    std::vector<std::string> categoryNames() const override;
    std::vector<std::string> vocabulary(const std::string& sides) const override {
        return backbone_->vocabulary(sides);
    }
    std::shared_ptr<const Cfg> contextFreeEquivalent(const std::string& /*sides*/) const override {
        return nullptr;
    }
    std::shared_ptr<const Cfg> contextFreeBackbone() const override { return backbone_; }

private:
    Signature signature_;
    std::shared_ptr<Cfg> backbone_ = std::make_shared<Cfg>();
    IdVector<RuleId, Pattern> patterns_;
    StartCategory start_{};
    CategoryReader readCategory_;
    SymbolId anyWord_ = none<SymbolId>;
    std::set<SymbolId> helpers_;
};

/// The first `count` roots, or all.
std::vector<Address> rootsOf(const Dag& dag, std::uint32_t count = UINT32_MAX);

} // namespace chartwright::unification
