#include "app/session/lesson_file.h"

#include "app/lessons/built_in.h"
#include "engine/formats/text/text_file.h"
#include "widgets/figures/view.h"

#include <QFile>

namespace chartwright {

void checkViews(const Stop& stop) {
    std::map<Place, std::string> taken;
    for (const Setting& view : stop.views) {
        if (const auto [other, isFree] = taken.emplace(viewNamed(view.name).place, view.name); !isFree) {
            throw Error("the views '" + other->second + "' and '" + view.name + "' share a pane; choose one");
        }
        view.options.resolved(viewNamed(view.name).options, "the " + view.name + " view");
    }
}

bool isLessonFileName(const QString& path) {
    return hasEnding(path.toStdString(), {".lesson"});
}

Lesson readLessonFile(const QString& path, const std::string& encoding) {
    return loadLesson(QFile::encodeName(path).toStdString(), encoding, checkViews);
}

QString findLesson(const QString& name) {
    return QFile::decodeName(lessonPathOf(QFile::encodeName(name).toStdString()).c_str());
}

const std::vector<ShippedLesson>& shippedLessons() {
    static const std::vector<ShippedLesson> all = [] {
        std::vector<ShippedLesson> found;
        for (const BuiltInFile& file : builtInFiles()) {
            if (file.folder() == lessonFolder && file.path.ends_with(".lesson")) {
                const Lesson lesson = readLesson(file.text);
                found.push_back(
                    {QString::fromStdString(std::string(file.path)), lesson.title, lesson.summary});
            }
        }
        return found;
    }();
    return all;
}

} // namespace chartwright
