// Where to begin: the lessons, the samples and the user's own files.
#pragma once

#include "widgets/panels/prose_panel.h"

namespace chartwright {

class Actions;

class StartPage : public ProsePanel {
    Q_OBJECT

public:
    /// What is chosen in it acts as if it were chosen in the menus.
    explicit StartPage(Actions& actions);

    /// False if the user has said that the window should open without it.
    static bool isWantedAtStart();

protected:
    void showEvent(QShowEvent* event) override;

private:
    Actions& actions_;
};

} // namespace chartwright
