#include "engine/deduction/results/alternatives.h"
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
            if (a.from != b.from && !a.hidden && !b.hidden &&
                QLineF(a.curve[0], a.curve[3]).intersects({b.curve[0], b.curve[3]}) ==
                    QLineF::BoundedIntersection) {
                return true;
            }
        }
    }
    return false;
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
