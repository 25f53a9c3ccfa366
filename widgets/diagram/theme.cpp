#include "widgets/diagram/theme.h"

#include <QPalette>

#include <algorithm>
#include <cmath>

namespace chartwright {
namespace {

QColor halfway(const QColor& a, const QColor& b) {
    return {(a.red() + b.red()) / 2, (a.green() + b.green()) / 2, (a.blue() + b.blue()) / 2};
}

/// The fill of a shaded cell. The darkest still takes lettering, and the lightest differs from the paper.
QColor tintOf(const Theme& theme, double shade) {
    const double darkest = theme.word == theme.ink || theme.paper.lightness() < 128 ? 0.45 : 0.58;
    const double share = darkest * (shadeLevelOf(shade) + 2) / (shadeLevels + 2);
    const auto mixed = [&](int from, int to) { return qRound(std::lerp(from, to, share)); };
    return {mixed(theme.paper.red(), theme.word.red()), mixed(theme.paper.green(), theme.word.green()),
            mixed(theme.paper.blue(), theme.word.blue())};
}

} // namespace

int shadeLevelOf(double shade) {
    return shade > 0 ? std::clamp(qRound(shade * shadeLevels), 1, shadeLevels) : 0;
}

QRectF Theme::blotOf(const Node& node) const {
    const int level = shadeLevelOf(node.look.shade);
    if (faint != ink || level == 0 || node.look.best || node.row >= 0 || !node.lines.empty()) {
        return {};
    }
    return centredAt(node.box.center(), node.box.size() * 0.55 * std::sqrt(level / double{shadeLevels}));
}

const Theme& Theme::light() {
    static const Theme theme{.paper = 0xffffffU,
                             .ink = 0x1b2430U,
                             .line = 0x5b6675U,
                             .muted = 0x5f6b7aU,
                             .faint = 0xb4bcc7U,
                             .rule = 0xd8dde4U,
                             .panel = 0xf3f5f8U,
                             .current = 0xd55e00U,
                             .currentFill = 0xffe3c4U,
                             .premise = 0x0072b2U,
                             .premiseFill = 0xdcedf9U,
                             .selection = 0x8e44adU,
                             .selectionFill = 0xeedff6U,
                             .word = 0x00704fU,
                             .error = 0xc0281cU,
                             .warning = 0x9a6700U,
                             .rivals = {0x009e73U, 0xb5488aU, 0x9a7b00U}};
    return theme;
}

const Theme& Theme::dark() {
    static const Theme theme{.paper = 0x1a1e24U,
                             .ink = 0xe8ecf1U,
                             .line = 0x9aa6b5U,
                             .muted = 0x9aa6b5U,
                             .faint = 0x535d6bU,
                             .rule = 0x363e49U,
                             .panel = 0x252a32U,
                             .current = 0xffa040U,
                             .currentFill = 0x54330fU,
                             .premise = 0x56b4e9U,
                             .premiseFill = 0x143a52U,
                             .selection = 0xd39bf0U,
                             .selectionFill = 0x432c52U,
                             .word = 0x5fd3a8U,
                             .error = 0xff7b72U,
                             .warning = 0xe3b341U,
                             .rivals = {0x3ccfa0U, 0xe58fc4U, 0xd9c04aU}};
    return theme;
}

const Theme& Theme::print() {
    static const Theme theme = [] {
        Theme own = light();
        own.ink = Qt::black;
        own.line = 0x303030U;
        own.muted = 0x555555U;
        own.faint = 0xa8a8a8U;
        own.rule = 0xbebebeU;
        own.panel = 0xf4f4f4U;
        return own;
    }();
    return theme;
}

const Theme& Theme::grey() {
    static const Theme theme{.paper = 0xffffffU,
                             .ink = 0x000000U,
                             .line = 0x444444U,
                             .muted = 0x555555U,
                             .faint = 0xa8a8a8U,
                             .rule = 0xc8c8c8U,
                             .panel = 0xf4f4f4U,
                             .current = 0x000000U,
                             .currentFill = 0xc8c8c8U,
                             .premise = 0x333333U,
                             .premiseFill = 0xe8e8e8U,
                             .selection = 0x777777U,
                             .selectionFill = 0xe0e0e0U,
                             .word = 0x000000U,
                             .error = 0x000000U,
                             .warning = 0x000000U,
                             .rivals = {0x858585U, 0x000000U, 0x858585U}};
    return theme;
}

const Theme& Theme::blackAndWhite() {
    static const Theme theme = [] {
        const QColor black = Qt::black;
        const QColor white = Qt::white;
        return Theme{white,
                     black,
                     black,
                     black,
                     black,
                     black,
                     white,
                     black,
                     white,
                     black,
                     white,
                     black,
                     white,
                     black,
                     black,
                     black,
                     {black, black, black}};
    }();
    return theme;
}

const Theme& Theme::matching(const QPalette& palette) {
    return palette.color(QPalette::Base).lightness() < 128 ? dark() : light();
}

QPalette Theme::palette() const {
    QPalette palette(panel, panel);
    for (const auto role :
         {QPalette::WindowText, QPalette::Text, QPalette::ButtonText, QPalette::ToolTipText}) {
        palette.setColor(role, ink);
        palette.setColor(QPalette::Disabled, role, faint);
    }
    palette.setColor(QPalette::Base, paper);
    palette.setColor(QPalette::ToolTipBase, paper);
    palette.setColor(QPalette::AlternateBase, panel);
    palette.setColor(QPalette::Mid, rule);
    palette.setColor(QPalette::PlaceholderText, muted);
    palette.setColor(QPalette::Highlight, premise);
    palette.setColor(QPalette::HighlightedText, paper);
    palette.setColor(QPalette::Link, premise);
    return palette;
}

Ink Theme::inkOf(const Look& look) const {
    Ink result{line, paper, ink, muted, 1, Dash::solid};
    switch (look.tone) {
    case Tone::quiet:
        result = {rule, paper, muted, muted, rule == ink ? 0.4 : 1, Dash::solid};
        break;
    case Tone::ghost:
        // Faint enough to stand back, and still legible through a projector.
        result = {faint, paper, halfway(faint, muted), halfway(faint, muted), 1, Dash::dotted};
        break;
    case Tone::waiting:
        result.dash = Dash::dashed;
        break;
    case Tone::finished:
        result.fill = panel;
        break;
    case Tone::action:
        result = {rule, paper, premise, premise, 1, Dash::solid};
        break;
    case Tone::warning:
        result = {error, paper, error, error, 1.6, Dash::solid};
        break;
    case Tone::plain:
    case Tone::heading:
        break;
    }
    if (look.rival > 0) {
        result.stroke = rivals.at((look.rival - 1) % rivals.size());
    }
    if (look.faded) {
        // With no grey to fade to, dots must do.
        result = {faint, paper, muted, muted, 0.8, faint == ink ? Dash::dotted : result.dash};
    }
    if (look.best) {
        result.stroke = ink;
        result.width = 1.9;
    }
    if (look.accent == Accent::premise) {
        result = {premise, premiseFill, ink, ink, 1.9, result.dash};
    } else if (look.accent == Accent::current) {
        result = {current, currentFill, ink, ink, 2.8, result.dash};
    }
    return result;
}

Ink Theme::inkOf(const Node& node) const {
    Ink result = inkOf(node.look);
    const bool hasAccent = node.look.accent != Accent::none;
    if (node.shape == Shape::dot) {
        result.fill = node.look.tone == Tone::waiting ? paper : result.stroke;
        result.dash = Dash::solid;
        result.width = 1;
    } else if (node.shape == Shape::cell) {
        result.width = hasAccent ? result.width - 0.6 : result.width;
        if (shadeLevelOf(node.look.shade) > 0 && !hasAccent && faint != ink) {
            result.fill = tintOf(*this, node.look.shade);
        }
    } else if (node.shape == Shape::triangle) {
        result.fill = Qt::transparent;
    } else if (node.shape == Shape::text && !hasAccent && node.look.tone != Tone::waiting) {
        result.stroke = Qt::transparent;
        result.fill = Qt::transparent;
    }
    return result;
}

Ink Theme::inkOf(const Link& link) const {
    Ink result = inkOf(link.look);
    if (link.look.accent != Accent::none) {
        result.width -= 0.4;
    } else if (link.look.selected) {
        result.stroke = selection;
        result.width = 1.9;
    }
    return result;
}

} // namespace chartwright
