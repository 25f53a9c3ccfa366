// What must hold of each reader on any bytes. The fuzzer searches for breaches, and a test replays its finds.
#pragma once

#include <span>
#include <string_view>

namespace chartwright {

struct ReaderTrial {
    std::string_view name;
    /// Throws std::logic_error for a breach. A refusal with an Error is none.
    void (*attempt)(std::string_view bytes);
};

std::span<const ReaderTrial> readerTrials();

/// Lets an Error pass as the reader's answer.
void runTrial(const ReaderTrial& trial, std::string_view bytes);

} // namespace chartwright
