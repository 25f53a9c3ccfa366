// Shows the text of a lesson's stop, and sets up the session and the panes as the stop says.
#pragma once

#include "app/window/files/grammar_document.h"
#include "app/window/teaching/activities.h"

#include <QFileSystemWatcher>

namespace chartwright {

/// It reads the lesson again whenever its file is saved, so that an author sees each edit.
class LessonPlayer : public ProsePanel {
    Q_OBJECT

public:
    LessonPlayer(Session& session, GrammarDocument& document, PaneGroup& panes, Activities& activities,
                 PlaybackBar* playback, std::string encoding);

    /// Goes to that stop, or the last. If the file cannot be read, it complains and keeps the lesson that it
    /// has.
    bool open(const QString& path, std::size_t index = 0);
    /// What a clicker does: a step within the stop's range, or else the next stop. With no lesson, a step.
    void advance(bool forwards);

    bool isActive() const { return !lesson_.stops.empty(); }
    std::size_t index() const { return index_; }
    std::size_t count() const { return lesson_.stops.size(); }
    const Stop& stop(std::size_t index) const { return lesson_.stops[index]; }

signals:
    /// The user has kept their edits, and so only the text of the lesson is there.
    void stopRefused();
    void stopEntered();

private:
    /// Throws Error.
    void load(const QString& path, std::size_t index);
    void reload();
    void clear();
    void goTo(std::size_t index, bool fromItsEnd = false);
    void showRun(const Stop& stop, bool fromItsEnd);
    void showText(const std::string& trouble = {});

    Session& session_;
    GrammarDocument& document_;
    PaneGroup& panes_;
    Activities& activities_;
    PlaybackBar* playback_;
    std::string encoding_;
    QComboBox* stops_;

    QString path_;
    Lesson lesson_;
    std::size_t index_ = 0;
    /// The first and the last step of the stop, once its run is there.
    std::optional<std::pair<StepNo, StepNo>> steps_;
    QFileSystemWatcher watcher_;
    /// Editors save in several steps, some of which leave no file.
    Debouncer reloading_{200, [this] { reload(); }};
};

} // namespace chartwright
