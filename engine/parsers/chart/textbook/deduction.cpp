#include "engine/parsers/chart/textbook/deduction.h"

#include "engine/parsers/chart/edge_table.h"

namespace chartwright {
namespace {

struct SchemaSetup : DeductionSetup {
    MakeSchema makeSchema;
};

/// The slides' "Chart: setup", in the variant that checks for duplicates before an item goes on the agenda.
/// Each item that is built is a step of its own, but the rules of one prediction come together.
template <class Observer>
class DeductionMachine final : public DeductionRun {
public:
    DeductionMachine(const std::shared_ptr<const SchemaSetup>& setup, Lattice input)
        : DeductionRun(setup, std::move(input)), table_(*this), chart_(*this),
          schema_(setup->makeSchema(*this)), words_(readings()) {}

    bool advance(std::size_t steps) override {
        return takeSteps(steps, [this] { return stepOnce(); });
    }

private:
    bool stepOnce() {
        if (stepCount() == 0) {
            readWords();
            return true;
        }
        while (isStarting_ && chart_.due().empty()) {
            isStarting_ = schema_->start(chart_);
        }
        if (!chart_.due().empty()) {
            chart_.due().steer(table_.wantedMove());
            deduce();
            return true;
        }
        if (const ItemId item = agenda_.take(table_.wantedMove()); item != none<ItemId>) {
            select(item);
            return true;
        }
        chart_.clear();
        return table_.conclude();
    }

    void readWords() {
        table_.step(ChartStep::words, true);
        for (const Reading& word : std::exchange(words_, {})) {
            table_.read(word);
        }
        for (const ItemId word : graph().items()) {
            chart_.announceWord(word);
            if (schema_->selectsWords()) {
                agenda_.push(word, priorityOf(word));
            } else {
                table_.finish(word);
                chart_.addPassive(word);
            }
        }
    }

    double priorityOf(ItemId item) const {
        return -control().keyOf(item, rankOf(edge(item).end), table_.logScore(item));
    }

    void deduce() {
        InferenceQueue<Chart::Deduction>& due = chart_.due();
        table_.step(due.front().kind, false, none<ItemId>, indexOf(due.front().reason));
        do {
            const Chart::Deduction next = due.take();
            const Outcome outcome = table_.deriveEdge(next.result, {next.left, next.right}, next.logWeight);
            if (!next.joins) {
                table_.stepIsAbout(outcome.item);
            }
            if (outcome.isNew || (outcome.isScored && isBestFirst())) {
                agenda_.offer(outcome.item, outcome.isNew, priorityOf(outcome.item));
            }
        } while (!due.empty() && due.front().joins);
    }

    void select(ItemId item) {
        table_.step(ChartStep::select, true, item);
        table_.finish(item);
        const Edge selected = edge(item);
        if (!isActive(selected.label)) {
            addFound(item);
            return;
        }
        const DottedRules::Dotted& dotted = rules()[stateOf<DottedId>(selected.label)];
        if (dotted.next == none<SymbolId>) {
            const Edge constituent{passive(cfg().rule(dotted.rule).lhs), selected.start, selected.end};
            if (const auto outcome = table_.deriveEdge(constituent, item, 0, dotted.rule); outcome.isNew) {
                table_.finish(outcome.item);
                addFound(outcome.item);
            }
            return;
        }
        if (!cfg().isWord(dotted.next)) {
            schema_->wanted(chart_, dotted.next, dotted.growsLeft ? selected.start : selected.end,
                            dotted.growsLeft, item);
        }
        chart_.addActive(item);
    }

    void addFound(ItemId item) {
        chart_.addPassive(item);
        schema_->found(chart_, item);
    }

    EdgeTable<Observer> table_;
    Chart chart_;
    std::unique_ptr<Schema> schema_;
    std::vector<Reading> words_;
    bool isStarting_ = true;
    Agenda<BestFirst> agenda_;
};

} // namespace

std::shared_ptr<const Parser> makeDeductionParser(const std::shared_ptr<const Grammar>& grammar,
                                                  const Options& options, Anchor anchor,
                                                  MakeSchema makeSchema) {
    const CfgTask task = cfgTaskOf(grammar, options);
    return makeMachineParser<DeductionMachine>(std::make_shared<SchemaSetup>(
        SchemaSetup{{task, DottedRules(*task.grammar, anchor), Control(options)}, std::move(makeSchema)}));
}

std::vector<OptionSpec> deductionOptions(std::vector<OptionSpec> own, Control::Order usual) {
    own.insert(own.end(), {withDefault(controlOption, usual),
                           onlyIf(controlSeedOption, controlOption, {Control::Order::random}), scoreOption,
                           startOption});
    return own;
}

std::vector<InferenceRule> withScanAndComplete(std::vector<InferenceRule> own) {
    own.push_back({&textbook::scan, {"A → α • a β[i,j]", "a[j,k]"}, "A → α a • β[i,k]"});
    own.push_back({&textbook::complete, {"A → α • B β[i,j]", "B → γ •[j,k]"}, "A → α B • β[i,k]"});
    return own;
}

Pseudocode deductionCode(const Pseudocode& before, const Pseudocode& inside) {
    return Pseudocode{{0, "read the words", {&textbook::words}}} + before +
           Pseudocode{{0, "while the agenda has items:"},
                      {1, "move one into the chart", {&textbook::select}}} +
           inside +
           Pseudocode{{1, "Scan: move a dot over the word beside it", {&textbook::scan}},
                      {1, "Complete: move a dot over a constituent beside it", {&textbook::complete}},
                      {1, "put what is new on the agenda"}};
}

} // namespace chartwright
