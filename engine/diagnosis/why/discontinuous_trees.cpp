#include "engine/diagnosis/why/discontinuous_trees.h"

#include "engine/core/semiring.h"
#include "engine/formats/mcfg/rustomata.h"
#include "engine/formats/trees/discbracket.h"

#include <algorithm>
#include <map>

namespace chartwright {
namespace {

using Positions = std::vector<std::uint32_t>;

/// Finds the items that each node of a tree can be, from the leaves up.
class TreeMatcher {
public:
    TreeMatcher(const Recording& recording, const Tree& tree, const Budget& budget)
        : recording_(recording), run_(recording.run()), tree_(tree), budget_(budget),
          positions_(positionsUnder(tree)), matches_(tree.nodes.size()) {
        for (const ItemId item : run_.graph().items()) {
            budget.tick();
            Positions covered;
            for (const Span span : run_.spansOf(item)) {
                std::ranges::copy(std::views::iota(span.start, span.end), std::back_inserter(covered));
            }
            if (std::ranges::count(positions_, covered) > 0) {
                itemsOver_[covered].push_back(item);
            }
        }
    }

    std::vector<Finding> findings() {
        std::vector<Finding> missing;
        for (std::size_t index = tree_.nodes.size(); index-- > 0;) {
            const Tree::Node& node = tree_.nodes[index];
            match(index);
            if (matches_[index].empty() && std::ranges::none_of(node.children, [&](std::uint32_t child) {
                    return matches_[child].empty();
                })) {
                missing.insert(missing.begin(), findingOf(index));
            }
        }
        return missing.empty() ? std::vector{verdict()} : missing;
    }

private:
    void match(std::size_t index) {
        const Tree::Node& node = tree_.nodes[index];
        for (const ItemId item : itemsOver_[positions_[index]]) {
            if (run_.kindOf(item) != (node.isWord ? ItemKind::word : ItemKind::constituent) ||
                run_.labelOf(item).bareText() != node.label) {
                continue;
            }
            std::optional<double> best = node.isWord ? std::optional(0.0) : std::nullopt;
            // Each way on through the partial items: what is still to be matched, with what, and the score.
            struct Attempt {
                std::vector<ItemId> items;
                std::vector<std::uint32_t> children;
                double logScore;
            };
            bool isTop = true;
            for (std::vector<Attempt> open{{{item}, node.children, 0}}; !open.empty();) {
                budget_.tick();
                Attempt attempt = takeLast(open);
                if (attempt.items.empty()) {
                    best = attempt.children.empty() ? std::max(best, std::optional(attempt.logScore)) : best;
                    continue;
                }

                const ItemId next = takeLast(attempt.items);
                if (std::exchange(isTop, false) || run_.kindOf(next) == ItemKind::partial ||
                    run_.kindOf(next) == ItemKind::empty) {
                    for (const ArcId arc : recording_.forest().arcsInto(next)) {
                        Attempt& longer = open.emplace_back(attempt);
                        std::ranges::copy(run_.graph().tails(arc), std::back_inserter(longer.items));
                        longer.logScore += run_.graph().logWeight(arc);
                    }
                } else if (const auto child = std::ranges::find_if(
                               attempt.children,
                               [&](std::uint32_t each) { return matches_[each].contains(next); });
                           child != attempt.children.end()) {
                    attempt.logScore += matches_[*child].at(next);
                    attempt.children.erase(child);
                    open.push_back(std::move(attempt));
                }
            }
            if (best) {
                matches_[index][item] = *best;
            }
        }
    }

    Finding findingOf(std::size_t index) const {
        const Tree::Node& node = tree_.nodes[index];
        const Positions& positions = positions_[index];
        Finding finding{.kind = node.isWord ? "unknown-word" : "rule-needed", .category = node.label};
        if (!positions.empty()) {
            finding.span = {positions.front(), positions.back() + 1};
        }
        if (node.isWord) {
            finding.text = Phrase(node.label, Face::word) + " is not in the grammar.";
            return finding;
        }
        Mcfg names;
        const McfgRule rule = ruleOfNode(tree_, positions_, index, names);
        finding.text = node.label + " needs a rule like " + names.describe(rule) + ".";
        finding.neededRule = writePmcfgRule(names, rule);
        const auto& grammar = dynamic_cast<const Mcfg&>(run_.grammar());
        if (const SymbolId own = grammar.categories().find(node.label);
            own != none<SymbolId> && grammar.fanOut(own) > 0) {
            finding.rule = grammar.rulesOf(own).front();
        }
        return finding;
    }

    Finding verdict() const {
        std::optional<double> logScore;
        for (const Goal& goal : recording_.forest().goals()) {
            if (const auto root = matches_[0].find(goal.item); root != matches_[0].end()) {
                logScore = std::max(logScore, std::optional(root->second));
            }
        }
        if (!logScore) {
            return {"start-symbol",
                    "The tree's root is " + tree_.nodes[0].label + ", which is not a start symbol."};
        }
        const std::string all = describeCount(recording_.derivationCount());
        const auto winner = run_.isWeighted() ? recording_.derivation(0, budget_) : std::nullopt;
        if (!winner) {
            return {"exists", recording_.derivationCount() == "1"
                                  ? "That is the only parse."
                                  : "That is one of " + all + ", and none of them is best."};
        }
        const std::string score = nameOf(run_.scoring()) + " " + formatScore(*logScore, run_.scoring());
        return {"exists", winner->logScore <= *logScore + 1e-9
                              ? "That is a best parse, with " + score + "."
                              : "That is one of " + all + ", with " + score + " against " +
                                    formatScore(winner->logScore, run_.scoring()) + " for the best."};
    }

    const Recording& recording_;
    const Run& run_;
    const Tree& tree_;
    const Budget& budget_;
    std::vector<Positions> positions_;
    std::map<Positions, std::vector<ItemId>> itemsOver_;
    /// For each node, its items with their best scores under this tree.
    std::vector<std::map<ItemId, double>> matches_;
};

} // namespace

std::vector<Finding> whyNotThisTree(const Recording& recording, const Tree& expected, const Budget& budget) {
    const Lattice& input = recording.run().lattice();
    const auto fits = [&](const Tree::Node& node) {
        return node.isWord && node.position < input.arcs().size() &&
               input.wordOf(input.arcs()[node.position.value_or(0)]) == node.label;
    };
    if (std::ranges::count_if(expected.nodes, fits) != std::ssize(input.arcs()) ||
        std::ranges::count(expected.nodes, true, &Tree::Node::isWord) != std::ssize(input.arcs())) {
        throw Error("the tree's words are not those of the input; where branches cross, number them as in "
                    "(NP 0=she)");
    }
    return TreeMatcher(recording, expected, budget).findings();
}

} // namespace chartwright
