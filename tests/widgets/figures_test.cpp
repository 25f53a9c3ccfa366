#include "engine/formats/grammar_file.h"
#include "engine/formats/lattice/lattice_file.h"
#include "engine/parsers/registry.h"
#include "tests/engine/support/random_cfg.h"
#include "tests/widgets/support/drawing.h"
#include "widgets/diagram/layout/graph_layout.h"
#include "widgets/diagram/theme.h"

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

/// Sentences of any length, with thousands of items for twenty words.
std::shared_ptr<const Recording> wordyRun(std::size_t length, const std::string& algorithm = "knuth") {
    const std::array words{"a", "considerable", "of", "things", "misunderstood"};
    std::string grammar = "Sentence -> Phrase Phrase [1]\nPhrase -> Phrase Phrase [0.2] | Phrase Word [0.3]";
    grammar += " | Word [0.5]\n";
    for (const char* word : words) {
        grammar += std::string("Word -> '") + word + "' [0.2]\nUnused_" + word + " -> Phrase '" + word +
                   "' [0.5] | Phrase [0.5]\n";
    }
    const std::string input = joined(std::views::iota(std::size_t{0}, length), " ", [&](std::size_t at) {
        return std::string(words.at(at % words.size()));
    });
    return recordText(grammar, input, algorithm == "knuth" ? Options{{"strategy", "bottom-up"}} : Options(),
                      algorithm);
}

std::shared_ptr<const Recording> paints(const std::string& input, const Options& options = {}) {
    return recordText(sampleText("attachment.pcfg"), input, options);
}

const Node& named(const Diagram& diagram, const std::string& name) {
    const auto found = std::ranges::find(diagram.nodes, name, &Node::name);
    if (found == diagram.nodes.end()) {
        throw Error("no node is named " + name);
    }
    return *found;
}

std::size_t labelledItems(const Diagram& diagram) {
    return filtered(diagram.nodes,
                    [](const Node& node) { return node.item != none<ItemId> && !node.lines.empty(); })
        .size();
}

/// The first step at which the figure leaves its room, or has labels that cannot be read.
std::string faultInRoom(Figure& figure) {
    const StepNo end = figure.recording().end();
    for (const StepNo step : {0U, 1U, end / 3, end / 2, end - 1, end}) {
        const Diagram diagram = figure.draw({step});
        const std::string fault = (figure.room().holds(diagram.bounds.size()) ? "" : "too large") +
                                  overlappingLabels(diagram) + clippedLabel(diagram);
        if (!fault.empty()) {
            return fault + " at step " + std::to_string(step);
        }
    }
    return {};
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
        for (const std::string view : {"chart", "table", "overview", "hypergraph", "forest", "tree"}) {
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

    void theOverviewCountsWhatIsKnownAtEachStep() {
        const auto recording = paints("she paints boats with sails");
        const Run& run = recording->run();
        const auto byItems = figureOf("overview", recording);
        const auto byWork = figureOf("overview", recording, {{"shade", "work"}});
        const auto isInCell = [&](ItemId item) {
            return item != none<ItemId> && run.spansOf(item)[0] == Span{1, 5};
        };
        std::size_t steps = 0;
        double shade = 0;
        for (StepNo step = 1; step < recording->end(); ++step) {
            const std::size_t items =
                filtered(idRange<ItemId>(0, run.trace().itemCountAt(step)), isInCell).size();
            steps += isInCell(run.trace().step(step).item) ? 1 : 0;
            const Node cell = named(byItems->draw({step}), "c1-5");
            QCOMPARE(cell.look.shade > 0, items > 0);
            QVERIFY(std::exchange(shade, cell.look.shade) <= cell.look.shade);
            QVERIFY(!isInCell(run.trace().step(step).item) || cell.look.accent != Accent::none);
            QVERIFY(!cell.look.best || step >= recording->firstParseAt());
            const std::string hint =
                "this cell has " + counted(items, "item") + ", after " + counted(steps, "step");
            QCOMPARE(named(byWork->draw({step}), "c1-5").hint, items == 0 ? "" : hint);
        }
        QVERIFY(steps > 2);
    }

    void theOverviewEndsWithPosteriorsAndTheBestParse() {
        const auto figure =
            figureOf("overview", paints("she paints boats with sails"), {{"shade", "posterior"}});
        QVERIFY(nodeWithText(figure->draw({30}), "items found"));
        const Diagram diagram = figure->draw({never});
        // The two parses have 0.000302 and 0.000202.
        QVERIFY(named(diagram, "c1-3").hint.ends_with("60%") && named(diagram, "c1-3").look.best);
        QVERIFY(named(diagram, "c2-5").hint.ends_with("40%") && !named(diagram, "c2-5").look.best);
        QCOMPARE(named(diagram, "c0-3").look.shade, 0.0);
        QVERIFY(named(diagram, "c3-5").box.contains(nodeWithText(diagram, "PP")->box));
        QCOMPARE(linkThroughLabel(diagram), "");
    }

    void theOverviewShowsWhereAParseBrokeOff() {
        const Diagram unknown = figureOf("overview", paints("she paints yachts with sails"))->draw({never});
        QVERIFY(named(unknown, "w2").look.tone == Tone::warning &&
                named(unknown, "w1").look.tone != Tone::warning);
        const Diagram pieces =
            figureOf("overview", paints("she paints boats with", {{"strategy", "bottom-up"}}))->draw({never});
        const auto breaks =
            filtered(pieces.links, [](const Link& link) { return link.look.tone == Tone::warning; });
        QCOMPARE(breaks.size(), 1U);
        QCOMPARE(breaks[0].curve[0].x(), named(pieces, "c3-4").box.left());
        QVERIFY(named(pieces, "c0-3").look.best);
    }

    void turningThePagesOfACellShowsAllItsItems() {
        const auto recording = wordyRun(22);
        const auto figure = figureOf("overview", recording, {}, {560, 260});
        ViewState state{never, named(figure->draw({never}), "c2-4").item};
        std::set<ItemId> listed;
        for (; state.opened["cell-2-4"] < 40; ++state.opened["cell-2-4"]) {
            for (const Node& node : figure->draw(state).nodes) {
                if (node.name.starts_with("listed-")) {
                    listed.insert(node.item);
                }
            }
        }
        QVERIFY(std::ranges::equal(listed, filtered(recording->graph().items(), [&](ItemId item) {
                                       return recording->run().spansOf(item)[0] == Span{2, 4};
                                   })));
    }

    void comparedOverviewsShareTheirScale() {
        std::map<std::string, std::set<double>> shades; // by the number of items
        for (const char* strategy : {"top-down", "bottom-up"}) {
            const auto recording = paints("she paints boats with sails", {{"strategy", strategy}});
            const ViewState state{.step = never, .marked = std::make_shared<IdVector<ItemId, bool>>()};
            for (const Node& node : figureOf("overview", recording)->draw(state).nodes) {
                if (!node.hint.empty()) {
                    shades[node.hint].insert(node.look.shade);
                }
            }
        }
        QVERIFY(shades.size() > 3);
        QVERIFY(std::ranges::all_of(shades, [](const auto& each) { return each.second.size() == 1; }));
    }

    void theOverviewLeadsOnlyOnLargeRuns() {
        const View& overview = viewNamed("overview");
        QVERIFY(overview.leads(*wordyRun(20)));
        for (const SampleRun& sample : sampleRuns()) {
            const bool isToy = sample.recording->run().grammar().ruleCount() < 100;
            QVERIFY2(!isToy || !overview.leads(*sample.recording), sample.name.c_str());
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

    void aRuleThatIsCutShortKeepsItsDot() {
        const auto recording = recordText(
            "Start -> Alpha Alpha Alpha Alpha Alpha Alpha Alpha Alpha Omega\nAlpha -> 'a'\nOmega -> 'z'",
            repeated("a", 8) + " z", {}, "earley");
        const Diagram diagram = figureOf("item-sets", recording, {}, {480, 200})->draw({never});
        const Node* const root = nodeWithText(diagram, "Start → … ");
        QVERIFY(root && textOf(*root).find("Alpha •") != std::string::npos);
    }

    void aLatticeThatIsTooWideRunsOnInRows() {
        const Input heard = readLattices(sampleText("lattices/heard.slf"), "heard").inputs[0];
        const auto recording = std::make_shared<Recording>(
            *algorithmNamed("knuth").prepare(grammarOf(sampleText("speech.pcfg"))), heard);
        const auto figure = figureOf("lattice", recording, {}, {360, 300});
        QCOMPARE(faultInRoom(*figure), "");
        const Diagram diagram = figure->draw({never});
        QVERIFY(nodeWithText(diagram, "'summer'")->box.top() > nodeWithText(diagram, "'ice'")->box.bottom());
        QVERIFY(nodeWithText(diagram, "'insomnia' →7"));
    }

    void theNeighbourhoodFillsItsRoomWithTrueArcs() {
        const auto recording = wordyRun(15);
        const auto figure = figureOf("hypergraph", recording, {}, largePane);
        for (StepNo step = recording->end() / 4; step < recording->end(); step += recording->end() / 15) {
            const Diagram diagram = figure->draw({step});
            QVERIFY(labelledItems(diagram) > 15 && largePane.holds(diagram.bounds.size()));
            QCOMPARE(overlappingLabels(diagram) + linkThroughLabel(diagram), "");
            QCOMPARE(diagram.focus.center(), QPointF());
            for (const Link& link : diagram.links) {
                if (link.to != noNode && diagram.nodes[link.to].name.starts_with('a')) {
                    const auto arc = idAt<ArcId>(std::stoul(diagram.nodes[link.to].name.substr(1)));
                    QVERIFY(recording->trace().addedAt(arc) <= step);
                    QVERIFY(std::ranges::count(recording->graph().tails(arc), diagram.nodes[link.from].item) >
                            0);
                }
            }
        }
    }

    void onlyItsOwnLinesTouchAJunction() {
        const Diagram diagram = figureOf("hypergraph", paints("she paints boats with sails"))->draw({never});
        for (const Link& link : diagram.links) {
            const auto points = pointsAlong(link.curve, 1);
            for (std::size_t at = 0; at < diagram.nodes.size(); ++at) {
                const QRectF near = grown(diagram.nodes[at].box, 1);
                const bool touches =
                    std::ranges::any_of(points, [&](QPointF point) { return near.contains(point); });
                QVERIFY(diagram.nodes[at].shape != Shape::dot ||
                        touches == (link.from == at || link.to == at));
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
