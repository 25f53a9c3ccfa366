// How the window was arranged, as a workspace and the settings keep it.
#pragma once

#include <QByteArray>
#include <QSize>

#include <map>
#include <optional>
#include <string>

namespace chartwright {

/// A plan is one way to lay out the panels: "step", "debug", "figure", "lesson" or "talk".
struct SavedLayout {
    /// See Workspace::layout. The panes keep their own keys in it.
    using Entries = std::map<std::string, std::string>;

    /// "step", "debug" or "figure"; empty if none was saved.
    std::string arrangement;
    /// Of the window; it may be empty.
    QSize size;
    bool isSideBySide = false;
    /// The first view's part of the room of both, in hundredths, if that is not left to the window.
    std::optional<int> workShare;
    /// The view that the Figure arrangement shows.
    std::string figure;
    /// By plan and panel: whether the user has opened it or closed it. The window decides about the rest.
    std::map<std::string, std::map<std::string, bool>> wishes;
    /// By plan: see Desk::Placings.
    std::map<std::string, QByteArray> placings;

    /// It also takes the splitters of release 1.0, whose one arrangement had all panels and becomes Step.
    static SavedLayout read(const Entries& entries);
    void write(Entries& entries) const;
};

} // namespace chartwright
