// A bar that finds items by name, in the whole run and not only in what is drawn.
#pragma once

#include "widgets/model/cursor.h"
#include "widgets/model/worker.h"

#include <QWidget>

class QLabel;
class QLineEdit;

namespace chartwright {

class ItemFinder : public QWidget {
    Q_OBJECT

public:
    explicit ItemFinder(Cursor* cursor);

    void open();
    bool isBusy() const { return worker_.isBusy(); }

private:
    void search();
    /// Selects the match, and moves on to the step that discovers it if that is still to come.
    void visit(std::ptrdiff_t offset);

    Cursor* cursor_;
    QLineEdit* query_;
    QLabel* status_;
    std::vector<ItemId> matches_;
    std::ptrdiff_t current_ = 0;
    Worker worker_;
};

} // namespace chartwright
