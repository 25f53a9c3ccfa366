#include "widgets/panels/editor/syntax_colours.h"

#include <QRegularExpression>

namespace chartwright {

QList<QTextLayout::FormatRange> colourLine(const QString& line, const Theme& theme) {
    // The groups: comment, word, weight or an IRTG's image or variable, arrow or bar, left side or directive.
    static const QRegularExpression tokens(
        R"(((?:^|(?<=\s))(?:(?:(?<![\])]\s|[\])]\s\s)#|#(?!\s*[\d.])|//|%(?!\s*start\b|type\s|functions\s)).*$|/\*.*?(?:\*/|$))))"
        R"(|((?<![\w'])'[^']*'|"[^"]*"|‘[^’]*’|“[^”]*”))"
        R"(|(\[\s*[\d.][^\]]*\]|^\s*\[\w+\]|(?<![\w?])\?\w+|#\s*[\d.]\S*))"
        R"(|(--?>|→|⟶|::=|\|))"
        R"(|(^\s*%\s*\w+|^interpretation\b|^initial:|^\s*[^\s#|](?:\S|(?<=,) )*?(?=\s*(?:--?>|→|⟶|::=))))",
        QRegularExpression::UseUnicodePropertiesOption);
    const std::array colours{theme.muted, theme.word, theme.premise, theme.muted, theme.ink};
    constexpr int mostCharacters = 4000;
    QList<QTextLayout::FormatRange> ranges;
    for (auto matches = tokens.globalMatch(line.left(mostCharacters)); matches.hasNext();) {
        const QRegularExpressionMatch match = matches.next();
        const auto group = static_cast<std::size_t>(match.lastCapturedIndex());
        QTextCharFormat format;
        format.setForeground(colours.at(group - 1));
        format.setFontWeight(group == colours.size() ? QFont::Bold : QFont::Normal);
        ranges.append(
            {static_cast<int>(match.capturedStart()), static_cast<int>(match.capturedLength()), format});
    }
    return ranges;
}

} // namespace chartwright
