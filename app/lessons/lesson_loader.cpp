#include "app/lessons/lesson_loader.h"

#include "app/lessons/built_in.h"
#include "engine/formats/grammar_file.h"
#include "engine/formats/lattice/lattice_file.h"
#include "engine/formats/text/text_file.h"
#include "engine/parsers/registry.h"

#include <algorithm>

namespace chartwright {
namespace {

bool isThere(const std::filesystem::path& path) {
    std::error_code ignored;
    return builtInFile(path.string()) != nullptr || std::filesystem::exists(path, ignored);
}

/// The path, or else the built-in file of that name.
std::string orBuiltIn(const std::filesystem::path& path, std::string_view folder, const std::string& name) {
    const std::string own = std::string(folder) + "/" + name;
    return !isThere(path) && builtInFile(own) != nullptr ? own : path.string();
}

/// Reads the lesson and the files that it names, and notes the first encoding that had to be guessed.
class LessonFiles {
public:
    LessonFiles(std::string path, std::string encoding)
        : path_(std::move(path)), encoding_(std::move(encoding)) {}

    std::string lesson() { return read(path_, ""); }

    std::string named(const std::string& name) {
        return read(orBuiltIn(std::filesystem::path(path_).parent_path() / name, sampleFolder, name),
                    name + ": ");
    }

    const std::string& warning() const { return warning_; }

private:
    std::string read(const std::string& path, const std::string& prefix) {
        if (const BuiltInFile* file = builtInFile(path)) {
            return std::string(file->text);
        }
        DecodedText decoded = readTextFile(path, encoding_);
        if (decoded.style.isGuessed && warning_.empty()) {
            warning_ = prefix + decoded.style.caveat();
        }
        return std::move(decoded.text);
    }

    std::string path_;
    std::string encoding_;
    std::string warning_;
};

/// Beside a lesson the editor is small, and the lesson says what a sample's notes would.
std::string withoutNotes(std::string_view text) {
    const auto isNote = [](std::string_view line) {
        const std::string_view rest = line.substr(std::min(line.find_first_not_of("#/%"), line.size()));
        return rest.empty() ||
               (rest != line &&
                std::ranges::any_of(std::array{" Title:", " Teaches:", " Try:", " Options:", " Lattice:"},
                                    [&](const char* key) { return rest.starts_with(key); }));
    };
    for (std::size_t end = text.find('\n'); end != std::string_view::npos && isNote(text.substr(0, end));
         end = text.find('\n')) {
        text.remove_prefix(end + 1);
    }
    return std::string(text);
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

void completeStop(Stop& stop, LessonFiles& files, ViewCheck checkViews) {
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
    if (std::ranges::count(builtInFiles(), *stop.grammarText, &BuiltInFile::text) > 0) {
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
    if (checkViews != nullptr) {
        at("views", [&] { checkViews(stop); });
    }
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

Lesson loadLesson(const std::string& path, const std::string& encoding, ViewCheck checkViews) {
    try {
        LessonFiles files(path, encoding);
        Lesson lesson = readLesson(files.lesson());
        if (lesson.title.empty()) {
            lesson.title = std::filesystem::path(path).stem().string();
        }
        for (Stop& stop : lesson.stops) {
            completeStop(stop, files, checkViews);
        }
        lesson.warning = files.warning();
        return lesson;
    } catch (const SyntaxError& error) {
        throw Error(error.diagnostic().format(path));
    }
}

std::string lessonPathOf(const std::string& name) {
    return orBuiltIn(name, lessonFolder, name);
}

} // namespace chartwright
