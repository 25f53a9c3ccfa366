// Lessons with the files that they name.
#pragma once

#include "engine/teaching/lesson.h"

namespace chartwright {

/// Throws Error if a stop's views, or their options, are wrong. Only what draws knows the options, so it is
/// null in a build that cannot.
using ViewCheck = void (*)(const Stop&);

/// A file that a stop names is looked for beside the lesson, and then among the samples. Each stop gets the
/// input and the algorithm that it leaves to its grammar's notes. Throws Error, with the file, line and
/// column.
Lesson loadLesson(const std::string& path, const std::string& encoding, ViewCheck checkViews);

/// The file itself or, if there is none, the built-in lesson of that name.
std::string lessonPathOf(const std::string& name);

} // namespace chartwright
