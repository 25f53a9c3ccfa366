#include "widgets/figures/forest/choices.h"

#include "widgets/figures/forest/parse_picture.h"

#include <algorithm>

namespace chartwright {

std::string forwardKey(ItemId item) {
    return "turn-" + nodeName(item);
}

std::string backKey(ItemId item) {
    return "back-" + nodeName(item);
}

std::string percentOf(double share) {
    if (std::isnan(share)) {
        return {};
    }
    const long percent = std::lround(100 * share);
    if (percent == 0 || percent == 100) {
        return percent == 0 ? "<1%" : ">99%";
    }
    return std::to_string(percent) + "%";
}

Choices::Choices(const Figure& figure, const ForestSelection& selection)
    : figure_(figure), selection_(selection) {
    if (!selection.best().isDefined()) {
        throw Error(describeGainingCycle(figure.run(), selection.best().gainingCycle()));
    }
    posteriors_ = &selection.forest() == &figure.recording().forest()
                      ? &figure.recording().posteriors(figure.budget())
                      : &ownPosteriors_.emplace(selection.forest(), figure.budget());
}

Alternative Choices::bestWayOf(ItemId item) const {
    auto ways = alternativesOf(figure_.run(), selection_.forest(), selection_.best(), item, 1,
                               figure_.budget(), selection_.helpers());
    return ways.empty() ? Alternative() : std::move(ways[0]);
}

const std::vector<RivalWay>& Choices::rivalsOf(std::span<const Goal> heads) {
    const auto [entry, isNew] = rivals_.try_emplace({heads[0].item, heads.size()});
    std::vector<RivalWay>& rivals = entry->second;
    if (!isNew) {
        return rivals;
    }
    const Best& best = selection_.best();
    const LogWeightOf weightOf = [&](ItemId item) {
        return posteriors_->isDefined() ? posteriors_->logInside(item) : best.logScore(item);
    };
    const Goal& winner = *std::ranges::max_element(
        heads, {}, [&](const Goal& goal) { return goal.logWeight + best.logScore(goal.item); });
    double total = -infinity;
    const auto add = [&](const Goal& head, Alternative way) {
        const double weight = head.logWeight + logWeightOf(way, weightOf);
        rivals.push_back({head.item, std::move(way), weight});
    };
    add(winner, bestWayOf(winner.item));
    for (const Goal& head : heads) {
        total = logPlus(total, head.logWeight + weightOf(head.item));
        for (Alternative& way : heaviestAlternatives(figure_.run(), selection_.forest(), weightOf, head.item,
                                                     mostRivals, figure_.budget(), selection_.helpers())) {
            if (way.arcs != rivals[0].way.arcs) {
                add(head, std::move(way));
            }
        }
    }
    // Without weights the first parse is an arbitrary one, but it is the one that the other views show.
    std::ranges::stable_sort(rivals | std::views::drop(1), std::greater(), &RivalWay::share);
    rivals.resize(std::min(rivals.size(), mostRivals));
    for (RivalWay& rival : rivals) {
        rival.share = posteriors_->isDefined() ? std::exp(rival.share - total) : std::nan("");
    }
    return rivals;
}

/// In the order of the sentence, and with the words that the rule has but that are no items.
std::vector<Tree::Node> Choices::childrenOf(const RivalWay& rival) const {
    const Run& run = figure_.run();
    const bool isSentence = run.lattice().isSentence();
    const Spans whole = run.spansOf(rival.head);
    std::vector<Tree::Node> children;
    std::map<Vertex, Vertex> covered;
    for (const ItemId child : rival.way.children) {
        if (run.kindOf(child) == ItemKind::empty) {
            continue;
        }
        const Spans spans = run.spansOf(child);
        const bool isWord = run.kindOf(child) == ItemKind::word;
        Tree::Node& node =
            children.emplace_back(Tree::Node{figure_.labelOf(child).bareText(), isWord, child});
        for (const Span span : isSentence ? spans : Spans()) {
            node.position = node.position.value_or(span.start);
            covered[span.start] = std::max(covered[span.start], span.end);
        }
    }
    if (!isSentence || whole.empty()) {
        return children;
    }
    for (const Span span : whole) {
        for (Vertex at = span.start; at < span.end; at = std::max(at + 1, valueOr(covered, at, 0))) {
            if (valueOr(covered, at, 0) <= at) {
                children.push_back({.label = figure_.wordAt(at).bareText(), .isWord = true, .position = at});
            }
        }
    }
    for (Tree::Node& child : children) {
        child.position = child.position.value_or(whole[0].start);
    }
    std::ranges::stable_sort(children, {}, &Tree::Node::position);
    return children;
}

void Choices::expand(ChosenTree& chosen, std::uint32_t node, const RivalWay& rival,
                     std::vector<std::uint32_t>& stack) const {
    Tree& tree = chosen.tree;
    figure_.budget().tick();
    if (tree.nodes.size() > Derivation::maxNodes) {
        throw LimitReached("the tree has more than " + counted(Derivation::maxNodes, "node"));
    }
    tree.nodes[node].item = rival.head;
    tree.nodes[node].label = figure_.labelOf(rival.head).bareText();
    tree.nodes[node].isWord = figure_.run().kindOf(rival.head) == ItemKind::word;
    if (const Spans spans = figure_.run().spansOf(rival.head);
        !spans.empty() && figure_.run().lattice().isSentence()) {
        tree.nodes[node].position = spans[0].start;
    }
    for (Tree::Node& child : tree.nodes[node].isWord ? std::vector<Tree::Node>() : childrenOf(rival)) {
        const bool isWord = child.isWord;
        if (const std::uint32_t added = tree.add(node, std::move(child)); !isWord) {
            stack.push_back(added);
        }
    }
    chosen.foundAt.resize(tree.nodes.size());
    for (const ArcId arc : rival.way.arcs) {
        if (arc != none<ArcId>) {
            chosen.foundAt[node] = std::max(chosen.foundAt[node], figure_.trace().addedAt(arc));
        }
    }
}

void Choices::complete(ChosenTree& chosen, std::vector<std::uint32_t> stack, const Turns& turns) {
    // An item that comes again under itself takes its best way there, so that the tree ends.
    std::set<ItemId> seen;
    while (!stack.empty()) {
        const std::uint32_t node = takeLast(stack);
        const ItemId item = chosen.tree.nodes[node].item;
        const Goal self{item};
        const std::vector<RivalWay>& rivals = rivalsOf(node == 0 ? selection_.roots() : std::span(&self, 1));
        std::size_t taken = 0;
        if (const std::size_t count = rivals.size(); count > 1 && seen.insert(item).second) {
            taken = (valueOr(turns, forwardKey(item), 0) + count - valueOr(turns, backKey(item), 0) % count) %
                    count;
            chosen.choices.push_back({item, node, rivals, taken});
        }
        expand(chosen, node, rivals[taken], stack);
    }
}

ChosenTree Choices::choose(const Turns& turns) {
    ChosenTree chosen;
    Tree& tree = chosen.tree;
    const std::span<const Goal> roots = selection_.roots();
    std::vector<std::uint32_t> stack;
    if (selection_.hasRivalRoots() || (roots.size() == 1 && !selection_.showsPieces())) {
        stack.push_back(tree.add(Tree::noParent, {.item = roots[0].item}));
    } else {
        tree.add(Tree::noParent, {});
        for (const Goal& root : roots) {
            stack.push_back(tree.add(0, {.item = root.item}));
        }
    }
    complete(chosen, std::move(stack), turns);
    if (selection_.showsPieces()) {
        addLooseWords(figure_, tree);
    }
    return chosen;
}

ChosenTree Choices::choose(const Turns& turns, const RivalWay& top) {
    ChosenTree chosen;
    std::vector<std::uint32_t> stack;
    expand(chosen, chosen.tree.add(Tree::noParent, {}), top, stack);
    complete(chosen, std::move(stack), turns);
    return chosen;
}

ChosenTree Choices::spellOut(ParseWays parse) const {
    ChosenTree chosen;
    for (std::vector stack{chosen.tree.add(Tree::noParent, {.item = parse.root})}; !stack.empty();) {
        const std::uint32_t node = takeLast(stack);
        const ItemId item = chosen.tree.nodes[node].item;
        expand(chosen, node, {item, parse.ways.extract(parse.ways.lower_bound(item)).mapped(), 1}, stack);
    }
    return chosen;
}

double Choices::countOf(const Fork& choice) const {
    if (choice.rivals.size() < mostRivals) {
        return static_cast<double>(choice.rivals.size());
    }
    const Goal self{choice.item};
    double count = 0;
    for (const Goal& head : choice.node == 0 ? selection_.roots() : std::span(&self, 1)) {
        count += countAlternatives(figure_.run(), selection_.forest(), head.item, selection_.helpers());
    }
    return count;
}

std::set<Spans> Choices::spansUnder(const RivalWay& rival) const {
    std::set<Spans> spans;
    std::set<ItemId> seen;
    for (std::vector<ItemId> stack = rival.way.children; !stack.empty();) {
        if (const ItemId item = takeLast(stack); seen.insert(item).second) {
            spans.insert(figure_.run().spansOf(item));
            std::ranges::copy(bestWayOf(item).children, std::back_inserter(stack));
        }
    }
    return spans;
}

Span Choices::topicOf(const Fork& choice) const {
    const Run& run = figure_.run();
    const Spans whole = run.spansOf(choice.item);
    if (!run.lattice().isSentence() || whole.empty()) {
        return {};
    }
    const auto rankOf = [](Span span) { return std::pair(span.end - span.start, span.start); };
    Span topic{};
    const RivalWay* taken = &choice.rivals[choice.taken];
    for (const auto& [one, other] : {std::pair(taken, &choice.next()), std::pair(&choice.next(), taken)}) {
        const std::set<Spans> shared = spansUnder(*other);
        for (const ItemId child : one->way.children) {
            const Spans spans = run.spansOf(child);
            const auto isAlike = [&](ItemId each) {
                return run.spansOf(each) == spans && figure_.labelOf(each) == figure_.labelOf(child);
            };
            if (spans.size() == 1 && shared.contains(spans) &&
                std::ranges::none_of(other->way.children, isAlike)) {
                topic = std::ranges::max(topic, spans[0], {}, rankOf);
            }
        }
    }
    return topic.start < topic.end ? topic : whole.back();
}

} // namespace chartwright
