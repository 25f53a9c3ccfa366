#include "engine/deduction/results/question.h"

#include "engine/core/text/unicode.h"

namespace chartwright {

Phrase Listing::inOneLine() const {
    return title + (entries.empty() ? ":" : ": ") + joined(entries, ";  ", std::identity());
}

std::string spellingOf(std::string_view text) {
    std::string spelling;
    for (bool isAfterSpace = false; !text.empty();) {
        const CodePoint next = firstCodePoint(text);
        const bool isArrow = text.starts_with("->") || text.starts_with("=>");
        if (isArrow) {
            spelling += "→";
        } else if (isOneOf(next.value, U"•·∙●")) {
            spelling += '.';
        } else if (!isSpace(next.value) && !isOneOf(next.value, U"'\"‘’“”")) {
            const bool partsNumbers = isAfterSpace && isDigit(next.value) && !spelling.empty() &&
                                      isDigit(static_cast<unsigned char>(spelling.back()));
            spelling.append(partsNumbers ? "," : "").append(text.substr(0, next.bytes));
        }
        isAfterSpace = isSpace(next.value);
        text.remove_prefix(isArrow ? 2 : next.bytes);
    }
    return spelling;
}

std::vector<std::string> spellingsOf(const Phrase& label, const std::string& index) {
    const std::string bare = spellingOf(label.bareText());
    const std::string at = spellingOf(index);
    return {
        bare + "[" + at + "]", bare + "(" + at + ")",      bare + at, bare + "," + at, bare + ",[" + at + "]",
        bare + "@" + at,       "[" + bare + "," + at + "]"};
}

std::vector<std::string> spellingsOf(const Run& run, ItemId item) {
    const Phrase name = run.nameOf(item);
    const bool hasIndex = !name.empty() && name.pieces().back().face == Face::index;
    auto spellings = spellingsOf(run.labelOf(item), hasIndex ? name.pieces().back().text : "");
    spellings.push_back(spellingOf(name.text()));
    return spellings;
}

/// How the item was first derived, in a few words.
Phrase originOf(const Recording& recording, ItemId item) {
    const Narration narration = recording.narrate(recording.trace().discoveredAt(item));
    const auto premises = vectorOf(narration.premises, [&](const Narration::Term& term) {
        return term.item == none<ItemId> ? term.text : recording.run().nameOf(term.item);
    });
    return narration.inference->name + (premises.empty() ? Phrase() : " from " + listOf(premises, 4)) + ".";
}

Phrase premisesOf(const Run& run, ArcId arc) {
    return listOf(vectorOf(run.graph().tails(arc), [&](ItemId tail) { return run.nameOf(tail); }), 4);
}

Phrase wordsOf(const Lattice& lattice, Span span) {
    Phrase words;
    for (Vertex at = span.start; lattice.isSentence() && at < span.end; ++at) {
        words += (words.empty() ? "" : " ") + Phrase(lattice.wordOf(lattice.arcs()[at]), Face::word);
    }
    return words;
}

} // namespace chartwright
