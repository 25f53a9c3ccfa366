// The lambda terms of NLTK's logic module.
#include "engine/formats/unification/feature_syntax.h"

#include <algorithm>

namespace chartwright::unification {
namespace {

/// Tightest first.
enum Precedence {
    ofLambda,
    ofNot,
    ofApplication,
    ofEquality,
    ofQuantifier,
    ofAnd,
    ofOr,
    ofImplies,
    ofIff,
    ofAll
};

/// One letter, and perhaps digits.
bool isLogicVariable(std::string_view name) {
    const auto first = static_cast<unsigned char>(name.empty() ? ' ' : name[0]);
    return first < 0x80 && first != '_' && isLetterOrDigit(first) && !isDigit(first) &&
           name.find_first_not_of("0123456789", 1) == std::string_view::npos;
}

bool isInLogicName(char32_t c) {
    return !isSpace(c) && !isOneOf(c, U"\\.(),-!&^|=<>[]");
}

} // namespace

Address FeatureReader::formulaNode(Connective connective, std::initializer_list<Address> parts,
                                   SymbolId symbol) {
    return heap.addNode(Kind::formula, formulaLabel(connective, symbol), parts);
}

std::string_view FeatureReader::formulaToken() {
    skip();
    const Scanner start = scanner;
    if (!scanner.take("<->") && !scanner.take("->") && !scanner.take("==") && !scanner.take("!=") &&
        scanner.takeWhile(isInLogicName).empty() && !scanner.atLineEnd()) {
        scanner.next();
    }
    return scanner.since(start);
}

bool FeatureReader::takeToken(std::initializer_list<std::string_view> tokens) {
    skip();
    const Scanner start = scanner;
    const bool isThere = std::ranges::count(tokens, formulaToken()) > 0;
    scanner = isThere ? scanner : start;
    return isThere;
}

Address FeatureReader::lambdaTerm() {
    signature.hasOpaqueValues = true;
    scanner.next();
    const Scanner start = scanner;
    Address term = nowhere;
    if (scanner.take("app(") && scanner.peek() == '?') {
        const Address function = variable(variableName());
        if (take(",") && (skip(), scanner.peek() == '?')) {
            const Address argument = variable(variableName());
            term = take(")") && scanner.peek() == '>'
                       ? formulaNode(Connective::application, {function, argument})
                       : nowhere;
        }
    }
    if (term == nowhere) {
        scanner = start;
        term = formula(ofAll);
    }
    expect(">", "an operator, or > to end the lambda term");
    return term;
}

Address FeatureReader::formula(int context) {
    const Nesting nesting = nest();
    Address left = operand();
    const auto joins = [&](Precedence precedence, Connective connective,
                           std::initializer_list<std::string_view> tokens) {
        if (precedence >= context || !takeToken(tokens)) {
            return false;
        }
        left = formulaNode(connective, {left, formula(precedence)});
        return true;
    };
    while (true) {
        if (ofApplication <= context && take("(")) {
            left = applied(left);
        } else if (joins(ofEquality, Connective::equality, {"!="})) {
            left = formulaNode(Connective::negation, {left});
        } else if (!joins(ofEquality, Connective::equality, {"=", "=="}) &&
                   !joins(ofAnd, Connective::conjunction, {"&", "^", "and"}) &&
                   !joins(ofOr, Connective::disjunction, {"|", "or"}) &&
                   !joins(ofImplies, Connective::implication, {"->", "implies"}) &&
                   !joins(ofIff, Connective::equivalence, {"<->", "iff"})) {
            return left;
        }
    }
}

Address FeatureReader::applied(Address function) {
    do {
        function = formulaNode(Connective::application, {function, formula(ofAll)});
    } while (take(","));
    expect(")", "a comma or )");
    return function;
}

Address FeatureReader::operand() {
    if (takeToken({"\\"})) {
        return binder(Connective::lambda, ofLambda);
    }
    if (takeToken({"all", "forall"})) {
        return binder(Connective::all, ofQuantifier);
    }
    if (takeToken({"exists", "exist", "some"})) {
        return binder(Connective::exists, ofQuantifier);
    }
    if (takeToken({"-", "!", "not"})) {
        return formulaNode(Connective::negation, {formula(ofNot)});
    }
    if (take("(")) {
        const Address inner = formula(ofAll);
        expect(")", "an operator or )");
        return inner;
    }
    const std::string_view token = scanner.takeWhile(isInLogicName);
    if (token.empty()) {
        expected("a lambda term");
    }
    Address term = nowhere;
    if (token.starts_with('?')) {
        term = variable(token);
    } else if (token.starts_with('@')) {
        term = formulaNode(Connective::fresh, {variable(token)}, Signature::individualStem);
    } else if (std::ranges::count(bound_, token) > 0) {
        term = formulaNode(Connective::variable, {}, signature.string(token));
    } else if (isLogicVariable(token)) {
        term = formulaNode(Connective::fresh, {variable("@@" + std::string(token))}, signature.string(token));
    } else {
        term = formulaNode(Connective::constant, {}, signature.string(token));
    }
    return take("(") ? applied(term) : term;
}

Address FeatureReader::binder(Connective connective, int precedence) {
    const std::size_t outer = bound_.size();
    while (bound_.size() == outer || !take(".")) {
        skip();
        const SourcePosition begin = scanner.position();
        const std::string_view token = scanner.takeWhile(isInLogicName);
        if (token.empty() && bound_.size() > outer) {
            break;
        }
        if (!isLogicVariable(token)) {
            scanner.fail(begin,
                         "expected a variable to bind, such as x, y2 or P; longer names are constants");
        }
        bound_.push_back(token);
    }
    Address term = formula(precedence);
    for (; bound_.size() > outer; bound_.pop_back()) {
        term = formulaNode(connective,
                           {formulaNode(Connective::variable, {}, signature.string(bound_.back())), term});
    }
    return term;
}

} // namespace chartwright::unification
