// Strings, and pairs of strings on either side of a foot (Koller and Kuhlmann 2012).
#include "engine/parsers/irtg/algebras/word_algebra.h"

#include <list>

namespace chartwright {
namespace {

enum class TagOperation { conc11, conc12, conc21, wrap21, wrap22, emptyString, emptyPair, other };

bool wraps(TagOperation operation) {
    return operation == TagOperation::wrap21 || operation == TagOperation::wrap22;
}

/// Whether the argument on one side is a pair. The digits in the operations' names say so.
bool takesPair(TagOperation operation, std::uint32_t side) {
    return side == 0 ? operation == TagOperation::conc21 || wraps(operation)
                     : operation == TagOperation::conc12 || operation == TagOperation::wrap22;
}

class TagStringAlgebra final : public WordAlgebra {
public:
    TagOperation meaningOf(OperationId operation) const { return meanings_[operation]; }

    Value evaluate(const Term& term) const override;
    std::unique_ptr<Decomposition> decompose(const Input& input) const override;
    bool concatenates(OperationId operation) const override {
        return meanings_[operation] == TagOperation::conc11;
    }
    OperationId concatenation() override { return operation("*CONC11*", 2); }
    bool isEmpty(OperationId constant) const override { return wordOf(constant) == nullptr; }

private:
    bool declare(const Operation& operation) override {
        static constexpr std::array<std::string_view, 7> symbols{
            "*CONC11*", "*CONC12*", "*CONC21*", "*WRAP21*", "*WRAP22*", "*E*", "*EE*"};
        auto meaning =
            static_cast<TagOperation>(std::ranges::find(symbols, operation.symbol) - symbols.begin());
        if (operation.arity != (meaning < TagOperation::emptyString ? 2U : 0U)) {
            meaning = TagOperation::other;
        }
        meanings_.add(meaning);
        if (meaning == TagOperation::other && operation.arity == 0) {
            noteWord(operation.symbol);
            return true;
        }
        noteNoWord();
        return meaning != TagOperation::other;
    }

    IdVector<OperationId, TagOperation> meanings_;
};

/// A state is a span i..l, or the pair i..j, k..l, in 16 bits for each vertex. A wrap indexes its left
/// arguments by their gap and its right ones by their outer ends.
class TagStringDecomposition final : public WordDecomposition {
public:
    TagStringDecomposition(const TagStringAlgebra& algebra, const Input& input)
        : WordDecomposition(algebra, input), algebra_(&algebra) {
        if (lattice()->vertexCount() >= noGap) {
            throw LimitReached("a TAG string may have at most " + counted(noGap - 2, "word"));
        }
    }

    void leaves(OperationId constant, const Budget& /*budget*/, const LeafSink& take) override {
        const TagOperation meaning = algebra_->meaningOf(constant);
        for (Vertex i = 0; meaning != TagOperation::other && i < lattice()->vertexCount(); ++i) {
            if (meaning == TagOperation::emptyString) {
                take({partOf({i, i})});
                continue;
            }
            for (const Vertex k : onwardsFrom(i)) {
                take({packed({i, i, k, k})});
            }
        }
        wordLeaves(constant, take);
    }

    Part apply(OperationId operation, Part left, Part right) override {
        const TagOperation meaning = algebra_->meaningOf(operation);
        const Ends a = endsOf(left);
        const Ends b = endsOf(right);
        if (a.isPair() != takesPair(meaning, 0) || b.isPair() != takesPair(meaning, 1) ||
            binOf(meaning, 0, a) != binOf(meaning, 1, b)) {
            return noPart;
        }
        if (wraps(meaning)) {
            return packed({a.i, b.j, b.k, a.l});
        }
        return a.isPair() ? packed({a.i, a.j, a.k, b.l}) : packed({a.i, b.j, b.k, b.l});
    }

    void split(OperationId operation, Part parent, const Budget& /*budget*/, const SplitSink& take) override {
        const TagOperation meaning = algebra_->meaningOf(operation);
        const Ends whole = endsOf(parent);
        const auto [i, j, k, l] = whole;
        if (whole.isPair() != (takesPair(meaning, 1) || meaning == TagOperation::conc21)) {
            return;
        }
        if (meaning == TagOperation::conc21) {
            for (const Vertex middle : between(k, l)) {
                take(packed({i, j, k, middle}), partOf({middle, l}));
            }
            return;
        }
        for (const Vertex middle : between(i, whole.isPair() ? j : l)) {
            if (!wraps(meaning)) {
                take(partOf({i, middle}), packed({middle, j, k, l}));
                continue;
            }
            for (const Vertex gapEnd : between(whole.isPair() ? k : middle, l)) {
                take(packed({i, middle, gapEnd, l}), packed({middle, j, k, gapEnd}));
            }
        }
    }

    Bins binsOf(OperationId operation, std::uint32_t side, Part part) const override {
        const TagOperation meaning = algebra_->meaningOf(operation);
        const Ends ends = endsOf(part);
        return ends.isPair() == takesPair(meaning, side) ? Bins{binOf(meaning, side, ends)} : Bins();
    }

    using WordDecomposition::describe;
    std::string describe(OperationId operation, Bin bin) const override {
        const auto key = static_cast<std::uint64_t>(bin);
        const std::string last = lattice()->nameOf(static_cast<Vertex>(key));
        return wraps(algebra_->meaningOf(operation))
                   ? lattice()->nameOf(static_cast<Vertex>(key >> 32U)) + "," + last
                   : last;
    }

    std::string describeIndex(OperationId operation, std::uint32_t side) const override {
        if (wraps(algebra_->meaningOf(operation))) {
            return side == 0 ? "gap" : "outer ends";
        }
        return side == 0 ? "end" : "start";
    }

    Spans spansOf(Part part) const override {
        const Ends ends = endsOf(part);
        return ends.isPair() ? Spans{{ends.i, ends.j}, {ends.k, ends.l}} : Spans{{ends.i, ends.l}};
    }

private:
    static constexpr Vertex noGap = 0xFFFF;

    struct Ends {
        Vertex i, j, k, l;
        bool isPair() const { return j != noGap; }
    };

    static Part packed(Ends ends) { return Part{pairKey(ends.i << 16U | ends.j, ends.k << 16U | ends.l)}; }
    static Ends endsOf(Part part) {
        const auto at = [&](unsigned shift) {
            return static_cast<Vertex>(static_cast<std::uint64_t>(part) >> shift) & noGap;
        };
        return {at(48), at(32), at(16), at(0)};
    }
    Part partOf(Span span) const override { return packed({span.start, noGap, noGap, span.end}); }

    static Bin binOf(TagOperation meaning, std::uint32_t side, Ends ends) {
        if (wraps(meaning)) {
            return Bin{side == 0 ? pairKey(ends.j, ends.k) : pairKey(ends.i, ends.l)};
        }
        return Bin{side == 0 ? ends.l : ends.i};
    }

    const TagStringAlgebra* algebra_;
};

// A pair is held as one list of words, with a gap among them.
Value TagStringAlgebra::evaluate(const Term& term) const {
    using Words = std::list<Value::Node>;
    struct Result {
        Words words;
        std::optional<Words::iterator> gap;
    };
    std::list<Result> stack;
    for (std::uint32_t node = 0; node < term.size(); ++node) {
        const Operation& operation = (*this)[term[node].operation];
        const TagOperation meaning = meanings_[term[node].operation];
        if (!operation.isDefined) {
            throw Error("TAG strings have no operation '" + operation.symbol + "' of " +
                        counted(operation.arity, "argument"));
        }
        if (operation.arity == 0) {
            Result& result = stack.emplace_back();
            if (meaning == TagOperation::emptyPair) {
                result.gap = result.words.insert(result.words.end(), {"/", node, true});
            } else if (meaning == TagOperation::other && !operation.symbol.empty()) {
                result.words.push_back({operation.symbol, node});
            }
            continue;
        }
        Result& right = stack.back();
        Result& left = *std::prev(stack.end(), 2);
        if (left.gap.has_value() != takesPair(meaning, 0) || right.gap.has_value() != takesPair(meaning, 1)) {
            throw Error(operation.symbol + " is given " + (left.gap ? "a pair" : "a string") + " and " +
                        (right.gap ? "a pair" : "a string"));
        }
        left.words.splice(wraps(meaning) ? left.words.erase(*left.gap) : left.words.end(), right.words);
        if (meaning != TagOperation::conc21) {
            left.gap = right.gap;
        }
        stack.pop_back();
    }
    Value value;
    for (const Value::Node& word : stack.back().words) {
        value.text += (value.nodes.empty() ? "" : " ") + word.label;
        value.nodes.push_back(word);
    }
    if (stack.back().gap) {
        value.text = "[" + value.text + "]";
    }
    return value;
}

std::unique_ptr<Decomposition> TagStringAlgebra::decompose(const Input& input) const {
    return std::make_unique<TagStringDecomposition>(*this, input);
}

} // namespace

std::unique_ptr<Algebra> makeTagStringAlgebra() {
    return std::make_unique<TagStringAlgebra>();
}

} // namespace chartwright
