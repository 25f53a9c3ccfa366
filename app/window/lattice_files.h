// Lattices as files, and the forest as a grammar file. The work is done off the GUI thread.
#pragma once

#include "engine/deduction/results/recording.h"
#include "widgets/panels/worker.h"

class QWidget;

namespace chartwright {

/// Trouble, and whatever a reader had to guess, is reported in message boxes over the window.
class LatticeFiles : public QObject {
    Q_OBJECT

public:
    LatticeFiles(QWidget* window, std::string legacyEncoding);

    /// Those of the file that was opened last.
    const std::vector<Input>& inputs() const { return inputs_; }
    void adopt(std::vector<Input> inputs) { inputs_ = std::move(inputs); }
    /// The lattice of this name, or else the text as a sentence.
    Input inputFor(const std::string& text) const;
    bool isBusy() const { return worker_.isBusy(); }
    void cancel() { worker_.cancel(); }

    void open(const QString& path);
    /// The lattices of a file that a sample names. Nothing if it is not among the program's resources.
    static std::vector<Input> ofSample(const std::string& name);
    // These ask for the file.
    void openChosen();
    void mergeChosen();
    void saveForest(std::shared_ptr<const Recording> recording);

signals:
    void opened();

private:
    QWidget* window_;
    std::string legacyEncoding_;
    std::vector<Input> inputs_;
    Worker worker_;
};

} // namespace chartwright
