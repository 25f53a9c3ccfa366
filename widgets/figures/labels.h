// The labels of items as the views show them.
#pragma once

#include "engine/deduction/results/recording.h"

namespace chartwright {

class Labels {
public:
    /// The recording must outlive it.
    Labels(const Recording& recording, bool showsMarks);

    Phrase of(ItemId item) const;
    Phrase shortened(const Phrase& text) const;
    bool isHelper(ItemId item) const;
    Tree treeOf(const Derivation& derivation) const;

private:
    const Recording& recording_;
    bool showsMarks_;
};

} // namespace chartwright
