#include "engine/grammar/input.h"

#include "engine/core/unicode.h"

namespace chartwright {

Lattice Input::toLattice() const {
    return lattice ? *lattice : Lattice::sentence(splitAtSpaces(text));
}

} // namespace chartwright
