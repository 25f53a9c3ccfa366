#include "tests/benchmarks/generated.h"

#include "engine/formats/context_free/nltk_writer.h"
#include "engine/formats/grammar_file.h"
#include "engine/formats/mcfg/rustomata.h"
#include "engine/grammar/transforms/normal_form.h"
#include "tests/engine/support/helpers.h"
#include "tests/engine/support/random_cfg.h"

#include <algorithm>
#include <map>

namespace chartwright {
namespace {

struct GrammarShape {
    unsigned categories;
    /// How many of them have two components.
    unsigned split;
    unsigned rules;
    unsigned longestRule;
    unsigned tags;
    /// With 0, the tags are the words.
    unsigned words;
    bool isWeighted;
};

constexpr GrammarShape flatTreebank{26, 0, 3800, 7, 45, 0, true};
constexpr GrammarShape lexicalTreebank{700, 0, 8000, 2, 45, 12000, true};
constexpr GrammarShape atisLike{250, 0, 4600, 6, 300, 900, false};
constexpr GrammarShape commandTalkLike{4000, 0, 25000, 4, 1500, 3000, false};
constexpr GrammarShape alpinoLike{1500, 300, 9000, 2, 17, 0, true};

/// Low numbers are far more likely, as the frequent categories of a treebank are.
unsigned skewed(Dice& dice, unsigned sides) {
    return dice.roll(dice.roll(dice.roll(sides) + 1) + 1);
}

class Language {
public:
    explicit Language(const GrammarShape& shape) : shape_(shape) {
        for (unsigned i = 0; i < shape.categories + shape.tags; ++i) {
            grammar_.category((i < shape.categories ? "C" : "T") + std::to_string(i));
        }
        std::map<std::tuple<SymbolId, std::vector<SymbolId>, std::vector<McfgRule::Component>>, double>
            counts;
        for (unsigned i = 0; i < std::max(shape.words, shape.tags) + shape.tags; ++i) {
            const SymbolId word = grammar_.word("w" + std::to_string(i % std::max(shape.words, shape.tags)));
            const unsigned tag = i < shape.tags || shape.words == 0 ? i % shape.tags : dice_.roll(shape.tags);
            counts[{SymbolId{shape.categories + tag}, {}, {{{word}}}}] += 1;
        }
        // The first rule of each category has only tags, so that every category derives something.
        for (unsigned i = 0; i < shape.rules; ++i) {
            const McfgRule rule =
                randomRule(i < shape.categories ? i : skewed(dice_, shape.categories), i < shape.categories);
            counts[{rule.lhs, rule.children, rule.components}] += 1.0 / (1 + dice_.roll(200));
        }
        std::map<SymbolId, double> totals;
        for (const auto& [rule, count] : counts) {
            totals[std::get<0>(rule)] += count;
        }
        for (const auto& [rule, count] : counts) {
            const auto& [lhs, children, components] = rule;
            grammar_.addRule(
                {lhs, components, children, Weight::of(shape.isWeighted ? count / totals[lhs] : 1)});
        }
        grammar_.addStart(SymbolId{0});
        grammar_.setWeighted(shape.isWeighted);
    }

    const Mcfg& grammar() const { return grammar_; }

    /// So many sentences, with lengths spread evenly over a range.
    std::string sentences(std::size_t count, std::size_t shortest, std::size_t longest) {
        std::string text;
        for (std::size_t i = 0; i < count; ++i) {
            const std::size_t wanted = shortest + i * (longest - shortest + 1) / count;
            std::vector<std::string> best;
            for (int attempt = 0; attempt < 300 && best.size() != wanted; ++attempt) {
                auto words = derive(SymbolId{0}, wanted)[0];
                best =
                    words.size() <= wanted && words.size() > best.size() ? std::move(words) : std::move(best);
            }
            text += joined(best, " ") + "\n";
        }
        return text;
    }

private:
    unsigned fanOutOf(unsigned category) const {
        return category < shape_.categories && category % 5 == 4 && category / 5 < shape_.split ? 2 : 1;
    }

    McfgRule randomRule(unsigned lhs, bool onlyTags) {
        McfgRule rule{SymbolId{lhs}, {{}}};
        const unsigned length =
            std::max(onlyTags ? fanOutOf(lhs) : 2, onlyTags ? 1 : 1 + dice_.roll(shape_.longestRule));
        std::vector<McfgRule::Token> later;
        for (unsigned child = 0; child < length; ++child) {
            const unsigned category = onlyTags || dice_.roll(2) == 0
                                          ? shape_.categories + skewed(dice_, shape_.tags)
                                          : skewed(dice_, shape_.categories);
            rule.children.push_back(SymbolId{category});
            rule.components[0].push_back({none<SymbolId>, child, 0});
            later.insert(later.end(), fanOutOf(category) - 1, {none<SymbolId>, child, 1});
        }
        std::ranges::copy(later, std::back_inserter(rule.components[0]));
        if (fanOutOf(lhs) == 2) {
            rule.components.push_back({rule.components[0].back()});
            rule.components[0].pop_back();
        }
        return rule;
    }

    /// The words of each component. It aims at a length, by trying a few rules for one with a category.
    std::vector<std::vector<std::string>> derive(SymbolId category, std::size_t length) {
        const auto rules = grammar_.rulesOf(category);
        const auto isInner = [&](SymbolId child) { return indexOf(child) < shape_.categories; };
        const auto misfit = [&](RuleId id) {
            const auto& children = grammar_.rule(id).children;
            const bool grows = std::ranges::any_of(children, isInner);
            return std::pair(grows != (children.size() < length),
                             children.size() > length ? children.size() : 0);
        };
        const std::size_t offset = dice_.roll(rules.size());
        RuleId chosen = rules[offset];
        for (std::size_t i = 1; i < rules.size() && misfit(chosen) != std::pair(false, std::size_t{0}); ++i) {
            chosen = std::min(chosen, rules[(offset + i) % rules.size()],
                              [&](RuleId a, RuleId b) { return misfit(a) < misfit(b); });
        }
        const McfgRule& rule = grammar_.rule(chosen);
        const auto inner = static_cast<std::size_t>(std::ranges::count_if(rule.children, isInner));
        std::vector<std::vector<std::vector<std::string>>> parts;
        for (const SymbolId child : rule.children) {
            const std::size_t spare = length - std::min(length, rule.children.size());
            parts.push_back(derive(child, isInner(child) ? 1 + spare / std::max<std::size_t>(inner, 1) : 1));
        }
        std::vector<std::vector<std::string>> components;
        for (const McfgRule::Component& component : rule.components) {
            auto& words = components.emplace_back();
            for (const McfgRule::Token token : component) {
                std::ranges::copy(token.isWord() ? std::vector{grammar_.words().name(token.word)}
                                                 : parts[token.child][token.component],
                                  std::back_inserter(words));
            }
        }
        return components;
    }

    GrammarShape shape_;
    Dice dice_{1};
    Mcfg grammar_;
};

std::string cfgText(const GrammarShape& shape) {
    return writeNltkCfg(*Language(shape).grammar().contextFreeBackbone());
}

std::string linesOfTries(const std::string& sample, std::size_t times) {
    std::string text;
    for (std::size_t i = 0; i < times; ++i) {
        text += joined(readNotes(sampleText(sample)).inputs, "\n") + "\n";
    }
    return text;
}

} // namespace

// For TAGs, graphs and features the samples stand in, which are far smaller than the real grammars.
// A random MCFG is much harder to search than a treebank's, so its sentences are shorter.
std::optional<std::string> generatedFile(const std::string& name) {
    static const std::map<std::string, std::string (*)()> makers{
        {"treebank/tags-flat.pcfg", [] { return cfgText(flatTreebank); }},
        {"treebank/tags-binary.pcfg",
         [] {
             return writeNltkCfg(withBinaryRules(*Language(flatTreebank).grammar().contextFreeBackbone()));
         }},
        {"treebank/tags.txt", [] { return Language(flatTreebank).sentences(114, 3, 40); }},
        {"treebank/tags-long.txt", [] { return Language(flatTreebank).sentences(18, 60, 114); }},
        {"treebank/words-markov.pcfg", [] { return cfgText(lexicalTreebank); }},
        {"treebank/words.txt", [] { return Language(lexicalTreebank).sentences(114, 3, 40); }},
        {"nltk/atis.cfg", [] { return cfgText(atisLike); }},
        {"nltk/atis.txt", [] { return Language(atisLike).sentences(98, 4, 20); }},
        {"nltk/commandtalk.cfg", [] { return cfgText(commandTalkLike); }},
        {"nltk/commandtalk.txt", [] { return Language(commandTalkLike).sentences(162, 4, 16); }},
        {"mcfg/alpino.pmcfg", [] { return writePmcfg(Language(alpinoLike).grammar()); }},
        {"mcfg/alpino.txt", [] { return Language(alpinoLike).sentences(84, 3, 14); }},
        {"alto/bench-tag.irtg", [] { return sampleText("adjunction.irtg"); }},
        {"alto/bench-tag.txt", [] { return linesOfTries("adjunction.irtg", 100); }},
        {"alto/LittlePrinceSubtrees.irtg", [] { return sampleText("semantics.irtg"); }},
        {"alto/bench-graph.txt", [] { return linesOfTries("semantics.irtg", 100); }},
        {"fcfg/alvey.fcfg", [] { return sampleText("agreement.fcfg"); }},
        {"fcfg/alvey.txt", [] { return linesOfTries("agreement.fcfg", 100); }}};
    const auto maker = makers.find(name);
    return maker == makers.end() ? std::nullopt : std::optional(maker->second());
}

} // namespace chartwright
