// What the parts of one LaTeX figure share: styles, colours and packages, each declared once at the top.
#pragma once

#include "widgets/export/sheet.h"
#include "widgets/export/tex/tex_text.h"

#include <set>

namespace chartwright {

class TexContext {
public:
    explicit TexContext(const Sheet& sheet) : sheet_(&sheet) {}

    const Sheet& sheet() const { return *sheet_; }
    TexText& text() { return text_; }

    /// The lines, with \\ between them.
    std::string labelOf(const Node& node);
    /// The name of a TikZ style, such as "waiting box".
    std::string styleOf(const Node& node);
    std::string styleOf(const Link& link);
    std::string colourOf(const QColor& colour);
    void require(const std::string& package) { packages_.insert(package); }

    const std::set<std::string>& packages() const { return packages_; }
    /// The colours, macros and styles that were used.
    std::string definitions();

    /// True if the figure sets the size of its lettering, and false if it takes that of the document.
    bool hasOwnSize() const {
        return sheet_->options.has(widthOption) || sheet_->options.has(fontSizeOption) ||
               sheet_->options.has(heightOption);
    }
    /// A length of the diagram, with its unit.
    std::string length(double units) const;
    /// A coordinate of the diagram, in units of the font's size.
    static std::string em(double units) { return decimal(units / Typesetter::size); }

private:
    std::string define(const Look& look, const std::string& kind, const std::string& settings);
    std::string strokeOf(const Ink& ink);

    const Sheet* sheet_;
    TexText text_;
    std::map<std::string, std::string> styles_;
    std::map<std::string, QColor> colours_;
    std::set<std::string> packages_{"tikz"};
    bool hasNotes_ = false;
};

// The bodies, in tex_picture.cpp, tex_tree.cpp and tex_table.cpp.
std::string texPicture(TexContext& context);
std::string texTree(TexContext& context);
std::string texTable(TexContext& context);
/// TeX lays out a tree and a table itself. These are bounds on how wide it makes them, in the diagram's
/// units.
double widthOfTexTree(const Diagram& tree);
double widthOfTexTable(const Diagram& table);

} // namespace chartwright
