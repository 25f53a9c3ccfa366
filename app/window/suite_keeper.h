// Runs the suite in the background whenever it or the grammar changes, and opens and saves its file.
#pragma once

#include "engine/formats/text/encoding.h"
#include "widgets/panels/debugging/suite_panel.h"
#include "widgets/panels/worker.h"

#include <QTimer>

namespace chartwright {

class SuiteKeeper : public QObject {
    Q_OBJECT

public:
    SuiteKeeper(SuitePanel* panel, std::string legacyEncoding);

    /// The grammar is null while it has errors.
    void setGrammar(std::shared_ptr<const Grammar> grammar, const Options& options, bool charactersAreWords);
    std::string text() const;
    void setText(const std::string& text);
    void append(const QString& line);
    bool isBusy() const { return typingPause_.isActive() || worker_.isBusy(); }

private:
    void rerun();
    void open();
    void save();

    SuitePanel* panel_;
    std::shared_ptr<const Grammar> grammar_;
    Options options_;
    std::string legacyEncoding_;
    bool charactersAreWords_ = false;
    QString path_;
    TextStyle style_;
    QTimer typingPause_;
    Worker worker_;
};

} // namespace chartwright
