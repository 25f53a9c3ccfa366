#include "engine/deduction/results/alternatives.h"
#include "engine/parsers/registry.h"
#include "tests/engine/support/random_cfg.h"
#include "tests/widgets/support/drawing.h"

#include <QLineF>

using namespace chartwright;

namespace {

constexpr const char* binarised = R"(
TOP -> S^<TOP> [1.0]
S^<TOP> -> NP^<S> S/<VP-STOP>^<TOP> [1.0]
S/<VP-STOP>^<TOP> -> VP^<S> STOP [1.0]
VP^<S> -> V VP/<NP-PP>^<S> [0.3] | V NP^<VP> [0.7]
VP/<NP-PP>^<S> -> NP^<VP> PP [1.0]
NP^<VP> -> 'boats' [0.6] | NP^<VP> PP [0.4]
NP^<S> -> 'she' [1.0]
PP -> 'with' 'sails' [1.0]
V -> 'paints' [1.0]
STOP -> '.' [1.0]
)";

std::shared_ptr<const Recording> paintings(const std::string& words) {
    return recordText(sampleText("attachment.pcfg"), "she paints " + words);
}

std::shared_ptr<const Recording> withPhrases(std::size_t count) {
    return paintings("the boats " + repeated("on the lake", count));
}

/// The pinned words from left to right.
std::string wordsIn(const Diagram& diagram) {
    auto words = filtered(diagram.nodes, [](const Node& node) { return node.isPinned; });
    std::ranges::stable_sort(words, {}, [](const Node& node) { return node.box.center().x(); });
    return joined(words, " ", [](const Node& node) { return joined(node.lines, " ", &Phrase::bareText); });
}

std::string bracketsOf(const Diagram& diagram) {
    Tree tree;
    for (const Node& node : diagram.nodes) {
        tree.nodes.push_back({node.lines.empty() ? "" : node.lines[0].pieces()[0].text, node.isPinned});
    }
    for (const Link& link : diagram.links) {
        tree.nodes[link.from].children.push_back(static_cast<std::uint32_t>(link.to));
    }
    return tree.bracketed();
}

std::vector<std::string> forwardArrows(const Diagram& diagram) {
    return vectorOf(filtered(diagram.nodes, [](const Node& node) { return textOf(node) == "▸"; }),
                    [](const Node& node) { return node.opens; });
}

bool hasCrossing(const Diagram& diagram) {
    for (const Link& a : diagram.links) {
        for (const Link& b : diagram.links) {
            if (a.from != b.from && a.from != noNode && b.from != noNode && !a.hidden && !b.hidden &&
                QLineF(a.curve[0], a.curve[3]).intersects({b.curve[0], b.curve[3]}) ==
                    QLineF::BoundedIntersection) {
                return true;
            }
        }
    }
    return false;
}

/// How many trees a printed forest stands for, read from the picture alone. A node is known by its item, and
/// has the ways that are drawn under it anywhere. -1 if a way with children of its own is drawn twice.
double treesPrinted(const Diagram& diagram) {
    std::map<std::size_t, std::vector<ItemId>> children;
    for (const Link& link : diagram.links) {
        if (link.from != noNode && !link.hidden && !diagram.nodes[link.to].isPinned) {
            children[link.from].push_back(diagram.nodes[link.to].item);
        }
    }
    std::map<ItemId, std::set<std::vector<ItemId>>> ways;
    for (const auto& [node, way] : children) {
        if (!ways[diagram.nodes[node].item].insert(way).second) {
            return -1;
        }
    }
    std::map<ItemId, double> counts;
    for (std::size_t round = 0; round < ways.size(); ++round) {
        for (const auto& [item, own] : ways) {
            double sum = 0;
            for (const auto& way : own) {
                double product = 1;
                for (const ItemId child : way) {
                    product *= valueOr(counts, child, 1.0);
                }
                sum += product;
            }
            counts[item] = sum;
        }
    }
    return counts[diagram.nodes[0].item];
}

/// The part of a printed forest whose names begin so: "n" for the tree, "r1-" for the first rival.
std::string labelsOfPart(const Diagram& diagram, const std::string& prefix) {
    return joined(
        filtered(diagram.nodes,
                 [&](const Node& node) { return node.name.starts_with(prefix) && !node.lines.empty(); }),
        " ", [](const Node& node) { return node.lines[0].bareText(); });
}

const Node* nodeNamed(const Diagram& diagram, const std::string& name) {
    const auto found = std::ranges::find(diagram.nodes, name, &Node::name);
    return found == diagram.nodes.end() ? nullptr : &*found;
}

} // namespace

class ForestViewsTest : public QObject {
    Q_OBJECT

private slots:
    void aTreeFitsItsRoomWithTheRootAndAllTheWords() {
        for (const std::size_t phrases : {1, 4, 7}) {
            const auto recording = withPhrases(phrases);
            for (const char* view : {"forest", "tree"}) {
                std::size_t before = 0;
                for (const Room room : {Room{520, 230}, smallPane, largePane, Room{4000, 1500}}) {
                    const Diagram diagram = figureOf(view, recording, {}, room)->draw({never});
                    QVERIFY2(room.holds(diagram.bounds.size()), view);
                    QCOMPARE(wordsIn(diagram), recording->input().text);
                    QVERIFY(nodeWithText(diagram, "S"));
                    QCOMPARE(overlappingLabels(diagram) + clippedLabel(diagram) + linkThroughLabel(diagram),
                             "");
                    const auto items =
                        filtered(diagram.nodes, [](const Node& node) { return node.item != none<ItemId>; });
                    QVERIFY(std::exchange(before, items.size()) <= items.size());
                }
            }
        }
    }

    void thePiecesOfAFailedParseHaveAllTheWords() {
        for (const char* words : {"boats wiht the lake", "boats quickly", "with with"}) {
            const auto recording = paintings(words);
            for (const char* view : {"forest", "tree"}) {
                const Diagram diagram = figureOf(view, recording, {}, smallPane)->draw({never});
                QCOMPARE(wordsIn(diagram), recording->input().text);
                QCOMPARE(overlappingLabels(diagram) + linkThroughLabel(diagram), "");
            }
        }
    }

    void packedTreesHaveNoCrossingsOrOverlaps() {
        std::size_t folded = 0;
        for (unsigned seed = 0; seed < 150; ++seed) {
            Dice dice(seed);
            const std::string grammar = randomCfg(dice);
            const auto recording = recordText(grammar, randomSentence(dice, 9).text);
            if (recording->forest().empty() || !recording->best().isDefined()) {
                continue;
            }
            const Room room{150.0 + dice.roll(300), 90.0 + dice.roll(150)};
            const Diagram diagram =
                figureOf("forest", recording, {{"style", "choices"}}, room)->draw({never});
            const std::string fault = overlappingLabels(diagram) + linkThroughLabel(diagram);
            QVERIFY2(fault.empty(), (fault + " for seed " + std::to_string(seed)).c_str());
            QCOMPARE(wordsIn(diagram), recording->input().text);
            QVERIFY(!hasCrossing(diagram));
            folded += diagram.isFolded ? 1 : 0;
        }
        QVERIFY(folded > 3);
    }

    void aLongSentenceIsFoldedIntoRunsThatOpen() {
        const auto figure = figureOf("tree", withPhrases(20), {}, smallPane);
        const Diagram diagram = figure->draw({never});
        QVERIFY(smallPane.holds(diagram.bounds.size()));
        QVERIFY(wordsIn(diagram).starts_with("she paints") && wordsIn(diagram).ends_with("lake"));
        QVERIFY(wordsIn(diagram).find("…") != std::string::npos);
        const std::string key = std::ranges::find(diagram.nodes, Shape::triangle, &Node::shape)->opens;
        QVERIFY(std::ranges::count(figure->draw({.step = never, .opened = {{key, 1}}}).nodes, key,
                                   &Node::opens) == 0);
    }

    void theGraphGivesWayToChoicesOnceItWouldTangle() {
        const auto dotsIn = [](const Diagram& diagram) {
            return std::ranges::count(diagram.nodes, Shape::dot, &Node::shape);
        };
        QCOMPARE(dotsIn(figureOf("forest", withPhrases(1))->draw({never})), 2);
        QCOMPARE(dotsIn(figureOf("forest", withPhrases(3))->draw({never})), 0);
        QVERIFY(dotsIn(figureOf("forest", withPhrases(3), {{"style", "and-or"}})->draw({never})) > 10);
    }

    void theSwitchesReachEveryParseAndNoOther() {
        const auto recording = withPhrases(3);
        const auto figure = figureOf("forest", recording, {{"style", "choices"}});
        std::set<std::string> reached;
        for (std::vector<ViewState> waiting{{never}}; !waiting.empty();) {
            const ViewState state = takeLast(waiting);
            const Diagram diagram = figure->draw(state);
            if (reached.insert(bracketsOf(diagram)).second) {
                for (const std::string& key : forwardArrows(diagram)) {
                    ++waiting.emplace_back(state).opened[key];
                }
            }
        }
        std::set<std::string> all;
        while (const auto derivation = recording->derivation(all.size())) {
            all.insert(recording->run().treeOf(*derivation).bracketed());
        }
        QCOMPARE(all.size(), 14U); // the fourth Catalan number
        QCOMPARE(reached, all);
    }

    void aSwitchHasItsShareAndItsWordsAndHidesBinarisation() {
        // The verb takes the PP at 0.3 × 0.6, and the noun at 0.7 × 0.4 × 0.6.
        const auto figure = figureOf("forest", recordText(binarised, "she paints boats with sails ."),
                                     {{"style", "choices"}});
        const Diagram first = figure->draw({never});
        QCOMPARE(bracketsOf(first), "(TOP (S (NP she) (VP (V paints) (NP boats) (PP with sails)) (STOP .)))");
        QVERIFY(nodeWithText(first, "1/2") && nodeWithText(first, "52%") &&
                nodeWithText(first, "‘with sails’"));
        const std::string key = forwardArrows(first).at(0);
        const Diagram second = figure->draw({.step = never, .opened = {{key, 1}}});
        QCOMPARE(bracketsOf(second),
                 "(TOP (S (NP she) (VP (V paints) (NP (NP boats) (PP with sails))) (STOP .)))");
        QVERIFY(nodeWithText(second, "2/2") && nodeWithText(second, "48%"));

        const Diagram preview = figure->draw({.step = never, .hovered = key});
        QCOMPARE(bracketsOf(preview), bracketsOf(second));
        QCOMPARE(preview.bounds, first.bounds);
        QCOMPARE(nodeWithText(preview, "▸")->box.center(), nodeWithText(first, "▸")->box.center());
    }

    void theChoicesGrowWithTheStepsAndHoldStill() {
        const auto recording = withPhrases(3);
        const auto figure = figureOf("forest", recording, {}, smallPane);
        const Diagram last = figure->draw({never});
        QVERIFY(forwardArrows(figure->draw({1})).empty() && !forwardArrows(last).empty());
        for (StepNo step = 0; step < recording->end(); step += 7) {
            const Diagram diagram = figure->draw({step});
            QCOMPARE(diagram.bounds, last.bounds);
            for (std::size_t i = 0; i <= diagram.links.size(); ++i) {
                QCOMPARE(diagram.nodes[i].box, last.nodes[i].box);
                const bool isFound = recording->trace().discoveredAt(last.nodes[i].item) <= step;
                QCOMPARE(textOf(diagram.nodes[i]) == textOf(last.nodes[i]),
                         isFound || i == 0 || last.nodes[i].isPinned);
            }
        }
    }

    void theHeaviestAlternativesAreTheFirstOfAllOfThem() {
        std::size_t compared = 0;
        for (unsigned seed = 0; seed < 120; ++seed) {
            Dice dice(seed);
            const std::string grammar = randomCfg(dice);
            const auto recording = recordText(grammar, randomSentence(dice, 6).text);
            if (recording->forest().empty() || !recording->posteriors().isDefined()) {
                continue;
            }
            const LogWeightOf inside = [&](ItemId item) { return recording->posteriors().logInside(item); };
            const auto weigh = [&](const Alternative& each) { return logWeightOf(each, inside); };
            const ItemId root = recording->bestGoal()->item;
            auto all = vectorOf(
                alternativesOf(recording->run(), recording->forest(), recording->best(), root, 10'000),
                weigh);
            std::ranges::sort(all, std::greater());
            const auto first = heaviestAlternatives(recording->run(), recording->forest(), inside, root, 4);
            QCOMPARE(first.size(), std::min<std::size_t>(all.size(), 4));
            for (std::size_t i = 0; i < first.size(); ++i) {
                QVERIFY(weigh(first[i]) == all[i] || std::abs(weigh(first[i]) - all[i]) < 1e-9);
            }
            compared += all.size() > 4 ? 1 : 0;
        }
        QVERIFY(compared > 2);
    }

    void withoutWeightsTheChoicesOpenOnTheFirstParse() {
        const auto recording =
            recordText(sampleText("telescope.cfg"), "John observes a man " + repeated("with a telescope", 4));
        QCOMPARE(bracketsOf(figureOf("forest", recording, {{"style", "choices"}})->draw({never})),
                 recording->run().treeOf(*recording->derivation(0)).bracketed());
    }

    void aPrintedForestHasEveryParseAndNothingTwice() {
        for (const auto& [phrases, room, parses] : {std::tuple(2, paperColumn, 5.0), {3, paperPage, 14.0}}) {
            const Diagram diagram = printedFigureOf("forest", withPhrases(phrases), {}, room)->draw({never});
            QCOMPARE(treesPrinted(diagram), parses);
            QVERIFY(room.holds(diagram.bounds.size()) && !diagram.isFolded && !hasCrossing(diagram));
            QCOMPARE(overlappingLabels(diagram) + linkThroughLabel(diagram), "");
            QVERIFY(std::ranges::none_of(diagram.nodes, [](const Node& node) {
                return node.shape == Shape::box || node.look.tone == Tone::action;
            }));
        }
    }

    void aPrintedForestCountsTheRivalsThatItHasNoRoomFor() {
        const auto recording = withPhrases(7);
        double before = 0;
        for (const Room room : {Room{838, 330}, Room{838, 600}, paperPage}) {
            const Diagram diagram = printedFigureOf("forest", recording, {}, room)->draw({never});
            QVERIFY(room.holds(diagram.bounds.size()) && diagram.bounds.height() < 900 && diagram.isFolded);
            QVERIFY(textOf(*nodeNamed(diagram, "missing")).ends_with("rivals are not shown."));
            QVERIFY(std::exchange(before, treesPrinted(diagram)) < treesPrinted(diagram));
        }
        const Diagram low =
            printedFigureOf("forest", paintings("boats with sails"), {{"style", "choices"}}, {300, 190})
                ->draw({never});
        QCOMPARE(textOf(*nodeNamed(low, "missing")), "1 rival is not shown.");
    }

    void printedForestsOfAnyGrammarAreClear() {
        for (unsigned seed = 0; seed < 100; ++seed) {
            Dice dice(seed);
            const std::string grammar = randomCfg(dice);
            const auto recording = recordText(grammar, randomSentence(dice, 6).text);
            if (!recording->best().isDefined()) {
                continue;
            }
            const Options options{{"style", "choices"}, {"best", seed % 2 == 0 ? "0" : "4"}};
            const Diagram diagram = printedFigureOf("forest", recording, options, paperColumn)->draw({never});
            const std::string fault = overlappingLabels(diagram) + linkThroughLabel(diagram);
            QVERIFY2(fault.empty() && !hasCrossing(diagram),
                     (fault + " for seed " + std::to_string(seed)).c_str());
        }
    }

    void thePrintedBestParsesNameTheirRivalsAndKeepTheTurns() {
        const auto recording = recordText(binarised, "she paints boats with sails .");
        const auto figure = printedFigureOf("forest", recording, {{"best", "2"}}, paperColumn);
        const Diagram diagram = figure->draw({never});
        QCOMPARE(textOf(*nodeNamed(diagram, "caption")), "parse 1");
        QCOMPARE(labelsOfPart(diagram, "n"), "TOP S NP she VP V paints NP boats PP with sails STOP . 1");
        QCOMPARE(labelsOfPart(diagram, "r1-"), "VP V paints NP NP boats PP with sails 1 parse 2");
        QVERIFY(!nodeNamed(diagram, "r2-n0"));

        const auto keys = forwardArrows(figureOf("forest", recording, {{"style", "choices"}})->draw({never}));
        const Diagram turned = figure->draw({.step = never, .opened = {{keys.at(0), 1}}});
        QCOMPARE(textOf(*nodeNamed(turned, "caption")), "parse 2");
        QCOMPARE(labelsOfPart(turned, "n"), "TOP S NP she VP V paints NP NP boats PP with sails STOP . 1");
        QCOMPARE(textOf(*nodeNamed(turned, "r1-caption")), "parse 1");
    }

    void aFarFullStopDoesNotFlattenTheTopBranches() {
        const auto recording =
            recordText("S -> NP VP STOP\nNP -> 'we'\nSTOP -> '.'\nVP -> V VP | V\nV -> 'attempted'",
                       "we " + repeated("attempted", 12) + " .");
        for (const Room room : {paperPage, largePane}) {
            const Diagram diagram = printedFigureOf("tree", recording, {}, room)->draw({never});
            QCOMPARE(wordsIn(diagram), recording->input().text);
            QCOMPARE(overlappingLabels(diagram) + linkThroughLabel(diagram), "");
            QVERIFY(!hasCrossing(diagram));
            for (const Link& link : diagram.links) {
                const QPointF run = link.curve.back() - link.curve.front();
                QVERIFY(std::abs(run.x()) < 6 * run.y());
            }
        }
    }

    void aDerivationTreeOfRulesHasTheWords() {
        const auto recording =
            recordText(sampleText("translation.irtg"), "Ali watched the bird in the garden",
                       {{"on", "english"}}, "irtg-sibling");
        const Diagram tree = figureOf("tree", recording, {}, smallPane)->draw({never});
        QCOMPARE(wordsIn(tree), recording->input().text);
        const Diagram both = figureOf("difference", recording, {}, smallPane)->draw({never});
        QCOMPARE(joined(nodeNamed(both, "context")->lines, " ", &Phrase::bareText), recording->input().text);
        QVERIFY(smallPane.holds(tree.bounds.size()) && smallPane.holds(both.bounds.size()));
    }

    void aGraphThatIsTooLargeIsFoldedAndOpens() {
        const auto recording = recordText(sampleText("semantics.irtg"),
                                          "the cat tries to catch the grey mouse", {}, "irtg-sibling");
        const Room low{260, 130};
        const auto figure = figureOf("interpretations", recording, {{"only", "graph"}}, low);
        const Diagram diagram = figure->draw({never});
        QVERIFY(low.holds(diagram.bounds.size()) && nodeWithText(diagram, "try") &&
                !nodeWithText(diagram, "mod"));
        const Node* more = nodeWithText(diagram, "+");
        QVERIFY(more && textOf(*more).find("node") != std::string::npos);
        QVERIFY(nodeWithText(figure->draw({.step = never, .opened = {{more->opens, 1}}}), "mod"));
    }

    void theSiblingsFitTheLowPaneOfATalk() {
        const auto recording = recordText(sampleText("semantics.irtg"),
                                          "the cat tries to catch the grey mouse", {}, "irtg-sibling");
        const Room talk{1000, 210};
        const auto figure = figureOf("siblings", recording, {}, talk);
        for (StepNo step = 0; step <= recording->end(); ++step) {
            const Diagram diagram = figure->draw({step});
            QVERIFY(talk.holds(diagram.bounds.size()));
            QCOMPARE(overlappingLabels(diagram) + linkThroughLabel(diagram), "");
        }
    }

    void featuresAndBracketsHoldStill() {
        for (const auto& [view, sample, input, algorithm, fixed] :
             {std::tuple("features", "agreement.fcfg", "this dog chases these cats", "earley", "⊔"),

              {"brackets", "german.pmcfg", "den Brief hat sie mit Tinte geschrieben", "cs",
               "Component-wise"}}) {
            const auto grammar = grammarOf(sampleText(sample));
            const auto recording = std::make_shared<Recording>(
                *algorithmNamed(algorithm, *grammar).prepare(grammar, {}), Input{input});
            for (const Room room : {smallPane, largePane}) {
                const auto figure = figureOf(view, recording, {}, room);
                std::vector<std::pair<QRectF, QRect>> places;
                for (StepNo step = 1; step < recording->end(); ++step) {
                    const Diagram diagram = figure->draw({step});
                    if (const Node* node = nodeWithText(diagram, fixed)) {
                        places.emplace_back(node->box, diagram.bounds.toRect());
                    }
                }
                QVERIFY2(places.size() > 1 && std::ranges::count(places, places[0]) == std::ssize(places),
                         sample);
            }
        }
    }

    void theSamplesFitAColumnAndAPage() {
        const std::set<std::string> views{"forest",   "tree",         "difference",      "forest-grammar",
                                          "siblings", "automata",     "interpretations", "brackets",
                                          "features", "feature-tree", "stacks",          "transitions"};

        for (const SampleRun& run : sampleRuns(1)) {
            for (const std::string& view : filtered(viewsOf(*run.algorithm), [&](const std::string& name) {
                     return views.contains(name);
                 })) {
                for (const Room room : {paperColumn, paperPage}) {
                    const auto figure = printedFigureOf(view, run.recording, {}, room);
                    for (const StepNo step : {run.recording->end() / 2, never}) {
                        const Diagram diagram = figure->draw({step});
                        // The arrows of the bracket automaton end within the boxes of its round states.
                        const std::string fault =
                            (diagram.bounds.width() > room.width + 1 ? "too wide" : "") +
                            overlappingLabels(diagram) +
                            (view == "brackets" ? "" : linkThroughLabel(diagram));
                        QVERIFY2(fault.empty(),
                                 (Phrase(fault) + " in " + view + " of " + run.name).text().c_str());
                    }
                }
            }
        }
    }

    void hoveringInTheGraphLightsOneDerivation() {
        const auto figure = figureOf("forest", paintings("boats with sails"));
        const Diagram plain = figure->draw({never});
        std::set<std::string> fadedSets;
        for (const Node& dot :
             filtered(plain.nodes, [](const Node& node) { return node.shape == Shape::dot; })) {
            const Diagram lit = figure->draw({.step = never, .hovered = dot.name});
            auto faded = vectorOf(
                filtered(lit.nodes,
                         [](const Node& node) { return node.look.faded && node.shape == Shape::box; }),
                textOf);
            std::ranges::sort(faded);
            fadedSets.insert(joined(faded, " "));
        }
        QCOMPARE(fadedSets, (std::set<std::string>{"NP[0,1] NP[2,5] S[0,5]", "NP[0,1] S[0,5] VP[1,3]"}));
    }

    void aDifferenceThatIsCutDownStillHasTheRootAndTheWords() {
        const auto recording = withPhrases(7);
        const Diagram diagram = figureOf("difference", recording, {}, {600, 260})->draw({never});
        QVERIFY((Room{600, 260}.holds(diagram.bounds.size())));
        QVERIFY(std::ranges::any_of(diagram.nodes,
                                    [](const Node& node) { return node.look.accent == Accent::current; }));
        const Node* context = nodeWithText(diagram, "in S");
        QVERIFY(context);
        std::string words = joined(context->lines, " ", &Phrase::bareText);
        std::erase_if(words, [](char letter) { return letter == '[' || letter == ']'; });
        QCOMPARE(words, "in S: " + recording->input().text);
    }
};

int main(int argc, char** argv) {
    return runGraphicalTest<ForestViewsTest>(argc, argv);
}
#include "forest_views_test.moc"
#include "widgets/view_list/view_list.h"
