#include "engine/parsers/irtg/algebras/graph/subgraphs.h"

#include "engine/core/options.h"

namespace chartwright {

Subgraphs::Subgraphs(Value graph, const SymbolTable& sourceNames)
    : graph_(std::move(graph)), names_(&sourceNames), atomsAt_(graph_.nodes.size()),
      numbered_(0, Hash{this}, Equal{this}) {
    const auto addAtom = [&](std::uint32_t from, std::uint32_t to, const std::string& label) {
        atomsAt_[from].push_back(static_cast<std::uint32_t>(atoms_.size()));
        if (to != from) {
            atomsAt_[to].push_back(atomsAt_[from].back());
        }
        atoms_.emplace_back(from, to);
        labels_.intern(label);
    };
    for (const Value::Edge& edge : graph_.edges) {
        addAtom(edge.from, edge.to, edge.label);
    }
    for (std::uint32_t node = 0; node < graph_.nodes.size(); ++node) {
        graph_.nodes[node].sources.clear();
        if (!graph_.nodes[node].label.empty()) {
            addAtom(node, node, graph_.nodes[node].label);
        }
    }
    whole_ = nothing();
    for (std::uint32_t atom = 0; atom < atomCount(); ++atom) {
        add(whole_, atom);
    }
}

Subgraphs::Draft Subgraphs::nothing() const {
    Draft draft(nameCount(), noNode);
    draft.resize(nameCount() + atomCount() / 64 + 1, 0);
    return draft;
}

std::size_t Subgraphs::Hash::operator()(Part part) const {
    std::uint64_t hash = 0;
    for (const std::uint64_t word : (*all)[part]) {
        hash = (std::rotl(hash, 27) ^ word) * 0x9E3779B97F4A7C15U;
    }
    return hash;
}

Part Subgraphs::number(const Draft& draft) {
    constexpr std::size_t mostWords = std::size_t{1} << 27U;
    if (store_.size() + draft.size() > mostWords) {
        throw LimitReached("stopped at the limit of 1 GB for the subgraphs of one input");
    }
    const Part candidate{store_.size() / draft.size()};
    store_.insert(store_.end(), draft.begin(), draft.end());
    const auto [known, isNew] = numbered_.insert(candidate);
    if (!isNew) {
        store_.resize(store_.size() - draft.size());
    }
    return *known;
}

bool Subgraphs::hasSourceAt(View subgraph, std::uint64_t node) const {
    const View sources = subgraph.first(nameCount());
    return std::ranges::find(sources, node) != sources.end();
}

bool Subgraphs::hasAtomAt(View subgraph, std::uint64_t node) const {
    return std::ranges::any_of(atomsAt_[node], [&](std::uint32_t atom) { return has(subgraph, atom); });
}

bool Subgraphs::isComplete(View subgraph, std::uint64_t node) const {
    return std::ranges::all_of(atomsAt_[node], [&](std::uint32_t atom) { return has(subgraph, atom); });
}

bool Subgraphs::isWhole(View subgraph) const {
    return std::ranges::equal(subgraph.subspan(nameCount()), whole().subspan(nameCount()));
}

std::optional<std::uint32_t> Subgraphs::edgeBetween(std::uint32_t from, std::uint32_t to,
                                                    const std::string& label) const {
    for (const std::uint32_t atom : atomsAt_[atomsAt_[from].size() < atomsAt_[to].size() ? from : to]) {
        if (atom < graph_.edges.size() && atoms_[atom] == std::pair(from, to) &&
            graph_.edges[atom].label == label) {
            return atom;
        }
    }
    return std::nullopt;
}

std::optional<Subgraphs::Draft> Subgraphs::imageOf(const Value& constant,
                                                   std::span<const std::uint32_t> places) const {
    Draft image = nothing();
    for (const Value::Edge& edge : constant.edges) {
        const auto atom = edgeBetween(places[edge.from], places[edge.to], edge.label);
        if (!atom) {
            return std::nullopt;
        }
        add(image, *atom);
    }
    for (std::uint32_t node = 0; node < places.size(); ++node) {
        if (!constant.nodes[node].label.empty()) {
            add(image, atomsAt_[places[node]].back());
        }
        for (const std::string& name : constant.nodes[node].sources) {
            image[indexOf(names_->find(name))] = places[node];
        }
        if (constant.nodes[node].sources.empty() && !isComplete(viewOf(image), places[node])) {
            return std::nullopt;
        }
    }
    return image;
}

// Backtracks over the constant's nodes. As they are written, each but the first hangs on an earlier one.
void Subgraphs::embed(const Value& constant, const Budget& budget, const std::function<void(Part)>& take) {
    const auto isInInput = [&](const auto& part) {
        return part.label.empty() || labels_.find(part.label) != none<SymbolId>;
    };
    if (!std::ranges::all_of(constant.nodes, isInInput) || !std::ranges::all_of(constant.edges, isInInput)) {
        return;
    }
    std::vector<const Value::Edge*> anchors(constant.nodes.size());
    for (const Value::Edge& edge : constant.edges | std::views::reverse) {
        if (edge.from != edge.to) {
            anchors[std::max(edge.from, edge.to)] = &edge;
        }
    }
    std::vector<std::uint32_t> places;
    std::vector<bool> isTaken(graph_.nodes.size());
    std::vector<std::pair<std::uint32_t, std::uint32_t>> choices; // a node of the constant, and a place
    const auto offer = [&](std::uint32_t node, std::uint32_t place) {
        const std::string& label = constant.nodes[node].label;
        if (!isTaken[place] && (label.empty() || label == graph_.nodes[place].label)) {
            choices.emplace_back(node, place);
        }
    };
    for (auto place = static_cast<std::uint32_t>(graph_.nodes.size()); place-- > 0;) {
        offer(0, place);
    }
    boost::unordered_flat_set<Part> taken;
    while (!choices.empty()) {
        budget.tick();
        const auto [node, place] = takeLast(choices);
        for (; places.size() > node; places.pop_back()) {
            isTaken[places.back()] = false;
        }
        places.push_back(place);
        isTaken[place] = true;
        if (places.size() == constant.nodes.size()) {
            if (const auto image = imageOf(constant, places); image && taken.insert(number(*image)).second) {
                take(number(*image));
            }
            continue;
        }
        const Value::Edge& anchor = *anchors[node + 1];
        const bool leadsHere = anchor.to == node + 1;
        const std::uint32_t known = places[leadsHere ? anchor.from : anchor.to];
        for (const std::uint32_t atom : atomsAt_[known] | std::views::reverse) {
            const auto [from, to] = atoms_[atom];
            if (from != to && (leadsHere ? from : to) == known && graph_.edges[atom].label == anchor.label) {
                offer(node + 1, leadsHere ? to : from);
            }
        }
    }
}

std::string Subgraphs::describeAtom(std::uint32_t atom) const {
    const auto [from, to] = atoms_[atom];
    if (atom >= graph_.edges.size()) {
        return graph_.nodes[from].name;
    }
    const auto parallels = std::ranges::count_if(atomsAt_[from], [&](std::uint32_t other) {
        return other < graph_.edges.size() && atoms_[other] == atoms_[atom];
    });
    return graph_.nodes[from].name + (parallels > 1 ? ":" + graph_.edges[atom].label : "") + "→" +
           graph_.nodes[to].name;
}

std::string Subgraphs::describe(View subgraph) const {
    constexpr std::size_t mostListed = 4;
    auto atoms = filtered(std::views::iota(0U, static_cast<std::uint32_t>(atomCount())),
                          [&](std::uint32_t atom) { return has(subgraph, atom); });
    std::ranges::stable_partition(atoms, [&](std::uint32_t atom) { return atom >= graph_.edges.size(); });
    const auto isAtSource = [&](std::uint32_t atom) {
        return hasSourceAt(subgraph, atoms_[atom].first) || hasSourceAt(subgraph, atoms_[atom].second);
    };
    const bool listsAll =
        atoms.size() <= mostListed || std::ranges::count_if(atoms, std::not_fn(isAtSource)) == 1;
    auto words = vectorOf(listsAll ? atoms : filtered(atoms, isAtSource),
                          [&](std::uint32_t atom) { return describeAtom(atom); });
    if (isWhole(subgraph)) {
        words = {"all"};
    } else if (words.size() < atoms.size()) {
        words.push_back("+" + std::to_string(atoms.size() - words.size()));
    } else if (atoms.empty()) {
        words = {"∅"};
    }
    std::string separator = "| ";
    for (const SymbolId name : names_->ids()) {
        if (const std::uint64_t node = subgraph[indexOf(name)]; node != noNode) {
            words.push_back(std::exchange(separator, "") + names_->name(name) + ":" +
                            graph_.nodes[node].name);
        }
    }
    return joined(words, " ");
}

Cover Subgraphs::coverOf(View subgraph) const {
    Cover cover;
    for (std::uint32_t atom = 0; atom < atomCount(); ++atom) {
        if (has(subgraph, atom) && atom < graph_.edges.size()) {
            cover.edges.push_back(atom);
        } else if (has(subgraph, atom)) {
            cover.nodes.push_back(atoms_[atom].first);
        }
    }
    for (const SymbolId name : names_->ids()) {
        if (const std::uint64_t node = subgraph[indexOf(name)]; node != noNode) {
            cover.sources.push_back({names_->name(name), static_cast<std::uint32_t>(node)});
        }
    }
    return cover;
}

} // namespace chartwright
