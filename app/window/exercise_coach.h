// Asks the questions of an exercise about the cursor's run, and has the engine check the answers.
#pragma once

#include "engine/teaching/exercise.h"
#include "widgets/panels/coach_panel.h"
#include "widgets/panels/cursor.h"
#include "widgets/panels/worker.h"

class QLineEdit;

namespace chartwright {

class ExerciseCoach : public CoachPanel {
    Q_OBJECT

public:
    explicit ExerciseCoach(Cursor* cursor, QWidget* parent = nullptr);

    /// Begins at the first question whose answer comes at the moment `from` or later. A new run begins it
    /// again.
    void begin(const ExerciseKind& kind, StepNo from = 0);
    void end();
    /// Null while there is no exercise.
    const ExerciseKind* kind() const { return kind_; }
    bool isBusy() const { return worker_.isBusy(); }
    bool isSolved() const { return attempt_.isSolved; }

private:
    void adoptRun(StepNo from);
    void ask(std::size_t index);
    void showQuestion(std::size_t index, std::shared_ptr<const Question> question);
    void check(const std::string& text);
    void refresh();
    std::vector<Entry> feedback() const;

    Cursor* cursor_;
    QLineEdit* answer_;
    QPushButton* hint_;
    QPushButton* solution_;
    QPushButton* previous_;
    QPushButton* next_;

    const ExerciseKind* kind_ = nullptr;
    std::shared_ptr<const Exercise> exercise_;
    std::set<std::size_t> solved_;
    std::size_t index_ = 0;
    std::shared_ptr<const Question> question_;
    Attempt attempt_;
    std::size_t hints_ = 0;
    bool isGivenUp_ = false;
    Worker worker_;
};

} // namespace chartwright
