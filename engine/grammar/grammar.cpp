#include "engine/grammar/grammar.h"

namespace chartwright {

std::string nameOf(Formalism formalism) {
    switch (formalism) {
    case Formalism::contextFree:
        return "context-free";
    case Formalism::irtg:
        return "IRTG";
    case Formalism::mcfg:
        return "MCFG";
    case Formalism::unification:
        return "unification";
    }
    return {};
}

} // namespace chartwright
