#include "engine/parsers/mcfg/tuple_chart.h"

#include "engine/core/semiring.h"

#include <boost/container_hash/hash.hpp>

#include <algorithm>

namespace chartwright {

TupleChart::TupleChart(const TupleGrammar& grammar, const Lattice& lattice, Record& record, Keep keep)
    : grammar_(&grammar), lattice_(&lattice), record_(&record), keep_(keep),
      hasGain_(grammar.hasGain() || latticeHasGain(lattice, grammar.scoring())),
      ranks_(lattice.leftToRightRanks()), finals_(finalWeightsOf(lattice, grammar.scoring())),
      known_(0, Likeness{this}, Likeness{this}) {
    const SymbolTable& words = grammar.mcfg().words();
    const auto allWords = [&] {
        std::vector<SymbolId> all;
        std::ranges::copy(words.ids(), std::back_inserter(all));
        return all;
    };
    readings_ = scoredReadingsOf(lattice, {[&](std::string_view word) { return words.find(word); }, allWords},
                                 grammar.scoring());
    for (Vertex at = 0; grammar.hasEmptyComponents() && at < lattice.vertexCount(); ++at) {
        readings_.push_back({grammar.emptySymbol(), at, at, 0});
    }
    if (keep_ == Keep::best && (hasGain_ || lattice.hasEmptyArcs())) {
        keep_ = Keep::forest;
    }
}

std::size_t TupleChart::Likeness::operator()(ItemId item) const {
    std::uint64_t hash = indexOf(chart->symbolOf(item));
    for (const Span span : chart->spansOf(item)) {
        hash = (hash ^ (hash >> 29U)) * 0x9E3779B97F4A7C15U + pairKey(span.start, span.end);
    }
    return hash;
}

bool TupleChart::Likeness::operator()(ItemId a, ItemId b) const {
    return chart->symbolOf(a) == chart->symbolOf(b) &&
           std::ranges::equal(chart->spansOf(a), chart->spansOf(b));
}

void TupleChart::stepIsAbout(ItemId item, std::uint32_t detail) {
    if (traces()) {
        record_->trace.current().item = item;
        record_->trace.current().detail = detail;
    }
}

ItemId TupleChart::append(SymbolId symbol, std::span<const Span> spans) {
    const auto first = static_cast<std::uint32_t>(spans_.size());
    spans_.insert(spans_.end(), spans.begin(), spans.end());
    return items_.add({-infinity, symbol, first, static_cast<std::uint32_t>(spans.size()), 0});
}

// The item is written down first and taken back if it is known, so the set needs no keys of its own.
std::pair<ItemId, bool> TupleChart::discover(SymbolId symbol, std::span<const Span> spans) {
    const auto [entry, isNew] = known_.insert(append(symbol, spans));
    if (!isNew) {
        spans_.resize(shares_.size());
        items_.resize(items_.size() - 1);
        return {*entry, false};
    }
    shares_.resize(spans_.size());
    report([](auto observer) { observer.discover(); });
    if (symbol == trail || isParse(*entry)) {
        for (const double logWeight : finals_[VertexId{spans[0].end}]) {
            addGoal({*entry, logWeight});
        }
    }
    return {*entry, true};
}

bool TupleChart::isParse(ItemId item) const {
    return spansOf(item)[0].start == Lattice::start &&
           std::ranges::count(grammar_->starts(), symbolOf(item)) > 0;
}

ArcId TupleChart::addArc(ItemId head, std::span<const ItemId> tails, double logWeight,
                         const TupleRule* rule) {
    const bool completes = rule != nullptr && (*grammar_)[rule->lhs].kind == ItemKind::constituent;
    report([&](auto observer) {
        observer.derive(head, tails, logWeight, completes ? rule->origin : none<RuleId>);
    });
    return arcRules_.add(rule);
}

double TupleChart::offerOf(std::span<const ItemId> tails, double logWeight) const {
    for (const ItemId tail : tails) {
        logWeight += logScore(tail);
    }
    return logWeight;
}

void TupleChart::score(ItemId item, ArcId arc, double logScore) {
    items_[item].logScore = logScore;
    shares_[items_[item].firstSpan] = logScore;
    report([&](auto observer) { observer.score(item, arc, logScore); });
}

void TupleChart::finish(ItemId item) {
    if (items_[item].isFinished == 0) {
        items_[item].isFinished = 1;
        report([&](auto observer) { observer.finish(item); });
    }
}

//  ---------  the input has w from i to j          w[j,k]
//   w[i,j]                                        --------  an empty arc leads from i to j
//                                                  w[i,k]
void TupleChart::addWords() {
    for (const Reading& word : readings_) {
        boost::container::small_vector<ItemId, 1> rest;
        if (word.via) {
            rest.push_back(discover(word.word, std::array{Span{*word.via, word.to}}).first);
        }
        const std::span<const ItemId> tails(rest.data(), rest.size());
        const auto [item, isNew] = discover(word.word, std::array{Span{word.from, word.to}});
        const ArcId arc = addArc(item, tails, word.logWeight, nullptr);
        // A gain on the way back to the same word must not make the best arcs go round.
        const double offer = offerOf(tails, word.logWeight);
        if (isNew || (offer > logScore(item) && !(word.via && hasGain_))) {
            score(item, arc, offer);
        }
    }
}

bool TupleChart::compose(const TupleRule& rule, std::span<const ItemId> children, Spans& spans) const {
    spans.clear();
    for (const auto& component : rule.components) {
        Span whole = spansOf(children[component[0].child])[component[0].component];
        if (!spans.empty() && ranks_[spans.back().end] > ranks_[whole.start]) {
            return false;
        }
        for (const TupleSlot slot : component | std::views::drop(1)) {
            const Span next = spansOf(children[slot.child])[slot.component];
            if (next.start != whole.end) {
                return false;
            }
            whole.end = next.end;
        }
        spans.push_back(whole);
    }
    return true;
}

void TupleChart::expectRepeats() {
    if (!knownArcs_ && keep_ != Keep::best) {
        knownArcs_.emplace();
    }
}

bool TupleChart::isNews(const TupleRule& rule, std::span<const ItemId> children) const {
    if (!knownArcs_) {
        return true;
    }
    const auto known = knownArcs_->find(ArcKey{&rule, children.front(), children.back()});
    return known == knownArcs_->end() ||
           offerOf(children, rule.logWeight) > logScore(graph().head(known->second));
}

TupleChart::Outcome TupleChart::derive(const TupleRule& rule, std::span<const ItemId> children,
                                       const Spans& spans, bool mayImproveFinished) {
    const auto [item, isNew] = discover(rule.lhs, {spans.data(), spans.size()});
    const double offer = offerOf(children, rule.logWeight);
    Outcome outcome{item, none<ArcId>, true,
                    isNew ||
                        (offer > logScore(item) && (mayImproveFinished || items_[item].isFinished == 0))};
    if (knownArcs_) {
        const auto [entry, isNewArc] = knownArcs_->try_emplace(
            ArcKey{&rule, children.front(), children.back()}, idAt<ArcId>(graph().arcCount()));
        outcome.arc = entry->second;
        outcome.isNewArc = isNewArc;
    }
    if (outcome.isNewArc && (outcome.isScored || keep_ != Keep::best)) {
        outcome.arc = addArc(item, children, rule.logWeight, &rule);
    }
    if (outcome.isScored) {
        boost::container::small_vector<double, 4> shares;
        for (const auto& component : rule.components) {
            double& share = shares.emplace_back(rule.shares[shares.size()]);
            for (const TupleSlot slot : component) {
                share += sharesOf(children[slot.child])[slot.component];
            }
        }
        score(item, outcome.arc, offer);
        std::ranges::copy(shares, shares_.begin() + items_[item].firstSpan);
    }
    return outcome;
}

ItemId TupleChart::addApart(SymbolId symbol, std::span<const Span> spans, std::span<const ItemId> tails,
                            double logWeight, const TupleRule* rule) {
    const ItemId item = append(symbol, spans);
    shares_.resize(spans_.size());
    report([](auto observer) { observer.discover(); });
    score(item, addArc(item, tails, logWeight, rule), offerOf(tails, logWeight));
    finish(item);
    return item;
}

std::vector<ItemId> TupleChart::parsesWithTrails() const {
    std::vector<ItemId> parses;
    if (lattice_->hasEmptyArcs()) {
        const auto trails = trailsOf(*lattice_);
        std::ranges::copy_if(items_.ids(), std::back_inserter(parses), [&](ItemId item) {
            return isParse(item) && !trails[VertexId{spansOf(item)[0].end}].empty();
        });
    }
    return parses;
}

//   S[0,i]                 S ε[0,i]
//  ---------              ----------   an empty arc leads from i to j
//  S ε[0,j]                S ε[0,j]
void TupleChart::addTrails(std::vector<ItemId> parses) {
    const auto trails = trailsOf(*lattice_);
    for (std::size_t next = 0; next < parses.size(); ++next) {
        const std::array tails{parses[next]};
        for (const Lattice::Arc& empty : trails[VertexId{spansOf(tails[0])[0].end}]) {
            const auto [item, isNew] = discover(trail, std::array{Span{Lattice::start, empty.to}});
            const ArcId arc = addArc(item, tails, latticeWeight(empty.logWeight), nullptr);
            if (isNew) {
                score(item, arc, offerOf(tails, latticeWeight(empty.logWeight)));
                finish(item);
                parses.push_back(item);
            }
        }
    }
}

} // namespace chartwright
