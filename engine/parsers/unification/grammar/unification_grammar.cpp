#include "engine/parsers/unification/grammar/unification_grammar.h"

#include <algorithm>

namespace chartwright::unification {

std::vector<Address> rootsOf(const Dag& dag, std::uint32_t count) {
    return vectorOf(std::views::iota(0U, std::min(count, dag.rootCount())),
                    [&](std::uint32_t index) { return dag.root(index); });
}

void Pattern::nameVariables(Writer& writer, std::vector<std::pair<Address, Address>> instances) const {
    for (auto& [root, instance] : instances) {
        root = dag.root(root);
        instance = writer.cells().resolve(instance);
    }
    const std::vector<Address> images = counterparts(dag, writer.cells(), std::move(instances));
    for (const NamedVariable& variable : variables) {
        if (images[variable.at] != nowhere) {
            writer.name(images[variable.at], variable.name);
        }
    }
}

Pattern patternOf(Heap& heap, std::span<const Address> roots, std::span<const NamedVariable> variables) {
    Pattern pattern{heap.extract(roots)};
    for (const NamedVariable& variable : variables) {
        // The variables of lambda terms get their names when they are written.
        if (const Address at = heap.copyOf(variable.at); at != nowhere && !variable.name.starts_with('@')) {
            pattern.variables.push_back({variable.name, at});
        }
    }
    return pattern;
}

RuleId UnificationGrammar::addRule(CfgRule rule, Pattern pattern) {
    patterns_.add(std::move(pattern));
    return backbone_->addRule(std::move(rule));
}

void UnificationGrammar::setStart(StartCategory start, CategoryReader reader) {
    backbone_->setStart(start.symbol);
    start_ = std::move(start);
    readCategory_ = std::move(reader);
}

SymbolId UnificationGrammar::addAnyWord() {
    return anyWord_ = backbone_->word("<?>");
}

SymbolId UnificationGrammar::addHelper(const std::string& name) {
    std::string fresh = name;
    for (int primes = 0; primes < 3 && backbone_->findCategory(fresh) != none<SymbolId>; ++primes) {
        fresh += "′";
    }
    return *helpers_.insert(backbone_->freshCategory(fresh)).first;
}

StartCategory UnificationGrammar::startNamed(const std::string& text) const {
    if (text.empty()) {
        return start_;
    }
    Signature widened = signature_;
    StartCategory start;
    try {
        start = readCategory_(text, widened, *backbone_);
    } catch (const SyntaxError& error) {
        throw Error("cannot start from '" + text + "': " + error.what());
    }
    if (start.symbol == none<SymbolId>) {
        throw Error("the grammar has no category '" + text + "' to start from");
    }
    if (widened.atomCount() > signature_.atomCount() || widened.featureCount() > signature_.featureCount()) {
        throw Error("cannot start from '" + text + "': it has a feature or value that is not in the grammar");
    }
    return start;
}

std::vector<std::string> UnificationGrammar::categoryNames() const {
    std::vector<std::string> names;
    for (Type type = 1; signature_.types && type < signature_.types->size(); ++type) {
        names.push_back(signature_.types->name(type));
    }
    for (const SymbolId symbol : backbone_->symbols()) {
        if (!signature_.types && !backbone_->rulesOf(symbol).empty() && !isHelper(symbol)) {
            names.push_back(backbone_->name(symbol));
        }
    }
    return names;
}

std::uint32_t UnificationGrammar::rootsLeft(RuleId rule, std::uint32_t dot) const {
    return 1 + static_cast<std::uint32_t>(
                   std::ranges::count_if(std::span(backbone_->rule(rule).rhs).subspan(dot),
                                         [this](SymbolId symbol) { return hasStructure(symbol); }));
}

std::vector<Address> UnificationGrammar::prepare(Writer& writer, RuleId rule, std::uint32_t dot,
                                                 const Dag& dag) const {
    std::vector<Address> roots = rootsOf(dag, rootsLeft(rule, dot));
    writer.findShared(roots);
    const auto found = static_cast<std::uint32_t>(patterns_[rule].dag.rootCount() - roots.size());
    std::vector<std::pair<Address, Address>> instances(roots.size());
    for (std::uint32_t index = 0; index < roots.size(); ++index) {
        instances[index] = {index == 0 ? 0 : found + index, roots[index]};
    }
    nameVariables(rule, writer, std::move(instances));
    return roots;
}

Phrase UnificationGrammar::describe(RuleId rule, std::optional<std::uint32_t> dot, const Dag& dag) const {
    constexpr std::size_t longestCategory = 28;
    const CfgRule& bare = backbone_->rule(rule);
    Writer writer(dag, signature_);
    const std::vector<Address> roots = prepare(writer, rule, dot.value_or(0), dag);
    auto root = roots.begin();
    const auto next = [&](SymbolId symbol) -> Phrase {
        if (!hasStructure(symbol) || signature_.notation() == Notation::lfg) {
            return backbone_->describe(symbol);
        }
        const std::string text = writer.briefly(*root++, longestCategory);
        return symbol == anyWord_ ? "[" + text + "]" : text;
    };
    Phrase phrase = next(bare.lhs) + " →";
    for (std::uint32_t place = 0; place < bare.rhs.size(); ++place) {
        phrase += place == dot ? " • " : " ";
        phrase += dot && place < *dot ? backbone_->describe(bare.rhs[place]) : next(bare.rhs[place]);
    }
    const char* const withoutDot = bare.rhs.empty() ? " ε" : "";
    return phrase + (dot == bare.rhs.size() ? " •" : withoutDot);
}

} // namespace chartwright::unification
