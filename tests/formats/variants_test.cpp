// Files and sentences as people save and type them.
#include "engine/core/text/unicode.h"
#include "engine/diagnosis/suite.h"
#include "engine/diagnosis/why/diagnoser.h"
#include "engine/formats/grammar_file.h"
#include "engine/formats/irtg/irtg_format.h"
#include "engine/formats/lattice/lattice_file.h"
#include "engine/formats/text/text_file.h"
#include "engine/parsers/registry.h"
#include "engine/teaching/lesson.h"
#include "tests/engine/support/helpers.h"

#include <QRegularExpression>
#include <QTest>

using namespace chartwright;

namespace {

struct Subject {
    const char* fileName;
    /// Each has letters of Latin-1, and quotes, arrows and decimal weights where its format does.
    QString text;
};

std::vector<Subject> subjects() {
    return {
        {"g.pcfg", "S -> NP 'schläft' [1.0]\nNP -> 'der' \"Bär\" [0.25] | 'René' [0.75]\n"},
        {"g.cfg", "S -> NP schläft\nNP -> der Bär | René\n"},
        {"alto.cfg", "S\nS -> NP schläft [1.0]\nNP -> Bär [0.25]\nNP -> René [0.75]\n"},
        {"johnson.txt", "1.0 S --> NP schläft\n0.25 NP --> Bär\n0.75 NP --> René\n"},
        {"g.bnf", "<s> ::= <np> schläft\n<np> ::= der Bär | René\n"},
        {"g.ebnf", "s = np, \"schläft\" ;\nnp = ['der'], 'Bär' | \"René\" ;\n"},
        {"g.y", "%token N \"René\"\n%%\ns: np \"schläft\" ;\nnp: 'ä' | N ;\n"},
        {"g.mrg", "(S (NP Bär) (V schläft))\n(S (NP René) (V schläft))\n"},
        {"g.cwtrees", "[S [NP Bär]\n  [V schläft]]\n[S [NP René] [V schläft]]\n"},
        {"g.discbracket", "(S (VP (N 0=Bär) (V 2=sehen)) (V 1=möchte))\n"},
        {"g.irtg", "interpretation i: StringAlgebra\nS! -> r(NP) [0.5]\n[i] *(?1, 'schläft')\nNP -> b "
                   "[0.25]\n[i] \"Bär\"\n"},
        {"g.tag", "tree s: S { NP! V+ }\ntree n: NP+\nword 'schläft': s\nword \"Bär\": n\n"},
        {"g.scfg", "S\nS -> N schläft\nS -> N sleeps\nN -> Bär\nN -> Bär\n"},
        {"g.pmcfg",
         "initial: [S]\nS -> [[Var 0 0, T \"schläft\"]] (NP) # 0.5\nNP -> [[T \"Bär\"]] () # 0.25\n"},
        {"g.fcfg", "S -> NP[NUM=?n] V[NUM=?n]\nNP[NUM='sg'] -> \"Bär\"\nV[NUM=sg] -> 'schläft'\n"},
        {"g.dcg", "s --> np(N), v(N).\nnp(sg) --> ['Bär'].\nv(sg) --> [schläft].\n"},
        {"g.lfg", QString::fromStdString(sampleText("john-sleeps.lfg")).replace("John", "René")},
        {"l.att", "0 1 Bär 0.5\n1 2 schläft 0.25\n2\n"},
        {"l.slf", "N=3 L=2\nI=0\nI=1\nI=2\nJ=0 S=0 E=1 W=\"Bär\" a=-0.5\nJ=1 S=1 E=2 W=schläft a=-0.25\n"},
        {"l.plf", "((('Bär', 1, 1),), ((\"schläft\", 1, 1),),)\n"},
        {"suite.txt", "# geprüft\nder Bär schläft\n* schläft René\n2 : René schläft\n"},
        {"x.lesson",
         "# Bären\n\n## Für René\ninput: Bär schläft\n```\nS -> 'Bär' 'schläft'\n```\n\nEin Bär.\n"},
    };
}

std::string digestOf(const GrammarReading& reading, const std::string& name) {
    const auto grammar = reading.grammarOrThrow(name);
    std::string digest;
    for (const RuleId rule : idRange<RuleId>(0, grammar->ruleCount())) {
        digest += grammar->describe(rule).text() + " line " +
                  std::to_string(grammar->sourceOf(rule).begin.line) + "\n";
    }
    if (const auto* irtg = dynamic_cast<const Irtg*>(grammar.get())) {
        digest += writeIrtg(*irtg);
    }
    const Result result = parse(*stepwiseAlgorithm(*grammar).prepare(grammar), {"Bär schläft"}, everything);
    return digest + (result.best ? formatNumber(result.best->logScore, 9) : "none");
}

/// All that was read, as a text.
std::string digestOf(const std::string& bytes, const std::string& name) {
    const std::string text = decodeText(bytes).text;
    std::string digest;
    if (isLatticeFileName(name)) {
        const Lattice lattice = readLattices(text, "").inputs.at(0).toLattice();
        for (const Lattice::Arc& arc : lattice.arcs()) {
            digest += lattice.wordOf(arc) + formatNumber(arc.logWeight);
        }
    } else if (lowerCased(name).starts_with("suite")) {
        for (const SuiteCase& each : readSuite(text)) {
            digest += joined(Input{each.input}.words(), " ") + ":" + each.expected;
        }
    } else if (hasEnding(name, {".lesson"})) {
        const Stop stop = readLesson(text).stops.at(0);
        digest = composed(stop.title) + joined(Input{*stop.input}.words(), " ") +
                 digestOf(readGrammar(*stop.grammarText), name);
    } else {
        digest = digestOf(readGrammar(text, name), name);
    }
    return digest;
}

struct Variant {
    std::string title;
    std::string bytes;
    std::string fileName;
};

std::vector<Variant> variantsOf(const Subject& subject) {
    const QString name = subject.fileName;
    const std::string clean = subject.text.toStdString();
    std::vector<Variant> all;
    const auto add = [&](const std::string& title, const QString& text) {
        if (text != subject.text) {
            all.push_back({title, text.toStdString(), subject.fileName});
        }
    };
    const auto replaced = [&](const char* pattern, const QString& by) {
        return QString(subject.text).replace(QRegularExpression(pattern), by);
    };
    for (const TextStyle& wanted : std::initializer_list<TextStyle>{{"UTF-8", true},
                                                                    {"UTF-16LE", true, "\r\n"},
                                                                    {"UTF-16BE", true},
                                                                    {"UTF-16LE"},
                                                                    {"UTF-32LE", true},
                                                                    {"ISO-8859-1"},
                                                                    {"WINDOWS-1252", false, "\r\n"},
                                                                    {"UTF-8", false, "\r\n"},
                                                                    {"UTF-8", false, "\r"}}) {
        TextStyle style = wanted;
        if (std::string bytes = encodeText(clean, style); style.encoding == wanted.encoding) {
            all.push_back(
                {wanted.encoding + " " + std::to_string(wanted.lineEnd.size()), bytes, subject.fileName});
        }
    }
    add("no final newline", subject.text.trimmed());
    add("tabs", replaced(" ", "\t"));
    add("no-break spaces", replaced(" ", QString(QChar::Nbsp)));
    add("blanks at the line ends", replaced("\n", " \n"));
    add("decomposed accents", subject.text.normalized(QString::NormalizationForm_D));
    add("decimal commas", replaced("(\\d)\\.(\\d)", "\\1,\\2"));
    add("curly quotes",
        replaced("'([^'\n]*)'", "‘\\1’").replace(QRegularExpression("\"([^\"\n]*)\""), "“\\1”"));
    add("German quotes",
        replaced("'([^'\n]*)'", "‚\\1‘").replace(QRegularExpression("\"([^\"\n]*)\""), "„\\1“"));
    for (const QString& arrow :
         {QString("→"), QString("⟶"), QString("⇒"), QString("–>"), QString(QChar(0xF0E0))}) {
        add("the arrow " + arrow.toStdString(), replaced("--?>", arrow));
    }
    all.push_back({"capitals in the name", clean, name.toUpper().toStdString()});
    all.push_back({"a further .txt", clean, (name + ".txt").toStdString()});
    return all;
}

std::string guessFor(const std::string& words, const std::string& encoding) {
    std::string grammar;
    for (const std::string& word : splitAtSpaces(words)) {
        grammar += "N -> '" + word + "'\n";
    }
    return decodeText(*transcoded(grammar, "UTF-8", encoding)).text == grammar ? ""
                                                                               : encoding + " was misread";
}

std::string retyped(const std::string& grammar, const std::string& sentence) {
    const Finding first = Diagnoser(grammarOf(grammar), {}).whyNoParse({sentence}).at(0);
    return first.kind == "typing" ? *first.repairedInput : first.kind;
}

} // namespace

class VariantsTest : public QObject {
    Q_OBJECT

private slots:
    void eachVariantReadsAsTheCleanFile() {
        QStringList faults;
        std::size_t tried = 0;
        for (const Subject& subject : subjects()) {
            const std::string expected = digestOf(subject.text.toStdString(), subject.fileName);
            QVERIFY2(QString::fromStdString(expected).contains(QRegularExpression("ä|é")), subject.fileName);
            for (const Variant& variant : variantsOf(subject)) {
                std::string got;
                try {
                    got = digestOf(variant.bytes, variant.fileName);
                } catch (const Error& error) {
                    got = error.what();
                }
                ++tried;
                if (got != expected) {
                    faults += QString::fromStdString(variant.fileName + ", " + variant.title + ": " +
                                                     got.substr(0, 80));
                }
            }
        }
        qInfo("%zu variants", tried);
        QVERIFY2(faults.isEmpty(), qPrintable(faults.join('\n')));
    }

    void legacyEncodingsAreGuessedFromAFewWords() {
        QCOMPARE(guessFor("Bär größer café", "WINDOWS-1252"), "");
        for (const char* encoding : {"GBK", "CP932", "CP949"}) {
            QCOMPARE(decodeText(*transcoded("S → a", "UTF-8", encoding)).text, "S → a");
        }
        QCOMPARE(guessFor("Bär Füße été über", "MACINTOSH"), "");
        QCOMPARE(guessFor("żółw źródło mąż słońce", "WINDOWS-1250"), "");
        QCOMPARE(guessFor("żółw źródło mąż słońce", "ISO-8859-2"), "");
        QCOMPARE(guessFor("кошка собака видит спит большая", "WINDOWS-1251"), "");
        QCOMPARE(guessFor("кошка собака видит спит большая", "KOI8-R"), "");
        QCOMPARE(guessFor("我们 喜欢 学习 中文 他们 朋友 一个", "GB18030"), "");
        QCOMPARE(guessFor("ねこ が さかな を たべます わたし は", "SHIFT_JIS"), "");
    }

    void aNamedEncodingIsOnlyForWhatIsNotUnicode() {
        const DecodedText guessed = decodeText("\xE8"
                                               "aj");
        QCOMPARE(guessed.text, "èaj");
        QVERIFY(guessed.style.caveat().find(
                    "WINDOWS-1252; if letters look wrong, name its encoding with --encoding") !=
                std::string::npos);
        DecodedText named = decodeText("\xE8"
                                       "aj",
                                       "ISO-8859-2");
        QCOMPARE(named.text, "čaj");
        QCOMPARE(named.style.caveat(), "");
        QCOMPARE(encodeText("čaj ž", named.style), "\xE8"
                                                   "aj \xBE");
        QCOMPARE(decodeText("čaj", "ISO-8859-2").text, "čaj");
        QCOMPARE(decodeText(*transcoded("ねこ", "UTF-8", "ISO-2022-JP"), "ISO-2022-JP").text, "ねこ");
        QVERIFY_THROWS_EXCEPTION(Error, decodeText("\xE8"
                                                   "aj",
                                                   "UTF-8"));
        QVERIFY_THROWS_EXCEPTION(Error, requireEncoding("latin-99"));
    }

    void aFileThatEndsInTreesIsATreebank() {
        QCOMPARE(readGrammar("(S (N a))\n(S (N b))\n", "train.trees").format, "treebank");
    }

    void curlyWordsStayWhenTheGrammarReads() {
        QCOMPARE(cfgOf("S -> \"don’t\" '–' '«'")->describe(RuleId{0}).bareText(), "S → don’t – «");
        QVERIFY(parseText("S -> 'é'", "e\u0301").accepted);
    }

    void naturalTypingIsTheFirstExplanation() {
        const std::string rules =
            "S -> N V N | N V N '?' | N 'do' \"n't\" V\nN -> 'john' | 'mary' | 'Zoë'\nV -> 'saw' | 'sleep'";
        QCOMPARE(retyped(rules, "John saw Mary."), "john saw mary");
        QCOMPARE(retyped(rules, "\"ZOË saw Mary?\""), "Zoë saw mary ?");
        QCOMPARE(retyped(rules, "John don’t sleep?"), "john do n't sleep");
        QCOMPARE(retyped(rules + "\nX -> 'John'", "John saw mary"), "john saw mary");
        QCOMPARE(retyped("S -> a S b | ε", "aabb"), "a a b b");
        QCOMPARE(retyped(sampleText("arithmetic.cfg"), "(x+y)*z"), "( x + y ) * z");
        QCOMPARE(retyped(sampleText("agreement.fcfg"), "This dog sleeps."), "this dog sleeps");
        QCOMPARE(retyped(sampleText("german.pmcfg"), "Den Brief hat sie geschrieben!"),
                 "den Brief hat sie geschrieben");
        // If more is wrong, typing is not the explanation.
        QCOMPARE(retyped(rules, "John saw Bill."), "unknown-word");
        QCOMPARE(retyped(rules, "John Mary saw."), "unknown-word");
    }

    void charactersKeepTheirAccentsAndWildcards() {
        QCOMPARE(spacedOut("ab e\u0301<*>c\tde"), "a b e\u0301 <*> c\td e");
        QCOMPARE(readSuite("2 : aab\n* b", true).at(0).input, "a a b");
    }
};

QTEST_APPLESS_MAIN(VariantsTest)
#include "variants_test.moc"
