#include "engine/unification/machine.h"

#include "engine/core/semiring.h"
#include "engine/unification/same_trees.h"

namespace chartwright::unification {
namespace {

/// The items of a spiral differ only in their structures.
Item familyOf(Item item) {
    item.own = item.working = none<DagId>;
    item.context = none<ItemId>;
    return item;
}

} // namespace

std::size_t Machine::ItemHash::operator()(const Item& item) const {
    std::uint64_t hash = 0;
    for (const std::uint64_t part :
         {pairKey(item.what, item.dot), pairKey(item.start, item.end),
          pairKey(indexOf(item.own), indexOf(item.working)),
          pairKey(indexOf(item.context), static_cast<std::uint32_t>(item.role) << 8U | item.faults)}) {
        hash = (hash ^ part) * 0x9E3779B97F4A7C15ULL;
        hash ^= hash >> 32U;
    }
    return hash;
}

Machine::Machine(std::shared_ptr<const Task> task, const Input& input, Keep keep)
    : UnificationRun(std::move(task), input.toLattice()), traces_(keep == Keep::trace),
      finals_(finalWeightsOf(lattice(), scoring())), trails_(trailsOf(lattice())),
      wordsFrom_(lattice().vertexCount()) {
    Vocabulary vocabulary = vocabularyOf(task_->backbone);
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
    while (nextPlanned_ == planned_.size() && agenda_.empty() && resume()) {
    }
    if (nextPlanned_ < planned_.size()) {
        attempt(Attempt(planned_[nextPlanned_++]));
        return true;
    }
    planned_.clear();
    nextPlanned_ = 0;
    const ItemId item = nextOnAgenda();
    if (item == none<ItemId>) {
        return conclude();
    }
    open({Action::take, item});
    report([&](auto observer) { observer.finish(item); });
    take(item);
    return true;
}

void Machine::open(const Attempt& attempt) {
    event_ = {attempt};
    const bool isMajor = attempt.action <= Action::take || attempt.action >= Action::trails;
    report([&](auto observer) {
        observer.step(attempt.action, isMajor, attempt.right == none<ItemId> ? attempt.left : attempt.right);
    });
    if (traces_) {
        events_.push_back(event_);
    }
}

void Machine::attempt(const Attempt& attempt) {
    open(attempt);
    event_.fate = Event::Fate::clash;
    const std::size_t cells = dags_.cellCount();
    attempt.action == Action::accept ? accept(attempt.right) : perform(attempt);
    clashes_ += event_.fate == Event::Fate::clash ? 1 : 0;
    if (traces_) {
        events_.back() = event_;
        if (event_.fate == Event::Fate::clash) {
            clashSteps_.push_back(trace().length());
        } else if (event_.result != none<ItemId>) {
            Observer<Keep::trace>(record()).stepIsAbout(event_.result);
        }
    }
    // Structures and events take the room of items and arcs.
    const std::size_t items = items_.size() + dags_.cellCount() / 32;
    const std::size_t arcs = graph().arcCount() + events_.size();
    dags_.cellCount() > cells + 2000 ? watch().check(items, arcs) : watch().tick(items, arcs);
}

ItemId Machine::nextOnAgenda() {
    if (agenda_.empty()) {
        return none<ItemId>;
    }
    const ItemId wanted = report([](auto observer) { return observer.wantedItem(); });
    auto next = wanted == none<ItemId> ? agenda_.end() : std::ranges::find(agenda_, wanted);
    if (next == agenda_.end()) {
        next = task_->isDepthFirst ? std::prev(agenda_.end()) : agenda_.begin();
    }
    const ItemId item = *next;
    agenda_.erase(next);
    return item;
}

bool Machine::conclude() {
    while (stepsAfterAgenda_ < 2) {
        if (stepsAfterAgenda_++ == 0 ? followTrails() : mergeSameTrees()) {
            return true;
        }
    }
    return false;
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
        watch().tick(items_.size(), graph().arcCount());
        const ItemId rest = reading.via ? wordAt(reading.word, *reading.via, reading.to) : none<ItemId>;
        addArc(wordAt(reading.word, reading.from, reading.to), std::span(&rest, reading.via ? 1 : 0),
               reading.logWeight, none<RuleId>);
    }
}

void Machine::finishWords() {
    for (const ItemId word : graph().items()) {
        report([&](auto observer) { observer.finish(word); });
    }
}

ItemId Machine::discover(const Item& item) {
    items_.add(item);
    lineages_.add({.ordinal = traces_ && item.role == Role::constituent ? ++ordinals_[familyOf(item)] : 0});
    scores_.add(-infinity);
    return report([](auto observer) { return observer.discover(); });
}

void Machine::addArc(ItemId head, std::span<const ItemId> tails, double logWeight, RuleId rule) {
    double offer = logWeight;
    for (const ItemId tail : tails) {
        offer += scores_[tail];
    }
    report([&](auto observer) {
        const ArcId arc = observer.derive(head, tails, logWeight, rule);
        ArcId& first = lineages_[head].arc;
        first = first == none<ArcId> ? arc : first;
        if (first == arc || offer > scores_[head]) {
            scores_[head] = offer;
            observer.score(head, arc, offer);
        }
    });
}

ItemId Machine::derive(const Item& item, const Way& way) {
    std::array<ItemId, 2> both{way.left, way.right};
    const std::span tails(both.begin(), std::ranges::remove(both, none<ItemId>).begin());
    const auto settle = [&](ItemId head, Event::Fate fate, bool addsArc) {
        event_.fate = fate;
        event_.result = head;
        if (addsArc && (!tails.empty() || isFirstSeed(head, way))) {
            addArc(head, tails, way.logWeight, way.rule);
        }
        return head;
    };
    if (const auto variant = known_.find(item); variant != known_.end()) {
        return settle(variant->second, Event::Fate::variant, true);
    }
    if (std::vector<ItemId>* rivals = rivalsOf(item)) {
        for (const ItemId rival : *rivals) {
            if (subsumes(items_[rival], item)) {
                event_.detail = static_cast<std::uint32_t>(subsumed_.size());
                subsumed_.insert(subsumed_.end(), traces_ ? 1 : 0, item);
                // If only the prediction differs, the rival goes on to build the same trees.
                const bool keepsTrees =
                    item.role == Role::call ||
                    (item.role == Role::active && item.own != none<DagId> && item.own == items_[rival].own);
                dropped_ += keepsTrees ? 0 : 1;
                return settle(rival, Event::Fate::subsumed, keepsTrees);
            }
        }
        rivals->push_back(idAt<ItemId>(items_.size()));
    }
    const ItemId fresh = discover(item);
    known_.emplace(item, fresh);
    Lineage& lineage = lineages_[fresh];
    lineage.caller =
        way.caller != none<ItemId> || way.left == none<ItemId> ? way.caller : lineages_[way.left].caller;
    for (const ItemId tail : tails) {
        lineage.parent =
            items_[tail].start == item.start && items_[tail].end == item.end ? tail : lineage.parent;
    }
    settle(fresh, Event::Fate::fresh, true);
    enqueue(fresh);
    watchForSpiral(fresh);
    return fresh;
}

bool Machine::isFirstSeed(ItemId item, const Way& way) {
    return way.rule == none<RuleId> ? lineages_[item].arc == none<ArcId>
                                    : emptySeeds_.insert(pairKey(indexOf(item), indexOf(way.rule))).second;
}

std::vector<ItemId>* Machine::rivalsOf(const Item& item) {
    const bool isPredicted =
        item.role == Role::call || (item.role == Role::active && item.own != none<DagId>);
    if (task_->redundancy == Redundancy::variance || item.working == none<DagId> ||
        (task_->redundancy == Redundancy::predictions && !isPredicted)) {
        return nullptr;
    }
    Item key = item;
    key.working = none<DagId>;
    key.own = task_->redundancy == Redundancy::predictions ? item.own : none<DagId>;
    return &rivals_[key];
}

bool Machine::subsumes(const Item& general, const Item& specific) const {
    watch().tick();
    const auto holds = [this](DagId a, DagId b) {
        return a == b || unification::subsumes(dags_[a], dags_[b], signature().types.get());
    };
    return holds(general.working, specific.working) &&
           ((general.own == general.working && specific.own == specific.working) ||
            holds(general.own, specific.own));
}

// Answers grow from premises over the same words, and predictions from their callers.
void Machine::watchForSpiral(ItemId item) {
    const Item& own = items_[item];
    const bool isPrediction = own.role == Role::active && own.start == own.end;
    if (own.working == none<DagId> || (!isPrediction && own.role != Role::constituent)) {
        return;
    }
    const auto elderOf = [&](ItemId at) {
        do {
            at = isPrediction ? lineages_[at].caller : lineages_[at].parent;
        } while (at != none<ItemId> && items_[at].start == own.start &&
                 familyOf(items_[at]) != familyOf(own));
        return at != none<ItemId> && items_[at].start == own.start ? at : none<ItemId>;
    };
    const ItemId elder = elderOf(item);
    if (elder == none<ItemId> || !dags_.outgrows(own.working, items_[elder].working) ||
        ++growth_[familyOf(own)] <= task_->mostGrowth) {
        return;
    }
    for (ItemId at = item; at != none<ItemId>; at = elderOf(at)) {
        spiral_.push_back(at);
    }
    std::ranges::reverse(spiral_);
}

void Machine::stopAtSpiral() const {
    std::vector<std::string> first;
    for (const ItemId item : spiral_ | std::views::take(3)) {
        first.push_back(labelOf(item).text());
    }
    const bool areAnswers = items_[spiral_.front()].role == Role::constituent;
    throw LimitReached("stopped at a spiral of more than " +
                       counted(task_->mostGrowth, areAnswers ? "growing answer" : "growing prediction") +
                       ": " + joined(first, "; ") + "; …; " +
                       (areAnswers ? "" : "cut it with --restriction or --redundancy, or ") +
                       "raise the limit with --max-growth");
}

DagId Machine::restricted(ItemId caller, DagId call, std::span<const DagId> earlier) {
    const auto isOutgrown = [&](DagId other) { return dags_.outgrows(call, other); };
    if (task_->restriction == Restriction::off ||
        (task_->restriction == Restriction::growing && std::ranges::none_of(earlier, isOutgrown))) {
        return call;
    }
    const DagId cut = dags_.part(call, 0, dags_[call].rootCount(), {.depth = task_->restrictionDepth});
    if (cut != call) {
        restricted_.insert(caller);
    }
    return cut;
}

void Machine::wait(ItemId item, std::uint32_t place, SymbolId symbol, Action action) {
    Junction& junction = junctions_[pairKey(place, indexOf(symbol))];
    junction.waiting.push_back(item);
    for (const ItemId offered : junction.offered) {
        plan({action, item, offered}, items_[item].working, items_[offered].own);
    }
}

void Machine::offer(ItemId item, std::uint32_t place, SymbolId symbol, Action action) {
    Junction& junction = junctions_[pairKey(place, indexOf(symbol))];
    junction.offered.push_back(item);
    for (const ItemId waiting : junction.waiting) {
        plan({action, waiting, item}, items_[waiting].working, items_[item].own);
    }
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
    return junction == junctions_.end() ? std::span<const ItemId>() : junction->second.offered;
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

void Machine::planAccepting(ItemId item) {
    const Item& own = items_[item];
    if (own.symbol() == task_->start.symbol && own.start == Lattice::start &&
        (!finals_[VertexId{own.end}].empty() || !trails_[VertexId{own.end}].empty())) {
        plan({.action = Action::accept, .right = item});
    }
}

void Machine::accept(ItemId item) {
    const Item own = items_[item];
    if (own.own != none<DagId>) {
        Unifier& heap = dags_.freshHeap();
        const Address wanted = Heap::rootOf(heap.load(task_->start.pattern.dag));
        if (!heap.unify(wanted, Heap::rootOf(heap.load(dags_[own.own])),
                        {.tolerated = task_->tolerance - own.faults})) {
            return;
        }
    }
    event_.fate = Event::Fate::fresh;
    if (!isLfg() || task_->tolerance > 0) {
        addGoals(item);
        return;
    }
    Solutions solutions = solve(dags_[own.own], signature(), watch());
    if (solutions.accepted.empty()) {
        event_.fate = Event::Fate::defective;
        event_.detail = static_cast<std::uint32_t>(rejections_.size());
        rejections_.push_back({item, std::move(solutions)});
        return;
    }
    const DagId unchanged = dags_.part(own.own, 0, 1, {.dropsChecks = true});
    for (Dag& dag : solutions.accepted) {
        Item solution = own;
        solution.role = Role::solution;
        solution.own = solution.working = dags_.intern(std::move(dag));
        const ItemId whole = solution.own == unchanged ? item : discover(solution);
        if (whole != item) {
            addArc(whole, std::span(&item, 1), 0, none<RuleId>);
            report([&](auto observer) { observer.finish(whole); });
        }
        addGoals(whole);
    }
}

void Machine::addGoals(ItemId item) {
    accepted_.push_back(item);
    for (const double logWeight : finals_[VertexId{items_[item].end}]) {
        record().graph.addGoal({item, logWeight});
    }
}

// A trail has the parse that it began with as its context.
bool Machine::followTrails() {
    std::erase_if(accepted_, [this](ItemId item) { return trails_[VertexId{items_[item].end}].empty(); });
    if (accepted_.empty()) {
        return false;
    }
    open({Action::trails});
    for (std::size_t next = 0; next < accepted_.size();) {
        const ItemId tail = accepted_[next++];
        Item trail = items_[tail];
        trail.context = trail.role == Role::trail ? trail.context : tail;
        trail.role = Role::trail;
        for (const Lattice::Arc& empty : trails_[VertexId{items_[tail].end}]) {
            watch().tick(items_.size(), graph().arcCount());
            trail.end = empty.to;
            const auto [entry, isNew] = known_.try_emplace(trail, idAt<ItemId>(items_.size()));
            const ItemId head = entry->second;
            if (isNew) {
                addGoals(discover(trail));
                report([&](auto observer) { observer.finish(head); });
            }
            addArc(head, std::span(&tail, 1), latticeWeightOf(empty.logWeight, scoring()), none<RuleId>);
        }
    }
    return true;
}

// A push-down automaton counts proofs, and finds each once.
bool Machine::mergeSameTrees() {
    if (task_->modulation || task_->tolerance > 0) {
        return false;
    }
    const Mending mending = mendSameTrees(*this, watch());
    if (mending.retracted.empty()) {
        return false;
    }
    open({Action::sameTrees, graph().head(mending.retracted.front())});
    for (const ArcId arc : mending.retracted) {
        record().graph.retract(arc);
    }
    for (const Mending::Flat& flat : mending.added) {
        addArc(flat.head, flat.children, 0, flat.rule);
    }
    return true;
}

} // namespace chartwright::unification
