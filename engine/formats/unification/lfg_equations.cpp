#include "engine/formats/unification/lfg_equations.h"

#include "engine/core/options.h"
#include "engine/formats/text/alternatives.h"
#include "engine/parsers/unification/grammar/functional_structure.h"

#include <algorithm>

namespace chartwright::unification {
namespace {

using DesignatorBase = Condition::Designator::Base;

bool isUncertain(const Condition::Designator& designator) {
    return std::ranges::any_of(
        designator.path, [](const Condition::Hop& hop) { return hop.repeats || hop.choices.size() > 1; });
}

/// On one line, and with the arrows that the ASCII signs stand for.
std::string withArrows(std::string_view written) {
    std::string text;
    for (const char character : joined(splitAtSpaces(written), " ")) {
        const std::size_t sign = std::string_view("^!$").find(character);
        text +=
            sign == std::string_view::npos ? std::string(1, character) : std::array{"↑", "↓", "∈"}.at(sign);
    }
    return text;
}

} // namespace

bool Equation::mentionsDown() const {
    return condition.left.base == DesignatorBase::down || condition.right.base == DesignatorBase::down;
}

std::string_view EquationReader::name() {
    skip();
    return hyphenatedName();
}

bool EquationReader::atEquation() {
    const Scanner start = scanner;
    while (take("{") || take("(") || take("~") || take("¬")) {
    }
    const bool isThere = isOneOf(scanner.peek(), U"^!↑↓");
    scanner = start;
    return isThere;
}

std::vector<Equations> EquationReader::equations() {
    constexpr std::size_t mostWays = 1024;
    const Nesting nesting = nest();
    std::vector<Equations> ways(1);
    do {
        skip();
        const SourcePosition begin = scanner.position();
        std::vector<Equations> choices;
        if (take("{")) {
            do {
                skip();
                const bool isEmpty = scanner.peek() == '|' || scanner.peek() == '}';
                std::ranges::move(isEmpty ? std::vector<Equations>(1) : equations(),
                                  std::back_inserter(choices));
            } while (take("|") && choices.size() <= mostWays);
            if (choices.size() * ways.size() > mostWays) {
                scanner.fail(begin, "these choices stand for more than " + counted(mostWays, "set") +
                                        " of equations");
            }
            expect("}", "| or }");
        } else {
            choices.push_back({std::make_shared<Equation>(equation())});
        }
        ways = multipliedOut(std::move(ways), choices);
    } while (take(",") || atEquation());
    return ways;
}

Equation EquationReader::equation() {
    using Relation = Condition::Relation;
    if (!atEquation()) {
        expected("an equation, such as (^ SUBJ) = !");
    }
    const Scanner start = scanner;
    const bool isNegated = take("~") || take("¬");
    Equation equation{
        {isNegated ? Relation::isAbsent : Relation::exists, designator(), {DesignatorBase::atom}}};
    Condition& condition = equation.condition;
    const Scanner afterLeft = scanner;
    if (take("~=") || take("≠")) {
        condition.relation = Relation::mustDiffer;
    } else if (take("$") || take("∈")) {
        condition.relation = Relation::isMemberOf;
    } else if (take("=")) {
        Scanner ahead = scanner;
        const bool constrains = ahead.take("c") && !isLetterOrDigit(ahead.peek());
        scanner = constrains ? ahead : scanner;
        condition.relation = constrains ? Relation::mustEqual : Relation::equals;
    }
    const bool hasRight = condition.relation != Relation::exists && condition.relation != Relation::isAbsent;
    if (isNegated && hasRight) {
        scanner.fail(start.position(),
                     "~ can only deny that a value exists; for a value that differs, write ~=");
    }
    if (!hasRight) {
        scanner = afterLeft;
    } else if (skip(); condition.relation == Relation::equals && atQuote()) {
        equation.form = semanticForm();
    } else {
        condition.right = designator();
    }
    const bool defines = condition.relation == Relation::equals || condition.relation == Relation::isMemberOf;
    if (!defines || isUncertain(condition.left) || isUncertain(condition.right)) {
        if (equation.form) {
            scanner.fail(start.position(), "the path to a semantic form cannot be uncertain");
        }
        condition.text = withArrows(scanner.since(start));
        condition.line = start.position().line;
        equation.deferred = static_cast<std::uint32_t>(signature.conditions.size());
        signature.conditions.push_back(condition);
    }
    return equation;
}

Condition::Designator EquationReader::designator() {
    const bool hasPath = take("(");
    Condition::Designator result;
    if (take("!") || take("↓")) {
        result.base = DesignatorBase::down;
    } else if (!take("^") && !take("↑")) {
        const std::string_view atom = scanner.take("+") ? "+" : name();
        if (hasPath || atom.empty()) {
            expected(hasPath ? "^ or !" : "a value, ^, ! or a path such as (^ SUBJ NUM)");
        }
        return {DesignatorBase::atom, atomCell(signature.string(atom))};
    }
    while (hasPath && !take(")")) {
        result.path.push_back({featureChoices()});
        if (scanner.take("+")) {
            result.path.push_back({result.path.back().choices, true});
        } else {
            result.path.back().repeats = scanner.take("*");
        }
    }
    return result;
}

std::vector<Feature> EquationReader::featureChoices() {
    const bool hasChoices = take("{");
    std::vector<Feature> choices;
    do {
        const std::string_view feature = name();
        if (feature.empty()) {
            expected(hasChoices ? "the name of a feature" : "the name of a feature, or )");
        }
        choices.push_back(signature.feature(feature));
    } while (hasChoices && take("|"));
    if (hasChoices && !take("}")) {
        expected("| or }");
    }
    return choices;
}

//  'seem<XCOMP>SUBJ', or as XLE writes it, 'seem<(^ XCOMP)>(^ SUBJ)'
std::uint32_t EquationReader::semanticForm() {
    const SourcePosition begin = scanner.position();
    const std::string text = quoted(false);
    const std::size_t open = std::min(text.find('<'), text.size());
    const std::size_t close = std::min(text.find('>', open), text.size());
    if (open < text.size() && close == text.size()) {
        scanner.fail(begin, "the < in this semantic form is never closed");
    }
    SemanticForm form{std::string(trimmed(text.substr(0, open)))};
    const auto addFunctions = [&](std::string_view list) {
        std::vector<std::string> names;
        for (Scanner within(list); !within.atEnd(); within.next()) {
            const auto function = within.takeWhile([](char32_t c) { return isLetterOrDigit(c) || c == '-'; });
            if (!function.empty()) {
                form.functions.push_back(signature.feature(names.emplace_back(function)));
            }
        }
        return joined(names, ",");
    };
    if (open < text.size()) {
        form.text += "<" + addFunctions(std::string_view(text).substr(open, close - open)) + ">";
        form.thematic = form.functions.size();
        form.text += addFunctions(std::string_view(text).substr(close));
    }
    signature.forms.push_back(std::move(form));
    return static_cast<std::uint32_t>(signature.forms.size() - 1);
}

bool EquationReader::impose(const Equation& equation, Address up, Address down) {
    if (equation.deferred) {
        const Address check = heap.addNode(Kind::term, *equation.deferred, {up, down});
        return relate(heap, Condition::Relation::isMemberOf, check,
                      definePath(heap, up, std::array{checksFeature}));
    }
    const auto defined = [&](const Condition::Designator& designator) {
        const auto path =
            vectorOf(designator.path, [](const Condition::Hop& hop) { return hop.choices.front(); });
        return definePath(heap, baseOf(heap, designator, up, down), path);
    };
    const Address left = defined(equation.condition.left);
    const Address right =
        equation.form ? heap.addNode(Kind::form, *equation.form) : defined(equation.condition.right);
    return relate(heap, equation.condition.relation, left, right);
}

} // namespace chartwright::unification
