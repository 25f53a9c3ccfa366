#include "widgets/figures/hypergraph/tracks.h"

#include "engine/core/ids.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace chartwright {
namespace {

constexpr double trackArrow = 13;
constexpr double trackClearance = 8;

/// Nodes that follow one another in a row, because nothing else leads into or out of the middle of it.
struct Train {
    std::vector<std::size_t> nodes;
    std::vector<std::size_t> inputs; ///< trains
    std::size_t uses = 0;            ///< by trains that have no place yet
    double level = 0;
    double width = 0;
    double x = 0; ///< where its inputs come up or down to it
    std::size_t row = noNode;

    bool isPlaced() const { return row != noNode; }
    double right() const { return x + width; }
};

/// Gives each train its nodes and inputs, and each node the distance of its box from its train's `x`.
std::vector<Train> trainsOf(const GraphSpec& spec, std::span<const double> levels,
                            std::vector<double>& offsets) {
    std::vector<std::vector<std::size_t>> before(spec.nodes.size());
    std::vector<std::vector<std::size_t>> after(spec.nodes.size());
    for (const GraphSpec::Edge& edge : spec.edges) {
        before[edge.to].push_back(edge.from);
        after[edge.from].push_back(edge.to);
    }
    const auto leadsOn = [&](std::size_t node) {
        return after[node].size() == 1 && before[after[node][0]].size() == 1;
    };
    std::vector<Train> trains;
    std::vector<std::size_t> trainOf(spec.nodes.size());
    for (std::size_t first = 0; first < spec.nodes.size(); ++first) {
        if (before[first].size() == 1 && leadsOn(before[first][0])) {
            continue;
        }
        const GraphSpec::Box& box = spec.nodes[first];
        Train train{.inputs = before[first], .width = box.round ? -box.size.width() / 2 - trackArrow : 0};
        // An arrow from nowhere keeps well clear, or it would seem to branch off a line.
        train.width -= box.first ? trackArrow - 3 : 0;
        for (std::size_t node = first; node != noNode; node = leadsOn(node) ? after[node][0] : noNode) {
            trainOf[node] = trains.size();
            train.nodes.push_back(node);
            offsets[node] = train.width + trackArrow;
            train.width = offsets[node] + spec.nodes[node].size.width();
            train.uses = after[node].size();
            train.level = levels[node];
        }
        trains.push_back(std::move(train));
    }
    for (Train& train : trains) {
        train.inputs = vectorOf(train.inputs, [&](std::size_t node) { return trainOf[node]; });
    }
    return trains;
}

/// One try at placing the trains in so many rows: from left to right, each where it costs least.
class Yard {
public:
    /// `thrift` is what a unit of width costs.
    Yard(std::vector<Train> trains, std::size_t rows, double width, double thrift)
        : trains_(std::move(trains)), width_(width), thrift_(thrift), ends_(rows, -trackClearance),
          owners_(rows, noNode) {}

    const std::vector<Train>& trains() const { return trains_; }
    /// Of the crossings and of the ways up and down.
    double cost() const { return cost_; }

    /// False if some train finds no room.
    bool placeAll() {
        if (!placeFirstColumn()) {
            return false;
        }
        for (std::size_t next = nextTrain(); next != noNode; next = nextTrain()) {
            // A train without inputs comes only now, beside the one that it is to meet.
            const auto& inputs = trains_[next].inputs;
            const auto mate =
                std::ranges::find_if(inputs, [&](std::size_t input) { return trains_[input].isPlaced(); });
            for (const std::size_t input : inputs) {
                const double x = std::max(0.0, earliestX(next) - trackClearance - trains_[input].width);
                if (!trains_[input].isPlaced() &&
                    !place(input, x, mate == inputs.end() ? 0 : trains_[*mate].row, true)) {
                    return false;
                }
            }
            const double wish = trains_[next].level * static_cast<double>(ends_.size() - 1);
            if (!place(next, earliestX(next), static_cast<std::size_t>(std::lround(wish)), false)) {
                return false;
            }
        }
        return std::ranges::all_of(trains_, &Train::isPlaced);
    }

private:
    /// A box, or an upright line.
    struct Obstacle {
        double left;
        double right;
        std::size_t top;
        std::size_t bottom;
    };

    /// The trains that meet only their like, as words and the rules for them do, share the rows out evenly.
    bool placeFirstColumn() {
        const auto isLeaf = [&](std::size_t train) { return trains_[train].inputs.empty(); };
        auto heads = filtered(std::views::iota(std::size_t{0}, trains_.size()), [&](std::size_t train) {
            return !isLeaf(train) && std::ranges::all_of(trains_[train].inputs, isLeaf);
        });
        std::ranges::stable_sort(heads, {}, [&](std::size_t head) { return trains_[head].level; });
        std::vector<std::pair<std::size_t, std::size_t>> leaves; // each with the number of its head
        for (std::size_t head = 0; head < heads.size(); ++head) {
            for (const std::size_t leaf : trains_[heads[head]].inputs) {
                if (std::ranges::count(leaves | std::views::keys, leaf) == 0) {
                    leaves.emplace_back(leaf, head);
                }
            }
        }
        for (std::size_t row = 0; row < leaves.size() && leaves.size() <= ends_.size(); ++row) {
            const auto [leaf, head] = leaves[row];
            if (!place(leaf, 0, row + (ends_.size() - leaves.size()) * (head + 1) / (heads.size() + 1),
                       true)) {
                return false;
            }
        }
        return true;
    }

    double earliestX(std::size_t train) const {
        return largestOf(trains_[train].inputs, 0,
                         [&](std::size_t input) { return trains_[input].right() + trackClearance; });
    }

    /// The leftmost whose inputs are there. Those that meet no other come last.
    std::size_t nextTrain() const {
        const auto isThere = [&](std::size_t input) {
            return trains_[input].isPlaced() || trains_[input].inputs.empty();
        };
        const auto ready = filtered(std::views::iota(std::size_t{0}, trains_.size()), [&](std::size_t at) {
            const Train& train = trains_[at];
            return !train.isPlaced() && (!train.inputs.empty() || train.uses == 0) &&
                   std::ranges::all_of(train.inputs, isThere);
        });
        return ready.empty() ? noNode : std::ranges::min(ready, {}, [&](std::size_t at) {
            return std::pair(trains_[at].inputs.empty(), earliestX(at));
        });
    }

    /// The least x from `line.left` on at which the upright line and the train are clear.
    double clearX(const Obstacle& line, std::size_t row, double width) const {
        double x = line.left;
        const auto isInTheWay = [&](const Obstacle& other) {
            const double reach = other.top <= row && row <= other.bottom ? width : 0;
            return other.top <= line.bottom && line.top <= other.bottom && x < other.right + trackClearance &&
                   other.left < x + reach + trackClearance / 2;
        };
        for (auto other = obstacles_.begin();
             (other = std::ranges::find_if(obstacles_, isInTheWay)) != obstacles_.end();) {
            x = other->right + trackClearance;
        }
        return x;
    }

    /// Those of the upright line, and those that the train's own line is going to have.
    double crossingsOf(const Train& train, const Obstacle& line, std::size_t row) const {
        auto count = std::ranges::count_if(obstacles_, [&](const Obstacle& other) {
            return train.uses > 0 && other.left > line.left && other.top < row && row < other.bottom;
        });
        for (std::size_t between = line.top + 1; between < line.bottom; ++between) {
            const bool isOwn = between == row || std::ranges::count(train.inputs, owners_[between]) > 0;
            count += !isOwn && (owners_[between] != noNode || ends_[between] > line.left) ? 1 : 0;
        }
        return static_cast<double>(count);
    }

    bool place(std::size_t index, double leastX, std::size_t wish, bool insists) {
        Train& train = trains_[index];
        double least = std::numeric_limits<double>::infinity();
        double tangle = 0;
        Obstacle taken{};
        for (std::size_t row = 0; row < ends_.size(); ++row) {
            // A row is taken for as long as the line of its last train goes on.
            const std::size_t owner = owners_[row];
            if (owner != noNode &&
                std::cmp_less(std::ranges::count(train.inputs, owner), trains_[owner].uses)) {
                continue;
            }
            Obstacle line{std::max(leastX, ends_[row] + trackClearance), 0, row, row};
            for (const std::size_t input : train.inputs) {
                line.top = std::min(line.top, trains_[input].row);
                line.bottom = std::max(line.bottom, trains_[input].row);
            }
            const double way = 5 * static_cast<double>(line.bottom - line.top);
            const double off =
                (insists ? 14 : 1) * static_cast<double>(std::max(row, wish) - std::min(row, wish));
            if (way + off + thrift_ * (line.left - leastX) >= least) {
                continue;
            }
            line.left = line.right = clearX(line, row, train.width);
            const double own = way + 16 * crossingsOf(train, line, row);
            if (const double cost = own + off + thrift_ * (line.left - leastX);
                cost < least && line.left + train.width <= width_) {
                least = cost;
                tangle = own;
                taken = line;
                train.row = row;
            }
        }
        if (!train.isPlaced()) {
            return false;
        }
        cost_ += tangle;
        train.x = taken.left;
        for (const std::size_t input : train.inputs) {
            const std::size_t row = trains_[input].row;
            ends_[row] = std::max(ends_[row], train.x);
            owners_[row] = --trains_[input].uses > 0 ? input : noNode;
        }
        ends_[train.row] = train.right();
        owners_[train.row] = train.uses > 0 ? index : noNode;
        obstacles_.insert(obstacles_.end(), {taken, {train.x, train.right(), train.row, train.row}});
        return true;
    }

    std::vector<Train> trains_;
    double width_;
    double thrift_;
    std::vector<double> ends_;        ///< how far each row is filled
    std::vector<std::size_t> owners_; ///< the train whose line goes on in each row
    std::vector<Obstacle> obstacles_;
    double cost_ = 0;
};

GraphPlacement placementOf(const GraphSpec& spec, const std::vector<Train>& trains,
                           std::span<const double> offsets, double rowHeight) {
    std::vector<std::size_t> rows = vectorOf(trains, &Train::row);
    sortDistinct(rows);
    GraphPlacement placement{.nodes = std::vector<QRectF>(spec.nodes.size())};
    for (const Train& train : trains) {
        const double y = rowHeight * static_cast<double>(std::ranges::find(rows, train.row) - rows.begin());
        for (const std::size_t node : train.nodes) {
            const QSizeF size = spec.nodes[node].size;
            placement.nodes[node] = {QPointF(train.x + offsets[node], y - size.height() / 2), size};
            placement.bounds |= placement.nodes[node];
        }
    }
    for (const GraphSpec::Edge& edge : spec.edges) {
        const QRectF head = placement.nodes[edge.to];
        const QPointF start = rightOf(placement.nodes[edge.from]);
        const QPointF end = spec.nodes[edge.to].round ? head.center() : leftOf(head);
        const double x = head.left() - offsets[edge.to];
        std::vector<QPointF> points{start, {x, start.y()}, {x, end.y()}, end};
        points.resize(spec.nodes[edge.to].round ? 3 : 4);
        placement.edges.push_back(std::abs(start.y() - end.y()) < 1 ? straight(start, end)
                                                                    : rounded(points, {0, 8, 5, 0}));
    }
    return placement;
}

} // namespace

std::optional<GraphPlacement> layOutOnTracks(const GraphSpec& spec, std::span<const double> levels,
                                             double rowHeight, const Room& room, const Budget& budget) {
    constexpr double rowCost = 12;
    std::vector<double> offsets(spec.nodes.size());
    const std::vector<Train> trains = trainsOf(spec, levels, offsets);
    const std::size_t leaves =
        filtered(trains, [](const Train& train) { return train.inputs.empty(); }).size();
    const auto most =
        static_cast<std::size_t>(std::min({room.height / rowHeight, 60.0, static_cast<double>(leaves + 4)}));
    std::optional<GraphPlacement> best;
    double least = std::numeric_limits<double>::infinity();
    for (std::size_t rows = most; rows > leaves / 3; rows -= 1 + rows / 20) {
        for (const double thrift : {0.1, 0.3, 1.0}) {
            budget.check();
            Yard yard(trains, rows, room.width - trackClearance, thrift);
            if (yard.placeAll() && yard.cost() + rowCost * static_cast<double>(rows) < least) {
                least = yard.cost() + rowCost * static_cast<double>(rows);
                best = placementOf(spec, yard.trains(), offsets, rowHeight);
            }
        }
    }
    return best;
}

} // namespace chartwright
