// The four intersection algorithms of Groschwitz, Koller and Johnson 2016.
#pragma once

#include "engine/deduction/algorithm.h"
#include "engine/parsers/irtg/irtg.h"

namespace chartwright {

Algorithm irtgSiblingAlgorithm();
Algorithm irtgNaiveAlgorithm();
Algorithm irtgTopDownAlgorithm();
Algorithm irtgCondensedAlgorithm();
Algorithm irtgCondensedSiblingAlgorithm();

/// The name of the one that is likely to be fastest with these options.
std::string fastestIrtgAlgorithm(const Irtg& grammar, const Options& given);

/// The interpretations that the option `on` gives inputs to. Throws Error if there is no such interpretation,
/// or if it cannot take an input.
std::vector<std::size_t> inputSides(const Irtg& grammar, const Options& options);

} // namespace chartwright
