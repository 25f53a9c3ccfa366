// The manual, which is built into the program.
#pragma once

#include <QSplitter>
#include <QUrl>

class QListWidget;
class QTextBrowser;

namespace chartwright {

/// Its pages are listed in the order in which the README names them.
class Manual : public QSplitter {
    Q_OBJECT

public:
    Manual();

private:
    /// A page among the resources, perhaps with a heading as its fragment.
    void open(const QUrl& url);

    QListWidget* pages_;
    QTextBrowser* browser_;
    QUrl page_;
};

} // namespace chartwright
