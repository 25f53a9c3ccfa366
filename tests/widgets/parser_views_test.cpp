// The views of the GLR and textbook parsers, and the general views under them.
#include "engine/formats/lattice/lattice_file.h"
#include "engine/parsers/registry.h"
#include "tests/engine/support/random_cfg.h"
#include "tests/widgets/support/drawing.h"

using namespace chartwright;

namespace {

using Texts = std::multiset<std::string>;

std::shared_ptr<const Recording> telescope(const Options& options = {}) {
    return recordText(sampleText("telescope-tags.cfg"), "PN V Det N Prep Det N", options, "glr");
}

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

std::string faultIn(const Diagram& diagram) {
    std::set<std::string> names;
    for (const Node& node : diagram.nodes) {
        if (!node.name.empty() && !names.insert(node.name).second) {
            return "two nodes are named " + node.name;
        }
    }
    return overlappingLabels(diagram) + clippedLabel(diagram);
}

/// Those of a lesson that is presented: one view over another, and two side by side.
constexpr Room lowRoom{750, 230};
constexpr Room uprightRoom{500, 450};

std::string faultIn(const Diagram& diagram, Room room) {
    const QSizeF size = diagram.bounds.size();
    return faultIn(diagram) + linkThroughLabel(diagram) +
           (room.holds(size) ? ""
                             : "it is " + formatNumber(size.width()) + " by " + formatNumber(size.height()));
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

/// A grammar whose automaton, stack and item sets are too large to show whole.
std::string largeGrammar() {
    Dice dice(3);
    std::string text;
    for (int rule = 0; rule < 500; ++rule) {
        text += "C" + std::to_string(rule % 40) + " ->";
        for (unsigned length = rule < 40 ? 0 : 2 + dice.roll(3); length > 0; --length) {
            text += " C" + std::to_string(dice.roll(40));
        }
        text += rule < 40 ? " 'a'\n" : "\n";
    }
    return text;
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

    void nodesHoldStill() {
        for (const auto& [algorithm, view] : {std::pair("glr", "gss"),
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
            std::map<std::string, QRectF> places;
            for (StepNo step = 0; step <= recording->end(); ++step) {
                const Diagram diagram = figure->draw({step});
                QVERIFY2(grown(bounds, 1).contains(diagram.bounds) &&
                             grown(diagram.bounds, 1).contains(bounds),
                         view);
                for (const Node& node : diagram.nodes) {
                    QVERIFY2(node.name.empty() ||
                                 places.emplace(node.name, node.box).first->second.center() ==
                                     node.box.center(),
                             view);
                }
            }
        }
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

    void stackLinksAvoidLabelsAlsoRoundCycles() {
        for (unsigned seed = 0; seed < 40; ++seed) {
            Dice dice(seed);
            const auto parser = algorithmNamed("glr").prepare(grammarOf(randomCfg(dice)));
            const auto recording = std::make_shared<Recording>(
                *parser, seed % 2 == 0 ? randomSentence(dice, 4) : randomLattice(dice));
            for (const Room room : {Room(), Room{330, 600}, Room{300, 170}}) {
                const auto figure = figureOf("gss", recording, {}, room);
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
};

int main(int argc, char** argv) {
    return runGraphicalTest<ParserViewsTest>(argc, argv);
}
#include "parser_views_test.moc"
