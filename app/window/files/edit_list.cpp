#include "app/window/files/edit_list.h"

#include "app/session/export/tidying.h"
#include "widgets/diagram/theme.h"
#include "widgets/panels/controls.h"

#include <QLabel>
#include <QLayout>
#include <QListWidget>
#include <QToolButton>

namespace chartwright {

EditList::EditList(FigureBook& book)
    : book_(book), list_(new QListWidget),
      undo_(makeButton(this, tr("Undo the edit"), {}, [this] { book_.undo(); }, {QKeySequence::Undo})),
      redo_(makeButton(this, tr("Redo it"), {}, [this] { book_.redo(); },
                       {Qt::CTRL | Qt::SHIFT | Qt::Key_Z, Qt::CTRL | Qt::Key_Y})),
      remove_(makeButton(this, tr("Remove"), {}, [this] {
          std::vector<Edit> edits = book_.edits();
          if (list_->currentRow() >= 0) {
              edits.erase(edits.begin() + list_->currentRow());
              book_.setEdits(std::move(edits));
          }
      })) {
    QLabel* hint = plainLabel(tr("Click a node to collapse, hide, accent or rename it. Drag a node or a line "
                                 "to move it, and the paper to drop the figure into another program."));
    hint->setWordWrap(true);
    hint->setForegroundRole(QPalette::PlaceholderText);
    hint_ = hint;
    list_->setObjectName("edits");
    list_->setAccessibleName(tr("The edits"));
    list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    list_->setFixedHeight(6 * fontMetrics().lineSpacing());
    stack(this, {hint_, list_, row(new QWidget, {}, 2, {undo_, redo_, {new QWidget, 1}, remove_})})
        ->layout()
        ->setContentsMargins(6, 4, 6, 2);
    connect(&book, &FigureBook::changed, this, &EditList::refresh);
    connect(list_, &QListWidget::currentRowChanged, remove_,
            [this](int row) { remove_->setEnabled(row >= 0); });
    refresh();
}

void EditList::setUnused(std::vector<Edit> unused) {
    if (std::exchange(unused_, std::move(unused)) != unused_) {
        refresh();
    }
}

void EditList::refresh() {
    list_->clear();
    for (const Edit& edit : book_.edits()) {
        const QString text = QString::fromStdString(describe(edit));
        const bool applies = std::ranges::count(unused_, edit) == 0;
        auto* item = new QListWidgetItem(applies ? text : tr("no longer applies: %1").arg(text), list_);
        item->setToolTip(asToolTip(item->text()));
        if (!applies) {
            item->setForeground(Theme::matching(palette()).error);
        }
    }
    list_->scrollToBottom();
    list_->setVisible(list_->count() > 0);
    hint_->setVisible(list_->count() == 0);
    undo_->setEnabled(book_.canUndo());
    redo_->setEnabled(book_.canRedo());
    remove_->setEnabled(false);
}

} // namespace chartwright
