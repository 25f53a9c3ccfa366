#include "engine/teaching/pseudocode.h"

#include <functional>

namespace chartwright {
namespace {

using Code = std::vector<CodeLine>;

Code knuthCode(const Options& options) {
    const std::string& strategy = options.text("strategy");
    const std::string introduction = strategy + " introduction";
    const std::map<std::string, std::string> rules{
        {"bottom-up", "if it is X, discover each A → • X β"},
        {"top-down", "if it wants B, discover each B → • γ"},
        {"left-corner", "discover each A → • X β whose X is found and whose A can be of use there"}};
    return {{0,
             options.text("words") == "at-once" ? "discover all the words"
                                                : "whenever both agendas are empty, discover the next word",
             {"word introduction"}},
            {0, "while anything waits:"},
            {1, "for each traversal that waits:"},
            {2, "join its two edges; discover the result, or raise its score", {"fundamental rule"}},
            {1, "finish the best edge that waits", {"finish", introduction}},
            {2, "queue a traversal with each finished edge that fits it"},
            {2, rules.at(strategy), {introduction}}};
}

Code ckyTableCode() {
    return {{0, "for each cell [i,j], narrow ones first:", {"Cell"}},
            {1, "enter its word, if it has one"},
            {1, "for each split point k:", {"Split"}},
            {2, "for each rule A → B C with B[i,k] and C[k,j]:"},
            {3, "enter A[i,j], keeping its best score", {"Combine"}},
            {1, "for each rule A → X with X[i,j]:"},
            {2, "enter A[i,j], keeping its best score", {"Unary"}}};
}

/// The loop that the textbook chart parsers share, with their own lines before it and in it.
Code deductionCode(const Code& before, const Code& inside) {
    Code code{{0, "read the words", {"Words"}}};
    code.insert(code.end(), before.begin(), before.end());
    code.push_back({0, "while the agenda has items:"});
    code.push_back({1, "move one into the chart", {"Select"}});
    code.insert(code.end(), inside.begin(), inside.end());
    code.push_back({1, "Scan: move a dot over the word beside it", {"Scan"}});
    code.push_back({1, "Complete: move a dot over a constituent beside it", {"Complete"}});
    code.push_back({1, "put what is new on the agenda"});
    return code;
}

Code ckyCode(const std::string& form) {
    if (form == "table") {
        return ckyTableCode();
    }
    if (form == "seed") {
        return deductionCode({{0, "Seed: begin every rule everywhere", {"Seed"}}}, {});
    }
    return deductionCode(
        {{0, "Seed: enter the empty rules everywhere", {"Seed"}}},
        {form == "greedy-seed"
             ? CodeLine{1, "GreedySeed: for a found B, make each A → B • α", {"GreedySeed"}}
             : CodeLine{1, "FilteredSeed: for a found B, make each A → • B α", {"FilteredSeed"}}});
}

Code cornerCode(const std::string& prefix, const std::string& corner) {
    return deductionCode(
        {}, {{1, prefix + "Pred: begin a rule of use whose " + corner + " is a word", {prefix + "Pred"}},
             {1, prefix + "Seed: begin a rule of use whose " + corner + " is found", {prefix + "Seed"}}});
}

Code glrCode() {
    return {{0, "start the stack with state 0", {"start"}},
            {0, "for each position, from left to right:"},
            {1, "while a top can reduce by some A → α:"},
            {2, "go down each path of the stack that spells α", {"pop"}},
            {2, "at its end, make A and push it", {"reduce"}},
            {2, "push what is known on nodes that came late", {"goto"}},
            {1, "push the next word on each top that takes it", {"shift"}},
            {0, "tops with the same state are one node"}};
}

Code barHillelCode() {
    return {{0, "make a symbol for each arc of the input", {"Words"}},
            {0, "for each rule A → X Y and all states p, q, r:"},
            {1, "make A[p,r] → X[p,q] Y[q,r]", {"Instantiate"}},
            {0, "mark the symbols that derive words", {"Productive"}},
            {0, "keep the rules that the start reaches", {"Reduce"}}};
}

Code intersectionCode(const Code& own) {
    Code code{{0, "drop the rules whose constants the input lacks", {"filter"}},
              {0, "find the constants in the input", {"constants"}}};
    code.insert(code.end(), own.begin(), own.end());
    // Every algorithm applies a filter with sibling-finders.
    CodeLine filter{0, "apply the feature structures, if any, with sibling-finders"};
    for (const std::string name : {"pop", "sibling lookup", "pass upwards", "complete"}) {
        if (std::ranges::none_of(
                own, [&](const CodeLine& line) { return std::ranges::count(line.inferences, name) > 0; })) {
            filter.inferences.push_back(name);
        }
    }
    if (!filter.inferences.empty()) {
        code.push_back(filter);
    }
    code.push_back({0, "read the best scores off the chart", {"best scores"}});
    code.push_back({0, "for a further input, begin again with the chart as the grammar", {"next input"}});
    return code;
}

Code siblingCode() {
    return intersectionCode({{0, "while the agenda has items:"},
                             {1, "take one, T[X]", {"pop"}},
                             {1, "for each place of T in a rule:"},
                             {2, "file X in its bin; join it with the siblings there", {"sibling lookup"}},
                             {2, "pass each result up the rule's image in the same way", {"pass upwards"}},
                             {2, "a result at the top goes on the agenda", {"complete"}}});
}

Code condensedSiblingCode() {
    return intersectionCode({{0, "while the agenda has items:"},
                             {1, "take one, t[X]; file X at each operation that reads t", {"pop"}},
                             {1, "for each f(t, u) or f(u, t) in any image, and each sibling u[Y]:"},
                             {2, "join the two; the result goes on the agenda", {"partners"}}});
}

Code naiveCode() {
    return intersectionCode(
        {{0, "while the agenda has items:"},
         {1, "take one, T[X]", {"pop"}},
         {1, "for each rule with the child T, and all earlier items for its other children:"},
         {2, "look up whether they fit; if so, the result goes on the agenda", {"lookup"}}});
}

Code topDownCode(bool isCondensed) {
    return intersectionCode(
        {{0, "expand(X), at first for the whole input:", {"expand"}},
         {1, isCondensed ? "for each way to take X apart, once for all rules with that image:"
                         : "for each rule, and each way to take X apart by it:"},
         {2, "expand the parts that are new"},
         {2, "apply the rule to the parts' partners", {"partners"}},
         {1, "return the partners of X", {"return"}},
         {0, "on a cycle, try again with partners that came late", {"late partner"}}});
}

Code csCode() {
    return {{0, "read the words", {"word introduction"}},
            {0, "keep the rules that these words can use", {"useful rules"}},
            {0, "intersect their bracket automaton with the input", {"intersect"}},
            {0, "find the best Dyck word of each component over each span", {"Dyck word"}},
            {0, "while more parses are wanted:"},
            {1, "take the next best Dyck word of the whole input", {"extract candidate"}},
            {1, "keep it if the components of each constituent use one rule", {"check consistency"}},
            {0,
             "if there are too many, search the rest over tuples of spans",
             {"exact search", "finish", "compose", "widen"}},
            {0, "if none is consistent, mend the best on request", {"fallback"}}};
}

Code mcfgKnuthCode() {
    return {{0, "put the words on the agenda", {"word introduction"}},
            {0, "while the agenda has items:"},
            {1, "finish the best one", {"finish"}},
            {1, "for each rule, with it and a finished partner:"},
            {2, "if the spans to be joined are neighbours, discover the result", {"compose"}}};
}

/// The loop of the parsers with unification, around their own lines.
Code unificationCode(const Code& before, const Code& inside) {
    Code code{{0, "read the words", {"Words"}}};
    code.insert(code.end(), before.begin(), before.end());
    code.push_back({0, "while the agenda has items:"});
    code.push_back({1, "take one", {"Take"}});
    code.insert(code.end(), inside.begin(), inside.end());
    code.push_back({1, "Accept: unify what spans the input with the start", {"Accept"}});
    code.push_back({1, "keep a result unless an item that is known covers it"});
    code.push_back({0, "count derivations that give the same tree once", {"Same tree"}});
    return code;
}

Code unificationChartCode(bool predicts) {
    return unificationCode(
        predicts ? Code() : Code{{0, "Empty: enter the empty rules everywhere", {"Empty"}}},
        {predicts ? CodeLine{1,
                             "Pred: begin each rule whose mother unifies with what is wanted, cut down by Φ",
                             {"Pred"}}
                  : CodeLine{1,
                             "Corner: begin each rule whose first daughter unifies with what is found",
                             {"Corner"}},
         {1, "Scan: move a dot over the next word", {"Scan"}},
         {1,
          "Complete: unify what is wanted with what is found; unless they clash, move the dot",
          {"Complete"}}});
}

Code lpdaCode() {
    return unificationCode({}, {{1, "Call: at a category, push a call for it", {"Call"}},
                                {1, "Select: swap a call for a rule that answers it", {"Select"}},
                                {1, "Scan: at a word, read it", {"Scan"}},
                                {1, "Publish: swap a complete rule for a return", {"Publish"}},
                                {1, "Return: pop a return off each stack that called for it", {"Return"}}});
}

} // namespace

std::vector<CodeLine> pseudocodeOf(const Recording& recording) {
    const Options& options = recording.parser().givenOptions();
    const std::map<std::string, std::function<Code()>> all{
        {"knuth", [&] { return knuthCode(options); }},
        {"cky", [&] { return ckyCode(options.text("form")); }},
        {"earley",
         [] { return deductionCode({}, {{1, "Pred: for a wanted B, make each B → • γ", {"Pred"}}}); }},
        {"left-corner", [] { return cornerCode("LC", "first symbol"); }},
        {"head-corner", [] { return cornerCode("HC", "head"); }},
        {"glr", glrCode},
        {"bar-hillel", barHillelCode},
        {"irtg-sibling", siblingCode},
        {"irtg-naive", naiveCode},
        {"irtg-condensed-sibling", condensedSiblingCode},
        {"cs", csCode},
        {"bottom-up", [] { return unificationChartCode(false); }},
        {"lpda", lpdaCode},
        {"mcfg-knuth", mcfgKnuthCode},
        {"irtg-top-down", [] { return topDownCode(false); }},
        {"irtg-condensed", [] { return topDownCode(true); }}};
    const std::string& name = recording.parser().algorithmName();
    if (name == "earley" && recording.run().grammar().formalism() == Formalism::unification) {
        return unificationChartCode(true);
    }
    const auto found = all.find(name);
    return found == all.end() ? Code() : found->second();
}

} // namespace chartwright
