#include "tests/engine/support/random_mcfg.h"

#include <algorithm>

namespace chartwright {
namespace {

using StringTuple = std::vector<std::string>;
/// For each category, its tuples with the weights of their derivations.
using TupleSets = std::vector<std::map<StringTuple, std::vector<double>>>;

std::size_t lettersIn(const StringTuple& tuple) {
    std::size_t letters = 0;
    for (const std::string& part : tuple) {
        letters += part.size();
    }
    return letters;
}

std::string randomMcfgRule(Dice& dice, unsigned lhs, const std::vector<unsigned>& fanOuts, unsigned rank,
                           bool irregular) {
    std::vector<std::string> tokens;
    std::string children;
    for (unsigned child = 0; child < rank; ++child) {
        const unsigned category = dice.roll(fanOuts.size());
        children += " C" + std::to_string(category);
        for (unsigned component = 0; component < fanOuts[category]; ++component) {
            tokens.push_back("Var " + std::to_string(child) + " " + std::to_string(component));
        }
    }
    const bool needsWord =
        rank == 1 || (rank == 0 && (!irregular || dice.roll(4) > 0)) || (rank > 1 && dice.roll(4) == 0);
    for (unsigned words = needsWord ? 1 : 0; words > 0 || (!irregular && tokens.size() < fanOuts[lhs]);
         words = 0) {
        tokens.emplace_back(dice.roll(2) == 0 ? "T a" : "T b");
    }
    for (std::size_t left = tokens.size(); left > 1; --left) {
        std::swap(tokens[left - 1], tokens[dice.roll(left)]);
    }
    std::vector<std::string> components(fanOuts[lhs]);
    for (std::size_t i = 0; i < tokens.size(); ++i) {
        components[!irregular && i < components.size() ? i : dice.roll(components.size())] += " " + tokens[i];
    }
    std::string rule = "C" + std::to_string(lhs) + " -> [";
    for (const std::string& component : components) {
        rule += "[" + component + "]";
    }
    return rule + "] (" + children + ") # 0." + std::to_string(10 + dice.roll(89)) + "\n";
}

/// Chooses a tuple for each child in turn.
void applyToTuples(const Mcfg& grammar, const McfgRule& rule, const TupleSets& known, std::size_t room,
                   std::vector<const StringTuple*>& chosen, const std::vector<double>& weights,
                   TupleSets& found) {
    if (chosen.size() < rule.children.size()) {
        for (const auto& [tuple, own] : known[indexOf(rule.children[chosen.size()])]) {
            if (lettersIn(tuple) > room) {
                continue;
            }
            std::vector<double> products;
            for (const double left : weights) {
                for (const double right : own) {
                    products.push_back(left + right);
                }
            }
            chosen.push_back(&tuple);
            applyToTuples(grammar, rule, known, room - lettersIn(tuple), chosen, products, found);
            chosen.pop_back();
        }
        return;
    }
    StringTuple result;
    for (const McfgRule::Component& component : rule.components) {
        std::string& text = result.emplace_back();
        for (const McfgRule::Token token : component) {
            text +=
                token.isWord() ? grammar.words().name(token.word) : (*chosen[token.child])[token.component];
        }
    }
    std::ranges::copy(weights, std::back_inserter(found[indexOf(rule.lhs)][result]));
}

} // namespace

std::string randomMcfg(Dice& dice, bool irregular) {
    const std::vector<unsigned> fanOuts{1, 2, 1 + dice.roll(3)};
    std::string text = "initial: [C0]\n";
    for (unsigned lhs = 0; lhs < fanOuts.size(); ++lhs) {
        text += randomMcfgRule(dice, lhs, fanOuts, 0, irregular);
        for (unsigned rules = 2 + dice.roll(2); rules > 0; --rules) {
            text += randomMcfgRule(dice, lhs, fanOuts, std::array{0U, 1U, 1U, 2U, 2U, 3U}.at(dice.roll(6)),
                                   irregular);
        }
    }
    return text;
}

// Round k finds the derivations of height up to k.
std::optional<std::map<std::string, std::vector<double>>> sentencesByBruteForce(const Mcfg& grammar,
                                                                                std::size_t longest) {
    TupleSets known(grammar.categories().size());
    for (std::size_t round = 0, before = SIZE_MAX, count = 0; count != before; ++round) {
        TupleSets found(known.size());
        for (const RuleId id : grammar.rules()) {
            const McfgRule& rule = grammar.rule(id);
            const auto words = static_cast<std::size_t>(
                std::ranges::count_if(rule.components | std::views::join, &McfgRule::Token::isWord));
            std::vector<const StringTuple*> chosen;
            if (words <= longest) {
                applyToTuples(grammar, rule, known, longest - words, chosen, {rule.weight.log}, found);
            }
        }
        before = std::exchange(count, 0);
        for (const auto& entry : found | std::views::join) {
            count += entry.second.size();
        }
        if (count > 600 || round > 3 * longest + 4) {
            return std::nullopt;
        }
        known = std::move(found);
    }
    std::map<std::string, std::vector<double>> sentences;
    for (auto& [tuple, weights] : known[indexOf(grammar.starts()[0])]) {
        std::ranges::sort(weights, std::greater());
        std::string spaced;
        for (const char letter : tuple[0]) {
            spaced += std::string(spaced.empty() ? "" : " ") + letter;
        }
        sentences[spaced] = weights;
    }
    return sentences;
}

} // namespace chartwright
