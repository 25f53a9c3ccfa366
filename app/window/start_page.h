// Where to begin: the lessons, the samples and the user's own files.
#pragma once

#include "widgets/panels/coach_panel.h"

namespace chartwright {

struct Sample;

class StartPage : public CoachPanel {
    Q_OBJECT

public:
    explicit StartPage(QWidget* parent = nullptr);

    /// False if the user has said that the window should open without it.
    static bool isWantedAtStart();

signals:
    void sampleChosen(const chartwright::Sample& sample);
    /// A lesson, a grammar or a workspace.
    void fileChosen(const QString& path);
    void newRequested();
    void openRequested();

protected:
    void showEvent(QShowEvent* event) override;
};

} // namespace chartwright
