// The runs, rooms and checks that the tests of all views and those of single views share.
#pragma once

#include "tests/engine/support/random_cfg.h"
#include "tests/widgets/support/drawing.h"

#define VERIFY_NO_FAULT(fault, where)                                                                        \
    do {                                                                                                     \
        const std::string found = (fault);                                                                   \
        QVERIFY2(found.empty(), (found + " in " + (where)).c_str());                                         \
    } while (false)

namespace chartwright {

/// Those of a lesson that is presented: one view over another, and two side by side.
inline constexpr Room lowRoom{750, 230};
inline constexpr Room uprightRoom{500, 450};

/// Sentences of any length, with thousands of items for twenty words.
inline std::shared_ptr<const Recording> wordyRun(std::size_t length, const std::string& algorithm = "knuth") {
    const std::array words{"a", "considerable", "of", "things", "misunderstood"};
    std::string grammar = "Sentence -> Phrase Phrase [1]\nPhrase -> Phrase Phrase [0.2] | Phrase Word [0.3]";
    grammar += " | Word [0.5]\n";
    for (const char* word : words) {
        grammar += std::string("Word -> '") + word + "' [0.2]\nUnused_" + word + " -> Phrase '" + word +
                   "' [0.5] | Phrase [0.5]\n";
    }
    const std::string input = joined(std::views::iota(std::size_t{0}, length), " ", [&](std::size_t at) {
        return std::string(words.at(at % words.size()));
    });
    return recordText(grammar, input, algorithm == "knuth" ? Options{{"strategy", "bottom-up"}} : Options(),
                      algorithm);
}

/// A grammar whose automaton, stack and item sets are too large to show whole.
inline std::string largeGrammar() {
    Dice dice(3);
    std::string text;
    for (int rule = 0; rule < 500; ++rule) {
        text += "C" + std::to_string(rule % 40) + " ->";
        for (unsigned length = rule < 40 ? 0 : 2 + dice.roll(3); length > 0; --length) {
            text += " C" + std::to_string(dice.roll(40));
        }
        text += rule < 40 ? " 'a'\n" : "\n";
    }
    return text;
}

inline std::shared_ptr<const Recording> telescope(const Options& options = {}) {
    return recordText(sampleText("telescope-tags.cfg"), "PN V Det N Prep Det N", options, "glr");
}

inline std::string faultIn(const Diagram& diagram) {
    std::set<std::string> names;
    for (const Node& node : diagram.nodes) {
        if (!node.name.empty() && !names.insert(node.name).second) {
            return "two nodes are named " + node.name;
        }
    }
    return overlappingLabels(diagram) + clippedLabel(diagram);
}

inline std::string faultIn(const Diagram& diagram, Room room) {
    const QSizeF size = diagram.bounds.size();
    return faultIn(diagram) + linkThroughLabel(diagram) +
           (room.holds(size) ? ""
                             : "it is " + formatNumber(size.width()) + " by " + formatNumber(size.height()));
}

inline std::size_t labelledItems(const Diagram& diagram) {
    return filtered(diagram.nodes,
                    [](const Node& node) { return node.item != none<ItemId> && !node.lines.empty(); })
        .size();
}

/// The first step at which the figure leaves its room, or has labels that cannot be read.
inline std::string faultInRoom(Figure& figure) {
    const StepNo end = figure.recording().end();
    for (const StepNo step : {0U, 1U, end / 3, end / 2, end - 1, end}) {
        const Diagram diagram = figure.draw({step});
        const std::string fault = (figure.room().holds(diagram.bounds.size()) ? "" : "too large") +
                                  overlappingLabels(diagram) + clippedLabel(diagram);
        if (!fault.empty()) {
            return fault + " at step " + std::to_string(step);
        }
    }
    return {};
}

inline std::shared_ptr<const Recording> sails() {
    return recordText(sampleText("attachment.pcfg"), "she paints boats with sails", {{"rules", "list"}});
}

} // namespace chartwright
