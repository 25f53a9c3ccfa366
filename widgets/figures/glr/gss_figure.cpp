// The graph-structured stack, in columns by input position. Circles are states; each link carries a forest
// item.
#include "widgets/figures/glr/folded_stack.h"
#include "widgets/figures/paging.h"
#include "widgets/figures/view.h"

#include <QRegularExpression>

#include <cmath>

namespace chartwright {
namespace {

const WholeOption mostLinksOption{"most-links", "Fold beyond", "Fold a stack that has more links than this",
                                  120};

const TextOption positionsOption{"positions", "Positions",
                                 "Show only the positions from one to another, such as 2-5"};

/// It ends at the last position if it asks for more.
Span positionsIn(const std::string& text, Vertex last) {
    if (text.empty()) {
        return {0, last};
    }
    const auto found = QRegularExpression(R"(^\s*([0-9]{1,9})\s*[-–]\s*([0-9]{1,9})\s*$)")
                           .match(QString::fromStdString(text));
    const Span range{found.captured(1).toUInt(), std::min(found.captured(2).toUInt(), last)};
    if (range.start >= range.end) {
        throw Error("the positions must be a range within 0-" + std::to_string(last) + ", not '" + text +
                    "'");
    }
    return range;
}

class GssFigure final : public Figure {
public:
    explicit GssFigure(Subject subject)
        : Figure(std::move(subject)), glr_(runAs<GlrRun>()), stack_(glr_.stack()),
          vertices_(run().lattice().vertexCount()), isSentence_(run().lattice().isSentence()),
          range_(positionsIn(options()[positionsOption], vertices_ - 1)) {
        if (!fitWhole()) {
            setRung(Rung::folded);
            hasNotes_ = false;
            folded_.emplace(*this, range_);
        }
    }

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        const GlrRun::Activity activity = glr_.activityIn(snapshot.step());
        Diagram diagram(Structure::graph);
        std::vector<Fate> fates;
        if (folded_) {
            picture_ = folded_->draw(snapshot, activity, diagram);
        } else {
            fates = fatesAt(snapshot);
            drawColumns(snapshot.step(), diagram);
            diagram.reserve(bounds_);
            diagram.notice =
                "Circles are states, and links point down the stack. What no live stack has is faded.";
        }
        std::map<StackNodeId, std::size_t> drawn;
        for (const auto& [node, box] : picture_.nodes) {
            if (stack_[node].step <= snapshot.step()) {
                drawn[node] = drawNode(node, box, folded_ ? Fate() : fates[indexOf(node)], activity, diagram);
            }
        }
        drawLinks(drawn, activity, snapshot, diagram);
        return diagram;
    }

private:
    static constexpr Vertex mostPositions = 41;
    static constexpr double noteRise = 7;
    static constexpr double noteHeight = 12;
    static constexpr double noteWidth = 44;

    struct Fate {
        bool isAlive = true;
        bool carries = false; ///< a link comes down to it
        std::size_t linksDown = 0;
    };

    /// False if the stack is to be folded.
    bool fitWhole() {
        const Vertex count = range_.end - range_.start + 1;
        const std::size_t most = std::max(options()[mostLinksOption], std::size_t{6} * count);
        if (count > mostPositions || (count == vertices_ && stack_.linkCount() > most)) {
            return false;
        }
        leftAt_.resize(vertices_);
        for (const ItemId item : graph().items()) {
            if (run().kindOf(item) == ItemKind::word) {
                StepNo& left = leftAt_[glr_.edge(item).start];
                left = std::max(left, trace().finishedAt(item));
            }
        }
        for (const Stack::Push& push : stack_.pushes()) {
            budget().tick();
            std::ranges::copy(glr_.linksOf(push), std::back_inserter(links_));
        }
        shown_ = filtered(links_, [&](const Stack::Link& link) {
            const Vertex from = stack_[link.lower].vertex;
            const Vertex to = stack_[link.upper].vertex;
            return std::max(from, to) <= range_.end &&
                   (to > range_.start || (to == range_.start && from >= to));
        });
        if (shown_.size() > most) {
            return false;
        }
        const auto layOutWithNotesIfTheyFit = [&](bool isTurned) {
            const QSizeF size = layOut(isTurned, hasBoxes());
            return rung() == Rung::natural || !hasBoxes() || room().holds(size) ? size
                                                                                : layOut(isTurned, false);
        };
        const auto across = [&] { return layOutWithNotesIfTheyFit(false); };
        const auto eitherWay = [&] {
            const QSizeF size = across();
            return room().holds(size) ? size : layOutWithNotesIfTheyFit(true);
        };
        // On paper a low figure is worth more than the spans, which the links tell anyway.
        const bool fits = descend({Rung::natural, Rung::tight, Rung::rearranged}, across) ||
                          (std::isinf(room().height) && descend({Rung::abbreviated}, across)) ||
                          descend({Rung::rearranged, Rung::abbreviated}, eitherWay);
        if (!fits && isAsked(mostLinksOption)) {
            setRung(Rung::tight);
            layOut(false, false);
        }
        return fits || isAsked(mostLinksOption);
    }

    StackLayout::Style styleFor(bool isTurned) const {
        StackLayout::Style style{stateSizeIn(*this, {24, 20}), Typesetter::lineHeight,
                                 hasNotes_ ? 41.0 : 28.0, 20, 14};
        if (!hasBoxes()) {
            style = {stateSizeIn(*this, {21, 21}), Typesetter::lineHeight, 27,
                     rung() < Rung::rearranged ? 26.0 : 19.0, rung() < Rung::rearranged ? 10.0 : 6.0};
        } else if (rung() == Rung::natural) {
            style = {stateSizeIn(*this, {28, 28}), spacing::boxHeight, 47, 34, 18};
        }
        if (isTurned) {
            style = {style.node.transposed(),
                     0,
                     style.node.width() + (hasNotes_ ? noteWidth : 3),
                     std::isinf(room().height) ? 25.0 : 15.0,
                     6,
                     true};
        }
        style.isPacked = !hasBoxes() || rung() >= Rung::rearranged;
        style.spread = style.isPacked && std::isinf(room().height) ? 5 : 0;
        return style;
    }

    QSizeF layOut(bool isTurned, bool hasNotes) {
        hasNotes_ = hasNotes;
        const StackLayout::Style style = styleFor(isTurned);
        const auto turned = [&](QSizeF size) { return isTurned ? size.transposed() : size; };
        std::vector<QSizeF> least(vertices_, {0, 0});
        double wordReach = spacing::boxHeight / 2;
        for (Vertex at = range_.start + 1; isSentence_ && at <= range_.end; ++at) {
            const QSizeF word = turned(hasBoxes() ? type().boxFor(wordAt(at - 1)) : boxFor(wordAt(at - 1)));
            least[at] =
                hasBoxes()
                    ? QSizeF(word.width() + 4 * StackLayout::frameMargin - style.bendRoom - style.joinRoom, 0)
                    : word;
            wordReach = std::max(wordReach, hasBoxes() ? word.height() / 2 : 0);
        }
        layout_.emplace(
            stack_, shown_, range_,
            [&](ItemId item) { return turned(boxFor(item, linkLabelOf(*this, item))); }, least, style);
        const double noteReach = style.node.height() / 2 + (isTurned ? noteWidth : noteHeight + 2);
        headRoom_ = std::max(layout_->firstLaneReach() + 3, hasNotes ? noteReach : 0) + wordReach;
        headRoom_ = hasBoxes() && rung() == Rung::natural ? style.lane : headRoom_;
        picture_ = layout_->picture();

        Diagram outline;
        drawColumns(0, outline);
        drawColumns(never, outline);
        for (StackPicture::Route& route : picture_.routes) {
            route.text = linkLabelOf(*this, route.link.item);
            outline.reserve(route.label | extentOf(route.arrow));
        }
        std::ranges::for_each(picture_.nodes | std::views::values,
                              [&](const QRectF& box) { outline.reserve(box); });
        const double overhang = isTurned || !hasNotes ? 0 : std::max(noteWidth - style.node.width(), 0.0) / 2;
        bounds_ = outline.bounds.adjusted(-overhang, 0, overhang, 0);
        return sizeOnPage(room(), bounds_.size());
    }

    /// A node that comes back into a folded stack in another lane counts as another.
    std::string suffixFor(const QRectF& box) const {
        return folded_ ? "-" + std::to_string(qRound(box.x())) + "-" + std::to_string(qRound(box.y())) : "";
    }

    bool isAccepting(StackNodeId node) const {
        return glr_.automaton().accepts(stack_[node].state) &&
               std::ranges::count(glr_.nextWords(stack_[node].vertex), Lookahead::endOfInput) > 0;
    }

    /// A node is alive while it may still act, or lies under one that may, or under one that accepts. At the
    /// end, so is every node that has carried a part of a parse.
    std::vector<Fate> fatesAt(const Snapshot& snapshot) const {
        std::vector<Fate> fates(stack_.nodeCount());
        const bool isOver =
            snapshot.step() == recording().end() && recording().ending() == Recording::Ending::complete;
        for (const StackNodeId node : idRange<StackNodeId>(0, fates.size())) {
            const StepNo left = leftAt_[stack_[node].vertex];
            fates[indexOf(node)].isAlive =
                stack_[node].step <= snapshot.step() &&
                (isAccepting(node) || (!isOver && (left == 0 || left > snapshot.step())));
        }
        const std::span known(links_.begin(),
                              std::ranges::upper_bound(links_, snapshot.step(), {}, &Stack::Link::step));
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

    /// The columns grow with the stack. Without boxes they have no frames, and a word waits in the place of
    /// its link.
    void drawColumns(StepNo step, Diagram& diagram) const {
        constexpr double margin = StackLayout::frameMargin;
        const StackLayout& layout = *layout_;
        const double top = -headRoom_ - 12;
        double bottom = layout.style().node.height() / 2;
        for (const StackPicture::Route& route : picture_.routes) {
            const double middle = layout.turned(route.label.center()).y();
            bottom =
                std::max(bottom, route.link.step <= step ? middle + layout.style().node.height() / 2 : 0);
        }
        for (Vertex at = range_.start; at <= range_.end; ++at) {
            const QRectF place = layout.nodePlace(at);
            diagram.add(captionAround(type(), "v" + std::to_string(at),
                                      layout.turned(QPointF(place.center().x(), -headRoom_)),
                                      {run().lattice().nameOf(at), Face::note}));
            const QRectF frame(QPointF(place.left() - margin, top),
                               QPointF(place.right() + margin, bottom + 2 * margin));
            if (hasBoxes()) {
                diagram.add(Node{"", layout.turned(frame), Shape::cell, {Tone::quiet}});
            }
            const auto nodes = stack_.nodesAt(at);
            if (isSentence_ && at > range_.start &&
                (hasBoxes() || nodes.empty() || stack_[nodes.front()].step > step)) {
                const QPointF middle =
                    hasBoxes() ? QPointF((layout.nodePlace(at - 1).right() + place.left()) / 2, -headRoom_)
                               : layout.labelPlace(at).center();
                Node word = captionAround(type(), "w" + std::to_string(at), layout.turned(middle),
                                          wordAt(at - 1), Tone::quiet);
                word.box = hasBoxes() ? word.box : centredAt(word.box.center(), boxFor(wordAt(at - 1)));
                word.isPinned = true;
                diagram.add(std::move(word));
            }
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
        Look look{.faded = !fate.isAlive};
        if (hasBoxes()) {
            look = {.tone = isDead ? Tone::warning : Tone::finished, .faded = !fate.isAlive && !isDead};
        }
        if (std::ranges::count(activity.pushed, node, &Stack::Link::upper) > 0) {
            look.accent = Accent::current;
        } else if (std::ranges::count(activity.heads, node) +
                       std::ranges::count(activity.path, node, &Stack::Link::lower) >
                   0) {
            look.accent = Accent::premise;
        }
        const std::string name = "s" + std::to_string(indexOf(node)) + suffixFor(box);
        // There is room for one word, and the last that holds says most.
        Phrase note;
        for (const auto& [holds, remark] :
             {std::pair(fate.linksDown > 1, "merge"), {actions > 1, "split"}, {isDead, "dead"}}) {
            note = holds ? Phrase(remark, Face::note) : note;
        }
        if (!note.empty() && hasNotes_) {
            const QSizeF size(type().width(note) + 2, noteHeight);
            const QPointF centre = layout_->style().isTurned ? leftOf(box) - QPointF(size.width() / 2 + 2, 0)
                                                             : topOf(box) - QPointF(0, noteRise);
            diagram.add(
                Node{name + "-note", centredAt(centre, size), Shape::text, {.faded = look.faded}, {note}});
        }
        return diagram.add(Node{.name = name,
                                .box = box,
                                .shape = isAccepting(node) ? Shape::doubleCircle : Shape::circle,
                                .look = look,
                                .lines = {std::to_string(indexOf(stack_[node].state))},
                                .jumpsTo = stack_[node].step,
                                .hint = hasNotes_ ? "" : note.text()});
    }

    Node nodeOf(const StackPicture::Route& route, Look look, bool isRival, const Snapshot& snapshot) const {
        Node node = snapshot.node(route.link.item, route.text, route.label);
        node.name += "-" + std::to_string(indexOf(route.link.upper)) + suffixFor(route.label);
        node.look.faded = look.faded;
        node.look.best = node.look.best && !folded_ && hasBoxes();
        // A rival derivation adds no link, and lights the old one.
        node.look.accent = isRival && node.look.accent == Accent::current ? Accent::current : look.accent;
        node.hint = folded_ ? nameWithSpans(route.link.item).text() : "";
        return node;
    }

    void drawLinks(const std::map<StackNodeId, std::size_t>& drawn, const GlrRun::Activity& activity,
                   const Snapshot& snapshot, Diagram& diagram) const {
        const auto has = [](std::span<const Stack::Link> links, const Stack::Link& link) {
            return std::ranges::any_of(links, [&](const Stack::Link& each) {
                return each.lower == link.lower && each.item == link.item;
            });
        };
        // By their place: the node, and the link to it.
        std::map<std::pair<double, double>, std::pair<std::size_t, std::size_t>> labels;
        for (const StackPicture::Route& route : picture_.routes) {
            const Stack::Link& link = route.link;
            if (link.step > snapshot.step()) {
                continue;
            }
            const std::size_t upper = drawn.at(link.upper);
            const std::size_t lower = valueOr(drawn, link.lower, noNode);
            const Look above = diagram.nodes[upper].look;
            const Look item = snapshot.lookOf(link.item);
            Look look{.faded = above.faded || above.tone == Tone::warning || item.faded,
                      .selected = item.selected};
            look.accent = has(activity.path, link) ? Accent::premise : Accent::none;
            look.accent = has(activity.pushed, link) ? Accent::current : look.accent;
            const Node node = nodeOf(route, look, activity.pushed.empty(), snapshot);
            if (route.toLabel.empty()) {
                diagram.nodes[upper].hint = node.hint;
                if (!route.tie.empty()) {
                    diagram.add(Link{route.tie, {.faded = look.faded}});
                }
                diagram.add(Link{route.arrow, look, true, upper, lower,
                                 route.text.empty() ? noNode : diagram.add(node)});
                continue;
            }
            const auto [label, isNew] = labels.try_emplace({route.label.x(), route.label.y()},
                                                           diagram.nodes.size(), diagram.links.size());
            if (isNew) {
                diagram.add(Link{route.toLabel, look, false, upper, diagram.add(node)});
            }
            for (Look* shared :
                 {&diagram.nodes[label->second.first].look, &diagram.links[label->second.second].look}) {
                shared->accent = std::max(shared->accent, look.accent);
            }
            diagram.add(Link{route.arrow, look, true, label->second.first, lower});
        }
    }

    const GlrRun& glr_;
    const Stack& stack_;
    Vertex vertices_;
    bool isSentence_;
    Span range_; ///< the first and the last position
    StackPicture picture_;
    std::optional<FoldedStack> folded_;
    // The rest is for a whole stack.
    std::optional<StackLayout> layout_;
    std::vector<StepNo> leftAt_;     ///< for each vertex, when its last word is shifted; 0 if it has none
    std::vector<Stack::Link> links_; ///< oldest first
    std::vector<Stack::Link> shown_; ///< those in the range
    double headRoom_ = 0;            ///< from the words to the first lane
    bool hasNotes_ = false;          ///< "split" and the like, beside the states
    QRectF bounds_;
};

} // namespace

View gssView() {
    return {"Stack",
            "The graph-structured stack: states in columns by position, and forest items on the links",
            Place::work,
            {spansOption, boxesOption, positionsOption, marksOption, mostLinksOption},
            makeFigure<GssFigure>};
}

} // namespace chartwright
