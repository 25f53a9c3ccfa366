#include "tests/engine/support/random_features.h"

#include "engine/core/options.h"

#include <algorithm>
#include <map>

namespace chartwright {
namespace {

std::string randomMatrixAt(Dice& dice, std::span<const std::string> names, unsigned depth, unsigned& tags) {
    std::string text = dice.roll(2) == 0 ? "(" + std::to_string(++tags) + ")" : "";
    text += names.empty() || dice.roll(2) == 0 ? "[" : names[dice.roll(names.size())] + "[";
    for (const std::string feature : {"F", "G", "H"}) {
        const unsigned choice = dice.roll(10);
        if (choice == 0 && names.empty()) {
            text += feature + (dice.roll(2) == 0 ? "=a, " : "=b, ");
        } else if (choice == 1 || choice == 2) {
            text += feature + (choice == 1 ? "=?x, " : "=?y, ");
        } else if (choice == 3 && tags > 0) {
            text += feature + "->(" + std::to_string(1 + dice.roll(tags)) + "), ";
        } else if (choice < 7 && depth > 0) {
            text += feature + "=" + randomMatrixAt(dice, names, depth - 1, tags) + ", ";
        }
    }
    return text + "]";
}

std::string randomTermAt(Dice& dice, unsigned depth) {
    if (depth == 0 || (depth < 3 && dice.roll(2) == 0)) {
        return std::array{"X", "Y", "Z", "_", "_", "a"}.at(dice.roll(6));
    }
    const std::string first = randomTermAt(dice, depth - 1);
    return depth < 3 && dice.roll(5) == 0 ? "g(" + first + ")"
                                          : "f(" + first + "," + randomTermAt(dice, depth - 1) + ")";
}

std::string textOfArgument(unsigned argument, const std::string& stem) {
    return argument < 2 ? std::array{"p", "q"}.at(argument) : stem + std::to_string(argument);
}

} // namespace

std::string randomMatrix(Dice& dice, std::span<const std::string> names) {
    unsigned tags = 0;
    return randomMatrixAt(dice, names, 2, tags);
}

std::string randomTerm(Dice& dice) {
    return randomTermAt(dice, 3);
}

// A rule without a word only leads to later categories, so there is no cycle.
RandomFeatureGrammar::RandomFeatureGrammar(Dice& dice) {
    constexpr unsigned categories = 3;
    const auto someArguments = [&] { return Arguments{dice.roll(5), dice.roll(5)}; };
    for (unsigned mother = 0; mother < categories; ++mother) {
        for (unsigned count = 2 + dice.roll(3); count > 0; --count) {
            Rule rule{{mother, someArguments()}};
            const bool hasWord = mother + 1 == categories ? dice.roll(4) > 0 : dice.roll(3) == 0;
            const unsigned first = hasWord ? 0 : mother + 1;
            for (unsigned length = hasWord ? dice.roll(3) / 2 : 1 + dice.roll(3);
                 length > 0 && first < categories; --length) {
                rule.push_back({first + dice.roll(categories - first), someArguments()});
            }
            if (hasWord) {
                rule.insert(rule.begin() + 1 + dice.roll(rule.size()),
                            {std::nullopt, {}, dice.roll(3) == 0 ? "b" : "a"});
            }
            rules_.push_back(rule);
            // A special case of the same rule builds some of the same trees.
            if (dice.roll(3) == 0) {
                for (Symbol& symbol : rule) {
                    std::ranges::replace(symbol.arguments, 2U, 0U);
                }
                rules_.push_back(rule);
            }
        }
    }
}

std::string RandomFeatureGrammar::asFcfg() const {
    std::string text = "%start c0\n";
    for (const Rule& rule : rules_) {
        for (const Symbol& symbol : rule) {
            text += symbol.category ? "c" + std::to_string(*symbol.category) +
                                          "[F=" + textOfArgument(symbol.arguments[0], "?v") +
                                          ", G=" + textOfArgument(symbol.arguments[1], "?v") + "] "
                                    : "'" + symbol.word + "' ";
            text += &symbol == rule.data() ? "-> " : "";
        }
        text += "\n";
    }
    return text;
}

std::string RandomFeatureGrammar::asDcg() const {
    std::string text;
    for (const Rule& rule : rules_) {
        for (const Symbol& symbol : rule) {
            text += symbol.category ? "c" + std::to_string(*symbol.category) + "(" +
                                          textOfArgument(symbol.arguments[0], "V") + ", " +
                                          textOfArgument(symbol.arguments[1], "V") + ")"
                                    : "[" + symbol.word + "]";
            text += &symbol == rule.data() ? " --> " : ", ";
        }
        text += "[].\n";
    }
    return text;
}

std::optional<RandomFeatureGrammar::Parses>
RandomFeatureGrammar::bruteForce(const std::vector<std::string>& words) const {
    work_ = 0;
    Parses parses{.proofs = treesOf(0, words, true).size()};
    for (const auto& [tree, arguments] : treesOf(0, words, false)) {
        const auto written = [](unsigned argument) {
            return argument < 2 ? textOfArgument(argument, "") : "_";
        };
        parses.trees.insert(tree);
        parses.answers.insert("c0(" + written(arguments[0]) + "," + written(arguments[1]) + ")");
    }
    return work_ < mostWork ? std::optional(parses) : std::nullopt;
}

RandomFeatureGrammar::Trees
RandomFeatureGrammar::treesOf(unsigned category, std::span<const std::string> words, bool areProofs) const {
    Trees trees;
    for (const Rule& rule : rules_) {
        if (rule[0].category == category) {
            extend(rule, 1, words, areProofs ? keyOf(rule) : "", areProofs, trees);
        }
    }
    return trees;
}

std::string RandomFeatureGrammar::keyOf(const Rule& rule) {
    std::map<unsigned, std::size_t> numbers{{0, 0}, {1, 1}};
    std::string key;
    for (const Symbol& symbol : rule) {
        key += symbol.category ? std::to_string(*symbol.category) + ":" : "";
        for (const unsigned argument : symbol.arguments) {
            key += std::to_string(numbers.try_emplace(argument, numbers.size()).first->second) + ",";
        }
    }
    return key;
}

// To bind a variable is to replace it throughout the rule.
void RandomFeatureGrammar::extend(const Rule& rule, std::size_t next, std::span<const std::string> words,
                                  const std::string& children, bool areProofs, Trees& trees) const {
    if (++work_ > mostWork) {
        return;
    }
    if (next == rule.size()) {
        const auto [first, second] = rule[0].arguments;
        const unsigned other = second == first ? 2 : 3;
        const Arguments label{std::min(first, 2U), second < 2 ? second : other};
        if (words.empty()) {
            trees.emplace("(" + keyOf(rule) + children + ")", label);
        }
        return;
    }
    if (!rule[next].category) {
        if (!words.empty() && words[0] == rule[next].word) {
            extend(rule, next + 1, words.subspan(1), children + " " + words[0], areProofs, trees);
        }
        return;
    }
    const auto reserved = static_cast<std::size_t>(std::ranges::count_if(
        std::span(rule).subspan(next), [](const Symbol& symbol) { return !symbol.category; }));
    for (std::size_t length = 0; length + reserved <= words.size(); ++length) {
        for (const auto& [tree, label] : treesOf(*rule[next].category, words.first(length), areProofs)) {
            Rule bound = rule;
            const auto renamed = [&](unsigned argument) {
                return argument < 2 ? argument : argument + 10 * static_cast<unsigned>(next);
            };
            bound.push_back({0, {renamed(label[0]), renamed(label[1])}});
            bool unifies = true;
            for (std::size_t place = 0; place < 2; ++place) {
                const unsigned low =
                    std::min(bound[next].arguments.at(place), bound.back().arguments.at(place));
                const unsigned high =
                    std::max(bound[next].arguments.at(place), bound.back().arguments.at(place));
                unifies = unifies && (low == high || high >= 2);
                for (Symbol& symbol : bound) {
                    std::ranges::replace(symbol.arguments, high, low);
                }
            }
            bound.pop_back();
            if (unifies) {
                extend(bound, next + 1, words.subspan(length), children + tree, areProofs, trees);
            }
        }
    }
}

} // namespace chartwright
