#include "engine/parsers/chart/textbook/deduction.h"

#include "engine/parsers/chart/edge_table.h"

#include <queue>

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
    using Entry = std::pair<double, ItemId>;

    bool stepOnce() {
        if (stepCount() == 0) {
            readWords();
            return true;
        }
        while (isStarting_ && !chart_.peek()) {
            isStarting_ = schema_->start(chart_);
        }
        if (chart_.peek()) {
            if (const Move* move = table_.observer().wantedMove()) {
                chart_.heed(*move);
            }
            deduce();
            return true;
        }
        while (!agenda_.empty() && selected_[agenda_.top().second]) {
            agenda_.pop();
        }
        if (agenda_.empty()) {
            chart_.clear();
            return table_.conclude();
        }
        if (const ItemId wanted = table_.observer().wantedItem(); wanted != none<ItemId>) {
            select(wanted);
            return true;
        }
        const ItemId item = agenda_.top().second;
        agenda_.pop();
        select(item);
        return true;
    }

    void readWords() {
        table_.observer().step(ChartStep::words, true);
        for (const Reading& word : std::exchange(words_, {})) {
            table_.read(word);
        }
        for (const ItemId word : graph().items()) {
            chart_.announceWord(word);
            if (schema_->selectsWords()) {
                enqueue(word);
            } else {
                table_.observer().finish(word);
                chart_.addPassive(word);
            }
        }
    }

    void enqueue(ItemId item) {
        selected_.resize(graph().itemCount(), false);
        agenda_.emplace(control().keyOf(item, rankOf(edge(item).end), table_.logScore(item)), item);
    }

    void deduce() {
        table_.observer().step(chart_.peek()->kind, false, none<ItemId>, indexOf(chart_.peek()->reason));
        do {
            const Chart::Deduction& next = *chart_.peek();
            const auto outcome = table_.derive(next.result, next.left, next.right, next.logWeight);
            if (!next.joins) {
                table_.observer().stepIsAbout(outcome.item);
            }
            if (outcome.isNew || (outcome.isScored && control().order() == Control::Order::bestFirst)) {
                enqueue(outcome.item);
            }
            chart_.pop();
        } while (chart_.peek() && chart_.peek()->joins);
    }

    void select(ItemId item) {
        table_.observer().step(ChartStep::select, true, item);
        table_.observer().finish(item);
        selected_[item] = true;
        const Edge selected = edge(item);
        if (!isActive(selected.label)) {
            addFound(item);
            return;
        }
        const DottedRules::Dotted& dotted = rules()[stateOf<DottedId>(selected.label)];
        if (dotted.next == none<SymbolId>) {
            const Edge constituent{passive(cfg().rule(dotted.rule).lhs), selected.start, selected.end};
            if (const auto outcome = table_.derive(constituent, item, none<ItemId>, 0, dotted.rule);
                outcome.isNew) {
                table_.observer().finish(outcome.item);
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
    /// An item whose score improves is pushed again, and its older entries are skipped.
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> agenda_;
    IdVector<ItemId, bool> selected_;
};

} // namespace

std::shared_ptr<const Parser> makeDeductionParser(const std::shared_ptr<const Grammar>& grammar,
                                                  const Options& options, Anchor anchor,
                                                  MakeSchema makeSchema) {
    const CfgTask task = cfgTaskOf(grammar, options);
    return makeMachineParser<DeductionMachine>(std::make_shared<SchemaSetup>(
        SchemaSetup{{task, DottedRules(*task.grammar, anchor), Control(options)}, std::move(makeSchema)}));
}

std::vector<OptionSpec> deductionOptions(std::vector<OptionSpec> own, const std::string& defaultControl) {
    std::ranges::copy(Control::options(defaultControl), std::back_inserter(own));
    own.push_back(scoreOption);
    own.push_back(startOption);
    return own;
}

std::vector<Inference> withScanAndComplete(std::vector<Inference> own) {
    own.push_back({"Scan", {"A → α • a β[i,j]", "a[j,k]"}, "A → α a • β[i,k]", ""});
    own.push_back({"Complete", {"A → α • B β[i,j]", "B → γ •[j,k]"}, "A → α B • β[i,k]", ""});
    return own;
}

} // namespace chartwright
