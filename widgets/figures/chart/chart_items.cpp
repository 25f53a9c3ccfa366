#include "widgets/figures/chart/chart_items.h"

#include "engine/deduction/results/fragments.h"

#include <algorithm>

namespace chartwright {
namespace {

Phrase startOfLabel(Typesetter& type, const Phrase& label, double width, bool bold) {
    if (type.width(label, bold) <= width) {
        return label;
    }
    const Phrase cut = type.wrapped(label, width - type.width("…", bold), bold).front() + "…";
    return type.width(cut, bold) <= width ? cut : Phrase();
}

/// "A → B C • D" becomes "A → … C • D", and that "A → … • D". Nothing if no symbol is left before the dot.
std::optional<Phrase> withoutFirstSymbol(const Phrase& rule) {
    const std::string text = rule.bareText();
    const std::size_t arrow = text.find("→ ");
    const std::size_t from = arrow + std::string_view("→ ").size();
    const std::size_t symbol = from + (arrow != std::string::npos && text.substr(from).starts_with("… ")
                                           ? std::string_view("… ").size()
                                           : 0);
    const std::size_t to = text.find(' ', symbol);
    if (arrow == std::string::npos || to > text.find("•") || to == std::string::npos) {
        return std::nullopt;
    }
    Phrase before;
    Phrase after;
    for (std::size_t at = 0; const Piece& piece : rule.pieces()) {
        before += Phrase(piece.text.substr(0, from - std::min(from, at)), piece.face);
        after += Phrase(piece.text.substr(std::min(to - std::min(to, at), piece.text.size())), piece.face);
        at += piece.text.size();
    }
    return before + "…" + after;
}

} // namespace

std::optional<Span> reachOf(const Run& run, ItemId item) {
    const Spans spans = run.spansOf(item);
    if (spans.empty()) {
        return std::nullopt;
    }
    Span reach{spans[0].start, spans[0].start};
    for (const Span span : spans) {
        reach = {std::min({reach.start, span.start, span.end}), std::max({reach.end, span.start, span.end})};
    }
    return reach;
}

std::vector<ItemId> wordItemsOf(const Figure& figure) {
    const Run& run = figure.run();
    if (!run.lattice().isSentence()) {
        return {};
    }
    std::vector<ItemId> words(run.lattice().arcs().size(), none<ItemId>);
    for (const ItemId item : run.graph().items()) {
        figure.budget().tick();
        const auto reach = run.kindOf(item) == ItemKind::word ? reachOf(run, item) : std::nullopt;
        if (reach && reach->start < words.size()) {
            words[reach->start] = item;
        }
    }
    return words;
}

std::vector<SkeletonNode> skeletonOf(const Figure& figure) {
    const Recording& recording = figure.recording();
    const auto& goal = recording.bestGoal();
    const auto arcInto = [&](ItemId item) {
        if (goal && recording.best().isDefined()) {
            return recording.best().arc(item);
        }
        const auto score = figure.trace().scoreAt(item, never);
        return score ? score->arc : none<ArcId>;
    };
    auto queue = vectorOf(goal ? std::vector{goal->item} : fewestFragments(figure.run()),
                          [](ItemId root) { return SkeletonNode{root, noNode}; });
    std::vector<SkeletonNode> skeleton;
    std::set<ItemId> seen;
    for (std::size_t next = 0; next < queue.size(); ++next) {
        figure.budget().tick();
        auto [item, parent] = queue[next];
        if (!seen.insert(item).second) {
            continue;
        }
        const ItemKind kind = figure.run().kindOf(item);
        const bool isShown = kind == ItemKind::word ||
                             (kind == ItemKind::constituent && (parent == noNode || !figure.isHelper(item)));
        if (isShown && reachOf(figure.run(), item)) {
            skeleton.push_back({item, std::exchange(parent, skeleton.size())});
        }
        if (const ArcId arc = arcInto(item); arc != none<ArcId> && kind != ItemKind::word) {
            for (const ItemId tail : figure.graph().tails(arc)) {
                queue.push_back({tail, parent});
            }
        }
    }
    return skeleton;
}

std::vector<ItemId> foremostOf(const Figure& figure, std::span<const ItemId> items, std::size_t count) {
    const Recording& recording = figure.recording();
    const ItemId root = recording.bestGoal() ? recording.bestGoal()->item : none<ItemId>;
    constexpr std::uint64_t last = UINT32_MAX;
    auto keys = vectorOf(items, [&](ItemId item) {
        figure.budget().tick();
        const bool isBest = recording.isInBestParse(item);
        std::uint64_t rank = figure.run().kindOf(item) == ItemKind::partial ? 4 : 1;
        rank += isBest ? 0 : 1;
        rank += recording.forest().isUseful(item) ? 0 : 1;
        return std::pair(item == root ? 0 : (rank << 32U) + (isBest ? last - indexOf(item) : indexOf(item)),
                         item);
    });
    // Telling a helper takes its name, so only those near the top are told.
    constexpr std::size_t margin = 40;
    const auto top = keys.begin() + static_cast<std::ptrdiff_t>(std::min(count + margin, keys.size()));
    std::partial_sort(keys.begin(), top, keys.end());
    auto foremost = vectorOf(std::span(keys.begin(), top), [](const auto& key) { return key.second; });
    std::ranges::stable_partition(foremost, [&](ItemId item) {
        return item == root || (figure.run().kindOf(item) != ItemKind::partial && !figure.isHelper(item));
    });
    foremost.resize(std::min(count, foremost.size()));
    return foremost;
}

void capToSum(std::vector<double>& sizes, double total) {
    std::vector<double> rising = sizes;
    std::ranges::sort(rising);
    for (std::size_t i = 0; i < rising.size(); ++i) {
        if (const double share = total / static_cast<double>(rising.size() - i); rising[i] > share) {
            std::ranges::replace_if(
                sizes, [&](double size) { return size > share; }, share - spacing::hairline);
            return;
        }
        total -= rising[i];
    }
}

Phrase cutToWidth(Typesetter& type, const Phrase& label, double width, bool bold) {
    Phrase start = startOfLabel(type, label, width, bold);
    if (label.bareText().find("•") == std::string::npos) {
        return start;
    }
    for (std::optional<Phrase> rule = label; rule; rule = withoutFirstSymbol(*rule)) {
        Phrase cut = startOfLabel(type, *rule, width, bold);
        if (const std::string text = cut.bareText();
            text.find("•") != std::string::npos && !text.ends_with("•…")) {
            return cut;
        }
    }
    return start;
}

Phrase cutBeforeIndex(Typesetter& type, const Phrase& name, double width, bool bold) {
    if (type.width(name, bold) <= width) {
        return name;
    }
    Phrase label;
    Phrase rest;
    for (const Piece& piece : name.pieces()) {
        const bool isEnd =
            &piece == &name.pieces().back() && (piece.face == Face::index || piece.face == Face::note);
        (isEnd ? rest : label) += Phrase(piece.text, piece.face);
    }
    const double room = width - type.width(rest, bold);
    return room < width / 2 ? cutToWidth(type, label, width, bold)
                            : cutToWidth(type, label, room, bold) + rest;
}

Node listedItem(const Figure& figure, const Snapshot& snapshot, ItemId item, const Phrase& label,
                double width) {
    constexpr double padding = 8;
    const bool bold = snapshot.lookOf(item).isBold();
    const Phrase text = cutBeforeIndex(figure.type(), label, width - padding, bold);
    Node node = snapshot.node(item, text, {0, 0, figure.type().width(text, bold) + padding, tightBoxHeight});
    node.name = "listed-" + node.name;
    return node;
}

void flowIntoRows(std::vector<Node>& nodes, std::span<const QRectF> rows) {
    auto next = nodes.begin();
    for (const QRectF& row : rows) {
        for (double x = row.left();
             next != nodes.end() && x + next->box.width() <= row.right() + spacing::hairline; ++next) {
            next->box.moveTo(x, row.center().y() - next->box.height() / 2);
            x += next->box.width() + spacing::boxGap;
        }
    }
    nodes.erase(next, nodes.end());
}

void listStepItems(const Figure& figure, const Snapshot& snapshot, std::span<const QRectF> rows,
                   Diagram& diagram) {
    if (rows.empty() || (!snapshot.isUnderWay() && !snapshot.isKnown(snapshot.selected()))) {
        return;
    }
    const double width = std::min(rows[rows.size() / 4].width(), spacing::widestRule);
    auto nodes = vectorOf(snapshot.spotlight(), [&](ItemId item) {
        return listedItem(figure, snapshot, item, figure.nameWithSpans(item), width);
    });
    flowIntoRows(nodes, rows);
    for (Node& node : nodes) {
        node.name.clear(); // it has no place of its own
        diagram.add(std::move(node));
    }
}

std::string noticeOfOmissions(const std::vector<std::string>& omissions) {
    return omissions.empty() ? "" : "The " + joined(omissions, " and ") + " are left out. ";
}

} // namespace chartwright
