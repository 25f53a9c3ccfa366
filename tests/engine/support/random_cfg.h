// Small random grammars and inputs, the same for a seed on every machine.
#pragma once

#include "engine/core/options.h"
#include "engine/grammar/input/input.h"

#include <random>

namespace chartwright {

class Dice {
public:
    explicit Dice(unsigned seed) : engine_(seed) {}
    /// From 0 to sides - 1.
    unsigned roll(std::size_t sides) { return static_cast<unsigned>(engine_() % sides); }

private:
    std::mt19937 engine_;
};

/// The text of a grammar over the words a and b, with empty rules, cycles and long rules. The weights of a
/// category sum to less than 1, so all sums converge.
std::string randomCfg(Dice& dice);

Input randomSentence(Dice& dice, unsigned longest);
/// With parallel arcs, empty arcs, wildcards, cycles and several final states. The weights out of a state sum
/// to less than 1.
Input randomLattice(Dice& dice);

/// All of them, or under the sanitizers, which make a test fifty times slower, a random quarter.
inline std::vector<Options> affordable(std::vector<Options> choices, [[maybe_unused]] Dice& dice) {
#ifdef CHARTWRIGHT_SANITIZED
    for (const std::size_t kept = (choices.size() + 3) / 4; choices.size() > kept; choices.pop_back()) {
        std::swap(choices[dice.roll(choices.size())], choices.back());
    }
#endif
    return choices;
}

} // namespace chartwright
