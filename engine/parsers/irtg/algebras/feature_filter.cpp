// The automaton whose states are the values of a feature interpretation. See filterOf.
#include "engine/core/text/unicode.h"
#include "engine/parsers/irtg/algebras/feature_algebra.h"
#include "engine/parsers/irtg/notation/alto_features.h"

#include <deque>

namespace chartwright {
namespace unification {
namespace {

class LabelAlgebra final : public Algebra {
public:
    explicit LabelAlgebra(const Interpretation& side)
        : features(dynamic_cast<const FeatureAlgebra&>(*side.algebra)) {}

    Value evaluate(const Term& /*term*/) const override {
        throw Error("the values are those of the interpretation itself");
    }
    std::unique_ptr<Decomposition> decompose(const Input& input) const override;
    bool isFilter() const override { return true; }
    bool isEmpty(OperationId /*constant*/) const override { return true; }

    const FeatureAlgebra& features;
    /// Null for the helpers that gather arguments.
    IdVector<OperationId, const Term*> images;
    /// True if an image leaves out a child, which then needs no value.
    bool deletes = false;

private:
    bool declare(const Operation& /*operation*/) override {
        images.add(nullptr);
        return true;
    }
};

class ValueAutomaton final : public Decomposition {
public:
    ValueAutomaton(const LabelAlgebra& algebra, const Input& input)
        : algebra_(algebra), signature_(algebra.features.signature()) {
        states_.emplace_back();
        if (trimmed(input.text).empty()) {
            return;
        }
        wanted_ = readAltoStructure(input.text, signature_);
        if (algebra.deletes || !algebra.features.onlyAdds() || wanted_->size() > 2000) {
            return;
        }
        heap_.load(*wanted_);
        const std::vector<Address> reached =
            counterparts(*wanted_, *wanted_, {{wanted_->root(), wanted_->root()}});
        for (const Address at : reached) {
            if (at != nowhere) {
                partsOfInput_.push_back(heap_.extract(at));
            }
        }
    }

    void leaves(OperationId constant, const Budget& /*budget*/, const LeafSink& take) override {
        if (const Part value = evaluate(constant, {}); value != noPart) {
            take({value});
        }
    }

    Part apply(OperationId operation, Part left, Part right) override {
        std::vector<Part> arguments =
            algebra_[operation].upTo > 2 ? stateOf(left).arguments : std::vector{left};
        if (right != noPart) {
            arguments.push_back(right);
        }
        if (algebra_.images[operation] != nullptr) {
            return evaluate(operation, arguments);
        }
        const auto [known, isNew] = byArguments_.try_emplace(arguments, Part{states_.size()});
        if (isNew) {
            states_.push_back({std::nullopt, std::move(arguments)});
        }
        return known->second;
    }

    // It is only ever intersected bottom-up.
    void split(OperationId /*operation*/, Part /*parent*/, const Budget& /*budget*/,
               const SplitSink& /*take*/) override {}
    void finals(Sort /*sort*/, const std::function<void(Part)>& /*take*/) override {}

    std::vector<double> finalWeights(Part part) const override {
        const std::optional<Dag>& value = stateOf(part).value;
        return std::vector<double>(value && (!wanted_ || wanted_ == value) ? 1 : 0);
    }

    Bins binsOf(OperationId /*operation*/, std::uint32_t /*side*/, Part /*part*/) const override {
        return {Bin{}};
    }
    std::vector<std::string> unknownWords() const override { return {}; }
    std::string describe(OperationId /*operation*/, Bin /*bin*/) const override { return "any"; }
    std::string describeIndex(OperationId /*operation*/, std::uint32_t /*side*/) const override {
        return "value";
    }
    Cover coverOf(Part /*part*/) const override { return {}; }

    std::string describe(Part part) const override {
        const State& state = stateOf(part);
        const std::string number = std::to_string(static_cast<std::uint64_t>(part));
        if (!state.value) {
            return state.arguments.empty() ? "no value" : "values " + number;
        }
        Writer writer(*state.value, signature_, state.value->root());
        const std::string text = writer.briefly(state.value->root(), 28);
        return text.find("…") == std::string::npos ? text : text + " " + number;
    }

    Value input() const override {
        if (!wanted_) {
            return {.nodes = {{"any value"}}};
        }
        Writer writer(*wanted_, signature_);
        return valueOfStructure(writer, wanted_->root(), [](Address) { return 0U; });
    }

private:
    static constexpr std::size_t mostCells = 20'000'000;

    /// A value, or the first arguments of an operation. State 0 is neither: it stands for having no value.
    struct State {
        std::optional<Dag> value;
        std::vector<Part> arguments;
    };

    const State& stateOf(Part part) const { return states_[static_cast<std::size_t>(part)]; }

    Part evaluate(OperationId operation, std::span<const Part> arguments) {
        const auto values = vectorOf(arguments, [&](Part argument) {
            return stateOf(argument).value ? &*stateOf(argument).value : nullptr;
        });
        heap_.clear();
        const Address root = algebra_.features.evaluate(*algebra_.images[operation], values, heap_).value;
        if (root == nowhere) {
            return algebra_.deletes ? Part{0} : noPart;
        }
        Dag value = heap_.extract(root);
        if (!partsOfInput_.empty() &&
            std::ranges::none_of(partsOfInput_, [&](const Dag& part) { return subsumes(value, part); })) {
            return noPart;
        }
        const auto [known, isNew] =
            byValue_.try_emplace({value.cells().begin(), value.cells().end()}, Part{states_.size()});
        if (isNew) {
            if (cells_ += value.size(); cells_ > mostCells) {
                throw LimitReached("stopped after " + counted(byValue_.size(), "feature structure") +
                                   "; the derivations seem to have ever larger values");
            }
            states_.push_back({std::move(value)});
        }
        return known->second;
    }

    const LabelAlgebra& algebra_;
    Signature signature_;
    std::optional<Dag> wanted_;
    /// If a value must subsume one of these to be of any use.
    std::vector<Dag> partsOfInput_;
    Unifier heap_;
    std::deque<State> states_;
    std::map<std::vector<Cell>, Part> byValue_;
    std::map<std::vector<Part>, Part> byArguments_;
    std::size_t cells_ = 0;
};

std::unique_ptr<Decomposition> LabelAlgebra::decompose(const Input& input) const {
    return std::make_unique<ValueAutomaton>(*this, input);
}

} // namespace
} // namespace unification

std::shared_ptr<const Interpretation> filterOf(const Irtg& grammar, std::size_t interpretation) {
    const Interpretation& side = grammar.interpretations()[interpretation];
    auto algebra = std::make_unique<unification::LabelAlgebra>(side);
    IdVector<SymbolId, Term> images(side.images.size());
    for (const RuleId id : grammar.rules()) {
        const IrtgRule& rule = grammar.rule(id);
        Term& image = images[rule.label];
        if (!image.empty()) {
            continue;
        }
        const auto rank = static_cast<std::uint32_t>(rule.children.size());
        for (std::uint32_t child = 0; child < rank; ++child) {
            image.addVariable(child);
        }
        const OperationId operation = algebra->operation(grammar.labels().name(rule.label), rank);
        image.addOperation(operation, rank);
        algebra->images[operation] = &side.images[rule.label];
        const std::vector<std::uint32_t> used = side.images[rule.label].variables();
        algebra->deletes = algebra->deletes || std::set(used.begin(), used.end()).size() < rank;
    }
    return std::make_shared<const Interpretation>(
        Interpretation{side.name, side.kind, std::move(algebra), std::move(images)});
}

} // namespace chartwright
