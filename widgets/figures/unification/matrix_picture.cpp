#include "widgets/figures/unification/matrix_picture.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace chartwright::unification {
namespace {

class MatrixDrawer {
public:
    MatrixDrawer(Typesetter& type, Writer& writer, const MatrixStyle& style, const ViewState& viewState)
        : type_(type), writer_(writer), cells_(writer.cells()), style_(style), viewState_(viewState) {}

    /// Where in the whole a value stands.
    struct Seat {
        std::string key;
        std::size_t depth = 0;
        /// True if the marked path leads through it.
        bool isOnPath = false;
    };

    Diagram draw(Address at, const Seat& seat) {
        at = cells_.resolve(at);
        const Kind kind = cells_.kindAt(at);
        const bool endsPath = seat.isOnPath && seat.depth == style_.path->size();
        Diagram picture;
        if (seat.depth > deepest) {
            picture = text("…");
        } else if (kind == Kind::matrix || kind == Kind::bag) {
            picture = tagged(at, seat);
        } else if (kind == Kind::term && seat.isOnPath && !endsPath &&
                   cells_.entryCount(at) <= mostArguments) {
            picture = openTerm(at, seat);
        } else {
            picture = leaf(at, seat);
        }
        if (endsPath && picture.nodes.size() == 1) {
            picture.nodes[0].shape = Shape::box;
            picture.nodes[0].look = markedPathLook;
            picture.bounds.adjust(0, 0, tightMargin, 0);
        } else if (endsPath) {
            for (Link& bracket : picture.links | std::views::reverse | std::views::take(2)) {
                bracket.look = markedPathLook;
            }
        }
        return picture;
    }

private:
    static constexpr double rowHeight = 20;
    static constexpr double serif = 4;
    static constexpr double bracketMargin = 2;
    static constexpr double narrowestMatrix = 8;
    static constexpr double tightMargin = 3; ///< around punctuation, and after a marked value
    static constexpr double tagMargin = 9;
    static constexpr double tagHeight = 16;

    static constexpr double widestFeature = 200;
    static constexpr std::size_t deepest = 60;
    static constexpr std::size_t mostArguments = 12;

    /// Side by side, centred on one line.
    static Diagram inRow(const std::vector<Diagram>& parts) {
        const double height = largestOf(parts, 0, [&](const Diagram& part) { return part.bounds.height(); });
        Diagram row;
        double left = 0;
        for (const Diagram& part : parts) {
            row.include(part, {left, (height - part.bounds.height()) / 2});
            left += part.bounds.width();
        }
        return row;
    }

    static Diagram alone(Node node, double margin = 0) {
        Diagram picture;
        node.box.moveTo(margin, 0);
        picture.reserve({0, 0, node.box.width() + 2 * margin, node.box.height()});
        picture.add(std::move(node));
        return picture;
    }

    Diagram text(const Phrase& phrase, std::optional<Tone> tone = {}) const {
        return alone({.box = {0, 0, type_.width(phrase) + spacing::padding.width(), rowHeight},
                      .look = {tone.value_or(style_.tone)},
                      .lines = {phrase}});
    }

    Diagram opener(const std::string& key, const std::string& label) const {
        Node node = stub(type_, key, label);
        node.name.clear();
        Diagram picture = alone(std::move(node), bracketMargin);
        picture.isFolded = true;
        return picture;
    }

    Diagram leaf(Address at, const Seat& seat) {
        if (cells_.isBoolean(at)) {
            return text(writer_.textOf(at) == "True" ? "+" : "−");
        }
        const std::size_t room = style_.size.valueLines + 12 * viewState_.timesOpened(seat.key + "-text");
        std::vector<Phrase> lines = type_.wrapped(writer_.textOf(at, 50 * room + 50), style_.size.valueRoom);
        const bool isCut = lines.size() > room;
        lines.resize(std::min(lines.size(), room));
        if (lines.size() == 1) {
            return text(lines[0]);
        }
        Diagram whole = alone(
            {.box = {{}, type_.boxFor(lines)}, .look = {style_.tone}, .lines = lines, .align = Align::left});
        return isCut ? inRow({whole, opener(seat.key + "-text", "…")}) : whole;
    }

    Seat seatOf(const Seat& above, Feature feature, bool isMember = false) const {
        const auto& path = style_.path;
        return {above.key + "-" + std::to_string(feature), above.depth + 1,
                !isMember && above.isOnPath && above.depth < path->size() &&
                    (*path)[above.depth].feature == feature};
    }

    /// A term, with its arguments apart, so that one of them can be marked.
    Diagram openTerm(Address at, const Seat& seat) {
        const bool isList = SymbolId{cells_.labelOf(at)} == Signature::listFunctor;
        const bool isPair = isList && writer_.signature().notation() == Notation::prolog;
        std::vector<Diagram> parts{text(isList ? "[" : writer_.headOf(at) + "(")};
        for (std::uint32_t entry = 0; entry < cells_.entryCount(at); ++entry) {
            parts.push_back(draw(cells_.valueOf(at, entry), seatOf(seat, entry)));
            parts.push_back(text(isPair ? "|" : ","));
        }
        parts.back() = text(isList ? "]" : ")");
        // Punctuation stands close.
        for (Diagram& part : parts) {
            if (auto& nodes = part.nodes; nodes.size() == 1 && nodes[0].shape == Shape::text) {
                nodes[0].box.adjust(0, 0, tightMargin - spacing::padding.width(), 0);
                part.bounds = nodes[0].box;
            }
        }
        return inRow(parts);
    }

    /// A shared structure is spelled out once, and also where the marked path needs it.
    Diagram tagged(Address at, const Seat& seat) {
        std::vector<Diagram> parts;
        const std::uint32_t tag = writer_.tagOf(at);
        if (tag != 0) {
            const Phrase number(std::to_string(tag), Face::note);
            parts.push_back(alone({.box = {0, 0, type_.width(number) + tagMargin, tagHeight},
                                   .shape = Shape::cell,
                                   .look = {style_.tone},
                                   .lines = {number}},
                                  spacing::boxGap));
            if (!writer_.spellOut(at) && !seat.isOnPath) {
                return inRow({parts[0], spacer()});
            }
        }
        if (const auto label = style_.labels.find(at); label != style_.labels.end()) {
            parts.push_back(alone(label->second));
        }
        const bool isBag = cells_.kindAt(at) == Kind::bag;
        const bool hasEntries = isBag || !writer_.entriesOf(at).empty();
        const std::string name = writer_.headOf(at);
        std::optional<Diagram> head = name.empty() ? std::nullopt : std::optional(text(name));
        head = seat.depth == 0 && style_.head ? alone(*style_.head) : head;
        // A type stands inside its brackets, and a category before them.
        const bool isHeadInside = hasEntries && writer_.signature().types && (seat.depth > 0 || !style_.head);
        const bool isHeadAbove = head && seat.depth == 0 && style_.isHeadAbove && hasEntries && !isHeadInside;
        if (head && !isHeadInside && !isHeadAbove) {
            parts.push_back(*head);
        }
        if (hasEntries || !head) {
            parts.push_back(bracketed(at, seat, isHeadInside ? name : ""));
        }
        if (const Address gap = cells_.find(at, slashFeature); gap != nowhere) {
            parts.push_back(text("/"));
            parts.push_back(draw(gap, seatOf(seat, slashFeature)));
        }
        if (!isHeadAbove) {
            return inRow(parts);
        }
        const Diagram row = inRow(parts);
        head->include(row, {(head->bounds.width() - row.bounds.width()) / 2, head->bounds.height()});
        return atOrigin(*head);
    }

    static Diagram spacer() {
        Diagram picture;
        picture.reserve({0, 0, spacing::hairline, rowHeight});
        return picture;
    }

    /// Those of a long matrix that are on the path or preferred, and then the first ones.
    std::vector<std::uint32_t> shownOf(Address at, const Seat& seat,
                                       std::vector<std::uint32_t> entries) const {
        const std::size_t room = style_.size.rows + 30 * viewState_.timesOpened(seat.key + "-rows");
        if (entries.size() <= room) {
            return entries;
        }
        std::vector<std::uint32_t> ranked = entries;
        std::ranges::stable_sort(ranked, {}, [&](std::uint32_t entry) {
            const Feature feature = cells_.featureOf(at, entry);
            return std::pair(!seatOf(seat, feature).isOnPath, !style_.preferred.contains(feature));
        });
        ranked.resize(std::max<std::size_t>(1, room * 3 / 4));
        const std::set kept(ranked.begin(), ranked.end());
        std::erase_if(entries, [&](std::uint32_t entry) { return !kept.contains(entry); });
        return entries;
    }

    Diagram bracketed(Address at, const Seat& seat, const std::string& type) {
        const bool isBag = cells_.kindAt(at) == Kind::bag;
        const auto members = std::views::iota(0U, cells_.entryCount(at));
        const auto all = isBag ? std::vector(members.begin(), members.end()) : writer_.entriesOf(at);
        const bool startsFolded =
            seat.depth == 0 ? style_.isFolded : rows_ > style_.size.allRows || all.size() > style_.size.rows;
        if (!seat.isOnPath && !all.empty() && startsFolded == (viewState_.timesOpened(seat.key) % 2 == 0)) {
            const Diagram folded = opener(seat.key, isBag ? "{…}" : "[…]");
            return type.empty() ? folded : inRow({text(type), folded});
        }
        const std::vector<std::uint32_t> entries = shownOf(at, seat, all);
        rows_ += entries.size();
        const auto nameOf = [&](std::uint32_t entry) {
            return type_.elided({writer_.signature().featureName(cells_.featureOf(at, entry))},
                                widestFeature);
        };
        const double nameWidth =
            largestOf(isBag ? std::vector<std::uint32_t>() : entries, 0,
                      [&](std::uint32_t entry) { return text(nameOf(entry)).bounds.width(); });
        Diagram picture;
        const double left = isBag ? 3 * serif : serif;
        double y = 1;
        if (!type.empty()) {
            picture.include(text({type, Face::word}), {left, y});
            y += rowHeight;
        }
        for (const std::uint32_t entry : entries) {
            const Seat own = seatOf(seat, cells_.featureOf(at, entry), isBag);
            const Diagram value = draw(cells_.valueOf(at, entry), own);
            const double height = std::max(value.bounds.height(), rowHeight);
            if (!isBag) {
                picture.include(text(nameOf(entry), own.isOnPath ? markedPathLook.tone : style_.tone),
                                {left, y + (height - rowHeight) / 2});
            }
            picture.include(value, {left + nameWidth, y + (height - value.bounds.height()) / 2});
            y += height;
        }
        if (entries.size() < all.size()) {
            picture.include(
                opener(seat.key + "-rows", "+" + std::to_string(all.size() - entries.size()) + " more"),
                {left + bracketMargin, y + 1});
            y += rowHeight;
        }
        const QRectF frame(bracketMargin, bracketMargin,
                           std::max(picture.bounds.right(), narrowestMatrix) + left - bracketMargin,
                           std::max(y, rowHeight - bracketMargin) - bracketMargin);
        drawBrackets(frame, isBag, all.empty() ? "" : seat.key, picture);
        return picture;
    }

    void drawBrackets(const QRectF& frame, bool areBraces, const std::string& key, Diagram& diagram) const {
        for (const double inwards : {serif, -serif}) {
            const double x = inwards > 0 ? frame.left() : frame.right();
            const double middle = frame.center().y();
            const Curve curve = areBraces ? rounded({{x + 2 * inwards, frame.top()},
                                                     {x + inwards, frame.top()},
                                                     {x + inwards, middle},
                                                     {x, middle},
                                                     {x + inwards, middle},
                                                     {x + inwards, frame.bottom()},
                                                     {x + 2 * inwards, frame.bottom()}},
                                                    {0, serif, serif, 0, serif, serif, 0})
                                          : polyline({{x + inwards, frame.top()},
                                                      {x, frame.top()},
                                                      {x, frame.bottom()},
                                                      {x + inwards, frame.bottom()}});
            diagram.add(Link{curve, {style_.tone}});
            if (!key.empty()) {
                diagram.add(Node{.box = {x - bracketMargin, frame.top(), 2 * bracketMargin, frame.height()},
                                 .opens = key});
            }
        }
        diagram.reserve(grown(frame, bracketMargin));
    }

    static Curve polyline(const std::vector<QPointF>& points) {
        Curve curve{points.front()};
        for (const QPointF point : points | std::views::drop(1)) {
            const Curve line = straight(curve.back(), point);
            curve.insert(curve.end(), line.begin() + 1, line.end());
        }
        return curve;
    }

    Typesetter& type_;
    Writer& writer_;
    const Cells& cells_;
    const MatrixStyle& style_;
    const ViewState& viewState_;
    std::size_t rows_ = 0;
};

} // namespace

bool isBare(const Cells& cells, Address root) {
    const std::uint32_t count = cells.entryCount(root);
    return count == 0 || (count == 1 && cells.find(root, nameFeature) != nowhere);
}

std::span<const MatrixSize> matrixSizesFor(const Room& room) {
    static constexpr std::array<MatrixSize, 9> sizes{{{60, 200},
                                                      {24, 40},
                                                      {},
                                                      {16, 12},
                                                      {12, 8, 220},
                                                      {9, 4, 180, 3},
                                                      {6, 3, 150, 2},
                                                      {3, 1, 120, 2},
                                                      {1, 0, 90, 1}}};
    return std::span(sizes).subspan(std::isfinite(room.height) ? 0 : 2);
}

Diagram drawnToFit(const Room& room, const ViewState& viewState,
                   const std::function<Diagram(const MatrixSize&, const ViewState&)>& draw,
                   std::size_t skipped) {
    ViewState unopened = viewState;
    unopened.opened.clear();
    const auto sizes = matrixSizesFor(room).subspan(skipped);
    auto size = sizes.begin();
    for (; size + 1 != sizes.end(); ++size) {
        if (Diagram diagram = draw(*size, unopened); room.holds(diagram.bounds.size())) {
            return viewState.opened.empty() ? diagram : draw(*size, viewState);
        }
    }
    return draw(*size, viewState);
}

Diagram drawMatrix(Typesetter& type, Writer& writer, Address root, const MatrixStyle& style,
                   const ViewState& viewState) {
    return MatrixDrawer(type, writer, style, viewState).draw(root, {style.key, 0, style.path.has_value()});
}

} // namespace chartwright::unification
