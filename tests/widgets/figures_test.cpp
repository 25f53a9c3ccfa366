#include "engine/formats/grammar_file.h"
#include "tests/engine/support/random_cfg.h"
#include "tests/widgets/support/drawing.h"
#include "widgets/diagram/layout/graph_layout.h"

using namespace chartwright;

#define VERIFY_NO_FAULT(fault, where)                                                                        \
    do {                                                                                                     \
        const std::string found = (fault);                                                                   \
        QVERIFY2(found.empty(), (found + " in " + (where)).c_str());                                         \
    } while (false)

namespace {

std::shared_ptr<const Recording> sails() {
    return recordText(sampleText("attachment.pcfg"), "she paints boats with sails", {{"rules", "list"}});
}

/// The first node that is not where it was at an earlier step.
std::string movedNode(const Diagram& diagram, std::map<std::string, QPointF>& places) {
    for (const Node& node : diagram.nodes) {
        if (!node.name.empty() &&
            places.emplace(node.name, node.box.center()).first->second != node.box.center()) {
            return textOf(node) + " moves";
        }
    }
    return {};
}

} // namespace

class FiguresTest : public QObject {
    Q_OBJECT

private slots:
    void noSampleHasOverlappingOrClippedLabels() {
        for (const SampleRun& sample : sampleRuns()) {
            const StepNo end = sample.recording->end();
            for (const std::string& view : viewsOf(*sample.algorithm)) {
                const auto figure = figureOf(view, sample.recording);
                for (const StepNo step : {0U, 1U, end / 3, end / 2, end - 1, end}) {
                    const Diagram diagram = figure->draw({step});
                    const std::string where = view + " of " + sample.name + " at " + std::to_string(step);
                    VERIFY_NO_FAULT(overlappingLabels(diagram), where);
                    VERIFY_NO_FAULT(clippedLabel(diagram), where);
                }
            }
        }
    }

    void nodesDoNotMoveBetweenSteps() {
        const auto recording = sails();
        for (const std::string view : {"chart", "table", "hypergraph", "forest", "tree"}) {
            const auto figure = figureOf(view, recording);
            const QRectF bounds = figure->draw({never}).bounds;
            std::map<std::string, QPointF> places;
            for (StepNo step = 0; step <= recording->end(); ++step) {
                const Diagram diagram = figure->draw({step});
                VERIFY_NO_FAULT(movedNode(diagram, places), view);
                QVERIFY2(grown(diagram.bounds, 1).contains(bounds) &&
                             grown(bounds, 1).contains(diagram.bounds),
                         view.c_str());
            }
            QVERIFY(places.size() > 12);
        }
    }

    void anItemWaitsThenIsFinishedThenFadesOrTurnsBold() {
        const auto recording = sails();
        const ItemId useless = itemNamed(recording->run(), "S[0,3]");
        const auto figure = figureOf("hypergraph", recording);
        const auto lookAt = [&](const char* text, StepNo step) {
            const Diagram diagram = figure->draw({step});
            const Node* node = nodeWithText(diagram, text);
            return node ? std::optional(node->look) : std::nullopt;
        };
        const StepNo discovered = recording->trace().discoveredAt(useless);
        QVERIFY(!lookAt("S[0,3]", discovered - 1));
        QVERIFY(lookAt("S[0,3]", discovered) == (Look{Tone::waiting, Accent::current}));
        QVERIFY(lookAt("VP[1,3]", discovered)->accent == Accent::premise);
        QVERIFY(lookAt("S[0,3]", recording->trace().finishedAt(useless))->tone == Tone::finished);
        QVERIFY(lookAt("S[0,3]", never)->faded);
        QVERIFY(!lookAt("VP[1,3]", discovered)->best);
        QVERIFY(lookAt("VP[1,3]", never)->best);
        QVERIFY(!lookAt("NP[2,5]", never)->best && !lookAt("NP[2,5]", never)->faded);
    }

    void theAgendaIsInTheOrderOfFinishing() {
        const auto recording = sails();
        const auto figure = figureOf("agenda", recording);
        for (StepNo step = 2; step < recording->end(); ++step) {
            if (recording->trace().step(step).major) {
                const Diagram before = figure->draw({step - 1});
                const auto first = std::ranges::find_if(
                    before.nodes, [](const Node& node) { return node.item != none<ItemId>; });
                QVERIFY(first != before.nodes.end() && first->item == recording->trace().step(step).item);
            }
        }
    }

    void theAgendaAndTheInspectorShowAnImprovement() {
        const auto recording = recordText(sampleText("improvement.pcfg"), "light blue paint dries");
        const ItemId item = itemNamed(recording->run(), "NP[0,3]");
        const StepNo improved = recording->trace().scoreAt(item, never)->step;
        QVERIFY(nodeWithText(figureOf("agenda", recording)->draw({improved}), " 0.004 ↗ 0.042"));
        const Diagram inspector = figureOf("inspector", recording)->draw({never, item});
        for (const char* text :
             {"0.004", "0.042", "NP → Adj Adj • N[0,2]", "NP → AP • N[0,2]", "S → NP • 'dries'[0,3]"}) {
            QVERIFY2(nodeWithText(inspector, text), text);
        }
    }

    void marksAreHiddenUntilAskedFor() {
        const auto recording =
            recordText("S^<TOP> -> NP^<S> S/<V-NP>^<TOP>\nS/<V-NP>^<TOP> -> 'sees' NP^<S>\nNP^<S> -> 'x^<S>'",
                       "x^<S> sees x^<S>");
        for (const std::string view : {"step", "agenda", "inspector", "forest-grammar"}) {
            for (const bool isAsked : {false, true}) {
                const auto figure = figureOf(view, recording, Options().set(marksOption, isAsked));
                std::string text;
                for (StepNo step = 0; step <= recording->end(); ++step) {
                    text += joined(figure->draw({step}).nodes, " ", textOf);
                }
                QCOMPARE(text.find("<TOP>") != std::string::npos, isAsked);
                QVERIFY2(text.find("'x^<S>'") != std::string::npos, view.c_str());
            }
        }
        const auto figure = figureOf("forest-grammar", recording);
        QCOMPARE(figure->treeOf(recording->derivation(0).value()).bracketed(),
                 "(S (NP x^<S>) sees (NP x^<S>))");
        QVERIFY(nodeWithText(figure->draw({never}), "S[0,3] → NP[0,1] 'sees' NP[2,3]"));
    }

    void aPremiseShowsTheAlternativeThatFired() {
        for (const char* rules : {"trie", "dfa"}) {
            const auto recording =
                recordText("S -> 'a' B | 'a' C 'e' | 'a' D | 'a' D 'e' 'f'\nB -> 'b'\nC -> 'c'\nD -> 'd'",
                           "a d", {{"rules", rules}});
            const ItemId whole = itemNamed(recording->run(), "S[0,2]");
            for (const StepNo step :
                 {recording->trace().discoveredAt(whole), recording->trace().finishedAt(whole)}) {
                QVERIFY2(nodeWithText(figureOf("step", recording)->draw({step}), "S → 'a' • D | …[0,1]"),
                         rules);
            }
            QVERIFY2(
                nodeWithText(figureOf("inspector", recording)->draw({never, whole}), "S → 'a' • D | …[0,1]"),
                rules);
        }
    }

    void aLongListOfRulesFitsAndShowsTheRuleOfTheStep() {
        const std::string text = sampleText("travel.pcfg");
        const auto recording = recordText(text, readNotes(text).inputs.front());
        const Room room{600, smallPane.height};
        const auto figure = figureOf("forest-grammar", recording, {}, room);
        const QRectF bounds = figure->draw({never}).bounds;
        QVERIFY(room.holds(bounds.size()));
        for (const ItemId item : recording->graph().items()) {
            if (recording->forest().isUseful(item) &&
                recording->run().kindOf(item) == ItemKind::constituent) {
                const Diagram diagram = figure->draw({recording->trace().discoveredAt(item)});
                QVERIFY(diagram.isFolded && grown(bounds, 1).contains(diagram.bounds));
                QVERIFY(std::ranges::any_of(diagram.nodes, [&](const Node& node) {
                    return node.item == item && node.look.accent == Accent::current;
                }));
            }
        }
    }

    void theComparisonAndTheGrowthFitSmallRooms() {
        const auto recording = sails();
        for (const std::string view : {"comparison", "growth"}) {
            for (const Room room : {largePane, smallPane, Room{400, 300}, Room{950, 200}}) {
                const Options options = view == "growth" ? Options{{"longest", "16"}} : Options();
                const Diagram diagram = figureOf(view, recording, options, room)->draw({never});
                QVERIFY2(room.holds(diagram.bounds.size()), view.c_str());
                VERIFY_NO_FAULT(overlappingLabels(diagram) + clippedLabel(diagram), view);
            }
        }
    }

    void forestLinesAvoidLabelsAlsoRoundCycles() {
        unsigned cyclic = 0;
        for (unsigned seed = 0; seed < 90; ++seed) {
            Dice dice(seed);
            const std::string grammar = randomCfg(dice);
            const auto recording = recordText(grammar, randomSentence(dice, 4).text);
            const std::string style = std::array{"and-or", "hypergraph", "best"}.at(seed % 3);
            const Diagram diagram = figureOf("forest", recording, {{"style", style}})->draw({never});
            cyclic += recording->forest().isCyclic() ? 1 : 0;
            VERIFY_NO_FAULT(overlappingLabels(diagram), "seed " + std::to_string(seed));
            VERIFY_NO_FAULT(linkThroughLabel(diagram), "seed " + std::to_string(seed));
        }
        QVERIFY(cyclic > 5);
    }

    void forestNodesStandOnceAndOverTheirWords() {
        const auto recording =
            recordText(sampleText("attachment.pcfg"), "she paints the boats on the lake with brushes");
        const Diagram diagram = figureOf("forest", recording)->draw({never});
        std::map<Vertex, QRectF> words;
        std::set<ItemId> items;
        for (const Node& node : diagram.nodes) {
            QVERIFY(node.item == none<ItemId> || items.insert(node.item).second);
            if (node.item != none<ItemId> && recording->run().kindOf(node.item) == ItemKind::word) {
                words[recording->run().spansOf(node.item)[0].start] = node.box;
            }
        }
        QCOMPARE(words.size(), 9U);
        for (Vertex at = 1; at < words.size(); ++at) {
            QVERIFY(words[at].left() > words[at - 1].right() && words[at].top() == words[0].top());
        }
        for (const Node& node : diagram.nodes) {
            if (node.item != none<ItemId>) {
                const Span span = recording->run().spansOf(node.item)[0];
                QVERIFY(node.box.center().x() > words[span.start].left() &&
                        node.box.center().x() < words[span.end - 1].right());
            }
        }
    }

    void largeRunsFoldAndStubsOpen() {
        std::string grammar = "S -> S S | 'a'";
        for (const char category : std::string("ABCDEFG")) {
            grammar.append("\n").append(1, category).append(" -> S");
        }
        const auto recording = recordText(grammar, repeated("a", 14));
        for (const std::string view : {"chart", "table", "hypergraph", "forest"}) {
            const auto figure = figureOf(view, recording);
            ViewState viewState{never};
            const Diagram folded = figure->draw(viewState);
            QVERIFY2(folded.nodes.size() < recording->graph().itemCount() / 2, view.c_str());
            VERIFY_NO_FAULT(overlappingLabels(folded), view);
            const auto stub =
                std::ranges::find_if(folded.nodes, [](const Node& node) { return !node.opens.empty(); });
            QVERIFY2(stub != folded.nodes.end(), view.c_str());
            viewState.opened[stub->opens] = 1;
            QVERIFY2(figure->draw(viewState).nodes.size() > folded.nodes.size(), view.c_str());
        }
        // Whatever is folded away, the step's own item is to be seen.
        for (const std::string view : {"chart", "hypergraph"}) {
            const auto figure = figureOf(view, recording);
            for (StepNo step = 2; step < recording->end(); step += 37) {
                QVERIFY(std::ranges::count(figure->draw({step}).nodes, recording->trace().step(step).item,
                                           &Node::item) > 0);
            }
        }
    }

    void treesComeInOrderOfScore() {
        QVERIFY(figureOf("tree", sails())->draw({never}).notice.ends_with("0.000302"));
        QVERIFY(figureOf("tree", sails(), {{"rank", "2"}})->draw({never}).notice.ends_with("0.000202"));
        QVERIFY_THROWS_EXCEPTION(Error, figureOf("tree", sails(), {{"rank", "3"}}));
    }

    void withoutAParseThePiecesAreShown() {
        const auto recording = recordText(sampleText("attachment.pcfg"), "she paints boats with");
        const Diagram diagram = figureOf("forest", recording)->draw({never});
        QVERIFY(nodeWithText(diagram, "S[0,3]") && nodeWithText(diagram, "P[3,4]"));
        QVERIFY(diagram.notice.starts_with("No parse"));
    }

    void aLayoutCanBeCancelled() {
        GraphSpec tangle;
        Dice dice(1);
        tangle.nodes.resize(200, {{40, 20}});
        for (int i = 0; i < 1500; ++i) {
            tangle.edges.push_back({dice.roll(200), dice.roll(200)});
        }
        std::stop_source stop;
        stop.request_stop();
        QVERIFY_THROWS_EXCEPTION(Cancelled, layOutGraph(tangle, Budget({}, stop.get_token())));
    }
};

int main(int argc, char** argv) {
    return runGraphicalTest<FiguresTest>(argc, argv);
}
#include "figures_test.moc"
