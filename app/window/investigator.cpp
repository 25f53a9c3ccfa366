#include "app/window/investigator.h"

#include "engine/diagnosis/checks/language.h"

#include <QLineEdit>

namespace chartwright {

using Entry = WhyPanel::Entry;

Investigator::Investigator(WhyPanel* panel) : panel_(panel) {
    connect(panel, &WhyPanel::shown, this, [this] {
        if (isStale_) {
            refresh();
        }
    });
    connect(&worker_, &Worker::failed, this, [this](const QString& message) {
        panel_->setEntries({{Entry::trouble, message.toStdString()}});
    });
}

void Investigator::setGrammar(const GrammarReading& reading, const Options& options) {
    case_.grammar = reading.grammar;
    case_.takesRules = reading.format == "nltk" || reading.format == "rustomata";
    case_.options = options;
    case_.survey = Survey::none;
    setRun(nullptr);
}

void Investigator::setInput(const Input& input) {
    if (input.text != case_.input.text) {
        case_.question.clear();
        case_.constraints.clear();
        panel_->question()->clear();
    }
    case_.input = input;
    case_.whole = nullptr;
}

void Investigator::setRun(std::shared_ptr<const Recording> whole) {
    case_.whole = std::move(whole);
    isNarrowed_ = false;
    refresh();
}

void Investigator::ask(const std::string& question) {
    case_.question = question;
    case_.survey = Survey::none;
    refresh();
}

void Investigator::survey(Survey survey) {
    case_.survey = survey;
    ++case_.seed;
    refresh();
}

void Investigator::setConstraints(std::vector<Constraint> constraints) {
    case_.constraints = std::move(constraints);
    if (case_.constraints.empty() && case_.whole && std::exchange(isNarrowed_, false)) {
        emit narrowed(case_.whole);
    }
    refresh();
}

void Investigator::constrain(const Constraint& constraint) {
    std::vector<Constraint> constraints = case_.constraints;
    std::erase_if(constraints, [&](const Constraint& other) { return other.item == constraint.item; });
    constraints.push_back(constraint);
    setConstraints(std::move(constraints));
}

void Investigator::cancel() {
    if (worker_.isBusy()) {
        worker_.cancel();
        panel_->setEntries({{Entry::text, "Cancelled.", {{tr("start again"), [this] { refresh(); }}}}});
    }
}

void Investigator::refresh() {
    worker_.cancel();
    // Nobody pays for answers that are out of sight, but the constraints show in every view.
    isStale_ = !panel_->isVisible() && case_.constraints.empty();
    if (isStale_) {
        return;
    }
    const bool hasWork = case_.grammar && (case_.whole || case_.survey != Survey::none);
    panel_->setEntries(
        {{Entry::text,
          {hasWork ? "Working it out…" : "The answers come once a run has ended.", Face::note}}});
    if (hasWork) {
        worker_.submit([this, now = case_](const Worker::Line& line) { work(now, line); });
    }
}

const Diagnoser& Investigator::diagnoserFor(const Case& now) {
    if (!diagnoser_ || diagnosed_.grammar != now.grammar || diagnosed_.options != now.options) {
        diagnoser_ = std::make_unique<Diagnoser>(now.grammar, now.options);
        diagnosed_ = {now.grammar, now.options};
    }
    return *diagnoser_;
}

void Investigator::work(const Case& now, const Worker::Line& line) {
    const Budget budget(Recording::limits, line.stop());
    Entries entries;
    // Trouble with one question leaves the other answers standing.
    const auto attempt = [&](auto part) {
        try {
            part();
        } catch (const Cancelled&) {
            throw;
        } catch (const Error& error) {
            entries.push_back({Entry::trouble, error.what()});
        }
    };
    attempt([&] { addSurvey(now, budget, entries); });
    if (now.whole && !now.question.empty()) {
        entries.push_back({Entry::heading, now.question.starts_with('(') ? "Why not this tree?"
                                                                         : "Why not " + now.question + "?"});
        attempt(
            [&] { addFindings(now, diagnoserFor(now).whyNot(now.input, now.question, budget), entries); });
    }
    if (now.whole && now.whole->forest().empty()) {
        entries.push_back({Entry::heading, "Why no parse?"});
        attempt([&] { addFindings(now, diagnoserFor(now).whyNoParse(now.input, budget), entries); });
    } else if (now.whole) {
        auto recording = now.whole;
        if (!now.constraints.empty()) {
            attempt([&] {
                recording = std::make_shared<Recording>(
                    *now.whole, allowedArcs(*now.whole, now.constraints, budget), budget);
            });
            line.post([this, recording] {
                isNarrowed_ = true;
                emit narrowed(recording);
            });
        }
        attempt([&] { addChoices(now, *recording, budget, entries); });
    }
    line.post([this, entries] { panel_->setEntries(entries); });
}

WhyPanel::Action Investigator::lineAction(const Grammar& grammar, RuleId rule) {
    const SourcePosition position = grammar.sourceOf(rule).begin;
    return {tr("line %1").arg(position.line), [this, position] { emit ruleChosen(position); }};
}

WhyPanel::Action Investigator::sentenceAction(const QString& text, const std::string& sentence) {
    return {text, [this, sentence] { emit sentenceChosen(QString::fromStdString(sentence)); }};
}

void Investigator::addFindings(const Case& now, const std::vector<Finding>& findings, Entries& entries) {
    for (const Finding& finding : findings) {
        Entry& entry = entries.emplace_back(Entry{Entry::text, finding.text});
        if (finding.span) {
            entry.actions.push_back(
                {tr("show"), [this, finding] { emit pointedAt(finding.category, *finding.span); }});
        }
        if (finding.rule != none<RuleId>) {
            entry.actions.push_back(lineAction(*now.grammar, finding.rule));
        }
        if (finding.repairedInput) {
            entry.actions.push_back(sentenceAction(tr("try it"), *finding.repairedInput));
        }
        if (!finding.neededRule.empty() && now.takesRules) {
            entry.actions.push_back(
                {tr("add the rule"),
                 [this, rule = QString::fromStdString(finding.neededRule)] { emit ruleWanted(rule); }});
        }
    }
}

void Investigator::addChoices(const Case& now, const Recording& recording, const Budget& budget,
                              Entries& entries) {
    const Run& run = recording.run();
    if (!now.constraints.empty()) {
        entries.push_back({Entry::heading,
                           recording.verdict() + " left, of " + now.whole->verdict(),
                           {{tr("undo all"), [this] { setConstraints({}); }}}});
    }
    for (const Constraint& constraint : now.constraints) {
        const std::string parts =
            constraint.children.empty() ? "" : " from " + joined(constraint.children, " ");
        const auto undo = [this, constraint] {
            std::vector<Constraint> others = case_.constraints;
            std::erase(others, constraint);
            setConstraints(std::move(others));
        };
        entries.push_back(
            {Entry::detail,
             (constraint.kind == Constraint::ban ? "without " : "with ") + constraint.item + parts,
             {{tr("undo"), undo}}});
    }
    const auto points = choicePoints(recording, 25, budget);
    if (!points.empty()) {
        entries.push_back({Entry::heading, "Why " + recording.verdict() + "?"});
    } else if (now.constraints.empty()) {
        entries.push_back({Entry::text, "There is no choice within a parse: " + recording.verdict() + "."});
    }
    for (const ChoicePoint& point : points) {
        const std::string name = run.nameOf(point.item).text();
        entries.push_back({Entry::text,
                           describeChoice(run, point),
                           {{tr("show"), [this, item = point.item] { emit itemChosen(item); }},
                            {tr("require"), [this, name] { constrain({Constraint::require, name}); }},
                            {tr("ban"), [this, name] { constrain({Constraint::ban, name}); }}}});
        for (const Rival& rival : point.rivals) {
            entries.push_back(
                {Entry::detail,
                 describeRival(run, point, rival),
                 {{tr("choose"), [this, choice = choosing(run, point, rival)] { constrain(choice); }}}});
            if (rival.rule != none<RuleId>) {
                entries.back().actions.push_back(lineAction(run.grammar(), rival.rule));
            }
        }
    }
}

void Investigator::addSurvey(const Case& now, const Budget& budget, Entries& entries) {
    if (now.survey == Survey::none) {
        return;
    }
    const std::array titles{"", "Nullable, FIRST and FOLLOW", "Random sentences",
                            "Is the grammar ambiguous?"};
    entries.push_back({Entry::heading,
                       titles.at(static_cast<std::size_t>(now.survey)),
                       {{tr("close"), [this] { survey(Survey::none); }}}});
    const GrammarFacts facts = factsOfLanguage(now.grammar, now.options);
    if (now.survey == Survey::sets) {
        constexpr std::size_t mostShown = 200;
        const auto sets = lookaheadSets(facts);
        for (const SymbolSets& each : sets | std::views::take(mostShown)) {
            entries.push_back({Entry::text, describeSets(each, 12)});
        }
        if (sets.size() > mostShown) {
            entries.push_back({Entry::text, "'chartwright check --sets' lists all " +
                                                counted(sets.size(), "category", "categories") + "."});
        }
    } else if (now.survey == Survey::randomSentences) {
        for (const std::string& sentence : randomSentences(facts, 10, now.seed, budget)) {
            entries.push_back({Entry::text, {sentence, Face::word}, {sentenceAction(tr("parse"), sentence)}});
        }
    } else {
        const AmbiguitySearch search = findAmbiguousSentence(facts, 12, budget);
        entries.push_back({Entry::text, describeSearch(search)});
        if (search.sentence) {
            entries.back().actions.push_back(sentenceAction(tr("parse"), *search.sentence));
        }
    }
}

} // namespace chartwright
