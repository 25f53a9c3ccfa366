#include "engine/parsers/chart/edge_run.h"

#include "engine/deduction/algorithm.h"
#include "engine/deduction/parts/agenda.h"

namespace chartwright {

CfgTask cfgTaskOf(const std::shared_ptr<const Grammar>& grammar, const Options& options) {
    const auto cfg = std::static_pointer_cast<const Cfg>(grammar);
    return {cfg, cfg->startNamed(options.text("start")), options[scoreOption]};
}

EdgeRun::EdgeRun(CfgTask task, Lattice lattice)
    : Run(task.grammar, std::move(lattice), task.scoring), task_(std::move(task)) {}

std::vector<std::string> EdgeRun::unknownWords() const {
    return unknownWordsOf(lattice(), [this](const std::string& word) { return cfg().findWord(word); });
}

ItemKind EdgeRun::kindOf(ItemId item) const {
    const Label label = edges_[item].label;
    if (isActive(label)) {
        return ItemKind::partial;
    }
    // The one symbol past the grammar's is ε, as in a RuleAutomaton.
    if (indexOf(label) == cfg().symbolCount()) {
        return ItemKind::empty;
    }
    return cfg().isWord(symbolOf(label)) ? ItemKind::word : ItemKind::constituent;
}

Phrase EdgeRun::labelOf(ItemId item) const {
    const Label label = edges_[item].label;
    if (label == trail) {
        return cfg().describe(task_.goal) + " ε";
    }
    if (isActive(label)) {
        return describeActive(label);
    }
    return kindOf(item) == ItemKind::empty ? "ε" : cfg().describe(symbolOf(label));
}

std::vector<RuleId> EdgeRun::rulesOf(ArcId arc) const {
    const ItemId head = graph().head(arc);
    return edges_[head].label == trail || kindOf(head) == ItemKind::word ? std::vector<RuleId>()
                                                                         : rulesOfOwn(arc);
}

Tree EdgeRun::treeOf(const Derivation& derivation) const {
    // A trail is a chain above the true root.
    Derivation rest = derivation;
    rest.dropChain([this](ItemId item) { return edges_[item].label == trail; });
    return Run::treeOf(rest);
}

//   S[0,i]                 S ε[0,i]
//  ---------              ----------   an empty arc leads from i to j
//  S ε[0,j]                S ε[0,j]
template <class Observer>
bool EdgeRun::followTrails(Observer& observer) {
    if (std::exchange(trailsFollowed_, true) || !lattice().hasEmptyArcs()) {
        return false;
    }
    const auto trails = trailsOf(lattice());
    const auto logScoreOf = [&](ItemId item) {
        const auto change = Observer::keepsTrace ? trace().scoreAt(item, never) : std::nullopt;
        return change ? change->logScore : -infinity;
    };
    BestFirstAgenda<BestProbability> agenda;
    for (const ItemId item : edges_.ids()) {
        const Edge& parse = edges_[item];
        if (parse.label == passive(task_.goal) && parse.start == Lattice::start &&
            !trails[VertexId{parse.end}].empty()) {
            agenda.push(item, {logScoreOf(item)});
        }
    }
    if (agenda.empty()) {
        return false;
    }
    observer.step(trailStep, true);
    std::vector<ItemId> trailTo(lattice().vertexCount(), none<ItemId>);
    for (IdVector<ItemId, bool> done(edges_.size() + trailTo.size()); !agenda.empty();) {
        const auto [score, tail] = agenda.top();
        agenda.pop();
        if (done[tail]) {
            continue;
        }
        done[tail] = true;
        for (const Lattice::Arc& empty : trails[VertexId{edges_[tail].end}]) {
            ItemId& head = trailTo[empty.to];
            const bool isNew = head == none<ItemId>;
            if (isNew) {
                head = observer.discover();
                addEdge({trail, Lattice::start, empty.to});
                observer.finish(head);
            }
            const double logWeight = task_.latticeWeight(empty.logWeight);
            const ArcId arc = observer.derive(head, {tail}, logWeight);
            if (const double offer = score.log() + logWeight;
                isNew || (!done[head] && offer > logScoreOf(head))) {
                observer.score(head, arc, offer);
                agenda.push(head, {offer});
            }
        }
    }
    for (const Lattice::Final& final : lattice().finals()) {
        if (trailTo[final.vertex] != none<ItemId>) {
            observer.goal({trailTo[final.vertex], task_.latticeWeight(final.logWeight)});
        }
    }
    return true;
}

template bool EdgeRun::followTrails(Observer<Keep::best>&);
template bool EdgeRun::followTrails(Observer<Keep::forest>&);
template bool EdgeRun::followTrails(Observer<Keep::trace>&);

Narration EdgeRun::narrate(StepNo step) const {
    if (trace().step(step).kind != trailStep) {
        return narrateOwn(step);
    }
    Narration narration = narrateTrails(step);
    for (const ArcId arc : trace().arcsAddedIn(step)) {
        if (const ItemId tail = graph().tails(arc).front(); edges_[tail].label != trail) {
            narration.premises.push_back({tail});
        }
    }
    return narration;
}

Phrase EdgeRun::wordsDiscoveredIn(StepNo step) const {
    constexpr std::size_t mostNamed = 2;
    std::vector<Phrase> words;
    for (const ItemId item : trace().itemsDiscoveredIn(step)) {
        if (kindOf(item) == ItemKind::word || kindOf(item) == ItemKind::empty) {
            words.push_back(words.size() <= mostNamed ? nameOf(item) : Phrase());
        }
    }
    return listOf(words, mostNamed);
}

Narration EdgeRun::narrateWords(StepNo step) const {
    Narration narration = narrateDiscoveries("Words", step);
    narration.sentence = narration.conclusions.empty()
                             ? Phrase("The input has no word that the grammar knows.")
                             : "The input has " + wordsDiscoveredIn(step) + ".";
    return narration;
}

std::optional<Phrase> EdgeRun::tellOfRival(ItemId item, StepNo step) const {
    const auto before = trace().scoreAt(item, step - 1);
    if (!before) {
        return std::nullopt;
    }
    const std::string old = formatScore(before->logScore, scoring());
    const bool isFinished = trace().stateAt(item, step - 1) == ItemState::finished;
    if (const auto after = trace().scoreAt(item, step); after->step == step) {
        return "A better way to " + nameOf(item) + ": its score improves from " + old + " to " +
               formatScore(after->logScore, scoring()) + "." +
               (isFinished ? " What was built on it keeps its score for now; the best parse is read from the "
                             "forest at the end."
                           : "");
    }
    return "Another way to " + nameOf(item) + (isFinished ? ", which is finished already" : "") +
           ". The forest keeps it" + (isWeighted() ? ", but the score stays " + old + "." : ".");
}

} // namespace chartwright
