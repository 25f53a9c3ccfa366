// The text of a lesson's stop, and the way to the others.
#pragma once

#include "engine/teaching/lesson.h"
#include "widgets/panels/coach_panel.h"

#include <QFileSystemWatcher>
#include <QTimer>

class QComboBox;

namespace chartwright {

/// It reads the lesson again whenever its file is saved, so that an author sees each edit.
class LessonPanel : public CoachPanel {
    Q_OBJECT

public:
    explicit LessonPanel(QWidget* parent = nullptr);

    /// Asks for that stop, or the last. Throws Error, and then keeps the lesson that it has.
    void open(const QString& path, const std::string& encoding, std::size_t index = 0);
    void end();
    bool isActive() const { return !lesson_.stops.empty(); }

    std::size_t index() const { return index_; }
    std::size_t count() const { return lesson_.stops.size(); }
    const Stop& stop(std::size_t index) const { return lesson_.stops[index]; }
    /// For when the window has gone there.
    void showStop(std::size_t index);
    /// Above the text, until the next stop.
    void showTrouble(const std::string& message);

signals:
    void stopWanted(std::size_t index);
    void advanceWanted(bool forwards);

private:
    QComboBox* stops_;
    QString path_;
    std::string encoding_;
    Lesson lesson_;
    std::size_t index_ = 0;
    QFileSystemWatcher watcher_;
    QTimer settling_;
};

} // namespace chartwright
