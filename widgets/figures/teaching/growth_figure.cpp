// Work against the length of the input, on logarithmic axes, where n^k is a straight line of slope k.
#include "engine/core/text/unicode.h"
#include "engine/teaching/growth.h"
#include "engine/teaching/setting.h"
#include "widgets/figures/teaching/last_measured.h"
#include "widgets/figures/teaching/rival.h"

#include <algorithm>
#include <cmath>

namespace chartwright {
namespace {

const ChoiceOption<std::uint64_t Work::*> measureOption{
    "measure",
    "Work",
    "What to count as work",
    {{"lookups", &Work::lookups}, {"steps", &Work::steps}, {"items", &Work::items}}};
const TextOption repeatOption{
    "repeat", "Words to repeat",
    "Lengthen the input by these words, again and again; without them each word may be any word"};
const WholeOption longestOption{"longest", "Most words", "The length at which the plot of growth ends", 64};

class GrowthFigure final : public Figure {
public:
    explicit GrowthFigure(Subject subject) : Figure(std::move(subject)) {
        requireSpans();

        series_ = lastMeasured<std::vector<Series>>(*this, [this] { return measure(); });
        for (const Series& series : series_) {
            for (const QPointF point : series.points) {
                least_ = {std::min(least_.x(), point.x()), std::min(least_.y(), point.y())};
                most_ = {std::max(most_.x(), point.x()), std::max(most_.y(), point.y())};
            }
        }
        if (most_.x() <= least_.x()) {
            throw Error("there is too little to plot: these inputs take no " + options().text(measureOption) +
                        ", or more than " + counted(InputSeries().mostSteps, "step") +
                        "; name other words to repeat");
        }
        least_.setY(std::floor(least_.y()));
        most_.setY(std::max(std::ceil(most_.y()), least_.y() + 1));
        // The plot gives up what the whole is too large by. Its fan shrinks with it, so that may take a few
        // rounds.
        for (int round = 0; round < 4; ++round) {
            const QSizeF size = draw({}).bounds.size();
            const QSizeF excess(size.width() + 1 - room().width, size.height() + 1 - room().height);
            plot_ = (plot_ - excess.expandedTo({0, 0})).expandedTo(leastPlot);
        }
    }

    Diagram draw(const ViewState& /*viewState*/) override {
        Diagram diagram;
        drawAxes(diagram);
        drawSlopes(diagram);
        for (std::size_t index = 0; index < series_.size(); ++index) {
            drawSeries(index, diagram);
        }
        diagram.focus = {};
        diagram.notice = options().has(repeatOption)
                             ? "The input, with “" + options()[repeatOption] + "” added again and again."
                             : "Each word of these inputs may be any word: the worst case.";
        return diagram;
    }

private:
    struct Series {
        std::string title;
        /// Decimal logarithms.
        std::vector<QPointF> points;
    };

    static constexpr QSizeF leastPlot{90, 60};

    std::string titleOf(const Setting& setting, const Setting& other) const {
        return chartwright::titleOf(setting, other, run().grammar());
    }

    std::vector<Series> measure() const {
        InputSeries inputs{.longest = std::clamp<std::size_t>(options()[longestOption], 4, 4096)};
        if (const auto repeated = splitAtSpaces(options()[repeatOption]); !repeated.empty()) {
            inputs.start =
                recording().input().lattice ? inputs.start : splitAtSpaces(recording().input().text);
            inputs.repeated = repeated;
        }
        const Setting own = settingOf(recording());
        const Setting rival = rivalOf(recording(), options()[versusOption]);
        return {seriesOf(titleOf(own, rival), recording().parser(), inputs),
                seriesOf(titleOf(rival, own), *parserFor(rival, run().sharedGrammar()), inputs)};
    }

    Series seriesOf(std::string title, const Parser& parser, const InputSeries& inputs) const {
        const auto measured = measureGrowth(parser, inputs, budget());
        if (const auto exponent = exponentOf(measured, measure_)) {
            title += ": slope " + QString::number(*exponent, 'f', 1).toStdString();
        }
        Series series{std::move(title)};
        for (const GrowthPoint& each : measured) {
            if (each.work.*measure_ > 0) {
                series.points.emplace_back(std::log10(each.length), std::log10(each.work.*measure_));
            }
        }
        return series;
    }

    QPointF placeOf(QPointF point) const {
        return {plot_.width() * (point.x() - least_.x()) / (most_.x() - least_.x()),
                plot_.height() * (most_.y() - point.y()) / (most_.y() - least_.y())};
    }

    /// `anchor` says which point of the label's box lies `at`: from (0, 0), the top left, to (1, 1).
    void label(const Phrase& text, QPointF at, QPointF anchor, Diagram& diagram) const {
        const QSizeF size = flatBoxFor(type(), text);
        diagram.add(Node{.box = {at - QPointF(anchor.x() * size.width(), anchor.y() * size.height()), size},
                         .lines = {text}});
    }

    void drawAxes(Diagram& diagram) const {
        constexpr double labelGap = 2;
        constexpr double tickLength = 4;
        constexpr double numberDrop = 9;
        constexpr double narrowestNumber = 30;
        constexpr double titleDrop = 27;
        constexpr double titleRise = 11;
        const int decades = static_cast<int>(most_.y() - least_.y());
        for (int decade = 0; decade <= decades; ++decade) {
            const double y = plot_.height() * (decades - decade) / decades;
            diagram.add(
                Link{straight({0, y}, {plot_.width(), y}), {decade == 0 ? Tone::plain : Tone::quiet}});
            const std::string zeros(static_cast<std::size_t>(least_.y() + decade), '0');
            if (decade % static_cast<int>(std::ceil(Typesetter::lineHeight * decades / plot_.height())) ==
                0) {
                label({groupDigits("1" + zeros), Face::note}, {-labelGap, y}, {1, 0.5}, diagram);
            }
        }
        const double doubling = plot_.width() * std::log10(2) / (most_.x() - least_.x());
        for (std::size_t length = 1; std::log10(length) <= most_.x() + 1e-9;
             length *= doubling < narrowestNumber ? 4 : 2) {
            if (const double x = placeOf({std::log10(length), 0}).x(); x > -spacing::hairline) {
                diagram.add(Link{straight({x, plot_.height()}, {x, plot_.height() + tickLength})});
                label({std::to_string(length), Face::note}, {x, plot_.height() + numberDrop}, {0.5, 0},
                      diagram);
            }
        }
        diagram.add(Link{straight({0, 0}, {0, plot_.height()})});
        label("words", {plot_.width() / 2, plot_.height() + titleDrop}, {0.5, 0}, diagram);
        label(options().text(measureOption), {-labelGap, -titleRise}, {1, 1}, diagram);
    }

    /// A fan of slopes to hold the lines against, beside the plot.
    void drawSlopes(Diagram& diagram) const {
        constexpr double rise = 18;
        const double widestFan = 0.47 * plot_.width();
        constexpr double fanGap = 18;

        const QPointF unit = placeOf({1, 1}) - placeOf({0, 0});
        const double reach = std::min(rise * unit.x() / -unit.y(), widestFan);
        const QPointF foot(plot_.width() + fanGap, plot_.height());
        constexpr std::array powers{"n", "n²", "n³", "n⁴"};
        // Where the lines lie close, only some are named.
        const double apart = reach * -unit.y() / unit.x() + spacing::hairline;
        const auto stride = static_cast<std::size_t>(std::clamp(std::ceil(rise / apart), 1.0, 4.0));
        for (std::size_t power = 1; power <= powers.size(); ++power) {
            const QPointF tip =
                foot + QPointF(reach, reach * static_cast<double>(power) * unit.y() / unit.x());
            diagram.add(Link{straight(foot, tip), {Tone::waiting}});
            if (power % stride == 0) {
                label(powers.at(power - 1), tip + QPointF(1, 0), {0, 0.5}, diagram);
            }
        }
    }

    void drawSeries(std::size_t index, Diagram& diagram) const {
        constexpr QSizeF dotSize{7, 7};
        constexpr QPointF firstKey{14, -40};
        constexpr double keyRowHeight = 20;
        constexpr double keyLength = 36;
        constexpr double keyIndent = 150; // at most, with the numbers of the axis
        const Series& series = series_[index];
        const Look look =
            index == 0 ? Look{Tone::plain, Accent::premise} : Look{Tone::waiting, Accent::current};
        const auto line = [&](const std::vector<QPointF>& points) {
            diagram.add(Link{rounded(points, 0.0), look});
        };
        const auto dot = [&](QPointF at) {
            diagram.add(Node{.box = centredAt(at, dotSize), .shape = Shape::dot, .look = look});
        };
        std::vector<QPointF> places;
        for (const QPointF point : series.points) {
            dot(places.emplace_back(placeOf(point)));
        }
        if (places.size() > 1) {
            line(places);
        }
        const QPointF key = firstKey + QPointF(0, keyRowHeight * static_cast<double>(index));
        line({key, key + QPointF(keyLength, 0)});
        dot(key + QPointF(keyLength / 2, 0));
        label(type().elided(series.title, std::max(room().width - keyIndent, leastPlot.width())),
              key + QPointF(keyLength + spacing::boxGap, 0), {0, 0.5}, diagram);
    }

    std::uint64_t Work::* measure_ = options()[measureOption];
    std::vector<Series> series_;
    QSizeF plot_{320, 220};
    QPointF least_{1e9, 1e9};
    QPointF most_{-1e9, -1e9};
};

} // namespace

View growthView() {
    return {"Growth",
            "The work of two algorithms against the length of the input, on logarithmic axes",
            Place::result,
            {versusOption, measureOption, repeatOption, longestOption},
            makeFigure<GrowthFigure>};
}

} // namespace chartwright
