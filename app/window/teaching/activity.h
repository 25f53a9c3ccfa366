// Something that the user does with the run for a while: comparing it, driving it, or an exercise on it.
#pragma once

namespace chartwright {

/// Each kind has a begin() with arguments of its own. While it is active it follows the cursor to each new
/// run.
class Activity {
public:
    /// What it asks of the window. During any activity the step and the agenda are hidden, since they would
    /// give answers away or take the room.
    struct Needs {
        /// A second run is beside the first. Without that, the activity has a panel at the right.
        bool secondRun = false;
        /// The agenda is shown after all, and stays in front.
        bool agenda = false;
        /// The grammar is shown, also in a presentation.
        bool grammar = false;
        bool operator==(const Needs&) const = default;
    };

    virtual ~Activity() = default;

    virtual Needs needs() const = 0;
    virtual bool isActive() const = 0;
    virtual bool isBusy() const = 0;
    /// It may be called at any time.
    virtual void end() = 0;
    /// Gives up long work, but stays active.
    virtual void cancel() {}
};

} // namespace chartwright
