#include "widgets/panels/views/canvas.h"

#include "widgets/diagram/painting/painter.h"
#include "widgets/diagram/transition.h"

#include <QApplication>
#include <QMouseEvent>
#include <QPainter>
#include <QScopedValueRollback>
#include <QScrollBar>
#include <QToolTip>

#include <algorithm>

namespace chartwright {
namespace {

constexpr double canvasMargin = 8;
/// A diagram that fits at `tolerable` is shown whole; a larger one is shown in part at `comfortable`.
constexpr double tolerableZoom = 0.64;
constexpr double comfortableZoom = 0.85;
/// Larger diagrams would not move smoothly.
constexpr std::size_t mostAnimatedNodes = 1000;

} // namespace

Canvas::Canvas(bool showsPage) : showsPage_(showsPage) {
    setFrameShape(QFrame::NoFrame);
    setFocusPolicy(Qt::StrongFocus);
    viewport()->setMouseTracking(true);
    viewport()->setAttribute(Qt::WA_OpaquePaintEvent);
    horizontalScrollBar()->setSingleStep(24);
    verticalScrollBar()->setSingleStep(24);
    if (showsPage) {
        setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    }
    transition_.setStartValue(0.0);
    transition_.setEndValue(1.0);
    transition_.setDuration(280);
    transition_.setEasingCurve(QEasingCurve::OutCubic);
    connect(&transition_, &QVariantAnimation::valueChanged, viewport(), qOverload<>(&QWidget::update));
}

void Canvas::setDiagram(Diagram diagram) {
    const bool focusMoved = diagram.focus != diagram_.focus;
    const bool keepsMarker =
        marker_ < diagram.nodes.size() && diagram.nodes[marker_].box == diagram_.nodes[marker_].box;
    marker_ = keepsMarker ? marker_ : noNode;
    before_ = std::exchange(diagram_, std::move(diagram));
    transition_.stop();
    if (isAnimated_ && !isFresh_ && isVisible() && diagram_.nodes.size() <= mostAnimatedNodes) {
        transition_.start();
    } else {
        before_ = {};
    }
    if (isFresh_ && !diagram_.bounds.isNull()) {
        isFresh_ = false;
        corner_ = scene().topLeft();
        refresh();
        // With nothing in focus, begin where the words begin: at the left, and at y = 0 in most diagrams.
        corner_.setY(showsPage_ ? corner_.y() : -visible().height() * 0.6);
    }
    refresh();
    if (focusMoved && !diagram_.focus.isNull()) {
        reveal(diagram_.focus);
    }
    if (const QStringList state = diagram_.nodes.empty() ? QStringList() : std::exchange(pendingState_, {});
        state.size() == 4) {
        const auto number = [&](int index, double least, double most) {
            const double value = state[index].toDouble();
            return std::isfinite(value) ? std::clamp(value, least, most) : least;
        };
        zooming_ = static_cast<Zooming>(std::clamp(state[0].toInt(), 0, 2));
        zoom_ = number(1, showsPage_ ? 0.5 : 1e-4, 6);
        corner_ = {number(2, -1e9, 1e9), number(3, -1e9, 1e9)};
        refresh();
    }
}

std::string Canvas::saveState() const {
    return QString("%1 %2 %3 %4")
        .arg(static_cast<int>(zooming_))
        .arg(zoom_, 0, 'g', 17)
        .arg(corner_.x(), 0, 'g', 17)
        .arg(corner_.y(), 0, 'g', 17)
        .toStdString();
}

void Canvas::setMagnification(double factor) {
    if (std::exchange(magnification_, factor) != factor) {
        zooming_ = Zooming::readable;
        refresh();
        emit pageWidthChanged();
    }
}

void Canvas::setMessage(const QString& message) {
    message_ = message;
    viewport()->update();
}

QRectF Canvas::scene() const {
    return grown(diagram_.bounds, canvasMargin);
}

QRectF Canvas::visible() const {
    return {corner_, QSizeF(viewport()->size()) / zoom_};
}

QPoint Canvas::toViewport(QPointF point) const {
    return ((point - corner_) * zoom_).toPoint();
}

double Canvas::pageWidth() const {
    return (width() - verticalScrollBar()->sizeHint().width()) / zoom_ - 1.5 * canvasMargin;
}

void Canvas::refresh() {
    if (isSyncing_) {
        return;
    }
    const QScopedValueRollback syncing(isSyncing_, true);
    if (zooming_ != Zooming::manual) {
        const QSizeF room = maximumViewportSize() - QSize(1, 1);
        const auto [tighter, looser] =
            std::minmax({room.width() / scene().width(), room.height() / scene().height()});
        const double whole = std::clamp(tighter, 1e-4, 1.3 * magnification_);
        const double least = tolerableZoom * std::sqrt(magnification_);
        const double comfortable = comfortableZoom * std::sqrt(magnification_);
        // A little smaller still, if it then has to scroll in one direction only.
        const double partial = 0.95 * looser >= least ? std::min(0.95 * looser, comfortable) : comfortable;
        zoom_ = zooming_ == Zooming::whole || whole >= least ? whole : partial;
        zoom_ = showsPage_ ? 0.93 * magnification_ : zoom_;
    }
    const auto settle = [&](QScrollBar& bar, double& corner, double start, double extent, double room) {
        const double slack = extent - room / zoom_;
        const double resting = showsPage_ ? start : start + slack / 2;
        corner = slack <= 0 ? resting : std::clamp(corner, start, start + slack);
        bar.setRange(0, static_cast<int>(std::clamp(slack * zoom_, 0.0, 2e9)));
        bar.setPageStep(static_cast<int>(room));
        bar.setValue(static_cast<int>(std::clamp((corner - start) * zoom_, 0.0, 2e9)));
    };
    settle(*horizontalScrollBar(), corner_.rx(), scene().left(), scene().width(), viewport()->width());
    settle(*verticalScrollBar(), corner_.ry(), scene().top(), scene().height(), viewport()->height());
    viewport()->update();
}

void Canvas::reveal(const QRectF& area) {
    const QRectF view = visible();
    if (area.left() < view.left() || area.right() > view.right()) {
        corner_.setX(area.center().x() - view.width() / 2);
    }
    if (area.top() < view.top() || area.bottom() > view.bottom()) {
        corner_.setY(area.center().y() - view.height() / 2);
    }
    refresh();
}

void Canvas::zoomAt(double factor, QPointF position) {
    const QPointF fixed = corner_ + position / zoom_;
    zooming_ = Zooming::manual;
    zoom_ = std::clamp(zoom_ * factor, std::min(zoom_, showsPage_ ? 0.5 : 0.02), showsPage_ ? 2.5 : 6.0);
    corner_ = fixed - position / zoom_;
    refresh();
    emit pageWidthChanged();
}

void Canvas::zoomBy(double factor) {
    zoomAt(factor, QRectF(viewport()->rect()).center());
}

void Canvas::fit() {
    zooming_ = Zooming::whole;
    refresh();
    emit pageWidthChanged();
}

void Canvas::resetView() {
    zooming_ = showsPage_ ? zooming_ : Zooming::readable;
    isFresh_ = true;
    diagram_.focus = {};
}

void Canvas::panBy(QPointF pixels) {
    corner_ += pixels / zoom_;
    refresh();
}

const Node* Canvas::nodeAt(QPointF position) const {
    const QPointF point = corner_ + position / zoom_;
    for (const Node& node : diagram_.nodes | std::views::reverse) {
        if (node.isClickable() && grown(node.box, 1).contains(point)) {
            return &node;
        }
    }
    return nullptr;
}

void Canvas::paintEvent(QPaintEvent* /*event*/) {
    const Theme& theme = Theme::matching(palette());
    QPainter painter(viewport());
    painter.fillRect(viewport()->rect(), theme.paper);
    if (diagram_.nodes.empty()) {
        painter.setPen(theme.muted);
        painter.drawText(viewport()->rect().adjusted(16, 8, -16, -8), Qt::AlignCenter | Qt::TextWordWrap,
                         message_);
        return;
    }
    painter.scale(zoom_, zoom_);
    painter.translate(-corner_);
    if (isInTransition()) {
        paintDiagram(painter, between(before_, diagram_, transition_.currentValue().toDouble()), theme, type_,
                     visible(), zoom_);
    } else {
        paintDiagram(painter, diagram_, theme, type_, visible(), zoom_);
    }
    if (marker_ != noNode && hasFocus()) {
        painter.setPen(QPen(theme.ink, 0, Qt::DotLine));
        painter.drawRect(grown(diagram_.nodes[marker_].box, 4.5));
    }
}

void Canvas::resizeEvent(QResizeEvent* /*event*/) {
    // The words are at the bottom of a forest, and stay in sight when a scroll bar takes room.
    if (const QScrollBar& bar = *verticalScrollBar();
        !showsPage_ && bar.maximum() > 0 && bar.value() == bar.maximum()) {
        corner_.setY(scene().bottom());
    }
    refresh();
    emit pageWidthChanged();
    if (!showsPage_ && zooming_ == Zooming::readable && !diagram_.focus.isNull()) {
        reveal(diagram_.focus);
    }
}

void Canvas::scrollContentsBy(int dx, int dy) {
    if (!isSyncing_) {
        panBy({static_cast<double>(-dx), static_cast<double>(-dy)});
    }
}

void Canvas::wheelEvent(QWheelEvent* event) {
    if (event->modifiers().testFlag(Qt::ControlModifier)) {
        zoomAt(std::pow(1.0015, event->angleDelta().y()), event->position());
    } else if (event->modifiers().testFlag(Qt::ShiftModifier) ||
               (!showsPage_ && verticalScrollBar()->maximum() == 0)) {
        panBy({-0.6 * (event->angleDelta().x() + event->angleDelta().y()), 0});
    } else {
        QAbstractScrollArea::wheelEvent(event);
    }
}

void Canvas::mousePressEvent(QMouseEvent* event) {
    pressedAt_ = draggedTo_ = event->position();
    isDragging_ = false;
    marker_ = noNode;
}

void Canvas::mouseMoveEvent(QMouseEvent* event) {
    if (event->buttons() == Qt::NoButton) {
        viewport()->setCursor(nodeAt(event->position()) ? Qt::PointingHandCursor : Qt::ArrowCursor);
        return;
    }
    isDragging_ =
        isDragging_ || (event->position() - pressedAt_).manhattanLength() > QApplication::startDragDistance();
    if (isDragging_) {
        viewport()->setCursor(Qt::ClosedHandCursor);
        panBy(std::exchange(draggedTo_, event->position()) - event->position());
    }
}

void Canvas::mouseReleaseEvent(QMouseEvent* event) {
    viewport()->unsetCursor();
    if (!isDragging_ && event->button() == Qt::LeftButton) {
        const Node* node = nodeAt(event->position());
        emit activated(node ? Node(*node) : Node());
    }
}

void Canvas::moveMarker(int direction) {
    const std::size_t count = diagram_.nodes.size();
    std::size_t at = marker_ == noNode && direction < 0 ? 0 : std::min(marker_, count - 1);
    for (std::size_t tried = 0; tried < count; ++tried) {
        at = (direction > 0 ? at + 1 : at + count - 1) % count;
        if (diagram_.nodes[at].isClickable()) {
            marker_ = at;
            reveal(diagram_.nodes[at].box);
            return;
        }
    }
}

void Canvas::keyPressEvent(QKeyEvent* event) {
    const int key = event->key();
    const bool isArrow = key >= Qt::Key_Left && key <= Qt::Key_Down;
    if (isArrow && event->modifiers().testFlag(Qt::ControlModifier)) {
        const double distance = key == Qt::Key_Left || key == Qt::Key_Up ? -60 : 60;
        panBy(key == Qt::Key_Left || key == Qt::Key_Right ? QPointF(distance, 0) : QPointF(0, distance));
    } else if (key == Qt::Key_Down || key == Qt::Key_Up) {
        moveMarker(key == Qt::Key_Down ? 1 : -1);
    } else if ((key == Qt::Key_Return || key == Qt::Key_Enter) && marker_ != noNode) {
        emit activated(Node(diagram_.nodes[marker_]));
    } else if (key == Qt::Key_Plus || key == Qt::Key_Equal || key == Qt::Key_Minus) {
        zoomBy(key == Qt::Key_Minus ? 0.8 : 1.25);
    } else if (key == Qt::Key_0) {
        fit();
    } else {
        event->ignore();
    }
}

bool Canvas::viewportEvent(QEvent* event) {
    if (event->type() == QEvent::ToolTip) {
        const auto* help = static_cast<QHelpEvent*>(event);
        const Node* node = nodeAt(help->pos());
        QToolTip::showText(help->globalPos(), node && toolTipOf_ ? toolTipOf_(*node) : QString(), viewport());
        return true;
    }
    if (event->type() == QEvent::NativeGesture) {
        if (const auto* gesture = static_cast<QNativeGestureEvent*>(event);
            gesture->gestureType() == Qt::ZoomNativeGesture) {
            zoomAt(1 + gesture->value(), gesture->position());
            return true;
        }
    }
    return QAbstractScrollArea::viewportEvent(event);
}

} // namespace chartwright
