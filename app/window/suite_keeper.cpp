#include "app/window/suite_keeper.h"

#include "app/window/grammar_document.h"
#include "engine/deduction/results/recording.h"
#include "engine/parsers/registry.h"

#include <QFileDialog>
#include <QMessageBox>
#include <QPlainTextEdit>

namespace chartwright {
namespace {

SuiteReport reportOn(const std::vector<SuiteCase>& cases, const std::shared_ptr<const Grammar>& grammar,
                     const Options& options, const std::stop_token& stop) {
    const Choice choice = fastestAlgorithm(*grammar, options);
    SuiteRunner runner(
        *grammar, choice.algorithm->prepare(grammar, choice.options.restrictedTo(choice.algorithm->options)));
    SuiteReport report;
    for (const SuiteCase& testCase : cases) {
        report.cases.emplace_back(testCase, runner.run(testCase, Budget(Recording::limits, stop)));
    }
    const auto unused = runner.unusedRules();
    report.unusedCount = unused.size();
    for (const RuleId rule : unused | std::views::take(500)) {
        report.unused.push_back({grammar->describe(rule), grammar->sourceOf(rule).begin});
    }
    return report;
}

} // namespace

SuiteKeeper::SuiteKeeper(SuitePanel* panel, std::string legacyEncoding)
    : panel_(panel), legacyEncoding_(std::move(legacyEncoding)) {
    typingPause_.setSingleShot(true);
    typingPause_.setInterval(300);
    connect(&typingPause_, &QTimer::timeout, this, &SuiteKeeper::rerun);
    connect(panel->editor(), &QPlainTextEdit::textChanged, &typingPause_, qOverload<>(&QTimer::start));
    connect(panel, &SuitePanel::openRequested, this, &SuiteKeeper::open);
    connect(panel, &SuitePanel::saveRequested, this, &SuiteKeeper::save);
    connect(&worker_, &Worker::failed, panel, &SuitePanel::showStatus);
}

void SuiteKeeper::setGrammar(std::shared_ptr<const Grammar> grammar, const Options& options,
                             bool charactersAreWords) {
    Options relevant;
    for (const char* name : {"start", "on"}) {
        if (options.has(name)) {
            relevant.set(name, options.text(name));
        }
    }
    if (std::exchange(charactersAreWords_, charactersAreWords) != charactersAreWords || grammar != grammar_ ||
        relevant != options_) {
        grammar_ = std::move(grammar);
        options_ = relevant;
        rerun();
    }
}

std::string SuiteKeeper::text() const {
    return panel_->editor()->toPlainText().toStdString();
}

void SuiteKeeper::setText(const std::string& text) {
    path_.clear();
    style_ = {};
    panel_->editor()->setPlainText(QString::fromStdString(text));
    panel_->showReport({});
    rerun();
}

void SuiteKeeper::append(const QString& line) {
    panel_->editor()->appendPlainText(line);
    panel_->editor()->document()->setModified(true);
}

void SuiteKeeper::rerun() {
    typingPause_.stop();
    worker_.cancel();
    const std::vector<SuiteCase> cases = readSuite(text(), charactersAreWords_);
    if (cases.empty()) {
        panel_->showReport({});
        return;
    }
    panel_->showStatus(grammar_ ? tr("running…") : tr("waiting for a grammar without errors"));
    if (grammar_) {
        worker_.submit([this, cases, grammar = grammar_, options = options_](const Worker::Line& line) {
            line.post([this, report = reportOn(cases, grammar, options, line.stop())] {
                panel_->showReport(report);
            });
        });
    }
}

void SuiteKeeper::open() {
    if (panel_->editor()->document()->isModified() &&
        QMessageBox::question(panel_, "Chartwright", tr("Drop the unsaved edits to the suite?"),
                              QMessageBox::Discard | QMessageBox::Cancel) != QMessageBox::Discard) {
        return;
    }
    const QString path = QFileDialog::getOpenFileName(panel_, tr("Open a suite"), path_);
    try {
        if (!path.isEmpty()) {
            const DecodedText decoded = readTextFile(QFileInfo(path).filesystemFilePath(), legacyEncoding_);
            setText(decoded.text);
            path_ = path;
            style_ = decoded.style;
            if (style_.isGuessed) {
                complain(panel_, path + ": " + QString::fromStdString(style_.caveat()));
            }
        }
    } catch (const Error& error) {
        complain(panel_, QString::fromUtf8(error.what()));
    }
}

void SuiteKeeper::save() {
    const QString path =
        QFileDialog::getSaveFileName(panel_, tr("Save the suite"), path_.isEmpty() ? "sentences.txt" : path_);
    try {
        if (!path.isEmpty()) {
            style_ = saveText(panel_, path, text(), style_);
            panel_->editor()->document()->setModified(false);
            path_ = path;
        }
    } catch (const Error& error) {
        complain(panel_, QString::fromUtf8(error.what()));
    }
}

} // namespace chartwright
