#include "app/session/sample_groups.h"

#include "engine/grammar/grammar.h"

namespace chartwright {

const std::vector<SampleGroup>& sampleGroups() {
    static const std::vector<SampleGroup> all = [] {
        constexpr std::size_t mostRulesOfAToy = 100;
        // The middle four are in the order of Formalism.
        std::vector<SampleGroup> groups{
            {"Ambiguity and best-first parsing"},  {"The classic context-free algorithms"},
            {"Interpreted regular tree grammars"}, {"Discontinuous constituents"},
            {"Features and unification"},          {"Of real size"}};
        for (const Sample& sample : samples()) {
            const auto grammar = readGrammar(sample.text, sample.fileName).grammar;
            const Formalism formalism = grammar ? grammar->formalism() : Formalism::contextFree;
            const bool isPlain = formalism == Formalism::contextFree && sample.notes.algorithm.empty();
            SampleGroup& group = groups.at(isPlain ? 0 : 1 + static_cast<std::size_t>(formalism));
            (grammar && grammar->ruleCount() > mostRulesOfAToy ? groups.back() : group)
                .members.push_back(&sample);
        }
        std::erase_if(groups, [](const SampleGroup& group) { return group.members.empty(); });
        return groups;
    }();
    return all;
}

} // namespace chartwright
