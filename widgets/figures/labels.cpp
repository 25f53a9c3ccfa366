#include "widgets/figures/labels.h"

#include "engine/formats/trees/discbracket.h"
#include "engine/grammar/marks.h"
#include "engine/parsers/chart/knuth/knuth_run.h"
#include "engine/parsers/unification/explanation/brief_labels.h"

namespace chartwright {
namespace {

/// Wherever the text has `name`, a plain label and its index, it gets `label` in place of that label.
Phrase relabelled(const Phrase& text, const Phrase& name, const Phrase& label) {
    if (name.pieces().size() != 2) {
        return text;
    }
    const std::string& old = name.pieces()[0].text;
    const std::vector<Piece>& pieces = text.pieces();
    Phrase result;
    for (std::size_t at = 0; at < pieces.size(); ++at) {
        const auto& [own, face] = pieces[at];
        const bool isName =
            at + 1 < pieces.size() && pieces[at + 1] == name.pieces()[1] && own.ends_with(old);
        result += isName ? own.substr(0, own.size() - old.size()) + label : Phrase(own, face);
    }
    return result;
}

} // namespace

struct Labels::Means {
    Marks marks;
    const unification::UnificationRun* unifying = nullptr;
    std::optional<unification::BriefLabels> brief;
};

Labels::Labels(const Recording& recording, bool showsAll, std::map<ItemId, std::string> renamed)
    : recording_(recording), run_(recording.run()), showsAll_(showsAll), renamed_(std::move(renamed)) {}

Labels::~Labels() = default;

Labels::Means& Labels::means() const {
    if (!means_) {
        means_ = std::make_unique<Means>(showsAll_ ? Marks() : Marks(run_.grammar()));
        if (run_.grammar().formalism() == Formalism::unification) {
            means_->unifying = dynamic_cast<const unification::UnificationRun*>(&run_);
        }
        if (means_->unifying != nullptr && !showsAll_) {
            means_->brief.emplace(*means_->unifying, recording_.forest());
        }
    }
    return *means_;
}

Phrase Labels::of(ItemId item) const {
    if (const auto own = renamed_.find(item); own != renamed_.end()) {
        return {own->second, run_.kindOf(item) == ItemKind::word ? Face::word : Face::plain};
    }
    Means& own = means();
    if (own.brief) {
        return own.brief->of(item);
    }
    return own.unifying == nullptr ? shortened(run_.labelOf(item)) : wholeLabelOf(*own.unifying, item);
}

Phrase Labels::withSpans(const Phrase& label, ItemId item) const {
    return label + Phrase(nameOfSpans(run_.lattice(), run_.spansOf(item)), Face::index);
}

Phrase Labels::nameOf(ItemId item) const {
    return means().unifying == nullptr && !renamed_.contains(item) ? shortened(run_.nameOf(item))
                                                                   : withSpans(of(item), item);
}

Phrase Labels::distinctNameOf(ItemId item) const {
    auto& brief = means().brief;
    return brief ? withSpans(brief->distinct(item), item) : nameOf(item);
}

Phrase Labels::nameOfTail(ItemId tail, ItemId partner, ItemId head) const {
    const auto* knuth = dynamic_cast<const KnuthRun*>(&run_);
    if (knuth == nullptr || !isDotted(knuth->edge(tail).label) || isActive(knuth->edge(partner).label)) {
        return distinctNameOf(tail);
    }
    const Phrase rule =
        knuth->automaton().describe(stateOf<StateId>(knuth->edge(tail).label),
                                    symbolOf(knuth->edge(partner).label), !isActive(knuth->edge(head).label));
    return withSpans(shortened(rule), tail);
}

std::vector<Phrase> Labels::tailsOf(ArcId arc) const {
    const auto tails = run_.graph().tails(arc);
    return vectorOf(tails,
                    [&](ItemId tail) { return nameOfTail(tail, tails.back(), run_.graph().head(arc)); });
}

Narration Labels::narrate(StepNo step, std::size_t mostTerms) const {
    Narration narration = recording_.narrate(step);
    auto& brief = means().brief;
    const auto clashing =
        brief && step > 0 && step < recording_.end() ? brief->inClashAt(step) : std::map<ItemId, Phrase>();
    for (auto* terms : {&narration.premises, &narration.conclusions}) {
        for (Narration::Term& term : std::span(*terms).first(std::min(terms->size(), mostTerms))) {
            if (term.item == none<ItemId>) {
                term.text = shortened(term.text);
                continue;
            }
            const auto clash = clashing.find(term.item);
            const Phrase label = clash == clashing.end() ? of(term.item) : clash->second;
            term.text = brief ? withSpans(label, term.item) : nameOf(term.item);
            if (brief) {
                narration.sentence = relabelled(narration.sentence, run_.nameOf(term.item), label);
            }
        }
    }
    auto& premises = narration.premises;
    if (premises.size() == 2 && narration.conclusions.size() == 1 && !brief &&
        premises[0].item != none<ItemId>) {
        premises[0].text = nameOfTail(premises[0].item, premises[1].item, narration.conclusions[0].item);
    }
    narration.sentence = shortened(narration.sentence);
    return narration;
}

Phrase Labels::shortened(const Phrase& text) const {
    const Means& own = means();
    if (own.marks.empty() && !own.brief) {
        return text;
    }
    Phrase result;
    for (const auto& [whole, face] : text.pieces()) {
        if (face == Face::word) {
            result += Phrase(whole, face);
        } else {
            result += Phrase(own.brief ? own.brief->shortened(whole) : own.marks.hiddenIn(whole), face);
        }
    }
    return result;
}

bool Labels::isHelper(ItemId item) const {
    const Marks& marks = means().marks;
    return !marks.empty() && run_.kindOf(item) == ItemKind::constituent &&
           marks.isHelper(run_.categoryOf(item));
}

Tree Labels::treeOf(const Derivation& derivation) const {
    Tree tree = run_.treeOf(derivation);
    Means& own = means();
    if (!own.marks.empty()) {
        // A helper at the root stays, and should look like one.
        const std::string root = own.marks.hiddenIn(tree.nodes.front().label);
        tree = debinarized(tree, own.marks);
        tree.nodes.front().label = tree.nodes.front().isWord ? tree.nodes.front().label : root;
    }
    for (Tree::Node& node : tree.nodes) {
        if (own.brief && !node.isWord && run_.kindOf(node.item) == ItemKind::constituent) {
            // A tree's own label has no number, and stays unless features have to be left out.
            const Phrase label = own.brief->of(node.item);
            const bool isWhole = label == run_.labelOf(node.item) && label.bareText().starts_with(node.label);
            node.label = isWhole ? node.label : label.bareText();
        }
        node.label = valueOr(renamed_, node.item, node.label);
    }
    return tree;
}

Phrase wholeNameOf(const Run& run, ItemId item) {
    const auto* unifying = dynamic_cast<const unification::UnificationRun*>(&run);
    return unifying == nullptr ? run.nameOf(item)
                               : wholeLabelOf(*unifying, item) +
                                     Phrase(nameOfSpans(run.lattice(), run.spansOf(item)), Face::index);
}

} // namespace chartwright
