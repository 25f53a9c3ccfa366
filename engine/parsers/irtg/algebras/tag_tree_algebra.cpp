// The derived trees of a TAG: `*` is a hole, and `@(c, t)` puts t into the hole of c.
#include "engine/parsers/irtg/algebras/tree_algebra.h"

namespace chartwright {
namespace {

class TagTreeAlgebra final : public TreeAlgebra {
    Meaning interpret(const Operation& operation) const override {
        if (operation.symbol == "*" && operation.arity == 0) {
            return {Meaning::Kind::hole, "*"};
        }
        if (operation.symbol == "@" && operation.arity == 2) {
            return {Meaning::Kind::fill};
        }
        // `S_2` prints as `S`. Alto's inputs spell it out, and what is printed must be read back, too.
        const std::string label = withoutArity(operation.symbol);
        return {Meaning::Kind::node, label, {label, operation.symbol}};
    }
};

} // namespace

std::unique_ptr<Algebra> makeTagTreeAlgebra() {
    return std::make_unique<TagTreeAlgebra>();
}

} // namespace chartwright
