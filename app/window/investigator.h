// Fills the Why panel for the present run, off the GUI thread, and narrows the forest as the user chooses.
#pragma once

#include "engine/diagnosis/ambiguity.h"
#include "engine/diagnosis/why/diagnoser.h"
#include "engine/formats/grammar_file.h"
#include "widgets/panels/debugging/why_panel.h"
#include "widgets/panels/worker.h"

namespace chartwright {

class Investigator : public QObject {
    Q_OBJECT

public:
    /// What can be asked about the grammar alone.
    enum class Survey { none, sets, randomSentences, ambiguity };

    explicit Investigator(WhyPanel* panel);

    /// These forget the run. The question and the constraints stay until the input changes.
    void setGrammar(const GrammarReading& reading, const Options& options);
    void setInput(const Input& input);
    void setRun(std::shared_ptr<const Recording> whole);

    void ask(const std::string& question);
    void survey(Survey survey);
    const std::vector<Constraint>& constraints() const { return case_.constraints; }
    void setConstraints(std::vector<Constraint> constraints);
    void constrain(const Constraint& constraint);

    bool isBusy() const { return worker_.isBusy(); }
    void cancel();

signals:
    /// The run as the constraints leave it.
    void narrowed(const std::shared_ptr<const chartwright::Recording>& recording);
    /// The category may be empty.
    void pointedAt(const std::string& category, chartwright::Span span);
    void itemChosen(chartwright::ItemId item);
    void ruleChosen(chartwright::SourcePosition position);
    void ruleWanted(const QString& rule);
    void sentenceChosen(const QString& sentence);

private:
    using Entries = std::vector<WhyPanel::Entry>;

    struct Case {
        std::shared_ptr<const Grammar> grammar;
        Options options;
        Input input;
        std::shared_ptr<const Recording> whole;
        std::string question;
        std::vector<Constraint> constraints;
        Survey survey = Survey::none;
        unsigned seed = 0;
        /// True if the editor can write a rule in the format of the grammar.
        bool takesRules = false;
    };

    void refresh();
    // These run on the worker. The actions that they make run on the GUI thread.
    void work(const Case& now, const Worker::Line& line);
    const Diagnoser& diagnoserFor(const Case& now);
    void addFindings(const Case& now, const std::vector<Finding>& findings, Entries& entries);
    void addChoices(const Case& now, const Recording& recording, const Budget& budget, Entries& entries);
    void addSurvey(const Case& now, const Budget& budget, Entries& entries);
    WhyPanel::Action lineAction(const Grammar& grammar, RuleId rule);
    WhyPanel::Action sentenceAction(const QString& text, const std::string& sentence);

    WhyPanel* panel_;
    Case case_;
    bool isStale_ = false;
    bool isNarrowed_ = false;

    Case diagnosed_; ///< the worker's: what diagnoser_ was made for
    std::unique_ptr<Diagnoser> diagnoser_;
    Worker worker_;
};

} // namespace chartwright
