#include "engine/diagnosis/checks/checks.h"

#include "engine/core/components.h"
#include "engine/core/semiring.h"
#include "engine/diagnosis/checks/sorts.h"
#include "engine/diagnosis/grammar_facts.h"
#include "engine/diagnosis/spelling.h"
#include "engine/forest/equations.h"
#include "engine/grammar/lookahead.h"

namespace chartwright {
namespace {

class Checker {
public:
    Checker(const std::shared_ptr<const Cfg>& grammar, std::vector<Diagnostic>& problems,
            const Budget& budget)
        : cfg_(*grammar), facts_(grammar, grammar->start()), defined_(cfg_.categoryNames()),
          problems_(problems), budget_(budget) {}

    /// Features may break a cycle of the backbone, so there is nothing to say of those.
    void run(bool hasFeatures) {
        for (const SymbolId symbol : cfg_.symbols()) {
            budget_.tick();
            if (cfg_.isWord(symbol)) {
                checkWord(symbol);
            } else if (cfg_.rulesOf(symbol).empty()) {
                checkUndefined(symbol);
            } else {
                checkDefined(symbol);
            }
        }
        if (!hasFeatures) {
            checkCycles();
        }
        checkMass();
    }

private:
    void report(RuleId rule, std::string message, Severity severity = Severity::warning,
                bool aboutProbabilities = false) {
        problems_.push_back({severity, cfg_.sourceOf(rule), std::move(message), aboutProbabilities});
    }

    /// Each guess looks at all categories, so a grammar with thousands of faults gets only the first ones.
    std::string guessFor(SymbolId symbol, std::span<const std::string> candidates) {
        const auto near =
            ++guesses_ > 100 ? std::vector<std::string>() : nearSpellings(cfg_.name(symbol), candidates);
        return near.empty() ? "" : "; did you mean " + near.front() + "?";
    }

    void checkWord(SymbolId word) {
        const std::string& name = cfg_.name(word);
        if (facts_.uses[word].empty()) {
            return;
        }
        const RuleId use = facts_.uses[word].front();
        const SymbolId namesake = cfg_.findCategory(name);
        if (name.empty()) {
            report(use,
                   "'' is a word of no letters, which no input has; for an empty rule, write nothing or ε");
        } else if (name.find(' ') != std::string::npos) {
            report(use, "'" + name +
                            "' is one word with a space in it, which no sentence has; put each word in its "
                            "own quotes");
        } else if (namesake != none<SymbolId> && !cfg_.rulesOf(namesake).empty() &&
                   !facts_.reachable[namesake] && cfg_.rule(use).lhs != namesake) {
            report(use, "'" + name + "' is a word here, and the category " + name +
                            " is never used; should the quotes go?");
        } else if (name.size() > 1 && std::ranges::none_of(name, [](char c) { return c < 'A' || c > 'Z'; }) &&
                   cfg_.rule(use).rhs.size() > 1) {
            // In a textbook grammar a misspelt category silently becomes a word.
            if (const std::string guess = guessFor(word, defined_); !guess.empty()) {
                report(use, name + " is taken for a word" + guess);
            }
        }
    }

    void checkUndefined(SymbolId category) {
        if (facts_.uses[category].empty()) {
            return;
        }
        const std::string& name = cfg_.name(category);
        const bool looksLikeWord =
            cfg_.findWord(name) != none<SymbolId> || (!name.empty() && name[0] >= 'a' && name[0] <= 'z');
        const std::string guess = guessFor(category, defined_);
        report(facts_.uses[category].front(),
               name + " has no rules" +
                   (guess.empty() && looksLikeWord ? "; if it is a word, put it in quotes" : guess));
    }

    void checkDefined(SymbolId category) {
        const RuleId first = cfg_.rulesOf(category).front();
        const std::string& name = cfg_.name(category);
        if (!facts_.isProductive(category)) {
            report(first, name + " derives no words: each of its rules needs a category that derives none",
                   category == cfg_.start() ? Severity::error : Severity::warning);
        }
        if (!facts_.reachable[category]) {
            std::vector<std::string> others;
            if (facts_.uses[category].empty() && guesses_ <= 100) {
                std::ranges::copy_if(defined_, std::back_inserter(others), [&](const std::string& other) {
                    return facts_.reachable[cfg_.findCategory(other)];
                });
            }
            report(first, name + " cannot be reached from the start symbol " + cfg_.name(cfg_.start()) +
                              guessFor(category, others));
        }
    }

    /// A category leads to another over the same words if all else in one of its rules can be empty.
    void checkCycles() {
        const auto nullable = nullableSymbols(cfg_);
        const auto leadsTo = [&](RuleId id) {
            const auto& rhs = cfg_.rule(id).rhs;
            const auto solid = std::ranges::count_if(rhs, [&](SymbolId symbol) { return !nullable[symbol]; });
            const bool leadsOn = solid <= 1 && facts_.isProductive(id);
            return filtered(rhs,
                            [&](SymbolId symbol) { return leadsOn && (solid == 0 || !nullable[symbol]); });
        };
        const Components<SymbolId> components(
            cfg_.symbolCount(), cfg_.symbols(), [&](SymbolId symbol, std::vector<SymbolId>& out) {
                for (const RuleId rule : cfg_.rulesOf(symbol)) {
                    std::ranges::copy(leadsTo(rule), std::back_inserter(out));
                }
            });
        for (std::size_t c = 0; c < components.size(); ++c) {
            if (!components.isCyclic(c)) {
                continue;
            }
            std::vector<RuleId> rules;
            for (const SymbolId category : components[c]) {
                std::ranges::copy_if(cfg_.rulesOf(category), std::back_inserter(rules), [&](RuleId rule) {
                    return std::ranges::any_of(
                        leadsTo(rule), [&](SymbolId target) { return components.componentOf(target) == c; });
                });
            }
            std::ranges::sort(rules);
            const auto texts = vectorOf(rules, [&](RuleId rule) { return cfg_.describe(rule); });
            const bool isUnary =
                std::ranges::all_of(rules, [&](RuleId rule) { return cfg_.rule(rule).rhs.size() == 1; });
            report(rules.front(),
                   std::string(isUnary ? "a unary cycle" : "a cycle through empty constituents") +
                       " gives infinitely many parses: " + listOf(texts, 4).text());
        }
    }

    /// The finite trees of a proper PCFG weigh 1 in all, unless recursion runs away with the rest.
    void checkMass() {
        if (!cfg_.isWeighted() || !facts_.isProductive(cfg_.start())) {
            return;
        }
        std::vector<Monomial> monomials;
        for (const SymbolId category : cfg_.symbols()) {
            double logSum = -infinity;
            for (const RuleId rule : cfg_.rulesOf(category)) {
                logSum = logPlus(logSum, cfg_.rule(rule).weight.log);
            }
            if (cfg_.isWord(category) || !facts_.reachable[category]) {
                continue;
            }
            if (std::abs(logSum) > 0.0101 || !facts_.isProductive(category)) {
                return; // it loses mass for a reason that is reported already
            }
            for (const RuleId rule : cfg_.rulesOf(category)) {
                Monomial& monomial = monomials.emplace_back(
                    Monomial{VariableId{indexOf(category)}, cfg_.rule(rule).weight.log - logSum, {}});
                for (const SymbolId symbol : cfg_.rule(rule).rhs) {
                    if (!cfg_.isWord(symbol)) {
                        monomial.factors.push_back(VariableId{indexOf(symbol)});
                    }
                }
            }
        }
        const double mass = std::exp(
            leastSolution(cfg_.symbolCount(), monomials, budget_)[VariableId{indexOf(cfg_.start())}]);
        if (mass < 0.9999) {
            report(cfg_.rulesOf(cfg_.start()).front(),
                   "the finite trees have a probability of only " + formatNumber(mass, 4) +
                       " in all; the rest is lost to infinite ones",
                   Severity::warning, true);
        }
    }

    const Cfg& cfg_;
    GrammarFacts facts_;
    std::vector<std::string> defined_;
    std::vector<Diagnostic>& problems_;
    const Budget& budget_;
    std::size_t guesses_ = 0;
};

} // namespace

std::vector<Diagnostic> checkGrammar(const GrammarReading& reading, const Budget& budget) {
    std::vector<Diagnostic> problems = reading.diagnostics;
    if (reading.grammar) {
        Checker(reading.grammar->contextFreeBackbone(), problems, budget)
            .run(reading.grammar->formalism() == Formalism::unification);
    }
    if (const auto* irtg = dynamic_cast<const Irtg*>(reading.grammar.get())) {
        std::ranges::copy(checkSorts(*irtg), std::back_inserter(problems));
    }
    std::ranges::stable_sort(problems, {}, [](const Diagnostic& problem) { return problem.where.begin; });
    return problems;
}

} // namespace chartwright
