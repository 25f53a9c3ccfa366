#include "app/window/debugging/why_panel.h"

#include "engine/diagnosis/checks/language.h"
#include "engine/grammar/marks.h"
#include "widgets/panels/controls.h"
#include "widgets/panels/editor/grammar_editor.h"
#include "widgets/panels/editor/sentence_edit.h"

#include <QLineEdit>

namespace chartwright {
namespace {

/// The constituent itself if the run has it. Otherwise the widest item within its span or, if that has no
/// width, the widest that ends there.
ItemId itemNear(const Run& run, const std::string& category, Span span) {
    ItemId nearest = none<ItemId>;
    Vertex widest = 0;
    for (const ItemId item : run.graph().items()) {
        const Spans spans = run.spansOf(item);
        if (spans.size() != 1 || spans[0].start > spans[0].end) {
            continue;
        }
        const bool isPartial = run.kindOf(item) == ItemKind::partial;
        if (spans[0] == span && !isPartial && run.labelOf(item).bareText() == category) {
            return item;
        }
        const bool isNear = span.start == span.end
                                ? spans[0].end == span.end
                                : !isPartial && spans[0].start >= span.start && spans[0].end <= span.end;
        if (isNear && spans[0].end - spans[0].start >= widest) {
            nearest = item;
            widest = spans[0].end - spans[0].start;
        }
    }
    return nearest;
}

} // namespace

WhyPanel::WhyPanel(Session& session, GrammarEditor* editor, SentenceEdit* sentence)
    : session_(session), editor_(editor), sentence_(sentence), question_(new QLineEdit), browser_(new Prose) {
    setWindowTitle(tr("Why?"));
    setAccessibleDescription(
        tr("Why there is no parse, where the ambiguity is, and why not the tree you expected"));
    question_->setPlaceholderText(tr("Why not…  NP[2,5]  or  (S (NP …"));
    question_->setToolTip(asToolTip(
        tr("Name a category for the words that are selected in the sentence, or a category with its span, "
           "or paste the tree that you expected. Then press Enter.")));
    question_->setAccessibleName(tr("Why not this"));
    question_->setClearButtonEnabled(true);
    question_->setMaxLength(1'000'000);
    browser_->setAccessibleName(tr("Findings"));
    browser_->setFont(restyled(font(), 1.1));
    stack(this, {question_, {browser_, 1}});

    connect(question_, &QLineEdit::returnPressed, this, &WhyPanel::ask);
    connect(question_, &QLineEdit::textEdited, this, [this](const QString& text) {
        if (text.isEmpty()) {
            ask();
        }
    });
    connect(&session, &Session::inputChanged, this, [this] {
        asked_.clear();
        question_->clear();
    });
    connect(&session, &Session::grammarRead, this, [this] {
        survey_ = Survey::none;
        refresh();
    });
    connect(&session, &Session::resultChanged, this, &WhyPanel::refresh);
    connect(&worker_, &Worker::failed, browser_, &Prose::showTrouble);
}

void WhyPanel::showEvent(QShowEvent* /*event*/) {
    if (isStale_) {
        refresh();
    }
}

void WhyPanel::ask() {
    asked_ = question_->text().trimmed().toStdString();
    if (!asked_.empty() && !asked_.starts_with('(') && !asked_.ends_with(']')) {
        const Span span = sentence_->selectedSpan();
        asked_ += "[" + std::to_string(span.start) + "," + std::to_string(span.end) + "]";
    }
    survey_ = Survey::none;
    refresh();
}

void WhyPanel::survey(Survey survey) {
    survey_ = survey;
    ++seed_;
    refresh();
}

void WhyPanel::pointAt(const std::string& category, Span span) {
    if (Cursor& cursor = session_.cursor(); cursor.recording()) {
        cursor.moveTo(never);
        cursor.select(itemNear(cursor.recording()->run(), category, span));
        sentence_->selectSpan(span);
        emit viewWanted("chart");
    }
}

void WhyPanel::cancel() {
    if (isBusy() || session_.isNarrowing()) {
        worker_.cancel();
        browser_->setEntries({{Entry::text, "Cancelled.", {{tr("start again"), [this] { refresh(); }}}}});
    }
}

void WhyPanel::refresh() {
    session_.narrow(); // it may have been cancelled
    worker_.cancel();
    isStale_ = !isVisible();
    if (isStale_) {
        return;
    }
    const GrammarReading& reading = session_.reading();
    const Query now{reading.grammar,
                    session_.setting().options,
                    session_.wholeRun(),
                    session_.constraints(),
                    session_.narrowing(),
                    reading.format == "nltk" || reading.format == "rustomata",
                    asked_,
                    survey_,
                    seed_,
                    showsMarks_};
    const bool hasWork = now.grammar && (now.whole || now.survey != Survey::none);
    browser_->setEntries(
        {{Entry::text,
          {hasWork ? "Working it out…" : "The answers come once a run has ended.", Face::note}}});
    if (hasWork && (!now.whole || now.narrowing.isCurrent)) {
        worker_.submit([this, now, limits = session_.task().limits](const Worker::Job& job) {
            job.post([this, entries = answer(now, job.budget(limits))] { browser_->setEntries(entries); });
        });
    }
}

const Diagnoser& WhyPanel::diagnoserFor(const Query& now) {
    if (!diagnoser_ || diagnosed_.grammar != now.grammar || diagnosed_.options != now.options) {
        diagnoser_ = std::make_unique<Diagnoser>(now.grammar, now.options);
        diagnosed_ = {now.grammar, now.options};
    }
    return *diagnoser_;
}

WhyPanel::Entries WhyPanel::answer(const Query& now, const Budget& budget) {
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
        attempt([&] {
            addFindings(now, diagnoserFor(now).whyNot(now.whole->input(), now.question, budget), entries);
        });
    }
    if (now.whole && now.whole->forest().empty()) {
        entries.push_back({Entry::heading, "Why no parse?"});
        attempt([&] { addFindings(now, diagnoserFor(now).whyNoParse(now.whole->input(), budget), entries); });
    } else if (now.whole) {
        if (!now.narrowing.trouble.empty()) {
            entries.push_back({Entry::trouble, now.narrowing.trouble});
        }
        attempt([&] { addChoices(now, budget, entries); });
    }
    hideMarks(now, entries);
    return entries;
}

void WhyPanel::hideMarks(const Query& now, Entries& entries) {
    const Marks marks(*now.grammar);
    bool hasMarks = false;
    for (Entry& entry : entries) {
        Phrase plain;
        for (const auto& [text, face] : entry.phrase.pieces()) {
            plain += Phrase(face == Face::word ? text : marks.hiddenIn(text), face);
        }
        hasMarks = hasMarks || plain != entry.phrase;
        entry.phrase = now.showsMarks ? entry.phrase : plain;
    }
    if (hasMarks) {
        entries.front().actions.push_back({now.showsMarks ? tr("short labels") : tr("whole labels"), [this] {
                                               showsMarks_ = !showsMarks_;
                                               refresh();
                                           }});
    }
}

Prose::Action WhyPanel::lineAction(const Grammar& grammar, RuleId rule) {
    const SourcePosition position = grammar.sourceOf(rule).begin;
    return {tr("line %1").arg(position.line), [this, position] { editor_->goTo(position); }};
}

Prose::Action WhyPanel::sentenceAction(const QString& text, const std::string& sentence) {
    return {text, [this, sentence] { emit sentenceChosen(QString::fromStdString(sentence)); }};
}

void WhyPanel::addFindings(const Query& now, const std::vector<Finding>& findings, Entries& entries) {
    for (const Finding& finding : findings) {
        Entry& entry = entries.emplace_back(Entry{Entry::text, finding.text});
        if (finding.span) {
            entry.actions.push_back(
                {tr("show"), [this, finding] { pointAt(finding.category, *finding.span); }});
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
                 [this, rule = QString::fromStdString(finding.neededRule)] { editor_->appendRule(rule); }});
        }
    }
}

void WhyPanel::addChoices(const Query& now, const Budget& budget, Entries& entries) {
    const Recording& recording = *now.narrowing.recording;
    const Run& run = recording.run();
    if (!now.constraints.empty()) {
        entries.push_back({Entry::heading,
                           recording.verdict() + " left, of " + now.whole->verdict(),
                           {{tr("undo all"), [this] { session_.setConstraints({}); }}}});
    }
    for (const Constraint& constraint : now.constraints) {
        const std::string parts =
            constraint.children.empty() ? "" : " from " + joined(constraint.children, " ");
        const auto undo = [this, constraint] {
            std::vector<Constraint> others = session_.constraints();
            std::erase(others, constraint);
            session_.setConstraints(std::move(others));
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
        const auto show = [this, item = point.item] {
            session_.cursor().moveTo(never);
            session_.cursor().select(item);
        };
        entries.push_back(
            {Entry::text,
             describeChoice(run, point),
             {{tr("show"), show},
              {tr("require"), [this, name] { session_.constrain({Constraint::require, name}); }},
              {tr("ban"), [this, name] { session_.constrain({Constraint::ban, name}); }}}});
        for (const Rival& rival : point.rivals) {
            entries.push_back({Entry::detail,
                               describeRival(run, point, rival),
                               {{tr("choose"), [this, choice = choosing(run, point, rival)] {
                                     session_.constrain(choice);
                                 }}}});
            if (rival.rule != none<RuleId>) {
                entries.back().actions.push_back(lineAction(run.grammar(), rival.rule));
            }
        }
    }
}

void WhyPanel::addSurvey(const Query& now, const Budget& budget, Entries& entries) {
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
            entries.push_back({Entry::text, "These are the first " + groupDigits(mostShown) + " of " +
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
