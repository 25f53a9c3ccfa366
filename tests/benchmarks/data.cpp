#include "tests/benchmarks/data.h"

#include "engine/core/unicode.h"
#include "engine/formats/text_file.h"

#include <QString>

namespace chartwright {

std::optional<std::string> dataPath(benchmark::State& state, const std::string& name) {
    std::string path =
        qEnvironmentVariable("CHARTWRIGHT_DATA", SOURCE_DIR "/../shared/data").toStdString() + "/" + name;
    if (!std::filesystem::exists(path)) {
        state.SkipWithError(("set CHARTWRIGHT_DATA to a folder that has " + name).c_str());
        return std::nullopt;
    }
    return path;
}

std::vector<std::string> linesOf(const std::string& path) {
    auto lines = splitAt(readTextFile(path).text, '\n');
    std::erase_if(lines, [](const std::string& line) { return trimmed(line).empty(); });
    return lines;
}

} // namespace chartwright
