#include "app/window/manual.h"

#include <QDesktopServices>
#include <QFile>
#include <QImage>
#include <QListWidget>
#include <QRegularExpression>
#include <QScrollBar>
#include <QTextBlock>
#include <QTextBrowser>
#include <QTextTable>

namespace chartwright {
namespace {

QByteArray bytesAt(const QUrl& url) {
    QFile file(":" + url.path());
    return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

/// How a link names a heading.
QString fragmentFor(const QString& heading) {
    static const QRegularExpression punctuation("[^\\w -]", QRegularExpression::UseUnicodePropertiesOption);
    return heading.toLower().remove(punctuation).replace(' ', '-');
}

/// Gives the Markdown some air, and its pictures, which are made to fit the width.
void dress(QTextDocument& document, const QUrl& page, int width, double pixelRatio) {
    for (QTextBlock block = document.begin(); block.isValid(); block = block.next()) {
        if (QTextBlockFormat format = block.blockFormat(); format.headingLevel() > 0) {
            format.setTopMargin(14);
            format.setBottomMargin(6);
            QTextCursor(block).setBlockFormat(format);
        }
        for (auto part = block.begin(); !part.atEnd(); ++part) {
            const QUrl name(part.fragment().charFormat().toImageFormat().name());
            if (QImage image = name.isEmpty() ? QImage() : QImage::fromData(bytesAt(page.resolved(name)));
                !image.isNull()) {
                image = image.scaledToWidth(qRound(std::min(image.width(), width) * pixelRatio),
                                            Qt::SmoothTransformation);
                image.setDevicePixelRatio(pixelRatio);
                document.addResource(QTextDocument::ImageResource, name, image);
            }
        }
    }
    for (QTextFrame* frame : document.rootFrame()->childFrames()) {
        if (auto* table = qobject_cast<QTextTable*>(frame)) {
            QTextTableFormat format = table->format();
            format.setCellPadding(4);
            format.setCellSpacing(0);
            format.setBorderCollapse(true);
            table->setFormat(format);
        }
    }
}

} // namespace

Manual::Manual() : pages_(new QListWidget), browser_(new QTextBrowser) {
    pages_->setAccessibleName(tr("Pages"));
    pages_->setFrameShape(QFrame::NoFrame);
    pages_->setWordWrap(true);
    pages_->setSpacing(2);
    browser_->setAccessibleName(tr("Page"));
    browser_->setFrameShape(QFrame::NoFrame);
    browser_->setOpenLinks(false);
    addWidget(pages_);
    addWidget(browser_);
    setSizes({220, 780});
    setStretchFactor(1, 1);

    const QUrl readme("qrc:/README.md");
    static const QRegularExpression entry(R"(^\| \[([^\]]+)\]\((docs/[\w-]+\.md)\))",
                                          QRegularExpression::MultilineOption);
    for (auto entries = entry.globalMatch(QString::fromUtf8(bytesAt(readme))); entries.hasNext();) {
        const QRegularExpressionMatch match = entries.next();
        (new QListWidgetItem(match.captured(1), pages_))
            ->setData(Qt::UserRole, readme.resolved(match.captured(2)));
    }
    connect(pages_, &QListWidget::currentItemChanged, this,
            [this](const QListWidgetItem* item) { open(item->data(Qt::UserRole).toUrl()); });
    connect(browser_, &QTextBrowser::anchorClicked, this, [this](const QUrl& link) {
        link.isRelative() ? open(page_.resolved(link)) : void(QDesktopServices::openUrl(link));
    });
    pages_->setCurrentRow(0);
}

void Manual::open(const QUrl& url) {
    constexpr int pictureWidth = 720;
    const QString text = QString::fromUtf8(bytesAt(url));
    if (text.isEmpty()) {
        return;
    }
    page_ = url.adjusted(QUrl::RemoveFragment);
    auto* document = new QTextDocument(browser_);
    url.path().endsWith(".md") ? document->setMarkdown(text) : document->setPlainText(text);
    document->setDocumentMargin(14);
    dress(*document, page_, pictureWidth, devicePixelRatio());
    browser_->document()->deleteLater();
    browser_->setDocument(document);
    for (QTextBlock block = document->begin(); block.isValid(); block = block.next()) {
        if (block.blockFormat().headingLevel() > 0 && fragmentFor(block.text()) == url.fragment()) {
            browser_->moveCursor(QTextCursor::End); // so that the heading comes in at the top
            browser_->setTextCursor(QTextCursor(block));
        }
    }
    const QSignalBlocker quiet(pages_);
    for (int row = 0; row < pages_->count(); ++row) {
        if (pages_->item(row)->data(Qt::UserRole).toUrl() == page_) {
            pages_->setCurrentRow(row);
        }
    }
}

} // namespace chartwright
