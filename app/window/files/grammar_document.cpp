#include "app/window/files/grammar_document.h"

#include "app/session/samples.h"
#include "engine/core/errors.h"
#include "engine/formats/grammar_import.h"
#include "engine/formats/trees/treebank.h"
#include "engine/parsers/registry.h"
#include "widgets/panels/controls.h"
#include "widgets/panels/editor/grammar_editor.h"

#include <QApplication>
#include <QClipboard>
#include <QFileDialog>
#include <QSettings>

namespace chartwright {
namespace {

constexpr const char* recentKey = "recentFiles";
constexpr const char* sentencesKey = "lastSentences";

/// A few rules to begin a new grammar with: of that formalism, and such that the algorithm takes them.
Sample templateFor(const Algorithm& algorithm, Formalism formalism) {
    const auto withEnding = [](const std::string& ending) {
        QFile file(":/resources/templates/untitled." + QString::fromStdString(ending));
        const std::string text = file.open(QIODevice::ReadOnly) ? file.readAll().toStdString() : "";
        return Sample{"untitled." + ending, text, readNotes(text)};
    };
    for (const char* ending : {"cfg", "irtg", "pmcfg", "fcfg", "dcg"}) {
        Sample sample = withEnding(ending);
        if (const auto grammar = readGrammar(sample.text, sample.fileName).grammar;
            grammar->formalism() == formalism && algorithm.takes(*grammar)) {
            return sample;
        }
    }
    return withEnding("cfg");
}

Opening treesOpening() {
    return {.views = {"tree"}, .arrangement = "debug"};
}

} // namespace

TextStyle saveText(QWidget* parent, const QString& path, const std::string& text, const TextStyle& wanted) {
    TextStyle style = wanted;
    writeFileAtomically(QFileInfo(path).filesystemFilePath(), encodeText(text, style));
    if (style.encoding != wanted.encoding) {
        complain(parent, QObject::tr("The file was saved in UTF-8, because %1 lacks some of its characters.")
                             .arg(QString::fromStdString(wanted.encoding)));
    }
    return style;
}

GrammarDocument::GrammarDocument(Session& session, GrammarEditor* editor, QTextDocument* suite,
                                 std::function<Workspace()> makeWorkspace, std::string legacyEncoding,
                                 QWidget* window)
    : session_(session), editor_(editor), suite_(suite), makeWorkspace_(std::move(makeWorkspace)),
      window_(window), legacyEncoding_(std::move(legacyEncoding)) {
    reloading_.follow(&watcher_, &QFileSystemWatcher::fileChanged);
    connect(&watcher_, &QFileSystemWatcher::directoryChanged, this, [this] {
        if (watcher_.files().isEmpty()) {
            reloading_.start();
        }
    });
    // Not the document's contentsChanged, which also comes while setPlainText has put the text cursors aside.
    // A cursor that is freed then, as those of the lit rules are by an edit, would be left dangling.
    connect(editor, &QPlainTextEdit::textChanged, this,
            [this] { session_.edit([this] { return editor_->text(); }); });
    connect(&session, &Session::recorded, this, &GrammarDocument::keepSentence);
    drafting_.follow(&session.figures(), &FigureBook::modificationChanged);
    for (const QTextDocument* text : {editor->document(), suite}) {
        drafting_.follow(text, &QTextDocument::contentsChanged);
        drafting_.follow(text, &QTextDocument::modificationChanged);
    }
}

void GrammarDocument::load(const QString& path, const std::string& name, DecodedText decoded,
                           const Opening& opening) {
    editor_->load(QString::fromStdString(decoded.text));
    path_ = path;
    setStyle(decoded.style);
    workspacePath_.clear();
    textOnDisk_ = decoded.text;
    watchFile();
    session_.open(name, std::move(decoded.text), opening);
    showTitle();
}

bool GrammarDocument::open(const QString& path, Opening opening) {
    const QFileInfo file(path);
    return mayDiscard() && tryOrComplain(window_, [&] {
               if (isWorkspaceFileName(file.filesystemFilePath())) {
                   opening.workspace = readWorkspaceFile(file.filesystemFilePath());
                   sourcePath_.clear();
                   load({}, opening.workspace->grammarName, {opening.workspace->grammarText, {}}, opening);
                   workspacePath_ = file.absoluteFilePath();
                   showTitle();
               } else {
                   const GrammarSource source = openGrammarFile(file.filesystemFilePath(), legacyEncoding_);
                   GrammarSource text = source.asOneText();
                   sourcePath_ = file.absoluteFilePath();
                   recallSentence(text.decoded.text, opening);
                   // A converted grammar has no file of its own, so saving cannot overwrite what it was made
                   // from.
                   load(source.isOneText() ? sourcePath_ : QString(),
                        QFileInfo(text.path).fileName().toStdString(), std::move(text.decoded), opening);
               }
               remember(file.absoluteFilePath());
           });
}

void GrammarDocument::rememberSentences() {
    sentences_ = QSettings().value(sentencesKey).toMap();
    remembersSentences_ = true;
}

void GrammarDocument::keepSentence() {
    const Task& task = session_.task();
    if (sourcePath_.isEmpty() || !task.input || task.input->lattice) {
        return;
    }
    const QStringList entry{QString::fromStdString(task.input->text),
                            QString::fromStdString(task.options.text(sidesOption)),
                            QString::fromStdString(task.options.text(charactersOption))};
    if (std::exchange(sentences_[sourcePath_], entry) != entry && remembersSentences_) {
        // Another window may have written its own since.
        QVariantMap kept = QSettings().value(sentencesKey).toMap();
        const QStringList recent = recentFiles();
        kept.removeIf([&](QVariantMap::iterator each) { return !recent.contains(each.key()); });
        kept[sourcePath_] = entry;
        QSettings().setValue(sentencesKey, kept);
    }
}

void GrammarDocument::recallSentence(const std::string& text, Opening& opening) const {
    const QStringList entry = sentences_.value(sourcePath_).toStringList();
    const auto& present = session_.task().input;
    // An open lattice is there to be tried with one grammar after another.
    if (entry.size() != 3 || opening.input || opening.options.has(sidesOption) ||
        (present && present->lattice)) {
        return;
    }
    // A sample opens in mid-parse on its own first sentence.
    if (const auto own = readNotes(text).inputs; !own.empty() && own.front() == entry[0].toStdString()) {
        return;
    }
    opening.input = Input{entry[0].toStdString()};
    if (!entry[1].isEmpty()) {
        opening.options.set(sidesOption, entry[1].toStdString());
    }
    if (entry[2] == "on") {
        opening.options.set(charactersOption, true);
    }
}

void GrammarDocument::replaceText(const DecodedText& fresh, const QString& question) {
    if (!editor_->document()->isModified() || confirm(window_, question.arg(name()))) {
        textOnDisk_ = fresh.text;
        setStyle(fresh.style);
        editor_->replaceText(QString::fromStdString(fresh.text));
        editor_->document()->setModified(false);
    }
}

void GrammarDocument::setStyle(TextStyle style) {
    style_ = std::move(style);
    emit styleChanged(style_);
}

void GrammarDocument::readAgainAs(const QString& encoding) {
    try {
        const auto file = QFileInfo(sourcePath_).filesystemFilePath();
        replaceText(openGrammarFile(file, encoding.toStdString()).asOneText().decoded,
                    tr("Read %1 again, in place of your unsaved edits?"));
    } catch (const Error& error) {
        complain(window_, QString::fromUtf8(error.what()).section("; name another", 0, 0));
    }
    emit styleChanged(style_);
}

void GrammarDocument::offerRecovery() {
    const auto draft = recovery_.offerOrphans(window_);
    if (draft && openText(draft->grammarName, draft->grammarText, {.workspace = draft, .isHeld = true})) {
        editor_->document()->setModified(true);
        suite_->setModified(!draft->suite.empty());
        session_.figures().setModified(!draft->figures.empty());
    }
}

void GrammarDocument::keepDraft() {
    window_->setWindowModified(isModified());
    isModified() ? recovery_.keep(makeWorkspace_()) : recovery_.discard();
}

void GrammarDocument::showTitle() {
    window_->setWindowTitle(title() + "[*] — Chartwright");
}

bool GrammarDocument::isInItsFile() const {
    return !path_.isEmpty() && !editor_->document()->isModified();
}

QString GrammarDocument::title() const {
    return workspacePath_.isEmpty() ? name() : QFileInfo(workspacePath_).fileName();
}

bool GrammarDocument::isModified() const {
    return editor_->document()->isModified() || needsWorkspace();
}

bool GrammarDocument::needsWorkspace() const {
    return suite_->isModified() || session_.figures().isModified();
}

void GrammarDocument::watchFile() {
    if (const QStringList watched = watcher_.files() + watcher_.directories(); !watched.isEmpty()) {
        watcher_.removePaths(watched);
    }
    if (!path_.isEmpty()) {
        watcher_.addPaths({path_, QFileInfo(path_).path()});
    }
}

void GrammarDocument::reloadIfChanged() {
    watchFile();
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
    if (std::exchange(textOnDisk_, fresh.text) != fresh.text) {
        replaceText(fresh, tr("Another program has changed %1. Load it in place of your unsaved edits?"));
    }
}

bool GrammarDocument::saveWorkspaceAs() {
    const QString proposal = workspacePath_.isEmpty()
                                 ? folder() + "/" + QFileInfo(name()).completeBaseName() + ".chartwright"
                                 : workspacePath_;
    const QString path = chooseFileToSave(window_, tr("Save the workspace"), proposal, "*.chartwright");
    return !path.isEmpty() && saveWorkspaceTo(path);
}

bool GrammarDocument::saveWorkspaceTo(const QString& path) {
    return tryOrComplain(window_, [&] {
        writeFileAtomically(QFileInfo(path).filesystemFilePath(), writeWorkspace(makeWorkspace_()));
        workspacePath_ = QFileInfo(path).absoluteFilePath();
        suite_->setModified(false);
        session_.figures().setModified(false);
        // A grammar with a file of its own is not saved until that file is.
        editor_->document()->setModified(editor_->document()->isModified() && !path_.isEmpty());
        remember(workspacePath_);
        showTitle();
        emit saved();
    });
}

QString GrammarDocument::folder() const {
    const QString last = path_.isEmpty() ? recentFiles().value(0) : path_;
    return last.isEmpty() ? QDir::currentPath() : QFileInfo(last).path();
}

bool GrammarDocument::openNew() {
    const auto& grammar = session_.reading().grammar;
    const Algorithm& algorithm =
        session_.algorithm() != nullptr ? *session_.algorithm() : algorithms().front();
    const Sample sample =
        templateFor(algorithm, grammar ? grammar->formalism() : algorithm.formalisms.front());
    const Setting setting = session_.setting();
    Opening opening{
        .input = Input{sample.notes.inputs.at(0)}, .algorithm = setting.name, .arrangement = "debug"};
    // The rest of the options speak of the old grammar.
    for (const auto& [name, value] : setting.options.values()) {
        if (name != startOption.name && name != sidesOption.name) {
            opening.options.setNamed(name, value);
        }
    }
    return openText(sample.fileName, sample.text, opening);
}

bool GrammarDocument::openText(const std::string& name, const std::string& text, const Opening& opening) {
    if (!mayDiscard()) {
        return false;
    }
    sourcePath_.clear();
    load({}, name, {text, {}}, opening);
    return true;
}

void GrammarDocument::pasteTrees() {
    const std::string text = QApplication::clipboard()->text().toStdString();

    openText(std::string("untitled").append(givenTreesEnding),
             looksLikeGivenTrees(text)
                 ? text
                 : "# Type or paste trees here.\n(S (NP she)\n   (VP (V paints) (NP boats)))\n",
             treesOpening());
}

void GrammarDocument::chooseTrees() {
    const QFileInfo file(QFileDialog::getOpenFileName(window_, tr("Draw the trees of a file"), folder()));
    if (!file.filePath().isEmpty()) {
        tryOrComplain(window_, [&] {
            openText(file.completeBaseName().toStdString().append(givenTreesEnding),
                     openGrammarFile(file.filesystemFilePath(), legacyEncoding_).decoded.text,
                     treesOpening());
        });
    }
}

bool GrammarDocument::save() {
    if (workspacePath_.isEmpty()) {
        // A grammar without a file is saved well enough in the workspace.
        const bool wantsWorkspace = session_.figures().isModified() || (path_.isEmpty() && needsWorkspace());
        if (wantsWorkspace) {
            return (path_.isEmpty() || !editor_->document()->isModified() || saveTo(path_)) &&
                   saveWorkspaceAs();
        }
        return path_.isEmpty() ? saveAs() : saveTo(path_);
    }
    return (path_.isEmpty() || saveTo(path_)) && saveWorkspaceTo(workspacePath_);
}

bool GrammarDocument::saveAs() {
    const QString path =
        QFileDialog::getSaveFileName(window_, tr("Save the grammar"), folder() + "/" + name());
    return !path.isEmpty() && saveTo(path);
}

bool GrammarDocument::saveTo(const QString& path) {
    return tryOrComplain(window_, [&] {
        const QFileInfo file(path);
        setStyle(saveText(window_, path, *session_.grammarText(), style_));
        sourcePath_ = path_ = file.absoluteFilePath();
        session_.rename(file.fileName().toStdString());
        editor_->document()->setModified(false);
        textOnDisk_ = *session_.grammarText();
        watchFile();
        remember(path_);
        showTitle();
        emit saved();
    });
}

bool GrammarDocument::mayDiscard() {
    if (!isModified()) {
        return true;
    }
    const QString other = suite_->isModified() ? tr("the suite") : tr("the figures");
    const QString subject = editor_->document()->isModified() ? title() : other;
    const int answer =
        askWithButtons(window_, tr("Save the changes to %1?").arg(subject),
                       QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, QMessageBox::Save);
    if (answer != QMessageBox::Save) {
        return answer == QMessageBox::Discard;
    }
    return save() && (!needsWorkspace() || saveWorkspaceAs());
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
