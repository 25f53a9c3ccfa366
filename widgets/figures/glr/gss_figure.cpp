// The graph-structured stack, in columns by input position. Circles are states; each link carries a forest
// item.
#include "widgets/figures/glr/stack_layout.h"
#include "widgets/figures/paging.h"
#include "widgets/figures/snapshot.h"
#include "widgets/figures/view.h"

namespace chartwright {
namespace {

const WholeOption mostLinksOption{"most-links", "Fold beyond", "Fold a stack that has more links than this",
                                  120};

class GssFigure final : public Figure {
public:
    explicit GssFigure(Subject subject)
        : Figure(std::move(subject)), glr_(runAs<GlrRun>()), stack_(glr_.stack()),
          vertices_(run().lattice().vertexCount()), isSentence_(run().lattice().isSentence()),
          isWhole_(stack_.linkCount() <= std::max(options()[mostLinksOption], std::size_t{6} * vertices_)),
          leftAt_(vertices_, 0) {
        for (const ItemId item : graph().items()) {
            if (run().kindOf(item) == ItemKind::word) {
                leftAt_[glr_.edge(item).start] =
                    std::max(leftAt_[glr_.edge(item).start], trace().finishedAt(item));
            }
        }
        if (isWhole_) {
            for (const Stack::Push& push : stack_.pushes()) {
                budget().tick();
                std::ranges::copy(glr_.linksOf(push), std::back_inserter(kept_));
            }
        } else {
            keepBestStack();
        }
    }

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        const GlrRun::Activity activity = glr_.activityIn(snapshot.step());
        const Vertex focus =
            snapshot.isKnown(snapshot.focus()) && snapshot.step() > 1 ? glr_.edge(snapshot.focus()).end : 0;
        if (const Vertex first = pageStart(focus, vertices_, pageSize); !base_ || first != first_) {
            first_ = first;
            layOutPage();
        }
        StackLayout layout = *base_;
        if (!isWhole_) {
            placeOpened(snapshot, layout);
            placeActivity(activity, layout);
        }

        Diagram diagram(Structure::graph);
        const std::vector<Fate> fates = fatesAt(snapshot);
        std::map<StackNodeId, std::size_t> drawn;
        drawColumns(layout, snapshot, diagram);
        for (const auto& [node, lane] : layout.nodes()) {
            if (stack_[node].step <= snapshot.step()) {
                drawn[node] = drawNode(node, layout.boxOf(node), isWhole_ ? fates[indexOf(node)] : Fate(),
                                       activity, diagram);
            }
        }
        drawLinks(layout, drawn, activity, snapshot, diagram);
        diagram.isFolded = !isWhole_ || vertices_ > pageSize;
        diagram.notice =
            isWhole_ ? "Circles are states, and links point down the stack. What no live stack has is faded."
                     : "Of " + counted(stack_.linkCount(), "link") + ", these are the " +
                           (recording().bestGoal() ? "best parse's" : "last stack's") +
                           " and some of this step's.";
        return diagram;
    }

private:
    static constexpr Vertex pageSize = 40;
    static constexpr double foldedLabelWidth = 84; ///< at least, so that the links of any step can be read
    static constexpr double wordOverhang = 30;     ///< a word may be so much wider than the labels under it
    static constexpr double stateDiameter = 28;
    static constexpr double frameMargin = 5;
    static constexpr double frameRise = 12; ///< above the middle of the position
    static constexpr double stubRise = 24;
    static constexpr double noteRise = 7;
    static constexpr double noteHeight = 12;
    static constexpr double elidedMargin = 14; ///< the padding, and room for a bold face

    struct Fate {
        bool isAlive = true;
        bool carries = false; ///< a link comes down to it
        std::size_t linksDown = 0;
    };

    /// The link by which a node came to be.
    Stack::Link firstLinkOf(StackNodeId node) const {
        const auto links = glr_.linksOf(
            *std::ranges::lower_bound(stack_.pushes(), stack_[node].step, {}, &Stack::Push::step));
        return *std::ranges::find(links, node, &Stack::Link::upper);
    }

    /// The links of an LR parser that knows the best tree. Without one, a stack under the last node.
    void keepBestStack() {
        const auto derivation = recording().derivation(0, budget());
        const Tree tree = derivation ? run().treeOf(*derivation) : Tree();
        std::vector<StackNodeId> below(tree.nodes.size(), StackNodeId{0});
        const auto linkOf = [&](std::uint32_t index) {
            const ItemId item = tree.nodes[index].item;
            const LrState state =
                glr_.automaton().target(stack_[below[index]].state, symbolOf(glr_.edge(item).label));
            const StepNo step = std::max(trace().finishedAt(item), stack_[below[index]].step);
            const StackNodeId upper =
                state == none<LrState> ? none<StackNodeId> : stack_.nodeAt(glr_.edge(item).end, state);
            return Stack::Link{upper, below[index], item,
                               upper == none<StackNodeId> ? never : std::max(step, stack_[upper].step)};
        };
        // A run that was cut short may not have made every link yet.
        for (std::uint32_t index = 0; index < tree.nodes.size(); ++index) {
            budget().tick();
            StackNodeId top = below[index];
            if (top != none<StackNodeId> && linkOf(index).step != never) {
                kept_.push_back(linkOf(index));
            }
            for (const std::uint32_t child : tree.nodes[index].children) {
                below[child] = top;
                top = top == none<StackNodeId> ? top : linkOf(child).upper;
            }
        }
        for (auto node = idAt<StackNodeId>(stack_.nodeCount() - 1); !derivation && node != StackNodeId{0};
             node = kept_.back().lower) {
            budget().tick();
            kept_.push_back(firstLinkOf(node));
        }
        std::ranges::stable_sort(kept_, {}, &Stack::Link::step);
    }

    Vertex pageEnd() const { return std::min(vertices_, first_ + pageSize); }

    void layOutPage() {
        std::vector<double> widths;
        for (Vertex at = first_; at < pageEnd(); ++at) {
            widths.push_back(
                std::max(isWhole_ ? 0.0 : foldedLabelWidth,
                         at > 0 && isSentence_ ? type().boxFor(wordAt(at - 1)).width() - wordOverhang : 0));
        }
        for (const Stack::Link& link : kept_) {
            if (const Vertex at = stack_[link.upper].vertex; at >= first_ && at < pageEnd()) {
                widths[at - first_] =
                    std::max(widths[at - first_], boxFor(link.item, labelOf(link.item)).width());
            }
        }
        const double widest =
            type().width(std::string(std::to_string(glr_.automaton().stateCount()).size(), '0'), true);
        base_.emplace(stack_, first_, widths,
                      QSizeF(std::max(stateDiameter, widest + spacing::padding.width()), stateDiameter));
        base_->place(StackNodeId{0});
        for (const Stack::Link& link : kept_) {
            budget().tick();
            base_->place(link);
        }
    }

    Phrase labelOf(ItemId item) const {
        return isSentence_ && run().kindOf(item) == ItemKind::word ? run().labelOf(item) : titleOf(item);
    }
    static std::string keyOf(Vertex at) { return "column-" + std::to_string(at); }

    std::span<const StackNodeId> nodesKnown(Vertex at, const Snapshot& snapshot) const {
        const auto all = stack_.nodesAt(at);
        return {all.begin(), std::ranges::partition_point(all, [&](StackNodeId node) {
                    return stack_[node].step <= snapshot.step();
                })};
    }

    void placeOpened(const Snapshot& snapshot, StackLayout& layout) const {
        for (Vertex at = first_; at < pageEnd(); ++at) {
            std::size_t room = 4 * snapshot.timesOpened(keyOf(at));
            for (const StackNodeId node : nodesKnown(at, snapshot)) {
                if (room > 0 && !layout.nodes().contains(node)) {
                    layout.place(firstLinkOf(node));
                    --room;
                }
            }
        }
    }

    /// One path of the reduction, and the link that the step puts on its end.
    static void placeActivity(const GlrRun::Activity& activity, StackLayout& layout) {
        const auto likeliest = [&](std::span<const Stack::Link> links, auto fits) {
            const auto found = std::ranges::max_element(links, {}, [&](const Stack::Link& link) {
                return std::tuple(fits(link), layout.nodes().contains(link.lower),
                                  layout.nodes().contains(link.upper));
            });
            return found != links.end() && fits(*found) ? std::optional(*found) : std::nullopt;
        };
        std::vector<Stack::Link> chain;
        for (auto next = activity.path.begin(); next != activity.path.end();) {
            const auto end = std::find_if(next, activity.path.end(),
                                          [&](const Stack::Link& link) { return link.item != next->item; });
            const auto link = likeliest({next, end}, [&](const Stack::Link& each) {
                return chain.empty() || each.upper == chain.back().lower;
            });
            if (link) {
                chain.push_back(*link);
            }
            next = end;
        }
        for (const Stack::Link& link : chain | std::views::reverse) {
            layout.place(link);
        }
        if (const auto link = likeliest(activity.pushed, [&](const Stack::Link& each) {
                return chain.empty() || each.lower == chain.back().lower;
            })) {
            layout.place(*link);
        }
    }

    bool isAccepting(StackNodeId node) const {
        return glr_.automaton().accepts(stack_[node].state) &&
               std::ranges::count(glr_.nextWords(stack_[node].vertex), Lookahead::endOfInput) > 0;
    }

    /// A node is alive while it may still act, or lies under one that may, or under one that accepts. At the
    /// end, so is every node that has carried a part of a parse.
    std::vector<Fate> fatesAt(const Snapshot& snapshot) const {
        std::vector<Fate> fates(isWhole_ ? stack_.nodeCount() : 0);
        const bool isOver =
            snapshot.step() == recording().end() && recording().ending() == Recording::Ending::complete;
        for (const StackNodeId node : idRange<StackNodeId>(0, fates.size())) {
            const StepNo left = leftAt_[stack_[node].vertex];
            fates[indexOf(node)].isAlive =
                stack_[node].step <= snapshot.step() &&
                (isAccepting(node) || (!isOver && (left == 0 || left > snapshot.step())));
        }
        const std::span known(kept_.begin(), std::ranges::upper_bound(kept_, isWhole_ ? snapshot.step() : 0,
                                                                      {}, &Stack::Link::step));
        for (const Stack::Link& link : known) {
            fates[indexOf(link.lower)].carries = true;
            ++fates[indexOf(link.upper)].linksDown;
            fates[indexOf(link.upper)].isAlive |= isOver && recording().forest().isUseful(link.item);
        }
        for (bool changed = true; changed;) {
            changed = false;
            for (const Stack::Link& link : known | std::views::reverse) {
                if (fates[indexOf(link.upper)].isAlive &&
                    !std::exchange(fates[indexOf(link.lower)].isAlive, true)) {
                    changed = true;
                }
            }
        }
        return fates;
    }

    void drawColumns(const StackLayout& layout, const Snapshot& snapshot, Diagram& diagram) const {
        const double lane = StackLayout::laneHeight;
        // The columns grow with the stack, into room that is kept for all of it.
        double depth = largestOf(layout.links(), lane, [&](const Stack::Link& link) {
            return link.step <= snapshot.step() ? layout.labelOf(link).center().y() + lane : 0;
        });
        depth = largestOf(layout.nodes() | std::views::keys, depth, [&](StackNodeId node) {
            return stack_[node].step <= snapshot.step() ? layout.boxOf(node).center().y() + lane : 0;
        });
        const double room = lane * static_cast<double>(base_->laneCount() + (isWhole_ ? 0 : 1));
        for (Vertex at = first_; at < pageEnd(); ++at) {
            const QRectF place = layout.nodePlace(at);
            const Phrase number(run().lattice().nameOf(at), Face::note);
            diagram.add(captionAround(type(), "v" + std::to_string(at), {place.center().x(), -lane}, number));
            diagram.add(Node{"",
                             QRectF(place.left() - frameMargin, -lane - frameRise,
                                    place.width() + 2 * frameMargin, depth + lane / 2 + frameRise),
                             Shape::cell,
                             {Tone::quiet}});
            if (isSentence_ && at > first_) {
                const double middle = (layout.nodePlace(at - 1).right() + place.left()) / 2;
                diagram.add(captionAround(type(), "w" + std::to_string(at), {middle, -lane}, wordAt(at - 1),
                                          Tone::quiet));
            }
            const auto known = nodesKnown(at, snapshot);
            if (const auto hidden = std::ranges::count_if(
                    known, [&](StackNodeId node) { return !layout.nodes().contains(node); });
                hidden > 0) {
                Node more = stub(type(), keyOf(at), "+" + groupDigits(hidden));
                more.box.moveCenter({place.center().x(), -lane - stubRise});
                diagram.add(std::move(more));
            }
            diagram.reserve({place.left(), 0, place.width(), room - lane / 2});
            diagram.reserve(place.translated(0, isWhole_ ? 0 : -lane - stubRise));
        }
    }

    std::size_t drawNode(StackNodeId node, const QRectF& box, const Fate& fate,
                         const GlrRun::Activity& activity, Diagram& diagram) const {
        const LrRow row(glr_.automaton(), glr_.lookahead(), stack_[node].state);
        std::size_t actions = 0;
        bool reduces = false;
        for (const SymbolId word : glr_.nextWords(stack_[node].vertex) | std::views::take(100)) {
            const LrActions cell = row.on(word);
            actions = std::max(actions, cell.count());
            reduces = reduces || !cell.reductions.empty();
        }
        const bool isDead = !fate.isAlive && !fate.carries && !reduces;
        Look look{.tone = isDead ? Tone::warning : Tone::finished, .faded = !fate.isAlive && !isDead};
        if (std::ranges::count(activity.pushed, node, &Stack::Link::upper) > 0) {
            look.accent = Accent::current;
        } else if (std::ranges::count(activity.heads, node) +
                       std::ranges::count(activity.path, node, &Stack::Link::lower) >
                   0) {
            look.accent = Accent::premise;
        }
        const std::string name = "s" + std::to_string(indexOf(node));
        // There is room for one word, and the last that holds says most.
        Phrase note;
        for (const auto& [holds, remark] :
             {std::pair(fate.linksDown > 1, "merge"), {actions > 1, "split"}, {isDead, "dead"}}) {
            note = holds ? Phrase(remark, Face::note) : note;
        }
        if (!note.empty()) {
            diagram.add(
                Node{name + "-note",
                     centredAt(topOf(box) - QPointF(0, noteRise), {type().width(note) + 2, noteHeight}),
                     Shape::text,
                     {.faded = look.faded},
                     {note}});
        }
        return diagram.add(Node{.name = name,
                                .box = box,
                                .shape = isAccepting(node) ? Shape::doubleCircle : Shape::circle,
                                .look = look,
                                .lines = {std::to_string(indexOf(stack_[node].state))},
                                .jumpsTo = stack_[node].step});
    }

    void drawLinks(const StackLayout& layout, const std::map<StackNodeId, std::size_t>& drawn,
                   const GlrRun::Activity& activity, const Snapshot& snapshot, Diagram& diagram) const {
        const auto has = [](std::span<const Stack::Link> links, const Stack::Link& link) {
            return std::ranges::any_of(links, [&](const Stack::Link& each) {
                return each.lower == link.lower && each.item == link.item;
            });
        };
        std::map<std::pair<StackNodeId, ItemId>, std::pair<std::size_t, std::size_t>>
            labels; // the node, and the link to it
        for (const Stack::Link& link : layout.links()) {
            diagram.reserve(layout.labelOf(link) | extentOf(layout.curveFromLabel(link)));
            if (link.step > snapshot.step()) {
                continue;
            }
            const Look& upper = diagram.nodes[drawn.at(link.upper)].look;
            const Look item = snapshot.lookOf(link.item);
            Look look{.faded = upper.faded || upper.tone == Tone::warning || item.faded,
                      .selected = item.selected};
            look.accent = has(activity.path, link) ? Accent::premise : Accent::none;
            look.accent = has(activity.pushed, link) ? Accent::current : look.accent;
            const auto [label, isNew] =
                labels.try_emplace({link.upper, link.item}, diagram.nodes.size(), diagram.links.size());
            if (isNew) {
                const QRectF box = layout.labelOf(link);
                const bool fits = boxFor(link.item, labelOf(link.item)).width() <= box.width();
                Node node = snapshot.node(
                    link.item,
                    fits ? labelOf(link.item) : type().elided(labelOf(link.item), box.width() - elidedMargin),
                    box);
                node.name += "-" + std::to_string(indexOf(link.upper));
                node.look.faded = look.faded;
                // A rival derivation adds no link, and lights the old one.
                const bool isRival = activity.pushed.empty() && node.look.accent == Accent::current;
                node.look.accent = isRival ? Accent::current : look.accent;
                diagram.add(std::move(node));
                diagram.add(
                    Link{layout.curveToLabel(link), look, false, drawn.at(link.upper), label->second.first});
            }
            for (Look* shared :
                 {&diagram.nodes[label->second.first].look, &diagram.links[label->second.second].look}) {
                shared->accent = std::max(shared->accent, look.accent);
            }
            diagram.add(Link{layout.curveFromLabel(link), look, true, label->second.first,
                             valueOr(drawn, link.lower, noNode)});
        }
    }

    const GlrRun& glr_;
    const Stack& stack_;
    Vertex vertices_;
    bool isSentence_;
    bool isWhole_;
    std::vector<StepNo> leftAt_;    ///< for each vertex, when its last word is shifted; 0 if it has none
    std::vector<Stack::Link> kept_; ///< those that are always laid out, oldest first
    Vertex first_ = 0;
    std::optional<StackLayout> base_;
};

} // namespace

View gssView() {
    return {"Stack",
            "The graph-structured stack: states in columns by position, and forest items on the links",
            Place::work,
            {spansOption, mostLinksOption},
            makeFigure<GssFigure>};
}

} // namespace chartwright
