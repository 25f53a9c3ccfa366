// The actions of the LR table, for each state and next word that the run comes to.
#include "engine/deduction/results/question.h"
#include "engine/parsers/glr/glr.h"
#include "engine/parsers/glr/glr_run.h"

#include <set>

namespace chartwright {
namespace {

struct LrSituation {
    StackNodeId node;
    SymbolId word;
};

Phrase describeNext(const Cfg& grammar, SymbolId word) {
    return word == Lookahead::endOfInput ? "the end of the input" : grammar.describe(word);
}

std::vector<std::string> reductionSpellings(const Cfg& grammar, RuleId rule) {
    std::vector<std::string> spellings;
    const std::string full = spellingOf(grammar.describe(rule).bareText());
    for (const char* verb : {"reduce", "reduceby", "r", ""}) {
        spellings.push_back(verb + full);
        if (grammar.rule(rule).rhs.empty()) {
            spellings.push_back(verb + spellingOf(grammar.name(grammar.rule(rule).lhs)) + "→");
        }
    }
    return spellings;
}

Phrase objectionToAction(const GlrRun& run, const LrSituation& at,
                         const std::vector<LrAutomaton::Item>& items, const std::string& entry) {
    const Cfg& grammar = run.cfg();
    const Phrase next = describeNext(grammar, at.word);
    const std::string spelling = spellingOf(entry);
    for (const LrAutomaton::Item& item : items) {
        if (item.rule == none<RuleId> ||
            std::ranges::count(reductionSpellings(grammar, item.rule), spelling) == 0) {
            continue;
        }
        const CfgRule& rule = grammar.rule(item.rule);
        const bool isComplete = std::ranges::any_of(items, [&](const LrAutomaton::Item& other) {
            return other.rule == item.rule && other.dot == rule.rhs.size();
        });
        return isComplete ? "The rule is complete, but " + next + " cannot follow " +
                                grammar.describe(rule.lhs) + "."
                          : "The dot of " + run.automaton().describe(item) + " is not at the end yet.";
    }
    if (spelling.find("→") != std::string::npos) {
        return "No item of this state has that rule.";
    }
    if (spelling.starts_with("acc")) {
        return "To accept, the start symbol must be complete and the input at its end.";
    }
    if (spelling.starts_with('s')) {
        const bool shifts =
            LrRow(run.automaton(), run.lookahead(), run.stack()[at.node].state).on(at.word).shifts;
        return shifts ? Phrase("It shifts, but not to that state.")
                      : "No item has its dot before " + next + ".";
    }
    return "Write shift, accept, error, or reduce with a rule: reduce A -> B C.";
}

Question lrQuestion(const std::shared_ptr<const Recording>& recording, const LrSituation& at) {
    constexpr std::size_t mostListed = 12;
    const auto& run = static_cast<const GlrRun&>(recording->run());
    const Cfg& grammar = run.cfg();
    const LrAutomaton& automaton = run.automaton();
    const Stack::Node& node = run.stack()[at.node];
    const Phrase next = describeNext(grammar, at.word);
    Question question{.prompt = "A stack has state " + std::to_string(indexOf(node.state)) +
                                " on top, and next is " + next + ". What does the " +
                                (run.lookahead() ? "SLR(1)" : "LR(0)") + " parser do?",
                      .example = "shift; reduce A -> B C",
                      .choices = {"shift", "accept", "error"},
                      .askedAt = node.step,
                      .solvedAt = node.step};
    std::vector<LrAutomaton::Item> items = automaton.kernelItems(node.state);
    std::ranges::copy(automaton.closureItems(node.state), std::back_inserter(items));
    const auto isBeforeWord = [&](const LrAutomaton::Item& item) {
        return item.rule != none<RuleId> && item.dot < grammar.rule(item.rule).rhs.size() &&
               grammar.rule(item.rule).rhs[item.dot] == at.word;
    };

    const LrActions actions = LrRow(automaton, run.lookahead(), node.state).on(at.word);
    if (const auto item = std::ranges::find_if(items, isBeforeWord); actions.shifts && item != items.end()) {
        const std::string target = std::to_string(indexOf(actions.target));
        question.answers.push_back({"shift",
                                    {"shift", "s", "shift" + target, "s" + target},
                                    automaton.describe(*item) + " has its dot before " + next + "."});
    }
    for (const RuleId rule : actions.reductions) {
        question.answers.push_back({"reduce " + grammar.describe(rule), reductionSpellings(grammar, rule),
                                    "its dot is at the end."});
    }
    if (actions.accepts) {
        question.answers.push_back({"accept", {"accept", "acc"}, "the start symbol spans the whole input."});
    }

    // Of a large state, the items that decide the answer come first.
    if (items.size() > mostListed) {
        std::ranges::stable_partition(items, [&](const LrAutomaton::Item& item) {
            return item.rule == none<RuleId> || isBeforeWord(item) ||
                   item.dot == grammar.rule(item.rule).rhs.size();
        });
    }
    Listing& listed =
        question.given.emplace_back(Listing{items.size() > mostListed ? "Some of its items" : "Its items"});
    for (const LrAutomaton::Item& item : items | std::views::take(mostListed)) {
        listed.entries.push_back(automaton.describe(item));
        if (item.rule != none<RuleId> && (item.dot > 0 || grammar.rule(item.rule).rhs.empty())) {
            if (const Phrase choice = "reduce " + grammar.describe(item.rule);
                std::ranges::count(question.choices, choice) == 0) {
                question.choices.insert(question.choices.end() - 2, choice);
            }
        }
    }
    question.hints = {"Shift if a dot stands before the next word. Reduce if a dot stands at the end" +
                          Phrase(run.lookahead() ? ", and the next word can follow that category." : "."),
                      "There " + Phrase(question.answers.size() == 1 ? "is " : "are ") +
                          counted(question.answers.size(), "action") +
                          (question.answers.size() > 1 ? ": the stack forks." : ".")};
    question.objection = [recording, &run, at, items](const std::string& entry, const Budget&) {
        return objectionToAction(run, at, items, entry);
    };
    return question;
}

} // namespace

Exercise lrExercise(std::shared_ptr<const Recording> recording, const Budget& budget) {
    const auto* run = dynamic_cast<const GlrRun*>(&recording->run());
    if (run == nullptr) {
        throw Error("this exercise needs the glr algorithm");
    }
    std::vector<LrSituation> situations;
    std::set<std::pair<LrState, SymbolId>> asked;
    for (const StackNodeId node : idRange<StackNodeId>(0, run->stack().nodeCount())) {
        for (const SymbolId word : run->nextWords(run->stack()[node].vertex)) {
            budget.tick();
            if (asked.emplace(run->stack()[node].state, word).second) {
                situations.push_back({node, word});
            }
        }
    }
    return {situations.size(),
            [recording = std::move(recording), situations](std::size_t index, const Budget&) {
                return lrQuestion(recording, situations[index]);
            }};
}

} // namespace chartwright
