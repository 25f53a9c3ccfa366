#include "widgets/panels/debugging/suite_panel.h"

#include "widgets/diagram/theme.h"
#include "widgets/panels/controls.h"

#include <QBoxLayout>
#include <QHeaderView>
#include <QLabel>
#include <QPlainTextEdit>
#include <QSplitter>
#include <QToolButton>
#include <QTreeWidget>

namespace chartwright {

SuitePanel::SuitePanel(QWidget* parent)
    : QWidget(parent), editor_(new QPlainTextEdit), summary_(plainLabel()), results_(new QTreeWidget) {
    setWindowTitle(tr("Suite"));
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

    auto* bar = new QHBoxLayout;
    bar->setContentsMargins(4, 2, 8, 2);
    bar->addWidget(makeButton(this, tr("Add this sentence"), {}, [this] { emit addRequested(); }));
    bar->addWidget(makeButton(this, tr("Open a suite…"), {}, [this] { emit openRequested(); }));
    bar->addWidget(makeButton(this, tr("Save the suite…"), {}, [this] { emit saveRequested(); }));
    summary_->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    bar->addWidget(summary_, 1);
    auto* sides = new QSplitter;
    sides->addWidget(editor_);
    sides->addWidget(results_);
    sides->setSizes({3500, 6500});
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addLayout(bar);
    layout->addWidget(sides, 1);

    const auto choose = [this](const QTreeWidgetItem* row) {
        if (const QVariant place = row->data(0, Qt::UserRole); place.isValid()) {
            emit ruleChosen({static_cast<std::uint32_t>(place.toPoint().y()),
                             static_cast<std::uint32_t>(place.toPoint().x())});
        } else if (const QVariant sentence = row->data(1, Qt::UserRole); sentence.isValid()) {
            emit sentenceChosen(sentence.toString());
        }
    };
    connect(results_, &QTreeWidget::itemClicked, this, choose);
    connect(results_, &QTreeWidget::itemActivated, this, choose);
}

void SuitePanel::showStatus(const QString& status) {
    summary_->setText(status);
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
                                           QString::fromStdString(outcome.remark)});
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
            row->setData(
                0, Qt::UserRole,
                QPoint(static_cast<int>(rule.position.column), static_cast<int>(rule.position.line)));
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
    setWindowTitle(cases.empty() ? tr("Suite") : verdict);
    passedBefore_.clear();
    for (const auto& [testCase, outcome] : cases) {
        passedBefore_[testCase.input] = outcome.passed;
    }
}

} // namespace chartwright
