// What each view of a parser's work shows.
#include "engine/formats/lattice/lattice_file.h"
#include "engine/parsers/registry.h"
#include "tests/widgets/support/view_checks.h"
#include "widgets/figures/snapshot.h"

using namespace chartwright;

namespace {

using Texts = std::multiset<std::string>;

/// The first step of this kind that concludes the item.
StepNo stepOf(const Recording& recording, const std::string& inference, const std::string& item) {
    StepNo step = 1;
    while (recording.narrate(step).inference->name != inference ||
           std::ranges::count(recording.narrate(step).conclusions, itemNamed(recording.run(), item),
                              &Narration::Term::item) == 0) {
        if (++step == recording.end()) {
            throw Error("no step concludes " + item);
        }
    }
    return step;
}

template <class Holds>
Texts textsWhere(const Diagram& diagram, Holds holds) {
    Texts texts;
    for (const Node& node : diagram.nodes) {
        if (holds(node)) {
            texts.insert(node.lines.empty() ? node.name : node.lines.front().text());
        }
    }
    return texts;
}

Texts accented(const Diagram& diagram, Accent accent, std::optional<Shape> shape = {}) {
    return textsWhere(diagram, [&](const Node& node) {
        return node.look.accent == accent && shape.value_or(node.shape) == node.shape;
    });
}

std::size_t wordsIn(const Diagram& diagram) {
    return static_cast<std::size_t>(std::ranges::count_if(diagram.nodes, &Node::isPinned));
}

/// A sentence of 22 words with thousands of parses, and categories that are longer than the words.
std::shared_ptr<const Recording> longAttachment() {
    return recordText("SENTENCE -> NOUN_PHRASE VERB_PHRASE\n"
                      "NOUN_PHRASE -> 'the' COMMON_NOUN | NOUN_PHRASE PREP_PHRASE | 'she'\n"
                      "VERB_PHRASE -> 'saw' NOUN_PHRASE | VERB_PHRASE PREP_PHRASE | 'often' VERB_PHRASE\n"
                      "PREP_PHRASE -> 'near' NOUN_PHRASE\nCOMMON_NOUN -> 'observatory' | 'hill'",
                      "she often often saw the hill near she " + repeated("near the observatory", 4) +
                          " near she",
                      {}, "glr");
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

} // namespace

class ParserViewsTest : public QObject {
    Q_OBJECT

private slots:
    void theStackLightsAShiftAndAReductionsPath() {
        const auto recording = telescope();
        const auto figure = figureOf("gss", recording);
        const Diagram shift = figure->draw({stepOf(*recording, "shift", "'Prep'[4,5]")});
        QCOMPARE(accented(shift, Accent::premise), (Texts{"11", "5"}));
        QCOMPARE(accented(shift, Accent::current), (Texts{"8", "'Prep'"}));
        const Diagram reduce = figure->draw({stepOf(*recording, "reduce", "PP[4,7]")});
        QCOMPARE(accented(reduce, Accent::premise), (Texts{"12", "NP[5,7]", "8", "'Prep'", "11", "5"}));
        QCOMPARE(accented(reduce, Accent::current), (Texts{"6", "10", "PP[4,7]", "PP[4,7]"}));
        QVERIFY(nodeWithText(reduce, "PP[4,7]")->item == itemNamed(recording->run(), "PP[4,7]"));
    }

    void theStackNamesSplitsMergesAndDeadHeads() {
        const auto remarks = [](const Diagram& diagram) {
            return textsWhere(diagram, [](const Node& node) { return node.name.ends_with("-note"); });
        };
        const auto figure = figureOf("gss", telescope());
        QCOMPARE(remarks(figure->draw({never})), (Texts{"split", "split", "merge", "dead"}));
        // S[0,4] only dies when the others shift.
        QCOMPARE(remarks(figure->draw({stepOf(*telescope(), "reduce", "S[0,4]")})),
                 (Texts{"split", "split"}));
        QCOMPARE(remarks(figureOf("gss", telescope({{"table", "slr1"}}))->draw({never})),
                 (Texts{"split", "merge"}));
    }

    void theAutomatonAndTheTableLightTheStateAndTheCell() {
        const auto recording = telescope();
        const StepNo step = stepOf(*recording, "reduce", "NP[2,4]");
        const Diagram automaton = figureOf("lr-automaton", recording)->draw({step});
        QCOMPARE(accented(automaton, Accent::premise), Texts{"9"});
        QCOMPARE(accented(automaton, Accent::current), Texts{"11   shift/reduce on Prep"});
        QVERIFY(nodeWithText(automaton, "7 VP → 'V' • NP NP → • 'PN' NP → • 'Det' 'N' NP → • NP PP"));

        const Diagram table = figureOf("lr-table", recording)->draw({step});
        const auto entriesOn = [&](Accent accent) {
            return textsWhere(table, [&](const Node& entry) {
                return !entry.lines.empty() && entry.column > 0 &&
                       std::ranges::any_of(table.nodes, [&](const Node& cell) {
                           return cell.row == entry.row && cell.column == entry.column &&
                                  cell.look.accent == accent;
                       });
            });
        };
        QCOMPARE(entriesOn(Accent::premise), Texts{"r3"});
        QCOMPARE(entriesOn(Accent::current), Texts{"11"});
        QCOMPARE(textsWhere(
                     table,
                     [](const Node& node) { return node.look.tone == Tone::warning && !node.lines.empty(); }),
                 (Texts{"s8/r1", "s8/r5", "s8/r7"}));
        QVERIFY(figureOf("lr-table", telescope({{"table", "slr1"}}))
                    ->draw({never})
                    .notice.starts_with("SLR(1) table with 2 conflicts"));
    }

    void aLessonsStackAndTableAreWholeWhenPresented() {
        const auto recording = telescope();
        const StepNo step = stepOf(*recording, "reduce", "PP[4,7]");
        const auto hasText = [](const Node& node) {
            return !node.lines.empty() && !node.name.ends_with("-note") && node.name != "e0-0" &&
                   !node.name.starts_with("eh");
        };
        for (const char* view : {"gss", "lr-table"}) {
            const Diagram natural = figureOf(view, recording)->draw({step});
            for (const Room room : {lowRoom, uprightRoom}) {
                const Diagram diagram = figureOf(view, recording, {}, room)->draw({step});
                QCOMPARE(faultIn(diagram, room), "");
                QVERIFY(!diagram.isFolded);
                QCOMPARE(textsWhere(diagram, hasText), textsWhere(natural, hasText));
            }
        }
    }

    void anAutomatonThatIsTooWideListsItsStates() {
        const auto recording = telescope();
        const Diagram list = figureOf("lr-automaton", recording, {}, smallPane)
                                 ->draw({stepOf(*recording, "reduce", "NP[2,4]")});
        QVERIFY(!list.isFolded);
        QCOMPARE(textsWhere(list, [](const Node& node) { return node.shape == Shape::box; }).size(), 13U);
        // Two items of state 7 have NP after their dot.
        QCOMPARE(accented(list, Accent::current, Shape::text), (Texts{"11", "11"}));
    }

    void aFoldedTableHasTheCellsOfTheStep() {
        const auto recording = telescope();
        const Diagram table =
            figureOf("lr-table", recording, {}, {260, 150})->draw({stepOf(*recording, "reduce", "NP[2,4]")});
        QVERIFY(table.isFolded && nodeWithText(table, "r3  NP →"));
        QCOMPARE(faultIn(table, {260, 150}), "");
        const auto isInLitCell = [&](const Node& entry) {
            return !entry.lines.empty() && entry.column > 0 &&
                   std::ranges::any_of(table.nodes, [&](const Node& cell) {
                       return cell.box == entry.box && cell.look.accent != Accent::none;
                   });
        };
        QCOMPARE(textsWhere(table, isInLitCell), (Texts{"r3", "11"}));
    }

    void aFoldedStackKeepsTheWordsTheStepAndTheRoot() {
        const auto recording = longAttachment();
        std::vector<std::size_t> states;
        for (const Room room : {lowRoom, smallPane, largePane}) {
            const auto figure = figureOf("gss", recording, {}, room);
            const Diagram last = figure->draw({never});
            QVERIFY(last.isFolded && nodeWithText(last, "SENTENCE"));
            states.push_back(
                textsWhere(last, [](const Node& node) { return node.shape == Shape::circle; }).size());
            for (StepNo step = 0; step <= recording->end(); step += 3) {
                const Diagram diagram = figure->draw({step});
                QCOMPARE(faultIn(diagram, room), "");
                QCOMPARE(wordsIn(diagram), 22U);
                QCOMPARE(diagram.bounds, last.bounds);
                const bool isLit = std::ranges::any_of(
                    diagram.links, [](const Link& link) { return link.look.accent != Accent::none; });
                QVERIFY2(isLit || step < 2 || step == recording->end(),
                         recording->narrate(step).sentence.text().c_str());
            }
        }
        QVERIFY(states.front() < states.back());
    }

    void theCkyTableShowsTheSplitAndItsTwoCells() {
        const auto recording =
            recordText(sampleText("cky-table.pcfg"), "cooks roast fish with herbs", {}, "cky");
        const auto figure = figureOf("table", recording);
        const Diagram combining = figure->draw({stepOf(*recording, "Combine", "NP[2,5]")});
        QCOMPARE(accented(combining, Accent::current, Shape::cell), Texts{"c2-5"});
        QCOMPARE(accented(combining, Accent::premise, Shape::cell), (Texts{"c2-3", "c3-5"}));
        QVERIFY(accented(combining, Accent::premise).contains("3"));
        // 0.2 × 0.3 × (1 × 1 × 0.2)
        QVERIFY(nodeWithText(combining, "NP 0.012  ← NP |3| PP"));
    }

    void itemSetsAreColumnsWithOriginsAndSteps() {
        const auto recording = recordText(sampleText("earley-sets.cfg"), "the duck dives", {}, "earley");
        const Diagram diagram =
            figureOf("item-sets", recording)->draw({stepOf(*recording, "Complete", "S → NP • VP[0,2]")});
        QCOMPARE(textsWhere(diagram, [](const Node& node) { return node.column == 1 && node.row > 0; }),
                 (Texts{"NP → 'the' • N, 0", "Scan", "N → • 'duck', 1", "Pred"}));
        QCOMPARE(accented(diagram, Accent::premise), (Texts{"S → • NP VP, 0", "NP → 'the' N •, 0"}));
    }

    void theCornersShowTheChainThatAdmitsARule() {
        const auto recording = recordText(sampleText("left-corner.cfg"), "the can rusts", {}, "left-corner");
        const Diagram diagram =
            figureOf("corners", recording)->draw({stepOf(*recording, "LCPred", "Det → 'the' •[0,1]")});
        QCOMPARE(textsWhere(diagram, [](const Node& node) { return node.row == 1 && !node.lines.empty(); }),
                 (Texts{"S", "NP", "Det", "'we'", "'the'"}));
        QCOMPARE(accented(diagram, Accent::current), (Texts{"S", "Det"}));
        QCOMPARE(accented(diagram, Accent::premise), (Texts{"NP", "Det", "'the'"}));
    }

    void theLatticeLightsThePathOfTheBestParse() {
        const Input heard = readLattices(sampleText("lattices/heard.slf"), "heard").inputs[0];
        for (const char* algorithm : {"knuth", "cky", "glr", "irtg-sibling"}) {
            const auto recording = std::make_shared<Recording>(
                *algorithmNamed(algorithm).prepare(grammarOf(sampleText("speech.pcfg"))), heard);
            const auto figure = figureOf("lattice", recording, {{"weights", "off"}});
            const auto isBest = [](const Node& node) { return node.look.best; };
            QCOMPARE(textsWhere(figure->draw({never}), isBest),
                     (Texts{"'ice'", "'cream'", "ε", "'melts'", "'in'", "'summer'", "ε"}));
            QCOMPARE(textsWhere(figure->draw({1}), isBest), Texts());
        }
    }

    void theForestIsShownAsAGrammar() {
        const Diagram diagram = figureOf("forest-grammar", telescope())->draw({never});
        QCOMPARE(diagram.nodes.size(), 9U);
        QCOMPARE(diagram.nodes[1].name, std::string("rule1"));
        QVERIFY(nodeWithText(diagram, "VP[1,7] → 'V' NP[2,7]") &&
                nodeWithText(diagram, "VP[1,7] → VP[1,4] PP[4,7]"));
        const Diagram copies =
            figureOf("intersection", recordText(sampleText("bar-hillel.cfg"), "birds sing", {}, "bar-hillel"))
                ->draw({never});
        QCOMPARE(textsWhere(copies, [](const Node& node) { return node.item != none<ItemId>; }).size(), 32U);
        QCOMPARE(textsWhere(copies, [](const Node& node) { return node.look.best; }),
                 (Texts{"S[0,2] → NP[0,1] VP[1,2]", "NP[0,1] → 'birds'", "VP[1,2] → 'sing'"}));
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
        for (const Room room : {Room(), smallPane}) {
            const Diagram diagram = figureOf("hypergraph", sails(), {}, room)->draw({never});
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
    }

    void theNeighbourhoodHasTheWordsTheRootAndTheStep() {
        const auto recording = wordyRun(22);
        const auto figure = figureOf("hypergraph", recording, {}, smallPane);
        const ItemId root = recording->bestGoal()->item;
        for (StepNo step = 2; step <= recording->end(); step += recording->end() / 40) {
            const Diagram diagram = figure->draw({step});
            const auto has = [&](ItemId item) {
                return std::ranges::count(diagram.nodes, item, &Node::item) > 0;
            };
            QCOMPARE(faultIn(diagram, smallPane), "");
            QCOMPARE(wordsIn(diagram), 22U);
            QCOMPARE(has(root), step >= recording->trace().discoveredAt(root));
            const ViewState state{step};
            const std::vector<ItemId> items = Snapshot(*figure, state).spotlight();
            QVERIFY(std::ranges::all_of(items | std::views::take(5), has));
        }
    }

    void pointingAtAJunctionOnlyLightsItsLines() {
        for (const Room room : {Room(), smallPane, Room{600, 220}}) {
            const auto figure = figureOf("hypergraph", sails(), {}, room);
            const Diagram before = figure->draw({60});
            const auto dot = std::ranges::find_if(before.nodes, &Node::isHoverable);
            QVERIFY(dot != before.nodes.end());
            const Diagram after = figure->draw({.step = 60, .hovered = dot->name});
            QVERIFY(after.bounds == before.bounds && after.focus == before.focus);
            QVERIFY(std::ranges::equal(after.nodes, before.nodes, {}, &Node::box, &Node::box));
            const auto isDot = [&](std::size_t at) {
                return at != noNode && after.nodes[at].box == dot->box;
            };
            for (const Link& link : after.links) {
                QVERIFY(link.look.selected || (!isDot(link.from) && !isDot(link.to)));
            }
            QVERIFY(filtered(after.links, [](const Link& link) { return link.look.selected; }).size() <= 6);
        }
    }

    void aFoldedStackKeepsItsLanes() {
        const auto recording = longAttachment();
        for (const Room room : {smallPane, largePane}) {
            const auto figure = figureOf("gss", recording, {}, room);
            std::map<std::string, QRectF> before;
            int moves = 0;
            for (StepNo step = 0; step < recording->end(); ++step) {
                std::map<std::string, QRectF> places;
                for (const Node& node : figure->draw({step}).nodes) {
                    if (node.shape == Shape::circle) {
                        places[node.name.substr(0, node.name.find('-'))] = node.box;
                    }
                }
                if (std::ranges::any_of(places, [&](const auto& place) {
                        return valueOr(before, place.first, place.second) != place.second;
                    })) {
                    ++moves;
                }
                before = places;
            }
            // In 300 steps. It is laid out anew only if the step's own link finds no way.
            QVERIFY(moves <= 1);
        }
    }

    void aStackRunsDownAColumnAndShowsARange() {
        const auto recording =
            recordText(sampleText("telescope.cfg"), "John observes a man with a telescope", {}, "glr");
        const Diagram whole = printedFigureOf("gss", recording, {}, paperColumn)->draw({never});
        QVERIFY(nodeWithText(whole, "'John'")->box.bottom() < nodeWithText(whole, "'man'")->box.top());
        const Diagram part =
            printedFigureOf("gss", recording, {{"positions", "2-4"}}, paperColumn)->draw({never});
        QCOMPARE(textsWhere(part, [](const Node& node) { return node.item != none<ItemId>; }),
                 (Texts{"'a'", "Det[2,3]", "'man'", "N[3,4]", "NP[2,4]", "VP[1,4]", "S[0,4]"}));
        const Diagram folded =
            figureOf("gss", longAttachment(), {{"positions", "10-99"}}, lowRoom)->draw({never});
        QCOMPARE(wordsIn(folded), 12U);
        for (const char* wrong : {"4-2", "9-12", "2", "a-b"}) {
            QVERIFY_THROWS_EXCEPTION(Error, figureOf("gss", recording, {{"positions", wrong}}));
        }
    }

    void theStatesForSingleWordsCanBeLeftOut() {
        const auto recording = recordText("S -> N 'sleeps'\nN -> 'Ann' | 'Bo'", "Bo sleeps", {}, "glr");
        const auto statesWith = [&](const Options& options) {
            return filtered(figureOf("lr-automaton", recording, options)->draw({never}).nodes,
                            [](const Node& node) { return node.shape == Shape::box; });
        };
        QCOMPARE(statesWith({}).size(), 6U);
        const auto states = statesWith({{"word-states", "off"}});
        QCOMPARE(states.size(), 4U);
        QCOMPARE(textOf(states[0]), "0 S′ → • S S → • N 'sleeps'");
    }

    void aTableCanBeAPyramidOrRunOnInBands() {
        const auto recording =
            recordText(sampleText("cky-table.pcfg"), "cooks roast fish with herbs", {}, "cky");
        const Diagram pyramid = figureOf("table", recording, {{"shape", "pyramid"}})->draw({never});
        QCOMPARE(faultIn(pyramid), "");
        const QRectF left = named(pyramid, "c1-3").box;
        const QRectF right = named(pyramid, "c2-4").box;
        QCOMPARE(left.topRight(), right.topLeft());
        QCOMPARE(bottomOf(named(pyramid, "c1-4").box), left.topRight());
        const Diagram bands =
            printedFigureOf("table", recording, {{"pointers", "on"}}, paperColumn)->draw({never});
        QVERIFY(paperColumn.holds(bands.bounds.size()) &&
                named(bands, "c0-5").row > named(bands, "c0-1").row);
        QCOMPARE(labelledItems(bands), labelledItems(pyramid));
    }
};

int main(int argc, char** argv) {
    return runGraphicalTest<ParserViewsTest>(argc, argv);
}
#include "parser_views_test.moc"
