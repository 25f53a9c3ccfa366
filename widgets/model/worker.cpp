#include "widgets/model/worker.h"

#include "engine/core/errors.h"

#include <QThread>

namespace chartwright {

void Worker::Job::post(std::function<void()> deliver) const {
    {
        const std::scoped_lock lock(worker_->mutex_);
        worker_->posted_.emplace_back(std::move(deliver), stop_);
    }
    QMetaObject::invokeMethod(worker_, "deliverOne", Qt::QueuedConnection);
}

void Worker::deliverOne() {
    std::unique_lock lock(mutex_);
    const auto [deliver, stop] = std::move(posted_.front());
    posted_.pop_front();
    lock.unlock();
    if (!stop.stop_requested()) {
        deliver();
    }
}

Worker::Worker() : thread_(QThread::create([this] { serve(); })) {
    thread_->start();
}

Worker::~Worker() {
    {
        const std::scoped_lock lock(mutex_);
        closing_ = true;
        stop_.request_stop();
    }
    wake_.notify_one();
    thread_->wait();
    // The thread let go of this last. ThreadSanitizer sees that, but not the wait.
    const std::scoped_lock ended(mutex_);
}

void Worker::submit(Work work) {
    {
        const std::scoped_lock lock(mutex_);
        waiting_ = std::move(work);
        ++submitted_;
    }
    wake_.notify_one();
    setBusy(true);
}

void Worker::replace(Work work) {
    cancel();
    submit(std::move(work));
}

void Worker::cancel() {
    if (busy_) {
        const std::scoped_lock lock(mutex_);
        waiting_ = nullptr;
        std::exchange(stop_, {}).request_stop();
    }
    setBusy(false);
}

void Worker::setBusy(bool busy) {
    if (std::exchange(busy_, busy) != busy) {
        emit busyChanged(busy);
    }
}

void Worker::serve() {
    for (;;) {
        std::unique_lock lock(mutex_);
        wake_.wait(lock, [this] { return closing_ || waiting_; });
        if (closing_) {
            return;
        }
        const Work work = std::exchange(waiting_, nullptr);
        const Job job(this, stop_.get_token());
        const std::uint64_t number = submitted_;
        lock.unlock();

        const auto report = [&](const QString& message) {
            job.post([this, message] { emit failed(message); });
        };
        try {
            work(job);
        } catch (const Cancelled&) {
            continue;
        } catch (const std::bad_alloc&) {
            report(QString::fromStdString(outOfMemoryMessage()));
        } catch (const std::exception& error) {
            report(QString::fromUtf8(error.what()));
        }
        job.post([this, number] { setBusy(number != submitted_); });
    }
}

} // namespace chartwright
