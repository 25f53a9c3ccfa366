// Begins and ends the activities, of which one at most is active, and offers the panes the views that suit.
#pragma once

#include "app/session/session.h"
#include "app/window/teaching/comparison_panel.h"
#include "app/window/teaching/drive_panel.h"
#include "app/window/teaching/exercise_panel.h"
#include "widgets/panels/playback/playback_bar.h"
#include "widgets/panels/views/pane_group.h"

namespace chartwright {

/// What the command line or a lesson's stop wants to be seen of a run.
struct Scene {
    std::vector<Setting> views;
    /// As for rivalOf. A view that needs a rival brings a comparison even without this.
    std::optional<std::string> rival;
    std::string exercise;
    /// See ExercisePanel::begin.
    StepNo exerciseFrom = 0;
    /// "pick" or "combine", if the user drives.
    std::string driving;
};

/// Whoever puts the activities' panels in a layout owns them.
class Activities : public QObject {
    Q_OBJECT

public:
    Activities(Session& session, PaneGroup& panes, PlaybackBar* playback);

    ComparisonPanel* comparison() const { return comparison_; }
    DrivePanel* drive() const { return drive_; }
    ExercisePanel* exercise() const { return exercise_; }
    /// Those of the active one, if there is one.
    std::optional<Activity::Needs> needs() const;
    bool isBusy() const { return std::ranges::any_of(all_, &Activity::isBusy); }
    void cancel() { std::ranges::for_each(all_, &Activity::cancel); }

    void beginComparison(const std::string& against = {});
    void beginDrive(bool combines);
    void beginExercise(const ExerciseKind& kind, StepNo from = 0);
    void end();

    /// Returns the names of those of its views that are not on offer.
    std::vector<std::string> setUp(const Scene& scene);

signals:
    /// It comes before `changed`.
    void begun();
    /// An activity may have begun or ended, or other panes have been chosen.
    void changed();

private:
    void showOpening(const Opening& opening);
    void offerViews();

    Session& session_;
    PaneGroup& panes_;
    PlaybackBar* playback_;
    ComparisonPanel* comparison_;
    DrivePanel* drive_;
    ExercisePanel* exercise_;
    std::array<Activity*, 3> all_{comparison_, drive_, exercise_};
};

} // namespace chartwright
