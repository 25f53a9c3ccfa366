// The overview: one picture of a run of any size.
#include "widgets/figures/chart/span_map.h"
#include "widgets/figures/suitability.h"
#include "widgets/figures/view.h"

namespace chartwright {
namespace {

const ChoiceOption<Shading> shadeOption{
    "shade",
    "Shade by",
    "What darkens a cell: its items, the steps spent on them, or at the end its likeliest constituent",
    {{"items", Shading::items}, {"work", Shading::work}, {"posterior", Shading::posterior}}};

class OverviewFigure final : public Figure {
public:
    explicit OverviewFigure(Subject subject) : Figure(std::move(subject)) {
        requireSpans();
        map_.emplace(*this, SpanMap::Form::pyramid, options()[shadeOption]);
    }

    Diagram draw(const ViewState& viewState) override { return map_->draw(Snapshot(*this, viewState)); }

private:
    std::optional<SpanMap> map_;
};

/// No other view can show so many items. Over a word or two there is no triangle to speak of.
bool needsOverview(const Recording& recording) {
    constexpr std::size_t manyItems = 1000;
    return recording.graph().itemCount() > manyItems && recording.run().lattice().vertexCount() > 4;
}

} // namespace

View overviewView() {
    return {"Overview",
            "All spans over the words, each shaded by what the parser has found there",
            Place::work,
            {shadeOption, weightsOption, marksOption},
            makeFigure<OverviewFigure>,
            hasPositions,
            needsOverview};
}

} // namespace chartwright
