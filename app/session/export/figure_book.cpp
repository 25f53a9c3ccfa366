#include "app/session/export/figure_book.h"

namespace chartwright {

void FigureBook::load(std::vector<SavedFigure> figures, const std::string& openName) {
    figures_ = std::move(figures);
    setModified(false);
    open(openName);
}

void FigureBook::setModified(bool modified) {
    isModified_ = modified;
    emit modificationChanged();
}

const SavedFigure* FigureBook::find(const std::string& name, const std::string& view) const {
    const auto found = std::ranges::find_if(figures_, [&](const SavedFigure& each) {
        return each.name == name && (!name.empty() || each.view == view);
    });
    return found == figures_.end() ? nullptr : &*found;
}

void FigureBook::store(SavedFigure figure) {
    if (const SavedFigure* old = find(figure.name, figure.view)) {
        figures_[static_cast<std::size_t>(old - figures_.data())] = std::move(figure);
    } else {
        figures_.push_back(std::move(figure));
    }
    std::erase_if(figures_, [](const SavedFigure& each) { return each.name.empty() && each.edits.empty(); });
    setModified(true);
}

void FigureBook::open(const std::string& name) {
    name_ = find(name, {}) != nullptr ? name : "";
    past_.clear();
    future_.clear();
    emit changed();
}

void FigureBook::show(SavedFigure shown) {
    const auto settingsOf = [](const SavedFigure& figure) {
        return std::tie(figure.algorithm, figure.options, figure.constraints, figure.viewOptions,
                        figure.format, figure.exportOptions);
    };
    if (std::exchange(shown_, shown).view != shown.view && name_.empty()) {
        open({});
    }
    if (const SavedFigure* figure = named(); figure != nullptr && settingsOf(*figure) != settingsOf(shown)) {
        shown.name = name_;
        shown.edits = figure->edits;
        store(std::move(shown));
    }
}

void FigureBook::keepAs(const std::string& name) {
    SavedFigure figure = shown_;
    figure.name = name;
    figure.edits = edits();
    if (name_.empty()) {
        store({.view = shown_.view});
    }
    name_ = name;
    store(std::move(figure));
    emit changed();
}

void FigureBook::branchOff() {
    const SavedFigure figure = *named();
    shown_.view = figure.view;
    open({});
    if (figure.edits != edits()) {
        setEdits(figure.edits);
    }
}

void FigureBook::removeNamed() {
    const std::string name = name_;
    branchOff();
    std::erase_if(figures_, [&](const SavedFigure& each) { return each.name == name; });
    setModified(true);
    emit changed();
}

void FigureBook::replaceInput(const std::string& old, const std::string& text) {
    for (SavedFigure& figure : figures_) {
        if (figure.input && figure.input->text == old && old != text) {
            figure.input->text = text;
            setModified(true);
        }
    }
}

std::vector<Edit> FigureBook::editsOf(const std::string& view) const {
    const SavedFigure* figure = find(name_, view);
    return figure != nullptr ? figure->edits : std::vector<Edit>();
}

void FigureBook::storeEdits(std::vector<Edit> edits) {
    SavedFigure figure = named() != nullptr ? *named() : SavedFigure{.view = shown_.view};
    figure.edits = std::move(edits);
    store(std::move(figure));
    emit changed();
}

void FigureBook::setEdits(std::vector<Edit> edits) {
    past_.push_back(this->edits());
    future_.clear();
    storeEdits(std::move(edits));
}

void FigureBook::travel(History& from, History& to) {
    if (!from.empty()) {
        to.push_back(edits());
        storeEdits(takeLast(from));
    }
}

} // namespace chartwright
