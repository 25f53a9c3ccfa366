// All the views. An algorithm names those that it has; tabs, --view and their options come from here.
#pragma once

#include "widgets/figures/figure.h"

namespace chartwright {

/// Where the window shows a view.
enum class Place {
    work,   ///< what the parser is doing
    result, ///< what it has found
    step,   ///< the narrow panel at the top right
    detail, ///< the narrow panel below that
};

struct View {
    std::string name;
    std::string title;
    std::string summary;
    Place place;
    std::vector<OptionSpec> options;
    std::function<std::unique_ptr<Figure>(Subject)> makeFigure;
    /// If it is given: false for a run of which the view has nothing to show, so that the window leaves it
    /// out.
    std::function<bool(const Run&)> suits;

    /// Throws Error if an option is wrong.
    std::unique_ptr<Figure> figureOf(Subject subject) const;
};

/// For View::makeFigure.
template <class SomeFigure>
std::unique_ptr<Figure> makeFigure(Subject subject) {
    return std::make_unique<SomeFigure>(std::move(subject));
}

std::span<const View> views();
/// Throws Error, listing the known names.
const View& viewNamed(const std::string& name);

// Each is defined in the file of its figure.
View agendaView();
View inspectorView();
View latticeView();
View stepView();

// chart/
View chartView();
View cornersView();
View itemSetsView();
View tableView();

// forest/
View differenceView();
View forestView();
View forestGrammarView();
View hypergraphView();
View treeView();

// glr/
View gssView();
View intersectionView();
View lrAutomatonView();
View lrTableView();

// irtg/
View automataView();
View callsView();
View interpretationsView();
View siblingsView();

// mcfg/
View bracketsView();

// teaching/
View comparisonView();
View growthView();
View pseudocodeView();

// unification/
View featuresView();
View featureTreeView();
View stacksView();
View transitionsView();

} // namespace chartwright
