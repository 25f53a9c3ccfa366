#include "widgets/export/tex/tex_context.h"

namespace chartwright {

std::string TexContext::length(double units) const {
    return hasOwnSize()
               ? QString::number(std::floor(units * sheet_->scale * 1000) / 1000).toStdString() + "pt"
               : em(units) + "em";
}

std::string TexContext::labelOf(const Node& node) {
    std::vector<std::string> lines;
    for (const Phrase& line : node.lines) {
        hasNotes_ = hasNotes_ || std::ranges::count(line.pieces(), Face::note, &Piece::face) > 0;
        const std::string tex = text_.of(line);
        // After \\, these would be taken for its arguments.
        lines.push_back(tex.starts_with('[') || tex.starts_with('*') ? "{}" + tex : tex);
    }
    const bool hasBadge = node.look.marked && !lines.empty();
    return joined(lines, "\\\\ ") + (hasBadge ? R"(\rlap{\textsuperscript{$\diamond$}})" : "");
}

std::string TexContext::colourOf(const QColor& colour) {
    if (colour == Qt::white || colour == Qt::black || colour == sheet_->theme->ink) {
        return colour == Qt::white ? "white" : "black";
    }
    const Theme& theme = *sheet_->theme;
    const std::array<std::pair<QColor, const char*>, 15> names{{{theme.line, "cwLine"},
                                                                {theme.muted, "cwMuted"},
                                                                {theme.faint, "cwFaint"},
                                                                {theme.rule, "cwRule"},
                                                                {theme.panel, "cwPanel"},
                                                                {theme.current, "cwCurrent"},
                                                                {theme.currentFill, "cwCurrentFill"},
                                                                {theme.premise, "cwPremise"},
                                                                {theme.premiseFill, "cwPremiseFill"},
                                                                {theme.selection, "cwSelected"},
                                                                {theme.selectionFill, "cwSelectedFill"},
                                                                {theme.error, "cwWarning"},
                                                                {theme.rivals[0], "cwRivalOne"},
                                                                {theme.rivals[1], "cwRivalTwo"},
                                                                {theme.rivals[2], "cwRivalThree"}}};
    const auto* const known = std::ranges::find(names, colour, &std::pair<QColor, const char*>::first);
    const std::string name = known == names.end() ? "cw" + colour.name().mid(1).toStdString() : known->second;
    colours_[name] = colour;
    return name;
}

std::string TexContext::strokeOf(const Ink& ink) {
    constexpr std::array dashes{"", ", densely dashed", ", densely dotted"};
    return "draw=" + colourOf(ink.stroke) + ", line width=" + length(0.85 * ink.width) +
           dashes.at(static_cast<std::size_t>(ink.dash));
}

std::string TexContext::define(const Look& look, const std::string& kind, const std::string& settings) {
    constexpr std::array tones{"",         "quiet ",    "heading ", "ghost ",
                               "waiting ", "finished ", "stub ",    "warning "};
    constexpr std::array accents{"", "premise ", "current "};
    std::string name = std::string(look.selected ? "selected " : "") +
                       accents.at(static_cast<std::size_t>(look.accent)) + (look.best ? "best " : "") +
                       (look.faded ? "faded " : "") + tones.at(static_cast<std::size_t>(look.tone));
    name += look.rival == 0 ? "" : "rival " + std::to_string((look.rival - 1) % 3 + 1) + " ";
    const int shade = shadeLevelOf(look.shade);
    name += shade == 0 ? "" : "shade " + std::to_string(shade) + " ";
    name = (name.empty() ? "plain " : name) + kind;
    styles_[name] = settings;
    return name;
}

std::string TexContext::styleOf(const Node& node) {
    constexpr std::array kinds{"text", "box", "oval", "double oval", "dot", "cell", "roof"};
    Ink ink = sheet_->theme->inkOf(node);
    if (node.look.selected) {
        ink.stroke = sheet_->theme->selection;
        ink.fill = node.look.accent == Accent::none ? sheet_->theme->selectionFill : ink.fill;
        ink.width = 2;
    }
    std::vector<std::string> settings;
    if (ink.stroke.alpha() != 0) {
        settings.push_back(strokeOf(ink));
        if (ink.fill.alpha() != 0) {
            settings.push_back("fill=" + colourOf(ink.fill));
        }
        if (node.shape == Shape::text || node.shape == Shape::box) {
            settings.emplace_back("rounded corners=0.25em");
        }
    }
    if (node.shape == Shape::dot) {
        settings.emplace_back("circle, inner sep=0pt, text height=0pt, text depth=0pt");
    } else if (node.shape == Shape::circle || node.shape == Shape::doubleCircle) {
        settings.emplace_back(node.shape == Shape::circle ? "inner sep=0pt" : "inner sep=0pt, double");
    }
    if (ink.text != sheet_->theme->ink) {
        settings.push_back("text=" + colourOf(ink.text));
    }
    if (node.look.isBold() && node.shape != Shape::dot) {
        settings.emplace_back("font=\\bfseries\\boldmath");
    }
    return define(node.look, kinds.at(static_cast<std::size_t>(node.shape)), joined(settings, ", "));
}

std::string TexContext::styleOf(const Link& link) {
    return define(link.look, link.arrow ? "arrow" : "line",
                  strokeOf(sheet_->theme->inkOf(link)) + (link.arrow ? ", -latex" : ""));
}

std::string TexContext::definitions() {
    std::string tex;
    if (hasNotes_) {
        // Five sixths of the size, in whole points, which any font has.
        tex +=
            R"(\def\cwNote{\fontsize{\the\numexpr\dimexpr\csname f@size\endcsname pt\relax*5/393216}{0}\selectfont}%)"
            "\n";
    }
    for (const auto& [name, colour] : colours_) {
        tex += "\\definecolor{" + name + "}{HTML}{" + colour.name().mid(1).toUpper().toStdString() + "}%\n";
    }
    if (styles_.empty()) {
        return tex;
    }
    tex += "\\tikzset{\n";
    for (const auto& [name, settings] : styles_) {
        tex.append("  ").append(name).append("/.style={").append(settings).append("},\n");
    }
    return tex + "}%\n";
}

} // namespace chartwright
