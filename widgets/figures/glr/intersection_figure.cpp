// Every rule that the Bar-Hillel construction makes, under the rule that it is a copy of.
#include "widgets/figures/paging.h"
#include "widgets/figures/rule_listing.h"
#include "widgets/figures/snapshot.h"
#include "widgets/figures/step/step_frame.h"
#include "widgets/figures/view.h"

#include <algorithm>

namespace chartwright {
namespace {

class IntersectionFigure final : public Figure {
public:
    explicit IntersectionFigure(Subject subject) : Figure(std::move(subject)) {
        for (const ArcId arc : graph().arcs()) {
            budget().tick();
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
        if (!fitWhole()) {
            fold();
        }
    }

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        const ArcId current = arcAtWork(snapshot);
        const bool isOver =
            snapshot.step() >= trace().length() && recording().ending() == Recording::Ending::complete;
        LineColumns columns(rows_);
        if (isOver && groups_.size() > pageSize_ && recording().bestGoal()) {
            drawResult(snapshot, columns);
        } else {
            const auto at = static_cast<std::size_t>(std::ranges::count_if(groups_, [&](const Group& group) {
                return current != none<ArcId> && group.first <= current;
            }));
            const std::size_t first = (std::max<std::size_t>(at, 1) - 1) / pageSize_ * pageSize_;
            for (const Group& group : groups_ | std::views::drop(first) | std::views::take(pageSize_)) {
                drawGroup(group, current, snapshot, columns);
            }
        }
        Diagram diagram = std::move(columns).finish();
        if (words_) {

            diagram.reserve({0, 0, frame_.width(), frame_.height() - words_->height()});
            diagram = words_->withWords(std::move(diagram), snapshot);
            diagram.isFolded = true;
        }
        diagram.notice = isOver ? recording().narrate(trace().length()).sentence.text()
                                : "A copy is faded until all its symbols are known to derive words.";
        return diagram;
    }

private:
    static constexpr std::size_t usualRows = 14;
    static constexpr std::size_t mostLines = 400;
    /// The rule, a copy, the step's copy and a stub.
    static constexpr std::size_t leastGroupLines = 4;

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

    /// The copy that the step makes, or by which it proves a symbol.
    ArcId arcAtWork(const Snapshot& snapshot) const {
        if (!snapshot.isUnderWay()) {
            return none<ArcId>;
        }
        if (const auto added = trace().arcsAddedIn(snapshot.step()); !added.empty()) {
            return added.front();
        }
        const ItemId item = trace().step(snapshot.step()).item;
        const bool proves = item != none<ItemId> && trace().finishedAt(item) == snapshot.step();
        const auto score = proves ? trace().scoreAt(item, snapshot.step()) : std::nullopt;
        return score ? score->arc : none<ArcId>;
    }

    std::size_t linesWith(std::size_t mostPerGroup) const {
        std::size_t lines = 0;
        for (const Group& group : groups_) {
            lines += std::min(group.count + 1, mostPerGroup);
        }
        return lines;
    }

    /// In columns of the usual height, or else in the lowest that are few enough.
    bool fitWhole() {
        const std::size_t lines = linesWith(SIZE_MAX);
        if (lines > mostLines) {
            return false;
        }
        const std::size_t most =
            std::isinf(room().height) ? lines : countIn(room().height, LineColumns::rowHeight);
        for (rows_ = std::min(usualRows, std::max<std::size_t>(most, 1));;
             rows_ = std::min(most, rows_ + 1 + rows_ / 4)) {
            budget().check();
            if (const bool fits = room().holds(draw({}).bounds.size()); fits || rows_ >= most) {
                return fits;
            }
        }
    }

    /// Each rule gets as many lines as there is room for. If that is too few, the rules come a page at a
    /// time.
    void fold() {
        constexpr std::size_t mostMeasured = 100;
        setRung(Rung::folded);
        frame_ = frameIn(room(), {1000, 350});
        words_.emplace(*this);
        rows_ = countIn(frame_.height() - words_->height(), LineColumns::rowHeight, 2);
        double widest = 130;
        for (std::size_t index = 0; index < groups_.size(); index += 1 + groups_.size() / mostMeasured) {
            const Group& group = groups_[index];
            widest = std::max(
                {widest, type().boxFor(headingOf(group)).width(),
                 type().boxFor(lineOf(idAt<ArcId>(indexOf(group.first) + group.count - 1)), true).width()});
        }
        const double gap = LineColumns::columnGap;
        const std::size_t columns =
            countIn(frame_.width() + gap, std::min(widest, spacing::widestRule) + gap);
        width_ = (frame_.width() + gap) / static_cast<double>(columns) - gap - 1;
        lines_ = rows_ * columns;
        groupLines_ = leastGroupLines;
        pageSize_ = std::max<std::size_t>(groups_.size(), 1);
        while (groupLines_ < lines_ && linesWith(groupLines_ + 1) <= lines_) {
            ++groupLines_;
        }
        if (linesWith(groupLines_) > lines_) {
            pageSize_ = std::max<std::size_t>(lines_ / leastGroupLines, 1);
        }
    }

    Phrase lineOf(ArcId arc) const { return indexedRule(*this, graph().head(arc), graph().tails(arc)); }
    Phrase headingOf(const Group& group) const {
        return shortened(run().grammar().describe(graph().rule(group.first))) +
               Phrase("  " + counted(group.count, "copy", "copies"), Face::note);
    }

    /// Cut short to the width of a column.
    Node fitted(Node node, bool bold) const {
        if (const Phrase line = node.lines.front(); type().boxFor(line, bold).width() > width_) {
            node.lines = {type().wrapped(line, width_ - type().boxFor(" …", true).width() - 1, bold).front() +
                          " …"};
            node.hint = line.text();
        }
        node.box.setSize(type().boxFor(node.lines, bold));
        return node;
    }

    Node nodeOf(ArcId arc, ArcId current, const Snapshot& snapshot) const {
        const ItemId head = graph().head(arc);
        const bool isProductive = std::ranges::all_of(
            graph().tails(arc), [&](ItemId tail) { return trace().finishedAt(tail) <= snapshot.step(); });
        const bool isReduced = snapshot.step() >= trace().length();

        Node node = fitted(snapshot.node(head, lineOf(arc)), true);
        node.name = nodeName(arc);
        node.shape = Shape::text;
        node.look = {.tone = isProductive ? Tone::plain : Tone::ghost,
                     .accent = arc == current ? Accent::current : Accent::none,
                     .faded = isReduced && isProductive && !isUseful(arc),
                     .best = isReduced && isUseful(arc),
                     .selected = node.look.selected};
        return node;
    }

    /// The useful copies, from the root down.
    void drawResult(const Snapshot& snapshot, LineColumns& columns) const {
        const std::size_t most = lines_ * (1 + snapshot.timesOpened("useful")) - 1;
        std::vector<ItemId> items{recording().bestGoal()->item};
        std::size_t count = 0;
        for (std::size_t next = 0; next < items.size(); ++next) {
            for (const ArcId arc : recording().forest().arcsInto(items[next])) {
                if (graph().rule(arc) != none<RuleId> && ++count > most) {
                    columns.add(stub(type(), "useful", "more useful copies"));
                    return;
                }
                if (graph().rule(arc) != none<RuleId>) {
                    columns.add(nodeOf(arc, none<ArcId>, snapshot));
                }
                std::ranges::copy_if(graph().tails(arc), std::back_inserter(items),
                                     [&](ItemId tail) { return std::ranges::count(items, tail) == 0; });
            }
        }
    }

    void drawGroup(const Group& group, ArcId current, const Snapshot& snapshot, LineColumns& columns) const {
        const std::string key = "copies-" + std::to_string(indexOf(group.first));
        const std::size_t room = groupLines_ - 1 + 4 * usualRows * snapshot.timesOpened(key);
        const auto all = idRange<ArcId>(indexOf(group.first), indexOf(group.first) + group.count);
        const std::size_t kept = group.count <= room ? group.count : room - 2;
        std::set<ArcId> shown(group.useful.begin(),
                              group.useful.begin() +
                                  static_cast<std::ptrdiff_t>(std::min(kept, group.useful.size())));
        for (auto arc = all.begin(); shown.size() < kept; ++arc) {
            shown.insert(*arc);
        }
        columns.keepTogether(words_ ? 0 : std::min(rows_, kept + 1));
        columns.add(fitted({key, {}, Shape::box, {Tone::finished}, {headingOf(group)}}, false));
        for (const ArcId arc : shown) {
            columns.add(nodeOf(arc, current, snapshot), snapshot.isKnown(arc));
        }
        if (kept == group.count) {
            return;
        }
        // The copy of this step has a line of its own, as wide as the last copy's.
        const bool isGuest = current >= group.first && current <= all.back() && !shown.contains(current);
        Node guest = nodeOf(isGuest ? current : all.back(), current, snapshot);
        guest.box.setWidth(std::max(guest.box.width(), nodeOf(all.back(), current, snapshot).box.width()));
        if (snapshot.isUnderWay() || !isPrinted()) {
            columns.add(std::move(guest), isGuest);
        }
        columns.add(stub(type(), key, "+" + counted(group.count - kept, "copy", "copies")));
    }

    std::vector<Group> groups_;
    std::size_t rows_ = usualRows;
    // These limit a folded listing.
    std::optional<StepFrame> words_;
    QSizeF frame_;
    double width_ = std::numeric_limits<double>::infinity(); ///< of a column
    std::size_t lines_ = mostLines;
    std::size_t groupLines_ = mostLines;
    std::size_t pageSize_ = mostLines; ///< in rules
};

} // namespace

View intersectionView() {
    return {"New rules",
            "Every rule that the construction makes, useless or not",
            Place::work,
            {marksOption},
            makeFigure<IntersectionFigure>};
}

} // namespace chartwright
