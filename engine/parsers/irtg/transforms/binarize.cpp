#include "engine/parsers/irtg/transforms/binarize.h"

#include <map>

namespace chartwright {
namespace {

/// An image cut in two: `inner` has the variables 0 and 1, and `outer` has it in place of one of its own.
struct ImageCut {
    Term inner;
    Term outer;
};

void appendNodes(Term& term, const Term& from, std::uint32_t first, std::uint32_t end,
                 const std::function<std::uint32_t(std::uint32_t)>& renumber) {
    for (std::uint32_t node = first; node < end; ++node) {
        if (from[node].isVariable()) {
            term.addVariable(renumber(from[node].variable));
        } else {
            term.addLike(from[node]);
        }
    }
}

/// What a node concatenates, however that is bracketed, from left to right. For any other node, itself.
std::vector<std::uint32_t> operandsOf(const Term& term, std::uint32_t top, const Algebra& algebra) {
    std::vector<std::uint32_t> operands;
    for (std::vector<std::uint32_t> open{top}; !open.empty();) {
        const std::uint32_t node = takeLast(open);
        if (term[node].children > 0 && algebra.concatenates(term[node].operation)) {
            const auto children = term.childrenOf(node);
            open.insert(open.end(), children.rbegin(), children.rend());
        } else {
            operands.push_back(node);
        }
    }
    return operands;
}

/// Takes the variables a < b out of an image. In what is left, a stands for both.
std::optional<ImageCut> cutImage(const Term& image, Algebra& algebra, std::uint32_t a, std::uint32_t b) {
    const auto inside = [&](std::uint32_t variable) { return variable == a ? 0U : 1U; };
    const auto outside = [&](std::uint32_t variable) {
        return variable == b ? a : variable - (variable > b ? 1 : 0);
    };
    std::array<std::vector<std::uint32_t>, 2> places;
    for (std::uint32_t node = 0; node < image.size(); ++node) {
        if (image[node].isVariable() && (image[node].variable == a || image[node].variable == b)) {
            places.at(inside(image[node].variable)).push_back(node);
        }
    }
    ImageCut cut;
    if (places[0].empty() || places[1].empty()) {
        cut.inner.addVariable(places[1].empty() ? 0 : 1);
        appendNodes(cut.outer, image, 0, image.size(), outside);
        return cut;
    }
    const auto [first, last] = std::minmax(places[0][0], places[1][0]);
    std::uint32_t top = last;
    while (image.first(top) > first) {
        top = image[top].parent;
    }
    const std::vector<std::uint32_t> operands = operandsOf(image, top, algebra);
    const auto from = std::ranges::lower_bound(operands, first);
    const auto to = std::ranges::lower_bound(operands, last);
    const auto isVariable = [](const Term::Node& node) { return node.isVariable(); };
    if (places[0].size() + places[1].size() > 2 ||
        std::count_if(image.begin() + image.first(*from), image.begin() + *to + 1, isVariable) > 2) {
        return std::nullopt;
    }
    appendNodes(cut.outer, image, 0, image.first(top), outside);
    for (auto operand = operands.begin(); operand != operands.end(); ++operand) {
        const bool isInner = operand >= from && operand <= to;
        Term& term = isInner ? cut.inner : cut.outer;
        appendNodes(term, image, image.first(*operand), *operand + 1,
                    [&](std::uint32_t variable) { return isInner ? inside(variable) : outside(variable); });
        if (operand != (isInner ? from : operands.begin())) {
            term.addOperation(algebra.concatenation(), 2);
        }
        if (operand == to) {
            cut.outer.addVariable(a);
        }
        if (operand == to && from != operands.begin()) {
            cut.outer.addOperation(algebra.concatenation(), 2);
        }
    }
    appendNodes(cut.outer, image, top + 1, image.size(), outside);
    return cut;
}

class Binarizer {
public:
    explicit Binarizer(const Irtg& grammar) : old_(&grammar) {
        for (const Interpretation& side : grammar.interpretations()) {
            // Adding the operations in their old order gives them their old ids.
            Algebra& algebra = made_->addInterpretation(side.name, *side.kind);
            for (const OperationId id : idRange<OperationId>(0, side.algebra->operationCount())) {
                algebra.operation((*side.algebra)[id].symbol, (*side.algebra)[id].arity);
            }
        }
        for (const SymbolId state : grammar.states().ids()) {
            made_->state(grammar.states().name(state));
            if (grammar.isFinal(state)) {
                made_->makeFinal(state);
            }
        }
        for (const SymbolId label : grammar.labels().ids()) {
            made_->label(grammar.labels().name(label));
        }
        made_->setWeighted(grammar.isWeighted());
    }

    Binarized run() {
        Binarized result{made_};
        for (const RuleId id : old_->rules()) {
            IrtgRule rule = old_->rule(id);
            const Plan plan = planOf(rule.label, rule.children.size());
            for (const Joint& joint : plan.joints) {
                rule.children[joint.a] =
                    helperState(joint.images, rule.children[joint.a], rule.children[joint.b], rule);
                rule.children.erase(rule.children.begin() + joint.b);
            }
            setImages(rule.label, plan.images);
            if (rule.children.size() > 2) {
                result.stubborn.push_back(id);
            }
            made_->addRule(std::move(rule));
        }
        return result;
    }

private:
    using Images = std::vector<Term>;

    struct Joint {
        std::uint32_t a;
        std::uint32_t b;
        Images images;
    };

    struct Plan {
        std::vector<Joint> joints;
        Images images; ///< what is left
    };

    /// Joining two children never keeps others from being joined, so the first pair that works will do.
    Plan planOf(SymbolId label, std::size_t rank) {
        const Images images =
            vectorOf(old_->interpretations(), [&](const Interpretation& side) { return side.images[label]; });
        Plan plan{{}, images};
        for (; rank > 2; --rank) {
            if (!joinSomePair(plan, static_cast<std::uint32_t>(rank))) {
                return {{}, images};
            }
        }
        return plan;
    }

    bool joinSomePair(Plan& plan, std::uint32_t rank) {
        for (std::uint32_t distance = 1; distance < rank; ++distance) {
            for (std::uint32_t a = 0; a + distance < rank; ++a) {
                Joint joint{a, a + distance};
                Images rest;
                for (const Interpretation& side : made_->interpretations()) {
                    auto cut = cutImage(plan.images[rest.size()], *side.algebra, joint.a, joint.b);
                    if (!cut) {
                        break;
                    }
                    joint.images.push_back(std::move(cut->inner));
                    rest.push_back(std::move(cut->outer));
                }
                if (rest.size() == plan.images.size()) {
                    plan.joints.push_back(std::move(joint));
                    plan.images = std::move(rest);
                    return true;
                }
            }
        }
        return false;
    }

    /// Rules that join the same states in the same way share the helper.
    SymbolId helperState(const Images& images, SymbolId left, SymbolId right, const IrtgRule& user) {
        std::vector<std::uint32_t> key{indexOf(left), indexOf(right)};
        for (const Term& image : images) {
            key.push_back(image.size());
            for (const Term::Node& node : image) {
                key.insert(key.end(), {indexOf(node.operation), node.variable});
            }
        }
        const auto [entry, isNew] = helpers_.try_emplace(std::move(key));
        if (isNew) {
            const SymbolTable& states = made_->states();
            std::string name = states.name(left) + ">>" + states.name(right);
            if (name.size() > 80 ||
                (name.find('\'') != std::string::npos && name.find('"') != std::string::npos)) {
                name = "part";
            }
            entry->second = made_->state(unusedName(states, name));
            const SymbolId label =
                made_->label(unusedName(made_->labels(), old_->labels().name(user.label) + "_part"));
            setImages(label, images);
            made_->addRule({entry->second, label, {left, right}, {}, user.source});
        }
        return entry->second;
    }

    std::string unusedName(const SymbolTable& names, const std::string& stem) {
        std::string name = stem;
        while (names.find(name) != none<SymbolId>) {
            name = stem + std::to_string(++uses_[stem] + 1);
        }
        return name;
    }

    void setImages(SymbolId label, const Images& images) {
        for (std::size_t side = 0; side < images.size(); ++side) {
            made_->interpretations()[side].images[label] = images[side];
        }
    }

    const Irtg* old_;
    std::shared_ptr<Irtg> made_ = std::make_shared<Irtg>();
    std::map<std::vector<std::uint32_t>, SymbolId> helpers_;
    StringMap<std::size_t> uses_;
};

} // namespace

Binarized binarize(const Irtg& grammar) {
    return Binarizer(grammar).run();
}

} // namespace chartwright
