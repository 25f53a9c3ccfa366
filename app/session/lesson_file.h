// Lessons as the window reads them.
#pragma once

#include "app/lessons/lesson_loader.h"

#include <QString>

namespace chartwright {

bool isLessonFileName(const QString& path);

/// The whole ViewCheck.
void checkViews(const Stop& stop);

/// As loadLesson and lessonPathOf.
Lesson readLessonFile(const QString& path, const std::string& encoding = {});

QString findLesson(const QString& name);

struct ShippedLesson {
    QString path;
    std::string title;
    Phrase summary;
};

/// In the order of a course.
const std::vector<ShippedLesson>& shippedLessons();

} // namespace chartwright
