// The bar that moves through a run: buttons, timeline and speed.
#pragma once

#include "widgets/model/cursor.h"

#include <QTimer>
#include <QWidget>

class QLabel;
class QSlider;
class QToolButton;

namespace chartwright {

/// Its actions() are meant for a menu too.
class PlaybackBar : public QWidget {
    Q_OBJECT

public:
    explicit PlaybackBar(Cursor* cursor);

    /// Plain arrows, Home, End and Space, for when no text field wants them. Returns whether it took the key.
    bool takeKey(const QKeyEvent& event);
    void pause();
    bool playsByItem() const;
    QToolButton* breakpointButton() const { return breakpointButton_; }

private:
    void setPlaying(bool playing);
    void updateState();

    Cursor* cursor_;
    QAction* play_;
    QAction* playByItem_;
    QAction* firstParse_ = nullptr;
    QList<QAction*> backwards_;
    QList<QAction*> forwards_;
    QToolButton* breakpointButton_;
    QLabel* position_;
    QSlider* speed_;
    QTimer clock_;
};

} // namespace chartwright
