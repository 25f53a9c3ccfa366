#include "engine/teaching/lesson.h"

#include "engine/core/text/scanner.h"
#include "engine/deduction/results/item_names.h"
#include "engine/parsers/registry.h"
#include "engine/teaching/exercise.h"

#include <charconv>

namespace chartwright {
namespace {

const std::vector<std::string>& lessonKeys() {
    static const std::vector<std::string> keys{"grammar", "input",  "lattice", "algorithm", "views",
                                               "step",    "select", "compare", "exercise",  "drive"};
    return keys;
}

std::string withPlainSpaces(std::string_view text) {
    return joined(splitAtSpaces(text), " ");
}

/// `NP[0,2]` gets a subscript, `*word*` is italic, and `->` is an arrow.
Phrase typeset(std::string_view text) {
    Phrase phrase;
    for (bool isAfterSpace = true; !text.empty();) {
        const std::size_t close = text.find(text[0] == '[' ? ']' : '*', 1);
        const std::string_view inside = text.substr(1, close == std::string_view::npos ? 0 : close - 1);
        std::size_t length = inside.size() + 2;
        if (text[0] == '[' && !isAfterSpace && !inside.empty() &&
            inside.find_first_not_of("0123456789,; ") == std::string_view::npos) {
            phrase += Phrase(std::string(inside), Face::index);
        } else if (text[0] == '*' && !inside.empty() && trimmed(inside) == inside &&
                   (isAfterSpace || phrase.bareText().ends_with('('))) {
            phrase += Phrase(std::string(inside), Face::word);
        } else {
            length = text.starts_with("->") ? 2 : firstCodePoint(text).bytes;
            phrase += text.starts_with("->") ? "→" : std::string(text.substr(0, length));
        }
        isAfterSpace = text[length - 1] == ' ';
        text.remove_prefix(length);
    }
    return phrase;
}

class LessonReader {
public:
    explicit LessonReader(std::string_view text) : scanner_(text) {}

    Lesson read() && {
        for (; !scanner_.atEnd(); scanner_.next()) {
            readLine();
        }
        endParagraph();
        if (lesson_.stops.empty()) {
            scanner_.fail({1, 1}, "the lesson has no stop; begin one with a line like '## The first stop'");
        }
        endStop();
        return std::move(lesson_);
    }

private:
    Stop& stop() { return lesson_.stops.back(); }

    void readLine() {
        scanner_.skipBlanks();
        const SourcePosition begin = scanner_.position();
        if (scanner_.atLineEnd()) {
            endParagraph();
        } else if (scanner_.take("%")) {
            scanner_.takeLine();
        } else if (scanner_.take("##")) {
            beginStop(begin);
        } else if (lesson_.stops.empty() && lesson_.title.empty() && scanner_.take("#")) {
            lesson_.title = withPlainSpaces(scanner_.takeLine());
        } else if (scanner_.take("```")) {
            readGrammarText(begin);
        } else if (!readSettingLine(begin)) {
            paragraph_.append(paragraph_.empty() ? "" : " ").append(withPlainSpaces(scanner_.takeLine()));
        }
    }

    void endParagraph() {
        if (paragraph_.empty()) {
            return;
        }
        const Phrase phrase = typeset(std::exchange(paragraph_, {}));
        if (lesson_.stops.empty()) {
            lesson_.summary += (lesson_.summary.empty() ? "" : " ") + phrase;
        } else {
            stop().paragraphs.push_back(phrase);
        }
    }

    void beginStop(SourcePosition begin) {
        endParagraph();
        if (!lesson_.stops.empty()) {
            endStop();
        }
        scanner_.takeWhile([](char32_t c) { return c == '#'; });
        lesson_.stops.push_back({.title = withPlainSpaces(scanner_.takeLine()), .places = {{"stop", begin}}});
    }

    /// A new grammar starts afresh, and a new algorithm has views of its own.
    void endStop() {
        Stop& own = stop();
        if (own.places.contains("grammar")) {
            return;
        }
        if (lesson_.stops.size() == 1) {
            own.fail("stop",
                     "the first stop needs a grammar: add a line like 'grammar: my.cfg' under its heading");
        }
        const Stop& before = lesson_.stops[lesson_.stops.size() - 2];
        own.grammarName = before.grammarName;
        own.grammarText = before.grammarText;
        if (!own.input && own.latticeName.empty()) {
            own.input = before.input;
            own.latticeName = before.latticeName;
        }
        if (own.views.empty() && !own.algorithm && own.exercise.empty()) {
            own.views = before.views;
        }
        own.algorithm = own.algorithm ? own.algorithm : before.algorithm;
        for (const char* key : {"grammar", "input", "lattice", "algorithm", "views"}) {
            if (before.places.contains(key)) {
                own.places.try_emplace(key, before.places.at(key));
            }
        }
    }

    void readGrammarText(SourcePosition begin) {
        if (lesson_.stops.empty()) {
            scanner_.fail(begin, "a grammar belongs under the heading of a stop");
        }
        endParagraph();
        const std::string name(trimmed(scanner_.takeLine()));
        std::string text;
        for (scanner_.next(); !trimmed(Scanner(scanner_).takeLine()).starts_with("```"); scanner_.next()) {
            if (scanner_.atEnd()) {
                scanner_.fail(begin, "this grammar has no closing ```");
            }
            text.append(scanner_.takeLine()).append("\n");
        }
        scanner_.takeLine();
        note("grammar", begin);
        stop().grammarName = name.empty() ? "lesson.cfg" : name;
        stop().grammarText = std::move(text);
    }

    void note(const std::string& key, SourcePosition place) {
        if (!stop().places.try_emplace(key, place).second) {
            scanner_.fail(place, "this stop has '" + key + "' twice");
        }
    }

    /// Before a stop's text, a word in lower case with a colon must be a setting.
    bool readSettingLine(SourcePosition begin) {
        Scanner ahead = scanner_;
        const std::string written(
            ahead.takeWhile([](char32_t c) { return (c | 0x20U) >= 'a' && (c | 0x20U) <= 'z'; }));
        std::string key = written;
        std::ranges::transform(key, key.begin(), [](char c) { return static_cast<char>(c | 0x20); });
        key = key == "view" ? "views" : key;
        ahead.skipBlanks();
        if (key.empty() || !ahead.take(":")) {
            return false;
        }
        const bool isKnown = std::ranges::count(lessonKeys(), key) > 0;
        const bool isLower = written[0] >= 'a';
        if (lesson_.stops.empty() || !paragraph_.empty() || !stop().paragraphs.empty()) {
            if (isKnown && isLower) {
                ahead.fail(begin, "'" + key + "' belongs right under the heading of a stop, before its text");
            }
            return false;
        }
        if (!isKnown && isLower) {
            ahead.fail(begin,
                       "there is no setting '" + key + "'; choose one of " + joined(lessonKeys(), ", "));
        }
        if (isKnown) {
            scanner_ = ahead;
            scanner_.skipBlanks();
            note(key, scanner_.position());
            try {
                const std::string_view value = trimmed(scanner_.takeLine());
                const bool isVerbatim = key == "grammar" || key == "lattice" || key == "input";
                set(key, isVerbatim ? std::string(value) : withPlainSpaces(value));
            } catch (const Error& error) {
                stop().fail(key, error.what());
            }
        }
        return isKnown;
    }

    static Setting algorithmIn(const std::string& value) {
        Setting setting = readSetting(value);
        if (!setting.name.empty()) {
            algorithmNamed(setting.name);
        }
        return setting;
    }

    void set(const std::string& key, const std::string& value) {
        Stop& own = stop();
        if (value.empty() && key != "input" && key != "compare") {
            throw Error("'" + key + "' needs a value");
        }
        if (key == "grammar") {
            own.grammarName = value;
        } else if (key == "input") {
            own.input = value;
        } else if (key == "lattice") {
            own.latticeName = value;
        } else if (key == "algorithm") {
            own.algorithm = algorithmIn(value);
        } else if (key == "views") {
            own.views = vectorOf(splitAt(value, ','), readSetting);
        } else if (key == "step") {
            const std::size_t to = value.find(" to ");
            own.step = trimmed(value.substr(0, to));
            own.lastStep = to == std::string::npos ? "" : std::string(trimmed(value.substr(to + 4)));
        } else if (key == "select") {
            own.selection = value;
        } else if (key == "compare") {
            own.rival = algorithmIn(value).text();
        } else if (key == "exercise") {
            own.exercise = exerciseKindNamed(value).name;
        } else if (value == "pick" || value == "combine") {
            own.driving = value;
        } else {
            throw Error("write 'drive: pick' or 'drive: combine'");
        }
        if (own.input && !own.latticeName.empty()) {
            throw Error("a stop has either an input or a lattice");
        }
        if (own.places.count("compare") + own.places.count("exercise") + own.places.count("drive") > 1) {
            throw Error("a stop has only one of compare, exercise and drive");
        }
    }

    Scanner scanner_;
    Lesson lesson_;
    std::string paragraph_;
};

} // namespace

SourcePosition Stop::placeOf(const std::string& setting) const {
    return places.at(places.contains(setting) ? setting : "stop");
}

void Stop::fail(const std::string& setting, const std::string& message) const {
    throw SyntaxError({placeOf(setting), placeOf(setting)}, message);
}

Lesson readLesson(std::string_view text) {
    return LessonReader(text).read();
}

ItemId itemSpelt(const Run& run, const std::string& name) {
    const std::string spelling = spellingOf(name);
    for (const ItemId item : run.graph().items()) {
        if (spellingOf(run.nameOf(item).text()) == spelling) {
            return item;
        }
    }
    return findItem(run, name);
}

StepNo stepNamed(const Recording& recording, const std::string& name) {
    StepNo step = never;
    const char* const end = name.data() + name.size();
    if (name == "start" || name == "end" || std::from_chars(name.data(), end, step).ptr == end) {
        return name == "start" ? 0 : std::min(step, recording.end());
    }
    const std::string verb = name.substr(0, name.find(' '));
    const bool hasVerb = (verb == "finish" || verb == "again" || verb == "improve") && verb != name;
    if (name == "first parse") {
        step = recording.firstParseAt();
    } else if (name.starts_with("first ")) {
        for (StepNo each = 1; each < recording.end() && step == never; ++each) {
            step = recording.narrate(each).inference->name == name.substr(verb.size() + 1) ? each : never;
        }
    } else if (const ItemId item = itemSpelt(recording.run(), name.substr(hasVerb ? verb.size() + 1 : 0));
               !hasVerb) {
        step = recording.trace().discoveredAt(item);
    } else if (verb == "finish") {
        step = recording.trace().finishedAt(item);
    } else if (verb == "again") {
        const auto arcs = recording.forest().arcsInto(item);
        step = arcs.size() > 1 ? recording.trace().addedAt(arcs[1]) : never;
    } else {
        const auto history = recording.trace().scoreHistory(item, never);
        step = history.size() > 1 ? history.back().step : never;
    }
    if (step == never) {
        throw Error("the run has no step '" + name + "'");
    }
    return step;
}

} // namespace chartwright
