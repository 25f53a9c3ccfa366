// The commands for files other than the grammar: lattices to read, and forests and worksheets to write.
#pragma once

#include "app/session/session.h"
#include "engine/teaching/exercise.h"

namespace chartwright {

/// The work is done off the GUI thread. Trouble, and whatever a reader had to guess, is reported in message
/// boxes over the window.
class FileCommands : public QObject {
    Q_OBJECT

public:
    FileCommands(Session& session, QWidget* window, std::string legacyEncoding);

    bool isBusy() const { return worker_.isBusy() || worksheetWriter_.isBusy(); }
    void cancel();

    void openLattices(const QString& path);
    // These ask for the file.
    void chooseLattices();
    void mergeSentences();
    void saveForest();
    void saveWorksheet(const ExerciseKind& kind);

private:
    Session& session_;
    QWidget* window_;
    std::string legacyEncoding_;
    Worker worker_;
    Worker worksheetWriter_;
};

} // namespace chartwright
