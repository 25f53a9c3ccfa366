#include "app/window/input_bar.h"

#include "engine/registry.h"
#include "widgets/diagram/theme.h"
#include "widgets/panels/controls.h"
#include "widgets/panels/options_form.h"
#include "widgets/panels/sentence_edit.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QLabel>
#include <QMenu>
#include <QProgressBar>
#include <QToolButton>

namespace chartwright {

InputBar::InputBar(QWidget* parent)
    : QWidget(parent), sentence_(new SentenceEdit), examples_(new QMenu(this)),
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
    layout->addWidget(sentence_, 1);
    for (QWidget* widget : std::initializer_list<QWidget*>{examplesButton_, algorithms_, optionsButton_,
                                                           verdict_, progress_, cancel_}) {
        layout->addWidget(widget);
    }
    setWorking(false);

    connect(sentence_, &SentenceEdit::submitted, this, &InputBar::sentenceSubmitted);
    connect(examplesButton_, &QToolButton::clicked, this,
            [this] { examples_->popup(sentence_->mapToGlobal(sentence_->rect().bottomLeft())); });
    connect(algorithms_, &QComboBox::activated, this,
            [this] { emit algorithmChosen(algorithms_->currentData().toString()); });
    connect(options_, &OptionsForm::edited, this, &InputBar::optionChosen);
    connect(cancel_, &QToolButton::clicked, this, &InputBar::cancelRequested);
}

void InputBar::setExamples(const std::vector<std::string>& inputs) {
    examples_->clear();
    for (const std::string& input : inputs) {
        const QString text = QString::fromStdString(input);
        const QAction* action =
            examples_->addAction(QString(text).replace('&', "&&").replace('\t', "   |   "));
        connect(action, &QAction::triggered, this, [this, text] {
            sentence_->setPlainText(text);
            emit sentenceSubmitted();
        });
    }
    examplesButton_->setVisible(!inputs.empty());
}

void InputBar::showAlgorithm(const Grammar& grammar, const Algorithm& current, const Options& options) {
    algorithms_->clear();
    for (const Algorithm& algorithm : algorithms()) {
        if (algorithm.takes(grammar)) {
            algorithms_->addItem(QString::fromStdString(algorithm.title),
                                 QString::fromStdString(algorithm.name));
            algorithms_->setItemData(algorithms_->count() - 1,
                                     asToolTip(QString::fromStdString(algorithm.summary)), Qt::ToolTipRole);
        }
    }
    algorithms_->setCurrentIndex(algorithms_->findData(QString::fromStdString(current.name)));
    options_->setOptions(current.options, options);

    // The button names the first two choices, and whatever else is not at its default.
    const Options values = options.restrictedTo(current.options).resolved(current.options, current.name);
    std::vector<std::string> summary;
    for (const OptionSpec& spec : current.options) {
        const std::string& value = values.text(spec.name);
        const bool isChoice = spec.type == OptionType::choice;
        if (value != spec.defaultValue || (isChoice && summary.size() < 2 && spec.name != "score")) {
            summary.push_back(isChoice ? value : spec.name + " " + value);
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
