// Chartwright's engine for other programs: reading a grammar. docs/library.md has an example.
#pragma once

#include <filesystem>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace chartwright::api {

/// Bad input or a wrong call. The message is complete, and meant for the user.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// The message names the limit.
class LimitReached : public Error {
public:
    using Error::Error;
};

/// A grammar of any formalism. It never changes; copies share it, and so may threads.
class Grammar {
public:
    /// The format is recognised by the content. `encoding` is that of a file which is not Unicode; without it
    /// one is guessed. Throws Error, with the file, line and column of the first fault.
    static Grammar fromFile(const std::filesystem::path& path, const std::string& encoding = {});
    /// `text` is UTF-8, and `name` stands for the file: in messages, and as a hint at the format.
    static Grammar fromText(std::string_view text, const std::string& name = "grammar");

    /// Each is "file:line:column: warning: text".
    std::vector<std::string> warnings() const;
    /// The names of the algorithms that take it.
    std::vector<std::string> algorithms() const;

private:
    friend class Parser;
    struct Impl;
    explicit Grammar(std::shared_ptr<const Impl> impl);

    std::shared_ptr<const Impl> impl_;
};

} // namespace chartwright::api
