// The decomposition automaton of one input: it accepts the terms that evaluate to the input (Groschwitz,
// Koller and Johnson 2016, section 2.3). It is lazy: a rule exists only while it is asked for.
#pragma once

#include "engine/core/limits.h"
#include "engine/deduction/run.h"
#include "engine/parsers/irtg/term.h"
#include "engine/parsers/irtg/value.h"

#include <functional>

namespace chartwright {

/// A state: a span, a pair of spans, a subtree or a subgraph. Only its automaton knows what the number means.
enum class Part : std::uint64_t {};
inline constexpr Part noPart{UINT64_MAX};

/// The key of a bin in a sibling-finder.
enum class Bin : std::uint64_t {};
using Bins = boost::container::small_vector<Bin, 4>;

/// What is known of a state from its term alone, such as the source names of a graph.
enum class Sort : std::uint64_t {};

/// Operations are those of a binary form (see Term), so a rule has at most two children. For an operation of
/// one argument, `right` is noPart.
class Decomposition {
public:
    /// A rule X → constant. In a lattice it may be an empty arc, followed by the same constant in the state
    /// `via`.
    struct Leaf {
        Part part;
        double logWeight = 0;
        Part via = noPart;
    };
    using LeafSink = std::function<void(const Leaf&)>;
    using SplitSink = std::function<void(Part left, Part right)>;

    virtual ~Decomposition() = default;

    /// The states X of the rules X → constant. Parallel arcs of a lattice give the same state several times.
    virtual void leaves(OperationId constant, const Budget& budget, const LeafSink& take) = 0;
    /// Bottom-up: the X of the rule X → operation(left, right), or noPart.
    virtual Part apply(OperationId operation, Part left, Part right) = 0;
    /// Top-down: the children of the rules parent → operation(left, right). Some may derive no term.
    virtual void split(OperationId operation, Part parent, const Budget& budget, const SplitSink& take) = 0;
    /// The final states of a sort, and those from which empty arcs lead to one, each once.
    virtual void finals(Sort sort, const std::function<void(Part)>& take) = 0;
    /// A log weight for each way in which the state is final.
    virtual std::vector<double> finalWeights(Part part) const = 0;
    /// If the input is a lattice: the state for the words from its start up to a vertex.
    virtual Part prefixUpTo(Vertex /*end*/) const { return noPart; }

    /// Without sorts, every state has Sort{}.
    virtual bool hasSorts() const { return false; }
    virtual Sort sortOf(Part /*part*/) const { return {}; }
    /// The sort of an operation's result, if arguments of these sorts can have one.
    virtual std::optional<Sort> sortOf(OperationId /*operation*/, Sort /*left*/, Sort /*right*/) const {
        return Sort{};
    }

    /// The sibling index (section 4.1). Two states can be the arguments of a binary operation only if they
    /// have a bin in common. Side 0 is the left one.
    virtual Bins binsOf(OperationId operation, std::uint32_t side, Part part) const = 0;
    /// For arguments that meet in several bins, true for exactly one of these.
    virtual bool belongsTo(Bin /*bin*/, OperationId /*operation*/, Part /*left*/, Part /*right*/) const {
        return true;
    }
    /// True if a term can have two runs that agree at its root and at its variables. They are one rule of the
    /// inverse homomorphism, and must count once.
    virtual bool isAmbiguous() const { return false; }

    /// The labels of the input that no operation has, each once.
    virtual std::vector<std::string> unknownWords() const = 0;
    virtual std::string describe(Part part) const = 0;
    virtual std::string describe(OperationId operation, Bin bin) const = 0;
    /// What the bins of one side are keyed by, such as "end".
    virtual std::string describeIndex(OperationId operation, std::uint32_t side) const = 0;
    virtual Value input() const = 0;
    /// Which of input() the state stands for.
    virtual Cover coverOf(Part part) const = 0;
    /// The input's words, if it has any in an order, and the spans of a state in them.
    virtual const Lattice* lattice() const { return nullptr; }
    virtual Spans spansOf(Part /*part*/) const { return {}; }
};

} // namespace chartwright
