#include "tests/engine/support/random_cfg.h"

#include "engine/core/options.h"

#include <array>
#include <cmath>
#include <set>

namespace chartwright {

std::string randomCfg(Dice& dice) {
    constexpr std::array symbols{"'a'", "'b'", "S", "A", "B"};
    constexpr std::array<unsigned, 10> lengths{0, 1, 1, 1, 1, 2, 2, 2, 3, 4};
    std::string text;
    for (const std::string lhs : {"S", "A", "B"}) {
        std::set<std::string> rightSides{symbols.at(dice.roll(2))};
        for (unsigned more = 1 + dice.roll(4); more > 0; --more) {
            std::vector<std::string> rhs(lengths.at(dice.roll(lengths.size())));
            for (std::string& symbol : rhs) {
                symbol = symbols.at(dice.roll(symbols.size()));
            }
            rightSides.insert(joined(rhs, " "));
        }
        for (const std::string& rhs : rightSides) {
            // Few distinct weights, so that there are ties and states to merge.
            const std::string weight =
                std::to_string(1 + dice.roll(4)) + "/" + std::to_string(5 * rightSides.size());
            text.append(lhs).append(" -> ").append(rhs).append(" [").append(weight).append("]\n");
        }
    }
    return text;
}

Input randomSentence(Dice& dice, unsigned longest) {
    std::vector<std::string> words(dice.roll(longest + 1));
    for (std::string& word : words) {
        word = dice.roll(2) == 0 ? "a" : "b";
    }
    return {joined(words, " ")};
}

Input randomLattice(Dice& dice) {
    const Vertex vertices = 2 + dice.roll(3);
    const bool mayCycle = dice.roll(2) == 0;
    // In half of the lattices, two arcs in five are empty and one is a wildcard.
    constexpr std::array words{"a", "b", "ε", "ε", "<?>"};
    const std::size_t kinds = dice.roll(2) == 0 ? 2 : words.size();
    Input input{"lattice", Lattice()};
    for (Vertex from = 0; from < vertices; ++from) {
        for (unsigned arcs = 1 + dice.roll(3); arcs > 0; --arcs) {
            const Vertex to = dice.roll(vertices);
            const std::string word = words.at(dice.roll(kinds));
            const unsigned tenths = word == "<?>" ? 1 : 1 + dice.roll(3);
            if (mayCycle || to > from) {
                if (word == "ε") {
                    input.lattice->addEmptyArc(from, to, std::log(tenths / 10.0));
                } else {
                    input.lattice->addArc(from, to, word, std::log(tenths / 10.0));
                }
                input.text +=
                    " " + std::to_string(from) + word + std::to_string(to) + "/." + std::to_string(tenths);
            }
        }
        if (from + 1 == vertices || dice.roll(3) == 0) {
            input.lattice->addFinal(from, std::log((1 + dice.roll(2)) / 2.0));
            input.text += " final " + std::to_string(from);
        }
    }
    return input;
}

} // namespace chartwright
