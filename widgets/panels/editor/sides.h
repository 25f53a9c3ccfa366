// The sides of a synchronous grammar: those of its interpretations that are given an input.
#pragma once

#include "engine/deduction/results/recording.h"

#include <QComboBox>

namespace chartwright {

/// Fills the list with each interpretation, each two of them and all. Each entry's data is a value for
/// sidesOption. The list hides if the grammar has no more than one. Returns the names that the options
/// choose, or none if it hides.
QStringList listSides(QComboBox& list, const Grammar& grammar, const Options& options);

/// The values of a run's best parse under the interpretations that `on` names, with tabs between them.
/// Nothing if there is no such parse, or one of them has no value.
std::optional<std::string> translationOf(const Recording& recording, const std::string& on);

/// For each input of a run, the words of its text that an item covers.
std::vector<Spans> spansInInputs(const Run& run, ItemId item);

} // namespace chartwright
