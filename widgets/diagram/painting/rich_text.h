// Phrases as HTML, for web pages and for Qt's rich text.
#pragma once

#include "engine/core/text/phrase.h"

namespace chartwright {

/// Safe as XML or HTML text, and in an attribute.
std::string xmlEscaped(const std::string& text);
std::string asHtml(const Phrase& phrase);

} // namespace chartwright
