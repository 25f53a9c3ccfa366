#include "engine/parsers/unification/explanation/encounter.h"

#include "engine/parsers/unification/structures/evaluation.h"

namespace chartwright::unification {
namespace {

void nameAsInRule(const UnificationRun& run, const Operand& operand, Writer& writer, Address root) {
    if (operand.rule == none<RuleId>) {
        run.task().start.pattern.nameVariables(writer, {{0, root}});
    } else {
        run.task().patterns->nameVariables(operand.rule, writer, {{operand.rootInRule, root}});
    }
}

} // namespace

Writer writerOf(const UnificationRun& run, const Operand& operand) {
    Writer writer(*operand.dag, run.signature(), operand.dag->root(operand.root));
    nameAsInRule(run, operand, writer, operand.dag->root(operand.root));
    return writer;
}

Encounter::Encounter(const UnificationRun& run, const Attempt& attempt, const Operand& wanted,
                     const Operand& offered)
    : signature_(&run.signature()), after_(signature_->types.get()),
      wanted_(Heap::rootOf(after_.load(*wanted.dag), wanted.root)),
      offered_(Heap::rootOf(after_.load(*offered.dag), offered.root)) {
    before_ = after_;
    Writer writer(before_, *signature_);
    nameAsInRule(run, wanted, writer, wanted_);
    nameAsInRule(run, offered, writer, offered_);
    std::set<Address> seen;
    for (std::vector open{offered_, wanted_}; !open.empty();) {
        const Address at = before_.resolve(takeLast(open));
        if (!seen.insert(at).second || connectiveAt(before_, at) == Connective::fresh) {
            continue;
        }
        if (before_.kindAt(at) == Kind::variable) {
            variables_.push_back({writer.nameOf(at), at});
        }
        for (std::uint32_t entry = before_.entryCount(at); entry-- > 0;) {
            if (before_.kindAt(at) != Kind::matrix || before_.featureOf(at, entry) != checksFeature) {
                open.push_back(Cells::slotOf(at, entry));
            }
        }
    }
    if (!after_.unify(wanted_, offered_, {.isLenient = attempt.action == Action::pred, .explains = true})) {
        clash_ = after_.clashes().front();
    }
}

Writer Encounter::writerFor(const Heap& heap) const {
    Writer writer(heap, *signature_);
    writer.findShared(&heap == &before_ ? std::vector{wanted_, offered_} : std::vector{wanted_});
    for (const NamedVariable& variable : variables_) {
        writer.name(variable.at, variable.name);
    }
    return writer;
}

std::vector<Encounter::Binding> Encounter::bindings(std::size_t longestValue) const {
    std::vector<Binding> all;
    Writer writer = after();
    for (const NamedVariable& variable : clash_ ? std::span<const NamedVariable>() : variables_) {
        if (std::string value = writer.briefly(variable.at, longestValue); value != variable.name) {
            all.push_back({variable.name, std::move(value)});
        }
        writer.startAfresh();
    }
    return all;
}

} // namespace chartwright::unification
