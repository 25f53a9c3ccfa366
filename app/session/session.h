// A grammar, an input and an algorithm, and the run that they give. It has no widget.
#pragma once

#include "app/session/export/figure_book.h"
#include "app/session/opening.h"
#include "app/session/runner.h"
#include "engine/teaching/lesson.h"
#include "widgets/model/cursor.h"
#include "widgets/model/debouncer.h"

namespace chartwright {

/// Where the cursor goes in a new run.
enum class Landing { start, middle, end };

/// What has come of the run, in a few words.
struct Verdict {
    enum Mood { neutral, good, bad };
    QString text;
    Mood mood = neutral;
};

/// Each change starts a run in the background, in place of the one before, and the cursor then shows it.
class Session : public QObject {
    Q_OBJECT

public:
    /// The run as the constraints leave it.
    struct Narrowing {
        std::shared_ptr<const Recording> recording;
        /// If the constraints cannot be applied, the reason. The recording is then the whole run.
        std::string trouble;
        /// False while the recording is still that of earlier constraints.
        bool isCurrent = false;
    };

    explicit Session(const Limits& limits = Recording::limits);

    /// Starts afresh, with the input and the algorithm that the opening or the grammar's notes name. It
    /// overrides an edit that has not been run yet.
    void open(const std::string& name, std::string text, Opening opening = {});
    void rename(const std::string& name) { task_.fileName = name; }
    /// The text is fetched only when it is needed, and is run once the edits pause.
    void edit(std::function<std::string()> fetchText);
    /// Parses the lattice of this name, or else the text as a sentence. Without a text there is no input.
    void submit(const std::optional<std::string>& text, const Options& changes = {});
    /// Parses the first of them.
    void openLattices(std::vector<Input> lattices);
    /// Takes the algorithm, if one is named, and those options that are given.
    void change(const Setting& changes, Landing landing);
    /// Takes the stop's input and algorithm, and calls `whenEnded` once their run is there, which may be at
    /// once. It is never called if the run fails, is cancelled or gives way to another.
    void runStop(const Stop& stop, std::function<void()> whenEnded);
    /// Runs again.
    void setLimits(const Limits& limits);
    void cancel();

    /// They hold until the input changes.
    const std::vector<Constraint>& constraints() const { return constraints_; }
    void setConstraints(std::vector<Constraint> constraints);
    /// In place of any other constraint on the same item.
    void constrain(const Constraint& constraint);
    /// Brings narrowing() up to date, unless that is done or under way.
    void narrow();
    const Narrowing& narrowing() const { return narrowing_; }

    /// The same object until the text changes.
    const std::shared_ptr<const std::string>& grammarText();
    /// Its grammar is null while the text has errors.
    const GrammarReading& reading() const { return reading_; }
    const Task& task() const { return task_; }
    /// That of the last grammar without errors, or null.
    const Algorithm* algorithm() const { return algorithm_; }
    /// The algorithm in use, with those of the task's options that it has.
    Setting setting() const;
    /// The names of the views to offer. There must be an algorithm.
    std::vector<std::string> views() const;
    const std::vector<Input>& lattices() const { return lattices_; }
    /// The sentences typed before, the last first.
    const std::vector<std::string>& history() const { return history_; }
    Cursor& cursor() { return cursor_; }
    FigureBook& figures() { return figures_; }
    /// The present run, if it is complete, before any narrowing.
    const std::shared_ptr<const Recording>& wholeRun() const { return wholeRun_; }
    const Verdict& verdict() const { return verdict_; }
    /// Where the rules of the selected item are written, or else those of the step. Nothing after an edit.
    std::vector<SourceRange> rulesInUse() const;
    /// The same for any item, of this run or of another with the same grammar.
    std::vector<SourceRange> rulesOf(const Recording& recording, ItemId item) const;
    /// All but the suite, the breakpoints and the layout, which the panels hold.
    Workspace workspace();

    bool isRunning() const { return runner_.isBusy(); }
    bool isNarrowing() const { return narrower_.isBusy(); }
    /// True while an edit waits to be run.
    bool isDue() const { return typing_.isActive(); }
    /// True while any work is under way or due.
    bool isBusy() const { return isRunning() || isNarrowing() || runner_.isChecking() || typing_.isActive(); }

signals:
    /// Another grammar has come. Its run has not begun.
    void opened(const chartwright::Opening& opening);
    /// The first run to end since it was opened has the step, selection and constraints asked for.
    void ready(const chartwright::Opening& opening);
    void edited();
    /// The input, and those to choose from, are others that the user has not typed.
    void inputsOffered();
    /// The input has another text, whoever chose it.
    void inputChanged();
    void grammarRead();
    /// See Runner::checked.
    void checked(const std::vector<chartwright::Diagnostic>& problems, const QStringList& symbols);
    void viewsChanged();
    /// The cursor shows a new run, or more of it.
    void recorded();
    /// The whole run, the constraints or the narrowing.
    void resultChanged();
    void verdictChanged();
    /// What to say in place of a run, while there is none.
    void idleMessageChanged(const QString& message);
    /// True once a run has taken long enough to show that it is going on, and false when it is over.
    void workingChanged(bool isWorking);

private:
    /// What is wanted of a run. Each run comes with its own, so none outlives the run that it was made for.
    struct RunRequest {
        Landing landing = Landing::end;
        std::function<void()> whenEnded;
    };

    void setInput(const std::optional<Input>& input);
    void start(RunRequest request);
    void startAfterEdit();
    void finishOpening();
    void showReading(const GrammarReading& reading, const Algorithm* algorithm);
    void showRecording(const std::shared_ptr<const Recording>& recording, bool continues);
    void showNarrowed(const std::shared_ptr<const Recording>& recording, const std::string& trouble = {});
    void judgeRun();
    void setVerdict(const QString& text, Verdict::Mood mood = Verdict::neutral);

    Task task_;
    /// Null after an edit, until it is fetched.
    std::shared_ptr<const std::string> text_ = std::make_shared<const std::string>();
    std::function<std::string()> fetchText_;
    std::vector<Input> lattices_;
    std::vector<std::string> history_;
    std::vector<Constraint> constraints_;
    /// Views that are offered even where they do not suit the run.
    std::vector<std::string> askedViews_;

    RunRequest request_;
    /// What is still asked for. It waits for a run that ends, though others may replace the first.
    std::optional<Opening> opening_;
    /// A recovered grammar is not run until the user submits an input.
    bool isHeld_ = false;

    GrammarReading reading_;
    const Algorithm* algorithm_ = nullptr;
    Cursor cursor_;
    FigureBook figures_;
    /// The text that the cursor's run was made from, and the step at which it was first shown.
    std::shared_ptr<const std::string> textOfRun_;
    StepNo landedAt_ = 0;
    std::shared_ptr<const Recording> wholeRun_;
    Narrowing narrowing_;
    /// The number of parses of this input in the last complete run, and in the one before it.
    std::string countedInput_;
    std::string count_;
    std::string formerCount_;
    Verdict verdict_;

    Debouncer typing_{300, [this] { startAfterEdit(); }};
    Worker narrower_;
    Runner runner_;
};

/// Those of the algorithm's views that have something to show of this run, or were `asked` for.
std::vector<std::string> viewsOf(const Recording& recording, const std::vector<std::string>& asked = {});

} // namespace chartwright
