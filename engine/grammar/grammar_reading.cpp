#include "engine/grammar/grammar_reading.h"

#include <algorithm>

namespace chartwright {

std::shared_ptr<const Grammar> GrammarReading::grammarOrThrow(const std::string& fileName) const {
    if (!grammar) {
        throw Error(std::ranges::find(diagnostics, Severity::error, &Diagnostic::severity)->format(fileName));
    }
    return grammar;
}

} // namespace chartwright
