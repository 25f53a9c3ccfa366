// Colours for one line of a grammar. It looks at no other line, so only the visible ones need colouring.
#pragma once

#include "widgets/diagram/theme.h"

#include <QTextLayout>

namespace chartwright {

QList<QTextLayout::FormatRange> colourLine(const QString& line, const Theme& theme);

} // namespace chartwright
