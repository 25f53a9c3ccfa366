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
    BracketAutomatonPicture(const Figure& figure, const CsRun& run);

    /// The transitions of these parts get their accents. Of a large automaton, only they are drawn.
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
    std::size_t transitionCount_ = 0;
    /// These are empty for a large automaton.
    std::vector<Transition> transitions_;
    std::map<BracketState, std::size_t> states_;
    GraphPlacement placement_;
};

} // namespace chartwright
