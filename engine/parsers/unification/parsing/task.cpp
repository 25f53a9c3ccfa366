#include "engine/parsers/unification/parsing/task.h"

#include "engine/deduction/algorithm.h"

namespace chartwright::unification {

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
      start(patterns ? patterns->startNamed(options.text("start"))
                     : StartCategory{backbone.startNamed(options.text("start"))}),
      scoring(options[scoreOption]),
      restrictionDepth(static_cast<std::uint32_t>(std::min(options.number("restriction-depth"), 1e6))),
      isDepthFirst(options.text("control") == "stack"), looksAhead(options.flag("lookahead")) {
    if (const std::string& given = options.text("redundancy");
        given == "predictions" || given == "subsumption") {
        redundancy = given == "predictions" ? Redundancy::predictions : Redundancy::subsumption;
    }
    if (const std::string& given = options.text("restriction"); given == "growing" || given == "always") {
        restriction = given == "growing" ? Restriction::growing : Restriction::always;
    }
    mostGrowth = options.has("max-growth") ? options.whole("max-growth") : mostGrowth;
    for (const RuleId rule : backbone.rules()) {
        if (backbone.rule(rule).rhs.empty()) {
            emptyRules.push_back(rule);
        }
    }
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
    std::vector<OptionSpec> specs{{"redundancy", "Redundancy test",
                                   "Leave out an item if it is a variant of an old one; or also if only what "
                                   "was predicted of it is more "
                                   "specific, which loses no tree; or if it is any instance of one",
                                   OptionType::choice, predicts ? "predictions" : "variance",
                                   predicts
                                       ? std::vector<std::string>{"variance", "predictions", "subsumption"}
                                       : std::vector<std::string>{"variance", "subsumption"}}};
    if (predicts) {
        specs.insert(
            specs.end(),
            {{"restriction",
              "Restrict predictions",
              "Cut a call down to --restriction-depth if it is larger than one that led to it, or always, "
              "or never",
              OptionType::choice,
              "growing",
              {"growing", "always", "off"}},
             {"restriction-depth",
              "Restriction depth",
              "How many levels of features or arguments a restricted call keeps",
              OptionType::whole,
              "2",
              {},
              {"restriction", {"growing", "always"}}},
             {"lookahead", "Look at the next word",
              "Predict a rule that begins with a word only if that word comes next", OptionType::flag,
              "on"}});
    } else {
        specs.push_back({"lookahead", "Look at what follows",
                         "Work from the last word to the first, and move a dot only if something that may be "
                         "the next daughter follows",
                         OptionType::flag, "off"});
    }
    specs.insert(specs.end(),
                 {{"control",
                   "Control strategy",
                   "Which item leaves the agenda next: the oldest, which is fair, or the newest",
                   OptionType::choice,
                   "queue",
                   {"queue", "stack"}},
                  {"max-growth", "Longest spiral",
                   "Stop when so many items have grown out of smaller ones of their kind over the same words",
                   OptionType::whole, "300"},
                  startOption});
    return specs;
}

} // namespace chartwright::unification
