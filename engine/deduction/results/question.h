// The questions of an exercise, and what helps to make them from a recorded run.
#pragma once

#include "engine/deduction/results/recording.h"

namespace chartwright {

struct Answer {
    Phrase text;
    /// The ways to write it, each as spellingOf gives it.
    std::vector<std::string> spellings;
    /// How it comes about.
    Phrase reason;
};

struct Listing {
    std::string title;
    std::vector<Phrase> entries;

    /// "title: a;  b"
    Phrase inOneLine() const;
};

/// It keeps its recording alive.
struct Question {
    enum class Wants {
        one,   ///< any of the answers
        all,   ///< every answer, in any order; "none" if there are none
        words, ///< the same, where spaces and commas separate answers too
    };

    Phrase prompt;
    /// What it takes to answer without the views.
    std::vector<Listing> given;
    /// How to write an answer.
    std::string example;
    Wants wants = Wants::all;
    std::vector<Answer> answers;
    /// Right and wrong answers to choose from, if there are few.
    std::vector<Phrase> choices;
    /// Each gives away more than the one before.
    std::vector<Phrase> hints;
    /// The steps that show what is given, and the answer.
    StepNo askedAt = 0;
    StepNo solvedAt = 0;
    /// The cell of the CKY table that it is about, if any.
    std::optional<Span> cell;

    /// If it is given, it decides which entries are the first answer, in place of its spellings.
    std::function<bool(const std::string& entry)> accepts;
    /// What is wrong with an entry that is no answer.
    std::function<Phrase(const std::string& entry, const Budget&)> objection;
};

/// Questions are made when they are asked for, since a large run has very many.
struct Exercise {
    std::size_t count = 0;
    std::function<Question(std::size_t index, const Budget&)> question;
};

/// Without spaces and quotes, and with one sign for all arrows and one for all dots.
std::string spellingOf(std::string_view text);
/// `NP[0,2]`, `NP(0,2)`, `NP 0 2` and `[NP, 0, 2]`, for the label NP and the index "0,2".
std::vector<std::string> spellingsOf(const Phrase& label, const std::string& index);
std::vector<std::string> spellingsOf(const Run& run, ItemId item);

/// How the item was first derived, in a few words.
Phrase originOf(const Recording& recording, ItemId item);
Phrase premisesOf(const Run& run, ArcId arc);
/// Empty unless the input is a sentence.
Phrase wordsOf(const Lattice& lattice, Span span);

/// Throws Error if the recording is not of this algorithm and this kind of run.
template <class SomeRun>
const SomeRun& requireRun(const Recording& recording, const std::string& algorithm) {
    const auto* run = dynamic_cast<const SomeRun*>(&recording.run());
    if (run == nullptr || recording.parser().algorithmName() != algorithm) {
        throw Error("this exercise needs the " + algorithm + " algorithm as it is by default");
    }
    return *run;
}

} // namespace chartwright
