// The MCFG readers and parsers, against Ruprecht and Denkinger 2019 and against brute force.
#include "engine/core/semiring.h"
#include "engine/diagnosis/checks/checks.h"
#include "engine/diagnosis/why/diagnoser.h"
#include "engine/formats/grammar_import.h"
#include "engine/formats/mcfg/disco_dop.h"
#include "engine/formats/mcfg/rustomata.h"
#include "engine/formats/text/text_file.h"
#include "engine/formats/trees/discbracket.h"
#include "engine/parsers/mcfg/cs/bracket_words.h"
#include "engine/parsers/mcfg/cs/cs_run.h"
#include "engine/parsers/registry.h"
#include "tests/engine/support/helpers.h"
#include "tests/engine/support/random_mcfg.h"

#include <QProcess>
#include <QTemporaryDir>
#include <QTest>

#include <cmath>
#include <numeric>

using namespace chartwright;

namespace {

std::vector<Choice> exactParsers() {
    return {{&algorithmNamed("mcfg-knuth"), {}},
            {&algorithmNamed("mcfg-knuth"), {{"guide", "outside"}}},
            {&algorithmNamed("cs"), {}}};
}

std::string wordsOf(const Tree& tree) {
    std::map<std::uint32_t, std::string> words;
    for (const Tree::Node& node : tree.nodes) {
        if (node.isWord) {
            words[node.position.value()] = node.label;
        }
    }
    std::string text;
    for (const auto& [position, word] : words) {
        text += (text.empty() ? "" : " ") + word;
    }
    return text;
}

/// `truth` has the log weights of all derivations, best first.
std::string faultOf(const Parser& parser, const Input& input, const std::vector<double>& truth) {
    for (const Request request : {Request{}, Request{.nbest = 4}, everything}) {
        const Result result = parse(parser, input, request);
        if (!result.error.empty() || !result.approximation.empty() || result.accepted == truth.empty()) {
            return "a wrong verdict " + result.error;
        }
        if (request.count && result.derivations != std::to_string(truth.size())) {
            return "a wrong count";
        }
        if (!result.accepted) {
            continue;
        }
        if (!near(result.best->logScore, truth[0]) ||
            (!input.lattice && wordsOf(result.best->tree) != input.text)) {
            return "a wrong best parse";
        }
        if (!std::ranges::equal(
                result.nbest, truth | std::views::take(request.nbest),
                [](const ScoredTree& entry, double score) { return near(entry.logScore, score); })) {
            return "wrong best parses";
        }
        if (request.inside &&
            !near(*result.insideLogWeight, std::accumulate(truth.begin(), truth.end(), -infinity, logPlus))) {
            return "a wrong sum";
        }
    }
    return {};
}

std::string firstComplaint(const std::string& text) {
    const GrammarReading reading = readGrammar(text, "g.pmcfg");
    return reading.diagnostics.empty() ? "" : reading.diagnostics[0].format("g");
}

const CsRun& csOf(const Recording& recording) {
    return dynamic_cast<const CsRun&>(recording.run());
}

} // namespace

class McfgTest : public QObject {
    Q_OBJECT

private slots:
    void allParsersAgreeWithBruteForce() {
        std::size_t ambiguous = 0;
        std::size_t rejectedCandidates = 0;
        for (unsigned seed = 0; seed < 80; ++seed) {
            Dice dice(seed);
            const std::string text = randomMcfg(dice, seed % 2 == 1);
            const auto grammar = grammarOf(text);
            auto truth = sentencesByBruteForce(*asMcfg(grammar), 5);
            if (!truth) {
                continue;
            }
            std::vector<Input> inputs{randomSentence(dice, 5), randomSentence(dice, 5)};
            for (const auto& [sentence, weights] : *truth) {
                inputs.insert(inputs.end(), dice.roll(truth->size()) < 5 ? 1 : 0, {sentence});
            }
            // As a lattice, all the sentences of three words.
            std::vector<double> ofThree;
            for (const auto& [sentence, weights] : *truth) {
                ofThree.insert(ofThree.end(), weights.begin(),
                               sentence.size() == 5 ? weights.end() : weights.begin());
            }
            std::ranges::sort(ofThree, std::greater());
            (*truth)["any"] = ofThree;
            inputs.push_back({"any", Input{"<?> <?> <?>"}.toLattice()});
            for (const Choice& choice : exactParsers()) {
                const auto parser = choice.algorithm->prepare(grammar, choice.options);
                for (const Input& input : inputs) {
                    const std::string fault = faultOf(*parser, input, (*truth)[input.text]);
                    QVERIFY2(fault.empty(), joined(std::vector{fault, choice.algorithm->name,
                                                               describe(choice.options), input.text, text},
                                                   "\n")
                                                .c_str());
                    ambiguous += (*truth)[input.text].size() > 1 ? 1 : 0;
                    const auto counters = parse(*parser, input, everything).counters;
                    rejectedCandidates += counters.empty() ? 0 : counters[0].count - counters[1].count;
                }
            }
        }
        QVERIFY2(ambiguous > 100 && rejectedCandidates > 100, "the seeds reach too little");
    }

    void theAutomatonIsThatOfFigure1() {
        const auto recording = recordText(sampleText("crossing.pmcfg"), "a b c d", {}, "cs");
        const TupleGrammar& grammar = csOf(*recording).tuples();
        const auto name = [&](BracketState state) {
            return describeComponent(grammar, state.symbol, state.component).text() +
                   (state.isBarred ? "-" : "");
        };
        std::multiset<std::string> transitions;
        for (const RuleId rule : csOf(*recording).usefulRules()) {
            for (std::uint32_t component = 0; component < grammar.ordered()[rule].components.size();
                 ++component) {
                for (const BracketTransition& each : transitionsOf(grammar, rule, component)) {
                    transitions.insert(name(each.from) + " " + describe(each.brackets).bareText() + " " +
                                       name(each.to));
                }
            }
        }
        const std::multiset<std::string> figure{
            "S¹ ⟦¹S ⟦¹S,1 A¹",    "A¹ ⟦¹A#1 a ⟦¹A#1,1 A¹", "A¹ ⟦¹A#2 ⟧¹A#2 A¹-", "A¹- ⟧¹A#1,1 ⟧¹A#1 A¹-",
            "A¹- ⟧¹S,1 ⟦¹S,2 B¹", "B¹ ⟦¹B#1 b ⟦¹B#1,1 B¹", "B¹ ⟦¹B#2 ⟧¹B#2 B¹-", "B¹- ⟧¹B#1,1 ⟧¹B#1 B¹-",
            "B¹- ⟧¹S,2 ⟦²S,1 A²", "A² ⟦²A#1 c ⟦²A#1,1 A²", "A² ⟦²A#2 ⟧²A#2 A²-", "A²- ⟧²A#1,1 ⟧²A#1 A²-",
            "A²- ⟧²S,1 ⟦²S,2 B²", "B² ⟦²B#1 d ⟦²B#1,1 B²", "B² ⟦²B#2 ⟧²B#2 B²-", "B²- ⟧²B#1,1 ⟧²B#1 B²-",
            "B²- ⟧²S,2 ⟧¹S S¹-"};
        QVERIFY(transitions == figure);
    }

    // The paper's word for Figure 3 uses B's first rule on the input "b". That rule also has a d, so it is
    // only useful if the input has one somewhere: here on a dead end of a lattice.
    void theCandidateOfFigure3IsRejectedAndRepaired() {
        Lattice input;
        input.addArc(0, 1, "b");
        input.addArc(1, 2, "d");
        input.addFinal(1);
        const auto parser =
            algorithmNamed("cs").prepare(grammarOf(sampleText("crossing.pmcfg")), {{"fallback", "on"}});
        const Recording recording(*parser, {"b", input});
        const CsRun& run = csOf(recording);
        QCOMPARE(run.candidates().size(), 1U);
        const CsRun::Candidate& candidate = run.candidates()[0];
        QCOMPARE(describe(bracketWordOf(candidate.cow, run.tuples())).bareText(),
                 "⟦¹S ⟦¹S,1 ⟦¹A#2 ⟧¹A#2 ⟧¹S,1 ⟦¹S,2 ⟦¹B#1 b ⟦¹B#1,1 ⟦¹B#2 ⟧¹B#2 ⟧¹B#1,1 ⟧¹B#1 ⟧¹S,2 "
                 "⟦²S,1 ⟦²A#2 ⟧²A#2 ⟧²S,1 ⟦²S,2 ⟦²B#2 ⟧²B#2 ⟧²S,2 ⟧¹S");
        QCOMPARE(run.describeClash(candidate).bareText(),
                 "B¹0,1 comes from B → [b x₁, d x₂](B), but B²1,1 comes from B → [ε, ε]().");
        std::vector<std::string> rules;
        const auto clusters = clustersOf(candidate.cow, run.tuples());
        for (const Cluster& cluster : clusters) {
            if (!cluster.children.empty()) {
                rules.push_back(run.tuples()
                                    .mcfg()
                                    .describe(writtenRuleOf(cluster, clusters, candidate.cow, run.tuples()))
                                    .bareText());
            }
        }
        QCOMPARE(joined(rules, "; "),
                 "S → [x₁ y₁ x₂ y₂](A, B); A → [ε, ε](); B → [b x₁, ε](B); B → [ε, ε]()");
        QCOMPARE(run.treeOf(*recording.derivation(0)).bracketed(), "(S (A) (B 0=b (B)))");
        QVERIFY(near(recording.derivation(0)->logScore, std::log(0.5 * std::sqrt(1.0 / 3) * 2 / 3)));
        QCOMPARE(recording.verdict(), "1 parse (approximate)");
    }

    void rulesWhoseWordsAreMissingAreNotUseful() {
        const auto recording = recordText(sampleText("crossing.pmcfg"), "a a c c", {}, "cs");
        std::set<std::uint32_t> useful;
        for (const RuleId rule : csOf(*recording).usefulRules()) {
            useful.insert(indexOf(csOf(*recording).tuples().ordered()[rule].origin) + 1);
        }
        QVERIFY(useful == (std::set<std::uint32_t>{1, 2, 4, 5}));
        const std::string pair =
            "initial: [S]\nS -> [[T a, T b]] ()\nS -> [[T b, Var 0 0]] (A)\nA -> [[T a]] ()";
        QCOMPARE(csOf(*recordText(pair, "b a", {}, "cs")).usefulRules().size(), 2U);
    }

    void limitsMakeTheResultApproximate() {
        const std::string german = sampleText("german.pmcfg");
        const std::string sentence = "den Brief hat sie mit Tinte geschrieben";
        const Result exact = parseText(german, sentence, {}, {}, "cs");
        QVERIFY(exact.approximation.empty() && near(exact.best->logScore, std::log(0.6 * 0.3 * 0.5 * 0.4)));
        QCOMPARE(
            exact.best->tree.bracketed(),
            "(S (VP (NP 0=den 1=Brief) (PP 4=mit (NP 5=Tinte)) (V 6=geschrieben)) (Aux 2=hat) (Pron 3=sie))");
        const Result cut = parseText(german, sentence, {}, {{"candidates", "1"}}, "cs");
        QVERIFY(!cut.accepted && !cut.approximation.empty());
        const Result repaired =
            parseText(german, sentence, {}, {{"candidates", "1"}, {"fallback", "on"}}, "cs");
        QVERIFY(repaired.approximation.find("fallback") != std::string::npos);
        QCOMPARE(wordsOf(repaired.best->tree), sentence);
        const Result narrow = parseText(german, sentence, {}, {{"beam", "1"}, {"candidates", "100"}}, "cs");
        QVERIFY(!narrow.accepted && narrow.approximation.find("beam") != std::string::npos);
    }

    // Candidates that go round the cycle never end, and none of them is consistent.
    void endlessCandidatesDoNotStopTheParser() {
        const std::string grammar =
            "initial: [S]\nS -> [[Var 0 0, Var 0 1]] (A)\nA -> [[Var 0 0], [Var 0 1]] (A) # 0.9\n"
            "A -> [[T a], [T b]] () # 0.5\nA -> [[T b], [T a]] () # 0.5";
        for (const Choice& choice : exactParsers()) {
            const Result result = parseText(grammar, "a a", {}, choice.options, choice.algorithm->name);
            QVERIFY2(!result.accepted && result.error.empty(), result.error.c_str());
            QCOMPARE(
                parseText(grammar, "a b", everything, choice.options, choice.algorithm->name).derivations,
                "inf");
        }
    }

    void variablesMayBeLeftOutAndWeightsMayGain() {
        const std::string grammar =
            "initial: [S]\nS -> [[Var 0 1]] (A, B) # 3\nA -> [[T a], [T b]] () # 2\n"
            "A -> [[T c], [T b]] () # 5\nB -> [[T d]] () # 0.5\nB -> [[T e]] () # 0.25";
        for (const Choice& choice : exactParsers()) {
            const auto parser = choice.algorithm->prepare(grammarOf(grammar), choice.options);
            QCOMPARE(faultOf(*parser, {"b"}, {std::log(7.5), std::log(3.75), std::log(3), std::log(1.5)}),
                     "");
            QCOMPARE(faultOf(*parser, {"a b"}, {}), "");
        }
    }

    void faultsInAFileAreNamedWhereTheyAre() {
        const std::string start = "initial: [S]\nA → [[T a], [T b]] ()\n";
        QCOMPARE(
            firstComplaint(start + "S → [[Var 0 0, Var 0 0]] (A)"),
            "g:3:16: error: Var 0 0 is used twice; copying makes a parallel MCFG, which is not supported");
        for (const auto& [rule, complaint] : std::vector<std::pair<std::string, std::string>>{
                 {"S → [[Var 1 0]] (A)", "g:3:7: error: Var 1 0 names a child"},
                 {"S → [[Var 0 2]] (A)", "g:3:7: error: Var 0 2 names a component"},
                 {"S → [[Var 99999999999 0]] (A)", "g:3:11: error: expected two numbers"},
                 {"A → [[T a]] ()\nS → []", "g:3:1: error: A has 1 component here, but 2 on line 2"},
                 {"S → [[T a], [T b]] ()", "g:1:1: error: the start symbol S has 2 components"},
                 {"S → [[T a]] () 0.5", "g:3:16: error: expected the end of the line"},
                 {"S → [[T a]] () # -1", "g:3:18: error: expected a weight"},
                 {"S → [[T a-b]] ()", "g:3:10: error: expected 'T word' or 'Var i j' (a name with"},
                 {"S → [[T \"a]] ()", "g:3:9: error: this quote is never closed"},
                 {"S → [[T a]]", "g:3:12: error: expected the children"}}) {
            QVERIFY2(firstComplaint(start + rule).starts_with(complaint),
                     firstComplaint(start + rule).c_str());
        }
    }

    void rustomataFilesAreReadAndWritten() {
        const auto grammar = asMcfg(grammarOf(
            "  initial: [\"S,1\" B]\r\n\"S,1\" => [[T \"a\\\"b\" Var 0 0]](B)#1e-1% x\nB->[[T €]]()"));
        QCOMPARE(writePmcfg(*grammar), "initial: [\"S,1\", B]\n\n\"S,1\" → [[T \"a\\\"b\", Var 0 0]] (B) # "
                                       "0.1\nB → [[T \"€\"]] () # 1\n");
        QCOMPARE(writePmcfg(*asMcfg(grammarOf(writePmcfg(*grammar)))), writePmcfg(*grammar));
        const std::string flat =
            "initial: [S]\nS → [T a, Nt S] # 0.4\nS → [] # 0.6\n" + translateToRustomata("S -> 'x-y' S");
        QVERIFY(near(parseText(flat, "a x-y", {}, {}, "earley").best->logScore, std::log(0.24)));
    }

    void discoDopFilesAreNormalisedAndFoundTogether() {
        const QTemporaryDir folder;
        const std::filesystem::path rules = folder.filePath("g.rules").toStdString();
        writeFileAtomically(rules, "ROOT\tVP_2\tv\t010\t3/4\nROOT\tn\tv\t10\t1/4\nVP_2\tn\tv\t0,1\t0x1.8p-3");
        QVERIFY_THROWS_EXCEPTION(Error, openGrammarFile(rules).read());
        writeFileAtomically(folder.filePath("g.lex").toStdString(), "fish\tn 3\tv 1\ncan\tv 4\tn 1\n");
        QCOMPARE(QProcess::execute("gzip", {folder.filePath("g.rules"), folder.filePath("g.lex")}), 0);
        const std::filesystem::path packed = rules.string() + ".gz";
        for (const auto& grammar : {openGrammarFile(packed).read().grammar,
                                    grammarOf(openGrammarFile(packed).asOneText().decoded.text)}) {
            const auto parser = algorithmNamed("cs").prepare(grammar);
            const Result result = parse(*parser, {"fish can fish"});
            QVERIFY(near(result.best->logScore, std::log(0.75 * 0.75 * 0.8 * 0.2)));
            QCOMPARE(result.best->tree.bracketed(), "(ROOT (VP_2 (n 0=fish) (v 2=fish)) (v 1=can))");
            QCOMPARE(parse(*parser, {"can fish"}).best->tree.bracketed(), "(ROOT (v 0=can) (n 1=fish))");
        }
        const std::string bytes = readFile(packed);
        writeFileAtomically(packed, bytes.substr(0, bytes.size() / 2));
        QVERIFY_THROWS_EXCEPTION(Error, openGrammarFile(packed).read());

        QCOMPARE(readDiscoDop("S\tA\tB\t02\t1\n", "").diagnostics.at(0).where.begin.column, 7U);
        QVERIFY_THROWS_EXCEPTION(SyntaxError, readDiscoDop("S\tA\t0\t1\n", "a\tA\n"));
        QVERIFY(readDiscoDop("2 S A A A\n", "a\tA 1").grammar->formalism() == Formalism::contextFree);
    }

    void treesLoseTheirBinarisation() {
        const auto grammar =
            grammarOf("initial: [\"S^<ROOT>\"]\n"
                      "\"S^<ROOT>\" → [[Var 0 0, Var 1 0, Var 0 1, Var 1 1]] (\"S|<v,n>_2\", VP_2)\n"
                      "\"S|<v,n>_2\" → [[T v], [T n]] ()\nVP_2 → [[T p], [T p]] ()\n");
        const Tree tree =
            readDiscbracket("(S^<ROOT> (S|<v,n>_2 (n 2=#LRB#) (v 0=a=b)) (VP_2 (p 3=d) (p 1=c)))");
        QCOMPARE(debinarized(tree, Marks(*grammar)).bracketed(),
                 "(S (v 0=a=b) (VP (p 1=c) (p 3=d)) (n 2=())");
        QVERIFY_THROWS_EXCEPTION(Error, readDiscbracket("(S 0=a 2=b)"));
    }

    void marksAreToldFromNamesThatOnlyLookLikeThem() {
        // The categories, each with a rule of so many components, and then without their marks.
        const auto hidden = [](const std::vector<std::pair<std::string, std::size_t>>& categories) {
            Mcfg grammar;
            for (const auto& [name, fanOut] : categories) {
                grammar.addRule({grammar.category(name), std::vector<McfgRule::Component>(fanOut)});
            }
            return Marks(grammar).hiddenIn(
                joined(categories, " ", [](const auto& each) { return each.first; }));
        };
        QCOMPARE(
            hidden({{"NP^<S>", 1}, {"NP/<JJ-NN>^<S>", 1}, {"S^<VP|<a>>", 1}, {"@NP", 1}, {"@NP->_DT", 1}}),
            "NP NP′ S NP′ NP′");
        QCOMPARE(hidden({{"VP_2", 2}, {"S_2|<VP_2,n>_3", 3}, {"VP^<S>_2", 2}}), "VP S′ VP");
        QCOMPARE(hidden({{"x_2", 1}, {"S/NP", 1}, {"NP_NN", 1}, {"<s>", 1}, {"@user", 1}, {"a|<b", 1}}),
                 "x_2 S/NP NP_NN <s> @user a|<b");
        QCOMPARE(hidden({{"A_1", 1}, {"A_2", 2}}), "A_1 A_2");
        QCOMPARE(hidden({{"A", 2}, {"B_2", 2}}), "A B_2");

        Cfg grammar;
        grammar.addRule({grammar.category("NP|<a,b>")});
        QCOMPARE(Marks(grammar).hiddenIn("(x, NP|<a,b>) NP|<a,b>², XNP|<a,b>"), "(x, NP′) NP′², XNP|<a,b>");
    }

    void diagnosisKnowsCrossingBranches() {
        const auto grammar = grammarOf(sampleText("german.pmcfg"));
        const Diagnoser diagnoser(grammar, {});
        const auto findings = diagnoser.whyNoParse({"den Brief sie geschrieben"});
        QCOMPARE(findings.at(0).repairedInput, "den Brief hat sie geschrieben");

        const Input input{"den Brief hat sie geschrieben"};
        const auto answer = [&](const std::string& tree) { return diagnoser.whyNot(input, tree).at(0); };
        QCOMPARE(answer("(S (Aux 2=hat) (Pron 3=sie) (VP (NP 0=den 1=Brief) (V 4=geschrieben)))").text.text(),
                 "That is a best parse, with probability 0.21.");
        QCOMPARE(answer("(S (Pron 3=sie) (VP (NP 0=den 1=Brief) (Aux 2=hat) (V 4=geschrieben)))").neededRule,
                 "VP → [[Var 0 0, Var 1 0], [Var 2 0]] (NP, Aux, V)");
        QCOMPARE(checkGrammar(
                     readGrammar(
                         "initial: [S]\nS → [[Var 0 0, Var 0 1]] (Vp)\nS → [[T a]] ()\nVP → [[T a], []] ()"))
                     .at(0)
                     .message,
                 "Vp has no rules; did you mean VP?");
    }
};

QTEST_APPLESS_MAIN(McfgTest)
#include "mcfg_test.moc"
