#include "app/window/teaching/lesson_player.h"

#include "app/session/lesson_file.h"
#include "widgets/panels/controls.h"
#include "widgets/panels/views/canvas.h"

#include <QComboBox>
#include <QFileInfo>
#include <QPushButton>

namespace chartwright {

LessonPlayer::LessonPlayer(Session& session, GrammarDocument& document, PaneGroup& panes,
                           Activities& activities, PlaybackBar* playback, std::string encoding)
    : ProsePanel(tr("Lesson")), session_(session), document_(document), panes_(panes),
      activities_(activities), playback_(playback), encoding_(std::move(encoding)),
      stops_(makeList("stops", tr("Stop"))) {
    stops_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    stops_->setFocusPolicy(Qt::TabFocus);
    addField(stops_);
    addButton(tr("Back"), [this] { advance(false); })->setToolTip(tr("Page Up"));
    addButton(tr("Next"), [this] { advance(true); })->setToolTip(tr("Page Down"));
    connect(stops_, &QComboBox::activated, this, [this](int index) {
        stops_->setCurrentIndex(static_cast<int>(index_));
        goTo(static_cast<std::size_t>(index));
    });
    connect(this, &ProsePanel::closeRequested, this, [this] {
        clear();
        panes_.choose({});
        activities_.end();
    });
    connect(&session, &Session::opened, this, [this](const Opening& opening) {
        if (!opening.isForLesson) {
            clear();
        }
    });
    reloading_.follow(&watcher_, &QFileSystemWatcher::fileChanged);
}

bool LessonPlayer::open(const QString& path, std::size_t index) {
    return tryOrComplain(window(), [&] {
        load(path, index);
        if (!path.startsWith(":/")) {
            GrammarDocument::remember(QFileInfo(path).absoluteFilePath());
        }
    });
}

void LessonPlayer::reload() {
    watcher_.addPath(path_);
    try {
        load(path_, index_);
    } catch (const Error& error) {
        showText(error.what());
    }
}

void LessonPlayer::load(const QString& path, std::size_t index) {
    Lesson lesson = readLessonFile(path, encoding_);
    clear();
    lesson_ = std::move(lesson);
    path_ = path;
    if (!path.startsWith(":/")) {
        watcher_.addPath(path);
    }
    setTitle(QString::fromStdString(lesson_.title));
    for (const Stop& stop : lesson_.stops) {
        stops_->addItem(tr("%1 of %2: ").arg(stops_->count() + 1).arg(count()) +
                        QString::fromStdString(stop.title));
    }
    index_ = std::min(index, count() - 1);
    showText();
    goTo(index_);
}

void LessonPlayer::clear() {
    lesson_ = {};
    index_ = 0;
    steps_.reset();
    stops_->clear();
    reloading_.stop();
    if (!watcher_.files().isEmpty()) {
        watcher_.removePaths(watcher_.files());
    }
}

void LessonPlayer::goTo(std::size_t index, bool fromItsEnd) {
    // A copy, for the lesson may be read again while a question is open.
    const Stop stop = lesson_.stops[index];
    const bool hasGrammar =
        *session_.grammarText() == *stop.grammarText && session_.task().fileName == stop.grammarName;
    if ((!hasGrammar && !document_.openText(stop.grammarName, *stop.grammarText, {.isForLesson = true})) ||
        index >= count()) {
        emit stopRefused();
        return;
    }
    index_ = index;
    steps_.reset();
    showText();
    std::vector<Place> places;
    std::ranges::transform(stop.views, std::back_inserter(places),
                           [](const Setting& view) { return viewNamed(view.name).place; });
    panes_.choose(places);
    playback_->pause();
    activities_.end();
    emit stopEntered();
    session_.runStop(stop, [this, stop, fromItsEnd] { showRun(stop, fromItsEnd); });
}

void LessonPlayer::showRun(const Stop& stop, bool fromItsEnd) {
    if (!isActive()) {
        return;
    }
    Cursor& cursor = session_.cursor();
    const auto recording = cursor.recording();
    auto& [first, last] = steps_.emplace();
    try {
        first = stepNamed(*recording, stop.step);
        last = stop.lastStep.empty() ? first : stepNamed(*recording, stop.lastStep);
        cursor.select(itemSpelt(recording->run(), stop.selection));
    } catch (const Error& error) {
        showText(error.what());
    }
    cursor.moveTo(fromItsEnd ? last : first);
    const StepNo from = stop.places.contains("step") ? first : 0;
    for (const std::string& name :
         activities_.setUp({stop.views, stop.rival, stop.exercise, from, stop.driving})) {
        showText("the " + session_.algorithm()->name + " algorithm has no view '" + name + "'");
    }
    if (stop.exercise.empty() && stop.driving.empty()) {
        panes_[panes_.firstPlace()]->canvas()->setFocus();
    }
}

void LessonPlayer::advance(bool forwards) {
    playback_->pause();
    Cursor& cursor = session_.cursor();
    const StepNo step = cursor.step();
    const auto [first, last] = steps_.value_or(std::pair<StepNo, StepNo>());
    if (!isActive() || (forwards ? first <= step && step < last : first < step && step <= last)) {
        forwards ? cursor.forward(playback_->playsByItem()) : cursor.back(playback_->playsByItem());
        if (isActive()) {
            cursor.moveTo(std::clamp(cursor.step(), first, last));
        }
    } else if (forwards ? index_ + 1 < count() : index_ > 0) {
        goTo(forwards ? index_ + 1 : index_ - 1, !forwards);
    }
}

void LessonPlayer::showText(const std::string& trouble) {
    stops_->setCurrentIndex(static_cast<int>(index_));
    std::vector<Entry> entries{{Entry::heading, stop(index_).title}};
    if (!trouble.empty()) {
        entries.insert(entries.begin(), {Entry::trouble, trouble});
    }
    for (const Phrase& paragraph : stop(index_).paragraphs) {
        entries.push_back({Entry::text, paragraph});
    }
    if (index_ == 0 && !lesson_.warning.empty()) {
        entries.push_back({Entry::caution, "Note: " + lesson_.warning + "."});
    }
    if (index_ + 1 == count()) {
        entries.push_back({Entry::aside, "This is the last stop."});
    }
    prose()->setEntries(std::move(entries));
}

} // namespace chartwright
