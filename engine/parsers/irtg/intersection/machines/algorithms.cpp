// The four intersection algorithms of Groschwitz, Koller and Johnson 2016, and one that combines two of them.
#include "engine/parsers/irtg/intersection/irtg_parser.h"
#include "engine/parsers/irtg/intersection/machines/condensed_sibling_machine.h"
#include "engine/parsers/irtg/intersection/machines/intersection_run.h"
#include "engine/parsers/irtg/intersection/machines/naive_machine.h"
#include "engine/parsers/irtg/intersection/machines/sibling_machine.h"
#include "engine/parsers/irtg/intersection/machines/top_down_machine.h"

namespace chartwright {
namespace {

std::vector<InferenceRule> topDownInferences(const std::string& rule) {
    return {{&intersection::expand, {"expand(X)"}, "expand(Xi)", rule + ", and Xi has not been visited"},
            {&intersection::partners,
             {"T1 ∈ prt(X1)", "…", "Tk ∈ prt(Xk)"},
             "T ∈ prt(X)",
             rule + ", and T → r(T1, …, Tk)"}};
}

Pseudocode topDownCode(const std::string& ways) {
    return {{0, "expand(X), at first for the whole input:", {&intersection::expand}},
            {1, ways},
            {2, "expand the parts that are new"},
            {2, "apply the rule to the parts' partners", {&intersection::partners}},
            {1, "return the partners of X", {&intersection::leave}},
            {0, "on a cycle, try again with partners that came late", {&intersection::latePartner}}};
}

} // namespace

Algorithm irtgSiblingAlgorithm() {
    return intersectionAlgorithm(
        {.name = "irtg-sibling",
         .title = "IRTG: sibling-finders",
         .summary = "Bottom-up intersection of tree automata, with an index at each operation of each rule",
         .options = {bestFirstAgendaOption},
         .views = {"siblings"},
         .inferences = {{&intersection::siblingLookup,
                         {"t1[X1]", "t2[X2]"},
                         "f(t1, t2)[X]",
                         "X1 and X2 share a bin, and X → f(X1, X2)"},
                        {&intersection::passUpwards,
                         {"t1[X1]", "t2[X2]"},
                         "f(t1, t2)[X]",
                         "as before, where t1 or t2 is a new result"},
                        {&intersection::complete,
                         {"h(r)[X]"},
                         "T[X]",
                         "T → r(T1, …, Tk), with each Ti for its variable"}}},
        {{0, "while the agenda has items:"},
         {1, "take one, T[X]", {&intersection::pop}},
         {1, "for each place of T in a rule:"},
         {2, "file X in its bin; join it with the siblings there", {&intersection::siblingLookup}},
         {2, "pass each result up the rule's image in the same way", {&intersection::passUpwards}},
         {2, "a result at the top goes on the agenda", {&intersection::complete}}},
        startIntersection<SiblingMachine>);
}

Algorithm irtgNaiveAlgorithm() {
    return intersectionAlgorithm(
        {.name = "irtg-naive",
         .title = "IRTG: naive bottom-up",
         .summary = "Bottom-up intersection of tree automata that tries each item with all the others",
         .inferences = {{&intersection::lookup,
                         {"T1[X1]", "…", "Tk[Xk]"},
                         "T[X]",
                         "T → r(T1, …, Tk) and X → r(X1, …, Xk)"}}},
        {{0, "while the agenda has items:"},
         {1, "take one, T[X]", {&intersection::pop}},
         {1, "for each rule with the child T, and all earlier items for its other children:"},
         {2, "look up whether they fit; if so, the result goes on the agenda", {&intersection::lookup}}},
        startIntersection<NaiveMachine>);
}

Algorithm irtgTopDownAlgorithm() {
    return intersectionAlgorithm(
        {.name = "irtg-top-down",
         .title = "IRTG: top-down",
         .summary = "Intersection of tree automata that takes the input apart from the top, label by label",
         .views = {"calls"},
         .inferences = topDownInferences("X → r(X1, …, Xk)")},
        topDownCode("for each rule, and each way to take X apart by it:"), startIntersection<TopDownMachine>);
}

Algorithm irtgCondensedAlgorithm() {
    return intersectionAlgorithm(
        {.name = "irtg-condensed",
         .title = "IRTG: condensed top-down",
         .summary =
             "Top-down intersection of tree automata that treats all labels with the same image at once",
         .views = {"calls"},
         .inferences = topDownInferences("X → ρ(X1, …, Xk) with r ∈ ρ")},
        topDownCode("for each way to take X apart, once for all rules with that image:"),
        startIntersection<TopDownMachine>, true);
}

Algorithm irtgCondensedSiblingAlgorithm() {
    return intersectionAlgorithm(
        {.name = "irtg-condensed-sibling",
         .title = "IRTG: condensed sibling-finders",
         .summary = "Bottom-up intersection of tree automata, with one sibling-finder for each operation, "
                    "and equal parts of images built once",
         .inferences = {{&intersection::partners,
                         {"t1[X1]", "t2[X2]"},
                         "f(t1, t2)[X]",
                         "X1 and X2 share a bin, X → f(X1, X2), and an image has f(t1, t2)"}}},
        {{0, "while the agenda has items:"},
         {1, "take one, t[X]; file X at each operation that reads t", {&intersection::pop}},
         {1, "for each f(t, u) or f(u, t) in any image, and each sibling u[Y]:"},
         {2, "join the two; the result goes on the agenda", {&intersection::partners}}},
        startIntersection<CondensedSiblingMachine>, true);
}

} // namespace chartwright
