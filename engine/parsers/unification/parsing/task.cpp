#include "engine/parsers/unification/parsing/task.h"

#include "engine/deduction/algorithm.h"

namespace chartwright::unification {

namespace {

// Their defaults hold for the parsers that do not offer them.
const ChoiceOption<Redundancy> redundancyOption{
    "redundancy",
    "Redundancy test",
    "Leave out an item if it is a variant of an old one; or also if only what was predicted of it is more "
    "specific, which loses no tree; or if it is any instance of one",
    {{"variance", Redundancy::variance},
     {"predictions", Redundancy::predictions},
     {"subsumption", Redundancy::subsumption}}};
const ChoiceOption<Restriction> restrictionOption{
    "restriction",
    "Restrict predictions",
    "Cut a call down to --restriction-depth if it is larger than one that led to it, or always, or never",
    {{"growing", Restriction::growing}, {"always", Restriction::always}, {"off", Restriction::off}},
    Restriction::off};
const WholeOption restrictionDepthOption{"restriction-depth", "Restriction depth",
                                         "How many levels of features or arguments a restricted call keeps",
                                         2};
const ChoiceOption<bool> depthFirstOption{
    "control",
    "Control strategy",
    "Which item leaves the agenda next: the oldest, which is fair, or the newest",
    {{"queue", false}, {"stack", true}}};
const WholeOption maxGrowthOption{
    "max-growth", "Longest spiral",
    "Stop when so many items have grown out of smaller ones of their kind over the same words", 300};

} // namespace

Probe::Probe(const Dag& dag, std::uint32_t root) {
    const Address category = root < dag.rootCount() ? dag.root(root) : nowhere;
    for (std::uint32_t entry = 0; category != nowhere && entry < dag.entryCount(category); ++entry) {
        const Feature feature = dag.featureOf(category, entry);
        Address value = dag.valueOf(category, entry);
        value = dag.kindAt(value) == Kind::matrix ? dag.find(value, nameFeature) : value;
        if (feature >= lanes || value == nowhere || isOpaque(dag.kindAt(category))) {
            continue;
        }
        if (const Kind kind = dag.kindAt(value); kind == Kind::atom || kind == Kind::term) {
            const std::uint32_t name = kind == Kind::atom ? indexOf(dag.atomAt(value)) : dag.labelOf(value);
            bytes_[feature] = static_cast<std::uint8_t>(1 + name % 255);
        }
    }
}

Task::Task(const std::shared_ptr<const Grammar>& grammar, const Options& options)
    : grammar(grammar), patterns(dynamic_cast<const UnificationGrammar*>(grammar.get())),
      backbone(patterns ? patterns->backbone() : dynamic_cast<const Cfg&>(*grammar)),
      start(patterns ? patterns->startNamed(options[startOption])
                     : StartCategory{backbone.startNamed(options[startOption])}),
      scoring(options[scoreOption]), redundancy(options[redundancyOption]),
      restriction(options[restrictionOption]),
      restrictionDepth(
          static_cast<std::uint32_t>(std::min<std::size_t>(options[restrictionDepthOption], 1'000'000))),
      mostGrowth(options[maxGrowthOption]), isDepthFirst(options[depthFirstOption]),
      looksAhead(options[lookaheadOption]) {
    emptyRules = filtered(backbone.rules(), [&](RuleId rule) { return backbone.rule(rule).rhs.empty(); });
    probes = Groups<RuleId, Probe>(backbone.ruleCount(), [&](auto add) {
        for (const RuleId rule : idRange<RuleId>(0, patterns == nullptr ? 0 : backbone.ruleCount())) {
            const Dag& pattern = patterns->patternOf(rule).dag;
            std::uint32_t root = 0;
            add(rule, Probe(pattern, root));
            for (const SymbolId symbol : backbone.rule(rule).rhs) {
                add(rule, hasStructure(symbol) ? Probe(pattern, ++root) : Probe());
            }
        }
    });
    rulesBeginningWith = Groups<SymbolId, RuleId>(backbone.symbolCount(), [&](auto add) {
        for (const RuleId rule : backbone.rules()) {
            if (!backbone.rule(rule).rhs.empty()) {
                add(backbone.rule(rule).rhs.front(), rule);
            }
        }
    });
}

std::vector<OptionSpec> Task::options(bool predicts) {
    if (predicts) {
        return {
            withDefault(redundancyOption, Redundancy::predictions),
            withDefault(restrictionOption, Restriction::growing),
            onlyIf(restrictionDepthOption, restrictionOption, {Restriction::growing, Restriction::always}),
            withDefault(lookaheadOption, true),
            depthFirstOption,
            maxGrowthOption,
            startOption};
    }
    OptionSpec redundancy = redundancyOption;
    std::erase(redundancy.choices, redundancyOption.write(Redundancy::predictions));
    OptionSpec lookahead = lookaheadOption;
    lookahead.title = "Look at what follows";
    lookahead.help = "Work from the last word to the first, and move a dot only if something that may be the "
                     "next daughter follows";
    return {redundancy, lookahead, depthFirstOption, maxGrowthOption, startOption};
}

} // namespace chartwright::unification
