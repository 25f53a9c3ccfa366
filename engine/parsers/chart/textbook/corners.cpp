// Left-corner and head-corner parsing: a rule enters the chart when its corner is found and it may be of use.
#include "engine/parsers/chart/textbook/deduction.h"

namespace chartwright {
namespace {

Phrase tellCorner(const Introduced& step) {
    const Cfg& grammar = step.run.cfg();
    if (step.anchor == none<ItemId>) {
        return step.tellWish() + ", which admits the empty rule " + grammar.describe(step.rules.front()) +
               " at " + step.at + ".";
    }
    const bool isHead = step.run.rules().hasTwoDots();
    const Phrase category = grammar.describe(grammar.rule(step.rules.front()).lhs);
    const Phrase wanted = grammar.describe(step.wanted());
    const std::string relation = isHead ? "head corner" : "left corner";
    return step.run.nameOf(step.anchor) + (isHead ? " heads" : " begins") + " a rule of " + category +
           (category == wanted ? Phrase(", which is wanted.")
                               : ", a " + relation + " of the wanted " + wanted + ".");
}

const Introduction lcSeed{"LCSeed", Introduction::Kind::corner, tellCorner};
const Introduction lcPred{"LCPred", Introduction::Kind::corner, tellCorner};
const Introduction hcSeed{"HCSeed", Introduction::Kind::corner, tellCorner};
const Introduction hcPred{"HCPred", Introduction::Kind::corner, tellCorner};

/// Calls `admit` for the category and its corners, and theirs, wherever it returns true.
template <class Admit>
void walkCorners(const DottedRules& rules, SymbolId category, Admit admit) {
    for (std::vector<SymbolId> open{category}; !open.empty();) {
        const SymbolId corner = takeLast(open);
        if (admit(corner)) {
            open.insert(open.end(), rules.cornersOf(corner).rbegin(), rules.cornersOf(corner).rend());
        }
    }
}

//  B[i,j]   X → ν • R μ[k,i]                       a[i,j]   X → ν • R μ[k,i]
//  -------------------------  LCSeed, A ∠ R        -------------------------  LCPred, A ∠ R
//       A → B • α[i,j]                                  A → a • α[i,j]
//
// A ∠ R says that A is R, or a left corner of it. Either premise may come first.
class LeftCornerSchema final : public Schema {
public:
    bool start(Chart& chart) override {
        wanted(chart, chart.run().task().goal, Lattice::start, false, none<ItemId>);
        return false;
    }

    void wanted(Chart& chart, SymbolId category, Vertex at, bool /*onLeft*/, ItemId by) override {
        const std::size_t known = admittedBy_.size();
        walkCorners(chart.rules(), category, [&](SymbolId corner) {
            if (!admittedBy_.try_emplace(pairKey(at, indexOf(corner)), by).second) {
                return false;
            }
            for (const RuleId rule : chart.rules().emptyRulesOf(corner)) {
                chart.seed(lcPred, rule, at, by);
            }
            return true;
        });
        if (admittedBy_.size() > known) {
            for (const ItemId item : chart.foundAt(at)) {
                seedFrom(chart, item, by);
            }
        }
    }

    void found(Chart& chart, ItemId item) override { seedFrom(chart, item, std::nullopt); }

private:
    /// The rules that begin with the item, of all admitted categories or of those that one item admitted.
    void seedFrom(Chart& chart, ItemId item, std::optional<ItemId> onlyBy) const {
        const Cfg& grammar = chart.run().cfg();
        const Edge& edge = chart.run().edge(item);
        const Introduction& how = grammar.isWord(symbolOf(edge.label)) ? lcPred : lcSeed;
        for (const RuleId rule : chart.rules().anchoredBy(symbolOf(edge.label))) {
            const auto by = admittedBy_.find(pairKey(edge.start, indexOf(grammar.rule(rule).lhs)));
            if (by != admittedBy_.end() && onlyBy.value_or(by->second) == by->second) {
                chart.seedFrom(how, rule, item, by->second);
            }
        }
    }

    boost::unordered_flat_map<std::uint64_t, ItemId> admittedBy_; ///< by vertex and category
};

//           H[i,j]
//  -----------------------  HCSeed (HCPred for a word), A ∠ R
//  A → α • H • β[i,j]
//
// Here A ∠ R says that A is R, or a head corner of it. A head need not touch the item that wants R: it may
// lie anywhere on the side where R is wanted.
class HeadCornerSchema final : public Schema {
public:
    explicit HeadCornerSchema(const DeductionRun& run) : run_(&run), regions_(run.cfg().symbolCount()) {}

    bool start(Chart& chart) override {
        for (const ItemId word : run_->graph().items()) {
            found_[symbolOf(run_->edge(word).label)].push_back(word);
        }
        wanted(chart, run_->task().goal, Lattice::start, false, none<ItemId>);
        return false;
    }

    void wanted(Chart& chart, SymbolId category, Vertex at, bool onLeft, ItemId by) override {
        walkCorners(chart.rules(), category, [&](SymbolId corner) {
            const Region before = regions_[corner];
            if (!regions_[corner].widen(run_->rankOf(at), onLeft, by)) {
                return false;
            }
            catchUp(chart, corner, before, by);
            return true;
        });
    }

    void found(Chart& chart, ItemId item) override {
        const Edge& edge = run_->edge(item);
        found_[symbolOf(edge.label)].push_back(item);
        for (const RuleId rule : chart.rules().anchoredBy(symbolOf(edge.label))) {
            if (const auto by = admitter(regions_[run_->cfg().rule(rule).lhs], edge.start, edge.end)) {
                chart.seedFrom(hcSeed, rule, item, *by);
            }
        }
    }

private:
    /// Where a category is of use: from one rank on, and before another.
    struct Region {
        std::uint32_t from = UINT32_MAX;
        std::uint32_t before = 0;
        ItemId fromBy = none<ItemId>;
        ItemId beforeBy = none<ItemId>;

        bool widen(std::uint32_t rank, bool onLeft, ItemId by) {
            if (from == 0 || (onLeft ? rank < before : rank >= from)) {
                return false;
            }
            (onLeft ? before : from) = onLeft ? rank + 1 : rank;
            (onLeft ? beforeBy : fromBy) = by;
            return true;
        }
    };

    /// If the span lies in the region: the item that made it so, or none<ItemId> for the goal.
    std::optional<ItemId> admitter(const Region& region, Vertex start, Vertex end) const {
        if (run_->rankOf(start) >= region.from) {
            return region.fromBy;
        }
        return run_->rankOf(end) < region.before ? std::optional(region.beforeBy) : std::nullopt;
    }

    /// Seeds the category's rules from the heads that its region has just come to include.
    void catchUp(Chart& chart, SymbolId category, const Region& before, ItemId by) const {
        const auto isNew = [&](Vertex start, Vertex end) {
            return admitter(regions_[category], start, end) && !admitter(before, start, end);
        };
        for (const RuleId rule : run_->cfg().rulesOf(category)) {
            const auto heads = found_.find(chart.rules().anchorOf(rule));
            for (const ItemId head : heads == found_.end() ? std::span<const ItemId>() : heads->second) {
                if (isNew(run_->edge(head).start, run_->edge(head).end)) {
                    chart.seedFrom(run_->cfg().isWord(heads->first) ? hcPred : hcSeed, rule, head, by);
                }
            }
        }
        for (const RuleId rule : chart.rules().emptyRulesOf(category)) {
            for (Vertex at = 0; at < run_->lattice().vertexCount(); ++at) {
                if (isNew(at, at)) {
                    chart.seed(hcPred, rule, at, by);
                }
            }
        }
    }

    const DeductionRun* run_;
    IdVector<SymbolId, Region> regions_;
    boost::unordered_flat_map<SymbolId, std::vector<ItemId>> found_;
};

const ChoiceOption<Anchor> headsOption{
    "heads",
    "Unmarked heads",
    "The head of a rule that marks none with a star, as VP -> *V NP does",
    {{"guess", Anchor::guessedHead}, {"first", Anchor::firstAsHead}, {"last", Anchor::lastAsHead}}};

Pseudocode cornerCode(const Inference& fromWord, const Inference& fromFound, const std::string& corner) {
    const std::string begin = ": begin a rule of use whose " + corner;
    return deductionCode({}, {{1, fromWord.name + begin + " is a word", {&fromWord}},
                              {1, fromFound.name + begin + " is found", {&fromFound}}});
}

} // namespace

Algorithm leftCornerAlgorithm() {
    return {.name = "left-corner",
            .title = "Left-corner",
            .summary = "Bottom-up from a rule's first symbol, filtered top-down by the left-corner relation",
            .formalisms = {Formalism::contextFree},
            .options = deductionOptions({}, Control::Order::leftToRight),
            .views = {"chart", "item-sets", "table", "hypergraph", "corners", "forest", "tree",
                      "forest-grammar", "lattice", "step", "agenda", "inspector"},
            .inferences = withScanAndComplete(
                {{&lcPred, {"a[i,j]", "X → ν • R μ[k,i]"}, "A → a • α[i,j]", "A ∠ R"},
                 {&lcSeed, {"B → β •[i,j]", "X → ν • R μ[k,i]"}, "A → B • α[i,j]", "A ∠ R"}}),
            .pseudocode = [](const Options&) { return cornerCode(lcPred, lcSeed, "first symbol"); },
            .makeParser =
                [](const std::shared_ptr<const Grammar>& grammar, const Options& options) {
                    return makeDeductionParser(grammar, options, Anchor::leftCorner, [](const DeductionRun&) {
                        return std::make_unique<LeftCornerSchema>();
                    });
                }};
}

Algorithm headCornerAlgorithm() {
    const std::string useful = "A ∠ R, and R is wanted on a side that includes i to j";
    return {
        .name = "head-corner",
        .title = "Head-corner",
        .summary =
            "Bidirectional, from a rule's head outwards, filtered top-down by the head-corner relation",
        .formalisms = {Formalism::contextFree},
        .options = deductionOptions({headsOption}, Control::Order::queue),
        .views = {"chart", "table", "hypergraph", "corners", "forest", "tree", "forest-grammar", "lattice",
                  "step", "agenda", "inspector"},
        .inferences = {{&hcPred, {"h[i,j]"}, "A → α • h • β[i,j]", useful},
                       {&hcSeed, {"H[i,j]"}, "A → α • H • β[i,j]", useful},
                       {&textbook::scan, {"A → α • γ • a β[i,j]", "a[j,k]"}, "A → α • γ a • β[i,k]", ""},
                       {&textbook::complete, {"A → α • γ • B β[i,j]", "B[j,k]"}, "A → α • γ B • β[i,k]", ""},
                       {&textbook::scan, {"a[i,j]", "A → α a • γ •[j,k]"}, "A → α • a γ •[i,k]", ""},
                       {&textbook::complete, {"B[i,j]", "A → α B • γ •[j,k]"}, "A → α • B γ •[i,k]", ""}},
        .pseudocode = [](const Options&) { return cornerCode(hcPred, hcSeed, "head"); },
        .makeParser =
            [](const std::shared_ptr<const Grammar>& grammar, const Options& options) {
                return makeDeductionParser(
                    grammar, options, options[headsOption],
                    [](const DeductionRun& run) { return std::make_unique<HeadCornerSchema>(run); });
            }};
}

} // namespace chartwright
