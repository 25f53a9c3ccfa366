#include "engine/parsers/unification/structures/writer.h"

#include "engine/core/text/unicode.h"
#include "engine/parsers/unification/structures/evaluation.h"

#include <algorithm>
#include <array>

namespace chartwright::unification {
namespace {

bool needsNoQuotes(std::string_view text, Notation notation) {
    const auto isLetter = [](unsigned char c) {
        return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c >= 0x80;
    };
    const auto isInName = [&](char c) { return isLetter(c) || c == '_' || (c >= '0' && c <= '9'); };
    if (notation == Notation::lfg || notation == Notation::alto) {
        return !text.empty() && text.find_first_of(" []:,#'\"") == std::string_view::npos;
    }
    if (text.empty() || !std::ranges::all_of(text, isInName)) {
        return notation == Notation::prolog && Operator::named(text) != nullptr;
    }
    return notation == Notation::prolog ? isLetter(text[0]) && (text[0] < 'A' || text[0] > 'Z')
                                        : isLetter(text[0]) || text[0] == '_';
}

} // namespace

void Writer::name(Address variable, std::string name) {
    variable = cells_->resolve(variable);
    if (cells_->kindAt(variable) == Kind::variable && !names_.contains(variable)) {
        while (!taken_.insert(name).second) {
            name += "′";
        }
        names_[variable] = std::move(name);
    }
}

const std::string& Writer::nameOf(Address variable) {
    variable = cells_->resolve(variable);
    while (!names_.contains(variable)) {
        const std::size_t number = lastNumber_++;
        const std::string letter = "XYZ"[number % 3] + (number < 3 ? "" : std::to_string(number / 3 + 1));
        const std::string name =
            signature_->notation() == Notation::prolog ? letter : "?" + std::to_string(number + 1);
        if (!taken_.contains(name)) {
            names_[variable] = name;
        }
    }
    return names_[variable];
}

// A free variable keeps its own name if no binder has that. Generated ones are numbered.
const std::string& Writer::nameOfFresh(Address at) {
    const Address identity = cells_->valueOf(at, 0);
    const SymbolId symbol = symbolOfFormula(cells_->labelOf(at));
    const std::string stem(signature_->textOf(symbol));
    for (std::size_t number = 1; !names_.contains(identity); ++number) {
        const std::string name =
            number == 1 && !signature_->isLiteral(symbol) ? stem : stem + std::to_string(number);
        if (taken_.insert(name).second) {
            names_[identity] = name;
        }
    }
    return names_[identity];
}

void Writer::findShared(std::span<const Address> roots) {
    std::set<Address> seen;
    for (std::vector open(roots.begin(), roots.end()); !open.empty();) {
        const Address at = cells_->resolve(takeLast(open));
        const Kind kind = cells_->kindAt(at);
        if (!seen.insert(at).second) {
            const bool isOpenTag = kind == Kind::variable && signature_->notation() == Notation::alto;
            if (kind == Kind::matrix || kind == Kind::bag || isOpenTag) {
                tags_.try_emplace(at, 0);
            }
            continue;
        }
        if (connectiveAt(*cells_, at) == Connective::variable) {
            taken_.emplace(signature_->textOf(symbolOfFormula(cells_->labelOf(at))));
        }
        for (std::uint32_t entry = 0; entry < cells_->entryCount(at); ++entry) {
            if (kind != Kind::matrix || cells_->featureOf(at, entry) != checksFeature) {
                open.push_back(Cells::slotOf(at, entry));
            }
        }
    }
}

std::uint32_t Writer::tagOf(Address node) {
    const auto found = tags_.find(cells_->resolve(node));
    if (found == tags_.end()) {
        return 0;
    }
    return found->second = found->second == 0 ? ++lastTag_ : found->second;
}

std::string Writer::textOf(Address at, std::size_t longest) {
    return written({{at, cells_->kindAt(cells_->resolve(at)) == Kind::formula}}, longest);
}

std::string Writer::written(Parts stack, std::size_t longest) {
    std::string text;
    for (std::ranges::reverse(stack); !stack.empty();) {
        const Part part = takeLast(stack);
        if (text.size() > longest || stack.size() > longestText) {
            return text + "…";
        }
        if (text.ends_with('=') && part.text.starts_with("->(")) {
            text.pop_back();
        }
        text += part.text;
        if (part.at != nowhere) {
            Parts parts = partsOf(cells_->resolve(part.at), part.isBare);
            stack.insert(stack.end(), std::move_iterator(parts.rbegin()), std::move_iterator(parts.rend()));
        }
    }
    return text;
}

std::string Writer::briefly(Address at, std::size_t longest) {
    at = cells_->resolve(at);
    const std::set<Address> before = spelledOut_;
    std::string whole = textOf(at, longest);
    if (cells_->kindAt(at) != Kind::matrix || whole.size() <= longest) {
        return whole;
    }
    spelledOut_ = before;
    std::string text = headOf(at) + "[";
    bool isWhole = true;
    for (const std::uint32_t entry : entriesOf(at)) {
        const std::set<Address> kept = spelledOut_;
        if (const std::string more = written(partsOfEntry(at, entry), longest);
            text.size() + more.size() <= longest) {
            text += more + ", ";
        } else {
            spelledOut_ = kept;
            isWhole = false;
        }
    }
    text = isWhole ? text.substr(0, text.size() - (text.ends_with(", ") ? 2 : 0)) + "]" : text + "…]";
    const Address gap = cells_->find(at, slashFeature);
    return gap == nowhere ? text : text + "/" + headOf(gap);
}

std::string Writer::headOf(Address at) {
    at = cells_->resolve(at);
    const Kind kind = cells_->kindAt(at);
    if (kind == Kind::term || kind == Kind::atom) {
        return textOfAtom(kind == Kind::term ? SymbolId{cells_->labelOf(at)} : cells_->atomAt(at));
    }
    if (kind == Kind::matrix && signature_->types && cells_->labelOf(at) != topType) {
        return signature_->types->name(cells_->labelOf(at));
    }
    const Address name = kind == Kind::variable ? at : cells_->find(at, nameFeature);
    if (name == nowhere) {
        return {};
    }
    if (cells_->kindAt(name) == Kind::atom) {
        return std::string(signature_->textOf(cells_->atomAt(name)));
    }
    return cells_->kindAt(name) == Kind::variable ? nameOf(name) : "?";
}

// By name, but an f-structure begins with its PRED and the functions that this governs.
std::vector<std::uint32_t> Writer::entriesOf(Address matrix) const {
    auto entries = filtered(std::views::iota(0U, cells_->entryCount(matrix)), [&](std::uint32_t entry) {
        return cells_->featureOf(matrix, entry) >= firstUserFeature;
    });
    const auto isForm = [&](std::uint32_t entry) {
        return cells_->kindAt(cells_->valueOf(matrix, entry)) == Kind::form;
    };
    std::vector<Feature> leading;
    if (const auto pred = std::ranges::find_if(entries, isForm); pred != entries.end()) {
        leading = signature_->forms[cells_->labelOf(cells_->valueOf(matrix, *pred))].functions;
        leading.insert(leading.begin(), cells_->featureOf(matrix, *pred));
    }
    std::ranges::sort(entries, {}, [&](std::uint32_t entry) {
        const Feature feature = cells_->featureOf(matrix, entry);
        return std::pair(std::ranges::find(leading, feature),
                         std::string_view(signature_->featureName(feature)));
    });
    return entries;
}

std::string Writer::textOfAtom(SymbolId atom) const {
    const std::string_view text = signature_->textOf(atom);
    if (signature_->isLiteral(atom) || needsNoQuotes(text, signature_->notation())) {
        return std::string(text);
    }
    std::string quoted = "'";
    for (const char character : text) {
        quoted += character == '\'' || character == '\\' ? "\\" : "";
        quoted += character;
    }
    return quoted + "'";
}

Writer::Parts Writer::listed(const char* open, Address at, const char* separator, const char* close,
                             bool isBare) const {
    Parts parts{open};
    for (std::uint32_t entry = 0; entry < cells_->entryCount(at); ++entry) {
        parts.insert(parts.end(), {entry == 0 ? "" : separator, {Cells::slotOf(at, entry), isBare}});
    }
    parts.emplace_back(close);
    return parts;
}

Writer::Parts Writer::partsOf(Address at, bool isBare) {
    const bool isAlto = signature_->notation() == Notation::alto;
    const std::uint32_t tag = tagOf(at);
    const std::string mark = isAlto ? "#" + std::to_string(tag) : "(" + std::to_string(tag) + ")";
    switch (cells_->kindAt(at)) {
    case Kind::variable:
        if (isAlto) {
            return {tag == 0 ? "#" + std::to_string(++lastTag_) : mark};
        }
        return {hidesVariables_ ? "_" : nameOf(at)};
    case Kind::atom:
        if (cells_->isBoolean(at)) {
            return {signature_->textOf(cells_->atomAt(at)) == "1" ? "True" : "False"};
        }
        return {isBare ? std::string(signature_->textOf(cells_->atomAt(at)))
                       : textOfAtom(cells_->atomAt(at))};
    case Kind::form:
        return {"'" + signature_->forms[cells_->labelOf(at)].text + "'"};
    case Kind::term:
        return partsOfTerm(at);
    case Kind::tuple:
        return listed("(", at, ", ", ")", true);
    case Kind::set:
        return listed("{", at, ", ", "}", true);
    case Kind::concatenation:
        return listed("(", at, "+", ")", true);
    case Kind::setUnion:
        return listed("{", at, "+", "}", true);
    case Kind::formula:
        return isBare ? partsOfFormula(at) : Parts{"<", {at, true}, ">"};
    default:
        break;
    }
    if (tag != 0 && !spellOut(at)) {
        return {isAlto ? mark : "->" + mark};
    }
    Parts parts = cells_->kindAt(at) == Kind::bag ? listed("{", at, ", ", "}", false) : partsOfMatrix(at);
    if (tag != 0) {
        parts.insert(parts.begin(), mark + (isAlto ? " " : ""));
    }
    return parts;
}

Writer::Parts Writer::partsOfEntry(Address matrix, std::uint32_t entry) const {
    const std::string& feature = signature_->featureName(cells_->featureOf(matrix, entry));
    const Address value = cells_->valueOf(matrix, entry);
    if (cells_->isBoolean(value)) {
        return {(signature_->textOf(cells_->atomAt(value)) == "1" ? "+" : "-") + feature};
    }
    return {feature + (signature_->notation() == Notation::alto ? ": " : "="), value};
}

Writer::Parts Writer::partsOfMatrix(Address at) {
    const std::vector<std::uint32_t> entries = entriesOf(at);
    const std::string head = headOf(at);
    const bool hasBrackets = head.empty() || !entries.empty();
    Parts parts{head + (hasBrackets ? "[" : "")};
    for (const std::uint32_t entry : entries) {
        parts.emplace_back(entry == entries.front() ? "" : ", ");
        std::ranges::move(partsOfEntry(at, entry), std::back_inserter(parts));
    }
    parts.emplace_back(hasBrackets ? "]" : "");
    if (const Address gap = cells_->find(at, slashFeature); gap != nowhere) {
        parts.insert(parts.end(), {"/", gap});
    }
    return parts;
}

Writer::Parts Writer::partsOfTerm(Address at) const {
    const auto isList = [&](Address node) {
        return cells_->kindAt(node) == Kind::term &&
               SymbolId{cells_->labelOf(node)} == Signature::listFunctor;
    };
    const auto operatorAt = [&](Address node) {
        return cells_->kindAt(node) == Kind::term && cells_->entryCount(node) == 2
                   ? Operator::named(signature_->textOf(SymbolId{cells_->labelOf(node)}))
                   : nullptr;
    };
    if (const Operator* own = operatorAt(at)) {
        Parts parts;
        for (const std::uint32_t side : {0U, 1U}) {
            const Operator* inner = operatorAt(cells_->valueOf(at, side));
            const bool isLooser =
                inner != nullptr && inner->level + (own->groupsRight == (side == 1) ? 0 : 1) > own->level;
            parts.insert(parts.end(), {std::string(side == 1 ? own->name : ""), isLooser ? "(" : "",
                                       Cells::slotOf(at, side), isLooser ? ")" : ""});
        }
        return parts;
    }
    if (!isList(at)) {
        Parts parts = listed("(", at, ",", ")", false);
        parts.insert(parts.begin(), textOfAtom(SymbolId{cells_->labelOf(at)}));
        return parts;
    }
    if (signature_->notation() != Notation::prolog) {
        return listed("[", at, ", ", "]", false);
    }
    Parts parts;
    for (; isList(at); at = cells_->valueOf(at, 1)) {
        parts.insert(parts.end(), {parts.empty() ? "[" : ",", Cells::slotOf(at, 0)});
    }
    if (cells_->cell(at) != atomCell(Signature::emptyList)) {
        parts.insert(parts.end(), {"|", at});
    }
    parts.emplace_back("]");
    return parts;
}

Writer::Parts Writer::partsOfFormula(Address at) {
    static constexpr std::array signs{"",  "",    "",    "",     "\\",    "all ", "exists ",
                                      "-", " & ", " | ", " -> ", " <-> ", " = "};
    const Connective connective = connectiveAt(*cells_, at);
    const char* const sign = signs.at(static_cast<std::size_t>(connective));
    const auto isAlike = [&](Address other) { return connectiveAt(*cells_, other) == connective; };
    Parts parts;
    if (connective == Connective::fresh) {
        parts = {nameOfFresh(at)};
    } else if (connective < Connective::fresh) {
        parts = {std::string(signature_->textOf(symbolOfFormula(cells_->labelOf(at))))};
    } else if (connective == Connective::negation) {
        parts = {sign, {Cells::slotOf(at, 0), true}};
    } else if (isBinder(connective)) {
        for (; isAlike(at); at = cells_->valueOf(at, 1)) {
            parts.insert(parts.end(), {parts.empty() ? sign : " ", {Cells::slotOf(at, 0), true}});
        }
        parts.insert(parts.end(), {".", {at, true}});
    } else if (connective == Connective::application) {
        for (; isAlike(at); at = cells_->valueOf(at, 0)) {
            parts.insert(parts.end(), {parts.empty() ? ")" : ",", {Cells::slotOf(at, 1), true}});
        }
        const bool isName = connectiveAt(*cells_, at) <= Connective::fresh;
        parts.insert(parts.end(), {isName ? "(" : ")(", {at, true}, isName ? "" : "("});
        std::ranges::reverse(parts);
    } else {
        for (std::vector open{at}; !open.empty() && parts.size() < longestText;) {
            const Address next = takeLast(open);
            if (next == at || (connective <= Connective::disjunction && isAlike(next))) {
                open.insert(open.end(), {cells_->valueOf(next, 1), cells_->valueOf(next, 0)});
            } else {
                parts.insert(parts.end(), {parts.empty() ? "(" : sign, {next, true}});
            }
        }
        parts.emplace_back(")");
    }
    return parts;
}

std::string Writer::textOf(std::span<const Clash::Hop> path) const {
    constexpr std::size_t mostHops = 8;
    std::string text = path.size() > mostHops ? "…" : "";
    for (const Clash::Hop& hop : path.last(std::min(path.size(), mostHops))) {
        if (!hop.functor) {
            const char* const separator = text.ends_with("the gap") ? "'s " : ".";
            text += (text.empty() ? "" : separator) + signature_->featureName(hop.feature);
            continue;
        }
        const std::string place = std::to_string(hop.feature + 1);
        const std::string prologPart = hop.feature == 0 ? "the head" : "the tail";
        std::string own = "argument " + place + " of " + textOfAtom(*hop.functor);
        if (*hop.functor == Signature::listFunctor) {
            own = signature_->notation() == Notation::prolog ? prologPart : "element " + place;
        }
        text = text.empty() ? own : own.append(" in ").append(text);
    }
    return text;
}

std::string textOf(const Dag& dag, const Signature& signature) {
    return Writer(dag, signature, dag.root()).textOf(dag.root());
}

} // namespace chartwright::unification
