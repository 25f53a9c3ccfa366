// The functional equations of an .lfg file: reading them, and solving those that define something.
#pragma once

#include "engine/parsers/unification/grammar/pattern_reader.h"

namespace chartwright::unification {

struct Equation {
    Condition condition;
    /// The index of the semantic form on the right side, if there is one.
    std::optional<std::uint32_t> form;
    /// Its index among the signature's conditions, if it must wait for a whole parse.
    std::optional<std::uint32_t> deferred;

    bool mentionsDown() const;
};

/// All of them hold.
using Equations = std::vector<std::shared_ptr<const Equation>>;

class EquationReader final : public PatternReader {
public:
    using PatternReader::PatternReader;

    /// White space and comments.
    void skip() override { scanner.skipComments("#"); }
    /// Of a category, feature or atom. It may be empty.
    std::string_view name();

    /// As many as follow, with their disjunctions multiplied out.
    std::vector<Equations> equations();
    /// Makes the equation hold in the heap, or leaves it among the checks of `up`. False if it cannot hold.
    bool impose(const Equation& equation, Address up, Address down);

private:
    bool atEquation();
    Equation equation();
    Condition::Designator designator();
    std::vector<Feature> featureChoices();
    std::uint32_t semanticForm();
};

} // namespace chartwright::unification
