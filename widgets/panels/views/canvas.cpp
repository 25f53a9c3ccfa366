#include "widgets/panels/views/canvas.h"

#include "widgets/diagram/painting/painter.h"
#include "widgets/diagram/transition.h"
#include "widgets/panels/views/bearings.h"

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
/// A small diagram is shown this much larger than the least lettering, and a page this much.
constexpr double mostMagnification = 1.82;
constexpr double pageLettering = 13;
/// The room changes in steps, so that a figure is not laid out for each pixel of a resize.
constexpr double roomStep = 8;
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
    const QRectF oldScene = scene();
    const bool isLaidOutAnew = !isFresh_ && !showsPage_ && detail_ != 1 && diagram.bounds != diagram_.bounds;
    const QPointF anchor = corner_ + anchor_ / zoom_ - oldScene.topLeft();
    before_ = std::exchange(diagram_, std::move(diagram));
    if (isLaidOutAnew) {
        corner_ = scene().topLeft() - anchor_ / chosenZoom() +
                  QPointF(anchor.x() * scene().width() / oldScene.width(),
                          anchor.y() * scene().height() / oldScene.height());
    }
    transition_.stop();
    if (isAnimated_ && !isFresh_ && !isLaidOutAnew && isVisible() &&
        diagram_.nodes.size() <= mostAnimatedNodes) {
        transition_.start();
    } else {
        before_ = {};
    }
    if (isFresh_ && !diagram_.bounds.isNull()) {
        isFresh_ = false;
        corner_ = scene().topLeft();
    }
    refresh();
    if (focusMoved && !isLaidOutAnew && !diagram_.focus.isNull()) {
        reveal(diagram_.focus);
    }
    if (!diagram_.nodes.empty() && !pendingState_.empty()) {
        applyPendingState();
    }
}

// The fields are: 0, 1 or 2 for readable, shrunk or zoomed; the zoom; the corner; and the detail.
std::string Canvas::saveState() const {
    QStringList fields{QString::number(detail_ != 1 ? 2 : static_cast<int>(shrinks_))};
    for (const double number : {zoom_, corner_.x(), corner_.y(), detail_}) {
        fields += QString::number(number, 'g', 17);
    }
    return fields.join(' ').toStdString();
}

void Canvas::restoreState(const std::string& state) {
    pendingState_.clear();
    for (const QString& field : QString::fromStdString(state).split(' ')) {
        pendingState_ += std::isfinite(field.toDouble()) ? std::clamp(field.toDouble(), -1e9, 1e9) : 0;
    }
    if (pendingState_.size() < 4) {
        pendingState_.clear();
        return;
    }
    shrinks_ = pendingState_[0] == 1;
    setDetail(pendingState_.value(4, 1));
}

void Canvas::applyPendingState() {
    const QList<double> state = std::exchange(pendingState_, {});
    // Release 1.0 kept the zoom alone.
    if (state.size() == 4 && state[0] == 2) {
        setDetail(state[1] / zoom_);
    }
    corner_ = {state[2], state[3]};
    refresh();
}

void Canvas::setLeastLettering(double pixels) {
    if (std::exchange(lettering_, pixels) != pixels) {
        setDetail(1);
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

/// Zooming in goes mostly to the detail, and a little to the lettering.
double Canvas::leastZoom() const {
    return lettering_ / Typesetter::size * std::cbrt(detail_);
}

Room Canvas::room() const {
    const auto side = [&](int pixels) {
        const double units = (pixels - 1) * detail_ / leastZoom() - 2 * canvasMargin;
        return std::max(std::floor(units / roomStep), 8.0) * roomStep;
    };
    return showsPage_ ? Room() : Room{side(width()), side(height())};
}

double Canvas::chosenZoom() const {
    if (showsPage_) {
        return detail_ * std::max(lettering_, pageLettering) / Typesetter::size;
    }
    const double whole =
        detail_ * std::min((width() - 1) / scene().width(), (height() - 1) / scene().height());
    const double least = detail_ * lettering_ / Typesetter::size;
    return whole >= leastZoom() || shrinks_ ? std::clamp(whole, 1e-4, mostMagnification * least) : least;
}

bool Canvas::showsMap() const {
    return !showsPage_ && !grown(visible(), canvasMargin).contains(scene());
}

void Canvas::refresh() {
    if (isSyncing_) {
        return;
    }
    const QScopedValueRollback syncing(isSyncing_, true);
    zoom_ = chosenZoom();
    const auto settle = [&](QScrollBar& bar, double& corner, double start, double extent, double room) {
        const double slack = extent - room / zoom_;
        const double resting = showsPage_ ? start : start + slack / 2;
        corner = slack <= 0 ? resting : std::clamp(corner, start, start + slack);
        bar.setRange(0, static_cast<int>(std::clamp(slack * zoom_, 0.0, 2e9)));
        bar.setPageStep(static_cast<int>(room));
        bar.setValue(static_cast<int>(std::clamp((corner - start) * zoom_, 0.0, 2e9)));
    };
    // Or each scroll bar would be needed only because the other takes some of the room.
    const bool isWhole = scene().width() * zoom_ <= width() && scene().height() * zoom_ <= height();
    const QSize inSight = isWhole ? size() : viewport()->size();
    settle(*horizontalScrollBar(), corner_.rx(), scene().left(), scene().width(), inSight.width());
    settle(*verticalScrollBar(), corner_.ry(), scene().top(), scene().height(), inSight.height());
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

void Canvas::setDetail(double detail) {
    const QPointF fixed = corner_ + anchor_ / zoom_;
    detail_ = showsPage_ ? std::clamp(detail, 0.5, 2.7) : std::clamp(detail, 0.1, 12.0);
    detail_ = std::abs(detail_ - 1) < 0.02 ? 1 : detail_;
    corner_ = fixed - anchor_ / chosenZoom();
    refresh();
    emit outdated();
}

void Canvas::zoomAt(double factor, QPointF position) {
    anchor_ = position;
    setDetail(detail_ * factor);
}

void Canvas::zoomBy(double factor) {
    zoomAt(factor, QRectF(viewport()->rect()).center());
}

void Canvas::fit() {
    shrinks_ = true;
    setDetail(1);
}

void Canvas::resetView() {
    detail_ = showsPage_ ? detail_ : 1;
    shrinks_ = false;
    hovered_.clear();
    held_.reset();
    isFresh_ = true;
    diagram_.focus = {};
}

void Canvas::panBy(QPointF pixels) {
    corner_ += pixels / zoom_;
    refresh();
}

void Canvas::panToMap(QPointF position) {
    const QRectF frame = mapFrame(scene(), viewport()->size());
    const QPointF inMap = position - frame.topLeft();
    const QPointF wanted(inMap.x() * scene().width() / frame.width(),
                         inMap.y() * scene().height() / frame.height());
    panBy((scene().topLeft() + wanted - visible().center()) * zoom_);
}

void Canvas::hover(const Node* node) {
    const std::string name = node != nullptr && node->isHoverable ? node->name : "";
    if (std::exchange(hovered_, name) != name) {
        emit outdated();
    }
}

const Node* Canvas::targetAt(QPointF position) {
    if (held_ && heldPlace_.contains(position.toPoint())) {
        return &*held_;
    }
    const Node* node = nodeAt(position);
    held_.reset();
    if (node != nullptr && node->isHoverable && !node->opens.empty()) {
        held_ = *node;
        heldPlace_ = {toViewport(grown(node->box, 1).topLeft()),
                      toViewport(grown(node->box, 1).bottomRight())};
    }
    return node;
}

const Node* Canvas::nodeAt(QPointF position) const {
    const QPointF point = corner_ + position / zoom_;
    for (const Node& node : diagram_.nodes | std::views::reverse) {
        const bool reacts = node.isClickable() || node.isHoverable || !node.hint.empty();
        if (reacts && grown(node.box, node.shape == chartwright::Shape::dot ? 4 : 1).contains(point)) {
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
    if (showsMap()) {
        paintDiagram(painter, pinnedWords(diagram_, visible()), theme, type_, visible(), zoom_);
        painter.resetTransform();
        paintMap(painter, diagram_, theme, scene(), visible(), mapFrame(scene(), viewport()->size()));
    }
}

void Canvas::resizeEvent(QResizeEvent* /*event*/) {
    refresh();
    emit outdated();
    if (!showsPage_ && detail_ == 1 && !diagram_.focus.isNull()) {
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
    isOnMap_ = showsMap() && mapFrame(scene(), viewport()->size()).contains(pressedAt_);
    if (isOnMap_) {
        panToMap(pressedAt_);
    }
}

void Canvas::mouseMoveEvent(QMouseEvent* event) {
    if (event->buttons() == Qt::NoButton) {
        const bool staysOnSwitch = held_ && heldPlace_.contains(event->pos());
        const Node* node = targetAt(event->position());
        viewport()->setCursor(node != nullptr && node->isClickable() ? Qt::PointingHandCursor
                                                                     : Qt::ArrowCursor);
        if (!staysOnSwitch) {
            hover(node);
        }
        return;
    }
    if (isOnMap_) {
        panToMap(event->position());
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
    if (!isDragging_ && !isOnMap_ && event->button() == Qt::LeftButton) {
        const Node* found = targetAt(event->position());
        const Node node = found ? *found : Node();
        hover(held_ ? nullptr : found);
        emit activated(node);
    }
}

void Canvas::contextMenuEvent(QContextMenuEvent* event) {
    const bool isByKey = event->reason() == QContextMenuEvent::Keyboard && marker_ != noNode;
    const QPoint position = isByKey ? toViewport(diagram_.nodes[marker_].box.center()) : event->pos();
    if (const Node* node = nodeAt(position)) {
        emit menuRequested(Node(*node), viewport()->mapToGlobal(position));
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
    if (event->type() == QEvent::Leave) {
        held_.reset();
        hover(nullptr);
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
