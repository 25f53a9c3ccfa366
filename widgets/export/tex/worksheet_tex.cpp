// A worksheet as a LaTeX article that a lecturer can edit.
#include "widgets/export/tex/tex_text.h"
#include "widgets/export/worksheet.h"

namespace chartwright {
namespace {

std::string worksheetTable(const Worksheet& sheet, TexText& text) {
    const std::size_t size = sheet.tableWords.size();
    std::vector<std::vector<std::string>> cells(size,
                                                std::vector<std::string>(size, R"(\multicolumn{1}{c}{})"));
    for (const Question& question : sheet.questions) {
        const Span cell = *question.cell;
        const auto entries =
            vectorOf(sheet.solutionOf(question), [&](const Phrase& entry) { return text.of(entry); });
        cells[cell.start][cell.end - 1] = R"(\cell{)" + std::to_string(cell.start) + "," +
                                          std::to_string(cell.end) + "}{" + joined(entries, ", ") + "}";
        if (cell.start > 0) {
            cells[cell.start][cell.start - 1] = R"(\multicolumn{1}{c|}{})";
        }
    }
    const auto words = vectorOf(
        sheet.tableWords, [&](const Phrase& word) { return R"(\multicolumn{1}{c}{)" + text.of(word) + "}"; });
    const std::string count = std::to_string(size);
    std::string table =
        R"(\newcommand\cell[2]{\rule{0pt}{4mm}{\scriptsize #1}\newline\raggedright\arraybackslash #2\rule[-7mm]{0pt}{0pt}})"
        "\n\\begin{center}\n\\begin{tabular}{|*{" +
        count + "}{p{" + decimal(std::min(168.0 / static_cast<double>(size), 30.0) - 4.5) + "mm}|}}\n" +
        joined(words, " & ") + " \\\\ \\hline\n";
    for (std::size_t row = 0; row < size; ++row) {
        table += joined(cells[row], " & ") + R"( \\ \cline{)" + std::to_string(row + 1) + "-" + count + "}\n";
    }
    return table + "\\end{tabular}\n\\end{center}\n";
}

std::string worksheetQuestions(const Worksheet& sheet, TexText& text) {
    std::string list = "\\begin{enumerate}\n";
    for (const Question& question : sheet.questions) {
        list += "\\item{} " + text.of(question.prompt) + "\\nopagebreak\n";
        for (const Listing& given : question.given) {
            list += "\n{\\small " + text.of(given.inOneLine()) + "\\par}\\nopagebreak\n";
        }
        for (const Phrase& line : sheet.solutionOf(question)) {
            list += "\n\\answer{" + text.of(line) + "}\n";
        }
        for (std::size_t line = 0; line < Worksheet::roomFor(question) && !sheet.showsSolution; ++line) {
            list += "\\blank\n";
        }
    }
    return list + "\\end{enumerate}\n";
}

} // namespace

Exported writeLatex(const Worksheet& worksheet) {
    TexText text;
    std::string rules;
    std::size_t longest = 0;
    for (const Phrase& rule : worksheet.grammar) {
        rules += "\\mbox{}" + text.of(rule) + "\\par\n";
        longest = std::max(longest, rule.bareText().size());
    }
    if (longest < 48) {
        rules = "\\begin{multicols}{" + std::string(longest < 30 ? "3" : "2") + "}\n" + rules +
                "\\end{multicols}\n";
    }
    Phrase input;
    for (const Piece& piece : worksheet.input.pieces()) {
        input += Phrase(piece.text, piece.face == Face::note ? Face::index : piece.face);
    }
    std::string body = "\\section*{" + text.of(worksheet.title) + "\\hfill\\normalsize\\normalfont " +
                       (worksheet.showsSolution ? "Solution" : "Name: \\rule{55mm}{0.4pt}") + "}\n" +
                       text.of(worksheet.instruction) + "\n\\subsection*{Grammar}\n" + rules +
                       "\\subsection*{Input}\n" + text.of(input) + "\n\n\\bigskip\n";
    body +=
        worksheet.tableWords.empty() ? worksheetQuestions(worksheet, text) : worksheetTable(worksheet, text);

    Exported result;
    std::string fonts = "\\usepackage[T1]{fontenc}\n\\IfFileExists{lmodern.sty}{\\usepackage{lmodern}}{}\n";
    if (text.needsUnicodeEngine()) {
        result.warnings.push_back("compile with lualatex or xelatex: pdflatex cannot set " +
                                  text.scriptNames());
        result.bytes = "% !TeX program = lualatex\n";
        fonts = "\\usepackage{fontspec}\n" + text.fontDefinitions();
    }
    result.bytes += "\\documentclass[a4paper]{article}\n\\usepackage[margin=20mm]{geometry}\n" + fonts +
                    "\\usepackage{array,multicol,xcolor}\n"
                    "\\newcommand\\cwNote{\\footnotesize}\n"
                    "\\newcommand\\blank{\\par\\rule{0pt}{7mm}\\dotfill\\par}\n"
                    "\\newcommand\\answer[1]{\\textcolor{blue!60!black}{#1}}\n"
                    "\\setlength\\parindent{0pt}\\raggedright\n\\begin{document}\n" +
                    body + "\\end{document}\n";
    return result;
}

} // namespace chartwright
