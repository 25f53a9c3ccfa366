#include "app/window/teaching/exercise_panel.h"

#include <QLineEdit>
#include <QPushButton>

namespace chartwright {

ExercisePanel::ExercisePanel(Cursor* cursor)
    : ProsePanel(tr("Exercise")), cursor_(cursor), answer_(new QLineEdit) {
    answer_->setObjectName("answer");
    answer_->setAccessibleName(tr("Your answer"));
    setFocusProxy(answer_);
    addField(answer_);
    const auto submit = [this] {
        if (answer_->text().trimmed().isEmpty() && (attempt_.isSolved || isGivenUp_)) {
            next_->click();
        } else if (!answer_->text().trimmed().isEmpty()) {
            check(answer_->text().toStdString());
        }
    };
    addButton(tr("Check"), submit);
    hint_ = addButton(tr("Hint"), [this] {
        ++hints_;
        refresh();
    });
    solution_ = addButton(tr("Solution"), [this] {
        isGivenUp_ = true;
        cursor_->moveTo(question_->solvedAt);
        refresh();
    });
    endRow();
    previous_ = addButton(tr("Previous question"), [this] { ask(index_ - 1); });
    next_ = addButton(tr("Next question"), [this] { ask(index_ + 1); });

    connect(answer_, &QLineEdit::returnPressed, this, submit);
    connect(cursor_, &Cursor::recordingChanged, this, [this] { adoptRun(0); });
    connect(&worker_, &Worker::failed, this, [this](const QString& message) {
        prose()->showTrouble(message.left(1).toUpper() + message.mid(1) + ".");
    });
}

void ExercisePanel::begin(const ExerciseKind& kind, StepNo from) {
    kind_ = &kind;
    setTitle(QString::fromStdString(kind.title));
    adoptRun(from);
}

void ExercisePanel::end() {
    kind_ = nullptr;
    adoptRun(0);
}

void ExercisePanel::adoptRun(StepNo from) {
    worker_.cancel();
    exercise_.reset();
    question_.reset();
    solved_.clear();
    attempt_ = {};
    const auto recording = cursor_->recording();
    if (kind_ != nullptr) {
        refresh();
    }
    if (kind_ == nullptr || !recording || recording->ending() == Recording::Ending::paused) {
        return;
    }
    worker_.submit([this, recording, from, kind = kind_](const Worker::Job& job) {
        if (recording->ending() == Recording::Ending::limited) {
            throw Error("the answers are not known, because the run " + recording->limitMessage());
        }
        const Budget budget = job.budget();
        const auto exercise = std::make_shared<Exercise>(kind->make(recording, budget));
        if (exercise->count == 0) {
            throw Error("this input gives no question of that kind; try another");
        }
        std::size_t index = 0;
        auto question = std::make_shared<Question>(exercise->question(index, budget));
        while (question->solvedAt < from && index + 1 < exercise->count) {
            budget.check();
            *question = exercise->question(++index, budget);
        }
        job.post([this, exercise, index, question] {
            exercise_ = exercise;
            showQuestion(index, question);
        });
    });
}

void ExercisePanel::ask(std::size_t index) {
    worker_.replace([this, index, exercise = exercise_](const Worker::Job& job) {
        const auto question = std::make_shared<Question>(exercise->question(index, job.budget()));
        job.post([this, index, question] { showQuestion(index, question); });
    });
}

void ExercisePanel::showQuestion(std::size_t index, std::shared_ptr<const Question> question) {
    index_ = index;
    question_ = std::move(question);
    attempt_ = {};
    hints_ = 0;
    isGivenUp_ = false;
    answer_->clear();
    answer_->setPlaceholderText(QString::fromStdString(question_->example));
    cursor_->select(none<ItemId>);
    cursor_->moveTo(question_->askedAt);
    refresh();
}

void ExercisePanel::check(const std::string& text) {
    if (!question_) {
        return;
    }
    worker_.replace([this, text, question = question_, before = attempt_](const Worker::Job& job) {
        Attempt attempt = before;
        attempt.enter(*question, text, job.budget());
        job.post([this, attempt] {
            attempt_ = attempt;
            if (attempt_.isSolved && !isGivenUp_) {
                solved_.insert(index_);
                cursor_->moveTo(question_->solvedAt);
            }
            std::ranges::all_of(attempt_.remarks, &Attempt::Remark::isRight) ? answer_->clear()
                                                                             : answer_->selectAll();
            refresh();
        });
    });
}

std::vector<Prose::Entry> ExercisePanel::feedback() const {
    constexpr std::size_t mostShown = 40;
    const Question& question = *question_;
    const bool wantsOne = question.wants == Question::Wants::one;
    std::vector<Entry> entries;
    for (const Phrase& hint :
         question.hints | std::views::take(attempt_.isSolved || isGivenUp_ ? 0 : hints_)) {
        entries.push_back({Entry::caution, "Hint: " + hint});
    }
    for (const std::size_t index : attempt_.found) {
        entries.push_back(
            {Entry::success, "✓ " + question.answers[index].text + ": " + question.answers[index].reason});
    }
    for (const Attempt::Remark& remark : attempt_.remarks) {
        if (!remark.isRight) {
            entries.push_back({Entry::trouble, "✗ " + remark.text});
        }
    }
    for (std::size_t index = 0; isGivenUp_ && index < std::min(question.answers.size(), mostShown); ++index) {
        if (const Answer& answer = question.answers[index]; !attempt_.found.contains(index)) {
            entries.push_back(
                {Entry::text, (wantsOne && index > 0 ? "or " : "") + answer.text + ": " + answer.reason});
        }
    }
    if (isGivenUp_ && question.answers.empty()) {
        entries.push_back({Entry::text, "There is nothing."});
    } else if (attempt_.isSolved) {
        entries.push_back(
            {Entry::heading, Phrase(question.answers.empty() ? "Right: there is nothing. " : "Right. ") +
                                 (next_->isEnabled() ? "Enter goes on." : "That was the last question.")});
    } else if (!attempt_.found.empty() && !wantsOne && !isGivenUp_) {
        entries.push_back({Entry::heading, attempt_.found.size() < question.answers.size()
                                               ? "There is more."
                                               : "Nothing is missing. Enter it without what is wrong."});
    }
    return entries;
}

void ExercisePanel::refresh() {
    const bool isOpen = question_ && !attempt_.isSolved && !isGivenUp_;
    hint_->setEnabled(isOpen && hints_ < question_->hints.size());
    solution_->setEnabled(isOpen);
    previous_->setEnabled(question_ && index_ > 0);
    next_->setEnabled(question_ && index_ + 1 < exercise_->count);
    if (!question_) {
        prose()->setEntries({{Entry::text, kind_->instruction},
                             {Entry::aside, "The questions begin once a sentence has been parsed."}});
        return;
    }
    std::vector<Entry> entries{{Entry::aside, "Question " + groupDigits(index_ + 1) + " of " +
                                                  groupDigits(exercise_->count) + " · " +
                                                  std::to_string(solved_.size()) + " solved"},
                               {Entry::heading, question_->prompt}};
    // A question without choices has what it is given in the views.
    if (!question_->choices.empty()) {
        for (const Listing& given : question_->given) {
            entries.push_back({Entry::text, given.title + ":"});
            for (const Phrase& entry : given.entries) {
                entries.push_back({Entry::detail, entry});
            }
        }
    }
    if (isOpen && !question_->choices.empty()) {
        entries.push_back({Entry::text, "Click each action:"});
        for (const Phrase& choice : question_->choices) {
            entries.push_back({Entry::item, {}, {{QString::fromStdString(choice.bareText()), [this, choice] {
                                                      check(choice.text());
                                                  }}}});
        }
    }
    const std::vector<Entry> more = feedback();
    entries.insert(entries.end(), more.begin(), more.end());
    prose()->setEntries(std::move(entries));
    if (!more.empty()) {
        prose()->moveCursor(QTextCursor::End);
    }
}

} // namespace chartwright
