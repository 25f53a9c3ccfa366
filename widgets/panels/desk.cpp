#include "widgets/panels/desk.h"

#include "widgets/panels/controls.h"

#include <QApplication>
#include <QBoxLayout>
#include <QDockWidget>
#include <QMouseEvent>
#include <QPainter>
#include <QScopedValueRollback>
#include <QStyle>
#include <QToolButton>

namespace chartwright {
namespace {

/// A title bar that takes no height from the figures: a strip down the panel's left edge.
class Grip final : public QWidget {
public:
    static constexpr int breadth = 12;

    explicit Grip(Desk* desk) : desk_(desk) {}

    /// A dock takes this for the size of its title bar, even while that is hidden.
    QSize sizeHint() const override { return {isHidden() ? 0 : breadth, 3 * breadth}; }
    QSize minimumSizeHint() const override { return sizeHint(); }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        for (int y = 20; y < 44; y += 4) {
            for (const int x : {3, 7}) {
                painter.fillRect(x, y, 2, 2, palette().color(QPalette::Mid));
            }
        }
    }
    void mouseDoubleClickEvent(QMouseEvent* /*event*/) override { desk_->toggleFloating(this); }

private:
    Desk* desk_;
};

/// The sizes of the parts that are shown add up to `whole`. The others get what they would have among them.
std::vector<int> divided(int whole, int gap, const std::vector<std::pair<Desk::Extent, bool>>& parts) {
    int pixels = 0;
    int shares = 0;
    whole += gap;
    for (const auto& [extent, isShown] : parts) {
        whole -= isShown ? gap : 0;
        pixels += isShown ? extent.pixels : 0;
        shares += isShown ? extent.share : 0;
    }
    const double scale = shares == 0 || pixels > whole ? 1.0 * whole / std::max(pixels, 1) : 1;
    const double perShare = std::max(whole - pixels, 0) / std::max(1.0 * shares, 1.0);
    std::vector<int> sizes;
    double edge = 0;
    for (const auto& [extent, isShown] : parts) {
        const double size = isShown ? scale * extent.pixels + perShare * extent.share
                                    : extent.pixels + std::max(whole - pixels, 0) * extent.share /
                                                          (1.0 + shares + extent.share);
        sizes.push_back(std::max(qRound(edge + size) - qRound(edge), 1));
        edge += isShown ? size : 0;
    }
    return sizes;
}

std::vector<std::vector<QWidget*>> orderOf(const Desk::Plan& plan) {
    std::vector<std::vector<QWidget*>> order;
    for (const Desk::Band& band : plan.bands) {
        std::ranges::transform(band.parts, std::back_inserter(order.emplace_back()), &Desk::Slot::panel);
    }
    return order;
}

Qt::Orientation across(Qt::Orientation orientation) {
    return orientation == Qt::Horizontal ? Qt::Vertical : Qt::Horizontal;
}

} // namespace

class Dock final : public QDockWidget {
public:
    Dock(Desk* desk, QWidget* panel, const QString& title, bool isClosable)
        : QDockWidget(title, desk), desk_(desk) {
        setFeatures(DockWidgetMovable | DockWidgetFloatable | DockWidgetVerticalTitleBar |
                    (isClosable ? DockWidgetClosable : NoDockWidgetFeatures));
        auto* grip = new Grip(desk);
        grip->setCursor(Qt::OpenHandCursor);
        grip->setToolTip(tr("%1: drag to move it, or double-click to float it").arg(title));
        if (isClosable) {
            QToolButton* button = makeButton(this, tr("Close “%1”").arg(title), "close",
                                             [desk, panel] { emit desk->closeRequested(panel); });
            button->setFocusPolicy(Qt::NoFocus);
            button->setCursor(Qt::ArrowCursor);
            button->setIconSize({Grip::breadth - 2, Grip::breadth - 2});
            button->setParent(grip);
            button->setGeometry(-2, 0, Grip::breadth + 4, Grip::breadth + 4);
        }
        setTitleBarWidget(grip);
        setWidget(panel);
        panel->show();
        hide();
    }

protected:
    /// It must give way when the program closes all its windows, or that would not end.
    void closeEvent(QCloseEvent* event) override {
        if (event->spontaneous() && desk_->isVisible()) {
            event->ignore();
            emit desk_->closeRequested(widget());
        }
    }

    /// Keys do not pass by themselves from a floating panel to the window.
    void keyPressEvent(QKeyEvent* event) override {
        event->ignore();
        if (isFloating()) {
            QApplication::sendEvent(desk_->window(), event);
        }
    }

private:
    Desk* desk_;
};

Desk::Desk() {
    setWindowFlags(Qt::Widget);
    setDockOptions(AllowNestedDocks);
    // Its own menu would show and hide the docks behind the plan's back.
    setContextMenuPolicy(Qt::PreventContextMenu);
}

void Desk::add(QWidget* panel, const QString& name, const QString& title, bool isClosable) {
    Dock* dock = docks_[panel] = new Dock(this, panel, title, isClosable);
    dock->setObjectName(name);
    connect(dock, &QDockWidget::topLevelChanged, this, &Desk::takeOver);
    connect(dock, &QDockWidget::dockLocationChanged, this, &Desk::takeOver);
}

void Desk::takeOver() {
    if (!isLaying_) {
        placings_.try_emplace(plan_.name);
    }
}

void Desk::lay(Plan plan, std::vector<QWidget*> shown) {
    const QScopedValueRollback laying(isLaying_, true);
    const bool isAnother =
        plan.name != plan_.name || (!placings_.contains(plan.name) && orderOf(plan) != orderOf(plan_));
    if (isAnother) {
        placings();
    }
    plan_ = std::move(plan);
    shown_ = std::move(shown);
    if (isAnother) {
        build();
    }
    // Those that come are there before the others go, so that their band keeps its size.
    for (const bool visible : {true, false}) {
        for (const auto& [panel, dock] : docks_) {
            if (shows(panel) == visible && dock->isHidden() == visible) {
                dock->setVisible(visible);
            }
        }
    }
    deal();
}

void Desk::build() {
    for (const auto& [panel, dock] : docks_) {
        dock->setFloating(false);
        addDockWidget(Qt::RightDockWidgetArea, dock);
    }
    for (const Band& band : plan_.bands) {
        addDockWidget(Qt::LeftDockWidgetArea, docks_.at(band.parts.front().panel), plan_.orientation);
    }
    for (const Band& band : plan_.bands) {
        for (std::size_t i = 1; i < band.parts.size(); ++i) {
            splitDockWidget(docks_.at(band.parts[i - 1].panel), docks_.at(band.parts[i].panel),
                            across(plan_.orientation));
        }
    }
    if (const auto placing = placings_.find(plan_.name);
        placing != placings_.end() && !restoreState(placing->second)) {
        placings_.erase(placing);
    }
}

void Desk::deal() {
    if (plan_.bands.empty() || placings_.contains(plan_.name)) {
        return;
    }
    const int gap = style()->pixelMetric(QStyle::PM_DockWidgetSeparatorExtent, nullptr, this);
    const QSize room = plan_.orientation == Qt::Horizontal ? size() : size().transposed();
    std::vector<std::pair<Extent, bool>> bands;
    QList<QDockWidget*> firsts;
    for (const Band& band : plan_.bands) {
        std::vector<std::pair<Extent, bool>> parts;
        QList<QDockWidget*> docks;
        for (const Slot& slot : band.parts) {
            parts.emplace_back(slot.extent, shows(slot.panel));
            docks += docks_.at(slot.panel);
        }
        const std::vector<int> sizes = divided(room.height(), gap, parts);
        resizeDocks(docks, {sizes.begin(), sizes.end()}, across(plan_.orientation));
        bands.emplace_back(band.extent, std::ranges::any_of(parts, &std::pair<Extent, bool>::second));
        firsts += docks.front();
    }
    const std::vector<int> sizes = divided(room.width(), gap, bands);
    resizeDocks(firsts, {sizes.begin(), sizes.end()}, plan_.orientation);
    layout()->activate();
}

void Desk::showGrips(bool shows) {
    for (const auto& [panel, dock] : docks_) {
        dock->titleBarWidget()->setVisible(shows || dock->isFloating());
    }
}

void Desk::toggleFloating(const QWidget* inside) {
    for (const auto& [panel, dock] : docks_) {
        if (dock->isAncestorOf(inside)) {
            dock->setFloating(!dock->isFloating());
            if (dock->isFloating()) {
                // Left where it was, it would not be seen to float.
                const QPoint inwards = mapToGlobal(rect().center()) - dock->geometry().center();
                dock->move(dock->pos() + inwards / 6);
            }
            dock->titleBarWidget()->show();
            dock->activateWindow();
        }
    }
}

const Desk::Placings& Desk::placings() {
    if (placings_.contains(plan_.name)) {
        placings_[plan_.name] = saveState();
    }
    return placings_;
}

void Desk::setPlacing(const std::string& name, const QByteArray& placing) {
    placings_.erase(name);
    if (!placing.isEmpty()) {
        placings_[name] = placing;
    }
    if (name == plan_.name && !plan_.bands.empty()) {
        lay(std::exchange(plan_, {}), shown_);
    }
}

bool Desk::event(QEvent* event) {
    // Between the docks there are only the bars that divide them.
    if (event->type() == QEvent::MouseButtonPress &&
        childAt(static_cast<QMouseEvent*>(event)->pos()) == nullptr) {
        takeOver();
    }
    const bool isHandled = QMainWindow::event(event);
    if (event->type() == QEvent::Resize) {
        deal();
    }
    return isHandled;
}

} // namespace chartwright
