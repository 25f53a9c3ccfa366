// Export with a preview at true size. It shows the command that makes the same file.
#pragma once

#include "app/session/export/export_job.h"
#include "widgets/model/worker.h"

#include <QWidget>

class QComboBox;
class QLabel;
class QPlainTextEdit;

namespace chartwright {

class OptionsForm;

class ExportPanel : public QWidget {
    Q_OBJECT

public:
    /// `chooser` stands first among its controls.
    explicit ExportPanel(QWidget* chooser);

    /// Of the job's options it takes those that are set, and keeps the rest as the user has chosen them.
    /// `runArguments` name the grammar, the input and the algorithm on a command line. `caveat` says why that
    /// command would not give this run, if it would not.
    void setJob(ExportJob job, QStringList runArguments, QString caveat);
    /// Lets go of the run.
    void clear();

    /// The arguments of `chartwright` that write the same file.
    QStringList arguments(const QString& fileName) const;
    bool isBusy() const { return previewer_.isBusy() || writer_.isBusy(); }

signals:
    /// They take effect with the next job.
    void viewOptionsEdited(const chartwright::Options& change);
    void closeRequested();

private:
    struct Preview {
        QImage image;
        QString text;
        QString size;
        QStringList warnings;
    };

    QWidget* makeChoices(QWidget* chooser);
    QLayout* makeButtons();
    /// Without the options that the format has no use for.
    ExportJob jobFor(const FileFormat& format) const;
    static Preview makePreview(const ExportJob& job, double dotsPerInch, const Budget& budget);

    void refresh();
    void showPreview(const Preview& preview);
    void showNote(const QString& text, bool isTrouble);
    void save();
    void copy(const std::string& extension);

    /// It has no view until it is given a job.
    ExportJob job_{};
    QStringList runArguments_;
    QString caveat_;
    QString fileName_;

    QComboBox* formats_;
    QComboBox* widths_;
    QComboBox* magnifications_;
    OptionsForm* printForm_;
    OptionsForm* viewForm_;
    QLabel* picture_;
    QLabel* size_;
    QLabel* note_;
    QPlainTextEdit* command_;

    Worker previewer_;
    Worker writer_;
};

/// The options that are not at their defaults, as command-line arguments.
QStringList asArguments(const Options& options, std::span<const OptionSpec> specs);
/// Quoted for a POSIX shell where it has to be.
QString shellCommand(const QStringList& words);

} // namespace chartwright
