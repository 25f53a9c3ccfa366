// Algorithm 4 of Groschwitz, Koller and Johnson 2016, plain or condensed (see ImageShapes), with an explicit
// stack.
//
// Where we depart from the paper:
// - The decomposition automaton is run on an image one operation at a time, and each subterm is visited once
//   in each state, like a state itself. So the work does not grow with the rank.
// - The paper's algorithm misses rules where the automaton has a cycle, as it then reads partner sets
//   that are still growing. Here a rule that has read such a set waits on it, and is tried again with each
//   late partner. The sets that may still grow are those of the unfinished components of Tarjan's algorithm.
// - States of a sort that no rule can build are not visited.
#pragma once

#include "engine/parsers/irtg/intersection/image_shapes.h"
#include "engine/parsers/irtg/intersection/machines/irtg_chart.h"
#include "engine/parsers/irtg/intersection/sorts.h"

#include <queue>

namespace chartwright {

template <class Observer>
class TopDownMachine {
public:
    /// Under Keep::best, a partner whose score improves is treated like a late one.
    static constexpr bool passesOnImprovements = true;
    static constexpr bool isSteerable = false;

    TopDownMachine(IrtgChart<Observer>& chart, bool /*stopsAtBest*/)
        : chart_(&chart), shapes_(chart.pass(), chart.setup().isCondensed, chart.log(),
                                  [&](TransitionId transition, std::uint32_t node) {
                                      return chart.addSlot(Slot::Kind::subterm, indexOf(transition), node);
                                  }),
          firstInSlot_(chart.log().slotTable.size(), nobody) {
        cells_.add({.isSettled = true});
        for (const ShapeId shape : shapes_.ids()) {
            const OperationId constant = shapes_[shape].operation;
            for (std::size_t i = 0;
                 shapes_[shape].isConstant() && i < chart.pass().constants[constant].size(); ++i) {
                const ItemId item = chart.pass().constants[constant][i];
                visited_[{chart.partOf(item), shape}] = cells_.add(
                    {chart.partOf(item), {{chart.pass().slotOf(constant), item}}, 1, 0, true, true});
            }
        }
        if (chart.decomposition().hasSorts()) {
            sorts_ = sortsOf(chart.pass(), chart.budget());
        }
        for (const Sort sort : sorts_ ? sorts_->ofFinalStates : std::set{Sort{}}) {
            chart.decomposition().finals(sort, [&](Part part) {
                chart.budget().tick(finals_.size(), 0);
                finals_.push(part);
            });
        }
    }

    bool step() {
        if (!late_.empty()) {
            revisit();
            return true;
        }
        for (const std::uint64_t before = chart_->steps(); chart_->steps() == before;) {
            chart_->budget().tick(visited_.size() + splits_.size() / 4, 0);
            if (!frames_.empty()) {
                proceed(frames_.back());
            } else if (finals_.empty()) {
                return false;
            } else {
                visit(ImageShapes::variable, finals_.front());
                finals_.pop();
            }
        }
        return true;
    }

private:
    enum class CellId : std::uint32_t {};
    /// For a subterm that has no run in a state.
    static constexpr CellId noRun{0};
    static constexpr std::uint32_t nobody = UINT32_MAX;

    struct Partner {
        SlotId slot;
        ItemId item;
    };

    /// A rule of the decomposition automaton, at a place in an image.
    struct Join {
        ShapeId shape;
        CellId parent;
        std::array<CellId, 2> children;
    };

    /// prt(X), or the like for a subterm in the state X.
    struct Cell {
        Part part;
        std::vector<Partner> partners;
        /// How many partners the rules that wait here have been tried with.
        std::uint32_t announced = 0;
        std::uint32_t depth = 0; ///< its place in open_
        bool mayHaveRun = true;
        bool isSettled = false;
        StepNo lastJoin = 0;
    };

    struct Frame {
        CellId cell;
        ShapeId own;
        /// The shapes that are left to try: for expand(X) all images, and for a subterm just that.
        std::size_t nextRoot = 0;
        ShapeId shape = none<ShapeId>;
        std::size_t firstSplit;
        std::size_t nextSplit;
        std::uint32_t low;
        std::uint32_t call;
        bool hasJoined = false;
    };

    /// The cell of a shape in a state. If that has not been visited, there is none yet, but a new frame.
    CellId visit(ShapeId shape, Part part) {
        if (const auto known = visited_.find({part, shape}); known != visited_.end()) {
            return known->second;
        }
        if (shapes_[shape].isConstant() ||
            (sorts_ && shape == ImageShapes::variable &&
             !sorts_->ofAnyState.contains(chart_->decomposition().sortOf(part)))) {
            return noRun;
        }
        const auto depth = static_cast<std::uint32_t>(open_.size());
        std::uint32_t call = frames_.empty() ? IrtgLog::noCall : frames_.back().call;
        if (shape == ImageShapes::variable) {
            if constexpr (Observer::keepsTrace) {
                chart_->log().calls.push_back({part, call});
                call = static_cast<std::uint32_t>(chart_->log().calls.size() - 1);
            }
            chart_->step(IrtgStep::call, true, none<ItemId>, {.call = call, .parent = part});
        }
        open_.push_back(cells_.add({.part = part, .depth = depth}));
        visited_.emplace(WideKey(part, shape), open_.back());
        frames_.push_back(
            {open_.back(), shape, 0, none<ShapeId>, splits_.size(), splits_.size(), depth, call});
        return none<CellId>;
    }

    /// Lines 4 and 5: goes on with the rules of the frame's state.
    void proceed(Frame& frame) {
        if (frame.nextSplit == splits_.size()) {
            if (!beginNextShape(frame)) {
                leave();
            }
            return;
        }
        const ImageShapes::Shape& shape = shapes_[frame.shape];
        const std::array<Part, 2> parts = splits_[frame.nextSplit];
        Join rule{frame.shape, frame.cell, {none<CellId>, none<CellId>}};
        for (const std::uint32_t side : {shape.firstSide, 1 - shape.firstSide}) {
            if (shape.children[side] == none<ShapeId>) {
                break;
            }
            rule.children[side] = visit(shape.children[side], parts[side]);
            if (rule.children[side] == none<CellId>) {
                return;
            }
            if (rule.children[side] == noRun || !cells_[rule.children[side]].mayHaveRun) {
                ++frame.nextSplit;
                return;
            }
        }
        ++frame.nextSplit;
        join(frame, rule);
    }

    /// Images with the same operation at the root share its rules.
    bool beginNextShape(Frame& frame) {
        const ShapeId before = frame.shape;
        const bool expands = frame.own == ImageShapes::variable;
        if (frame.nextRoot == (expands ? shapes_.roots().size() : 1)) {
            return false;
        }
        frame.shape = expands ? shapes_.roots()[frame.nextRoot] : frame.own;
        ++frame.nextRoot;
        frame.nextSplit = frame.firstSplit;
        const OperationId operation = shapes_[frame.shape].operation;
        if (before != none<ShapeId> && shapes_[before].operation == operation) {
            return true;
        }
        splits_.resize(frame.firstSplit);
        if (operation == none<OperationId>) {
            splits_.push_back({cells_[frame.cell].part, noPart});
        } else {
            chart_->decomposition().split(operation, cells_[frame.cell].part, chart_->budget(),
                                          [this](Part left, Part right) {
                                              chart_->budget().tick(splits_.size() / 4, 0);
                                              splits_.push_back({left, right});
                                          });
        }
        return true;
    }

    void leave() {
        const Frame frame = frames_.back();
        Cell& cell = cells_[frame.cell];
        if (frame.own == ImageShapes::variable) {
            std::vector<ItemId>& tuples = chart_->log().tuples;
            chart_->step(IrtgStep::leave, true, none<ItemId>,
                         {.node = static_cast<std::uint32_t>(tuples.size()),
                          .count = static_cast<std::uint32_t>(cell.partners.size()),
                          .call = frame.call,
                          .parent = cell.part});
            if constexpr (Observer::keepsTrace) {
                std::ranges::transform(cell.partners, std::back_inserter(tuples), &Partner::item);
            }
        } else {
            cell.mayHaveRun = frame.hasJoined;
        }
        frames_.pop_back();
        splits_.resize(frame.firstSplit);
        if (frame.low < cell.depth) {
            frames_.back().low = std::min(frames_.back().low, frame.low);
            return;
        }
        for (; open_.size() > cell.depth; open_.pop_back()) {
            cells_[open_.back()].isSettled = true;
            waiting_.erase(open_.back());
        }
        if (!cell.mayHaveRun && indexOf(frame.cell) + 1 == cells_.size()) {
            visited_[{cell.part, frame.own}] = noRun;
            cells_.resize(cells_.size() - 1);
        }
    }

    //  T1 ∈ prt(X1)   T2 ∈ prt(X2)
    //  ---------------------------  X → r(X1, X2) in the inverse homomorphism, T → r(T1, T2) in the grammar
    //          T ∈ prt(X)
    void join(Frame& frame, const Join& rule) {
        const auto [left, right] = rule.children;
        openJoinStep(frame, rule);
        frame.hasJoined = true;
        for (const CellId child : {left, right == left ? none<CellId> : right}) {
            if (child != none<CellId> && !cells_[child].isSettled) {
                frame.low = std::min(frame.low, cells_[child].depth);
                waiting_[child].push_back(rule);
            }
        }
        combine(rule, {0, cells_[left].announced}, {0, right == none<CellId> ? 1 : cells_[right].announced});
    }

    void openJoinStep(const Frame& frame, const Join& rule) {
        if constexpr (Observer::keepsTrace) {
            const ImageShapes::Shape& shape = shapes_[rule.shape];
            const Cell absent{noPart};
            const Cell& left = cells_[rule.children[0]];
            const Cell& right = rule.children[1] == none<CellId> ? absent : cells_[rule.children[1]];
            Cell& parent = cells_[rule.parent];
            chart_->step(
                IrtgStep::join, false, none<ItemId>,
                {shape.transition, shape.node, shape.labels, frame.call, parent.part, left.part, right.part});
            if (shape.operation != none<OperationId>) {
                chart_->noteRule(shape.operation, parent.part, left.part, right.part);
            }
            if (parent.lastJoin != 0 || left.lastJoin != 0 || right.lastJoin != 0) {
                chart_->log().links[chart_->now()] = {parent.lastJoin, {left.lastJoin, right.lastJoin}};
            }
            parent.lastJoin = shape.isRoot ? 0 : chart_->now();
        } else {
            chart_->step(IrtgStep::join, false);
        }
    }

    void revisit() {
        const auto [id, index] = late_.front();
        late_.pop();
        cells_[id].announced = std::max(cells_[id].announced, index + 1);
        const std::vector<Join>& rules = waiting_.at(id);
        const ItemId item = cells_[id].partners[index].item;
        chart_->step(IrtgStep::revisit, false, item,
                     {.count = static_cast<std::uint32_t>(rules.size()),
                      .call = frames_.back().call,
                      .parent = cells_[id].part});
        chart_->observer().finish(item);
        for (const Join& rule : rules) {
            const auto [left, right] = rule.children;
            if (left == id) {
                const std::uint32_t others = right == none<CellId> ? 1 : cells_[right].announced;
                combine(rule, {index, index + 1}, {0, right == id && Observer::keepsForest ? index : others});
            }
            if (right == id) {
                combine(rule, {0, cells_[left].announced}, {index, index + 1});
            }
        }
    }

    struct Range {
        std::uint32_t begin;
        std::uint32_t end;
    };

    /// Line 6, for some partners of each child. The parent may be one of them, so no reference is kept.
    void combine(const Join& rule, Range lefts, Range rights) {
        const auto [left, right] = rule.children;
        const bool isUnary = right == none<CellId>;
        nextInSlot_.resize(std::max<std::size_t>(nextInSlot_.size(), rights.end));
        for (std::uint32_t at = rights.begin; !isUnary && lefts.begin < lefts.end && at < rights.end; ++at) {
            nextInSlot_[at] = std::exchange(firstInSlot_[cells_[right].partners[at].slot], at);
        }
        const std::uint64_t arcsBefore = chart_->arcsFound();
        const Part part = cells_[rule.parent].part;
        for (std::uint32_t at = lefts.begin; rights.begin < rights.end && at < lefts.end; ++at) {
            const Partner first = cells_[left].partners[at];
            for (const ImageShapes::Match& match : shapes_.matches(rule.shape, first.slot)) {
                if (isUnary) {
                    addPartner(rule.parent, match, first.item, none<ItemId>);
                    continue;
                }
                for (std::uint32_t other = firstInSlot_[match.right]; other != nobody;
                     other = nextInSlot_[other]) {
                    const ItemId second = cells_[right].partners[other].item;
                    if (!chart_->combinesQuietly(match, part, first.item, second)) {
                        addPartner(rule.parent, match, first.item, second);
                    }
                }
            }
        }
        for (std::uint32_t at = rights.begin; !isUnary && lefts.begin < lefts.end && at < rights.end; ++at) {
            firstInSlot_[cells_[right].partners[at].slot] = nobody;
        }
        chart_->countLookups(1, chart_->arcsFound() > arcsBefore ? 1 : 0);
    }

    /// Lines 7 and 8.
    [[gnu::noinline]] void addPartner(CellId id, const ImageShapes::Match& match, ItemId left, ItemId right) {
        Cell& cell = cells_[id];
        const auto outcome = chart_->combine(match.result, match.completed, cell.part, left, right);
        if (outcome.isNew) {
            cell.partners.push_back({match.result, outcome.item});
        } else if (Observer::keepsForest || !outcome.isScored) {
            return;
        }
        if (waiting_.contains(id)) {
            const auto partner =
                std::ranges::find(cell.partners | std::views::reverse, outcome.item, &Partner::item);
            late_.emplace(id, std::prev(partner.base()) - cell.partners.begin());
        } else if (outcome.isNew) {
            ++cell.announced;
            chart_->observer().finish(outcome.item);
        }
    }

    IrtgChart<Observer>* chart_;
    ImageShapes shapes_;
    std::optional<Sorts> sorts_;
    std::queue<Part> finals_;
    boost::unordered_flat_map<WideKey, CellId> visited_;
    IdVector<CellId, Cell> cells_;
    std::vector<Frame> frames_;
    std::vector<std::array<Part, 2>> splits_; ///< those of each frame, in the order of the frames
    std::vector<CellId> open_;                ///< Tarjan's stack: the cells that are not settled
    boost::unordered_flat_map<CellId, std::vector<Join>> waiting_;
    std::queue<std::pair<CellId, std::uint32_t>> late_; ///< partners that have yet to be announced

    /// During combine, the partners of the right child as a list for each slot.
    IdVector<SlotId, std::uint32_t> firstInSlot_;
    std::vector<std::uint32_t> nextInSlot_;
};

} // namespace chartwright
