// A thread for work that must not hold up the window. Only the newest job waits; older ones are dropped.
#pragma once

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
    /// A job's line to the GUI thread.
    class Line {
    public:
        Line(Worker* worker, std::stop_token stop) : worker_(worker), stop_(std::move(stop)) {}
        const std::stop_token& stop() const { return stop_; }
        /// Calls `deliver` on the GUI thread, unless the job has been cancelled by then.
        void post(std::function<void()> deliver) const;

    private:
        Worker* worker_;
        std::stop_token stop_;
    };

    using Job = std::function<void(const Line&)>;

    explicit Worker(QObject* parent = nullptr);
    /// Cancels, and waits for the running job. Declare a worker after whatever its jobs use.
    ~Worker() override;

    /// The running job goes on unless cancel() is called first.
    void submit(Job job);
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
    Job waiting_;
    /// Results change threads under this mutex and not in Qt's queue, so that ThreadSanitizer can follow
    /// them.
    std::deque<std::pair<std::function<void()>, std::stop_token>> posted_;
    std::uint64_t submitted_ = 0;
    std::stop_source stop_;
    bool closing_ = false;
};

} // namespace chartwright
