// The pipeline of Chomsky-Schützenberger parsing: automaton, bracket word, component-wise derivation, result.
#include "widgets/diagram/layout/page.h"
#include "widgets/figures/mcfg/bracket_automaton.h"
#include "widgets/figures/mcfg/candidate_picture.h"
#include "widgets/figures/view.h"

#include <algorithm>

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
        const StepNo step = std::min(viewState.step, recording().end());
        const CsRun::Candidate* const candidate = candidateAt(step);
        const bool isChecked =
            candidate != nullptr && (candidate->step < step || options().has(candidateOption));

        const auto wants = [&](PipelinePart part) { return part_ == part || showsSeveralParts(); };
        Diagram diagram;
        if (part_ == PipelinePart::automaton || part_ == PipelinePart::all ||
            (part_ == PipelinePart::step && candidate == nullptr)) {
            addAutomaton(candidate, step, diagram);
        }
        const double left = diagram.nodes.empty() ? 0 : diagram.bounds.right() + automatonGap;
        Diagram rest;
        if (candidate == nullptr) {
            if (part_ != PipelinePart::automaton && part_ != PipelinePart::step) {
                addNote(recording().end() == step ? "There is no candidate." : "There is no candidate yet.",
                        rest);
            }
        } else {
            const CandidatePicture picture(*this, cs_, candidate->cow,
                                           isChecked ? candidate->clash : std::nullopt, viewState.selected);
            if (wants(PipelinePart::word)) {
                addSection(titleOf(*candidate), picture.word(textWidth), "w", rest);
            }
            if (wants(PipelinePart::cow)) {
                addSection("Component-wise derivation", picture.cow(), "c", rest);
            }
            if (isChecked && wants(PipelinePart::result)) {
                addResult(*candidate, picture, step, rest);
            }
            diagram.isFolded = diagram.isFolded || picture.isFolded();
            diagram.notice = picture.isFolded() ? "Only some clusters are shown, with their brackets." : "";
        }
        if (!rest.nodes.empty()) {
            diagram.include(rest, {left, 0}, "r");
        }
        return diagram;
    }

private:
    static constexpr double textWidth = 520;
    static constexpr double automatonGap = 30;
    static constexpr double sectionGap = 14;
    static constexpr double titleGap = 6;

    bool showsSeveralParts() const { return part_ == PipelinePart::step || part_ == PipelinePart::all; }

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

    Phrase titleOf(const CsRun::Candidate& candidate) const {
        return "Candidate " + groupDigits(&candidate - cs_.candidates().data() + 1) +
               scoreNote(candidate.cow.logScore);
    }

    void addSection(const Phrase& title, const Diagram& content, const std::string& prefix,
                    Diagram& diagram) const {
        const QPointF corner(0, diagram.nodes.empty() ? 0 : diagram.bounds.bottom() + sectionGap);
        // A part that is exported alone has its caption in the paper.
        if (showsSeveralParts()) {
            Node heading = labelled(type(), prefix + "-title", title, {Tone::heading});
            heading.box.moveTopLeft(corner);
            diagram.add(std::move(heading));
            diagram.include(
                content, QPointF(0, diagram.bounds.bottom() + titleGap) - content.bounds.topLeft(), prefix);
        } else {
            diagram.include(content, corner - content.bounds.topLeft(), prefix);
        }
    }

    void addNote(const Phrase& text, Diagram& diagram) const {
        Page page(type(), textWidth);
        page.paragraph(text);
        diagram.include(std::move(page).finish(),
                        {0, diagram.nodes.empty() ? 0 : diagram.bounds.bottom() + Page::lineGap},
                        "n" + std::to_string(diagram.nodes.size()));
    }

    void addAutomaton(const CsRun::Candidate* candidate, StepNo step, Diagram& diagram) {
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
            automaton_.emplace(*this, cs_);
        }
        const Diagram picture = automaton_->draw(accents);
        addSection("Bracket automaton", picture, "a", diagram);
    }

    void addResult(const CsRun::Candidate& candidate, const CandidatePicture& picture, StepNo step,
                   Diagram& diagram) const {
        if (!candidate.clash) {
            addSection("Derivation", picture.derivation(), "d", diagram);
            return;
        }
        if (part_ != PipelinePart::result) {
            addNote("Rejected: " + cs_.describeClash(candidate), diagram);
        }
        if (part_ == PipelinePart::result ||
            (step >= cs_.fallbackStep() && &candidate == cs_.candidates().data())) {
            addSection("Fallback (approximate): the boxed rules are new", picture.derivation(), "d", diagram);
        }
    }

    const CsRun& cs_;
    PipelinePart part_ = options()[pipelinePartOption];
    std::optional<BracketAutomatonPicture> automaton_;
};

} // namespace

View bracketsView() {
    return {"Brackets",
            "From the bracket automaton to a candidate, its clusters, and the derivation or the clash",
            Place::work,
            {pipelinePartOption, candidateOption, weightsOption},
            makeFigure<BracketsFigure>};
}

} // namespace chartwright
