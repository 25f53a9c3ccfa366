// The unification of this step: both structures, the result and the bindings, or the clash. Otherwise the
// structures of the selected item and, at the end, the answers, or why there are none.
#include "engine/parsers/unification/explanation/encounter.h"
#include "engine/parsers/unification/explanation/failure.h"
#include "widgets/figures/paging.h"
#include "widgets/figures/step/step_frame.h"
#include "widgets/figures/unification/board.h"
#include "widgets/figures/unification/matrix_picture.h"
#include "widgets/figures/view.h"

#include <algorithm>
#include <array>

namespace chartwright {
namespace unification {
namespace {

enum class DrawAs { matrix, graph };
const ChoiceOption<DrawAs> drawAsOption{"draw-as",
                                        "Draw as",
                                        "Attribute-value matrices, or the same as graphs",
                                        {{"matrix", DrawAs::matrix}, {"graph", DrawAs::graph}}};

class FeaturesFigure final : public Figure {
public:
    explicit FeaturesFigure(Subject subject) : Figure(std::move(subject)), run_(runAs<UnificationRun>()) {}

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        const bool showsItem =
            snapshot.isKnown(viewState.selected) && run_.item(viewState.selected).role != Role::word;
        if (!showsItem && snapshot.step() == recording().end() && hasOnlyBareAnswers()) {
            return frame_.chart(viewState, "The chart at the end. Click an item to see its features.");
        }
        // A file of one step is laid out for that step alone.
        const bool isShared =
            !showsItem && snapshot.isUnderWay() && !(isPrinted() && std::isinf(room().height));
        if (isShared && !plan_) {
            plan_ = planOfRun();
        }
        const StepPlan plan = isShared ? *plan_ : StepPlan();
        attend(snapshot, showsItem);
        const Room room = onPage(frame_.room());
        Diagram diagram = drawnToFit(
            frame_.room(), viewState,
            [&](const MatrixSize& size, const ViewState& state) {
                size_ = size;
                viewState_ = &state;
                tracks_ = plan.tracks;
                Diagram board = drawBoard(showsItem);
                if (!plan.tracks.widths.empty() && !room.holds(board.bounds.size())) {
                    tracks_ = {};
                    board = drawBoard(showsItem);
                }
                return board;
            },
            plan.size);
        diagram.bounds |= plan.bounds;
        diagram.structure = options()[drawAsOption] == DrawAs::graph ? Structure::graph : Structure::drawing;
        return frame_.withWords(std::move(diagram), snapshot);
    }

private:
    /// What the steps share, so that the picture holds still.
    struct StepPlan {
        /// An index of matrixSizesFor.
        std::size_t size = 0;
        Board::Tracks tracks;
        QRectF bounds;
    };

    void attend(const Snapshot& snapshot, bool showsItem) {
        snapshot_ = &snapshot;
        conflict_.reset();
        if (!showsItem && snapshot.isUnderWay() && run_.eventAt(snapshot.step()).fate == Event::Fate::clash) {
            conflict_ = Replay::conflictOf(run_, run_.eventAt(snapshot.step()).attempt);
        }
    }

    /// The largest size at which the room holds each step, or in a long run each of a sample. A step that is
    /// larger than all of those gets a layout of its own.
    StepPlan planOfRun() {
        // Measuring is slow, and for graphs very slow.
        const StepNo ofMatrices = trace().length() < 300 ? 300 : 48;
        const StepNo most = options()[drawAsOption] == DrawAs::graph ? 4 : ofMatrices;
        const StepNo stride = 1 + trace().length() / most;
        const auto sizes = matrixSizesFor(frame_.room());
        StepPlan plan;
        const auto holdsSample = [&] {
            plan.bounds = {};
            for (StepNo step = 1; step <= trace().length(); step += stride) {
                budget().check();
                const ViewState state{step};
                const Snapshot snapshot(*this, state);
                attend(snapshot, false);
                viewState_ = &state;
                plan.bounds |= drawBoard(false).bounds;
                if (!frame_.room().holds(plan.bounds.size())) {
                    return false;
                }
            }
            return true;
        };
        for (; plan.size < sizes.size(); ++plan.size) {
            size_ = sizes[plan.size];
            tracks_ = {};
            // The first pass finds the tracks, and the second what the steps need with them.
            if (std::ranges::all_of(std::array{1, 2}, [&](int) { return holdsSample(); })) {
                plan.tracks = tracks_;
                if (const Room room = frame_.room(); stride > 1 && std::isfinite(room.width + room.height)) {
                    plan.bounds = {0, 0, room.width - 1, room.height};
                }
                return plan;
            }
        }
        return {sizes.size() - 1};
    }

    /// True if there are parses, but their roots have nothing to show besides a name.
    bool hasOnlyBareAnswers() const {
        const auto goals = recording().forest().goals();
        return run_.spiral().empty() && !goals.empty() && std::ranges::all_of(goals, [&](const Goal& goal) {
                   const Operand mother = *run_.motherOf(goal.item);
                   return isBare(*mother.dag, mother.dag->root(mother.root));
               });
    }

    Diagram drawBoard(bool showsItem) {
        Board board(type(), frame_.room(), std::max<std::size_t>(2, size_.rows / 3));
        const StepNo step = snapshot_->step();
        if (showsItem) {
            drawItem(snapshot_->selected(), board);
        } else if (step == recording().end()) {
            drawEnding(board);
        } else if (step <= 1) {
            board.paragraph("A parse must unify with the start category", Tone::heading);
            board.line({operand(run_, {&run_.task().start.pattern.dag, 0, run_.task().start.symbol})});
        } else {
            drawStep(run_.eventAt(step), board);
        }
        return std::move(board).finish();
    }

    Diagram structure(Writer& writer, Address root, SymbolId category, MatrixStyle style = {}) const {
        style.size = size_;
        if (options()[drawAsOption] == DrawAs::graph) {
            return drawFeatureGraph(*this, writer, root, style);
        }
        style.key = "fold";
        if (run_.signature().notation() == Notation::lfg && category != none<SymbolId>) {
            style.head = captionAt(type(), {}, run_.task().backbone.describe(category));
        }
        return drawMatrix(type(), writer, root, style, *viewState_);
    }

    Diagram operand(const UnificationRun& run, const Operand& operand, const MatrixStyle& style = {}) const {
        Writer writer = writerOf(run, operand);
        return structure(writer, operand.dag->root(operand.root), operand.category, style);
    }

    Diagram itemLabel(ItemId item, const Board& board) const {
        return board.alone(snapshot_->node(item, nameWithSpans(item)));
    }

    void drawItem(ItemId id, Board& board) const {
        const Item& item = run_.item(id);
        const auto mother = run_.motherOf(id);
        board.line({itemLabel(id, board)});
        if (!mother || item.role == Role::word) {
            return;
        }
        if (item.role != Role::active) {
            board.line({operand(run_, *mother)});
            return;
        }
        const UnificationGrammar& grammar = *run_.task().patterns;
        Writer writer(*mother->dag, run_.signature());
        const std::vector<Address> roots = grammar.prepare(writer, item.rule(), item.dot, *mother->dag);
        const std::span rhs = grammar.backbone().rule(item.rule()).rhs;
        const Phrase found =
            item.dot == 0 ? Phrase() : " " + grammar.backbone().describe(rhs.first(item.dot));
        std::vector<Diagram> cells{structure(writer, roots[0], mother->category),
                                   board.text("→" + found + " •")};
        auto root = roots.begin();
        for (const SymbolId symbol : rhs.subspan(item.dot) | std::views::take(12)) {
            cells.push_back(grammar.hasStructure(symbol) ? structure(writer, *++root, symbol)
                                                         : board.text(grammar.backbone().describe(symbol)));
        }
        cells.push_back(rhs.size() > item.dot + 12 ? board.text("…") : Diagram());
        board.line(std::move(cells));
    }

    void drawStep(const Event& event, Board& board) {
        const Attempt& attempt = event.attempt;
        if (event.fate == Event::Fate::defective) {
            drawRejection(run_.rejections()[event.detail], board);
        } else if (event.fate != Event::Fate::none && run_.operandsOf(attempt)) {
            board.paragraph(nameOf(attempt.action), Tone::heading);
            drawUnification(run_, attempt, conflict_, board);
            drawFate(event, board);
        } else {
            board.paragraph(nameOf(attempt.action), Tone::heading);
            const auto& conclusions = snapshot_->narration().conclusions;
            const ItemId shown = conclusions.empty() || conclusions[0].item == none<ItemId>
                                     ? attempt.right
                                     : conclusions[0].item;
            if (event.fate == Event::Fate::subsumed) {
                drawFate(event, board);
            } else if (shown != none<ItemId>) {
                drawItem(shown, board);
            }
        }
    }

    void drawFate(const Event& event, Board& board) const {
        if (event.result == none<ItemId>) {
            return;
        }
        if (event.fate == Event::Fate::subsumed) {
            board.line({board.text({"gives", Face::note}),
                        board.text(shortened(run_.describe(run_.subsumedIn(event))), Tone::quiet)});
        }
        const char* const ofOld = event.fate == Event::Fate::subsumed ? "subsumed by" : "gives a variant of";
        board.line({board.text({event.fate == Event::Fate::fresh ? "gives" : ofOld, Face::note}),
                    itemLabel(event.result, board)});
    }

    static Phrase captionOf(const UnificationRun& run, const Attempt& attempt, const Operand& operand,
                            bool isWanted) {
        const std::string line =
            operand.rule == none<RuleId>
                ? ""
                : "line " + std::to_string(run.grammar().sourceOf(operand.rule).begin.line);
        if (isWanted && attempt.action == Action::pred && run.isRestricted(attempt.left)) {
            return {"wanted, restricted", Face::note};
        }
        if (isWanted) {
            return {line.empty() ? "the start" : "wanted by " + line, Face::note};
        }
        if (operand.item == none<ItemId>) {
            return {"offered by " + line, Face::note};
        }
        const Item& found = run.item(operand.item);
        return {"found from " + run.lattice().nameOf(found.start) + " to " + run.lattice().nameOf(found.end),
                Face::note};
    }

    /// The features in which one side tells the other something.
    static std::set<Feature> telling(const Cells& cells, Address a, Address b) {
        std::set<Feature> features;
        for (std::uint32_t entry = 0; cells.kindAt(a) == Kind::matrix && entry < cells.entryCount(a);
             ++entry) {
            const Address other = cells.find(b, cells.featureOf(a, entry));
            if (other != nowhere && (cells.kindAt(other) == Kind::variable) !=
                                        (cells.kindAt(cells.valueOf(a, entry)) == Kind::variable)) {
                features.insert(cells.featureOf(a, entry));
            }
        }
        return features;
    }

    void drawUnification(const UnificationRun& run, const Attempt& attempt,
                         const std::optional<Conflict>& conflict, Board& board) {
        const auto [wanted, offered] = *run.operandsOf(attempt);
        const Encounter encounter(run, attempt, wanted, offered);
        Writer before = encounter.before();
        Writer after = encounter.after();
        const Cells& cells = before.cells();
        MatrixStyle style{.preferred = telling(cells, cells.resolve(encounter.wanted()),
                                               cells.resolve(encounter.offered()))};
        if (conflict) {
            style.path = conflict->path;
            style.path->insert(style.path->end(), conflict->cause == Clash::Cause::gap ? 1 : 0,
                               {slashFeature});
        }
        const std::vector<Diagram> captions{board.text(captionOf(run, attempt, wanted, true)),
                                            {},
                                            board.text(captionOf(run, attempt, offered, false)),
                                            {},
                                            conflict ? Diagram() : board.text({"result", Face::note})};
        const std::vector<Diagram> terms{
            structure(before, encounter.wanted(), wanted.category, style), board.text("⊔"),
            structure(before, encounter.offered(), offered.category, style),
            conflict ? Diagram() : board.text("="),
            conflict ? board.text("fails", Tone::warning)
                     : structure(after, encounter.wanted(), wanted.category, style)};
        double width = 0;
        for (std::size_t column = 0; column < terms.size(); ++column) {
            width +=
                std::max(captions[column].bounds.width(), terms[column].bounds.width()) + spacing::boxGap;
        }
        // Where the height is free, the three stand one under another before any is folded.
        if (std::isinf(room().height) && width > room().width) {
            board.grid({{{}, captions[0]},
                        {{}, terms[0]},
                        {{}, captions[2]},
                        {terms[1], terms[2]},
                        {{}, captions[4]},
                        {terms[3], terms[4]}});
        } else {
            board.grid({captions, terms}, tracks_);
        }
        if (conflict) {
            board.paragraph(shortened(conflict->text()) + ".", Tone::warning);
            return;
        }
        const auto told = [this](const auto& binding) {
            return (Phrase(binding.variable) + " ↦ " + shortened(binding.value)).text();
        };
        board.paragraph("σ = {" + joined(encounter.bindings(60), ", ", told) + "}");
    }

    void drawRejection(const Rejection& rejection, Board& board) const {
        const Solutions& solutions = rejection.solutions;
        board.paragraph("The f-structure is not well-formed", Tone::heading);
        board.line({operand(run_, {&solutions.closest}, {.path = solutions.defects.front().path})});
        for (const Defect& defect : solutions.defects | std::views::take(size_.valueLines)) {
            board.paragraph("✗ " + defect.told(run_.signature()), Tone::warning);
        }
    }

    void drawEnding(Board& board) {
        if (!run_.spiral().empty()) {
            drawSpiral(board);
        } else if (!recording().forest().empty()) {
            drawAnswers(board);
        } else if (!run_.rejections().empty()) {
            drawRejection(*std::ranges::min_element(
                              run_.rejections(), {},
                              [](const Rejection& each) { return each.solutions.defects.size(); }),
                          board);
        } else if (recording().ending() != Recording::Ending::complete || !run_.unknownWords().empty()) {
            board.paragraph("There is " + recording().verdict() + ".");
        } else {
            if (!failures_) {
                failures_ = findFailures({std::shared_ptr<void>(), &run_}, recording().input(), budget());
            }
            if (failures_->empty() || failures_->front().clashes == 0) {
                board.paragraph("There is no parse, and forgiving a few clashes would not give one.");
            } else {
                board.paragraph("The clash that prevents a parse", Tone::heading);
                const Failure& first = failures_->front();
                drawUnification(*first.run, first.conflict.attempt, first.conflict, board);
            }
        }
    }

    void drawAnswers(Board& board) const {
        const auto goals = recording().forest().goals();
        const std::size_t shown = std::min(goals.size(), std::clamp<std::size_t>(size_.rows / 4, 1, 3) +
                                                             6 * viewState_->timesOpened("answers"));
        board.paragraph(goals.size() == 1 ? "The answer" : counted(goals.size(), "answer"), Tone::heading);
        for (const Goal& goal : goals.first(shown)) {
            board.line({operand(run_, *run_.motherOf(goal.item))});
        }
        if (shown < goals.size()) {
            board.line(
                {board.alone(stub(type(), "answers", "+" + counted(goals.size() - shown, "more answer")))});
        }
    }

    void drawSpiral(Board& board) const {
        const std::span family = run_.spiral();
        const std::size_t shown = std::min(family.size(), std::clamp<std::size_t>(size_.rows, 2, 8) +
                                                              12 * viewState_->timesOpened("spiral"));
        board.paragraph("A spiral: each item gives rise to a larger one", Tone::heading);
        for (const ItemId item : family.first(shown)) {
            board.line({itemLabel(item, board)});
        }
        if (shown < family.size()) {
            board.line(
                {board.alone(stub(type(), "spiral", "+" + counted(family.size() - shown, "more item")))});
        }
        board.paragraph(
            run_.item(family.front()).role == Role::constituent
                ? "These are answers, and there is no end to them. The rules that build them must change."
                : "These are predictions. A subsumption test ends them if each is an instance of the first, "
                  "and a restriction always does.");
    }

    const UnificationRun& run_;
    StepFrame frame_{*this};
    std::optional<std::vector<Failure>> failures_;
    std::optional<StepPlan> plan_;
    // While it draws.
    Board::Tracks tracks_;
    const Snapshot* snapshot_ = nullptr;
    const ViewState* viewState_ = nullptr;
    MatrixSize size_;
    std::optional<Conflict> conflict_;
};

} // namespace
} // namespace unification

View featuresView() {
    return {"Features",
            "The structures that this step unifies, or those of the selected item",
            Place::work,
            {unification::drawAsOption, marksOption},
            makeFigure<unification::FeaturesFigure>};
}

} // namespace chartwright
