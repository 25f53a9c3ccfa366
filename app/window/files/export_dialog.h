// Export with a preview at true size. It shows the command that makes the same file.
#pragma once

#include "app/session/export/export_job.h"
#include "widgets/model/worker.h"

#include <QDialog>

class QComboBox;
class QLabel;
class QPlainTextEdit;

namespace chartwright {

class OptionsForm;

class ExportDialog : public QDialog {
    Q_OBJECT

public:
    /// `runArguments` name the grammar, the input and the algorithm on a command line. `caveat` says why that
    /// command would not give this run, if it would not.
    ExportDialog(ExportJob job, QStringList runArguments, QString caveat, QWidget* parent);

    /// The arguments of `chartwright` that write the same file.
    QStringList arguments(const QString& fileName) const;
    bool isBusy() const { return previewer_.isBusy() || writer_.isBusy(); }

private:
    struct Preview {
        QImage image;
        QString text;
        QString size;
        QStringList warnings;
    };

    QWidget* makeChoices();
    QLayout* makeButtons();
    /// Without the options that the format has no use for.
    ExportJob jobFor(const FileFormat& format) const;
    static Preview makePreview(const ExportJob& job, double dotsPerInch, const Budget& budget);

    void refresh();
    void showPreview(const Preview& preview);
    void showNote(const QString& text, bool isTrouble);
    void save();
    void copy(const std::string& extension);

    ExportJob job_;
    QStringList runArguments_;
    QString caveat_;
    QString fileName_;

    QComboBox* formats_;
    QComboBox* widths_;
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
