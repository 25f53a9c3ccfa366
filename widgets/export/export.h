// A sheet as the bytes of a file. No exporter knows about parsing.
#pragma once

#include "widgets/export/sheet.h"

#include <QImage>

namespace chartwright {

struct Exported {
    std::string bytes;
    /// What the author should know.
    std::vector<std::string> warnings;
};

// These write the first frame.
std::string writeSvg(const Sheet& sheet, Typesetter& type);
/// On white. Throws Error if it would be huge.
QImage renderImage(const Sheet& sheet, Typesetter& type, double dotsPerInch);
std::string writePng(const Sheet& sheet, Typesetter& type);
/// Throws Error unless the diagram is a graph or a tree.
std::string writeDot(const Sheet& sheet);

// These write all frames.
/// A cropped page for each.
std::string writePdf(const Sheet& sheet, Typesetter& type);
/// One page with a slider, which needs no other file.
std::string writeHtml(const Sheet& sheet, Typesetter& type);
/// A picture, tree or table; with several frames, a Beamer frame with overlays.
Exported writeLatex(const Sheet& sheet);

/// A family with the widths of the font that TeX will use. It is empty for Computer Modern, and for a
/// fragment whose host is not known.
QString texFamilyOf(const Options& options, bool isForTalk);

} // namespace chartwright
