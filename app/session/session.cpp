#include "app/session/session.h"

#include "app/session/samples.h"
#include "engine/core/text/unicode.h"
#include "engine/deduction/results/item_names.h"
#include "engine/formats/text/text_file.h"
#include "engine/formats/trees/treebank.h"
#include "widgets/figures/teaching/rival.h"

namespace chartwright {
namespace {

constexpr const char* openFigureKey = "open figure";

/// A step well into the run that combines two items, by preference into a wide constituent.
StepNo tellingStep(const Recording& recording) {
    const StepNo last = std::min(recording.firstParseAt(), recording.end());
    StepNo best = last * 2 / 3;
    for (StepNo step = best; step < std::min(last - last / 12, last * 2 / 3 + 400); ++step) {
        const ItemId item = step == 0 ? none<ItemId> : recording.trace().step(step).item;
        if (item != none<ItemId> && recording.run().kindOf(item) == ItemKind::constituent &&
            recording.forest().isUseful(item) && recording.trace().finishedAt(item) != step &&
            recording.narrate(step).premises.size() >= 2) {
            best = step;
        }
    }
    return best;
}

/// Fills in what the opening leaves to its workspace.
void completeFrom(const Workspace& workspace, Opening& opening) {
    opening.input = opening.input ? opening.input : workspace.input;
    if (opening.input && opening.input->lattice && opening.lattices.empty()) {
        opening.lattices = {*opening.input};
    }
    opening.algorithm = opening.algorithm.empty() ? workspace.algorithm : opening.algorithm;
    const Options given = std::exchange(opening.options, workspace.options);
    opening.options.update(given);
    opening.step = opening.step.value_or(workspace.step);
    opening.selection = opening.selection.empty() ? workspace.selection : opening.selection;
}

/// With spaces between the characters of a sentence, if the options make each of them a word.
Input asWords(const Input& input, const Options& options) {
    return options[charactersOption] && !input.lattice ? Input{spacedOut(input.text)} : input;
}

/// The first that only some algorithms have, so that it tells which to take.
std::string decisiveView(const std::vector<std::string>& names) {
    const auto found = std::ranges::find_if(names, [](const std::string& name) {
        return std::ranges::count(views(), name, &View::name) > 0 && !hasRival(viewNamed(name));
    });
    return found == names.end() ? "" : *found;
}

std::vector<SourceRange> sourcesOf(const Recording& recording, const std::vector<RuleId>& rules) {
    std::vector<SourceRange> ranges;
    std::ranges::transform(rules, std::back_inserter(ranges),
                           [&](RuleId rule) { return recording.run().grammar().sourceOf(rule); });
    return ranges;
}

} // namespace

std::vector<std::string> viewsOf(const Recording& recording, const std::vector<std::string>& asked) {
    std::vector<std::string> names = viewsOf(algorithmOf(recording));
    std::erase_if(names, [&](const std::string& name) {
        const View& view = viewNamed(name);
        return view.suits && !view.suits(recording.run()) && std::ranges::count(asked, name) == 0;
    });
    return names;
}

Session::Session(const Limits& limits) : task_{.limits = limits} {
    connect(&runner_, &Runner::grammarRead, this, &Session::showReading);
    connect(&runner_, &Runner::recorded, this, &Session::showRecording);
    connect(&runner_, &Runner::checked, this,
            [this](std::vector<Diagnostic> problems, const QStringList& symbols) {
                if (task_.options[scoreOption] != Scoring::probability) {
                    std::erase_if(problems, [](const Diagnostic& each) { return each.aboutProbabilities; });
                }
                emit checked(problems, symbols);
            });
    connect(&runner_, &Runner::failed, this, [this](const QString& message) {
        cursor_.show(nullptr, 0);
        setVerdict(message, Verdict::bad);
        emit idleMessageChanged(message);
    });
    connect(&runner_, &Runner::progressed, this, [this](quint64 steps) {
        emit workingChanged(true);
        setVerdict(tr("parsing: %L1 steps").arg(steps));
    });
    connect(&runner_, &Runner::busyChanged, this, [this] { emit workingChanged(false); });
    connect(&narrower_, &Worker::failed, this,
            [this](const QString& message) { showNarrowed(wholeRun_, message.toStdString()); });
}

void Session::open(const std::string& name, std::string text, Opening opening) {
    if (opening.workspace) {
        completeFrom(*opening.workspace, opening);
    }
    const GrammarNotes notes = readNotes(text, name);
    text_ = std::make_shared<const std::string>(std::move(text));
    task_.fileName = name;
    task_.algorithm = opening.algorithm.empty() ? notes.algorithm : opening.algorithm;
    task_.view = decisiveView(opening.views);
    task_.options = notes.options;
    task_.options.update(opening.options);
    askedViews_ = opening.views;
    history_ = opening.workspace ? opening.workspace->history : std::vector<std::string>();
    count_.clear();

    // An open lattice stays, unless the grammar or workspace brings inputs of its own.
    std::optional<Input> input = task_.input;
    setInput(std::nullopt); // even the same input begins afresh
    if (!notes.inputs.empty() || opening.workspace || !input || !input->lattice) {
        lattices_ = sampleLattices(notes.lattice);
        input = notes.inputs.empty() ? std::nullopt : std::optional(Input{notes.inputs.front()});
        input = lattices_.empty() ? input : lattices_.front();
    }
    if (!opening.lattices.empty()) {
        lattices_ = opening.lattices;
    }
    input = opening.input ? opening.input : input;
    setInput(input ? asWords(*input, task_.options) : input);
    constraints_ = opening.workspace ? opening.workspace->constraints : std::vector<Constraint>();
    opening.workspace
        ? figures_.load(opening.workspace->figures, valueOr(opening.workspace->layout, openFigureKey, ""))
        : figures_.load({}, {});
    emit opened(opening);
    emit inputsOffered();
    cursor_.show(nullptr, 0);

    isHeld_ = opening.isHeld;
    opening_ = std::move(opening);
    start({opening_->input || hasEnding(name, {givenTreesEnding}) ? Landing::end : Landing::middle});
}

// The words of a given tree are edited along with it.
void Session::startAfterEdit() {
    if (hasEnding(task_.fileName, {givenTreesEnding})) {
        const auto sentences = readNotes(*grammarText(), task_.fileName).inputs;
        const auto before = textOfRun_ ? readNotes(*textOfRun_, task_.fileName).inputs : sentences;
        const std::string now = task_.input.value_or(Input()).text;
        for (std::size_t tree = 0; sentences.size() == before.size() && tree < before.size(); ++tree) {
            figures_.replaceInput(before[tree], std::ranges::count(sentences, before[tree]) > 0
                                                    ? before[tree]
                                                    : sentences[tree]);
        }
        if (!sentences.empty() && std::ranges::count(sentences, now) == 0) {
            const auto place = static_cast<std::size_t>(std::ranges::find(before, now) - before.begin());
            setInput(Input{sentences[std::min(place, sentences.size() - 1)]});
            emit inputsOffered();
        }
    }
    start({});
}

void Session::finishOpening() {
    const Opening opening = std::exchange(opening_, std::nullopt).value_or(Opening());
    try {
        if (!opening.selection.empty()) {
            cursor_.select(findItem(cursor_.recording()->run(), opening.selection));
        }
    } catch (const Error& error) {
        setVerdict(QString::fromUtf8(error.what()), Verdict::bad);
    }
    emit ready(opening);
}

void Session::edit(std::function<std::string()> fetchText) {
    text_.reset();
    fetchText_ = std::move(fetchText);
    typing_.start();
    emit edited();
}

const std::shared_ptr<const std::string>& Session::grammarText() {
    if (!text_) {
        text_ = std::make_shared<const std::string>(fetchText_());
    }
    return text_;
}

void Session::setInput(const std::optional<Input>& input) {
    if (std::exchange(task_.input, input).value_or(Input()).text != input.value_or(Input()).text) {
        constraints_.clear();
        if (opening_) {
            opening_->step.reset();
            opening_->selection.clear();
        }
        emit inputChanged();
    }
}

void Session::submit(const std::optional<std::string>& text, const Options& changes) {
    constexpr std::size_t mostRemembered = 20;
    task_.options.update(changes);
    if (!text) {
        setInput(std::nullopt);
        cursor_.show(nullptr, 0);
        start({});
        return;
    }
    if (task_.input && !task_.input->lattice && std::ranges::count(history_, task_.input->text) == 0) {
        history_.insert(history_.begin(), task_.input->text);
        history_.resize(std::min(history_.size(), mostRemembered));
    }
    const auto named = std::ranges::find(lattices_, trimmed(*text), &Input::text);
    setInput(named == lattices_.end() ? asWords({*text}, task_.options) : *named);
    isHeld_ = false;
    start({});
}

void Session::openLattices(std::vector<Input> lattices) {
    lattices_ = std::move(lattices);
    setInput(lattices_.front());
    emit inputsOffered();
    start({});
}

void Session::change(const Setting& changes, Landing landing) {
    task_.algorithm = changes.name.empty() ? task_.algorithm : changes.name;
    task_.options.update(changes.options);
    start({landing});
}

void Session::setLimits(const Limits& limits) {
    task_.limits = limits;
    start({});
}

void Session::runStop(const Stop& stop, std::function<void()> whenEnded) {
    opening_.reset();
    askedViews_.clear();
    std::ranges::transform(stop.views, std::back_inserter(askedViews_), &Setting::name);
    emit viewsChanged();
    const Input input = stop.lattice ? *stop.lattice : Input{*stop.input};
    if (wholeRun_ && wholeRun_ == cursor_.recording() && task_.input->text == input.text &&
        Setting{task_.algorithm, task_.options} == *stop.algorithm) {
        whenEnded();
        return;
    }
    task_.algorithm = stop.algorithm->name;
    task_.options = stop.algorithm->options;
    lattices_ = stop.lattice ? std::vector{input} : std::vector<Input>();
    setInput(input);
    emit inputsOffered();
    isHeld_ = false;
    start({Landing::start, std::move(whenEnded)});
}

void Session::start(RunRequest request) {
    typing_.stop();
    narrower_.cancel();
    wholeRun_.reset();
    narrowing_ = {};
    emit resultChanged();
    if (isHeld_) {
        runner_.cancel();
        setVerdict(tr("not run yet"));
        emit idleMessageChanged(tr(
            "This grammar was being edited when the program ended. Press Enter in the sentence to run it."));
        return;
    }
    request_ = std::move(request);
    task_.grammarText = grammarText();
    runner_.start(task_);
}

void Session::cancel() {
    narrower_.cancel();
    if (runner_.isBusy()) {
        runner_.cancel();
        setVerdict(tr("cancelled"));
        emit idleMessageChanged(tr("The run was cancelled."));
        if (cursor_.recording() && cursor_.recording()->ending() == Recording::Ending::paused) {
            judgeRun();
        }
    }
}

void Session::showReading(const GrammarReading& reading, const Algorithm* algorithm) {
    reading_ = reading;
    const bool isAnother = algorithm != nullptr && std::exchange(algorithm_, algorithm) != algorithm;
    emit grammarRead();
    if (algorithm == nullptr) {
        setVerdict(tr("the grammar has errors"), Verdict::bad);
        emit idleMessageChanged(tr("The grammar has errors; they are listed under it."));
        return;
    }
    setVerdict(QString::fromStdString(counted(reading.grammar->ruleCount(), "rule")));
    // A view of the old algorithm's run may not suit the new one, nor the other way round.
    if (isAnother) {
        cursor_.show(nullptr, 0);
        emit viewsChanged();
    }
    emit idleMessageChanged(task_.input ? tr("Parsing…") : tr("Type a sentence above and press Enter."));
}

void Session::showRecording(const std::shared_ptr<const Recording>& recording, bool continues) {
    StepNo step = never;
    if (continues && cursor_.step() != landedAt_) {
        step = cursor_.step();
    } else if (opening_ && opening_->step) {
        step = *opening_->step;
    } else if (request_.landing != Landing::end) {
        step = request_.landing == Landing::middle ? tellingStep(*recording) : 1;
    }
    textOfRun_ = task_.grammarText;
    cursor_.show(recording, step, continues);
    landedAt_ = cursor_.step();
    emit viewsChanged();
    if (recording->ending() == Recording::Ending::complete) {
        const bool isSameInput = std::exchange(countedInput_, task_.input->text) == task_.input->text;
        formerCount_ = isSameInput ? count_ : "";
        count_ = recording->derivationCount();
        wholeRun_ = recording;
        narrowing_ = {recording};
        narrow();
    }
    judgeRun();
    emit recorded();
    if (recording->ending() == Recording::Ending::paused) {
        return;
    }
    // Either call may start another run, which replaces the request.
    if (opening_) {
        finishOpening();
    } else if (request_.whenEnded) {
        std::exchange(request_, {}).whenEnded();
    }
}

void Session::setConstraints(std::vector<Constraint> constraints) {
    constraints_ = std::move(constraints);
    narrower_.cancel();
    narrowing_.isCurrent = false;
    narrow();
}

void Session::constrain(const Constraint& constraint) {
    std::erase_if(constraints_, [&](const Constraint& other) { return other.item == constraint.item; });
    constraints_.push_back(constraint);
    setConstraints(constraints_);
}

void Session::narrow() {
    if (!wholeRun_ || narrowing_.isCurrent || isNarrowing()) {
        return;
    }
    if (constraints_.empty() || wholeRun_->forest().empty()) {
        showNarrowed(wholeRun_);
        return;
    }
    narrower_.submit(
        [this, whole = wholeRun_, constraints = constraints_, limits = task_.limits](const Worker::Job& job) {
            const Budget budget = job.budget(limits);
            const auto narrowed =
                std::make_shared<Recording>(*whole, allowedArcs(*whole, constraints, budget), budget);
            job.post([this, narrowed] { showNarrowed(narrowed); });
        });
    emit resultChanged();
}

void Session::showNarrowed(const std::shared_ptr<const Recording>& recording, const std::string& trouble) {
    if (std::exchange(narrowing_, {recording, trouble, true}).recording != recording) {
        cursor_.show(recording, cursor_.step(), true);
        judgeRun();
    }
    emit resultChanged();
}

void Session::judgeRun() {
    const Recording& recording = *cursor_.recording();
    std::string text = recording.verdict();
    Verdict::Mood mood = recording.forest().empty() ? Verdict::bad : Verdict::good;
    if (recording.ending() == Recording::Ending::limited) {
        text += "; " + recording.limitMessage();
        mood = Verdict::bad;
    } else if (recording.ending() == Recording::Ending::paused) {
        text = isRunning() ? "parsing…" : "cancelled; " + text;
        mood = Verdict::neutral;
    } else if (wholeRun_.get() != &recording) {
        text += " left";
    } else if (!formerCount_.empty() && formerCount_ != count_) {
        const std::string was = describeCount(formerCount_);
        text += ", was " + was.substr(0, was.rfind(' '));
    }
    setVerdict(QString::fromStdString(text), mood);
}

void Session::setVerdict(const QString& text, Verdict::Mood mood) {
    verdict_ = {text, mood};
    emit verdictChanged();
}

Setting Session::setting() const {
    return algorithm_ ? Setting{algorithm_->name, task_.options.restrictedTo(algorithm_->options)}
                      : Setting{task_.algorithm, task_.options};
}

std::vector<std::string> Session::views() const {
    return cursor_.recording() ? viewsOf(*cursor_.recording(), askedViews_) : viewsOf(*algorithm_);
}

std::vector<SourceRange> Session::rulesInUse() const {
    const auto& recording = cursor_.recording();
    if (cursor_.selected() != none<ItemId>) {
        return rulesOf(*recording, cursor_.selected());
    }
    return cursor_.isOnStep() && textOfRun_ == text_
               ? sourcesOf(*recording, recording->narrate(cursor_.step()).rules)
               : std::vector<SourceRange>();
}

std::vector<SourceRange> Session::rulesOf(const Recording& recording, ItemId item) const {
    const Trace& trace = recording.trace();
    const auto score = trace.scoreAt(item, std::max(cursor_.step(), trace.discoveredAt(item)));
    return score && score->arc != none<ArcId> && textOfRun_ == text_
               ? sourcesOf(recording, recording.run().rulesOf(score->arc))
               : std::vector<SourceRange>();
}

Workspace Session::workspace() {
    Workspace workspace{.grammarName = task_.fileName,
                        .grammarText = *grammarText(),
                        .input = task_.input,
                        .history = history_,
                        .algorithm = setting().name,
                        .options = setting().options,
                        .step = cursor_.step() == cursor_.end() ? never : cursor_.step(),
                        .selection = cursor_.selectedName(),
                        .constraints = constraints_,
                        .figures = figures_.figures()};
    if (figures_.named() != nullptr) {
        workspace.layout[openFigureKey] = figures_.named()->name;
    }
    if (task_.options.has(charactersOption)) {
        workspace.options.set(charactersOption, task_.options[charactersOption]);
    }
    return workspace;
}

} // namespace chartwright
