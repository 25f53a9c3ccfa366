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
class FigurePage : public QWidget {
    Q_OBJECT

public:
    /// `opposite` gives the run against which a pane's items are marked, if they are.
    FigurePage(Cursor* cursor, const PaneGroup& panes, const GrammarDocument& document,
               std::function<Setting(const ViewPane&)> opposite);

    void follow(ViewPane* pane);
    /// Empty while there is no view.
    std::string viewName() const;
    bool isBusy() const;

signals:
    void closeRequested();

protected:
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent* event) override;

private:
    void listViews();
    void refresh();

    const PaneGroup& panes_;
    const GrammarDocument& document_;
    std::function<Setting(const ViewPane&)> opposite_;
    ViewPane* pane_;
    QComboBox* views_;
    ExportPanel* panel_;
    /// The panes hear of a change first.
    Debouncer refreshing_{0, [this] { refresh(); }};
};

} // namespace chartwright
