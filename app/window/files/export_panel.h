// Export with a preview at true size. It shows the command that makes the same file.
#pragma once

#include "app/session/export/export_job.h"
#include "widgets/model/worker.h"

#include <QTemporaryDir>
#include <QWidget>

class QComboBox;
class QLabel;
class QPlainTextEdit;

namespace chartwright {

class OptionsForm;
class TidyCanvas;

class ExportPanel : public QWidget {
    Q_OBJECT

public:
    /// The choosers stand first among its controls, each with its title. `edits` lists the edits.
    ExportPanel(const std::vector<std::pair<QString, QWidget*>>& choosers, QWidget* edits);

    /// Of the job's options it takes those that are set, and keeps the rest as the user has chosen them.
    /// `runArguments` name the grammar, the input and the algorithm on a command line. `caveat` says why that
    /// command would not give this run, if it would not. `isWhole` if the arguments name a saved figure,
    /// which needs no options.
    void setJob(ExportJob job, QStringList runArguments, QString caveat, bool isWhole);
    /// Without the options that the format has no use for. It must have been given one.
    ExportJob job() const { return job_.in(*job_.format); }
    /// The figure's format and options, for the next job.
    void restore(const SavedFigure& figure);
    TidyCanvas* canvas() const { return canvas_; }
    /// Lets go of the run.
    void clear();

    /// The arguments of `chartwright` that write the same file.
    QStringList arguments(const QString& fileName) const;
    bool isBusy() const { return previewer_.isBusy() || writer_.isBusy(); }

signals:
    /// They take effect with the next job.
    void viewOptionsEdited(const chartwright::Options& change);
    void jobChanged();
    void proofShown(const std::vector<chartwright::Edit>& unusedEdits);
    void closeRequested();

private:
    QWidget* makeChoices(const std::vector<std::pair<QString, QWidget*>>& choosers, QWidget* edits);
    QLayout* makeButtons();

    void refresh();
    /// It runs on the worker.
    void preview(const ExportJob& job, const Worker::Job& task);
    void showProof(const ExportJob& job, const Proof& proof);
    void showText(const QString& text);
    void showNote(const QString& text, bool isTrouble);
    void save();
    /// To the clipboard, or to wherever it is dropped.
    void handOver(const std::string& extension, bool byDragging);

    /// It has no view until it is given a job.
    ExportJob job_{};
    QStringList runArguments_;
    QString caveat_;
    bool isWhole_ = false;
    QString fileName_;
    /// Holds the files that were handed over.
    std::optional<QTemporaryDir> folder_;

    QComboBox* formats_;
    QComboBox* widths_;
    QComboBox* magnifications_;
    OptionsForm* printForm_;
    OptionsForm* viewForm_;
    TidyCanvas* canvas_;
    QLabel* text_;
    QLabel* size_;
    QLabel* note_;
    QPlainTextEdit* command_;

    Worker previewer_;
    Worker writer_;
};

} // namespace chartwright
