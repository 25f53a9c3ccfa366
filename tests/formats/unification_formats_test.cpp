// The .fcfg, .tfs, .dcg and .lfg files. For .fcfg, the expected values are NLTK 3.8's where it has any,
// up to the names of variables.
#include "engine/diagnosis/checks/checks.h"
#include "engine/parsers/registry.h"
#include "tests/engine/support/helpers.h"
#include "tests/engine/support/random_cfg.h"

#include <QTest>

using namespace chartwright;

namespace {

using Texts = std::vector<std::string>;

/// Both chart parsers must agree on it.
Result resultOf(const std::string& text, const std::string& input, const std::string& fileName = "g.fcfg") {
    const auto grammar = grammarOf(text, fileName);
    const Result one = parse(*algorithmNamed("bottom-up").prepare(grammar), {input}, {.count = true});
    Result other = parse(*algorithmNamed("earley", *grammar).prepare(grammar), {input}, {.count = true});
    if (one.derivations != other.derivations) {
        throw Error("the parsers disagree on " + text);
    }
    return other;
}

bool matches(const std::string& wanted, const std::string& offered) {
    return resultOf("S -> A" + wanted + "\nA" + offered + " -> 'a'", "a").accepted;
}

std::string meaningOf(const std::string& mother, const std::string& left, const std::string& right = "b") {
    const Result result = resultOf("%start S\nS[SEM=" + mother + "] -> A[SEM=?a] B[SEM=?b]\nA[SEM=" + left +
                                       "] -> 'a'\nB[SEM=" + right + "] -> 'b'",
                                   "a b");
    return result.error.empty() ? result.answers->meanings->at(0) : result.error;
}

std::string complaintAbout(const std::string& text, const std::string& fileName) {
    const GrammarReading reading = readGrammar(text, fileName);
    return reading.diagnostics.empty() ? "none" : reading.diagnostics.front().format("g");
}

} // namespace

#define VERIFY_COMPLAINT(text, fileName, start)                                                              \
    QVERIFY2(complaintAbout(text, fileName).starts_with(start), complaintAbout(text, fileName).c_str())

class UnificationFormatsTest : public QObject {
    Q_OBJECT

private slots:
    void valuesMatchAsInNltk() {
        QVERIFY(matches("[f=sg]", "[f='sg', g=1,]") && !matches("[f=3]", "[f='3']") &&
                matches("[f=-3]", "[f=-03]"));
        QVERIFY(matches("[+f, -g]", "[f=1, g=False]") && !matches("[+f]", "[-f]") &&
                !matches("[f=None]", "[f='None']"));
        QVERIFY(!matches("[f=[]]", "[f=a]") && !matches("[f=N[]]", "[f=N]") &&
                matches("[f=N[]]", "[f=[g=1]]"));
        QVERIFY(matches("[f=[a, ?x], g=?x]", "[f=[?y, b]]") && !matches("[f=[a]]", "[f=[a, b]]"));
        QVERIFY(matches("[f=(a, b)]", "[f=(a, b)]") && !matches("[f=(?x, b)]", "[f=(a, b)]") &&
                matches("[f={a, b}]", "[f={b, a, b}]"));
        QVERIFY(matches("[f=<\\x.P(x,john)>]", "[f=?any]") &&
                matches("[f=<\\x.run(x)>]", "[f=<\\y.run(y)>]") && !matches("[f=<john>]", "[f=john]"));
        QVERIFY(!matches("[f=[h=1], g=[h=2]]", "[f=(1)[], g->(1)]") &&
                matches("[f=(1)[f->(1)]]", "[f=[f=[f=[]]]]"));
    }

    void aSlashMustBeOnBothSides() {
        QVERIFY(matches("/NP", "/?x") && !matches("", "/NP") && !matches("/?x", "") &&
                !matches("/NP", "/PP"));
        // The variable is only the gap's name.
        QCOMPARE(resultOf("%start A/?y\nA/?x -> B/?x\nB/N[n=2] -> 'b'", "b").answers->categories,
                 Texts{"A/N"});
    }

    void derivationsDifferByTheirRulesOnceBound() {
        QCOMPARE(*resultOf("S -> A | A[f=1]\nA[f=1] -> 'a'", "a").derivations, "2");
        QCOMPARE(*resultOf("S -> A\nA[f=1] -> 'a'\nA[f=2] -> 'a'", "a").derivations, "2");
        QCOMPARE(
            *resultOf("%start S\nS[n=?n] -> A B[n=?n]\nS[n=pl] -> A B[n=pl]\nA -> 'a'\nB[n=pl] -> 'b'", "a b")
                 .derivations,
            "1");
        QCOMPARE(resultOf("S -> A[f=1]\nA[f=?x] -> 'a'", "a").best->tree.bracketed(), "(S (A[f=?x] a))");
        QCOMPARE(*resultOf("S[f=1] -> S[f=1] | 'a'", "a").derivations, "inf");
    }

    void linesMayBeJoinedAndAlternativesHaveTheirOwnVariables() {
        const std::string text =
            "# comment \\\n% start S\nS[f=?x] -> A[f=?x] \\\n  'b' | 'c' |\nA[f=1] -> \"a\"  # more\n";
        QCOMPARE(resultOf(text, "a b").answers->categories, Texts{"S[f=1]"});
        QCOMPARE(resultOf(text, "c").answers->categories, Texts{"S[f=?1]"});
        QVERIFY(resultOf(text, "").accepted);
    }

    void lambdaTermsAreReducedWithoutCapture() {
        QCOMPARE(meaningOf("<?a(?b)>", "<\\P.all x.(dog(x) -> P(x))>", "<\\y.exists x.see(y,x)>"),
                 "all x.(dog(x) -> exists z1.see(x,z1))");
        QCOMPARE(meaningOf("<app(?a,?b)>", "<\\x y.like(y,x)>", "<john>"), "\\y.like(y,john)");
        QCOMPARE(meaningOf("?a", "<all x.P(x) & aa != bb and not cc or dd iff ee>"),
                 "(((all x.P(x) & -(aa = bb) & -cc) | dd) <-> ee)");
        QCOMPARE(meaningOf("?a", "<\\x.run(x)(john)>"), "run(john)");
        QCOMPARE(meaningOf("<see(?a,?b)>", "<@x>", "<@x>"), "see(z1,z2)");
        QVERIFY(meaningOf("<?a(?a)>", "<\\F.F(F)>").find("has no normal form") != std::string::npos);
    }

    void tuplesAndSetsAreJoined() {
        QCOMPARE(meaningOf("(?a + WHERE + ?b)", "(SELECT, '')", "'x=1'"), "(SELECT, , WHERE, x=1)");
        QCOMPARE(meaningOf("{?a + ?b}", "{c, a}", "{b, a}"), "{a, b, c}");
        QCOMPARE(meaningOf("[L=(?a + ?b), R=<?a>]", "(/)", "<bb>"), "[L=(bb), R=()]");
    }

    void anFcfgErrorHasItsPlaceAndCause() {
        VERIFY_COMPLAINT("S -> A[f=3sg]", "g.fcfg", "g:1:10: error: this value needs quotes: '3sg'");
        VERIFY_COMPLAINT("S -> 'a'\nS -> A[f=1, f=2]", "g.fcfg",
                         "g:2:6: error: the feature f is given twice");
        VERIFY_COMPLAINT("S -> A[f=1", "g.fcfg", "g:1:11: error: expected a comma or ]");
        VERIFY_COMPLAINT("S[f=(1)[]] -> A[f->(1)]", "g.fcfg", "g:1:17: error: the tag (1) is not defined");
        VERIFY_COMPLAINT("S [f=1] -> 'a'", "g.fcfg", "g:1:3: error: expected no space before [");
        VERIFY_COMPLAINT("S -> A [f=1]", "g.fcfg", "g:1:8: warning: a category without a name");
        VERIFY_COMPLAINT("S[f=<\\dog.run(dog)>] -> 'a'", "g.fcfg",
                         "g:1:7: error: expected a variable to bind");
        VERIFY_COMPLAINT("%start T\nS -> 'a'", "g.fcfg", "g:1:8: error: the start category T has no rules");
        VERIFY_COMPLAINT("S[f=?x] -> 'a'\nS[f=?y] -> 'a'", "g.fcfg",
                         "g:2:1: warning: S[f=?x] → 'a' is on line 1 already");
    }

    void typesUnifyToTheirGreatestLowerBoundAndNarrowTheirValues() {
        const std::string types = "%type v\n%type v1, v2 < v\n%type a [F: v]\n%type b\n%type ab < a, b [F: "
                                  "v1]\n%type s [X]\n%start s\n";
        QCOMPARE(resultOf(types + "s[X=?x] -> s[X=?x] s[X=?x]\ns[X=[F=v]] -> 'a'\ns[X=b] -> 'b'", "a b")
                     .answers->categories,
                 Texts{"s[X=ab[F=v1]]"});
        QVERIFY(!resultOf(types + "s[X=?x] -> s[X=?x] s[X=?x]\ns[X=[F=v2]] -> 'a'\ns[X=b] -> 'b'", "a b")
                     .accepted);
        QVERIFY(resultOf(types + "s -> a\nb -> 'b'", "b").accepted);
        VERIFY_COMPLAINT(types + "s[F=v] -> 'a'", "g.tfs",
                         "g:8:1: error: the feature F is not appropriate for s; it belongs to a");
        VERIFY_COMPLAINT(types + "ab[F=v2] -> 'a'", "g.tfs", "g:8:1: error: in ab, F must be v1, but is v2");
        VERIFY_COMPLAINT(types + "s[X=w] -> 'a'", "g.tfs", "g:8:5: error: the type w is not declared");
    }

    void aHierarchyIsChecked() {
        VERIFY_COMPLAINT("%type a, b\n%type c < a, b\n%type d < a, b", "g.tfs",
                         "g:3:1: error: a and b have no greatest lower bound: c and d");
        VERIFY_COMPLAINT("%type a < a", "g.tfs", "g:1:1: error: the type a lies below itself");
        VERIFY_COMPLAINT("%type a [F]\n%type b [F]", "g.tfs", "g:2:1: error: both a and b introduce F");
        VERIFY_COMPLAINT("%type x, y\n%type a [F: x]\n%type b < a [F: y]", "g.tfs",
                         "g:3:1: error: in b, F would be both x and y");
    }

    void aDcgIsPureProlog() {
        const std::string text = ":- table s//1.\ns(A-[W|'It''s']) --> ( n(A) ; [] ), [W, 3]. /* c */\nn(-1) "
                                 "--> [one] | ['One']. % c\nn --> [none].";
        QCOMPARE(resultOf(text, "One Any 3", "g.pl").answers->categories, Texts{"s(-1-['Any'|'It\\'s'])"});
        QCOMPARE(resultOf(text, "x 3", "g.pl").answers->categories, Texts{"s(_-[x|'It\\'s'])"});
        QCOMPARE(resultOf("s((a-b)-(c-d), X^Y^p(X), (a+b)*c) --> [].", "", "g.dcg").answers->categories,
                 Texts{"s(a-b-(c-d),_^_^p(_),(a+b)*c)"});
        QVERIFY(!resultOf("s --> a(X, X).\na(Y, f(Y)) --> [w].", "w", "g.dcg").accepted);
        VERIFY_COMPLAINT("s --> a,\n  {write(x)}.", "g.dcg", "g:2:3: error: a {} goal runs Prolog code");
        VERIFY_COMPLAINT("s --> a, !, b.", "g.dcg",
                         "g:1:10: error: a cut depends on Prolog's order of search");
        VERIFY_COMPLAINT("s --> a\nt --> b.", "g.dcg", "g:2:1: error: expected a comma or a full stop");
        VERIFY_COMPLAINT("s, [a] --> b.", "g.dcg", "g:1:1: error: pushback");
        VERIFY_COMPLAINT("s --> NP.", "g.dcg", "g:1:7: error: expected a nonterminal");
    }

    void lfgRulesAreRegularExpressions() {
        const std::string text = "S -> (A) {B: (^ B) = ! | \"c\" \"d\"} A+: ! $ (^ AS); (e: (↑ E) = 1, (↑ "
                                 "B)).\nA -> \"a\". B -> \"b\": (^ X) ~= 1.";
        const auto countOf = [&](const char* input) { return *resultOf(text, input, "g.lfg").derivations; };
        QCOMPARE(countOf("a c d a a"), "1");
        QCOMPARE(countOf("b a"), "2");
        QCOMPARE(countOf("b"), "0");
        // Too many optional parts to multiply out.
        QCOMPARE(resultOf("S -> (A) (B) (C) (D) (E) (F) (G) (H) (I) \"z\". A -> \"a\". I -> \"i\".", "a i z",
                          "g.lfg")
                     .best->tree.bracketed(),
                 "(S (A a) (I i) z)");
        VERIFY_COMPLAINT("S -> A\nA -> \"a\".", "g.lfg",
                         "g:2:3: error: expected a full stop before this rule");
        VERIFY_COMPLAINT("S -> A: (^ X) = 1, (^ X) = 2.", "g.lfg",
                         "g:1:1: warning: the equations of this rule contradict");
        VERIFY_COMPLAINT("S -> A: SUBJ = !.", "g.lfg", "g:1:9: error: expected an equation");
    }

    void aFormatIsKnownByItsTextToo() {
        for (const auto& path : samplePaths()) {
            const std::string text = sampleText(path.filename());
            const GrammarReading named = readGrammar(text, path.string());
            if (named.grammar->formalism() == Formalism::unification) {
                QVERIFY2(grammarOf(text)->describe(RuleId{0}) == named.grammar->describe(RuleId{0}),
                         path.c_str());
                QVERIFY2(checkGrammar(named).empty(), path.c_str());
            }
        }
        QVERIFY(grammarOf("S -> 'x[a=b]' A[0.5]\nA --> f(x) .")->formalism() == Formalism::contextFree);
    }

    void deepTextsAndStructuresExhaustNoStack() {
        const std::size_t depth = 50'000;
        VERIFY_COMPLAINT("S[" + repeated("f=[", depth), "g.fcfg", "g:1:");
        VERIFY_COMPLAINT("S[f=<" + repeated("(", depth), "g.fcfg", "g:1:");
        VERIFY_COMPLAINT("s(" + repeated("f(", depth), "g.dcg", "g:1:");
        VERIFY_COMPLAINT("S -> " + repeated("(", depth), "g.lfg", "g:1:");
        QVERIFY(meaningOf("?a", "<" + repeated("aa &", depth) + " aa>").find("nested more than") !=
                std::string::npos);
        const std::string list = "[" + repeated("a,", depth) + "a]";
        QCOMPARE(resultOf("s(X) --> t(X, " + list + ").\nt(X, X) --> [].", "", "g.dcg")
                     .answers->categories[0]
                     .size(),
                 2 * depth + 6);
        // Its answer has 2^60 leaves.
        QVERIFY(resultOf("s(f(X, X)) --> s(X), [a].\ns(z) --> [].", repeated("a", 60), "g.dcg")
                    .answers->categories[0]
                    .ends_with("…"));
    }

    void aDamagedSampleIsReadOrRefusedAndThenRuns() {
        Dice dice(1);
        std::size_t runs = 0;
        for (const char* name : {"gaps.fcfg", "lambda.fcfg", "signs.tfs", "copy.dcg", "john-sleeps.lfg",
                                 "long-distance.lfg", "filter.irtg"}) {
            const std::string whole = sampleText(name);
            for (int round = 0; round < 60; ++round) {
                std::string text = whole;
                text.replace(dice.roll(text.size()), dice.roll(4),
                             whole.substr(dice.roll(whole.size()), dice.roll(4)));
                const GrammarReading reading = readGrammar(text, name);
                QVERIFY(reading.grammar || reading.diagnostics.front().where.begin.line > 0);
                if (reading.grammar && reading.grammar->formalism() == Formalism::unification) {
                    const Recording recording(*stepwiseAlgorithm(*reading.grammar).prepare(reading.grammar),
                                              {readNotes(whole).inputs[0]});
                    QVERIFY(!recording.narrate(dice.roll(recording.end())).sentence.empty());
                    ++runs;
                }
            }
        }
        QVERIFY(runs > 100);
    }
};

QTEST_APPLESS_MAIN(UnificationFormatsTest)
#include "unification_formats_test.moc"
