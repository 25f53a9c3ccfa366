#include "engine/parsers/irtg/algebras/feature_algebra.h"

#include "engine/parsers/irtg/notation/alto_features.h"

namespace chartwright {

bool FeatureAlgebra::declare(const Operation& operation) {
    using Kind = Meaning::Kind;
    const std::string& symbol = operation.symbol;
    const std::string rest = symbol.substr(std::min(symbol.find('_'), symbol.size() - 1) + 1);
    const std::size_t mark = rest.find('_');
    Meaning meaning;
    if (operation.arity == 0) {
        try {
            meaning = {Kind::constant, unification::readAltoStructure(symbol, signature_)};
        } catch (const SyntaxError& error) {
            throw Error("in character " + std::to_string(error.diagnostic().where.begin.column) +
                        " of this feature structure: " + error.what());
        }
    } else if (operation.arity == 2 && symbol == "unify") {
        meaning.kind = Kind::unify;
    } else if (operation.arity == 1 && (symbol.starts_with("emb_") || symbol.starts_with("proj_"))) {
        meaning = {symbol.starts_with("emb_") ? Kind::embed : Kind::project, {}, {signature_.feature(rest)}};
    } else if (operation.arity == 1 && symbol.starts_with("emba_") && mark != std::string::npos &&
               rest.substr(0, mark) != rest.substr(mark + 1)) {
        meaning = {Kind::embedAuxiliary,
                   {},
                   {signature_.feature(rest.substr(0, mark)), signature_.feature(rest.substr(mark + 1))}};
        signature_.feature("root");
        signature_.feature("foot");
    }
    return meanings_[meanings_.add(std::move(meaning))].kind != Kind::undefined;
}

bool FeatureAlgebra::onlyAdds() const {
    return std::ranges::none_of(
        meanings_, [](const Meaning& meaning) { return meaning.kind >= Meaning::Kind::project; });
}

unification::Address FeatureAlgebra::apply(const Meaning& meaning,
                                           std::span<const unification::Address> arguments,
                                           unification::Unifier& heap) const {
    std::array<unification::Heap::Entry, 2> entries{};
    switch (meaning.kind) {
    case Meaning::Kind::constant:
        return unification::Heap::rootOf(heap.load(meaning.constant));
    case Meaning::Kind::unify:
        return heap.unify(arguments[0], arguments[1], {.explains = true}) ? arguments[0]
                                                                          : unification::nowhere;
    case Meaning::Kind::embed:
        entries[0] = {meaning.features[0], arguments[0]};
        return heap.addMatrix(unification::topType, std::span(entries).first(1));
    case Meaning::Kind::project:
        return heap.find(heap.resolve(arguments[0]), meaning.features[0]);
    case Meaning::Kind::embedAuxiliary:
        entries = {
            {{meaning.features[0], heap.find(heap.resolve(arguments[0]), *signature_.findFeature("root"))},
             {meaning.features[1], heap.find(heap.resolve(arguments[0]), *signature_.findFeature("foot"))}}};
        std::ranges::sort(entries, {}, &unification::Heap::Entry::feature);
        return entries[0].value == unification::nowhere || entries[1].value == unification::nowhere
                   ? unification::nowhere
                   : heap.addMatrix(unification::topType, entries);
    default:
        return unification::nowhere;
    }
}

FeatureAlgebra::Outcome FeatureAlgebra::evaluate(const Term& term,
                                                 std::span<const unification::Dag* const> arguments,
                                                 unification::Unifier& heap) const {
    Outcome outcome;
    std::vector<unification::Address> stack;
    for (; outcome.failing < term.size(); ++outcome.failing) {
        const Term::Node& node = term[outcome.failing];
        unification::Address value = unification::nowhere;
        if (!node.isVariable()) {
            outcome.makers[static_cast<unification::Address>(heap.size())] = outcome.failing;
            value = apply(meanings_[node.operation], std::span(stack).last(node.children), heap);
        } else if (arguments[node.variable] != nullptr) {
            value = unification::Heap::rootOf(heap.load(*arguments[node.variable]));
        }
        if (value == unification::nowhere) {
            return outcome;
        }
        stack.resize(stack.size() - node.children);
        stack.push_back(value);
    }
    outcome.value = stack.back();
    return outcome;
}

std::string FeatureAlgebra::whyNone(const Term& term,
                                    const std::function<std::string(std::uint32_t)>& sourceOf) const {
    unification::Unifier heap;
    const Outcome outcome = evaluate(term, {}, heap);
    if (outcome.value != unification::nowhere) {
        return {};
    }
    const OperationId operation = term[outcome.failing].operation;
    const auto from = [&](std::uint32_t node) { return sourceOf ? " (from " + sourceOf(node) + ")" : ""; };
    if (meanings_[operation].kind != Meaning::Kind::unify) {
        return (*this)[operation].symbol + from(outcome.failing) +
               (meanings_[operation].kind == Meaning::Kind::undefined
                    ? " is no operation"
                    : " needs an attribute that its argument lacks");
    }
    const unification::Clash& clash = heap.clashes().front();
    const auto told = [&](unification::Address at) {
        unification::Writer writer(heap, signature_, at);
        return writer.briefly(at, 40) +
               from(std::prev(outcome.makers.upper_bound(heap.originOf(at)))->second);
    };
    return (clash.path.empty() ? "the value" : unification::Writer(heap, signature_).textOf(clash.path)) +
           " is " + told(clash.left) + " but " + told(clash.right);
}

Value FeatureAlgebra::evaluate(const Term& term) const {
    unification::Unifier heap;
    const Outcome outcome = evaluate(term, {}, heap);
    if (outcome.value == unification::nowhere) {
        throw Error(whyNone(term, {}));
    }
    unification::Writer writer(heap, signature_);
    return valueOfStructure(writer, outcome.value, [&](unification::Address at) {
        return std::prev(outcome.makers.upper_bound(at))->second;
    });
}

std::unique_ptr<Decomposition> FeatureAlgebra::decompose(const Input& /*input*/) const {
    throw Error("a feature structure is not taken apart, but compared with the values of derivations");
}

Value valueOfStructure(unification::Writer& writer, unification::Address root,
                       const std::function<std::uint32_t(unification::Address)>& originOf) {
    const unification::Cells& cells = writer.cells();
    writer.findShared(root);
    Value value{.shape = Value::Shape::features, .text = writer.textOf(root)};
    std::vector order{cells.resolve(root)};
    std::map<unification::Address, std::uint32_t> indices{{order[0], 0}};
    for (std::uint32_t from = 0; from < order.size(); ++from) {
        const unification::Address at = order[from];
        value.nodes.push_back(
            {cells.kindAt(at) == unification::Kind::atom ? writer.textOf(at) : "", originOf(at)});
        for (const std::uint32_t entry : writer.entriesOf(at)) {
            const auto [place, isNew] = indices.try_emplace(cells.valueOf(at, entry), order.size());
            order.insert(order.end(), isNew ? 1 : 0, place->first);
            value.edges.push_back({from, place->second,
                                   writer.signature().featureName(cells.featureOf(at, entry)),
                                   originOf(place->first)});
        }
    }
    return value;
}

std::unique_ptr<Algebra> makeFeatureAlgebra() {
    return std::make_unique<FeatureAlgebra>();
}

} // namespace chartwright
