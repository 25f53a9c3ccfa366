#include "engine/formats/context_free/alto_rules.h"
#include "engine/formats/context_free/context_free_formats.h"
#include "engine/formats/context_free/written_cfg.h"
#include "engine/formats/text/weight_reader.h"

namespace chartwright {
namespace {

void addAltoRule(const AltoRules::Rule& rule, WrittenCfg& file) {
    std::vector<WrittenCfg::Symbol> rhs;
    std::optional<Weight> weight;
    for (const AltoRules::Symbol& symbol : rule.rhs) {
        rhs.push_back({symbol.name, false});
        weight = readWeight(symbol.bracket);
        if (!symbol.bracket.empty() && (!weight || &symbol != &rule.rhs.back())) {
            throw SyntaxError(symbol.where, "a rule has one weight, such as [0.25], at its end");
        }
    }
    file.add(rule.lhs.name, rhs, weight, rule.source());
}

} // namespace

GrammarReading readAltoCfg(std::string_view text) {
    WrittenCfg file;
    try {
        const AltoRules written = scanAltoRules(text);
        file.start = written.start.name;
        file.startSource = written.start.where;
        for (const AltoRules::Rule& rule : written.rules) {
            addAltoRule(rule, file);
        }
        if (const auto& last = written.rules.back().rhs.back();
            last.name.size() > 2 && last.name.starts_with('\'') && last.name.ends_with('\'')) {
            file.warnings.push_back({Severity::warning, written.start.where,
                                     "a lone symbol here makes this Alto's format, in which quotes are part "
                                     "of a word; in NLTK's, write %start before it"});
        }
    } catch (const SyntaxError& error) {
        file.errors.push_back(error.diagnostic());
    }
    return buildCfg(std::move(file), "S -> NP VP");
}

} // namespace chartwright
