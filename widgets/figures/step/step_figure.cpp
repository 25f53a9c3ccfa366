// This step: the inference rule with its items filled in, the arithmetic, and what happened in words.
#include "widgets/diagram/layout/page.h"
#include "widgets/figures/labels.h"
#include "widgets/figures/snapshot.h"
#include "widgets/figures/view.h"

namespace chartwright {
namespace {

class StepFigure final : public Figure {
public:
    using Figure::Figure;

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        const Narration narration = labels_.narrate(
            snapshot.step(), std::max(roomFor("premises", snapshot), roomFor("conclusions", snapshot)));
        Page page(type(), viewState.width);
        page.paragraph(narration.inference->name, Tone::heading);
        const auto premises = nodesOf(narration.premises, "premises", snapshot, page);
        const auto conclusions = nodesOf(narration.conclusions, "conclusions", snapshot, page);
        page.flow(premises, Align::centre, spacing::termGap);
        if (!conclusions.empty() && snapshot.step() < recording().end()) {
            page.rule(Tone::plain,
                      std::max(widthOf(premises), widthOf(conclusions)) + spacing::inferenceOverhang);
        }
        page.flow(conclusions, Align::centre, spacing::termGap);
        if (!narration.arithmetic.empty()) {
            page.paragraph(narration.arithmetic, Tone::quiet, Align::centre);
        }
        page.paragraph(narration.sentence);
        return std::move(page).finishUnfocused();
    }

private:
    static std::size_t roomFor(const std::string& key, const Snapshot& snapshot) {
        return 4 + 20 * snapshot.timesOpened(key);
    }

    static double widthOf(const std::vector<Node>& nodes) {
        double width = -spacing::termGap;
        for (const Node& node : nodes) {
            width += node.box.width() + spacing::termGap;
        }
        return width;
    }

    std::vector<Node> nodesOf(const std::vector<Narration::Term>& terms, const std::string& key,
                              const Snapshot& snapshot, const Page& page) const {
        const std::size_t room = roomFor(key, snapshot);
        const std::size_t shown = terms.size() <= room ? terms.size() : room - 1;
        std::vector<Node> nodes;
        for (const Narration::Term& term : std::span(terms).first(shown)) {
            nodes.push_back(term.item == none<ItemId> ? page.text(term.text)
                                                      : page.fitted(snapshot.node(term.item, term.text)));
            nodes.back().name = key + std::to_string(nodes.size());
        }
        if (shown < terms.size()) {
            nodes.push_back(stub(type(), key, "+" + groupDigits(terms.size() - shown) + " more"));
        }
        return nodes;
    }

    Labels labels_{recording(), options()[marksOption]};
};

} // namespace

View stepView() {
    return {"This step",
            "The inference that the parser has just made",
            Place::step,
            {marksOption},
            makeFigure<StepFigure>};
}

} // namespace chartwright
