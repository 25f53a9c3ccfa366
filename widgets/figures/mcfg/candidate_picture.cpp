#include "widgets/figures/mcfg/candidate_picture.h"

#include "engine/parsers/mcfg/cs/bracket_words.h"
#include "widgets/diagram/layout/page.h"
#include "widgets/diagram/layout/tree_layout.h"

#include <algorithm>

namespace chartwright {

CandidatePicture::CandidatePicture(const Figure& figure, const CsRun& run, const Cow& cow,
                                   std::optional<Clash> clash, ItemId selected, Style style)
    : figure_(&figure), run_(&run), cow_(&cow), clash_(clash), selected_(selected), style_(style),
      clusters_(clustersOf(cow, run.tuples())), clusterOf_(cow.nodes.size()), places_(clusters_.size()) {
    for (std::uint32_t cluster = 0; cluster < clusters_.size(); ++cluster) {
        ruleClusters_ += clusters_[cluster].children.empty() ? 0 : 1;
        for (const std::uint32_t member : clusters_[cluster].members) {
            clusterOf_[member] = cluster;
        }
    }
    chooseClusters();
}

void CandidatePicture::chooseClusters() {
    constexpr std::size_t mostNearRoot = 10;
    std::vector<std::uint32_t> parents(clusters_.size(), Tree::noParent);
    for (std::uint32_t cluster = 0; cluster < clusters_.size(); ++cluster) {
        for (const std::uint32_t child : clusters_[cluster].children) {
            parents[child] = cluster;
        }
    }
    std::vector<bool> isOnWay(clusters_.size());
    std::size_t left = style_.mostClusters;
    for (auto cluster = clash_ ? clusterOf_[clash_->first] : 0; cluster != 0 && --left > 0;
         cluster = parents[cluster]) {
        isOnWay[cluster] = true;
    }
    // Clusters are numbered breadth first.
    for (std::uint32_t cluster = 0; cluster < clusters_.size(); ++cluster) {
        const bool isWanted = cluster == 0 || ruleClusters_ <= style_.mostClusters || isOnWay[cluster] ||
                              (!clash_ && shown_.size() < std::min(mostNearRoot, style_.mostClusters));
        if (!isWanted || clusters_[cluster].children.empty()) {
            continue;
        }
        const std::uint32_t place =
            shape_.add(cluster == 0 ? Tree::noParent : places_[parents[cluster]].value_or(0), {});
        if (cluster > 0 && !places_[parents[cluster]]) {
            adopted_ = place;
        }
        places_[cluster] = place;
        shown_.push_back(cluster);
    }
}

Look CandidatePicture::lookOf(std::uint32_t node) const {
    return {.accent = isClashing(node) ? Accent::current : Accent::none,
            .selected = cow_->nodes[node].item == selected_};
}

Diagram CandidatePicture::word(double width) const {
    constexpr std::size_t mostSigns = 400;
    constexpr double squeeze = 3; // taken from the padding, so that the signs read as one word
    Page page(figure_->type(), width);
    std::vector<Node> signs;
    std::vector<std::size_t> hues;
    for (const Bracket& bracket : bracketWordOf(*cow_, run_->tuples())) {
        const bool isWord = bracket.kind == Bracket::Kind::word;
        const auto place = places_[clusterOf_[bracket.node]];
        if ((isWord || place) && signs.size() < mostSigns) {
            Node sign = page.text(signs.size() + 1 == mostSigns ? "…" : figure_->shortened(bracket.text));
            sign.hint = isWord ? "" : ruleOf(bracket.node);

            sign.name = "b" + std::to_string(signs.size());
            sign.item = cow_->nodes[bracket.node].item;
            sign.look = lookOf(bracket.node);
            sign.look.accent = bracket.isOfVariable ? Accent::none : sign.look.accent;
            sign.look.tone = bracket.isOfVariable ? Tone::quiet : Tone::plain;
            sign.box.setWidth(sign.box.width() - squeeze);
            signs.push_back(std::move(sign));
            hues.push_back(isWord || bracket.isOfVariable ? SIZE_MAX : place.value_or(0));
        }
    }
    page.flow(std::move(signs), Align::left, 1);
    Diagram diagram = std::move(page).finish();
    for (std::size_t sign = 0; sign < hues.size(); ++sign) {
        const QRectF box = diagram.nodes[sign].box.adjusted(spacing::roofInset, 0, -spacing::roofInset, 1);
        if (hues[sign] != SIZE_MAX && diagram.nodes[sign].look.accent == Accent::none) {
            diagram.add(Link{straight(box.bottomLeft(), box.bottomRight()), {.rival = hues[sign]}});
        }
    }
    return diagram;
}

Node CandidatePicture::nodeOf(std::uint32_t index) const {
    constexpr double widestComponent = 240;
    const Cow::Node& node = cow_->nodes[index];
    const TupleGrammar& grammar = run_->tuples();
    const TupleRule& rule = grammar.ordered()[node.rule];
    Phrase component = ruleName(grammar.mcfg(), rule.origin) + ":";
    if (const std::size_t number = componentNumber(grammar, rule.lhs, node.component); number > 0) {
        const McfgRule::Component& tokens = grammar.mcfg().rule(rule.origin).components[number - 1];
        component += tokens.empty() ? " ε" : "";
        for (const McfgRule::Token token : tokens) {
            component += " " + grammar.mcfg().describe(token);
        }
    }
    std::vector lines{figure_->nameWithSpans(node.item)};
    if (!style_.isCompact) {
        lines.push_back(figure_->type().elided(figure_->shortened(component), widestComponent));
    }
    return {.name = "c" + std::to_string(index),
            .box = {QPointF(),
                    figure_->type().boxFor(lines) - (style_.isCompact ? spacing::tightening : QSizeF(0, 0))},
            .look = lookOf(index),
            .lines = lines,
            .item = node.item,
            .hint = ruleOf(index)};
}

std::string CandidatePicture::ruleOf(std::uint32_t node) const {
    const Mcfg& grammar = run_->tuples().mcfg();
    const RuleId rule = run_->tuples().ordered()[cow_->nodes[node].rule].origin;
    return ruleName(grammar, rule) + " is " + grammar.describe(rule).text();
}

Diagram CandidatePicture::cow() const {
    constexpr double margin = 4;
    const double roomForLinks = style_.isCompact ? 2 : 12;
    std::vector<Node> frames;
    std::map<std::uint32_t, Node> members;
    for (const std::uint32_t cluster : shown_) {
        QSizeF size(margin, 0);
        for (const std::uint32_t member : clusters_[cluster].members) {
            Node& node = members[member] = nodeOf(member);
            node.box.moveTo(size.width(), margin);
            size = {node.box.right() + margin, node.box.bottom() + margin};
        }
        frames.push_back({.box = {QPointF(), size + QSizeF(2 * margin, roomForLinks)}});
    }
    frames = layOutTree(shape_, std::move(frames), {.isTight = style_.isCompact}).nodes;

    Diagram diagram;
    std::map<std::uint32_t, std::size_t> added;
    for (std::size_t place = 0; place < shown_.size(); ++place) {
        const Cluster& cluster = clusters_[shown_[place]];
        const QRectF box = frames[place].box.adjusted(margin, 0, -margin, -roomForLinks);
        const bool clashes =
            std::ranges::any_of(cluster.members, [&](std::uint32_t node) { return isClashing(node); });
        diagram.add(Node{"k" + std::to_string(place), box, Shape::cell,
                         clashes ? Look{Tone::warning} : Look{.tone = Tone::ghost, .rival = place}});
        for (const std::uint32_t member : cluster.members) {
            members[member].box.translate(box.topLeft());
            added[member] = diagram.add(members[member]);
        }
    }
    if (adopted_) {
        diagram.add(
            Link{straight(bottomOf(frames[0].box) - QPointF(0, roomForLinks), topOf(frames[*adopted_].box)),
                 {Tone::waiting}});
    }
    for (const auto& [member, from] : added) {
        const Cow::Node& node = cow_->nodes[member];
        const std::size_t children = run_->tuples().ordered()[node.rule].components[node.component].size();
        for (std::uint32_t child = node.firstChild; child < node.firstChild + children; ++child) {
            if (const auto to = added.find(child); to != added.end()) {
                diagram.add(Link{straight(bottomOf(diagram.nodes[from].box) + QPointF(0, margin),
                                          topOf(diagram.nodes[to->second].box) - QPointF(0, margin)),
                                 {},
                                 false,
                                 from,
                                 to->second});
            }
        }
    }
    return diagram;
}

Diagram CandidatePicture::derivation() const {
    constexpr double outlineRoom = 6;
    std::vector<Node> nodes;
    for (const std::uint32_t cluster : shown_) {
        const TupleRule& rule = clusters_[cluster].rule;
        const Phrase whole = run_->tuples().mcfg().describe(
            writtenRuleOf(clusters_[cluster], clusters_, *cow_, run_->tuples()));
        const Phrase label = figure_->type().elided(figure_->shortened(whole), spacing::widestRule);
        const bool isNew = rule.origin == none<RuleId>;
        nodes.push_back(labelled(figure_->type(), "d" + std::to_string(nodes.size()), label,
                                 {isNew ? Tone::warning : Tone::plain}, isNew ? Shape::box : Shape::text));
        nodes.back().box.adjust(0, 0, outlineRoom, 0);
        nodes.back().hint = label == whole ? "" : whole.text();
    }
    Diagram diagram = layOutTree(shape_, std::move(nodes), {.isTight = style_.isCompact});
    for (Link& link : diagram.links) {
        link.look.tone = link.to == adopted_ ? Tone::waiting : link.look.tone;
    }
    return diagram;
}

} // namespace chartwright
