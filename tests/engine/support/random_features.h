// Random structures and grammars with features, and brute force for them. It shares no code with the unifier.
#pragma once

#include "tests/engine/support/random_cfg.h"

#include <array>
#include <set>

namespace chartwright {

/// In NLTK's notation, with variables, and with tags that may close cycles. `names` are the types, if any.
std::string randomMatrix(Dice& dice, std::span<const std::string> names = {});
std::string randomTerm(Dice& dice);

/// Over the words a and b. Each category has two arguments, which are atoms or variables. It has empty rules
/// and rules that overlap, but no cycles.
class RandomFeatureGrammar {
public:
    explicit RandomFeatureGrammar(Dice& dice);

    std::string asFcfg() const;
    std::string asDcg() const;

    struct Parses {
        /// With each rule as it is bound, so that two rules can give one tree.
        std::set<std::string> trees;
        std::size_t proofs = 0;
        /// As a DCG's answers are written.
        std::set<std::string> answers;
    };
    /// Nothing if there are too many trees to list.
    std::optional<Parses> bruteForce(const std::vector<std::string>& words) const;

private:
    /// 0 and 1 are atoms, and what is greater is a variable.
    using Arguments = std::array<unsigned, 2>;

    /// A word if it has no number.
    struct Symbol {
        std::optional<unsigned> category;
        Arguments arguments;
        std::string word;
    };
    /// The left side first.
    using Rule = std::vector<Symbol>;
    using Trees = std::set<std::pair<std::string, Arguments>>;

    /// The same for rules that are variants.
    static std::string keyOf(const Rule& rule);
    Trees treesOf(unsigned category, std::span<const std::string> words, bool areProofs) const;
    void extend(const Rule& rule, std::size_t next, std::span<const std::string> words,
                const std::string& children, bool areProofs, Trees& trees) const;

    static constexpr std::size_t mostWork = 20'000;

    std::vector<Rule> rules_;
    mutable std::size_t work_ = 0;
};

} // namespace chartwright
