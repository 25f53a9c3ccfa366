// The top-down intersections: the stack of calls of expand, and the partner sets.
#include "engine/parsers/irtg/intersection/findings.h"
#include "widgets/figures/irtg/result_picture.h"
#include "widgets/figures/paging.h"
#include "widgets/figures/view.h"

namespace chartwright {
namespace {

class CallsFigure final : public Figure {
public:
    explicit CallsFigure(Subject subject)
        : Figure(std::move(subject)), run_(runAs<IrtgRun>()), sheets_(run_.log().passes.size()),
          inputs_(*this, room().less(0, spacing::headingHeight)), result_(*this, inputs_) {
        for (const ItemId item : graph().items()) {
            budget().tick();
            if (run_.kindOf(item) == ItemKind::constituent) {
                Sheet& sheet = sheets_[run_.slotOf(item).pass];
                const auto [place, isNew] = sheet.places.emplace(run_.partOf(item), sheet.sets.size());
                sheet.sets.resize(sheet.places.size());
                sheet.sets[place->second].push_back(item);
                largestSet_ = std::max(largestSet_, sheet.sets[place->second].size());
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
        shareRoom();
    }

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        if (snapshot.step() == recording().end()) {
            return result_.draw(snapshot);
        }
        const std::size_t input = run_.passAt(snapshot.step());
        const std::vector<Part> stack = callStack(run_, snapshot.step());
        Diagram diagram;
        const double middle = drawStack(input, stack, viewState, diagram) + spacing::columnGap;
        const double right = drawPartners(input, stack, snapshot, middle, diagram) + spacing::columnGap;
        diagram.add(lookupCounter(*this, snapshot.step(), counterCorner_));
        const QRectF focus = diagram.focus;
        const QPointF corner = inputs_.standAbove ? inputCorner_ : QPointF(right, top_);
        diagram.include(inputs_.passes[input].lit(snapshot, stack.empty() ? noPart : stack.back()), corner,
                        "input" + std::to_string(input) + "-");
        diagram.focus = focus;
        return diagram;
    }

private:
    static constexpr double leastPartnerRoom = 110;
    static constexpr double rowHeight = 26;
    static constexpr double usualPartnerRoom = 250;
    static constexpr double firstRowDrop = 30;
    static constexpr double widestIndent = 6;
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

    /// The states are cut short if the partners would get too little.
    void shareRoom() {
        const QSizeF frame = frameIn(room(), {1400, 460});
        const double counter = lookupCounter(*this, 0, {}).box.width();
        if (inputs_.standAbove && inputs_.size.width() + spacing::columnGap + counter <= frame.width()) {
            counterCorner_ = {inputs_.size.width() + spacing::columnGap, 0};
            inputCorner_ = {};
        }
        top_ = inputCorner_.y() + (inputs_.standAbove ? inputs_.size.height() + spacing::boxGap : 0);
        rows_ = countIn(frame.height() - yOf(0), rowHeight, 2);
        const double width =
            frame.width() - (inputs_.standAbove ? 0 : inputs_.size.width() + spacing::columnGap);
        const auto depth = static_cast<double>(std::min(deepest_, rows_));
        indent_ = std::min(widestIndent, width / 16 / depth);
        const double rest = width - type().boxFor("expand()").width() - indent_ * depth - spacing::columnGap -
                            type().boxFor("prt()").width() - spacing::boxGap - 2;
        double widest = 0;
        for (Sheet& sheet : sheets_) {
            sheet.stateWidth =
                std::min(sheet.stateWidth,
                         std::max((rest - std::max(leastPartnerRoom, rest / 4)) / 2, narrowestState));
            widest = std::max(widest, sheet.stateWidth);
        }
        const double wanted = std::max(usualPartnerRoom, 80 * static_cast<double>(largestSet_));
        partnerRoom_ = std::max(std::min(wanted, rest - 2 * widest), leastPartnerRoom);
    }

    double yOf(std::size_t row) const { return top_ + firstRowDrop + rowHeight * static_cast<double>(row); }

    void drawHeading(const std::string& title, const QRectF& column, Diagram& diagram) const {
        diagram.add(captionAt(type(), column.topLeft(), title, Tone::heading));
        diagram.add(headingRule(column.left(), column.right(), top_));
        diagram.reserve(column);
    }

    Phrase stateOf(std::size_t input, Part part) const {
        return type().elided(IrtgRun::describe(run_.log().passes[input], part),
                             sheets_[input].stateWidth + 1);
    }

    /// A deep stack loses its outermost calls. Returns the right edge.
    double drawStack(std::size_t input, std::span<const Part> stack, const ViewState& viewState,
                     Diagram& diagram) const {

        const std::size_t room = std::min(deepest_, rows_ + 20 * viewState.timesOpened("calls"));
        const double width = type().boxFor("expand()").width() + sheets_[input].stateWidth +
                             indent_ * static_cast<double>(room);
        drawHeading("Call stack", {0, top_, width, yOf(room) - top_}, diagram);
        const std::size_t hidden = stack.size() > room ? stack.size() - room + 1 : 0;
        if (hidden > 0) {
            diagram.add(stub(type(), "calls", "+" + counted(hidden, "call"), {0, yOf(0)}));
            diagram.isFolded = true;
        }
        for (std::size_t depth = hidden; depth < stack.size(); ++depth) {
            const std::size_t row = hidden == 0 ? depth : depth - hidden + 1;
            Node call = captionAt(type(), {indent_ * static_cast<double>(row), yOf(row)},
                                  "expand(" + stateOf(input, stack[depth]) + ")", Tone::waiting);
            call.shape = Shape::box;
            call.hint = IrtgRun::describe(run_.log().passes[input], stack[depth]);
            call.look.accent = depth + 1 == stack.size() ? Accent::current : Accent::none;
            diagram.add(std::move(call));
        }
        return width;
    }

    /// A long list keeps the set of the innermost call, and the newest others. Returns the right edge.
    double drawPartners(std::size_t input, std::span<const Part> stack, const Snapshot& snapshot, double left,
                        Diagram& diagram) const {
        const Sheet& sheet = sheets_[input];
        const std::size_t room = std::min(sheet.sets.size(), rows_ - 1 + 20 * snapshot.timesOpened("sets"));
        const double indent = type().boxFor("prt()").width() + sheet.stateWidth + spacing::boxGap;
        const double width =
            indent + partnerRoom_ * static_cast<double>(1 + snapshot.timesOpened("partners"));
        drawHeading("Partner sets", {left, top_, width, yOf(room + 1) - top_}, diagram);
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
            const Phrase label =
                type().elided(labelOf(item),
                              std::min(widestPartner, box.width() - stubRoom - 2 * spacing::padding.width()));
            return snapshot.node(item, label, {QPointF(), boxFor(item, label)});
        };
        std::vector<ItemId> order(set.begin(), set.end());
        if (static_cast<double>(set.size()) * 60 > box.width()) {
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
    std::size_t largestSet_ = 0;
    InputPictures inputs_;
    ResultPicture result_;
    QPointF counterCorner_;
    QPointF inputCorner_{0, spacing::headingHeight};
    double top_ = 0; ///< of the headings
    std::size_t rows_ = 0;
    double indent_ = 0;
    double partnerRoom_ = 0;
};

} // namespace

View callsView() {
    return {"Calls",
            "The call stack of the top-down intersection, and the partner sets",
            Place::work,
            {marksOption},
            makeFigure<CallsFigure>};
}

} // namespace chartwright
