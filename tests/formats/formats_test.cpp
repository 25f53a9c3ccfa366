// The formats that other programs write, and telling them apart.
#include "engine/core/text/unicode.h"
#include "engine/formats/context_free/nltk_writer.h"
#include "engine/formats/grammar_import.h"
#include "engine/formats/text/text_file.h"
#include "engine/formats/trees/treebank.h"
#include "engine/parsers/registry.h"
#include "tests/engine/support/helpers.h"
#include "tests/engine/support/reader_trials.h"

#include <QTest>

#include <cmath>

using namespace chartwright;

namespace {

Result parseWith(const std::shared_ptr<const Grammar>& grammar, const std::string& input,
                 const Options& options = {}) {
    const Choice choice = fastestAlgorithm(*grammar, options);
    return parse(*choice.algorithm->prepare(grammar, choice.options), {input}, everything);
}

std::string valueOf(const ScoredTree& parse, const std::string& interpretation) {
    return std::ranges::find(parse.values, interpretation, &NamedValue::name)->text.value_or("none");
}

/// Without the line for the start symbol, and with ; for each line end.
QString rulesIn(const std::string& text) {
    return QString::fromStdString(writeNltkCfg(*cfgOf(text))).section('\n', 1).trimmed().replace('\n', "; ");
}

} // namespace

class FormatsTest : public QObject {
    Q_OBJECT

private slots:
    void theContentTellsTheFormat() {
        const std::map<std::string, std::string> formats{{"formats/alto.cfg", "alto-cfg"},
                                                         {"formats/calculator.y", "bison"},
                                                         {"formats/colours.scfg", "scfg"},
                                                         {"formats/johnson.txt", "johnson"},
                                                         {"formats/lists.ebnf", "bnf"},
                                                         {"formats/sums.bnf", "bnf"},
                                                         {"formats/owls.tag", "tulipac"},
                                                         {"formats/trees.discbracket", "treebank"},
                                                         {"formats/trees.mrg", "treebank"},
                                                         {"crossing.pmcfg", "rustomata"},
                                                         {"mars.irtg", "irtg"},
                                                         {"arithmetic.cfg", "nltk"},
                                                         {"agreement.fcfg", "fcfg"},
                                                         {"signs.tfs", "fcfg"},
                                                         {"copy.dcg", "dcg"},
                                                         {"john-sleeps.lfg", "lfg"}};
        for (const auto& [file, format] : formats) {
            for (const std::string& name : {file, std::string("g.cfg"), std::string("G.PCFG"),
                                            std::string("g.txt"), std::string("g")}) {
                const GrammarReading reading = readGrammar(sampleText(file), name);
                QVERIFY2(reading.grammar && reading.format == format,
                         qPrintable(QString("%1 as %2").arg(file.c_str(), name.c_str())));
            }
        }
        QCOMPARE(readGrammar(sampleText("mars.irtg"), "wrong.fcfg").format, "irtg");
        // A title above the rules is an error there, and no start symbol or Bison rule.
        for (const char* title : {"Grammar\nS -> 'a'", "Title: mine;\nS -> 'a'"}) {
            const GrammarReading reading = readGrammar(title);
            QVERIFY(!reading.grammar && reading.format == "nltk");
        }
    }

    void threeProgramsFilesGiveOneGrammar() {
        for (const char* name : {"alto.cfg", "johnson.txt", "bitpar.gram"}) {
            const GrammarReading reading =
                openGrammarFile(SOURCE_DIR "/sample_grammars/formats/" + std::string(name)).read();
            QVERIFY2(reading.diagnostics.empty(), name);
            QVERIFY2(near(parseWith(reading.grammar, "owls don't sing").best->logScore,
                          std::log(0.75 * 0.4 * 0.6)),
                     name);
        }
    }

    void reads_data() {
        QTest::addColumn<QString>("text");
        QTest::addColumn<QString>("rules");
        const auto row = [](const char* text, const char* rules) {
            QTest::newRow(qPrintable(QString(text).simplified())) << text << rules;
        };
        row("S S -> 'a' B /* c */ B -> | // d", "S -> \"'a'\" B; B -> '|'");
        row("2 0.1 S --> _a_ S\n6 0.1 S --> _b_", "S -> 'a' S [0.25]; S -> 'b' [0.75]");
        row("<a b> ::= x<c> | \n<c> ::= a < b || <empty>", "a_b -> 'x' c; a_b ->; c -> 'a' '<' 'b' '||'");
        row("<s> ::= <id> := <e> ;\n<e> ::=\n  | x = y\n  | z",
            "s -> 'id' ':=' e ';'; e -> 'x' '=' 'y'; e -> 'z'");
        row("E ::= E + T ;\nT ::= x ;", "E -> E '+' T; T -> 'x'");
        row("s ::= 'a' (b | 'c')? /* d */ b ::= ''", "s -> 'a' b; s -> 'a' 'c'; s -> 'a'; b ->");
        row("s = {b}, b+ . b = \"x\" .", "s -> b+ b+; s -> b+; b+ -> b; b+ -> b+ b; b -> 'x'");
        row("(* ISO *)\nmy s = 'a', an end; an end = {'b'}- ;",
            "my_s -> 'a' an_end; an_end.1+ -> 'b'; an_end.1+ -> an_end.1+ 'b'; an_end -> an_end.1+");
        row("s ::= [a-c#x30] '!'", "s -> 'a' '!'; s -> 'b' '!'; s -> 'c' '!'; s -> '0' '!'");
        row("%token IF \"if\" END 0 \"end of file\"\n%%\ns: IF s \"end of file\" %prec X | '\\'' { '}'; } "
            "t\nt: %empty",
            "s -> 'if' s 'END'; s -> \"'\" t; t ->");
        row("e ::= 'x' e'\ne' ::= '+' e | ε", "e -> 'x' e'; e' -> '+' e; e' ->");
        row("%%\n%start a;\na: 'x'", "a -> 'x'");
        row("<id list> -> id {, id}", "id_list -> 'id' id_list.1+; id_list -> 'id'; id_list.1+ -> ',' 'id'; "
                                      "id_list.1+ -> id_list.1+ ',' 'id'");
        row("<e> ::= [(+ | -) x] ( <e> )", "e -> '+' 'x' '(' e ')'; e -> '-' 'x' '(' e ')'; e -> '(' e ')'");
        row("[1] n ::= [0-1] [eE] [m]\n[2] m ::= `x`",
            "n -> '0' 'e' m; n -> '0' 'e'; n -> '0' 'E' m; n -> '0' 'E'; n -> '1' 'e' m; n -> '1' 'e'; n -> "
            "'1' 'E' m; n -> '1' 'E'; m -> 'x'");
        row("s = 'a' [data-zone] .\ndata-zone = 'b' .", "s -> 'a' data-zone; s -> 'a'; data-zone -> 'b'");
        row("s = a, b;\na = X;\nb = Y;", "s -> a b; a -> 'X'; b -> 'Y'");
        row("1. S -> A\n2) A -> a | λ\n(3) A -> λ x", "S -> A; A -> 'a'; A ->; A -> 'λ' 'x'");
        row("S -> aSb | T\nT -> (S+T)", "S -> 'a' S 'b'; S -> T; T -> '(' S '+' T ')'");
        row("a : a 'x' | B ;", "a -> a 'x'; a -> 'B'");
    }

    void reads() {
        QFETCH(QString, text);
        QFETCH(QString, rules);
        QCOMPARE(rulesIn(text.toStdString()), rules);
    }

    void complains_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<QString>("text");
        QTest::addColumn<QString>("message");
        const auto row = [](const char* name, const char* text, const char* message) {
            QTest::newRow(message) << name << text << message;
        };
        row("g", "S\nS -> a [x]", "g:2:6: error: a rule has one weight");
        row("g", "1 S --> a\nS a", "g:2:1: error: expected a rule like");
        row("g", "s = ('a' | 'b' ;", "g:1:16: error: expected ')'");
        row("g", "s = letter - 'a' ;", "g:1:12: error: expected no exception");
        row("g", "%%\ns: a { b;", "g:2:6: error: this '{' is never closed");
        row("g", "(S (N a))\n(S (N 0=a) (N 2=b))", "g:2:1: error: the tree has no word at position 1");
        row("g", "tree a: S { N+ }\nword x: b", "g:2:9: error: there is no tree 'b'");
        row("g.scfg", "S\nS -> S S\nS -> S S", "g.scfg:3:6: error: say which S");
        row("g.lfg", "S -> A. /* b", "g.lfg:1:9: error: this comment is never closed");
        row("g.scfg", "S\nS -> a\nA -> b", "g.scfg:2:1: error: rules come in pairs");
    }

    void complains() {
        QFETCH(QString, name);
        QFETCH(QString, text);
        QFETCH(QString, message);
        const GrammarReading reading = readGrammar(text.toStdString(), name.toStdString());
        QVERIFY(!reading.grammar);
        QCOMPARE(
            QString::fromStdString(reading.diagnostics.at(0).format(name.toStdString())).left(message.size()),
            message);
    }

    void whatMayBeMisreadGetsAWarning() {
        for (const auto& [text, warning] : {std::pair{"1 S -> A\n2 A -> a\n3 A -> b", "read as weights"},
                                            {"S -> a B 0.5\nB -> b 1.0", "a weight goes in square brackets"},
                                            {"NP -> (Det) N\nN -> dog", "an optional symbol"},
                                            {"NP -> dog, cat", "alternatives"},
                                            {"S -> a S | epsilon", "for an empty rule"},
                                            {"S -> aSb | ab", "each character"},
                                            {"<s> ::= <s> + <s> | 'x'", "as a word it needs quotes"},
                                            {"<s> ::= x { + x }", "braces are read as words"},
                                            {"s = 'a' nmae .", "'nmae' has no rules"},
                                            {"S\nS -> 'a'", "Alto's format"},
                                            {"start = S\nS -> a b", "expected '->' after 'start'"}}) {
            const auto diagnostics = readGrammar(text).diagnostics;
            QVERIFY2(diagnostics.size() == 1 && diagnostics[0].message.find(warning) != std::string::npos,
                     text);
        }
        QVERIFY(parseWith(grammarOf("<s> ::= x { + x }", "g.ebnf"), "x + x + x").accepted);
    }

    void manyOptionsDoNotMultiplyWithoutBound() {
        std::string rule = "s ::=";
        for (int i = 0; i < 40; ++i) {
            rule += " 'w" + std::to_string(i) + "'?";
        }
        const auto grammar = grammarOf(rule);
        QVERIFY(grammar->ruleCount() < 200);
        QCOMPARE(*parseWith(grammar, "w3 w17 w39").derivations, "1");
        QVERIFY(!parseWith(grammar, "w17 w3").accepted);
    }

    void bisonLosesItsPrecedenceAndSaysSo() {
        const GrammarReading reading = readGrammar(sampleText("formats/calculator.y"));
        QCOMPARE(reading.diagnostics.at(0).where.begin.line, 9U);
        QCOMPARE(*parseWith(reading.grammar, "NUMBER + NUMBER ** NUMBER + NUMBER").derivations, "5");
        QVERIFY(parseWith(reading.grammar, "").accepted);
    }

    void aTagAdjoinsAndAgrees() {
        const auto grammar = grammarOf(sampleText("formats/owls.tag"));
        QCOMPARE(valueOf(*parseWith(grammar, "owls often sing").best, "tree"),
                 "S(NP(N(owls)),VP(Adv(often),VP(V(sing))))");
        QVERIFY(parseWith(grammar, "Ada sings").accepted);
        QVERIFY(!parseWith(grammar, "owls sings").accepted);
        // The adverb's root is @NA, but its own node and the verb's take adjunction.
        QVERIFY(!parseWith(grammar, "owls often often sing").accepted);
        // Without adjunction, a node's top and bottom must unify.
        QVERIFY(!parseWith(grammarOf("tree t: S @NA [f=a][f=b] { V+ } word x: t"), "x").accepted);
        QVERIFY(parseWith(grammarOf("tree t: S @NA [f=a][f=a] { V+ } word x: t"), "x").accepted);
    }

    void aSynchronousGrammarTranslatesBothWays() {
        const auto grammar = grammarOf(sampleText("formats/colours.scfg"));
        QCOMPARE(valueOf(*parseWith(grammar, "the tail of the red fox").best, "right"),
                 "le panache du renard roux");
        QCOMPARE(valueOf(*parseWith(grammar, "le renard roux", {{"on", "right"}}).best, "left_tree"),
                 "NP(the,N(red,N(fox)))");
        const auto swapping =
            grammarOf("S\nS -> X Y X\nS -> X[3] Y X[1]\nX -> a\nX -> a\nX -> b\nX -> b\nY -> *\nY -> -");
        QCOMPARE(valueOf(*parseWith(swapping, "a * b").best, "right"), "b - a");
    }

    void treesGiveRelativeFrequencies() {
        const auto plain = readTreebank(sampleText("formats/trees.mrg"), {{"plain-labels", "on"}}).grammar;
        // S → NP VP 3/4, VP → V 1/4, larks 2/4, sing 2/4.
        const Result result = parseWith(plain, "larks sing");
        QCOMPARE(result.best->tree.bracketed(), "(TOP (S (NP (N larks)) (VP (V sing))))");
        QVERIFY(near(result.best->logScore, std::log(0.75 * 0.25 * 0.5 * 0.5)));
        const auto tags = readTreebank(sampleText("formats/trees.mrg"), {{"tags", "on"}}).grammar;
        QVERIFY(parseWith(tags, "N V -NONE- TO V").accepted);

        const Result crossing =
            parseWith(grammarOf(sampleText("formats/trees.discbracket")), "wat wil zij eten");
        QCOMPARE(crossing.best->tree.bracketed(), "(S (VP_2 (N 0=wat) (V 3=eten)) (V 1=wil) (N 2=zij))");
        QVERIFY(near(crossing.best->logScore, std::log(0.5 * (1.0 / 3) * 0.5 * 0.5 * (2.0 / 3))));
        QVERIFY(near(parseWith(grammarOf("(A x) (A x) (B x y)"), "x").best->logScore, std::log(2.0 / 3)));
    }

    void whatFuzzingFoundStaysMended() {
        std::size_t count = 0;
        for (const auto& folder : std::filesystem::directory_iterator(SOURCE_DIR "/tests/fixtures/fuzz")) {
            const auto trials = readerTrials();
            const auto trial =
                std::ranges::find(trials, folder.path().filename().string(), &ReaderTrial::name);
            QVERIFY2(trial != trials.end(), folder.path().c_str());
            for (const auto& file : std::filesystem::directory_iterator(folder)) {
                try {
                    runTrial(*trial, readFile(file));
                    ++count;
                } catch (const std::exception& breach) {
                    QFAIL((file.path().string() + ": " + breach.what()).c_str());
                }
            }
        }
        QVERIFY(count > 0);
    }
};

QTEST_APPLESS_MAIN(FormatsTest)
#include "formats_test.moc"
