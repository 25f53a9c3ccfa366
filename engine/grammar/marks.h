// The marks that reading a grammar off a treebank leaves in the names of its categories.
#pragma once

#include "engine/core/symbols.h"
#include "engine/grammar/grammar.h"

namespace chartwright {

/// Binarisation adds helpers: `NP|<adj,noun>`, `NP/<JJ-NN>` or `@NP`. Any category may also name its parents,
/// as in `NP^<S>`, and its fan-out, as in `VP_2`.
///
/// A name alone does not always tell. `@NP` is a helper only if the grammar has an `NP`, and `_2` is a mark
/// only in a grammar where exactly the categories with several components end in their number.
class Marks {
public:
    /// Knows of no marks.
    Marks() = default;
    explicit Marks(const Grammar& grammar);

    bool empty() const { return marked_.empty(); }
    bool isHelper(std::string_view category) const;
    /// `NP` for `NP^<S>`, and also for its helpers.
    std::string plainNameOf(std::string_view category) const;
    /// The text with the plain name of each category in it. A helper gets a prime: `NP′`.
    std::string hiddenIn(std::string_view text) const;

private:
    struct Plain {
        std::string name;
        bool isHelper = false;
    };

    void add(const std::string& category, bool hasFanOuts);

    StringMap<Plain> marked_;
    std::size_t longest_ = 0;
};

} // namespace chartwright
