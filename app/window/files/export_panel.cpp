#include "app/window/files/export_panel.h"

#include "engine/formats/text/text_file.h"
#include "widgets/panels/controls.h"
#include "widgets/panels/options_form.h"
#include "widgets/panels/wording.h"

#include <QApplication>
#include <QClipboard>
#include <QComboBox>
#include <QFileInfo>
#include <QFontDatabase>
#include <QFormLayout>
#include <QGroupBox>
#include <QLabel>
#include <QMenu>
#include <QMimeData>
#include <QPainter>
#include <QPlainTextEdit>
#include <QPushButton>
#include <QRegularExpression>
#include <QScreen>
#include <QScrollArea>
#include <QSettings>

namespace chartwright {
namespace {

/// These belong to the paper and not to the figure, so the panel remembers them.
constexpr std::array<const OptionSpec*, 8> rememberedOptions{&widthOption,    &heightOption,     &fontOption,
                                                             &fontSizeOption, &coloursOption,    &dpiOption,
                                                             &fragmentOption, &treePackageOption};

QString settingsKeyOf(const OptionSpec& spec) {
    return QString::fromStdString("export/" + spec.name);
}

/// The figure on a piece of paper as large as its place, whose sides may be infinite.
QImage onPaper(const QImage& figure, QSizeF place) {
    const int margin = 14;
    const auto side = [](int own, double wanted) {
        return std::isinf(wanted) ? own : std::max(own, qRound(wanted));
    };
    const QSize inner(side(figure.width(), place.width()), side(figure.height(), place.height()));
    QImage page(inner + QSize(2 * margin, 2 * margin), QImage::Format_RGB32);
    page.fill(Theme::light().paper);
    QPainter painter(&page);
    painter.drawImage(
        QRect({(page.width() - figure.width()) / 2, (page.height() - figure.height()) / 2}, figure.size()),
        figure);
    painter.setPen(QPen(Theme::light().faint, 1, Qt::DashLine));
    if (!std::isinf(place.width())) {
        for (const int x : {margin - 1, page.width() - margin}) {
            painter.drawLine(x, 0, x, page.height());
        }
    }
    if (!std::isinf(place.height())) {
        for (const int y : {margin - 1, page.height() - margin}) {
            painter.drawLine(0, y, page.width(), y);
        }
    }
    return page;
}

} // namespace

QStringList asArguments(const Options& options, std::span<const OptionSpec> specs) {
    QStringList words;
    for (const OptionSpec& spec : specs) {
        const QString name = QString::fromStdString(spec.name);
        if (!options.has(spec) || options.text(spec) == spec.defaultValue) {
            continue;
        }
        if (spec.type == OptionType::flag) {
            words += (FlagOption::read(options.text(spec)) ? "--" : "--no-") + name;
        } else {
            words << "--" + name << QString::fromStdString(options.text(spec));
        }
    }
    return words;
}

QString shellCommand(const QStringList& words) {
    static const QRegularExpression harmless("^[A-Za-z0-9_./,=:+-]+$");
    QStringList quoted;
    for (QString word : words) {
        quoted += harmless.match(word).hasMatch() ? word : "'" + word.replace("'", R"('\'')") + "'";
    }
    return quoted.join(' ');
}

ExportPanel::ExportPanel(QWidget* chooser)
    : formats_(new QComboBox), widths_(new QComboBox),
      magnifications_(makeList("magnification", tr("Size of the preview"))), printForm_(new OptionsForm),
      viewForm_(new OptionsForm), picture_(plainLabel()), size_(plainLabel()), note_(plainLabel()),
      command_(new QPlainTextEdit) {
    const QSettings settings;
    for (const OptionSpec* spec : rememberedOptions) {
        if (const QString key = settingsKeyOf(*spec); settings.contains(key)) {
            job_.options.update(
                Options{{spec->name, settings.value(key).toString().toStdString()}}.restrictedTo(
                    exportOptions()));
        }
    }

    picture_->setObjectName("preview");
    picture_->setAlignment(Qt::AlignCenter);
    auto* table = new QScrollArea;
    table->setBackgroundRole(QPalette::Mid);
    table->setFocusPolicy(Qt::NoFocus); // the arrow keys go on stepping
    table->setWidgetResizable(true);
    table->setWidget(picture_);
    note_->setObjectName("note");
    note_->setWordWrap(true);
    command_->setObjectName("command");
    command_->setAccessibleName(tr("The command that makes this file"));
    command_->setReadOnly(true);
    command_->setTabChangesFocus(true);
    command_->setFont(QFontDatabase::systemFont(QFontDatabase::FixedFont));
    command_->setFixedHeight(command_->fontMetrics().height() * 2 + 14);
    size_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    for (const auto& [text, factor] :
         {std::pair{tr("At true size"), 1}, {tr("Twice as large"), 2}, {tr("Three times as large"), 3}}) {
        magnifications_->addItem(text, factor);
    }
    connect(magnifications_, &QComboBox::currentIndexChanged, this, &ExportPanel::refresh);

    auto* right = new QVBoxLayout;
    right->addWidget(table, 1);
    for (QWidget* widget : std::initializer_list<QWidget*>{
             row(new QWidget, {}, -1, {{size_, 1}, magnifications_}), note_, command_}) {
        right->addWidget(widget);
    }
    right->addLayout(makeButtons());
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(0, 2, 8, 2);
    layout->addWidget(makeChoices(chooser));
    layout->addLayout(right, 1);

    connect(&previewer_, &Worker::failed, this, [this](const QString& message) {
        showPreview({});
        showNote(message, true);
    });
    connect(&writer_, &Worker::failed, this, [this](const QString& message) { showNote(message, true); });
}

void ExportPanel::setJob(ExportJob job, QStringList runArguments, QString caveat) {
    if (job.view != job_.view) {
        fileName_ = QString::fromStdString(job.view->name);
    }
    job_.options.update(job.options);
    job.options = job_.options;
    job_ = std::move(job);
    runArguments_ = std::move(runArguments);
    caveat_ = std::move(caveat);
    refresh();
}

void ExportPanel::clear() {
    previewer_.cancel();
    job_.recording.reset();
    caveat_.clear();
    command_->clear();
    showPreview({.text = tr("There is no run to show yet.")});
}

QWidget* ExportPanel::makeChoices(QWidget* chooser) {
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
    const auto group = [](const QString& title, OptionsForm* form) {
        auto* box = new QGroupBox(title);
        (new QVBoxLayout(box))->addWidget(form);
        box->layout()->setContentsMargins({});
        return box;
    };
    auto* choices = new QWidget;
    auto* layout = new QFormLayout(choices);
    layout->setContentsMargins(0, 0, 6, 0);
    layout->addRow(tr("View"), chooser);
    layout->addRow(tr("Format"), formats_);
    layout->addRow(tr("Place"), widths_);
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
    for (const auto& [text, extension] : {std::pair{tr("As an &image"), "png"},
                                          {tr("As &SVG"), "svg"},
                                          {tr("As &LaTeX"), "tex"},
                                          {tr("As &bracketed text"), "txt"}}) {
        QAction* action = makeAction(menu, text);
        connect(action, &QAction::triggered, this, [this, format = extension] { copy(format); });
        menu->addAction(action);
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

ExportJob ExportPanel::jobFor(const FileFormat& format) const {
    ExportJob job = job_;
    job.format = &format;
    job.options = {};
    for (const auto& [name, value] : job_.options.values()) {
        if (format.has(name) && !value.empty()) {
            job.options.setNamed(name, value);
        }
    }
    return job;
}

QStringList ExportPanel::arguments(const QString& fileName) const {
    const ExportJob job = jobFor(*job_.format);
    return QStringList{"export"} + runArguments_ +
           QStringList{"--view", QString::fromStdString(job.view->name)} +
           asArguments(job.viewOptions, job.view->options) + asArguments(job.options, exportOptions()) +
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
    viewForm_->setOptions(job_.view->options, job_.viewOptions);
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
    // Some screens report nonsense for their size.
    const double reported = screen()->physicalDotsPerInch();
    const double dotsPerInch = (reported > 50 && reported < 400 ? reported : 96) * devicePixelRatio() *
                               magnifications_->currentData().toInt();
    previewer_.replace([this, job = jobFor(*job_.format), dotsPerInch](const Worker::Job& task) {
        task.post([this, preview = makePreview(job, dotsPerInch, task.budget())] { showPreview(preview); });
    });
}

ExportPanel::Preview ExportPanel::makePreview(const ExportJob& job, double dotsPerInch,
                                              const Budget& budget) {
    Preview preview;
    const std::string& extension = job.format->extension;
    if (extension == "json" || extension == "txt" || extension == "dot") {
        QStringList lines =
            QString::fromStdString(job.run(budget).bytes.substr(0, 6000)).split('\n').mid(0, 40);
        for (QString& line : lines) {
            line = line.size() > 200 ? line.left(200) + "…" : line;
        }
        preview.text = lines.join('\n');
        return preview;
    }
    Typesetter type = job.typesetter();
    Sheet sheet = job.layOut(type, budget);
    std::vector<std::string> warnings = job.warningsAbout(sheet);
    if (extension == "tex") {
        const auto more = writeLatex(sheet).warnings;
        warnings.insert(warnings.end(), more.begin(), more.end());
        type = Typesetter(job.options.has(fontOption) ? QString::fromStdString(job.options[fontOption])
                                                      : "Times");
    }
    for (const std::string& warning : warnings) {
        preview.warnings += QString::fromStdString(warning);
    }
    const QSizeF size = sheet.size() / pointsPerMillimetre;
    preview.size = tr("%1 × %2 mm, lettering %3 pt")
                       .arg(size.width(), 0, 'f', 0)
                       .arg(size.height(), 0, 'f', 0)
                       .arg(sheet.fontSize(), 0, 'f', 1);
    preview.size += sheet.frames.size() > 1 ? tr("; the last of %1 steps").arg(sheet.frames.size()) : "";
    preview.size += extension == "tex" ? tr("; TeX will set it in its own font") : "";
    std::swap(sheet.frames.front(), sheet.frames.back());
    const Room place = Sheet::pageOf(sheet.options);
    preview.image =
        onPaper(renderImage(sheet, type, dotsPerInch), QSizeF(place.width, place.height) / 72 * dotsPerInch);
    return preview;
}

void ExportPanel::showPreview(const Preview& preview) {
    picture_->setAlignment(preview.image.isNull() ? Qt::AlignLeft | Qt::AlignTop : Qt::AlignCenter);
    picture_->setFont(command_->font());
    if (preview.image.isNull()) {
        picture_->setText(preview.text);
    } else {
        QPixmap pixmap = QPixmap::fromImage(preview.image);
        pixmap.setDevicePixelRatio(devicePixelRatio());
        picture_->setPixmap(pixmap);
    }
    size_->setText(preview.size);
    showNote(preview.warnings.isEmpty() ? caveat_ : preview.warnings.join(".\n") + ".",
             !preview.warnings.isEmpty());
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
    const ExportJob job = jobFor(*job_.format);
    const QString extension = formats_->currentData().toString();
    const QFileInfo file(
        chooseFileToSave(this, tr("Save the figure"), fileName_ + "." + extension, "*." + extension));
    if (file.filePath().isEmpty()) {
        return;
    }
    showNote(tr("writing…"), false);
    writer_.submit([this, file, job](const Worker::Job& task) {
        writeFileAtomically(file.filesystemFilePath(), job.run(task.budget()).bytes);
        task.post([this, file] {
            fileName_ = file.path() + "/" + file.completeBaseName();
            command_->setPlainText("chartwright " + shellCommand(arguments(file.filePath())));
            showNote(tr("saved %1").arg(file.filePath()), false);
        });
    });
}

void ExportPanel::copy(const std::string& extension) {
    if (!job_.recording) {
        return;
    }
    ExportJob job = jobFor(formatOf("." + extension));
    if (extension == "tex") {
        job.options.set(fragmentOption, true);
    }
    writer_.submit([this, job](const Worker::Job& task) {
        const auto bytes = QByteArray::fromStdString(job.run(task.budget()).bytes);
        const QImage image = job.format->extension == "png" ? QImage::fromData(bytes) : QImage();
        task.post([this, bytes, image, isSvg = job.format->extension == "svg"] {
            auto data = std::make_unique<QMimeData>();
            image.isNull() ? data->setText(QString::fromUtf8(bytes)) : data->setImageData(image);
            if (isSvg) {
                data->setData("image/svg+xml", bytes);
            }
            QApplication::clipboard()->setMimeData(data.release());
            showNote(tr("copied"), false);
        });
    });
}

} // namespace chartwright
