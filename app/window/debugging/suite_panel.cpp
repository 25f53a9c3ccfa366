#include "app/window/debugging/suite_panel.h"

#include "app/window/files/grammar_document.h"
#include "engine/diagnosis/suite.h"
#include "engine/parsers/registry.h"
#include "widgets/diagram/theme.h"
#include "widgets/panels/controls.h"
#include "widgets/panels/wording.h"

#include <QFileDialog>
#include <QHeaderView>
#include <QLabel>
#include <QPlainTextEdit>
#include <QSplitter>
#include <QToolButton>
#include <QTreeWidget>

namespace chartwright {

struct SuiteReport {
    struct UnusedRule {
        Phrase text;
        SourcePosition position;
    };

    std::vector<std::pair<SuiteCase, CaseOutcome>> cases;
    /// The first of them.
    std::vector<UnusedRule> unused;
    std::size_t unusedCount = 0;
};

namespace {

SuiteReport reportOn(const std::vector<SuiteCase>& cases, const std::shared_ptr<const Grammar>& grammar,
                     const Options& options, const Limits& limits, const std::stop_token& stop) {
    const Choice choice = fastestAlgorithm(*grammar, options);
    SuiteRunner runner(
        *grammar, choice.algorithm->prepare(grammar, choice.options.restrictedTo(choice.algorithm->options)));
    SuiteReport report;
    for (const SuiteCase& testCase : cases) {
        report.cases.emplace_back(testCase, runner.run(testCase, Budget(limits, stop)));
    }
    const auto unused = runner.unusedRules();
    report.unusedCount = unused.size();
    for (const RuleId rule : unused | std::views::take(500)) {
        report.unused.push_back({grammar->describe(rule), grammar->sourceOf(rule).begin});
    }
    return report;
}

} // namespace

SuitePanel::SuitePanel(Session& session, std::string legacyEncoding)
    : session_(session), editor_(new QPlainTextEdit), summary_(plainLabel()), results_(new QTreeWidget),
      sides_(new QSplitter), legacyEncoding_(std::move(legacyEncoding)) {
    setWindowTitle(tr("Suite"));
    setAccessibleDescription(tr("Sentences with their expected outcomes, tried again after each edit"));
    editor_->setAccessibleName(tr("Test suite"));
    editor_->setPlaceholderText(
        tr("One sentence a line:\n\nthis must parse\n* this must not\n2 : this must have two parses"));
    editor_->setTabChangesFocus(true);
    editor_->setLineWrapMode(QPlainTextEdit::NoWrap);
    results_->setAccessibleName(tr("Results of the suite"));
    results_->setColumnCount(3);
    results_->setHeaderHidden(true);
    results_->setUniformRowHeights(true);
    results_->header()->setStretchLastSection(false);
    results_->header()->setSectionResizeMode(1, QHeaderView::Stretch);
    summary_->setObjectName("suiteSummary");
    summary_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    summary_->setAlignment(Qt::AlignRight | Qt::AlignVCenter);

    QWidget* add = makeButton(this, tr("Add this sentence"), {}, [this] { addSentence(); });
    QWidget* open = makeButton(this, tr("Open…"), {}, [this] { openFile(); });
    QWidget* save = makeButton(this, tr("Save…"), {}, [this] { saveFile(); });
    open->setAccessibleName(tr("Open a suite"));
    save->setAccessibleName(tr("Save the suite"));
    QLabel* title = plainLabel(tr("Suite"));
    title->setFont(restyled(font(), 1, true));
    QWidget* bar = stack(new QWidget, {row(new QWidget, {4, 4, 8, 0}, 6, {title, {summary_, 1}}),
                                       row(new QWidget, {}, 0, {add, open, save, {new QWidget, 1}})});
    sides_->addWidget(editor_);
    sides_->addWidget(results_);
    sides_->setSizes({3500, 6500});
    stack(this, {bar, {sides_, 1}});

    typing_.follow(editor_, &QPlainTextEdit::textChanged);
    connect(&session, &Session::grammarRead, this, &SuitePanel::followGrammar);
    connect(&session, &Session::opened, this,
            [this](const Opening& opening) { setText(opening.workspace ? opening.workspace->suite : ""); });
    connect(&worker_, &Worker::failed, this, &SuitePanel::showStatus);
    const auto choose = [this](const QTreeWidgetItem* row) {
        if (const QVariant place = row->data(0, Qt::UserRole); place.isValid()) {
            emit ruleChosen(place.value<SourcePosition>());
        } else if (const QVariant sentence = row->data(1, Qt::UserRole); sentence.isValid()) {
            emit sentenceChosen(sentence.toString());
        }
    };
    connect(results_, &QTreeWidget::itemClicked, this, choose);
    connect(results_, &QTreeWidget::itemActivated, this, choose);
}

void SuitePanel::resizeEvent(QResizeEvent* /*event*/) {
    sides_->setOrientation(width() > 70 * fontMetrics().horizontalAdvance('0') ? Qt::Horizontal
                                                                               : Qt::Vertical);
}

void SuitePanel::followGrammar() {
    const Options relevant =
        session_.setting().options.restrictedTo(std::array<OptionSpec, 2>{startOption, sidesOption});
    const bool characters = session_.task().options[charactersOption];
    if (std::exchange(charactersAreWords_, characters) != characters ||
        session_.reading().grammar != grammar_ || relevant != options_) {
        grammar_ = session_.reading().grammar;
        options_ = relevant;
        rerun();
    }
}

std::string SuitePanel::text() const {
    return editor_->toPlainText().toStdString();
}

void SuitePanel::setText(const std::string& text) {
    path_.clear();
    style_ = {};
    editor_->setPlainText(QString::fromStdString(text));
    showReport({});
    rerun();
}

void SuitePanel::addSentence() {
    if (const auto& input = session_.task().input; input && !input->lattice) {
        const auto& run = session_.wholeRun();
        const std::string count = run && !run->forest().empty() ? run->derivationCount() : "True";
        editor_->appendPlainText(QString::fromStdString(count + " : " + input->text));
        editor_->document()->setModified(true);
    }
}

void SuitePanel::rerun() {
    typing_.stop();
    worker_.cancel();
    const std::vector<SuiteCase> cases = readSuite(text(), charactersAreWords_);
    if (cases.empty()) {
        showReport({});
        return;
    }
    showStatus(grammar_ ? tr("running…") : tr("waiting for a grammar without errors"));
    if (grammar_) {
        worker_.submit([this, cases, grammar = grammar_, options = options_,
                        limits = session_.task().limits](const Worker::Job& job) {
            job.post([this, report = reportOn(cases, grammar, options, limits, job.stop())] {
                showReport(report);
            });
        });
    }
}

void SuitePanel::openFile() {
    if (editor_->document()->isModified() &&
        QMessageBox::question(this, "Chartwright", tr("Drop the unsaved edits to the suite?"),
                              QMessageBox::Discard | QMessageBox::Cancel) != QMessageBox::Discard) {
        return;
    }
    const QString path = QFileDialog::getOpenFileName(this, tr("Open a suite"), path_);
    tryOrComplain(this, [&] {
        if (!path.isEmpty()) {
            const DecodedText decoded = readTextFile(QFileInfo(path).filesystemFilePath(), legacyEncoding_);
            setText(decoded.text);
            path_ = path;
            style_ = decoded.style;
            if (style_.isGuessed) {
                complain(this, path + ": " + QString::fromStdString(style_.caveat()));
            }
        }
    });
}

void SuitePanel::saveFile() {
    const QString path =
        QFileDialog::getSaveFileName(this, tr("Save the suite"), path_.isEmpty() ? "sentences.txt" : path_);
    tryOrComplain(this, [&] {
        if (!path.isEmpty()) {
            style_ = saveText(this, path, text(), style_);
            editor_->document()->setModified(false);
            path_ = path;
        }
    });
}

void SuitePanel::showStatus(const QString& status) {
    summary_->setText(inWindowTerms(status));
    results_->setEnabled(false);
}

void SuitePanel::showReport(const SuiteReport& report) {
    constexpr std::size_t mostRows = 1000;
    const Theme& theme = Theme::matching(palette());
    auto cases = report.cases;
    const auto changed = [&](const auto& entry) {
        const auto before = passedBefore_.find(entry.first.input);
        return before != passedBefore_.end() && before->second != entry.second.passed;
    };
    std::ranges::stable_sort(
        cases, {}, [&](const auto& entry) { return std::pair(entry.second.passed, !changed(entry)); });
    results_->clear();
    results_->setEnabled(true);
    for (const auto& entry : cases | std::views::take(mostRows)) {
        const auto& [testCase, outcome] = entry;
        const QString input = QString::fromStdString(testCase.input);
        const std::array marks{tr("✗ fails"), tr("✗ broke"), QString("✓"), tr("✓ mended")};
        auto* row =
            new QTreeWidgetItem(results_, {marks.at((outcome.passed ? 2 : 0) + (changed(entry) ? 1 : 0)),
                                           (testCase.expected == "0" ? "* " : "") + input,
                                           inWindowTerms(QString::fromStdString(outcome.remark))});
        row->setData(1, Qt::UserRole, input);
        row->setForeground(0, outcome.passed ? theme.word : theme.error);
        row->setForeground(2, outcome.passed ? theme.muted : theme.error);
    }
    if (!cases.empty() && report.unusedCount > 0) {
        auto* group = new QTreeWidgetItem(
            results_,
            {"", QString::fromStdString(counted(report.unusedCount, "rule") + " that no sentence uses")});
        for (const SuiteReport::UnusedRule& rule : report.unused) {
            auto* row = new QTreeWidgetItem(
                group, {"", QString::fromStdString(rule.text.text()), tr("line %1").arg(rule.position.line)});
            row->setData(0, Qt::UserRole, QVariant::fromValue(rule.position));
        }
        group->setExpanded(true);
    }
    results_->resizeColumnToContents(0);
    results_->setColumnWidth(2, results_->width() * 2 / 5);

    const auto passed = std::ranges::count_if(cases, [](const auto& entry) { return entry.second.passed; });
    const auto broke = std::ranges::count_if(
        cases, [&](const auto& entry) { return !entry.second.passed && changed(entry); });
    summary_->setText(cases.empty() ? ""
                                    : tr("%L1 of %L2 pass").arg(passed).arg(cases.size()) +
                                          (broke > 0 ? tr("; %L1 broke").arg(broke) : ""));
    const QString verdict =
        passed == std::ssize(cases) ? tr("Suite ✓") : tr("Suite ✗ %L1").arg(std::ssize(cases) - passed);
    passedBefore_.clear();
    for (const auto& [testCase, outcome] : cases) {
        passedBefore_[testCase.input] = outcome.passed;
    }
    setWindowTitle(cases.empty() ? tr("Suite") : verdict);
}

} // namespace chartwright
