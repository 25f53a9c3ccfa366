#include "widgets/panels/views/view_tabs.h"

#include "widgets/panels/controls.h"

namespace chartwright {

ViewTabs::ViewTabs(Place place) : place_(place) {
    constexpr std::array names{"The parser's work", "Its results", "The step", "Details"};
    setAccessibleName(tr(names.at(static_cast<std::size_t>(place))));
    setDocumentMode(true);
    setExpanding(false);
    setDrawBase(false);
}

bool ViewTabs::offer(const std::vector<std::string>& names) {
    std::vector<const View*> views;
    for (const std::string& name : names) {
        if (const View& view = viewNamed(name); view.place == place_) {
            views.push_back(&view);
        }
    }
    if (views == offered_) {
        return false;
    }
    // The tab stays, unless the algorithm leads with a view that was not on offer before.
    const bool leadsWithNews = !views.empty() && std::ranges::find(offered_, views.front()) == offered_.end();
    const auto kept = leadsWithNews ? views.end() : std::ranges::find(views, view());
    const auto current = static_cast<int>(kept == views.end() && !showsPanel() ? 0 : kept - views.begin());
    const QSignalBlocker quiet(this);
    while (count() > 0) {
        removeTab(0);
    }
    for (const View* view : views) {
        const int tab = addTab(QString::fromStdString(view->title));
        setTabToolTip(tab, asToolTip(QString::fromStdString(view->summary)));
    }
    if (panel_ != nullptr) {
        setTabToolTip(addTab(panel_->windowTitle()), asToolTip(panel_->accessibleDescription()));
    }
    setCurrentIndex(current);
    updateGeometry(); // which a hidden bar does not do by itself
    offered_ = std::move(views);
    return true;
}

void ViewTabs::setPanel(const QWidget* panel) {
    panel_ = panel;
    connect(panel, &QWidget::windowTitleChanged, this,
            [this](const QString& title) { setTabText(count() - 1, title); });
}

bool ViewTabs::choose(const std::string& name) {
    const auto found = std::ranges::find(offered_, name, &View::name);
    const bool hasIt =
        found != offered_.end() || (panel_ != nullptr && panel_->objectName().toStdString() == name);
    if (hasIt) {
        setCurrentIndex(static_cast<int>(found - offered_.begin()));
    }
    return hasIt;
}

const View* ViewTabs::view() const {
    const auto tab = static_cast<std::size_t>(currentIndex());
    return tab < offered_.size() ? offered_[tab] : nullptr;
}

} // namespace chartwright
