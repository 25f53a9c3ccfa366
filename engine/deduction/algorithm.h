// How an algorithm describes itself. Menus, --help and the cross-checking tests are built from this.
#pragma once

#include "engine/core/options.h"
#include "engine/deduction/run.h"
#include "engine/grammar/input/input.h"

#include <functional>

namespace chartwright {

/// What is wanted besides the best parse.
struct Request {
    std::size_t nbest = 0;
    bool count = false;
    bool inside = false;
};

/// An algorithm, made ready for one grammar. Any number of threads may start runs at once.
class Parser : public std::enable_shared_from_this<Parser> {
public:
    virtual ~Parser() = default;

    /// A run that has taken no step yet. It keeps alive what it needs. Throws Error if the input is
    /// malformed.
    virtual std::unique_ptr<Run> start(const Input& input, Keep keep) const = 0;
    /// A run that keeps enough to answer the request.
    virtual std::unique_ptr<Run> startFor(const Input& input, const Request& request) const {
        return start(input, request.nbest > 1 || request.count || request.inside ? Keep::forest : Keep::best);
    }

    /// The algorithm that prepared it, and the resolved options.
    const std::string& algorithmName() const { return algorithmName_; }
    const Options& givenOptions() const { return givenOptions_; }

private:
    friend struct Algorithm;

    std::string algorithmName_;
    Options givenOptions_;
};

/// A parser that only has to start runs. `start` holds on to what was prepared for the grammar.
std::shared_ptr<const Parser> parserOf(std::function<std::unique_ptr<Run>(const Input&, Keep)> start);

class Recording;
struct Exercise;

/// An exercise that needs one algorithm, with certain options.
struct AlgorithmExercise {
    std::string name;
    std::string title;
    std::string instruction;
    Options options;
    /// The view to work in.
    std::string view;
    /// Throws Error if the run is of no use for it.
    Exercise (*make)(std::shared_ptr<const Recording>, const Budget&);
};

struct Algorithm {
    /// The options have been resolved: each has an allowed value.
    using Prepare =
        std::function<std::shared_ptr<const Parser>(std::shared_ptr<const Grammar>, const Options&)>;

    std::string name;
    std::string title;
    std::string summary;
    std::vector<Formalism> formalisms;
    std::vector<OptionSpec> options;
    /// The names of its views, the most telling one first.
    std::vector<std::string> views;
    std::vector<InferenceRule> inferences;
    /// Under resolved options. Every inference that a run can make must light a line. An algorithm without
    /// pseudocode is shown by its inference rules alone.
    std::function<Pseudocode(const Options&)> pseudocode;
    std::vector<AlgorithmExercise> exercises;
    Prepare makeParser;
    /// If it is given: false for those grammars of its formalisms that it does not take.
    std::function<bool(const Grammar&)> suits;

    bool takes(const Grammar& grammar) const;
    /// With a line for the final empty arcs, which all parsers follow alike, if the input has empty arcs.
    Pseudocode pseudocodeFor(const Options& resolved, const Lattice& input) const;
    /// Throws Error if the algorithm does not take the grammar or one of the options.
    std::shared_ptr<const Parser> prepare(std::shared_ptr<const Grammar> grammar,
                                          const Options& given = {}) const;
};

// Options that most algorithms have.
inline const TextOption startOption{"start", "Start symbol",
                                    "Parse as this category instead of the grammar's start symbol"};
inline const ListOption sidesOption{
    "on", "Input is on",
    "The interpretation of an IRTG that the input belongs to (default: the first). Repeat it for several "
    "inputs, given as several arguments or with tabs between them"};
inline const ChoiceOption<Scoring> scoreOption{
    "score",
    "Best means",
    "The highest product of the weights, their least sum, or the tree with the fewest inner nodes",
    {{"probability", Scoring::probability}, {"cost", Scoring::cost}, {"nodes", Scoring::nodes}}};

} // namespace chartwright
