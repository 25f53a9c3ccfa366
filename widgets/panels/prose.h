// Paragraphs of typeset text, with links that act.
#pragma once

#include "engine/core/text/phrase.h"

#include <QTextBrowser>

#include <functional>

namespace chartwright {

class Prose : public QTextBrowser {
    Q_OBJECT

public:
    struct Action {
        QString text;
        std::function<void()> run;
    };

    struct Entry {
        /// An `item` has its links before its text.
        enum Kind { heading, text, detail, trouble, success, caution, aside, item };
        Kind kind;
        Phrase phrase;
        std::vector<Action> actions;
    };

    Prose();

    void setEntries(std::vector<Entry> entries);
    /// In place of all entries.
    void showTrouble(const QString& message) { setEntries({{Entry::trouble, message.toStdString()}}); }
    const std::vector<Entry>& entries() const { return entries_; }

protected:
    void changeEvent(QEvent* event) override;

private:
    void typeset();

    std::vector<Entry> entries_;
    std::vector<std::function<void()>> actions_;
};

} // namespace chartwright
