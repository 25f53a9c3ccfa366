#include "engine/grammar/transforms/factored_rules.h"

#include "engine/core/components.h"

#include <boost/unordered/unordered_flat_map.hpp>

#include <cmath>

namespace chartwright {

FactoredRules::FactoredRules(std::size_t symbolCount, std::span<const Rule> rules)
    : symbolCount_(symbolCount), nodeCount_(symbolCount) {
    struct Joint {
        SymbolId left;
        SymbolId right;
        SymbolId prefix = none<SymbolId>;
        std::uint32_t headCount = 0;
        std::uint32_t nextHead = 0;
    };
    const auto headOf = [](const Rule& rule, RuleId id) {
        return Head{rule.lhs, id, rule.logWeight, rule.logWeight == 0 ? 1 : std::exp(rule.logWeight)};
    };
    std::vector<Joint> joints;
    boost::unordered_flat_map<std::uint64_t, std::uint32_t> jointOf;
    jointOf.reserve(rules.size());
    std::vector<std::pair<std::uint32_t, Head>> heads; // each with its joint
    for (const RuleId id : idRange<RuleId>(0, rules.size())) {
        const Rule& rule = rules[indexOf(id)];
        SymbolId left = rule.rhs.front();
        for (std::size_t i = 1; i < rule.rhs.size(); ++i) {
            const auto [entry, isNew] =
                jointOf.try_emplace(pairKey(indexOf(left), indexOf(rule.rhs[i])), joints.size());
            Joint& joint = isNew ? joints.emplace_back(Joint{left, rule.rhs[i]}) : joints[entry->second];
            if (i + 1 == rule.rhs.size()) {
                heads.emplace_back(entry->second, headOf(rule, id));
                ++joint.headCount;
            } else if (joint.prefix == none<SymbolId>) {
                joint.prefix = idAt<SymbolId>(nodeCount_++);
                heads.emplace_back(entry->second, Head{joint.prefix, none<RuleId>, 0, 1});
                ++joint.headCount;
            }
            left = joint.prefix;
        }
    }

    // The heads lie in the order in which a parser walks the pairs.
    const Groups<SymbolId, Joint*> jointsFrom(nodeCount_, [&](auto add) {
        for (Joint& joint : joints) {
            add(joint.left, &joint);
        }
    });
    std::uint32_t placed = 0;
    for (const SymbolId left : idRange<SymbolId>(0, nodeCount_)) {
        for (Joint* joint : jointsFrom[left]) {
            joint->nextHead = std::exchange(placed, placed + joint->headCount);
        }
    }
    pairs_ = {nodeCount_, [&](auto add) {
                  for (const Joint& joint : joints) {
                      add(joint.left, Pair{joint.right, joint.nextHead, joint.headCount});
                  }
              }};
    heads_.resize(heads.size());
    for (const auto& [joint, head] : heads) {
        heads_[joints[joint].nextHead++] = head;
    }

    const auto forUnaryRules = [&](auto use) {
        for (const RuleId id : idRange<RuleId>(0, rules.size())) {
            if (rules[indexOf(id)].rhs.size() == 1) {
                use(id, rules[indexOf(id)]);
            }
        }
    };
    unary_ = {nodeCount_, [&](auto add) {
                  forUnaryRules([&](RuleId id, const Rule& rule) { add(rule.rhs[0], headOf(rule, id)); });
              }};
    ways_ = {nodeCount_, [&](auto add) {
                 for (const auto& [joint, head] : heads) {
                     add(head.node, Way{joints[joint].left, joints[joint].right, head.rule, head.logWeight});
                 }
                 forUnaryRules([&](RuleId id, const Rule& rule) {
                     add(rule.lhs, Way{rule.rhs[0], none<SymbolId>, id, rule.logWeight});
                 });
             }};
    orderUnaryRules();
}

void FactoredRules::orderUnaryRules() {
    const Components<SymbolId> components(symbolCount_, idRange<SymbolId>(0, symbolCount_),
                                          [&](SymbolId child, std::vector<SymbolId>& out) {
                                              for (const Head& head : unary_[child]) {
                                                  out.push_back(head.node);
                                              }
                                          });
    unaryPlaces_.resize(symbolCount_);
    for (const SymbolId symbol : components.nodes() | std::views::reverse) {
        if (!unary_[symbol].empty()) {
            unaryPlaces_[symbol] = static_cast<std::uint32_t>(unaryOrder_.size());
            unaryOrder_.push_back(symbol);
        }
    }
}

} // namespace chartwright
