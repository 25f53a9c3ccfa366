// The top-down intersections: the stack of calls of expand, and the partner sets.
#include "engine/parsers/irtg/intersection/findings.h"
#include "widgets/figures/irtg/value_picture.h"
#include "widgets/figures/view.h"

namespace chartwright {
namespace {

class CallsFigure final : public Figure {
public:
    explicit CallsFigure(Subject subject)
        : Figure(std::move(subject)), run_(runAs<IrtgRun>()), sheets_(run_.log().passes.size()) {
        for (const ItemId item : graph().items()) {
            budget().tick();
            if (run_.kindOf(item) == ItemKind::constituent) {
                Sheet& sheet = sheets_[run_.slotOf(item).pass];
                const auto [place, isNew] = sheet.places.emplace(run_.partOf(item), sheet.sets.size());
                sheet.sets.resize(sheet.places.size());
                sheet.sets[place->second].push_back(item);
            }
        }
        std::vector<std::size_t> depths;
        for (const IrtgLog::Call& call : run_.log().calls) {
            depths.push_back(call.caller == IrtgLog::noCall ? 1 : depths[call.caller] + 1);
            deepest_ = std::max(deepest_, depths.back());
        }
        for (StepNo step = 1; step <= trace().length(); ++step) {
            if (run_.kindOfStep(step) == IrtgStep::call) {
                Sheet& sheet = sheets_[run_.passAt(step)];
                sheet.calls.push_back(step);
                // Measuring is slow, so of many states a sample must do.
                if (sheet.calls.size() < 200 || sheet.calls.size() % 499 == 0) {
                    const std::string state =
                        IrtgRun::describe(run_.log().passes[run_.passAt(step)], run_.eventAt(step).parent);
                    sheet.stateWidth =
                        std::clamp(type().width(state), sheet.stateWidth, spacing::widestState);
                }
            }
        }
    }

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        const std::size_t input = run_.passAt(snapshot.step());
        const std::vector<Part> stack = callStack(run_, snapshot.step());
        Diagram diagram;
        const double middle = drawStack(input, stack, viewState, diagram) + spacing::columnGap;
        const double right = drawPartners(input, stack, snapshot, middle, diagram) + spacing::columnGap;
        diagram.add(lookupCounter(*this, snapshot.step(), {}));
        const QRectF focus = diagram.focus;
        const InputPicture& picture = inputs_.try_emplace(input, *this, input, inputRoom).first->second;
        diagram.include(picture.lit(snapshot, stack.empty() ? noPart : stack.back()).diagram(), {right, top},
                        "input" + std::to_string(input) + "-");
        diagram.focus = focus;
        return diagram;
    }

private:
    static constexpr double top = spacing::headingHeight; ///< under the count of lookups
    static constexpr double rowHeight = 26;
    static constexpr double partnerRoom = 250;
    static constexpr double firstRowDrop = 30;
    static constexpr double inputRoom = 260;
    static constexpr double narrowestState = 30;
    static constexpr double widestPartner = 130;
    static constexpr double stubRoom = 48;

    /// What belongs to one input.
    struct Sheet {
        /// The partner sets that do not stay empty, in the order of their first partners.
        std::vector<std::vector<ItemId>> sets;
        std::map<Part, std::size_t> places;
        std::vector<StepNo> calls;
        double stateWidth = narrowestState;
    };

    static double yOf(std::size_t row) { return top + firstRowDrop + rowHeight * static_cast<double>(row); }

    void drawHeading(const std::string& title, const QRectF& column, Diagram& diagram) const {
        diagram.add(captionAt(type(), column.topLeft(), title, Tone::heading));
        diagram.add(headingRule(column.left(), column.right(), top));
        diagram.reserve(column);
    }

    Phrase stateOf(std::size_t input, Part part) const {
        return type().elided(IrtgRun::describe(run_.log().passes[input], part),
                             sheets_[input].stateWidth + 1);
    }

    /// A deep stack loses its outermost calls. Returns the right edge.
    double drawStack(std::size_t input, std::span<const Part> stack, const ViewState& viewState,
                     Diagram& diagram) const {
        constexpr double indent = 6;
        const std::size_t room = std::min(deepest_, 12 + 20 * viewState.timesOpened("calls"));
        const double width = type().boxFor("expand()").width() + sheets_[input].stateWidth +
                             indent * static_cast<double>(room);
        drawHeading("Call stack", {0, top, width, yOf(room) - top}, diagram);
        const std::size_t hidden = stack.size() > room ? stack.size() - room + 1 : 0;
        if (hidden > 0) {
            diagram.add(stub(type(), "calls", "+" + counted(hidden, "call"), {0, yOf(0)}));
            diagram.isFolded = true;
        }
        for (std::size_t depth = hidden; depth < stack.size(); ++depth) {
            const std::size_t row = hidden == 0 ? depth : depth - hidden + 1;
            Node call = captionAt(type(), {indent * static_cast<double>(row), yOf(row)},
                                  "expand(" + stateOf(input, stack[depth]) + ")", Tone::waiting);
            call.shape = Shape::box;
            call.look.accent = depth + 1 == stack.size() ? Accent::current : Accent::none;
            diagram.add(std::move(call));
        }
        return width;
    }

    /// A long list keeps the set of the innermost call, and the newest others. Returns the right edge.
    double drawPartners(std::size_t input, std::span<const Part> stack, const Snapshot& snapshot, double left,
                        Diagram& diagram) const {
        const Sheet& sheet = sheets_[input];
        const std::size_t room = std::min(sheet.sets.size(), 14 + 20 * snapshot.timesOpened("sets"));
        const double indent = type().boxFor("prt()").width() + sheet.stateWidth + spacing::boxGap;
        const double width = indent + partnerRoom * static_cast<double>(1 + snapshot.timesOpened("partners"));
        drawHeading("Partner sets", {left, top, width, yOf(room + 1) - top}, diagram);
        const auto isFound = [&](const std::vector<ItemId>& set) { return snapshot.isKnown(set.front()); };
        const auto known =
            static_cast<std::size_t>(std::ranges::partition_point(sheet.sets, isFound) - sheet.sets.begin());
        std::set<std::size_t> shown;
        if (const auto own = sheet.places.find(stack.empty() ? noPart : stack.back());
            own != sheet.places.end() && own->second < known) {
            shown.insert(own->second);
        }
        for (std::size_t place = known; place > 0 && shown.size() < room; --place) {
            shown.insert(place - 1);
        }
        std::size_t row = 0;
        for (const std::size_t place : shown) {
            const std::vector<ItemId>& set = sheet.sets[place];
            diagram.add(
                captionAt(type(), {left, yOf(row)}, "prt(" + stateOf(input, run_.partOf(set.front())) + ")"));
            drawSet(snapshot.knownOf(set), snapshot, {left + indent, yOf(row++), width - indent, rowHeight},
                    diagram);
        }
        if (shown.size() < known) {
            diagram.add(stub(type(), "sets", "+" + counted(known - shown.size(), "set"),
                             {left + spacing::boxGap, yOf(room)}));
            diagram.isFolded = true;
        }
        const auto visited = static_cast<std::size_t>(std::ranges::upper_bound(sheet.calls, snapshot.step()) -
                                                      sheet.calls.begin());
        diagram.notice = counted(visited, "state has", "states have") + " been visited; " +
                         counted(visited - known, "has", "have") + " no partner so far.";
        return left + width;
    }

    /// In a set that does not fit, the step's items come first.
    void drawSet(std::span<const ItemId> set, const Snapshot& snapshot, const QRectF& box,
                 Diagram& diagram) const {
        const auto chipOf = [&](ItemId item) {
            const Phrase label = type().elided(run_.labelOf(item), widestPartner);
            return snapshot.node(item, label, {QPointF(), boxFor(item, label)});
        };
        std::vector<ItemId> order(set.begin(), set.end());
        if (set.size() > 4) {
            std::ranges::stable_partition(order, [&](ItemId item) {
                return snapshot.lookOf(item).accent != Accent::none || snapshot.lookOf(item).selected;
            });
        }
        double x = box.left();
        for (std::size_t drawn = 0; drawn < order.size(); ++drawn) {
            Node chip = chipOf(order[drawn]);
            const bool fits = x + chip.box.width() + (drawn + 1 < order.size() ? stubRoom : 0) <= box.right();
            if (!fits) {
                chip = stub(type(), "partners", "+" + std::to_string(order.size() - drawn));
                chip.name.clear();
            }
            chip.box.moveTo(x, box.top() + (fits ? 0 : Typesetter::padding.height()));
            x += chip.box.width() + spacing::boxGap;
            diagram.add(std::move(chip));
            if (!fits) {
                break;
            }
        }
    }

    const IrtgRun& run_;
    std::vector<Sheet> sheets_;
    std::size_t deepest_ = 1;
    std::map<std::size_t, InputPicture> inputs_;
};

} // namespace

View callsView() {
    return {"Calls",
            "The call stack of the top-down intersection, and the partner sets",
            Place::work,
            {},
            makeFigure<CallsFigure>};
}

} // namespace chartwright
