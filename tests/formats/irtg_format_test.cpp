// Reading, writing and binarising .irtg files, and the notations of trees and graphs.
#include "engine/formats/grammar_file.h"
#include "engine/formats/irtg/irtg_format.h"
#include "engine/parsers/irtg/notation/amr_notation.h"
#include "engine/parsers/irtg/notation/tree_notation.h"
#include "engine/parsers/irtg/transforms/binarize.h"
#include "engine/parsers/irtg/transforms/from_cfg.h"
#include "tests/engine/support/helpers.h"
#include "tests/engine/support/random_cfg.h"

#include <QTest>

using namespace chartwright;

namespace {

std::shared_ptr<const Irtg> irtgOf(const std::string& text) {
    return std::dynamic_pointer_cast<const Irtg>(grammarOf(text));
}

} // namespace

class IrtgFormatTest : public QObject {
    Q_OBJECT

private slots:
    void altosSyntaxIsRead() {
        const auto grammar =
            irtgOf("/* a\ncomment */ interpretation 'i': de.up.ling.irtg.algebra.StringAlgebra\n"
                   "S!-> m(\"A->r\", B°) [4.3E-4] [i] *('?2', ?1) // no line end follows\n"
                   "B -> m(B, 'A->r') [.6] A->r -> 'feature' [0] [i] a// //");
        QCOMPARE(writeIrtg(*grammar), "interpretation i: de.up.ling.irtg.algebra.StringAlgebra\n"
                                      "\nS! -> m(A->r, B!) [0.00043]\n  [i] *(?2, ?1)\n"
                                      "\nB! -> m(B!, A->r) [0.6]\n  [i] *(?2, ?1)\n"
                                      "\nA->r -> 'feature' [0]\n  [i] a//\n");
        QCOMPARE(grammar->sourceOf(RuleId{0}).begin, (SourcePosition{3, 1}));
        QCOMPARE(grammar->sourceOf(RuleId{0}).end, (SourcePosition{3, 44}));
    }

    void faultsAreNamedWithTheirPlace_data() {
        QTest::addColumn<QString>("rules");
        QTest::addColumn<QString>("complaint");
        const auto row = [](const char* rules, const char* complaint) {
            QTest::newRow(rules) << rules << complaint;
        };
        row("S!->r [i] a\nS->r", "3:1: error: put a space before '->'");
        row("S! -> r() [i] a", "2:9: error: expected a state, but found ')'");
        row("S! -> r [i] a )", "2:15: error: expected a state");
        row("S! -> r [i] 30", "2:13: error: a name that starts with a digit");
        row("S! -> r [i] 'a", "2:13: error: this quote is never closed");
        row("S! -> r [i] *(a", "error: the file ends where ',' or ')' should follow");
        row("S! -> r [-1] [i] a", "2:10: error: '-1' is no weight");
        row("S! -> r(S) [i] ?2", "2:16: error: there is no ?2 in a rule with 1 child");
        row("S! -> r [j] a", "2:10: error: the grammar has no interpretation 'j'; it has i");
        row("S! -> r", "2:7: error: the label 'r' has no image [i]");
        row("S! -> r [i] a T -> r [i] b", "2:26: error: the label 'r' has another image");
        row("S! -> r [i] a T -> r(S)", "2:20: error: the label 'r' has 0 children in line 2");
        row("S! -> r [i] *(*, a)", "2:13: error: '*' has 2 arguments here, but 0 earlier");
        row("interpretation j: SetAlgebra",
            "2:19: error: there is no algebra 'SetAlgebra'; the known ones are StringAlgebra,");
        row("interpretation j: GraphAlgebra S! -> r [i] a [j] '(x / a'",
            "2:50: error: in column 7 of this graph: a ')' is missing");
        row("S! -> r [i] a\nS -> r [2]", "3:1: warning: this rule repeats that of line 2");
        row("S -> r [i] a", "2:1: warning: no state is final");
        row("S! -> r [i] conc(a, a)", "2:13: warning: this algebra has no operation 'conc'");
    }

    void faultsAreNamedWithTheirPlace() {
        QFETCH(QString, rules);
        QFETCH(QString, complaint);
        const GrammarReading reading = readGrammar("interpretation i: StringAlgebra\n" + rules.toStdString());
        const QString first = QString::fromStdString(reading.diagnostics.at(0).format(""));
        QVERIFY2(first.contains(complaint), qPrintable(first));
        QCOMPARE(reading.grammar != nullptr, complaint.contains("warning"));
    }

    void theFormatIsToldByNameOrByContent() {
        QVERIFY(
            readGrammar("S -> 'a'", "g.irtg").diagnostics.at(0).message.starts_with("an IRTG starts with"));
        QVERIFY(grammarOf("interpretation -> 'a'")->formalism() == Formalism::contextFree);
    }

    void noTruncationOfASampleCrashes() {
        const std::string text = sampleText("semantics.irtg");
        for (std::size_t size = 0; size < text.size(); size += 3) {
            const GrammarReading reading = readGrammar(text.substr(0, size), "cut.irtg");
            QVERIFY(reading.grammar || !reading.diagnostics.empty());
        }
    }

    void aDeepTermIsReadAndWritten() {
        constexpr std::size_t depth = 50'000;
        const auto grammar = irtgOf("interpretation t: TreeAlgebra S! -> r [t] " + repeated("f(", depth) +
                                    "a" + std::string(depth, ')'));
        QCOMPARE(irtgOf(writeIrtg(*grammar))->interpretations()[0].images[SymbolId{0}].size(), depth + 1);
    }

    void aContextFreeGrammarKeepsItsWeightsAsAnIrtg() {
        for (unsigned seed = 0; seed < 60; ++seed) {
            Dice dice(seed);
            const std::string text = randomCfg(dice);
            const std::string sentence = randomSentence(dice, 4).text;
            const Binarized binary = binarize(*irtgForWriting(*cfgOf(text)));
            QVERIFY(binary.stubborn.empty());
            QVERIFY(std::ranges::all_of(binary.grammar->rules(), [&](RuleId rule) {
                return binary.grammar->rule(rule).children.size() <= 2;
            }));
            const Result before = parseText(text, sentence);
            const Result after =
                parseText(writeIrtg(*binary.grammar), sentence, everything, {}, "irtg-sibling");
            QCOMPARE(after.derivations, before.derivations);
            QVERIFY(near(after.insideLogWeight.value_or(0), before.insideLogWeight.value_or(0), 1e-7));
        }
    }

    void awkwardWordsAreWrittenOrRefused() {
        const std::string grammar = "S -> '*' \"it's\" '1' 'feature' [1e-400]";
        const Result result =
            parseText(writeIrtg(*irtgForWriting(*cfgOf(grammar))), "* it's 1 feature", {}, {}, "irtg-naive");
        QVERIFY(near(result.best->logScore, -400 * std::log(10.0)));
        for (const char* word : {"__*__", "?1"}) {
            const std::string awkward = "S -> '" + std::string(word) + "'";
            QVERIFY(parseText(awkward, word, {}, {}, "irtg-sibling").accepted);
            QVERIFY_THROWS_EXCEPTION(Error, writeIrtg(*irtgForWriting(*cfgOf(awkward))));
        }
    }

    // Of the permutations of four, only 2413 and 3142 cannot be binarised (Wu 1997).
    void binarisingNamesTheRulesThatResist() {
        std::string text = "interpretation a: WideStringAlgebra interpretation b: WideStringAlgebra\n";
        std::string order = "1234";
        for (bool more = true; more; more = std::ranges::next_permutation(order).found) {
            text += "S! -> p" + order + "(S, S, S, S) [a] c(?1, ?2, ?3, ?4) [b] c(";
            for (const char child : order) {
                text.append("?").append(1, child).append(child == order.back() ? ")\n" : ", ");
            }
        }
        const auto grammar = irtgOf(text);
        std::vector<std::string> labels;
        for (const RuleId rule : binarize(*grammar).stubborn) {
            labels.push_back(grammar->labels().name(grammar->rule(rule).label));
        }
        QCOMPARE(joined(labels, " "), "p2413 p3142");
    }

    void binarisingKeepsAnOutputThatCopiesAndDeletes() {
        const auto grammar = irtgOf("interpretation in: WideStringAlgebra interpretation out: TreeAlgebra"
                                    " S! -> r(A, A, A) [in] c(?1, ?2, ?3) [out] f(?3, ?1, ?1)"
                                    " A -> a [in] a [out] a A -> b [in] b [out] b");
        const Binarized binary = binarize(*grammar);
        QVERIFY(binary.stubborn.empty());
        QCOMPARE(*parseText(writeIrtg(*binary.grammar), "a a b", {}, {}, "irtg-sibling").best->values[1].text,
                 "f(b,a,a)");
    }

    void graphsAreReadAsAmrsAre() {
        const auto rewritten = [](const char* text) { return writeAmr(readAmr(text)); };
        QCOMPARE(
            rewritten("(w / want :ARG1 (g / go :ARG0 b :polarity -)\n :ARG0(b / boy :name \"A \\\"B\\\"\"))"),
            "(w / want :ARG1 (g / go :ARG0 (b / boy :name (a / \"A \\\"B\\\"\")) :polarity (x / -)) :ARG0 "
            "b)");
        QCOMPARE(rewritten("(b<root,x> :ARG0-of (s / sleep :e s) :ARG0-of s)"),
                 "(b<root,x> :ARG0-of (s / sleep :e s))");
        for (const char* text :
             {"", "(a / b", "(a / b) c", "( / b)", "(a<x> :e (b<x>))", "(a / b :e (a / c))"}) {
            QVERIFY_THROWS_EXCEPTION(SyntaxError, readAmr(text));
        }
    }

    void treesAreReadAsTerms() {
        QCOMPARE(writeTree(readTree(" f( 'a b', g (\"'\"), PRP$)")), "f('a b',g(\"'\"),'PRP$')");
        for (const char* text : {"", "f(", "f(a,)", "f(a) b", "f(a b)", "'a"}) {
            QVERIFY_THROWS_EXCEPTION(SyntaxError, readTree(text));
        }
    }
};

QTEST_APPLESS_MAIN(IrtgFormatTest)
#include "irtg_format_test.moc"
