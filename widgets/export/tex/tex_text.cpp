#include "widgets/export/tex/tex_text.h"

#include "engine/core/ids.h"
#include "engine/core/options.h"
#include "engine/core/text/unicode.h"
#include "widgets/diagram/typesetter.h"

#include <QRawFont>
#include <QTextLayout>

#include <set>

namespace chartwright {
namespace {

const std::map<char32_t, const char*>& textCommands() {
    // With these the default font encoding, OT1, prints the right sign too.
    static const std::map<char32_t, const char*> commands{{'#', R"(\#)"},
                                                          {'$', R"(\$)"},
                                                          {'%', R"(\%)"},
                                                          {'&', R"(\&)"},
                                                          {'_', R"(\_)"},
                                                          {'{', R"(\{)"},
                                                          {'}', R"(\})"},
                                                          {'\\', R"(\textbackslash{})"},
                                                          {'^', R"(\textasciicircum{})"},
                                                          {'~', R"(\textasciitilde{})"},
                                                          {'<', R"(\textless{})"},
                                                          {'>', R"(\textgreater{})"},
                                                          {'|', R"(\textbar{})"},
                                                          {'"', R"(\UseTextSymbol{T1}{\textquotedbl})"},
                                                          {'\'', R"(\textquotesingle{})"},
                                                          {'`', R"(\textasciigrave{})"},
                                                          {U'…', R"(\dots{})"},
                                                          {U'–', "--{}"},
                                                          {U'—', "---{}"},
                                                          {U'‘', "`{}"},
                                                          {U'’', "'{}"},
                                                          {U'“', "``{}"},
                                                          {U'”', "''{}"},
                                                          {U'\u00A0', "~"},
                                                          {U'€', R"(\texteuro{})"}};
    return commands;
}

const std::map<char32_t, const char*>& mathCommands() {
    static const std::map<char32_t, const char*> commands{{U'•', "bullet"},
                                                          {U'→', "rightarrow"},
                                                          {U'←', "leftarrow"},
                                                          {U'∠', "angle"},
                                                          {U'↑', "uparrow"},
                                                          {U'↓', "downarrow"},
                                                          {U'↗', "nearrow"},
                                                          {U'◂', "triangleleft"},
                                                          {U'▸', "triangleright"},
                                                          {U'↦', "mapsto"},
                                                          {U'↔', "leftrightarrow"},
                                                          {U'⇒', "Rightarrow"},
                                                          {U'⇐', "Leftarrow"},
                                                          {U'⟶', "longrightarrow"},
                                                          {U'×', "times"},
                                                          {U'·', "cdot"},
                                                          {U'∘', "circ"},
                                                          {U'∗', "ast"},
                                                          {U'⊢', "vdash"},
                                                          {U'⊣', "dashv"},
                                                          {U'⟨', "langle"},
                                                          {U'⟩', "rangle"},
                                                          {U'⊤', "top"},
                                                          {U'⊥', "bot"},
                                                          {U'⊔', "sqcup"},
                                                          {U'⊓', "sqcap"},
                                                          {U'⊑', "sqsubseteq"},
                                                          {U'∅', "emptyset"},
                                                          {U'∞', "infty"},
                                                          {U'∈', "in"},
                                                          {U'∉', "notin"},
                                                          {U'∪', "cup"},
                                                          {U'∩', "cap"},
                                                          {U'∖', "setminus"},
                                                          {U'‖', "parallel"},
                                                          {U'⊆', "subseteq"},
                                                          {U'≤', "leq"},
                                                          {U'≥', "geq"},
                                                          {U'≠', "neq"},
                                                          {U'≈', "approx"},
                                                          {U'∧', "wedge"},
                                                          {U'∨', "vee"},
                                                          {U'¬', "neg"},
                                                          {U'∀', "forall"},
                                                          {U'∃', "exists"},
                                                          {U'′', R"(mathord{}^\prime)"},
                                                          {U'−', "mathord-"},
                                                          {U'⟦', R"(lbrack\!\lbrack)"},
                                                          {U'⟧', R"(rbrack\!\rbrack)"},
                                                          {U'✓', "surd"},
                                                          {U'✗', "times"},
                                                          {U'α', "alpha"},
                                                          {U'β', "beta"},
                                                          {U'γ', "gamma"},
                                                          {U'δ', "delta"},
                                                          {U'ε', "varepsilon"},
                                                          {U'ϵ', "epsilon"},
                                                          {U'ζ', "zeta"},
                                                          {U'η', "eta"},
                                                          {U'θ', "theta"},
                                                          {U'κ', "kappa"},
                                                          {U'λ', "lambda"},
                                                          {U'μ', "mu"},
                                                          {U'ν', "nu"},
                                                          {U'ξ', "xi"},
                                                          {U'π', "pi"},
                                                          {U'ρ', "rho"},
                                                          {U'σ', "sigma"},
                                                          {U'τ', "tau"},
                                                          {U'φ', "varphi"},
                                                          {U'χ', "chi"},
                                                          {U'ψ', "psi"},
                                                          {U'ω', "omega"},
                                                          {U'Γ', "Gamma"},
                                                          {U'Δ', "Delta"},
                                                          {U'Θ', "Theta"},
                                                          {U'Λ', "Lambda"},
                                                          {U'Π', "Pi"},
                                                          {U'Σ', "Sigma"},
                                                          {U'Φ', "Phi"},
                                                          {U'Ω', "Omega"}};
    return commands;
}

/// The Latin letters that LaTeX knows in any font encoding, and those that it knows only in T1.
bool isPlainLatin(char32_t character) {
    constexpr std::u32string_view unknown = U"ĦħĸĿŀŉŦŧſ";
    return character >= 0xA1 && character <= 0x17F && !isOneOf(character, unknown);
}

/// Empty unless it is a raised or lowered digit.
std::string smallDigit(char32_t character) {
    const std::size_t place = std::u32string_view(U"⁰¹²³⁴⁵⁶⁷⁸⁹₀₁₂₃₄₅₆₇₈₉").find(character);
    return place == std::u32string_view::npos
               ? ""
               : (place < 10 ? "\\textsuperscript{" : "\\textsubscript{") + std::to_string(place % 10) + "}";
}

bool needsT1(char32_t character) {
    return isOneOf(character, U"«»ÐðÞþĄąĘęĮįŲųĐđŊŋ");
}

/// The names are fontspec's.
std::string nameOfScript(QChar::Script script) {
    static const std::map<QChar::Script, const char*> names{
        {QChar::Script_Latin, "Latin"},       {QChar::Script_Greek, "Greek"},
        {QChar::Script_Cyrillic, "Cyrillic"}, {QChar::Script_Armenian, "Armenian"},
        {QChar::Script_Hebrew, "Hebrew"},     {QChar::Script_Arabic, "Arabic"},
        {QChar::Script_Syriac, "Syriac"},     {QChar::Script_Devanagari, "Devanagari"},
        {QChar::Script_Bengali, "Bengali"},   {QChar::Script_Gurmukhi, "Gurmukhi"},
        {QChar::Script_Gujarati, "Gujarati"}, {QChar::Script_Oriya, "Oriya"},
        {QChar::Script_Tamil, "Tamil"},       {QChar::Script_Telugu, "Telugu"},
        {QChar::Script_Kannada, "Kannada"},   {QChar::Script_Malayalam, "Malayalam"},
        {QChar::Script_Sinhala, "Sinhala"},   {QChar::Script_Thai, "Thai"},
        {QChar::Script_Lao, "Lao"},           {QChar::Script_Tibetan, "Tibetan"},
        {QChar::Script_Myanmar, "Myanmar"},   {QChar::Script_Georgian, "Georgian"},
        {QChar::Script_Hangul, "Hangul"},     {QChar::Script_Ethiopic, "Ethiopic"},
        {QChar::Script_Khmer, "Khmer"},       {QChar::Script_Hiragana, "Hiragana"},
        {QChar::Script_Katakana, "Katakana"}, {QChar::Script_Han, "CJK"},
        {QChar::Script_Gothic, "Gothic"}};
    return valueOr(names, script, "");
}

/// Macro names can only have letters.
std::string macroFor(QChar::Script script) {
    const std::string name = nameOfScript(script);
    return name.empty() ? std::string("\\cwScript") + static_cast<char>('A' + script / 26) +
                              static_cast<char>('a' + script % 26)
                        : "\\cw" + name;
}

/// The family in which Qt would draw the letters; empty if no one font has them all.
QString familyFor(const QString& letters) {
    QFont font;
    font.setFamilies({"DejaVu Serif", Typesetter::defaultFamily()});
    QTextLayout layout(letters, font);
    layout.beginLayout();
    layout.createLine();
    layout.endLayout();
    std::set<QString> families;
    for (const QGlyphRun& run : layout.glyphRuns()) {
        const QRawFont candidate = run.rawFont();
        if (std::ranges::all_of(letters.toUcs4(),
                                [&](uint letter) { return candidate.supportsCharacter(letter); })) {
            families.insert(candidate.familyName());
        }
    }
    return families.empty() ? QString() : *families.begin();
}

/// The end of the letters of one script, with their marks, that begin at `first`.
std::size_t endOfRun(const std::u32string& text, std::size_t first) {
    std::size_t last = first + 1;
    while (last < text.size() && text[last] > 0x7F &&
           (QChar::script(text[last]) == QChar::Script_Inherited ||
            (QChar::script(text[last]) == QChar::script(text[first]) &&
             QChar::script(text[first]) != QChar::Script_Common))) {
        ++last;
    }
    return last;
}

} // namespace

std::string TexText::inScript(const QString& run, QChar::Script script) {
    Script& entry = scripts_[script];
    entry.name = nameOfScript(script);
    entry.rightToLeft = entry.rightToLeft || run.isRightToLeft();
    entry.letters += entry.letters.contains(run) ? "" : run;
    return macroFor(script) + "{" + run.toStdString() + "}";
}

std::string TexText::of(const std::string& text, bool isWord) {
    const std::u32string letters =
        Typesetter::printable(text).normalized(QString::NormalizationForm_C).toStdU32String();
    std::string tex;
    for (std::size_t at = 0; at < letters.size();) {
        const char32_t letter = letters[at];
        const std::size_t end = endOfRun(letters, at);
        const QChar::Script script = QChar::script(letter);
        const bool hasMark = at + 1 < end && QChar::script(letters[at + 1]) == QChar::Script_Inherited;
        // One Greek letter is a symbol; several, or one in a word of the input, are Greek.
        const bool isGreekText =
            script == QChar::Script_Greek && (end > at + 1 || (isWord && letters.size() > 1));
        const std::string self = QString::fromUcs4(&letter, 1).toStdString();
        if (const auto command = textCommands().find(letter); command != textCommands().end()) {
            tex += command->second;
        } else if (const std::string small = smallDigit(letter); !small.empty()) {
            tex += small;
        } else if (const auto sign = mathCommands().find(letter);
                   sign != mathCommands().end() && !isGreekText) {
            tex.append("$\\").append(sign->second).append("$");
        } else if ((letter < 0x80 || isPlainLatin(letter)) && !(hasMark && QChar::isLetter(letter))) {
            // TeX would join -- and ,, into other signs, and drop a second space.
            const bool repeats =
                at > 0 && letters[at - 1] == letter && (letter == '-' || letter == ',' || letter == ' ');
            tex += repeats ? "{}" : "";
            tex += needsT1(letter) ? "\\UseTextSymbol{T1}{" + self + "}" : self;
        } else {
            tex += inScript(QString::fromUcs4(&letters[at], static_cast<qsizetype>(end - at)), script);
            at = end - 1;
        }
        ++at;
    }
    return tex;
}

std::string TexText::of(const Phrase& phrase) {
    constexpr std::array openings{"", "\\textit{", "\\textsubscript{", "{\\cwNote{}"};
    std::string tex;
    for (const Piece& piece : phrase.pieces()) {
        tex += openings.at(static_cast<std::size_t>(piece.face)) + of(piece.text, piece.face == Face::word);
        tex += piece.face == Face::plain ? "" : "}";
    }
    return tex;
}

std::string TexText::scriptNames() const {
    const auto names = vectorOf(scripts_ | std::views::values, [](const Script& entry) -> Phrase {
        return entry.name.empty()
                   ? "signs such as " +
                         QString::fromUcs4(entry.letters.toStdU32String().data(), 1).toStdString()
                   : entry.name;
    });
    return listOf(names, names.size()).text();
}

std::string TexText::fontDefinitions() const {
    std::string tex = "\\ifdefined\\directlua\n"
                      "  \\defaultfontfeatures{Renderer=HarfBuzz}\\def\\cwRightToLeft{\\textdir TRT}\n"
                      "\\else\n"
                      "  \\XeTeXgenerateactualtext=1 \\def\\cwRightToLeft{}\n"
                      "\\fi\n";
    for (const auto& [script, entry] : scripts_) {
        const std::string macro = macroFor(script);
        const QString family = familyFor(entry.letters);
        tex += "\\newfontfamily" + macro + "Font{" +
               (family.isEmpty() ? Typesetter::defaultFamily() : family).toStdString() + "}";
        tex += entry.name.empty() || script == QChar::Script_Latin ? "\n" : "[Script=" + entry.name + "]\n";
        tex.append("\\newcommand")
            .append(macro)
            .append("[1]{{")
            .append(script > QChar::Script_Cyrillic ? "\\upshape" : "")
            .append(entry.rightToLeft ? "\\cwRightToLeft" : "")
            .append(macro)
            .append("Font #1}}\n");
    }
    return tex;
}

std::vector<std::string> TexText::scriptsWithoutFont() const {
    std::vector<std::string> names;
    for (const auto& [script, entry] : scripts_) {
        if (familyFor(entry.letters).isEmpty()) {
            names.push_back(entry.name.empty() ? entry.letters.toStdString() : entry.name);
        }
    }
    return names;
}

} // namespace chartwright
