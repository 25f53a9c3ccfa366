#include "engine/core/text/unicode.h"
#include "engine/deduction/results/fragments.h"
#include "engine/diagnosis/spelling.h"
#include "engine/diagnosis/why/diagnoser.h"
#include "engine/diagnosis/why/retyping.h"
#include "engine/diagnosis/why/unification_findings.h"
#include "engine/parsers/registry.h"

#include <set>

namespace chartwright {
namespace {

/// The searches for gaps and repairs are cubic, and nobody reads their findings for longer inputs.
constexpr std::size_t longestSentence = 120;
constexpr std::size_t repairItems = 40'000;

/// "a, b or c"; past `most`, "a, b, …".
Phrase oneOf(const std::vector<Phrase>& phrases, std::size_t most) {
    Phrase list;
    for (std::size_t i = 0; i < std::min(phrases.size(), most); ++i) {
        const char* const separator = i + 1 == phrases.size() ? " or " : ", ";
        list += (i == 0 ? "" : separator) + phrases[i];
    }
    return phrases.size() > most ? list + " or " + std::to_string(phrases.size() - most) + " more" : list;
}

RuleId ruleBehind(const Run& run, ItemId item) {
    const auto score = run.trace().scoreAt(item, never);
    const auto rules = score && score->arc != none<ArcId> ? run.rulesOf(score->arc) : std::vector<RuleId>();
    return rules.empty() ? none<RuleId> : rules.front();
}

void addFragments(const Run& run, std::vector<Finding>& findings) {
    const auto fragments = fewestFragments(run);
    const auto widthOf = [&](ItemId item) { return run.spansOf(item)[0].end - run.spansOf(item)[0].start; };
    if (!fragments.empty()) {
        const auto names = vectorOf(fragments, [&](ItemId item) { return run.nameOf(item); });
        const ItemId widest = *std::ranges::max_element(fragments, {}, widthOf);
        findings.push_back({"fragments",
                            (names.size() == 1 ? "It is all one piece, " : "The largest pieces are ") +
                                listOf(names, 8) + ".",
                            run.labelOf(widest).bareText(), run.spansOf(widest)[0], ruleBehind(run, widest)});
    }
}

/// The topmost constituent over the whole input, if there is one.
std::optional<Finding> wrongStart(const Run& run, const std::string& start) {
    const Span whole{0, run.lattice().vertexCount() - 1};
    std::vector<Phrase> labels;
    ItemId top = none<ItemId>;
    for (const ItemId item : run.graph().items()) {
        if (run.kindOf(item) == ItemKind::constituent && run.spansOf(item) == Spans{whole}) {
            labels.insert(labels.begin(), run.labelOf(item));
            top = item;
        }
    }
    if (labels.empty() || !run.lattice().isSentence()) {
        return std::nullopt;
    }
    const Phrase but = start.empty() ? Phrase("a parse must end in a final state.")
                                     : "the start symbol is " + Phrase(start) + ".";
    return Finding{"start-symbol",
                   listOf(labels, 3) + (labels.size() == 1 ? " covers" : " cover") + " it all, but " + but,
                   start, whole, ruleBehind(run, top)};
}

/// For inputs that are not strings: the items of each kind that are built from the most others.
void addLargestItems(const Recording& recording, std::vector<Finding>& findings) {
    const Run& run = recording.run();
    IdVector<ItemId, double> sizes(run.graph().itemCount(), 0);
    for (const ArcId arc : run.graph().arcs()) {
        double size = run.graph().tails(arc).empty() ? 1 : 0;
        for (const ItemId tail : run.graph().tails(arc)) {
            size += sizes[tail];
        }
        double& known = sizes[run.graph().head(arc)];
        known = known == 0 ? size : known;
    }
    for (const ItemKind kind : {ItemKind::partial, ItemKind::constituent}) {
        ItemId largest = none<ItemId>;
        for (const ItemId item : run.graph().items()) {
            if (run.kindOf(item) == kind &&
                (kind == ItemKind::constituent || recording.arcsFrom(item).empty()) &&
                (largest == none<ItemId> || sizes[item] >= sizes[largest])) {
                largest = item;
            }
        }
        if (largest != none<ItemId>) {
            const Spans spans = run.spansOf(largest);
            const bool isPartial = kind == ItemKind::partial;
            findings.push_back(
                {isPartial ? "closest" : "largest",
                 isPartial ? "The rule that came closest got as far as " + run.nameOf(largest) + "."
                           : "The largest constituent is " + run.nameOf(largest) + ".",
                 run.labelOf(largest).bareText(), spans.empty() ? std::nullopt : std::optional(spans[0]),
                 ruleBehind(run, largest)});
        }
    }
}

using Strays = std::map<SymbolId, std::vector<PieceChart::Piece>>;

/// For each stray, the category that the tree first gives it.
std::vector<Guess> adoptionsIn(const Tree& tree, const Cfg& grammar, Strays strays) {
    std::vector<Guess> guesses;
    Vertex at = 0;
    for (const Tree::Node& node : tree.nodes) {
        at += node.isWord ? 1 : 0;
        if (node.children.size() != 1) {
            continue;
        }
        const Tree::Node& child = tree.nodes[node.children[0]];
        const auto stray =
            strays.extract(child.isWord ? grammar.findWord(child.label) : grammar.findCategory(child.label));
        for (const PieceChart::Piece& piece : stray ? stray.mapped() : std::vector<PieceChart::Piece>()) {
            if (piece.span.start == at) {
                guesses.push_back(
                    {{grammar.findCategory(node.label), piece.span, 0, none<RuleId>}, {piece}, 0});
                break;
            }
        }
    }
    return guesses;
}

} // namespace

Finding Diagnoser::unknownWord(const std::string& word, const std::vector<std::string>& words) const {
    Finding finding{"unknown-word", Phrase(word, Face::word) + " is not in the grammar."};
    const auto spellings = nearSpellings(word, vocabulary_);
    if (!spellings.empty()) {
        const auto asWord = [](const std::string& spelling) { return Phrase(spelling, Face::word); };
        finding.text += " Did you mean " + joined(spellings, " or ", asWord) + "?";
    }
    if (const auto place = std::ranges::find(words, word); place != words.end()) {
        const auto at = static_cast<Vertex>(place - words.begin());
        finding.span = {at, at + 1};
        if (!spellings.empty()) {
            std::vector<std::string> respelt = words;
            std::ranges::replace(respelt, word, spellings.front());
            finding.repairedInput = joined(respelt, " ");
        }
    }
    return finding;
}

std::vector<Finding> Diagnoser::fromRunAlone(const Input& input, const Budget& budget) const {
    const auto recording = record(input, budget);
    const Run& run = recording->run();
    const std::vector<std::string> words = input.words();
    const bool isSentence = !input.lattice && run.lattice().isSentence() &&
                            run.lattice().arcs().size() == words.size() &&
                            options_[sidesOption].find(',') == std::string::npos;
    std::vector<Finding> findings = whyNoValue(*recording);
    for (const std::string& word : run.unknownWords()) {
        if (findings.size() < 5) {
            findings.push_back(unknownWord(word, isSentence ? words : std::vector<std::string>()));
        }
    }
    if (!findings.empty() && findings.front().kind == "clash") {
        return findings;
    }
    if (auto finding =
            isSentence ? wrongStart(run, facts_ ? facts_->grammar->name(facts_->start) : "") : std::nullopt) {
        findings.push_back(std::move(*finding));
    }
    if (isSentence && !facts_) {
        const Algorithm& algorithm = exhaustiveAlgorithm(*grammar_);
        const auto parser = algorithm.prepare(grammar_, options_.restrictedTo(algorithm.options));
        for (Repair& repair :
             findRepairs(*parser, words, vocabulary_, options_[sidesOption], 10 * repairItems, budget)) {
            findings.push_back(std::move(repair.finding));
        }
    }
    addLargestItems(*recording, findings);
    addFragments(run, findings);
    return findings;
}

std::vector<Finding> Diagnoser::whyNoParse(const Input& input, const Budget& budget) const {
    std::shared_ptr<const Parser> fastest;
    const auto parser = [&]() -> const Parser& {
        const auto& [algorithm, options] = fastestAlgorithm(*grammar_, options_);
        fastest = fastest ? fastest : algorithm->prepare(grammar_, options.restrictedTo(algorithm->options));
        return *fastest;
    };
    // Whatever else could be said would be about words that the user did not mean.
    if (auto retyping = findRetyping(parser, input, vocabulary_, budget)) {
        return {std::move(*retyping)};
    }
    if (grammar_->formalism() == Formalism::unification) {
        return whyNoUnification(grammar_, options_, input, budget);
    }
    std::vector<std::string> words = input.words();
    std::vector<Finding> findings;
    if (!facts_ || input.lattice || words.size() > longestSentence || !input.toLattice().isSentence()) {
        findings = fromRunAlone(input, budget);
    } else {
        PieceChart chart(*probabilities_, *bottomUp_, std::move(words), budget);
        findings = causes(chart, budget);
        findings.push_back(viablePrefix(chart, budget));
        addFragments(chart.run(), findings);
    }
    if (findings.empty()) {
        findings.push_back({"nothing", "No rule fits any part of the input."});
    }
    for (Finding& finding : findings) {
        finding.rule = ownRule(finding.rule);
    }
    return findings;
}

// A stray is an unknown word or a category that no rule uses. Where there are several, no one gap explains
// the failure. So every category is offered a rule for each, and the best parse says which of these rules it
// would take.
std::vector<Guess> Diagnoser::guessesForStrays(const PieceChart& chart, const Budget& budget) const {
    const Cfg& cfg = *facts_->grammar;
    auto widened = std::make_shared<Cfg>(*probabilities_);
    Strays strays;
    std::size_t count = 0;
    for (Vertex at = 0; at < chart.length(); ++at) {
        for (const PieceChart::Piece& piece : chart.startingAt(at)) {
            if (piece.symbol == none<SymbolId> ||
                (facts_->uses[piece.symbol].empty() && piece.symbol != facts_->start)) {
                strays[piece.symbol == none<SymbolId> ? widened->word(chart.words()[at]) : piece.symbol]
                    .push_back(piece);
                ++count;
            }
        }
    }
    if (count < 2 || strays.size() > 5) {
        return {};
    }
    for (const auto& [symbol, pieces] : strays) {
        for (const SymbolId category : cfg.symbols()) {
            if (!cfg.isWord(category) && facts_->reachable[category]) {
                widened->addRule({category,
                                  {symbol},
                                  Weight::fromLog(std::min(
                                      0.0, model_->logScoreOfUnary(category, pieces.front().symbol) - 30))});
            }
        }
    }
    const auto parser = leftCornerParser(widened);
    const Result result =
        parse(*parser, {joined(chart.words(), " ")}, {}, budget.within({2 * repairItems, SIZE_MAX}));
    return result.best ? adoptionsIn(result.best->tree, *widened, std::move(strays)) : std::vector<Guess>();
}

// A lattice of all edits with all words is large. The gaps tell which words mend the sentence in one edit,
// and with those alone a repair of one or two edits is still among the cheapest.
std::vector<Repair> Diagnoser::repairs(const PieceChart& chart, const std::vector<Gap>& gaps,
                                       const Budget& budget) const {
    std::vector<std::string> promising;
    std::set<Span> places;
    for (const Gap& gap : gaps) {
        const std::string& word = facts_->grammar->name(gap.category);
        if (facts_->grammar->isWord(gap.category) && places.size() < 4 && places.insert(gap.span).second &&
            std::ranges::count(promising, word) == 0) {
            promising.push_back(word);
        }
    }
    auto found = findRepairs(*leftCorner_, chart.words(), promising, "", repairItems, budget);
    if (found.empty() || found.front().edits > 1) {
        auto better = findRepairs(*leftCorner_, chart.words(), typicalWords_, "", repairItems, budget);
        return better.empty() ? std::move(found) : std::move(better);
    }
    return found;
}

// Unknown words come first. Gaps and repairs are then ranked together, by how likely they make the sentence.
std::vector<Finding> Diagnoser::causes(PieceChart& chart, const Budget& budget) const {
    const Cfg& cfg = *facts_->grammar;
    const Span whole{0, chart.length()};
    const std::vector<Gap> gaps = findGaps(chart, facts_->start, whole, budget);
    std::vector<Guess> guesses = guessesForStrays(chart, budget);
    std::ranges::move(model_->guess(chart, gaps, budget), std::back_inserter(guesses));

    std::vector<Finding> findings;
    const auto unknown = chart.run().unknownWords();
    for (const std::string& word : unknown | std::views::take(5)) {
        Finding& finding = findings.emplace_back(unknownWord(word, chart.words()));
        const auto guess =
            std::ranges::find(guesses, finding.span, [](const Guess& each) { return each.gap.span; });
        if (guess != guesses.end()) {
            const Finding fill = findingOf(*guess, chart);
            finding.text += " It would parse as " + cfg.describe(guess->gap.category) + ".";
            finding.category = fill.category;
            finding.rule = fill.rule;
            finding.neededRule = fill.neededRule;
            guesses.erase(guess);
        }
    }

    std::vector<std::pair<double, Finding>> ranked;
    auto start = wrongStart(chart.run(), cfg.name(facts_->start));
    std::set<Vertex> emptyAt;
    for (const Guess& guess : guesses) {
        Finding finding = findingOf(guess, chart);
        if (start && guess.gap.category == facts_->start && guess.gap.span == whole &&
            guess.pieces.size() == 1) {
            start->neededRule = finding.neededRule;
            finding = *std::exchange(start, std::nullopt);
        }
        if (!guess.pieces.empty() || emptyAt.insert(guess.gap.span.start).second) {
            ranked.emplace_back(guess.logScore, std::move(finding));
        }
        if (ranked.size() == 4) {
            break;
        }
    }
    const double logWordCount = std::log(1.0 + static_cast<double>(vocabulary_.size()));
    for (Repair& repair : repairs(chart, gaps, budget)) {
        // A slip is taken to be as unlikely as one given word. A word that is there by mistake is another.
        const double strays = repair.finding.span->start == repair.finding.span->end ? 0 : 1;
        ranked.emplace_back(RuleModel::trust * repair.logScore -
                                (static_cast<double>(repair.edits) + strays) * logWordCount,
                            std::move(repair.finding));
    }
    std::ranges::stable_sort(ranked, std::greater(), &std::pair<double, Finding>::first);
    const auto firstCause = std::ssize(findings);
    std::ranges::move(ranked | std::views::values, std::back_inserter(findings));
    if (start) {
        findings.insert(findings.begin() + std::min(firstCause + 1, std::ssize(findings)), std::move(*start));
    }
    return findings;
}

// Earley's predictions, made from the constituents that are known already.
Finding Diagnoser::viablePrefix(PieceChart& chart, const Budget& budget) const {
    const Cfg& cfg = *facts_->grammar;
    std::set<std::pair<Vertex, SymbolId>> wanted{{0, facts_->start}};
    std::map<Vertex, std::map<SymbolId, RuleId>> awaited{
        {0, {{facts_->start, none<RuleId>}}}}; // by rules that have begun
    for (std::vector open(wanted.begin(), wanted.end()); !open.empty();) {
        budget.tick();
        const auto [start, category] = takeLast(open);
        for (const PieceChart::Match& match : chart.beginnings(category, start)) {
            const auto& rhs = cfg.rule(match.rule).rhs;
            if (!facts_->isProductive(match.rule)) {
                continue;
            }
            auto& there = awaited[match.vertex];
            if (match.position < rhs.size() && match.vertex > start) {
                there.emplace(rhs[match.position], match.rule);
            }
            if (match.position < rhs.size() && wanted.emplace(match.vertex, rhs[match.position]).second) {
                open.emplace_back(match.vertex, rhs[match.position]);
            }
        }
    }
    const auto& [end, symbols] = *awaited.rbegin();
    std::vector<Phrase> categories;
    std::vector<Phrase> words;
    for (const auto& [symbol, rule] : symbols) {
        if (!cfg.isWord(symbol)) {
            categories.push_back(cfg.describe(symbol));
        }
    }
    for (auto entry = wanted.lower_bound({end, SymbolId{0}}); entry != wanted.end(); ++entry) {
        if (cfg.isWord(entry->second)) {
            words.push_back(cfg.describe(entry->second));
        }
    }

    Finding finding{.kind = "prefix",
                    .span = Span{0, end},
                    .rule = symbols.empty() ? none<RuleId> : symbols.begin()->second};
    if (end == chart.length()) {
        finding.text = "The input ends too early.";
    } else if (const Phrase next(chart.words()[end], Face::word); end == 0) {
        finding.text = "No sentence begins with " + next + ".";
    } else {
        finding.text = "A sentence can begin with " + describeWords(chart.words(), {0, end}) +
                       ", but not go on with " + next + ".";
    }
    if (words.empty()) {
        finding.text += end == 0 ? "" : " It must end there.";
    } else {
        finding.text += categories.empty() ? Phrase(" Expected: ")
                                           : " Expected: " + oneOf(categories, 4) + "; as words, ";
        finding.text += oneOf(words, 5) + ".";
    }
    return finding;
}

} // namespace chartwright
