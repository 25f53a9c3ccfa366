// Chartwright's engine for other programs: parsing at once, or step by step.
#pragma once

#include <chartwright/grammar.h>

#include <cstddef>
#include <map>
#include <optional>

namespace chartwright::api {

/// What is wanted besides the best parse, and at what cost. A limit of 0 is the default of `chartwright
/// parse` or, for a Stepper, of `chartwright trace`. The time counts from the start, also between steps.
struct Request {
    std::size_t nbest = 1;
    bool count = false;
    bool inside = false;
    std::size_t maxItems = 0;
    std::size_t maxArcs = 0;
    double timeoutSeconds = 0;
};

struct Node {
    std::string label;
    bool isWord = false;
    /// Indices of nodes.
    std::vector<std::size_t> children;
};

struct Parse {
    /// In brackets, with each label as it is.
    std::string tree;
    /// A natural logarithm.
    double logScore = 0;
    /// For an IRTG, by interpretation.
    std::map<std::string, std::string> values;
    /// The tree again. Node 0 is the root, and a parent comes before its children.
    std::vector<Node> nodes;
};

struct Result {
    bool accepted = false;
    /// The best first. Empty also if a cycle gains weight, so that no parse is best.
    std::vector<Parse> parses;
    /// If it was asked for: decimal digits, or "inf".
    std::optional<std::string> derivations;
    /// If it was asked for, and there is a parse.
    std::optional<double> insideLogWeight;
    std::vector<std::string> unknownWords;
    /// True if a beam or the fallback made it inexact.
    bool approximate = false;
};

/// One instance of an inference rule. Items are named as in the window, such as `VP → V • NP[1,2]`.
struct Step {
    /// Counted from 1.
    std::size_t number = 0;
    std::string inference;
    std::vector<std::string> premises;
    std::vector<std::string> conclusions;
    /// What happened and why, for people. Its wording may change between releases.
    std::string text;
};

/// One run of a parser, for one thread. One that was moved from may only be assigned to or destroyed.
class Stepper {
public:
    Stepper(Stepper&& other) noexcept;
    Stepper& operator=(Stepper&& other) noexcept;
    ~Stepper();

    /// Takes a step; nothing once none is left. Throws LimitReached, and then does so at each call.
    std::optional<Step> next();

private:
    friend class Parser;
    struct Impl;
    explicit Stepper(std::unique_ptr<Impl> impl);

    std::unique_ptr<Impl> impl_;
};

/// An algorithm, made ready for one grammar. Threads may share it.
class Parser {
public:
    /// The names are those of the command line, as in {{"strategy", "top-down"}}; a flag is "on" or "off".
    using Options = std::map<std::string, std::string>;

    /// "auto" parses with the fastest exact algorithm, and steps with the formalism's usual one. Throws Error
    /// if the algorithm does not take the grammar or an option.
    explicit Parser(const Grammar& grammar, const std::string& algorithm = "auto",
                    const Options& options = {});

    /// `input` is words with white space between them. These throw Error if it is malformed, or LimitReached.
    Result parse(std::string_view input, const Request& request = {}) const;
    /// Of the request, only the limits matter.
    Stepper start(std::string_view input, const Request& request = {}) const;

private:
    struct Impl;
    std::shared_ptr<const Impl> impl_;
};

} // namespace chartwright::api
