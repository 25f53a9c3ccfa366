// What the items of the MCFG parsers mean, and the exact search as a run.
#pragma once

#include "engine/deduction/algorithm.h"
#include "engine/parsers/mcfg/exact/tuple_search.h"

namespace chartwright {

/// By itself it is the algorithm mcfg-knuth.
class McfgRun : public Run {
public:
    /// It finds the `wanted` best parses, or all for 0.
    McfgRun(std::shared_ptr<const McfgSetup> setup, Lattice input, Keep keep, std::size_t wanted);

    bool advance(std::size_t steps) final;

    const TupleGrammar& tuples() const { return setup_->grammar; }
    bool hasGain() const { return chart_.hasGain(); }
    bool isGuided() const { return isGuided_; }

    std::vector<std::string> unknownWords() const final;
    ItemKind kindOf(ItemId item) const override;
    Phrase labelOf(ItemId item) const override;
    Spans spansOf(ItemId item) const final;
    /// The spans are in the order of the user's components.
    Phrase nameOf(ItemId item) const final;
    std::vector<RuleId> rulesOf(ArcId arc) const override;
    /// Children are in the order of their first words.
    Tree treeOf(const Derivation& whole) const final;
    std::unique_ptr<Narrator> narrator() const override;

protected:
    /// After the words are in the chart. Returns false if there was nothing left to do.
    virtual bool stepOnce() { return search(); }
    /// A step of the exact search.
    bool search();
    bool followFinalEmptyArcs() {
        return chart_.followFinalEmptyArcs(static_cast<std::uint16_t>(McfgStep::finalEmptyArcs), budget());
    }

    TupleChart& chart() { return chart_; }
    const TupleChart& chart() const { return chart_; }
    std::size_t wanted() const { return wanted_; }

private:
    bool isTuple(ItemId item) const { return indexOf(chart_.symbolOf(item)) < tuples().symbols().size(); }

    std::shared_ptr<const McfgSetup> setup_;
    TupleChart chart_;
    std::size_t wanted_;
    std::optional<TupleSearch> search_;
    bool isGuided_ = false;
    bool isSearched_ = false;
};

template <class Setup, class SomeRun>
class McfgParser final : public Parser {
public:
    explicit McfgParser(std::shared_ptr<const Setup> setup) : setup_(std::move(setup)) {}

    std::unique_ptr<Run> start(const Input& input, Keep keep) const override {
        return std::make_unique<SomeRun>(setup_, input.toLattice(), keep, keep == Keep::best ? 1 : 0);
    }

    std::unique_ptr<Run> startFor(const Input& input, const Request& request) const override {
        if (request.nbest > 1 && !request.count && !request.inside) {
            return std::make_unique<SomeRun>(setup_, input.toLattice(), Keep::forest, request.nbest);
        }
        return Parser::startFor(input, request);
    }

private:
    std::shared_ptr<const Setup> setup_;
};

} // namespace chartwright
