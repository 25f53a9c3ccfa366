// uchardet needs a paragraph of prose, and a grammar may have three accented letters. So its answer is one
// candidate among the common encodings, and the one whose text looks least odd wins.
#include "engine/core/text/unicode.h"
#include "engine/formats/text/encoding.h"

#include <uchardet.h>

#include <algorithm>
#include <climits>
#include <memory>

namespace chartwright {
namespace {

bool isBeyondAscii(char byte) {
    return static_cast<unsigned char>(byte) >= 0x80;
}

/// The first few thousand words with a byte beyond ASCII. No encoding has a space or quote within a
/// character.
std::string foreignWordsOf(std::string_view bytes) {
    std::string words;
    for (std::size_t at = 0; at < bytes.size() && words.size() < 20'000;) {
        const std::size_t end = std::min(bytes.find_first_of(" \t\r\n'\"", at), bytes.size());
        if (const std::string_view word = bytes.substr(at, end - at);
            std::ranges::any_of(word, isBeyondAscii)) {
            words.append(word).append(" ");
        }
        at = end + 1;
    }
    return words;
}

std::string detectorsGuess(const std::string& words) {
    const std::unique_ptr<uchardet, void (*)(uchardet_t)> detector(uchardet_new(), &uchardet_delete);
    uchardet_handle_data(detector.get(), words.data(), words.size());
    uchardet_data_end(detector.get());
    return uchardet_get_charset(detector.get());
}

/// How often the text does what words seldom do, less its arrows, which are what a grammar is likely to have.
int odditiesOf(std::string_view text) {
    constexpr std::u32string_view usualSigns = U"‘’‚“”„«»–—…→";
    constexpr char32_t firstNotLatin = 0x250;
    const auto isRareSign = [&](char32_t c) {
        return c >= 0x80 && !isLetter(c) && !isSpace(c) && !isOneOf(c, usualSigns);
    };
    int oddities = 0;
    std::size_t accentedRun = 0;
    for (char32_t before = ' '; !text.empty(); text.remove_prefix(firstCodePoint(text).bytes)) {
        const char32_t c = firstCodePoint(text).value;
        const bool joinsLetters = isLetter(before) && isLetter(c) && std::max(before, c) >= 0x80;
        accentedRun = isLetter(c) && c >= 0x80 && c < firstNotLatin ? accentedRun + 1 : 0;
        const bool isOdd = (c >= 0x80 && c < 0xA0) || (c >= 0xE000 && c < 0xF900) ||
                           (isRareSign(c) && (isLetter(before) || isRareSign(before))) ||
                           (isRareSign(before) && isLetter(c)) || accentedRun >= 3 ||
                           ((c == U'‚' || c == U'„') && before >= 0x80 && !isSpace(before)) ||
                           (joinsLetters && isCapital(c) && !isCapital(before)) ||
                           (joinsLetters && (before < firstNotLatin) != (c < firstNotLatin));
        oddities += (isOdd ? 1 : 0) - (c == U'→' ? 1 : 0);
        before = c;
    }
    return oddities;
}

} // namespace

std::string guessLegacyEncoding(std::string_view bytes) {
    const std::string words = foreignWordsOf(bytes);
    std::vector<std::string> candidates{"WINDOWS-1252", "WINDOWS-1250", "ISO-8859-2", "MACINTOSH",
                                        "CP850",        "WINDOWS-1251", "GB18030",    "SHIFT_JIS",
                                        "CP949",        "BIG5",         "ISO-8859-1"};
    // The earlier one wins a tie. On a few letters the detector often takes Western for Central European.
    if (const std::string detected = detectorsGuess(words);
        !detected.empty() && !detected.starts_with("UTF")) {
        const bool hasEnough = std::ranges::count_if(words, isBeyondAscii) >= 100;
        candidates.insert(candidates.begin() + (hasEnough ? 0 : 1), detected);
    }
    // These two differ only where the first has control characters.
    std::ranges::replace(candidates.begin(), candidates.end() - 1, "ISO-8859-1", "WINDOWS-1252");
    std::string best = candidates.back();
    int least = INT_MAX;
    for (const std::string& candidate : candidates) {
        const auto text = transcoded(words, candidate, "UTF-8");
        const int oddities = text ? odditiesOf(*text) : INT_MAX;
        if (oddities < least && transcoded(bytes, candidate, "UTF-8")) {
            best = candidate;
            least = oddities;
        }
    }
    return best;
}

} // namespace chartwright
