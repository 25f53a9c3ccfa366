#include "app/window/input_bar.h"

#include "widgets/diagram/theme.h"
#include "widgets/panels/controls.h"
#include "widgets/panels/editor/sentence_edit.h"
#include "widgets/panels/editor/sides.h"
#include "widgets/panels/options_form.h"
#include "widgets/panels/wording.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QLabel>
#include <QMenu>
#include <QProgressBar>
#include <QToolButton>

namespace chartwright {

InputBar::InputBar(Session& session)
    : session_(session), sides_(makeList("sides", tr("Interpretation of the input"))),
      fieldLayout_(new QHBoxLayout),
      examplesButton_(buttonFor(makeAction(this, tr("Sentences to try"), "examples"))),
      algorithms_(makeList("algorithm", tr("Algorithm"))), optionsButton_(new QToolButton),
      options_(new OptionsForm), verdict_(plainLabel()), progress_(new QProgressBar),
      cancel_(buttonFor(makeAction(this, tr("Cancel the run"), "close"))) {
    sides_->setToolTip(tr("The interpretations that are given an input"));
    sides_->hide();
    optionsButton_->setIcon(iconNamed("options"));
    optionsButton_->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    optionsButton_->setToolTip(tr("The algorithm's options"));
    optionsButton_->setAccessibleName(optionsButton_->toolTip());
    algorithms_->setToolTip(tr("The algorithm; only those that take this grammar are listed"));
    options_->popUpFrom(optionsButton_);
    verdict_->setObjectName("verdict");
    verdict_->setAlignment(Qt::AlignCenter);
    verdict_->setMinimumWidth(130);
    verdict_->setFont(restyled(font(), 1, true));
    progress_->setRange(0, 0);
    progress_->setFixedSize(60, 12);

    row(this, {6, 5, 10, 5}, -1,
        {sides_, examplesButton_, algorithms_, optionsButton_, verdict_, progress_, cancel_});
    static_cast<QBoxLayout*>(layout())->insertLayout(1, fieldLayout_, 1);
    setFields({});
    setWorking(false);

    connect(sides_, &QComboBox::activated, this,
            [this] { chooseSides(sides_->currentData().toString().toStdString(), std::nullopt); });
    connect(examplesButton_, &QToolButton::clicked, this, &InputBar::popUpExamples);
    connect(algorithms_, &QComboBox::activated, this, [this] {
        change({algorithms_->currentData().toString().toStdString()});
        emit algorithmChosen();
    });
    connect(options_, &OptionsForm::edited, this, [this](const Options& edit) { change({"", edit}); });
    connect(&session, &Session::inputsOffered, this, &InputBar::offerInputs);
    connect(&session, &Session::grammarRead, this, &InputBar::showAlgorithm);
    connect(&session, &Session::verdictChanged, this, &InputBar::showVerdict);
    connect(&session, &Session::workingChanged, this, &InputBar::setWorking);
    connect(&session.cursor(), &Cursor::changed, this, &InputBar::markWords);
    connect(cancel_, &QToolButton::clicked, this, &InputBar::cancelRequested);
}

QString InputBar::text() const {
    QStringList texts;
    std::ranges::transform(fields_, std::back_inserter(texts), &SentenceEdit::text);
    return texts.join('\t');
}

void InputBar::setText(const QString& text) {
    for (int index = 0; index < std::ssize(fields_); ++index) {
        const int last = index + 1 == std::ssize(fields_) ? -1 : index;
        fields_[static_cast<std::size_t>(index)]->setPlainText(text.section('\t', index, last));
    }
}

void InputBar::setFields(const QStringList& names) {
    const auto wanted = static_cast<std::size_t>(std::max<qsizetype>(names.size(), 1));
    if (fields_.size() != wanted) {
        const QString kept = text();
        for (; fields_.size() > wanted; fields_.pop_back()) {
            delete fields_.back();
        }
        while (fields_.size() < wanted) {
            auto* field = new SentenceEdit;
            fieldLayout_->addWidget(field);
            if (!fields_.empty()) {
                setTabOrder(fields_.back(), field);
            }
            connect(field, &SentenceEdit::submitted, this, [this] { submitFields(); });
            fields_.push_back(field);
        }
        setText(kept);
    }
    qsizetype index = 0;
    for (SentenceEdit* field : fields_) {
        field->setSubject(names.value(index++));
    }
}

void InputBar::submit(const QString& text, const Options& changes) {
    setText(text);
    submitFields(changes);
}

void InputBar::submitFields(const Options& changes) {
    session_.submit(text().toStdString(), changes);
    if (const Task& task = session_.task(); task.options[charactersOption] && !task.input->lattice) {
        setText(QString::fromStdString(task.input->text));
    }
}

/// Without a text, the new inputs are what the present parse comes to, so that it is parsed back.
void InputBar::chooseSides(const std::string& sides, std::optional<std::string> text) {
    setFields(QString::fromStdString(sides).split(','));
    if (const auto& recording = session_.cursor().recording(); recording && !text) {
        text = translationOf(*recording, sides);
    }
    if (text) {
        submit(QString::fromStdString(*text), Options().set(sidesOption, sides));
    } else {
        session_.submit(std::nullopt, Options().set(sidesOption, sides));
        sentence()->selectAll();
        sentence()->setFocus();
    }
}

void InputBar::change(const Setting& changes) {
    const Cursor& cursor = session_.cursor();
    session_.change(changes, cursor.step() == cursor.end() ? Landing::end : Landing::start);
}

void InputBar::offerInputs() {
    constexpr std::size_t mostLattices = 50;
    examples_ = readNotes(*session_.grammarText(), session_.task().fileName);
    std::ranges::transform(session_.lattices() | std::views::take(mostLattices),
                           std::inserter(examples_.inputs, examples_.inputs.begin()), &Input::text);
    setText(QString::fromStdString(session_.task().input.value_or(Input()).text));
    if (!session_.task().input) {
        sentence()->setFocus();
    }
}

void InputBar::popUpExamples() {
    const auto titleOf = [](const std::string& input) {
        return QString::fromStdString(input).replace('&', "&&").replace('\t', "   |   ");
    };
    QMenu menu;
    for (const std::string& input : examples_.inputs) {
        menu.addAction(titleOf(input), this,
                       [this, input] { chooseSides(examples_.options[sidesOption], input); });
    }
    const auto& history = session_.history();
    menu.addSection(history.empty() ? tr("Sentences that you type are listed here") : tr("Typed before"));
    for (const std::string& input : history) {
        menu.addAction(titleOf(input), this, [this, input] { submit(QString::fromStdString(input)); });
    }
    menu.exec(sentence()->mapToGlobal(sentence()->rect().bottomLeft()));
}

void InputBar::markWords() {
    const Cursor& cursor = session_.cursor();
    const auto& input = session_.task().input;
    const bool isSelection = cursor.selected() != none<ItemId>;
    std::vector<Spans> spans;
    std::vector<std::string> unknownWords;
    if (cursor.recording() && input && !input->lattice && text().toStdString() == input->text) {
        const Run& run = cursor.recording()->run();
        const bool followsStep = !isSelection && cursor.isOnStep();
        spans = spansInInputs(run, followsStep ? run.trace().step(cursor.step()).item : cursor.selected());
        unknownWords = run.unknownWords();
    }
    spans.resize(fields_.size());
    for (std::size_t field = 0; field < spans.size(); ++field) {
        fields_[field]->mark(spans[field], isSelection, unknownWords);
    }
}

void InputBar::showAlgorithm() {
    const auto& grammar = session_.reading().grammar;
    if (!grammar) {
        return;
    }
    const Algorithm& current = *session_.algorithm();
    const Options& options = session_.task().options;
    setFields(listSides(*sides_, *grammar, options));
    listAlgorithms(*algorithms_, *grammar, current.name);
    // The sides have a chooser of their own.
    std::vector<OptionSpec> specs = current.options;
    std::erase_if(specs, [](const OptionSpec& spec) { return spec.name == sidesOption.name; });
    options_->setOptions(specs, options);

    // The button names the first two choices, and whatever else is not at its default.
    const Options values = options.restrictedTo(current.options).resolved(current.options, current.name);
    std::vector<std::string> summary;
    for (const OptionSpec& spec : values.effective(specs)) {
        const std::string& value = values.text(spec);
        const bool isChoice = spec.type == OptionType::choice;
        if (value != spec.defaultValue || (isChoice && summary.size() < 2 && spec.name != scoreOption.name)) {
            const bool isTelling =
                isChoice && value != "none" && value != "off" && value != "auto" && value != "always";
            summary.push_back(isTelling ? value : spec.name + " " + value);
        }
    }
    optionsButton_->setText(
        summary.empty() ? tr("Options") : QString::fromStdString(joined(summary, " · ")).replace('&', "&&"));
}

void InputBar::showVerdict() {
    const QString text = inWindowTerms(session_.verdict().text);
    const Theme& theme = Theme::matching(palette());
    QPalette colours;
    colours.setColor(QPalette::WindowText,
                     std::array{theme.muted, theme.word, theme.error}.at(session_.verdict().mood));
    verdict_->setPalette(colours);
    verdict_->setText(verdict_->fontMetrics().elidedText(text, Qt::ElideRight, 340));
    verdict_->setToolTip(asToolTip(text));
}

void InputBar::setWorking(bool working) {
    progress_->setVisible(working);
    cancel_->setVisible(working);
}

} // namespace chartwright
