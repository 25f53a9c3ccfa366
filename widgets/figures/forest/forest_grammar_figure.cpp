// The forest as a grammar whose symbols are indexed by span.
#include "engine/deduction/results/alternatives.h"
#include "widgets/figures/rule_listing.h"
#include "widgets/figures/snapshot.h"
#include "widgets/figures/view.h"

#include <algorithm>

namespace chartwright {
namespace {

class ForestGrammarFigure final : public Figure {
public:
    using Figure::Figure;

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        if (const std::size_t room = 60 + 120 * viewState.timesOpened("rules"); room != room_) {
            collect(room);
        }
        LineColumns columns(std::clamp<std::size_t>((rules_.size() + 2) / 3, 7, 20));
        for (std::size_t index = 0; index < rules_.size(); ++index) {
            const auto& [head, way] = rules_[index];
            const Phrase line = indexedRule(run(), head, way.children) + scoreNote(way.logWeight);
            Node node = snapshot.node(head, line, {QPointF(), boxFor(head, line)});
            node.name = "rule" + std::to_string(index);
            node.shape = Shape::text;
            node.look.tone = Tone::plain;
            node.look.accent =
                std::ranges::any_of(way.arcs,
                                    [&](ArcId arc) { return trace().addedAt(arc) == snapshot.step(); })
                    ? Accent::current
                    : Accent::none;
            node.look.best =
                std::ranges::all_of(way.arcs, [&](ArcId arc) { return snapshot.lookOf(arc).best; });
            columns.add(std::move(node),
                        std::ranges::all_of(way.arcs, [&](ArcId arc) { return snapshot.isKnown(arc); }));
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
                                       budget());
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

} // namespace

View forestGrammarView() {
    return {"As a grammar",
            "The forest as a grammar whose symbols are indexed by span",
            Place::result,
            {weightsOption},
            makeFigure<ForestGrammarFigure>};
}

} // namespace chartwright
