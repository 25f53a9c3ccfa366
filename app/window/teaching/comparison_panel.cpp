#include "app/window/teaching/comparison_panel.h"

#include "app/session/session.h"
#include "engine/parsers/registry.h"
#include "widgets/panels/controls.h"
#include "widgets/panels/options_form.h"
#include "widgets/panels/playback/step_caption.h"
#include "widgets/panels/views/canvas.h"
#include "widgets/panels/views/view_pane.h"

#include <QApplication>
#include <QComboBox>
#include <QLabel>
#include <QScopedValueRollback>
#include <QToolButton>

namespace chartwright {
namespace {

/// A rival that was chosen for another grammar or algorithm may not do for this one.
std::optional<Setting> usableRival(const Recording& recording, const std::string& against) {
    try {
        const Setting rival = rivalOf(recording, against);
        const Algorithm& algorithm = algorithmNamed(rival.name, recording.run().grammar());
        rival.options.resolved(algorithm.options, {});
        return algorithm.takes(recording.run().grammar()) ? std::optional(rival) : std::nullopt;
    } catch (const Error&) {
        return std::nullopt;
    }
}

} // namespace

ComparisonPanel::ComparisonPanel(Cursor* cursor, ViewPane* own)
    : cursor_(cursor), ownPane_(own), rivalPane_(new ViewPane(Place::work, &rivalCursor_)),
      ownTitle_(plainLabel()), ownCaption_(new StepCaption(cursor)), rivalColumn_(new QWidget),
      rivalCaption_(new StepCaption(&rivalCursor_)),
      algorithms_(makeList("rival", tr("Algorithm to compare with"))), options_(new OptionsForm),
      rivalTitle_(plainLabel()) {
    QWidget* ownColumn = stack(new QWidget, {ownTitle_, {ownPane_, 1}, ownCaption_});
    stack(rivalColumn_, {makeChooser(), {rivalPane_, 1}, rivalCaption_});
    row(this, {}, 4, {{ownColumn, 1}, {rivalColumn_, 1}});
    for (QWidget* part : std::initializer_list<QWidget*>{ownColumn, rivalColumn_, rivalTitle_}) {
        part->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    }
    ownTitle_->setIndent(8);
    setMagnification(1);
    setRival(std::nullopt);

    connect(cursor_, &Cursor::recordingChanged, this, &ComparisonPanel::compare);
    connect(cursor_, &Cursor::changed, this, &ComparisonPanel::followCursor);
    connect(ownPane_, &ViewPane::viewChanged, this, &ComparisonPanel::followView);
    connect(&rivalCursor_, &Cursor::changed, this, [this] {
        if (comparison_ && !isFollowing_) {
            const QScopedValueRollback following(isFollowing_, true);
            const ItemId item = rivalCursor_.selected();
            cursor_->select(item == none<ItemId> ? item : comparison_->sides()[1].counterparts[item]);
            if (rivalCursor_.step() != std::min(cursor_->position(), rivalCursor_.end())) {
                cursor_->moveTo(rivalCursor_.step());
            }
        }
    });
    connect(&worker_, &Worker::failed, rivalPane_, &ViewPane::setIdleMessage);
}

// The rival's pane uses its cursor.
ComparisonPanel::~ComparisonPanel() {
    delete rivalColumn_;
}

QWidget* ComparisonPanel::makeChooser() {
    QToolButton* options = buttonFor(makeAction(this, tr("Options of the second run"), "options"));
    options_->popUpFrom(options);
    QWidget* close = makeButton(this, tr("Close the comparison"), "close", [this] { emit closeRequested(); });
    connect(algorithms_, &QComboBox::activated, this,
            [this] { begin(algorithms_->currentData().toString().toStdString()); });
    connect(options_, &OptionsForm::edited, this, [this](const Options& change) {
        rival_.options.update(change);
        // The form is a popup, and may outlast the comparison.
        if (against_) {
            begin(rival_.text());
        }
    });
    return row(new QWidget, {8, 0, 4, 0}, -1, {{rivalTitle_, 1}, algorithms_, options, close});
}

void ComparisonPanel::setMagnification(double factor) {
    const QFont bold = restyled(QApplication::font(), factor, true);
    const int height = std::max(algorithms_->sizeHint().height(), QFontMetrics(bold).height()) + 4;
    for (QLabel* title : {ownTitle_, rivalTitle_}) {
        title->setFont(bold);
        title->setFixedHeight(height);
    }
    for (QWidget* control : rivalTitle_->parentWidget()->findChildren<QWidget*>(Qt::FindDirectChildrenOnly)) {
        control->setVisible(control == rivalTitle_ || factor == 1);
    }
    rivalPane_->setMagnification(factor);
    ownCaption_->setMagnification(factor == 1 ? 0.93 : 0.85 * factor);
    rivalCaption_->setMagnification(factor == 1 ? 0.93 : 0.85 * factor);
}

void ComparisonPanel::setRival(std::optional<std::string> against) {
    against_ = std::move(against);
    for (QWidget* part : std::initializer_list<QWidget*>{ownTitle_, ownCaption_, rivalColumn_}) {
        part->setVisible(against_.has_value());
    }
    compare();
}

Setting ComparisonPanel::opposite(const ViewPane& pane) const {
    return &pane == rivalPane_ ? settingOf(*cursor_->recording()) : rival_;
}

bool ComparisonPanel::isBusy() const {
    return worker_.isBusy() || rivalPane_->isBusy();
}

void ComparisonPanel::cancel() {
    if (worker_.isBusy()) {
        worker_.cancel();
        rivalPane_->setIdleMessage(tr("The run was cancelled."));
    }
    rivalPane_->cancel();
}

void ComparisonPanel::compare() {
    worker_.cancel();
    if (std::exchange(comparison_, nullptr)) {
        rivalCursor_.show(nullptr, 0);
        ownPane_->setMarked(nullptr);
        cursor_->setCompanion(nullptr);
    }
    const auto recording = cursor_->recording();
    rivalPane_->setIdleMessage(recording ? tr("Parsing…") : QString());
    if (!against_ || !recording) {
        return;
    }
    const Grammar& grammar = recording->run().grammar();
    rival_ = usableRival(*recording, *against_).value_or(rivalOf(*recording, ""));
    offerAlgorithms(grammar);
    ownTitle_->setText(QString::fromStdString(titleOf(settingOf(*recording), rival_, grammar)));
    rivalTitle_->setText(QString::fromStdString(titleOf(rival_, settingOf(*recording), grammar)));
    emit rivalChanged(rival_.text());
    if (recording->ending() != Recording::Ending::paused) {
        worker_.submit([this, recording, against = rival_.text()](const Worker::Job& job) {
            const auto comparison = std::make_shared<Comparison>(recording, against, job.budget());
            job.post([this, comparison] { showComparison(comparison); });
        });
    } else {
        rivalPane_->setIdleMessage(tr("The second run begins once the first is complete."));
    }
}

void ComparisonPanel::offerAlgorithms(const Grammar& grammar) {
    listAlgorithms(*algorithms_, grammar, rival_.name);
    std::vector<OptionSpec> specs = algorithmNamed(rival_.name, grammar).options;
    // Both runs parse the same thing.
    std::erase_if(specs, [](const OptionSpec& spec) {
        return spec.name == sidesOption.name || spec.name == startOption.name;
    });
    options_->setOptions(specs, rival_.options);
}

void ComparisonPanel::showComparison(std::shared_ptr<const Comparison> comparison) {
    const auto& [own, rival] = comparison->sides();
    rivalPane_->offer(viewsOf(*rival.recording));
    followView();
    rivalCursor_.show(rival.recording, cursor_->position());
    ownPane_->setMarked(own.isOwn);
    rivalPane_->setMarked(rival.isOwn);
    comparison_ = std::move(comparison);
    cursor_->setCompanion(rival.recording);
}

void ComparisonPanel::followView() {
    if (const View* view = ownPane_->view();
        view != nullptr && against_ && rivalPane_->showView(view->name)) {
        rivalPane_->setViewOptions(*view, ownPane_->viewOptions());
    }
}

void ComparisonPanel::followCursor() {
    if (!comparison_ || isFollowing_) {
        return;
    }
    const QScopedValueRollback following(isFollowing_, true);
    const ItemId item = cursor_->selected();
    rivalCursor_.moveTo(cursor_->position());
    rivalCursor_.select(item == none<ItemId> ? item : comparison_->sides()[0].counterparts[item]);
}

} // namespace chartwright
