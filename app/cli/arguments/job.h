// The arguments that subcommands share: the grammar, the algorithm, the input and the limits.
#pragma once

#include "app/cli/arguments/command.h"
#include "app/cli/arguments/inputs.h"
#include "engine/deduction/results/recording.h"
#include "engine/formats/grammar_import.h"
#include "engine/workspace/workspace.h"

namespace chartwright {

inline const TextOption algorithmOption{"algorithm", "", ""};
inline const TextOption viewOption{"view", "", "See 'chartwright algorithms'", "forest"};
inline const NumberOption timeoutOption{"timeout", "", "Give up on an input after so many seconds"};

/// The options of all algorithms.
OptionGroup algorithmOptions();
/// --algorithm and the limits.
OptionGroup runOptions();

/// From now on the workspace gives the grammar, and the algorithm and input unless the arguments have their
/// own.
void adoptWorkspace(Arguments& arguments, Workspace workspace);

/// The file of the first operand.
GrammarSource sourceOf(const Arguments& arguments);
/// Prints the warnings to standard error. Throws Error, after printing the errors, if there are any.
std::shared_ptr<const Grammar> reported(GrammarReading reading, const std::string& path,
                                        Scoring scoring = Scoring::probability);
/// Both of these.
std::shared_ptr<const Grammar> grammarOf(const Arguments& arguments);
/// Empty for auto.
std::string namedAlgorithm(const Arguments& arguments);
Options givenAlgorithmOptions(const Arguments& arguments);
Limits limitsOf(const Arguments& arguments, Limits defaults = {});

/// The parser that the arguments name, or else the fastest.
std::shared_ptr<const Parser> fastestParser(const Arguments& arguments,
                                            const std::shared_ptr<const Grammar>& grammar);

/// The parser that the arguments name, or else that of this algorithm.
std::shared_ptr<const Parser> parserOr(const std::string& algorithm, const Arguments& arguments);

/// Throws Error unless the arguments give exactly one.
Input onlyInputOf(const Arguments& arguments);

/// A run of the named algorithm, or else of the stepwise one that has the view, on the input.
std::shared_ptr<const Recording> recordRun(const Arguments& arguments, const Input& input,
                                           const std::string& view = {});

/// The parses that meet these constraints, and those of the workspace if the input is its own.
std::shared_ptr<const Recording> narrowed(std::shared_ptr<const Recording> whole, const Arguments& arguments,
                                          std::vector<Constraint> constraints = {});

ExitStatus statusOf(const Result& result);
/// For a finished recording; says on standard error why it is not success.
ExitStatus reportOutcome(const Recording& recording);

} // namespace chartwright
