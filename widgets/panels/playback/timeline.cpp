#include "widgets/panels/playback/timeline.h"

#include "widgets/diagram/theme.h"

#include <QMouseEvent>
#include <QPainter>

namespace chartwright {
namespace {

constexpr double timelineInset = 10;

} // namespace

Timeline::Timeline(Cursor* cursor) : cursor_(cursor) {
    setAccessibleName(tr("Timeline"));
    setToolTip(tr("Drag to any step. The flag marks the first parse, bars the breakpoints, and diamonds the "
                  "selected item's steps."));
    setFocusPolicy(Qt::StrongFocus);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    connect(cursor, &Cursor::hitsChanged, this, qOverload<>(&QWidget::update));
    connect(cursor, &Cursor::changed, this, qOverload<>(&QWidget::update));
}

double Timeline::xOf(StepNo step) const {
    return timelineInset + (width() - 2 * timelineInset) * step / std::max<StepNo>(cursor_->length(), 1);
}

void Timeline::paintEvent(QPaintEvent* /*event*/) {
    const Theme& theme = Theme::matching(palette());
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    const double y = height() * 0.58;
    painter.setPen(QPen(theme.rule, 6, Qt::SolidLine, Qt::RoundCap));
    painter.drawLine(QLineF(timelineInset, y, width() - timelineInset, y));
    const auto& recording = cursor_->recording();
    if (!recording) {
        return;
    }
    const QPointF handle(xOf(cursor_->position()), y);
    painter.setPen(QPen(theme.line, 6, Qt::SolidLine, Qt::RoundCap));
    painter.drawLine(QLineF({timelineInset, y}, handle));

    // At most one mark for each pixel, however many hits there are.
    const auto& hits = cursor_->hits();
    const double stepsPerPixel = cursor_->length() / std::max(width() - 2 * timelineInset, 1.0);
    painter.setPen(QPen(theme.error, 2));
    for (auto hit = hits.begin(); hit != hits.end();
         hit = std::upper_bound(hit, hits.end(), *hit + static_cast<StepNo>(stepsPerPixel))) {
        painter.drawLine(QLineF(xOf(*hit), y - 7, xOf(*hit), y + 7));
    }
    if (recording->firstParseAt() != never) {
        const double x = xOf(recording->firstParseAt());
        painter.setPen(QPen(theme.ink, 1.2));
        painter.setBrush(theme.ink);
        painter.drawLine(QLineF(x, y + 3, x, 2));
        painter.drawPolygon(QPolygonF({{x, 2}, {x + 7, 5}, {x, 8}}));
    }
    if (const ItemId item = cursor_->selected(); item != none<ItemId>) {
        painter.setPen(QPen(theme.paper, 1));
        painter.setBrush(theme.selection);
        for (const StepNo step :
             {recording->trace().discoveredAt(item), recording->trace().finishedAt(item)}) {
            if (const double x = xOf(step); step != never) {
                painter.drawPolygon(QPolygonF({{x - 6, y}, {x, y - 7}, {x + 6, y}, {x, y + 7}}));
            }
        }
    }
    painter.setPen(QPen(hasFocus() ? theme.ink : theme.paper, 1.5));
    painter.setBrush(theme.current);
    painter.drawEllipse(handle, 7.5, 7.5);
}

void Timeline::mouseMoveEvent(QMouseEvent* event) {
    const double share = (event->position().x() - timelineInset) / std::max(width() - 2 * timelineInset, 1.0);
    cursor_->moveTo(static_cast<StepNo>(std::round(std::clamp(share, 0.0, 1.0) * cursor_->length())));
}

void Timeline::wheelEvent(QWheelEvent* event) {
    constexpr int notch = 120;
    for (wheelRest_ += event->angleDelta().y(); wheelRest_ >= notch; wheelRest_ -= notch) {
        cursor_->back(false);
    }
    for (; wheelRest_ <= -notch; wheelRest_ += notch) {
        cursor_->forward(false);
    }
}

} // namespace chartwright
