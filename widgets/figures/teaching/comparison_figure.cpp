// The work of this run and of a rival on the same input, and the items that only one of them built.
#include "engine/teaching/comparison.h"
#include "widgets/diagram/layout/page.h"
#include "widgets/figures/teaching/rival.h"

namespace chartwright {
namespace {

const WholeOption listedOption{"listed", "Items listed",
                               "How many of the items that the other run lacks to list", 6};

class ComparisonFigure final : public Figure {
public:
    explicit ComparisonFigure(Subject subject)
        : Figure(subject), comparison_(std::move(subject.recording), options()[versusOption], budget()) {}

    Diagram draw(const ViewState& viewState) override {
        Diagram diagram = drawTable();
        const std::size_t listed = options()[listedOption];
        if (listed > 0) {
            diagram.structure = Structure::drawing;
            Page page(type(), diagram.bounds.width() - spacing::boxGap);
            listOwnItems(0, listed, viewState, page);
            listOwnItems(1, listed, viewState, page);
            diagram.include(std::move(page).finish(), {0, diagram.bounds.bottom() + itemGap});
            diagram.reserve(grown(diagram.bounds, spacing::boxGap));
        }
        for (const Side& side : comparison_.sides()) {
            if (side.recording->ending() != Recording::Ending::complete) {
                diagram.notice = "The run of " + side.title + " was cut short, so its numbers are too low.";
            }
        }
        return diagram;
    }

private:
    static constexpr double columnGap = 12;
    static constexpr double itemGap = 8;
    static constexpr double listGap = 2;
    static constexpr double stubRoom = 80;

    using Side = Comparison::Side;

    static std::vector<std::string> rowOf(const Side& side) {
        std::vector<std::string> row{side.title};
        for (const std::uint64_t count : {side.work.items, side.uselessItems, std::uint64_t{side.own.size()},
                                          side.work.steps, side.work.lookups}) {
            row.push_back(groupDigits(count));
        }
        row.push_back(side.recording->forest().empty() ? "no parse" : side.recording->verdict());
        return row;
    }

    Diagram drawTable() const {
        const std::array<std::vector<std::string>, 3> rows{
            std::vector<std::string>{"run", "items", "useless", "only here", "steps", "lookups", "result"},
            rowOf(comparison_.sides()[0]), rowOf(comparison_.sides()[1])};
        Diagram diagram(Structure::table);
        double left = 0;
        for (std::size_t column = 0; column < rows[0].size(); ++column) {
            double width = largestOf(rows, 0, [&](const auto& row) {
                return type().boxFor(row[column], &row == rows.data()).width();
            });
            for (std::size_t row = 0; row < rows.size(); ++row) {
                const double top =
                    spacing::rowHeight * static_cast<double>(row) + (row > 0 ? spacing::boxGap : 0);
                diagram.addAt(row, column,
                              {.box = {left, top, width, spacing::boxHeight},
                               .look = {row == 0 ? Tone::heading : Tone::plain},
                               .lines = {rows.at(row)[column]},
                               .align = column == 0 ? Align::left : Align::right});
            }
            left += width + columnGap;
        }
        diagram.add(
            Link{straight({0, spacing::rowHeight + 1}, {diagram.bounds.right(), spacing::rowHeight + 1})});
        return diagram;
    }

    /// As many as fit in the first line, unless the stub has been opened.
    void listOwnItems(std::size_t which, std::size_t listed, const ViewState& viewState, Page& page) const {
        const Side& side = comparison_.sides().at(which);
        const std::string key = "own" + std::to_string(which);
        const std::size_t opened = viewState.timesOpened(key);
        std::vector<Node> nodes{page.text({"only in " + side.title + ":", Face::note})};
        double width = nodes.front().box.width();
        for (const ItemId item : std::span(side.own).first(std::min(side.own.size(), listed + 20 * opened))) {
            Node node = page.fitted({.shape = Shape::box,
                                     .look = {.tone = Tone::finished,
                                              .selected = which == 0 && item == viewState.selected,
                                              .marked = true},
                                     .lines = {side.recording->run().nameOf(item)},
                                     .item = which == 0 ? item : none<ItemId>});
            width += node.box.width() + itemGap;
            if (opened == 0 && nodes.size() > 1 && width > page.width() - stubRoom) {
                break;
            }
            nodes.push_back(std::move(node));
        }
        if (const std::size_t rest = side.own.size() + 1 - nodes.size(); rest > 0) {
            nodes.push_back(stub(type(), key, "+" + groupDigits(rest) + " more"));
        }
        if (!side.own.empty()) {
            page.flow(std::move(nodes), Align::left, itemGap);
            page.skip(listGap);
        }
    }

    Comparison comparison_;
};

} // namespace

View comparisonView() {
    return {"Comparison",
            "The work of two algorithms on this input, and the items that only one of them built",
            Place::result,
            {versusOption, listedOption},
            makeFigure<ComparisonFigure>};
}

} // namespace chartwright
