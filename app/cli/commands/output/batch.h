// Many inputs on several threads, with the results in the order of the inputs.
#pragma once

#include "engine/deduction/results/result.h"

namespace chartwright {

struct Batch {
    /// Nothing at the end. One thread calls it at a time.
    std::function<std::optional<Input>()> next;
    /// Called from several threads at once.
    std::function<Result(const Input&, const std::stop_token&)> parse;
    /// Called in order, by one thread at a time, as soon as a result and all before it are there.
    std::function<void(const Input&, const Result&)> deliver;
};

/// Only a bounded number of results wait at any time. The first exception ends the batch and is rethrown.
void runBatch(const Batch& batch, std::size_t threads);

} // namespace chartwright
