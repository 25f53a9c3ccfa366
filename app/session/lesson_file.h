// Lessons with the files that they name.
#pragma once

#include "engine/teaching/lesson.h"

#include <QString>

namespace chartwright {

bool isLessonFileName(const QString& path);

/// A file that a stop names is looked for beside the lesson, and then among the samples. Each stop gets the
/// input and the algorithm that it leaves to its grammar's notes. Throws Error, with the file, line and
/// column.
Lesson readLessonFile(const QString& path, const std::string& encoding = {});

/// The file itself or, if there is none, the built-in lesson of that name.
QString findLesson(const QString& name);

struct ShippedLesson {
    QString path;
    std::string title;
    Phrase summary;
};

/// In the order of a course.
const std::vector<ShippedLesson>& shippedLessons();

} // namespace chartwright
