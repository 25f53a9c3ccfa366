#include "engine/parsers/irtg/algebras/string_algebra.h"

namespace chartwright {
namespace {

/// [i,k] → *([i,j], [j,k]). Left arguments are indexed by their end, and right ones by their start.
class SpanDecomposition final : public WordDecomposition {
public:
    SpanDecomposition(const StringAlgebra& algebra, const Input& input)
        : WordDecomposition(algebra, input), algebra_(&algebra) {}

    void leaves(OperationId constant, const Budget& /*budget*/, const LeafSink& take) override {
        for (Vertex at = 0; algebra_->isEmpty(constant) && at < lattice()->vertexCount(); ++at) {
            take({partOf({at, at})});
        }
        wordLeaves(constant, take);
    }

    Part apply(OperationId /*operation*/, Part left, Part right) override {
        if (right == noPart) {
            return left;
        }
        return endOf(left) == startOf(right) ? partOf({startOf(left), endOf(right)}) : noPart;
    }

    void split(OperationId operation, Part parent, const Budget& /*budget*/, const SplitSink& take) override {
        if ((*algebra_)[operation].arity == 1) {
            take(parent, noPart);
            return;
        }
        const Vertex start = startOf(parent);
        const Vertex end = endOf(parent);
        for (const Vertex middle : between(start, end)) {
            if ((middle != start && middle != end) || algebra_->hasEmptyString() || mayLoop(middle)) {
                take(partOf({start, middle}), partOf({middle, end}));
            }
        }
    }

    Bins binsOf(OperationId /*operation*/, std::uint32_t side, Part part) const override {
        return {Bin{side == 0 ? endOf(part) : startOf(part)}};
    }
    using WordDecomposition::describe;
    std::string describe(OperationId /*operation*/, Bin bin) const override {
        return lattice()->nameOf(static_cast<Vertex>(bin));
    }
    std::string describeIndex(OperationId /*operation*/, std::uint32_t side) const override {
        return side == 0 ? "end" : "start";
    }
    Spans spansOf(Part part) const override { return {{startOf(part), endOf(part)}}; }

private:
    Part partOf(Span span) const override { return Part{pairKey(span.start, span.end)}; }
    static Vertex startOf(Part part) { return static_cast<Vertex>(static_cast<std::uint64_t>(part) >> 32U); }
    static Vertex endOf(Part part) { return static_cast<Vertex>(part); }

    const StringAlgebra* algebra_;
};

} // namespace

bool StringAlgebra::declare(const Operation& operation) {
    if (operation.arity > 0) {
        noteNoWord();
        return operation.symbol == "*" && operation.arity == 2;
    }
    noteWord(operation.symbol == starAsWord ? "*" : operation.symbol);
    return true;
}

OperationId StringAlgebra::addWord(const std::string& word) {
    noteWord(word);
    return addNameless({word});
}

OperationId StringAlgebra::emptyString() {
    if (!hasEmptyString()) {
        noteNoWord();
        empty_ = addNameless({"ε"});
    }
    return empty_;
}

Value StringAlgebra::evaluate(const Term& term) const {
    Value value;
    for (std::uint32_t node = 0; node < term.size(); ++node) {
        const OperationId operation = term[node].operation;
        if (!(*this)[operation].isDefined) {
            throw Error("strings have no operation '" + (*this)[operation].symbol + "' of " +
                        counted((*this)[operation].arity, "argument"));
        }
        if (const std::string* word = wordOf(operation); word != nullptr && !word->empty()) {
            value.text += value.nodes.empty() ? "" : " ";
            value.text += *word;
            value.nodes.push_back({*word, node});
        }
    }
    return value;
}

std::unique_ptr<Decomposition> StringAlgebra::decompose(const Input& input) const {
    return std::make_unique<SpanDecomposition>(*this, input);
}

std::unique_ptr<Algebra> makeStringAlgebra() {
    return std::make_unique<StringAlgebra>();
}

} // namespace chartwright
