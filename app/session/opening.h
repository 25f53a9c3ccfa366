// What is asked for when a grammar is opened.
#pragma once

#include "engine/deduction/results/recording.h"
#include "engine/workspace/workspace.h"

#include <QSize>
#include <QString>

namespace chartwright {

/// It is handed along with one grammar, and holds for that alone. What it says goes before what its workspace
/// says, and that before the grammar's notes.
struct Opening {
    /// A grammar, a workspace or a lesson; the first sample if it is empty.
    QString grammarPath;
    /// Of all files that are not Unicode; if it is empty, that of each is guessed.
    std::string encoding;
    std::optional<Input> input;
    /// If the input is a lattice, all those of its file.
    std::vector<Input> lattices;
    std::string algorithm;
    Options options;
    std::vector<std::string> views;
    Options viewOptions;
    std::optional<StepNo> step;
    std::string selection;
    Limits limits = Recording::limits;
    QSize size{1500, 920};
    std::optional<Workspace> workspace;
    /// Of a lesson, counted from 0.
    std::size_t stop = 0;
    std::string exercise;
    /// "pick" or "combine".
    std::string driving;
    /// "step", "debug" or "figure"; if it is empty, the one that suits the rest.
    std::string arrangement;
    bool presents = false;
    bool showsStartPage = false;
    /// The window takes the size, the layout and the grammars' sentences that it had last time, and keeps
    /// them for the next.
    bool remembersLayout = false;
    /// Nothing is run until the user asks.
    bool isHeld = false;
    /// The grammar is that of a lesson's stop. Any other ends the lesson.
    bool isForLesson = false;
};

} // namespace chartwright
