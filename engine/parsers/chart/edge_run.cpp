#include "engine/parsers/chart/edge_run.h"

#include "engine/deduction/algorithm.h"

namespace chartwright {

CfgTask cfgTaskOf(const std::shared_ptr<const Grammar>& grammar, const Options& options) {
    const auto cfg = std::static_pointer_cast<const Cfg>(grammar);
    return {cfg, cfg->startNamed(options[startOption]), options[scoreOption]};
}

EdgeRun::EdgeRun(CfgTask task, Lattice lattice)
    : Run(task.grammar, std::move(lattice), task.scoring), task_(std::move(task)) {}

std::vector<std::string> EdgeRun::unknownWords() const {
    return unknownWordsOf(lattice(), [this](const std::string& word) { return cfg().findWord(word); });
}

ItemKind EdgeRun::kindOf(ItemId item) const {
    const Label label = edges_[item].label;
    if (isActive(label)) {
        return ItemKind::partial;
    }
    // The one symbol past the grammar's is ε, as in a RuleAutomaton.
    if (indexOf(label) == cfg().symbolCount()) {
        return ItemKind::empty;
    }
    return cfg().isWord(symbolOf(label)) ? ItemKind::word : ItemKind::constituent;
}

Phrase EdgeRun::labelOf(ItemId item) const {
    const Label label = edges_[item].label;
    if (label == extendedParse) {
        return cfg().describe(task_.goal) + " ε";
    }
    if (isActive(label)) {
        return describeActive(label);
    }
    return kindOf(item) == ItemKind::empty ? "ε" : cfg().describe(symbolOf(label));
}

std::vector<RuleId> EdgeRun::rulesOf(ArcId arc) const {
    const ItemId head = graph().head(arc);
    return edges_[head].label == extendedParse || kindOf(head) == ItemKind::word ? std::vector<RuleId>()
                                                                                 : rulesOfOwn(arc);
}

Tree EdgeRun::treeOf(const Derivation& derivation) const {
    // Extended parses are a chain above the true root.
    Derivation rest = derivation;
    rest.dropChain([this](ItemId item) { return edges_[item].label == extendedParse; });
    return Run::treeOf(rest);
}

} // namespace chartwright
