// For readers that multiply out the optional parts and the choices of a rule.
#pragma once

#include <utility>
#include <vector>

namespace chartwright {

/// Each of the beginnings followed by each of the endings: {a, b} and {c, d} give {ac, ad, bc, bd}.
template <class Sequence>
std::vector<Sequence> multipliedOut(std::vector<Sequence> beginnings, const std::vector<Sequence>& endings) {
    std::vector<Sequence> all;
    for (Sequence& beginning : beginnings) {
        for (const Sequence& ending : endings) {
            // The last use takes the beginning over, so that a long rule without choices is read in linear
            // time.
            Sequence& both =
                all.emplace_back(&ending == &endings.back() ? std::exchange(beginning, {}) : beginning);
            both.insert(both.end(), ending.begin(), ending.end());
        }
    }
    return all;
}

} // namespace chartwright
