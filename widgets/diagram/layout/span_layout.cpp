#include "widgets/diagram/layout/span_layout.h"

#include <algorithm>
#include <numeric>

namespace chartwright {
namespace {

constexpr double leafGap = 12;
constexpr double nodeGap = 14;
constexpr double rowGap = 16;
constexpr double cycleRoom = 14;
constexpr double fanRoom = 6;       ///< under a junction, where its lines part
constexpr double junctionRoom = 18; ///< beside it
constexpr double furthestLean = 90;
constexpr double cycleLean = 40;

class SpanLayout {
public:
    explicit SpanLayout(const SpanGraph& graph) : graph_(graph), places_(graph.nodes.size()) {
        for (std::size_t i = 0; i < graph.leaves.size(); ++i) {
            places_[graph.leaves[i]].first = i;
            places_[graph.leaves[i]].last = i;
        }
        for (std::size_t node = 0; node < places_.size(); ++node) {
            places_[node].width = graph.nodes[node].size.width();
        }
        findRows();
        spaceLeaves();
        for (std::size_t row = 2; row < rows_.size(); row += 2) {
            spread(rows_[row]);
        }
        placeJunctions();
    }

    std::vector<QRectF> boxes() const {
        std::vector<QRectF> boxes(places_.size());
        double bottom = 0;
        for (std::size_t row = 0; row < rows_.size(); ++row) {
            if (rows_[row].empty()) {
                continue;
            }
            double height = 0;
            double gap = row == 0 ? 0 : rowGap;
            gap += row % 2 == 1 ? fanRoom : 0;
            for (const std::size_t node : rows_[row]) {
                height = std::max(height, graph_.nodes[node].size.height());
                for (const std::size_t child : graph_.nodes[node].children) {
                    // A line that runs far sideways needs height to stay clear of its neighbours.
                    if (places_[child].row < row) {
                        const double drop = boxes[child].top() - bottom;
                        gap = std::clamp(std::abs(places_[child].x - places_[node].x) / 4 - drop, gap,
                                         4 * rowGap);
                    }
                }
            }
            bottom -= gap + height;
            for (const std::size_t node : rows_[row]) {
                const QSizeF size = graph_.nodes[node].size;
                boxes[node] = {QPointF(places_[node].x - size.width() / 2, bottom), size};
            }
        }
        return boxes;
    }

private:
    /// Leaves are in row 0, junctions in odd rows and the rest in even ones.
    struct Place {
        std::size_t row = 0;
        std::size_t first = SIZE_MAX; ///< of the leaves below
        std::size_t last = 0;
        double width = 0;
        double x = 0;
    };

    enum class Visit { notYet, open, done };

    void findRows() {
        std::vector<Visit> visits(places_.size(), Visit::notYet);
        for (std::size_t root = 0; root < places_.size(); ++root) {
            std::vector<std::pair<std::size_t, std::size_t>> path;
            if (visits[root] == Visit::notYet && !graph_.nodes[root].isJunction) {
                path.emplace_back(root, 0);
            }
            while (!path.empty()) {
                const std::size_t node = path.back().first;
                const auto& children = graph_.nodes[node].children;
                visits[node] = Visit::open;
                if (path.back().second == children.size()) {
                    settle(node, visits);
                    visits[node] = Visit::done;
                    path.pop_back();
                } else if (const std::size_t child = children[path.back().second++];
                           visits[child] == Visit::notYet) {
                    path.emplace_back(child, 0);
                }
            }
        }
        raiseNodes();
        for (const std::size_t node : bottomUp_ | std::views::reverse) {
            Place& place = places_[node];
            place.first = std::min(place.first, place.last);
            // What has no leaves but through a cycle takes the span of its parent.
            for (const std::size_t child : graph_.nodes[node].children) {
                if (places_[child].first == SIZE_MAX) {
                    places_[child].first = place.first;
                    places_[child].last = place.last;
                }
            }
            rows_.resize(std::max(rows_.size(), place.row + 1));
            rows_[place.row].push_back(node);
        }
        std::ranges::for_each(rows_, std::ranges::reverse);
    }

    /// Moves each node up to just below its lowest parent. The long lines then fall straight down to the
    /// words, and not across other subtrees.
    void raiseNodes() {
        std::vector<std::size_t> ceiling(places_.size(), SIZE_MAX);
        std::vector<bool> isPlaced(places_.size());
        for (const std::size_t node : bottomUp_ | std::views::reverse) {
            const SpanGraph::Box& box = graph_.nodes[node];
            std::size_t& row = places_[node].row;
            if (ceiling[node] != SIZE_MAX && (box.isJunction || (row > 0 && !box.staysLow))) {
                row = ceiling[node];
            }
            isPlaced[node] = true;
            for (const std::size_t child : box.children) {
                if (!isPlaced[child]) {
                    const std::size_t below = graph_.nodes[child].isJunction ? row - 1 : (row - 1) / 2 * 2;
                    ceiling[child] = std::min(ceiling[child], below);
                }
            }
        }
    }

    /// Its children are done, except those that close a cycle.
    void settle(std::size_t node, const std::vector<Visit>& visits) {
        const SpanGraph::Box& box = graph_.nodes[node];
        Place& place = places_[node];
        for (const std::size_t child : box.children) {
            Place& below = places_[child];
            place.row = std::max<std::size_t>(place.row, box.isJunction ? 1 : 2);
            if (visits[child] == Visit::open) {
                below.width = graph_.nodes[child].size.width() + 2 * cycleRoom;
                place.width = box.size.width() + 2 * cycleRoom;
                continue;
            }
            place.row = std::max(place.row, box.isJunction ? below.row + 1 : below.row / 2 * 2 + 2);
            if (below.first != SIZE_MAX) {
                place.first = std::min(place.first, below.first);
                place.last = std::max(place.last, below.last);
            }
        }

        bottomUp_.push_back(node);
    }

    /// Widens the gaps between leaves until neighbours in a row fit over their spans.
    void spaceLeaves() {
        const auto& leaves = graph_.leaves;
        std::vector<double> gaps(leaves.size(), 0); // between the middles of leaf i - 1 and leaf i
        for (std::size_t i = 1; i < leaves.size(); ++i) {
            gaps[i] = (places_[leaves[i - 1]].width + places_[leaves[i]].width) / 2 + leafGap;
        }
        std::vector<double> middles(leaves.size());
        std::partial_sum(gaps.begin(), gaps.end(), middles.begin());
        const auto middleOf = [&](const Place& place) {
            return middles.empty() ? 0 : (middles[place.first] + middles[place.last]) / 2;
        };
        for (std::size_t row = 2; row < rows_.size(); row += 2) {
            std::ranges::stable_sort(rows_[row], {}, [&](std::size_t node) {
                return std::pair(places_[node].first + places_[node].last, places_[node].first);
            });
            // Nodes over the same span stand side by side, and count as one wide node.
            std::vector<Place> groups;
            for (const std::size_t node : rows_[row]) {
                const Place& place = places_[node];
                if (!groups.empty() && groups.back().first == place.first &&
                    groups.back().last == place.last) {
                    groups.back().width += nodeGap + place.width;
                } else {
                    groups.push_back(place);
                }
            }
            for (std::size_t i = 1; i < groups.size(); ++i) {
                const Place& a = groups[i - 1];
                const Place& b = groups[i];
                const double lack = (a.width + b.width) / 2 + nodeGap - (middleOf(b) - middleOf(a));
                if (lack <= 0 || a.first > b.first || a.last > b.last) {
                    continue;
                }
                const double share = 2 * lack / static_cast<double>(b.first - a.first + b.last - a.last);
                for (std::size_t leaf = a.first + 1; leaf <= b.last; ++leaf) {
                    gaps[leaf] += leaf <= b.first || leaf > a.last ? share : 0;
                }
                std::partial_sum(gaps.begin(), gaps.end(), middles.begin());
            }
        }
        for (Place& place : places_) {
            place.x = middleOf(place);
        }
    }

    /// A junction leans from its parent towards its children.
    void placeJunctions() {
        for (std::size_t node = 0; node < places_.size(); ++node) {
            for (const std::size_t child : graph_.nodes[node].children) {
                if (const SpanGraph::Box& junction = graph_.nodes[child]; junction.isJunction) {
                    double sum = 0;
                    for (const std::size_t below : junction.children) {
                        // Where it closes a cycle it goes to the right, on which side such lines run.
                        sum += places_[below].x - places_[node].x +
                               (places_[below].row > places_[child].row ? cycleLean : 0);
                    }
                    const double lean = junction.children.empty()
                                            ? 1e-3
                                            : sum / static_cast<double>(junction.children.size());
                    places_[child].x =
                        places_[node].x + std::clamp(0.7 * lean, -furthestLean, furthestLean) + lean / 1000;
                    places_[child].width += junctionRoom;
                }
            }
        }
        for (std::size_t row = 1; row < rows_.size(); row += 2) {
            spread(rows_[row]);
        }
    }

    /// Moves the nodes of a row apart, as little as possible (pooling adjacent violators).
    void spread(std::vector<std::size_t>& row) {
        struct Block {
            std::size_t begin;
            double count;
            double sum;
        };
        std::ranges::stable_sort(row, {}, [&](std::size_t node) { return places_[node].x; });
        std::vector<double> offsets(row.size());
        std::vector<Block> blocks;
        for (std::size_t i = 0; i < row.size(); ++i) {
            offsets[i] =
                i == 0 ? 0
                       : offsets[i - 1] + (places_[row[i - 1]].width + places_[row[i]].width) / 2 + nodeGap;
            Block block{i, 1, places_[row[i]].x - offsets[i]};
            while (!blocks.empty() && blocks.back().sum / blocks.back().count > block.sum / block.count) {
                block = {blocks.back().begin, blocks.back().count + block.count,
                         blocks.back().sum + block.sum};
                blocks.pop_back();
            }
            blocks.push_back(block);
        }
        for (std::size_t i = row.size(); i-- > 0;) {
            places_[row[i]].x = blocks.back().sum / blocks.back().count + offsets[i];
            if (i == blocks.back().begin) {
                blocks.pop_back();
            }
        }
    }

    const SpanGraph& graph_;
    std::vector<Place> places_;
    std::vector<std::vector<std::size_t>> rows_;
    std::vector<std::size_t> bottomUp_;
};

} // namespace

std::vector<QRectF> layOutOverSpans(const SpanGraph& graph) {
    return SpanLayout(graph).boxes();
}

} // namespace chartwright
