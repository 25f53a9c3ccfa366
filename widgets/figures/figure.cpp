#include "widgets/figures/figure.h"

#include "engine/core/unicode.h"

namespace chartwright {
namespace {

/// Splits at white space and at commas, but not inside square brackets.
std::vector<std::string> entriesOf(const std::string& list) {
    std::vector<std::string> entries(1);
    bool inBrackets = false;
    for (const char character : list) {
        inBrackets = character == '[' || (inBrackets && character != ']');
        if (character != ' ' && (inBrackets || character != ',')) {
            entries.back() += character;
        } else if (!inBrackets) {
            entries.emplace_back();
        }
    }
    std::erase(entries, "");
    return entries;
}

} // namespace

Figure::Figure(Subject subject)
    : subject_(std::move(subject)), marksBest_(run().isWeighted() || recording().derivationCount() == "1"),
      highlighted_(itemsNamed(run(), options().text("highlight"))) {}

void Figure::requireSpans() const {
    if (run().lattice().finals().empty() && run().lattice().arcs().empty()) {
        throw Error("this input has no words in an order, so its items have no spans to be placed by");
    }
}

Phrase Figure::titleOf(ItemId item) const {
    return options().text("spans") == "off" ? run().labelOf(item) : run().nameOf(item);
}

Phrase Figure::scoreNote(double logScore) const {
    if (!run().isWeighted() || options().text("weights") == "off") {
        return {};
    }
    return {" " + formatScore(logScore, run().scoring(), 2), Face::note};
}

Phrase Figure::scoreNote(ItemId item, StepNo step) const {
    // Under weights above 1 a parser may finish an item too early; at the end the forest knows better.
    if (step >= recording().end() && recording().forest().isUseful(item) && recording().best().isDefined()) {
        return scoreNote(recording().best().logScore(item));
    }
    const auto score = trace().scoreAt(item, step);
    return score ? scoreNote(score->logScore) : Phrase();
}

Phrase Figure::widestScoreNote(ItemId item) const {
    Phrase widest = scoreNote(item, never);
    for (const ScoreChange& change : trace().scoreHistory(item, never)) {
        if (Phrase note = scoreNote(change.logScore); type().width(note) > type().width(widest)) {
            widest = std::move(note);
        }
    }
    return widest;
}

std::set<ItemId> itemsNamed(const Run& run, const std::string& list) {
    const auto entries = entriesOf(list);
    std::set<ItemId> items;
    if (entries.empty()) {
        return items;
    }
    std::set<std::string> unmatched(entries.begin(), entries.end());
    for (const ItemId item : run.graph().items()) {
        const ItemKind kind = run.kindOf(item);
        if (kind == ItemKind::partial) {
            continue;
        }
        const std::string label = joined(splitAtSpaces(run.labelOf(item).bareText()), "");
        const Phrase name = run.nameOf(item);
        const bool hasIndex = !name.empty() && name.pieces().back().face == Face::index;
        const std::string index =
            hasIndex ? "[" + joined(splitAtSpaces(name.pieces().back().text), "") + "]" : "";
        for (const std::string& entry : entries) {
            if (entry == label || entry == label + index ||
                (entry == index && kind == ItemKind::constituent)) {
                items.insert(item);
                unmatched.erase(entry);
            }
        }
    }
    if (!unmatched.empty()) {
        throw Error("there is no item " + *unmatched.begin() + "; name items like NP, NP[0,2] or [0,2]");
    }
    return items;
}

ItemId findItem(const Run& run, const std::string& name) {
    for (const ItemId item : idRange<ItemId>(0, name.empty() ? 0 : run.graph().itemCount())) {
        if (run.nameOf(item).text() == name) {
            return item;
        }
    }
    const auto items = itemsNamed(run, name);
    return items.empty() ? none<ItemId> : *items.begin();
}

std::string nodeName(ItemId item) {
    return "i" + std::to_string(indexOf(item));
}

std::string nodeName(ArcId arc) {
    return "a" + std::to_string(indexOf(arc));
}

Node stub(Typesetter& type, const std::string& key, const std::string& text) {
    const Phrase label(text, Face::note);
    return {.name = "more-" + key,
            .box = {QPointF(), type.boxFor(label) - QSizeF(0, 4)},
            .shape = Shape::box,
            .look = {Tone::action},
            .lines = {label},
            .opens = key};
}

} // namespace chartwright
