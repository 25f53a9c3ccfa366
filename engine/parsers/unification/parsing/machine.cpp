#include "engine/parsers/unification/parsing/machine.h"

namespace chartwright::unification {

Pseudocode machineCode(const Pseudocode& before, const Pseudocode& inside) {
    return Pseudocode{{0, "read the words", {inferenceOf(Action::words)}}} + before +
           Pseudocode{{0, "while the agenda has items:"}, {1, "take one", {inferenceOf(Action::take)}}} +
           inside +
           Pseudocode{
               {1, "Accept: unify what spans the input with the start", {inferenceOf(Action::accept)}},
               {1, "keep a result unless an item that is known covers it"},
               {0, "count derivations that give the same tree once", {inferenceOf(Action::sameTrees)}}};
}

Machine::Machine(std::shared_ptr<const Task> task, const Input& input, Keep keep)
    : UnificationRun(std::move(task), input.toLattice()), table_(record(), keep == Keep::trace),
      ends_(lattice(), scoring()), wordsFrom_(lattice().vertexCount()),
      agenda_(ByArrival(task_->isDepthFirst)) {
    Vocabulary vocabulary = cfgVocabularyOf(task_->backbone);
    vocabulary.find = [this](std::string_view word) { return symbolOfWord(word); };
    readings_ = scoredReadingsOf(lattice(), vocabulary, scoring());
}

bool Machine::advance(std::size_t steps) {
    return takeSteps(steps, [this] { return stepOnce(); });
}

bool Machine::stepOnce() {
    if (stepCount() == 0) {
        readWords();
        begin();
        return true;
    }
    if (!spiral_.empty()) {
        mergeSameTrees();
        stopAtSpiral();
    }
    while (planned_.empty() && agenda_.peek() == nullptr && resume()) {
    }
    if (!planned_.empty()) {
        attempt(planned_.take());
        return true;
    }
    const ItemId item = agenda_.take(table_.wantedMove());
    if (item == none<ItemId>) {
        return conclude();
    }
    open({Action::take, item});
    table_.finish(item);
    take(item);
    return true;
}

void Machine::open(const Attempt& attempt) {
    event_ = {attempt};
    const bool isMajor = attempt.action <= Action::take || attempt.action >= Action::sameTrees;
    table_.step(attempt.action, isMajor, attempt.right == none<ItemId> ? attempt.left : attempt.right);
    if (table_.traces()) {
        events_.push_back(event_);
    }
}

void Machine::attempt(const Attempt& attempt) {
    open(attempt);
    event_.fate = Event::Fate::clash;
    const std::size_t cells = dags_.cellCount();
    attempt.action == Action::accept ? accept(attempt.right) : perform(attempt);
    clashes_ += event_.fate == Event::Fate::clash ? 1 : 0;
    if (table_.traces()) {
        events_.back() = event_;
        if (event_.fate == Event::Fate::clash) {
            clashSteps_.push_back(trace().length());
        } else if (event_.result != none<ItemId>) {
            table_.stepIsAbout(event_.result);
        }
    }
    // Structures and events take the room of items and arcs.
    const std::size_t items = items_.size() + dags_.cellCount() / 32;
    const std::size_t arcs = graph().arcCount() + events_.size();
    dags_.cellCount() > cells + 2000 ? budget().check(items, arcs) : budget().tick(items, arcs);
}

void Machine::readWords() {
    open({Action::words});
    const auto wordAt = [this](SymbolId word, Vertex from, Vertex to) {
        Item item{.what = indexOf(word), .start = from, .end = to};
        if (task_->anyWord() != none<SymbolId>) {
            Heap& heap = dags_.freshHeap();
            item.own =
                dags_.intern(heap.extract(heap.addCell(atomCell(signature().findString(textOfWord(word))))));
        }
        const auto [entry, isNew] = known_.try_emplace(item, idAt<ItemId>(items_.size()));
        if (isNew) {
            wordsFrom_[from].push_back(discover(item));
        }
        return entry->second;
    };
    for (const Reading& reading : std::exchange(readings_, {})) {
        budget().tick(items_.size(), graph().arcCount());
        const ItemId rest = reading.via ? wordAt(reading.word, *reading.via, reading.to) : none<ItemId>;
        addArc(wordAt(reading.word, reading.from, reading.to), std::span(&rest, reading.via ? 1 : 0),
               reading.logWeight, none<RuleId>);
    }
}

void Machine::finishWords() {
    for (const ItemId word : graph().items()) {
        table_.finish(word);
    }
}

void Machine::wait(ItemId item, std::uint32_t place, SymbolId symbol, Action action) {
    junctions_[pairKey(place, indexOf(symbol))].want(
        item, [&](ItemId waiting, ItemId found) { planMove(action, waiting, found); });
}

void Machine::offer(ItemId item, std::uint32_t place, SymbolId symbol, Action action) {
    junctions_[pairKey(place, indexOf(symbol))].offer(
        item, [&](ItemId waiting, ItemId found) { planMove(action, waiting, found); });
}

void Machine::planScans(ItemId item, SymbolId word) {
    for (const ItemId next : wordsFrom_[items_[item].end]) {
        if (word == task_->anyWord() || word == items_[next].symbol()) {
            plan({Action::scan, item, next});
        }
    }
}

std::span<const ItemId> Machine::offeredAt(std::uint32_t place, SymbolId symbol) const {
    const auto junction = junctions_.find(pairKey(place, indexOf(symbol)));
    return junction == junctions_.end() ? std::span<const ItemId>() : junction->second.offering;
}

bool Machine::isWordAt(SymbolId word, Vertex at) const {
    return std::ranges::any_of(wordsFrom_[at], [&](ItemId next) {
        return word == items_[next].symbol() || word == task_->anyWord();
    });
}

bool Machine::mayBegin(RuleId rule, Vertex at) const {
    const auto& rhs = task_->backbone.rule(rule).rhs;
    return !task_->looksAhead || rhs.empty() || !task_->backbone.isWord(rhs[0]) || isWordAt(rhs[0], at);
}

} // namespace chartwright::unification
