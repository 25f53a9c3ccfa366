// Questions on paper, with room for the answers or with the answers.
#pragma once

#include "engine/teaching/exercise.h"
#include "widgets/export/export.h"

namespace chartwright {

struct Worksheet {
    static constexpr std::size_t usualQuestions = 12;

    std::string title;
    std::string instruction;
    /// A line for each rule, or a remark if there are too many.
    std::vector<Phrase> grammar;
    Phrase input;
    std::vector<Question> questions;
    /// If the questions are the cells of a CKY table that fits on the page: the word of each column.
    std::vector<Phrase> tableWords;
    bool showsSolution = false;

    /// What goes in the question's blank: nothing, or a line for each answer.
    std::vector<Phrase> solutionOf(const Question& question) const;
    /// The lines to leave for it. Their number does not give the answer away.
    static std::size_t roomFor(const Question& question);
};

/// Up to `most` questions, spread over the exercise. `grammarText` is what the run's grammar was read from.
/// Throws Error if the run gives no question.
Worksheet makeWorksheet(const ExerciseKind& kind, const std::shared_ptr<const Recording>& recording,
                        std::string_view grammarText, std::size_t most, const Budget& budget = {});

/// Pages of A4. In worksheet_pdf.cpp and worksheet_tex.cpp.
std::string writePdf(const Worksheet& worksheet);
Exported writeLatex(const Worksheet& worksheet);

/// By the file's extension, .pdf or .tex. Throws Error.
Exported writeWorksheet(const Worksheet& worksheet, const std::string& fileName);

} // namespace chartwright
