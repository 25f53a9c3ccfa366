#include "engine/formats/unification/feature_syntax.h"

#include <algorithm>

namespace chartwright::unification {

std::string_view FeatureReader::featureName() {
    return scanner.takeWhile(
        [](char32_t c) { return isLetterOrDigit(c) || (!isSpace(c) && !isOneOf(c, U"()<>\"'-=[],")); });
}

std::string_view FeatureReader::variableName() {
    const Scanner start = scanner;
    scanner.next();
    if (scanner.takeWhile(isLetterOrDigit).empty()) {
        expected("the name of a variable");
    }
    return scanner.since(start);
}

FeatureReader::Category FeatureReader::category() {
    tags_.clear();
    bound_.clear();
    const Address at = structure(true);
    const Address root = heap.resolve(at);
    if (signature.types) {
        return {at, signature.types->name(heap.labelOf(root))};
    }
    const Address own = heap.find(root, nameFeature);
    const bool isNamed = own != nowhere && heap.kindAt(own) == Kind::atom;
    return {at, std::string(isNamed ? signature.textOf(heap.atomAt(own)) : "")};
}

//  (1)Name[f=v, ...]/Gap, of which each part may be missing
Address FeatureReader::structure(bool isCategory) {
    const Nesting nesting = nest();
    skip();
    const SourcePosition begin = scanner.position();
    if (scanner.peek() == '(') {
        scanner.next();
        const std::string tag(scanner.takeWhile(isDigit));
        if (tag.empty() || !scanner.take(")")) {
            scanner.fail(begin, "expected a category; a tag is a number in round brackets");
        }
        const Address placeholder = heap.addVariable();
        if (!tags_.emplace(tag, placeholder).second) {
            scanner.fail(begin, "the tag (" + tag + ") is defined twice; refer to it with ->(" + tag + ")");
        }
        if (!heap.unify(placeholder, structure(isCategory))) {
            scanner.fail(begin, "this structure does not fit where its tag is used");
        }
        return placeholder;
    }
    const std::string_view own = scanner.peek() == '?' ? variableName() : hyphenatedName();
    if (own.empty() && scanner.peek() != '[') {
        expected(isCategory ? "a category" : "a structure");
    }
    return own.empty() && !isCategory && atList() ? sequence(Kind::term, "]")
                                                  : matrix(begin, own, isCategory);
}

bool FeatureReader::atList() const {
    Scanner ahead = scanner;
    ahead.next();
    ahead.skipBlanks();
    if (ahead.take("+") || ahead.take("]") || ahead.take("\\") ||
        (ahead.take("-") && !isDigit(ahead.peek()))) {
        return false;
    }
    const bool hasName =
        !ahead.takeWhile([](char32_t c) { return !isSpace(c) && !isOneOf(c, U"()<>\"'-=[],"); }).empty();
    ahead.skipBlanks();
    return !hasName || !(ahead.take("=") || ahead.take("->"));
}

Address FeatureReader::matrix(SourcePosition begin, std::string_view name, bool isCategory) {
    std::vector<Heap::Entry> entries;
    if (name.starts_with('?') && signature.types) {
        scanner.fail(begin, "a variable cannot stand for a type");
    }
    if (!name.empty() && !signature.types) {
        entries.push_back({nameFeature, name.starts_with('?')
                                            ? variable(name)
                                            : heap.addCell(atomCell(signature.string(name)))});
    }
    for (bool isOpen = scanner.take("["); isOpen && !take("]");) {
        entries.push_back(entry());
        if (!take(",") && scanner.peek() != ']') {
            expected("a comma or ]");
        }
    }
    if (isCategory || scanner.peek() == '/') {
        const Scanner before = scanner;
        if (take("/")) {
            entries.push_back({slashFeature, structure(true)});
        } else {
            scanner = before;
        }
    }
    std::ranges::sort(entries, {}, &Heap::Entry::feature);
    if (const auto twice = std::ranges::adjacent_find(entries, {}, &Heap::Entry::feature);
        twice != entries.end()) {
        scanner.fail(begin, "the feature " + signature.featureName(twice->feature) + " is given twice");
    }
    return signature.types ? typedMatrix(begin, name, entries) : heap.addMatrix(topType, entries);
}

Heap::Entry FeatureReader::entry() {
    const SourcePosition begin = scanner.position();
    const bool isTrue = scanner.take("+");
    const bool hasSign = isTrue || scanner.take("-");
    const std::string_view own = featureName();
    if (own.empty()) {
        expected("the name of a feature");
    }
    const Feature feature = signature.feature(own);
    if (hasSign) {
        return {feature, heap.addCell(atomCell(signature.literal(isTrue ? "1" : "0"), true))};
    }
    if (take("->")) {
        return {feature, tagged(begin)};
    }
    if (!take("=")) {
        expected("= and the value of " + std::string(own));
    }
    return {feature, value()};
}

Address FeatureReader::tagged(SourcePosition begin) {
    const std::string tag(take("(") ? scanner.takeWhile(isDigit) : "");
    if (tag.empty() || !scanner.take(")")) {
        expected("a tag such as (1)");
    }
    const auto known = tags_.find(tag);
    if (known == tags_.end()) {
        scanner.fail(begin, "the tag (" + tag +
                                ") is not defined before this in the same category; between " +
                                "categories, use a variable");
    }
    return known->second;
}

// The features imply a type, and the type in turn implies those of the values (Carpenter's type inference).
Address FeatureReader::typedMatrix(SourcePosition begin, std::string_view name,
                                   std::span<const Heap::Entry> entries) {
    const TypeHierarchy& types = *signature.types;
    Type type = name.empty() ? topType : types.find(name);
    if (type == noType) {
        scanner.fail(begin, "the type " + std::string(name) + " is not declared");
    }
    for (const Heap::Entry& each : entries) {
        const Type owner = each.feature == slashFeature ? topType : types.introducerOf(each.feature);
        if (owner == noType || types.meet(type, owner) == noType) {
            scanner.fail(begin, "the feature " + signature.featureName(each.feature) +
                                    (owner == noType ? " is not declared for any type"
                                                     : " is not appropriate for " + types.name(type) +
                                                           "; it belongs to " + types.name(owner)));
        }
        type = types.meet(type, owner);
    }
    for (const Heap::Entry& each : entries) {
        if (const Type wanted = types.valueType(type, each.feature);
            wanted != topType && !heap.unify(each.value, heap.addMatrix(wanted))) {
            scanner.fail(begin, "in " + types.name(type) + ", " + signature.featureName(each.feature) +
                                    " must be " + types.name(wanted) + ", but is " +
                                    Writer(heap, signature).briefly(each.value, 40));
        }
    }
    return heap.addMatrix(type, entries);
}

Address FeatureReader::value() {
    skip();
    Scanner ahead = scanner;
    if (atQuote()) {
        return heap.addCell(atomCell(signature.string(quoted(true))));
    }
    if (scanner.take("->")) {
        return tagged(ahead.position());
    }
    if (scanner.peek() == '<') {
        return lambdaTerm();
    }
    if (scanner.peek() == '{') {
        return sequence(Kind::set, "}");
    }
    if (ahead.take("(")) {
        const bool isTag = !ahead.takeWhile(isDigit).empty() && ahead.take(")");
        ahead.skipBlanks();
        return isTag && (ahead.peek() == '[' || ahead.peek() == '?' || isLetterOrDigit(ahead.peek()))
                   ? structure(false)
                   : sequence(Kind::tuple, ")");
    }
    const bool isVariable = ahead.take("?");
    const std::string_view own = ahead.takeWhile([](char32_t c) { return isLetterOrDigit(c) || c == '-'; });
    if (ahead.peek() == '[' || (signature.types && !isVariable && signature.types->find(own) != noType)) {
        return structure(false);
    }
    return isVariable ? variable(variableName()) : word();
}

Address FeatureReader::word() {
    const Scanner start = scanner;
    const bool isNegative = scanner.take("-");
    const std::string_view text = scanner.takeWhile(isLetterOrDigit);
    if (text.empty()) {
        scanner = start;
        expected("a value");
    }
    const bool isNumber = std::ranges::all_of(text, [](char c) { return c >= '0' && c <= '9'; });
    const bool goesOn = scanner.peek() == '-' || scanner.peek() == '.';
    if (goesOn ||
        (!isNumber && (isNegative || isDigit(static_cast<unsigned char>(text[0])) || signature.types))) {
        scanner.takeWhile([](char32_t c) { return isLetterOrDigit(c) || c == '-' || c == '.'; });
        const std::string whole(scanner.since(start));
        scanner.fail(start.position(), signature.types ? "the type " + whole + " is not declared"
                                                       : "this value needs quotes: '" + whole + "'");
    }
    if (isNumber) {
        return heap.addCell(integer(isNegative, text));
    }
    if (text == "True" || text == "False") {
        return heap.addCell(atomCell(signature.literal(text == "True" ? "1" : "0"), true));
    }
    return heap.addCell(atomCell(text == "None" ? signature.literal(text) : signature.string(text)));
}

Address FeatureReader::sequence(Kind kind, std::string_view close) {
    const Nesting nesting = nest();
    const bool isList = kind == Kind::term;
    signature.hasOpaqueValues = signature.hasOpaqueValues || !isList;
    scanner.next();
    take("/");
    std::vector<Address> parts;
    bool isJoined = false;
    while (!take(close)) {
        parts.push_back(value());
        if (!isList && take("+")) {
            isJoined = true;
        } else if (!take(",") && !scanner.rest().starts_with(close)) {
            expected("a comma or " + std::string(close));
        }
    }
    const Kind joinedKind = kind == Kind::set ? Kind::setUnion : Kind::concatenation;
    const Address whole = heap.addNode(isJoined ? joinedKind : kind, indexOf(Signature::listFunctor), parts);
    evaluate(heap, whole, signature);
    return whole;
}

} // namespace chartwright::unification
