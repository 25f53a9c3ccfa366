// The style `choices` on screen: one tree, with a switch at each node that has rivals.
#include "widgets/figures/forest/choices.h"
#include "widgets/figures/forest/parse_picture.h"

#include <algorithm>
#include <numeric>

namespace chartwright {
namespace {

/// How much of "◂ 1/3 ▸ 62% with sails" a switch has.
enum class SwitchForm { arrow, share, topic };

/// One setting of the switches, laid out.
class SwitchedTree {
public:
    SwitchedTree(const Figure& figure, Choices& choices, const std::map<std::string, std::size_t>& opened)
        : figure_(figure), choices_(choices), chosen_(choices.choose(opened)) {
        // The most open choices come first, after those that the user has touched.
        const auto certaintyOf = [&](const Fork& choice) {
            const bool isTouched =
                opened.contains(forwardKey(choice.item)) || opened.contains(backKey(choice.item));
            const double share = choice.rivals[0].share;
            return isTouched ? -1 : std::fmin(share, std::isnan(share) ? 0.5 : 1);
        };
        std::ranges::stable_sort(chosen_.choices, {}, certaintyOf);
        const auto open = static_cast<std::size_t>(std::ranges::count_if(
            chosen_.choices, [&](const Fork& choice) { return certaintyOf(choice) < settledShare; }));
        const std::size_t all = chosen_.choices.size() <= few ? chosen_.choices.size() : std::min(open, many);
        const std::size_t some = std::min(all, few / 2);
        for (const auto& [topics, shares, lowest] : {std::tuple(all, all, Rung::abbreviated),
                                                     {some, all, Rung::abbreviated},
                                                     {some, some, Rung::abbreviated},
                                                     {0, some, Rung::folded}}) {
            if (layOut(
                    topics, shares,
                    {.room = figure.room(), .opened = opened, .prefersBaseline = true, .lowest = lowest})) {
                break;
            }
        }
    }

    const ParsePicture& picture() const { return *picture_; }
    const ChosenTree& chosen() const { return chosen_; }

    Diagram draw(const Snapshot& snapshot) const {
        Diagram diagram = picture_->draw(snapshot);
        diagram.structure = Structure::graph;
        for (std::size_t i = 0; i < chosen_.choices.size(); ++i) {
            const Fork& choice = chosen_.choices[i];
            const std::size_t node = picture_->nodeOf(choice.node);
            if (node == noNode || picture_->fitted().sourcesOf(node)[0] != choice.node) {
                continue;
            }
            const auto found =
                static_cast<std::size_t>(std::ranges::count_if(choice.rivals, [&](const RivalWay& rival) {
                    return std::ranges::all_of(rival.way.arcs,
                                               [&](ArcId arc) { return snapshot.isKnown(arc); });
                }));
            if (found > 1) {
                const bool isOver = snapshot.step() == figure_.recording().end();
                diagram.include(switchOf(i, std::max(found, choice.taken + 1), isOver),
                                rightOf(diagram.nodes[node].box));
            }
        }
        // Below the root, what has not been found yet only holds its place.
        for (Node& node : diagram.nodes | std::views::drop(1)) {
            if (node.look.tone == Tone::ghost && !node.isPinned) {
                node.lines = {"·"};
                node.item = none<ItemId>;
                node.hint.clear();
            }
        }
        return diagram;
    }

private:
    /// A choice whose best rival has this share gets only an arrow, unless there are few.
    static constexpr double settledShare = 0.95;
    static constexpr std::size_t few = 6;
    static constexpr std::size_t many = 40;
    static constexpr double switchGap = 2;
    static constexpr double switchHeight = 16;
    static constexpr double arrowWidth = 13;

    bool layOut(std::size_t topics, std::size_t shares, FittedTree::Request request) {
        request.details.resize(chosen_.tree.nodes.size());
        for (std::size_t node = 0; node < request.details.size(); ++node) {
            if (const Tree::Node& each = chosen_.tree.nodes[node];
                !each.isWord && each.item != none<ItemId>) {
                request.details[node].index = figure_.scoreNote(each.item, never);
            }
        }
        forms_.assign(chosen_.choices.size(), SwitchForm::arrow);
        for (std::size_t i = 0; i < forms_.size(); ++i) {
            if (i < shares) {
                forms_[i] = i < topics ? SwitchForm::topic : SwitchForm::share;
            }
            if (i < shares && i == topics_.size()) {
                topics_.push_back(wordsOf(choices_.topicOf(chosen_.choices[i])));
            }
            FittedTree::Detail& detail = request.details[chosen_.choices[i].node];
            detail.aside = switchOf(i, chosen_.choices[i].rivals.size(), true).bounds.right();
            detail.isFocus = i < shares;
        }
        return figure_.room().holds(picture_.emplace(figure_, chosen_.tree, std::move(request)).size());
    }

    std::string wordsOf(Span span) const {
        const auto run = [&](Vertex start, Vertex end) {
            return joined(std::views::iota(start, end), " ",
                          [&](Vertex at) { return figure_.wordAt(at).bareText(); });
        };
        return span.end - span.start <= 3
                   ? run(span.start, span.end)
                   : run(span.start, span.start + 2) + " … " + run(span.end - 1, span.end);
    }

    /// "2/3 38%: VP → V NP"
    std::string describe(const Fork& choice, const RivalWay& rival) const {
        const auto labelOf = [&](ItemId item) { return figure_.nameWithSpans(item).text(); };
        return std::to_string(&rival - choice.rivals.data() + 1) + ": " + labelOf(rival.head) + " → " +
               joined(rival.way.children, " ", labelOf) + "  " + percentOf(rival.share);
    }

    /// It begins at the origin. The shares are known once the run is over.
    Diagram switchOf(std::size_t index, std::size_t count, bool isOver) const {
        const Fork& choice = chosen_.choices[index];
        Diagram row;
        double x = switchGap;
        const auto add = [&](std::string name, const Phrase& text, double width, Tone tone) -> Node& {
            const QRectF box(std::exchange(x, x + width), -switchHeight / 2, width, switchHeight);
            return row.nodes[row.add(Node{std::move(name), box, Shape::text, {tone}, {text}})];
        };
        const auto addArrow = [&](const std::string& key, const char* sign, std::size_t turns) {
            Node& arrow = add(key, sign, arrowWidth, Tone::action);
            arrow.opens = key;
            arrow.isHoverable = true;
            arrow.hint = describe(choice, choice.rivals[(choice.taken + turns) % choice.rivals.size()]);
        };
        const auto addText = [&](const char* name, const Phrase& text, Tone tone) -> Node& {
            return add(name + nodeName(choice.item), text, figure_.type().width(text) + 2 * switchGap, tone);
        };
        if (forms_[index] == SwitchForm::arrow) {
            addArrow(forwardKey(choice.item), "▸", 1);
            return row;
        }
        addArrow(backKey(choice.item), "◂", choice.rivals.size() - 1);
        const std::string place = std::to_string(choice.taken + 1) + "/" + std::to_string(count) +
                                  (count == Choices::mostRivals ? "+" : "");
        addText("place-", place, Tone::action).hint =
            joined(choice.rivals.first(std::min(choice.rivals.size(), few)), "\n",
                   [&](const RivalWay& rival) { return describe(choice, rival); });
        addArrow(forwardKey(choice.item), "▸", 1);
        row.add(Node{"switch-" + nodeName(choice.item), row.bounds, Shape::cell, {Tone::action}});
        if (const std::string share = percentOf(choice.rivals[choice.taken].share);
            isOver && !share.empty()) {
            addText("share-", share, Tone::action);
        }
        if (forms_[index] == SwitchForm::topic && !topics_[index].empty()) {
            addText("topic-", {"‘" + topics_[index] + "’", Face::note}, Tone::quiet);
        }
        return row;
    }

    const Figure& figure_;
    Choices& choices_;
    ChosenTree chosen_;
    std::vector<SwitchForm> forms_;
    std::vector<std::string> topics_; ///< of the first choices
    std::optional<ParsePicture> picture_;
};

/// The choices under some roots.
class SwitchedForest {
public:
    SwitchedForest(const Figure& figure, ItemId root)
        : figure_(figure), selection_(figure, root), choices_(figure, selection_) {}

    /// Null if nothing was found.
    const SwitchedTree* treeAt(const ViewState& viewState) {
        if (!selection_.roots().empty() && (!tree_ || opened_ != viewState.opened)) {
            opened_ = viewState.opened;
            tree_.emplace(figure_, choices_, opened_);
        }
        return tree_ ? &*tree_ : nullptr;
    }

    Diagram draw(const Snapshot& snapshot) {
        const SwitchedTree* tree = treeAt(snapshot.viewState());
        Diagram diagram = tree ? tree->draw(snapshot) : Diagram(Structure::graph);
        diagram.notice = selection_.notice();
        if (tree != nullptr && diagram.notice.empty() && !tree->chosen().choices.empty()) {
            diagram.notice = "One of " + describeCount(figure_.recording().derivationCount()) +
                             ". A click on ▸ turns that node to its next rival.";
        }
        const auto arrow = std::ranges::find(diagram.nodes, snapshot.viewState().hovered, &Node::name);
        return arrow != diagram.nodes.end() && arrow->isHoverable ? preview(diagram, *arrow, snapshot)
                                                                  : diagram;
    }

private:
    /// What a click on the arrow would give, in the same frame and with the arrow in its place. What would be
    /// new is accented.
    Diagram preview(const Diagram& present, const Node& arrow, const Snapshot& snapshot) {
        auto opened = opened_;
        ++opened[arrow.opens];
        const SwitchedTree turned(figure_, choices_, opened);
        const auto branchesOf = [&](const Tree& tree) {
            std::set<std::pair<ItemId, ItemId>> branches;
            for (const Tree::Node& node : tree.nodes) {
                for (const auto child : node.children) {
                    branches.emplace(node.item, tree.nodes[child].item);
                }
            }
            return branches;
        };
        const auto old = branchesOf(tree_->chosen().tree);
        const auto now = branchesOf(turned.chosen().tree);
        Diagram part = turned.draw(snapshot);
        for (Link& link : part.links) {
            const std::pair branch(part.nodes[link.from].item, part.nodes[link.to].item);
            if (now.contains(branch) && !old.contains(branch)) {
                link.look.accent = part.nodes[link.from].look.accent = Accent::premise;
            }
        }
        const auto moved = std::ranges::find(part.nodes, arrow.name, &Node::name);
        Diagram diagram(Structure::graph);
        diagram.include(part, moved == part.nodes.end() ? present.bounds.center() - part.bounds.center()
                                                        : arrow.box.center() - moved->box.center());
        diagram.bounds = present.bounds;
        diagram.focus = present.focus;
        diagram.notice = "Click to take rival " + arrow.hint;
        return diagram;
    }

    const Figure& figure_;
    ForestSelection selection_;
    Choices choices_;
    std::map<std::string, std::size_t> opened_;
    std::optional<SwitchedTree> tree_;
};

class ChoicesFigure final : public Figure {
public:
    explicit ChoicesFigure(Subject subject) : Figure(std::move(subject)), whole_(*this, none<ItemId>) {
        setMarksBest(false);
        if (const SwitchedTree* tree = whole_.treeAt({})) {
            setRung(tree->picture().fitted().rung());
        }
    }

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        const ItemId selected = viewState.selected;
        const auto shows = [&](SwitchedForest& forest) {
            const SwitchedTree* tree = forest.treeAt(viewState);
            return tree != nullptr && tree->picture().has(selected);
        };
        // Turning a switch may take the selected item out of the tree, which must then stay.
        if (std::exchange(selected_, selected) != selected) {
            if (indexOf(selected) >= graph().itemCount() || run().kindOf(selected) != ItemKind::constituent ||
                shows(whole_)) {
                aside_.reset();
            } else if (!aside_ || !shows(*aside_)) {
                aside_.emplace(*this, selected);
            }
        }
        return (aside_ && snapshot.isKnown(selected) ? *aside_ : whole_).draw(snapshot);
    }

private:
    SwitchedForest whole_;
    ItemId selected_ = none<ItemId>;
    /// For a selected item that is not in the tree.
    std::optional<SwitchedForest> aside_;
};

} // namespace

std::unique_ptr<Figure> makeChoicesFigure(Subject subject) {
    return std::make_unique<ChoicesFigure>(std::move(subject));
}

} // namespace chartwright
