#include "tests/benchmarks/data.h"

#include "engine/core/text/unicode.h"
#include "engine/formats/text/text_file.h"
#include "tests/benchmarks/generated.h"

#include <QTemporaryDir>

namespace chartwright {
namespace {

std::string realPath(const std::string& name) {
    return qEnvironmentVariable("CHARTWRIGHT_DATA", SOURCE_DIR "/../shared/data").toStdString() + "/" + name;
}

} // namespace

bool isGenerated(const std::string& name) {
    return !std::filesystem::exists(realPath(name));
}

std::optional<std::string> dataPath(benchmark::State& state, const std::string& name) {
    if (!isGenerated(name)) {
        return realPath(name);
    }
    static const QTemporaryDir folder;
    std::string path = folder.path().toStdString() + "/" + std::filesystem::path(name).filename().string();
    if (!std::filesystem::exists(path)) {
        const auto text = generatedFile(name);
        if (!text) {
            state.SkipWithError(("set CHARTWRIGHT_DATA to a folder that has " + name).c_str());
            return std::nullopt;
        }
        writeFileAtomically(path, *text);
    }
    state.SetLabel("generated data");
    return path;
}

std::vector<std::string> linesOf(const std::string& path) {
    auto lines = splitAt(readTextFile(path).text, '\n');
    std::erase_if(lines, [](const std::string& line) { return trimmed(line).empty(); });
    return lines;
}

} // namespace chartwright
