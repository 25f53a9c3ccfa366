// Grammars whose symbols are indexed by span: the forest, and all that the Bar-Hillel construction makes.
#include "engine/parsing/alternatives.h"
#include "widgets/figures/stage.h"
#include "widgets/figures/view.h"

#include <algorithm>

namespace chartwright {
namespace {

/// Sets lines in columns of one height, from top to bottom and then from left to right.
class LineColumns {
public:
    static constexpr double rowHeight = 23;

    explicit LineColumns(std::size_t rows) : rows_(rows) {}

    /// The place is taken whether or not the node is shown yet.
    void add(Node node, bool isShown = true) {
        if (row_ == rows_) {
            breakColumn();
        }
        node.box.moveTo(left_, rowHeight * static_cast<double>(row_));
        node.align = Align::left;
        node.row = static_cast<int>(row_++);
        node.column = column_;
        diagram_.reserve(node.box);
        if (isShown) {
            diagram_.add(std::move(node));
        }
    }

    /// Begins a new column unless so many lines still fit.
    void keepTogether(std::size_t lines) {
        if (row_ > 0 && row_ + lines > rows_) {
            breakColumn();
        }
    }

    Diagram finish() && {
        diagram_.structure = Structure::table;
        return std::move(diagram_);
    }

private:
    void breakColumn() {
        left_ = diagram_.bounds.right() + 18;
        row_ = 0;
        ++column_;
    }

    std::size_t rows_;
    std::size_t row_ = 0;
    int column_ = 0;
    double left_ = 0;
    Diagram diagram_;
};

Phrase indexedRule(const Run& run, ItemId head, std::span<const ItemId> children) {
    Phrase rule = run.nameOf(head) + " →";
    for (const ItemId child : children) {
        const bool isBare = run.kindOf(child) == ItemKind::empty ||
                            (run.kindOf(child) == ItemKind::word && run.lattice().isSentence());
        rule += " " + (isBare ? run.labelOf(child) : run.nameOf(child));
    }
    return children.empty() ? rule + " ε" : rule;
}

class ForestGrammarFigure final : public Figure {
public:
    using Figure::Figure;

    Diagram draw(const Moment& moment) override {
        const Stage stage(*this, moment);
        if (const std::size_t room = 60 + 120 * moment.timesOpened("rules"); room != room_) {
            collect(room);
        }
        LineColumns columns(std::clamp<std::size_t>((rules_.size() + 2) / 3, 7, 20));
        for (std::size_t index = 0; index < rules_.size(); ++index) {
            const auto& [head, way] = rules_[index];
            const Phrase line = indexedRule(run(), head, way.children) + scoreNote(way.logWeight);
            Node node = stage.node(head, line, {QPointF(), boxFor(head, line)});
            node.name = "rule" + std::to_string(index);
            node.shape = Shape::text;
            node.look.tone = Tone::plain;
            node.look.accent =
                std::ranges::any_of(way.arcs, [&](ArcId arc) { return trace().addedAt(arc) == stage.step(); })
                    ? Accent::current
                    : Accent::none;
            node.look.best = std::ranges::all_of(way.arcs, [&](ArcId arc) { return stage.lookOf(arc).best; });
            columns.add(std::move(node),
                        std::ranges::all_of(way.arcs, [&](ArcId arc) { return stage.isKnown(arc); }));
        }
        if (hasMore_) {
            columns.add(stub(type(), "rules", "more rules"));
        }
        Diagram diagram = std::move(columns).finish();
        diagram.isFolded = hasMore_;
        diagram.notice =
            rules_.empty()
                ? "There is no parse, so the forest has no rules."
                : (hasMore_ ? "The first " : "") + counted(rules_.size(), "rule") +
                      ". A symbol with several is ambiguous, and one that is used twice is shared.";
        return diagram;
    }

private:
    /// From the start symbol down, breadth first. Of a very ambiguous symbol, only the first rules.
    void collect(std::size_t room) {
        room_ = room;
        rules_.clear();
        hasMore_ = false;
        std::vector<ItemId> heads;
        std::set<ItemId> seen;
        const auto reach = [&](ItemId item) {
            if (run().kindOf(item) != ItemKind::word && run().kindOf(item) != ItemKind::empty &&
                seen.insert(item).second) {
                heads.push_back(item);
            }
        };
        for (const Goal& goal : recording().forest().goals()) {
            reach(goal.item);
        }
        std::size_t next = 0;
        for (const std::size_t most = room / 6; next < heads.size() && rules_.size() < room; ++next) {
            auto ways = alternativesOf(run(), recording().forest(), recording().best(), heads[next], most + 1,
                                       watch());
            hasMore_ = hasMore_ || ways.size() > most;
            for (Alternative& way : ways | std::views::take(most)) {
                std::ranges::for_each(way.children, reach);
                rules_.emplace_back(heads[next], std::move(way));
            }
        }
        hasMore_ = hasMore_ || next < heads.size();
    }

    std::size_t room_ = 0;
    std::vector<std::pair<ItemId, Alternative>> rules_;
    bool hasMore_ = false;
};

class IntersectionFigure final : public Figure {
public:
    explicit IntersectionFigure(Subject subject) : Figure(std::move(subject)) {
        for (const ArcId arc : graph().arcs()) {
            watch().tick();
            if (graph().rule(arc) == none<RuleId>) {
                continue;
            }
            if (groups_.empty() || graph().rule(groups_.back().first) != graph().rule(arc)) {
                groups_.push_back({arc});
            }
            ++groups_.back().count;
            if (isUseful(arc)) {
                groups_.back().useful.push_back(arc);
            }
        }
    }

    Diagram draw(const Moment& moment) override {
        const Stage stage(*this, moment);
        const auto added = stage.step() > 0 && stage.step() < recording().end()
                               ? trace().arcsAddedIn(stage.step())
                               : idRange<ArcId>(0, 0);
        const ArcId current = added.empty() ? none<ArcId> : added.front();
        const auto at = static_cast<std::size_t>(std::ranges::count_if(
            groups_, [&](const Group& group) { return !added.empty() && group.first <= current; }));
        const std::size_t first = (std::max<std::size_t>(at, 1) - 1) / pageSize * pageSize;
        LineColumns columns(rows);
        bool isFolded = groups_.size() > pageSize;
        for (const Group& group : groups_ | std::views::drop(first) | std::views::take(pageSize)) {
            isFolded = drawGroup(group, current, stage, moment, columns) || isFolded;
        }
        Diagram diagram = std::move(columns).finish();
        diagram.isFolded = isFolded;
        diagram.notice =
            stage.step() >= trace().length() && recording().ending() == Recording::Ending::complete
                ? run().account(trace().length()).sentence.text()
                : "A copy is faded until all its symbols are known to derive words.";
        return diagram;
    }

private:
    static constexpr std::size_t pageSize = 24;
    static constexpr std::size_t rows = 14;

    /// The copies of one rule, which are made one after the other.
    struct Group {
        ArcId first;
        std::size_t count = 0;
        std::vector<ArcId> useful;
    };

    bool isUseful(ArcId arc) const {
        const Forest& forest = recording().forest();
        return forest.isUseful(graph().head(arc)) &&
               std::ranges::binary_search(forest.arcsInto(graph().head(arc)), arc);
    }

    Node nodeOf(ArcId arc, ArcId current, const Stage& stage) const {
        const ItemId head = graph().head(arc);
        const Phrase line = indexedRule(run(), head, graph().tails(arc));
        const bool isProductive = std::ranges::all_of(
            graph().tails(arc), [&](ItemId tail) { return trace().finishedAt(tail) <= stage.step(); });
        const bool isReduced = stage.step() >= trace().length();
        const bool proves =
            trace().finishedAt(head) == stage.step() && trace().scoreAt(head, stage.step())->arc == arc;
        Node node = stage.node(head, line, {QPointF(), type().boxFor(line, true)});
        node.name = nodeName(arc);
        node.shape = Shape::text;
        node.look = {.tone = isProductive ? Tone::plain : Tone::ghost,
                     .accent = arc == current || proves ? Accent::current : Accent::none,
                     .faded = isReduced && isProductive && !isUseful(arc),
                     .best = isReduced && isUseful(arc),
                     .selected = node.look.selected};
        return node;
    }

    /// Returns whether copies are left out.
    bool drawGroup(const Group& group, ArcId current, const Stage& stage, const Moment& moment,
                   LineColumns& columns) const {
        const std::string key = "copies-" + std::to_string(indexOf(group.first));
        const std::size_t room = 2 * rows * (1 + 2 * moment.timesOpened(key)) - 1;
        const auto all = idRange<ArcId>(indexOf(group.first), indexOf(group.first) + group.count);
        const std::size_t kept = group.count <= room ? group.count : room - rows - 2;
        std::set<ArcId> shown(group.useful.begin(),
                              group.useful.begin() +
                                  static_cast<std::ptrdiff_t>(std::min(kept, group.useful.size())));
        for (auto arc = all.begin(); shown.size() < kept; ++arc) {
            shown.insert(*arc);
        }
        const Phrase title = run().grammar().describe(graph().rule(group.first)) +
                             Phrase("  " + counted(group.count, "copy", "copies"), Face::note);
        columns.keepTogether(std::min(rows, kept + 1));
        columns.add({key, {QPointF(), type().boxFor(title)}, Shape::box, {Tone::finished}, {title}});
        for (const ArcId arc : shown) {
            columns.add(nodeOf(arc, current, stage), stage.isKnown(arc));
        }
        if (kept == group.count) {
            return false;
        }
        // The copy of this step has a line of its own, as wide as the last copy's.
        const bool isGuest = current >= group.first && current <= all.back() && !shown.contains(current);
        Node guest = nodeOf(isGuest ? current : all.back(), current, stage);
        guest.box.setWidth(std::max(guest.box.width(), nodeOf(all.back(), current, stage).box.width()));
        columns.add(std::move(guest), isGuest);
        columns.add(stub(type(), key, "+" + counted(group.count - kept, "more copy", "more copies")));
        return true;
    }

    std::vector<Group> groups_;
};

} // namespace

View forestGrammarView() {
    return {"forest-grammar", "As a grammar",    "The forest as a grammar whose symbols are indexed by span",
            Place::result,    {weightsOption()}, makeFigure<ForestGrammarFigure>};
}

View intersectionView() {
    return {"intersection", "New rules", "Every rule that the construction makes, useless or not",
            Place::work,    {},          makeFigure<IntersectionFigure>};
}

} // namespace chartwright
