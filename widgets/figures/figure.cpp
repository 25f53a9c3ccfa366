#include "widgets/figures/figure.h"

#include "widgets/figures/labels.h"
#include "widgets/figures/suitability.h"

namespace chartwright {

Figure::Figure(Subject subject)
    : subject_(std::move(subject)),
      labels_(std::make_unique<Labels>(recording(), options()[marksOption], subject_.renamed)),
      // In print, an only parse stands out well enough from what is faded.
      marksBest_(recording().derivationCount() == "1" ? !isPrinted() : run().isWeighted()),
      highlighted_(itemsNamed(run(), options()[highlightOption])) {}

Figure::~Figure() = default;

bool Figure::descend(std::initializer_list<Rung> rungs, const std::function<QSizeF()>& layOut) {
    const bool canTighten = std::ranges::count(rungs, Rung::tight) > 0;
    return std::ranges::any_of(rungs, [&](Rung rung) {
        budget().check();
        rung_ = rung;
        return rung == Rung::natural && canTighten ? room().isAmpleFor(layOut()) : room().holds(layOut());
    });
}

bool Figure::hasBoxes() const {
    return !options().has(boxesOption) || (isAsked(boxesOption) ? options()[boxesOption] : !isPrinted());
}

std::vector<std::string> Figure::omissions() const {
    const auto isDropped = [&](const FlagOption& option) {
        return options().has(option) && options()[option] && !shows(option);
    };
    std::vector<std::string> omitted;
    if (isDropped(spansOption)) {
        omitted.emplace_back("spans");
    }
    if (isDropped(weightsOption) && run().isWeighted()) {
        omitted.emplace_back("scores");
    }
    return omitted;
}

QSizeF Figure::boxFor(const Phrase& label, bool bold) const {
    // A bare label keeps the padding that holds lines off its subscript.
    const QSizeF spared(hasBoxes() ? 0 : spacing::tightening.width(), 0);
    return type().boxFor(label, bold) - (rung_ >= Rung::tight ? spacing::tightening : spared);
}

void Figure::requireSpans() const {
    if (!hasPositions(run())) {
        throw Error("this input has no words in an order, so its items have no spans to be placed by");
    }
}

Phrase Figure::wordAt(Vertex position) const {
    const Lattice& lattice = run().lattice();
    return {lattice.wordOf(lattice.arcs()[position]), Face::word};
}

Phrase Figure::labelOf(ItemId item) const {
    return labels_->of(item);
}

Phrase Figure::shortened(const Phrase& text) const {
    return labels_->shortened(text);
}

bool Figure::isHelper(ItemId item) const {
    return labels_->isHelper(item);
}

Tree Figure::treeOf(const Derivation& derivation) const {
    return labels_->treeOf(derivation);
}

Phrase Figure::nameWithSpans(ItemId item) const {
    return labels_->nameOf(item);
}

Phrase Figure::titleOf(ItemId item) const {
    return shows(spansOption) ? nameWithSpans(item) : labelOf(item);
}

Phrase Figure::scoreNote(double logScore) const {
    if (!run().isWeighted() || !shows(weightsOption)) {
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
