#include "engine/diagnosis/spelling.h"

#include "engine/core/ids.h"
#include "engine/core/text/unicode.h"

#include <algorithm>
#include <numeric>
#include <ranges>

namespace chartwright {
namespace {

std::u32string foldedLetters(std::string_view text) {
    std::u32string letters;
    for (; !text.empty(); text.remove_prefix(firstCodePoint(text).bytes)) {
        letters += lowerCased(firstCodePoint(text).value);
    }
    return letters;
}

/// Levenshtein's distance, with a swap of neighbours as one edit.
std::size_t slipsBetween(const std::u32string& a, const std::u32string& b) {
    std::vector<std::size_t> older(b.size() + 1);
    std::vector<std::size_t> old = older;
    std::vector<std::size_t> row = older;
    std::iota(row.begin(), row.end(), 0);
    for (std::size_t i = 1; i <= a.size(); ++i) {
        std::swap(older, old);
        std::swap(old, row);
        row[0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                row[j] = std::min(row[j], older[j - 2] + 1);
            }
        }
    }
    return row.back();
}

} // namespace

std::vector<std::string> nearSpellings(const std::string& word, std::span<const std::string> candidates) {
    const std::u32string letters = foldedLetters(word);
    const std::size_t allowed =
        std::min<std::size_t>(letters.size() - (letters.empty() ? 0 : 1), letters.size() < 7 ? 1 : 2);
    std::vector<std::pair<std::size_t, std::string>> near;
    for (const std::string& candidate : candidates) {
        const std::size_t length = codePointCount(candidate);
        if (letters.size() > 200 ||
            std::max(length, letters.size()) - std::min(length, letters.size()) > allowed ||
            candidate == word) {
            continue;
        }
        if (const std::size_t slips = slipsBetween(letters, foldedLetters(candidate)); slips <= allowed) {
            near.emplace_back(slips, candidate);
        }
    }
    std::ranges::stable_sort(near, {}, &std::pair<std::size_t, std::string>::first);
    return vectorOf(near | std::views::take(3), [](const auto& entry) { return entry.second; });
}

} // namespace chartwright
