// The test suite's text beside its results.
#pragma once

#include "engine/diagnosis/suite.h"

#include <QWidget>

class QLabel;
class QPlainTextEdit;
class QTreeWidget;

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

/// Its window title is a short verdict, for a tab.
class SuitePanel : public QWidget {
    Q_OBJECT

public:
    explicit SuitePanel(QWidget* parent = nullptr);

    QPlainTextEdit* editor() const { return editor_; }
    QTreeWidget* results() const { return results_; }
    /// Failures come first, and those that passed the last time are marked as broken.
    void showReport(const SuiteReport& report);
    /// Keeps the old results, greyed.
    void showStatus(const QString& status);

signals:
    void sentenceChosen(const QString& sentence);
    void ruleChosen(chartwright::SourcePosition position);
    void addRequested();
    void openRequested();
    void saveRequested();

private:
    QPlainTextEdit* editor_;
    QLabel* summary_;
    QTreeWidget* results_;
    std::map<std::string, bool> passedBefore_;
};

} // namespace chartwright
