// The grammar's errors and warnings. It hides itself when there are none.
#pragma once

#include "engine/core/errors.h"

#include <QListWidget>

namespace chartwright {

class ProblemList : public QListWidget {
    Q_OBJECT

public:
    explicit ProblemList(QWidget* parent = nullptr);

    void setDiagnostics(const std::vector<Diagnostic>& diagnostics);
    QSize sizeHint() const override { return {200, 110}; }

signals:
    void chosen(chartwright::SourcePosition position);

private:
    std::vector<SourcePosition> positions_;
};

} // namespace chartwright
