// The sibling-finders of one rule, after Fig. 4 of Groschwitz, Koller and Johnson 2016: its image as a tree,
// with the bins at each binary operation. States enter from below, and results leave at the top.
#include "widgets/diagram/tree_layout.h"
#include "widgets/figures/finder_table.h"
#include "widgets/figures/value_picture.h"
#include "widgets/figures/view.h"

#include <charconv>

namespace chartwright {
namespace {

class SiblingsFigure final : public Figure {
public:
    explicit SiblingsFigure(Subject subject) : Figure(std::move(subject)), run_(irtgRunOf(*this)) {
        for (const auto& [key, steps] : run_.log().entries) {
            rules_.push_back({static_cast<std::uint32_t>(key >> 32U), idAt<TransitionId>(key), &steps});
        }
        std::ranges::sort(rules_, {}, &Rule::key);
        if (const std::string& label = options().text("rule"); !label.empty()) {
            const auto named =
                std::ranges::find(rules_, label, [&](const Rule& rule) { return labelOf(rule); });
            if (named == rules_.end()) {
                throw Error("no state enters a rule with the label '" + label + "'");
            }
            chosen_ = static_cast<std::size_t>(named - rules_.begin());
        }
    }

    Diagram draw(const Moment& moment) override {
        const Stage stage(*this, moment);
        Diagram diagram;
        if (rules_.empty()) {
            diagram.notice = "No rule is left for this input.";
            return diagram;
        }
        const auto [clicks, pinned] = pinOf(moment);
        const std::size_t shown = pinned.value_or(activeRule(stage.step()));
        if (!plan_ || plan_->rule != shown || plan_->opened != moment.timesOpened("bins")) {
            plan_ = planOf(shown, moment.timesOpened("bins"));
        }
        drawHeader(stage, clicks, pinned.has_value(), diagram);
        drawTerm(stage, moment.selected, diagram);

        const Rule& rule = rules_[shown];
        const InputPicture& input = inputs_.try_emplace(rule.stage, *this, rule.stage, 260).first->second;
        const QRectF focus = diagram.focus;
        diagram.include(input.lit(stage, moment.selected).diagram(),
                        {std::max(plan_->bounds.right(), 160.0) + 36, headerHeight + resultRoom},
                        "rule" + std::to_string(shown) + "-input-");
        diagram.focus = isAt(rule, stage.step()) ? focus : QRectF();
        return diagram;
    }

private:
    static constexpr double headerHeight = 56;
    /// Above each operation, for the result on its way up.
    static constexpr double resultRoom = 26;
    static constexpr std::size_t mostTermNodes = 400;

    struct Rule {
        std::uint32_t stage;
        TransitionId transition;
        const std::vector<StepNo>* steps;

        std::uint64_t key() const { return pairKey(stage, indexOf(transition)); }
    };

    /// The layout of one rule, by the nodes of its image.
    struct Plan {
        std::size_t rule;
        std::size_t opened;
        std::vector<std::optional<FinderTable>> tables;
        std::vector<Node> nodes; ///< for a table, only its box counts
        std::vector<double> resultWidths;
        Node parent;
        QRectF bounds;
    };

    const IrtgStage& stageOf(const Rule& rule) const { return run_.log().stages[rule.stage]; }
    const std::string& labelOf(const Rule& rule) const {
        return run_.irtg().labels().name(stageOf(rule)[rule.transition].label);
    }
    static bool isAt(const Rule& rule, StepNo step) { return std::ranges::binary_search(*rule.steps, step); }

    /// A click on a pin opens the stub "pin-N-R", where N counts such clicks and R is a rule or "none".
    std::pair<std::size_t, std::optional<std::size_t>> pinOf(const Moment& moment) const {
        std::size_t clicks = 0;
        std::optional<std::size_t> pinned = chosen_;
        for (bool more = true; more; clicks += more ? 1 : 0) {
            const std::string prefix = "pin-" + std::to_string(clicks) + "-";
            const auto click = moment.opened.lower_bound(prefix);
            more = click != moment.opened.end() && click->first.starts_with(prefix);
            if (more) {
                std::size_t rule = rules_.size();
                std::from_chars(click->first.data() + prefix.size(),
                                click->first.data() + click->first.size(), rule);
                pinned = rule < rules_.size() ? std::optional(rule) : std::nullopt;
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
                const auto key = pairKey(static_cast<std::uint32_t>(run_.stageAt(step)),
                                         indexOf(run_.eventAt(step).transition));
                return static_cast<std::size_t>(std::ranges::lower_bound(rules_, key, {}, &Rule::key) -
                                                rules_.begin());
            }
        }
        const auto busiest = std::ranges::max_element(rules_, {}, [&](const Rule& rule) {
            return std::pair(rule.stage == run_.stageAt(now), rule.steps->size());
        });
        return static_cast<std::size_t>(busiest - rules_.begin());
    }

    Node chipOfResult(ItemId item) const {
        Node chip = FinderTable::chipOf(*this, item);
        if (run_.kindOf(item) == ItemKind::constituent) {
            chip.lines = {type().elided(run_.nameOf(item), 330)};
            chip.box.setSize(type().boxFor(chip.lines));
        }
        return chip;
    }

    Node nodeOfTerm(const Rule& rule, std::uint32_t index) const {
        const IrtgStage& stage = stageOf(rule);
        const Term::Node& node = stage.imageOf(rule.transition)[index];
        Phrase text = run_.describe(stage, rule.transition, index, true);
        if (node.isVariable()) {
            text += " " + run_.describe(stage, rule.transition, index, false);
        } else if (!node.isConstant()) {
            text = stage.algebra().describe(node.operation);
        }
        Node drawn{.shape = node.children == 0 ? Shape::text : Shape::box,
                   .lines = type().wrapped(text, 190)};
        drawn.box.setSize(type().boxFor(drawn.lines));
        return drawn;
    }

    Plan planOf(std::size_t index, std::size_t opened) const {
        const Rule& rule = rules_[index];
        const IrtgStage& stage = stageOf(rule);
        const Term& image = stage.imageOf(rule.transition);
        if (image.size() > mostTermNodes) {
            throw Error("the image of " + labelOf(rule) + " has " + counted(image.size(), "node") +
                        ", too many to draw");
        }
        const auto bins = finderBins(run_, rule.stage, rule.transition, never);
        const bool isSmall = std::ranges::count(image, 2U, &Term::Node::children) <= 2;
        Plan plan{index, opened, std::vector<std::optional<FinderTable>>(image.size()),
                  std::vector<Node>(image.size()), std::vector<double>(image.size() + 1, 0)};
        for (const StepNo step : *rule.steps | std::views::take(400)) {
            const std::uint32_t above = std::min(image[run_.eventAt(step).node].parent, image.size());
            if (const auto arcs = trace().arcsAddedIn(step); !arcs.empty()) {
                const double width = chipOfResult(graph().head(arcs.front())).box.width() + 26;
                plan.resultWidths[above] = std::max(plan.resultWidths[above], width);
            }
        }

        // The layout wants parents first, and the image has them last. The rule's parent stands above its
        // root.
        const auto placeOf = [&](std::uint32_t node) { return image.size() - node; };
        Tree tree;
        tree.nodes.resize(image.size() + 1);
        tree.nodes[0].children = {1};
        std::vector<Node> blocks(tree.nodes.size());
        blocks[0] = captionAt(type(), {}, run_.describe(stage, stage[rule.transition].parent));
        for (std::uint32_t node = 0; node < image.size(); ++node) {
            const auto children = image.childrenOf(node);
            std::ranges::transform(children, std::back_inserter(tree.nodes[placeOf(node)].children), placeOf);
            const std::string name = "rule" + std::to_string(index) + "-" + std::to_string(node);
            if (children.size() == 2) {
                plan.tables[node].emplace(*this, stage, image[node].operation,
                                          std::array{bins[children[0]], bins[children[1]]}, name,
                                          (isSmall ? 6 : 3) + 6 * opened, (isSmall ? 3 : 2) + 3 * opened);
                plan.nodes[node].box.setSize(plan.tables[node]->size());
            } else {
                plan.nodes[node] = nodeOfTerm(rule, node);
                plan.nodes[node].name = name;
            }
            const QSizeF size = plan.nodes[node].box.size();
            const double offCentre =
                plan.tables[node] ? std::abs(plan.tables[node]->head().center().x() - size.width() / 2) : 0;
            plan.resultWidths[node] = std::max({plan.resultWidths[node], plan.resultWidths.back(), 70.0});
            blocks[placeOf(node)].box.setSize(
                {std::max(size.width(), plan.resultWidths[node] + 2 * offCentre) + 16,
                 size.height() + (children.empty() && image.size() > 1 ? 0 : resultRoom)});
        }
        const Diagram layout = layOutTree(tree, std::move(blocks));
        const QPointF offset = QPointF(0, headerHeight) - layout.bounds.topLeft();
        for (std::uint32_t node = 0; node < image.size(); ++node) {
            const QRectF block = layout.nodes[placeOf(node)].box.translated(offset);
            plan.nodes[node].box.moveCenter(block.center());
            plan.nodes[node].box.moveBottom(block.bottom());
        }
        plan.parent = layout.nodes[0];
        plan.parent.box.moveCenter(
            {outletOf(plan, image.root()).x(), plan.parent.box.center().y() + offset.y()});
        plan.bounds = layout.bounds.translated(offset);
        return plan;
    }

    static QPointF outletOf(const Plan& plan, std::uint32_t node) {
        const QRectF& box = plan.nodes[node].box;
        return topOf(plan.tables[node] ? plan.tables[node]->head().translated(box.topLeft()) : box);
    }

    void drawHeader(const Stage& stage, std::size_t clicks, bool isPinned, Diagram& diagram) const {
        const Rule& rule = rules_[plan_->rule];
        const auto addPin = [&](const std::string& target, const std::string& text, QPointF& at) {
            Node pin = stub(type(), "pin-" + std::to_string(clicks) + "-" + target, text);
            pin.name.clear();
            pin.box.moveTopLeft(at);
            at.rx() += pin.box.width() + 4;
            return diagram.add(std::move(pin));
        };
        Phrase title = run_.describe(stageOf(rule), rule.transition);
        if (run_.grammar().formalism() == Formalism::contextFree) {
            title = labelOf(rule) + ": " + title;
        }
        const std::size_t heading =
            diagram.add(captionAt(type(), {}, type().elided(title, 420), Tone::heading));
        QPointF at(diagram.nodes[heading].box.right() + 8, 2);
        if (options().flag("pins")) {
            isPinned ? addPin("none", "pinned: let go", at) : addPin(std::to_string(plan_->rule), "pin", at);
        }
        const std::size_t counter = diagram.add(lookupCounter(*this, stage.step(), {0, 26}));
        at = {diagram.nodes[counter].box.right() + 4, 28};
        for (std::size_t other = 0; options().flag("pins") && rules_.size() <= 9 && other < rules_.size();
             ++other) {
            const std::string label = type().elided(labelOf(rules_[other]), 60).bareText();
            const std::size_t pin = addPin(std::to_string(other), label, at);
            diagram.nodes[pin].look.accent =
                isAt(rules_[other], stage.step()) ? Accent::current : Accent::none;
        }
    }

    /// The first result of the step, and how many others there are.
    void drawResults(const Stage& stage, QPointF outlet, double room, Diagram& diagram) const {
        const auto arcs = trace().arcsAddedIn(stage.step());
        if (arcs.empty()) {
            return;
        }
        Node chip = chipOfResult(graph().head(arcs.front()));
        const Phrase others(arcs.size() > 1 ? " +" + std::to_string(arcs.size() - 1) : "", Face::note);
        chip.lines = {type().elided(chip.lines.front(), room - type().width(others) - 4) + others};
        chip.box = centredAt(outlet - QPointF(0, resultRoom / 2 + 3), type().boxFor(chip.lines));
        chip.look = stage.lookOf(chip.item);
        chip.look.best = false;
        diagram.add(std::move(chip));
    }

    FinderTable::Visit visitAt(StepNo step) const {
        const IrtgLog::Event& event = run_.eventAt(step);
        const ItemId item = trace().step(step).item;
        const Term& image = run_.stageOf(item).imageOf(event.transition);
        const std::uint32_t side = image.sideOf(event.node);
        FinderTable::Visit visit{side, item,
                                 run_.stageOf(item).decomposition->binsOf(
                                     image[image[event.node].parent].operation, side, run_.partOf(item))};
        for (const ArcId arc : trace().arcsAddedIn(step)) {
            visit.siblings.insert(graph().tails(arc)[1 - side]);
        }
        return visit;
    }

    void drawTerm(const Stage& stage, ItemId selected, Diagram& diagram) const {
        const Plan& plan = *plan_;
        const Term& image = stageOf(rules_[plan.rule]).imageOf(rules_[plan.rule].transition);
        const bool isHere = isAt(rules_[plan.rule], stage.step());
        const std::uint32_t from = isHere ? run_.eventAt(stage.step()).node : Term::noParent;
        const std::uint32_t busy = isHere ? std::min(image[from].parent, image.root()) : Term::noParent;
        const bool hasResult = isHere && !trace().arcsAddedIn(stage.step()).empty();
        diagram.reserve(plan.bounds);
        std::vector<std::size_t> drawn(image.size() + 1);
        drawn.back() = diagram.add(plan.parent);
        for (std::uint32_t node = 0; node < image.size(); ++node) {
            if (plan.tables[node]) {
                const auto visit = node == busy ? std::optional(visitAt(stage.step())) : std::nullopt;
                drawn[node] =
                    plan.tables[node]->draw(stage, selected, visit, plan.nodes[node].box.topLeft(), diagram);
                continue;
            }
            Node own = plan.nodes[node];
            own.look.accent =
                node == busy || (node == from && image[node].children == 0) ? Accent::current : Accent::none;
            drawn[node] = diagram.add(std::move(own));
        }
        for (std::uint32_t node = 0; node < image.size(); ++node) {
            const std::uint32_t above = std::min(image[node].parent, image.size());
            QPointF inlet = bottomOf(above == image.size() ? plan.parent.box : plan.nodes[above].box);
            if (above < image.size() && plan.tables[above]) {
                inlet = plan.nodes[above].box.topLeft() + plan.tables[above]->inlet(image.sideOf(node));
            }
            const QPointF outlet = outletOf(plan, node);
            const bool isLit = node == from || (node == busy && hasResult);
            const double bend = std::max(inlet.y() + 10, outlet.y() - resultRoom - 6);
            const Curve curve = std::abs(inlet.x() - outlet.x()) < 1
                                    ? straight(outlet, inlet)
                                    : rounded({outlet, {outlet.x(), bend}, {inlet.x(), bend}, inlet}, 6);
            diagram.add(Link{curve,
                             {Tone::plain, isLit ? Accent::current : Accent::none},
                             true,
                             drawn[node],
                             drawn[above]});
        }
        if (isHere) {
            const QRectF focus = plan.nodes[busy].box.adjusted(0, -resultRoom, 0, 0);
            drawResults(stage, outletOf(plan, busy), plan.resultWidths[busy], diagram);
            diagram.focus = focus;
        }
    }

    const IrtgRun& run_;
    /// Those that a state enters at some time.
    std::vector<Rule> rules_;
    std::optional<std::size_t> chosen_;
    std::optional<Plan> plan_;
    std::map<std::size_t, InputPicture> inputs_;
};

} // namespace

View siblingsView() {
    return {"siblings",
            "Siblings",
            "The sibling-finders of the rule at work: its image, with the bins at each operation",
            Place::work,
            {{"rule", "Stay on rule", "The label of the rule to show, in place of the one at work",
              OptionType::list},
             {"pins", "Pins", "Show the buttons that pin a rule", OptionType::flag, "on"}},
            makeFigure<SiblingsFigure>};
}

} // namespace chartwright
