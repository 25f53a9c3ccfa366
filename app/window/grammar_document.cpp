#include "app/window/grammar_document.h"

#include "engine/core/errors.h"
#include "engine/formats/grammar_import.h"
#include "widgets/panels/controls.h"
#include "widgets/panels/editor/grammar_editor.h"

#include <QFileDialog>
#include <QMessageBox>
#include <QScopedValueRollback>
#include <QSettings>

namespace chartwright {
namespace {

constexpr const char* recentKey = "recentFiles";

} // namespace

void complain(QWidget* parent, const QString& message) {
    QMessageBox box(QMessageBox::Warning, "Chartwright", message, QMessageBox::Ok, parent);
    box.setTextFormat(Qt::PlainText);
    box.exec();
}

TextStyle saveText(QWidget* parent, const QString& path, const std::string& text, const TextStyle& wanted) {
    TextStyle style = wanted;
    writeFileAtomically(QFileInfo(path).filesystemFilePath(), encodeText(text, style));
    if (style.encoding != wanted.encoding) {
        complain(parent, QObject::tr("The file was saved in UTF-8, because %1 lacks some of its characters.")
                             .arg(QString::fromStdString(wanted.encoding)));
    }
    return style;
}

GrammarDocument::GrammarDocument(GrammarEditor* editor, QTextDocument* suite,
                                 std::function<Workspace()> snapshot, std::string legacyEncoding,
                                 QWidget* window)
    : editor_(editor), suite_(suite), snapshot_(std::move(snapshot)), window_(window),
      legacyEncoding_(std::move(legacyEncoding)) {
    // Other editors save in several steps, some of which leave no file or an empty one.
    settling_.setSingleShot(true);
    settling_.setInterval(200);
    connect(&watcher_, &QFileSystemWatcher::fileChanged, &settling_, qOverload<>(&QTimer::start));
    connect(&watcher_, &QFileSystemWatcher::directoryChanged, this, [this] {
        if (watcher_.files().isEmpty()) {
            settling_.start();
        }
    });
    connect(&settling_, &QTimer::timeout, this, &GrammarDocument::reloadIfChanged);
    connect(editor->document(), &QTextDocument::contentsChanged, this, [this] {
        if (!isLoading_) {
            text_.reset();
            emit edited();
        }
    });
}

std::shared_ptr<const std::string> GrammarDocument::text() {
    if (!text_) {
        text_ = std::make_shared<const std::string>(editor_->text());
    }
    return text_;
}

void GrammarDocument::load(const QString& path, const QString& name, DecodedText decoded) {
    {
        const QScopedValueRollback loading(isLoading_, true);
        editor_->setPlainText(QString::fromStdString(decoded.text));
    }
    path_ = path;
    name_ = name;
    setStyle(decoded.style);
    workspacePath_.clear();
    textOnDisk_ = decoded.text;
    budget();
    text_ = std::make_shared<const std::string>(std::move(decoded.text));
    emit renamed();
    emit opened();
}

bool GrammarDocument::open(const QString& path) {
    if (!mayDiscard()) {
        return false;
    }
    try {
        const QFileInfo file(path);
        if (isWorkspaceFileName(file.filesystemFilePath())) {
            const Workspace workspace = readWorkspaceFile(file.filesystemFilePath());
            emit workspaceOpening(workspace);
            load({}, QString::fromStdString(workspace.grammarName), {workspace.grammarText, {}});
            workspacePath_ = file.absoluteFilePath();
            emit renamed();
        } else {
            const GrammarSource source = openGrammarFile(file.filesystemFilePath(), legacyEncoding_);
            GrammarSource text = source.asOneText();
            sourcePath_ = file.absoluteFilePath();
            // A converted grammar has no file of its own, so saving cannot overwrite what it was made from.
            load(source.isOneText() ? sourcePath_ : QString(), QFileInfo(text.path).fileName(),
                 std::move(text.decoded));
        }
    } catch (const Error& error) {
        complain(window_, QString::fromUtf8(error.what()));
        return false;
    }
    remember(QFileInfo(path).absoluteFilePath());
    return true;
}

void GrammarDocument::setStyle(TextStyle style) {
    style_ = std::move(style);
    emit styleChanged(style_);
}

void GrammarDocument::readAgainAs(const QString& encoding) {
    try {
        const auto file = QFileInfo(sourcePath_).filesystemFilePath();
        const DecodedText fresh = openGrammarFile(file, encoding.toStdString()).asOneText().decoded;
        if (!editor_->document()->isModified() ||
            confirm(window_, tr("Read %1 again, in place of your unsaved edits?").arg(name_))) {
            textOnDisk_ = fresh.text;
            style_ = fresh.style;
            editor_->replaceText(QString::fromStdString(fresh.text));
            editor_->document()->setModified(false);
        }
    } catch (const Error& error) {
        complain(window_, QString::fromUtf8(error.what()).section("; name another", 0, 0));
    }
    emit styleChanged(style_);
}

bool GrammarDocument::recover(const Workspace& draft) {
    if (!mayDiscard()) {
        return false;
    }
    emit workspaceOpening(draft);
    load({}, QString::fromStdString(draft.grammarName), {draft.grammarText, {}});
    editor_->document()->setModified(true);
    suite_->setModified(!draft.suite.empty());
    return true;
}

QString GrammarDocument::title() const {
    return workspacePath_.isEmpty() ? name_ : QFileInfo(workspacePath_).fileName();
}

bool GrammarDocument::isModified() const {
    return editor_->document()->isModified() || suite_->isModified();
}

void GrammarDocument::budget() {
    if (const QStringList watched = watcher_.files() + watcher_.directories(); !watched.isEmpty()) {
        watcher_.removePaths(watched);
    }
    if (!path_.isEmpty()) {
        watcher_.addPaths({path_, QFileInfo(path_).path()});
    }
}

void GrammarDocument::reloadIfChanged() {
    budget();
    DecodedText fresh;
    try {
        const bool isLegacy = !style_.encoding.starts_with("UTF");
        fresh =
            readTextFile(QFileInfo(path_).filesystemFilePath(), isLegacy ? style_.encoding : legacyEncoding_);
        fresh.style.isGuessed =
            fresh.style.isGuessed || (style_.isGuessed && fresh.style.encoding == style_.encoding);
    } catch (const Error&) {
        return; // it may come back, and the editor's text is all there is until then
    }
    if (std::exchange(textOnDisk_, fresh.text) == fresh.text) {
        return;
    }
    if (editor_->document()->isModified() &&
        !confirm(window_,
                 tr("Another program has changed %1. Load it in place of your unsaved edits?").arg(name_))) {
        return;
    }
    setStyle(fresh.style);
    editor_->replaceText(QString::fromStdString(textOnDisk_));
    editor_->document()->setModified(false);
}

bool GrammarDocument::saveWorkspaceAs() {
    const QString proposal = workspacePath_.isEmpty()
                                 ? folder() + "/" + QFileInfo(name_).completeBaseName() + ".chartwright"
                                 : workspacePath_;
    QFileDialog chooser(window_, tr("Save the workspace"), proposal, "*.chartwright");
    chooser.setAcceptMode(QFileDialog::AcceptSave);
    chooser.setDefaultSuffix("chartwright");
    return chooser.exec() == QDialog::Accepted && saveWorkspaceTo(chooser.selectedFiles().front());
}

bool GrammarDocument::saveWorkspaceTo(const QString& path) {
    try {
        writeFileAtomically(QFileInfo(path).filesystemFilePath(), writeWorkspace(snapshot_()));
    } catch (const Error& error) {
        complain(window_, QString::fromUtf8(error.what()));
        return false;
    }
    workspacePath_ = QFileInfo(path).absoluteFilePath();
    suite_->setModified(false);
    // A grammar with a file of its own is not saved until that file is.
    editor_->document()->setModified(editor_->document()->isModified() && !path_.isEmpty());
    remember(workspacePath_);
    emit renamed();
    return true;
}

QString GrammarDocument::folder() const {
    const QString last = path_.isEmpty() ? recentFiles().value(0) : path_;
    return last.isEmpty() ? QDir::currentPath() : QFileInfo(last).path();
}

bool GrammarDocument::openText(const QString& name, const std::string& text) {
    if (!mayDiscard()) {
        return false;
    }
    load({}, name, {text, {}});
    return true;
}

bool GrammarDocument::save() {
    if (workspacePath_.isEmpty()) {
        return path_.isEmpty() ? saveAs() : saveTo(path_);
    }
    return (path_.isEmpty() || saveTo(path_)) && saveWorkspaceTo(workspacePath_);
}

bool GrammarDocument::saveAs() {
    const QString path =
        QFileDialog::getSaveFileName(window_, tr("Save the grammar"), folder() + "/" + name_);
    return !path.isEmpty() && saveTo(path);
}

bool GrammarDocument::saveTo(const QString& path) {
    const QFileInfo file(path);
    try {
        setStyle(saveText(window_, path, *text(), style_));
    } catch (const Error& error) {
        complain(window_, QString::fromUtf8(error.what()));
        return false;
    }
    sourcePath_ = file.absoluteFilePath();
    path_ = file.absoluteFilePath();
    name_ = file.fileName();
    editor_->document()->setModified(false);
    textOnDisk_ = *text();
    budget();
    remember(path_);
    emit renamed();
    return true;
}

bool GrammarDocument::mayDiscard() {
    if (!isModified()) {
        return true;
    }
    QMessageBox box(
        QMessageBox::Question, "Chartwright",
        tr("Save the changes to %1?").arg(editor_->document()->isModified() ? title() : tr("the suite")),
        QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, window_);
    box.setTextFormat(Qt::PlainText);
    box.setDefaultButton(QMessageBox::Save);
    const int answer = box.exec();
    if (answer != QMessageBox::Save) {
        return answer == QMessageBox::Discard;
    }
    // The suite goes into a workspace.
    const bool savesGrammarFirst = !suite_->isModified() || !path_.isEmpty() || !workspacePath_.isEmpty();
    return (!savesGrammarFirst || save()) && (!suite_->isModified() || saveWorkspaceAs());
}

QStringList GrammarDocument::recentFiles() {
    return QSettings().value(recentKey).toStringList();
}

void GrammarDocument::remember(const QString& path) {
    QStringList files = recentFiles();
    files.removeAll(path);
    files.prepend(path);
    QSettings().setValue(recentKey, QStringList(files.mid(0, 10)));
}

} // namespace chartwright
