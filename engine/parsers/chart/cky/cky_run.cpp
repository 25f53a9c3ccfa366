#include "engine/parsers/chart/cky/cky_run.h"

#include "engine/parsers/chart/edge_narrator.h"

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

namespace {

class CkyNarrator final : public EdgeNarrator {
public:
    explicit CkyNarrator(const CkyRun& run) : EdgeNarrator(run), run_(run) {}

private:
    using Place = CkyRun::Place;
    using CellNote = CkyRun::CellNote;

    std::string nameOfCell(Place place) const {
        return "[" + nameOfSpans(lattice(), {run_.spanOf(place)}) + "]";
    }

    Narration narrateCell(const CellNote& cell) const {
        Narration narration{.inference = &cky::cell,
                            .sentence = "Cell " + nameOfCell(cell.place) + " is next."};
        std::size_t empty = 0;
        for (const ItemId item : trace().itemsDiscoveredIn(cell.step)) {
            narration.conclusions.push_back({item});
            if (run_.kindOf(item) == ItemKind::constituent) {
                narration.rules.push_back(graph().rule(trace().scoreAt(item, cell.step)->arc));
                ++empty;
            }
        }
        if (narration.conclusions.size() > empty) {
            narration.sentence += " The input puts " + wordsDiscoveredIn(cell.step) + " there.";
        }
        if (empty > 0) {
            narration.sentence += " Empty rules put " + counted(empty, "constituent") + " there.";
        }
        if (cell.splits > 0) {
            narration.sentence +=
                " It has " + counted(cell.splits, "split point") + " with something to combine.";
        } else if (narration.conclusions.empty()) {
            narration.sentence +=
                " No split point has something to combine on both sides, so it stays empty.";
        }
        return narration;
    }

    Narration narrateOwn(StepNo step) const override {
        const CellNote& cell = run_.cellAt(step);
        const auto kind = static_cast<CkyStep>(trace().step(step).kind);
        const std::uint32_t split = trace().step(step).detail;
        const Place left{cell.place.start, split};
        const Place right{split, cell.place.end};
        Narration narration;
        if (kind == CkyStep::cell) {
            narration = narrateCell(cell);
        } else if (kind == CkyStep::barren) {
            narration.inference = &cky::split;
            narration.sentence = "Split at " + lattice().nameOf(run_.spanOf(left).end) +
                                 ": no rule combines anything in " + nameOfCell(left) + " with anything in " +
                                 nameOfCell(right) + ".";
        } else {
            const ArcId arc = trace().arcsAddedIn(step).front();
            const ItemId item = graph().head(arc);
            const auto tails = graph().tails(arc);
            narration = narrateArc(kind == CkyStep::unary ? &cky::unary : &cky::combine, arc, step);
            narration.sentence = kind == CkyStep::unary
                                     ? "A rule has just " + nameOf(tails[0]) + " on its right side. "
                                     : "Split at " + lattice().nameOf(edge(tails[0]).end) + ": " +
                                           nameOf(tails[0]) + " combines with " + nameOf(tails[1]) + ". ";
            narration.sentence += tellOfRival(item, step).value_or(nameOf(item) + " enters the cell.");
        }
        narration.cells = {run_.spanOf(cell.place)};
        if (kind == CkyStep::combine || kind == CkyStep::barren) {
            narration.cells.push_back(run_.spanOf(left));
            narration.cells.push_back(run_.spanOf(right));
        }
        return narration;
    }

    const CkyRun& run_;
};

} // namespace

std::unique_ptr<Narrator> CkyRun::narrator() const {
    return std::make_unique<CkyNarrator>(*this);
}

} // namespace chartwright
