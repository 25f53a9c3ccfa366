// The kinds of step that a parser takes, and how an algorithm shows them: as inference rules and pseudocode.
#pragma once

#include <string>
#include <vector>

namespace chartwright {

/// A kind of step. Each is a constant beside its parser, and its address is its id. The name is only for
/// people and for output; different parsers may use the same one.
struct Inference {
    explicit Inference(std::string name) : name(std::move(name)) {}
    Inference(const Inference&) = delete;
    Inference& operator=(const Inference&) = delete;
    ~Inference() = default;

    std::string name;
};

using InferenceId = const Inference*;

// Steps that are not any one parser's.
inline const Inference startOfRun{"start"};
inline const Inference endOfRun{"end"};
inline const Inference finalEmptyArcsInference{"empty arcs"};

/// An inference in general form. One inference may have several.
struct InferenceRule {
    InferenceId inference;
    std::vector<std::string> premises;
    std::string conclusion;
    std::string condition;
};

struct CodeLine {
    int depth;
    std::string text;
    /// The steps in which the line is at work.
    std::vector<InferenceId> inferences;
};

using Pseudocode = std::vector<CodeLine>;

inline Pseudocode operator+(Pseudocode first, const Pseudocode& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

} // namespace chartwright
