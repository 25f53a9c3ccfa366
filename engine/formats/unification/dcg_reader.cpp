// Pure Prolog: grammar rules, and Horn clauses, which are taken as rules that read no words.
#include "engine/core/text/typography.h"
#include "engine/formats/text/alternatives.h"
#include "engine/formats/unification/unification_formats.h"
#include "engine/parsers/unification/grammar/pattern_reader.h"

#include <algorithm>

namespace chartwright::unification {
namespace {

class TermReader final : public PatternReader {
public:
    using PatternReader::PatternReader;

    void skip() override { scanner.skipComments("%"); }

    Address term(int loosest = 4) {
        const Nesting nesting = nest();
        for (Address left = primary();;) {
            skip();
            Scanner ahead = scanner;
            const std::string_view sign =
                ahead.takeWhile([](char32_t c) { return isOneOf(c, U"+-*/\\^<>=~:?@#&$"); });
            const Operator* const known = Operator::named(sign);
            if (known == nullptr || known->level > loosest) {
                return left;
            }
            scanner = ahead;
            left = heap.addNode(Kind::term, indexOf(signature.string(sign)),
                                {left, term(known->level - (known->groupsRight ? 0 : 1))});
        }
    }

    Address primary() {
        skip();
        if (scanner.take("[")) {
            return list();
        }
        if (scanner.take("(")) {
            const Address inner = term();
            close(")");
            return inner;
        }
        if (closingDoubleQuote(scanner.peek()) != 0) {
            const SourcePosition begin = scanner.position();
            const std::string text = quoted(true);
            scanner.fail(begin,
                         "strings are not supported; a word is an atom in a list, as in ['" + text + "']");
        }
        const Scanner start = scanner;
        if (const bool isNegative = scanner.take("-"); isDigit(scanner.peek())) {
            return heap.addCell(integer(isNegative, scanner.takeWhile(isDigit)));
        }
        scanner = start;
        const char32_t first = scanner.peek();
        if ((first >= 'A' && first <= 'Z') || first == '_') {
            const std::string_view name = scanner.takeWhile(isLetterOrDigit);
            if (scanner.peek() == '(') {
                scanner.fail(start.position(),
                             std::string(name) + " is a variable, and cannot have arguments");
            }
            return name == "_" ? heap.addVariable() : variable(name);
        }
        const SymbolId name = signature.string(atom());
        if (!scanner.take("(")) {
            return heap.addCell(atomCell(name));
        }
        const std::vector<Address> arguments = terms();
        close(")");
        return heap.addNode(Kind::term, indexOf(name), arguments);
    }

    std::vector<Address> terms() {
        std::vector<Address> all{term()};
        while (take(",")) {
            all.push_back(term());
        }
        return all;
    }

    void close(std::string_view bracket) {
        if (!take(bracket)) {
            expected("a comma or " + std::string(bracket));
        }
    }

private:
    std::string atom() {
        if (atQuote()) {
            std::string text = quoted(true);
            while (scanner.peek() == '\'') {
                text += "'" + quoted(true);
            }
            return text;
        }
        const Scanner start = scanner;
        if (scanner.takeWhile(isLetterOrDigit).empty() && !scanner.take("+") && !scanner.take("-") &&
            !scanner.take("*") && !scanner.take("/")) {
            expected("a term");
        }
        return std::string(scanner.since(start));
    }

    Address list() {
        Address rest = heap.addCell(atomCell(Signature::emptyList));
        if (take("]")) {
            return rest;
        }
        const std::vector<Address> members = terms();
        rest = take("|") ? term() : rest;
        close("]");
        for (const Address member : members | std::views::reverse) {
            rest = heap.addNode(Kind::term, indexOf(Signature::listFunctor), {member, rest});
        }
        return rest;
    }
};

std::string_view functorOf(const PatternReader& reader, Address term) {
    const Heap& heap = reader.heap;
    return reader.signature.textOf(heap.kindAt(term) == Kind::atom ? heap.atomAt(term)
                                                                   : SymbolId{heap.labelOf(term)});
}

std::string withArity(const PatternReader& reader, Address term) {
    return std::string(functorOf(reader, term)) + "/" + std::to_string(reader.heap.entryCount(term));
}

/// With a fresh variable in every argument.
Pattern mostGeneral(Heap& heap, SymbolId functor, std::uint32_t arity) {
    std::vector<Address> arguments(arity);
    std::ranges::generate(arguments, [&] { return heap.addVariable(); });
    return {heap.extract(arity == 0 ? heap.addCell(atomCell(functor))
                                    : heap.addNode(Kind::term, indexOf(functor), arguments))};
}

class DcgReader {
public:
    explicit DcgReader(std::string_view text) : reader_(text, grammar_->signature()) {}

    GrammarReading read() && {
        complaints_.readRules(reader_, [this] { readClause(); });
        if (start_) {
            grammar_->setStart(*start_, [symbols = symbols_](std::string_view text, Signature& signature,
                                                             const Cfg& backbone) {
                return readStart(text, signature, backbone, symbols);
            });
        }
        return std::move(complaints_).reading(grammar_, "s --> np(Num), vp(Num).");
    }

private:
    struct Daughter {
        SymbolId symbol;
        Address structure;
    };
    using Body = std::vector<Daughter>;

    struct Predicate {
        SymbolId symbol;
        SymbolId functor;
        std::uint32_t arity;
    };

    /// A term or, for the most general one, the name of a nonterminal.
    static StartCategory readStart(std::string_view text, Signature& signature, const Cfg& backbone,
                                   const StringMap<Predicate>& predicates) {
        TermReader reader(text, signature);
        for (const auto& [key, predicate] : predicates) {
            if (key == text || backbone.name(predicate.symbol) == text) {
                return {predicate.symbol, mostGeneral(reader.heap, predicate.functor, predicate.arity)};
            }
        }
        const Address term = reader.primary();
        if (reader.take("."); !reader.scanner.atEnd()) {
            reader.expected("the end of the term");
        }
        const auto known = reader.heap.kindAt(term) == Kind::variable
                               ? predicates.end()
                               : predicates.find(withArity(reader, term));
        return {known == predicates.end() ? none<SymbolId> : known->second.symbol,
                reader.patternOf(std::span(&term, 1))};
    }

    void readClause() {
        Scanner& scanner = reader_.scanner;
        const SourcePosition begin = scanner.position();
        if (scanner.take(":-") || scanner.take("?-")) {
            reader_.skipRule();
            return;
        }
        reader_.beginRule();
        const Daughter head = nonterminal();
        const bool isRule = reader_.take("-->") || reader_.take("→");
        const std::vector<Body> bodies = isRule || reader_.take(":-") ? alternatives() : std::vector<Body>(1);
        if (scanner.peek() == ',') {
            scanner.fail(begin, "pushback, a list after the head, is not supported");
        }
        if (!reader_.take(".")) {
            reader_.expected(bodies[0].empty() && !isRule ? "--> or a full stop" : "a comma or a full stop");
        }
        for (const Body& body : bodies) {
            CfgRule rule{head.symbol, {}, {}, {begin, scanner.position()}};
            std::vector<Address> roots{head.structure};
            for (const Daughter& daughter : body) {
                rule.rhs.push_back(daughter.symbol);
                roots.insert(roots.end(), grammar_->hasStructure(daughter.symbol) ? 1 : 0,
                             daughter.structure);
            }
            complaints_.addOnce(*grammar_, std::move(rule), reader_.patternOf(roots));
        }
        if (!start_ || (isRule && !hasRules_)) {
            const Predicate& own = symbols_.at(withArity(reader_, head.structure));
            start_ = {own.symbol, mostGeneral(reader_.heap, own.functor, own.arity)};
        }
        hasRules_ = hasRules_ || isRule;
    }

    /// Disjunctions are multiplied out.
    std::vector<Body> alternatives() {
        constexpr std::size_t mostBodies = 4096;
        const Nesting nesting = reader_.nest();
        const SourcePosition begin = reader_.scanner.position();
        std::vector<Body> all;
        do {
            std::vector<Body> bodies(1);
            do {
                const std::vector<Body> more = element();
                if (all.size() + bodies.size() * more.size() > mostBodies) {
                    reader_.scanner.fail(begin, "this stands for more than " + counted(mostBodies, "rule") +
                                                    "; give its choices nonterminals of their own");
                }
                bodies = multipliedOut(std::move(bodies), more);
            } while (reader_.take(","));
            std::ranges::move(bodies, std::back_inserter(all));
            refuseControl();
        } while (reader_.take(";") || reader_.take("|"));
        return all;
    }

    void refuseControl() {
        static constexpr std::array<std::pair<const char*, const char*>, 5> impure{
            {{"{",
              "a {} goal runs Prolog code, and only pure DCGs can be parsed; write the test as a nonterminal "
              "that reads no words"},
             {"!",
              "a cut depends on Prolog's order of search, which a chart parser does not follow; remove it"},
             {"\\+", "negation is not supported: only pure DCGs can be parsed"},
             {"->", "if-then-else hides a cut, and only pure DCGs can be parsed"},
             {"call(", "call//N is not supported: only pure DCGs can be parsed"}}};
        reader_.skip();
        const SourcePosition begin = reader_.scanner.position();
        for (const auto& [sign, message] : impure) {
            if (reader_.scanner.take(sign)) {
                reader_.scanner.fail(begin, message);
            }
        }
    }

    std::vector<Body> element() {
        refuseControl();
        if (reader_.take("(")) {
            std::vector<Body> inner = alternatives();
            reader_.close(")");
            return inner;
        }
        if (!reader_.take("[")) {
            return {{nonterminal()}};
        }
        Body words;
        if (!reader_.take("]")) {
            for (const Address word : reader_.terms()) {
                const bool isAtom = reader_.heap.kindAt(word) == Kind::atom;
                words.push_back(
                    {isAtom ? grammar_->backbone().word(functorOf(reader_, word)) : grammar_->addAnyWord(),
                     word});
            }
            reader_.close("]");
        }
        return {words};
    }

    /// The first arity that a name is seen with goes by the name alone.
    Daughter nonterminal() {
        reader_.skip();
        const SourcePosition begin = reader_.scanner.position();
        const Address term = reader_.primary();
        const Heap& heap = reader_.heap;
        const Kind kind = heap.kindAt(term);
        const SymbolId functor = kind == Kind::term ? SymbolId{heap.labelOf(term)} : heap.atomAt(term);
        if (kind == Kind::variable || reader_.signature.isLiteral(functor)) {
            reader_.scanner.fail(
                begin, "expected a nonterminal, which begins with a small letter; a word stands in [ ]");
        }
        const std::string key = withArity(reader_, term);
        if (!symbols_.contains(key)) {
            Cfg& backbone = grammar_->backbone();
            const std::string name(functorOf(reader_, term));
            symbols_[key] = {
                backbone.freshCategory(backbone.findCategory(name) == none<SymbolId> ? name : key), functor,
                heap.entryCount(term)};
        }
        return {symbols_[key].symbol, term};
    }

    std::shared_ptr<UnificationGrammar> grammar_ = std::make_shared<UnificationGrammar>(Notation::prolog);
    TermReader reader_;
    Complaints complaints_;
    StringMap<Predicate> symbols_; ///< by name and arity
    std::optional<StartCategory> start_;
    bool hasRules_ = false;
};

} // namespace
} // namespace chartwright::unification

chartwright::GrammarReading chartwright::readDcg(std::string_view text) {
    return unification::DcgReader(text).read();
}
