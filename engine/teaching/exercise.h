// Exercises on any grammar and input. The questions and their answers are read off a recorded run.
#pragma once

#include "engine/deduction/results/question.h"
#include "engine/teaching/setting.h"

#include <set>

namespace chartwright {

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

// The exercises that suit any algorithm. The others belong to their Algorithm.
Exercise nextItemExercise(std::shared_ptr<const Recording> recording, const Budget& budget);
Exercise scoreExercise(std::shared_ptr<const Recording> recording, const Budget& budget);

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
