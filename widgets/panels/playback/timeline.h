// The run from start to end, to drag along. It marks the first parse and the selected item's steps.
#pragma once

#include "widgets/model/cursor.h"

#include <QWidget>

namespace chartwright {

class Timeline : public QWidget {
    Q_OBJECT

public:
    explicit Timeline(Cursor* cursor);

    QSize sizeHint() const override { return {300, 28}; }
    double xOf(StepNo step) const;

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override { mouseMoveEvent(event); }
    void mouseMoveEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;

private:
    Cursor* cursor_;
    int wheelRest_ = 0;
};

} // namespace chartwright
