// Panels that the user can move, close and float, laid out by a plan until the user takes over.
#pragma once

#include <QMainWindow>

#include <map>

namespace chartwright {

class Dock;

class Desk : public QMainWindow {
    Q_OBJECT

public:
    /// So many pixels, and a share of those that are left over.
    struct Extent {
        int pixels = 0;
        int share = 0;
    };
    struct Slot {
        QWidget* panel;
        Extent extent;
    };
    /// A column of panels, or a row.
    struct Band {
        Extent extent;
        std::vector<Slot> parts;
    };
    /// It places every panel, whether or not that is shown.
    struct Plan {
        /// What the user changes by hand is kept under this name, and then goes before the plan.
        std::string name;
        /// The direction in which the bands follow each other.
        Qt::Orientation orientation = Qt::Horizontal;
        std::vector<Band> bands;
    };
    /// By the names of the plans: where the user has put the panels.
    using Placings = std::map<std::string, QByteArray>;

    Desk();

    /// The desk then owns the panel. Its place is saved under `name`.
    void add(QWidget* panel, const QString& name, const QString& title, bool isClosable);
    /// Shows just these panels.
    void lay(Plan plan, std::vector<QWidget*> shown);
    bool shows(const QWidget* panel) const { return std::ranges::count(shown_, panel) > 0; }
    /// The handles by which panels are dragged. Those of floating panels always show.
    void showGrips(bool shows);
    /// Floats the panel that holds this widget, or puts it back.
    void toggleFloating(const QWidget* inside);

    const Placings& placings();
    /// With one that is empty or cannot be read, the plan holds again.
    void setPlacing(const std::string& name, const QByteArray& placing);

signals:
    /// The panel stays until it is left out of lay().
    void closeRequested(QWidget* panel);

protected:
    bool event(QEvent* event) override;

private:
    void takeOver();
    void build();
    void deal();

    std::map<const QWidget*, Dock*> docks_;
    Plan plan_;
    std::vector<QWidget*> shown_;
    Placings placings_;
    /// True while the docks move by the desk's own doing.
    bool isLaying_ = false;
};

} // namespace chartwright
