// Cells are filled from the narrowest to the widest, each from left to right, and each split point by split
// point. So that any grammar is taken:
// - A rule of more than two symbols is recognised prefix by prefix.
// - After its splits, a cell is closed under the steps that stay within it: unary rules, and combinations
//   with a cell on the diagonal, which holds empty constituents and what lies within a cycle of the input.
//   That is done best first, so every score in the table is the Viterbi score unless a weight is above 1.
#include "engine/parsers/chart/cky/cky.h"
#include "engine/parsers/chart/cky/cky_run.h"
#include "engine/parsers/chart/edge_table.h"

namespace chartwright {
namespace {

template <class Observer>
class CkyMachine final : public CkyRun {
public:
    CkyMachine(std::shared_ptr<const CkySetup> setup, Lattice input)
        : CkyRun(std::move(setup), std::move(input)), table_(*this), words_(readings()), rows_(rankCount()),
          leftOnDiagonal_(lattice().vertexCount()), rightOnDiagonal_(lattice().vertexCount()),
          rightBySymbol_(cfg().symbolCount()) {
        std::ranges::stable_sort(words_, {}, [this](const Reading& word) {
            return std::pair(rankOf(word.to) - rankOf(word.from), rankOf(word.from));
        });
    }

    bool advance(std::size_t steps) override {
        return takeSteps(steps, [this] { return stepOnce(); });
    }

private:
    /// The entries that can be the left part of a combination, and the right part.
    struct Cell {
        std::uint32_t end = 0;
        std::vector<ItemId> lefts;
        std::vector<ItemId> rights;
    };

    struct Combination {
        Label result;
        ItemId left;
        ItemId right; ///< none<ItemId> for a unary rule
        RuleId rule;
    };

    bool stepOnce() {
        if (!combinations_.empty()) {
            combine(combinations_.take());
        } else if (nextSplit_ < splits_.size()) {
            trySplit(*splits_[nextSplit_].first, *splits_[nextSplit_].second);
            ++nextSplit_;
        } else if (!beginCell()) {
            rows_.clear();
            return table_.conclude();
        }
        closeCell();
        return true;
    }

    bool hasWordAt(Place place) const {
        return nextWord_ < words_.size() && rankOf(words_[nextWord_].from) == place.start &&
               rankOf(words_[nextWord_].to) == place.end;
    }

    /// Moves on to the next cell, if there is one. Those on the diagonal are skipped if nothing can be there.
    bool findNextCell() {
        while (next_.end < rankCount()) {
            place_ = next_;
            next_ = next_.end + 1 < rankCount() ? Place{next_.start + 1, next_.end + 1}
                                                : Place{0, next_.end - next_.start + 1};
            if (place_.start != place_.end || hasWordAt(place_) || !prefixes().emptyRules().empty()) {
                return true;
            }
        }
        return false;
    }

    bool beginCell() {
        if (!findNextCell()) {
            return false;
        }
        table_.step(CkyStep::cell, true);
        splits_.clear();
        nextSplit_ = 0;
        for (const Cell& left : rows_[place_.start]) {
            const std::vector<Cell>& row = rows_[left.end];
            const auto right = std::ranges::lower_bound(row, place_.end, {}, &Cell::end);
            if (right != row.end() && right->end == place_.end && !left.lefts.empty() &&
                !right->rights.empty()) {
                splits_.emplace_back(&left, &*right);
            }
        }
        if constexpr (Observer::keepsTrace) {
            noteCell(place_, splits_.size());
        }
        for (; hasWordAt(place_); ++nextWord_) {
            await(table_.read(words_[nextWord_]));
        }
        for (const Vertex at :
             place_.start == place_.end ? verticesOf(place_.start) : std::span<const Vertex>()) {
            for (const RuleId rule : prefixes().emptyRules()) {
                await(table_.deriveEdge({passive(cfg().rule(rule).lhs), at, at}, {}, task().ruleWeight(rule),
                                        rule));
            }
        }
        return true;
    }

    PrefixId prefixOf(ItemId item) const { return stateOf<PrefixId>(edge(item).label); }

    void trySplit(const Cell& left, const Cell& right) {
        for (const ItemId item : right.rights) {
            rightBySymbol_[symbolOf(edge(item).label)].push_back(item);
        }
        for (const ItemId first : left.lefts) {
            for (const auto& [symbol, longer] : prefixes()[prefixOf(first)].longer) {
                for (const ItemId second : rightBySymbol_[symbol]) {
                    if (edge(first).end == edge(second).start) {
                        queue(longer, first, second);
                    }
                }
            }
        }
        for (const ItemId item : right.rights) {
            rightBySymbol_[symbolOf(edge(item).label)].clear();
        }
        if (!combinations_.empty()) {
            combine(combinations_.take());
        } else {
            table_.step(CkyStep::barren, false, none<ItemId>, left.end);
        }
    }

    /// Queues the rules that end with this prefix, and the prefix itself if others go on.
    void queue(PrefixId prefix, ItemId left, ItemId right) {
        for (const RuleId rule : prefixes()[prefix].ending) {
            combinations_.push({passive(cfg().rule(rule).lhs), left, right, rule});
        }
        if (right != none<ItemId> && !prefixes()[prefix].longer.empty()) {
            combinations_.push({active(prefix), left, right, none<RuleId>});
        }
    }

    //  B[i,k]   C[k,j]                 X[i,j]
    //  ---------------  A → B C        ------  A → X
    //      A[i,j]                      A[i,j]
    void combine(const Combination& next) {
        const bool isUnary = next.right == none<ItemId>;
        const Edge result{next.result, edge(next.left).start, edge(isUnary ? next.left : next.right).end};
        table_.step(isUnary ? CkyStep::unary : CkyStep::combine, false, none<ItemId>,
                    rankOf(edge(next.left).end));
        const auto outcome =
            table_.deriveEdge(result, {next.left, next.right},
                              next.rule == none<RuleId> ? 0 : task().ruleWeight(next.rule), next.rule);
        table_.stepIsAbout(outcome.item);
        await(outcome);
    }

    void await(const Outcome& outcome) {
        if (outcome.isScored) {
            waiting_.offer(outcome.item, outcome.isNew, table_.logScore(outcome.item));
        }
    }

    /// Once the splits are done, finishes entries until one of them calls for a step, or the cell is full.
    void closeCell() {
        while (nextSplit_ == splits_.size() && combinations_.empty() && waiting_.peek() != nullptr) {
            finish(waiting_.take());
        }
    }

    void finish(ItemId item) {
        table_.finish(item);
        const Edge& entry = edge(item);
        const bool isOnDiagonal = place_.start == place_.end;
        const auto tryPair = [this](ItemId left, ItemId right) {
            const PrefixId longer = prefixes().extended(prefixOf(left), symbolOf(edge(right).label));
            if (longer != none<PrefixId>) {
                queue(longer, left, right);
            }
        };
        if (!isActive(entry.label)) {
            queue(prefixOf(item), item, none<ItemId>);
        }
        if (!isActive(entry.label) && prefixes().extendsAny(symbolOf(entry.label))) {
            (isOnDiagonal ? rightOnDiagonal_[entry.start] : currentCell().rights).push_back(item);
            for (const ItemId left : leftOnDiagonal_[entry.start]) {
                tryPair(left, item);
            }
        }
        if (!prefixes()[prefixOf(item)].longer.empty()) {
            (isOnDiagonal ? leftOnDiagonal_[entry.end] : currentCell().lefts).push_back(item);
            for (const ItemId right : rightOnDiagonal_[entry.end]) {
                tryPair(item, right);
            }
        }
    }

    Cell& currentCell() {
        std::vector<Cell>& row = rows_[place_.start];
        return row.empty() || row.back().end != place_.end ? row.emplace_back(Cell{place_.end}) : row.back();
    }

    EdgeTable<Observer> table_;
    std::vector<Reading> words_; ///< in the order of their cells
    std::size_t nextWord_ = 0;

    std::vector<std::vector<Cell>> rows_; ///< by start: the cells off the diagonal that have entries, by end
    std::vector<std::vector<ItemId>> leftOnDiagonal_;       ///< by the vertex where they end
    std::vector<std::vector<ItemId>> rightOnDiagonal_;      ///< by the vertex where they start
    IdVector<SymbolId, std::vector<ItemId>> rightBySymbol_; ///< empty between splits

    Place place_{};
    Place next_{};
    std::vector<std::pair<const Cell*, const Cell*>> splits_;
    std::size_t nextSplit_ = 0;
    InferenceQueue<Combination> combinations_;
    Agenda<BestFirst> waiting_;
};

} // namespace

std::shared_ptr<const Parser> makeCkyTableParser(const std::shared_ptr<const Grammar>& grammar,
                                                 const Options& options) {
    const CfgTask task = cfgTaskOf(grammar, options);
    return makeMachineParser<CkyMachine>(
        std::make_shared<CkySetup>(CkySetup{task, PrefixTree(*task.grammar)}));
}

} // namespace chartwright
