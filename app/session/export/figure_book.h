// The figures of a workspace, and the edits of the one that is open.
#pragma once

#include "engine/workspace/saved_figure.h"

#include <QObject>

namespace chartwright {

/// While no named figure is open, edits are kept for the view that is shown.
class FigureBook : public QObject {
    Q_OBJECT

public:
    void load(std::vector<SavedFigure> figures, const std::string& openName);
    const std::vector<SavedFigure>& figures() const { return figures_; }
    bool isModified() const { return isModified_; }
    void setModified(bool modified);

    /// Null if none is open.
    const SavedFigure* named() const { return find(name_, {}); }
    /// An empty name closes it.
    void open(const std::string& name);
    /// Closes it, and gives the view a copy of its edits.
    void branchOff();
    /// The figures of the one sentence get the other.
    void replaceInput(const std::string& old, const std::string& text);
    /// What is shown now. The open figure takes it, all but its name and its edits.
    void show(SavedFigure shown);
    /// Keeps what is shown, in place of any figure of that name, and opens it.
    void keepAs(const std::string& name);
    /// There must be one. Its edits stay with the view.
    void removeNamed();

    std::vector<Edit> edits() const { return editsOf(shown_.view); }
    /// As they would be if this view were shown.
    std::vector<Edit> editsOf(const std::string& view) const;
    void setEdits(std::vector<Edit> edits);
    bool canUndo() const { return !past_.empty(); }
    bool canRedo() const { return !future_.empty(); }
    void undo() { travel(past_, future_); }
    void redo() { travel(future_, past_); }

signals:
    /// The list, the open figure or its edits.
    void changed();
    void modificationChanged();

private:
    using History = std::vector<std::vector<Edit>>;

    /// The view counts only for a figure without a name.
    const SavedFigure* find(const std::string& name, const std::string& view) const;
    /// In place of the figure that it would be found as.
    void store(SavedFigure figure);
    void storeEdits(std::vector<Edit> edits);
    void travel(History& from, History& to);

    std::vector<SavedFigure> figures_;
    std::string name_;
    SavedFigure shown_;
    History past_;
    History future_;
    bool isModified_ = false;
};

} // namespace chartwright
