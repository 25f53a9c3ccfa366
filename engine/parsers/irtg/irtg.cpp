#include "engine/parsers/irtg/irtg.h"

#include "engine/core/options.h"

namespace chartwright {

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
    std::vector<std::string> names;
    for (const Interpretation& interpretation : interpretations_) {
        if (interpretation.name == name) {
            return names.size();
        }
        names.push_back(interpretation.name);
    }
    throw Error("the grammar has no interpretation '" + name + "'; it has " + joined(names, ", "));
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
    std::vector<Phrase> children;
    for (const SymbolId child : rules_[rule].children) {
        children.emplace_back(states_.name(child));
    }
    return describeRule(states_.name(rules_[rule].parent), labels_.name(rules_[rule].label), children);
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
    Phrase phrase = parent + " → " + label;
    for (const Phrase& child : children) {
        phrase += &child == children.data() ? "(" : ", ";
        phrase += child;
    }
    return children.empty() ? phrase : phrase + ")";
}

} // namespace chartwright
