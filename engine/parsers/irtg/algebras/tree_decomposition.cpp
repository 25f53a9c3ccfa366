// The decomposition automaton of a tree. A state is a subtree, or the first children of a node on the way to
// one; either may have a hole. Siblings are indexed by their parent or, for filling, by the hole.
#include "engine/parsers/irtg/algebras/tree_algebra.h"

namespace chartwright {
namespace {

class TreeDecomposition final : public Decomposition {
public:
    TreeDecomposition(const TreeAlgebra& algebra, Value tree)
        : algebra_(&algebra), tree_(std::move(tree)), places_(tree_.nodes.size()) {
        for (const Value::Edge& edge : tree_.edges) {
            places_[edge.from].children.push_back(edge.to);
            places_[edge.to].parent = edge.from;
            places_[edge.to].position = static_cast<std::uint32_t>(places_[edge.from].children.size());
        }
        for (std::uint32_t node = 0; node < places_.size(); ++node) {
            places_[node].firstLeaf = yield_.vertexCount() - 1;
            if (places_[node].children.empty()) {
                yield_.addArc(places_[node].firstLeaf, places_[node].firstLeaf + 1, tree_.nodes[node].label);
                leavesLabelled_[tree_.nodes[node].label].push_back(node);
            }
        }
        for (auto node = static_cast<std::uint32_t>(places_.size()); node-- > 0;) {
            places_[node].end =
                places_[node].children.empty() ? node + 1 : places_[places_[node].children.back()].end;
        }
        yield_.addFinal(yield_.vertexCount() - 1);
    }

    void leaves(OperationId constant, const Budget& /*budget*/, const LeafSink& take) override {
        for (std::uint32_t node = 0; algebra_->isEmpty(constant) && node < places_.size(); ++node) {
            take({packed({node, node})});
        }
        std::vector<std::string> labels = algebra_->meaningOf(constant).matches;
        labels.erase(std::ranges::unique(labels).begin(), labels.end());
        for (const std::string& label : labels) {
            if (const auto found = leavesLabelled_.find(label); found != leavesLabelled_.end()) {
                for (const std::uint32_t leaf : found->second) {
                    take({packed({leaf})});
                }
            }
        }
    }

    Part apply(OperationId operation, Part left, Part right) override {
        const State a = stateOf(left);
        const Bins bins = binsOf(operation, 0, left);
        if (bins.empty() || (right != noPart && bins != binsOf(operation, 1, right))) {
            return noPart;
        }
        const State b = right == noPart ? State{a.node} : stateOf(right);
        if (fills(operation)) {
            return packed({a.node, b.hole});
        }
        if (a.hole != noHole && b.hole != noHole) {
            return noPart;
        }
        const bool isWhole = (*algebra_)[operation].upTo == (*algebra_)[operation].arity;
        return packed({isWhole ? places_[b.node].parent : b.node, std::min(a.hole, b.hole), !isWhole});
    }

    void split(OperationId operation, Part parent, const Budget& /*budget*/, const SplitSink& take) override {
        const State whole = stateOf(parent);
        if (fills(operation)) {
            for (std::uint32_t cut = whole.node; !whole.isPrefix && cut < places_[whole.node].end; ++cut) {
                if (whole.hole == noHole || contains(cut, whole.hole)) {
                    take(packed({whole.node, cut}), packed({cut, whole.hole}));
                }
            }
            return;
        }
        const Operation& shape = (*algebra_)[operation];
        const std::uint32_t node = whole.isPrefix ? places_[whole.node].parent : whole.node;
        const std::vector<std::uint32_t>& children = places_[node].children;
        if (!builds(operation, node) || whole.hole == node || whole.isPrefix != (shape.upTo < shape.arity) ||
            (whole.isPrefix && children[shape.upTo - 1] != whole.node)) {
            return;
        }
        const std::uint32_t last = children[shape.upTo - 1];
        if (shape.arity == 1) {
            take(packed({last, whole.hole}), noPart);
            return;
        }
        const bool isInLast = contains(last, whole.hole);
        take(packed({children[shape.upTo - 2], isInLast ? noHole : whole.hole, shape.upTo > 2}),
             packed({last, isInLast ? whole.hole : noHole}));
    }

    void finals(Sort /*sort*/, const std::function<void(Part)>& take) override { take(packed({0})); }
    std::vector<double> finalWeights(Part part) const override {
        return std::vector<double>(part == packed({0}) ? 1 : 0, 0);
    }

    Bins binsOf(OperationId operation, std::uint32_t side, Part part) const override {
        const State state = stateOf(part);
        if (fills(operation)) {
            const std::uint32_t joint = side == 0 ? state.hole : state.node;
            return state.isPrefix || joint == noHole ? Bins() : Bins{Bin{joint}};
        }
        const Place& place = places_[state.node];
        const std::uint32_t upTo = (*algebra_)[operation].upTo;
        const std::uint32_t position = side == 0 && upTo > 1 ? upTo - 1 : upTo;
        const bool fits = place.position == position && state.isPrefix == (side == 0 && upTo > 2) &&
                          builds(operation, place.parent);
        return fits ? Bins{Bin{place.parent}} : Bins();
    }

    std::vector<std::string> unknownWords() const override {
        SymbolTable seen;
        std::vector<std::string> unknown;
        for (const Value::Node& node : tree_.nodes) {
            if (!algebra_->hasLabel(node.label) && indexOf(seen.intern(node.label)) == unknown.size()) {
                unknown.push_back(node.label);
            }
        }
        return unknown;
    }

    std::string describe(Part part) const override {
        const State state = stateOf(part);
        const std::string text =
            state.isPrefix ? addressOf(firstOf(state)) + "…" + addressOf(state.node) : addressOf(state.node);
        return state.hole == noHole ? text : text + " ∖ " + addressOf(state.hole);
    }
    std::string describe(OperationId /*operation*/, Bin bin) const override {
        return addressOf(static_cast<std::uint32_t>(bin));
    }
    std::string describeIndex(OperationId operation, std::uint32_t side) const override {
        if (fills(operation)) {
            return side == 0 ? "hole" : "root";
        }
        return "parent";
    }

    Value input() const override { return tree_; }

    Cover coverOf(Part part) const override {
        const State state = stateOf(part);
        Cover cover;
        for (std::uint32_t node = firstOf(state); node < places_[state.node].end; ++node) {
            if (state.hole == noHole || !contains(state.hole, node)) {
                cover.nodes.push_back(node);
                // The edge into a node has the number before the node's own.
                for (const std::uint32_t child : places_[node].children) {
                    cover.edges.push_back(child - 1);
                }
            }
        }
        return cover;
    }

    const Lattice* lattice() const override { return &yield_; }
    Spans spansOf(Part part) const override {
        const State state = stateOf(part);
        const Span outer{places_[firstOf(state)].firstLeaf, leafAfter(state.node)};
        return state.hole == noHole
                   ? Spans{outer}
                   : Spans{{outer.start, places_[state.hole].firstLeaf}, {leafAfter(state.hole), outer.end}};
    }

private:
    static constexpr std::uint32_t noHole = UINT32_MAX;
    static constexpr std::uint32_t prefixFlag = 1U << 31U;

    struct Place {
        std::uint32_t parent = 0;
        std::uint32_t position = 0; ///< among its siblings, from 1; the root has 0
        std::uint32_t end = 0;      ///< the first node after its subtree
        Vertex firstLeaf = 0;
        std::vector<std::uint32_t> children;
    };

    struct State {
        std::uint32_t node;
        std::uint32_t hole = noHole;
        /// True for the node's subtree together with those of the siblings before it.
        bool isPrefix = false;
    };

    static Part packed(State state) {
        return Part{pairKey(state.node | (state.isPrefix ? prefixFlag : 0), state.hole)};
    }
    static State stateOf(Part part) {
        const auto high = static_cast<std::uint32_t>(static_cast<std::uint64_t>(part) >> 32U);
        return {high & ~prefixFlag, static_cast<std::uint32_t>(part), (high & prefixFlag) != 0};
    }

    bool fills(OperationId operation) const {
        return algebra_->meaningOf(operation).kind == TreeAlgebra::Meaning::Kind::fill;
    }
    bool builds(OperationId operation, std::uint32_t node) const {
        const std::vector<std::string>& labels = algebra_->meaningOf(operation).matches;
        return places_[node].children.size() == (*algebra_)[operation].arity &&
               std::ranges::find(labels, tree_.nodes[node].label) != labels.end();
    }
    bool contains(std::uint32_t top, std::uint32_t node) const {
        return top <= node && node < places_[top].end;
    }
    std::uint32_t firstOf(State state) const {
        return state.isPrefix ? places_[state.node].parent + 1 : state.node;
    }
    Vertex leafAfter(std::uint32_t node) const { return places_[places_[node].end - 1].firstLeaf + 1; }

    /// The Gorn address, such as "2.1". A node too deep for that goes by its number in pre-order.
    std::string addressOf(std::uint32_t node) const {
        std::string address;
        for (std::uint32_t at = node; at != 0; at = places_[at].parent) {
            if (address.size() > 16) {
                return "#" + std::to_string(node);
            }
            address.insert(0, std::to_string(places_[at].position) + (address.empty() ? "" : "."));
        }
        return address.empty() ? "ε" : address;
    }

    const TreeAlgebra* algebra_;
    Value tree_;
    std::vector<Place> places_;
    StringMap<std::vector<std::uint32_t>> leavesLabelled_;
    Lattice yield_;
};

} // namespace

std::unique_ptr<Decomposition> decomposeTree(const TreeAlgebra& algebra, Value tree) {
    return std::make_unique<TreeDecomposition>(algebra, std::move(tree));
}

} // namespace chartwright
