// The rules of an .lfg file. Optional parts and choices are multiplied out, and a repeated part becomes a
// helper category that shares its mother's f-structure.
#include "engine/formats/text/alternatives.h"
#include "engine/formats/unification/lfg_equations.h"
#include "engine/formats/unification/unification_formats.h"

#include <algorithm>

namespace chartwright::unification {
namespace {

StartCategory startOfLfg(SymbolId symbol) {
    Heap heap;
    return {symbol, {heap.extract(heap.addMatrix(topType))}};
}

class LfgReader {
public:
    explicit LfgReader(std::string_view text) : reader_(text, grammar_->signature()) {}

    GrammarReading read() && {
        Scanner& scanner = reader_.scanner;
        complaints_.readRules(reader_, [&] {
            if (scanner.peek() == '%') {
                complaints_.attempt(scanner, [this] { readDirective(); });
                scanner.takeLine();
            } else {
                readRule();
            }
        });
        if (!complaints_.hasErrors() && grammar_->ruleCount() > 0) {
            complaints_.attempt(scanner, [this] { conclude(); });
        }
        return std::move(complaints_).reading(grammar_, "S -> NP: (^ SUBJ) = !; VP.");
    }

private:
    /// The symbol is none for ε.
    struct Daughter {
        SymbolId symbol;
        Equations equations;
    };
    using Body = std::vector<Daughter>;
    using Bodies = std::vector<Body>;

    void readDirective() {
        Scanner& scanner = reader_.scanner;
        const SourcePosition begin = scanner.position();
        scanner.next();
        const std::string_view directive = reader_.name();
        if (directive != "start" && directive != "functions") {
            scanner.fail(begin, "there is no directive %" + std::string(directive) +
                                    "; there are %start and %functions");
        }
        for (scanner.skipBlanks(); !scanner.atLineEnd() && scanner.peek() != '#'; scanner.skipBlanks()) {
            const std::string_view name = directive == "start" ? categoryName() : reader_.name();
            if (name.empty()) {
                reader_.expected("a name");
            }
            if (directive == "start") {
                start_ = grammar_->backbone().category(name);
                startSource_ = {begin, scanner.position()};
            } else {
                grammar_->signature().governable.push_back(grammar_->signature().feature(name));
            }
            scanner.take(",");
        }
    }

    std::string_view categoryName() {
        reader_.skip();
        const Scanner start = reader_.scanner;
        if (!reader_.name().empty()) {
            reader_.scanner.takeWhile([](char32_t c) { return c == '\'' || c == U'’' || c == U'′'; });
        }
        return reader_.scanner.since(start);
    }

    void readRule() {
        Scanner& scanner = reader_.scanner;
        source_.begin = scanner.position();
        const std::string_view name = categoryName();
        if (name.empty()) {
            reader_.expected("the category on the left side of a rule");
        }
        if (!reader_.take("->") && !reader_.take("-->") && !reader_.take("→")) {
            reader_.expected("->");
        }
        const SymbolId mother = grammar_->backbone().category(name);
        start_ = start_ == none<SymbolId> ? mother : start_;
        std::vector<std::pair<Bodies, SourceRange>> alternatives;
        do {
            reader_.skip();
            source_.begin = alternatives.empty() ? source_.begin : scanner.position();
            Bodies bodies = sequence();
            alternatives.emplace_back(std::move(bodies), source_);
        } while (reader_.take("|"));
        if (!reader_.take(".")) {
            reader_.expected(scanner.rest().starts_with("->")
                                 ? "a full stop before this rule"
                                 : "a category, a word in quotes, or a full stop");
        }
        for (const auto& [bodies, source] : alternatives) {
            source_ = source;
            addRules(mother, bodies);
        }
    }

    Bodies sequence() {
        constexpr std::size_t mostBodies = 64;
        const Nesting nesting = reader_.nest();
        Bodies bodies(1);
        source_.end = reader_.scanner.position();
        for (Bodies more = element(); !more.empty(); more = element()) {
            if (bodies.size() > 1 && more.size() > 1 && bodies.size() * more.size() > mostBodies) {
                const SymbolId helper = grammar_->addHelper("…");
                addRules(helper, bodies);
                bodies = {{{helper}}};
            }
            bodies = multipliedOut(std::move(bodies), more);
            reader_.take(";");
        }
        return bodies;
    }

    /// No bodies if no element comes next.
    Bodies element() {
        Scanner& scanner = reader_.scanner;
        reader_.skip();
        const SourcePosition begin = scanner.position();
        Bodies bodies;
        const bool isOptional = scanner.take("(");
        const bool isGroup = isOptional || scanner.take("{");
        if (isGroup) {
            do {
                std::ranges::move(sequence(), std::back_inserter(bodies));
            } while (reader_.take("|"));
            if (!reader_.take(isOptional ? ")" : "}")) {
                reader_.expected(std::string("a category or ") + (isOptional ? ")" : "}") +
                                 "; equations follow a colon");
            }
        } else if (reader_.atQuote()) {
            bodies = {{{grammar_->backbone().word(reader_.quoted(false))}}};
        } else if (const std::string_view name = categoryName(); !name.empty()) {
            bodies = {{{name == "ε" || name == "e" ? none<SymbolId> : grammar_->backbone().category(name)}}};
        } else {
            return {};
        }
        const bool mayBeAbsent = scanner.take("*");
        const bool repeats = mayBeAbsent || scanner.take("+");
        source_.end = scanner.position();
        if (reader_.take(":")) {
            annotate(bodies, begin);
        }
        if (repeats) {
            bodies = repeated(std::move(bodies));
        }
        if (isOptional || mayBeAbsent) {
            bodies.emplace_back();
        }
        return bodies;
    }

    void annotate(Bodies& bodies, SourcePosition begin) {
        if (!std::ranges::all_of(
                bodies, [](const Body& body) { return body.size() == 1 && body[0].equations.empty(); })) {
            reader_.scanner.fail(begin, "equations belong to one category; put them inside the brackets");
        }
        const std::vector<Equations> ways = reader_.equations();
        source_.end = reader_.scanner.position();
        Bodies annotated;
        for (const Body& body : bodies) {
            for (const Equations& way : ways) {
                annotated.push_back({{body[0].symbol, way}});
            }
        }
        bodies = std::move(annotated);
    }

    //  X+ → X | X X+, which keeps the members of a set in the order of their words
    Bodies repeated(Bodies bodies) {
        const bool mayBeEmpty = std::erase_if(bodies, [](const Body& body) { return body.empty(); }) > 0;
        if (bodies.empty()) {
            return Bodies(1);
        }
        const SymbolId first = bodies[0][0].symbol;
        const bool isOne = std::ranges::all_of(
            bodies, [&](const Body& body) { return body.size() == 1 && body[0].symbol == first; });
        const std::string name = first == none<SymbolId> ? "ε" : grammar_->backbone().name(first);
        const SymbolId helper = grammar_->addHelper(isOne ? name + "+" : "{" + name + "…}+");
        addRules(helper, bodies);
        for (Body& body : bodies) {
            body.push_back({helper});
        }
        addRules(helper, bodies);
        return mayBeEmpty ? Bodies{{{helper}}, {}} : Bodies{{{helper}}};
    }

    void addRules(SymbolId mother, const Bodies& bodies) {
        if (std::ranges::count_if(bodies, [&](const Body& body) { return addRule(mother, body); }) == 0) {
            complaints_.warn(source_,
                             "the equations of this rule contradict each other, so it never applies");
        }
    }

    /// A category whose equations do not mention ↓ has ↑ = ↓.
    bool addRule(SymbolId mother, const Body& body) {
        reader_.beginRule();
        Unifier& heap = reader_.heap;
        CfgRule rule{mother, {}, {}, source_};
        std::vector<Address> roots{heap.addMatrix(topType)};
        for (const Daughter& daughter : body) {
            const bool isOwn = std::ranges::any_of(daughter.equations, &Equation::mentionsDown);
            const Address down = isOwn ? heap.addMatrix(topType) : roots[0];
            for (const auto& equation : daughter.equations) {
                if (!reader_.impose(*equation, roots[0], down)) {
                    return false;
                }
            }
            if (daughter.symbol != none<SymbolId>) {
                rule.rhs.push_back(daughter.symbol);
                roots.insert(roots.end(), grammar_->hasStructure(daughter.symbol) ? 1 : 0, down);
            }
        }
        complaints_.addOnce(*grammar_, std::move(rule), reader_.patternOf(roots), false);
        return true;
    }

    void conclude() {
        Signature& signature = grammar_->signature();
        if (signature.governable.empty()) {
            for (const char* usual : {"SUBJ", "OBJ", "OBJ2", "OBL", "COMP", "XCOMP"}) {
                signature.governable.push_back(signature.feature(usual));
            }
            for (const SemanticForm& form : signature.forms) {
                std::ranges::copy(form.functions, std::back_inserter(signature.governable));
            }
        }
        sortDistinct(signature.governable);
        if (grammar_->backbone().rulesOf(start_).empty()) {
            throw SyntaxError(startSource_,
                              "the start category " + grammar_->backbone().name(start_) + " has no rules");
        }
        grammar_->setStart(startOfLfg(start_), [](std::string_view text, Signature&, const Cfg& backbone) {
            return startOfLfg(backbone.findCategory(text));
        });
    }

    std::shared_ptr<UnificationGrammar> grammar_ = std::make_shared<UnificationGrammar>(Notation::lfg);
    EquationReader reader_;
    Complaints complaints_;
    SymbolId start_ = none<SymbolId>;
    SourceRange startSource_;
    SourceRange source_; ///< of the alternative that is being read
};

} // namespace
} // namespace chartwright::unification

chartwright::GrammarReading chartwright::readLfg(std::string_view text) {
    return unification::LfgReader(text).read();
}
