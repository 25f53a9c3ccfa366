#include "engine/diagnosis/checks/language.h"

#include "engine/deduction/algorithm.h"
#include "engine/forest/nbest.h"
#include "engine/grammar/lookahead.h"

#include <random>

namespace chartwright {
namespace {

RuleId drawRule(const GrammarFacts& facts, const Cfg& probabilities, SymbolId category,
                std::mt19937& random) {
    double total = 0;
    RuleId drawn = facts.groundingRule[category];
    for (const RuleId rule : probabilities.rulesOf(category)) {
        const double weight = facts.isProductive(rule) ? probabilities.rule(rule).weight.value : 0;
        total += weight;
        drawn = std::ldexp(static_cast<double>(random()), -32) * total < weight ? rule : drawn;
    }
    return drawn;
}

Lattice anyWords(std::size_t length, const std::vector<std::string>& words) {
    Lattice lattice;
    for (Vertex at = 0; at < length; ++at) {
        for (const std::string& word : words) {
            lattice.addArc(at, at + 1, word);
        }
    }
    lattice.addFinal(static_cast<Vertex>(length));
    return lattice;
}

} // namespace

GrammarFacts factsOfLanguage(const std::shared_ptr<const Grammar>& grammar, const Options& options) {
    const auto cfg = grammar->contextFreeEquivalent(options[sidesOption]);
    if (!cfg) {
        throw Error("that needs a context-free grammar, or an interpretation that only concatenates");
    }
    return {cfg, cfg->startNamed(options[startOption])};
}

Phrase describeSets(const SymbolSets& sets, std::size_t most) {
    const auto setOf = [&](const std::vector<std::string>& words, bool hasEnd) {
        Phrase set = hasEnd ? "{$" : "{";
        for (std::size_t i = 0; i < words.size() && i <= most; ++i) {
            set += i > 0 || hasEnd ? ", " : "";
            set += i < most ? Phrase(words[i], Face::word) : "…";
        }
        return set + "}";
    };
    return sets.category + (sets.nullable ? ": nullable; FIRST " : ": FIRST ") + setOf(sets.first, false) +
           "; FOLLOW " + setOf(sets.follow, sets.endsInput);
}

Phrase describeSearch(const AmbiguitySearch& search) {
    if (search.sentence) {
        return "A shortest ambiguous sentence is " + Phrase(*search.sentence, Face::word) + ".";
    }
    return "No sentence of up to " + counted(std::max<std::size_t>(search.clearedBelow, 1) - 1, "word") +
           " is ambiguous. Longer ones were not all tried.";
}

std::vector<SymbolSets> lookaheadSets(const GrammarFacts& facts) {
    const Cfg& cfg = *facts.grammar;
    const auto nullable = nullableSymbols(cfg);
    const Lookahead lookahead(cfg, facts.start);
    std::vector<SymbolSets> all;
    for (const SymbolId category : cfg.symbols()) {
        if (cfg.rulesOf(category).empty()) {
            continue;
        }
        SymbolSets& sets = all.emplace_back(SymbolSets{cfg.name(category),
                                                       nullable[category],
                                                       {},
                                                       {},
                                                       lookahead.follows(Lookahead::endOfInput, category)});
        for (const SymbolId word : cfg.symbols()) {
            if (cfg.isWord(word) && lookahead.begins(word, category)) {
                sets.first.push_back(cfg.name(word));
            }
            if (cfg.isWord(word) && lookahead.follows(word, category)) {
                sets.follow.push_back(cfg.name(word));
            }
        }
    }
    return all;
}

std::vector<std::string> randomSentences(const GrammarFacts& facts, std::size_t count, unsigned seed,
                                         const Budget& budget) {
    const auto cfg = facts.asProbabilities();
    std::mt19937 random(seed);
    std::vector<std::string> sentences;
    while (facts.isProductive(facts.start) && sentences.size() < count) {
        std::vector<std::string> words;
        std::size_t expansions = 0;
        for (std::vector<SymbolId> open{facts.start}; !open.empty();) {
            budget.check(expansions, 0);
            const SymbolId symbol = takeLast(open);
            if (cfg->isWord(symbol)) {
                words.push_back(cfg->name(symbol));
                continue;
            }
            const bool isLongEnough = words.size() + open.size() > 30 || ++expansions > 1000;
            const auto& rhs =
                cfg->rule(isLongEnough ? facts.groundingRule[symbol] : drawRule(facts, *cfg, symbol, random))
                    .rhs;
            open.insert(open.end(), rhs.rbegin(), rhs.rend());
            if (words.size() + open.size() > 100'000) {
                throw LimitReached("even the shortest sentences of this grammar have over 100,000 words");
            }
        }
        sentences.push_back(joined(words, " "));
    }
    return sentences;
}

AmbiguitySearch findAmbiguousSentence(const GrammarFacts& facts, std::size_t longest, const Budget& budget) {
    constexpr std::size_t mostDerivations = 50'000;
    const auto parser = leftCornerParser(facts.asProbabilities());
    const std::vector<std::string> words = facts.grammar->vocabulary({});
    AmbiguitySearch search;
    for (std::size_t length = 0; length <= longest; ++length) {
        const auto run = parser->start({"", anyWords(length, words)}, Keep::forest);
        run->complete(budget);
        const Forest forest(run->graph(), budget);
        const Best best(forest, budget);
        NBest derivations(forest, best);
        StringMap<std::size_t> rankOf;
        for (std::size_t rank = 0; const auto derivation = derivations.at(rank, budget); ++rank) {
            const Tree tree = run->treeOf(*derivation);
            std::string sentence;
            for (const Tree::Node& node : tree.nodes) {
                sentence += node.isWord ? (sentence.empty() ? "" : " ") + node.label : "";
            }
            if (const auto [earlier, isNew] = rankOf.emplace(sentence, rank); !isNew) {
                return {sentence,
                        {run->treeOf(*derivations.at(earlier->second)).bracketed(), tree.bracketed()},
                        length};
            }
            if (rank == mostDerivations) {
                return search;
            }
        }
        search.clearedBelow = length + 1;
    }
    return search;
}

} // namespace chartwright
