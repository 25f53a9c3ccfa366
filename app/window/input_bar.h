// The bar across the top: the sentence, the algorithm and its options, and the verdict.
#pragma once

#include "engine/deduction/algorithm.h"

#include <QWidget>

class QBoxLayout;
class QComboBox;
class QLabel;
class QMenu;
class QProgressBar;
class QToolButton;

namespace chartwright {

class OptionsForm;
class SentenceEdit;
class SideChooser;

class InputBar : public QWidget {
    Q_OBJECT

public:
    enum class Mood { neutral, good, bad };

    explicit InputBar(QWidget* parent = nullptr);

    /// The first field. A synchronous grammar may have one for each of several inputs.
    SentenceEdit* sentence() const { return sentence_; }
    const std::vector<SentenceEdit*>& fields() const { return fields_; }
    /// That of all fields, with tabs between them.
    QString text() const;
    void setText(const QString& text);
    /// `on` names the interpretations that the inputs belong to.
    void setExamples(const std::vector<std::string>& inputs, const std::string& on);
    /// The sentences typed before, which are offered after the examples.
    void setHistory(const std::vector<std::string>& inputs) { history_ = inputs; }
    /// Offers the algorithms that take the grammar.
    void showAlgorithm(const Grammar& grammar, const Algorithm& current, const Options& options);
    void setVerdict(const QString& text, Mood mood);
    /// Shows the progress bar and the button that cancels.
    void setWorking(bool working);

signals:
    void sentenceSubmitted();
    void algorithmChosen(const QString& name);
    void optionChosen(const QString& name, const QString& value);
    /// The fields are now for these interpretations. `text` is what they should hold, if that is known.
    void sidesChosen(const QString& on, const QString& text);
    void cancelRequested();

private:
    void popUpExamples();
    void setFields(const QStringList& names);

    SideChooser* sides_;
    SentenceEdit* sentence_;
    std::vector<SentenceEdit*> fields_;
    QBoxLayout* fieldLayout_;
    QMenu* examples_;
    std::vector<std::string> history_;
    QToolButton* examplesButton_;
    QComboBox* algorithms_;
    QToolButton* optionsButton_;
    OptionsForm* options_;
    QLabel* verdict_;
    QProgressBar* progress_;
    QToolButton* cancel_;
};

/// Fills the list with the algorithms that take the grammar. Each entry's data is its name.
void listAlgorithms(QComboBox& list, const Grammar& grammar, const std::string& current);

} // namespace chartwright
