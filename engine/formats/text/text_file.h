// Reading and writing whole files.
#pragma once

#include "engine/core/errors.h"
#include "engine/formats/text/encoding.h"

#include <filesystem>

namespace chartwright {

/// These throw Error, naming the file and the cause.
std::string readFile(const std::filesystem::path& path);
DecodedText readTextFile(const std::filesystem::path& path, const std::string& legacyEncoding = {});

/// Either the file has the new content, or Error is thrown and the file is as it was.
void writeFileAtomically(const std::filesystem::path& path, std::string_view bytes);

/// Throws LimitReached, with a message that begins with `subject`.
void requireFileSize(std::size_t bytes, const std::string& subject);

/// Also in capitals, and with the `.txt` that some editors add. The endings are in lower case.
bool hasEnding(std::string_view fileName, std::initializer_list<std::string_view> endings);

/// Calls `read`, and puts the file's name before the message of its Error.
template <class Read>
auto namingFile(const std::filesystem::path& path, Read read) {
    try {
        return read();
    } catch (const SyntaxError& error) {
        throw Error(error.diagnostic().format(path.string()));
    } catch (const LimitReached& error) {
        throw LimitReached(path.string() + ": " + error.what());
    } catch (const Error& error) {
        throw Error(path.string() + ": cannot read it: " + error.what());
    }
}

} // namespace chartwright
