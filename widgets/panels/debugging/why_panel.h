// Answers to "why?", with links that act on them, and a field for asking "why not this?".
#pragma once

#include "widgets/panels/prose.h"

class QLineEdit;

namespace chartwright {

class WhyPanel : public QWidget {
    Q_OBJECT

public:
    using Action = Prose::Action;
    using Entry = Prose::Entry;

    explicit WhyPanel(QWidget* parent = nullptr);

    void setEntries(std::vector<Entry> entries) { browser_->setEntries(std::move(entries)); }
    const std::vector<Entry>& entries() const { return browser_->entries(); }
    QLineEdit* question() const { return question_; }
    QTextBrowser* browser() const { return browser_; }

signals:
    void asked(const QString& question);
    void shown();

protected:
    void showEvent(QShowEvent* event) override;

private:
    QLineEdit* question_;
    Prose* browser_;
};

} // namespace chartwright
