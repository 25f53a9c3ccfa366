#include "engine/formats/irtg/irtg_format.h"
#include "engine/formats/irtg/irtg_lexer.h"
#include "engine/formats/text/weight_reader.h"

#include <charconv>
#include <map>

namespace chartwright {
namespace {

/// A fault of syntax ends the reading. After any other, it goes on to find more.
class IrtgReader {
public:
    explicit IrtgReader(std::string_view text) : scanner_(text) {}

    GrammarReading read() {
        try {
            advance();
            readDeclarations();
            while (next_.kind != Kind::end) {
                readRule();
            }
            checkWhole();
        } catch (const SyntaxError& error) {
            diagnostics_.push_back(error.diagnostic());
        }
        const bool failed = std::ranges::count(diagnostics_, Severity::error, &Diagnostic::severity) > 0;
        return {failed ? nullptr : grammar_, std::move(diagnostics_)};
    }

private:
    using Kind = IrtgToken::Kind;

    /// Of the first rule that has a label.
    struct LabelUse {
        std::size_t rank;
        SourceRange where;
    };

    IrtgToken advance() {
        previous_ = std::exchange(next_, readIrtgToken(scanner_));
        return previous_;
    }

    bool take(std::string_view mark) {
        const bool found = next_.isMark(mark);
        if (found) {
            advance();
        }
        return found;
    }

    [[noreturn]] void expected(const std::string& what) const {
        if (next_.kind == Kind::end) {
            throw SyntaxError(previous_.where, "the file ends where " + what + " should follow");
        }
        std::size_t shown = 0;
        const std::string found =
            (next_.kind == Kind::variable ? "?" : "") +
            std::string(Scanner(next_.text).takeWhile([&](char32_t) { return shown++ < 60; }));
        throw SyntaxError(next_.where, "expected " + what + ", but found '" + found + "'");
    }

    void expect(std::string_view mark) {
        if (!take(mark)) {
            expected("'" + std::string(mark) + "'");
        }
    }

    IrtgToken name(const std::string& what) {
        if (next_.kind == Kind::number) {
            throw SyntaxError(next_.where, "a name that starts with a digit, '.' or '-' must be in quotes");
        }
        if (!next_.isName()) {
            expected(what);
        }
        return advance();
    }

    void report(Severity severity, SourceRange where, std::string message) {
        diagnostics_.push_back({severity, where, std::move(message)});
    }

    void readDeclarations() {
        if (!next_.isKeyword("interpretation")) {
            throw SyntaxError(next_.where,
                              "an IRTG starts with a line like 'interpretation i: StringAlgebra'");
        }
        while (next_.isKeyword("interpretation")) {
            advance();
            const IrtgToken own = name("the name of the interpretation");
            expect(":");
            const IrtgToken algebra = name("the name of an algebra");
            if (indexOf(interpretations_.intern(own.text)) < grammar_->interpretations().size()) {
                throw SyntaxError(own.where,
                                  "the interpretation '" + std::string(own.text) + "' is declared twice");
            }
            try {
                grammar_->addInterpretation(std::string(own.text), algebraNamed(algebra.text));
            } catch (const Error& error) {
                throw SyntaxError(algebra.where, error.what());
            }
        }
        while (next_.isKeyword("feature")) {
            report(Severity::warning, next_.where, "log-linear features are ignored");
            while (next_.kind != Kind::end && !advance().isMark(")")) {
                // The line ends with the arguments of the feature's class.
            }
        }
    }

    SymbolId readState() {
        if (next_.isKeyword("interpretation")) {
            throw SyntaxError(next_.where, "interpretations must be declared before the first rule");
        }
        const SymbolId state = grammar_->state(name("a state").text);
        if (take("!")) {
            grammar_->makeFinal(state);
        }
        return state;
    }

    void readRule() {
        const IrtgToken first = next_;
        IrtgRule rule{.parent = readState()};
        if (first.kind == Kind::name && first.text.find("->") != std::string_view::npos &&
            !next_.isMark("->")) {
            throw SyntaxError(first.where, "put a space before '->', which is otherwise part of the name");
        }
        expect("->");
        const IrtgToken label = name("the label of the rule");
        rule.label = grammar_->label(label.text);
        if (take("(")) {
            for (bool more = true; more; more = take(",")) {
                rule.children.push_back(readState());
            }
            expect(")");
        }
        if (indexOf(rule.label) == labelUses_.size()) {
            labelUses_.add({rule.children.size(), label.where});
        } else if (const LabelUse& use = labelUses_[rule.label]; use.rank != rule.children.size()) {
            report(Severity::error, label.where,
                   "the label '" + std::string(label.text) + "' has " +
                       counted(use.rank, "child", "children") + " in line " +
                       std::to_string(use.where.begin.line));
        }
        for (bool isFirst = true; take("["); isFirst = false) {
            if (isFirst && next_.kind == Kind::number) {
                rule.weight = readRuleWeight();
            } else {
                readImage(rule);
            }
        }
        rule.source = {first.where.begin, previous_.where.end};
        addOnce(std::move(rule));
    }

    Weight readRuleWeight() {
        IrtgToken number = advance();
        // A decimal comma, as spreadsheets write it.
        if (take(",") && next_.kind == Kind::number) {
            number.text = {number.text.begin(), next_.text.end()};
            number.where.end = advance().where.end;
        }
        expect("]");
        grammar_->setWeighted(true);
        const auto weight = readWeight(number.text);
        if (!weight) {
            report(Severity::error, number.where,
                   "'" + std::string(number.text) + "' is no weight; a weight is a number, 0 or more");
        }
        return weight.value_or(Weight());
    }

    void readImage(const IrtgRule& rule) {
        const IrtgToken side = name("the name of an interpretation");
        expect("]");
        std::size_t index = 0;
        try {
            index = grammar_->interpretationNamed(std::string(side.text));
        } catch (const Error& error) {
            throw SyntaxError(side.where, error.what());
        }
        Interpretation& interpretation = grammar_->interpretations()[index];
        const SourcePosition begin = next_.where.begin;
        Term term = readTerm(*interpretation.algebra, rule.children.size());
        Term& known = interpretation.images[rule.label];
        if (known.empty()) {
            known = std::move(term);
        } else if (known != term) {
            report(Severity::error, {begin, previous_.where.end},
                   "the label '" + grammar_->labels().name(rule.label) + "' has another image under '" +
                       interpretation.name + "' already; rules with the same label share their images");
        }
    }

    Term readTerm(Algebra& algebra, std::size_t rank) {
        Term term;
        std::vector<std::pair<IrtgToken, std::uint32_t>> open; // operations, and their arguments so far
        while (true) {
            if (next_.kind == Kind::variable) {
                term.addVariable(readVariable(rank));
            } else if (const IrtgToken symbol = name("a term"); take("(")) {
                open.emplace_back(symbol, 1);
                continue;
            } else {
                addOperation(term, algebra, symbol, 0);
            }
            for (; !open.empty() && take(")"); open.pop_back()) {
                addOperation(term, algebra, open.back().first, open.back().second);
            }
            if (open.empty()) {
                return term;
            }
            if (!take(",")) {
                expected("',' or ')'");
            }
            ++open.back().second;
        }
    }

    std::uint32_t readVariable(std::size_t rank) {
        const IrtgToken token = advance();
        std::uint32_t number = 0;
        std::from_chars(token.text.data(), token.text.data() + token.text.size(), number);
        if (number == 0 || number > rank) {
            report(Severity::error, token.where,
                   "there is no ?" + std::string(token.text) + " in a rule with " +
                       counted(rank, "child", "children"));
        }
        return number - 1;
    }

    void addOperation(Term& term, Algebra& algebra, const IrtgToken& symbol, std::uint32_t arity) {
        OperationId operation{};
        try {
            const std::size_t known = algebra.operationCount();
            operation = algebra.operation(symbol.text, arity);
            if (algebra.operationCount() > known && !algebra[operation].isDefined) {
                report(Severity::warning, symbol.where,
                       "this algebra has no operation '" + std::string(symbol.text) + "' of " +
                           counted(arity, "argument") +
                           ", so terms with it match no input and have no value");
            }
        } catch (const Error& error) {
            report(Severity::error, symbol.where, error.what());
        }
        term.addOperation(operation, arity);
    }

    void addOnce(IrtgRule rule) {
        std::vector<SymbolId> key = rule.children;
        key.insert(key.end(), {rule.parent, rule.label});
        const auto [earlier, isNew] = lines_.emplace(std::move(key), rule.source.begin.line);
        if (isNew) {
            grammar_->addRule(std::move(rule));
        } else {
            report(Severity::warning, rule.source,
                   "this rule repeats that of line " + std::to_string(earlier->second) + ", and is ignored");
        }
    }

    void checkWhole() {
        for (const SymbolId label : labelUses_.ids()) {
            for (const Interpretation& interpretation : grammar_->interpretations()) {
                if (interpretation.images[label].empty()) {
                    report(Severity::error, labelUses_[label].where,
                           "the label '" + grammar_->labels().name(label) + "' has no image [" +
                               interpretation.name + "]");
                }
            }
        }
        if (grammar_->ruleCount() == 0) {
            report(Severity::error, previous_.where, "the grammar has no rules");
        } else if (std::ranges::none_of(grammar_->states().ids(),
                                        [&](SymbolId state) { return grammar_->isFinal(state); })) {
            report(Severity::warning, grammar_->sourceOf(RuleId{0}),
                   "no state is final, so nothing is accepted; mark one with '!', as in 'S! -> ...'");
        }
    }

    Scanner scanner_;
    IrtgToken previous_;
    IrtgToken next_;
    std::shared_ptr<Irtg> grammar_ = std::make_shared<Irtg>();
    std::vector<Diagnostic> diagnostics_;
    SymbolTable interpretations_;
    IdVector<SymbolId, LabelUse> labelUses_;
    std::map<std::vector<SymbolId>, std::uint32_t> lines_;
};

} // namespace

bool looksLikeIrtg(std::string_view text) {
    Scanner scanner(text);
    return readIrtgToken(scanner).isKeyword("interpretation") && readIrtgToken(scanner).isName();
}

GrammarReading readIrtg(std::string_view text) {
    return IrtgReader(text).read();
}

} // namespace chartwright
