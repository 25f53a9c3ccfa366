#include "engine/chart/cky_run.h"

#include <algorithm>

namespace chartwright {

CkyRun::CkyRun(std::shared_ptr<const CkySetup> setup, Lattice lattice)
    : EdgeRun(*setup, std::move(lattice)), setup_(std::move(setup)),
      ranks_(this->lattice().leftToRightRanks()), verticesByRank_(std::ranges::max(ranks_) + 1) {
    constexpr std::size_t mostPositions = 5000;
    if (rankCount() > mostPositions) {
        throw LimitReached("the CKY table would have " +
                           counted(std::size_t{rankCount()} * (rankCount() - 1) / 2, "cell") + "; beyond " +
                           counted(mostPositions, "position") +
                           ", use --form greedy-seed or another algorithm");
    }
    for (Vertex vertex = 0; vertex < ranks_.size(); ++vertex) {
        verticesByRank_[ranks_[vertex]].push_back(vertex);
    }
}

std::vector<RuleId> CkyRun::rulesOfOwn(ArcId arc) const {
    const Label label = edge(graph().head(arc)).label;
    return isActive(label) ? prefixes()[stateOf<PrefixId>(label)].continuing : std::vector{graph().rule(arc)};
}

std::string CkyRun::nameOfCell(Place place) const {
    const Span span = spanOf(place);
    return "[" + lattice().nameOf(span.start) + "," + lattice().nameOf(span.end) + "]";
}

StepAccount CkyRun::accountOfCell(const CellNote& cell) const {
    StepAccount account{.inference = "Cell", .sentence = "Cell " + nameOfCell(cell.place) + " is next."};
    std::size_t empty = 0;
    for (const ItemId item : trace().itemsDiscoveredIn(cell.step)) {
        account.conclusions.push_back({item});
        if (kindOf(item) == ItemKind::constituent) {
            account.rules.push_back(graph().rule(trace().scoreAt(item, cell.step)->arc));
            ++empty;
        }
    }
    if (account.conclusions.size() > empty) {
        account.sentence += " The input puts " + wordsDiscoveredIn(cell.step) + " there.";
    }
    if (empty > 0) {
        account.sentence += " Empty rules put " + counted(empty, "constituent") + " there.";
    }
    if (cell.splits > 0) {
        account.sentence += " It has " + counted(cell.splits, "split point") + " with something to combine.";
    } else if (account.conclusions.empty()) {
        account.sentence += " No split point has something to combine on both sides, so it stays empty.";
    }
    return account;
}

StepAccount CkyRun::accountOfOwn(StepNo step) const {
    const CellNote& cell = *std::prev(std::ranges::upper_bound(cells_, step, {}, &CellNote::step));
    const auto kind = static_cast<CkyStep>(trace().step(step).kind);
    const std::uint32_t split = trace().step(step).detail;
    const Place left{cell.place.start, split};
    const Place right{split, cell.place.end};
    StepAccount account;
    if (kind == CkyStep::cell) {
        account = accountOfCell(cell);
    } else if (kind == CkyStep::barren) {
        account.inference = "Split";
        account.sentence = "Split at " + lattice().nameOf(spanOf(left).end) +
                           ": no rule combines anything in " + nameOfCell(left) + " with anything in " +
                           nameOfCell(right) + ".";
    } else {
        const ArcId arc = trace().arcsAddedIn(step).front();
        const ItemId item = graph().head(arc);
        const auto tails = graph().tails(arc);
        account = accountOfArc(arc, step);
        account.inference = kind == CkyStep::unary ? "Unary" : "Combine";
        account.sentence = kind == CkyStep::unary
                               ? "A rule has just " + nameOf(tails[0]) + " on its right side. "
                               : "Split at " + lattice().nameOf(edge(tails[0]).end) + ": " +
                                     nameOf(tails[0]) + " combines with " + nameOf(tails[1]) + ". ";
        account.sentence += tellOfRival(item, step).value_or(nameOf(item) + " enters the cell.");
    }
    account.cells = {spanOf(cell.place)};
    if (kind == CkyStep::combine || kind == CkyStep::barren) {
        account.cells.push_back(spanOf(left));
        account.cells.push_back(spanOf(right));
    }
    return account;
}

} // namespace chartwright
