// Strings, where every symbol with arguments concatenates them, however many they are.
#include "engine/parsers/irtg/algebras/string_algebra.h"

namespace chartwright {
namespace {

class WideStringAlgebra final : public StringAlgebra {
public:
    OperationId concatenation() override {
        std::string symbol = "conc2";
        while (find(symbol) != none<OperationId> && (*this)[find(symbol)].arity != 2) {
            symbol += "_";
        }
        return operation(symbol, 2);
    }

private:
    bool declare(const Operation& operation) override {
        StringAlgebra::declare(operation);
        return true;
    }
};

} // namespace

std::unique_ptr<Algebra> makeWideStringAlgebra() {
    return std::make_unique<WideStringAlgebra>();
}

} // namespace chartwright
