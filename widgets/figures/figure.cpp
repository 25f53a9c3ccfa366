#include "widgets/figures/figure.h"

#include "widgets/figures/suitability.h"

namespace chartwright {

Figure::Figure(Subject subject)
    : subject_(std::move(subject)), marksBest_(run().isWeighted() || recording().derivationCount() == "1"),
      highlighted_(itemsNamed(run(), options()[highlightOption])) {}

void Figure::requireSpans() const {
    if (!hasPositions(run())) {
        throw Error("this input has no words in an order, so its items have no spans to be placed by");
    }
}

Phrase Figure::wordAt(Vertex position) const {
    const Lattice& lattice = run().lattice();
    return {lattice.wordOf(lattice.arcs()[position]), Face::word};
}

Phrase Figure::titleOf(ItemId item) const {
    return options()[spansOption] ? run().nameOf(item) : run().labelOf(item);
}

Phrase Figure::scoreNote(double logScore) const {
    if (!run().isWeighted() || !options()[weightsOption]) {
        return {};
    }
    return {" " + formatScore(logScore, run().scoring(), 2), Face::note};
}

Phrase Figure::scoreNote(ItemId item, StepNo step) const {
    // Under weights above 1 a parser may finish an item too early; at the end the forest knows better. But a
    // person who did so is to see what came of it.
    if (step >= recording().end() && recording().forest().isUseful(item) && recording().best().isDefined() &&
        run().moves().empty()) {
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

std::string nodeName(ItemId item) {
    return "i" + std::to_string(indexOf(item));
}

std::string nodeName(ArcId arc) {
    return "a" + std::to_string(indexOf(arc));
}

Node captionAt(Typesetter& type, QPointF corner, const Phrase& text, Tone tone) {
    return {.box = {corner, type.boxFor(text, tone == Tone::heading)}, .look = {tone}, .lines = {text}};
}

Node labelled(Typesetter& type, std::string name, const Phrase& text, Look look, Shape shape) {
    return {std::move(name), {QPointF(), type.boxFor(text, look.isBold())}, shape, look, {text}};
}

Node captionAround(Typesetter& type, std::string name, QPointF centre, const Phrase& text, Tone tone) {
    Node node = labelled(type, std::move(name), text, {tone});
    node.box = centredAt(centre, node.box.size());
    return node;
}

QSizeF flatBoxFor(Typesetter& type, const Phrase& text) {
    return type.boxFor(text) - QSizeF(0, spacing::padding.height());
}

Link headingRule(double left, double right, double top) {
    const double y = top + spacing::headingHeight;
    return {straight({left, y}, {right, y}), {Tone::quiet}};
}

std::string briefSurplus(std::size_t count) {
    return count < 1000 ? "+" + std::to_string(count) : "+" + std::to_string(count / 1000) + "k";
}

Node stub(Typesetter& type, const std::string& key, const std::string& text, QPointF corner) {
    const Phrase label(text, Face::note);
    Node node = labelled(type, "more-" + key, label, {Tone::action}, Shape::box);
    node.box = {corner, flatBoxFor(type, label)};
    node.opens = key;
    return node;
}

} // namespace chartwright
