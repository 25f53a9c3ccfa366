// Shows a diagram, with zooming, panning and picking.
#pragma once

#include "widgets/diagram/diagram.h"
#include "widgets/diagram/room.h"
#include "widgets/diagram/typesetter.h"

#include <QAbstractScrollArea>
#include <QVariantAnimation>

#include <functional>

namespace chartwright {

/// It asks for a diagram that fits its room(). Zooming makes that room larger or smaller than the pane, so
/// that the figure has more or less detail. A diagram that does not fit is scrolled to follow its focus.
class Canvas : public QAbstractScrollArea {
    Q_OBJECT

public:
    static constexpr double usualLettering = 10;

    /// A page is shown at its natural size from the top, and is made to fit pageWidth().
    explicit Canvas(bool showsPage);

    void setDiagram(Diagram diagram);
    /// Shown in the middle when the diagram is empty.
    void setMessage(const QString& message);
    void setToolTips(std::function<QString(const Node&)> toolTipOf) { toolTipOf_ = std::move(toolTipOf); }
    const Diagram& diagram() const { return diagram_; }
    const QString& message() const { return message_; }

    /// In pixels. For a projector: a page is lettered at this size, and a picture at no less.
    void setLeastLettering(double pixels);
    /// Whether a diagram grows out of the one before it.
    void setAnimated(bool animated) { isAnimated_ = animated; }
    bool isInTransition() const { return transition_.state() == QAbstractAnimation::Running; }

    double zoom() const { return zoom_; }
    void zoomBy(double factor);
    /// Shows all of the diagram, however small that makes it.
    void fit();
    /// Back to choosing the zoom itself.
    void resetView();
    /// The zoom and the scroll position. They are restored with the next diagram.
    std::string saveState() const;
    void restoreState(const std::string& state);
    /// Unlimited for a page.
    Room room() const;
    double pageWidth() const;
    /// The part of the diagram's plane that is in sight.
    QRectF visible() const;
    /// The name of the hoverable node under the pointer, or nothing.
    const std::string& hovered() const { return hovered_; }
    QPoint toViewport(QPointF point) const;

signals:
    /// By a click or by Enter. A click on nothing gives a node that is not clickable.
    void activated(const chartwright::Node& node);
    void menuRequested(const chartwright::Node& node, QPoint globalPosition);
    /// The room, the page's width or the hovered node is another.
    void outdated();

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void scrollContentsBy(int dx, int dy) override;
    void wheelEvent(QWheelEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void contextMenuEvent(QContextMenuEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    bool viewportEvent(QEvent* event) override;

private:
    QRectF scene() const;
    double leastZoom() const;
    double chosenZoom() const;
    bool showsMap() const;
    void hover(const Node* node);
    const Node* targetAt(QPointF position);
    void applyPendingState();
    const Node* nodeAt(QPointF position) const;
    void zoomAt(double factor, QPointF position);
    void setDetail(double detail);
    void panBy(QPointF pixels);
    void panToMap(QPointF position);
    void reveal(const QRectF& area);
    void moveMarker(int direction);
    void refresh();

    bool showsPage_;
    Diagram diagram_;
    QString message_;
    Typesetter type_;
    std::function<QString(const Node&)> toolTipOf_;

    bool isAnimated_ = false;
    Diagram before_; ///< during a transition
    QVariantAnimation transition_;

    double lettering_ = usualLettering;
    /// How far the user has zoomed: the size of the room over that of the pane.
    double detail_ = 1;
    /// True if a diagram that does not fit is shrunk, and not scrolled.
    bool shrinks_ = false;
    double zoom_ = 1;
    QPointF corner_; ///< the point of the diagram at the viewport's top left
    QPointF anchor_; ///< the point of the viewport that keeps its place when the diagram is laid out anew
    QList<double> pendingState_;
    bool isFresh_ = true;
    bool isSyncing_ = false;
    QPointF pressedAt_;
    QPointF draggedTo_;
    bool isDragging_ = false;
    bool isOnMap_ = false;
    std::string hovered_;
    /// Hovering or a click may move a switch away. It stays the pointer's target until that leaves its old
    /// place.
    std::optional<Node> held_;
    QRect heldPlace_;
    std::size_t marker_ = noNode; ///< the node that Enter activates
};

} // namespace chartwright
