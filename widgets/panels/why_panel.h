// Answers to "why?", with links that act on them, and a field for asking "why not this?".
#pragma once

#include "engine/core/phrase.h"

#include <QWidget>

#include <functional>

class QLineEdit;
class QTextBrowser;

namespace chartwright {

class WhyPanel : public QWidget {
    Q_OBJECT

public:
    struct Action {
        QString text;
        std::function<void()> run;
    };

    struct Entry {
        enum Kind { heading, text, detail, trouble };
        Kind kind;
        Phrase phrase;
        std::vector<Action> actions;
    };

    explicit WhyPanel(QWidget* parent = nullptr);

    void setEntries(std::vector<Entry> entries);
    const std::vector<Entry>& entries() const { return entries_; }
    QLineEdit* question() const { return question_; }
    QTextBrowser* browser() const { return browser_; }

signals:
    void asked(const QString& question);
    void shown();

protected:
    void showEvent(QShowEvent* event) override;

private:
    QLineEdit* question_;
    QTextBrowser* browser_;
    std::vector<Entry> entries_;
    std::vector<std::function<void()>> actions_;
};

} // namespace chartwright
