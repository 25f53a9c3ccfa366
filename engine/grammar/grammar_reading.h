// What a reader makes of a text.
#pragma once

#include "engine/grammar/grammar.h"

#include <memory>
#include <string_view>

namespace chartwright {

struct GrammarReading {
    /// Null if there is an error.
    std::shared_ptr<const Grammar> grammar;
    /// In the order of the text.
    std::vector<Diagnostic> diagnostics;
    /// As in grammarFormats(), or "disco-dop". Empty if one reader was called by itself.
    std::string_view format;

    /// Throws Error with the first error, if there is no grammar.
    std::shared_ptr<const Grammar> grammarOrThrow(const std::string& fileName) const;
};

} // namespace chartwright
