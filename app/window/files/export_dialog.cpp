#include "app/window/files/export_dialog.h"

#include "engine/formats/text/text_file.h"
#include "widgets/panels/controls.h"
#include "widgets/panels/options_form.h"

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

/// These belong to the paper and not to the figure, so the dialog remembers them.
constexpr std::array<const OptionSpec*, 7> rememberedOptions{&widthOption,      &fontOption, &fontSizeOption,
                                                             &coloursOption,    &dpiOption,  &fragmentOption,
                                                             &treePackageOption};

QString settingsKeyOf(const OptionSpec& spec) {
    return QString::fromStdString("export/" + spec.name);
}

/// The figure on a strip of paper as wide as its column.
QImage onPaper(const QImage& figure, double roomInPixels) {
    const int margin = 14;
    QImage page(std::max(figure.width(), qRound(roomInPixels)) + 2 * margin, figure.height() + 2 * margin,
                QImage::Format_RGB32);
    page.fill(Theme::light().paper);
    QPainter painter(&page);
    painter.drawImage(QRect({(page.width() - figure.width()) / 2, margin}, figure.size()), figure);
    if (roomInPixels > 0) {
        painter.setPen(QPen(Theme::light().faint, 1, Qt::DashLine));
        for (const int x : {margin - 1, page.width() - margin}) {
            painter.drawLine(x, 0, x, page.height());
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

ExportDialog::ExportDialog(ExportJob job, QStringList runArguments, QString caveat, QWidget* parent)
    : QDialog(parent), job_(std::move(job)), runArguments_(std::move(runArguments)),
      caveat_(std::move(caveat)), fileName_(QString::fromStdString(job_.view->name)), formats_(new QComboBox),
      widths_(new QComboBox), printForm_(new OptionsForm), viewForm_(new OptionsForm), picture_(plainLabel()),
      size_(plainLabel()), note_(plainLabel()), command_(new QPlainTextEdit) {
    setWindowTitle(tr("Export: %1").arg(QString::fromStdString(job_.view->title)));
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
    table->setWidgetResizable(true);
    table->setWidget(picture_);
    note_->setObjectName("note");
    note_->setWordWrap(true);
    command_->setObjectName("command");
    command_->setAccessibleName(tr("The command that makes this file"));
    command_->setReadOnly(true);
    command_->setTabChangesFocus(true);
    command_->setFont(QFontDatabase::systemFont(QFontDatabase::FixedFont));
    command_->setFixedHeight(command_->fontMetrics().height() * 3 + 14);

    auto* right = new QVBoxLayout;
    right->addWidget(table, 1);
    for (QWidget* widget : std::initializer_list<QWidget*>{size_, note_, command_}) {
        right->addWidget(widget);
    }
    right->addLayout(makeButtons());
    auto* layout = new QHBoxLayout(this);
    layout->addWidget(makeChoices());
    layout->addLayout(right, 1);
    resize(QSize(1120, 800).boundedTo(screen()->availableSize() * 0.95));

    connect(&previewer_, &Worker::failed, this, [this](const QString& message) {
        showPreview({});
        showNote(message, true);
    });
    connect(&writer_, &Worker::failed, this, [this](const QString& message) { showNote(message, true); });
    refresh();
}

QWidget* ExportDialog::makeChoices() {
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
    layout->addRow(tr("&Format"), formats_);
    layout->addRow(tr("&Place"), widths_);
    layout->addRow(group(tr("The file"), printForm_));
    layout->addRow(group(tr("What to show"), viewForm_));

    connect(formats_, &QComboBox::currentIndexChanged, this, &ExportDialog::refresh);
    connect(widths_, &QComboBox::activated, this, [this] {
        job_.options.set(widthOption, widths_->currentData().toString().toStdString());
        refresh();
    });
    for (const auto& [form, options] :
         {std::pair{printForm_, &job_.options}, {viewForm_, &job_.viewOptions}}) {
        connect(form, &OptionsForm::edited, this, [this, target = options](const Options& change) {
            target->update(change);
            refresh();
        });
    }
    auto* scroll = new QScrollArea;
    scroll->setFrameShape(QFrame::NoFrame);
    scroll->setWidgetResizable(true);
    scroll->setWidget(choices);
    scroll->setFixedWidth(fontMetrics().averageCharWidth() * 52);
    return scroll;
}

QLayout* ExportDialog::makeButtons() {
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
        button->setAutoDefault(false); // Enter in a field only applies it
        button->setObjectName(QString(text).remove('&').remove(u'…'));
        layout->addWidget(button);
        return button;
    };
    add(tr("&Copy"))->setMenu(menu);
    layout->addStretch();
    connect(add(tr("Close")), &QPushButton::clicked, this, &QDialog::reject);
    connect(add(tr("&Save…")), &QPushButton::clicked, this, &ExportDialog::save);
    return layout;
}

ExportJob ExportDialog::jobFor(const FileFormat& format) const {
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

QStringList ExportDialog::arguments(const QString& fileName) const {
    const ExportJob job = jobFor(*job_.format);
    return QStringList{"export"} + runArguments_ +
           QStringList{"--view", QString::fromStdString(job.view->name)} +
           asArguments(job.viewOptions, job.view->options) + asArguments(job.options, exportOptions()) +
           QStringList{"-o", fileName};
}

void ExportDialog::refresh() {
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
    const double dotsPerInch = (reported > 50 && reported < 400 ? reported : 96) * devicePixelRatio();
    previewer_.replace([this, job = jobFor(*job_.format), dotsPerInch](const Worker::Job& task) {
        task.post([this, preview = makePreview(job, dotsPerInch, task.budget())] { showPreview(preview); });
    });
}

ExportDialog::Preview ExportDialog::makePreview(const ExportJob& job, double dotsPerInch,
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
    preview.image =
        onPaper(renderImage(sheet, type, dotsPerInch),
                (sheet.options.has(widthOption) ? Sheet::pageOf(sheet.options).width : 0) / 72 * dotsPerInch);
    return preview;
}

void ExportDialog::showPreview(const Preview& preview) {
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

void ExportDialog::showNote(const QString& text, bool isTrouble) {
    const Theme& theme = Theme::matching(palette());
    QPalette colours;
    colours.setColor(QPalette::WindowText, isTrouble ? theme.error : theme.muted);
    note_->setPalette(colours);
    note_->setText(text.left(1).toUpper() + text.mid(1));
    note_->setVisible(!text.isEmpty());
}

void ExportDialog::save() {
    const QString extension = formats_->currentData().toString();
    const QFileInfo file(
        chooseFileToSave(this, tr("Save the figure"), fileName_ + "." + extension, "*." + extension));
    if (file.filePath().isEmpty()) {
        return;
    }
    showNote(tr("writing…"), false);
    writer_.submit([this, file, job = jobFor(*job_.format)](const Worker::Job& task) {
        writeFileAtomically(file.filesystemFilePath(), job.run(task.budget()).bytes);
        task.post([this, file] {
            fileName_ = file.path() + "/" + file.completeBaseName();
            command_->setPlainText("chartwright " + shellCommand(arguments(file.filePath())));
            showNote(tr("saved %1").arg(file.filePath()), false);
        });
    });
}

void ExportDialog::copy(const std::string& extension) {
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
