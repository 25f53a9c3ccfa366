// The work of this run and of a rival on the same input, and the items that only one of them built.
#include "engine/teaching/comparison.h"
#include "widgets/diagram/layout/page.h"
#include "widgets/figures/labels.h"
#include "widgets/figures/teaching/last_measured.h"
#include "widgets/figures/teaching/rival.h"

#include <algorithm>
#include <array>

namespace chartwright {
namespace {

const WholeOption listedOption{"listed", "Items listed",
                               "How many of the items that the other run lacks to list", 6};

class ComparisonFigure final : public Figure {
public:
    explicit ComparisonFigure(Subject subject)
        : Figure(std::move(subject)),
          sides_(lastMeasured<std::array<Side, 2>>(*this, [this] { return compare(); })) {
        descend({Rung::natural, Rung::rearranged, Rung::folded}, [&] { return draw({}).bounds.size(); });
    }

    Diagram draw(const ViewState& viewState) override {
        Diagram diagram = drawTable();
        const std::size_t listed = options()[listedOption];
        if (listed > 0 && (rung() < Rung::folded || isAsked(listedOption))) {
            diagram.structure = Structure::drawing;
            const double width = diagram.bounds.width() - spacing::boxGap;
            Page page(type(), std::max(width, std::min(usualWidth, room().width - 3 * spacing::boxGap)));
            listOwnItems(0, listed, viewState, page);
            listOwnItems(1, listed, viewState, page);
            diagram.include(std::move(page).finish(), {0, diagram.bounds.bottom() + itemGap});
            diagram.reserve(grown(diagram.bounds, spacing::boxGap));
        } else if (listed > 0) {
            diagram.isFolded = true;
            diagram.notice = "The items that only one run has are left out.";
        }
        for (const Side& side : sides_) {
            if (!side.isComplete) {
                diagram.notice = "The run of " + side.row[0] + " was cut short, so its numbers are too low.";
            }
        }
        return diagram;
    }

private:
    static constexpr double usualWidth = 420;
    static constexpr double columnGap = 12;
    static constexpr double itemGap = 8;
    static constexpr double listGap = 2;
    static constexpr double stubRoom = 80;

    /// All that is shown of one run.
    struct Side {
        /// Its title, and then its numbers.
        std::vector<std::string> row;
        bool isComplete = true;
        std::size_t ownCount = 0;
        /// The first of the items that the other run lacks, with their names.
        std::vector<std::pair<ItemId, Phrase>> own;
    };

    std::array<Side, 2> compare() const {
        const std::size_t mostNamed = options()[listedOption] + 400;
        const Comparison comparison(subject().recording, options()[versusOption], budget());
        std::array<Side, 2> sides;
        for (std::size_t which = 0; which < sides.size(); ++which) {
            const Comparison::Side& whole = comparison.sides().at(which);
            Side& side = sides.at(which);
            side = {
                {whole.title}, whole.recording->ending() == Recording::Ending::complete, whole.own.size()};
            for (const std::uint64_t count :
                 {whole.work.items, whole.uselessItems, std::uint64_t{whole.own.size()}, whole.work.steps,
                  whole.work.lookups}) {
                side.row.push_back(groupDigits(count));
            }
            side.row.push_back(whole.recording->forest().empty() ? "no parse" : whole.recording->verdict());
            const Labels labels(*whole.recording, options()[marksOption]);
            for (const ItemId item : std::span(whole.own).first(std::min(whole.own.size(), mostNamed))) {
                side.own.emplace_back(item, labels.nameOf(item));
            }
        }
        return sides;
    }

    /// A row for each run or, in a narrow room, a column.
    std::vector<std::vector<Phrase>> cells() const {
        const std::vector<std::string> measures{"run",   "items",   "useless", "only here",
                                                "steps", "lookups", "result"};
        const bool isTurned =
            rung() >= Rung::rearranged && (rung() < Rung::folded || room().height > 7.5 * spacing::rowHeight);
        const double widest = rung() == Rung::natural ? infinity
                                                      : std::max(60.0, isTurned ? (room().width - 140) / 2
                                                                                : (room().width - 400) / 2);
        std::vector<std::vector<Phrase>> rows(isTurned ? measures.size() : 3);
        for (std::size_t run = 0; run < 3; ++run) {
            for (std::size_t measure = 0; measure < measures.size(); ++measure) {
                const Phrase text = run == 0 ? measures[measure] : sides_.at(run - 1).row[measure];
                rows[isTurned ? measure : run].push_back(type().elided(text, widest));
            }
        }
        return rows;
    }

    Diagram drawTable() const {
        const auto rows = cells();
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
        const Side& side = sides_.at(which);
        const std::string key = "own" + std::to_string(which);
        const std::size_t opened = viewState.timesOpened(key);
        std::vector<Node> nodes{page.text({"only in " + side.row[0] + ":", Face::note})};
        double width = nodes.front().box.width();
        for (const auto& [item, name] :
             std::span(side.own).first(std::min(side.own.size(), listed + 20 * opened))) {
            Node node = page.fitted({.shape = Shape::box,
                                     .look = {.tone = Tone::finished,
                                              .selected = which == 0 && item == viewState.selected,
                                              .marked = true},
                                     .lines = {name},
                                     .item = which == 0 ? item : none<ItemId>});
            width += node.box.width() + itemGap;
            if (opened == 0 && nodes.size() > 1 && width > page.width() - stubRoom) {
                break;
            }
            nodes.push_back(std::move(node));
        }
        if (const std::size_t rest = side.ownCount + 1 - nodes.size(); rest > 0) {
            const std::string more = "+" + groupDigits(rest) + " more";
            nodes.push_back(nodes.size() <= side.own.size() ? stub(type(), key, more)
                                                            : page.text({more, Face::note}));
        }
        if (!side.own.empty()) {
            page.flow(std::move(nodes), Align::left, itemGap);
            page.skip(listGap);
        }
    }

    std::array<Side, 2> sides_;
};

} // namespace

View comparisonView() {
    return {"Comparison",
            "The work of two algorithms on this input, and the items that only one of them built",
            Place::result,
            {versusOption, listedOption, marksOption},
            makeFigure<ComparisonFigure>};
}

} // namespace chartwright
