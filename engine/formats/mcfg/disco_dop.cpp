#include "engine/formats/mcfg/disco_dop.h"

#include "engine/core/semiring.h"
#include "engine/core/text/scanner.h"
#include "engine/formats/text/weight_reader.h"
#include "engine/grammar/mcfg.h"

#include <algorithm>
#include <charconv>
#include <set>

namespace chartwright {
namespace disco {
namespace {

/// Of a fraction, disco-dop reads only the numerator.
std::optional<Weight> frequencyOf(std::string_view text) {
    if (text.starts_with("0x")) {
        const double value = numberIn<double>(text.substr(2), std::chars_format::hex).value_or(0);
        return std::isnormal(value) && value > 0 ? std::optional(Weight::of(value)) : std::nullopt;
    }
    return readWeight(text) ? readWeight(text.substr(0, text.find('/'))) : std::nullopt;
}

bool hasYieldFunction(const std::vector<Field>& fields) {
    return (fields.size() == 4 || fields.size() == 5) && frequencyOf(fields.back().text) &&
           fields[fields.size() - 2].text.find_first_not_of("01,") == std::string_view::npos;
}

class Reader {
public:
    void readRules(std::string_view text) {
        constexpr std::size_t mostErrors = 100;
        std::optional<bool> isBitPar;
        for (Scanner scanner(text); !scanner.atEnd() && errors_ < mostErrors; scanner.next()) {
            const std::vector<Field> fields = scanner.takeFields();
            if (fields.empty()) {
                continue;
            }
            isBitPar = isBitPar.value_or(!hasYieldFunction(fields) && frequencyOf(fields[0].text));
            try {
                add(*isBitPar ? bitParRule(fields) : ruleWithYield(fields),
                    *isBitPar ? fields.front() : fields.back());
            } catch (const SyntaxError& error) {
                report(error.diagnostic());
            }
        }
    }

    void readLexicon(std::string_view text) {
        for (Scanner scanner(text); !scanner.atEnd(); scanner.next()) {
            const std::vector<Field> fields = scanner.takeFields();
            if (!fields.empty() && (fields.size() == 1 || fields.size() % 2 == 0)) {
                throw SyntaxError(fields.back().where,
                                  "expected a word, and then a tag and a weight for each of its tags");
            }
            for (std::size_t i = 1; i < fields.size(); i += 2) {
                add({mcfg_->category(fields[i].text), {{{mcfg_->word(fields[0].text)}}}}, fields[i + 1]);
            }
        }
    }

    GrammarReading finish() && {
        if (errors_ == 0 && rules_.empty()) {
            report({Severity::error, {{1, 1}, {1, 1}}, "there are no rules"});
        }
        if (errors_ > 0) {
            return {nullptr, std::move(diagnostics_)};
        }
        const SymbolId root = mcfg_->categories().find("ROOT");
        mcfg_->addStart(root == none<SymbolId> ? rules_.front().lhs : root);
        mcfg_->setWeighted(true);
        for (McfgRule& rule : rules_) {
            rule.weight = shareOf(rule.weight, heads_[rule.lhs].total);
            mcfg_->addRule(std::move(rule));
        }
        if (mcfg_->fanOut(mcfg_->starts()[0]) > 1) {
            return {nullptr,
                    {{Severity::error, {{1, 1}, {1, 1}}, "the start symbol has several components"}}};
        }
        if (auto cfg = mcfg_->contextFreeEquivalent({})) {
            return {std::move(cfg), std::move(diagnostics_)};
        }
        return {std::move(mcfg_), std::move(diagnostics_)};
    }

private:
    struct Head {
        Weight total{0, -infinity};
        std::size_t fanOut = 0;
        std::string_view denominator;
    };

    void report(Diagnostic diagnostic) {
        errors_ += diagnostic.severity == Severity::error ? 1 : 0;
        diagnostics_.push_back(std::move(diagnostic));
    }

    McfgRule bitParRule(const std::vector<Field>& fields) {
        const SourceRange source{fields.front().where.begin, fields.back().where.end};
        if (fields.size() < 3) {
            throw SyntaxError(source, "expected a weight, a head and its children");
        }
        McfgRule rule{.lhs = mcfg_->category(fields[1].text), .components = {{}}, .source = source};
        for (const Field& child : fields | std::views::drop(2)) {
            rule.components[0].push_back({.child = static_cast<std::uint32_t>(rule.children.size())});
            rule.children.push_back(mcfg_->category(child.text));
            expectFanOut(rule.children.back(), 1, source);
        }
        return rule;
    }

    McfgRule ruleWithYield(const std::vector<Field>& fields) {
        const SourceRange source{fields.front().where.begin, fields.back().where.end};
        if (fields.size() != 4 && fields.size() != 5) {
            throw SyntaxError(source, "expected a head, one or two children, a yield function and a weight");
        }
        McfgRule rule{.lhs = mcfg_->category(fields[0].text), .components = {{}}, .source = source};
        rule.children = vectorOf(std::span(fields).subspan(1, fields.size() - 3),
                                 [&](const Field& child) { return mcfg_->category(child.text); });
        const Field& yield = fields[fields.size() - 2];
        std::vector<std::uint32_t> taken(rule.children.size());
        for (const char sign : yield.text) {
            const auto child = static_cast<std::uint32_t>(sign - '0');
            if (sign == ',') {
                rule.components.emplace_back();
            } else if (child < taken.size()) {
                rule.components.back().push_back({none<SymbolId>, child, taken[child]++});
            } else {
                throw SyntaxError(yield.where, std::string("the yield function of this rule has only ") +
                                                   (taken.size() == 1 ? "0" : "0, 1") + " and commas");
            }
        }
        if (std::ranges::count(taken, 0) > 0 ||
            std::ranges::any_of(rule.components, &McfgRule::Component::empty)) {
            throw SyntaxError(yield.where,
                              "the yield function must use each child, and leave no component empty");
        }
        for (std::size_t child = 0; child < taken.size(); ++child) {
            expectFanOut(rule.children[child], taken[child], yield.where);
        }
        return rule;
    }

    void expectFanOut(SymbolId category, std::size_t fanOut, SourceRange where) {
        heads_.resize(mcfg_->categories().size());
        std::size_t& known = heads_[category].fanOut;
        if (known != 0 && known != fanOut) {
            throw SyntaxError(where, mcfg_->categories().name(category) + " has " +
                                         counted(fanOut, "component") + " here, but " +
                                         std::to_string(known) + " in an earlier rule");
        }
        known = fanOut;
    }

    void add(McfgRule rule, const Field& weight) {
        const auto frequency = frequencyOf(weight.text);
        if (!frequency || frequency->log == -infinity) {
            throw SyntaxError(weight.where,
                              "expected a weight above 0, not '" + std::string(weight.text) + "'");
        }
        expectFanOut(rule.lhs, rule.components.size(), weight.where);
        Head& head = heads_[rule.lhs];
        const std::string_view denominator =
            weight.text.substr(std::min(weight.text.find('/'), weight.text.size()));
        if (head.total.log != -infinity && denominator != head.denominator) {
            report({Severity::warning, rule.source,
                    "the fractions of " + mcfg_->categories().name(rule.lhs) +
                        " have different denominators; as in disco-dop, only their numerators count"});
        }
        head.denominator = denominator;
        head.total = sumOf(head.total, *frequency);
        rule.weight = *frequency;
        if (known_.emplace(rule.lhs, rule.children, rule.components).second) {
            rules_.push_back(std::move(rule));
        } else {
            report({Severity::warning, rule.source,
                    mcfg_->describe(rule).text() +
                        " is given twice; as in disco-dop, it keeps its first weight"});
        }
    }

    std::shared_ptr<Mcfg> mcfg_ = std::make_shared<Mcfg>();
    std::vector<McfgRule> rules_;
    std::set<std::tuple<SymbolId, std::vector<SymbolId>, std::vector<McfgRule::Component>>> known_;
    IdVector<SymbolId, Head> heads_;
    std::vector<Diagnostic> diagnostics_;
    std::size_t errors_ = 0;
};

} // namespace
} // namespace disco

bool looksLikeDiscoDop(std::string_view rules) {
    Scanner scanner(rules);
    scanner.takeWhile(isSpace);
    const std::vector<Field> fields = scanner.takeFields();
    const bool hasArrow = std::ranges::any_of(fields, [](const Field& field) {
        return field.text.find("->") != std::string_view::npos ||
               field.text.find("→") != std::string_view::npos;
    });
    return !hasArrow && fields.size() >= 3 && fields[0].text != "#" && fields[0].text != "%" &&
           (disco::hasYieldFunction(fields) || disco::frequencyOf(fields[0].text));
}

GrammarReading readDiscoDop(std::string_view rules, std::string_view lexicon) {
    disco::Reader reader;
    reader.readRules(rules);
    reader.readLexicon(lexicon);
    return std::move(reader).finish();
}

} // namespace chartwright
