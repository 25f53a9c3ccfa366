// The cursor's step in one sentence, for where there is no room for the step's panel.
#pragma once

#include "widgets/diagram/typesetter.h"
#include "widgets/figures/labels.h"
#include "widgets/model/cursor.h"

#include <QWidget>

namespace chartwright {

/// It keeps its height, so that the views above it hold still; a long sentence is set smaller.
class StepCaption : public QWidget {
    Q_OBJECT

public:
    explicit StepCaption(Cursor* cursor);

    void setMagnification(double factor);
    Phrase text() const;

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    Cursor* cursor_;
    Typesetter type_;
    double magnification_ = 1;
    /// The labels are those of this recording, and are not used once it is gone.
    mutable std::weak_ptr<const Recording> labelled_;
    mutable std::optional<Labels> labels_;
};

} // namespace chartwright
