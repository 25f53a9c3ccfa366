// Shows a diagram, with zooming, panning and picking.
#pragma once

#include "widgets/diagram/diagram.h"
#include "widgets/diagram/typesetter.h"

#include <QAbstractScrollArea>
#include <QVariantAnimation>

#include <functional>

namespace chartwright {

/// Until the user zooms, it fits the diagram as far as the lettering stays readable. Beyond that it scrolls
/// to follow the diagram's focus.
class Canvas : public QAbstractScrollArea {
    Q_OBJECT

public:
    /// A page is shown at its natural size from the top, and is made to fit pageWidth().
    explicit Canvas(bool showsPage);

    void setDiagram(Diagram diagram);
    /// Shown in the middle when the diagram is empty.
    void setMessage(const QString& message);
    void setToolTips(std::function<QString(const Node&)> toolTipOf) { toolTipOf_ = std::move(toolTipOf); }
    const Diagram& diagram() const { return diagram_; }
    const QString& message() const { return message_; }

    /// For a projector: all that the canvas chooses itself is so much larger.
    void setMagnification(double factor);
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
    void restoreState(const std::string& state) { pendingState_ = QString::fromStdString(state).split(' '); }
    double pageWidth() const;
    QPoint toViewport(QPointF point) const;

signals:
    /// By a click or by Enter. A click on nothing gives a node that is not clickable.
    void activated(const chartwright::Node& node);
    void pageWidthChanged();

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void scrollContentsBy(int dx, int dy) override;
    void wheelEvent(QWheelEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    bool viewportEvent(QEvent* event) override;

private:
    enum class Zooming { readable, whole, manual };

    QRectF scene() const;
    QRectF visible() const;
    const Node* nodeAt(QPointF position) const;
    void zoomAt(double factor, QPointF position);
    void panBy(QPointF pixels);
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

    double magnification_ = 1;
    Zooming zooming_ = Zooming::readable;
    double zoom_ = 1;
    QPointF corner_; ///< the point of the diagram at the viewport's top left
    QStringList pendingState_;
    bool isFresh_ = true;
    bool isSyncing_ = false;
    QPointF pressedAt_;
    QPointF draggedTo_;
    bool isDragging_ = false;
    std::size_t marker_ = noNode; ///< the node that Enter activates
};

} // namespace chartwright
