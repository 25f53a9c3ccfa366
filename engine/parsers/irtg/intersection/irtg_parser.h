// What the intersection algorithms have in common: their options, views and preparation.
#pragma once

#include "engine/deduction/algorithm.h"
#include "engine/parsers/irtg/intersection/irtg_run.h"

namespace chartwright {

inline const ChoiceOption<bool> bestFirstAgendaOption{
    "agenda",
    "Agenda",
    "Take items in the order in which they were found, or the best one first",
    {{"queue", false}, {"best-first", true}}};

using StartIntersection = std::unique_ptr<Run> (*)(const std::shared_ptr<const IrtgSetup>&, const Input&,
                                                   Keep);

/// Adds what they all have to an algorithm's own options, views and inference rules, and puts the lines of
/// the frame round its own pseudocode.
Algorithm intersectionAlgorithm(Algorithm algorithm, const Pseudocode& own, StartIntersection start,
                                bool isCondensed = false);

/// The name of the one that is likely to be fastest with these options.
std::string fastestIrtgAlgorithm(const Irtg& grammar, const Options& given);

/// The interpretations that the option `on` gives inputs to. Throws Error if there is no such interpretation,
/// or if it cannot take an input.
std::vector<std::size_t> inputSides(const Irtg& grammar, const Options& options);

} // namespace chartwright
