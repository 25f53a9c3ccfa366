// The document or fragment around a LaTeX figure.
#include "engine/core/errors.h"
#include "engine/core/text/unicode.h"
#include "widgets/export/export.h"
#include "widgets/export/tex/tex_context.h"

#include <QFontInfo>

namespace chartwright {
namespace {

/// The package that gives pdflatex this font; empty if there is none.
std::string fontPackageFor(const QString& font) {
    const QString name = font == Typesetter::printFamily() ? "times" : font.toLower();
    const std::array<std::pair<const char*, const char*>, 5> packages{
        {// mathptmx is in every installation, but its fonts come along with txfonts.
         {"times", "\\IfFileExists{txfonts.sty}{\\usepackage{mathptmx}}{\\usepackage{lmodern}}\n"},
         {"palatino", "\\usepackage{mathpazo}\n"},
         {"helvetica", "\\usepackage[scaled=0.92]{helvet}\\renewcommand\\familydefault{\\sfdefault}\n"},
         {"computer modern", "\\usepackage{lmodern}\n"},
         {"latin modern", "\\usepackage{lmodern}\n"}}};
    for (const auto& [start, package] : packages) {
        if (name.startsWith(start)) {
            return package;
        }
    }
    return name.isEmpty() ? "\\IfFileExists{lmodern.sty}{\\usepackage{lmodern}}{}\n" : "";
}

std::string commentedOut(const std::string& lines) {
    return joined(splitAt(trimmed(lines), '\n'), "",
                  [](const std::string& line) { return "%   " + line + "\n"; });
}

/// The figure in a group of its own, so that its definitions and its size stay inside.
std::string figureOf(TexContext& context) {
    const Sheet& sheet = context.sheet();
    const bool isOneFrame = sheet.frames.size() == 1 && !sheet.diagram().nodes.empty();
    const Structure structure = isOneFrame ? sheet.diagram().structure : Structure::drawing;
    // Where TeX's own layout might not fit, the picture has ours.
    const double room = Sheet::pageOf(sheet.options).width / sheet.scale;
    std::string body;
    if (structure == Structure::tree && widthOfTexTree(sheet.diagram()) <= room) {
        body = texTree(context);
    } else if (structure == Structure::table && widthOfTexTable(sheet.diagram()) <= room) {
        body = texTable(context);
    } else {
        body = texPicture(context);
    }
    std::string size;
    if (context.hasOwnSize()) {
        // Computer Modern comes only in whole points.
        const double step =
            texFamilyOf(sheet.options, !isOneFrame).isEmpty() && sheet.fontSize() > 5 ? 1 : 0.1;
        const double points = std::max(step, std::floor(sheet.fontSize() / step + 0.001) * step);
        size = "\\fontsize{" + decimal(points) + "}{" + decimal(1.2 * points) + "}\\selectfont\n";
    }
    return "\\begingroup\n" + size + context.definitions() + body + "%\n\\endgroup\n";
}

std::string beamerFrameOf(TexContext& context) {
    const Sheet& sheet = context.sheet();
    std::string captions;
    for (std::size_t frame = 0; frame < sheet.frames.size(); ++frame) {
        Phrase caption;
        for (const Piece& piece : sheet.frames[frame].caption.pieces()) {
            caption += Phrase(piece.text, piece.face == Face::note ? Face::plain : piece.face);
        }
        captions += "  \\only<" + std::to_string(frame + 1) + ">{\\textbf{" +
                    std::to_string(sheet.frames[frame].step) + ".} " + context.text().of(caption) + "}%\n";
    }
    return "\\begin{frame}[t]{" + context.text().of(sheet.title) + "}\n\\centering\n" + figureOf(context) +
           "\\par\\smallskip\n\\parbox[t][2.4\\baselineskip]{\\linewidth}{\\footnotesize\n" + captions +
           "}\n\\end{frame}\n";
}

} // namespace

QString texFamilyOf(const Options& options, bool isForTalk) {
    const QString family = Sheet::familyOf(options, isForTalk);
    // The ACL's style has Times.
    const bool isKnown =
        options.has(fontOption) || !options[fragmentOption] || options[widthOption].starts_with("acl");
    const bool isModern = family.contains("modern", Qt::CaseInsensitive) ||
                          (!options.has(fontOption) && family != Typesetter::printFamily());
    return isKnown && !isModern ? family : QString();
}

Exported writeLatex(const Sheet& sheet) {
    TexContext context(sheet);
    const bool isBeamer = sheet.frames.size() > 1;
    const bool isFragment = sheet.options[fragmentOption];
    const std::string body = isBeamer ? beamerFrameOf(context) : figureOf(context);

    Exported result;
    const std::string font = sheet.options[fontOption];
    const std::string package =
        fontPackageFor(font.empty() ? texFamilyOf(sheet.options, isBeamer) : QString::fromStdString(font));
    const bool needsSystemFont = !isFragment && package.empty();
    std::string fonts = isFragment ? "" : "\\usepackage[T1]{fontenc}\n" + package;
    std::string engine;
    if (context.text().needsUnicodeEngine() || needsSystemFont) {
        const std::string reason = needsSystemFont ? "the font " + Typesetter::printable(font).toStdString()
                                                   : context.text().scriptNames();
        result.warnings.push_back("compile with lualatex or xelatex: pdflatex cannot set " + reason);
        engine = "% !TeX program = lualatex\n% Compile with lualatex or xelatex: pdflatex cannot set " +
                 reason + ".\n";
        const std::string family =
            QFontInfo(QFont(Sheet::familyOf(sheet.options, isBeamer))).family().toStdString();
        fonts = "\\usepackage{fontspec}\n" +
                ((font.empty() && isBeamer) || isFragment
                     ? ""
                     : (isBeamer ? "\\setsansfont{" : "\\setmainfont{") + family + "}\n") +
                context.text().fontDefinitions();
        for (const std::string& script : context.text().scriptsWithoutFont()) {
            result.warnings.push_back("no installed font has all the letters of " + script +
                                      "; name one in the preamble");
        }
    }
    const std::vector<std::string> packages(context.packages().begin(), context.packages().end());
    const std::string preamble = fonts + "\\usepackage{" + joined(packages, ",") + "}\n";
    const std::string header =
        engine + "% " + Typesetter::printable(sheet.description).left(400).toStdString() + "\n";
    if (isFragment) {
        result.bytes = header + "% The preamble needs:\n" + commentedOut(preamble) + body;
    } else {
        result.bytes =
            header +
            (isBeamer
                 ? "\\documentclass[aspectratio=169]{beamer}\n\\setbeamertemplate{navigation symbols}{}\n"
                 : "\\documentclass[border={0pt 0.5pt}]{standalone}\n") +
            preamble + "\\begin{document}\n" + body + "\\end{document}\n";
    }
    return result;
}

} // namespace chartwright
