// The agendas, in the order in which they will be taken.
#include "widgets/diagram/layout/page.h"
#include "widgets/figures/labels.h"
#include "widgets/figures/snapshot.h"
#include "widgets/figures/suitability.h"
#include "widgets/figures/view.h"

#include <algorithm>

namespace chartwright {
namespace {

class AgendaFigure final : public Figure {
public:
    using Figure::Figure;

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        Page page(type(), viewState.width);
        const auto arcs = recording().narrator().waitingArcs(snapshot.step());
        if (arcs) {
            drawTraversals(*arcs, snapshot, page);
        }
        drawItems(arcs ? "Finishing agenda" : "Agenda", snapshot, page);
        return std::move(page).finishUnfocused(Structure::table);
    }

private:
    static constexpr std::size_t usualTraversals = 3;
    static constexpr double elidedMargin = 12;

    static void drawHeading(const std::string& title, const std::string& count, Page& page) {
        page.row(page.text(title, Tone::heading), page.text({count, Face::note}));
    }

    /// On screen always the same height, so that the other agenda does not bounce.
    void drawTraversals(const std::vector<ArcId>& arcs, const Snapshot& snapshot, Page& page) const {
        const std::size_t room = usualTraversals + 12 * snapshot.timesOpened("traversals");
        const std::size_t shown = arcs.size() <= room ? arcs.size() : room - 1;
        drawHeading("Exploration agenda", arcs.empty() ? "empty" : groupDigits(arcs.size()), page);
        for (const ArcId arc : std::span(arcs).first(shown)) {
            const Phrase sum = joined(labels_.tailsOf(arc), "  +  ", std::identity());
            const Phrase result = "  ⇒  " + labels_.nameOf(graph().head(arc));
            const double width = page.width() - elidedMargin;
            Node node =
                page.text(type().width(sum + result) <= width ? sum + result : type().elided(sum, width),
                          Tone::waiting);
            node.name = nodeName(arc);
            node.jumpsTo = trace().addedAt(arc);
            node.look.selected = snapshot.lookOf(graph().head(arc)).selected;
            page.flow({node});
        }
        if (shown < arcs.size()) {
            page.flow({stub(type(), "traversals", "+" + counted(arcs.size() - shown, "more traversal"))});
            page.skip(spacing::padding.height()); // A stub is so much flatter than a traversal.
        } else if (shown < usualTraversals && !isPrinted()) {
            page.skip((spacing::boxHeight + Page::lineGap) * static_cast<double>(usualTraversals - shown));
        }
        page.rule(Tone::quiet);
    }

    /// An improved score stands after the one that it replaced.
    void drawItem(ItemId item, const Snapshot& snapshot, Page& page) const {
        const auto history = trace().scoreHistory(item, snapshot.step());
        Phrase score = scoreNote(item, snapshot.step());
        if (history.size() > 1 && !score.empty()) {
            score = scoreNote(history[history.size() - 2].logScore) + Phrase(" ↗", Face::note) + score;
        }
        Node right = page.text(score);
        right.look.accent =
            history.size() > 1 && history.back().step == snapshot.step() ? Accent::current : Accent::none;
        Node left = snapshot.node(item, labels_.distinctNameOf(item));
        left.shape = Shape::box;
        page.row(page.fitted(left, page.width() - right.box.width() - spacing::boxGap), right);
    }

    void drawItems(const std::string& title, const Snapshot& snapshot, Page& page) const {
        auto waiting = filtered(idRange<ItemId>(0, snapshot.knownItems()),
                                [&](ItemId item) { return trace().finishedAt(item) > snapshot.step(); });
        const std::size_t shown = std::min(waiting.size(), 10 + 30 * snapshot.timesOpened("items"));
        recording().narrator().sortAgenda(waiting, snapshot.step(), shown);
        drawHeading(title, waiting.empty() ? "empty" : groupDigits(waiting.size()), page);
        for (const ItemId item : std::span(waiting).first(shown)) {
            drawItem(item, snapshot, page);
        }
        if (shown < waiting.size()) {
            page.flow({stub(type(), "items", "+" + counted(waiting.size() - shown, "more item"))});
            if (const auto rest = std::span(waiting).subspan(shown);
                std::ranges::find(rest, snapshot.focus()) != rest.end()) {
                drawItem(snapshot.focus(), snapshot, page);
            }
        }
    }

    Labels labels_{recording(), options()[marksOption]};
};

} // namespace

View agendaView() {
    return {"Agenda",
            "What waits to be done, in order",
            Place::detail,
            {weightsOption, marksOption, highlightOption},
            makeFigure<AgendaFigure>,
            hasAgenda};
}

} // namespace chartwright
