
#include "engine/formats/context_free/written_cfg.h"

#include "engine/core/semiring.h"
#include "engine/grammar/cfg.h"

#include <boost/container_hash/hash.hpp>

#include <algorithm>

namespace chartwright {
namespace {

class CfgBuilder {
public:
    explicit CfgBuilder(const WrittenCfg& file) : file_(file), warnings_(file.warnings) {}

    GrammarReading build() && {
        cfg_->setWeighted(std::ranges::any_of(file_.alternatives,
                                              [](const auto& each) { return each.weight.has_value(); }));
        const auto leftSides = vectorOf(
            file_.alternatives, [&](const auto& alternative) { return cfg_->category(alternative.lhs); });
        definedCategories_ = cfg_->symbolCount();
        for (std::size_t i = 0; i < leftSides.size(); ++i) {
            add(leftSides[i], file_.alternatives[i]);
        }
        cfg_->setStart(file_.start.empty() ? leftSides.front() : cfg_->category(file_.start));
        if (cfg_->rulesOf(cfg_->start()).empty()) {
            warn(file_.startSource, "the start symbol " + std::string(file_.start) + " has no rules");
        }
        if (cfg_->isWeighted()) {
            checkSums();
        }
        return {std::move(cfg_), std::move(warnings_)};
    }

private:
    void warn(SourceRange where, std::string message, bool aboutProbabilities = false) {
        warnings_.push_back({Severity::warning, where, std::move(message), aboutProbabilities});
    }

    /// A star right before a quoted word, or before a category that has rules, as in `VP -> *V NP`.
    bool marksHead(std::span<const WrittenCfg::Symbol> symbols) const {
        const auto isDefined = [this](std::string_view name) {
            return indexOf(cfg_->findCategory(name)) < definedCategories_;
        };
        const std::string_view name = symbols[0].name;
        if (symbols[0].isWord || !name.starts_with('*') || isDefined(name)) {
            return false;
        }
        return name.size() > 1 ? isDefined(name.substr(1)) : symbols.size() > 1 && symbols[1].isWord;
    }

    void add(SymbolId lhs, const WrittenCfg::Alternative& alternative) {
        CfgRule rule{lhs, {}, alternative.weight.value_or(Weight()), alternative.source};
        rule.rhs.reserve(alternative.symbolCount);
        const auto symbols =
            std::span(file_.symbols).subspan(alternative.firstSymbol, alternative.symbolCount);
        for (std::size_t i = 0; i < symbols.size(); ++i) {
            WrittenCfg::Symbol symbol = symbols[i];
            if (file_.marksHeads && marksHead(symbols.subspan(i))) {
                if (rule.head) {
                    warn(rule.source, "the rule has two heads; the last one counts");
                }
                rule.head = static_cast<std::uint32_t>(rule.rhs.size());
                symbol =
                    symbol.name.size() == 1 ? symbols[++i] : WrittenCfg::Symbol{symbol.name.substr(1), false};
            }
            const SymbolId known = symbol.isWord ? none<SymbolId> : cfg_->findCategory(symbol.name);
            if (indexOf(known) < definedCategories_) {
                rule.rhs.push_back(known);
            } else if (symbol.isWord || (symbol.name != "ε" && symbol.name != "ϵ")) {
                rule.rhs.push_back(symbol.isWord || file_.undefinedAreWords ? cfg_->word(symbol.name)
                                                                            : cfg_->category(symbol.name));
            }
        }
        const auto text = [&] { return (cfg_->describe(lhs) + " → " + cfg_->describe(rule.rhs)).text(); };
        if (cfg_->isWeighted() && !alternative.weight) {
            warn(rule.source, text() + " has no weight, so it weighs 1");
        }
        if (const RuleId twin = findOrRemember(rule); twin != none<RuleId>) {
            warn(rule.source,
                 text() + " is on line " + std::to_string(cfg_->sourceOf(twin).begin.line) + " already; " +
                     (cfg_->isWeighted() ? "each copy gives its own derivation" : "it counts once"));
            if (!cfg_->isWeighted()) {
                return;
            }
        }
        cfg_->addRule(std::move(rule));
    }

    /// An equal rule that was added before. If there is none, the rule must be added next.
    RuleId findOrRemember(const CfgRule& rule) {
        std::size_t hash = boost::hash_range(rule.rhs.begin(), rule.rhs.end());
        boost::hash_combine(hash, rule.lhs);
        for (;; ++hash) {
            const auto [entry, isNew] = byHash_.try_emplace(hash, idAt<RuleId>(cfg_->ruleCount()));
            if (isNew) {
                return none<RuleId>;
            }
            if (const CfgRule& other = cfg_->rule(entry->second);
                other.lhs == rule.lhs && other.rhs == rule.rhs) {
                return entry->second;
            }
        }
    }

    void checkSums() {
        for (const SymbolId category : idRange<SymbolId>(0, definedCategories_)) {
            double logSum = -infinity;
            for (const RuleId rule : cfg_->rulesOf(category)) {
                logSum = logPlus(logSum, cfg_->rule(rule).weight.log);
            }
            // Thirds are often written 0.33.
            if (std::abs(std::exp(logSum) - 1) > 0.0101) {
                warn(cfg_->sourceOf(cfg_->rulesOf(category).front()),
                     "the weights of " + cfg_->name(category) + " sum to " +
                         formatScore(logSum, Scoring::probability, 4) + ", not 1; they are used as written",
                     true);
            }
        }
    }

    const WrittenCfg& file_;

    std::shared_ptr<Cfg> cfg_ = std::make_shared<Cfg>();
    std::size_t definedCategories_ = 0; ///< the categories that have rules are numbered first
    boost::unordered_flat_map<std::size_t, RuleId> byHash_;
    std::vector<Diagnostic> warnings_;
};

} // namespace

GrammarReading buildCfg(WrittenCfg file, const std::string& example) {
    if (file.errors.empty() && file.alternatives.empty()) {
        file.errors.push_back(
            {Severity::error, {{1, 1}, {1, 1}}, "there are no rules; write one like " + example});
    }
    if (!file.errors.empty()) {
        return {nullptr, std::move(file.errors)};
    }
    return CfgBuilder(file).build();
}

} // namespace chartwright
