#include "app/window/files/recovery.h"

#include "engine/formats/text/text_file.h"

#include <QDateTime>
#include <QDir>
#include <QMessageBox>
#include <QPushButton>
#include <QStandardPaths>
#include <QUuid>

namespace chartwright {
namespace {

QDir draftFolder() {
    const QDir folder(QStandardPaths::writableLocation(QStandardPaths::GenericDataLocation) +
                      "/Chartwright/drafts");
    folder.mkpath(".");
    return folder;
}

} // namespace

Recovery::Recovery()
    : path_(draftFolder().filePath(QUuid::createUuid().toString(QUuid::Id128) + ".chartwright")),
      lock_(path_ + ".lock"), worker_(std::in_place) {
    lock_.setStaleLockTime(0);
}

Recovery::~Recovery() {
    worker_.reset();
    QFile::remove(path_);
}

void Recovery::keep(Workspace workspace) {
    if (lock_.isLocked() || lock_.tryLock()) {
        worker_->submit([path = QFileInfo(path_).filesystemFilePath(), workspace = std::move(workspace)](
                            const Worker::Job&) { writeFileAtomically(path, writeWorkspace(workspace)); });
    }
}

void Recovery::discard() {
    if (lock_.isLocked()) {
        worker_->submit([path = path_](const Worker::Job&) { QFile::remove(path); });
    }
}

std::optional<Workspace> Recovery::offerOrphans(QWidget* parent) {
    for (const QFileInfo& draft : draftFolder().entryInfoList({"*.chartwright"}, QDir::Files, QDir::Time)) {
        QLockFile lock(draft.filePath() + ".lock");
        lock.setStaleLockTime(0);
        if (!lock.tryLock()) {
            continue;
        }
        Workspace workspace;
        try {
            workspace = readWorkspaceFile(draft.filesystemFilePath());
        } catch (const Error&) {
            continue; // it may be a newer version's
        }
        QMessageBox box(QMessageBox::Question, "Chartwright",
                        QObject::tr("Chartwright ended with unsaved edits to %1 (%2). Do you want them back?")
                            .arg(QString::fromStdString(workspace.grammarName),
                                 QLocale().toString(draft.lastModified(), QLocale::ShortFormat)),
                        QMessageBox::Yes | QMessageBox::Discard | QMessageBox::Cancel, parent);
        box.setTextFormat(Qt::PlainText);
        box.button(QMessageBox::Cancel)->setText(QObject::tr("Ask again next time"));
        const int answer = box.exec();
        if (answer == QMessageBox::Discard) {
            QFile::remove(draft.filePath());
        } else if (answer == QMessageBox::Yes) {
            // It becomes this window's draft, so there is never a time without one.
            if (lock_.isLocked() || lock_.tryLock()) {
                QFile::rename(draft.filePath(), path_);
            }
            return workspace;
        }
    }
    return std::nullopt;
}

} // namespace chartwright
