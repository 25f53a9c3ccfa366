// Asks the questions of an exercise about the cursor's run, and has the engine check the answers.
#pragma once

#include "app/window/teaching/activity.h"
#include "engine/teaching/exercise.h"
#include "widgets/model/cursor.h"
#include "widgets/model/worker.h"
#include "widgets/panels/prose_panel.h"

class QLineEdit;

namespace chartwright {

class ExercisePanel : public ProsePanel, public Activity {
    Q_OBJECT

public:
    explicit ExercisePanel(Cursor* cursor);

    /// Begins at the first question whose answer comes at step `from` or later. A new run begins it
    /// again.
    void begin(const ExerciseKind& kind, StepNo from = 0);
    void end() override;
    Needs needs() const override { return {.grammar = true}; }
    bool isActive() const override { return kind_ != nullptr; }
    /// True during an exercise that works with one algorithm only.
    bool needsItsAlgorithm() const { return kind_ != nullptr && kind_->needsSetting; }
    bool isBusy() const override { return worker_.isBusy(); }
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
