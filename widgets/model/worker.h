// A thread for work that must not hold up the window. Only the newest job waits; older ones are dropped.
#pragma once

#include "engine/core/limits.h"

#include <QObject>

#include <condition_variable>
#include <deque>
#include <functional>
#include <memory>
#include <mutex>
#include <stop_token>

class QThread;

namespace chartwright {

class Worker : public QObject {
    Q_OBJECT

public:
    /// What a job is given: the means to learn that it is cancelled, and to send results to the GUI thread.
    class Job {
    public:
        Job(Worker* worker, std::stop_token stop) : worker_(worker), stop_(std::move(stop)) {}
        const std::stop_token& stop() const { return stop_; }
        /// It throws Cancelled once the job is cancelled.
        Budget budget(const Limits& limits = {}) const { return Budget(limits, stop_); }
        /// Calls `deliver` on the GUI thread, unless the job has been cancelled by then.
        void post(std::function<void()> deliver) const;

    private:
        Worker* worker_;
        std::stop_token stop_;
    };

    using Work = std::function<void(const Job&)>;

    Worker();
    /// Cancels, and waits for the running job. Declare a worker after whatever its jobs use.
    ~Worker() override;

    /// The running job goes on.
    void submit(Work work);
    /// The running job is cancelled.
    void replace(Work work);
    /// Stops all jobs that have been submitted so far, if any is unfinished.
    void cancel();
    /// False once everything that the last job posted has been delivered.
    bool isBusy() const { return busy_; }

signals:
    void busyChanged(bool busy);
    /// A job threw something other than Cancelled.
    void failed(const QString& message);

private:
    Q_INVOKABLE void deliverOne();
    void serve();
    void setBusy(bool busy);

    std::unique_ptr<QThread> thread_;
    bool busy_ = false;

    std::mutex mutex_;
    std::condition_variable wake_;
    Work waiting_;
    /// Results change threads under this mutex and not in Qt's queue, so that ThreadSanitizer can follow
    /// them.
    std::deque<std::pair<std::function<void()>, std::stop_token>> posted_;
    std::uint64_t submitted_ = 0;
    std::stop_source stop_;
    bool closing_ = false;
};

} // namespace chartwright
