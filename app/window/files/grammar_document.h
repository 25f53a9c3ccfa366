// The grammar as a file or in a workspace: opening, saving, reloading, recent files, drafts, and asking
// before edits are lost.
#pragma once

#include "app/session/session.h"
#include "app/window/files/recovery.h"
#include "engine/formats/text/text_file.h"

#include <QFileSystemWatcher>
#include <QVariantMap>

class QTextDocument;

namespace chartwright {

class GrammarEditor;

/// Trouble is reported in message boxes over the window. Functions return false if they did not do it.
class GrammarDocument : public QObject {
    Q_OBJECT

public:
    /// It gives the session the editor's text, and the window its title. `suite` is saved with a workspace.
    GrammarDocument(Session& session, GrammarEditor* editor, QTextDocument* suite,
                    std::function<Workspace()> makeWorkspace, std::string legacyEncoding, QWidget* window);

    /// Empty for a sample or a new grammar.
    const QString& path() const { return path_; }
    QString name() const { return QString::fromStdString(session_.task().fileName); }

    /// The name of the workspace if there is one, or else the grammar's.
    QString title() const;
    bool isModified() const;
    /// True if path() holds the text as it is now.
    bool isInItsFile() const;
    bool isBusy() const { return recovery_.isBusy(); }
    /// Empty unless it was opened from a workspace, or saved as one.
    const QString& workspacePath() const { return workspacePath_; }
    const TextStyle& style() const { return style_; }
    /// Where a file dialog should begin.
    QString folder() const;

    /// From now on each grammar's last sentence also outlasts the program.
    void rememberSentences();
    /// A grammar, with the sentence that it last had, or a workspace.
    bool open(const QString& path, Opening opening = {});
    /// Reads the file that was opened last in another encoding.
    void readAgainAs(const QString& encoding);
    /// Offers the unsaved edits that a crash has left. They are not run until the user asks.
    void offerRecovery();
    /// A short grammar to begin with, for the algorithm in use.
    bool openNew();
    /// A text that has no file yet.
    bool openText(const std::string& name, const std::string& text, const Opening& opening = {});
    /// Bracketed trees, to be drawn without a grammar. If the clipboard has none, an example.
    void pasteTrees();
    void chooseTrees();
    /// To where it came from.
    bool save();
    bool saveAs();
    bool saveWorkspaceAs();
    /// True if there are no unsaved edits, or the user saves or discards them.
    bool mayDiscard();

    static QStringList recentFiles();
    static void remember(const QString& path);

signals:
    void styleChanged(const chartwright::TextStyle& style);
    void saved();

private:
    void load(const QString& path, const std::string& name, DecodedText decoded, const Opening& opening);
    /// If there are unsaved edits it first asks the question, with the name in place of %1.
    void replaceText(const DecodedText& fresh, const QString& question);
    void setStyle(TextStyle style);
    bool saveTo(const QString& path);
    bool saveWorkspaceTo(const QString& path);
    /// True if the suite or the figures are unsaved, which only a workspace holds.
    bool needsWorkspace() const;
    void showTitle();
    void keepSentence();
    void recallSentence(const std::string& text, Opening& opening) const;
    void keepDraft();
    void watchFile();
    void reloadIfChanged();

    Session& session_;
    GrammarEditor* editor_;
    QTextDocument* suite_;
    std::function<Workspace()> makeWorkspace_;
    QWidget* window_;
    QString workspacePath_;
    QString path_;
    /// Differs from path_ for a grammar that was unpacked or converted.
    QString sourcePath_;
    std::string legacyEncoding_;
    TextStyle style_;

    /// By the paths of the recent grammars: the last sentence, and how it was to be read.
    QVariantMap sentences_;
    bool remembersSentences_ = false;

    /// What the file held when it was last read or written.
    std::string textOnDisk_;
    QFileSystemWatcher watcher_;
    /// Other editors save in several steps, some of which leave no file or an empty one.
    Debouncer reloading_{200, [this] { reloadIfChanged(); }};

    Recovery recovery_;
    /// The draft is written before the edited grammar is run, in case that is what ends the program.
    Debouncer drafting_{200, [this] { keepDraft(); }};
};

/// Gives the style that was used, and tells the user if it is not the wanted one. Throws Error.
TextStyle saveText(QWidget* parent, const QString& path, const std::string& text, const TextStyle& wanted);

} // namespace chartwright
