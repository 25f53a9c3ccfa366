// Trees in which a label may have any number of children: the grammar writes `NP_2`, and the tree has `NP`.
#include "engine/parsers/irtg/algebras/tree_algebra.h"

namespace chartwright {
namespace {

class TreeWithAritiesAlgebra final : public TreeAlgebra {
    Meaning interpret(const Operation& operation) const override {
        Meaning meaning{.label = withoutArity(operation.symbol)};
        if (operation.symbol == meaning.label + "_" + std::to_string(operation.arity)) {
            meaning.matches = {meaning.label};
        }
        return meaning;
    }
};

} // namespace

std::unique_ptr<Algebra> makeTreeWithAritiesAlgebra() {
    return std::make_unique<TreeWithAritiesAlgebra>();
}

} // namespace chartwright
