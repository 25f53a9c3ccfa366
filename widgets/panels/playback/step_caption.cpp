#include "widgets/panels/playback/step_caption.h"

#include "widgets/diagram/layout/page.h"
#include "widgets/diagram/painting/painter.h"

#include <QPainter>

namespace chartwright {

StepCaption::StepCaption(Cursor* cursor) : cursor_(cursor) {
    setAccessibleName(tr("This step"));
    setMagnification(1);
    connect(cursor, &Cursor::changed, this, qOverload<>(&QWidget::update));
}

void StepCaption::setMagnification(double factor) {
    magnification_ = factor;
    setFixedHeight(qRound(factor * (2 * Typesetter::lineHeight + 12)));
    update();
}

Phrase StepCaption::text() const {
    const auto& recording = cursor_->recording();
    if (!recording) {
        return {};
    }
    if (labelled_.lock() != recording) {
        labelled_ = recording;
        labels_.emplace(*recording, false);
    }
    const StepNo step = cursor_->step();
    const Narration narration = labels_->narrate(step);
    const std::string steps = groupDigits(recording->end() - 1);
    return Phrase(step == recording->end() ? steps + " steps   "
                                           : "step " + groupDigits(step) + " of " + steps + "   ",
                  Face::note) +
           narration.sentence + (narration.arithmetic.empty() ? "" : "   " + narration.arithmetic);
}

void StepCaption::paintEvent(QPaintEvent* /*event*/) {
    constexpr double margin = 4;
    const Phrase whole = text();
    Diagram diagram;
    double zoom = magnification_;
    for (const double share : {1.0, 0.88, 0.78}) {
        zoom = share * magnification_;
        Page page(type_, width() / zoom - 2 * margin);
        Node node = page.text(whole);
        const auto room = static_cast<std::size_t>((height() / zoom - 2) / Typesetter::lineHeight);
        const bool fits = node.lines.size() <= room;
        if (!fits) {
            node.lines.resize(room);
            node.lines.back() = type_.elided(node.lines.back() + " …", page.width() - 12);
            node.box.setSize(type_.boxFor(node.lines));
        }
        page.flow({node});
        diagram = std::move(page).finish();
        if (fits) {
            break;
        }
    }
    QPainter painter(this);
    painter.scale(zoom, zoom);
    painter.translate(margin, (height() / zoom - diagram.bounds.height()) / 2);
    paintDiagram(painter, diagram, Theme::matching(palette()), type_, diagram.bounds);
}

} // namespace chartwright
