// The Figure arrangement's panel: one view of the run on a page, ready to be exported.
#pragma once

#include "app/window/files/grammar_document.h"

#include <QWidget>

class QComboBox;

namespace chartwright {

class ExportPanel;
class PaneGroup;
class ViewPane;

/// It has a pane's view with that view's options, at the cursor's step. It only works while it can be seen.
/// A named figure sets up the session and the pane, and then takes each change, until the input or the view
/// is another.
class FigurePage : public QWidget {
    Q_OBJECT

public:
    /// `opposite` gives the run against which a pane's items are marked, if they are.
    FigurePage(Session& session, const PaneGroup& panes, const GrammarDocument& document,
               std::function<Setting(const ViewPane&)> opposite);

    void follow(ViewPane* pane);
    ViewPane* pane() const { return pane_; }
    /// Empty while there is no view.
    std::string viewName() const;
    bool isBusy() const;

signals:
    void closeRequested();

protected:
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent* event) override;

private:
    void makePanel();
    QWidget* makeFigureChooser();
    void listFigures();
    void listViews();
    void keep();
    void setUp(const SavedFigure& figure);
    void tellBook();
    void accentParse(std::size_t rank, const std::string& item);
    void refresh();

    Session& session_;
    FigureBook& book_;
    const PaneGroup& panes_;
    const GrammarDocument& document_;
    std::function<Setting(const ViewPane&)> opposite_;
    ViewPane* pane_;
    /// Made when the page is first shown, so that the window starts sooner.
    ExportPanel* panel_ = nullptr;
    QComboBox* figures_ = nullptr;
    QComboBox* views_ = nullptr;
    /// Of the open figure: the session and the pane may have changed behind its back, are being set up, or
    /// are as it says.
    enum class Hold { lost, coming, held } hold_ = Hold::lost;
    /// The figure that was closed by another input, which Keep then offers to replace.
    QString leftBehind_;
    Worker parseFinder_;
    /// The panes hear of a change first.
    Debouncer refreshing_{0, [this] { refresh(); }};
};

} // namespace chartwright
