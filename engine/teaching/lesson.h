// Lessons: a plain text with stops, each of which sets up the window beside a few paragraphs.
#pragma once

#include "engine/deduction/results/recording.h"
#include "engine/teaching/setting.h"

namespace chartwright {

/// All that it needs, with what it takes over from the stop before filled in.
struct Stop {
    std::string title;
    std::vector<Phrase> paragraphs;

    /// The reader only names files. Its caller fills in `grammarText` and `lattice` from them.
    std::string grammarName;
    std::optional<std::string> grammarText;
    /// With neither a sentence nor a lattice file, the grammar's notes decide. So they do without an
    /// algorithm.
    std::optional<std::string> input;
    std::string latticeName;
    std::optional<Input> lattice;
    std::optional<Setting> algorithm;
    std::vector<Setting> views;

    // These are not taken over.
    /// Where the stop begins, and how far it leads step by step; see stepNamed.
    std::string step = "end";
    std::string lastStep;
    std::string selection;
    std::optional<std::string> rival;
    std::string exercise;
    /// "pick" or "combine", if the student drives.
    std::string driving;

    /// Where the value of each setting was written, and under "stop" the heading.
    std::map<std::string, SourcePosition> places;

    /// That of the heading, if the lesson does not have the setting.
    SourcePosition placeOf(const std::string& setting) const;
    /// Throws SyntaxError at the setting.
    [[noreturn]] void fail(const std::string& setting, const std::string& message) const;
};

struct Lesson {
    std::string title;
    Phrase summary;
    /// At least one.
    std::vector<Stop> stops;
    /// What had to be guessed about its file.
    std::string warning;
};

/// `text` is decoded already. Throws SyntaxError.
Lesson readLesson(std::string_view text);

/// As findItem, but spaces, quotes and the way to write arrows and dots make no difference.
ItemId itemSpelt(const Run& run, const std::string& name);

/// A number; `start`, `end` or `first parse`; `first` with the name of an inference; an item, for the step
/// that finds it; or `finish`, `again` or `improve` with an item, for the step that finishes it, derives it a
/// second time, or last raises its score. Throws Error.
StepNo stepNamed(const Recording& recording, const std::string& name);

} // namespace chartwright
