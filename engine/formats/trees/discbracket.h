// Trees whose branches may cross, as disco-dop writes them: `(S (VP 0=was 2=sehen) 1=du)`.
#pragma once

#include "engine/forest/tree.h"
#include "engine/grammar/marks.h"
#include "engine/grammar/mcfg.h"

#include <string_view>

namespace chartwright {

/// Gives the words their positions, unless they have them.
void numberWords(Tree& tree);

/// Without the helpers, and with the plain names of the other categories. Children stay in the order of their
/// first words.
Tree debinarized(const Tree& tree, const Marks& marks);

/// Reads a tree with or without positions; afterwards all its words have one, and children are in the order
/// of their first words. Throws SyntaxError, and Error if the positions are not 0, 1, 2, ...
Tree readDiscbracket(std::string_view text);
/// The same, from what readBrackets gives.
Tree withPositions(const Tree& written);

/// For each node, the positions of its words in rising order. The words must have positions.
std::vector<std::vector<std::uint32_t>> positionsUnder(const Tree& tree);

/// The rule that builds a node from its children, with one component for each unbroken run of its words. The
/// names are added to `grammar`, but the rule is not.
McfgRule ruleOfNode(const Tree& tree, std::span<const std::vector<std::uint32_t>> positions, std::size_t node,
                    Mcfg& grammar);

} // namespace chartwright
