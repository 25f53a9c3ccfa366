// A pair of rules becomes one rule of an IRTG, with the labels and interpretations that Alto gives it.
#include "engine/formats/context_free/alto_rules.h"
#include "engine/formats/irtg/irtg_format.h"
#include "engine/parsers/irtg/algebras/string_algebra.h"

#include <algorithm>
#include <charconv>

namespace chartwright {
namespace {

class ScfgBuilder {
public:
    explicit ScfgBuilder(const AltoRules& file) {
        for (const char* side : {"left", "right"}) {
            grammar_->addInterpretation(side, algebraNamed("StringAlgebra"));
        }
        for (const char* side : {"left_tree", "right_tree"}) {
            grammar_->addInterpretation(side, algebraNamed("TreeWithAritiesAlgebra"));
        }
        for (const AltoRules::Rule& rule : file.rules) {
            grammar_->state(rule.lhs.name);
        }
        if (!isCategory(file.start)) {
            throw SyntaxError(file.start.where, "the start symbol has no rules");
        }
        grammar_->makeFinal(grammar_->state(file.start.name));
        for (std::size_t first = 0; first < file.rules.size(); first += 2) {
            const AltoRules::Rule& left = file.rules[first];
            if (first + 1 == file.rules.size() || file.rules[first + 1].lhs.name != left.lhs.name) {
                throw SyntaxError(left.source(), "rules come in pairs, so another rule for " +
                                                     std::string(left.lhs.name) + " must follow this one");
            }
            addPair(left, file.rules[first + 1]);
        }
    }

    std::shared_ptr<const Irtg> grammar() const { return grammar_; }

private:
    using Symbol = AltoRules::Symbol;
    /// For each symbol of a side, its child; nothing for a word.
    using Links = std::vector<std::optional<std::uint32_t>>;

    bool isCategory(const Symbol& symbol) const {
        return grammar_->states().find(symbol.name) != none<SymbolId>;
    }

    void addPair(const AltoRules::Rule& left, const AltoRules::Rule& right) {
        IrtgRule rule{.parent = grammar_->state(left.lhs.name),
                      .label = grammar_->label("r" + std::to_string(grammar_->ruleCount() + 1)),
                      .source = {left.source().begin, right.source().end}};
        std::vector<Symbol> children;
        Links leftLinks;
        for (const Symbol& symbol : left.rhs) {
            leftLinks.push_back(isCategory(symbol) ? std::optional<std::uint32_t>(children.size())
                                                   : std::nullopt);
            if (isCategory(symbol)) {
                children.push_back(symbol);
                rule.children.push_back(grammar_->state(symbol.name));
            }
        }
        const Links rightLinks = vectorOf(right.rhs, [&](const Symbol& symbol) {
            return isCategory(symbol) ? std::optional(partnerOf(symbol, children)) : std::nullopt;
        });
        addImages(0, rule.label, left, leftLinks);
        addImages(1, rule.label, right, rightLinks);
        grammar_->addRule(std::move(rule));
    }

    /// X[2] is the X that has this index on the left too, or else the second child, or else the second X.
    static std::uint32_t partnerOf(const Symbol& symbol, const std::vector<Symbol>& children) {
        std::vector<std::uint32_t> namesakes;
        for (std::uint32_t child = 0; child < children.size(); ++child) {
            if (children[child].name == symbol.name) {
                if (!symbol.bracket.empty() && children[child].bracket == symbol.bracket) {
                    return child;
                }
                namesakes.push_back(child);
            }
        }
        std::uint32_t index = 0;
        std::from_chars(symbol.bracket.data(), symbol.bracket.data() + symbol.bracket.size(), index);
        if (namesakes.size() == 1) {
            return namesakes[0];
        }
        if (std::ranges::count(namesakes, index - 1) > 0) {
            return index - 1;
        }
        if (index >= 1 && index <= namesakes.size()) {
            return namesakes[index - 1];
        }
        const std::string name(symbol.name);
        throw SyntaxError(symbol.where, namesakes.empty()
                                            ? "the rule before has no " + name
                                            : "say which " + name + " of the rule before this is, from " +
                                                  name + "[1] to " + name + "[" +
                                                  std::to_string(namesakes.size()) + "]");
    }

    void addImages(std::size_t side, SymbolId label, const AltoRules::Rule& rule, const Links& links) {
        Interpretation& strings = grammar_->interpretations()[side];
        Interpretation& trees = grammar_->interpretations()[side + 2];
        Term& string = strings.images[label];
        Term& tree = trees.images[label];
        for (std::size_t place = 0; place < links.size(); ++place) {
            const Symbol& symbol = rule.rhs[place];
            if (links[place]) {
                string.addVariable(*links[place]);
                tree.addVariable(*links[place]);
            } else if (symbol.bracket.empty()) {
                string.addOperation(strings.algebra->operation(
                                        symbol.name == "*" ? StringAlgebra::starAsWord : symbol.name, 0),
                                    0);
                tree.addOperation(trees.algebra->operation(std::string(symbol.name) + "_0", 0), 0);
            } else {
                throw SyntaxError(symbol.where,
                                  "only a category has an index, and this format has no weights");
            }
        }
        for (std::size_t place = 1; place < links.size(); ++place) {
            string.addOperation(strings.algebra->concatenation(), 2);
        }
        const auto arity = static_cast<std::uint32_t>(links.size());
        tree.addOperation(
            trees.algebra->operation(std::string(rule.lhs.name) + "_" + std::to_string(arity), arity), arity);
    }

    std::shared_ptr<Irtg> grammar_ = std::make_shared<Irtg>();
};

} // namespace

bool looksLikeScfg(std::string_view text) {
    if (!beginsLikeAltoRules(text)) {
        return false;
    }
    const std::vector<AltoRules::Rule> rules = scanAltoRules(text).rules;
    bool hasMark = false;
    for (std::size_t second = 1; second < rules.size(); second += 2) {
        const auto& right = rules[second].rhs;
        if (rules[second].lhs.name != rules[second - 1].lhs.name) {
            return false;
        }
        hasMark = hasMark ||
                  std::ranges::equal(rules[second - 1].rhs, right, {}, &AltoRules::Symbol::name,
                                     &AltoRules::Symbol::name) ||
                  std::any_of(right.begin(), right.end() - 1,
                              [](const auto& each) { return !each.bracket.empty(); });
    }
    return hasMark;
}

GrammarReading readScfg(std::string_view text) {
    try {
        return {ScfgBuilder(scanAltoRules(text)).grammar()};
    } catch (const SyntaxError& error) {
        return {nullptr, {error.diagnostic()}};
    }
}

} // namespace chartwright
