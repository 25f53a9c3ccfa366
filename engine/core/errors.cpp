#include "engine/core/errors.h"

namespace chartwright {

std::string Diagnostic::format(const std::string& file) const {
    std::string text = file;
    if (where.begin.line != 0) {
        text += ":" + std::to_string(where.begin.line) + ":" + std::to_string(where.begin.column);
    }
    return text + (severity == Severity::error ? ": error: " : ": warning: ") + message;
}

} // namespace chartwright
