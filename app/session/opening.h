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
    bool presents = false;
    bool showsStartPage = false;
    /// The window takes the size and the layout that it had last time, and keeps them for the next.
    bool remembersLayout = false;
    /// Nothing is run until the user asks.
    bool isHeld = false;
    /// The panes that are chosen stay so, because a lesson goes on.
    bool keepsPanes = false;
};

} // namespace chartwright
