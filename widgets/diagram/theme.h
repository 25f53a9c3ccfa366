// The one visual language: what each look is drawn with. Colour is never the only cue.
#pragma once

#include "widgets/diagram/diagram.h"

#include <QColor>

#include <array>

class QPalette;

namespace chartwright {

enum class Dash { solid, dashed, dotted };

struct Ink {
    QColor stroke;
    QColor fill;
    QColor text;
    QColor note;
    double width;
    Dash dash;
};

/// Look::shade is painted in so many steps. Level 0 is no shade.
inline constexpr int shadeLevels = 20;
int shadeLevelOf(double shade);

/// The accents are Okabe and Ito's orange and blue, which colour-blind readers tell apart.
struct Theme {
    QColor paper;
    QColor ink;
    QColor line;
    QColor muted;
    QColor faint;
    QColor rule;
    QColor panel;
    QColor current;
    QColor currentFill;
    QColor premise;
    QColor premiseFill;
    QColor selection;
    QColor selectionFill;
    QColor word;
    QColor error;
    QColor warning;
    /// For the second, third and fourth of rival derivations.
    std::array<QColor, 3> rivals;

    static const Theme& light();
    static const Theme& dark();
    /// The light one, with black ink and neutral greys.
    static const Theme& print();
    static const Theme& grey();
    static const Theme& blackAndWhite();
    /// Light or dark.
    static const Theme& matching(const QPalette& palette);

    /// For the widgets around the diagrams.
    QPalette palette() const;

    Ink inkOf(const Node& node) const;
    Ink inkOf(const Link& link) const;
    /// With no grey to shade a cell in, a blot of ink shows its shade by its area. Null if there is none, as
    /// in a cell that holds lettering.
    QRectF blotOf(const Node& node) const;

private:
    Ink inkOf(const Look& look) const;
};

} // namespace chartwright
