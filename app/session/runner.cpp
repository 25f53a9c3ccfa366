#include "app/session/runner.h"

#include "engine/diagnosis/checks/checks.h"
#include "engine/parsers/registry.h"
#include "widgets/view_list/view_list.h"

namespace chartwright {

Runner::Runner() {
    connect(&worker_, &Worker::failed, this, &Runner::failed);
    connect(&worker_, &Worker::busyChanged, this, &Runner::busyChanged);
}

void Runner::start(Task task) {
    worker_.replace([this, task = std::move(task)](const Worker::Job& job) { work(task, job); });
}

void Runner::check(const GrammarReading& reading) {
    checker_.replace([this, reading](const Worker::Job& job) {
        QStringList symbols;
        for (const std::string& name :
             reading.grammar ? reading.grammar->categoryNames() : std::vector<std::string>()) {
            symbols += QString::fromStdString(name);
        }
        symbols.sort();
        job.post([this, symbols, problems = checkGrammar(reading, job.budget())] {
            emit checked(problems, symbols);
        });
    });
}

const Algorithm* Runner::read(const Task& task) {
    if (text_ != task.grammarText || fileName_ != task.fileName) {
        parser_.reset();
        reading_ = readGrammar(*task.grammarText, task.fileName);
        text_ = task.grammarText;
        fileName_ = task.fileName;
    }
    if (!reading_.grammar) {
        return nullptr;
    }
    if (!task.algorithm.empty() &&
        algorithmNamed(task.algorithm, *reading_.grammar).takes(*reading_.grammar)) {
        return &algorithmNamed(task.algorithm, *reading_.grammar);
    }
    return &algorithmWithView(*reading_.grammar, task.view);
}

void Runner::work(const Task& task, const Worker::Job& job) {
    const Algorithm* algorithm = read(task);
    job.post([this, reading = reading_, algorithm] {
        emit grammarRead(reading, algorithm);
        check(reading);
    });
    if (algorithm == nullptr || !task.input) {
        return;
    }
    const Options options = task.options.restrictedTo(algorithm->options);
    if (!parser_ || algorithm != algorithm_ || options != options_) {
        parser_ = algorithm->prepare(reading_.grammar, options);
        algorithm_ = algorithm;
        options_ = options;
    }

    // A recording never changes, so there is nothing to lock. The price is doing its beginning twice.
    constexpr double previewSeconds = 0.06;
    constexpr double progressSeconds = 0.1;
    const Budget first = job.budget(task.limits);
    auto recording = std::make_shared<const Recording>(
        *parser_, *task.input, first, [&](std::uint64_t) { return first.seconds() < previewSeconds; });
    job.post([this, recording] { emit recorded(recording, false); });
    if (recording->ending() != Recording::Ending::paused) {
        return;
    }
    const Budget second = job.budget(task.limits);
    double reportedAt = 0;
    recording = std::make_shared<const Recording>(*parser_, *task.input, second, [&](std::uint64_t steps) {
        if (second.seconds() > reportedAt + progressSeconds) {
            reportedAt = second.seconds();
            job.post([this, steps] { emit progressed(steps); });
        }
        return true;
    });
    job.post([this, recording] { emit recorded(recording, true); });
}

} // namespace chartwright
