#include "engine/parsers/irtg/irtg.h"

#include "engine/core/options.h"
#include "engine/core/text/unicode.h"
#include "engine/grammar/cfg.h"

namespace chartwright {
namespace {

/// The states become the categories, with the same ids. `rightSide(cfg, rule)` gives a rule's symbols.
template <class RightSide>
std::shared_ptr<const Cfg> cfgOfStates(const Irtg& irtg, RightSide rightSide) {
    auto cfg = std::make_shared<Cfg>();
    std::vector<SymbolId> finals;
    for (const SymbolId state : irtg.states().ids()) {
        cfg->category(irtg.states().name(state));
        if (irtg.isFinal(state)) {
            finals.push_back(state);
        }
    }
    for (const RuleId id : irtg.rules()) {
        const IrtgRule& rule = irtg.rule(id);
        cfg->addRule({rule.parent, rightSide(*cfg, rule), rule.weight, rule.source});
    }
    cfg->setStart(finals.size() == 1 ? finals[0] : cfg->freshCategory("(final state)"));
    for (const SymbolId state : finals.size() == 1 ? std::vector<SymbolId>() : finals) {
        cfg->addRule({cfg->start(), {state}});
    }
    cfg->setWeighted(irtg.isWeighted());
    return cfg;
}

} // namespace

SymbolId Irtg::label(std::string_view name) {
    const SymbolId label = labels_.intern(name);
    for (Interpretation& interpretation : interpretations_) {
        interpretation.images.resize(labels_.size());
    }
    return label;
}

Algebra& Irtg::addInterpretation(std::string name, const AlgebraKind& kind,
                                 std::unique_ptr<Algebra> algebra) {
    interpretations_.push_back({std::move(name), &kind, algebra ? std::move(algebra) : kind.make(), {}});
    return *interpretations_.back().algebra;
}

void Irtg::makeFinal(SymbolId state) {
    final_.resize(states_.size(), false);
    final_[state] = true;
}

std::size_t Irtg::interpretationNamed(const std::string& name) const {
    const auto found = std::ranges::find(interpretations_, name, &Interpretation::name);
    if (found == interpretations_.end()) {
        throw Error("the grammar has no interpretation '" + name + "'; it has " +
                    joined(interpretations_, ", ", &Interpretation::name));
    }
    return static_cast<std::size_t>(found - interpretations_.begin());
}

std::vector<std::size_t> Irtg::interpretationsNamed(const std::string& names) const {
    const auto placeOf = [this](const std::string& name) {
        return interpretationNamed(std::string(trimmed(name)));
    };
    return names.empty() ? std::vector<std::size_t>{0} : vectorOf(splitAt(names, ','), placeOf);
}

std::string Irtg::obstacleToParsing(std::size_t interpretation) const {
    const Interpretation& side = interpretations_[interpretation];
    if (side.algebra->isFilter()) {
        return {};
    }
    std::vector<std::uint32_t> uses;
    for (const RuleId id : rules()) {
        uses.assign(rules_[id].children.size(), 0);
        for (const Term::Node& node : side.images[rules_[id].label]) {
            if (node.isVariable()) {
                ++uses[node.variable];
            }
        }
        const auto odd = std::ranges::find_if(uses, [](std::uint32_t count) { return count != 1; });
        if (odd != uses.end()) {
            return "the interpretation '" + side.name + "' cannot take an input, because the rule " +
                   describe(id).text() + " in line " + std::to_string(sourceOf(id).begin.line) +
                   (*odd == 0 ? " deletes ?" : " copies ?") + std::to_string(odd - uses.begin() + 1) +
                   " there; it can only be an output";
        }
    }
    return {};
}

Phrase Irtg::describe(RuleId rule) const {
    const auto children =
        vectorOf(rules_[rule].children, [this](SymbolId child) { return Phrase(states_.name(child)); });
    return describeRule(states_.name(rules_[rule].parent), labels_.name(rules_[rule].label), children);
}

std::vector<std::string> Irtg::categoryNames() const {
    return vectorOf(states_.ids(), [&](SymbolId state) { return states_.name(state); });
}

std::vector<std::string> Irtg::vocabulary(const std::string& sides) const {
    std::vector<std::string> words;
    for (const std::size_t side : interpretationsNamed(sides)) {
        const Algebra& algebra = *interpretations_[side].algebra;
        for (const OperationId operation : idRange<OperationId>(0, algebra.operationCount())) {
            if (const std::string* word = algebra.wordOf(operation)) {
                words.push_back(*word);
            }
        }
    }
    return words;
}

std::shared_ptr<const Cfg> Irtg::contextFreeEquivalent(const std::string& sides) const {
    const auto inputSides = interpretationsNamed(sides);
    const Interpretation& side = interpretations_[inputSides.front()];
    const Algebra& algebra = *side.algebra;
    const auto concatenates = [&](const Term::Node& node) {
        return node.isVariable() || (node.isConstant() ? algebra.describe(node.operation).bareText() != "*EE*"
                                                       : algebra.concatenates(node.operation));
    };
    const auto filters = [](const Interpretation& each) { return each.algebra->isFilter(); };
    // Only the algebras of strings take lattices.
    if (inputSides.size() > 1 || !algebra.takesLattices() || std::ranges::any_of(interpretations_, filters) ||
        !obstacleToParsing(inputSides.front()).empty() ||
        !std::ranges::all_of(side.images,
                             [&](const Term& image) { return std::ranges::all_of(image, concatenates); })) {
        return nullptr;
    }
    return cfgOfStates(*this, [&](Cfg& cfg, const IrtgRule& rule) {
        std::vector<SymbolId> symbols;
        for (const Term::Node& node : side.images[rule.label]) {
            if (node.isVariable()) {
                symbols.push_back(rule.children[node.variable]);
            } else if (const std::string* word = algebra.wordOf(node.operation)) {
                symbols.push_back(cfg.word(*word));
            }
        }
        return symbols;
    });
}

std::shared_ptr<const Cfg> Irtg::contextFreeBackbone() const {
    if (auto equivalent = contextFreeEquivalent({})) {
        return equivalent;
    }
    // The label stands for whatever the rule adds, so that no rule looks empty or unary.
    return cfgOfStates(*this, [&](Cfg& cfg, const IrtgRule& rule) {
        std::vector<SymbolId> symbols{cfg.word(labels_.name(rule.label))};
        symbols.insert(symbols.end(), rule.children.begin(), rule.children.end());
        return symbols;
    });
}

Image imageOf(const Tree& derivation, const Irtg& grammar, std::size_t interpretation) {
    struct Frame {
        std::uint32_t treeNode;
        const Term* image;
        std::uint32_t next;
    };
    const auto frameOf = [&](std::uint32_t node) {
        const SymbolId label = grammar.labels().find(derivation.nodes[node].label);
        return Frame{node, &grammar.interpretations()[interpretation].images[label], 0};
    };
    Image image;
    std::size_t visited = 0;
    for (std::vector<Frame> frames{frameOf(0)}; !frames.empty();) {
        Frame& frame = frames.back();
        if (frame.next == frame.image->size()) {
            frames.pop_back();
            continue;
        }
        if (++visited > Value::maxNodes) {
            throw Error("the term has more than " + counted(Value::maxNodes, "node"));
        }
        const Term::Node& node = (*frame.image)[frame.next++];
        if (node.isVariable()) {
            frames.push_back(frameOf(derivation.nodes[frame.treeNode].children[node.variable]));
        } else {
            image.term.addLike(node);
            image.origins.push_back(frame.treeNode);
        }
    }
    return image;
}

Phrase describeRule(const Phrase& parent, const Phrase& label, const std::vector<Phrase>& children) {
    const Phrase head = parent + " → " + label;
    return children.empty() ? head : head + "(" + joined(children, ", ", std::identity()) + ")";
}

} // namespace chartwright
