#include "widgets/figures/glr/folded_stack.h"

#include "widgets/figures/paging.h"

#include <numeric>
#include <queue>

namespace chartwright {
namespace {

constexpr QSizeF usualStackFrame{6000, 600};
constexpr double widestStackWord = 150;
constexpr double stackLabelRoom = 118;  ///< that a column would like to have
constexpr double stackAmplePitch = 120; ///< at which most labels fit on their lines
constexpr double stackShelf = 31;       ///< from the middle of a lane to the far side of a label beside it
constexpr double stackRunRoom = 84;     ///< at either side of a page, for the number of words left out
constexpr std::size_t stacksPerClick = 4;

std::string columnKey(Vertex at) {
    return "column-" + std::to_string(at);
}

} // namespace

QSizeF stateSizeIn(const Figure& figure, QSizeF least) {
    const std::size_t digits = std::to_string(figure.runAs<GlrRun>().automaton().stateCount()).size();
    return least.expandedTo({figure.boxFor(std::string(digits, '0')).width() + 1, 0});
}

Phrase linkLabelOf(const Figure& figure, ItemId item) {
    const bool isBare = figure.run().lattice().isSentence() && figure.run().kindOf(item) == ItemKind::word;
    return isBare ? figure.labelOf(item) : figure.titleOf(item);
}

FoldedStack::FoldedStack(const Figure& figure, Span range)
    : figure_(figure), glr_(figure.runAs<GlrRun>()), stack_(glr_.stack()), range_(range),
      vertices_(range.end - range.start + 1), frame_(frameIn(figure.room(), usualStackFrame)),
      pageSize_(vertices_ <= mostUnfoldedWords + 1
                    ? vertices_
                    : static_cast<Vertex>(
                          std::min<std::size_t>(countIn(frame_.width() - 2 * stackRunRoom, 64, 4), 40))) {
    findBestLinks();
}

std::span<const StackNodeId> FoldedStack::nodesKnown(Vertex at, StepNo step) const {
    const auto all = stack_.nodesAt(at);
    return {all.begin(),
            std::ranges::partition_point(all, [&](StackNodeId node) { return stack_[node].step <= step; })};
}

Stack::Link FoldedStack::firstLinkOf(StackNodeId node) const {
    const auto links =
        glr_.linksOf(*std::ranges::lower_bound(stack_.pushes(), stack_[node].step, {}, &Stack::Push::step));
    return *std::ranges::find(links, node, &Stack::Link::upper);
}

Stack::Link FoldedStack::linkOver(StackNodeId lower, ItemId item) const {
    if (lower != none<StackNodeId>) {
        const LrState state = glr_.automaton().target(stack_[lower].state, symbolOf(glr_.edge(item).label));
        for (const StackNodeId upper : stack_.nodesAt(glr_.edge(item).end)) {
            if (stack_[upper].state == state) {
                return {upper, lower, item,
                        std::max({glr_.trace().finishedAt(item), stack_[lower].step, stack_[upper].step})};
            }
        }
    }
    return {none<StackNodeId>, lower, item, never};
}

// Those of an LR parser that knows the best tree. A run that was cut short may not have made them all.
void FoldedStack::findBestLinks() {
    const auto derivation = figure_.recording().derivation(0, figure_.budget());
    if (!derivation) {
        return;
    }
    best_ = glr_.treeOf(*derivation);
    bestLinks_.resize(best_.nodes.size(), linkOver(StackNodeId{0}, best_.nodes[0].item));
    for (std::size_t index = 0; index < best_.nodes.size(); ++index) {
        figure_.budget().tick();
        StackNodeId top = bestLinks_[index].lower;
        for (const std::uint32_t child : best_.nodes[index].children) {
            bestLinks_[child] = linkOver(top, best_.nodes[child].item);
            top = bestLinks_[child].upper;
        }
    }
}

// The columns share the width. Those under long words get more, unless that leaves the others too little.
void FoldedStack::layOutColumns(Vertex first, bool hasDenseLanes) {
    const Vertex count = std::min(pageSize_, range_.end + 1 - first);
    grid_ = {.first = first, .node = stateSizeIn(figure_, {24, 20})};
    const double margin = std::max(grid_.node.width() / 2 + 14, pageSize_ < vertices_ ? stackRunRoom : 0);
    const double width = frame_.width() - 2 * margin;
    std::vector<double> words(count - 1);
    for (Vertex index = 0; glr_.lattice().isSentence() && index < words.size(); ++index) {
        words[index] = std::min(figure_.type().width(figure_.wordAt(first + index)), widestStackWord) + 7;
    }
    const auto isTooWide = [&] {
        return std::accumulate(words.begin(), words.end(), 0.0,
                               [&](double sum, double word) { return sum + std::max(word, pitch_); }) > width;
    };
    const double least = grid_.node.width() / 2 + 2;
    pitch_ = grid_.node.width() + stackLabelRoom;
    while (pitch_ > least + 8 && isTooWide()) {
        --pitch_;
    }
    if (isTooWide()) {
        pitch_ = std::max(width / std::max(static_cast<double>(words.size()), 1.0), least);
        std::ranges::fill(words, 0);
    }
    grid_.columns = {margin};
    for (const double word : words) {
        grid_.columns.push_back(grid_.columns.back() + std::max(word, pitch_));
    }
    const double narrowLane = hasDenseLanes ? 25 : 42;
    grid_.lane = pitch_ >= stackAmplePitch ? 30 : narrowLane;
    grid_.area = {0, -stackShelf, grid_.columns.back() + margin, 0};
    stubRoom_ =
        !figure_.isPrinted() && pitch_ >= 44 && frame_.height() >= 260 ? Typesetter::lineHeight + 2 : 0;
    layOutWords();
    const double below = frame_.height() + top_ - grid_.node.height() / 2 - 4;
    grid_.lanes = countIn(below, grid_.lane) + 1;
    grid_.area.setBottom(std::max(below, 0.0) + grid_.node.height() / 2 + 2);
}

// A word that would touch the one before it goes a row up.
void FoldedStack::layOutWords() {

    Typesetter& type = figure_.type();
    const double base = -stackShelf - stubRoom_ - Typesetter::lineHeight; // over the positions
    words_.clear();
    std::vector<double> reached;
    const auto add = [&](Node word, double middle) {
        const double width = type.width(word.lines.front()) + spacing::boxGap;
        const double left = std::max(0.0, std::min(middle - width / 2, grid_.area.right() - width));
        auto row = std::ranges::find_if(reached, [&](double right) { return right + 2 <= left; });
        row = row == reached.end() ? reached.insert(row, 0) : row;
        *row = left + width;
        word.box = {left, base - Typesetter::lineHeight * static_cast<double>(row - reached.begin() + 1),
                    width, Typesetter::lineHeight};
        words_.push_back(std::move(word));
    };
    const auto addRun = [&](Vertex count, double middle) {
        if (count > 0) {
            const std::string noun = glr_.lattice().isSentence() ? " words" : "";
            add({.look = {Tone::quiet}, .lines = {{briefSurplus(count) + noun, Face::note}}}, middle);
        }
    };
    addRun(grid_.first - range_.start, 0);
    for (Vertex index = 1; glr_.lattice().isSentence() && index < grid_.columns.size(); ++index) {
        const Vertex at = grid_.first + index;
        add({.name = "w" + std::to_string(at),
             .lines = {type.elided(figure_.wordAt(at - 1), widestStackWord)},
             .isPinned = true},
            std::midpoint(grid_.columns[index - 1], grid_.columns[index]));
    }
    addRun(range_.end + 1 - grid_.first - static_cast<Vertex>(grid_.columns.size()), grid_.area.right());
    top_ = base - Typesetter::lineHeight * static_cast<double>(reached.size());
}

bool FoldedStack::place(const Stack::Link& link, StackSketch::Label need, StackSketch& sketch) const {
    // The word is over the link anyway.
    const bool isWord = glr_.lattice().isSentence() && glr_.kindOf(link.item) == ItemKind::word;
    return sketch.place(link, linkLabelOf(figure_, link.item), isWord ? StackSketch::Label::optional : need);
}

bool FoldedStack::placeUnder(StackNodeId node, StackSketch& sketch) const {
    const auto goesOn = [&](const StackPicture::Route& route) { return route.link.upper == node; };
    while (node != StackNodeId{0} && sketch.has(node) &&
           std::ranges::none_of(sketch.picture().routes, goesOn)) {
        const Stack::Link link = firstLinkOf(node);
        if (!place(link, StackSketch::Label::needed, sketch)) {
            return false;
        }
        node = link.lower;
    }
    return true;
}

bool FoldedStack::placeWithStack(const Stack::Link& link, StackSketch& sketch) const {
    StackSketch trial = sketch;
    const bool fits = place(link, StackSketch::Label::needed, trial) && placeUnder(link.lower, trial);
    if (fits) {
        sketch = std::move(trial);
    }
    return fits;
}

// One path of the reduction, the link that the step puts on its end, and a stack under them.
std::size_t FoldedStack::placeActivity(const GlrRun::Activity& activity, StepNo step,
                                       StackSketch& sketch) const {
    // From the bottom up, since a path that has come this far began at a head.
    std::vector<Stack::Link> chain;
    const auto isPushedOn = [&](const Stack::Link& link) {
        return link.item == activity.path.back().item &&
               std::ranges::count(activity.pushed, link.lower, &Stack::Link::lower) > 0;
    };
    if (!activity.path.empty()) {
        const auto found = std::ranges::find_if(activity.path, isPushedOn);
        auto next = std::make_reverse_iterator(found == activity.path.end() ? found : found + 1);
        for (; next != activity.path.rend(); ++next) {
            if (chain.empty() || (next->lower == chain.back().upper && next->item != chain.back().item)) {
                chain.push_back(*next);
            }
        }
    }
    const auto& others =
        activity.pushed.empty() ? activity.heads : std::vector{activity.pushed.front().lower};
    if (chain.empty() && others.empty()) {
        return 0;
    }
    const StackNodeId bottom = chain.empty() ? others.front() : chain.front().lower;
    // A rival derivation pushes nothing, and finds its link there.
    if (const ItemId item = glr_.trace().step(step).item; item != none<ItemId> &&
                                                          !isActive(glr_.edge(item).label) &&
                                                          glr_.edge(item).start == stack_[bottom].vertex) {
        if (const Stack::Link link = linkOver(bottom, item); link.step <= step) {
            chain.insert(chain.begin() + (chain.empty() ? 0 : 1), link);
        }
    }
    const std::size_t own = chain.size();
    for (StackNodeId node = bottom; node != StackNodeId{0} && grid_.has(stack_[node].vertex);
         node = chain.back().lower) {
        chain.push_back(firstLinkOf(node));
    }
    sketch.keep(chain);
    std::size_t missing = 0;
    for (std::size_t at = 0; at < chain.size(); ++at) {
        const Stack::Link& link = chain[at];
        if (!place(link, StackSketch::Label::wanted, sketch) && at < own &&
            grid_.has(stack_[link.upper].vertex) &&
            !sketch.placePastLabels(link, linkLabelOf(figure_, link.item))) {
            ++missing;
        }
    }
    sketch.place(bottom);
    for (const Stack::Link& link : activity.pushed | std::views::take(grid_.lanes)) {
        placeWithStack(link, sketch);
    }
    return missing;
}

// The newest first. It gives up after a few that find no room.
void FoldedStack::placeOthers(Vertex at, StepNo step, std::size_t most, StackSketch& sketch) const {
    std::size_t patience = 4;
    for (const StackNodeId node : nodesKnown(at, step) | std::views::reverse) {
        if (most == 0 || patience == 0) {
            break;
        }
        if (!sketch.has(node)) {
            const bool fits =
                node == StackNodeId{0} ? sketch.place(node) : placeWithStack(firstLinkOf(node), sketch);
            --(fits ? most : patience);
        }
    }
}

// The constituents with the most words are opened first.
void FoldedStack::placeBestParse(StackSketch& sketch) const {
    constexpr std::size_t mostOpened = 200;
    std::priority_queue<std::pair<std::int64_t, std::uint32_t>> waiting;
    const auto offer = [&](std::uint32_t node, StackSketch::Label need) {
        const Stack::Link& link = bestLinks_[node];
        if (link.step == never || stack_[link.upper].vertex < grid_.first) {
            return true;
        }
        const bool fits = stack_[link.upper].vertex > range_.end || place(link, need, sketch);
        waiting.emplace(std::int64_t{stack_[link.upper].vertex} - stack_[link.lower].vertex, node);
        return fits;
    };
    offer(0, StackSketch::Label::wanted);
    for (std::size_t opened = 0; opened < mostOpened && !waiting.empty(); ++opened) {
        const auto [length, parent] = waiting.top();
        if (length <= 1 && parent != 0 && pitch_ < stackAmplePitch) {
            break;
        }
        const auto& children = best_.nodes[parent].children;
        waiting.pop();
        auto before = std::pair(sketch, waiting);
        if (!std::ranges::all_of(
                children, [&](std::uint32_t child) { return offer(child, StackSketch::Label::needed); })) {
            std::tie(sketch, waiting) = std::move(before);
        }
    }
}

void FoldedStack::drawColumns(const Snapshot& snapshot, const StackSketch& sketch, Diagram& diagram) const {
    Typesetter& type = figure_.type();
    const double top = -stackShelf - stubRoom_ - Typesetter::lineHeight;
    const double bottom = largestOf(sketch.picture().nodes | std::views::values, grid_.node.height() / 2,
                                    [](const QRectF& box) { return box.bottom(); }) +
                          2;
    const double width = std::clamp(0.8 * pitch_, 12.0, grid_.node.width() + 2 * StackLayout::frameMargin);
    double reached = -1;
    for (Vertex at = grid_.first; grid_.has(at); ++at) {
        const double x = grid_.columns[at - grid_.first];
        const auto hidden = static_cast<std::size_t>(std::ranges::count_if(
            nodesKnown(at, snapshot.step()), [&](StackNodeId node) { return !sketch.has(node); }));
        if (figure_.hasBoxes()) {
            diagram.add(Node{"", {x - width / 2, top, width, bottom - top}, Shape::cell, {Tone::quiet}});
        }
        const Phrase name(glr_.lattice().nameOf(at), Face::note);
        const Node number{.name = "v" + std::to_string(at),
                          .box = centredAt({x, top + Typesetter::lineHeight / 2},
                                           {type.width(name) + 1, Typesetter::lineHeight}),
                          .lines = {name},
                          .opens = hidden > 0 ? columnKey(at) : "",
                          .hint = hidden > 0 ? counted(hidden, "more state") + " at this position" : ""};
        if (number.box.left() > reached) {
            reached = number.box.right();
            diagram.add(number);
        }
        if (hidden > 0 && stubRoom_ > 0) {
            Node more = stub(type, columnKey(at), briefSurplus(hidden));
            more.box = centredAt({x, -stackShelf - stubRoom_ / 2},
                                 more.box.size() - QSizeF(spacing::tightening.width(), 0));
            more.hint = number.hint;
            diagram.add(std::move(more));
        }
    }
    diagram.reserve({0, top_, grid_.area.width(), grid_.area.bottom() - top_});
    const ItemId item = snapshot.isUnderWay() ? glr_.trace().step(snapshot.step()).item : none<ItemId>;
    const bool shifts = item != none<ItemId> && glr_.kindOf(item) == ItemKind::word;
    for (Node word : words_) {
        if (shifts && word.name == "w" + std::to_string(glr_.edge(item).end)) {
            word.look.accent = Accent::current;
            word.item = item;
        }
        diagram.add(std::move(word));
    }
}

StackPicture FoldedStack::draw(const Snapshot& snapshot, const GlrRun::Activity& activity, Diagram& diagram) {
    const StepNo step = snapshot.step();
    const std::size_t known = stack_.nodeCountAt(step);
    const bool showsBest = step == figure_.recording().end() && !bestLinks_.empty();
    Vertex at = known == 0 ? 0 : stack_[idAt<StackNodeId>(known - 1)].vertex;
    if (const ItemId item =
            showsBest && !snapshot.isKnown(snapshot.selected()) ? best_.nodes[0].item : snapshot.focus();
        snapshot.isKnown(item) && step > 1) {
        at = glr_.edge(item).end;
    }
    at = std::clamp(at, range_.start, range_.end);
    layOutColumns(range_.start + pageStart(at - range_.start, vertices_, pageSize_), showsBest);
    std::size_t clicks = 0;
    for (Vertex column = grid_.first; grid_.has(column); ++column) {
        clicks += snapshot.timesOpened(columnKey(column));
    }
    if (last_ && last_->step != step) {
        before_ = std::exchange(last_, std::nullopt);
    }
    const std::pair page(grid_.first, clicks);
    const StackSketch* before = before_ && before_->page == page && !showsBest ? &before_->sketch : nullptr;
    StackSketch sketch(stack_, grid_, figure_.type(), before);
    if (showsBest) {
        placeBestParse(sketch);
    } else {
        // Only if the old links leave the step's own no lane is all laid out anew.
        if (const std::size_t missing = placeActivity(activity, step, sketch);
            missing > 0 && before != nullptr) {
            if (StackSketch anew(stack_, grid_, figure_.type());
                placeActivity(activity, step, anew) < missing) {
                sketch = std::move(anew);
            }
        }
        placeOthers(at, step, grid_.lanes, sketch);
    }
    // What the user opens gets lanes of its own, beyond the room.
    grid_.lanes += 2 * stacksPerClick * clicks;
    for (Vertex column = grid_.first; grid_.has(column); ++column) {
        placeOthers(column, step, stacksPerClick * snapshot.timesOpened(columnKey(column)), sketch);
    }
    for (const StackPicture::Route& route : sketch.picture().routes) {
        const double bottom = std::max({route.label.bottom(), extentOf(route.arrow).bottom(),
                                        sketch.picture().nodes.at(route.link.upper).bottom() + 2});
        grid_.area.setBottom(std::max(grid_.area.bottom(), bottom));
    }
    last_ = showsBest ? std::nullopt : std::optional(Drawn{step, page, sketch});
    drawColumns(snapshot, sketch, diagram);
    diagram.isFolded = true;
    diagram.notice = "Of " + counted(stack_.linkCountAt(step), "link") + ", these are " +
                     (showsBest ? "the best parse's, from its root down." : "under the newest states.");
    return sketch.picture();
}

} // namespace chartwright
