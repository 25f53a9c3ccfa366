#include "engine/parsers/irtg/algebras/graph/graph_algebra.h"

#include "engine/core/text/unicode.h"
#include "engine/parsers/irtg/notation/amr_notation.h"

#include <map>
#include <set>

namespace chartwright {
namespace {

using GraphKind = GraphAlgebra::Meaning::Kind;

/// The constants of a term all go into one graph, in which merging fuses nodes.
class GraphEvaluation {
public:
    explicit GraphEvaluation(const SymbolTable& names) : names_(&names) {}

    void push(const Value& constant, std::uint32_t origin) {
        const auto offset = static_cast<std::uint32_t>(all_.nodes.size());
        Sources& sources = stack_.emplace_back();
        for (const Value::Node& node : constant.nodes) {
            for (const std::string& name : node.sources) {
                sources[names_->find(name)] = static_cast<std::uint32_t>(all_.nodes.size());
            }
            fusedInto_.push_back(static_cast<std::uint32_t>(all_.nodes.size()));
            all_.nodes.push_back({node.label, origin});
        }
        for (const Value::Edge& edge : constant.edges) {
            all_.edges.push_back({edge.from + offset, edge.to + offset, edge.label, origin});
        }
    }

    void rename(SymbolId from, SymbolId to) {
        const std::uint32_t node = nodeOf(from);
        stack_.back().erase(from);
        stack_.back()[to] = node;
    }
    void trade(SymbolId one, SymbolId other) { std::swap(nodeOf(one), nodeOf(other)); }
    void forget(SymbolId name) { stack_.back().erase(name); }

    void merge() {
        Sources& left = stack_[stack_.size() - 2];
        for (const auto& [name, node] : stack_.back()) {
            const std::uint32_t kept = representative(left.emplace(name, node).first->second);
            const std::uint32_t fused = representative(node);
            if (kept != fused && !all_.nodes[fused].label.empty()) {
                all_.nodes[kept] = all_.nodes[fused];
            }
            fusedInto_[fused] = kept;
        }
        stack_.pop_back();
    }

    Value result() {
        Value graph{.shape = Value::Shape::graph};
        std::vector<std::uint32_t> numbers(all_.nodes.size());
        for (std::uint32_t node = 0; node < all_.nodes.size(); ++node) {
            if (representative(node) == node) {
                numbers[node] = static_cast<std::uint32_t>(graph.nodes.size());
                graph.nodes.push_back(all_.nodes[node]);
            }
        }
        for (const auto& [name, node] : stack_.back()) {
            graph.nodes[numbers[representative(node)]].sources.push_back(names_->name(name));
        }
        std::set<std::tuple<std::uint32_t, std::uint32_t, std::string>> seen;
        for (Value::Edge edge : all_.edges) {
            edge.from = numbers[representative(edge.from)];
            edge.to = numbers[representative(edge.to)];
            if (seen.emplace(edge.from, edge.to, edge.label).second) {
                graph.edges.push_back(std::move(edge));
            }
        }
        nameNodes(graph);
        graph.text = writeAmr(graph);
        return graph;
    }

private:
    using Sources = std::map<SymbolId, std::uint32_t>;

    std::uint32_t& nodeOf(SymbolId name) {
        const auto found = stack_.back().find(name);
        if (found == stack_.back().end()) {
            throw Error("the source '" + names_->name(name) + "' is to be renamed, but is not there");
        }
        return found->second;
    }

    std::uint32_t representative(std::uint32_t node) {
        while (fusedInto_[node] != node) {
            node = fusedInto_[node] = fusedInto_[fusedInto_[node]];
        }
        return node;
    }

    const SymbolTable* names_;
    Value all_;
    std::vector<std::uint32_t> fusedInto_;
    std::vector<Sources> stack_;
};

} // namespace

bool GraphAlgebra::declare(const Operation& operation) {
    static const std::map<std::string, GraphKind> prefixes{{"merge", GraphKind::merge},
                                                           {"r", GraphKind::rename},
                                                           {"s", GraphKind::swap},
                                                           {"f", GraphKind::forget}};
    std::vector<std::string> names = splitAt(operation.symbol, '_');
    const auto prefix = prefixes.find(names.front());
    if (prefix == prefixes.end() || (names.size() == 1 && prefix->second != GraphKind::merge)) {
        meanings_.add(operation.arity == 0 ? constantOf(operation.symbol) : Meaning());
        return operation.arity == 0;
    }
    Meaning meaning{prefix->second};
    if (const std::uint32_t arity = meaning.kind == GraphKind::merge ? 2 : 1; operation.arity != arity) {
        throw Error("'" + operation.symbol + "' takes " + counted(arity, "argument"));
    }
    names.erase(names.begin());
    if (meaning.kind == GraphKind::forget) {
        sortDistinct(names);
    } else if (names.size() == 1) {
        names.insert(names.begin(), "root");
    } else if (names.size() > 2) {
        throw Error("'" + operation.symbol +
                    "' names more than two sources; a source's name cannot have a '_'");
    }
    meaning.names = vectorOf(names, [&](const std::string& name) { return sourceNames_.intern(name); });
    meanings_.add(std::move(meaning));
    return true;
}

GraphAlgebra::Meaning GraphAlgebra::constantOf(const std::string& symbol) {
    Meaning meaning;
    try {
        meaning.constant = readAmr(symbol);
    } catch (const SyntaxError& error) {
        throw Error("in column " + std::to_string(error.diagnostic().where.begin.column) +
                    " of this graph: " + error.what());
    }
    for (const Value::Node& node : meaning.constant.nodes) {
        labels_.intern(node.label);
        for (const std::string& name : node.sources) {
            sourceNames_.intern(name);
        }
    }
    for (const Value::Edge& edge : meaning.constant.edges) {
        labels_.intern(edge.label);
    }
    hasBareNode_ =
        hasBareNode_ || (meaning.constant.edges.empty() && meaning.constant.nodes[0].label.empty());
    return meaning;
}

Value GraphAlgebra::evaluate(const Term& term) const {
    GraphEvaluation evaluation(sourceNames_);
    for (std::uint32_t node = 0; node < term.size(); ++node) {
        if (const Operation& operation = (*this)[term[node].operation]; !operation.isDefined) {
            throw Error("graphs have no operation '" + operation.symbol + "'");
        }
        const auto& [kind, names, constant] = meanings_[term[node].operation];
        if (kind == GraphKind::constant) {
            evaluation.push(constant, node);
        } else if (kind == GraphKind::swap) {
            evaluation.trade(names[0], names[1]);
        } else if (kind == GraphKind::forget) {
            std::ranges::for_each(names, [&](SymbolId name) { evaluation.forget(name); });
        } else if (!names.empty()) {
            evaluation.rename(names[0], names[1]);
        }
        if (kind == GraphKind::merge) {
            evaluation.merge();
        }
    }
    return evaluation.result();
}

std::unique_ptr<Algebra> makeGraphAlgebra() {
    return std::make_unique<GraphAlgebra>();
}

} // namespace chartwright
