// The pipeline of Chomsky-Schützenberger parsing: automaton, bracket word, component-wise derivation, result.
#include "widgets/diagram/layout/page.h"
#include "widgets/figures/mcfg/bracket_automaton.h"
#include "widgets/figures/mcfg/candidate_picture.h"
#include "widgets/figures/paging.h"
#include "widgets/figures/step/step_frame.h"
#include "widgets/figures/view.h"

#include <algorithm>
#include <array>

namespace chartwright {
namespace {

enum class PipelinePart { step, all, automaton, word, cow, result };
const ChoiceOption<PipelinePart> pipelinePartOption{
    "part",
    "Part",
    "What this step works on, the whole pipeline, or one stage of it",
    {{"step", PipelinePart::step},
     {"all", PipelinePart::all},
     {"automaton", PipelinePart::automaton},
     {"word", PipelinePart::word},
     {"cow", PipelinePart::cow},
     {"result", PipelinePart::result}}};
const WholeOption candidateOption{"candidate", "Candidate",
                                  "Show this one, whatever the step; 1 is the best"};

class BracketsFigure final : public Figure {
public:
    explicit BracketsFigure(Subject subject) : Figure(std::move(subject)), cs_(runAs<CsRun>()) {
        if (options()[candidateOption] > cs_.candidates().size()) {
            throw Error("there is no candidate " + options().text(candidateOption) + ", only " +
                        counted(cs_.candidates().size(), "candidate"));
        }
    }

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        const StepNo step = snapshot.step();
        const CsRun::Candidate* const candidate = candidateAt(step);
        Diagram diagram = drawPipeline(candidate, snapshot);
        const bool isListed = candidate != nullptr && step > cs_.candidates().back().step + 1;
        const bool followsRun = part_ == PipelinePart::step && !options().has(candidateOption);
        if (followsRun && (isListed || step == recording().end())) {
            // Past the last candidate, one is worth showing only if it is the answer, or tells why there is
            // none.
            const bool isIrrelevant = candidate != nullptr && candidate->clash &&
                                      !recording().forest().empty() && cs_.fallbackStep() == never;
            if (isIrrelevant || diagram.isFolded) {
                return frame_.chart(viewState, "No more candidates are listed, so this is the chart.");
            }
        }
        return diagram;
    }

private:
    static constexpr double textWidth = 520;
    static constexpr double narrowestText = 250;
    static constexpr double automatonGap = 30;
    static constexpr double sectionGap = 14;
    static constexpr double titleGap = 6;

    /// How much of a candidate is shown, from the top of the ladder down.
    struct Extent {
        CandidatePicture::Style style;
        /// Of the component-wise derivation and the derivation.
        std::size_t trees;
    };
    static constexpr std::array<Extent, 9> extents{{{{24, false}, 2},
                                                    {{24, true}, 2},
                                                    {{24, true}, 1},
                                                    {{10, true}, 1},
                                                    {{6, true}, 1},
                                                    {{4, true}, 1},
                                                    {{3, true}, 1},
                                                    {{2, true}, 1},
                                                    {{2, true}, 0}}};
    enum class Setting { stacked, wordOnTop, wideWordOnTop, sideBySide };
    static constexpr std::size_t settings = 4;

    bool showsSeveralParts() const { return part_ == PipelinePart::step || part_ == PipelinePart::all; }
    bool wants(PipelinePart part) const { return part_ == part || showsSeveralParts(); }

    /// While candidates are listed, the present one. Afterwards the first parse, or else the first of all.
    const CsRun::Candidate* candidateAt(StepNo step) const {
        const auto all = cs_.candidates();
        if (const std::size_t number = options()[candidateOption]; number > 0) {
            return &all[number - 1];
        }
        const auto later = std::ranges::upper_bound(all, step, {}, &CsRun::Candidate::step);
        if (later == all.begin()) {
            return nullptr;
        }
        if (step <= later[-1].step + 1) {
            return &later[-1];
        }
        const auto consistent =
            std::ranges::find_if(all, [](const CsRun::Candidate& each) { return !each.clash; });
        return consistent == all.end() ? all.data() : &*consistent;
    }

    Diagram drawPipeline(const CsRun::Candidate* candidate, const Snapshot& snapshot) {
        const StepNo step = snapshot.step();
        Diagram diagram;
        if (part_ == PipelinePart::automaton || part_ == PipelinePart::all ||
            (part_ == PipelinePart::step && candidate == nullptr)) {
            diagram = drawAutomaton(candidate, step);
        }
        if (part_ == PipelinePart::automaton) {
            return diagram;
        }
        if (part_ == PipelinePart::step && candidate == nullptr) {
            diagram.reserve(
                {0, 0, std::min(textWidth, room().width), std::min(narrowestText, frame_.room().height)});
            // A folded automaton shows other states at each step.
            if (const Room rest = frame_.room();
                diagram.isFolded && std::isfinite(rest.height) && rest.holds(diagram.bounds.size())) {
                diagram.bounds = {0, 0, std::isfinite(rest.width) ? rest.width - 1 : diagram.bounds.width(),
                                  rest.height};
            }
            return frame_.withWords(std::move(diagram), snapshot);
        }
        QPointF corner(diagram.nodes.empty() ? 0 : diagram.bounds.right() + automatonGap, 0);
        if (corner.x() > 0 && corner.x() + narrowestText > room().width) {
            corner = {0, diagram.bounds.bottom() + sectionGap};
        }
        const Diagram rest =
            candidate == nullptr
                ? noteOf(recording().end() == step ? "There is no candidate." : "There is no candidate yet.",
                         narrowestText)
                : drawCandidate(*candidate, snapshot, onPage(room()).less(corner.x(), corner.y()));
        diagram.include(rest, corner, "r");
        diagram.notice = rest.notice;
        return diagram;
    }

    /// What a candidate shows at one step.
    struct Stage {
        const CsRun::Candidate* candidate;
        bool isChecked;
        bool isFallback;
        ItemId selected;
    };

    /// What the candidates share, so that the picture holds still.
    struct SharedPlan {
        /// See drawFrom.
        std::size_t plan = 0;
        double wordHeight = 0;
        double treesWidth = 0;
        QRectF bounds;
        bool operator==(const SharedPlan&) const = default;
    };

    /// The first plan by which the room holds each of a sample of the candidates. A larger one goes further
    /// down.
    SharedPlan planOfRun(const Room& room) const {
        constexpr std::size_t mostSampled = 12;
        const auto all = cs_.candidates();
        std::vector<Stage> sample{{candidateAt(never), true, false, none<ItemId>}};
        for (std::size_t index = 0; index < all.size(); index += 1 + all.size() / mostSampled) {
            sample.push_back({&all[index], true, false, none<ItemId>});
        }
        SharedPlan shared;
        // It is settled once a pass over the sample changes nothing.
        for (SharedPlan before{SIZE_MAX}; shared != before;) {
            before = shared;
            for (const Stage& stage : sample) {
                const QRectF bounds = drawFrom(shared, stage, room).bounds;
                shared.bounds |= bounds;
            }
        }
        if (all.size() >= mostSampled && std::isfinite(room.width + room.height)) {
            shared.bounds |= QRectF(0, 0, room.width - 1, room.height - 1);
        }
        return shared;
    }

    /// It is laid out as it will be once it is checked, so that the check moves nothing.
    Diagram drawCandidate(const CsRun::Candidate& candidate, const Snapshot& snapshot, const Room& room) {
        const bool isFallback =
            snapshot.step() >= cs_.fallbackStep() && &candidate == cs_.candidates().data();
        Stage stage{&candidate, true, isFallback, snapshot.selected()};
        if (!shared_) {
            // A file of one step is laid out for that step alone.
            const bool isAlone =
                options().has(candidateOption) || (isPrinted() && std::isinf(this->room().height));
            shared_ = isAlone ? SharedPlan() : planOfRun(room);
        }
        const auto [known, isNew] = plans_.try_emplace({&candidate, isFallback}, *shared_);
        if (isNew) {
            drawFrom(known->second, stage, room);
        }
        stage.isChecked = candidate.step < snapshot.step() || options().has(candidateOption);
        SharedPlan shared = known->second;
        Diagram diagram = drawFrom(shared, stage, room);
        diagram.bounds |= shared.bounds | shared_->bounds;
        return diagram;
    }

    /// Counts the plan up through each setting of each extent, until the picture fits.
    Diagram drawFrom(SharedPlan& shared, const Stage& stage, const Room& room) const {
        const std::size_t& plan = shared.plan;
        const CsRun::Candidate& candidate = *stage.candidate;
        for (;;) {
            budget().check();
            const Extent& extent = extents.at(plan / settings);
            const CandidatePicture picture(*this, cs_, candidate.cow,
                                           stage.isChecked ? candidate.clash : std::nullopt, stage.selected,
                                           extent.style);
            const std::size_t most = showsSeveralParts() ? extent.trees : 1;
            std::vector<Diagram> trees = treesOf(picture, stage);
            const bool isFolded = picture.isFolded() || trees.size() > most;
            if (trees.size() > most && stage.isFallback) {
                std::ranges::reverse(trees);
            }
            trees.resize(std::min(trees.size(), most));
            do {
                Diagram diagram = arranged(picture, stage, trees, shared, room.width);
                if (room.holds(diagram.bounds.size()) || plan + 1 == settings * extents.size()) {
                    diagram.isFolded = isFolded;
                    if (isFolded) {
                        diagram.notice = picture.isFolded()
                                             ? "Only some clusters are shown, with their brackets."
                                             : "The room does not hold both derivations.";
                    }
                    return diagram;
                }
                shared = {plan + 1};
            } while (plan % settings != 0);
        }
    }

    std::vector<Diagram> treesOf(const CandidatePicture& picture, const Stage& stage) const {
        std::vector<Diagram> trees;
        if (wants(PipelinePart::cow)) {
            trees.push_back(sectionOf("Component-wise derivation", picture.cow(), "c"));
        }
        const bool isRejected = stage.candidate->clash.has_value();
        if (stage.isChecked && wants(PipelinePart::result) &&
            (!isRejected || stage.isFallback || part_ == PipelinePart::result)) {
            trees.push_back(
                sectionOf(isRejected ? "Fallback (approximate): the boxed rules are new" : "Derivation",
                          picture.derivation(), "d"));
        }
        return trees;
    }

    Diagram arranged(const CandidatePicture& picture, const Stage& stage, const std::vector<Diagram>& trees,
                     SharedPlan& shared, double width) const {
        const auto setting = static_cast<Setting>(shared.plan % settings);
        double treesWidth = 0;
        for (const Diagram& tree : trees) {
            treesWidth += tree.bounds.width() + spacing::columnGap;
        }
        treesWidth = shared.treesWidth = std::max(shared.treesWidth, treesWidth);
        const std::array<double, settings> wordWidths{
            textWidth, std::max(textWidth, treesWidth), 2 * textWidth,
            std::clamp(width - treesWidth, narrowestText, 2 * textWidth)};
        const double wordWidth = std::min(width, wordWidths.at(static_cast<std::size_t>(setting)));
        Diagram diagram;
        const auto under = [&] {
            return QPointF(0, diagram.nodes.empty() ? 0 : diagram.bounds.bottom() + sectionGap);
        };
        if (wants(PipelinePart::word)) {
            diagram = sectionOf(titleOf(*stage.candidate), picture.word(wordWidth), "w");
            shared.wordHeight = std::max(shared.wordHeight, diagram.bounds.height());
            diagram.bounds.setHeight(shared.wordHeight);
        }
        const auto addVerdict = [&] {
            if (stage.isChecked && showsSeveralParts() && (stage.candidate->clash || trees.size() < 2)) {
                const Phrase verdict = stage.candidate->clash
                                           ? "Rejected: " + shortened(cs_.describeClash(*stage.candidate))
                                           : "It is consistent, and so a parse.";
                diagram.include(noteOf(verdict, wordWidth), {0, diagram.bounds.bottom() + Page::lineGap},
                                "n");
            }
        };
        QPointF corner = under();
        if (setting == Setting::sideBySide) {
            corner = {diagram.nodes.empty() ? 0 : diagram.bounds.right() + spacing::columnGap, 0};
            addVerdict();
        }
        for (const Diagram& tree : trees) {
            diagram.include(tree, setting == Setting::stacked ? under() : corner);
            corner.rx() += tree.bounds.width() + spacing::columnGap;
            if (setting == Setting::stacked && &tree == trees.data()) {
                addVerdict();
            }
        }
        if (setting == Setting::stacked ? trees.empty() : setting != Setting::sideBySide) {
            addVerdict();
        }
        return diagram;
    }

    Phrase titleOf(const CsRun::Candidate& candidate) const {
        return "Candidate " + groupDigits(&candidate - cs_.candidates().data() + 1) +
               scoreNote(candidate.cow.logScore);
    }

    /// At the origin. A part that is exported alone has its caption in the paper.
    Diagram sectionOf(const Phrase& title, const Diagram& content, const std::string& prefix) const {
        Diagram diagram;
        if (showsSeveralParts()) {
            diagram.add(labelled(type(), prefix + "-title", title, {Tone::heading}));
        }
        const QPointF corner(0, diagram.nodes.empty() ? 0 : diagram.bounds.bottom() + titleGap);
        diagram.include(content, corner - content.bounds.topLeft(), prefix);
        return diagram;
    }

    Diagram noteOf(const Phrase& text, double width) const {
        Page page(type(), width);
        page.paragraph(text);
        return std::move(page).finish();
    }

    Diagram drawAutomaton(const CsRun::Candidate* candidate, StepNo step) {
        std::map<BracketAutomatonPicture::Part, Accent> accents;
        if (candidate != nullptr) {
            for (const Cow::Node& node : candidate->cow.nodes) {
                if (node.rule != none<RuleId>) {
                    accents[{node.rule, node.component}] = Accent::premise;
                }
            }
            const Clash lit = candidate->clash.value_or(Clash{0, 0});
            for (const std::uint32_t index : {lit.first, lit.second}) {
                accents[{candidate->cow.nodes[index].rule, candidate->cow.nodes[index].component}] =
                    Accent::current;
            }
        } else if (const auto part = step > 0 && step < recording().end()
                                         ? cs_.partOf(trace().step(step).item)
                                         : std::nullopt) {
            accents[{part->whole, part->component}] = Accent::current;
        }
        if (!automaton_) {
            // Whoever asks for the automaton gets all of it.
            automaton_.emplace(
                *this, cs_,
                part_ == PipelinePart::step ? frame_.room().less(0, spacing::boxHeight + titleGap) : Room());
        }
        return sectionOf("Bracket automaton", automaton_->draw(accents), "a");
    }

    const CsRun& cs_;
    PipelinePart part_ = options()[pipelinePartOption];
    StepFrame frame_{*this};
    std::optional<BracketAutomatonPicture> automaton_;
    /// By candidate, and whether it is shown as the fallback.
    std::map<std::pair<const CsRun::Candidate*, bool>, SharedPlan> plans_;
    std::optional<SharedPlan> shared_;
};

} // namespace

View bracketsView() {
    return {"Brackets",
            "From the bracket automaton to a candidate, its clusters, and the derivation or the clash",
            Place::work,
            {pipelinePartOption, candidateOption, weightsOption, marksOption},
            makeFigure<BracketsFigure>};
}

} // namespace chartwright
