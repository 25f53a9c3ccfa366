// The bracket automaton of the useful rules (Ruprecht and Denkinger 2019, Figure 1), for the brackets view.
#pragma once

#include "engine/parsers/mcfg/cs/bracket_words.h"
#include "engine/parsers/mcfg/cs/cs_run.h"
#include "widgets/diagram/layout/graph_layout.h"
#include "widgets/figures/figure.h"

namespace chartwright {

class BracketAutomatonPicture {
public:
    /// A component of an ordered rule.
    using Part = std::pair<RuleId, std::uint32_t>;

    /// The figure must outlive this.
    BracketAutomatonPicture(const Figure& figure, const CsRun& run, Room room);

    /// The transitions of these parts get their accents. An automaton that is too large for the room is
    /// listed: the page with the current part or, if there are very many, only that part.
    Diagram draw(const std::map<Part, Accent>& accents) const;

private:
    struct Transition {
        Part part;
        BracketTransition content;
    };

    Node nodeOf(BracketState state) const;
    Node labelOf(const BracketTransition& transition) const;
    /// With the bar over a barred state's name.
    std::size_t addState(BracketState state, const QRectF& box, Diagram& diagram) const;
    Diagram drawRows(const std::map<Part, Accent>& accents) const;

    const Figure* figure_;
    const TupleGrammar* grammar_;
    Room room_;
    std::size_t transitionCount_ = 0;
    /// Of a large automaton, the first ones.
    std::vector<Transition> transitions_;
    /// These are empty unless it is drawn whole.
    std::map<BracketState, std::size_t> states_;
    GraphPlacement placement_;
};

} // namespace chartwright
