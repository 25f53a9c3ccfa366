// The sibling-finders of the rule at work, or of a pinned one, after Fig. 4 of Groschwitz, Koller and Johnson
// 2016. With them stands the input, with the step's states lit.
#include "engine/core/text/scanner.h"
#include "widgets/figures/irtg/finder_tree.h"
#include "widgets/figures/irtg/value_picture.h"
#include "widgets/figures/view.h"

namespace chartwright {
namespace {

const ListOption pinnedRuleOption{"rule", "Stay on rule",
                                  "The label of the rule to show, in place of the one at work"};
const FlagOption pinsOption{"pins", "Pins", "Show the buttons that pin a rule", true};

class SiblingsFigure final : public Figure {
public:
    explicit SiblingsFigure(Subject subject) : Figure(std::move(subject)), run_(runAs<IrtgRun>()) {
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
        for (std::size_t pass = 0; pass < run_.log().passes.size(); ++pass) {
            inputs_.emplace_back(*this, pass, 2 * pinRoom);
            inputRoom_ = inputRoom_.expandedTo(inputs_.back().plain().diagram().bounds.size());
        }
    }

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        Diagram diagram;
        if (rules_.empty()) {
            diagram.notice = "No rule is left for this input.";
            return diagram;
        }
        if (opened_ != viewState.timesOpened("bins") || trees_.size() > 4 * mostPins) {
            opened_ = viewState.timesOpened("bins");
            trees_.clear();
        }
        const auto [clicks, pinned] = pinOf(viewState);
        const std::size_t shown = pinned.value_or(activeRule(snapshot.step()));
        const FinderRule& rule = rules_[shown];
        const bool hasPins = options()[pinsOption] && rules_.size() <= mostPins;
        const QRectF lastPin = hasPins ? drawPins(snapshot, clicks, diagram) : QRectF(-wordGap, 0, 0, 0);
        const QPointF afterPins = lastPin.topRight() + QPointF(wordGap, -Typesetter::padding.height());
        const Node counter = lookupCounter(*this, snapshot.step(), afterPins);
        const double top = counter.box.bottom() + counterGap;
        diagram.add(counter);
        const Diagram input = inputs_[rule.pass].lit(snapshot).diagram();
        diagram.include(input, QPointF(0, top) - input.bounds.topLeft(),
                        "input" + std::to_string(rule.pass) + "-");

        // A line of words stands above the rule, and a tree or a graph beside it.
        const bool isFlat = inputRoom_.height() < tallestFlatInput;
        const QPointF start = isFlat ? QPointF(0, top + inputRoom_.height() + wordGap)
                                     : QPointF(inputRoom_.width() + inputGap, top);
        const auto cornerOf = [&](std::size_t index) {
            const QRectF area = treeOf(index).bounds();
            return start +
                   QPointF(std::max(isFlat ? inputRoom_.width() - area.width() : 0, 0.0) / 2 - area.left(),
                           treeDrop);
        };
        const std::size_t title = diagram.add(captionAt(type(), start, headingOf(rule), Tone::heading));
        if (options()[pinsOption]) {
            const QPointF at =
                diagram.nodes[title].box.topRight() + QPointF(wordGap, Typesetter::padding.height());
            diagram.add(pinned ? pin(clicks, "none", "pinned: let go", at)
                               : pin(clicks, std::to_string(shown), "pin", at));
        }
        // With room for each of a few rules, the picture holds still from one to the next.
        for (std::size_t other = 0; hasPins && other < rules_.size(); ++other) {
            diagram.reserve(treeOf(other).bounds().translated(cornerOf(other)));
            diagram.reserve(
                {start, QSizeF(type().boxFor(headingOf(rules_[other]), true).width() + ownPinRoom, 1)});
        }
        const QPointF corner = cornerOf(shown);
        const Diagram tree = treeOf(shown).draw(snapshot);
        diagram.include(tree, corner, "rule" + std::to_string(shown) + "-");
        diagram.focus = tree.focus.isNull() ? QRectF() : tree.focus.translated(corner);
        return diagram;
    }

private:
    static constexpr std::size_t mostPins = 12;
    static constexpr double pinRoom = 330;
    static constexpr double widestPin = 150;
    static constexpr double ownPinRoom = 110; ///< after the heading
    static constexpr double wordGap = 8;      ///< between the things in one line
    static constexpr double counterGap = 6;
    static constexpr double tallestFlatInput = 60;
    static constexpr double inputGap = 20;
    static constexpr double treeDrop = 26;

    const IrtgPass& passOf(const FinderRule& rule) const { return run_.log().passes[rule.pass]; }
    const std::string& labelOf(const FinderRule& rule) const {
        return run_.irtg().labels().name(passOf(rule)[rule.transition].label);
    }

    Phrase headingOf(const FinderRule& rule) const {
        const bool showsLabel = run_.grammar().formalism() == Formalism::contextFree;
        return type().elided((showsLabel ? labelOf(rule) + ": " : "") +
                                 run_.describe(passOf(rule), rule.transition),
                             spacing::widestRule);
    }

    const FinderTree& treeOf(std::size_t rule) {
        return trees_.try_emplace(rule, *this, rules_[rule], opened_).first->second;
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

    /// One for each rule, by its label and, where rules share that, its parent. Returns the box of the last.
    QRectF drawPins(const Snapshot& snapshot, std::size_t clicks, Diagram& diagram) const {
        QRectF last(-spacing::boxGap, 0, 0, 0);
        for (std::size_t index = 0; index < rules_.size(); ++index) {
            const FinderRule& rule = rules_[index];
            Phrase text = labelOf(rule);
            if (std::ranges::count(rules_, labelOf(rule),
                                   [&](const FinderRule& each) { return labelOf(each); }) > 1) {
                text += " (" + run_.describe(passOf(rule), passOf(rule)[rule.transition].parent) + ")";
            }
            Node node = pin(clicks, std::to_string(index), type().elided(text, widestPin).text(),
                            last.topRight() + QPointF(spacing::boxGap, 0));
            if (node.box.right() > pinRoom) {
                node.box.moveTo(0, last.bottom() + spacing::boxGap);
            }
            node.look.accent = rule.isAt(snapshot.step()) ? Accent::current : Accent::none;
            last = node.box;
            diagram.add(std::move(node));
        }
        return last;
    }

    const IrtgRun& run_;
    std::vector<FinderRule> rules_;
    std::optional<std::size_t> chosen_;
    std::vector<InputPicture> inputs_;
    QSizeF inputRoom_;
    std::size_t opened_ = 0;
    std::map<std::size_t, FinderTree> trees_;
};

} // namespace

View siblingsView() {
    return {"Siblings",
            "The sibling-finders of the rule at work: its image, with the bins at each operation",
            Place::work,
            {pinnedRuleOption, pinsOption},
            makeFigure<SiblingsFigure>};
}

} // namespace chartwright
