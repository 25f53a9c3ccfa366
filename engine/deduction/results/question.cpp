#include "engine/deduction/results/question.h"

#include "engine/core/text/unicode.h"

namespace chartwright {

Phrase Listing::inOneLine() const {
    Phrase line = title + ":";
    for (const Phrase& entry : entries) {
        line += (&entry == entries.data() ? " " : ";  ") + entry;
    }
    return line;
}

std::string spellingOf(std::string_view text) {
    const auto isDigit = [](char32_t character) { return character >= '0' && character <= '9'; };
    std::string spelling;
    for (bool isAfterSpace = false; !text.empty();) {
        const CodePoint next = firstCodePoint(text);
        const bool isArrow = text.starts_with("->") || text.starts_with("=>");
        if (isArrow) {
            spelling += "→";
        } else if (std::u32string_view(U"•·∙●").find(next.value) != std::u32string_view::npos) {
            spelling += '.';
        } else if (!isSpace(next.value) &&
                   std::u32string_view(U"'\"‘’“”").find(next.value) == std::u32string_view::npos) {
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
    std::vector<Phrase> premises;
    premises.reserve(narration.premises.size());
    for (const Narration::Term& term : narration.premises) {
        premises.push_back(term.item == none<ItemId> ? term.text : recording.run().nameOf(term.item));
    }
    return narration.inference->name + (premises.empty() ? Phrase() : " from " + listOf(premises, 4)) + ".";
}

Phrase premisesOf(const Run& run, ArcId arc) {
    std::vector<Phrase> names;
    for (const ItemId tail : run.graph().tails(arc)) {
        names.push_back(run.nameOf(tail));
    }
    return listOf(names, 4);
}

Phrase wordsOf(const Lattice& lattice, Span span) {
    Phrase words;
    for (Vertex at = span.start; lattice.isSentence() && at < span.end; ++at) {
        words += (words.empty() ? "" : " ") + Phrase(lattice.wordOf(lattice.arcs()[at]), Face::word);
    }
    return words;
}

} // namespace chartwright
