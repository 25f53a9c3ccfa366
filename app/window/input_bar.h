// The bar across the top: the sentence, the algorithm and its options, and the verdict.
#pragma once

#include "app/session/session.h"

#include <QWidget>

class QBoxLayout;
class QComboBox;
class QLabel;
class QProgressBar;
class QToolButton;

namespace chartwright {

class OptionsForm;
class SentenceEdit;

class InputBar : public QWidget {
    Q_OBJECT

public:
    explicit InputBar(Session& session);

    /// The first field. A synchronous grammar may have one for each of several inputs.
    SentenceEdit* sentence() const { return fields_.front(); }
    const std::vector<SentenceEdit*>& fields() const { return fields_; }
    /// That of all fields, with tabs between them.
    QString text() const;
    /// As if the user had typed the text and pressed Enter.
    void submit(const QString& text, const Options& changes = {});
    /// Parses what the fields hold.
    void submitFields(const Options& changes = {});

    void showVerdict();
    /// Lights the words of the selected item, or else of the step.
    void markWords();

signals:
    void algorithmChosen();
    void cancelRequested();

private:
    void setText(const QString& text);
    void setFields(const QStringList& names);
    void chooseSides(const std::string& sides, std::optional<std::string> text);
    void change(const Setting& changes);
    void offerInputs();
    void popUpExamples();
    void showAlgorithm();
    /// Shows the progress bar and the button that cancels.
    void setWorking(bool working);

    Session& session_;
    /// The grammar's notes, with the names of the open lattices before their inputs.
    GrammarNotes examples_;
    QComboBox* sides_;
    std::vector<SentenceEdit*> fields_;
    QBoxLayout* fieldLayout_;
    QToolButton* examplesButton_;
    QComboBox* algorithms_;
    QToolButton* optionsButton_;
    OptionsForm* options_;
    QLabel* verdict_;
    QProgressBar* progress_;
    QToolButton* cancel_;
};

} // namespace chartwright
