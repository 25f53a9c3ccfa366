#include "engine/core/text/scanner.h"
#include "engine/core/text/typography.h"
#include "engine/formats/mcfg/rustomata.h"
#include "engine/formats/text/weight_reader.h"

#include <algorithm>
#include <set>

namespace chartwright {
namespace {

bool takeInitial(Scanner& scanner) {
    Scanner ahead = scanner;
    ahead.skipBlanks();
    if (!ahead.take("initial")) {
        return false;
    }
    ahead.skipBlanks();
    const bool hasColon = ahead.take(":");
    ahead.skipBlanks();
    if (!hasColon || ahead.peek() != '[') {
        return false;
    }
    scanner = ahead;
    return true;
}

class RustomataReader {
public:
    explicit RustomataReader(std::string_view text) : scanner_(text) {}

    GrammarReading read() && {
        constexpr std::size_t mostErrors = 100;
        for (; !scanner_.atEnd() && diagnostics_.size() < mostErrors; scanner_.takeLine(), scanner_.next()) {
            try {
                readLine();
            } catch (const SyntaxError& error) {
                diagnostics_.push_back(error.diagnostic());
            }
        }
        if (diagnostics_.empty()) {
            addRules();
        }
        if (std::ranges::count(diagnostics_, Severity::error, &Diagnostic::severity) > 0) {
            return {nullptr, std::move(diagnostics_)};
        }
        if (isFlat_ && mcfg_->starts().size() == 1) {
            return {mcfg_->contextFreeBackbone(), std::move(diagnostics_)};
        }
        return {std::move(mcfg_), std::move(diagnostics_)};
    }

private:
    struct Variable {
        McfgRule::Token token;
        SourceRange where;
    };

    struct Written {
        McfgRule rule;
        std::vector<Variable> variables;
    };

    [[noreturn]] void expected(const std::string& what) {
        const SourcePosition begin = scanner_.position();
        const std::string found(scanner_.takeWord());
        scanner_.fail(begin,
                      "expected " + what + (found.empty() ? ", but the line ends" : ", not '" + found + "'"));
    }

    bool take(std::string_view text) {
        scanner_.skipBlanks();
        return scanner_.take(text);
    }

    void expect(std::string_view text, const char* what) {
        if (!take(text)) {
            expected(what);
        }
    }

    std::string takeName(const std::string& what) {
        scanner_.skipBlanks();
        const SourcePosition begin = scanner_.position();
        const char32_t close = closingDoubleQuote(scanner_.peek());
        if (close == 0) {
            const std::string_view bare =
                scanner_.takeWhile([](char32_t c) { return !isSpace(c) && !isOneOf(c, U"\"\\-→,;)]%#"); });
            if (bare.empty()) {
                expected(what);
            }
            return std::string(bare);
        }
        std::string name;
        for (scanner_.next(); !scanner_.take(asUtf8(close));) {
            if (Scanner ahead = scanner_; ahead.take("\\") && (ahead.peek() == '"' || ahead.peek() == '\\')) {
                scanner_ = ahead;
            }
            if (scanner_.atLineEnd()) {
                scanner_.fail(begin, "this quote is never closed");
            }
            name += scanner_.takeCharacter();
        }
        return name;
    }

    std::uint32_t takeIndex() {
        scanner_.skipBlanks();
        const Scanner before = scanner_;
        const std::string_view digits = scanner_.takeWhile(isDigit);
        const auto index = numberIn<std::uint32_t>(digits);
        if (!index) {
            scanner_ = before;
            expected("two numbers after Var, as in Var 0 1");
        }
        return *index;
    }

    /// After the opening bracket. The commas may be left out.
    template <class TakeMember>
    void takeList(const std::string& closing, TakeMember takeMember) {
        while (!take(closing)) {
            if (scanner_.atLineEnd()) {
                expected("'" + closing + "'");
            }
            takeMember();
            take(",");
        }
    }

    void readLine() {
        scanner_.skipBlanks();
        const SourcePosition begin = scanner_.position();
        if (scanner_.atLineEnd() || scanner_.peek() == '%' || scanner_.peek() == '#') {
            return;
        }
        if (takeInitial(scanner_)) {
            scanner_.next();
            takeList("]", [&] {
                const SymbolId start = mcfg_->category(takeName("a category"));
                starts_.emplace_back(start, SourceRange{begin, scanner_.position()});
            });
        } else {
            readRule(begin);
        }
        if (!take("%") && !scanner_.atLineEnd()) {
            expected("the end of the line (a weight follows '#', and a comment '%')");
        }
    }

    void readRule(SourcePosition begin) {
        Written written{{mcfg_->category(takeName("a category"))}};
        McfgRule& rule = written.rule;
        if (!take("→") && !take("->") && !take("=>") && !take("⟶")) {
            expected("an arrow (a name with '-', ',' or a space needs double quotes)");
        }
        expect("[", "'['");
        scanner_.skipBlanks();
        if (scanner_.peek() == '[') {
            isFlat_ = false;
            takeList("]", [&] {
                expect("[", "'[' to begin a component");
                takeComponent(written, false);
            });
            expect("(", "the children in round brackets, or () if there are none");
            takeList(")", [&] { rule.children.push_back(mcfg_->category(takeName("a category or ')'"))); });
        } else {
            takeComponent(written, true);
        }
        rule.source = {begin, scanner_.position()};
        if (take("#")) {
            scanner_.skipBlanks();
            const Scanner before = scanner_;
            const auto weight =
                readWeight(scanner_.takeWhile([](char32_t c) { return c != '%' && !isSpace(c); }));
            if (!weight) {
                scanner_ = before;
                expected("a weight that is not negative after '#' (a comment begins with '%')");
            }
            rule.weight = *weight;
            rule.source.end = scanner_.position();
            mcfg_->setWeighted(true);
        }
        written_.push_back(std::move(written));
    }

    void takeComponent(Written& written, bool isFlat) {
        McfgRule& rule = written.rule;
        McfgRule::Component& component = rule.components.emplace_back();
        takeList("]", [&] {
            const Scanner before = scanner_;
            const std::string_view keyword = scanner_.takeWhile(
                [](char32_t c) { return c < 128 && std::isalpha(static_cast<int>(c)) != 0; });
            if (keyword == "T") {
                component.push_back({mcfg_->word(takeName("a word"))});
            } else if (keyword == "Nt" && isFlat) {
                component.push_back({.child = static_cast<std::uint32_t>(rule.children.size())});
                rule.children.push_back(mcfg_->category(takeName("a category")));
            } else if (keyword == "Var" && !isFlat) {
                component.push_back({none<SymbolId>, takeIndex(), takeIndex()});
                written.variables.push_back({component.back(), {before.position(), scanner_.position()}});
            } else {
                scanner_ = before;
                expected(std::string(isFlat ? "'T word' or 'Nt category'" : "'T word' or 'Var i j'") +
                         (component.empty() ? "" : " (a name with '-', ',' or a space needs double quotes)"));
            }
        });
    }

    void report(SourceRange where, std::string message, Severity severity = Severity::error) {
        diagnostics_.push_back({severity, where, std::move(message)});
    }

    void checkVariables(const Written& written, const IdVector<SymbolId, const McfgRule*>& firstRules) {
        std::set<McfgRule::Token> seen;
        const auto& children = written.rule.children;
        for (const auto& [token, where] : written.variables) {
            const auto name = [token = token] {
                return "Var " + std::to_string(token.child) + " " + std::to_string(token.component);
            };
            if (token.child >= children.size()) {
                report(where, name() + " names a child that is not there: the rule has " +
                                  counted(children.size(), "child", "children") + ", counted from 0");
            } else if (const McfgRule* own = firstRules[children[token.child]];
                       own != nullptr && token.component >= own->components.size()) {
                report(where, name() + " names a component that is not there: " + nameOf(own->lhs) + " has " +
                                  counted(own->components.size(), "component") + ", counted from 0");
            } else if (!seen.insert(token).second) {
                report(where,
                       name() + " is used twice; copying makes a parallel MCFG, which is not supported");
            }
        }
    }

    const std::string& nameOf(SymbolId category) const { return mcfg_->categories().name(category); }

    void addRules() {
        if (written_.empty()) {
            report({{1, 1}, {1, 1}}, "there are no rules; write one like S → [[T a]] ()");
            return;
        }
        IdVector<SymbolId, const McfgRule*> firstRules(mcfg_->categories().size());
        for (const Written& each : written_ | std::views::reverse) {
            firstRules[each.rule.lhs] = &each.rule;
        }
        const auto isBefore = [](const McfgRule* a, const McfgRule* b) {
            return std::tie(a->lhs, a->children, a->components) <
                   std::tie(b->lhs, b->children, b->components);
        };
        std::set<const McfgRule*, decltype(isBefore)> known;
        for (const Written& each : written_) {
            const McfgRule& rule = each.rule;
            const McfgRule& first = *firstRules[rule.lhs];
            checkVariables(each, firstRules);
            if (rule.components.size() != first.components.size()) {
                report(rule.source, nameOf(rule.lhs) + " has " +
                                        counted(rule.components.size(), "component") + " here, but " +
                                        std::to_string(first.components.size()) + " on line " +
                                        std::to_string(first.source.begin.line));
            }
            const auto [twin, isNew] = known.insert(&rule);
            if (!isNew) {
                report(rule.source,
                       "this rule is on line " + std::to_string((*twin)->source.begin.line) + " already; " +
                           (mcfg_->isWeighted() ? "each copy gives its own derivation" : "it counts once"),
                       Severity::warning);
            }
            if (isNew || mcfg_->isWeighted()) {
                mcfg_->addRule(rule);
            }
        }
        addStarts();
    }

    void addStarts() {
        if (starts_.empty()) {
            const McfgRule& first = written_.front().rule;
            starts_.emplace_back(first.lhs, first.source);
            report(first.source,
                   "no line 'initial: [...]' names a start symbol, so it is " + nameOf(first.lhs),
                   Severity::warning);
        }
        for (const auto& [start, where] : starts_) {
            mcfg_->addStart(start);
            if (mcfg_->fanOut(start) > 1) {
                report(where, "the start symbol " + nameOf(start) + " has " +
                                  counted(mcfg_->fanOut(start), "component") +
                                  ", but a sentence is only one");
            } else if (mcfg_->fanOut(start) == 0) {
                report(where, "the start symbol " + nameOf(start) + " has no rules", Severity::warning);
            }
        }
    }

    Scanner scanner_;
    std::shared_ptr<Mcfg> mcfg_ = std::make_shared<Mcfg>();
    std::vector<Written> written_;
    std::vector<std::pair<SymbolId, SourceRange>> starts_;
    std::vector<Diagnostic> diagnostics_;
    bool isFlat_ = true;
};

} // namespace

bool looksLikeRustomata(std::string_view text) {
    for (auto at = text.find("initial"); at != std::string_view::npos; at = text.find("initial", at + 1)) {
        const std::size_t before = text.substr(0, at).find_last_not_of(" \t");
        if (Scanner line(text.substr(at));
            (before == std::string_view::npos || text[before] == '\n') && takeInitial(line)) {
            return true;
        }
    }
    return false;
}

GrammarReading readRustomata(std::string_view text) {
    return RustomataReader(text).read();
}

} // namespace chartwright
