// The test suite's text beside its results. It is run in the background whenever it or the grammar changes.
#pragma once

#include "app/session/session.h"
#include "engine/formats/text/encoding.h"

#include <QWidget>

class QLabel;
class QPlainTextEdit;
class QSplitter;
class QTreeWidget;

namespace chartwright {

struct SuiteReport;

/// Its window title is a short verdict, which changes when it gets its first case or loses its last.
class SuitePanel : public QWidget {
    Q_OBJECT

public:
    SuitePanel(Session& session, std::string legacyEncoding);

    QPlainTextEdit* editor() const { return editor_; }
    QTreeWidget* results() const { return results_; }
    std::string text() const;
    bool hasCases() const { return !passedBefore_.empty(); }
    bool isBusy() const { return typing_.isActive() || worker_.isBusy(); }

signals:
    void sentenceChosen(const QString& sentence);
    void ruleChosen(chartwright::SourcePosition position);

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    void followGrammar();
    void setText(const std::string& text);
    void addSentence();
    void openFile();
    void saveFile();
    void rerun();
    /// Failures come first, and those that passed the last time are marked as broken.
    void showReport(const SuiteReport& report);
    /// Keeps the old results, greyed.
    void showStatus(const QString& status);

    Session& session_;
    QPlainTextEdit* editor_;
    QLabel* summary_;
    QTreeWidget* results_;
    QSplitter* sides_;

    std::string legacyEncoding_;
    QString path_;
    TextStyle style_;

    /// Null while it has errors.
    std::shared_ptr<const Grammar> grammar_;
    /// Only those that say what is parsed.
    Options options_;
    bool charactersAreWords_ = false;
    std::map<std::string, bool> passedBefore_;
    Debouncer typing_{300, [this] { rerun(); }};
    Worker worker_;
};

} // namespace chartwright
