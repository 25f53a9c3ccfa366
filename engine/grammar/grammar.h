// What the grammars of all formalisms have in common.
#pragma once

#include "engine/core/errors.h"
#include "engine/core/ids.h"
#include "engine/core/text/phrase.h"

namespace chartwright {

enum class Formalism { contextFree, irtg, mcfg, unification };

/// Such as "context-free".
std::string nameOf(Formalism formalism);

class Grammar {
public:
    virtual ~Grammar() = default;

    virtual Formalism formalism() const = 0;
    /// False if no rule was given a weight, so that scores say nothing.
    virtual bool isWeighted() const = 0;

    virtual std::size_t ruleCount() const = 0;
    /// The rule without its weight.
    virtual Phrase describe(RuleId rule) const = 0;
    /// Where the rule stands in the grammar's text.
    virtual SourceRange sourceOf(RuleId rule) const = 0;
};

} // namespace chartwright
