#include "engine/parsers/mcfg/tuple_chart.h"

#include <algorithm>

namespace chartwright {

TupleChart::TupleChart(const TupleGrammar& grammar, const Lattice& lattice, Record& record, Keep keep)
    : grammar_(&grammar), lattice_(&lattice), record_(&record), keep_(keep),
      hasGain_(grammar.hasGain() || latticeHasGain(lattice, grammar.scoring())),
      ranks_(lattice.leftToRightRanks()), ends_(lattice, grammar.scoring()),
      table_(record, keep == Keep::trace), known_(0, Likeness{this}, Likeness{this}) {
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

std::size_t TupleChart::Likeness::operator()(const Content& content) const {
    std::uint64_t hash = indexOf(content.symbol);
    for (const Span span : content.spans) {
        hash = (hash ^ (hash >> 29U)) * 0x9E3779B97F4A7C15U + pairKey(span.start, span.end);
    }
    return hash;
}

bool TupleChart::Likeness::operator()(const Content& a, ItemId b) const {
    return a.symbol == chart->symbolOf(b) && std::ranges::equal(a.spans, chart->spansOf(b));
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
    shares_.resize(spans_.size());
    return table_.add({symbol, first, static_cast<std::uint32_t>(spans.size()), 0});
}

Outcome TupleChart::discover(SymbolId symbol, std::span<const Span> spans) {
    if (const auto known = known_.find(Content{symbol, spans}); known != known_.end()) {
        return {*known};
    }
    const ItemId item = append(symbol, spans);
    known_.insert(item);
    if (symbol == extendedParse || isParse(item)) {
        for (const double logWeight : ends_.weightsAt(spans[0].end)) {
            addGoal({item, logWeight});
        }
    }
    return {item, true};
}

bool TupleChart::isParse(ItemId item) const {
    return spansOf(item)[0].start == Lattice::start &&
           std::ranges::count(grammar_->starts(), symbolOf(item)) > 0;
}

ArcId TupleChart::addArc(ItemId head, std::span<const ItemId> tails, double logWeight,
                         const TupleRule* rule) {
    const bool completes = rule != nullptr && (*grammar_)[rule->lhs].kind == ItemKind::constituent;
    table_.derive(head, tails, logWeight, completes ? rule->origin : none<RuleId>);
    return arcRules_.add(rule);
}

void TupleChart::score(ItemId item, ArcId arc, double logScore) {
    shares_[table_[item].firstSpan] = logScore;
    table_.setScore(item, arc, logScore);
}

void TupleChart::finish(ItemId item) {
    if (table_[item].isFinished == 0) {
        table_[item].isFinished = 1;
        table_.finish(item);
    }
}

//  ---------  the input has w from i to j          w[j,k]
//   w[i,j]                                        --------  an empty arc leads from i to j
//                                                  w[i,k]
void TupleChart::addWords() {
    for (const Reading& word : readings_) {
        const Tails tails =
            word.via ? discover(word.word, std::array{Span{*word.via, word.to}}).item : none<ItemId>;
        const Outcome head = discover(word.word, std::array{Span{word.from, word.to}});
        const ArcId arc = addArc(head.item, tails, word.logWeight, nullptr);
        // A gain on the way back to the same word must not make the best arcs go round.
        const double offer = table_.offerOf(tails, word.logWeight);
        if (head.isNew || (offer > logScore(head.item) && !(word.via && hasGain_))) {
            score(head.item, arc, offer);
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
           table_.offerOf(children, rule.logWeight) > logScore(graph().head(known->second));
}

TupleChart::Derived TupleChart::derive(const TupleRule& rule, std::span<const ItemId> children,
                                       const Spans& spans, bool mayImproveFinished) {
    Derived outcome{discover(rule.lhs, {spans.data(), spans.size()})};
    const ItemId item = outcome.item;
    const double offer = table_.offerOf(children, rule.logWeight);
    outcome.isScored =
        outcome.isNew || (offer > logScore(item) && (mayImproveFinished || table_[item].isFinished == 0));
    bool isNewArc = true;
    if (knownArcs_) {
        const auto [entry, isAdded] = knownArcs_->try_emplace(
            ArcKey{&rule, children.front(), children.back()}, idAt<ArcId>(graph().arcCount()));
        outcome.arc = entry->second;
        isNewArc = isAdded;
    }
    if (isNewArc && (outcome.isScored || keep_ != Keep::best)) {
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
        std::ranges::copy(shares, shares_.begin() + table_[item].firstSpan);
    }
    return outcome;
}

ItemId TupleChart::addApart(SymbolId symbol, std::span<const Span> spans, std::span<const ItemId> tails,
                            double logWeight, const TupleRule* rule) {
    const ItemId item = append(symbol, spans);
    score(item, addArc(item, tails, logWeight, rule), table_.offerOf(tails, logWeight));
    finish(item);
    return item;
}

bool TupleChart::followFinalEmptyArcs(std::uint16_t kind, const Budget& budget) {
    const auto endOf = [this](ItemId item) {
        return symbolOf(item) == extendedParse || isParse(item) ? std::optional(spansOf(item)[0].end)
                                                                : std::nullopt;
    };
    const auto extend = [this](ItemId /*tail*/, Vertex end) {
        arcRules_.add(nullptr);
        return discover(extendedParse, std::array{Span{Lattice::start, end}});
    };
    return ends_.followEmptyArcs(table_, budget, endOf, [&] { step(kind, true); }, extend);
}

} // namespace chartwright
