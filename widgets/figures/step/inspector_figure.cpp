// One item's life so far: its scores, the ways it was derived, and what it was used for.
#include "widgets/diagram/layout/page.h"
#include "widgets/figures/labels.h"
#include "widgets/figures/snapshot.h"
#include "widgets/figures/view.h"

#include <algorithm>

namespace chartwright {
namespace {

class InspectorFigure final : public Figure {
public:
    using Figure::Figure;

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        Page page(type(), viewState.width);
        const ItemId item = viewState.selected != none<ItemId> ? viewState.selected : snapshot.focus();
        if (item == none<ItemId>) {
            page.paragraph("Click an item in any view to inspect it.", Tone::quiet);
            return std::move(page).finish();
        }
        page.flow({itemNode(item, labels_.distinctNameOf(item), snapshot, page)});
        page.row(page.text(snapshot.isKnown(item) ? "discovered" : "will be discovered"),
                 stepLink(trace().discoveredAt(item), page));
        if (const StepNo finished = trace().finishedAt(item); finished != never) {
            page.row(page.text(finished <= snapshot.step() ? "finished" : "will be finished"),
                     stepLink(finished, page));
        }
        if (const auto history = trace().scoreHistory(item, snapshot.step());
            run().isWeighted() && !history.empty()) {
            drawHeading("Scores", history.size(), page);
            for (const ScoreChange& change : history) {
                page.row(page.text(formatScore(change.logScore, run().scoring(), 4)),
                         stepLink(change.step, page));
            }
        }
        drawArcs("Derived from", recording().forest().arcsInto(item), item, snapshot, page);
        drawArcs("Used for", recording().arcsFrom(item), none<ItemId>, snapshot, page);
        return std::move(page).finishUnfocused(Structure::table);
    }

private:
    static constexpr double arcGap = 3;

    static Node stepLink(StepNo step, const Page& page) {
        Node link = page.text({"step " + groupDigits(step), Face::note}, Tone::action);
        link.jumpsTo = step;
        return link;
    }

    static void drawHeading(const std::string& title, std::size_t count, Page& page) {
        page.rule(Tone::quiet);
        page.row(page.text(title, Tone::heading), page.text({groupDigits(count), Face::note}));
    }

    static Node itemNode(ItemId item, const Phrase& name, const Snapshot& snapshot, const Page& page) {
        Node node = page.fitted(snapshot.node(item, name));
        node.name.clear();
        node.look.accent = Accent::none;
        return node;
    }

    /// The arcs into `head`, or if that is none, arcs with various heads.
    void drawArcs(const std::string& title, std::span<const ArcId> all, ItemId head, const Snapshot& snapshot,
                  Page& page) const {
        const auto known = snapshot.knownOf(all);
        const std::string key = head == none<ItemId> ? "uses" : "ways";
        const std::size_t shown = std::min(known.size(), 6 + 30 * snapshot.timesOpened(key));
        drawHeading(title, known.size(), page);
        for (const ArcId arc : known.first(shown)) {
            std::vector<Node> nodes;
            const auto names = head == none<ItemId> ? std::vector<Phrase>() : labels_.tailsOf(arc);
            double logScore = graph().logWeight(arc);
            for (const ItemId tail : graph().tails(arc)) {
                const auto score = trace().scoreAt(tail, snapshot.step());
                logScore += score ? score->logScore : 0;
                if (head != none<ItemId>) {
                    nodes.push_back(itemNode(tail, names[nodes.size()], snapshot, page));
                }
            }
            if (nodes.empty()) {
                nodes.push_back(head == none<ItemId>
                                    ? itemNode(graph().head(arc), labels_.distinctNameOf(graph().head(arc)),
                                               snapshot, page)
                                    : page.text("the source", Tone::quiet));
            }
            if (const Phrase score = scoreNote(logScore); !score.empty()) {
                nodes.push_back(page.text(score));
            }
            nodes.push_back(stepLink(trace().addedAt(arc), page));
            page.flow(std::move(nodes));
            page.skip(arcGap);
        }
        if (shown < known.size()) {
            page.flow({stub(type(), key, "+" + groupDigits(known.size() - shown) + " more")});
        }
    }

    Labels labels_{recording(), options()[marksOption]};
};

} // namespace

View inspectorView() {
    return {"Inspector",
            "The selected item's scores, derivations and uses",
            Place::detail,
            {weightsOption, marksOption},
            makeFigure<InspectorFigure>};
}

} // namespace chartwright
