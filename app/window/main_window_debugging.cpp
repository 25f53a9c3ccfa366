// The window's wiring for the Why panel, the suite, breakpoints and the editor's tools.
#include "app/window/breakpoint_keeper.h"
#include "app/window/input_bar.h"
#include "app/window/investigator.h"
#include "app/window/main_window.h"
#include "app/window/suite_keeper.h"
#include "widgets/panels/editor/editor_tools.h"
#include "widgets/panels/editor/grammar_editor.h"
#include "widgets/panels/editor/problem_list.h"
#include "widgets/panels/editor/sentence_edit.h"
#include "widgets/panels/playback/transport.h"
#include "widgets/panels/views/view_pane.h"

namespace chartwright {
namespace {

/// The constituent itself if the run has it. Otherwise the widest item within its span or, if that has no
/// width, the widest that ends there.
ItemId itemNear(const Run& run, const std::string& category, Span span) {
    ItemId nearest = none<ItemId>;
    Vertex widest = 0;
    for (const ItemId item : run.graph().items()) {
        const Spans spans = run.spansOf(item);
        if (spans.size() != 1 || spans[0].start > spans[0].end) {
            continue;
        }
        const bool isPartial = run.kindOf(item) == ItemKind::partial;
        if (spans[0] == span && !isPartial && run.labelOf(item).bareText() == category) {
            return item;
        }
        const bool isNear = span.start == span.end
                                ? spans[0].end == span.end
                                : !isPartial && spans[0].start >= span.start && spans[0].end <= span.end;
        if (isNear && spans[0].end - spans[0].start >= widest) {
            nearest = item;
            widest = spans[0].end - spans[0].start;
        }
    }
    return nearest;
}

} // namespace

void MainWindow::addDebugging() {
    why_->setAccessibleDescription(
        tr("Why there is no parse, where the ambiguity is, and why not the tree you expected"));
    suitePanel_->setAccessibleDescription(
        tr("Sentences with their expected outcomes, tried again after each edit"));
    pane(Place::detail)->addPanel(why_);
    pane(Place::result)->addPanel(suitePanel_);
    investigator_ = std::make_unique<Investigator>(why_);
    suite_ = std::make_unique<SuiteKeeper>(suitePanel_, encoding_);
    breakpoints_ = std::make_unique<BreakpointKeeper>(&cursor_, editor_, transport_->breakpointButton());

    connect(&runner_, &Runner::checked, this,
            [this](std::vector<Diagnostic> problems, const QStringList& symbols) {
                if (task_.options[scoreOption] != Scoring::probability) {
                    std::erase_if(problems, [](const Diagnostic& each) { return each.aboutProbabilities; });
                }
                editor_->setDiagnostics(problems);
                problems_->setDiagnostics(problems);
                if (!symbols.isEmpty()) {
                    editorTools_->setSymbols(symbols);
                }
            });

    const auto parseSentence = [this](const QString& sentence) {
        inputBar_->setText(sentence);
        submitSentence();
    };
    connect(why_, &WhyPanel::asked, this, &MainWindow::askWhyNot);
    connect(investigator_.get(), &Investigator::sentenceChosen, this, parseSentence);
    connect(investigator_.get(), &Investigator::ruleChosen, editor_, &GrammarEditor::goTo);
    connect(investigator_.get(), &Investigator::ruleWanted, editor_, &GrammarEditor::appendRule);
    connect(investigator_.get(), &Investigator::pointedAt, this, &MainWindow::pointAt);
    connect(investigator_.get(), &Investigator::itemChosen, this, [this](ItemId item) {
        cursor_.moveTo(never);
        cursor_.select(item);
    });
    connect(investigator_.get(), &Investigator::narrowed, this,
            [this](const std::shared_ptr<const Recording>& recording) {
                cursor_.show(recording, cursor_.step(), true);
                showVerdict();
            });

    connect(suitePanel_, &SuitePanel::sentenceChosen, this, parseSentence);
    connect(suitePanel_, &SuitePanel::ruleChosen, editor_, &GrammarEditor::goTo);
    connect(suitePanel_, &SuitePanel::addRequested, this, [this] {
        if (task_.input && !task_.input->lattice) {
            const bool parses = wholeRun_ && !wholeRun_->forest().empty();
            suite_->append(QString::fromStdString((parses ? wholeRun_->derivationCount() : "True") + " : " +
                                                  task_.input->text));
        }
    });
}

void MainWindow::askWhyNot(const QString& text) {
    std::string question = text.trimmed().toStdString();
    if (!question.empty() && !question.starts_with('(') && !question.ends_with(']')) {
        const Span span = inputBar_->sentence()->selectedSpan();
        question += "[" + std::to_string(span.start) + "," + std::to_string(span.end) + "]";
    }
    investigator_->ask(question);
}

void MainWindow::pointAt(const std::string& category, Span span) {
    if (cursor_.recording()) {
        cursor_.moveTo(never);
        cursor_.select(itemNear(cursor_.recording()->run(), category, span));
        inputBar_->sentence()->selectSpan(span);
        showView("chart");
    }
}

void MainWindow::constrainSelection(bool isRequired) {
    const ItemId item = cursor_.selected();
    if (item != none<ItemId> && cursor_.recording()->run().kindOf(item) != ItemKind::partial) {
        pane(Place::detail)->showPanel(why_);
        investigator_->constrain({isRequired ? Constraint::require : Constraint::ban,
                                  cursor_.recording()->run().nameOf(item).text()});
    }
}

} // namespace chartwright
