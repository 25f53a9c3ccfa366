// What the grammars of all formalisms have in common.
#pragma once

#include "engine/core/errors.h"
#include "engine/core/ids.h"
#include "engine/core/text/phrase.h"

#include <memory>

namespace chartwright {

enum class Formalism { contextFree, irtg, mcfg, unification };

/// Such as "context-free".
std::string nameOf(Formalism formalism);

class Cfg;

class Grammar : public std::enable_shared_from_this<Grammar> {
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

    /// The names that an editor may complete.
    virtual std::vector<std::string> categoryNames() const = 0;
    /// The words or constants that an input may have. `sides` names the interpretations of an IRTG that take
    /// the input, with commas between them; if it is empty, the first does. Other grammars ignore it.
    virtual std::vector<std::string> vocabulary(const std::string& sides) const = 0;

    // The grammar as a context-free one, so that one diagnosis serves all formalisms. Its rules keep their
    // ids; any further ones lead from a new start symbol to its own. A shared pointer must own the grammar.

    /// A grammar with the same derivations of every input; null if there is none.
    virtual std::shared_ptr<const Cfg> contextFreeEquivalent(const std::string& sides) const = 0;
    /// What derives what, with the words left out where they are not those of a string.
    virtual std::shared_ptr<const Cfg> contextFreeBackbone() const = 0;
};

} // namespace chartwright
