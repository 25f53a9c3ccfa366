#include "engine/diagnosis/finding.h"

#include "engine/core/options.h"

namespace chartwright {

Phrase describeWords(std::span<const std::string> words, Span span) {
    const auto part = words.subspan(span.start, span.end - span.start);
    const std::string text =
        part.size() <= 6 ? joined(part, " ") : joined(part.first(3), " ") + " … " + joined(part.last(2), " ");
    return Phrase(text, Face::word) +
           Phrase(std::to_string(span.start) + "," + std::to_string(span.end), Face::index);
}

} // namespace chartwright
