// The grammar as a file or in a workspace: opening, saving, reloading, recent files, and asking before edits
// are lost.
#pragma once

#include "engine/formats/text/text_file.h"
#include "engine/workspace/workspace.h"

#include <QFileSystemWatcher>
#include <QTimer>

class QTextDocument;
class QWidget;

namespace chartwright {

class GrammarEditor;

/// Trouble is reported in message boxes over the window. Functions return false if they did not do it.
class GrammarDocument : public QObject {
    Q_OBJECT

public:
    /// `suite` is saved with a workspace, and `snapshot` makes that.
    GrammarDocument(GrammarEditor* editor, QTextDocument* suite, std::function<Workspace()> snapshot,
                    std::string legacyEncoding, QWidget* window);

    /// The same object until the text changes.
    std::shared_ptr<const std::string> text();
    /// Empty for a sample or a new grammar.
    const QString& path() const { return path_; }
    const QString& name() const { return name_; }

    /// The name of the workspace if there is one, or else the grammar's.
    QString title() const;
    bool isModified() const;
    const TextStyle& style() const { return style_; }
    /// Where a file dialog should begin.
    QString folder() const;

    /// A grammar or a workspace.
    bool open(const QString& path);
    /// Reads the file that was opened last in another encoding.
    void readAgainAs(const QString& encoding);
    /// As unsaved edits.
    bool recover(const Workspace& draft);
    /// A text that has no file yet.
    bool openText(const QString& name, const std::string& text);
    /// To where it came from.
    bool save();
    bool saveAs();
    bool saveWorkspaceAs();
    /// True if there are no unsaved edits, or the user saves or discards them.
    bool mayDiscard();

    static QStringList recentFiles();
    static void remember(const QString& path);

signals:
    /// Comes just before opened().
    void workspaceOpening(const chartwright::Workspace& workspace);
    void opened();
    void edited();
    void renamed();
    void styleChanged(const chartwright::TextStyle& style);

private:
    void load(const QString& path, const QString& name, DecodedText decoded);
    void setStyle(TextStyle style);
    bool saveTo(const QString& path);
    bool saveWorkspaceTo(const QString& path);
    void budget();
    void reloadIfChanged();

    GrammarEditor* editor_;
    QTextDocument* suite_;
    std::function<Workspace()> snapshot_;
    QWidget* window_;
    QString workspacePath_;
    QString path_;
    /// Differs from path_ for a grammar that was unpacked or converted.
    QString sourcePath_;
    std::string legacyEncoding_;
    QString name_;
    TextStyle style_;
    std::shared_ptr<const std::string> text_;
    bool isLoading_ = false;

    /// What the file held when it was last read or written.
    std::string textOnDisk_;
    QFileSystemWatcher watcher_;
    QTimer settling_;
};

/// A message box that takes its text as it is.
void complain(QWidget* parent, const QString& message);

/// Gives the style that was used, and tells the user if it is not the wanted one. Throws Error.
TextStyle saveText(QWidget* parent, const QString& path, const std::string& text, const TextStyle& wanted);

} // namespace chartwright
