#include "app/cli/file_options.h"

#include "engine/core/errors.h"
#include "engine/core/limits.h"
#include "engine/core/memory.h"
#include "engine/formats/text/encoding.h"

#include <iostream>

namespace chartwright {
namespace {

constexpr const char* fileGroup = "Files and memory";

/// The editor takes a text in one go, on the GUI thread.
constexpr std::size_t windowFileMegabytes = 32;

} // namespace

OptionGroup fileOptions() {
    const ProcessLimits usual;
    return {
        fileGroup,
        {{"encoding", "", "Of the files that are not Unicode, such as ISO-8859-2 or GBK (default: a guess)",
          OptionType::text},
         {"max-file-size", "",
          "Refuse a file of more megabytes (default: " + std::to_string(usual.fileMegabytes) +
              ", and in the window " + std::to_string(windowFileMegabytes) + ")",
          OptionType::whole},
         {"max-depth", "", "Refuse a grammar whose brackets nest more deeply", OptionType::whole,
          std::to_string(usual.depth)},
         {"max-words", "", "Refuse a longer sentence", OptionType::whole, std::to_string(usual.words)},
         {"max-memory", "", "Stop work that needs more megabytes (default: half of what the system allows)",
          OptionType::whole}}};
}

void applyFileOptions(const Arguments& arguments, bool opensWindow) {
    const Options& given = arguments.given(fileGroup);
    ProcessLimits limits;
    limits.fileMegabytes = opensWindow ? windowFileMegabytes : limits.fileMegabytes;
    for (const auto& [name, limit] : {std::pair{"max-file-size", &limits.fileMegabytes},
                                      {"max-depth", &limits.depth},
                                      {"max-words", &limits.words},
                                      {"max-memory", &limits.memoryMegabytes}}) {
        *limit = given.has(name) ? std::min(given.whole(name), Limits::most) : *limit;
    }
    if (limits.depth > ProcessLimits::mostDepth) {
        throw Error("--max-depth can be " + std::to_string(ProcessLimits::mostDepth) + " at most");
    }
    if (given.has("encoding")) {
        requireEncoding(given.text("encoding"));
    }
    setProcessLimits(limits);
    // Qt does not survive a failed allocation, so the window relies on the watches of its workers.
    if (!opensWindow) {
        refuseAllocationsBeyond(memoryLimitInMegabytes());
    }
}

const std::string& encodingOf(const Arguments& arguments) {
    return arguments.given(fileGroup).text("encoding");
}

void warnAbout(const std::string& path, const std::string& warning) {
    if (!warning.empty()) {
        std::cerr << path << ": warning: " << warning << '\n';
    }
}

} // namespace chartwright
