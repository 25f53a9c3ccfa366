// Work against the length of the input, on logarithmic axes, where n^k is a straight line of slope k.
#include "engine/core/text/unicode.h"
#include "engine/teaching/growth.h"
#include "engine/teaching/setting.h"
#include "widgets/figures/teaching/rival.h"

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

        InputSeries inputs{.longest = std::clamp<std::size_t>(options()[longestOption], 4, 4096)};
        if (const auto repeated = splitAtSpaces(options()[repeatOption]); !repeated.empty()) {
            inputs.start =
                recording().input().lattice ? inputs.start : splitAtSpaces(recording().input().text);
            inputs.repeated = repeated;
        }
        const Setting own = settingOf(recording());
        const Setting rival = rivalOf(recording(), options()[versusOption]);
        addSeries(titleOf(own, rival), recording().parser(), inputs);
        addSeries(titleOf(rival, own), *parserFor(rival, run().sharedGrammar()), inputs);
        if (most_.x() <= least_.x()) {
            throw Error("there is too little to plot: these inputs take no " + options().text(measureOption) +
                        ", or more than " + counted(inputs.mostSteps, "step") +
                        "; name other words to repeat");
        }
        least_.setY(std::floor(least_.y()));
        most_.setY(std::max(std::ceil(most_.y()), least_.y() + 1));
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

    static constexpr QSizeF plot{320, 220};

    std::string titleOf(const Setting& setting, const Setting& other) const {
        return chartwright::titleOf(setting, other, run().grammar());
    }

    void addSeries(std::string title, const Parser& parser, const InputSeries& inputs) {
        const auto measured = measureGrowth(parser, inputs, budget());
        if (const auto exponent = exponentOf(measured, measure_)) {
            title += ": slope " + QString::number(*exponent, 'f', 1).toStdString();
        }
        series_.push_back({std::move(title)});
        for (const GrowthPoint& each : measured) {
            if (each.work.*measure_ > 0) {
                const QPointF point(std::log10(each.length), std::log10(each.work.*measure_));
                series_.back().points.push_back(point);
                least_ = {std::min(least_.x(), point.x()), std::min(least_.y(), point.y())};
                most_ = {std::max(most_.x(), point.x()), std::max(most_.y(), point.y())};
            }
        }
    }

    QPointF placeOf(QPointF point) const {
        return {plot.width() * (point.x() - least_.x()) / (most_.x() - least_.x()),
                plot.height() * (most_.y() - point.y()) / (most_.y() - least_.y())};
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
        constexpr double titleDrop = 27;
        constexpr double titleRise = 11;
        const int decades = static_cast<int>(most_.y() - least_.y());
        for (int decade = 0; decade <= decades; ++decade) {
            const double y = plot.height() * (decades - decade) / decades;
            diagram.add(Link{straight({0, y}, {plot.width(), y}), {decade == 0 ? Tone::plain : Tone::quiet}});
            const std::string zeros(static_cast<std::size_t>(least_.y() + decade), '0');
            label({groupDigits("1" + zeros), Face::note}, {-labelGap, y}, {1, 0.5}, diagram);
        }
        for (std::size_t length = 1; std::log10(length) <= most_.x() + 1e-9; length *= 2) {
            if (const double x = placeOf({std::log10(length), 0}).x(); x > -spacing::hairline) {
                diagram.add(Link{straight({x, plot.height()}, {x, plot.height() + tickLength})});
                label({std::to_string(length), Face::note}, {x, plot.height() + numberDrop}, {0.5, 0},
                      diagram);
            }
        }
        diagram.add(Link{straight({0, 0}, {0, plot.height()})});
        label("words", {plot.width() / 2, plot.height() + titleDrop}, {0.5, 0}, diagram);
        label(options().text(measureOption), {-labelGap, -titleRise}, {1, 1}, diagram);
    }

    /// A fan of slopes to hold the lines against, beside the plot.
    void drawSlopes(Diagram& diagram) const {
        constexpr double rise = 18;
        constexpr double widestFan = 150;
        constexpr double fanGap = 18;
        constexpr double labelHeight = 14;
        const QPointF unit = placeOf({1, 1}) - placeOf({0, 0});
        const double reach = std::min(rise * unit.x() / -unit.y(), widestFan);
        const QPointF foot(plot.width() + fanGap, plot.height());
        constexpr std::array powers{"n", "n²", "n³", "n⁴"};
        for (std::size_t power = 1; power <= powers.size(); ++power) {
            const QPointF tip =
                foot + QPointF(reach, reach * static_cast<double>(power) * unit.y() / unit.x());
            diagram.add(Link{straight(foot, tip), {Tone::waiting}});
            if (reach * -unit.y() / unit.x() > labelHeight || power % 2 == 0) {
                label(powers.at(power - 1), tip + QPointF(1, 0), {0, 0.5}, diagram);
            }
        }
    }

    void drawSeries(std::size_t index, Diagram& diagram) const {
        constexpr QSizeF dotSize{7, 7};
        constexpr QPointF firstKey{14, -40};
        constexpr double keyRowHeight = 20;
        constexpr double keyLength = 36;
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
        label(series.title, key + QPointF(keyLength + spacing::boxGap, 0), {0, 0.5}, diagram);
    }

    std::uint64_t Work::* measure_ = options()[measureOption];
    std::vector<Series> series_;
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
