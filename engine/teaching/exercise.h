// Exercises on any grammar and input. The questions and their answers are read off a recorded run.
#pragma once

#include "engine/deduction/results/recording.h"
#include "engine/teaching/setting.h"

#include <set>

namespace chartwright {

struct Answer {
    Phrase text;
    /// The ways to write it, each as spellingOf gives it.
    std::vector<std::string> spellings;
    /// How it comes about.
    Phrase reason;
};

struct Listing {
    std::string title;
    std::vector<Phrase> entries;

    /// "title: a;  b"
    Phrase inOneLine() const;
};

/// It keeps its recording alive.
struct Question {
    enum class Wants {
        one,   ///< any of the answers
        all,   ///< every answer, in any order; "none" if there are none
        words, ///< the same, where spaces and commas separate answers too
    };

    Phrase prompt;
    /// What it takes to answer without the views.
    std::vector<Listing> given;
    /// How to write an answer.
    std::string example;
    Wants wants = Wants::all;
    std::vector<Answer> answers;
    /// Right and wrong answers to choose from, if there are few.
    std::vector<Phrase> choices;
    /// Each gives away more than the one before.
    std::vector<Phrase> hints;
    /// The moments that show what is given, and the answer.
    StepNo askedAt = 0;
    StepNo solvedAt = 0;
    /// The cell of the CKY table that it is about, if any.
    std::optional<Span> cell;

    /// If it is given, it decides which entries are the first answer, in place of its spellings.
    std::function<bool(const std::string& entry)> accepts;
    /// What is wrong with an entry that is no answer.
    std::function<Phrase(const std::string& entry, const Budget&)> objection;
};

/// Questions are made when they are asked for, since a large run has very many.
struct Exercise {
    std::size_t count = 0;
    std::function<Question(std::size_t index, const Budget&)> question;
};

struct ExerciseKind {
    std::string name;
    std::string title;
    std::string instruction;
    /// For a context-free grammar: the algorithm that suits it, and the view to work in.
    Setting setting;
    std::string view;
    /// True if it needs that algorithm, and so a context-free grammar.
    bool needsSetting;
    /// Throws Error if the run is of no use for it.
    std::function<Exercise(std::shared_ptr<const Recording>, const Budget&)> make;

    bool takes(const Grammar& grammar) const;
    /// What to run for it in place of `current`, which may have no name.
    Setting settingFor(const Grammar& grammar, const Setting& current) const;
};

std::span<const ExerciseKind> exerciseKinds();
/// Throws Error, listing the known names.
const ExerciseKind& exerciseKindNamed(const std::string& name);

OptionSpec exerciseOption();

// In chart_exercises.cpp, lr_exercise.cpp and score_exercise.cpp.
Exercise nextItemExercise(std::shared_ptr<const Recording> recording, const Budget& budget);
Exercise cellExercise(std::shared_ptr<const Recording> recording, const Budget& budget);
Exercise earleySetExercise(std::shared_ptr<const Recording> recording, const Budget& budget);
Exercise lrExercise(std::shared_ptr<const Recording> recording, const Budget& budget);
Exercise scoreExercise(std::shared_ptr<const Recording> recording, const Budget& budget);

/// Without spaces and quotes, and with one sign for all arrows and one for all dots.
std::string spellingOf(std::string_view text);

/// One student's work on one question.
struct Attempt {
    struct Remark {
        bool isRight;
        Phrase text;
    };

    /// The indices of the answers that have been given.
    std::set<std::size_t> found;
    bool isSolved = false;
    /// About the last entries.
    std::vector<Remark> remarks;

    /// Takes answers with semicolons between them. What was right before stays right.
    void enter(const Question& question, const std::string& text, const Budget& budget = {});
};

} // namespace chartwright
