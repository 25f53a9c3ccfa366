// Cocke, Kasami and Younger's bottom-up parser: as a table, or as a deductive system.
#pragma once

#include "engine/deduction/algorithm.h"

namespace chartwright {

enum class CkyForm { table, seed, filteredSeed, greedySeed };

inline const ChoiceOption<CkyForm> ckyFormOption{
    "form",
    "Form",
    "CKY as the table, filled cell by cell; or as a deductive system with an agenda, which --control orders, "
    "and one of three ways to seed rules",
    {{"table", CkyForm::table},
     {"seed", CkyForm::seed},
     {"filtered-seed", CkyForm::filteredSeed},
     {"greedy-seed", CkyForm::greedySeed}}};

std::shared_ptr<const Parser> makeCkyTableParser(const std::shared_ptr<const Grammar>& grammar,
                                                 const Options& options);

Exercise cellExercise(std::shared_ptr<const Recording> recording, const Budget& budget);

} // namespace chartwright
