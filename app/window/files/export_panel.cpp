#include "app/window/files/export_panel.h"

#include "app/session/export/shell_command.h"
#include "app/session/export/warnings.h"
#include "app/window/files/tidy_canvas.h"
#include "engine/formats/text/text_file.h"
#include "widgets/panels/controls.h"
#include "widgets/panels/options_form.h"
#include "widgets/panels/wording.h"

#include <QApplication>
#include <QClipboard>
#include <QComboBox>
#include <QDrag>
#include <QFileInfo>
#include <QFontDatabase>
#include <QFormLayout>
#include <QGroupBox>
#include <QKeyEvent>
#include <QLabel>
#include <QMenu>
#include <QMimeData>
#include <QPlainTextEdit>
#include <QPushButton>
#include <QScrollArea>
#include <QSettings>
#include <QUrl>

namespace chartwright {
namespace {

/// These belong to the paper and not to the figure, so the panel remembers them.
constexpr std::array<const OptionSpec*, 8> rememberedOptions{&widthOption,    &heightOption,     &fontOption,
                                                             &fontSizeOption, &coloursOption,    &dpiOption,
                                                             &fragmentOption, &treePackageOption};

/// It leaves the arrow keys to the window, so that they go on stepping.
class SteppingScrollArea : public QScrollArea {
protected:
    void keyPressEvent(QKeyEvent* event) override { event->ignore(); }
};

QString settingsKeyOf(const OptionSpec& spec) {
    return QString::fromStdString("export/" + spec.name);
}

} // namespace

ExportPanel::ExportPanel(const std::vector<std::pair<QString, QWidget*>>& choosers, QWidget* edits)
    : formats_(new QComboBox), widths_(new QComboBox),
      magnifications_(makeList("magnification", tr("Size of the preview"))), printForm_(new OptionsForm),
      viewForm_(new OptionsForm), canvas_(new TidyCanvas), text_(plainLabel()), size_(plainLabel()),
      note_(plainLabel()), command_(new QPlainTextEdit) {
    const QSettings settings;
    for (const OptionSpec* spec : rememberedOptions) {
        if (const QString key = settingsKeyOf(*spec); settings.contains(key)) {
            job_.options.update(
                Options{{spec->name, settings.value(key).toString().toStdString()}}.restrictedTo(
                    exportOptions()));
        }
    }

    text_->setObjectName("preview");
    text_->setAlignment(Qt::AlignLeft | Qt::AlignTop);
    text_->setFont(QFontDatabase::systemFont(QFontDatabase::FixedFont));
    auto* table = new SteppingScrollArea;
    table->setBackgroundRole(QPalette::Mid);
    table->setFocusPolicy(Qt::NoFocus);
    table->setWidgetResizable(true);
    table->setWidget(stack(new QWidget, {{canvas_, 1}, {text_, 1}}));
    note_->setObjectName("note");
    note_->setWordWrap(true);
    command_->setObjectName("command");
    command_->setAccessibleName(tr("The command that makes this file"));
    command_->setReadOnly(true);
    command_->setTabChangesFocus(true);
    command_->setFont(QFontDatabase::systemFont(QFontDatabase::FixedFont));
    command_->setFixedHeight(command_->fontMetrics().height() * 2 + 14);
    size_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    for (const auto& [text, factor] : {std::pair{tr("To fit"), 0},
                                       {tr("At true size"), 1},
                                       {tr("Twice as large"), 2},
                                       {tr("Three times as large"), 3}}) {
        magnifications_->addItem(text, factor);
    }
    connect(magnifications_, &QComboBox::currentIndexChanged, this,
            [this] { canvas_->setMagnification(magnifications_->currentData().toInt()); });
    connect(canvas_, &TidyCanvas::draggedOut, this, [this] { handOver(job_.format->extension, true); });

    auto* right = new QVBoxLayout;
    right->addWidget(table, 1);
    for (QWidget* widget : std::initializer_list<QWidget*>{
             row(new QWidget, {}, -1, {{size_, 1}, magnifications_}), note_, command_}) {
        right->addWidget(widget);
    }
    right->addLayout(makeButtons());
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(0, 2, 8, 2);
    layout->addWidget(makeChoices(choosers, edits));
    layout->addLayout(right, 1);

    connect(&previewer_, &Worker::failed, this, [this](const QString& message) {
        showText({});
        showNote(message, true);
    });
    connect(&writer_, &Worker::failed, this, [this](const QString& message) { showNote(message, true); });
}

void ExportPanel::setJob(ExportJob job, QStringList runArguments, QString caveat, bool isWhole) {
    if (job.view != job_.view || (isWhole_ && !isWhole)) {
        fileName_ = QString::fromStdString(job.view->name);
    }
    job_.options.update(job.options);
    job.options = job_.options;
    job_ = std::move(job);
    runArguments_ = std::move(runArguments);
    caveat_ = std::move(caveat);
    isWhole_ = isWhole;
    refresh();
}

void ExportPanel::restore(const SavedFigure& figure) {
    const QSignalBlocker quiet(formats_);
    formats_->setCurrentIndex(std::max(0, formats_->findData(QString::fromStdString(figure.format))));
    job_.view = &viewNamed(figure.view);
    job_.options = figure.exportOptions.restrictedTo(exportOptions());
    fileName_ = QFileInfo(QString::fromStdString(fileNameOf(figure))).completeBaseName();
}

void ExportPanel::clear() {
    previewer_.cancel();
    job_.recording.reset();
    caveat_.clear();
    command_->clear();
    showText(tr("There is no run to show yet."));
    showNote({}, false);
}

QWidget* ExportPanel::makeChoices(const std::vector<std::pair<QString, QWidget*>>& choosers, QWidget* edits) {
    formats_->setObjectName("format");
    for (const FileFormat& format : fileFormats()) {
        formats_->addItem(QString::fromStdString(format.title + " (." + format.extension + ")"),
                          QString::fromStdString(format.extension));
    }
    formats_->setCurrentIndex(std::max(0, formats_->findData(QSettings().value("export/format"))));
    widths_->setObjectName("preset");
    widths_->addItem(tr("Natural or custom"), "");
    for (const WidthPreset& preset : widthPresets()) {
        widths_->addItem(tr("%1, %2 mm").arg(QString::fromStdString(preset.title)).arg(preset.width),
                         QString::fromStdString(preset.name));
    }
    const auto group = [](const QString& title, QWidget* form) {
        auto* box = new QGroupBox(title);
        (new QVBoxLayout(box))->addWidget(form);
        box->layout()->setContentsMargins({});
        return box;
    };
    auto* choices = new QWidget;
    auto* layout = new QFormLayout(choices);
    layout->setContentsMargins(0, 0, 6, 0);
    for (const auto& [title, chooser] : choosers) {
        layout->addRow(title, chooser);
    }
    layout->addRow(tr("Format"), formats_);
    layout->addRow(tr("Place"), widths_);
    layout->addRow(group(tr("By hand"), edits));
    layout->addRow(group(tr("What to show"), viewForm_));
    layout->addRow(group(tr("The file"), printForm_));
    formats_->setAccessibleName(tr("Format"));
    widths_->setAccessibleName(tr("Place"));

    connect(formats_, &QComboBox::currentIndexChanged, this, &ExportPanel::refresh);
    connect(widths_, &QComboBox::activated, this, [this] {
        job_.options.set(widthOption, widths_->currentData().toString().toStdString());
        refresh();
    });
    connect(printForm_, &OptionsForm::edited, this, [this](const Options& change) {
        job_.options.update(change);
        refresh();
    });
    connect(viewForm_, &OptionsForm::edited, this, &ExportPanel::viewOptionsEdited);
    auto* scroll = new QScrollArea;
    scroll->setFrameShape(QFrame::NoFrame);
    scroll->setFocusPolicy(Qt::NoFocus);
    scroll->setWidgetResizable(true);
    scroll->setWidget(choices);
    scroll->setFixedWidth(fontMetrics().averageCharWidth() * 52);
    return scroll;
}

QLayout* ExportPanel::makeButtons() {
    auto* menu = new QMenu(this);
    for (const auto& [text, extension] : {std::pair{tr("As &PDF"), "pdf"},
                                          {tr("As an &image"), "png"},
                                          {tr("As &SVG"), "svg"},
                                          {tr("As &LaTeX"), "tex"},
                                          {tr("As &bracketed text"), "txt"}}) {
        addEntry(*menu, text, [this, format = extension] { handOver(format, false); });
    }
    menu->addAction(tr("The &command"), this,
                    [this] { QApplication::clipboard()->setText(command_->toPlainText()); });
    auto* layout = new QHBoxLayout;
    const auto add = [&](const QString& text) {
        auto* button = new QPushButton(text);
        button->setFocusPolicy(Qt::TabFocus);
        button->setObjectName(QString(text).remove(u'…'));
        layout->addWidget(button);
        return button;
    };
    add(tr("Copy"))->setMenu(menu);
    layout->addStretch();
    connect(add(tr("Close")), &QPushButton::clicked, this, &ExportPanel::closeRequested);
    connect(add(tr("Save…")), &QPushButton::clicked, this, &ExportPanel::save);
    return layout;
}

QStringList ExportPanel::arguments(const QString& fileName) const {
    const QStringList options = QStringList{"--view", QString::fromStdString(job_.view->name)} +
                                asArguments(job_.viewOptions, job_.view->options, Defaults::included) +
                                asArguments(job().options, exportOptions());
    return QStringList{"export"} + runArguments_ + (isWhole_ ? QStringList() : options) +
           QStringList{"-o", fileName};
}

void ExportPanel::refresh() {
    if (!job_.recording) {
        return;
    }
    job_.format = &fileFormats()[static_cast<std::size_t>(formats_->currentIndex())];
    std::vector<OptionSpec> specs = exportOptions();
    std::erase_if(specs, [this](const OptionSpec& spec) {
        return !job_.format->has(spec) || (spec.name == openOption.name && !job_.options.has(openOption));
    });
    printForm_->setOptions(specs, job_.options);
    specs = job_.view->options;
    std::ranges::replace_if(
        specs, [](const OptionSpec& spec) { return spec.name == boxesOption.name; },
        withDefault(boxesOption, false));
    viewForm_->setOptions(specs, job_.viewOptions);
    widths_->setEnabled(job_.format->has(widthOption));
    widths_->setCurrentIndex(
        std::max(0, widths_->findData(QString::fromStdString(job_.options[widthOption]))));
    command_->setPlainText("chartwright " +
                           shellCommand(arguments(fileName_ + "." + formats_->currentData().toString())));

    QSettings settings;
    settings.setValue("export/format", formats_->currentData());
    for (const OptionSpec* spec : rememberedOptions) {
        settings.setValue(settingsKeyOf(*spec), QString::fromStdString(job_.options.text(*spec)));
    }
    previewer_.replace([this, job = job()](const Worker::Job& task) { preview(job, task); });
    emit jobChanged();
}

void ExportPanel::preview(const ExportJob& job, const Worker::Job& task) {
    const Budget budget = task.budget();
    std::vector<std::string> warnings;
    if (const std::string& extension = job.format->extension;
        extension == "json" || extension == "txt" || extension == "dot") {
        const Exported exported = job.run(budget);
        QStringList lines = QString::fromStdString(exported.bytes.substr(0, 6000)).split('\n').mid(0, 40);
        for (QString& line : lines) {
            line = line.size() > 200 ? line.left(200) + "…" : line;
        }
        task.post([this, text = lines.join('\n')] { showText(text); });
        warnings = exported.warnings;
    } else {
        Typesetter type = job.typesetter();
        const Proof proof = job.layOut(type, budget, true);
        // The advice takes longer than the picture.
        task.post([this, job, proof] { showProof(job, proof); });
        warnings = warningsAbout(job, proof, budget);
        if (extension == "tex") {
            std::ranges::copy(writeLatex(proof.sheet).warnings, std::back_inserter(warnings));
        }
    }
    task.post([this, text = QString::fromStdString(joined(warnings, ". "))] {
        showNote(text.isEmpty() ? caveat_ : text + ".", !text.isEmpty());
    });
}

void ExportPanel::showProof(const ExportJob& job, const Proof& proof) {
    const Sheet& sheet = proof.sheet;
    const QSizeF size = sheet.size() / pointsPerMillimetre;
    size_->setText(tr("%1 × %2 mm, lettering %3 pt")
                       .arg(size.width(), 0, 'f', 0)
                       .arg(size.height(), 0, 'f', 0)
                       .arg(sheet.fontSize(), 0, 'f', 1) +
                   (sheet.frames.size() > 1 ? tr("; the last of %1 steps").arg(sheet.frames.size()) : "") +
                   (job.format->extension == "tex" ? tr("; TeX will set it in its own font") : ""));
    canvas_->setProof(job, proof);
    canvas_->show();
    text_->hide();
    emit proofShown(proof.unusedEdits);
}

void ExportPanel::showText(const QString& text) {
    size_->clear();
    canvas_->clear();
    canvas_->hide();
    text_->setText(text);
    text_->show();
}

void ExportPanel::showNote(const QString& text, bool isTrouble) {
    const Theme& theme = Theme::matching(palette());
    QPalette colours;
    colours.setColor(QPalette::WindowText, isTrouble ? theme.error : theme.muted);
    note_->setPalette(colours);
    std::vector<OptionSpec> specs = exportOptions();
    if (job_.view != nullptr) {
        specs.insert(specs.end(), job_.view->options.begin(), job_.view->options.end());
    }
    note_->setText(inWindowTerms(text.left(1).toUpper() + text.mid(1), specs));
    note_->setVisible(!text.isEmpty());
}

void ExportPanel::save() {
    if (!job_.recording) {
        return;
    }
    // A copy, because the run may change while the dialog is open.
    const ExportJob chosen = job_;
    const QString extension = formats_->currentData().toString();
    const QFileInfo file(
        chooseFileToSave(this, tr("Save the figure"), fileName_ + "." + extension, "*." + extension));
    if (file.filePath().isEmpty()) {
        return;
    }
    showNote(tr("writing…"), false);
    writer_.submit([this, file, chosen](const Worker::Job& task) {
        // The name that was typed chooses, as it does on the command line.
        const ExportJob job = chosen.in(formatOf(file.filePath().toStdString()));
        writeFileAtomically(file.filesystemFilePath(), job.run(task.budget()).bytes);
        task.post([this, file] {
            fileName_ = file.path() + "/" + file.completeBaseName();
            command_->setPlainText("chartwright " + shellCommand(arguments(file.filePath())));
            showNote(tr("saved %1").arg(file.filePath()), false);
        });
    });
}

void ExportPanel::handOver(const std::string& extension, bool byDragging) {
    if (!job_.recording) {
        return;
    }
    ExportJob job = job_.in(formatOf("." + extension));
    if (extension == "tex") {
        job.options.set(fragmentOption, true);
    }
    // Most programs take a PDF, and anything that is dropped on them, only as a file.
    if ((byDragging || extension == "pdf") && !folder_) {
        folder_.emplace();
    }
    const QString path = byDragging || extension == "pdf"
                             ? folder_->filePath(QFileInfo(fileName_).fileName() + "." + extension.c_str())
                             : QString();
    writer_.submit([=, this](const Worker::Job& task) {
        const auto bytes = QByteArray::fromStdString(job.run(task.budget()).bytes);
        const QImage image = extension == "png" ? QImage::fromData(bytes) : QImage();
        if (!path.isEmpty()) {
            writeFileAtomically(QFileInfo(path).filesystemFilePath(), bytes.toStdString());
        }
        task.post([=, this] {
            auto data = std::make_unique<QMimeData>();
            if (extension == "png") {
                data->setImageData(image);
            } else if (extension != "pdf") {
                data->setText(QString::fromUtf8(bytes));
            }
            if (extension == "pdf" || extension == "svg") {
                data->setData(extension == "pdf" ? "application/pdf" : "image/svg+xml", bytes);
            }
            if (!path.isEmpty()) {
                data->setUrls({QUrl::fromLocalFile(path)});
            }
            if (!byDragging) {
                QApplication::clipboard()->setMimeData(data.release());
                showNote(tr("copied"), false);
            } else if (QApplication::mouseButtons() != Qt::NoButton) {
                auto* drag = new QDrag(this);
                drag->setMimeData(data.release());
                drag->setPixmap(canvas_->grab(canvas_->visibleRegion().boundingRect())
                                    .scaled(200, 200, Qt::KeepAspectRatio, Qt::SmoothTransformation));
                drag->exec(Qt::CopyAction);
            }
        });
    });
}

} // namespace chartwright
