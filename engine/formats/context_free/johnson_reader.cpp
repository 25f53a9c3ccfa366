// `[WEIGHT [BIAS]] PARENT --> CHILD...`. Each weight is divided by the total of its parent.

#include "engine/core/symbols.h"
#include "engine/core/text/scanner.h"
#include "engine/formats/context_free/context_free_formats.h"
#include "engine/formats/context_free/written_cfg.h"
#include "engine/formats/text/weight_reader.h"

#include <algorithm>

namespace chartwright {
namespace {

/// The fields before the arrow, of which there are three at most. The scanner ends up after it.
std::vector<std::string_view> takeJohnsonHead(Scanner& scanner) {
    const SourcePosition begin = scanner.position();
    std::vector<std::string_view> fields;
    for (; !scanner.atLineEnd() && fields.size() <= 3; scanner.skipBlanks()) {
        const std::string_view field = scanner.takeWord();
        if ((field == "-->" || field == "->" || field == "→") && !fields.empty()) {
            return fields;
        }
        fields.push_back(field);
    }
    scanner.fail(begin, "expected a rule like 0.5 S --> NP VP");
}

void readJohnsonLine(Scanner& scanner, WrittenCfg& file) {
    const SourcePosition begin = scanner.position();
    const std::vector<std::string_view> head = takeJohnsonHead(scanner);
    const auto weight = head.size() == 1 ? Weight() : readWeight(head[0]);
    if (!weight || (head.size() == 3 && !readWeight(head[1]))) {
        scanner.fail(begin,
                     "a rule begins with its weight, a number that is not negative, and then its parent");
    }
    std::vector<WrittenCfg::Symbol> rhs;
    for (scanner.skipBlanks(); !scanner.atLineEnd(); scanner.skipBlanks()) {
        rhs.push_back({scanner.takeWord(), false});
    }
    file.add(head.back(), rhs, weight, {begin, scanner.position()});
}

/// Some versions of the CKY program want each word between underscores.
void unwrapWords(WrittenCfg& file, const StringMap<Weight>& parents) {
    const auto isWord = [&](const WrittenCfg::Symbol& symbol) { return !parents.contains(symbol.name); };
    const auto isWrapped = [](const WrittenCfg::Symbol& symbol) {
        return symbol.name.size() > 2 && symbol.name.starts_with('_') && symbol.name.ends_with('_');
    };
    if (std::ranges::all_of(file.symbols | std::views::filter(isWord), isWrapped)) {
        for (WrittenCfg::Symbol& symbol : file.symbols) {
            symbol = isWord(symbol) ? WrittenCfg::Symbol{symbol.name.substr(1, symbol.name.size() - 2), true}
                                    : symbol;
        }
    }
}

} // namespace

bool looksLikeJohnson(std::string_view text) {
    Scanner scanner(text);
    scanner.skipComments("#");
    const std::vector<std::string_view> head = takeJohnsonHead(scanner);
    // `1.` numbers a rule of a handout.
    return head.size() > 1 && readWeight(head[0]) && !head[0].ends_with('.');
}

GrammarReading readJohnson(std::string_view text) {
    WrittenCfg file;
    for (Scanner scanner(text); !scanner.atEnd() && !file.hasEnoughErrors();
         scanner.takeLine(), scanner.next()) {
        try {
            if (scanner.skipBlanks(); !scanner.atLineEnd() && scanner.peek() != '#') {
                readJohnsonLine(scanner, file);
            }
        } catch (const SyntaxError& error) {
            file.errors.push_back(error.diagnostic());
        }
    }
    const auto countsUp = [&](const WrittenCfg::Alternative& rule) {
        return rule.weight->value == static_cast<double>(&rule - file.alternatives.data() + 1);
    };
    if (file.alternatives.size() > 2 && std::ranges::all_of(file.alternatives, countsUp)) {
        file.warnings.push_back({Severity::warning, file.alternatives[0].source,
                                 "1, 2, 3 are read as weights; if they number the rules, write 1. 2. 3."});
    }
    StringMap<Weight> totals;
    for (const WrittenCfg::Alternative& rule : file.alternatives) {
        Weight& total = totals.try_emplace(std::string(rule.lhs), Weight::of(0)).first->second;
        total = sumOf(total, *rule.weight);
    }
    for (WrittenCfg::Alternative& rule : file.alternatives) {
        rule.weight = shareOf(*rule.weight, totals.find(rule.lhs)->second);
    }
    unwrapWords(file, totals);
    return buildCfg(std::move(file), "0.5 S --> NP VP");
}

} // namespace chartwright
