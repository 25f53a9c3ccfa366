// libFuzzer's entry. The variable READER names one of readerTrials().
#include "tests/engine/support/reader_trials.h"

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <iostream>

namespace {

const chartwright::ReaderTrial& chosenTrial() {
    const char* const name = std::getenv("READER");
    const auto trials = chartwright::readerTrials();
    const auto found =
        std::ranges::find(trials, name == nullptr ? "" : name, &chartwright::ReaderTrial::name);
    if (found == trials.end()) {
        std::cerr << "name one of these readers:";
        for (const auto& trial : trials) {
            std::cerr << ' ' << trial.name;
        }
        std::cerr << '\n';
        std::_Exit(2);
    }
    return *found;
}

} // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer fixes the name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const chartwright::ReaderTrial& trial = chosenTrial();
    chartwright::runTrial(trial, {reinterpret_cast<const char*>(data), size});
    return 0;
}
