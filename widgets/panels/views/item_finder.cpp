#include "widgets/panels/views/item_finder.h"

#include "widgets/panels/controls.h"

#include <QLabel>
#include <QLineEdit>
#include <QToolButton>

namespace chartwright {
namespace {

/// Case, spaces and quotes do not matter, and -> and . may stand for → and •.
QString searchable(QString text) {
    return text.replace("->", "→").replace("•", ".").remove(' ').remove('\'').toCaseFolded();
}

/// Items with exactly this label or name come first, and of equals those that are in a parse.
std::vector<ItemId> findItems(const Recording& recording, const QString& query, const Budget& budget) {
    std::array<std::vector<ItemId>, 4> classes;
    for (const ItemId item : recording.graph().items()) {
        budget.tick();
        const QString name = searchable(QString::fromStdString(recording.run().nameOf(item).text()));
        if (name.contains(query)) {
            const bool isExact = name == query || name.startsWith(query + '[');
            classes.at((isExact ? 0 : 2) + (recording.forest().isUseful(item) ? 0 : 1)).push_back(item);
        }
    }
    const auto all = classes | std::views::join;
    return {all.begin(), all.end()};
}

} // namespace

ItemFinder::ItemFinder(Cursor* cursor) : cursor_(cursor), query_(new QLineEdit), status_(plainLabel()) {
    query_->setPlaceholderText(tr("Find an item, such as NP or NP[2,5]"));
    query_->setAccessibleName(tr("Find an item"));
    QWidget* back =
        makeButton(this, tr("Previous match"), "back", [this] { visit(-1); }, {Qt::SHIFT | Qt::Key_F3});
    QWidget* next = makeButton(this, tr("Next match"), "next", [this] { visit(1); }, {Qt::Key_F3});
    QWidget* close = makeButton(this, tr("Close"), "close", [this] { hide(); });
    row(this, {4, 2, 4, 2}, -1, {{query_, 1}, status_, back, next, close});
    connect(query_, &QLineEdit::textChanged, this, &ItemFinder::search);
    connect(query_, &QLineEdit::returnPressed, this, [this] { matches_.empty() ? search() : visit(1); });
    connect(cursor_, &Cursor::recordingChanged, this, [this] {
        worker_.cancel();
        matches_.clear();
        status_->clear();
    });
    hide();
}

void ItemFinder::open() {
    show();
    query_->setFocus();
    query_->selectAll();
}

void ItemFinder::search() {
    worker_.cancel();
    matches_.clear();
    status_->clear();
    const QString query = searchable(query_->text());
    if (query.isEmpty() || !cursor_->recording()) {
        return;
    }
    worker_.submit([this, query, recording = cursor_->recording()](const Worker::Job& job) {
        job.post([this, matches = findItems(*recording, query, job.budget())] {
            matches_ = matches;
            current_ = 0;
            visit(0);
        });
    });
}

void ItemFinder::visit(std::ptrdiff_t offset) {
    const std::ptrdiff_t count = std::ssize(matches_);
    if (count == 0) {
        status_->setText(tr("no such item"));
        return;
    }
    current_ = (current_ + offset + count) % count;
    status_->setText(tr("%L1 of %L2").arg(current_ + 1).arg(count));
    const ItemId item = matches_[static_cast<std::size_t>(current_)];
    cursor_->select(item);
    cursor_->moveTo(std::max(cursor_->step(), cursor_->recording()->trace().discoveredAt(item)));
}

} // namespace chartwright
