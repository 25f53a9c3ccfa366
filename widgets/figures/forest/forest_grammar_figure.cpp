// The forest as a grammar whose symbols are indexed by span.
#include "engine/deduction/results/alternatives.h"
#include "widgets/figures/paging.h"
#include "widgets/figures/rule_listing.h"
#include "widgets/figures/step/step_frame.h"
#include "widgets/figures/view.h"

#include <algorithm>
#include <cmath>

namespace chartwright {
namespace {

class ForestGrammarFigure final : public Figure {
public:
    explicit ForestGrammarFigure(Subject subject) : Figure(std::move(subject)) {
        constexpr double usualArea = 200 * LineColumns::rowHeight;
        const double area = room().width * room().height;
        usual_ =
            static_cast<std::size_t>(std::isfinite(area) ? std::clamp(area / usualArea, 60.0, 600.0) : 60);
        collect(usual_);
        QSizeF size;
        const bool isWhole = descend({Rung::natural, Rung::rearranged, Rung::abbreviated},
                                     [&] { return size = sizeOf(rules_.size()); }) &&
                             onPage(room(), size.width()).holds(size);
        if (!isWhole || (hasMore_ && std::isfinite(room().height))) {
            setRung(Rung::folded);
            const auto counts = std::views::iota(std::size_t{1}, rules_.size() + 1);
            const auto fitting = std::ranges::partition_point(counts, [&](std::size_t count) {
                return onPage(room()).less(0, stepHeight).holds(sizeOf(count));
            });
            fitting_ = std::max<std::size_t>(1, static_cast<std::size_t>(fitting - counts.begin()));
        }
    }

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        const std::size_t more = 120 * viewState.timesOpened("rules");
        if (usual_ + more != collected_) {
            collect(usual_ + more);
        }
        const std::size_t count = std::min(rules_.size(), fitting_ ? *fitting_ + more : SIZE_MAX);
        Diagram diagram = list(count, [&](std::size_t index, Node& node) {
            const auto& [head, way] = rules_[index];
            node.look = snapshot.lookOf(head);
            node.look.tone = Tone::plain;
            node.look.accent =
                std::ranges::any_of(way.arcs,
                                    [&](ArcId arc) { return trace().addedAt(arc) == snapshot.step(); })
                    ? Accent::current
                    : Accent::none;
            node.look.best =
                std::ranges::all_of(way.arcs, [&](ArcId arc) { return snapshot.lookOf(arc).best; });
            return std::ranges::all_of(way.arcs, [&](ArcId arc) { return snapshot.isKnown(arc); });
        });
        diagram.isFolded = hasMore_ || count < rules_.size();
        diagram.notice =
            rules_.empty()
                ? "There is no parse, so the forest has no rules."
                : (diagram.isFolded ? "The first " : "") + counted(count, "rule") +
                      ". A symbol with several is ambiguous, and one that is used twice is shared.";
        if (fitting_) {
            addRuleOfStep(snapshot, diagram);
        }
        return diagram;
    }

private:
    static constexpr double stepHeight = LineColumns::rowHeight + spacing::boxGap;

    /// `dress` gives a rule's node its look, and says whether it is shown yet.
    Diagram list(std::size_t count, const std::function<bool(std::size_t, Node&)>& dress) const {
        const std::size_t lines = count + (hasMore_ || count < rules_.size() ? 1 : 0);
        const double height = room().height - (rung() == Rung::folded ? stepHeight : 0);
        if (rung() == Rung::natural) {
            return listIn(std::clamp<std::size_t>((count + 2) / 3, 7, 20), count, lines, dress);
        }
        // On a page the columns are as short as the width allows.
        for (std::size_t rows = (lines + 3) / 4; std::isinf(height) && rows < lines; rows += 1 + lines / 30) {
            if (Diagram diagram = listIn(rows, count, lines, dress); room().holds(diagram.bounds.size())) {
                return diagram;
            }
        }
        return listIn(static_cast<std::size_t>(
                          std::clamp(height / LineColumns::rowHeight, 1.0, static_cast<double>(lines + 1))),
                      count, lines, dress);
    }

    Diagram listIn(std::size_t rows, std::size_t count, std::size_t lines,
                   const std::function<bool(std::size_t, Node&)>& dress) const {
        LineColumns columns(rows);
        for (std::size_t index = 0; index < count; ++index) {
            const auto& [head, way] = rules_[index];
            Node node = lineOf(head, way.children, scoreNote(way.logWeight));
            node.name = "rule" + std::to_string(index);
            const bool isShown = dress(index, node);
            columns.add(std::move(node), isShown);
        }
        if (lines > count) {
            columns.add(stub(type(), "rules", "more rules"));
        }
        return std::move(columns).finish();
    }

    QSizeF sizeOf(std::size_t count) const {
        return list(count, [](std::size_t, Node&) { return false; }).bounds.size();
    }

    Node lineOf(ItemId head, std::span<const ItemId> children, const Phrase& score) const {
        constexpr double boldening = 1.15;
        const Phrase whole = indexedRule(*this, head, children) + score;
        const Phrase line = rung() < Rung::folded
                                ? whole
                                : type().elided(whole, room().width / boldening - spacing::padding.width());
        return {.box = {QPointF(), type().boxFor(line, becomesBold(head))},
                .lines = {line},
                .item = head,
                .hint = line == whole ? "" : whole.text()};
    }

    /// Under the list, which may not have it: the rule that this step adds to the forest, if it adds one.
    void addRuleOfStep(const Snapshot& snapshot, Diagram& diagram) const {
        const QPointF corner(0, diagram.bounds.bottom() + spacing::boxGap);
        diagram.reserve({corner, QSizeF(1, LineColumns::rowHeight)});
        if (!snapshot.isUnderWay() || std::ranges::any_of(diagram.nodes, [](const Node& node) {
                return node.look.accent == Accent::current;
            })) {
            return;
        }
        for (const ArcId arc : trace().arcsAddedIn(snapshot.step())) {
            const ItemId head = graph().head(arc);
            if (run().kindOf(head) == ItemKind::constituent && recording().forest().isUseful(head)) {
                Node node = lineOf(head, childrenOf(arc, snapshot.step()), {});
                node.box.moveTopLeft(corner);
                node.look.accent = Accent::current;
                diagram.add(std::move(node));
                return;
            }
        }
    }

    /// Each partial item gives way to what it was best made of at the step.
    std::vector<ItemId> childrenOf(ArcId arc, StepNo step) const {
        std::vector<ItemId> children;
        for (const ItemId tail : graph().tails(arc)) {
            if (run().kindOf(tail) != ItemKind::partial) {
                children.push_back(tail);
                continue;
            }
            const Tree tree = run().ItemGraph::treeOf(recording().derivationAt(tail, step));
            for (const std::uint32_t child : tree.nodes[0].children) {
                children.push_back(tree.nodes[child].item);
            }
        }
        return children;
    }

    /// From the start symbol down, breadth first. Of a very ambiguous symbol, only the first rules.
    void collect(std::size_t room) {
        collected_ = room;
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
                                       budget(), [this](ItemId item) { return isHelper(item); });
            hasMore_ = hasMore_ || ways.size() > most;
            for (Alternative& way : ways | std::views::take(most)) {
                std::ranges::for_each(way.children, reach);
                rules_.emplace_back(heads[next], std::move(way));
            }
        }
        hasMore_ = hasMore_ || next < heads.size();
    }

    /// How many rules are collected before the stub is clicked, and how many have been asked for last.
    std::size_t usual_ = 0;
    std::size_t collected_ = 0;
    /// How many the room holds, if that is not all.
    std::optional<std::size_t> fitting_;
    std::vector<std::pair<ItemId, Alternative>> rules_;
    bool hasMore_ = false;
};

} // namespace

View forestGrammarView() {
    return {"As a grammar",
            "The forest as a grammar whose symbols are indexed by span",
            Place::result,
            {weightsOption, marksOption},
            [](Subject subject) { return underWords(std::move(subject), makeFigure<ForestGrammarFigure>); }};
}

} // namespace chartwright
