// The style `choices` in print: one tree with a tag at each ambiguous node, and under it each rival as a
// small tree. A node that is drawn elsewhere is a triangle over its words, so nothing is drawn twice.
#include "widgets/diagram/layout/crossing_layout.h"
#include "widgets/figures/forest/choices.h"
#include "widgets/figures/forest/parse_picture.h"
#include "widgets/figures/paging.h"

#include <algorithm>

namespace chartwright {
namespace {

/// The tree, or one of the small ones.
struct ForestPiece {
    Tree tree;
    /// For each node. Items that differ only in what their labels hide have the same key.
    std::vector<std::string> keys;
    /// The nodes that are drawn elsewhere. Their children are runs of words.
    std::set<std::uint32_t> references;
    StepNo foundAt = 0;
    /// The numbers of the best parses that take it.
    std::vector<std::size_t> parses;
    /// Follows those in its caption.
    Phrase weight;
    /// How many rivals are missing if only the pieces before it are shown.
    double missing = 0;
};

/// Cuts the forest into the tree and its rivals, the weightiest first; or so the parses of the option `best`.
class RivalList {
public:
    RivalList(const Figure& figure, const ForestSelection& selection, Choices& choices, const Turns& turns)
        : figure_(figure) {
        const ChosenTree chosen = choices.choose(turns);
        pieces_.push_back({chosen.tree, keysOf(chosen.tree)});
        for (std::uint32_t node = 0; node < chosen.tree.nodes.size(); ++node) {
            drawn_.insert(pieces_[0].keys[node]);
            pieceOf_.emplace(branchingOf(chosen.tree, pieces_[0].keys, node), 0);
        }
        if (selection.parses().size() > 1 && chosen.tree.nodes[0].item != none<ItemId>) {
            addParses(selection.parses(), choices);
        } else {
            addWeightiest(chosen, choices, turns);
        }
    }

    std::span<const ForestPiece> pieces() const { return pieces_; }
    double missingAfter(std::size_t count) const {
        return count < pieces_.size() ? pieces_[count].missing : missing_;
    }

    static constexpr std::size_t mostPieces = 32;

private:
    static constexpr std::size_t noPiece = SIZE_MAX;

    std::vector<std::string> keysOf(const Tree& tree) {
        return vectorOf(tree.nodes, [&](const Tree::Node& node) {
            if (node.isWord || node.item == none<ItemId>) {
                return node.label;
            }
            const auto [entry, isNew] = keys_.try_emplace(node.item);
            if (isNew) {
                const Spans spans = figure_.run().spansOf(node.item);
                entry->second =
                    node.label + '\n' +
                    (spans.empty() ? nodeName(node.item) : nameOfSpans(figure_.run().lattice(), spans));
                // In a unary chain, two items may look alike.
                for (const Tree::Node* below = &node; below->children.size() == 1;) {
                    below = &tree.nodes[below->children[0]];
                    entry->second +=
                        !below->isWord && below->label == node.label && below->item != node.item ? "'" : "";
                }
            }
            return entry->second;
        });
    }

    static std::vector<std::string> branchingOf(const Tree& tree, const std::vector<std::string>& keys,
                                                std::uint32_t node) {
        auto branching =
            vectorOf(tree.nodes[node].children, [&](std::uint32_t child) { return keys[child]; });
        branching.insert(branching.end(), {keys[node], tree.nodes[node].label});
        return branching;
    }

    /// With a word for each run of its words; of a long run, the middle is left out.
    void addReference(const Tree& tree, std::uint32_t node, ForestPiece& piece, std::uint32_t added) const {
        constexpr double widestRun = 115;
        auto words =
            filtered(leavesOf(tree, node), [&](std::uint32_t leaf) { return tree.nodes[leaf].isWord; });
        const auto positionOf = [&](std::uint32_t word) { return tree.nodes[word].position; };
        const auto labelOf = [&](std::uint32_t word) { return tree.nodes[word].label; };
        std::ranges::stable_sort(words, {}, positionOf);
        for (auto first = words.begin(); first != words.end();) {
            auto last = std::ranges::adjacent_find(
                first, words.end(), [](auto a, auto b) { return a && b > *a + 1; }, positionOf);
            const std::span run(first, last == words.end() ? last : last + 1);
            std::string text = joined(run, " ", labelOf);
            for (const std::size_t kept : {2, 1}) {
                if (run.size() > kept + 1 && figure_.type().width({text, Face::word}) > widestRun) {
                    text = joined(run.first(kept), " ", labelOf) + " … " + labelOf(run.back());
                }
            }
            piece.tree.add(added, {.label = text, .isWord = true, .position = positionOf(*first)});
            piece.keys.emplace_back();
            first += std::ssize(run);
        }
        if (words.size() > 1 || tree.nodes[node].children != words) {
            piece.references.insert(added);
        }
    }

    /// Makes a piece of each node that is drawn, but not yet in this way. Returns the pieces that the tree
    /// takes.
    std::set<std::size_t> add(const ChosenTree& chosen, const std::vector<std::string>& keys) {
        const Tree& tree = chosen.tree;
        std::set<std::size_t> taken;
        for (std::vector<std::tuple<std::uint32_t, std::size_t, std::uint32_t>> stack{{0, noPiece, 0}};
             !stack.empty();) {
            figure_.budget().tick();
            auto [node, piece, added] = takeLast(stack);
            const Tree::Node& own = tree.nodes[node];
            const auto copyTo = [&](ForestPiece& to, std::uint32_t parent) {
                to.keys.push_back(keys[node]);
                return to.tree.add(parent, {own.label, own.isWord, own.item, {}, own.position});
            };
            added = piece == noPiece ? 0 : copyTo(pieces_[piece], added);
            if (own.isWord) {
                continue;
            }
            if (piece != noPiece && drawn_.insert(keys[node]).second) {
                pieceOf_.emplace(branchingOf(tree, keys, node), piece);
            } else {
                if (piece != noPiece) {
                    addReference(tree, node, pieces_[piece], added);
                }
                const auto [entry, isNew] = pieceOf_.emplace(branchingOf(tree, keys, node), pieces_.size());
                piece = isNew ? entry->second : noPiece;
                if (isNew) {
                    added = copyTo(pieces_.emplace_back(
                                       ForestPiece{.foundAt = chosen.foundAt[node], .missing = missing_}),
                                   Tree::noParent);
                }
                if (pieces_[entry->second].keys[0] == keys[node]) {
                    taken.insert(entry->second);
                }
            }
            for (const auto child : own.children | std::views::reverse) {
                stack.emplace_back(child, piece, added);
            }
        }
        return taken;
    }

    void addParses(std::span<const ParseWays> parses, const Choices& choices) {
        for (std::size_t rank = 0; rank < parses.size(); ++rank) {
            const ChosenTree chosen = choices.spellOut(parses[rank]);
            auto keys = keysOf(chosen.tree);
            keys[0] = pieces_[0].keys[0];
            std::set<std::size_t> taken = add(chosen, keys);
            taken.erase(0);
            for (const std::size_t piece : taken.empty() ? std::set<std::size_t>{0} : taken) {
                pieces_[piece].parses.push_back(rank + 1);
                pieces_[piece].weight =
                    pieces_[piece].parses.size() == 1 ? figure_.scoreNote(parses[rank].logScore) : Phrase();
            }
        }
        for (std::size_t piece = 0; piece < pieces_.size(); ++piece) {
            pieces_[piece].missing = static_cast<double>(pieces_.size() - piece);
        }
    }

    /// A rival weighs its share, times the weight of the rival that brought its node in.
    void addWeightiest(const ChosenTree& first, Choices& choices, const Turns& turns) {
        constexpr double negligible = 0.02;
        std::multimap<double, std::pair<std::string, const RivalWay*>, std::greater<>> waiting;
        std::set<ItemId> seen;
        const auto offer = [&](const ChosenTree& chosen, const std::vector<std::string>& keys,
                               double weight) {
            for (const Fork& fork : chosen.choices) {
                if (!seen.insert(fork.item).second) {
                    continue;
                }
                missing_ += choices.countOf(fork) - 1;
                for (const RivalWay& rival : fork.rivals) {
                    if (&rival != &fork.rivals[fork.taken]) {
                        waiting.emplace(weight * (std::isnan(rival.share) ? 0.5 : rival.share),
                                        std::pair(keys[fork.node], &rival));
                    }
                }
            }
        };
        offer(first, pieces_[0].keys, 1);
        for (std::size_t tries = 0; !waiting.empty() && pieces_.size() < mostPieces && tries < 3 * mostPieces;
             ++tries) {
            const auto next = waiting.extract(waiting.begin());
            if (figure_.run().isWeighted() && next.key() < negligible && missing_ > mostPieces &&
                pieces_.size() > 1) {
                break;
            }
            const RivalWay& rival = *next.mapped().second;
            const ChosenTree chosen = choices.choose(turns, rival);
            auto keys = keysOf(chosen.tree);
            keys[0] = next.mapped().first;
            const std::size_t piece = pieces_.size();
            add(chosen, keys);
            if (piece < pieces_.size() && pieces_[piece].keys[0] == keys[0] && figure_.shows(weightsOption)) {
                pieces_[piece].weight = {percentOf(rival.share), Face::note};
            }
            --missing_;
            offer(chosen, keys, next.key());
        }
    }

    const Figure& figure_;
    std::vector<ForestPiece> pieces_;
    double missing_ = 0;
    std::map<ItemId, std::string> keys_;
    std::set<std::string> drawn_;
    std::map<std::vector<std::string>, std::size_t> pieceOf_;
};

/// The first so many pieces, laid out.
class RivalPlate {
public:
    RivalPlate(const Figure& figure, const RivalList& list, std::size_t count, const Turns& opened)
        : figure_(&figure), room_(onPage(figure.room())) {
        const auto pieces = list.pieces().first(count);
        auto rivals = vectorOf(pieces.subspan(1), [](const ForestPiece& piece) { return &piece; });
        std::erase_if(rivals, [&](const ForestPiece* rival) { return !fitsWidth(*rival); });
        // The tags are numbered as they are read, and the rivals follow their tags.
        std::vector shown{pieces.data()};
        for (std::size_t next = 0; next < shown.size(); ++next) {
            const ForestPiece& piece = *shown[next];
            for (std::vector<std::uint32_t> stack{0}; !stack.empty();) {
                const std::uint32_t node = takeLast(stack);
                std::ranges::reverse_copy(piece.tree.nodes[node].children, std::back_inserter(stack));
                const auto own = filtered(
                    rivals, [&](const ForestPiece* rival) { return rival->keys[0] == piece.keys[node]; });
                if (!own.empty() && tags_.emplace(piece.keys[node], tags_.size() + 1).second) {
                    shown.insert(shown.end(), own.begin(), own.end());
                }
            }
        }
        noteMissing(list.missingAfter(count) + static_cast<double>(count - shown.size()), shown.size() > 1);
        for (const ForestPiece* rival : shown | std::views::drop(1)) {
            parts_.push_back(partOf(*rival, {.room = {room_.width}, .isDense = true}));
        }
        const double below = flow() + (note_ ? note_->box.height() + spacing::boxGap : 0);
        const Part free = partOf(pieces[0], {.room = {room_.width}, .opened = opened});
        // It may fill the page to show all, but not for a mere selection.
        const double half =
            largestOf(parts_, free.bounds.width() / 2, [](const Part& part) { return -part.corner.x(); });
        Room rest = onPage(figure.room(), note_ ? 0 : 2 * half);
        rest.height *= note_ && rest != figure.room() ? 0.9 : 1;
        rest.height -= below + free.bounds.height() - free.picture.size().height();
        Part tree = partOf(pieces[0], {.room = rest, .opened = opened});
        const auto sizeOf = [](const Part& part) { return part.picture.fitted().diagram().nodes.size(); };
        fits_ = tree.picture.size().height() <= rest.height && sizeOf(tree) >= sizeOf(free);
        tree.corner = {-tree.bounds.width() / 2, -tree.bounds.height()};
        parts_.insert(parts_.begin(), std::move(tree));
    }

    /// False if the tree has had to give way to the rivals.
    bool fits() const { return fits_; }

    Diagram draw(const Snapshot& snapshot) const {
        if (parts_.size() == 1 && !note_ && parts_[0].extras.empty()) {
            return parts_[0].picture.draw(snapshot);
        }
        Diagram diagram(Structure::graph);
        for (const Part& part : parts_) {
            diagram.reserve({part.corner, part.bounds.size()});
            if (part.foundAt <= snapshot.step()) {
                Diagram own = part.picture.draw(snapshot);
                for (const auto& [extra, owner] : part.extras) {
                    const std::size_t added = own.add(extra);
                    if (owner != noNode) {
                        own.add(Link{.curve = straight(rightOf(own.nodes[owner].box), leftOf(extra.box)),
                                     .from = owner,
                                     .to = added,
                                     .hidden = true});
                    }
                }
                diagram.include(own, part.corner - part.bounds.topLeft(),
                                &part == parts_.data() ? ""
                                                       : "r" + std::to_string(&part - parts_.data()) + "-");
            }
        }
        if (parts_.size() > 1) {
            diagram.add(
                Link{straight({diagram.bounds.left(), gap.height()}, {diagram.bounds.right(), gap.height()}),
                     {Tone::quiet}});
        }
        if (note_) {
            Node note = *note_;
            note.box.moveTo(-note.box.width() / 2, diagram.bounds.bottom() + spacing::boxGap);
            diagram.add(std::move(note));
            diagram.isFolded = true;
        }
        return diagram;
    }

private:
    static constexpr QSizeF gap{20, 10};
    static constexpr double tagHeight = 15;
    static constexpr double usualWidth = 760;

    struct Part {
        ParsePicture picture;
        StepNo foundAt;
        QRectF bounds;
        /// Its tags, each with its node, and its caption.
        std::vector<std::pair<Node, std::size_t>> extras;
        QPointF corner;
    };

    Node tagOf(std::size_t number) const {
        const Phrase text(std::to_string(number), Face::note);
        const double width = std::max(tagHeight, figure_->type().width(text) + 7);
        return {.box = {0, 0, width, tagHeight}, .shape = Shape::circle, .lines = {text}};
    }

    /// The words tell the nodes apart, so spans are there only if they are asked for.
    ParsePicture pictureOf(const ForestPiece& piece, FittedTree::Request request) const {
        request.highest = Rung::abbreviated;
        request.isCompact = true;
        request.keepsIndices = figure_->shows(weightsOption);
        for (std::uint32_t node = 0; node < piece.tree.nodes.size(); ++node) {
            const Tree::Node& own = piece.tree.nodes[node];
            const std::size_t tag = own.isWord ? 0 : valueOr(tags_, piece.keys[node], 0);
            request.details.push_back(
                {own.isWord || own.item == none<ItemId> ? Phrase() : figure_->scoreNote(own.item, never),
                 tag > 0 ? tagOf(tag).box.width() : 0, tag > 0, piece.references.contains(node)});
        }
        return {*figure_, piece.tree, std::move(request)};
    }

    /// With its children, and with some room for tags.
    bool fitsWidth(const ForestPiece& rival) const {
        const Room room{room_.width - 2 * tagHeight};
        const ParsePicture picture = pictureOf(rival, {.room = room, .isDense = true});
        return room.holds(picture.size()) &&
               std::ranges::all_of(rival.tree.nodes[0].children,
                                   [&](std::uint32_t child) { return picture.nodeOf(child) != noNode; });
    }

    Part partOf(const ForestPiece& piece, FittedTree::Request request) const {
        Part part{pictureOf(piece, std::move(request)), piece.foundAt};
        const Diagram& diagram = part.picture.fitted().diagram();
        part.bounds = diagram.bounds;
        for (std::uint32_t source = 0; source < piece.keys.size(); ++source) {
            const std::size_t node = part.picture.nodeOf(source);
            if (const auto tag = tags_.find(piece.keys[source]); tag != tags_.end() && node != noNode) {
                Node& added = part.extras.emplace_back(tagOf(tag->second), node).first;
                added.name = diagram.nodes[node].name + "-tag";
                added.box.moveCenter(rightOf(diagram.nodes[node].box) + QPointF(added.box.width() / 2, 0));
            }
        }
        const auto numbers =
            vectorOf(piece.parses, [](std::size_t number) { return Phrase(groupDigits(number)); });
        const Phrase text = (numbers.empty() ? ""
                                             : (numbers.size() == 1 ? "parse " : "parses ") +
                                                   listOf(numbers, RivalList::mostPieces)) +
                            piece.weight;
        if (!text.empty()) {
            Node caption =
                labelled(figure_->type(), "caption", text, {numbers.empty() ? Tone::plain : Tone::heading});
            caption = wrapped(figure_->type(), std::move(caption),
                              std::max(part.bounds.width(), 8 * tagHeight) - spacing::padding.width());
            const double left = diagram.nodes[0].box.center().x() - caption.box.width() / 2;
            caption.box.moveBottomLeft(
                {std::max(part.bounds.left(), std::min(left, part.bounds.right() - caption.box.width())),
                 part.bounds.top()});
            part.bounds |= part.extras.emplace_back(std::move(caption), noNode).first.box;
        }
        return part;
    }

    void noteMissing(double count, bool showsSome) {
        if (count > 0) {
            const std::string finite =
                count < 1e9 ? groupDigits(static_cast<std::size_t>(count)) : formatNumber(count, 2);
            const std::string number = std::isinf(count) ? "Infinitely many" : finite;
            const Phrase text(number + (showsSome ? " more" : "") +
                                  (count == 1 ? " rival is" : " rivals are") + " not shown.",
                              Face::note);
            note_ = wrapped(figure_->type(), labelled(figure_->type(), "missing", text),
                            room_.width - spacing::padding.width());
        }
    }

    /// In centred rows under the origin, as narrow as they can be without a further row. Returns their
    /// height.
    double flow() {
        const auto flowIn = [&](double width) {
            std::size_t rows = 0;
            double bottom = parts_.empty() ? 0 : gap.height();
            for (auto first = parts_.begin(); first != parts_.end(); ++rows) {
                auto last = first;
                double used = -gap.width();
                for (; last != parts_.end() &&
                       (last == first || used + gap.width() + last->bounds.width() <= width);
                     ++last) {
                    last->corner = {used + gap.width(), bottom + gap.height()};
                    used = last->corner.x() + last->bounds.width();
                }
                for (; first != last; ++first) {
                    first->corner.rx() -= used / 2;
                    bottom = std::max(bottom, first->corner.y() + first->bounds.height());
                }
            }
            return std::pair(rows, bottom);
        };
        double width = std::isinf(room_.width) ? usualWidth : room_.width;
        const auto [rows, height] = flowIn(width);
        while (rows > 1 && rows < parts_.size() && flowIn(0.97 * width).first == rows &&
               flowIn(0.97 * width).second <= height) {
            width *= 0.97;
        }
        return flowIn(width).second;
    }

    const Figure* figure_;
    Room room_;
    std::map<std::string, std::size_t> tags_;
    /// The tree, and then the rivals.
    std::vector<Part> parts_;
    std::optional<Node> note_;
    bool fits_ = true;
};

class RivalsFigure final : public Figure {
public:
    explicit RivalsFigure(Subject subject)
        : Figure(std::move(subject)), selection_(*this, none<ItemId>), choices_(*this, selection_) {
        setMarksBest(false);
    }

    Diagram draw(const ViewState& viewState) override {
        if (!selection_.roots().empty() && (!plate_ || opened_ != viewState.opened)) {
            opened_ = viewState.opened;
            const RivalList list(*this, selection_, choices_, opened_);
            std::size_t count = std::min(list.pieces().size(), RivalList::mostPieces);
            if (!plate_.emplace(*this, list, count, opened_).fits() && count > 1) {
                const auto counts = std::views::iota(std::size_t{2}, count);
                count =
                    1 + static_cast<std::size_t>(std::ranges::partition_point(
                                                     counts,
                                                     [&](std::size_t each) {
                                                         return RivalPlate(*this, list, each, opened_).fits();
                                                     }) -
                                                 counts.begin());
                plate_.emplace(*this, list, count, opened_);
            }
        }
        Diagram diagram = plate_ ? plate_->draw(Snapshot(*this, viewState)) : Diagram(Structure::graph);
        diagram.notice = selection_.notice();
        return diagram;
    }

private:
    ForestSelection selection_;
    Choices choices_;
    Turns opened_;
    std::optional<RivalPlate> plate_;
};

} // namespace

std::unique_ptr<Figure> makeRivalsFigure(Subject subject) {
    return std::make_unique<RivalsFigure>(std::move(subject));
}

} // namespace chartwright
