// The decomposition automaton of a graph. The arguments of a merge must agree on a source, so each is indexed
// under every one of its sources: the name, and the node that has it.
#include "engine/parsers/irtg/algebras/graph/graph_algebra.h"
#include "engine/parsers/irtg/algebras/graph/graph_splitter.h"
#include "engine/parsers/irtg/notation/amr_notation.h"

namespace chartwright {
namespace {

class GraphDecomposition final : public Decomposition {
public:
    GraphDecomposition(const GraphAlgebra& algebra, Value graph)
        : algebra_(&algebra), subgraphs_(std::move(graph), algebra.sourceNames()) {}

    void leaves(OperationId constant, const Budget& budget, const LeafSink& take) override {
        subgraphs_.embed(algebra_->meaningOf(constant).constant, budget, [&](Part part) { take({part}); });
    }

    Part apply(OperationId operation, Part left, Part right) override {
        const auto& [kind, names, constant] = algebra_->meaningOf(operation);
        if (kind == Kind::merge) {
            return merge(names, subgraphs_[left], subgraphs_[right]);
        }
        Draft draft = Subgraphs::draftOf(subgraphs_[left]);
        bool applies = false;
        if (kind == Kind::forget) {
            applies = forget(draft, names);
        } else {
            applies = kind == Kind::swap ? swap(draft, names) : rename(draft, names[0], names[1]);
        }
        return applies ? subgraphs_.number(draft) : noPart;
    }

    void split(OperationId operation, Part parent, const Budget& budget, const SplitSink& take) override {
        const GraphAlgebra::Meaning& meaning = algebra_->meaningOf(operation);
        const std::vector<SymbolId>& names = meaning.names;
        Draft draft = Subgraphs::draftOf(subgraphs_[parent]);
        if (meaning.kind == Kind::merge) {
            GraphSplitter(subgraphs_, draft)
                .forEachSplit(algebra_->hasBareNode(), budget, [&](const Draft& left, Draft right) {
                    if (names.empty() || rename(right, names[1], names[0])) {
                        const Part first = subgraphs_.number(left);
                        take(first, subgraphs_.number(right));
                    }
                });
        } else if (meaning.kind == Kind::forget) {
            if (std::ranges::all_of(names, [&](SymbolId name) { return draft[indexOf(name)] == noNode; })) {
                place(names, touchedNodes(subgraphs_[parent]), draft, [&](Part part) { take(part, noPart); });
            }
        } else if (meaning.kind == Kind::swap ? swap(draft, names) : rename(draft, names[1], names[0])) {
            take(subgraphs_.number(draft), noPart);
        }
    }

    /// The whole graph, with its sources anywhere.
    void finals(Sort sort, const std::function<void(Part)>& take) override {
        std::vector<std::uint64_t> nodes = touchedNodes(subgraphs_.whole());
        if (!hasSorts()) {
            nodes.insert(nodes.begin(), noNode);
        }
        const auto names = filtered(algebra_->sourceNames().ids(), [&](SymbolId name) {
            return !hasSorts() || (static_cast<std::uint64_t>(sort) & bitOf(name)) != 0;
        });
        place(names, nodes, Subgraphs::draftOf(subgraphs_.whole()), take);
    }
    std::vector<double> finalWeights(Part part) const override {
        return std::vector<double>(subgraphs_.isWhole(subgraphs_[part]) ? 1 : 0, 0);
    }

    /// A sort is a set of source names, as bits.
    bool hasSorts() const override { return subgraphs_.nameCount() <= 64; }
    Sort sortOf(Part part) const override {
        std::uint64_t names = 0;
        for (const SymbolId name : algebra_->sourceNames().ids()) {
            names |= subgraphs_[part][indexOf(name)] == noNode ? 0 : bitOf(name);
        }
        return Sort{names};
    }
    std::optional<Sort> sortOf(OperationId operation, Sort left, Sort right) const override {
        const auto& [kind, names, constant] = algebra_->meaningOf(operation);
        std::uint64_t named = 0;
        for (const SymbolId name : names) {
            named |= bitOf(name);
        }
        for (const Value::Node& node : constant.nodes) {
            for (const std::string& name : node.sources) {
                named |= bitOf(algebra_->sourceNames().find(name));
            }
        }
        const auto first = static_cast<std::uint64_t>(left);
        if (kind == Kind::constant) {
            return Sort{named};
        }
        if (kind == Kind::forget || kind == Kind::swap) {
            return (first & named) == named ? std::optional(Sort{kind == Kind::swap ? first : first ^ named})
                                            : std::nullopt;
        }
        std::uint64_t renamed = kind == Kind::merge ? static_cast<std::uint64_t>(right) : first;
        if (!names.empty() && (renamed & named) != bitOf(names[0])) {
            return std::nullopt;
        }
        renamed = names.empty() ? renamed : (renamed & ~named) | bitOf(names[1]);
        if (kind == Kind::rename) {
            return Sort{renamed};
        }
        return (first & renamed) != 0 ? std::optional(Sort{first | renamed}) : std::nullopt;
    }

    Bins binsOf(OperationId operation, std::uint32_t side, Part part) const override {
        const std::vector<SymbolId>& names = algebra_->meaningOf(operation).names;
        Draft sources = Subgraphs::draftOf(subgraphs_[part].first(subgraphs_.nameCount()));
        Bins bins;
        if (side == 0 || names.empty() || rename(sources, names[0], names[1])) {
            for (std::uint32_t name = 0; name < sources.size(); ++name) {
                if (sources[name] != noNode) {
                    bins.push_back(Bin{pairKey(name, static_cast<std::uint32_t>(sources[name]))});
                }
            }
        }
        return bins;
    }
    bool belongsTo(Bin bin, OperationId operation, Part left, Part right) const override {
        const Bins ofLeft = binsOf(operation, 0, left);
        return *std::ranges::find_first_of(ofLeft, binsOf(operation, 1, right)) == bin;
    }
    bool isAmbiguous() const override { return true; }

    std::vector<std::string> unknownWords() const override {
        SymbolTable seen;
        std::vector<std::string> unknown;
        const auto check = [&](const std::string& label, const std::string& shown) {
            if (!label.empty() && !algebra_->hasLabel(label) &&
                indexOf(seen.intern(shown)) == unknown.size()) {
                unknown.push_back(shown);
            }
        };
        for (const Value::Node& node : subgraphs_.graph().nodes) {
            check(node.label, node.label);
        }
        for (const Value::Edge& edge : subgraphs_.graph().edges) {
            check(edge.label, ":" + edge.label);
        }
        return unknown;
    }

    std::string describe(Part part) const override { return subgraphs_.describe(subgraphs_[part]); }
    std::string describe(OperationId /*operation*/, Bin bin) const override {
        const auto key = static_cast<std::uint64_t>(bin);
        return algebra_->sourceNames().name(idAt<SymbolId>(key >> 32U)) + ":" +
               subgraphs_.graph().nodes[static_cast<std::uint32_t>(key)].name;
    }
    std::string describeIndex(OperationId operation, std::uint32_t side) const override {
        return side == 0 || algebra_->meaningOf(operation).names.empty() ? "source" : "renamed source";
    }
    Value input() const override { return subgraphs_.graph(); }
    Cover coverOf(Part part) const override { return subgraphs_.coverOf(subgraphs_[part]); }

private:
    using Kind = GraphAlgebra::Meaning::Kind;
    using Draft = Subgraphs::Draft;
    using View = Subgraphs::View;
    static constexpr std::uint64_t noNode = Subgraphs::noNode;

    static std::uint64_t bitOf(SymbolId name) { return std::uint64_t{1} << indexOf(name); }

    static bool rename(Draft& draft, SymbolId from, SymbolId to) {
        const std::uint64_t node = std::exchange(draft[indexOf(from)], noNode);
        return std::exchange(draft[indexOf(to)], node) == noNode && node != noNode;
    }

    static bool swap(Draft& draft, std::span<const SymbolId> names) {
        std::swap(draft[indexOf(names[0])], draft[indexOf(names[1])]);
        return draft[indexOf(names[0])] != noNode && draft[indexOf(names[1])] != noNode;
    }

    bool forget(Draft& draft, std::span<const SymbolId> names) const {
        return std::ranges::all_of(names, [&](SymbolId name) {
            const std::uint64_t node = std::exchange(draft[indexOf(name)], noNode);
            const View rest = Subgraphs::viewOf(draft);
            return node != noNode &&
                   (subgraphs_.hasSourceAt(rest, node) || subgraphs_.isComplete(rest, node));
        });
    }

    Part merge(std::span<const SymbolId> renaming, View left, View unrenamed) {
        const std::size_t nameCount = subgraphs_.nameCount();
        for (std::size_t word = nameCount; word < left.size(); ++word) {
            if ((left[word] & unrenamed[word]) != 0) {
                return noPart;
            }
        }
        Draft merged = Subgraphs::draftOf(unrenamed);
        if ((!renaming.empty() && !rename(merged, renaming[0], renaming[1])) ||
            !canFuse(left, Subgraphs::viewOf(merged))) {
            return noPart;
        }
        for (std::size_t word = 0; word < left.size(); ++word) {
            merged[word] = word < nameCount ? std::min(merged[word], left[word]) : merged[word] | left[word];
        }
        return subgraphs_.number(merged);
    }

    /// There is a common name, common names are on the same node, and the sides touch nowhere else.
    bool canFuse(View left, View right) const {
        Draft fused;
        for (std::size_t name = 0; name < subgraphs_.nameCount(); ++name) {
            if (left[name] != noNode && right[name] != noNode) {
                if (left[name] != right[name]) {
                    return false;
                }
                fused.push_back(left[name]);
            }
        }
        const auto clashes = [&](std::uint64_t node, View other) {
            return node != noNode && std::ranges::find(fused, node) == fused.end() &&
                   (subgraphs_.hasSourceAt(other, node) || subgraphs_.hasAtomAt(other, node));
        };
        for (std::size_t name = 0; name < subgraphs_.nameCount() && !fused.empty(); ++name) {
            if (clashes(left[name], right) || clashes(right[name], left)) {
                return false;
            }
        }
        return !fused.empty();
    }

    std::vector<std::uint64_t> touchedNodes(View subgraph) const {
        std::vector<std::uint64_t> nodes;
        for (std::uint64_t node = 0; node < subgraphs_.graph().nodes.size(); ++node) {
            if (subgraphs_.hasAtomAt(subgraph, node) || subgraphs_.hasSourceAt(subgraph, node) ||
                subgraphs_.atomCount() == 0) {
                nodes.push_back(node);
            }
        }
        return nodes;
    }

    /// Puts the names on the nodes in every way.
    void place(std::span<const SymbolId> names, std::span<const std::uint64_t> nodes, Draft draft,
               const std::function<void(Part)>& take) {
        std::vector<std::size_t> choices(names.size());
        for (bool more = !nodes.empty(); more;) {
            for (std::size_t i = 0; i < names.size(); ++i) {
                draft[indexOf(names[i])] = nodes[choices[i]];
            }
            take(subgraphs_.number(draft));
            more = std::ranges::any_of(choices, [&](std::size_t& choice) {
                choice = (choice + 1) % nodes.size();
                return choice != 0;
            });
        }
    }

    const GraphAlgebra* algebra_;
    Subgraphs subgraphs_;
};

} // namespace

std::unique_ptr<Decomposition> GraphAlgebra::decompose(const Input& input) const {
    return std::make_unique<GraphDecomposition>(*this, readAmr(input.text));
}

} // namespace chartwright
