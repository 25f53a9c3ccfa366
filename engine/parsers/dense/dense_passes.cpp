// Highway compiles this file once for each instruction set, and picks one when the program runs.
#include "engine/parsers/dense/dense_passes.h"

#include <algorithm>
#include <bit>
#include <cfenv>
#include <cmath>

// These add nothing for sums and maxima of numbers, and each costs a compilation.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_AVX3_DL)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/parsers/dense/dense_passes.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace chartwright::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// The semiring of a chart, on vectors.
template <class Chart>
struct Lanes {
    using Score = Chart::Score;
    using Tag = hn::CappedTag<Score, Chart::lanes>;
    using Vector = hn::Vec<Tag>;
    static constexpr bool sums = Chart::sums;

    static HWY_INLINE std::size_t count() { return hn::Lanes(Tag()); }
    static HWY_INLINE Vector all(Score score) { return hn::Set(Tag(), score); }
    static HWY_INLINE Vector nothing() { return all(Chart::nothing); }
    static HWY_INLINE Vector load(const Score* from) { return hn::LoadU(Tag(), from); }
    static HWY_INLINE void store(Vector scores, Score* to) { hn::StoreU(scores, Tag(), to); }
    static HWY_INLINE Vector plus(Vector a, Vector b) { return sums ? hn::Add(a, b) : hn::Max(a, b); }
    static HWY_INLINE Vector times(Vector a, Vector b) { return sums ? hn::Mul(a, b) : hn::Add(a, b); }
    static HWY_INLINE bool equal(Vector a, Vector b) { return hn::AllTrue(Tag(), hn::Eq(a, b)); }
    static HWY_INLINE void add(Vector scores, Score* to) { store(plus(load(to), scores), to); }
    static HWY_INLINE Vector only(hn::Mask<Tag> wanted, Vector scores) {
        return hn::IfThenElse(wanted, scores, nothing());
    }
    static Score fromLog(double logWeight) {
        return static_cast<Score>(sums ? std::exp(logWeight) : logWeight);
    }
};

/// The symbols whose unary rules have yet to be applied. They are taken in sweeps, in the rules' order.
class UnaryQueue {
public:
    explicit UnaryQueue(const FactoredRules& rules) : bits_((rules.unaryOrder().size() + 63) / 64) {}

    void push(std::uint32_t place) {
        bits_[place / 64] |= std::uint64_t{1} << (place % 64);
        isEmpty_ = false;
    }

    /// Returns false if the queue has not run empty after so many sweeps.
    template <class Take>
    HWY_INLINE bool drain(std::size_t mostSweeps, Take take) {
        for (; !std::exchange(isEmpty_, true); --mostSweeps) {
            if (mostSweeps == 0) {
                return false;
            }
            for (std::size_t word = 0; word < bits_.size(); ++word) {
                for (std::uint64_t ahead = ~std::uint64_t{0}; (bits_[word] & ahead) != 0;) {
                    const auto bit = static_cast<unsigned>(std::countr_zero(bits_[word] & ahead));
                    bits_[word] &= ~(std::uint64_t{1} << bit);
                    ahead = ~std::uint64_t{1} << bit;
                    take(word * 64 + bit);
                }
            }
        }
        return true;
    }

private:
    std::vector<std::uint64_t> bits_;
    bool isEmpty_ = true;
};

enum class GainState : std::uint8_t { none, queued, settled };

/// Fills the rows of one length after another. What a row is to gain waits in a row of its own, so that each
/// gain passes through the unary rules exactly once.
template <class Chart>
class InsidePass {
    using Score = Chart::Score;
    using L = Lanes<Chart>;

public:
    InsidePass(const FactoredRules& rules, Chart& chart)
        : rules_(rules), chart_(chart), states_(rules.nodeCount()),
          // NOLINTNEXTLINE(modernize-avoid-c-arrays)
          gains_(std::make_unique_for_overwrite<Score*[]>(rules.nodeCount())), unary_(rules) {}

    bool fill(std::span<const Reading> words, double logScale, const Budget& budget) {
        std::vector<Reading> waiting(words.begin(), words.end());
        std::ranges::sort(waiting, std::greater(), [](const Reading& word) { return word.to - word.from; });
        for (length_ = 1; length_ <= chart_.length(); ++length_) {
            budget.check();
            starts_ = chart_.length() - length_ + 1;
            for (; !waiting.empty() && waiting.back().to - waiting.back().from == length_;
                 waiting.pop_back()) {
                const Reading& word = waiting.back();
                Score& gain = gainOf(word.word)[word.from];
                const Score score = L::fromLog(word.logWeight + logScale * length_);
                gain = L::sums ? gain + score : std::max(gain, score);
            }
            for (const SymbolId left : chart_.found()) {
                for (const FactoredRules::Pair& pair : rules_.pairsFrom(left)) {
                    combine(chart_[left], pair);
                }
            }
            const std::size_t mostSweeps = L::sums ? 400 : rules_.unaryOrder().size() + 2;
            if (!unary_.drain(mostSweeps,
                              [this](std::size_t place) { settle(rules_.unaryOrder()[place]); })) {
                return false;
            }
            for (const SymbolId node : gaining_) {
                settle(node);
            }
            gaining_.clear();
            if (!chart_.fits() || isFull_) {
                return false;
            }
        }
        return true;
    }

private:
    HWY_INLINE Score* gainOf(SymbolId node) {
        if (states_[node] != GainState::queued) {
            enqueue(node);
        }
        return gains_[indexOf(node)];
    }

    void enqueue(SymbolId node) {
        if (std::exchange(states_[node], GainState::queued) == GainState::none) {
            gains_[indexOf(node)] = chart_.allocate(chart_.widthOf(length_));
            std::fill_n(gains_[indexOf(node)], chart_.widthOf(length_), Chart::nothing);
        }
        if (rules_.unaryFrom(node).empty()) {
            gaining_.push_back(node);
        } else {
            unary_.push(rules_.placeInUnaryOrder(node));
        }
    }

    //  B[i,k]   C[k,j]
    //  ---------------  for all i at once
    //      A[i,j]
    HWY_INLINE void combine(const Chart::Triangle& left, const FactoredRules::Pair& pair) {
        const auto& right = chart_[pair.right];
        const Splits splits(left, right, length_);
        if (splits.first > splits.last) {
            return;
        }
        const std::uint32_t* const offsets = chart_.offsets();
        for (std::size_t start = 0; start < starts_; start += L::count()) {
            // The last vector reaches past the right node's rows, into numbers that mean nothing.
            const auto real = hn::FirstN(typename L::Tag(), starts_ - start);
            auto sum = L::nothing();
            for (std::uint32_t k = splits.first; k <= splits.last; ++k) {
                const auto second = L::load(right.scores + offsets[length_ - k] + k + start);
                sum = L::plus(sum, L::times(L::load(left.scores + offsets[k] + start),
                                            L::sums ? L::only(real, second) : second));
            }
            sum = L::only(real, sum);
            if (!L::equal(sum, L::nothing())) {
                for (const FactoredRules::Head& head : rules_.headsOf(pair)) {
                    L::add(L::times(sum, L::all(weightOf(head))), gainOf(head.node) + start);
                }
            }
        }
    }

    static HWY_INLINE Score weightOf(const FactoredRules::Head& head) {
        return static_cast<Score>(L::sums ? head.weight : head.logWeight);
    }

    /// Adds a node's gain to its row, and passes on what made a difference.
    void settle(SymbolId node) {
        Score* const gain = gains_[indexOf(node)];
        states_[node] = GainState::settled;
        isFull_ = isFull_ || !chart_.fits();
        if (isFull_) {
            return;
        }
        Score* const row = chart_.row(node, length_);
        for (std::size_t start = 0; start < starts_; start += L::count()) {
            const auto gained = L::load(gain + start);
            const auto before = L::load(row + start);
            const auto after = L::plus(before, gained);
            L::store(L::nothing(), gain + start);
            if (!L::equal(before, after)) {
                L::store(after, row + start);
                const auto passed = L::only(hn::Ne(before, after), gained);
                for (const FactoredRules::Head& head : rules_.unaryFrom(node)) {
                    L::add(L::times(passed, L::all(weightOf(head))), gainOf(head.node) + start);
                }
            }
        }
    }

    const FactoredRules& rules_;
    Chart& chart_;
    IdVector<SymbolId, GainState> states_;
    /// By node. Clearing it for each short sentence of a large grammar would take longer than parsing.
    std::unique_ptr<Score*[]> gains_; // NOLINT(modernize-avoid-c-arrays)
    UnaryQueue unary_;
    std::vector<SymbolId> gaining_; ///< those that no unary rule reads
    Vertex length_ = 0;
    std::size_t starts_ = 0;
    bool isFull_ = false;
};

/// Takes the lengths from the longest down, so a row is complete before anything is derived from it.
class OutsidePass {
    using L = Lanes<BestChart>;

public:
    OutsidePass(const FactoredRules& rules, const BestChart& inside, BestChart& outside)
        : rules_(rules), inside_(inside), outside_(outside) {
        for (const SymbolId node : inside.found()) {
            outside.row(node, inside[node].shortest);
            outside.row(node, inside[node].longest);
        }
        std::ranges::copy_if(rules.unaryOrder() | std::views::reverse, std::back_inserter(unaryChildren_),
                             [&](SymbolId node) { return inside[node].scores != nullptr; });
    }

    void fill(std::span<const Reading> roots, const Budget& budget) {
        for (const Reading& root : roots) {
            if (inside_.at(root.word, root.from, root.to) != BestChart::nothing) {
                float& score = outside_.row(root.word, root.to - root.from)[root.from];
                score = std::max(score, static_cast<float>(root.logWeight));
            }
        }
        for (length_ = inside_.length(); length_ > 0; --length_) {
            budget.check();
            starts_ = inside_.length() - length_ + 1;
            while (sweepUnaryRules()) {
            }
            for (const SymbolId left : inside_.found()) {
                for (const FactoredRules::Pair& pair : rules_.pairsFrom(left)) {
                    split(left, pair);
                }
            }
        }
    }

private:
    bool hasRow(SymbolId node) const {
        return length_ >= outside_[node].shortest && length_ <= outside_[node].longest;
    }

    HWY_INLINE L::Vector above(std::span<const FactoredRules::Head> heads, std::size_t start) const {
        auto best = L::nothing();
        for (const FactoredRules::Head& head : heads) {
            if (hasRow(head.node)) {
                best = L::plus(
                    best, L::times(L::load(outside_[head.node].scores + outside_.offsets()[length_] + start),
                                   L::all(static_cast<float>(head.logWeight))));
            }
        }
        return best;
    }

    bool sweepUnaryRules() {
        bool changed = false;
        for (const SymbolId child : unaryChildren_) {
            for (std::size_t start = 0; hasRow(child) && start < starts_; start += L::count()) {
                const std::size_t at = outside_.offsets()[length_] + start;
                const auto isFound = hn::Ne(L::load(inside_[child].scores + at), L::nothing());
                const auto before = L::load(outside_[child].scores + at);
                const auto after = L::plus(before, L::only(isFound, above(rules_.unaryFrom(child), start)));
                changed = changed || !L::equal(before, after);
                L::store(after, outside_[child].scores + at);
            }
        }
        return changed;
    }

    HWY_INLINE void split(SymbolId left, const FactoredRules::Pair& pair) {
        const Splits splits(inside_[left], inside_[pair.right], length_);
        const std::uint32_t* const offsets = inside_.offsets();
        for (std::size_t start = 0; splits.first <= splits.last && start < starts_; start += L::count()) {
            const auto rest = above(rules_.headsOf(pair), start);
            const auto real = hn::Ne(rest, L::nothing());
            if (hn::AllFalse(L::Tag(), real)) {
                continue;
            }
            for (std::uint32_t k = splits.first; k <= splits.last; ++k) {
                const std::size_t first = offsets[k] + start;
                const std::size_t second = offsets[length_ - k] + k + start;
                L::add(L::only(real, L::times(rest, L::load(inside_[pair.right].scores + second))),
                       outside_[left].scores + first);
                L::add(L::times(rest, L::load(inside_[left].scores + first)),
                       outside_[pair.right].scores + second);
            }
        }
    }

    const FactoredRules& rules_;
    const BestChart& inside_;
    BestChart& outside_;
    std::vector<SymbolId> unaryChildren_;
    Vertex length_ = 0;
    std::size_t starts_ = 0;
};

bool fillBest(const FactoredRules& rules, std::span<const Reading> words, BestChart& chart,
              const Budget& budget) {
    return InsidePass(rules, chart).fill(words, 0, budget);
}

bool fillExact(const FactoredRules& rules, std::span<const Reading> words, ExactChart& chart,
               const Budget& budget) {
    return InsidePass(rules, chart).fill(words, 0, budget);
}

bool fillSums(const FactoredRules& rules, std::span<const Reading> words, double logScale, SumChart& chart,
              const Budget& budget) {
    return InsidePass(rules, chart).fill(words, logScale, budget);
}

void fillOutside(const FactoredRules& rules, const BestChart& inside, std::span<const Reading> roots,
                 BestChart& outside, const Budget& budget) {
    OutsidePass(rules, inside, outside).fill(roots, budget);
}

} // namespace
} // namespace chartwright::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace chartwright {

HWY_EXPORT(fillBest);
HWY_EXPORT(fillExact);
HWY_EXPORT(fillSums);
HWY_EXPORT(fillOutside);

std::optional<BestChart> bestInside(const FactoredRules& rules, std::span<const Reading> words, Vertex length,
                                    const Budget& budget) {
    BestChart chart(rules.nodeCount(), length);
    return HWY_DYNAMIC_DISPATCH(fillBest)(rules, words, chart, budget) ? std::optional(std::move(chart))
                                                                       : std::nullopt;
}

std::optional<ExactChart> exactInside(const FactoredRules& rules, std::span<const Reading> words,
                                      Vertex length, const Budget& budget) {
    ExactChart chart(rules.nodeCount(), length);
    return HWY_DYNAMIC_DISPATCH(fillExact)(rules, words, chart, budget) ? std::optional(std::move(chart))
                                                                        : std::nullopt;
}

std::optional<SumChart> sumInside(const FactoredRules& rules, std::span<const Reading> words, Vertex length,
                                  double logScale, const Budget& budget) {
    SumChart chart(rules.nodeCount(), length);
    std::feclearexcept(FE_ALL_EXCEPT);
    const bool isDone = HWY_DYNAMIC_DISPATCH(fillSums)(rules, words, logScale, chart, budget);
    return isDone && std::fetestexcept(FE_OVERFLOW | FE_UNDERFLOW) == 0 ? std::optional(std::move(chart))
                                                                        : std::nullopt;
}

BestChart bestOutside(const FactoredRules& rules, const BestChart& inside, std::span<const Reading> roots,
                      const Budget& budget) {
    BestChart outside(rules.nodeCount(), inside.length());
    HWY_DYNAMIC_DISPATCH(fillOutside)(rules, inside, roots, outside, budget);
    return outside;
}

} // namespace chartwright
#endif
