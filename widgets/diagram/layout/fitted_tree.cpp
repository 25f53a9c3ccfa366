#include "widgets/diagram/layout/fitted_tree.h"

#include "widgets/diagram/layout/crossing_layout.h"
#include "widgets/diagram/layout/tree_layout.h"
#include "widgets/diagram/spacing.h"

#include <algorithm>
#include <set>

namespace chartwright {
namespace {

/// What becomes of a unary chain: its nodes; "S+VP"; or "S…".
enum class Chains { whole, joined, top };

struct TreePicture {
    Diagram diagram;
    std::vector<std::vector<std::uint32_t>> sources;
};

Diagram withoutRoot(Diagram whole, const TreeStyle& style) {
    Diagram rest(Structure::graph);
    for (std::size_t node = 1; node < whole.nodes.size(); ++node) {
        rest.reserve(whole.nodes[node].box.adjusted(0, 0, style.asideOf(node), 0));
        rest.add(std::move(whole.nodes[node]));
    }
    for (Link& link : whole.links) {
        if (link.from-- > 0) {
            --link.to;
            rest.add(std::move(link));
        }
    }
    return rest;
}

class TreeFitter {
public:
    TreeFitter(Typesetter& type, const Tree& tree, const FittedTree::Request& request, const Budget& budget)
        : type_(type), tree_(tree), request_(request), budget_(budget), yields_(tree.nodes.size()),
          isFolded_(tree.nodes.size()) {
        findYields();
    }

    /// Returns the rung.
    Rung fit() {
        hasBaseline_ = request_.wordsOnBaseline || request_.prefersBaseline;
        for (const Rung rung : {Rung::natural, Rung::tight, Rung::abbreviated}) {
            if (rung >= request_.highest && rung <= request_.lowest &&
                request_.room.isAmpleFor(size(rung, Chains::whole))) {
                return rung_;
            }
        }
        hasBaseline_ = request_.wordsOnBaseline;
        const QSizeF tight = size(std::clamp(Rung::tight, request_.highest, request_.lowest), Chains::whole);
        const bool hasIndices = !request_.keepsIndices &&
                                std::ranges::any_of(request_.details, [](const FittedTree::Detail& detail) {
                                    return !detail.index.empty();
                                });
        if ((hasIndices ? request_.room.isAmpleFor(tight) : request_.room.holds(tight)) ||
            request_.lowest < Rung::abbreviated) {
            return rung_;
        }
        const Room& room = request_.room;
        const QSizeF bare = size(Rung::abbreviated, Chains::whole);
        isDense_ = bare.width() > room.width;
        const bool keepsChains = prefersHeight() && room.height > bare.height();
        for (const Chains chains : {Chains::whole, Chains::joined, Chains::top}) {
            if ((chains == Chains::whole || !keepsChains) && room.holds(size(Rung::abbreviated, chains))) {
                return rung_;
            }
        }
        if (request_.lowest == Rung::folded) {
            fold();
        }
        return rung_;
    }

    /// See TreeStyle.
    TreePicture draw(double height = 0, double spread = 1) const {
        Shaped shaped;
        for (std::vector<std::pair<std::uint32_t, std::uint32_t>> stack{{0, Tree::noParent}};
             !stack.empty();) {
            budget_.tick();
            const auto [top, parent] = takeLast(stack);
            const std::vector<std::uint32_t> chain = chainFrom(top);
            const Tree::Node& last = tree_.nodes[chain.back()];
            const std::uint32_t added = addChain(shaped, chain, parent);
            if (!isRoofed(chain.back())) {
                for (const auto child : last.children | std::views::reverse) {
                    stack.emplace_back(child, added);
                }
            } else {
                addRoof(shaped, chain.back(), added);
            }
        }
        shaped.style.wordsOnBaseline = hasBaseline_;
        shaped.style.height = height;
        shaped.style.spread = spread;
        shaped.style.isDense = isDense_ || request_.isDense;
        shaped.style.isTight = rung_ >= Rung::tight;
        Diagram diagram = layOutTree(shaped.tree, std::move(shaped.nodes), shaped.style);
        if (hasSeveralRoots()) {
            diagram = withoutRoot(std::move(diagram), shaped.style);
            shaped.sources.erase(shaped.sources.begin());
        }
        diagram.isFolded = shaped.isFolded;
        return {std::move(diagram), std::move(shaped.sources)};
    }

private:
    /// Up to so many words, all are shown.
    static constexpr std::size_t mostWords = 25;
    static constexpr double widestLabel = 230;
    static constexpr double narrowestRun = 110;
    static constexpr double narrowestRoof = 26;

    /// The words under a node are those from `first` on in the sentence, unless they have a gap.
    struct Yield {
        std::size_t first = SIZE_MAX;
        std::size_t last = 0;
        std::size_t count = 0;
        bool hasFocus = false;
        bool branches = false; ///< here or further down
        bool isUnbroken() const { return count > 0 && last - first + 1 == count; }
    };

    struct Shaped {
        Tree tree;
        std::vector<Node> nodes;
        std::vector<std::vector<std::uint32_t>> sources;
        TreeStyle style;
        bool isFolded = false;

        std::uint32_t add(std::uint32_t parent, Tree::Node place, Node node, double aside = 0) {
            node.name = "n" + std::to_string(nodes.size());
            nodes.push_back(std::move(node));
            sources.emplace_back();
            style.asides.push_back(aside);
            return tree.add(parent, std::move(place));
        }
    };

    const FittedTree::Detail& detailOf(std::uint32_t node) const {
        static const FittedTree::Detail plain;
        return request_.details.empty() ? plain : request_.details[node];
    }

    bool prefersHeight() const {
        return request_.prefersHeight || request_.room.height > request_.room.width;
    }
    bool hasSeveralRoots() const { return tree_.nodes[0].label.empty() && !tree_.nodes[0].children.empty(); }

    void findYields() {
        words_ = filtered(leavesOf(tree_), [&](std::uint32_t leaf) { return tree_.nodes[leaf].isWord; });
        std::ranges::stable_sort(words_, {}, [&](std::uint32_t leaf) { return tree_.nodes[leaf].position; });
        for (std::size_t i = 0; i < words_.size(); ++i) {
            yields_[words_[i]] = {i, i, 1};
        }
        for (auto node = static_cast<std::uint32_t>(yields_.size()); node-- > 0;) {
            Yield& yield = yields_[node];
            yield.hasFocus = detailOf(node).isFocus || isOpened(node);
            for (const auto child : tree_.nodes[node].children) {
                const Yield& part = yields_[child];
                yield = {std::min(yield.first, part.first), std::max(yield.last, part.last),
                         yield.count + part.count, yield.hasFocus || part.hasFocus,
                         part.branches || tree_.nodes[node].children.size() > 1};
            }
        }
    }

    std::string keyOf(std::uint32_t node) const {
        const ItemId item = tree_.nodes[node].item;
        return item == none<ItemId> ? "under-n" + std::to_string(node)
                                    : "under-i" + std::to_string(indexOf(item));
    }
    bool isOpened(std::uint32_t node) const {
        return !request_.opened.empty() && request_.opened.contains(keyOf(node));
    }
    /// A chain down to one leaf needs no triangle, and words with a gap cannot have one.
    bool canFold(std::uint32_t node) const {
        const Yield& yield = yields_[node];
        return yield.branches && (node > 0 || !hasSeveralRoots()) && (yield.isUnbroken() || yield.count == 0);
    }
    bool isRoofed(std::uint32_t node) const {
        return isFolded_[node] ||
               (detailOf(node).isCollapsed && !tree_.nodes[node].isWord && yields_[node].isUnbroken());
    }

    QSizeF size(Rung rung, Chains chains) {
        rung_ = rung;
        chains_ = chains;
        return draw().diagram.bounds.size();
    }

    /// Begins with one triangle, and unfolds what there is room for: first the way to the focus, and then
    /// the largest constituents.
    void fold() {
        rung_ = Rung::folded;
        std::set<std::tuple<bool, std::size_t, std::uint32_t>> waiting;
        for (std::uint32_t node = 0; node < isFolded_.size(); ++node) {
            isFolded_[node] = canFold(node) && !isOpened(node);
        }
        const auto offer = [&](std::uint32_t top) {
            for (std::vector<std::uint32_t> stack{top}; !stack.empty();) {
                const std::uint32_t node = takeLast(stack);
                if (isFolded_[node]) {
                    waiting.emplace(!yields_[node].hasFocus, words_.size() - yields_[node].count, node);
                } else if (!isRoofed(node)) {
                    std::ranges::copy(tree_.nodes[node].children, std::back_inserter(stack));
                }
            }
        };
        QSizeF reached = draw().diagram.bounds.size();
        for (offer(0); !waiting.empty();) {
            const std::uint32_t node = std::get<2>(waiting.extract(waiting.begin()).value());
            isFolded_[node] = false;
            const QSizeF size = draw().diagram.bounds.size();
            // Where even the triangles are too large, it is enough not to grow.
            if (size.width() <= std::max(request_.room.width, reached.width()) &&
                size.height() <= std::max(request_.room.height, reached.height())) {
                reached = size;
                offer(node);
            } else {
                isFolded_[node] = true;
            }
        }
    }

    std::vector<std::uint32_t> chainFrom(std::uint32_t top) const {
        std::vector<std::uint32_t> chain{top};
        while (chains_ != Chains::whole && (top > 0 || !hasSeveralRoots()) && !isRoofed(chain.back()) &&
               tree_.nodes[chain.back()].children.size() == 1) {
            const std::uint32_t child = tree_.nodes[chain.back()].children[0];
            if (tree_.nodes[child].children.empty() || detailOf(child).isFocus) {
                break;
            }
            chain.push_back(child);
        }
        return chain;
    }

    Node nodeWith(std::vector<Phrase> lines) const {
        const QSizeF size = type_.boxFor(lines) - (rung_ >= Rung::tight ? spacing::tightening : QSizeF(0, 0));
        return {.box = {QPointF(), size}, .lines = std::move(lines)};
    }

    std::uint32_t addChain(Shaped& shaped, const std::vector<std::uint32_t>& chain,
                           std::uint32_t parent) const {
        const Tree::Node& top = tree_.nodes[chain[0]];
        const auto labelOf = [&](std::uint32_t node) { return tree_.nodes[node].label; };
        Phrase label(top.label, top.isWord ? Face::word : Face::plain);
        if (chain.size() > 1) {
            label = chains_ == Chains::joined ? joined(chain, "+", labelOf) : top.label + "+";
        }
        const bool isCut = rung_ >= Rung::abbreviated && !top.isWord && type_.width(label) > widestLabel;
        if (isCut) {
            label = type_.elided(label, widestLabel);
        }
        if (rung_ < Rung::abbreviated || request_.keepsIndices) {
            label += detailOf(chain[0]).index;
        }
        Node node = nodeWith({label});
        node.item = top.item;
        node.isPinned = top.isWord;
        node.hint = chain.size() > 1 || isCut ? joined(chain, " → ", labelOf) : "";
        const std::uint32_t added = shaped.add(parent, {.isWord = top.isWord, .position = top.position},
                                               std::move(node), detailOf(chain[0]).aside);
        shaped.sources.back() = chain;
        shaped.isFolded = shaped.isFolded || (chain.size() > 1 && chains_ == Chains::top);
        return added;
    }

    /// The words take their share of the room's width: in several lines, or cut short in a long sentence.
    std::vector<Phrase> linesOf(const Yield& yield) const {
        const auto textOf = [&](std::size_t first, std::size_t count) {
            return joined(std::span(words_).subspan(first, count), " ",
                          [&](std::uint32_t word) { return tree_.nodes[word].label; });
        };
        const double share = static_cast<double>(yield.count) / static_cast<double>(words_.size());

        const double width =
            std::max(0.9 * share * request_.room.width, narrowestRun) * (prefersHeight() ? 0.55 : 1);
        const auto fits = [&](const std::string& text) { return type_.width({text, Face::word}) <= width; };
        std::vector<Phrase> lines;
        if (words_.size() > mostWords && rung_ == Rung::folded && yield.count > 2) {
            const auto ends = [&](std::size_t count) {
                return 2 * count >= yield.count
                           ? textOf(yield.first, yield.count)
                           : textOf(yield.first, count) + " … " + textOf(yield.last + 1 - count, count);
            };
            std::size_t count = 1;
            while (2 * count < std::min(yield.count, mostWords) && fits(ends(count + 1))) {
                ++count;
            }
            return {{ends(count), Face::word}};
        }
        for (std::size_t first = yield.first, count = 1; first <= yield.last;
             first += std::exchange(count, 1)) {
            while (first + count <= yield.last && (rung_ < Rung::folded || fits(textOf(first, count + 1)))) {
                ++count;
            }
            lines.emplace_back(textOf(first, count), Face::word);
        }
        return lines;
    }

    void addRoof(Shaped& shaped, std::uint32_t node, std::uint32_t parent) const {
        const Yield& yield = yields_[node];
        const std::string opens = isFolded_[node] ? keyOf(node) : "";
        Node words = nodeWith(yield.count == 0 ? std::vector<Phrase>{"…"} : linesOf(yield));
        words.box.setWidth(std::max(words.box.width(), narrowestRoof));
        words.opens = opens;
        words.isPinned = yield.count > 0;
        const std::uint32_t leaf = yield.count == 0 ? leavesOf(tree_, node)[0] : words_[yield.first];
        const std::uint32_t roof = shaped.add(parent, {}, {.shape = Shape::triangle, .opens = opens});
        shaped.add(roof, {.isWord = true, .position = tree_.nodes[leaf].position}, std::move(words));
        shaped.isFolded = shaped.isFolded || isFolded_[node];
    }

    Typesetter& type_;
    const Tree& tree_;
    const FittedTree::Request& request_;
    const Budget& budget_;
    std::vector<std::uint32_t> words_; ///< in the order of the sentence
    std::vector<Yield> yields_;
    std::vector<bool> isFolded_;
    bool hasBaseline_ = false;
    bool isDense_ = false;
    Rung rung_ = Rung::natural;
    Chains chains_ = Chains::whole;
};

} // namespace

FittedTree::FittedTree(Typesetter& type, const Tree& tree, const Request& request, const Budget& budget) {
    TreeFitter fitter(type, tree, request, budget);
    rung_ = fitter.fit();
    // A tight tree takes spare height or width, but not so much that its lettering would have to be much
    // smaller.
    const QSizeF size = fitter.draw().diagram.bounds.size();
    const Room& room = request.room;
    const double filled = std::max({size.width() / room.width, 1.1 * size.height() / room.height, 0.75});
    const double spread = rung_ == Rung::natural || request.isCompact
                              ? 1
                              : std::clamp(0.9 * std::min(filled, 1.0) * room.width / size.width(), 1.0, 1.4);
    const double height =
        request.isCompact ? std::min(1.15 * size.height(), room.height) : std::min(filled, 1.0) * room.height;
    TreePicture picture = fitter.draw(height, spread);
    diagram_ = std::move(picture.diagram);
    sources_ = std::move(picture.sources);
}

Diagram FittedTree::dressed(const std::function<void(Node&, Sources)>& dress) const {
    Diagram result(diagram_.structure);
    result.reserve(diagram_.bounds);
    result.isFolded = diagram_.isFolded;
    for (Node node : diagram_.nodes) {
        dress(node, sources_[result.nodes.size()]);
        result.add(std::move(node));
    }
    for (Link link : diagram_.links) {
        link.look = lookOfBranch(result.nodes[link.from], result.nodes[link.to]);
        result.add(std::move(link));
    }
    return result;
}

} // namespace chartwright
