#include "app/window/grammar_document.h"

#include "engine/core/errors.h"
#include "widgets/panels/grammar_editor.h"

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

GrammarDocument::GrammarDocument(GrammarEditor* editor, QWidget* window) : editor_(editor), window_(window) {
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
    style_ = decoded.style;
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
        load(file.absoluteFilePath(), file.fileName(), readTextFile(file.filesystemFilePath()));
    } catch (const Error& error) {
        complain(window_, QString::fromUtf8(error.what()));
        return false;
    }
    remember();
    return true;
}

QString GrammarDocument::folder() const {
    const QString last = path_.isEmpty() ? recentFiles().value(0) : path_;
    return last.isEmpty() ? QDir::currentPath() : QFileInfo(last).path();
}

bool GrammarDocument::openChosen() {
    const QString path = QFileDialog::getOpenFileName(window_, tr("Open a grammar"), folder());
    return !path.isEmpty() && open(path);
}

bool GrammarDocument::openText(const QString& name, const std::string& text) {
    if (!mayDiscard()) {
        return false;
    }
    load({}, name, {text, {}});
    return true;
}

bool GrammarDocument::save() {
    return path_.isEmpty() ? saveAs() : saveTo(path_);
}

bool GrammarDocument::saveAs() {
    const QString path =
        QFileDialog::getSaveFileName(window_, tr("Save the grammar"), folder() + "/" + name_);
    return !path.isEmpty() && saveTo(path);
}

bool GrammarDocument::saveTo(const QString& path) {
    const QFileInfo file(path);
    TextStyle style = style_;
    try {
        writeFileAtomically(file.filesystemFilePath(), encodeText(*text(), style));
    } catch (const Error& error) {
        complain(window_, QString::fromUtf8(error.what()));
        return false;
    }
    if (style.encoding != style_.encoding) {
        complain(window_, tr("The grammar was saved in UTF-8, because %1 lacks some of its characters.")
                              .arg(QString::fromStdString(style_.encoding)));
    }
    style_ = style;
    path_ = file.absoluteFilePath();
    name_ = file.fileName();
    editor_->document()->setModified(false);
    remember();
    emit renamed();
    return true;
}

bool GrammarDocument::mayDiscard() {
    if (!editor_->document()->isModified()) {
        return true;
    }
    QMessageBox box(QMessageBox::Question, "Chartwright", tr("Save the changes to %1?").arg(name_),
                    QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, window_);
    box.setTextFormat(Qt::PlainText);
    box.setDefaultButton(QMessageBox::Save);
    const int answer = box.exec();
    return answer == QMessageBox::Discard || (answer == QMessageBox::Save && save());
}

QStringList GrammarDocument::recentFiles() {
    return QSettings().value(recentKey).toStringList();
}

void GrammarDocument::remember() const {
    QStringList files = recentFiles();
    files.removeAll(path_);
    files.prepend(path_);
    QSettings().setValue(recentKey, QStringList(files.mid(0, 10)));
}

} // namespace chartwright
