// Answers to "why?" about the session's run, with links that act on them, and a field for "why not this?".
#pragma once

#include "app/session/session.h"
#include "engine/diagnosis/why/diagnoser.h"
#include "widgets/panels/prose.h"

class QLineEdit;

namespace chartwright {

class GrammarEditor;
class SentenceEdit;

/// The answers are worked out off the GUI thread, and only while the panel can be seen.
class WhyPanel : public QWidget {
    Q_OBJECT

public:
    /// What can be asked about the grammar alone.
    enum class Survey { none, sets, randomSentences, ambiguity };

    WhyPanel(Session& session, GrammarEditor* editor, SentenceEdit* sentence);

    void survey(Survey survey);
    QLineEdit* question() const { return question_; }
    Prose* browser() const { return browser_; }
    bool isBusy() const { return worker_.isBusy(); }
    /// Call it before Session::cancel.
    void cancel();

signals:
    void sentenceChosen(const QString& sentence);
    void viewWanted(const std::string& name);

protected:
    void showEvent(QShowEvent* event) override;

private:
    using Entry = Prose::Entry;
    using Entries = std::vector<Entry>;

    /// All that the worker needs, as it was when the work began.
    struct Query {
        std::shared_ptr<const Grammar> grammar;
        Options options;
        std::shared_ptr<const Recording> whole;
        std::vector<Constraint> constraints;
        Session::Narrowing narrowing;
        /// True if the editor can write a rule in the format of the grammar.
        bool takesRules = false;
        std::string question;
        Survey survey = Survey::none;
        unsigned seed = 0;
        bool showsMarks = false;
    };

    void ask();
    void pointAt(const std::string& category, Span span);
    void refresh();
    // These run on the worker. The actions that they make run on the GUI thread.
    Entries answer(const Query& now, const Budget& budget);
    const Diagnoser& diagnoserFor(const Query& now);
    void addFindings(const Query& now, const std::vector<Finding>& findings, Entries& entries);
    void addChoices(const Query& now, const Budget& budget, Entries& entries);
    void addSurvey(const Query& now, const Budget& budget, Entries& entries);
    void hideMarks(const Query& now, Entries& entries);
    Prose::Action lineAction(const Grammar& grammar, RuleId rule);
    Prose::Action sentenceAction(const QString& text, const std::string& sentence);

    Session& session_;
    GrammarEditor* editor_;
    SentenceEdit* sentence_;
    QLineEdit* question_;
    Prose* browser_;

    std::string asked_;
    Survey survey_ = Survey::none;
    unsigned seed_ = 0;
    bool showsMarks_ = false;
    bool isStale_ = false;

    Query diagnosed_; ///< the worker's: what diagnoser_ was made for
    std::unique_ptr<Diagnoser> diagnoser_;
    Worker worker_;
};

} // namespace chartwright
