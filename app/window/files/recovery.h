// A draft of unsaved work that outlives a crash.
#pragma once

#include "engine/workspace/workspace.h"
#include "widgets/model/worker.h"

#include <QLockFile>

class QWidget;

namespace chartwright {

/// Each window keeps its own draft, and holds a lock on it while its process lives.
class Recovery {
public:
    Recovery();
    Recovery(const Recovery&) = delete;
    Recovery& operator=(const Recovery&) = delete;
    /// The window has closed in good order, so the draft goes.
    ~Recovery();

    void keep(Workspace workspace);
    void discard();
    bool isBusy() const { return worker_->isBusy(); }

    /// Asks the user about each draft that a dead process has left, until one is taken.
    std::optional<Workspace> offerOrphans(QWidget* parent);

private:
    QString path_;
    QLockFile lock_;
    std::optional<Worker> worker_;
};

} // namespace chartwright
