#include "app/cli/arguments/file_options.h"

#include "engine/core/errors.h"
#include "engine/core/limits.h"
#include "engine/core/memory.h"
#include "engine/formats/text/encoding.h"

#include <iostream>

namespace chartwright {
namespace {

/// The editor takes a text in one go, on the GUI thread.
constexpr std::size_t windowFileMegabytes = 32;

const WholeOption maxFileSizeOption{
    "max-file-size", "",
    "Refuse a file of more megabytes (default: " + std::to_string(ProcessLimits().fileMegabytes) +
        ", and in the window " + std::to_string(windowFileMegabytes) + ")"};
const WholeOption maxDepthOption{"max-depth", "", "Refuse a grammar whose brackets nest more deeply",
                                 ProcessLimits().depth};
const WholeOption maxWordsOption{"max-words", "", "Refuse a longer sentence", ProcessLimits().words};
const WholeOption maxMemoryOption{
    "max-memory", "", "Stop work that needs more megabytes (default: half of what the system allows)"};

} // namespace

OptionGroup fileOptions() {
    return {"Files and memory",
            {encodingOption, maxFileSizeOption, maxDepthOption, maxWordsOption, maxMemoryOption}};
}

void applyFileOptions(const Arguments& arguments, bool opensWindow) {
    const Options& given = arguments.options;
    ProcessLimits limits;
    limits.fileMegabytes = opensWindow ? windowFileMegabytes : limits.fileMegabytes;
    for (const auto& [key, limit] : {std::pair{&maxFileSizeOption, &limits.fileMegabytes},
                                     {&maxDepthOption, &limits.depth},
                                     {&maxWordsOption, &limits.words},
                                     {&maxMemoryOption, &limits.memoryMegabytes}}) {
        *limit = given.has(*key) ? std::min(given[*key], Limits::most) : *limit;
    }
    if (limits.depth > ProcessLimits::mostDepth) {
        throw Error("--max-depth can be " + std::to_string(ProcessLimits::mostDepth) + " at most");
    }
    if (given.has(encodingOption)) {
        requireEncoding(given[encodingOption]);
    }
    setProcessLimits(limits);
    // Qt does not survive a failed allocation, so the window relies on the budgets of its workers.
    if (!opensWindow) {
        refuseAllocationsBeyond(memoryLimitInMegabytes());
    }
}

const std::string& encodingOf(const Arguments& arguments) {
    return arguments.options.text(encodingOption);
}

void warnAbout(const std::string& path, const std::string& warning) {
    if (!warning.empty()) {
        std::cerr << path << ": warning: " << warning << '\n';
    }
}

} // namespace chartwright
