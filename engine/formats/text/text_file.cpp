#include "engine/formats/text/text_file.h"

#include "engine/core/limits.h"
#include "engine/core/scoring.h"
#include "engine/core/text/unicode.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <random>

namespace chartwright {
namespace {

[[noreturn]] void fail(const std::filesystem::path& path, const std::string& action, int code) {
    throw Error(path.string() + ": cannot " + action + ": " + std::generic_category().message(code));
}

/// Returns 0, or the error code.
int writeAndClose(int descriptor, std::string_view bytes, bool sync) {
    int code = 0;
    while (!bytes.empty() && code == 0) {
        const ssize_t written = write(descriptor, bytes.data(), bytes.size());
        if (written >= 0) {
            bytes.remove_prefix(static_cast<std::size_t>(written));
        } else if (errno != EINTR) {
            code = errno;
        }
    }
    if (code == 0 && sync && fsync(descriptor) != 0) {
        code = errno;
    }
    return close(descriptor) != 0 && code == 0 ? errno : code;
}

} // namespace

void requireFileSize(std::size_t bytes, const std::string& subject) {
    if (bytes > processLimits().fileMegabytes << 20U) {
        throw LimitReached(subject + " is larger than the limit of " +
                           counted(processLimits().fileMegabytes, "MB", "MB") +
                           "; raise it with --max-file-size");
    }
}

std::string readFile(const std::filesystem::path& path) {
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"), &std::fclose);
    if (!file) {
        fail(path, "read it", errno);
    }
    const std::string subject = path.string() + ": the file";
    std::string bytes;
    if (struct stat facts{}; fstat(fileno(file.get()), &facts) == 0 && S_ISREG(facts.st_mode)) {
        requireFileSize(static_cast<std::size_t>(facts.st_size), subject);
        bytes.reserve(static_cast<std::size_t>(facts.st_size));
    }
    std::array<char, 65536> block{};
    while (std::feof(file.get()) == 0) {
        bytes.append(block.data(), std::fread(block.data(), 1, block.size(), file.get()));
        if (std::ferror(file.get()) != 0) {
            fail(path, "read it", errno);
        }
        requireFileSize(bytes.size(), subject);
    }
    return bytes;
}

DecodedText readTextFile(const std::filesystem::path& path, const std::string& legacyEncoding) {
    const std::string bytes = readFile(path);
    return namingFile(path, [&] { return decodeText(bytes, legacyEncoding); });
}

bool hasEnding(std::string_view fileName, std::initializer_list<std::string_view> endings) {
    const std::string name = lowerCased(fileName);
    return std::ranges::any_of(endings, [&](std::string_view ending) {
        return name.ends_with(ending) || name.ends_with(std::string(ending) + ".txt");
    });
}

void writeFileAtomically(const std::filesystem::path& path, std::string_view bytes) {
    struct stat old{};
    const bool exists = stat(path.c_str(), &old) == 0;
    if (exists && access(path.c_str(), W_OK) != 0) {
        fail(path, "write it", errno);
    }
    // A device or pipe is written to, not replaced. A link stays a link, and its target is replaced.
    const bool inPlace = exists && !S_ISREG(old.st_mode);
    std::error_code ignored;
    const auto target = exists && !inPlace ? std::filesystem::canonical(path, ignored) : path;
    const auto draft =
        inPlace ? target : target.parent_path() / (".chartwright-" + std::to_string(std::random_device()()));

    const int descriptor = open(draft.c_str(), O_WRONLY | O_CLOEXEC | (inPlace ? 0 : O_CREAT | O_EXCL), 0666);
    if (descriptor < 0) {
        fail(path, "write it", errno);
    }
    if (exists && !inPlace) {
        fchmod(descriptor, old.st_mode);
    }
    int code = writeAndClose(descriptor, bytes, !inPlace);
    if (code == 0 && !inPlace && std::rename(draft.c_str(), target.c_str()) != 0) {
        code = errno;
    }
    if (code != 0) {
        if (!inPlace) {
            unlink(draft.c_str());
        }
        fail(path, "write it", code);
    }
}

} // namespace chartwright
