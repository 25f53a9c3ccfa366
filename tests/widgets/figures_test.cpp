// What all views keep to: they hold still, share one look, fit their rooms, and fold what does not.
#include "engine/formats/grammar_file.h"
#include "engine/parsers/registry.h"
#include "tests/widgets/support/view_checks.h"
#include "widgets/diagram/layout/graph_layout.h"
#include "widgets/diagram/theme.h"

using namespace chartwright;

namespace {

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
        for (const auto& [algorithm, view] : {std::pair("knuth", "chart"),
                                              {"knuth", "overview"},
                                              {"knuth", "hypergraph"},
                                              {"knuth", "forest"},
                                              {"knuth", "tree"},
                                              {"glr", "gss"},
                                              {"glr", "lr-automaton"},
                                              {"glr", "lr-table"},
                                              {"glr", "forest-grammar"},
                                              {"earley", "item-sets"},
                                              {"left-corner", "corners"},
                                              {"cky", "table"}}) {
            const auto recording =
                recordText(sampleText("attachment.pcfg"), "she paints boats with sails", {}, algorithm);
            const auto figure = figureOf(view, recording);
            const QRectF bounds = figure->draw({never}).bounds;
            std::map<std::string, QPointF> places;
            for (StepNo step = 0; step <= recording->end(); ++step) {
                const Diagram diagram = figure->draw({step});
                VERIFY_NO_FAULT(movedNode(diagram, places), view);
                QVERIFY2(grown(diagram.bounds, 1).contains(bounds) &&
                             grown(bounds, 1).contains(diagram.bounds),
                         view);
            }
            QVERIFY2(places.size() > 8, view);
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
            const auto figure =
                figureOf(view, recording, view == "forest" ? Options{{"style", "and-or"}} : Options());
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

    void theChartsOfEverySampleFitBothPanes() {
        for (const SampleRun& sample : sampleRuns(1)) {
            for (const std::string view :
                 {"overview", "chart", "table", "item-sets", "corners", "lattice", "hypergraph"}) {
                const auto& suits = viewNamed(view).suits;
                if (!hasView(*sample.algorithm, view) || (suits && !suits(sample.recording->run()))) {
                    continue;
                }
                for (const Room room : {largePane, smallPane}) {
                    VERIFY_NO_FAULT(faultInRoom(*figureOf(view, sample.recording, {}, room)),
                                    view + " of " + sample.name);
                }
            }
        }
    }

    void theChartsOfRandomGrammarsFitASmallRoom() {
        const std::array names{"glr", "cky", "earley", "left-corner", "knuth"};
        for (unsigned seed = 0; seed < 30; ++seed) {
            Dice dice(seed);
            const Algorithm& algorithm = algorithmNamed(names.at(seed % names.size()));
            const auto parser = algorithm.prepare(grammarOf(randomCfg(dice)));
            const auto recording = std::make_shared<Recording>(
                *parser, seed % 2 == 0 ? randomSentence(dice, 6) : randomLattice(dice));
            for (const std::string view :
                 {"overview", "chart", "table", "item-sets", "corners", "lattice", "hypergraph"}) {
                const std::string fault =
                    hasView(algorithm, view) ? faultInRoom(*figureOf(view, recording, {}, {480, 200})) : "";
                QVERIFY2(fault.empty(),
                         joined(std::array{fault, view, "seed " + std::to_string(seed)}, ", ").c_str());
            }
        }
    }

    void aLargeChartShowsItsRootItsWordsAndItsStep() {
        const auto recording = wordyRun(25, "earley");
        for (const std::string view : {"overview", "chart", "table", "item-sets"}) {
            for (const Room room : {largePane, smallPane}) {
                const auto figure = figureOf(view, recording, {}, room);
                VERIFY_NO_FAULT(faultInRoom(*figure), view);
                const Diagram last = figure->draw({never});
                QVERIFY2(nodeWithText(last, "Sentence"), view.c_str());
                const auto words = filtered(last.nodes, [](const Node& node) { return node.isPinned; });
                QCOMPARE(joined(words, " ", [](const Node& word) { return word.lines[0].pieces()[0].text; }),
                         recording->input().text);
                for (StepNo step = 2; step < recording->end(); step += recording->end() / 20) {
                    const Diagram diagram = figure->draw({step});
                    QCOMPARE(diagram.bounds, last.bounds);
                    const ItemId item = recording->trace().step(step).item;
                    const bool isListed =
                        view != "item-sets" || recording->run().kindOf(item) == ItemKind::partial;
                    QVERIFY2(!isListed || std::ranges::count(diagram.nodes, item, &Node::item) > 0,
                             view.c_str());
                }
            }
        }
    }

    void aLargerRoomShowsMoreOfAChart() {
        const auto recording = wordyRun(16, "left-corner");
        for (const std::string view : {"chart", "table", "item-sets", "hypergraph"}) {
            std::size_t before = 0;
            for (const Room room : {Room{600, 220}, largePane, Room{3000, 1200}}) {
                const std::size_t count = labelledItems(figureOf(view, recording, {}, room)->draw({never}));
                QVERIFY2(std::exchange(before, count) < count, view.c_str());
            }
        }
    }

    void aLongInputIsFoldedIntoRunsOfWords() {
        const auto recording = recordText("S -> S 'a' | 'a'", repeated("a", 1001), {}, "earley");
        for (const std::string view : {"overview", "chart", "table", "item-sets", "lattice"}) {
            const auto figure = figureOf(view, recording, {}, smallPane);
            VERIFY_NO_FAULT(faultInRoom(*figure), view);
            const Diagram diagram = figure->draw({never});
            QVERIFY2(diagram.isFolded && diagram.nodes.size() < 700, view.c_str());
            QVERIFY2(view == "lattice" || (nodeWithText(diagram, "S") && nodeWithText(diagram, "'a'")),
                     view.c_str());
        }
    }

    void aShadeShowsInEveryTheme() {
        const auto cellWith = [](double shade) {
            return Node{"c", {0, 0, 40, 20}, Shape::cell, {.tone = Tone::quiet, .shade = shade}};
        };
        for (const Theme* theme : {&Theme::light(), &Theme::dark(), &Theme::grey()}) {
            const auto contrastOf = [&](double shade) {
                return std::abs(theme->inkOf(cellWith(shade)).fill.lightness() - theme->paper.lightness());
            };
            QVERIFY(contrastOf(0) == 0 && contrastOf(0.01) > 5 && contrastOf(0.5) > contrastOf(0.01) &&
                    contrastOf(1) > contrastOf(0.5));
            QVERIFY(theme->blotOf(cellWith(1)).isNull());
        }
        const Theme& plain = Theme::blackAndWhite();
        QCOMPARE(plain.inkOf(cellWith(1)).fill, plain.paper);
        QCOMPARE(plain.blotOf(cellWith(1)).width(), 2 * plain.blotOf(cellWith(0.25)).width());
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

    void aViewThatFollowsAnotherNeedNotBeListed() {
        using Names = std::vector<std::string>;
        QCOMPARE(viewsOf({.views = {"tree", "chart", "step"}}),
                 (Names{"tree", "difference", "chart", "step", "pseudocode"}));
        QCOMPARE(viewsOf({.views = {"difference", "tree"}}), (Names{"difference", "tree"}));
        for (const Algorithm& algorithm : algorithms()) {
            QVERIFY(hasView(algorithm, "step"));
            for (const std::string& name : viewsOf(algorithm)) {
                QCOMPARE(viewNamed(name).name, name);
            }
        }
    }

    void everyViewDrawsRandomGrammarsOverLattices() {
        const std::array names{"glr", "cky", "earley", "left-corner", "head-corner", "bar-hillel", "knuth"};
        for (unsigned seed = 0; seed < 35; ++seed) {
            Dice dice(seed);
            const auto grammar = grammarOf(randomCfg(dice));
            const Algorithm& algorithm = algorithmNamed(names.at(seed % names.size()));
            const auto recording =
                std::make_shared<Recording>(*algorithm.prepare(grammar), randomLattice(dice));
            for (const std::string& view : viewsOf(algorithm)) {
                const auto figure = figureOf(view, recording);
                for (const StepNo step : {0U, 1U, recording->end() / 2, recording->end() - 1, never}) {
                    const auto selected =
                        idAt<ItemId>(dice.roll(std::max<std::size_t>(recording->graph().itemCount(), 1)));
                    const bool selects = step == never && indexOf(selected) < recording->graph().itemCount();
                    const std::string fault =
                        faultIn(figure->draw({step, selects ? selected : none<ItemId>}));
                    QVERIFY2(fault.empty(),
                             joined(std::array{view, fault, "seed " + std::to_string(seed)}, ", ").c_str());
                }
            }
        }
    }

    void theViewsOfGlrAndBarHillelFitAnyRoom() {
        const auto large = recordText(largeGrammar(), repeated("a", 5), {}, "glr");
        const auto copies = recordText(sampleText("telescope-tags.cfg"), "PN V Det N", {}, "bar-hillel");
        for (const auto& [view, recording] :
             {std::pair("gss", large),
              {"lr-table", large},
              {"lr-automaton", large},
              {"lr-automaton", telescope()},
              {"intersection", copies},
              {"gss", recordText("S -> S 'a' | 'a'", repeated("a", 90), {}, "glr")},
              {"intersection", recordText(largeGrammar(), "a", {}, "bar-hillel")}}) {
            for (const Room room : {lowRoom, uprightRoom, smallPane, largePane}) {
                const auto figure = figureOf(view, recording, {}, room);
                for (const StepNo step :
                     {0U, 2U, recording->end() / 3, recording->end() / 2, recording->end() - 2, never}) {
                    const std::string fault = faultIn(figure->draw({step}), room);
                    QVERIFY2(fault.empty(), (view + (": " + fault)).c_str());
                }
            }
        }
        QVERIFY(nodeWithText(figureOf("intersection", copies, {}, {400, 120})->draw({never}),
                             "S[0,4] → NP[0,1] VP[1,4]"));
    }

    void stackLinksAvoidLabelsAlsoRoundCycles() {
        for (unsigned seed = 0; seed < 40; ++seed) {
            Dice dice(seed);
            const auto parser = algorithmNamed("glr").prepare(grammarOf(randomCfg(dice)));
            const auto recording = std::make_shared<Recording>(
                *parser, seed % 2 == 0 ? randomSentence(dice, 4) : randomLattice(dice));
            for (const Room room : {Room(), paperColumn, Room{330, 600}, Room{300, 170}}) {
                const auto figure =
                    figureOf("gss", recording, Options().set(boxesOption, room != paperColumn), room);
                for (const StepNo step : {recording->end() / 3, recording->end() / 2, never}) {
                    const std::string fault = faultIn(figure->draw({step}), room);
                    QVERIFY2(fault.empty(), (fault + ", seed " + std::to_string(seed) + ", width " +
                                             formatNumber(room.width))
                                                .c_str());
                }
            }
        }
    }

    void largeRunsFoldRoundTheStep() {
        for (const auto& [algorithm, view] : {std::pair("glr", "gss"),
                                              {"glr", "lr-automaton"},
                                              {"glr", "lr-table"},
                                              {"glr", "forest-grammar"},
                                              {"earley", "item-sets"},
                                              {"left-corner", "corners"}}) {
            const auto recording = recordText(largeGrammar(), repeated("a", 6), {}, algorithm);
            const auto figure = figureOf(view, recording);
            for (StepNo step = 0; step <= recording->end(); step += recording->end() / 23) {
                const Diagram diagram = figure->draw({step});
                QVERIFY2(diagram.isFolded && diagram.nodes.size() < 400, view);
                QVERIFY2(faultIn(diagram).empty(), (view + (": " + faultIn(diagram))).c_str());
                const bool follows = view != std::string("forest-grammar") && view != std::string("corners");
                QVERIFY2(!follows || step < 2 || step == recording->end() || !diagram.focus.isNull(), view);
            }
            ViewState viewState{never};
            const Diagram folded = figure->draw(viewState);
            for (const Node& node : folded.nodes) {
                viewState.opened[node.opens] = 1;
            }
            QVERIFY2(figure->draw(viewState).nodes.size() > folded.nodes.size(), view);
        }
    }

    void longInputsAreShownAPageAtATime() {
        for (const auto& [algorithm, view] :
             {std::pair("glr", "gss"), {"glr", "lattice"}, {"earley", "item-sets"}}) {
            const auto recording = recordText("S -> S 'a' | 'a'", repeated("a", 3000), {}, algorithm);
            const ItemId item = itemNamed(
                recording->run(), algorithm == std::string("glr") ? "'a'[2000,2001]" : "S → S • 'a'[0,2000]");
            const Diagram diagram = figureOf(view, recording)->draw({recording->trace().finishedAt(item)});
            QVERIFY2(diagram.nodes.size() < 500 && std::ranges::count(diagram.nodes, item, &Node::item) > 0,
                     view);
        }
    }

    void theToyIsWholeInASmallPane() {
        const auto recording = sails();
        for (const std::string view : {"chart", "hypergraph"}) {
            const Diagram diagram = figureOf(view, recording, {}, smallPane)->draw({never});
            VERIFY_NO_FAULT(faultIn(diagram, smallPane), view);
            QCOMPARE(labelledItems(diagram), recording->graph().itemCount());
        }
    }

    void aSmallRunIsWholeOnPaper() {
        for (const auto& [algorithm, view] : {std::pair("glr", "gss"),
                                              {"glr", "lr-automaton"},
                                              {"glr", "lr-table"},
                                              {"earley", "item-sets"},
                                              {"left-corner", "corners"},
                                              {"cky", "table"}}) {
            const auto recording = recordText(sampleText("telescope.cfg"),
                                              "John observes a man with a telescope", {}, algorithm);
            for (const Room room : {paperColumn, paperPage}) {
                const Diagram diagram = printedFigureOf(view, recording, {}, room)->draw({never});
                VERIFY_NO_FAULT(overlappingLabels(diagram) + linkThroughLabel(diagram), view);
                QVERIFY2(!diagram.isFolded && room.holds(diagram.bounds.size()) && diagram.focus.isNull(),
                         view);
                QVERIFY2(joined(diagram.nodes, " ", textOf).find("'telescope'") != std::string::npos, view);
            }
        }
    }
};

int main(int argc, char** argv) {
    return runGraphicalTest<FiguresTest>(argc, argv);
}
#include "figures_test.moc"
