#include "app/cli/commands/output/batch.h"

#include "engine/core/memory.h"

#include <condition_variable>
#include <mutex>
#include <system_error>
#include <thread>

namespace chartwright {
namespace {

class BatchRun {
public:
    BatchRun(const Batch& batch, std::size_t threads) : batch_(batch), mostAhead_(64 * threads) {}

    void work() {
        try {
            while (takeOne()) {
            }
        } catch (...) {
            const std::scoped_lock lock(outputMutex_);
            if (!failure_) {
                failure_ = std::current_exception();
            }
            stop_.request_stop();
        }
    }

    void rethrow() const {
        if (failure_) {
            std::rethrow_exception(failure_);
        }
    }

private:
    bool takeOne() {
        std::unique_lock reading(inputMutex_);
        std::optional<Input> input = stop_.stop_requested() ? std::nullopt : batch_.next();
        const std::size_t number = taken_++;
        reading.unlock();
        if (!input) {
            return false;
        }
        Result result = batch_.parse(*input, stop_.get_token());

        std::unique_lock writing(outputMutex_);
        waiting_.emplace(number, std::pair(std::move(*input), std::move(result)));
        while (!waiting_.empty() && waiting_.begin()->first == delivered_) {
            const auto ready = waiting_.extract(waiting_.begin());
            batch_.deliver(ready.mapped().first, ready.mapped().second);
            ++delivered_;
        }
        progress_.notify_all();
        return progress_.wait(writing, stop_.get_token(), [&] { return number < delivered_ + mostAhead_; });
    }

    const Batch& batch_;
    std::size_t mostAhead_;
    std::stop_source stop_;

    std::mutex inputMutex_;
    std::size_t taken_ = 0;

    std::mutex outputMutex_;
    std::condition_variable_any progress_;
    std::map<std::size_t, std::pair<Input, Result>> waiting_;
    std::size_t delivered_ = 0;
    std::exception_ptr failure_;
};

} // namespace

void runBatch(const Batch& batch, std::size_t threads) {
    reuseFreedMemory();
    BatchRun run(batch, threads);
    {
        std::vector<std::jthread> helpers;
        while (helpers.size() + 1 < threads) {
            try {
                helpers.emplace_back([&run] { run.work(); });
            } catch (const std::system_error&) {
                break; // the system has room for no more, and fewer will do
            }
        }
        run.work();
    }
    run.rethrow();
}

} // namespace chartwright
