// Where a parse may end: at a final vertex of the lattice, or where empty arcs lead on to one.
#pragma once

#include "engine/core/limits.h"
#include "engine/deduction/parts/agenda.h"
#include "engine/deduction/parts/item_table.h"
#include "engine/deduction/parts/lattice_input.h"

namespace chartwright {

class InputEnds {
public:
    InputEnds(const Lattice& lattice, Scoring scoring)
        : scoring_(scoring), finals_(finalWeightsOf(lattice, scoring)) {
        if (lattice.hasEmptyArcs()) {
            emptyArcs_ = finalEmptyArcsOf(lattice);
        }
    }

    /// The log weights of ending at the vertex; none if it is not final.
    std::span<const double> weightsAt(Vertex vertex) const { return finals_[VertexId{vertex}]; }
    bool hasEmptyArcsFrom(Vertex vertex) const {
        return emptyArcs_ && !(*emptyArcs_)[VertexId{vertex}].empty();
    }
    bool mayEndAt(Vertex vertex) const { return !weightsAt(vertex).empty() || hasEmptyArcsFrom(vertex); }

    //   S[0,i]                 S ε[0,i]
    //  ---------              ----------   an empty arc leads from i to j, on the way to a final vertex
    //  S ε[0,j]                S ε[0,j]
    //
    /// Extends the parses over the empty arcs after the last word, best first, all in one step. A parser
    /// calls this when nothing else is left to do. It returns whether it took the step, which it does only
    /// once.
    /// - `endOf(item)` is the vertex where a whole parse ends, extended or not. Other items have none.
    /// - `beginStep()` opens the step.
    /// - `extend(tail, vertex)` finds or adds the item that extends the tail to the vertex, and makes a new
    /// one a
    ///   goal if the vertex is final. One arc into that item follows each call.
    template <class Table, class EndOf, class BeginStep, class Extend>
    bool followEmptyArcs(Table& table, const Budget& budget, EndOf endOf, BeginStep beginStep,
                         Extend extend) {
        if (!emptyArcs_ || std::exchange(areFollowed_, true)) {
            return false;
        }
        Agenda<BestFirst> agenda;
        for (const ItemId item : table.graph().items()) {
            if (const std::optional<Vertex> end = endOf(item); end && hasEmptyArcsFrom(*end)) {
                agenda.push(item, table.logScore(item));
            }
        }
        if (agenda.peek() == nullptr) {
            return false;
        }
        beginStep();
        for (ItemId tail = agenda.take(); tail != none<ItemId>; tail = agenda.take()) {
            for (const Lattice::Arc& empty : (*emptyArcs_)[VertexId{*endOf(tail)}]) {
                budget.tick(table.size(), table.graph().arcCount());
                const Outcome head = extend(tail, empty.to);
                const double logWeight = latticeWeightOf(empty.logWeight, scoring_);
                const ArcId arc = table.derive(head.item, {tail}, logWeight);
                if (head.isNew) {
                    table.finish(head.item);
                }
                // With a gain, improving an item that has been taken could make the best arcs go round.
                if ((head.isNew || agenda.isWaiting(head.item)) &&
                    table.relax(head, arc, table.logScore(tail) + logWeight).isScored) {
                    agenda.push(head.item, table.logScore(head.item));
                }
            }
        }
        return true;
    }

private:
    Scoring scoring_;
    Groups<VertexId, double> finals_;
    std::optional<Groups<VertexId, Lattice::Arc>> emptyArcs_;
    bool areFollowed_ = false;
};

} // namespace chartwright
