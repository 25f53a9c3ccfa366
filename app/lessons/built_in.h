// The samples and lessons, which are part of the program.
#pragma once

#include <span>
#include <string_view>

namespace chartwright {

struct BuiltInFile {
    /// As in the source tree, after ":/".
    std::string_view path;
    std::string_view text;

    std::string_view folder() const { return path.substr(0, path.rfind('/')); }
    std::string_view name() const { return path.substr(path.rfind('/') + 1); }
};

/// In the order of their paths.
std::span<const BuiltInFile> builtInFiles();

inline constexpr std::string_view sampleFolder = ":/sample_grammars";
inline constexpr std::string_view lessonFolder = ":/resources/lessons";

/// Null if there is none.
inline const BuiltInFile* builtInFile(std::string_view path) {
    for (const BuiltInFile& file : builtInFiles()) {
        if (file.path == path) {
            return &file;
        }
    }
    return nullptr;
}

} // namespace chartwright
