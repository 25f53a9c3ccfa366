#include "engine/parsers/mcfg/cs/cow.h"

#include <algorithm>
#include <map>

namespace chartwright {

std::optional<Clash> CowConverter::convert(const Cow& cow, const TupleGrammar& grammar) {
    nodes_.assign(1, {0});
    members_.assign(1, 0);
    for (std::size_t next = 0; next < nodes_.size(); ++next) {
        const std::uint32_t first = nodes_[next].firstMember;
        const RuleId id = cow.nodes[members_[first]].rule;
        if (id == none<RuleId>) {
            continue;
        }
        const TupleRule& rule = grammar.ordered()[id];
        for (std::size_t component = 1; component < rule.components.size(); ++component) {
            if (cow.nodes[members_[first + component]].rule != id) {
                return Clash{members_[first], members_[first + component]};
            }
        }
        const auto firstChild = static_cast<std::uint32_t>(nodes_.size());
        nodes_[next].firstChild = firstChild;
        for (const SymbolId child : rule.children) {
            nodes_.push_back({static_cast<std::uint32_t>(members_.size())});
            members_.resize(members_.size() + grammar[child].fanOut);
        }
        for (std::size_t component = 0; component < rule.components.size(); ++component) {
            std::uint32_t below = cow.nodes[members_[first + component]].firstChild;
            for (const TupleSlot slot : rule.components[component]) {
                members_[nodes_[firstChild + slot.child].firstMember + slot.component] = below++;
            }
        }
    }
    return std::nullopt;
}

std::vector<Cluster> clustersOf(const Cow& cow, const TupleGrammar& grammar) {
    std::vector<Cluster> clusters{{{0}}};
    for (std::size_t next = 0; next < clusters.size(); ++next) {
        const std::vector<std::uint32_t> members = clusters[next].members;
        const RuleId firstRule = cow.nodes[members[0]].rule;
        if (firstRule == none<RuleId>) {
            continue;
        }
        const TupleRule& model = grammar.ordered()[firstRule];
        TupleRule made{.lhs = model.lhs, .origin = model.origin};

        // Each child is a map from its components to nodes of the cow.
        std::vector<std::map<std::uint32_t, std::uint32_t>> children;
        std::map<std::pair<std::uint32_t, SymbolId>, std::uint32_t> latest;
        for (const std::uint32_t member : members) {
            const Cow::Node& node = cow.nodes[member];
            const TupleRule& rule = grammar.ordered()[node.rule];
            made.origin = node.rule == firstRule ? made.origin : none<RuleId>;
            made.logWeight += rule.shares[node.component];
            std::vector<TupleSlot>& slots = made.components.emplace_back();
            for (const TupleSlot slot : rule.components[node.component]) {
                const SymbolId symbol = rule.children[slot.child];
                const auto [entry, isNew] = latest.try_emplace({rule.originalChildren[slot.child], symbol});
                if (isNew || children[entry->second].contains(slot.component)) {
                    entry->second = static_cast<std::uint32_t>(children.size());
                    children.emplace_back();
                    made.children.push_back(symbol);
                }
                children[entry->second][slot.component] =
                    node.firstChild + static_cast<std::uint32_t>(slots.size());
                slots.push_back({entry->second, slot.component});
            }
        }
        for (TupleSlot& slot : made.components | std::views::join) {
            const auto& present = children[slot.child];
            slot.component =
                static_cast<std::uint32_t>(std::distance(present.begin(), present.find(slot.component)));
        }
        for (const auto& child : children) {
            clusters[next].children.push_back(static_cast<std::uint32_t>(clusters.size()));
            clusters.push_back({vectorOf(child | std::views::values, std::identity())});
        }
        clusters[next].rule = std::move(made);
    }
    return clusters;
}

McfgRule writtenRuleOf(const Cluster& cluster, std::span<const Cluster> all, const Cow& cow,
                       const TupleGrammar& grammar) {
    const TupleRule& rule = cluster.rule;
    if (rule.origin != none<RuleId>) {
        return grammar.mcfg().rule(rule.origin);
    }
    McfgRule written{grammar[rule.lhs].category};
    written.components.resize(grammar.mcfg().fanOut(written.lhs));
    std::vector<std::uint32_t> places;
    for (const SymbolId child : rule.children) {
        places.push_back(static_cast<std::uint32_t>(written.children.size()));
        written.children.insert(written.children.end(), grammar.isTerminal(child) ? 0 : 1,
                                grammar[child].category);
    }
    for (std::size_t i = 0; i < cluster.members.size(); ++i) {
        // Rules differ only among several components, so this symbol is not one that is left out.
        McfgRule::Component& tokens =
            written.components[grammar[rule.lhs].originalComponents[cow.nodes[cluster.members[i]].component]];
        for (const TupleSlot slot : rule.components[i]) {
            const SymbolId child = rule.children[slot.child];
            if (grammar[child].kind == ItemKind::word) {
                tokens.push_back({child});
            } else if (const auto& originals = grammar[child].originalComponents; !originals.empty()) {
                const std::uint32_t member = all[cluster.children[slot.child]].members[slot.component];
                tokens.push_back(
                    {none<SymbolId>, places[slot.child], originals[cow.nodes[member].component]});
            }
        }
    }
    return written;
}

} // namespace chartwright
