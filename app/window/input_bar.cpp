#include "app/window/input_bar.h"

#include "app/window/side_chooser.h"
#include "engine/parsers/registry.h"
#include "widgets/diagram/theme.h"
#include "widgets/panels/controls.h"
#include "widgets/panels/editor/sentence_edit.h"
#include "widgets/panels/options_form.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QLabel>
#include <QMenu>
#include <QProgressBar>
#include <QToolButton>

namespace chartwright {

InputBar::InputBar(QWidget* parent)
    : QWidget(parent), sides_(new SideChooser(this)), sentence_(new SentenceEdit), fields_{sentence_},
      fieldLayout_(new QHBoxLayout), examples_(new QMenu(this)),
      examplesButton_(buttonFor(makeAction(this, tr("Sentences to try"), "examples"))),
      algorithms_(new QComboBox), optionsButton_(new QToolButton), options_(new OptionsForm),
      verdict_(plainLabel()), progress_(new QProgressBar),
      cancel_(buttonFor(makeAction(this, tr("Cancel the run"), "close"))) {
    algorithms_->setAccessibleName(tr("Algorithm"));
    algorithms_->setObjectName("algorithm");
    algorithms_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    optionsButton_->setIcon(iconNamed("options"));
    optionsButton_->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    optionsButton_->setToolTip(tr("The algorithm's options"));
    optionsButton_->setAccessibleName(optionsButton_->toolTip());
    algorithms_->setToolTip(tr("The algorithm; only those that take this grammar are listed"));
    options_->popUpFrom(optionsButton_);
    verdict_->setObjectName("verdict");
    verdict_->setAlignment(Qt::AlignCenter);
    verdict_->setMinimumWidth(130);
    QFont bold = font();
    bold.setBold(true);
    verdict_->setFont(bold);
    progress_->setRange(0, 0);
    progress_->setFixedSize(60, 12);

    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(6, 5, 10, 5);
    layout->addWidget(sides_);
    layout->addLayout(fieldLayout_, 1);
    fieldLayout_->addWidget(sentence_);
    for (QWidget* widget : std::initializer_list<QWidget*>{examplesButton_, algorithms_, optionsButton_,
                                                           verdict_, progress_, cancel_}) {
        layout->addWidget(widget);
    }
    setWorking(false);

    connect(sentence_, &SentenceEdit::submitted, this, &InputBar::sentenceSubmitted);
    connect(sides_, &SideChooser::chosen, this, [this](const QString& on) {
        setFields(on.split(','));
        emit sidesChosen(on, {});
    });
    connect(examplesButton_, &QToolButton::clicked, this, &InputBar::popUpExamples);
    connect(algorithms_, &QComboBox::activated, this,
            [this] { emit algorithmChosen(algorithms_->currentData().toString()); });
    connect(options_, &OptionsForm::edited, this, &InputBar::optionChosen);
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
            setTabOrder(fields_.back(), field);
            connect(field, &SentenceEdit::submitted, this, &InputBar::sentenceSubmitted);
            fields_.push_back(field);
        }
        setText(kept);
    }
    qsizetype index = 0;
    for (SentenceEdit* field : fields_) {
        field->setSubject(names.value(index++));
    }
}

void InputBar::setExamples(const std::vector<std::string>& inputs, const std::string& on) {
    examples_->clear();
    for (const std::string& input : inputs) {
        const QString text = QString::fromStdString(input);
        const QAction* action =
            examples_->addAction(QString(text).replace('&', "&&").replace('\t', "   |   "));
        connect(action, &QAction::triggered, this, [this, text, on = QString::fromStdString(on)] {
            setFields(on.isEmpty() ? QStringList() : on.split(','));
            emit sidesChosen(on, text);
        });
    }
}

void InputBar::popUpExamples() {
    QMenu menu;
    menu.addActions(examples_->actions());
    menu.addSection(history_.empty() ? tr("Sentences that you type are listed here") : tr("Typed before"));
    for (const std::string& input : history_) {
        const QString text = QString::fromStdString(input);
        menu.addAction(QString(text).replace('&', "&&").replace('\t', "   |   "), this, [this, text] {
            setText(text);
            emit sentenceSubmitted();
        });
    }
    menu.exec(sentence_->mapToGlobal(sentence_->rect().bottomLeft()));
}

void listAlgorithms(QComboBox& list, const Grammar& grammar, const std::string& current) {
    list.clear();
    for (const Algorithm& algorithm : algorithms()) {
        if (algorithm.takes(grammar)) {
            list.addItem(QString::fromStdString(algorithm.title), QString::fromStdString(algorithm.name));
            list.setItemData(list.count() - 1, asToolTip(QString::fromStdString(algorithm.summary)),
                             Qt::ToolTipRole);
        }
    }
    list.setCurrentIndex(list.findData(QString::fromStdString(current)));
}

void InputBar::showAlgorithm(const Grammar& grammar, const Algorithm& current, const Options& options) {
    setFields(sides_->offer(grammar, options));
    listAlgorithms(*algorithms_, grammar, current.name);
    // The sides have a chooser of their own.
    std::vector<OptionSpec> specs = current.options;
    std::erase_if(specs, [](const OptionSpec& spec) { return spec.name == "on"; });
    options_->setOptions(specs, options);

    // The button names the first two choices, and whatever else is not at its default.
    const Options values = options.restrictedTo(current.options).resolved(current.options, current.name);
    std::vector<std::string> summary;
    for (const OptionSpec& spec : values.effective(specs)) {
        const std::string& value = values.text(spec.name);
        const bool isChoice = spec.type == OptionType::choice;
        if (value != spec.defaultValue || (isChoice && summary.size() < 2 && spec.name != "score")) {
            const bool isTelling =
                isChoice && value != "none" && value != "off" && value != "auto" && value != "always";
            summary.push_back(isTelling ? value : spec.name + " " + value);
        }
    }
    optionsButton_->setText(
        summary.empty() ? tr("Options") : QString::fromStdString(joined(summary, " · ")).replace('&', "&&"));
}

void InputBar::setVerdict(const QString& text, Mood mood) {
    const Theme& theme = Theme::matching(palette());
    QPalette colours;
    colours.setColor(QPalette::WindowText,
                     std::array{theme.muted, theme.word, theme.error}.at(static_cast<std::size_t>(mood)));
    verdict_->setPalette(colours);
    verdict_->setText(verdict_->fontMetrics().elidedText(text, Qt::ElideRight, 340));
    verdict_->setToolTip(asToolTip(text));
}

void InputBar::setWorking(bool working) {
    progress_->setVisible(working);
    cancel_->setVisible(working);
}

} // namespace chartwright
