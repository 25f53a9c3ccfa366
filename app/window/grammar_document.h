// The grammar as a file: opening, saving, recent files, and asking before edits are lost.
#pragma once

#include "engine/formats/text_file.h"

#include <QObject>

class QWidget;

namespace chartwright {

class GrammarEditor;

/// Trouble is reported in message boxes over the window. Functions return false if they did not do it.
class GrammarDocument : public QObject {
    Q_OBJECT

public:
    GrammarDocument(GrammarEditor* editor, QWidget* window);

    /// The same object until the text changes.
    std::shared_ptr<const std::string> text();
    /// Empty for a sample or a new grammar.
    const QString& path() const { return path_; }
    const QString& name() const { return name_; }

    bool open(const QString& path);
    bool openChosen();
    /// A text that has no file yet.
    bool openText(const QString& name, const std::string& text);
    bool save();
    bool saveAs();
    /// True if there are no unsaved edits, or the user saves or discards them.
    bool mayDiscard();

    static QStringList recentFiles();

signals:
    void opened();
    void edited();
    void renamed();

private:
    void load(const QString& path, const QString& name, DecodedText decoded);
    bool saveTo(const QString& path);
    QString folder() const;
    void remember() const;

    GrammarEditor* editor_;
    QWidget* window_;
    QString path_;
    QString name_;
    TextStyle style_;
    std::shared_ptr<const std::string> text_;
    bool isLoading_ = false;
};

/// A message box that takes its text as it is.
void complain(QWidget* parent, const QString& message);

} // namespace chartwright
