#include "widgets/figures/step/step_frame.h"

#include "widgets/figures/paging.h"
#include "widgets/figures/view.h"

#include <algorithm>
#include <cmath>

namespace chartwright {
namespace {

constexpr double gapUnderWords = 6;

Spans spansAtWork(const Run& run, const Snapshot& snapshot) {
    if (snapshot.isKnown(snapshot.selected())) {
        return run.spansOf(snapshot.selected());
    }
    Spans spans;
    for (const auto* terms : {&snapshot.narration().conclusions, &snapshot.narration().premises}) {
        for (const Narration::Term& term : *terms | std::views::take(spans.empty() ? 2 : 0)) {
            if (term.item != none<ItemId> && snapshot.isUnderWay()) {
                std::ranges::copy(run.spansOf(term.item), std::back_inserter(spans));
            }
        }
    }
    return spans;
}

class FramedFigure final : public Figure {
public:
    FramedFigure(Subject subject, const std::function<std::unique_ptr<Figure>(Subject)>& make)
        : Figure(subject) {
        subject.room = frame_.room();
        inner_ = make(std::move(subject));
        setRung(inner_->rung());
    }

    Diagram draw(const ViewState& viewState) override {
        return frame_.withWords(inner_->draw(viewState), Snapshot(*this, viewState));
    }

private:
    StepFrame frame_{*this};
    std::unique_ptr<Figure> inner_;
};

} // namespace

std::unique_ptr<Figure> underWords(Subject subject,
                                   const std::function<std::unique_ptr<Figure>(Subject)>& make) {
    return std::isinf(subject.room.height) ? make(std::move(subject))
                                           : std::make_unique<FramedFigure>(std::move(subject), make);
}

StepFrame::StepFrame(const Figure& figure)
    : StepFrame(figure, std::isfinite(figure.room().height) ? figure.room().width : 0) {}

StepFrame::StepFrame(const Figure& figure, double width) : figure_(&figure), width_(width) {
    const Lattice& lattice = figure.run().lattice();
    if (width > 0 && lattice.isSentence() && !lattice.arcs().empty()) {
        height_ = wordsRound(0).rbegin()->second.box.bottom() + gapUnderWords;
    }
}

std::map<Vertex, Node> StepFrame::wordsRound(Vertex at) const {
    constexpr double usualWord = 80;
    const auto count = static_cast<Vertex>(figure_->run().lattice().arcs().size());

    const bool isLong = count > mostUnfoldedWords;
    const auto size = static_cast<Vertex>(isLong ? std::clamp(width_ / usualWord, 4.0, 20.0) : count);
    const Vertex first = pageStart(at, count, size);
    const Vertex end = std::min(first + size + (isLong ? 1 : 0), count);
    std::map<Vertex, Node> words;
    QPointF corner;
    for (Vertex position = first - std::min<Vertex>(first, 1); position < end; ++position) {
        const bool isRest = position < first || (position == first + size && end < count);
        const double widest = (isLong ? width_ / (size + 2) : width_) - spacing::padding.width();
        Node word =
            labelled(figure_->type(), "word" + std::to_string(position),
                     isRest ? Phrase(briefSurplus(position < first ? first : count - position), Face::note)
                            : figure_->type().elided(figure_->wordAt(position), widest));
        word.box.setSize(word.box.size() - spacing::tightening);
        if (!isLong && corner.x() > 0 && corner.x() + word.box.width() > width_) {
            corner = {0, corner.y() + word.box.height() + 3};
        }
        word.box.moveTopLeft(corner);
        word.isPinned = true;
        corner = word.box.topRight();
        words.emplace(position, std::move(word));
    }
    return words;
}

Diagram StepFrame::withWords(Diagram picture, const Snapshot& snapshot) const {
    if (height_ == 0) {
        return picture;
    }
    // The words are no part of a tree or a table.
    picture.structure = picture.structure == Structure::graph ? Structure::graph : Structure::drawing;
    const Spans spans = spansAtWork(figure_->run(), snapshot);
    const QPointF offset = picture.bounds.topLeft() - QPointF(0, height_);
    const auto count = static_cast<Vertex>(figure_->run().lattice().arcs().size());
    for (auto& [position, word] : wordsRound(spans.empty() ? 0 : std::min(spans.back().end, count - 1))) {
        word.box.translate(offset);
        const QRectF box = word.box;
        for (const Span span : spans) {
            const Look look{.accent = Accent::current};
            if (span.start <= position && position < span.end) {
                picture.add(Link{straight(box.bottomLeft(), box.bottomRight()), look});
            } else if (span.start == span.end && position == std::min(span.start, count - 1)) {
                const double x = span.start == count ? box.right() - 1 : box.left() + 1;
                picture.add(Link{straight({x, box.center().y()}, {x, box.bottom()}), look});
            }
        }
        picture.add(std::move(word));
    }
    return picture;
}

Diagram StepFrame::chart(const ViewState& viewState, const std::string& advice) {
    if (!chart_) {
        const View& view = viewNamed("chart");
        Subject subject = figure_->subject();
        subject.options = subject.asked.restrictedTo(view.options);
        chart_ = view.figureOf(std::move(subject));
    }
    Diagram diagram = chart_->draw(viewState);
    diagram.notice = advice + (diagram.notice.empty() ? "" : " " + diagram.notice);
    return diagram;
}

} // namespace chartwright
