#include "app/window/comparer.h"

#include "app/window/input_bar.h"
#include "engine/parsers/registry.h"
#include "widgets/panels/controls.h"
#include "widgets/panels/options_form.h"
#include "widgets/panels/playback/step_caption.h"
#include "widgets/panels/views/canvas.h"
#include "widgets/panels/views/view_pane.h"

#include <QApplication>
#include <QBoxLayout>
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

std::vector<std::string> viewsOf(const Recording& recording, const std::vector<std::string>& asked) {
    std::vector<std::string> names = algorithmOf(recording).views;
    std::erase_if(names, [&](const std::string& name) {
        const View& view = viewNamed(name);
        return view.suits && !view.suits(recording.run()) && std::ranges::count(asked, name) == 0;
    });
    return names;
}

Comparer::Comparer(Cursor* cursor, ViewPane* own, QWidget* parent)
    : QWidget(parent), cursor_(cursor), ownPane_(own), rivalPane_(new ViewPane(Place::work, &rivalCursor_)),
      ownTitle_(plainLabel()), ownCaption_(new StepCaption(cursor)), rivalColumn_(new QWidget),
      rivalCaption_(new StepCaption(&rivalCursor_)), algorithms_(new QComboBox), options_(new OptionsForm),
      rivalTitle_(plainLabel()) {
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(4);
    const auto addColumn = [layout](QWidget* column, QWidget* head, ViewPane* pane, StepCaption* caption) {
        auto* parts = new QVBoxLayout(column);
        parts->setContentsMargins({});
        parts->setSpacing(0);
        parts->addWidget(head);
        parts->addWidget(pane, 1);
        parts->addWidget(caption);
        column->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
        layout->addWidget(column, 1);
    };
    addColumn(new QWidget, ownTitle_, ownPane_, ownCaption_);
    addColumn(rivalColumn_, makeChooser(), rivalPane_, rivalCaption_);
    ownTitle_->setIndent(8);
    setMagnification(1);
    end();

    connect(cursor_, &Cursor::recordingChanged, this, &Comparer::compare);
    connect(cursor_, &Cursor::changed, this, &Comparer::followCursor);
    connect(ownPane_, &ViewPane::viewChanged, this, &Comparer::followView);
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
Comparer::~Comparer() {
    delete rivalColumn_;
}

QWidget* Comparer::makeChooser() {
    algorithms_->setObjectName("rival");
    algorithms_->setAccessibleName(tr("Algorithm to compare with"));
    algorithms_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    QToolButton* options = buttonFor(makeAction(this, tr("Options of the second run"), "options"));
    options_->popUpFrom(options);
    QAction* close = makeAction(this, tr("Close the comparison"), "close");
    auto* chooser = new QWidget;
    auto* layout = new QHBoxLayout(chooser);
    layout->setContentsMargins(8, 0, 4, 0);
    rivalTitle_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    layout->addWidget(rivalTitle_, 1);
    layout->addWidget(algorithms_);
    layout->addWidget(options);
    layout->addWidget(buttonFor(close));

    connect(close, &QAction::triggered, this, &Comparer::closeRequested);
    connect(algorithms_, &QComboBox::activated, this,
            [this] { begin(algorithms_->currentData().toString().toStdString()); });
    connect(options_, &OptionsForm::edited, this, [this](const QString& name, const QString& value) {
        rival_.options.set(name.toStdString(), value.toStdString());
        // The form is a popup, and may outlast the comparison.
        if (isActive()) {
            begin(rival_.text());
        }
    });
    return chooser;
}

void Comparer::setMagnification(double factor) {
    QFont bold = QApplication::font();
    bold.setBold(true);
    bold.setPointSizeF(bold.pointSizeF() * factor);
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

void Comparer::begin(const std::string& against) {
    against_ = against;
    for (QWidget* part : std::initializer_list<QWidget*>{ownTitle_, ownCaption_, rivalColumn_}) {
        part->show();
    }
    compare();
}

void Comparer::end() {
    against_.reset();
    for (QWidget* part : std::initializer_list<QWidget*>{ownTitle_, ownCaption_, rivalColumn_}) {
        part->hide();
    }
    compare();
}

bool Comparer::isBusy() const {
    return worker_.isBusy() || rivalPane_->isBusy();
}

void Comparer::cancel() {
    if (worker_.isBusy()) {
        worker_.cancel();
        rivalPane_->setIdleMessage(tr("The run was cancelled."));
    }
    rivalPane_->cancel();
}

void Comparer::compare() {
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
    emit rivalChanged(QString::fromStdString(rival_.text()));
    if (recording->ending() != Recording::Ending::paused) {
        worker_.submit([this, recording, against = rival_.text()](const Worker::Line& line) {
            line.post([this, comparison =
                                 std::make_shared<Comparison>(recording, against, Budget({}, line.stop()))] {
                showComparison(comparison);
            });
        });
    } else {
        rivalPane_->setIdleMessage(tr("The second run begins once the first is complete."));
    }
}

void Comparer::offerAlgorithms(const Grammar& grammar) {
    listAlgorithms(*algorithms_, grammar, rival_.name);
    std::vector<OptionSpec> specs = algorithmNamed(rival_.name, grammar).options;
    // Both runs parse the same thing.
    std::erase_if(specs, [](const OptionSpec& spec) { return spec.name == "on" || spec.name == "start"; });
    options_->setOptions(specs, rival_.options);
}

void Comparer::showComparison(std::shared_ptr<const Comparison> comparison) {
    const auto& [own, rival] = comparison->sides();
    rivalPane_->offer(viewsOf(*rival.recording));
    followView();
    rivalCursor_.show(rival.recording, cursor_->position());
    ownPane_->setMarked(own.isOwn);
    rivalPane_->setMarked(rival.isOwn);
    comparison_ = std::move(comparison);
    cursor_->setCompanion(rival.recording);
}

void Comparer::followView() {
    if (const View* view = ownPane_->view();
        view != nullptr && against_ && rivalPane_->showView(view->name)) {
        rivalPane_->setViewOptions(view->name, ownPane_->viewOptions());
    }
}

void Comparer::followCursor() {
    if (!comparison_ || isFollowing_) {
        return;
    }
    const QScopedValueRollback following(isFollowing_, true);
    const ItemId item = cursor_->selected();
    rivalCursor_.moveTo(cursor_->position());
    rivalCursor_.select(item == none<ItemId> ? item : comparison_->sides()[0].counterparts[item]);
}

} // namespace chartwright
