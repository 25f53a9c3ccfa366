// A figure on its paper, where the author tidies it.
#pragma once

#include "app/session/export/export_job.h"

#include <QWidget>

class QMenu;

namespace chartwright {

/// A click offers what can be done to a node or a line, and a drag moves or bends it. It changes no edits
/// itself, but asks for them.
class TidyCanvas : public QWidget {
    Q_OBJECT

public:
    TidyCanvas();

    /// It shows the last frame. The proof is that of the job.
    void setProof(const ExportJob& job, Proof proof);
    void clear();
    /// 1 is the true size, and 0 fills the widget.
    void setMagnification(int times);

    /// There must be a proof.
    const Diagram& diagram() const { return diagram_; }
    QPoint toWidget(QPointF point) const { return transform().map(point).toPoint(); }

signals:
    void edited(const std::vector<chartwright::Edit>& edits);
    /// That of this rank, counted from 0, among the parses that have the item, if one is named.
    void parseWanted(std::size_t rank, const std::string& item);
    /// By the bare paper.
    void draggedOut();

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    /// A node, a line or neither.
    struct Part {
        std::size_t node = noNode;
        std::size_t link = noNode;
        bool isNone() const { return node == noNode && link == noNode; }
    };

    /// In points, with the figure in its middle.
    QSizeF paperSize() const;
    double truePixelsPerPoint() const;
    QTransform transform() const;
    Part partAt(QPointF position) const;
    std::string nameOf(Part part) const;

    const Edit* editOf(Edit::Kind kind, const std::string& target) const;
    /// In place of any edit of that kind and target.
    void put(const Edit& edit);
    void drop(const std::string& target, std::initializer_list<Edit::Kind> kinds);
    void shift(Part part, QPointF offset);
    void popUpMenu(Part part, QPoint position);
    void addParses(QMenu& menu, Part part);
    /// In a field over the node. An empty text takes the edit back.
    void askForText(Edit::Kind kind, const std::string& target, const QString& text, const QRectF& box);

    ExportJob job_{};
    std::optional<Proof> proof_;
    /// The proof's, with the drag that is under way.
    Diagram diagram_;
    Typesetter type_;
    int magnification_ = 0;
    /// Under the pointer, or reached by the keys.
    Part current_;
    std::optional<QPointF> pressedAt_;
    bool isDragging_ = false;
};

} // namespace chartwright
