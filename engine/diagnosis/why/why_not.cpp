#include "engine/core/semiring.h"
#include "engine/core/text/unicode.h"
#include "engine/diagnosis/ambiguity.h"
#include "engine/diagnosis/spelling.h"
#include "engine/diagnosis/why/diagnoser.h"
#include "engine/diagnosis/why/discontinuous_trees.h"
#include "engine/diagnosis/why/unification_findings.h"
#include "engine/formats/trees/brackets.h"
#include "engine/formats/trees/discbracket.h"

namespace chartwright {
namespace {

constexpr std::size_t mostRanks = 10'000;

std::vector<RuleId> rulesIn(const Run& run, const Derivation& derivation) {
    auto rules =
        vectorOf(derivation.nodes, [&](const Derivation::Node& node) { return run.graph().rule(node.arc); });
    std::erase(rules, none<RuleId>);
    return rules;
}

/// The nodes with their children first, and each node's span.
std::vector<std::uint32_t> bottomUpOrder(const Tree& tree, std::vector<Span>& spans,
                                         std::vector<std::string>& words) {
    std::vector<std::uint32_t> order;
    spans.resize(tree.nodes.size());
    for (std::vector<std::pair<std::uint32_t, bool>> stack{{0, false}}; !stack.empty();) {
        const auto [index, isLeaving] = takeLast(stack);
        const Tree::Node& node = tree.nodes[index];
        if (isLeaving) {
            spans[index].end = static_cast<Vertex>(words.size());
            order.push_back(index);
            continue;
        }
        spans[index].start = static_cast<Vertex>(words.size());
        if (node.isWord) {
            words.push_back(node.label);
        }
        stack.emplace_back(index, true);
        for (const auto child : node.children | std::views::reverse) {
            stack.emplace_back(child, false);
        }
    }
    return order;
}

bool isSameWord(const std::string& leaf, const std::string& word) {
    return leaf == word || (leaf == "-LRB-" && word == "(") || (leaf == "-RRB-" && word == ")");
}

/// Of a category's rules, the one with these symbols if there is one, and else the one that shares the most.
RuleId nearestRule(const Cfg& cfg, SymbolId category, const std::vector<SymbolId>& rhs) {
    RuleId nearest = none<RuleId>;
    std::pair best{-infinity, -infinity};
    for (const RuleId id : category == none<SymbolId> ? std::span<const RuleId>() : cfg.rulesOf(category)) {
        const auto& other = cfg.rule(id).rhs;
        const auto shared = std::ranges::count_if(
            rhs, [&](SymbolId symbol) { return std::ranges::count(other, symbol) > 0; });
        const std::pair likeness{other == rhs ? infinity
                                              : static_cast<double>(2 * shared - std::ssize(other)),
                                 cfg.rule(id).weight.log};
        if (nearest == none<RuleId> || likeness > best) {
            nearest = id;
            best = likeness;
        }
    }
    return nearest;
}

} // namespace

std::vector<Finding> Diagnoser::whyNotBest(const Recording& recording, const std::vector<RuleId>& rules,
                                           const Budget& budget) const {
    const Run& run = recording.run();
    const std::string all = describeCount(recording.derivationCount());
    if (!run.isWeighted() || !recording.best().isDefined()) {
        return {{"exists", recording.derivationCount() == "1"
                               ? "That is the only parse."
                               : "That is one of " + all + ", and none of them is best."}};
    }
    const Cfg& cfg = *facts_->grammar;
    double logScore = 0;
    for (const RuleId rule : rules) {
        logScore = logTimes(logScore, logWeightOf(cfg.rule(rule).weight, run.scoring()));
    }
    std::size_t better = 0;
    for (; better < mostRanks; ++better) {
        const auto rival = recording.derivation(better, budget);
        if (!rival || rival->logScore <= logScore + 1e-9) {
            break;
        }
    }
    const std::string score = nameOf(run.scoring()) + " " + formatScore(logScore, run.scoring());
    if (better == 0) {
        return {{"exists", "That is a best parse, with " + score + "."}};
    }
    const Derivation winner = *recording.derivation(0);
    const std::string rank = better == mostRanks ? "not among the best " + groupDigits(better)
                                                 : "number " + groupDigits(better + 1);
    std::vector<Finding> findings{{"exists", "That parse is " + rank + " of " + all + ", with " + score +
                                                 " against " + formatScore(winner.logScore, run.scoring()) +
                                                 "."}};
    std::map<RuleId, int> surplus;
    for (const RuleId rule : rules) {
        ++surplus[rule];
    }
    for (const RuleId rule : rulesIn(run, winner)) {
        --surplus[rule];
    }
    std::vector<std::pair<RuleId, int>> differences(surplus.begin(), surplus.end());
    std::erase_if(differences, [](const auto& entry) { return entry.second == 0; });
    std::ranges::stable_sort(differences, {}, [&](const auto& entry) {
        return std::pair(entry.second < 0, logWeightOf(cfg.rule(entry.first).weight, run.scoring()));
    });
    for (const auto& [rule, times] : differences) {
        const std::string weight =
            formatScore(logWeightOf(cfg.rule(rule).weight, run.scoring()), run.scoring());
        const std::string often =
            std::abs(times) == 1 ? "" : ", " + std::to_string(std::abs(times)) + " times more";
        findings.push_back({.kind = times > 0 ? "lost-by" : "won-by",
                            .text = (times > 0 ? "It uses " : "The best parse instead uses ") +
                                    cfg.describe(rule) + " (" + weight + often + ").",
                            .rule = ownRule(rule)});
    }
    return findings;
}

std::vector<Finding> Diagnoser::whyNot(const Input& input, const std::string& question,
                                       const Budget& budget) const {
    const std::string text = composed(trimmed(question));
    if (text.starts_with('(')) {
        try {
            if (!facts_ && grammar_->formalism() == Formalism::mcfg && !input.lattice &&
                input.toLattice().isSentence()) {
                return whyNotThisTree(*record(input, budget), readDiscbracket(text), budget);
            }
            return whyNot(input, readBrackets(text), budget);
        } catch (const SyntaxError& error) {
            throw Error(error.diagnostic().format("the tree"));
        }
    }
    const std::size_t bracket = text.rfind('[');
    const auto ends = splitAt(text.substr(bracket + 1, text.size() - bracket - 2), ',');
    const auto start = numberIn<Vertex>(trimmed(ends.front()));
    const auto end = numberIn<Vertex>(trimmed(ends.back()));
    if (bracket == std::string_view::npos || !text.ends_with(']') || ends.size() != 2 || !start || !end) {
        throw Error("name a category with its span, as in NP[2,5], or give a tree in brackets");
    }
    return whyNot(input, std::string(trimmed(text.substr(0, bracket))), {*start, *end}, budget);
}

std::vector<Finding> Diagnoser::whyNot(const Input& input, const Tree& expected, const Budget& budget) const {
    if (!facts_ || input.lattice) {
        throw Error("a tree can only be checked against a sentence, under a grammar that only concatenates");
    }
    const Cfg& cfg = *facts_->grammar;
    std::vector<Span> spans;
    std::vector<std::string> leaves;
    const auto order = bottomUpOrder(expected, spans, leaves);
    const std::vector<std::string> words = input.words();

    if (!std::ranges::equal(leaves, words, isSameWord)) {
        throw Error("the tree's words are '" + joined(leaves, " ") + "', not those of the input");
    }

    std::vector<Finding> findings;
    std::vector<RuleId> rules;
    // Treebank trees often have a root without a label.
    const std::uint32_t top = expected.nodes[0].label.empty() && expected.nodes[0].children.size() == 1
                                  ? expected.nodes[0].children[0]
                                  : 0;
    for (const std::uint32_t index : order) {
        const Tree::Node& node = expected.nodes[index];
        if (node.isWord || index < top) {
            continue;
        }
        std::vector<SymbolId> rhs;
        Phrase text;
        for (const auto child : node.children) {
            const bool isWord = expected.nodes[child].isWord;
            const std::string& name = isWord ? words[spans[child].start] : expected.nodes[child].label;
            rhs.push_back(isWord ? cfg.findWord(name) : cfg.findCategory(name));
            text += " " + Phrase(name, isWord ? Face::word : Face::plain);
        }
        const RuleId nearest = nearestRule(cfg, cfg.findCategory(node.label), rhs);
        if (nearest != none<RuleId> && cfg.rule(nearest).rhs == rhs) {
            rules.push_back(nearest);
            continue;
        }
        const Phrase where =
            rhs.empty() ? Phrase(" with no words") : " over " + describeWords(words, spans[index]);
        findings.push_back(
            {"rule-needed",
             node.label + where + " needs the rule " + node.label + " →" + (rhs.empty() ? " ε" : text) + ".",
             node.label, spans[index], ownRule(nearest), node.label + " ->" + text.text()});
        findings.back().text +=
            nearest == none<RuleId> ? Phrase() : " The nearest is " + cfg.describe(nearest) + ".";
    }
    const SymbolId root = cfg.findCategory(expected.nodes[top].label);
    const RuleId link = nearestRule(cfg, facts_->start, {root});
    const bool isFinalState =
        link != none<RuleId> && ownRule(link) != link && cfg.rule(link).rhs == std::vector{root};
    if (root != facts_->start && !isFinalState) {
        findings.push_back({"start-symbol",
                            "The tree's root is " + expected.nodes[top].label + ", but the start symbol is " +
                                cfg.name(facts_->start) + ".",
                            cfg.name(facts_->start), spans[top], ownRule(link),
                            ruleText(facts_->start, {expected.nodes[top].label})});
    }
    return findings.empty() ? whyNotBest(*record(input, budget), rules, budget) : findings;
}

std::vector<Finding> Diagnoser::whyNot(const Input& input, const std::string& category, Span span,
                                       const Budget& budget) const {
    const auto recording = record(input, budget);
    const Run& run = recording->run();
    if (span.start > span.end || span.end >= run.lattice().vertexCount()) {
        throw Error("the input has no span from " + std::to_string(span.start) + " to " +
                    std::to_string(span.end));
    }
    if (const auto names = grammar_->categoryNames();
        std::ranges::count(names, category) == 0 &&
        (!facts_ || facts_->grammar->findCategory(category) == none<SymbolId>)) {
        const auto near = nearSpellings(category, names);
        throw Error("the grammar has no category " + category +
                    (near.empty() ? "" : "; did you mean " + near.front() + "?"));
    }
    const Phrase name =
        category + Phrase(std::to_string(span.start) + "," + std::to_string(span.end), Face::index);
    const auto items = run.graph().items();
    const auto isMeant = [&](ItemId item) {
        return run.kindOf(item) == ItemKind::constituent && run.spansOf(item) == Spans{span} &&
               run.categoryOf(item) == category;
    };
    auto found = std::ranges::find_if(
        items, [&](ItemId item) { return recording->forest().isUseful(item) && isMeant(item); });
    found = found == items.end() ? std::ranges::find_if(items, isMeant) : found;
    if (found != items.end() && !recording->forest().isUseful(*found)) {
        return {{"unused", name + " is built, but no parse of the whole input can use it.", category, span}};
    }
    if (found != items.end()) {
        const Recording narrowed(
            *recording, allowedArcs(*recording, {{Constraint::require, run.nameOf(*found).text()}}, budget),
            budget);
        std::vector<Finding> findings{{"exists",
                                       name + " is in " + describeCount(narrowed.derivationCount()) +
                                           ", of " + describeCount(recording->derivationCount()) + ".",
                                       category, span}};
        if (const auto best = narrowed.derivation(0, budget);
            best && facts_ && run.isWeighted() && run.lattice().isSentence()) {
            findings.front().text += " The best of them is " + Phrase(run.treeOf(*best).bracketed()) + ".";
            std::ranges::move(whyNotBest(*recording, rulesIn(run, *best), budget),
                              std::back_inserter(findings));
        }
        return findings;
    }
    if (!facts_ || !run.lattice().isSentence() || input.lattice) {
        std::vector<Finding> findings;
        if (grammar_->formalism() == Formalism::unification && run.lattice().isSentence() && !input.lattice) {
            findings = whyNoConstituent(grammar_, input, category, span, budget);
        }
        findings.push_back({"missing", name + " is not built.", category, span});
        return findings;
    }
    PieceChart chart(*probabilities_, *bottomUp_, input.words(), budget);
    const auto gaps = findGaps(chart, facts_->grammar->findCategory(category), span, budget);
    const auto guesses = model_->guess(chart, gaps, budget);
    return vectorOf(guesses | std::views::take(3),
                    [&](const Guess& guess) { return findingOf(guess, chart); });
}

} // namespace chartwright
