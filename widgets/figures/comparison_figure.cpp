// The work of this run and of a rival on the same input, and the items that only one of them built.
#include "engine/teaching/comparison.h"
#include "widgets/figures/view.h"

namespace chartwright {
namespace {

class ComparisonFigure final : public Figure {
public:
    explicit ComparisonFigure(const Subject& subject)
        : Figure(subject), comparison_(subject.recording, options().text("against"), watch()) {}

    Diagram draw(const Moment& moment) override {
        const auto& sides = comparison_.sides();
        rows_ = {{cell(""), cell(sides[0].title, Tone::heading), cell(sides[1].title, Tone::heading)}};
        addCounts("items", [](const Side& side) { return side.work.items; });
        addCounts("useless items", [](const Side& side) { return side.uselessItems; });
        addCounts("steps", [](const Side& side) { return side.work.steps; });
        addCounts("lookups", [](const Side& side) { return side.work.lookups; });
        rows_.push_back(
            {cell("result"), cell(sides[0].recording->verdict()), cell(sides[1].recording->verdict())});
        const std::size_t firstOwn = rows_.size();
        addCounts("items that the other lacks", [](const Side& side) { return side.own.size(); });
        addOwnItems(moment);
        Diagram diagram = layOut({1, firstOwn});
        for (const Side& side : sides) {
            if (side.recording->ending() != Recording::Ending::complete) {
                diagram.notice = "The run of " + side.title + " was cut short, so its numbers are too low.";
            }
        }
        return diagram;
    }

private:
    using Side = Comparison::Side;

    static constexpr double rowHeight = 24;
    static constexpr double columnGap = 22;

    Node cell(const Phrase& text, Tone tone = Tone::plain) const {
        const Look look{tone};
        const Phrase line = type().elided(text, 320);
        return {.box = {QPointF(), type().boxFor(line, look.isBold())}, .look = look, .lines = {line}};
    }

    template <class Count>
    void addCounts(const std::string& title, Count count) {
        const auto number = [&](const Side& side) { return cell(groupDigits(std::to_string(count(side)))); };
        rows_.push_back({cell(title), number(comparison_.sides()[0]), number(comparison_.sides()[1])});
    }

    void addOwnItems(const Moment& moment) {
        const std::size_t room = options().whole("listed") + 20 * moment.timesOpened("own");
        const std::size_t first = rows_.size();
        for (std::size_t column = 1; column <= 2 && room > 0; ++column) {
            const Side& side = comparison_.sides().at(column - 1);
            for (std::size_t place = 0; place < std::min(side.own.size(), room + 1); ++place) {
                const ItemId item = side.own[place];
                Node node = cell(side.recording->run().nameOf(item));
                node.shape = Shape::box;
                node.item = column == 1 ? item : none<ItemId>;
                node.look = {.tone = Tone::finished,
                             .selected = column == 1 && item == moment.selected,
                             .marked = true};
                if (place == room && side.own.size() > room + 1) {
                    node = stub(type(), "own",
                                "+" + groupDigits(std::to_string(side.own.size() - room)) + " more");
                    node.name += std::to_string(column);
                }
                rows_.resize(std::max(rows_.size(), first + place + 1));
                rows_[first + place].at(column) = std::move(node);
            }
        }
    }

    Diagram layOut(std::initializer_list<std::size_t> ruledRows) {
        std::array<double, 3> rights{};
        for (std::size_t column = 0; column < rights.size(); ++column) {
            const double left = column == 0 ? 0 : rights.at(column - 1) + columnGap;
            for (const auto& row : rows_) {
                rights.at(column) = std::max(rights.at(column), left + row.at(column).box.width());
            }
        }
        Diagram diagram;
        diagram.structure = Structure::table;
        double y = 0;
        for (std::size_t row = 0; row < rows_.size(); ++row) {
            if (std::ranges::count(ruledRows, row) > 0) {
                diagram.add(
                    Link{straight({0, y + 1}, {rights[2], y + 1}), {row == 1 ? Tone::plain : Tone::quiet}});
                y += 4;
            }
            for (std::size_t column = 0; column < rights.size(); ++column) {
                Node& node = rows_[row].at(column);
                node.box.moveTo(column == 0 ? 0 : rights.at(column) - node.box.width(), y);
                node.align = column == 0 ? Align::left : Align::right;
                node.row = static_cast<int>(row);
                node.column = static_cast<int>(column);
                if (!node.lines.empty() && !node.lines.front().empty()) {
                    diagram.add(std::move(node));
                }
            }
            y += rowHeight + (row >= std::ranges::max(ruledRows) ? 3 : -1);
        }
        diagram.reserve({0, 0, rights[2] + 6, y});
        return diagram;
    }

    Comparison comparison_;
    std::vector<std::array<Node, 3>> rows_;
};

} // namespace

OptionSpec againstOption() {
    return {"against", "Against",
            "What to compare with: an algorithm, options or both, such as 'earley lookahead=on' or "
            "'strategy=top-down'",
            OptionType::text};
}

View comparisonView() {
    return {"comparison",
            "Comparison",
            "The work of two algorithms on this input, and the items that only one of them built",
            Place::result,
            {againstOption(),
             {"listed", "Items listed", "How many of the items that the other run lacks to list",
              OptionType::whole, "2"}},
            makeFigure<ComparisonFigure>};
}

} // namespace chartwright
