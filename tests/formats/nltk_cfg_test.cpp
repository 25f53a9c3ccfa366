#include "engine/formats/grammar_file.h"
#include "engine/formats/text/text_file.h"
#include "tests/engine/support/helpers.h"
#include "tests/engine/support/random_cfg.h"

#include <QTemporaryDir>
#include <QTest>

using namespace chartwright;
using namespace std::string_view_literals;

namespace {

QString rulesOf(const QString& text) {
    const auto grammar = cfgOf(text.toStdString());
    std::vector<std::string> rules;
    for (const RuleId rule : grammar->rules()) {
        rules.push_back(grammar->describe(rule).text());
        if (grammar->isWeighted()) {
            rules.back() += " " + formatNumber(grammar->rule(rule).weight.value);
        }
    }
    return QString::fromStdString(joined(rules, "; "));
}

} // namespace

class NltkCfgTest : public QObject {
    Q_OBJECT

private slots:
    void reads_data() {
        QTest::addColumn<QString>("text");
        QTest::addColumn<QString>("rules");
        QTest::newRow("tight quotes") << "S -> 'a''b'A|A'c'" << "S → 'a' 'b' A; S → A 'c'";
        QTest::newRow("no escapes") << R"(S -> '\' "'" '#' '|')" << R"(S → '\' "'" '#' '|')";
        QTest::newRow("two name spaces") << "y -> \"y\" y" << "y → 'y' y";
        QTest::newRow("empty alternatives")
            << "S -> | 'a'\nA -> 'b' |\nB ->" << "S → ε; S → 'a'; A → 'b'; A → ε; B → ε";
        QTest::newRow("continued") << "S -> 'a' \\\n | A\\\n 'b'" << "S → 'a'; S → A 'b'";
        QTest::newRow("bar begins a line") << "S -> 'a'\n# c\n  | 'b'" << "S → 'a'; S → 'b'";
        QTest::newRow("trailing comment") << "S -> 'a' # it's | not\n" << "S → 'a'";
        QTest::newRow("arrows") << "S->A\nA-->B\nB→'c'\nC --> 'd'" << "S → A; A → B; B → 'c'; C → 'd'";
        QTest::newRow("names") << "S/<A->^<B> -> PRP$ -LRB- A.B 'x'" << "S/<A->^<B> → PRP$ -LRB- A.B 'x'";
        QTest::newRow("primes") << "N' -> N'|N'' 'x'\nN'' -> N'" << "N' → N'; N' → N'' 'x'; N'' → N'";
        QTest::newRow("weights") << "S -> 'a' [.25] | [2.5e-1] 'b' | 'c'[1/4] | [ 0,25 ]"
                                 << "S → 'a' 0.25; S → 'b' 0.25; S → 'c' 0.25; S → ε 0.25";
        QTest::newRow("textbook") << "E -> E + T | [ E ] | don't\nT -> ε"
                                  << "E → E '+' T; E → '[' E ']'; E → \"don't\"; T → ε";
        QTest::newRow("pasted") << "S\u00A0→ ‘a’ “b”" << "S → 'a' 'b'";
    }
    void reads() {
        QFETCH(const QString, text);
        QFETCH(const QString, rules);
        QCOMPARE(rulesOf(text), rules);
    }

    void complains_data() {
        QTest::addColumn<QString>("text");
        QTest::addColumn<QString>("complaint");
        QTest::newRow("no arrow") << "S -> A\nÄß B" << "g:2:4: error: expected '->' after 'Äß'";
        QTest::newRow("open quote") << "S -> A 'a" << "g:1:8: error: the quoted word has no closing quote";
        QTest::newRow("open weight") << "S -> 'a' [0.5" << "g:1:10: error: the weight has no closing";
        QTest::newRow("bad weight") << "S -> 'a' [x]" << "g:1:10: error: 'x' is not a weight";
        QTest::newRow("zero divisor") << "S -> 'a' [1/0]" << "g:1:10: error: '1/0' is not a weight";
        QTest::newRow("negative") << "S -> 'a' [-1]" << "g:1:10: error: a weight cannot be negative";
        QTest::newRow("two arrows") << "S -> A B -> C" << "g:1:10: error: a second arrow";
        QTest::newRow("directive") << "%begin S" << "g:1:1: error: unknown directive";
        QTest::newRow("nothing") << "# hm" << "g:1:1: error: there are no rules";
        QTest::newRow("sum") << "S -> 'a' [0.5] | 'b' [0.2]" << "g:1:1: warning: the weights of S sum to 0.7";
        QTest::newRow("twice") << "S -> 'a'\nS -> 'b' | 'a'"
                               << "g:2:12: warning: S → 'a' is on line 1 already";
        QTest::newRow("start") << "S -> 'a'\n%start T" << "g:2:1: warning: the start symbol T has no rules";
    }
    void complains() {
        QFETCH(const QString, text);
        QFETCH(const QString, complaint);
        const GrammarReading reading = readGrammar(text.toStdString());
        QCOMPARE(reading.diagnostics.size(), 1U);
        QCOMPARE(QString::fromStdString(reading.diagnostics[0].format("g")).left(complaint.size()),
                 complaint);
        QCOMPARE(reading.grammar == nullptr, complaint.contains("error"));
    }

    void theLastStartDirectiveWins() {
        const auto grammar = cfgOf("%start A\nA -> 'a'\nB -> 'b'\n% start B # really");
        QCOMPARE(grammar->name(grammar->start()), "B");
    }

    void aRepeatedRuleCountsOnceUnlessItHasAWeight() {
        QCOMPARE(*parseText("S -> 'a' | 'a'", "a").derivations, "1");
        QCOMPARE(*parseText("S -> 'a' [0.5] | 'a' [0.5]", "a").derivations, "2");
    }

    void anyJumbleGivesAGrammarOrAnError() {
        constexpr std::array bits{"S",   " ",  "->", "'", "\"", "|", "[", "]",
                                  "0.5", "\\", "\n", "#", "%",  "→", "’", "/"};
        Dice dice(7);
        for (int round = 0; round < 5000; ++round) {
            std::string text = round % 2 == 0 ? "S -> " : "";
            for (unsigned length = dice.roll(14); length > 0; --length) {
                text += bits.at(dice.roll(bits.size()));
            }
            const GrammarReading reading = readGrammar(text);
            QVERIFY2(reading.grammar || reading.diagnostics.at(0).where.begin.line > 0, text.c_str());
        }
    }

    void textIsSavedAsItWasStored() {
        for (const std::string_view bytes :
             {"\xE4\nb\n"sv, "\xC3\xA4\r\nb\r\n"sv, "\xEF\xBB\xBF\xC3\xA4\rb\r"sv,
              "\xFF\xFE\xE4\0\n\0b\0\n\0"sv, "\0\xE4\0\n\0b\0\n"sv}) {
            DecodedText decoded = decodeText(bytes);
            QCOMPARE(decoded.text, "ä\nb\n");
            QCOMPARE(encodeText(decoded.text, decoded.style), bytes);
        }
        TextStyle latin{"WINDOWS-1252"};
        QCOMPARE(encodeText("猫", latin), "猫");
        QCOMPARE(latin.encoding, "UTF-8");
        QVERIFY_THROWS_EXCEPTION(Error, decodeText("some long binary header\0 and more"sv));
    }

    void aStrayByteInUtf8IsNamed() {
        std::string message;
        try {
            decodeText("ö\nüß\xE4 x\n");
        } catch (const Error& error) {
            message = error.what();
        }
        QCOMPARE(message, "it is UTF-8 text, but the byte in line 2, column 3 is not; if the file has "
                          "another encoding, name it with --encoding");
    }

    void writingReplacesTheTargetOfALink() {
        const QTemporaryDir folder;
        const std::filesystem::path base = folder.path().toStdString();
        writeFileAtomically(base / "real", "old");
        std::filesystem::create_symlink(base / "real", base / "link");
        writeFileAtomically(base / "link", "new");
        QCOMPARE(readTextFile(base / "real").text, "new");
        QVERIFY_THROWS_EXCEPTION(Error, writeFileAtomically(base / "missing" / "file", "x"));
        QVERIFY_THROWS_EXCEPTION(Error, readTextFile(base));
    }
};

QTEST_APPLESS_MAIN(NltkCfgTest)
#include "nltk_cfg_test.moc"
