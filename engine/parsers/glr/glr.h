// Generalised LR parsing of a weighted automaton (Tomita 1985; Hanneforth 2011).
#pragma once

#include "engine/deduction/algorithm.h"

namespace chartwright {

inline const ChoiceOption<bool> slrTableOption{
    "table",
    "Table",
    "LR(0) reduces whatever comes next; SLR(1) only before a word that can follow the category",
    {{"lr0", false}, {"slr1", true}}};

Algorithm glrAlgorithm();

Exercise lrExercise(std::shared_ptr<const Recording> recording, const Budget& budget);

} // namespace chartwright
