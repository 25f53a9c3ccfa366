// The running algorithm as pseudocode and as inference rules, with what is at work in this step lit.
#include "engine/teaching/setting.h"
#include "widgets/diagram/layout/page.h"
#include "widgets/figures/snapshot.h"
#include "widgets/figures/view.h"

#include <QString>

namespace chartwright {
namespace {

/// What stands in square brackets becomes a subscript, and no line breaks at an arrow or a dot.
Phrase withSubscripts(const std::string& written) {
    QString bound = QString::fromStdString(written);
    for (const QString& sign : {QString("→"), QString("•")}) {
        bound.replace(" " + sign, QChar(QChar::Nbsp) + sign).replace(sign + " ", sign + QChar(QChar::Nbsp));
    }
    const std::string text = bound.toStdString();
    Phrase phrase;
    std::size_t done = 0;
    for (std::size_t open = text.find('['); open != std::string::npos; open = text.find('[', open + 1)) {
        const std::size_t close = text.find(']', open);
        if (open > done && text[open - 1] != ' ' && close != std::string::npos) {
            phrase +=
                text.substr(done, open - done) + Phrase(text.substr(open + 1, close - open - 1), Face::index);
            done = close + 1;
        }
    }
    return phrase + text.substr(done);
}

enum class CodePart { both, code, rules };

const ChoiceOption<CodePart> codePartOption{
    "part",
    "Show",
    "The pseudocode, the inference rules or both",
    {{"both", CodePart::both}, {"code", CodePart::code}, {"rules", CodePart::rules}}};

class PseudocodeFigure final : public Figure {
public:
    explicit PseudocodeFigure(Subject subject)
        : Figure(std::move(subject)),
          code_(
              algorithmOf(recording()).pseudocodeFor(recording().parser().givenOptions(), run().lattice())) {}

    Diagram draw(const ViewState& viewState) override {
        const Snapshot snapshot(*this, viewState);
        Page page(type(), viewState.width);
        const CodePart part = options()[codePartOption];
        if (!code_.empty() && part != CodePart::rules) {
            drawCode(snapshot.narration(), page);
        }
        if (!code_.empty() && part == CodePart::both) {
            page.rule(Tone::quiet);
        }
        if (code_.empty() || part != CodePart::code) {
            drawRules(snapshot.narration(), page);
        }
        return std::move(page).finish();
    }

private:
    static constexpr double indent = 12;

    void drawCode(const Narration& narration, Page& page) const {
        for (const CodeLine& line : code_) {
            const double margin = indent * line.depth;
            Node node = page.fitted({.name = "line" + std::to_string(&line - code_.data()),
                                     .lines = {withSubscripts(line.text)},
                                     .align = Align::left},
                                    page.width() - margin);
            node.box.setWidth(page.width() - margin);
            if (std::ranges::count(line.inferences, narration.inference) > 0) {
                node.look.accent = Accent::current;
            }
            page.flow({std::move(node)}, Align::right);
            page.skip(-2);
        }
        page.skip(4);
    }

    void drawRules(const Narration& narration, Page& page) const {
        for (const InferenceRule& rule : algorithmOf(recording()).inferences) {
            const auto isUsed = [&](const CodeLine& line) {
                return std::ranges::count(line.inferences, rule.inference) > 0;
            };
            if (!code_.empty() && std::ranges::none_of(code_, isUsed)) {
                continue;
            }
            const bool isLit = rule.inference == narration.inference;
            const auto term = [&](const std::string& text, Accent accent) {
                Node node = page.text(withSubscripts(text));
                node.look.accent = isLit ? accent : Accent::none;
                return node;
            };
            const auto premises = vectorOf(
                rule.premises, [&](const std::string& premise) { return term(premise, Accent::premise); });
            const Node conclusion = term(rule.conclusion, Accent::current);
            page.paragraph(rule.inference->name, Tone::heading);
            const double width = page.flow(premises, Align::centre, 10).width();
            page.rule(Tone::plain, std::max(width, conclusion.box.width()) + 12);
            page.flow({conclusion}, Align::centre);
            if (!rule.condition.empty()) {
                page.paragraph(withSubscripts(rule.condition), Tone::quiet, Align::centre);
            }
        }
    }

    Pseudocode code_;
};

} // namespace

View pseudocodeView() {
    return {"Algorithm",
            "The algorithm as pseudocode and inference rules, with this step's part lit",
            Place::step,
            {codePartOption},
            makeFigure<PseudocodeFigure>};
}

} // namespace chartwright
