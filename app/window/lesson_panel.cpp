#include "app/window/lesson_panel.h"

#include "app/session/lesson_file.h"

#include <QComboBox>
#include <QPushButton>

namespace chartwright {

LessonPanel::LessonPanel(QWidget* parent) : CoachPanel(tr("Lesson"), parent), stops_(new QComboBox) {
    stops_->setObjectName("stops");
    stops_->setAccessibleName(tr("Stop"));
    stops_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    stops_->setFocusPolicy(Qt::TabFocus);
    addField(stops_);
    addButton(tr("Back"), [this] { emit advanceWanted(false); })->setToolTip(tr("Page Up"));
    addButton(tr("Next"), [this] { emit advanceWanted(true); })->setToolTip(tr("Page Down"));
    connect(stops_, &QComboBox::activated, this, [this](int index) {
        stops_->setCurrentIndex(static_cast<int>(index_));
        emit stopWanted(static_cast<std::size_t>(index));
    });

    // Editors save in several steps, some of which leave no file.
    settling_.setSingleShot(true);
    settling_.setInterval(200);
    connect(&watcher_, &QFileSystemWatcher::fileChanged, &settling_, qOverload<>(&QTimer::start));
    connect(&settling_, &QTimer::timeout, this, [this] {
        watcher_.addPath(path_);
        try {
            open(path_, encoding_, index_);
        } catch (const Error& error) {
            showTrouble(error.what());
        }
    });
}

void LessonPanel::open(const QString& path, const std::string& encoding, std::size_t index) {
    Lesson lesson = readLessonFile(path, encoding);
    encoding_ = encoding;
    end();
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
    showStop(std::min(index, count() - 1));
    emit stopWanted(index_);
}

void LessonPanel::end() {
    lesson_ = {};
    index_ = 0;
    stops_->clear();
    settling_.stop();
    if (!watcher_.files().isEmpty()) {
        watcher_.removePaths(watcher_.files());
    }
}

void LessonPanel::showStop(std::size_t index) {
    index_ = index;
    stops_->setCurrentIndex(static_cast<int>(index));
    std::vector<Entry> entries{{Entry::heading, stop(index).title}};
    for (const Phrase& paragraph : stop(index).paragraphs) {
        entries.push_back({Entry::text, paragraph});
    }
    if (index == 0 && !lesson_.warning.empty()) {
        entries.push_back({Entry::caution, "Note: " + lesson_.warning + "."});
    }
    if (index + 1 == count()) {
        entries.push_back({Entry::aside, "This is the last stop."});
    }
    prose()->setEntries(std::move(entries));
}

void LessonPanel::showTrouble(const std::string& message) {
    showStop(index_);
    std::vector<Entry> entries = prose()->entries();
    entries.insert(entries.begin(), {Entry::trouble, message});
    prose()->setEntries(std::move(entries));
}

} // namespace chartwright
