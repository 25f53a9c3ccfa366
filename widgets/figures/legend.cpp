#include "widgets/figures/legend.h"

#include "widgets/figures/figure.h"

namespace chartwright {

Diagram drawLegend(Typesetter& type) {
    constexpr double sampleCentre = 60;
    constexpr double meaningLeft = 130;
    constexpr double rowHeight = 31;
    const Phrase item = "NP" + Phrase("2,5", Face::index);
    const auto box = [&](const Phrase& label, Look look, Shape shape = Shape::box) {
        return labelled(type, {}, label, look, shape);
    };
    const std::vector<std::pair<Node, const char*>> entries{
        {box(item + Phrase(" 0.02", Face::note), {Tone::finished}),
         "an NP from position 2 to 5, with its score"},
        {box("S → NP • VP", {Tone::finished}), "a rule that has been found up to its dot"},
        {box(Phrase("boats", Face::word), {}, Shape::text), "a word of the input"},
        {box(item, {Tone::ghost}), "not found yet"},
        {box(item, {Tone::waiting}), "waiting on the agenda"},
        {box(item, {Tone::finished}), "finished: in the chart"},
        {box(item, {Tone::finished, Accent::current}), "made or changed by this step"},
        {box(item, {Tone::finished, Accent::premise}), "a premise of this step"},
        {box(item, {.tone = Tone::finished, .selected = true}), "selected"},
        {box(item, {.tone = Tone::finished, .best = true}), "in the best parse"},
        {box(item, {.tone = Tone::finished, .faded = true}), "at the end: in no parse"},
        {box(item, {.tone = Tone::finished, .marked = true}), "in a comparison: the other run lacks it"},
        {Node{.box = {QPointF(), spacing::rivalDotSize}, .shape = Shape::dot},
         "joins the parts of one derivation"},
        {stub(type, "legend", "+37 more"), "folded away; a click opens it"}};
    Diagram diagram;
    double y = 0;
    for (auto [sample, meaning] : entries) {
        sample.box.moveCenter({sampleCentre, y});
        sample.opens.clear();
        diagram.add(std::move(sample));
        Node text = box(meaning, {}, Shape::text);
        text.box.moveTo(meaningLeft, y - text.box.height() / 2);
        diagram.add(std::move(text));
        y += rowHeight;
    }
    diagram.focus = {};
    return diagram;
}

} // namespace chartwright
