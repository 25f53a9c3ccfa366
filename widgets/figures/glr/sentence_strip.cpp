#include "widgets/figures/glr/sentence_strip.h"

namespace chartwright {

SentenceStrip::SentenceStrip(const Figure& figure, double width)
    : figure_(&figure), width_(width),
      count_(figure.run().lattice().isSentence() ? figure.run().lattice().vertexCount() - 1 : 0) {
    if (count_ > 0) {
        height_ = wordsFrom(0).back().box.bottom() + 2 * spacing::boxGap;
    }
}

std::vector<Node> SentenceStrip::wordsFrom(Vertex first) const {
    constexpr double widestWord = 150;
    constexpr double runRoom = 50;
    std::vector<Node> words;
    QPointF corner;
    const auto add = [&](Node node) {
        node.box = {corner, figure_->type().boxFor(node.lines) - spacing::tightening};
        if (corner.x() > 0 && node.box.right() > width_) {
            node.box.moveTo(0, node.box.bottom() + 2);
        }
        corner = node.box.topRight() + QPointF(1, 0);
        words.push_back(std::move(node));
    };
    if (first > 0) {
        add({.lines = {{briefSurplus(first), Face::note}}});
    }
    for (Vertex at = first; at < count_; ++at) {
        const Phrase word = figure_->type().elided(figure_->wordAt(at), widestWord);
        if (count_ > mostWords && at > first && corner.x() + figure_->type().width(word) + runRoom > width_) {
            add({.lines = {{briefSurplus(count_ - at), Face::note}}});
            break;
        }
        add({.name = "word" + std::to_string(at), .lines = {word}, .isPinned = true});
    }
    return words;
}

void SentenceStrip::draw(const Snapshot& snapshot, Diagram& diagram) const {
    if (count_ == 0) {
        return;
    }
    const bool isLit = snapshot.isUnderWay() && snapshot.isKnown(snapshot.focus());
    const Spans spans = isLit ? figure_->run().spansOf(snapshot.focus()) : Spans();
    const Span lit = spans.empty() ? Span{0, 0} : spans.front();
    // Half a line of short words at a time.
    const auto stride = static_cast<Vertex>(std::max(width_ / 200, 1.0));
    Vertex at = count_ > mostWords && lit.end > 0 ? (lit.end - 1) / stride * stride : 0;
    const QRectF focus = diagram.focus;
    for (Node& word : wordsFrom(at)) {
        word.box.translate(0, -height_);
        if (word.isPinned) {
            word.look.accent = at >= lit.start && at < lit.end ? Accent::premise : Accent::none;
            ++at;
        }
        diagram.add(std::move(word));
    }
    diagram.focus = focus;
}

} // namespace chartwright
