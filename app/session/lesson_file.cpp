#include "app/session/lesson_file.h"

#include "app/session/samples.h"
#include "engine/formats/lattice/lattice_file.h"
#include "engine/formats/text/text_file.h"
#include "engine/parsers/registry.h"
#include "widgets/figures/view.h"

#include <QDir>
#include <QRegularExpression>

namespace chartwright {
namespace {

DecodedText readFileOrResource(const QString& path, const std::string& encoding = {}) {
    if (QFile file(path); path.startsWith(":/") && file.open(QIODevice::ReadOnly)) {
        return {file.readAll().toStdString()};
    }
    return readTextFile(QFileInfo(path).filesystemFilePath(), encoding);
}

/// Reads the lesson and the files that it names, and notes the first encoding that had to be guessed.
class LessonFiles {
public:
    LessonFiles(QString path, std::string encoding)
        : path_(std::move(path)), encoding_(std::move(encoding)) {}

    std::string lesson() { return read(path_, ""); }

    std::string named(const std::string& name) {
        const QString beside = QFileInfo(path_).dir().filePath(QString::fromStdString(name));
        const QString sample = ":/sample_grammars/" + QString::fromStdString(name);
        return read(!QFileInfo::exists(beside) && QFileInfo(sample).isFile() ? sample : beside, name + ": ");
    }

    const std::string& warning() const { return warning_; }

private:
    std::string read(const QString& path, const std::string& prefix) {
        DecodedText decoded = readFileOrResource(path, encoding_);
        if (decoded.style.isGuessed && warning_.empty()) {
            warning_ = prefix + decoded.style.caveat();
        }
        return std::move(decoded.text);
    }

    QString path_;
    std::string encoding_;
    std::string warning_;
};

/// Beside a lesson the editor is small, and the lesson says what a sample's notes would.
std::string withoutNotes(const std::string& text) {
    static const QRegularExpression notes(R"(\A((#|//|%)( (Title|Teaches|Try|Options|Lattice):.*)?\n|\n)+)");
    return QString::fromStdString(text).remove(notes).toStdString();
}

void checkViews(const Stop& stop) {
    std::map<Place, std::string> taken;
    for (const Setting& view : stop.views) {
        if (const auto [other, isFree] = taken.emplace(viewNamed(view.name).place, view.name); !isFree) {
            throw Error("the views '" + other->second + "' and '" + view.name + "' share a pane; choose one");
        }
        view.options.resolved(viewNamed(view.name).options, "the " + view.name + " view");
    }
}

/// The grammar is not read yet, so any algorithm of that name will do.
void checkOptions(const Setting& setting) {
    const auto allows = [&](const Algorithm& algorithm) {
        return (setting.name.empty() || algorithm.name == setting.name) &&
               setting.options.restrictedTo(algorithm.options) == setting.options;
    };
    if (std::ranges::none_of(algorithms(), allows)) {
        const Algorithm& nearest = setting.name.empty() ? algorithms().front() : algorithmNamed(setting.name);
        setting.options.resolved(nearest.options, "the " + nearest.name + " algorithm");
    }
}

void completeStop(Stop& stop, LessonFiles& files) {
    const auto at = [&](const std::string& setting, const auto& work) {
        try {
            work();
        } catch (const SyntaxError& error) {
            stop.fail(setting, error.diagnostic().format(stop.latticeName));
        } catch (const Error& error) {
            stop.fail(setting, error.what());
        }
    };
    const auto nameOf = [](const std::string& file) {
        return std::filesystem::path(file).filename().string();
    };
    if (!stop.grammarText) {
        at("grammar", [&] { stop.grammarText = files.named(stop.grammarName); });
        stop.grammarName = nameOf(stop.grammarName);
    }
    const GrammarNotes notes = readNotes(*stop.grammarText);
    if (std::ranges::count(samples(), *stop.grammarText, &Sample::text) > 0) {
        stop.grammarText = withoutNotes(*stop.grammarText);
    }
    if (!stop.input && stop.latticeName.empty()) {
        stop.latticeName = notes.lattice;
        if (notes.lattice.empty() && notes.inputs.empty()) {
            stop.fail("stop", "this stop needs an input: add a line like 'input: she sleeps'");
        }
    }
    at("lattice", [&] {
        if (!stop.latticeName.empty()) {
            stop.lattice =
                readLattices(files.named(stop.latticeName), nameOf(stop.latticeName)).inputs.front();
        } else if (!stop.input) {
            stop.input = notes.inputs.front();
        }
    });
    at("views", [&] { checkViews(stop); });
    at("compare", [&] { checkOptions(readSetting(stop.rival.value_or(""))); });
    Setting setting{notes.algorithm, notes.options};
    if (stop.algorithm) {
        at("algorithm", [&] { checkOptions(*stop.algorithm); });
        setting.name = stop.algorithm->name.empty() ? setting.name : stop.algorithm->name;
        setting.options.update(stop.algorithm->options);
    }
    stop.algorithm = setting;
}

} // namespace

bool isLessonFileName(const QString& path) {
    return hasEnding(path.toStdString(), {".lesson"});
}

Lesson readLessonFile(const QString& path, const std::string& encoding) {
    try {
        LessonFiles files(path, encoding);
        Lesson lesson = readLesson(files.lesson());
        if (lesson.title.empty()) {
            lesson.title = QFileInfo(path).baseName().toStdString();
        }
        for (Stop& stop : lesson.stops) {
            completeStop(stop, files);
        }
        lesson.warning = files.warning();
        return lesson;
    } catch (const SyntaxError& error) {
        throw Error(error.diagnostic().format(path.toStdString()));
    }
}

QString findLesson(const QString& name) {
    const QString shipped = ":/resources/lessons/" + name;
    return !QFileInfo::exists(name) && QFileInfo(shipped).isFile() ? shipped : name;
}

const std::vector<ShippedLesson>& shippedLessons() {
    static const std::vector<ShippedLesson> all = [] {
        std::vector<ShippedLesson> found;
        const QDir folder(":/resources/lessons");
        for (const QString& name : folder.entryList({"*.lesson"}, QDir::Files, QDir::Name)) {
            const Lesson lesson = readLesson(readFileOrResource(folder.filePath(name)).text);
            found.push_back({folder.filePath(name), lesson.title, lesson.summary});
        }
        return found;
    }();
    return all;
}

} // namespace chartwright
