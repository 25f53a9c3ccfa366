// The session, with no window and no widget.
#include "app/session/session.h"
#include "tests/engine/support/helpers.h"

#include <QSignalSpy>
#include <QTest>

using namespace chartwright;

namespace {

constexpr const char* pairsGrammar = "# Try: a a a\nS -> S S\nS -> 'a'\n";

void settle(const Session& session) {
    if (!QTest::qWaitFor([&] { return !session.isBusy(); }, 120'000)) {
        throw Error("the session stays busy");
    }
}

QString settledVerdict(const Session& session) {
    settle(session);
    return session.verdict().text;
}

Stop stopOn(const std::string& input) {
    return {.input = input, .algorithm = Setting{"earley"}};
}

} // namespace

class SessionTest : public QObject {
    Q_OBJECT

private slots:
    void aGrammarOpensInMidParseOnTheInputOfItsNotes() {
        Session session;
        session.open("attachment.pcfg", sampleText("attachment.pcfg"));
        QCOMPARE(settledVerdict(session), "2 parses");
        QCOMPARE(session.task().input->text, "she paints boats with sails");
        QVERIFY(session.cursor().isOnStep() && session.cursor().step() > 10);
        QCOMPARE(session.rulesInUse().size(), 1U);

        session.submit("she paints boats with sails on the lake");
        QCOMPARE(settledVerdict(session), "5 parses");
        QCOMPARE(session.cursor().step(), session.cursor().end());
        QVERIFY(session.history() == std::vector<std::string>{"she paints boats with sails"});
    }

    void anOpeningHoldsForItsOwnGrammarAlone() {
        Session session;
        const QSignalSpy ready(&session, &Session::ready);
        session.open("g.cfg", pairsGrammar,
                     {.input = Input{"a a"}, .algorithm = "cky", .step = 2, .selection = "S[0,2]"});
        QCOMPARE(settledVerdict(session), "1 parse");
        QCOMPARE(session.algorithm()->name, "cky");
        QCOMPARE(session.cursor().step(), 2U);
        QCOMPARE(session.cursor().selectedName(), "S[0,2]");

        session.submit("a a");
        settle(session);
        QVERIFY(session.cursor().step() == session.cursor().end() && session.cursor().selectedName().empty());
        QCOMPARE(ready.size(), 1);
        session.open("g.cfg", pairsGrammar);
        QCOMPARE(settledVerdict(session), "2 parses");
        QCOMPARE(session.algorithm()->name, "knuth");
    }

    void anEditIsRunAndTellsWhatItChanged() {
        Session session;
        session.open("g.cfg", pairsGrammar, {.selection = "S[0,1]"});
        settle(session);
        QCOMPARE(session.rulesInUse().at(0).begin.line, 3U);
        session.edit([] { return "S -> 'a' S | 'a'"; });
        QVERIFY(session.rulesInUse().empty());
        QCOMPARE(settledVerdict(session), "1 parse, was 2");
        session.edit([] { return "S -> 'a"; });
        QCOMPARE(settledVerdict(session), "the grammar has errors");
        QVERIFY(!session.reading().grammar && !session.wholeRun() && session.verdict().mood == Verdict::bad);
    }

    void constraintsNarrowTheRunUntilTheInputChanges() {
        Session session;
        session.open("g.cfg", pairsGrammar, {.input = Input{"a a a a"}});
        QCOMPARE(settledVerdict(session), "5 parses");
        session.constrain({Constraint::require, "S[0,2]"});
        QCOMPARE(settledVerdict(session), "2 parses left");
        session.constrain({Constraint::ban, "S[0,2]"});
        QCOMPARE(settledVerdict(session), "3 parses left");
        QCOMPARE(session.wholeRun()->derivationCount(), "5");
        session.change({"cky"}, Landing::start);
        QCOMPARE(settledVerdict(session), "3 parses left");
        QCOMPARE(session.cursor().step(), 1U);

        session.constrain({Constraint::ban, "X[0,1]"});
        QCOMPARE(settledVerdict(session), "5 parses");
        QVERIFY(session.narrowing().trouble.starts_with("there is no item X[0,1]"));
        session.submit("a a a");
        QCOMPARE(settledVerdict(session), "2 parses");
        QVERIFY(session.constraints().empty());
    }

    void aWorkspaceBringsBackWhatWasThere() {
        Session first;
        first.open("g.cfg", pairsGrammar, {.algorithm = "earley"});
        first.submit("aaaa", Options().set(charactersOption, true));
        settle(first);
        first.cursor().moveTo(7);
        first.cursor().select(itemNamed(first.wholeRun()->run(), "S[0,1]"));
        first.constrain({Constraint::require, "S[0,2]"});
        settle(first);

        const Workspace saved = readWorkspace(writeWorkspace(first.workspace()));
        Session second;
        second.open(saved.grammarName, saved.grammarText, {.workspace = saved});
        QCOMPARE(settledVerdict(second), "2 parses left");
        QCOMPARE(second.task().input->text, "a a a a");
        QCOMPARE(second.cursor().step(), 7U);
        QCOMPARE(writeWorkspace(second.workspace()), writeWorkspace(saved));

        second.open(saved.grammarName, saved.grammarText,
                    {.algorithm = "cky", .step = 3, .workspace = saved});
        settle(second);
        QVERIFY(second.algorithm()->name == "cky" && second.cursor().step() == 3);

        // All of it holds even if the first run is replaced before it ends.
        const QSignalSpy ready(&second, &Session::ready);
        second.open(saved.grammarName, saved.grammarText, {.workspace = saved});
        second.change({"glr"}, Landing::end);
        QCOMPARE(settledVerdict(second), "2 parses left");
        QCOMPARE(second.cursor().step(), 7U);
        QCOMPARE(second.cursor().selectedName(), "S[0,1]");
        QCOMPARE(ready.size(), 1);

        // Another sentence has no use for the step and the selection, but it has for the views.
        second.open(saved.grammarName, saved.grammarText, {.workspace = saved});
        second.submit("aaa");
        QCOMPARE(settledVerdict(second), "2 parses");
        QVERIFY(second.cursor().step() == second.cursor().end() && second.cursor().selectedName().empty());
        QCOMPARE(ready.size(), 2);
    }

    void aHeldGrammarWaitsForTheUserEvenAfterAnEdit() {
        Session session;
        session.open("g.cfg", pairsGrammar, {.step = 4, .isHeld = true});
        session.edit([] { return "S -> 'a' S | 'a'"; });
        QCOMPARE(settledVerdict(session), "not run yet");
        QVERIFY(!session.reading().grammar);
        session.submit("a a a");
        QCOMPARE(settledVerdict(session), "1 parse");
        QCOMPARE(session.cursor().step(), 4U);
    }

    void aStopIsToldOfItsOwnRunAndOfNoOther() {
        Session session;
        int calls = 0;
        const auto count = [&] { ++calls; };
        session.open("g.cfg", pairsGrammar);
        session.runStop(stopOn("a a"), count);
        QCOMPARE(settledVerdict(session), "1 parse");
        QCOMPARE(calls, 1);
        session.runStop(stopOn("a a"), count);
        QVERIFY(calls == 2 && !session.isRunning());

        session.runStop(stopOn("a"), count);
        session.open("other.cfg", pairsGrammar);
        QCOMPARE(settledVerdict(session), "2 parses");
        session.runStop(stopOn("a"), count);
        session.cancel();
        QCOMPARE(settledVerdict(session), "cancelled");
        session.submit("a");
        QCOMPARE(settledVerdict(session), "1 parse");
        QCOMPARE(calls, 2);
    }

    void aLongRunShowsItsBeginningAndCanBeCancelled() {
        Session session{Limits()};
        session.open("g.cfg", pairsGrammar, {.input = Input{repeated("a", 700)}});
        QTRY_VERIFY_WITH_TIMEOUT(session.cursor().recording(), 60'000);
        QVERIFY(session.isRunning() && !session.wholeRun());
        session.cancel();
        QVERIFY(settledVerdict(session).startsWith("cancelled; "));
    }

    void aLatticeGoesByItsNameAndOutlastsAGrammarWithoutInputs() {
        Session session;
        session.open("g.cfg", pairsGrammar);
        session.openLattices(
            {{"heard", Lattice::merged(std::vector<std::vector<std::string>>{{"a"}, {"a", "a", "a"}})}});
        QCOMPARE(settledVerdict(session), "3 parses");
        session.submit("a");
        QCOMPARE(settledVerdict(session), "1 parse");
        session.submit(" heard ");
        session.open("h.cfg", "S -> 'a' S | 'a'");
        QCOMPARE(settledVerdict(session), "2 parses");
        QVERIFY(session.task().input->lattice);
    }
};

QTEST_GUILESS_MAIN(SessionTest)
#include "session_test.moc"
