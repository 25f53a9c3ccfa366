// The open figure's edits, with the buttons that undo, redo and remove them.
#pragma once

#include "app/session/export/figure_book.h"

#include <QWidget>

class QListWidget;

namespace chartwright {

class EditList : public QWidget {
    Q_OBJECT

public:
    explicit EditList(FigureBook& book);

    /// Marks these as no longer applying.
    void setUnused(std::vector<Edit> unused);

private:
    void refresh();

    FigureBook& book_;
    std::vector<Edit> unused_;
    QWidget* hint_;
    QListWidget* list_;
    QWidget* undo_;
    QWidget* redo_;
    QWidget* remove_;
};

} // namespace chartwright
