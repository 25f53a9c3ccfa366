// The grammar's errors and warnings. It hides itself when there are none.
#pragma once

#include "engine/core/errors.h"

#include <QListWidget>

namespace chartwright {

class ProblemList : public QListWidget {
    Q_OBJECT

public:
    ProblemList();

    void setDiagnostics(const std::vector<Diagnostic>& diagnostics);
    QSize sizeHint() const override;
    QSize minimumSizeHint() const override { return {60, sizeHint().height()}; }

signals:
    void chosen(chartwright::SourcePosition position);
};

} // namespace chartwright
