// A TAG as a tulipac file has it, and the step from there to an IRTG.
#pragma once

#include "engine/grammar/grammar_reading.h"

#include <map>

namespace chartwright::tulipac {

struct Name {
    std::string text;
    SourceRange where;
};

/// Attributes and their values, both as Alto's feature structures spell them.
using Features = std::map<std::string, std::string>;

struct Node {
    enum class Kind { inner, substitution, foot, anchor };

    Name label;
    Kind kind = Kind::inner;
    bool takesAdjunction = true;
    Features top;
    Features bottom;
    std::uint32_t children = 0;
};

/// In post-order.
using ElementaryTree = std::vector<Node>;

struct Entry {
    Name word;
    /// A tree or a family.
    Name anchors;
    bool namesFamily = false;
    Features features;
};

struct File {
    std::map<std::string, ElementaryTree> trees;
    std::map<std::string, std::vector<Name>> families;
    std::vector<Entry> entries;
    std::vector<Diagnostic> warnings;
};

/// Adds `more` to `features`. Throws SyntaxError if they disagree.
void merge(Features& features, const Features& more, SourceRange where);

/// Each word with each of its trees is one rule. Throws SyntaxError.
GrammarReading irtgOf(File file);

} // namespace chartwright::tulipac
