// Reads the grammar and runs the parser, off the GUI thread.
#pragma once

#include "engine/deduction/results/recording.h"
#include "engine/formats/grammar_file.h"
#include "widgets/model/worker.h"

namespace chartwright {

/// Everything that decides a run.
struct Task {
    std::shared_ptr<const std::string> grammarText;
    std::string fileName;
    /// Without one, the grammar is only read.
    std::optional<Input> input;
    /// If it is empty or does not take the grammar: the stepwise algorithm for `view`, or the formalism's.
    std::string algorithm;
    std::string view;
    /// Those that the algorithm lacks are ignored.
    Options options;
    Limits limits = Recording::limits;
};

class Runner : public QObject {
    Q_OBJECT

public:
    Runner();

    /// Cancels the task before it.
    void start(Task task);
    void cancel() { worker_.cancel(); }
    bool isBusy() const { return worker_.isBusy(); }
    bool isChecking() const { return checker_.isBusy(); }

signals:
    /// `algorithm` is null if the grammar has errors.
    void grammarRead(const chartwright::GrammarReading& reading, const chartwright::Algorithm* algorithm);
    /// All the grammar's problems, which take longer to find, and its categories in order.
    void checked(const std::vector<chartwright::Diagnostic>& problems, const QStringList& symbols);
    /// A long run comes twice: first its beginning, and then all of it, which `continues` that.
    void recorded(const std::shared_ptr<const chartwright::Recording>& recording, bool continues);
    void progressed(quint64 steps);
    void failed(const QString& message);
    void busyChanged(bool busy);

private:
    void check(const GrammarReading& reading);
    // These run on the worker, and only it touches the members that they keep between tasks.
    void work(const Task& task, const Worker::Job& job);
    const Algorithm* read(const Task& task);

    std::shared_ptr<const std::string> text_;
    std::string fileName_;
    GrammarReading reading_;
    const Algorithm* algorithm_ = nullptr;
    Options options_;
    std::shared_ptr<const Parser> parser_;

    Worker checker_;
    Worker worker_;
};

} // namespace chartwright
