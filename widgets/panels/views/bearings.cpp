#include "widgets/panels/views/bearings.h"

#include "widgets/diagram/spacing.h"

#include <QPainter>

#include <algorithm>

namespace chartwright {

Diagram pinnedWords(const Diagram& diagram, const QRectF& visible) {
    std::vector<Node> words;
    std::ptrdiff_t moreAreBelow = 0;
    for (const Node& node : diagram.nodes) {
        const bool isBelow = node.box.bottom() > visible.bottom();
        if (node.isPinned && (isBelow || node.box.top() < visible.top()) &&
            node.box.right() > visible.left() && node.box.left() < visible.right()) {
            words.push_back(node);
            moreAreBelow += isBelow ? 1 : -1;
        }
    }
    Diagram strip;
    if (words.empty()) {
        return strip;
    }
    const bool isAtTop = moreAreBelow < 0;
    const double top = isAtTop ? visible.top() : visible.bottom() - spacing::rowHeight;
    strip.add(Node{.box = {visible.left() - 1, top, visible.width() + 2, spacing::rowHeight},
                   .shape = Shape::cell,
                   .look = {Tone::quiet}});
    std::ranges::sort(words, {}, [](const Node& word) { return word.box.center().x(); });
    double reached = -std::numeric_limits<double>::infinity();
    for (Node& word : words) {
        if ((word.box.top() < visible.top()) == isAtTop) {
            // Words from different rows move along, so that they do not cover each other.
            word.lines.resize(1);
            word.box = {std::max(word.box.left(), reached), top + 1, word.box.width(), spacing::boxHeight};
            reached = word.box.right();
            strip.add(std::move(word));
        }
    }
    return strip;
}

QRectF mapFrame(const QRectF& scene, QSizeF viewport) {
    constexpr double inset = 6;
    const QSizeF most(std::min(viewport.width() / 5, 170.0), std::min(viewport.height() / 4, 110.0));
    const QSizeF size = scene.size().scaled(most, Qt::KeepAspectRatio).expandedTo({24, 18});
    return {QPointF(viewport.width() - size.width() - inset, inset), size};
}

void paintMap(QPainter& painter, const Diagram& diagram, const Theme& theme, const QRectF& scene,
              const QRectF& visible, const QRectF& frame) {
    const QTransform shrunk =
        QTransform::fromTranslate(-scene.left(), -scene.top()) *
        QTransform::fromScale(frame.width() / scene.width(), frame.height() / scene.height()) *
        QTransform::fromTranslate(frame.left(), frame.top());
    const auto speck = [&](const QRectF& box, double least) {
        const QRectF small = shrunk.mapRect(box);
        return centredAt(small.center(), small.size().expandedTo({least, least}));
    };
    painter.setPen(theme.faint);
    painter.setBrush(theme.paper);
    painter.drawRect(frame);
    constexpr std::size_t mostSpecks = 1500;
    for (std::size_t i = 0; i < diagram.nodes.size(); i += 1 + diagram.nodes.size() / mostSpecks) {
        if (!diagram.nodes[i].lines.empty()) {
            painter.fillRect(speck(diagram.nodes[i].box, 1), theme.faint);
        }
    }
    if (!diagram.focus.isNull()) {
        painter.fillRect(speck(diagram.focus, 3), theme.current);
    }
    painter.setPen(QPen(theme.premise, 1.5));
    painter.setBrush(Qt::NoBrush);
    painter.drawRect(speck(visible & scene, 3));
}

} // namespace chartwright
