#include "engine/grammar/input/input.h"

#include "engine/core/errors.h"
#include "engine/core/limits.h"
#include "engine/core/options.h"
#include "engine/core/scoring.h"
#include "engine/core/text/unicode.h"

namespace chartwright {

std::vector<std::string> Input::words() const {
    return splitAtSpaces(composed(text));
}

Lattice Input::toLattice() const {
    if (lattice) {
        return *lattice;
    }
    const std::vector<std::string> all = words();
    if (all.size() > processLimits().words) {
        throw LimitReached("the input has " + counted(all.size(), "word") + ", and the limit is " +
                           groupDigits(processLimits().words) + "; raise it with --max-words");
    }
    return Lattice::sentence(all);
}

std::string spacedOut(std::string_view text) {
    std::vector<std::string> sides;
    for (const std::string& side : splitAt(text, '\t')) {
        std::vector<std::string> words;
        for (std::string& character : splitIntoCharacters(side)) {
            words.push_back(std::move(character));
            const std::string last =
                joined(std::span(words).last(std::min<std::size_t>(words.size(), 3)), "");
            if (last == "<?>" || last == "<*>") {
                words.resize(words.size() - 2);
                words.back() = last;
            }
        }
        sides.push_back(joined(words, " "));
    }
    return joined(sides, "\t");
}

} // namespace chartwright
