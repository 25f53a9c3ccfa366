// The bar across the top: the sentence, the algorithm and its options, and the verdict.
#pragma once

#include "engine/parsing/algorithm.h"

#include <QWidget>

class QComboBox;
class QLabel;
class QMenu;
class QProgressBar;
class QToolButton;

namespace chartwright {

class OptionsForm;
class SentenceEdit;

class InputBar : public QWidget {
    Q_OBJECT

public:
    enum class Mood { neutral, good, bad };

    explicit InputBar(QWidget* parent = nullptr);

    SentenceEdit* sentence() const { return sentence_; }
    void setExamples(const std::vector<std::string>& inputs);
    /// Offers the algorithms that take the grammar.
    void showAlgorithm(const Grammar& grammar, const Algorithm& current, const Options& options);
    void setVerdict(const QString& text, Mood mood);
    /// Shows the progress bar and the button that cancels.
    void setWorking(bool working);

signals:
    void sentenceSubmitted();
    void algorithmChosen(const QString& name);
    void optionChosen(const QString& name, const QString& value);
    void cancelRequested();

private:
    SentenceEdit* sentence_;
    QMenu* examples_;
    QToolButton* examplesButton_;
    QComboBox* algorithms_;
    QToolButton* optionsButton_;
    OptionsForm* options_;
    QLabel* verdict_;
    QProgressBar* progress_;
    QToolButton* cancel_;
};

} // namespace chartwright
