// The three automata of Fig. 3 in Groschwitz, Koller and Johnson 2016, as far as the run has found their
// rules.
#include "engine/parsers/irtg/intersection/findings.h"
#include "widgets/figures/irtg/value_picture.h"
#include "widgets/figures/paging.h"
#include "widgets/figures/view.h"

#include <numeric>

namespace chartwright {
namespace {

class AutomataFigure final : public Figure {
public:
    explicit AutomataFigure(Subject subject)
        : Figure(std::move(subject)), run_(runAs<IrtgRun>()),
          frame_(frameIn(room().width < narrowestRow ? onPage(room()) : room(), {2400, 1100})),
          isUpright_(frame_.width() < narrowestRow && frame_.height() > 0.8 * frame_.width()) {
        // A tree or a graph would take the room of the rules.
        if (room().isLimited() && readsStrings(run_)) {
            inputs_.emplace(*this, room());
            const double left = inputs_->size.width() + spacing::columnGap;
            const bool isBeside = left + lookupCounter(*this, 0, {}).box.width() <= frame_.width();
            counterCorner_ = isBeside ? QPointF(left, 0) : QPointF(0, inputs_->size.height());
            top_ = inputs_->size.height() + (isBeside ? spacing::boxGap : spacing::headingHeight);
        }
    }

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        const std::size_t input = run_.passAt(snapshot.step());
        if (!columns_.contains(input)) {
            columns_[input] = columnsOf(input);
        }
        Diagram diagram(Structure::table);
        QPointF corner(0, top_);
        for (std::size_t index = 0; index < 3; ++index) {
            const QRectF area = drawColumn(input, index, corner, snapshot, diagram);
            corner = isUpright_ ? area.bottomLeft() : area.topRight() + QPointF(spacing::columnGap, 0);
        }
        diagram.add(lookupCounter(*this, snapshot.step(), counterCorner_));
        if (inputs_) {
            const QRectF focus = diagram.focus;
            diagram.include(inputs_->passes[input].lit(snapshot), {}, "input" + std::to_string(input) + "-");
            diagram.focus = focus;
        }
        if (columns_[input][0].showsUnasked) {
            diagram.notice =
                "The decomposition automaton is lazy: the parser has not asked for the pale rules.";
        } else if (run_.log().rules.size() == IrtgLog::maxRules) {
            diagram.notice = "Of the decomposition automaton, only the first " +
                             counted(IrtgLog::maxRules, "rule") + " are kept.";
        } else if (diagram.isFolded && snapshot.isUnderWay()) {
            diagram.notice = "These are the newest rules.";
        }
        return diagram;
    }

private:
    static constexpr std::size_t mostRows = 40;
    static constexpr std::size_t usualFoldedRows = 15;
    static constexpr double narrowestRow = 640; ///< of three columns
    static constexpr double widestColumn = 760;
    static constexpr double unmeasuredRoom = 40; ///< for older rules, which may be longer
    static constexpr double firstRowDrop = spacing::headingHeight + spacing::boxGap;

    struct Column {
        std::string title;
        FoundRules atEnd;
        /// If so, each rule has its place from the start.
        bool isWhole = false;
        bool showsUnasked = false;
        /// Of one strip. A whole column goes on in further strips.
        double width = 0;
        std::size_t rows = 0;

        std::size_t strips() const {
            return isWhole ? std::max<std::size_t>((atEnd.rules.size() + rows - 1) / rows, 1) : 1;
        }
        double allWidth() const { return width * static_cast<double>(strips()); }
    };

    FoundRules rulesOf(std::size_t column, std::size_t input, StepNo step, std::size_t most) const {
        if (column == 0) {
            return decompositionRules(run_, input, step, most);
        }
        return (column == 1 ? inverseRules : chartRules)(run_, recording().forest(), input, step, most);
    }

    /// Of the inverse homomorphism or the chart, from the root down.
    FoundRules rulesOfBest(std::size_t column, std::size_t most) {
        if (best_.nodes.empty()) {
            best_ = run_.derivationTree(*recording().derivation(0, budget()));
        }
        const auto stateOf = [&](std::uint32_t node) -> Phrase {
            const ItemId item = best_.nodes[node].item;
            return column == 1 ? IrtgRun::describe(run_.passOf(item), run_.partOf(item)) : run_.nameOf(item);
        };
        FoundRules found{.hasOlder = best_.nodes.size() > most};
        for (std::uint32_t node = 0; node < std::min(most, best_.nodes.size()); ++node) {
            const Tree::Node& own = best_.nodes[node];
            found.rules.push_back(
                {describeRule(stateOf(node), own.label, vectorOf(own.children, stateOf)), 0, own.item});
        }
        return found;
    }

    Column columnOf(std::size_t input, std::size_t index, std::size_t rows, bool isFolded) const {
        const std::string name =
            run_.log().passes.size() > 1 ? " of " + run_.log().passes[input].interpretation->name : "";
        Column column{
            std::array<std::string, 3>{"Decomposition" + name, "Inverse homomorphism", "Chart"}.at(index)};
        auto whole =
            index == 0 && !isFolded ? wholeDecomposition(run_, input, mostRows, budget()) : std::nullopt;
        column.showsUnasked = whole.has_value();
        column.atEnd = whole ? FoundRules{std::move(*whole)} : rulesOf(index, input, never, mostRows);
        column.isWhole = !column.atEnd.hasOlder && (!isFolded || column.atEnd.rules.size() <= rows);
        column.rows = column.isWhole || !std::isinf(room().height) ? rows : std::min(rows, usualFoldedRows);
        column.width = largestOf(
            column.atEnd.rules, type().boxFor(column.title, true).width(), [&](const FoundRule& rule) {
                return type().boxFor(shortened(rule.text)).width() + (column.isWhole ? 1 : unmeasuredRoom);
            });
        column.width = std::min(column.width, widestColumn);
        return column;
    }

    /// While they are too wide, columns of several strips are folded, and then the widest rules cut short.
    std::array<Column, 3> columnsOf(std::size_t input) const {
        const double height = (frame_.height() - top_) / (isUpright_ ? 3 : 1);
        const std::size_t rows = countIn(height - firstRowDrop, spacing::rowHeight, 2);
        std::array columns{columnOf(input, 0, rows, false), columnOf(input, 1, rows, false),
                           columnOf(input, 2, rows, false)};
        const auto isTooWide = [&] {
            const auto widths = vectorOf(columns, [](const Column& column) { return column.allWidth(); });
            return (isUpright_ ? std::ranges::max(widths)
                               : std::accumulate(widths.begin(), widths.end(), 2 * spacing::columnGap)) >
                   frame_.width();
        };
        for (std::size_t index = 0; index < 3 && isTooWide(); ++index) {
            if (columns.at(index).strips() > 1) {
                columns.at(index) = columnOf(input, index, rows, true);
            }
        }
        for (int widest = static_cast<int>(widestColumn); widest > 60 && isTooWide(); widest -= 4) {
            for (Column& column : columns) {
                column.width = std::min<double>(column.width, widest);
            }
        }
        return columns;
    }

    /// A folded column has the newest rules or, at the end, those of the best parse. Returns its area.
    QRectF drawColumn(std::size_t input, std::size_t index, QPointF corner, const Snapshot& snapshot,
                      Diagram& diagram) {
        const Column& column = columns_[input].at(index);
        const std::string key = "older-" + std::to_string(index);
        const std::size_t opened = column.isWhole ? 0 : snapshot.timesOpened(key);
        const std::size_t rows = column.rows + 20 * opened;
        const bool showsBest = !column.isWhole && index > 0 && opened == 0 &&
                               snapshot.step() == recording().end() && recording().bestGoal() &&
                               recording().best().isDefined();
        FoundRules found = column.atEnd;
        if (!column.isWhole) {
            found =
                showsBest ? rulesOfBest(index, rows - 1) : rulesOf(index, input, snapshot.step(), rows - 1);
        }
        const std::size_t used = column.isWhole || (showsBest && isPrinted())
                                     ? std::min(rows, found.rules.size() + (showsBest ? 1 : 0))
                                     : rows;
        const QRectF area(
            corner, QSizeF(column.allWidth(), firstRowDrop + spacing::rowHeight * static_cast<double>(used)));
        const auto cornerOf = [&](std::size_t place) {
            const std::size_t strip = place / rows;
            return corner + QPointF(column.width * static_cast<double>(strip),
                                    firstRowDrop + spacing::rowHeight * static_cast<double>(place % rows));
        };
        const Phrase title =
            type().wrapped(column.title, area.width() - spacing::padding.width(), true).front();
        diagram.addAt(0, index, captionAt(type(), corner, title, Tone::heading));
        diagram.add(headingRule(area.left(), area.right(), area.top()));
        diagram.reserve(area);
        std::size_t place = 0;
        if (found.hasOlder || showsBest) {
            const char* const rest =
                isPrinted() ? "and rules outside the best parse" : "besides the best parse";
            const Phrase text = type().elided({showsBest ? rest : "older rules", Face::note},
                                              column.width - 2 * spacing::padding.width());
            diagram.add(
                stub(type(), key, text.text(),
                     cornerOf(showsBest ? found.rules.size() : place++) + QPointF(spacing::boxGap, 2)));
            diagram.isFolded = true;
        }
        for (const FoundRule& rule : found.rules) {
            if (++place; rule.step <= snapshot.step() || column.showsUnasked) {
                Node node = nodeOf(rule, snapshot, column.width);
                node.box.moveTopLeft(cornerOf(place - 1));
                node.name =
                    "a" + std::to_string(input) + "-" + std::to_string(index) + "-" + std::to_string(place);
                diagram.addAt(place, index, std::move(node));
            }
        }
        return area;
    }

    Node nodeOf(const FoundRule& rule, const Snapshot& snapshot, double width) const {
        const Phrase text = shortened(rule.text);
        Node node = captionAt(type(), {}, type().elided(text, width - spacing::padding.width() - 1));
        node.hint = node.lines.front() == text ? "" : text.text();
        node.align = Align::left;
        if (rule.step > snapshot.step()) {
            node.look.tone = Tone::ghost;
        } else if (rule.item != none<ItemId>) {
            node.item = rule.item;
            node.look.faded = snapshot.lookOf(rule.item).faded;
            node.look.selected = rule.item == snapshot.selected();
        }
        node.look.accent = rule.step == snapshot.step() ? Accent::current : Accent::none;
        node.jumpsTo = node.item == none<ItemId> ? rule.step : never;
        return node;
    }

    const IrtgRun& run_;
    QSizeF frame_;
    /// The three stand one under another.
    bool isUpright_;
    std::optional<InputPictures> inputs_;
    QPointF counterCorner_;
    double top_ = spacing::headingHeight;
    Tree best_;
    std::map<std::size_t, std::array<Column, 3>> columns_;
};

} // namespace

View automataView() {
    return {"Automata",
            "The rules found so far: of the decomposition automaton, of its inverse homomorphism and of the "
            "chart",
            Place::work,
            {marksOption},
            makeFigure<AutomataFigure>};
}

} // namespace chartwright
