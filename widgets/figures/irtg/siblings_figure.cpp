// The sibling-finders of the rule at work, or of a pinned one, after Fig. 4 of Groschwitz, Koller and Johnson
// 2016. With them stands the input, with the step's states lit.
#include "engine/core/text/scanner.h"
#include "widgets/figures/irtg/finder_tree.h"
#include "widgets/figures/irtg/result_picture.h"
#include "widgets/figures/view.h"

namespace chartwright {
namespace {

const ListOption pinnedRuleOption{"rule", "Stay on rule",
                                  "The label of the rule to show, in place of the one at work"};
const FlagOption pinsOption{"pins", "Pins", "Show the buttons that pin a rule; in a file only if asked for",
                            true};

class SiblingsFigure final : public Figure {
public:
    explicit SiblingsFigure(Subject subject)
        : Figure(std::move(subject)), run_(runAs<IrtgRun>()),
          inputs_(*this, room().less(0, 3 * spacing::headingHeight)), result_(*this, inputs_) {
        for (const auto& [key, steps] : run_.log().entries) {
            rules_.push_back({static_cast<std::uint32_t>(key >> 32U), idAt<TransitionId>(key), steps});
        }
        std::ranges::sort(rules_, {}, &FinderRule::key);
        if (const std::string& label = options()[pinnedRuleOption]; !label.empty()) {
            const auto named =
                std::ranges::find(rules_, label, [&](const FinderRule& rule) { return labelOf(rule); });
            if (named == rules_.end()) {
                throw Error("no state enters a rule with the label '" + label + "'");
            }
            chosen_ = static_cast<std::size_t>(named - rules_.begin());
        }
        placeParts();
    }

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        const auto [clicks, pinned] = pinOf(viewState);
        if (!pinned && snapshot.step() == recording().end()) {
            return result_.draw(snapshot);
        }
        Diagram diagram;
        diagram.add(lookupCounter(*this, snapshot.step(), counterCorner_));
        const std::size_t shown = rules_.empty() ? 0 : pinned.value_or(activeRule(snapshot.step()));
        const std::uint32_t pass = rules_.empty() ? 0 : rules_[shown].pass;
        diagram.include(inputs_.passes[pass].lit(snapshot), inputCorner_,
                        "input" + std::to_string(pass) + "-");
        if (rules_.empty()) {
            diagram.notice = "No rule is left for this input.";
            return diagram;
        }
        if (opened_ != viewState.timesOpened("bins") || trees_.size() > 4 * mostPins) {
            opened_ = viewState.timesOpened("bins");
            trees_.clear();
        }
        for (std::size_t index = 0; index < pins_.size(); ++index) {
            Node node = pin(clicks, std::to_string(index), pins_[index].lines.front().text(),
                            pins_[index].box.topLeft());
            node.look.accent = rules_[index].isAt(snapshot.step()) ? Accent::current : Accent::none;
            diagram.add(std::move(node));
        }
        const std::size_t title = diagram.add(headingOf(rules_[shown]));
        if (hasPins()) {
            const QPointF at =
                diagram.nodes[title].box.topRight() + QPointF(wordGap, Typesetter::padding.height());
            diagram.add(pinned ? pin(clicks, "none", "pinned: let go", at)
                               : pin(clicks, std::to_string(shown), "pin", at));
        }
        // With room for each rule, the picture holds still from one to the next.
        diagram.reserve({inputCorner_, inputs_.size});
        for (std::size_t other = 0; rules_.size() <= mostPins && other < rules_.size(); ++other) {
            diagram.reserve(treeOf(other).bounds().translated(cornerOf(other)));
            diagram.reserve(headingOf(rules_[other]).box.adjusted(0, 0, hasPins() ? ownPinRoom : 0, 0));
        }
        if (rules_.size() > mostPins) {
            diagram.reserve({0, 0, std::isinf(room().width) ? 1 : room().width,
                             std::isinf(room().height) ? 1 : room().height});
        }
        const QPointF corner = cornerOf(shown);
        const Diagram tree = treeOf(shown).draw(snapshot);
        diagram.include(tree, corner, "rule" + std::to_string(shown) + "-");
        diagram.focus = tree.focus.isNull() ? QRectF() : tree.focus.translated(corner);
        diagram.notice = tree.notice;
        return diagram;
    }

private:
    static constexpr std::size_t mostPins = 12;
    static constexpr double usualPinRoom = 330;
    static constexpr double widestPin = 150;
    static constexpr double ownPinRoom = 110; ///< after the heading
    static constexpr double wordGap = 8;      ///< between the things in one line
    static constexpr double lowRoom = 360;
    static constexpr double inputGap = 20;
    static constexpr double treeDrop = spacing::boxHeight;

    bool hasPins() const { return options()[pinsOption] && (!isPrinted() || isAsked(pinsOption)); }

    /// One for each rule, by its label and, where rules share that, its parent. Then comes the count of
    /// lookups. Returns the area of all these.
    QRectF placePins(double left, double width) {
        QRectF last(left - spacing::boxGap, Typesetter::padding.height(), 0, Typesetter::lineHeight);
        QRectF area;
        const auto advance = [&](QSizeF size) {
            const bool fits = area.isNull() || last.right() + spacing::boxGap + size.width() <= left + width;
            last = {fits ? last.topRight() + QPointF(spacing::boxGap, 0)
                         : QPointF(left, last.top() + spacing::boxHeight),
                    size};
            area |= last;
            return last.topLeft();
        };
        pins_.clear();
        for (const FinderRule& rule :
             rules_ | std::views::take(hasPins() && rules_.size() <= mostPins ? mostPins : 0)) {
            Phrase text = labelOf(rule);
            if (std::ranges::count(rules_, labelOf(rule),
                                   [&](const FinderRule& each) { return labelOf(each); }) > 1) {
                text += " (" + run_.describe(passOf(rule), passOf(rule)[rule.transition].parent) + ")";
            }
            pins_.push_back(pin(0, {}, type().elided(text, widestPin).text(), {}));
            pins_.back().box.moveTopLeft(advance(pins_.back().box.size()));
        }
        counterCorner_ =
            advance(lookupCounter(*this, 0, {}).box.size()) - QPointF(0, Typesetter::padding.height());
        return area;
    }

    /// A line of words stands above the rule, and a tree or a graph beside it. The pins stand above all, or
    /// after the words in a wide room. A low room has the count after the heading, and no line for the pins.
    void placeParts() {
        const double left = inputs_.size.width() + inputGap;
        const double counter = lookupCounter(*this, 0, {}).box.width();
        const bool isWide = !std::isinf(room().width) && inputs_.standAbove;
        const bool isLow = isWide && room().height < lowRoom && room().width > 2 * usualPinRoom;
        const QRectF beside =
            placePins(left, isLow ? std::numeric_limits<double>::infinity() : room().width - left);
        const bool fitsBeside =
            isWide && beside.right() <= room().width && beside.height() <= spacing::rowHeight;
        if (!fitsBeside && !isLow) {
            inputCorner_ = {
                0, placePins(0, std::isinf(room().width) ? usualPinRoom + counter : room().width).bottom() +
                       spacing::boxGap};
        }
        start_ =
            inputCorner_ + (inputs_.standAbove
                                ? QPointF(0, inputs_.size.height() + (room().height < lowRoom ? 0 : wordGap))
                                : QPointF(left, 0));
        headingRoom_ = room().width - start_.x() - (hasPins() ? ownPinRoom : 0);
        if (!fitsBeside && isLow) {
            counterCorner_ = {room().width - counter, start_.y()};
            headingRoom_ -= counter;
            if (!pins_.empty() && pins_.back().box.right() > room().width) {
                pins_.clear();
            }
        }
    }

    /// A narrow tree stands under the middle of the words.
    QPointF cornerOf(std::size_t rule) {
        const double slack = inputs_.standAbove ? inputs_.size.width() - treeOf(rule).bounds().width() : 0;
        return start_ + QPointF(std::max(slack, 0.0) / 2, treeDrop);
    }

    const IrtgPass& passOf(const FinderRule& rule) const { return run_.log().passes[rule.pass]; }
    const std::string& labelOf(const FinderRule& rule) const {
        return run_.irtg().labels().name(passOf(rule)[rule.transition].label);
    }

    Node headingOf(const FinderRule& rule) const {
        const bool showsLabel = run_.grammar().formalism() == Formalism::contextFree;
        const Phrase text = (showsLabel ? labelOf(rule) + ": " : "") +
                            shortened(run_.describe(passOf(rule), rule.transition));
        const double width = std::clamp(headingRoom_ - 2 * spacing::columnGap, 60.0, 2 * spacing::widestRule);
        const std::vector<Phrase> lines = type().wrapped(text, width, true);
        Node heading =
            captionAt(type(), start_, lines.front() + (lines.size() > 1 ? " …" : ""), Tone::heading);
        heading.hint = lines.size() > 1 ? text.text() : "";
        return heading;
    }

    const FinderTree& treeOf(std::size_t rule) {
        const Room rest = room().less(start_.x(), start_.y() + treeDrop);
        return trees_.try_emplace(rule, *this, rules_[rule], opened_, rest).first->second;
    }

    /// A click on a pin opens the stub "pin-N-R", where N counts such clicks and R is a rule or "none".
    std::pair<std::size_t, std::optional<std::size_t>> pinOf(const ViewState& viewState) const {
        std::size_t clicks = 0;
        std::optional<std::size_t> pinned = chosen_;
        for (bool more = true; more; clicks += more ? 1 : 0) {
            const std::string prefix = "pin-" + std::to_string(clicks) + "-";
            const auto click = viewState.opened.lower_bound(prefix);
            more = click != viewState.opened.end() && click->first.starts_with(prefix);
            if (more) {
                const auto rule = numberIn<std::size_t>(std::string_view(click->first).substr(prefix.size()));
                pinned = rule < rules_.size() ? rule : std::nullopt;
            }
        }
        return {clicks, pinned};
    }

    /// That of the step, of the next one after a pop, or else of the last. Outside the run, the busiest.
    std::size_t activeRule(StepNo now) const {
        constexpr StepNo reach = 1000;
        const StepNo last = now > trace().length() ? 0 : std::min(now + 1, trace().length());
        for (StepNo step = last; step > 0 && step + reach > last; --step) {
            if (run_.kindOfStep(step) == IrtgStep::enter &&
                (step <= now || now == 0 || run_.kindOfStep(now) != IrtgStep::enter)) {
                const auto key = pairKey(static_cast<std::uint32_t>(run_.passAt(step)),
                                         indexOf(run_.eventAt(step).transition));
                return static_cast<std::size_t>(std::ranges::lower_bound(rules_, key, {}, &FinderRule::key) -
                                                rules_.begin());
            }
        }
        const auto busiest = std::ranges::max_element(rules_, {}, [&](const FinderRule& rule) {
            return std::pair(rule.pass == run_.passAt(now), rule.steps.size());
        });
        return static_cast<std::size_t>(busiest - rules_.begin());
    }

    Node pin(std::size_t clicks, const std::string& target, const std::string& text, QPointF corner) const {
        Node node = stub(type(), "pin-" + std::to_string(clicks) + "-" + target, text, corner);
        node.name.clear();
        return node;
    }

    const IrtgRun& run_;
    std::vector<FinderRule> rules_;
    std::optional<std::size_t> chosen_;
    InputPictures inputs_;
    ResultPicture result_;
    std::vector<Node> pins_;
    QPointF counterCorner_;
    QPointF inputCorner_;
    QPointF start_; ///< of the heading
    double headingRoom_ = 0;
    std::size_t opened_ = 0;
    std::map<std::size_t, FinderTree> trees_;
};

} // namespace

View siblingsView() {
    return {"Siblings",
            "The sibling-finders of the rule at work: its image, with the bins at each operation",
            Place::work,
            {pinnedRuleOption, pinsOption, marksOption},
            makeFigure<SiblingsFigure>};
}

} // namespace chartwright
