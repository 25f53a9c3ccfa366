#include "app/session/saved_layout.h"

#include <QStringList>

#include <algorithm>

namespace chartwright {
namespace {

std::string entryOf(const SavedLayout::Entries& entries, const std::string& key) {
    const auto found = entries.find(key);
    return found == entries.end() ? "" : found->second;
}

/// Nothing unless there are just so many.
QList<int> numbersIn(const std::string& text, qsizetype count) {
    QList<int> numbers;
    for (const QString& number : QString::fromStdString(text).split(' ', Qt::SkipEmptyParts)) {
        numbers += std::clamp(number.toInt(), 0, 100'000);
    }
    return numbers.size() == count ? numbers : QList<int>();
}

/// Its columns had the grammar; the two views; and the step over the details. The suite was a tab among the
/// results. A part that the user had collapsed has the size 0.
void migrateSplitters(const SavedLayout::Entries& entries, SavedLayout& layout) {
    const QList<int> columns = numbersIn(entryOf(entries, "splitter columns"), 3);
    const QList<int> views = numbersIn(entryOf(entries, "splitter views"), 2);
    const QList<int> right = numbersIn(entryOf(entries, "splitter right"), 2);
    const auto hasRoom = [&](int column, const QList<int>& parts, int part) {
        return columns.value(column, 1) > 0 && (parts.value(part, 1) > 0 || parts.value(1 - part) == 0);
    };
    layout.arrangement = "step";
    auto& wishes = layout.wishes["step"];
    wishes = {{"grammar", columns.value(0, 1) > 0},
              {"work", hasRoom(1, views, 0)},
              {"result", hasRoom(1, views, 1)},
              {"step", hasRoom(2, right, 0)},
              {"detail", hasRoom(2, right, 1)}};
    if (entryOf(entries, "result tab") == "panel") {
        wishes["suite"] = true;
    }
    if (views.value(0) > 0 && views.value(1) > 0) {
        layout.workShare = std::clamp(100 * views[0] / (views[0] + views[1]), 15, 85);
    }
}

} // namespace

SavedLayout SavedLayout::read(const Entries& entries) {
    SavedLayout layout{.arrangement = entryOf(entries, "arrangement"),
                       .isSideBySide = entryOf(entries, "side-by-side") == "on",
                       .figure = entryOf(entries, "figure")};
    if (const QList<int> size = numbersIn(entryOf(entries, "size"), 2); !size.isEmpty()) {
        layout.size = {size[0], size[1]};
    }
    if (const QList<int> share = numbersIn(entryOf(entries, "share"), 1); !share.isEmpty()) {
        layout.workShare = std::clamp(share[0], 15, 85);
    }
    for (const auto& [key, value] : entries) {
        const QStringList words = QString::fromStdString(key).split(' ');
        if (words.size() == 3 && words[0] == "panel") {
            layout.wishes[words[1].toStdString()][words[2].toStdString()] = value == "open";
        } else if (words.size() == 2 && words[0] == "docks") {
            layout.placings[words[1].toStdString()] =
                QByteArray::fromBase64(QByteArray::fromStdString(value));
        }
    }
    if (layout.arrangement.empty() && !entries.empty()) {
        migrateSplitters(entries, layout);
    }
    return layout;
}

void SavedLayout::write(Entries& entries) const {
    entries["arrangement"] = arrangement;
    entries["size"] = std::to_string(size.width()) + " " + std::to_string(size.height());
    entries["side-by-side"] = isSideBySide ? "on" : "off";
    entries["share"] = workShare ? std::to_string(*workShare) : "";
    entries["figure"] = figure;
    for (const auto& [plan, panels] : wishes) {
        for (const auto& [panel, isOpen] : panels) {
            entries[std::string("panel ").append(plan).append(" ").append(panel)] =
                isOpen ? "open" : "closed";
        }
    }
    for (const auto& [plan, placing] : placings) {
        entries["docks " + plan] = placing.toBase64().toStdString();
    }
}

} // namespace chartwright
