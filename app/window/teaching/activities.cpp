#include "app/window/teaching/activities.h"

#include "widgets/figures/teaching/rival.h"
#include "widgets/panels/views/canvas.h"

namespace chartwright {

Activities::Activities(Session& session, PaneGroup& panes, PlaybackBar* playback)
    : session_(session), panes_(panes), playback_(playback),
      comparison_(new ComparisonPanel(&session.cursor(), panes[Place::work])),
      drive_(new DrivePanel(&session.cursor())), exercise_(new ExercisePanel(&session.cursor())) {
    connect(&session, &Session::viewsChanged, this, &Activities::offerViews);
    connect(&session, &Session::ready, this, &Activities::showOpening);
    connect(drive_, &ProsePanel::closeRequested, this, &Activities::end);
    connect(exercise_, &ProsePanel::closeRequested, this, &Activities::end);
    connect(comparison_, &ComparisonPanel::closeRequested, this, &Activities::end);
    connect(comparison_, &ComparisonPanel::rivalChanged, this, [this](const std::string& against) {
        for (const View& view : views()) {
            if (hasRival(view)) {
                panes_[view.place]->updateViewOptions(view, Options().set(versusOption, against));
            }
        }
    });
}

std::optional<Activity::Needs> Activities::needs() const {
    const auto* const active = std::ranges::find_if(all_, &Activity::isActive);
    return active == all_.end() ? std::nullopt : std::optional((*active)->needs());
}

void Activities::end() {
    std::ranges::for_each(all_, &Activity::end);
    offerViews();
    emit changed();
}

void Activities::beginComparison(const std::string& against) {
    std::ranges::for_each(all_, &Activity::end);
    comparison_->begin(against);
    emit begun();
    offerViews();
    emit changed();
}

void Activities::beginDrive(bool combines) {
    end();
    playback_->pause();
    panes_.showView("agenda");
    drive_->begin(combines);
    emit begun();
    emit changed();
    panes_[Place::work]->canvas()->setFocus();
}

void Activities::beginExercise(const ExerciseKind& kind, StepNo from) {
    end();
    playback_->pause();
    if (const auto grammar = session_.reading().grammar; grammar && kind.takes(*grammar)) {
        const Setting current = session_.setting();
        const Setting wanted = kind.settingFor(*grammar, current);
        const auto& specs = session_.algorithm()->options;
        if (wanted.name != current.name ||
            wanted.options.resolved(specs, {}) != current.options.resolved(specs, {})) {
            session_.cursor().show(nullptr, 0);
            session_.change(wanted, Landing::start);
        }
    }
    if (panes_.chosen().empty() && !kind.view.empty()) {
        panes_.showWithNextRun(session_.cursor().recording() ? "" : kind.view);
        panes_.showView(kind.view);
    }
    exercise_->begin(kind, from);
    emit begun();
    emit changed();
    exercise_->setFocus();
}

void Activities::offerViews() {
    if (session_.algorithm() == nullptr) {
        return;
    }
    std::vector<std::string> names = session_.views();
    if (comparison_->isActive()) {
        names.insert(names.begin(), {"comparison", "growth"});
    }
    for (ViewPane* pane : panes_) {
        pane->offer(names);
    }
}

void Activities::showOpening(const Opening& opening) {
    Scene scene{.exercise = opening.exercise,
                .exerciseFrom = opening.step ? session_.cursor().step() : 0,
                .driving = opening.driving};
    for (const std::string& name : opening.views) {
        scene.views.push_back({name, opening.viewOptions});
    }
    if (opening.viewOptions.has(versusOption)) {
        scene.rival = opening.viewOptions[versusOption];
    }
    if (opening.workspace) {
        for (ViewPane* pane : panes_) {
            pane->restoreState(opening.workspace->layout);
        }
    }
    if (opening.exercise.empty() && !opening.driving.empty()) {
        session_.cursor().moveTo(opening.step.value_or(0));
    }
    setUp(scene);
}

std::vector<std::string> Activities::setUp(const Scene& scene) {
    bool compares = scene.rival.has_value();
    std::vector<Place> places;
    for (const Setting& wanted : scene.views) {
        // A panel has a name too, but is no view.
        if (const auto view = std::ranges::find(views(), wanted.name, &View::name); view != views().end()) {
            panes_[view->place]->setViewOptions(*view, wanted.options.restrictedTo(view->options));
            places.push_back(view->place);
            compares = compares || hasRival(*view);
        }
    }
    if (compares) {
        beginComparison(scene.rival.value_or(""));
    }
    panes_.choose(places.empty() ? panes_.chosen() : places);
    std::vector<std::string> missing;
    for (const Setting& wanted : scene.views) {
        if (!panes_.showView(wanted.name)) {
            missing.push_back(wanted.name);
        }
    }
    if (!scene.exercise.empty()) {
        beginExercise(exerciseKindNamed(scene.exercise), scene.exerciseFrom);
    } else if (!scene.driving.empty()) {
        beginDrive(scene.driving == "combine");
    }
    emit changed();
    return missing;
}

} // namespace chartwright
