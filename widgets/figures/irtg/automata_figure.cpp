// The three automata of Fig. 3 in Groschwitz, Koller and Johnson 2016, as far as the run has found their
// rules.
#include "engine/parsers/irtg/intersection/findings.h"
#include "widgets/figures/irtg/value_picture.h"
#include "widgets/figures/view.h"

namespace chartwright {
namespace {

class AutomataFigure final : public Figure {
public:
    explicit AutomataFigure(Subject subject) : Figure(std::move(subject)), run_(runAs<IrtgRun>()) {}

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        const std::size_t input = run_.passAt(snapshot.step());
        if (!columns_.contains(input)) {
            columns_[input] = columnsOf(input);
        }
        Diagram diagram(Structure::table);
        double left = 0;
        for (std::size_t index = 0; index < 3; ++index) {
            const Column& column = columns_[input].at(index);
            const std::string key = "older-" + std::to_string(index);
            const std::size_t room = foldedRows + 20 * viewState.timesOpened(key);
            const FoundRules found =
                column.isWhole ? column.atEnd : rulesOf(index, input, snapshot.step(), room);
            diagram.addAt(0, index, captionAt(type(), {left, top}, column.title, Tone::heading));
            diagram.add(headingRule(left, left + column.width, top));
            const auto rows = static_cast<double>(column.isWhole ? found.rules.size() : room + 1);
            diagram.reserve({left, top, column.width,
                             spacing::headingHeight + spacing::boxGap + spacing::rowHeight * rows});
            if (found.hasOlder) {
                diagram.add(stub(type(), key, "older rules", {left + spacing::boxGap, top + stubDrop}));
                diagram.isFolded = true;
            }
            std::size_t row = found.hasOlder ? 1 : 0;
            for (const FoundRule& rule : found.rules) {
                if (++row; rule.step <= snapshot.step() || column.showsUnasked) {
                    Node node = nodeOf(rule, snapshot, column.width);
                    node.box.moveTo(left,
                                    top + spacing::boxGap + spacing::rowHeight * static_cast<double>(row));
                    node.name =
                        "a" + std::to_string(input) + "-" + std::to_string(index) + "-" + std::to_string(row);
                    diagram.addAt(row, index, std::move(node));
                }
            }
            left += column.width + spacing::columnGap;
        }
        diagram.add(lookupCounter(*this, snapshot.step(), {}));
        if (columns_[input][0].showsUnasked) {
            diagram.notice =
                "The decomposition automaton is lazy: the parser has not asked for the pale rules.";
        } else if (run_.log().rules.size() == IrtgLog::maxRules) {
            diagram.notice = "Of the decomposition automaton, only the first " +
                             counted(IrtgLog::maxRules, "rule") + " are kept.";
        }
        return diagram;
    }

private:
    static constexpr std::size_t mostRows = 40;
    static constexpr std::size_t foldedRows = 14;
    static constexpr double top = spacing::headingHeight; ///< under the count of lookups
    static constexpr double stubDrop = 30;
    static constexpr double widestColumn = 760;
    static constexpr double unmeasuredRoom = 40; ///< for older rules, which may be longer

    struct Column {
        std::string title;
        FoundRules atEnd;
        /// If so, each rule has its place from the start.
        bool isWhole = false;
        bool showsUnasked = false;
        double width = 0;
    };

    FoundRules rulesOf(std::size_t column, std::size_t input, StepNo step, std::size_t most) const {
        if (column == 0) {
            return decompositionRules(run_, input, step, most);
        }
        return (column == 1 ? inverseRules : chartRules)(run_, recording().forest(), input, step, most);
    }

    std::array<Column, 3> columnsOf(std::size_t input) const {
        const std::string name =
            run_.log().passes.size() > 1 ? " of " + run_.log().passes[input].interpretation->name : "";
        std::array<Column, 3> columns{{{"Decomposition" + name}, {"Inverse homomorphism"}, {"Chart"}}};
        std::size_t index = 0;
        for (Column& column : columns) {
            auto whole = index == 0 ? wholeDecomposition(run_, input, mostRows, budget()) : std::nullopt;
            column.showsUnasked = whole.has_value();
            column.atEnd = whole ? FoundRules{std::move(*whole)} : rulesOf(index, input, never, mostRows);
            column.isWhole = !column.atEnd.hasOlder;
            column.width = type().boxFor(column.title, true).width();
            for (const FoundRule& rule : column.atEnd.rules) {
                column.width = std::max(column.width, type().boxFor(rule.text).width() +
                                                          (column.isWhole ? 1 : unmeasuredRoom));
            }
            column.width = std::min(column.width, widestColumn);
            ++index;
        }
        return columns;
    }

    Node nodeOf(const FoundRule& rule, const Snapshot& snapshot, double width) const {
        Node node = captionAt(type(), {}, type().elided(rule.text, width - spacing::padding.width()));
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
    std::map<std::size_t, std::array<Column, 3>> columns_;
};

} // namespace

View automataView() {
    return {"Automata",
            "The rules found so far: of the decomposition automaton, of its inverse homomorphism and of the "
            "chart",
            Place::work,
            {},
            makeFigure<AutomataFigure>};
}

} // namespace chartwright
