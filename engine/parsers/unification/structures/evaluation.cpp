#include "engine/parsers/unification/structures/evaluation.h"

#include "engine/core/limits.h"
#include "engine/core/scoring.h"
#include "engine/parsers/unification/structures/writer.h"

#include <algorithm>
#include <set>

namespace chartwright::unification {
namespace {

/// The walks over opaque values recurse. This keeps them within the stack, and each step of a parser short.
class Allowance {
public:
    class Level {
    public:
        explicit Level(Allowance& allowance) : allowance_(&allowance) {
            const std::size_t deepest = processLimits().depth;
            if (++allowance.depth_ > deepest || ++allowance.visits_ > mostVisits) {
                throw LimitReached("stopped at a lambda term or tuple that is nested more than " +
                                   counted(deepest, "level") +
                                   " deep, is huge, or has no normal form; --max-depth allows deeper ones");
            }
        }
        Level(const Level&) = delete;
        Level& operator=(const Level&) = delete;
        ~Level() { --allowance_->depth_; }

    private:
        Allowance* allowance_;
    };

private:
    static constexpr std::size_t mostVisits = 3'000'000;

    std::size_t depth_ = 0;
    std::size_t visits_ = 0;
};

/// Tells the variables of lambda terms apart; 0 for anything else.
std::uint64_t variableKey(const Cells& cells, Address at) {
    const Connective connective = connectiveAt(cells, at);
    if (connective == Connective::fresh) {
        return pairKey(2, cells.valueOf(at, 0));
    }
    return connective == Connective::variable ? pairKey(1, cells.labelOf(at)) : 0;
}

class Comparison {
public:
    explicit Comparison(const Cells& cells) : cells_(cells) {}

    bool equal(Address a, Address b) {
        const Allowance::Level level(allowance_);
        const Kind kind = cells_.kindAt(a);
        if (a == b && bound_.empty()) {
            return true;
        }
        if (kind != cells_.kindAt(b) || kind == Kind::variable || kind == Kind::atom) {
            return a == b || (kind == Kind::atom && areSameAtom(cells_.cell(a), cells_.cell(b)));
        }
        if (variableKey(cells_, a) != 0) {
            return sameVariable(variableKey(cells_, a), variableKey(cells_, b));
        }
        if (cells_.labelOf(a) != cells_.labelOf(b) || cells_.entryCount(a) != cells_.entryCount(b)) {
            return false;
        }
        if (isBinder(connectiveAt(cells_, a))) {
            bound_.emplace_back(variableKey(cells_, cells_.valueOf(a, 0)),
                                variableKey(cells_, cells_.valueOf(b, 0)));
            const bool same = equal(cells_.valueOf(a, 1), cells_.valueOf(b, 1));
            bound_.pop_back();
            return same;
        }
        const auto entries = std::views::iota(0U, cells_.entryCount(a));
        return std::ranges::all_of(entries, [&](std::uint32_t entry) {
            const auto matches = [&](std::uint32_t other) {
                return equal(cells_.valueOf(a, entry), cells_.valueOf(b, other));
            };
            return kind == Kind::set
                       ? std::ranges::any_of(entries, matches)
                       : cells_.featureOf(a, entry) == cells_.featureOf(b, entry) && matches(entry);
        });
    }

private:
    bool sameVariable(std::uint64_t a, std::uint64_t b) const {
        for (const auto& [left, right] : bound_ | std::views::reverse) {
            if (left == a || right == b) {
                return left == a && right == b;
            }
        }
        return a == b;
    }

    const Cells& cells_;
    Allowance allowance_;
    std::vector<std::pair<std::uint64_t, std::uint64_t>> bound_;
};

/// Reduces in applicative order, and renames a binder only where the argument has its variable free. So the
/// names in a result are those that NLTK gives, up to the numbers of generated ones.
class Evaluator {
public:
    Evaluator(Heap& heap, const Signature& signature) : heap_(heap), signature_(signature) {}

    Address normalForm(Address at) {
        const Allowance::Level level(allowance_);
        const Kind kind = heap_.kindAt(at);
        if (!isOpaque(kind) || connectiveAt(heap_, at) == Connective::fresh) {
            return at;
        }
        std::vector<Address> parts = partsOf(at);
        for (Address& part : parts) {
            part = normalForm(part);
        }
        if (connectiveAt(heap_, at) == Connective::application &&
            connectiveAt(heap_, parts[0]) == Connective::lambda) {
            return normalForm(replaced(heap_.valueOf(parts[0], 1), heap_.valueOf(parts[0], 0), parts[1]));
        }
        if (kind == Kind::concatenation || kind == Kind::setUnion) {
            return joinedParts(kind, parts);
        }
        return kind == Kind::set ? setOf(parts) : withParts(at, parts);
    }

private:
    struct Substitution {
        std::uint64_t variable;
        Address value;
        std::set<std::uint64_t> free; ///< in the value
    };

    std::vector<Address> partsOf(Address node) const {
        return vectorOf(std::views::iota(0U, heap_.entryCount(node)),
                        [&](std::uint32_t entry) { return heap_.valueOf(node, entry); });
    }

    Address withParts(Address node, const std::vector<Address>& parts) {
        return parts == partsOf(node) ? node : heap_.addNode(heap_.kindAt(node), heap_.labelOf(node), parts);
    }

    Address joinedParts(Kind kind, const std::vector<Address>& parts) {
        const Kind whole = kind == Kind::setUnion ? Kind::set : Kind::tuple;
        if (std::ranges::any_of(parts, [&](Address part) {
                return heap_.kindAt(part) == Kind::variable || heap_.kindAt(part) == kind;
            })) {
            return heap_.addNode(kind, 0, parts);
        }
        std::vector<Address> members;
        for (const Address part : parts) {
            std::ranges::copy(heap_.kindAt(part) == whole ? partsOf(part) : std::vector{part},
                              std::back_inserter(members));
        }
        return whole == Kind::set ? setOf(members) : heap_.addNode(whole, 0, members);
    }

    /// Each member once, in the order of their texts.
    Address setOf(const std::vector<Address>& members) {
        Comparison comparison(heap_);
        std::vector<std::pair<std::string, Address>> sorted;
        for (const Address member : members) {
            if (std::ranges::none_of(
                    sorted, [&](const auto& known) { return comparison.equal(known.second, member); })) {
                sorted.emplace_back(Writer(heap_, signature_).textOf(member, 400), member);
            }
        }
        std::ranges::stable_sort(sorted, {}, &std::pair<std::string, Address>::first);
        const auto inOrder = sorted | std::views::values;
        return heap_.addNode(Kind::set, 0, std::vector(inOrder.begin(), inOrder.end()));
    }

    void collectFree(Address at, std::vector<std::uint64_t>& bound, std::set<std::uint64_t>& free) {
        const Allowance::Level level(allowance_);
        if (const std::uint64_t key = variableKey(heap_, at); key != 0) {
            if (std::ranges::find(bound, key) == bound.end()) {
                free.insert(key);
            }
        } else if (isBinder(connectiveAt(heap_, at))) {
            bound.push_back(variableKey(heap_, heap_.valueOf(at, 0)));
            collectFree(heap_.valueOf(at, 1), bound, free);
            bound.pop_back();
        } else if (heap_.kindAt(at) == Kind::formula) {
            for (const Address part : partsOf(at)) {
                collectFree(part, bound, free);
            }
        }
    }

    Address replaced(Address body, Address variable, Address value) {
        Substitution substitution{variableKey(heap_, variable), value};
        std::vector<std::uint64_t> bound;
        collectFree(value, bound, substitution.free);
        return substituted(body, substitution);
    }

    Address substituted(Address at, const Substitution& substitution) {
        const Allowance::Level level(allowance_);
        if (const std::uint64_t key = variableKey(heap_, at); key != 0 || heap_.kindAt(at) != Kind::formula) {
            return key == substitution.variable ? substitution.value : at;
        }
        std::vector<Address> parts = partsOf(at);
        if (isBinder(connectiveAt(heap_, at))) {
            const std::uint64_t own = variableKey(heap_, parts[0]);
            if (own == substitution.variable) {
                return at;
            }
            if (substitution.free.contains(own)) {
                const Address renamed = freshLike(parts[0]);
                parts = {renamed, replaced(parts[1], parts[0], renamed)};
            }
        }
        for (Address& part : parts) {
            part = substituted(part, substitution);
        }
        return withParts(at, parts);
    }

    Address freshLike(Address variable) {
        const char first = signature_.textOf(symbolOfFormula(heap_.labelOf(variable))).front();
        const SymbolId lowerStem = first == 'e' ? Signature::eventStem : Signature::individualStem;
        return heap_.addNode(
            Kind::formula,
            formulaLabel(Connective::fresh, first <= 'Z' ? Signature::functionStem : lowerStem),
            {heap_.addVariable()});
    }

    Heap& heap_;
    const Signature& signature_;
    Allowance allowance_;
};

} // namespace

void evaluate(Heap& heap, Address root, const Signature& signature) {
    if (!signature.hasOpaqueValues) {
        return;
    }
    Evaluator evaluator(heap, signature);
    std::set<Address> seen;
    for (std::vector<Address> open{root}; !open.empty();) {
        const Address at = heap.resolve(takeLast(open));
        if (!seen.insert(at).second) {
            continue;
        }
        if (!isOpaque(heap.kindAt(at))) {
            for (std::uint32_t entry = 0; entry < heap.entryCount(at); ++entry) {
                open.push_back(Cells::slotOf(at, entry));
            }
        } else if (const Address normal = evaluator.normalForm(at); normal != at) {
            heap.forward(at, normal);
        }
    }
}

bool areEqual(const Cells& cells, Address a, Address b) {
    return Comparison(cells).equal(a, b);
}

} // namespace chartwright::unification
