#include "engine/parsers/mcfg/cs/cs_run.h"

#include "engine/parsers/mcfg/cs/useful_rules.h"

namespace chartwright {
namespace {

// Without --candidates, the exact search takes over after so many candidates: few if all parses are wanted,
// and the paper's candidate count if only the best are.
constexpr std::size_t listedForAll = 100;
constexpr std::size_t listedForBest = 10'000;
constexpr std::size_t mostNodesListed = 2'000'000;

} // namespace

CsSetup::CsSetup(const std::shared_ptr<const Grammar>& grammar, const Options& options)
    : McfgSetup(grammar, options, options[candidatesOption] == 0),
      approximation(this->grammar, this->grammar.ordered(), Approximation::Rivals::keep),
      beam(options[beamOption]), mostCandidates(options[candidatesOption]),
      fallsBack(options[fallbackOption]) {}

CsRun::CsRun(const std::shared_ptr<const CsSetup>& setup, Lattice lattice, Keep keep, std::size_t wanted)
    : McfgRun(setup, std::move(lattice), keep == Keep::best ? Keep::forest : keep, wanted),
      setup_(setup.get()) {
    chart().expectRepeats();
}

bool CsRun::stepOnce() {
    switch (phase_) {
    case Phase::usefulRules:
        chart().step(McfgStep::usefulRules, true);
        dyck_.emplace(setup_->approximation, chart(), chartwright::usefulRules(chart(), budget()),
                      setup_->beam, budget());
        phase_ = Phase::automaton;
        return true;
    case Phase::automaton:
        chart().step(McfgStep::automaton, true);
        phase_ = Phase::extraction;
        return true;
    case Phase::extraction:
        if (extractDyckWord()) {
            return true;
        }
        candidates_.emplace(*dyck_, budget());
        phase_ = Phase::listing;
        [[fallthrough]];
    case Phase::listing:
        return listCandidate() || stepOnce();
    case Phase::checking:
        checkCandidate();
        return true;
    case Phase::search:
        if (search()) {
            return true;
        }
        [[fallthrough]];
    case Phase::ending:
        if (followFinalEmptyArcs()) {
            return true;
        }
        phase_ = Phase::ended;
        if (setup_->fallsBack && listed_ > 0 && graph().goals().empty()) {
            fallBack();
            return true;
        }
        [[fallthrough]];
    case Phase::ended:
        break;
    }
    return false;
}

bool CsRun::extractDyckWord() {
    const auto next = dyck_->next();
    if (!next) {
        return false;
    }
    const DyckChart::Item& found = (*dyck_)[*next];
    chart().step(McfgStep::extract, !setup_->approximation.rules().isPrefix(found.node), *next,
                 indexOf(found.best.rule));
    if (found.best.left == none<ItemId>) {
        chart().finish(*next);
    } else if (chart().traces()) {
        const std::array tails{found.best.left, found.best.right};
        chart().addApart(idAt<SymbolId>(tuples().symbols().size() + indexOf(found.node)), {&found.span, 1},
                         std::span(tails).first(tails[1] == none<ItemId> ? 1 : 2), found.best.logWeight,
                         nullptr);
    }
    return true;
}

/// Moves on to the next phase if there is no step to take. With a gain the order of the candidates proves
/// nothing, so finding enough of them is no reason to stop.
bool CsRun::listCandidate() {
    const bool hasEnough = wanted() > 0 && consistent_ >= wanted() && !chart().hasGain();
    const bool isLimited = setup_->mostCandidates > 0;
    const bool isAtLimit = isLimited ? listed_ == setup_->mostCandidates
                                     : listed_ == (wanted() == 0 ? listedForAll : listedForBest) ||
                                           nodesListed_ > mostNodesListed;
    if (!hasEnough && !isAtLimit && candidates_->next(cow_)) {
        chart().step(McfgStep::candidate, true, cow_.nodes[0].item, static_cast<std::uint32_t>(listed_));
        nodesListed_ += cow_.nodes.size();
        if (++listed_ == 1) {
            firstCow_ = cow_;
        }
        if (chart().traces()) {
            traced_.push_back({cow_, std::nullopt, trace().length()});
            budget().check(0, nodesListed_);
        }
        phase_ = Phase::checking;
        return true;
    }
    const bool isIncomplete = !hasEnough && candidates_->hasMore();
    candidates_.reset();
    isCutShort_ = isIncomplete && isLimited;
    phase_ = isIncomplete && !isLimited ? Phase::search : Phase::ending;
    if (phase_ == Phase::search) {
        chart().step(McfgStep::close, true);
    }
    return phase_ == Phase::search;
}

void CsRun::checkCandidate() {
    const auto clash = converter_.convert(cow_, tuples());
    chart().step(clash ? McfgStep::reject : McfgStep::accept, false, cow_.nodes[0].item,
                 static_cast<std::uint32_t>(listed_ - 1));
    if (chart().traces()) {
        traced_.back().clash = clash;
    }
    if (!clash) {
        ++consistent_;
        addDerivation();
    }
    phase_ = Phase::listing;
}

void CsRun::addDerivation() {
    const auto nodes = converter_.nodes();
    const bool mayImprove = !chart().hasGain();
    std::vector<ItemId> items(nodes.size());
    Spans spans;
    for (std::size_t index = nodes.size(); index-- > 0;) {
        const Cow::Node& first = cow_.nodes[converter_.firstComponentOf(nodes[index])];
        if (first.rule == none<RuleId>) {
            items[index] = first.item;
            continue;
        }
        const TupleRule& rule = tuples().ordered()[first.rule];
        const auto children = std::span(items).subspan(nodes[index].firstChild, rule.children.size());
        ItemId found = children[0];
        for (std::size_t step = 0; step + 1 < std::max<std::size_t>(children.size(), 2); ++step) {
            const TupleRule& binary = tuples().binary()[idAt<RuleId>(indexOf(rule.firstStep) + step)];
            const std::array both{found, children[std::min(step + 1, children.size() - 1)]};
            const std::span tails(both.data(), binary.children.size());
            chart().compose(binary, tails, spans);
            found = chart().derive(binary, tails, spans, mayImprove).item;
            chart().finish(found);
        }
        items[index] = found;
    }
    chart().stepIsAbout(items[0], static_cast<std::uint32_t>(listed_ - 1));
}

void CsRun::fallBack() {
    chart().step(McfgStep::fallback, true);
    fallbackStep_ = trace().length();
    fallback_ = clustersOf(firstCow_, tuples());
    std::vector<ItemId> items(fallback_.size());
    for (std::size_t index = fallback_.size(); index-- > 0;) {
        const Cluster& cluster = fallback_[index];
        std::vector<Span> spans;
        for (const std::uint32_t member : cluster.members) {
            items[index] = firstCow_.nodes[member].item;
            spans.push_back((*dyck_)[items[index]].span);
        }
        const auto tails = vectorOf(cluster.children, [&](std::uint32_t child) { return items[child]; });
        if (!tails.empty()) {
            items[index] =
                chart().addApart(cluster.rule.lhs, spans, tails, cluster.rule.logWeight, &cluster.rule);
        }
    }
    chart().addGoal({items[0], firstCow_.finalLogWeight});
    chart().stepIsAbout(items[0], 0);
}

std::string CsRun::approximation() const {
    std::vector<std::string> reasons;
    if (!fallback_.empty()) {
        reasons.emplace_back(
            "no candidate was consistent, so this is the fallback, with rules that the grammar lacks");
    }
    if (isCutShort_) {
        reasons.push_back("the search stopped after " + counted(listed_, "candidate"));
    }
    if (setup_->beam > 0) {
        reasons.push_back("a beam of " + std::to_string(setup_->beam) + " cut " +
                          counted(dyck_ ? dyck_->spansCut() : 0, "span"));
    }
    return joined(reasons, "; ");
}

} // namespace chartwright
