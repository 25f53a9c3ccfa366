// Rules, spans and charts run from left to right, also where their symbols are written from right to left.
#pragma once

#include "engine/core/text/phrase.h"

#include <QStringList>

namespace chartwright {

/// The text, cut so that each right-to-left symbol is a part of its own. Set side by side, the parts keep
/// their order.
QStringList leftToRightParts(const QString& text);

/// True for running text in a right-to-left script, as opposed to a rule or a sentence about one.
bool readsRightToLeft(const Phrase& phrase);
/// For rich text: with marks that keep the symbols in their order.
Phrase withDirectionMarks(const Phrase& phrase);

} // namespace chartwright
