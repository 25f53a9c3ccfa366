// A timer that acts once things have been quiet for a while.
#pragma once

#include <QTimer>

namespace chartwright {

class Debouncer : public QTimer {
public:
    template <class Slot>
    Debouncer(int milliseconds, Slot slot) {
        setSingleShot(true);
        setInterval(milliseconds);
        callOnTimeout(this, std::move(slot));
    }

    /// Each time that the signal comes, the wait begins again.
    template <class Sender, class Signal>
    void follow(const Sender* sender, Signal signal) {
        connect(sender, signal, this, qOverload<>(&QTimer::start));
    }
};

} // namespace chartwright
