// Two parses side by side. What only one of them has is accented, and so is what they build differently.
#include "widgets/figures/forest/parse_picture.h"
#include "widgets/figures/paging.h"
#include "widgets/figures/view.h"

#include <algorithm>

namespace chartwright {
namespace {

const WholeOption rightRankOption{"rank", "Parse on the right", "Which parse to show; 1 is the best", 2};
const FlagOption wholeTreesOption{"whole", "Whole trees",
                                  "Also for large trees, which are otherwise cut down to where they differ"};

class DifferenceFigure final : public Figure {
public:
    explicit DifferenceFigure(Subject subject) : Figure(std::move(subject)) {
        for (const WholeOption* option : {&againstOption, &rightRankOption}) {
            const std::size_t rank = std::max<std::size_t>(options()[*option], 1);
            const auto derivation = recording().derivation(rank - 1, budget());
            Parse& parse = parses_.emplace_back();
            parse.title = "parse " + groupDigits(rank);
            if (!derivation) {
                absence_ = "There is no " + parse.title + " to compare: " + recording().verdict() + ".";
                return;
            }
            parse.title += scoreNote(derivation->logScore);
            parse.tree = treeOf(*derivation);
        }
        // Items that differ only in what their labels hide count as different if nothing else does.
        isByLabel_ = parses_[0].tree.bracketed() != parses_[1].tree.bracketed();
        if (lacksWords(*this, parses_[0].tree)) {
            context_ = contextOf(parses_[0].tree.nodes[0], parses_[0].tree.nodes[0]);
        }
        const bool isClear = layOut() && (room().isLimited() || parses_[0].tree.nodes.size() <= mostNodes);
        if (!isClear && !options()[wholeTreesOption]) {
            const Tree whole = parses_[0].tree;
            closeIn();
            if (parses_[0].tree.nodes.size() < whole.nodes.size()) {
                isPart_ = true;
                context_ = contextOf(whole.nodes[0], parses_[0].tree.nodes[0]);
            }
            layOut();
        }
    }

    Diagram draw(const ViewState& viewState) override {
        Diagram diagram(Structure::graph);
        if (!absence_.empty()) {
            diagram.add(wrapped(type(), labelled(type(), "none", absence_, {Tone::quiet}),
                                room().width - spacing::columnGap));
            return diagram;
        }
        if (std::exchange(opened_, viewState.opened) != viewState.opened) {
            layOut();
        }
        for (const Parse& parse : parses_) {
            Diagram part = parse.picture->fitted().dressed([&](Node& node, FittedTree::Sources sources) {
                for (const std::uint32_t source : sources) {
                    node.look.accent =
                        std::max(node.look.accent,
                                 source < parse.accents.size() ? parse.accents[source] : Accent::none);
                }
                node.look.selected = node.item == viewState.selected && node.item != none<ItemId>;
            });
            Node title = captionAt(type(), part.bounds.topLeft() - QPointF(0, spacing::headingHeight),
                                   parse.title, Tone::heading);
            title.name = "title";
            title.box.moveLeft(
                std::max(part.bounds.left(), std::min(part.nodes[0].box.center().x() - title.box.width() / 2,
                                                      part.bounds.right() - title.box.width())));
            part.add(std::move(title));
            const QPointF next = isStacked_ ? QPointF(0, diagram.bounds.bottom() + treeGap)
                                            : QPointF(diagram.bounds.right() + treeGap, 0);
            const QPointF corner = diagram.nodes.empty() ? QPointF() : next;
            diagram.include(part, corner - part.bounds.topLeft(), diagram.nodes.empty() ? "l" : "r");
        }
        if (!context_.lines.empty()) {
            Node context = context_;
            context.box.moveCenter(bottomOf(diagram.bounds) +
                                   QPointF(0, context.box.height() / 2 + spacing::boxGap));
            diagram.add(std::move(context));
        }
        diagram.notice = std::string(isPart_ ? "Only where they differ. " : "") +
                         "Thick: only in this parse. Thin: in both, but built differently.";
        return diagram;
    }

private:
    static constexpr std::size_t mostNodes = 30;
    static constexpr double treeGap = 30;

    struct Parse {
        Phrase title;
        Tree tree;
        std::vector<Accent> accents;
        std::optional<ParsePicture> picture;
    };

    std::string keyOf(const Tree::Node& node) const {
        const Spans spans = node.item == none<ItemId> ? Spans() : run().spansOf(node.item);
        return node.label + '\n' +
               (isByLabel_ && !spans.empty() ? nameOfSpans(run().lattice(), spans) : nodeName(node.item));
    }

    std::vector<std::string> expansionOf(const Tree& tree, const Tree::Node& node) const {
        auto keys = vectorOf(node.children, [&](std::uint32_t child) { return keyOf(tree.nodes[child]); });
        keys.push_back(keyOf(node));
        return keys;
    }

    void accent(Parse& parse, const Tree& other) const {
        std::set<std::string> keys;
        std::set<std::vector<std::string>> expansions;
        for (const Tree::Node& node : other.nodes) {
            keys.insert(keyOf(node));
            expansions.insert(expansionOf(other, node));
        }
        parse.accents = vectorOf(parse.tree.nodes, [&](const Tree::Node& node) {
            const Accent ifShared =
                expansions.contains(expansionOf(parse.tree, node)) ? Accent::none : Accent::premise;
            return keys.contains(keyOf(node)) ? ifShared : Accent::current;
        });
    }

    /// Returns whether both fit, and no difference is folded away.
    bool layOut() {
        accent(parses_[0], parses_[1].tree);
        accent(parses_[1], parses_[0].tree);
        // On a page the trees stand side by side if that costs them nothing.
        const bool isUpright = std::isfinite(room().width) && room().height > room().width;
        const auto isLoose = [](const Parse& parse) { return parse.picture->fitted().rung() <= Rung::tight; };
        return (isUpright && std::isinf(room().height) && arrange(false) &&
                std::ranges::all_of(parses_, isLoose)) ||
               arrange(isUpright);
    }

    bool arrange(bool isStacked) {
        isStacked_ = isStacked;
        const Room both = onPage(room()).less(0, context_.box.height() + spacing::boxGap);
        const Room half = isStacked_ ? Room{both.width, (both.height - treeGap) / 2}
                                     : Room{(both.width - treeGap) / 2, both.height};
        bool isClear = true;
        for (Parse& parse : parses_) {
            const auto details = vectorOf(parse.accents, [](Accent each) {
                return FittedTree::Detail{.isFocus = each != Accent::none};
            });
            const ParsePicture& picture = parse.picture.emplace(
                *this, parse.tree,
                FittedTree::Request{half.less(0, spacing::headingHeight), details, opened_});
            isClear = isClear && half.less(0, spacing::headingHeight).holds(picture.size());
            for (std::uint32_t node = 0; node < details.size(); ++node) {
                const auto isShown = [&](std::uint32_t child) { return picture.nodeOf(child) != noNode; };
                isClear = isClear && (!details[node].isFocus ||
                                      std::ranges::all_of(parse.tree.nodes[node].children, isShown));
            }
        }
        return isClear;
    }

    /// "in S: she [paints boats] today", for a part of a parse; for a whole one, just the words. Of many
    /// words, those far from its ends are left out.
    Node contextOf(const Tree::Node& root, const Tree::Node& part) const {
        const Spans spans = part.item == none<ItemId> ? Spans() : run().spansOf(part.item);
        Phrase text = isPart_ ? "in " + root.label : "";
        if (run().lattice().isSentence() && !spans.empty()) {
            const auto length = static_cast<Vertex>(run().lattice().arcs().size());
            const Span span{spans.front().start, spans.back().end};
            const auto isNear = [&](Vertex at) {
                const auto isBy = [at](Vertex end) {
                    return at + mostUnfoldedWords / 5 >= end && at < end + mostUnfoldedWords / 5;
                };
                return length <= mostUnfoldedWords || isBy(span.start) || isBy(span.end);
            };
            text += isPart_ ? ":" : "";
            for (Vertex at = 0; at < length; ++at) {
                if (isNear(at)) {
                    text += Phrase(text.empty() ? "" : " ") + (isPart_ && at == span.start ? "[" : "") +
                            wordAt(at) + (isPart_ && at + 1 == span.end ? "]" : "");
                } else if (at == 0 || isNear(at - 1)) {
                    text += " …";
                }
            }
        }
        return wrapped(type(), labelled(type(), "context", text),
                       std::min(room().width - spacing::columnGap, 2 * spacing::widestRule));
    }

    /// Goes down to the smallest constituent that holds all the differences.
    void closeIn() {
        Tree& left = parses_[0].tree;
        Tree& right = parses_[1].tree;
        while (expansionOf(left, left.nodes[0]) == expansionOf(right, right.nodes[0])) {
            budget().check();
            std::vector<std::pair<Tree, Tree>> differing;
            for (std::size_t i = 0; i < left.nodes[0].children.size(); ++i) {
                std::pair both{subtreeOf(left, left.nodes[0].children[i]),
                               subtreeOf(right, right.nodes[0].children[i])};
                if (both.first.bracketed() != both.second.bracketed()) {
                    differing.push_back(std::move(both));
                }
            }
            if (differing.size() != 1) {
                return;
            }
            std::tie(left, right) = std::move(differing.front());
        }
    }

    std::vector<Parse> parses_;
    Phrase absence_;
    std::map<std::string, std::size_t> opened_;
    bool isByLabel_ = true;
    bool isStacked_ = false;
    /// The trees are cut down to where they differ.
    bool isPart_ = false;
    /// Empty if the trees are whole and have the words.
    Node context_;
};

} // namespace

View differenceView() {
    return {"Difference",
            "Two parses side by side, with their difference lit",
            Place::result,
            {rightRankOption, againstOption, wholeTreesOption, weightsOption, marksOption},
            makeFigure<DifferenceFigure>};
}

} // namespace chartwright
