#include "engine/diagnosis/why/retyping.h"

#include "engine/core/symbols.h"
#include "engine/core/text/typography.h"
#include "engine/core/text/unicode.h"
#include "engine/deduction/results/result.h"

#include <algorithm>
#include <set>

namespace chartwright {
namespace {

constexpr std::size_t mostRetypedBytes = 2000;

/// How far a retyping goes.
struct Liberty {
    /// Also a first word that the grammar has in both cases gets the other one.
    bool flipsFirst = false;
    /// Also the punctuation that the grammar has is dropped at the end.
    bool dropsFinalSigns = false;
    /// Words are split anywhere, and not only at punctuation.
    bool splitsLetters = false;
};

struct Retyping {
    std::vector<std::string> words;
    bool changesCase = false;
    bool splitsSigns = false;
    bool dropsSigns = false;
    bool changesSigns = false;
};

bool isAllSigns(std::string_view word) {
    return std::ranges::all_of(splitIntoCharacters(word),
                               [](const std::string& each) { return isSign(firstCodePoint(each).value); });
}

class Retyper {
public:
    explicit Retyper(std::span<const std::string> vocabulary) {
        for (const std::string& word : vocabulary) {
            spellings_[keyOf(word)].push_back(word);
        }
    }

    /// Nothing if a word stays unknown.
    std::optional<Retyping> retype(const std::vector<std::string>& words, Liberty liberty) const {
        Retyping result;
        for (const std::string& word : words) {
            if (word == "<?>" || word == "<*>") {
                result.words.push_back(word);
            } else if (!addPieces(splitIntoCharacters(word), liberty, result)) {
                return std::nullopt;
            }
        }
        while (liberty.dropsFinalSigns && !result.words.empty() && isAllSigns(result.words.back())) {
            result.words.pop_back();
            result.dropsSigns = true;
            result.splitsSigns = false;
        }
        return result.words.empty() ? std::nullopt : std::optional(result);
    }

private:
    static std::string keyOf(std::string_view word) { return lowerCased(withPlainSigns(word)); }

    /// Takes the longest piece that the grammar has, again and again.
    bool addPieces(std::span<const std::string> characters, Liberty liberty, Retyping& result) const {
        const auto isSignAt = [&](std::size_t at) {
            return at < characters.size() && isAllSigns(characters[at]);
        };
        for (std::size_t begin = 0, end = 0, pieces = 0; begin < characters.size(); begin = end) {
            const auto piece = [&] { return joined(characters.subspan(begin, end - begin), ""); };
            // The second sign is for don't, which treebanks split before the n.
            const auto mayEnd = [&] {
                return liberty.splitsLetters || end == characters.size() || isSignAt(end - 1) ||
                       isSignAt(end) ||
                       (isSignAt(end + 1) &&
                        spellings_.contains(keyOf(joined(
                            characters.subspan(end).first(std::min<std::size_t>(3, characters.size() - end)),
                            ""))));
            };
            for (end = std::min(characters.size(), begin + 60);
                 end > begin && !(mayEnd() && spellings_.contains(keyOf(piece())));) {
                --end;
            }
            if (end > begin) {
                add(piece(), liberty.flipsFirst && result.words.empty(), result);
                result.splitsSigns = result.splitsSigns || ++pieces > 1;
            } else if (isSignAt(end++)) {
                result.dropsSigns = true;
            } else {
                return false;
            }
        }
        return true;
    }

    void add(const std::string& typed, bool flips, Retyping& result) const {
        const std::vector<std::string>& known = spellings_.at(keyOf(typed));
        const auto chosen =
            std::ranges::find_if(known, [&](const std::string& each) { return (each == typed) != flips; });
        const std::string& word = result.words.emplace_back(chosen == known.end() ? known.front() : *chosen);
        result.changesCase = result.changesCase || withPlainSigns(word) != withPlainSigns(typed);
        result.changesSigns = result.changesSigns || lowerCased(word) != lowerCased(typed);
    }

    StringMap<std::vector<std::string>> spellings_;
};

Finding findingOfRetyping(const Retyping& retyping, Liberty liberty) {
    std::vector<Phrase> causes;
    for (const auto& [holds, cause] :
         {std::pair{retyping.changesCase, "tells capitals from small letters"},
          {retyping.splitsSigns && liberty.splitsLetters, "wants spaces between its symbols"},
          {retyping.splitsSigns && !liberty.splitsLetters, "wants spaces around punctuation"},
          {retyping.dropsSigns, "has no place for this punctuation"},
          {retyping.changesSigns, "has another kind of quote or dash"}}) {
        if (holds) {
            causes.emplace_back(cause);
        }
    }
    const std::string text = joined(retyping.words, " ");
    return {.kind = "typing",
            .text = "The grammar " + listOf(causes, causes.size()) + ". It parses " +
                    Phrase(text, Face::word) + ".",
            .repairedInput = text};
}

} // namespace

std::optional<Finding> findRetyping(const std::function<const Parser&()>& parser, const Input& input,
                                    std::span<const std::string> vocabulary, const Budget& budget) {
    if (input.lattice || input.text.size() > mostRetypedBytes) {
        return std::nullopt;
    }
    const Retyper retyper(vocabulary);
    const std::vector<std::string> words = input.words();
    std::set<std::vector<std::string>> tried{words};
    for (const Liberty liberty : {Liberty(), Liberty{true}, Liberty{false, true}, Liberty{true, true},
                                  Liberty{.splitsLetters = true}}) {
        const auto retyping = retyper.retype(words, liberty);
        // To drop a word that the grammar has, and that stands by itself, is a repair like any other.
        const bool onlyShortens = retyping && retyping->words.size() < words.size() &&
                                  liberty.dropsFinalSigns &&
                                  std::equal(retyping->words.begin(), retyping->words.end(), words.begin());
        if (retyping && !onlyShortens && tried.insert(retyping->words).second &&
            parse(parser(), {joined(retyping->words, " ")}, {}, budget).accepted) {
            return findingOfRetyping(*retyping, liberty);
        }
    }
    return std::nullopt;
}

} // namespace chartwright
